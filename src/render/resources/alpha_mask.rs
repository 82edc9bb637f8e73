//! Prepares the images of alpha-masked (cut-out) materials, so that their mipmaps say how much of a pixel is covered.
//!
//! A fence is mostly holes. The mean of its alpha is below the cutoff, so from afar it would vanish. If alpha is 0 or 1
//! everywhere, that mean is the share that is covered, and the shader can cover just that share.

use rayon::prelude::*;

use crate::scene::{AlphaMode, Image, ImageId, Material, Scene, Storage};

/// How the materials use an image's alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AlphaUse {
    Ignored,
    /// A texel is drawn if its alpha is at least this byte.
    Cutoff(u8),
    /// The alpha is blended, is data, or has more than one cutoff, so it must not be changed.
    AsItIs,
}

impl AlphaUse {
    /// Returns the use of each of `images`.
    pub fn of_each(scene: &Scene, images: &[Image]) -> Vec<Self> {
        let mut uses = vec![Self::Ignored; images.len()];
        let mut note = |image: ImageId, wanted| {
            let (image, held) = (&images[image.0 as usize], &mut uses[image.0 as usize]);
            let agrees = image.storage == Storage::Rgba && [Self::Ignored, wanted].contains(held);
            *held = if agrees { wanted } else { Self::AsItIs };
        };
        for material in &scene.materials {
            for map in material.maps.metallic_roughness.into_iter().chain(material.layer_maps()) {
                note(map.image, Self::AsItIs);
            }
            match (alpha_image(material), material.alpha) {
                (Some(image), AlphaMode::Mask { cutoff }) if cutoff > 0.0 && !material.is_invisible() => {
                    note(image, Self::Cutoff((255.0 * cutoff / material.base_color.w).ceil() as u8));
                }
                (Some(image), AlphaMode::Mask { .. } | AlphaMode::Blend) => note(image, Self::AsItIs),
                _ => {}
            }
        }
        uses
    }
}

/// Whether any material shows an image's colour where its alpha is cut away, as when they share an atlas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holes {
    Unseen,
    Seen,
}

impl Holes {
    pub fn of_each(scene: &Scene, images: usize) -> Vec<Self> {
        let mut holes = vec![Self::Unseen; images];
        for material in &scene.materials {
            let cut = if material.alpha == AlphaMode::Opaque { None } else { alpha_image(material) };
            let whole = material.maps.all().into_iter().flatten().filter(|map| Some(map.image) != cut);
            for map in whole {
                holes[map.image.0 as usize] = Self::Seen;
            }
        }
        holes
    }
}

pub fn alpha_image(material: &Material) -> Option<ImageId> {
    material.maps.opacity.or(material.maps.base_color).map(|map| map.image)
}

/// Makes alpha 0 or 1, except beside an edge, whose place between two texels it decides.
pub fn binarize_alpha(image: &mut Image, cutoff: u8) {
    let (width, height) = (image.width as usize, image.height as usize);
    let pixels = image.bytes.as_chunks_mut::<4>().0;
    let is_drawn: Vec<bool> = pixels.iter().map(|&[.., alpha]| alpha >= cutoff).collect();
    let around = |at: usize, size: usize| [(at + size - 1) % size, at, (at + 1) % size];
    pixels.par_chunks_mut(width).with_min_len(32).enumerate().for_each(|(y, row)| {
        for (x, [.., alpha]) in row.iter_mut().enumerate().filter(|(_, pixel)| ![0, u8::MAX].contains(&pixel[3])) {
            let own = *alpha >= cutoff;
            if around(y, height).iter().all(|y| around(x, width).iter().all(|x| is_drawn[y * width + x] == own)) {
                *alpha = if own { u8::MAX } else { 0 };
            }
        }
    });
}

/// Recolours black holes. Filtering mixes a hole's colour into what is beside it, and many programs leave holes black.
pub fn fill_black_holes(image: &mut Image, cutoff: u8) {
    let fill = usual_color(image, cutoff);
    for [color @ .., alpha] in image.bytes.as_chunks_mut::<4>().0 {
        if *alpha < cutoff && *color == [0; 3] {
            *color = fill;
        }
    }
}

/// Returns roughly the mean colour of the texels that are drawn.
fn usual_color(image: &Image, cutoff: u8) -> [u8; 3] {
    const SAMPLES: usize = 16_384;
    let pixels = image.bytes.as_chunks::<4>().0;
    let drawn = pixels.iter().step_by((pixels.len() / SAMPLES) | 1).filter(|pixel| pixel[3] >= cutoff);
    let count = drawn.clone().count().max(1);
    [0, 1, 2].map(|channel| (drawn.clone().map(|pixel| usize::from(pixel[channel])).sum::<usize>() / count) as u8)
}
