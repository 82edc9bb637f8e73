//! Images, the sRGB transfer function, and the textures and samplers through which materials read images.

use glam::Affine2;

/// An index into [`Scene::images`](super::Scene::images).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ImageId(pub u32);

/// What an image's red, green and blue bytes mean. Alpha is always linear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ColorSpace {
    /// The image holds colours, such as base colour or emission.
    Srgb,
    /// The image holds data, such as normals, roughness or occlusion.
    Linear,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// The bytes are rows of RGBA pixels, starting at the top.
    Rgba,
    /// The bytes are a KTX2 file of valid Basis Universal data in whole blocks, to be transcoded to a format that the
    /// device has.
    Basis,
}

/// An image, which has at least one pixel.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    pub name: String,
    pub width: u32,
    pub height: u32,
    pub bytes: Vec<u8>,
    pub storage: Storage,
    pub color_space: ColorSpace,
}

/// Decodes one sRGB channel, from 0 to 1.
pub fn linear_from_srgb(encoded: f32) -> f32 {
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

/// Encodes one linear channel, from 0 to 1.
pub fn srgb_from_linear(linear: f32) -> f32 {
    if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
}

/// An image, and how it is mapped onto a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Texture {
    pub image: ImageId,
    pub sampler: Sampler,
    pub uv_set: UvSet,
    pub image_from_uv: Affine2,
}

impl Texture {
    /// Makes a texture that repeats, is filtered linearly and uses the first UV set.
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
    /// The filter between mip levels. With `None`, only the full-size image is read.
    pub mipmaps: Option<Filter>,
}

impl Sampler {
    /// Returns whether every filter is linear, which anisotropic filtering requires.
    pub fn is_smooth(self) -> bool {
        [Some(self.magnify), Some(self.minify), self.mipmaps] == [Some(Filter::Linear); 3]
    }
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
