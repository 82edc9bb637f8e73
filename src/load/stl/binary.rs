//! Binary STL: 80 free bytes, a count, and 50 bytes for each facet.

use glam::{DVec3, Vec3};

use super::shared_corners::SharedCorners;
use crate::load::colors::{self, LIGHT_GREY};
use crate::load::draft::{Draft, add_object};
use crate::load::error::{Cause, Result};
use crate::load::input::Input;
use crate::load::job::Job;
use crate::load::limits;
use crate::load::paint::Paint;
use crate::load::scalar::Scalar;
use crate::load::signatures::{STL_FACET_BYTES, STL_HEADER_BYTES, declared_facets};
use crate::scene::{Color, Scene};

pub(in crate::load) fn read(mut input: Input, job: &Job) -> Result<Scene> {
    let (header, first_facets) =
        input.window().split_at_checked(STL_HEADER_BYTES).ok_or(Cause::Truncated("the STL header"))?;
    let (declared, palette) = (declared_facets(header), Palette::of(header, first_facets.as_chunks().0));
    input.skip(STL_HEADER_BYTES);
    let count = facet_count(declared, input.remaining(), job)?;
    limits::CORNERS.check(3 * count)?;

    let mut draft = Draft { indices: Vec::with_capacity(3 * count as usize), ..Draft::default() };
    let mut shared = SharedCorners::new();
    for _ in 0..count {
        let facet = input.take(STL_FACET_BYTES)?.ok_or(Cause::Truncated("a facet"))?;
        let color = palette.facet_color(spare_bits(facet), &mut draft);
        for corner in facet[12..48].as_chunks::<12>().0 {
            let position = DVec3::from([0, 4, 8].map(|at| Scalar::F32.read(&corner[at..])));
            let vertex = shared.vertex(&mut draft, position, color)?;
            draft.indices.push(vertex);
        }
    }
    let mut scene = super::scene::empty_scene(if draft.colors.is_empty() { Paint::Grey } else { Paint::VertexColors });
    add_object(&mut scene, job.model_name(), vec![draft], &job.warnings)?;
    Ok(scene)
}

fn facet_count(declared: u64, body_bytes: u64, job: &Job) -> Result<u64> {
    let held = body_bytes / STL_FACET_BYTES as u64;
    if declared > held {
        return Err(Cause::CannotHold { count: declared, what: "triangles".into() }.into());
    }
    // A program that writes as it goes may never come back to fill in the count.
    if declared == 0 && body_bytes.is_multiple_of(STL_FACET_BYTES as u64) {
        job.warnings.add(format_args!("the header counts no triangles, but the {held} that follow it are read"));
        return Ok(held);
    }
    if declared < held {
        job.warnings.add(format_args!("there is more data after the {declared} triangles that the header counts"));
    }
    Ok(declared)
}

fn spare_bits(facet: &[u8]) -> u16 {
    u16::from_le_bytes([facet[48], facet[49]])
}

/// The conventions for a colour in a facet's spare bits, five to a channel.
#[derive(Clone, Copy)]
enum Palette {
    /// Blue is lowest, and the top bit marks a colour.
    VisCam,
    /// Red is lowest, and the top bit marks a facet that has the whole object's colour, from the header.
    Magics { object: Color },
    /// Red is lowest and the header has a colour, as in Magics, and yet the top bit marks a facet's own.
    MeshLab { object: Color },
}

impl Palette {
    fn of(header: &[u8], first_facets: &[[u8; STL_FACET_BYTES]]) -> Self {
        let stated = memchr::memmem::find(&header[..80], b"COLOR=").map(|at| &header[at + b"COLOR=".len()..80]);
        let Some((color, rest)) = stated.and_then(<[u8]>::split_first_chunk::<3>) else { return Self::VisCam };
        let object = colors::pack_srgb(color.map(f32::from).into(), 255.0, 1.0);
        // Magics writes an alpha and a comma where MeshLab has one space. Nor would it vary bits that it does not use.
        let spare = || first_facets.iter().map(|facet| spare_bits(facet));
        let are_marked_colors = spare().all(|bits| bits >= 0x8000) && spare().min() != spare().max();
        if rest.starts_with(b" MATERIAL=") || are_marked_colors {
            Self::MeshLab { object }
        } else {
            Self::Magics { object }
        }
    }

    /// `None` until a facet has a colour. Then the vertices already in `draft` are given one too.
    #[inline]
    fn facet_color(self, bits: u16, draft: &mut Draft) -> Option<Color> {
        let unpack = |shifts: [u16; 3]| {
            colors::pack_srgb(Vec3::from(shifts.map(|shift| f32::from(bits >> shift & 31))) * 255.0 / 31.0, 255.0, 1.0)
        };
        let grey = || colors::pack_srgb(LIGHT_GREY * 255.0, 255.0, 1.0);
        match (self, bits) {
            // Zero would be black, but is what a program writes that knows nothing of colours.
            (Self::Magics { object }, 0 | 0x8000..) | (Self::MeshLab { object }, 0) => Some(object),
            (Self::Magics { .. } | Self::MeshLab { .. }, _) => Some(unpack([0, 5, 10])),
            (Self::VisCam, 0x8000..) => {
                draft.colors.resize_with(draft.positions.len(), grey);
                Some(unpack([10, 5, 0]))
            }
            (Self::VisCam, _) => (!draft.colors.is_empty()).then(grey),
        }
    }
}
