//! A picture in no more than 256 colours.

use std::collections::BTreeSet;

use color_quant::NeuQuant;

use crate::render::Picture;

type Rgb = [u8; 3];

/// The last index is kept for what is transparent.
const COLORS: usize = 255;
/// About how many pixels a palette is learned from.
const LESSON: usize = 60_000;

pub struct Indexed {
    pub palette: Vec<Rgb>,
    pub indices: Vec<u8>,
    pub transparent: Option<u8>,
}

impl Indexed {
    /// A picture of few colours keeps them exactly. A pixel is either there or not.
    pub fn new(picture: &Picture) -> Self {
        let pixels = picture.bytes.chunks_exact(picture.color.channel_count().into());
        let pixels = pixels.map(|it| it.get(3).is_none_or(|&alpha| alpha >= 128).then_some([it[0], it[1], it[2]]));
        let (mut palette, index_of): (_, Box<dyn Fn(Rgb) -> usize>) = match few_colors(pixels.clone().flatten()) {
            Some(colors) => (colors.clone(), Box::new(move |color| colors.partition_point(|&other| other < color))),
            None => {
                let learned = learn(pixels.clone().flatten());
                let palette = learned.color_map_rgb().as_chunks().0.to_vec();
                (palette, Box::new(move |[red, green, blue]| learned.index_of(&[red, green, blue, u8::MAX])))
            }
        };
        let transparent = palette.len() as u8;
        palette.push([0; 3]);
        let indices = pixels.map(|pixel| pixel.map_or(transparent, |color| index_of(color) as u8)).collect();
        Self { palette, indices, transparent: picture.color.has_alpha().then_some(transparent) }
    }
}

/// In order.
fn few_colors(mut pixels: impl Iterator<Item = Rgb>) -> Option<Vec<Rgb>> {
    let mut colors = BTreeSet::new();
    pixels.all(|color| !colors.insert(color) || colors.len() <= COLORS).then(|| colors.into_iter().collect())
}

/// Colours count as the square root of their area. By area alone, the sky would leave a small bright thing grey.
fn learn(pixels: impl Iterator<Item = Rgb>) -> NeuQuant {
    let mut counts = vec![0_u32; 1 << 15];
    let is_taken = |color: &Rgb| {
        let count = &mut counts[color.iter().fold(0, |cell, &channel| cell << 5 | usize::from(channel >> 3))];
        *count += 1;
        count.isqrt().pow(2) == *count
    };
    let taken: Vec<_> = pixels.filter(is_taken).map(|[red, green, blue]| [red, green, blue, u8::MAX]).collect();
    NeuQuant::new(1, COLORS, taken.repeat(LESSON.div_ceil(taken.len())).as_flattened())
}
