//! The lights that come with a file, and a picture of the light all around.

use std::path::PathBuf;

use glam::Vec3;

use super::node::NodeId;

/// A light of no size at its node's origin, which shines down the node's −Z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PunctualLight {
    pub node: NodeId,
    pub kind: LightKind,
    /// Colour times intensity: in lux if it is directional, and otherwise in candela.
    pub intensity: Vec3,
    /// Where it has faded to nothing. It may be infinite.
    pub range: f32,
}

impl PunctualLight {
    /// Every pixel visits every light.
    pub const MOST: usize = 64;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LightKind {
    Directional,
    Point,
    /// It fades between two angles from its axis, in radians.
    Spot {
        inner: f32,
        outer: f32,
    },
}

/// Radiance in every direction, as equirectangular pictures: up is their top row, and +X their middle.
#[derive(Debug)]
pub struct EnvironmentMap {
    pub path: PathBuf,
    /// The sharp picture, then each half as wide and as a rougher surface reflects it. The last is for roughness 1,
    /// and so is also the light on a matt surface. A texel is the bits of four half floats.
    pub levels: Vec<Panorama<[u16; 4]>>,
}

impl EnvironmentMap {
    /// How many times roughness doubles from one level to the next. As in `surroundings.wgsl`.
    pub const OCTAVES_PER_LEVEL: f32 = 0.75;
}

/// Twice as wide as high, in rows from the top.
#[derive(Clone, Debug)]
pub struct Panorama<T> {
    pub width: usize,
    pub texels: Vec<T>,
}
