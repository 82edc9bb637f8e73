//! The punctual lights that come with a file, and the environment map for image-based lighting (IBL).

use std::path::PathBuf;

use glam::Vec3;

use super::node::NodeId;

/// A light of no size at its node's origin. It shines down the node's −Z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PunctualLight {
    pub node: NodeId,
    pub kind: LightKind,
    /// The colour times the intensity: in lux for a directional light, and otherwise in candela.
    pub intensity: Vec3,
    /// The distance at which the light has faded to nothing. It may be infinite.
    pub range: f32,
}

impl PunctualLight {
    /// The most lights that are drawn. The limit is low because every pixel loops over every light.
    pub const MOST: usize = 64;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LightKind {
    Directional,
    Point,
    /// A spot light fades between two angles from its axis, in radians.
    Spot {
        inner: f32,
        outer: f32,
    },
}

/// The radiance from every direction, as equirectangular images. Up is their top row, and +X is their centre.
#[derive(Debug)]
pub struct EnvironmentMap {
    pub path: PathBuf,
    /// The prefiltered mip chain. The first level is sharp, and each later one is half as wide and is blurred for a
    /// rougher surface. The last is for roughness 1, so it is also the diffuse irradiance. A texel holds the bits of
    /// four half floats.
    pub levels: Vec<Panorama<[u16; 4]>>,
}

impl EnvironmentMap {
    /// How many times roughness doubles from one level to the next. The IBL shader has the same constant.
    pub const OCTAVES_PER_LEVEL: f32 = 0.75;
}

/// An equirectangular image. It is twice as wide as it is high, and its rows start at the top.
#[derive(Clone, Debug)]
pub struct Panorama<T> {
    pub width: usize,
    pub texels: Vec<T>,
}
