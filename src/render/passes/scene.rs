//! The scene as one camera sees it: what is solid, then the backdrop in what is left, then what is blended.

use super::backdrop;
use super::commands::Commands;
use super::pipeline_key::{PassKind, Viewer};
use crate::render::batch::Batch;

/// Returns how many calls the scene took, with each thing counted once. `coverage` counts its samples in two queries, and not the backdrop's.
pub fn draw<'a>(
    commands: &mut Commands<'a>,
    viewer: Viewer,
    batch: &'a Batch,
    coverage: Option<&wgpu::QuerySet>,
) -> usize {
    coverage.inspect(|_| commands.pass.begin_occlusion_query(0));
    let [solid, _] = [false, true].map(|is_blended| {
        commands.draw_batch(viewer, batch, |geometry, surface, material| {
            let solid = surface.solid_part(material).filter(|_| surface.blended_part().is_some() == is_blended)?;
            Some(PassKind::Surface(geometry, solid))
        })
    });
    coverage.inspect(|_| commands.pass.end_occlusion_query());

    backdrop::fill_in(commands, viewer);

    coverage.inspect(|_| commands.pass.begin_occlusion_query(1));
    let blended = commands
        .draw_batch(viewer, batch, |geometry, surface, _| Some(PassKind::Surface(geometry, surface.blended_part()?)));
    coverage.inspect(|_| commands.pass.end_occlusion_query());
    solid + blended
}
