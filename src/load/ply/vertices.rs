//! Reads a PLY file's vertices, and the colours that vertices, faces and edges can have.

use glam::{Vec2, Vec3, Vec4};

use super::body::{Body, Row};
use super::header::{Element, Header};
use crate::load::colors::{self, ColorRangeVotes};
use crate::load::error::{Cause, Fault, Result};
use crate::load::mesh_builder::{MeshBuilder, uv_from_bottom_left};
use crate::load::report::Warnings;
use crate::scene::Color;

const NORMAL: [[&str; 3]; 2] = [["nx", "ny", "nz"], ["normal_x", "normal_y", "normal_z"]];
const UV: [[&str; 2]; 4] = [["s", "t"], ["u", "v"], ["texture_u", "texture_v"], ["texture_s", "texture_t"]];

/// Reads the `vertex` element into a builder that has no indices yet.
pub fn read(body: &mut Body, element: &Element, header: &Header, warnings: &Warnings) -> Result<MeshBuilder> {
    if element.scalar(&["packed_position"]).is_some() {
        return Err(Cause::CompressedSplat.into());
    }
    let position = element.vector(&[["x", "y", "z"]]);
    let position = position.ok_or_else(|| Fault::invalid("its vertices have no `x`, `y` and `z` properties"))?;
    let (normal, uv, color) = (element.vector(&NORMAL), element.vector(&UV), ColorColumns::of(element));
    let is_cloud = ["face", "tristrips"].iter().all(|name| header.element(name).is_none_or(|it| it.count == 0));
    let intensity = if is_cloud && color.is_none() { element.scalar(&INTENSITY_NAMES) } else { None };

    let mut builder = MeshBuilder { positions: Vec::with_capacity(element.count as usize), ..MeshBuilder::default() };
    let (mut colors, mut intensities) = (Vec::new(), Vec::new());
    body.read(element, warnings, |row| {
        builder.positions.push(row.vector(position).into());
        builder.normals.extend(normal.map(|normal| Vec3::from(row.vector_f32(normal))));
        builder.uvs[0].extend(uv.map(|uv| uv_from_bottom_left(Vec2::from(row.vector_f32(uv)))));
        colors.extend(color.map(|color| color.read(row)));
        intensities.extend(intensity.map(|column| row.scalar(column) as f32));
        Ok(())
    })?;
    builder.colors = color.map_or_else(|| greys(&intensities), |color| color.pack_all(&colors));
    Ok(builder)
}

const RGB: [[&str; 3]; 4] = [
    ["red", "green", "blue"],
    ["r", "g", "b"],
    ["diffuse_red", "diffuse_green", "diffuse_blue"],
    ["ambient_red", "ambient_green", "ambient_blue"],
];
/// A Gaussian splat stores its base colour as the degree-0 spherical harmonic coefficient, relative to mid grey.
const HARMONIC: [&str; 3] = ["f_dc_0", "f_dc_1", "f_dc_2"];
const FIRST_HARMONIC: f32 = 0.282_094_8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Integers,
    Floats,
    Harmonic,
}

/// The properties of an element that hold a colour, under any of the usual names.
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

    /// Reads a colour in the file's own range, which is not known until all colours have been read.
    #[inline]
    pub fn read(self, row: &Row) -> Vec4 {
        Vec3::from(row.vector_f32(self.rgb)).extend(self.alpha.map_or(0.0, |alpha| row.scalar(alpha) as f32))
    }

    pub fn pack_all(self, all: &[Vec4]) -> Vec<Color> {
        all.iter().map(self.packer(&mut all.iter())).collect()
    }

    /// Detects the range of `all` the colours, and returns a function that converts one of them.
    pub fn packer(self, all: &mut dyn Iterator<Item = &Vec4>) -> impl Fn(&Vec4) -> Color + use<> {
        let (mut votes, mut alpha_votes) = (ColorRangeVotes::default(), ColorRangeVotes::default());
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

const INTENSITY_NAMES: [&str; 6] =
    ["intensity", "Intensity", "scalar_intensity", "scalar_Intensity", "reflectance", "scalar_Reflectance"];

/// The range of sRGB greys for intensities. The darkest is still visible on a dark background.
const GREYS: [f32; 2] = [0.25, 0.95];

/// Maps a scanner's intensities to greys, for a cloud that has no colours. Scanners share no unit, so the range from
/// the 2nd to the 98th percentile spans the greys. The result is empty if all intensities are equal.
pub fn greys(intensities: &[f32]) -> Vec<Color> {
    const SAMPLES: usize = 4096;
    let sample = intensities.iter().step_by((intensities.len() / SAMPLES) | 1);
    let mut sorted: Vec<f32> = sample.copied().filter(|it| it.is_finite()).collect();
    sorted.sort_unstable_by(f32::total_cmp);
    let span =
        |tail: usize| Some((*sorted.get(tail)?, sorted[sorted.len() - 1 - tail])).filter(|(low, high)| low < high);
    let Some((low, high)) = span(sorted.len() / 50).or_else(|| span(0)) else { return Vec::new() };
    let [darkest, brightest] = GREYS;
    let grey = |intensity: f32| darkest + (brightest - darkest) * ((intensity - low) / (high - low)).clamp(0.0, 1.0);
    intensities.iter().map(|&intensity| colors::pack_srgb(Vec3::splat(grey(intensity)), 1.0, 1.0)).collect()
}
