//! Materials, in glTF's metallic-roughness model with its extensions. Colours are linear.

use glam::{Vec3, Vec4};

use super::texture::Texture;

/// An index into [`Scene::materials`](super::Scene::materials).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MaterialId(pub u32);

#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    pub name: String,
    /// This is multiplied by the base colour map and by the vertex colour.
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
    /// The default material is matt, white and one-sided.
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
    /// Returns whether the alpha factor hides the material, whatever its maps hold. Exporters mark colliders and shadow
    /// catchers in this way.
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

    /// Returns whether nothing can be seen through any part of the material.
    pub fn is_opaque(&self) -> bool {
        self.alpha == AlphaMode::Opaque && !self.is_glass()
    }

    /// Returns the sides that cast shadows. A wall blocks the sun from either side, but an unlit, one-sided surface may
    /// be a painted sky, which must let the sun in.
    pub fn casting_sides(&self) -> Sides {
        if self.lighting == Lighting::Unlit { self.sides } else { Sides::Both }
    }

    /// Returns the textures that the layers have, in the order of [`LayerMap`].
    pub fn layer_maps(&self) -> impl Iterator<Item = Texture> {
        self.layers.iter().flat_map(|layers| layers.maps).flatten()
    }
}

/// The set of parameters that describes a material's reflectance.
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
    /// A fragment is drawn only if its alpha is at least `cutoff`.
    Mask {
        cutoff: f32,
    },
    Blend,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sides {
    /// Only the side from which a triangle winds anticlockwise is drawn.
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
    /// Roughness is in the green channel, and metalness in the blue.
    pub metallic_roughness: Option<Texture>,
    /// Normals are in tangent space, with green toward the image's top.
    pub normal: Option<Texture>,
    /// Occlusion is in the red channel.
    pub occlusion: Option<Texture>,
    pub emissive: Option<Texture>,
    /// Opacity is in the alpha channel. It replaces the alpha of the base colour map.
    pub opacity: Option<Texture>,
}

impl Maps {
    pub const COUNT: usize = 6;

    /// Returns the maps in the order of their fields, which is also the shader's order.
    pub fn all(&self) -> [Option<Texture>; Self::COUNT] {
        [self.base_color, self.metallic_roughness, self.normal, self.occlusion, self.emissive, self.opacity]
    }
}

/// The factors of glTF's `KHR_materials_*` extensions: transmission, volume, clearcoat, specular and sheen. At their
/// defaults they change nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Layers {
    pub ior: f32,
    /// The fraction of the unreflected light that passes through.
    pub transmission: f32,
    /// The thickness in the mesh's own units. At zero the surface is a thin wall, which does not refract.
    pub thickness: f32,
    /// A path of length d through the volume, in world units, leaves exp(−absorption·d) of the light.
    pub absorption: Vec3,
    pub clearcoat: f32,
    pub clearcoat_roughness: f32,
    pub clearcoat_normal_scale: f32,
    pub specular: f32,
    pub specular_color: Vec3,
    pub sheen_color: Vec3,
    pub sheen_roughness: f32,
    /// These are indexed by [`LayerMap`]. At most [`Layers::MOST_MAPS`] of them are set.
    pub maps: [Option<Texture>; LayerMap::ALL.len()],
}

impl Layers {
    /// This many texture slots remain, of the 16 that every device gives a shader.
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

/// The textures that layers can have, with the most visible first. The numbering matches `layers.wgsl`.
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
