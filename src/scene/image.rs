//! Decoded pictures, and the sRGB curve.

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
