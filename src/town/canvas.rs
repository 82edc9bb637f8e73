//! Paints flat shapes into an image that is divided into square cells.

use std::ops::Range;

use super::palette::Rgb;
use crate::scene::{ColorSpace, Image, Storage};

/// The side of a cell, in pixels.
pub const CELL: usize = 64;

pub struct Canvas {
    width: usize,
    pixels: Vec<[u8; 4]>,
}

impl Canvas {
    pub fn new(columns: usize, rows: usize, color: Rgb) -> Self {
        Self { width: columns * CELL, pixels: vec![color.rgba(); columns * rows * CELL * CELL] }
    }

    /// Rows count from the top.
    pub fn cell(&mut self, column: usize, row: usize) -> Cell<'_> {
        Cell { stride: self.width, pixels: &mut self.pixels[(row * self.width + column) * CELL..] }
    }

    pub fn into_image(self, name: &str) -> Image {
        let (width, height) = (self.width as u32, (self.pixels.len() / self.width) as u32);
        Image {
            name: name.into(),
            width,
            height,
            storage: Storage::Rgba,
            bytes: self.pixels.into_flattened(),
            color_space: ColorSpace::Srgb,
        }
    }
}

/// Measured in pixels from its bottom left corner, as a wall is.
pub struct Cell<'a> {
    stride: usize,
    pixels: &'a mut [[u8; 4]],
}

impl Cell<'_> {
    fn line(&mut self, y: usize) -> &mut [[u8; 4]] {
        &mut self.pixels[(CELL - 1 - y) * self.stride..][..CELL]
    }

    pub fn rectangle(&mut self, across: Range<usize>, up: Range<usize>, color: Rgb) {
        for y in up {
            self.line(y)[across.clone()].fill(color.rgba());
        }
    }

    /// A rectangle whose top is a half circle, with a smooth edge.
    pub fn arch(&mut self, across: Range<usize>, up: Range<usize>, color: Rgb) {
        let radius = across.len() as f32 / 2.0;
        let spring = up.end as f32 - radius;
        for y in up {
            let rise = (y as f32 + 0.5 - spring).max(0.0);
            for (x, pixel) in self.line(y)[across.clone()].iter_mut().enumerate() {
                let cover = (radius + 0.5 - (x as f32 + 0.5 - radius).hypot(rise)).clamp(0.0, 1.0);
                for (old, new) in pixel.iter_mut().zip(color.rgba()) {
                    *old = (f32::from(*old) + (f32::from(new) - f32::from(*old)) * cover) as u8;
                }
            }
        }
    }

    /// Keeps `share` of the brightness of the lines `up`.
    pub fn darken(&mut self, up: Range<usize>, share: f32) {
        for y in up {
            for channel in self.line(y).iter_mut().flat_map(|pixel| &mut pixel[..3]) {
                *channel = (f32::from(*channel) * share) as u8;
            }
        }
    }
}
