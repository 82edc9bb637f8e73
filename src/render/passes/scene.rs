//! The scene as one camera sees it: what is solid, the backdrop in what is left, edges, then what is seen through.

use super::backdrop;
use super::commands::Commands;
use super::pipeline_key::PassKind;
use super::prepass;
use crate::render::batch::Batch;

/// Returns how many calls the scene took, with each thing counted once. `coverage` counts its samples in two queries,
/// and not the backdrop's.
pub fn draw<'a>(commands: &mut Commands<'a>, batch: &'a Batch, coverage: Option<&wgpu::QuerySet>) -> usize {
    coverage.inspect(|_| commands.pass.begin_occlusion_query(0));
    let solid = draw_solid(commands, batch);
    coverage.inspect(|_| commands.pass.end_occlusion_query());

    draw_between(commands);

    coverage.inspect(|_| commands.pass.begin_occlusion_query(1));
    let see_through = draw_see_through(commands, batch);
    coverage.inspect(|_| commands.pass.end_occlusion_query());
    solid + see_through
}

/// What is solid in `batch`, and then only `see_through`.
pub fn draw_behind_glass<'a>(commands: &mut Commands<'a>, batch: &'a Batch, see_through: &'a Batch) {
    draw_solid(commands, batch);
    draw_between(commands);
    draw_see_through(commands, see_through);
}

fn draw_solid<'a>(commands: &mut Commands<'a>, batch: &'a Batch) -> usize {
    let [wholly_solid, _] = [false, true].map(|is_see_through| {
        commands.draw_batch(batch, |geometry, surface, material| {
            let solid = surface.solid_part(material).filter(|_| surface.is_see_through() == is_see_through)?;
            Some(PassKind::Surface(geometry, solid))
        })
    });
    wholly_solid
}

fn draw_between(commands: &mut Commands) {
    backdrop::fill_in(commands);
    if prepass::draws_edges(commands.assets) {
        commands.draw_alone(PassKind::Edges);
    }
}

fn draw_see_through<'a>(commands: &mut Commands<'a>, batch: &'a Batch) -> usize {
    let refracts = commands.view.light.refracts;
    commands.draw_batch(batch, |geometry, surface, _| {
        surface.see_through_parts(refracts).map(move |part| PassKind::Surface(geometry, part))
    })
}
