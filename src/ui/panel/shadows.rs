//! The Shadows section: each cascade's shadow map and matrices, and where the picked point falls in them.

use egui::{Color32, Rect, Sense, Stroke, StrokeKind, Ui, pos2, vec2};
use glam::DVec3;

use crate::app::session::Session;
use crate::math::Cascade;
use crate::render::CascadeDisplay;
use crate::text::rough;
use crate::ui::renderer::SHADOW_PREVIEWS;
use crate::ui::scene_painter::project_into;
use crate::ui::theme::{CASCADES, GLASS, PINK, TROUBLE};
use crate::ui::widgets::{form, matrix, name_for_screen_readers, note, numbers, row};
use crate::world::RayCaster;

const MAP_SIDE: f32 = 160.0;

#[derive(Default)]
pub struct ShadowsSection {
    /// How the cascades are shown in the scene while this section is open.
    display: Option<CascadeDisplay>,
    /// The index of the cascade whose matrices are shown.
    chosen: usize,
}

impl ShadowsSection {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let cascades = session.frame().for_renderer().cascades(&session.world);
        if cascades.is_empty() {
            return note(ui, "Shadows need lit shading at full quality, the sun, and a lit surface in view.");
        }
        form(ui, "shadows", |ui| row(ui, "show", |ui| display(ui, self.display.get_or_insert(CascadeDisplay::Boxes))));
        session.cascade_display = self.display.unwrap_or_default();
        let point = session.selection.world_point(&session.world);
        match point {
            Some(point) => trace(ui, session, &cascades, point),
            None => note(ui, "Click a surface to trace it into its map."),
        }
        egui::Grid::new("maps").show(ui, |ui| {
            for (index, cascade) in cascades.iter().enumerate() {
                ui.vertical(|ui| self.map(ui, index, cascade, point));
                if index % 2 == 1 {
                    ui.end_row();
                }
            }
        });
        self.chosen = self.chosen.min(cascades.len() - 1);
        let camera = cascades[self.chosen].camera;
        note(
            ui,
            format!("Cascade {}'s camera: Vulkan's clip space, reverse-Z. Brighter is nearer the sun.", self.chosen),
        );
        matrix(ui, "sun_from_world", camera.view_from_world());
        matrix(ui, "clip_from_sun", camera.clip_from_view());
    }

    fn map(&mut self, ui: &mut Ui, index: usize, cascade: &Cascade, point: Option<DVec3>) {
        let (rect, response) = ui.allocate_exact_size(vec2(MAP_SIDE, MAP_SIDE), Sense::click());
        name_for_screen_readers(&response, &format!("map {index}"));
        if response.on_hover_text("Show its matrices").clicked() {
            self.chosen = index;
        }
        let [left, right] = [index, index + 1].map(|edge| edge as f32 / CASCADES.len() as f32);
        let painter = ui.painter_at(rect);
        painter.image(SHADOW_PREVIEWS, rect, Rect::from_min_max(pos2(left, 0.0), pos2(right, 1.0)), Color32::WHITE);
        let width = if index == self.chosen { 3.0 } else { 1.0 };
        painter.rect_stroke(rect, 0.0, Stroke::new(width, CASCADES[index]), StrokeKind::Inside);
        if let Some(position) = point.and_then(|point| project_into(rect, &cascade.camera, point)) {
            painter.circle(position, 3.5, PINK, Stroke::new(1.5, GLASS));
        }
        ui.colored_label(CASCADES[index], format!("{index}: {} to {}", rough(cascade.start), rough(cascade.end)));
        note(ui, format!("{}² texels of {}", cascade.camera.viewport.width(), rough(cascade.texel_size())));
    }
}

fn display(ui: &mut Ui, current: &mut CascadeDisplay) {
    ui.selectable_value(current, CascadeDisplay::Nothing, "nothing");
    ui.selectable_value(current, CascadeDisplay::Boxes, "boxes").on_hover_text("While the camera is frozen");
    ui.selectable_value(current, CascadeDisplay::Tinted, "boxes and tint");
}

/// Traces the point through the cascade that the shader uses: the first whose slice reaches it and whose map holds it.
fn trace(ui: &mut Ui, session: &Session, cascades: &[Cascade], point: DVec3) {
    let distance = session.frame().resolved.camera.view.distance_to(point);
    let holds = |cascade: &Cascade| distance < cascade.end && cascade.camera.frustum().contains(point);
    let Some(index) = cascades.iter().position(holds) else {
        return note(ui, "The point is in no cascade, so nothing shadows it.");
    };
    let (camera, world) = (&cascades[index].camera, &session.world);
    match RayCaster::new(world).shadow_caster(camera, point) {
        None => ui.label(format!("In the sun, in cascade {index}.")),
        Some(caster) if world.material(world.cluster_of(world.object(caster))).is_opaque() => {
            ui.colored_label(TROUBLE, format!("In the shadow of {}, in cascade {index}.", world.name(caster)))
        }
        Some(caster) => ui.colored_label(
            TROUBLE,
            format!("Behind {}, which may let the sun through, in cascade {index}.", world.name(caster)),
        ),
    };
    let traced = camera.trace(point);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        numbers(ui, "sun", &traced.view.to_array());
        numbers(ui, "clip", &traced.clip.to_array());
        if let Some(texel) = traced.pixel {
            numbers(ui, "texel", &texel.to_array());
        }
    });
}
