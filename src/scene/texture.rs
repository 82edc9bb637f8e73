//! How a material reads an image.

use glam::Affine2;

use super::image::ImageId;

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
