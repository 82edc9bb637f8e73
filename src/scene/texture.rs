//! How a material reads an image.

use glam::Affine2;

/// An index into [`Scene::images`](super::Scene::images).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ImageId(pub u32);

/// What an image's red, green and blue bytes mean. Alpha is always linear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ColorSpace {
    /// Colours: base colour and emission.
    Srgb,
    /// Data: normals, roughness and occlusion.
    Linear,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// Rows of pixels from the top.
    Rgba,
    /// A KTX2 file of sound Basis Universal data in whole blocks, for the device to take in a format of its own.
    Basis,
}

/// At least one pixel.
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

impl Sampler {
    /// Only such a one can be anisotropic.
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
