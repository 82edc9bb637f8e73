//! The Occlusion section, which shows the latest frame's occlusion buffer as an image.

use egui::{Color32, ColorImage, Rect, Stroke, StrokeKind, TextureHandle, TextureOptions, Ui, vec2};
use glam::UVec2;

use crate::app::command;
use crate::app::session::Session;
use crate::cull::OcclusionBuffer;
use crate::render::{Culler, Culling};
use crate::text::{grouped, rough};
use crate::ui::scene_painter::project_into;
use crate::ui::theme::{AMBER, PINK};
use crate::ui::widgets::{command_checkbox, note};

const OPEN: Color32 = Color32::from_rgb(8, 9, 12);
const FARTHEST: Color32 = Color32::from_rgb(44, 62, 110);
const TALLEST: f32 = 260.0;

#[derive(Default)]
pub struct OcclusionSection {
    texture: Option<TextureHandle>,
}

impl OcclusionSection {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, culler: Option<&Culler>) {
        let is_on = session.state.settings.occlusion == Culling::On;
        command_checkbox(ui, "occlusion culling", is_on, command::TOGGLE_OCCLUSION, session);
        let Some((culler, buffer)) = culler.and_then(|culler| Some((culler, culler.buffer()?))) else {
            return note(ui, "Nothing is occluded with culling off, in wireframe, or with no triangles.");
        };
        let [occluded, in_frustum] =
            [culler.occluded_count(), culler.in_frustum().len()].map(|count| grouped(count as u64));
        ui.label(format!("{occluded} of the {in_frustum} objects in the frustum are occluded."));

        let (image, legend) = picture(buffer);
        let texture = self.texture.insert(ui.ctx().load_texture("occlusion buffer", image, TextureOptions::LINEAR));
        let scale = (vec2(ui.available_width(), TALLEST) / texture.resolution_vec2()).min_elem();
        let rect = ui.image((texture.id(), texture.resolution_vec2() * scale)).rect;
        if let Some(picked) = picked_rect(session, rect) {
            ui.painter_at(rect).rect_stroke(picked, 0.0, Stroke::new(1.5, PINK), StrokeKind::Outside);
        }
        note(ui, legend);
    }
}

/// Returns the buffer as an image, and its legend. A cell's colour goes by the rank of its distance, as in histogram
/// equalisation, so that the image is legible for any range of distances.
fn picture(buffer: &OcclusionBuffer) -> (ColorImage, String) {
    const SAMPLES: usize = 512;
    let UVec2 { x: width, y: height } = buffer.size();
    let distances: Vec<_> =
        (0..height).flat_map(|y| (0..width).map(move |x| buffer.distance(UVec2::new(x, y)))).collect();
    let mut ranks: Vec<f64> = distances.iter().step_by((distances.len() / SAMPLES) | 1).flatten().copied().collect();
    ranks.sort_by(f64::total_cmp);
    let color = |distance: f64| {
        AMBER.lerp_to_gamma(FARTHEST, ranks.partition_point(|&it| it < distance) as f32 / ranks.len().max(1) as f32)
    };
    let pixels = distances.iter().map(|distance| distance.map_or(OPEN, color)).collect();
    let range = ranks
        .first()
        .zip(ranks.last())
        .map(|(&near, &far)| format!(" Amber is {} away, and blue {}.", rough(near), rough(far)));
    let legend = format!(
        "{width}×{height} cells. A black one is not wholly covered, and hides nothing.{}",
        range.unwrap_or_default()
    );
    (ColorImage::new([width as usize, height as usize], pixels), legend)
}

/// Returns the screen bounds of the picked object's box, in a copy of the image that fills `within`.
fn picked_rect(session: &Session, within: Rect) -> Option<Rect> {
    let camera = &session.frame().resolved.camera;
    let corners = session.world.object_bounds(session.selection.object?).corners().into_iter();
    let points: Option<Vec<_>> = corners.map(|corner| project_into(within, camera, corner)).collect();
    Some(Rect::from_points(&points?))
}
