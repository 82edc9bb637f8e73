//! Mipmap generation on the CPU. Colours are averaged in linear light, not as sRGB bytes, or fine detail would darken.

use std::sync::LazyLock;

use rayon::prelude::*;

use crate::scene::{ColorSpace, Image, Storage, linear_from_srgb, srgb_from_linear};

/// Linear light is counted in this many steps, enough to tell the darkest bytes apart.
const STEPS: usize = 1 << 13;

static LIGHT_OF_BYTE: LazyLock<[u16; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| (linear_from_srgb(byte as f32 / 255.0) * (STEPS - 1) as f32).round() as u16)
});
static BYTE_OF_LIGHT: LazyLock<[u8; STEPS]> = LazyLock::new(|| {
    std::array::from_fn(|light| (srgb_from_linear(light as f32 / (STEPS - 1) as f32) * 255.0).round() as u8)
});

type Pixel = [u8; 4];

/// How four texels are weighted when their colours are averaged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weighting {
    Even,
    /// This is for an alpha mask, whose holes have no colour to give.
    ByAlpha,
}

/// Returns the next mipmap: half the size, rounded down, and at least one pixel.
pub fn halved(image: &Image, weighting: Weighting) -> Image {
    let tables = (&*LIGHT_OF_BYTE, &*BYTE_OF_LIGHT);
    match (image.color_space, weighting) {
        (ColorSpace::Linear, _) => halved_by(image, |four| std::array::from_fn(|channel| mean(four, channel))),
        (ColorSpace::Srgb, Weighting::Even) => halved_by(image, |four| mean_light(four, [1; 4], tables)),
        (ColorSpace::Srgb, Weighting::ByAlpha) => {
            halved_by(image, |four| mean_light(four, four.map(|[.., alpha]| u32::from(alpha) + 1), tables))
        }
    }
}

#[inline(always)]
fn mean_light(four: [Pixel; 4], weights: [u32; 4], (light_of, byte_of): (&[u16; 256], &[u8; STEPS])) -> Pixel {
    let total: u32 = weights.iter().sum();
    let light = |channel: usize| (0..4).map(move |at| weights[at] * u32::from(light_of[four[at][channel] as usize]));
    let color = |channel| byte_of[((light(channel).sum::<u32>() + total / 2) / total) as usize];
    [color(0), color(1), color(2), mean(four, 3)]
}

fn mean(four: [Pixel; 4], channel: usize) -> u8 {
    ((four.iter().map(|pixel| u16::from(pixel[channel])).sum::<u16>() + 2) / 4) as u8
}

fn halved_by(image: &Image, average: impl Fn([Pixel; 4]) -> Pixel + Sync) -> Image {
    const ROWS_PER_TASK: usize = 32;
    let (width, height) = ((image.width / 2).max(1), (image.height / 2).max(1));
    let (columns, rows) = (image.width as usize, image.height as usize);
    let source_row = |y: usize| &image.bytes.as_chunks::<4>().0[y.min(rows - 1) * columns..][..columns];

    let mut rgba = vec![0; width as usize * height as usize * 4];
    rgba.par_chunks_mut(width as usize * 4).with_min_len(ROWS_PER_TASK).enumerate().for_each(|(y, row)| {
        let (upper, lower) = (source_row(2 * y), source_row(2 * y + 1));
        for (x, pixel) in row.as_chunks_mut().0.iter_mut().enumerate() {
            let (left, right) = (2 * x, (2 * x + 1).min(columns - 1));
            *pixel = average([upper[left], upper[right], lower[left], lower[right]]);
        }
    });
    Image {
        name: image.name.clone(),
        width,
        height,
        storage: Storage::Rgba,
        bytes: rgba,
        color_space: image.color_space,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(color_space: ColorSpace, pixels: &[Pixel]) -> Image {
        Image {
            name: String::new(),
            width: pixels.len() as u32,
            height: 1,
            storage: Storage::Rgba,
            bytes: pixels.concat(),
            color_space,
        }
    }

    #[test]
    fn black_and_white_average_to_half_the_light() {
        let stripes = [[0; 4], [255; 4]];
        assert_eq!(halved(&row(ColorSpace::Srgb, &stripes), Weighting::Even).bytes, [188, 188, 188, 128]);
        assert_eq!(halved(&row(ColorSpace::Linear, &stripes), Weighting::Even).bytes, [128; 4]);
    }

    #[test]
    fn the_holes_of_a_cut_out_do_not_darken_it() {
        assert_eq!(halved(&row(ColorSpace::Srgb, &[[0; 4], [255; 4]]), Weighting::ByAlpha).bytes, [255, 255, 255, 128]);
    }

    #[test]
    fn a_plain_colour_keeps_its_bytes() {
        for byte in 0..=255 {
            assert_eq!(halved(&row(ColorSpace::Srgb, &[[byte; 4]; 3]), Weighting::Even).bytes, [byte; 4]);
        }
    }
}
