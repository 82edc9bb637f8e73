//! Opacity that an image gives, in formats that do not say how it is meant.

use crate::scene::{AlphaMode, Image};

/// Alpha within this of either end counts as that end, to allow for JPEG's noise.
const NOISE: u8 = 8;
/// How far, in pixels, the smoothed edge of a cut-out reaches.
const EDGE_WIDTH: usize = 2;

/// Which part of an image is its opacity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Channel {
    Red,
    Green,
    Blue,
    Alpha,
    Brightness,
    /// Alpha, or brightness in an image that is opaque throughout.
    #[default]
    Either,
}

impl Channel {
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

/// How to draw with the alpha of `image`. Nobody means a surface to be invisible, so such an alpha is made opaque.
pub fn settle_alpha(image: &mut Image) -> AlphaMode {
    let pixels = image.bytes.as_chunks_mut::<4>().0;
    let (least, most) =
        pixels.iter().fold((u8::MAX, 0), |(least, most), &[.., alpha]| (least.min(alpha), most.max(alpha)));
    if most == 0 {
        pixels.iter_mut().for_each(|[.., alpha]| *alpha = u8::MAX);
    }
    match (Coverage::of(least), Coverage::of(most)) {
        _ if most == 0 => AlphaMode::Opaque,
        (Coverage::Solid, _) => AlphaMode::Opaque,
        (Coverage::Clear, Coverage::Solid) if is_cut_out(image) => AlphaMode::Mask { cutoff: 0.5 },
        _ => AlphaMode::Blend,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Coverage {
    Clear,
    Partial,
    Solid,
}

impl Coverage {
    fn of(alpha: u8) -> Self {
        match alpha {
            ..NOISE => Self::Clear,
            _ if alpha > u8::MAX - NOISE => Self::Solid,
            _ => Self::Partial,
        }
    }
}

/// A leaf is translucent only along its edge, between the clear and the solid. Glass and smoke are so elsewhere too.
fn is_cut_out(image: &Image) -> bool {
    let (pixels, width) = (image.bytes.as_chunks::<4>().0, image.width as usize);
    let coverage = |at: usize| Coverage::of(pixels[at][3]);
    let around = |at: usize, size: usize| at.saturating_sub(EDGE_WIDTH)..size.min(at + EDGE_WIDTH + 1);
    let is_near = |at: usize, wanted| {
        around(at / width, image.height as usize)
            .any(|y| around(at % width, width).any(|x| coverage(y * width + x) == wanted))
    };
    let (mut edge, mut elsewhere) = (0, 0);
    for at in (0..pixels.len()).filter(|&at| coverage(at) == Coverage::Partial) {
        *if is_near(at, Coverage::Clear) && is_near(at, Coverage::Solid) { &mut edge } else { &mut elsewhere } += 1;
        if elsewhere > pixels.len() / 200 {
            return false;
        }
    }
    elsewhere <= edge / 3
}
