//! The view from outside a frozen camera: the scene, the frustum, the ghosts, and the camera's own picture inset.

use super::commands::Commands;
use super::markings::Markings;
use super::pipeline_key::{Ghost, PassKind};
use super::view_key::BoundView;
use super::{backdrop, scene};
use crate::render::frame::{Inset, Observer};
use crate::render::visibility::Visibility;

/// Returns how many calls the submitted objects took.
pub fn draw<'a>(
    commands: &mut Commands<'a>,
    observer: &Observer,
    visibility: &'a Visibility,
    markings: &'a Markings,
    camera: &BoundView,
) -> usize {
    let calls = scene::draw(commands, &visibility.observed, None);
    markings.draw(commands);
    commands.draw_alone(PassKind::Frustum);
    commands.group(|| "culled objects".into(), |commands| draw_ghosts(commands, visibility));
    let Some(Inset { corner, size }) = observer.inset else { return calls };

    commands.pass.set_viewport(corner.x as f32, corner.y as f32, size.x as f32, size.y as f32, 0.0, 1.0);
    commands.pass.set_scissor_rect(corner.x, corner.y, size.x, size.y);
    commands.look_through(camera);
    commands.group(
        || "inset".into(),
        |commands| {
            backdrop::clear_inset(commands);
            scene::draw(commands, &visibility.submitted, None)
        },
    )
}

fn draw_ghosts<'a>(commands: &mut Commands<'a>, visibility: &'a Visibility) {
    let ghosts = [(Ghost::Outside, &visibility.outside), (Ghost::Occluded, &visibility.occluded)];
    for (_, batch) in ghosts {
        commands.draw_batch(batch, |geometry, _, _| Some(PassKind::GhostDepth(geometry)));
    }
    for (ghost, batch) in ghosts {
        commands.draw_batch(batch, |geometry, _, _| Some(PassKind::Ghost(geometry, ghost)));
    }
}
