//! Infers opacity and an alpha mode from an image, for formats that do not state them.

use crate::scene::{AlphaMode, Image};

/// Alpha within this distance of 0 or 255 counts as fully clear or solid, to allow for JPEG noise.
const NOISE: u8 = 8;
/// The width in pixels of the antialiased edge of an alpha mask.
const EDGE_WIDTH: usize = 2;

/// The channel of an image that holds opacity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum OpacityChannel {
    Red,
    Green,
    Blue,
    Alpha,
    Brightness,
    /// Alpha, or brightness in an image that is opaque throughout.
    #[default]
    Either,
}

impl OpacityChannel {
    pub fn move_to_alpha(self, image: &mut Image) {
        let pixels = image.bytes.as_chunks_mut::<4>().0;
        let weights: [u16; 3] = match self {
            Self::Red => [256, 0, 0],
            Self::Green => [0, 256, 0],
            Self::Blue => [0, 0, 256],
            Self::Alpha => return,
            Self::Either if pixels.iter().any(|&[.., alpha]| alpha < u8::MAX) => return,
            Self::Either | Self::Brightness => [54, 183, 19],
        };
        for [color @ .., alpha] in pixels {
            *alpha =
                (color.iter().zip(weights).map(|(&value, weight)| u16::from(value) * weight).sum::<u16>() >> 8) as u8;
        }
    }
}

/// Chooses an alpha mode for `image`. If its alpha is zero everywhere, the image is made opaque, because nobody intends
/// an invisible surface.
pub fn choose_alpha_mode(image: &mut Image) -> AlphaMode {
    let pixels = image.bytes.as_chunks_mut::<4>().0;
    let (least, most) =
        pixels.iter().fold((u8::MAX, 0), |(least, most), &[.., alpha]| (least.min(alpha), most.max(alpha)));
    if most == 0 {
        for [.., alpha] in pixels {
            *alpha = u8::MAX;
        }
    }
    match (AlphaClass::of(least), AlphaClass::of(most)) {
        _ if most == 0 => AlphaMode::Opaque,
        (AlphaClass::Solid, _) => AlphaMode::Opaque,
        (AlphaClass::Clear, AlphaClass::Solid) if is_alpha_mask(image) => AlphaMode::Mask { cutoff: 0.5 },
        _ => AlphaMode::Blend,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum AlphaClass {
    Clear,
    Partial,
    Solid,
}

impl AlphaClass {
    fn of(alpha: u8) -> Self {
        match alpha {
            ..NOISE => Self::Clear,
            _ if alpha > u8::MAX - NOISE => Self::Solid,
            _ => Self::Partial,
        }
    }
}

/// Whether the image suits alpha masking. A leaf is translucent only along the edge between its clear and solid areas,
/// while glass and smoke are translucent elsewhere too.
fn is_alpha_mask(image: &Image) -> bool {
    let (pixels, width) = (image.bytes.as_chunks::<4>().0, image.width as usize);
    let coverage = |at: usize| AlphaClass::of(pixels[at][3]);
    let around = |at: usize, size: usize| at.saturating_sub(EDGE_WIDTH)..size.min(at + EDGE_WIDTH + 1);
    let is_near = |at: usize, wanted| {
        around(at / width, image.height as usize)
            .any(|y| around(at % width, width).any(|x| coverage(y * width + x) == wanted))
    };
    let (mut edge, mut elsewhere) = (0, 0);
    for at in (0..pixels.len()).filter(|&at| coverage(at) == AlphaClass::Partial) {
        if is_near(at, AlphaClass::Clear) && is_near(at, AlphaClass::Solid) {
            edge += 1;
        } else {
            elsewhere += 1;
        }
        if elsewhere > pixels.len() / 200 {
            return false;
        }
    }
    elsewhere <= edge / 3
}
