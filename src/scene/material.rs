//! Surfaces, in glTF's metallic-roughness terms. Colours are linear.

use glam::{Vec3, Vec4};

use super::texture::Texture;

/// An index into [`Scene::materials`](super::Scene::materials).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MaterialId(pub u32);

#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    pub name: String,
    /// Multiplied by its map and by the vertex colour.
    pub base_color: Vec4,
    pub workflow: Workflow,
    pub metallic: f32,
    pub roughness: f32,
    pub emissive: Vec3,
    pub normal_scale: f32,
    pub occlusion_strength: f32,
    pub alpha: AlphaMode,
    pub sides: Sides,
    pub lighting: Lighting,
    pub maps: Maps,
    pub layers: Option<Box<Layers>>,
}

impl Default for Material {
    /// Matt white, seen from the front.
    fn default() -> Self {
        Self {
            name: "default".into(),
            base_color: Vec4::ONE,
            workflow: Workflow::MetallicRoughness,
            metallic: 0.0,
            roughness: 0.7,
            emissive: Vec3::ZERO,
            normal_scale: 1.0,
            occlusion_strength: 1.0,
            alpha: AlphaMode::Opaque,
            sides: Sides::Front,
            lighting: Lighting::Lit,
            maps: Maps::default(),
            layers: None,
        }
    }
}

impl Material {
    /// Whether its own alpha hides it, whatever its maps hold. Exporters leave colliders and shadow catchers so.
    pub fn is_invisible(&self) -> bool {
        match self.alpha {
            AlphaMode::Opaque => false,
            AlphaMode::Mask { cutoff } => self.base_color.w < cutoff,
            AlphaMode::Blend => self.base_color.w == 0.0,
        }
    }

    pub fn is_glass(&self) -> bool {
        self.layers.as_ref().is_some_and(|layers| layers.transmission > 0.0)
    }

    /// Whether nothing can be seen through it anywhere.
    pub fn is_opaque(&self) -> bool {
        self.alpha == AlphaMode::Opaque && !self.is_glass()
    }

    /// A wall stops the sun from either side. What is unlit and one-sided may be a painted sky, which must let it in.
    pub fn casting_sides(&self) -> Sides {
        if self.lighting == Lighting::Unlit { self.sides } else { Sides::Both }
    }

    /// Those that its layers have, in order.
    pub fn layer_maps(&self) -> impl Iterator<Item = Texture> {
        self.layers.iter().flat_map(|layers| layers.maps).flatten()
    }
}

/// How a material says what it reflects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Workflow {
    MetallicRoughness,
    /// The base colour is the diffuse one, roughness is 1 − glossiness, and `metallic` is not used. The
    /// metallic-roughness map holds an sRGB specular colour, and glossiness in its alpha.
    SpecularGlossiness {
        specular: Vec3,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AlphaMode {
    Opaque,
    /// Drawn only where alpha reaches `cutoff`.
    Mask {
        cutoff: f32,
    },
    Blend,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sides {
    /// Only the side from which a triangle winds anticlockwise.
    Front,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lighting {
    Lit,
    Unlit,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Maps {
    pub base_color: Option<Texture>,
    /// Roughness in green, metalness in blue.
    pub metallic_roughness: Option<Texture>,
    /// In tangent space, with green toward the image's top.
    pub normal: Option<Texture>,
    /// In red.
    pub occlusion: Option<Texture>,
    pub emissive: Option<Texture>,
    /// In alpha. It takes the place of the base colour map's alpha.
    pub opacity: Option<Texture>,
}

impl Maps {
    pub const COUNT: usize = 6;

    /// In the order of their fields, which is also the shader's.
    pub fn all(&self) -> [Option<Texture>; Self::COUNT] {
        [self.base_color, self.metallic_roughness, self.normal, self.occlusion, self.emissive, self.opacity]
    }
}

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
