//! What a material can add to metallic-roughness: glass, a clear coat, a tinted reflection and sheen.

use glam::Vec3;

use super::texture::Texture;

/// The factors of glTF's `KHR_materials_*` extensions. At their defaults they change nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Layers {
    pub ior: f32,
    /// How much of the light that is not mirrored passes through.
    pub transmission: f32,
    /// In the mesh's own units. At zero the surface is a thin wall, which bends no light.
    pub thickness: f32,
    /// A path of length d through the volume leaves exp(−absorption·d) of the light. In the world's units.
    pub absorption: Vec3,
    pub clearcoat: f32,
    pub clearcoat_roughness: f32,
    pub clearcoat_normal_scale: f32,
    pub specular: f32,
    pub specular_color: Vec3,
    pub sheen_color: Vec3,
    pub sheen_roughness: f32,
    /// By [`LayerMap`]. No more than [`Layers::MOST_MAPS`] are there.
    pub maps: [Option<Texture>; LayerMap::ALL.len()],
}

impl Layers {
    /// What is left of the 16 textures that every device gives a shader.
    pub const MOST_MAPS: usize = 5;
}

impl Default for Layers {
    fn default() -> Self {
        Self {
            ior: 1.5,
            transmission: 0.0,
            thickness: 0.0,
            absorption: Vec3::ZERO,
            clearcoat: 0.0,
            clearcoat_roughness: 0.0,
            clearcoat_normal_scale: 1.0,
            specular: 1.0,
            specular_color: Vec3::ONE,
            sheen_color: Vec3::ZERO,
            sheen_roughness: 0.0,
            maps: Default::default(),
        }
    }
}

/// The most telling first. Numbered as in `layers.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayerMap {
    Transmission,
    Clearcoat,
    SheenColor,
    SpecularColor,
    Specular,
    ClearcoatRoughness,
    ClearcoatNormal,
    Thickness,
    SheenRoughness,
}

impl LayerMap {
    pub const ALL: [Self; 9] = [
        Self::Transmission,
        Self::Clearcoat,
        Self::SheenColor,
        Self::SpecularColor,
        Self::Specular,
        Self::ClearcoatRoughness,
        Self::ClearcoatNormal,
        Self::Thickness,
        Self::SheenRoughness,
    ];
}
