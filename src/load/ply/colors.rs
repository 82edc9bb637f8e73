//! The colours of a PLY file's vertices or faces, under any of their names and in any range.

use glam::{Vec3, Vec4};

use super::body::Row;
use super::header::Element;
use crate::load::colors::{self, ScaleVotes};
use crate::scene::Color;

const RGB: [[&str; 3]; 4] = [
    ["red", "green", "blue"],
    ["r", "g", "b"],
    ["diffuse_red", "diffuse_green", "diffuse_blue"],
    ["ambient_red", "ambient_green", "ambient_blue"],
];
/// A Gaussian splat keeps its mean colour as the first spherical harmonic, about mid grey.
const HARMONIC: [&str; 3] = ["f_dc_0", "f_dc_1", "f_dc_2"];
const FIRST_HARMONIC: f32 = 0.282_094_8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Integers,
    Floats,
    Harmonic,
}

/// Where the rows of an element hold a colour.
#[derive(Clone, Copy)]
pub struct ColorColumns {
    rgb: [usize; 3],
    alpha: Option<usize>,
    kind: Kind,
}

impl ColorColumns {
    pub fn of(element: &Element) -> Option<Self> {
        let Some(rgb) = element.vector(&RGB) else {
            return element.vector(&[HARMONIC]).map(|rgb| Self { rgb, alpha: None, kind: Kind::Harmonic });
        };
        let kind = if element.properties[rgb[0]].scalar.is_float() { Kind::Floats } else { Kind::Integers };
        Some(Self { rgb, alpha: element.scalar(&["alpha", "a", "diffuse_alpha"]), kind })
    }

    /// In the file's own range, which is not known until all have been read.
    #[inline]
    pub fn read(self, row: &Row) -> Vec4 {
        Vec3::from(row.vector_f32(self.rgb)).extend(self.alpha.map_or(0.0, |alpha| row.scalar(alpha) as f32))
    }

    pub fn pack_all(self, all: &[Vec4]) -> Vec<Color> {
        all.iter().map(self.packer(&mut all.iter())).collect()
    }

    /// What makes a colour from each of `all` that were read.
    pub fn packer(self, all: &mut dyn Iterator<Item = &Vec4>) -> impl Fn(&Vec4) -> Color + use<> {
        let (mut votes, mut alpha_votes) = (ScaleVotes::default(), ScaleVotes::default());
        for color in all {
            votes.add(color.truncate());
            alpha_votes.add(Vec3::splat(color.w));
        }
        let (scale, alpha_scale) = match self.kind {
            Kind::Integers if alpha_votes.largest() > 1.0 => {
                (votes.full_scale_of_integers(), alpha_votes.full_scale_of_integers())
            }
            Kind::Integers => (votes.full_scale_of_integers(), 1.0),
            Kind::Floats | Kind::Harmonic => (votes.full_scale(), alpha_votes.full_scale()),
        };
        move |color| {
            // An alpha that is zero throughout was never filled in.
            let alpha = if alpha_votes.largest() > 0.0 { color.w / alpha_scale } else { 1.0 };
            match self.kind {
                Kind::Harmonic => colors::pack_srgb(color.truncate() * FIRST_HARMONIC + 0.5, 1.0, alpha),
                Kind::Integers | Kind::Floats => colors::pack_srgb(color.truncate(), scale, alpha),
            }
        }
    }
}
