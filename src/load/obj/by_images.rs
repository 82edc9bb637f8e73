//! Settles what an MTL file leaves open, by looking at the decoded images.

use std::collections::HashMap;

use glam::Vec3;

use crate::load::opacity::settle_alpha;
use crate::scene::{AlphaMode, Image, Scene};

pub fn settle(scene: &mut Scene) {
    let Scene { materials, images, .. } = scene;
    let mut alpha_modes = HashMap::new();
    for material in materials {
        let maps = &mut material.maps;
        // `bump` names a height map by the format's rule, and a normal map by today's custom.
        maps.normal.take_if(|texture| !is_normal_map(&images[texture.image.0 as usize]));
        maps.opacity.take_if(|texture| Some(*texture) == maps.base_color);
        if let Some(image) = maps.opacity.or(maps.base_color).map(|texture| texture.image) {
            let alpha = *alpha_modes.entry(image).or_insert_with(|| settle_alpha(&mut images[image.0 as usize]));
            if material.alpha == AlphaMode::Opaque {
                material.alpha = alpha;
            }
        }
        if maps.base_color.is_some() && is_placeholder(material.base_color.truncate()) {
            material.base_color = Vec3::ONE.extend(material.base_color.w);
        }
    }
}

/// Exporters write some grey, or black, where a map or the vertices give the colour. Only a tint is meant.
pub fn is_placeholder(color: Vec3) -> bool {
    color.max_element() - color.min_element() <= 0.02 * color.max_element()
}

fn is_normal_map(image: &Image) -> bool {
    const SAMPLES: usize = 1000;
    let pixels = image.bytes.as_chunks().0;
    // An odd step does not keep to the same columns of an image whose width is a power of two.
    let samples = pixels.iter().step_by((pixels.len() / SAMPLES) | 1);
    4 * samples.clone().filter(|&&pixel| is_normal(pixel)).count() > samples.len()
}

/// Mostly blue, or else a vector of unit length that is no grey.
fn is_normal([red, green, blue, _]: [u8; 4]) -> bool {
    let normal = Vec3::new(red.into(), green.into(), blue.into()) / 127.5 - 1.0;
    let is_unit = (normal.length() - 1.0).abs() < 0.05 && normal.z > 0.0;
    blue > red.max(green).saturating_add(16) || is_unit && normal.max_element() - normal.min_element() > 0.3
}
