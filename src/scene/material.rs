//! Surfaces, in glTF's metallic-roughness terms. Colours are linear.

use glam::{Affine2, Vec3, Vec4};

use super::image::ImageId;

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

/// An image, and how it lies on a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Texture {
    pub image: ImageId,
    pub sampler: Sampler,
    pub uv_set: UvSet,
    pub image_from_uv: Affine2,
}

impl Texture {
    /// Repeating and smooth, on the first UV set.
    pub fn new(image: ImageId) -> Self {
        Self { image, sampler: Sampler::default(), uv_set: UvSet::First, image_from_uv: Affine2::IDENTITY }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UvSet {
    First,
    Second,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sampler {
    pub wrap_u: Wrap,
    pub wrap_v: Wrap,
    pub magnify: Filter,
    pub minify: Filter,
    /// Between mipmaps; `None` reads only the full-size image.
    pub mipmaps: Option<Filter>,
}

impl Default for Sampler {
    fn default() -> Self {
        let (wrap, filter) = (Wrap::Repeat, Filter::Linear);
        Self { wrap_u: wrap, wrap_v: wrap, magnify: filter, minify: filter, mipmaps: Some(filter) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrap {
    Repeat,
    Mirror,
    Clamp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Filter {
    Nearest,
    Linear,
}
