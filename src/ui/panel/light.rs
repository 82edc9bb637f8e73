//! The Light section, which edits the sun, the environment map, the exposure and the background.

use egui::{Key, Slider, TextEdit, Ui};
use glam::DVec3;

use crate::app::Source;
use crate::app::session::{Session, WindowRequest};
use crate::math::level_axes;
use crate::render::{Background, Edges, Quality, RenderSettings, Shading, Sun};
use crate::text::counted;
use crate::ui::widgets::{angle, form, name_for_screen_readers, note, row, vector};

#[derive(Default)]
pub struct LightSection {
    /// The text in the field for an environment map's path.
    path: String,
    /// The sun to restore when it is turned on again.
    sun_before: Sun,
}

impl LightSection {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        form(ui, "light", |ui| {
            row(ui, "quality", |ui| quality(ui, &mut session.state.settings));
            row(ui, "sun", |ui| self.sun_switch(ui, session));
            if let Some(sun) = session.frame().for_renderer().sun_as_given() {
                sun_direction(ui, session, sun);
            }
            row(ui, "environment", |ui| environment(ui, session));
            row(ui, "", |ui| self.environment_path(ui, session));
            row(ui, "exposure", |ui| exposure(ui, &mut session.state.settings.exposure));
            row(ui, "background", |ui| background(ui, &mut session.state.settings.background));
        });
        if session.state.settings.shading != Shading::Lit {
            note(
                ui,
                format!("The shading is {}, which is exact and takes no light.", session.state.settings.shading.name()),
            );
        }
        if let count @ 1.. = session.world.scene().lights.len() {
            note(
                ui,
                format!("The file has {}. With the sun off, their strength is exact.", counted(count as u64, "light")),
            );
        }
    }

    fn sun_switch(&mut self, ui: &mut Ui, session: &mut Session) {
        let sun = &mut session.state.settings.sun;
        if ui.checkbox(&mut (*sun != Sun::Off), "shines").changed() {
            *sun = if *sun == Sun::Off { self.sun_before } else { Sun::Off };
        }
        if ui.button("over my shoulder").on_hover_text("Put the sun above and behind this view").clicked() {
            *sun = Sun::Toward(session.state.rig.over_shoulder());
        }
        if *sun != Sun::Off {
            self.sun_before = *sun;
        }
    }

    fn environment_path(&mut self, ui: &mut Ui, session: &mut Session) {
        let field = ui.add(TextEdit::singleline(&mut self.path).hint_text("drop an .hdr or .exr, or type its path"));
        name_for_screen_readers(&field, "environment path");
        let path = self.path.trim().trim_matches(['"', '\'']);
        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) && !path.is_empty() {
            session.request(WindowRequest::LoadEnvironment(path.into()));
        }
    }
}

fn quality(ui: &mut Ui, settings: &mut RenderSettings) {
    ui.selectable_value(&mut settings.quality, Quality::Draft, "draft");
    ui.selectable_value(&mut settings.quality, Quality::Full, "full");
    let mut has_edges = settings.edges == Edges::Drawn;
    ui.checkbox(&mut has_edges, "edges");
    settings.edges = if has_edges { Edges::Drawn } else { Edges::Hidden };
}

/// Shows the sun's direction as a vector, which `--sun` takes, and as two angles, which are easier to drag.
fn sun_direction(ui: &mut Ui, session: &mut Session, mut sun: DVec3) {
    let axes = level_axes(session.state.rig.up);
    let level = axes.transpose() * sun.normalize_or_zero();
    let (mut azimuth, mut elevation) = (level.x.atan2(level.z), level.y.clamp(-1.0, 1.0).asin());
    let is_typed = row(ui, "toward", |ui| vector(ui, "sun", &mut sun, 0.01));
    let is_turned = row(ui, "degrees", |ui| {
        let round = angle(ui, "sun azimuth", &mut azimuth);
        ui.weak("round");
        let up = angle(ui, "sun elevation", &mut elevation);
        ui.weak("up");
        round | up
    });
    if is_turned {
        let (height, reach) = elevation.clamp(-1.57, 1.57).sin_cos();
        sun = (axes * DVec3::new(reach * azimuth.sin(), height, reach * azimuth.cos()) * 1e6).round() / 1e6;
    }
    if (is_typed || is_turned) && sun != DVec3::ZERO {
        session.state.settings.sun = Sun::Toward(sun);
    }
}

fn environment(ui: &mut Ui, session: &mut Session) {
    let built_in = if session.world.scene().setting.is_some() { "sky" } else { "studio" };
    if ui.selectable_label(session.world.environment.is_none(), built_in).clicked() {
        session.world.environment = None;
    }
    if let Some(map) = &session.world.environment {
        ui.add(egui::Button::selectable(true, Source::File(map.path.clone()).name()).truncate());
    }
}

fn exposure(ui: &mut Ui, stops: &mut f64) {
    ui.spacing_mut().slider_width = 150.0;
    let slider = Slider::new(stops, -5.0..=5.0).clamping(egui::SliderClamping::Never).max_decimals(2).suffix(" stops");
    let slider = ui.add(slider);
    name_for_screen_readers(&slider, "exposure");
    *stops = if stops.is_nan() {
        0.0
    } else {
        stops.clamp(*RenderSettings::EXPOSURES.start(), *RenderSettings::EXPOSURES.end())
    };
}

fn background(ui: &mut Ui, current: &mut Background) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.selectable_value(current, Background::Gradient, "gradient");
    ui.selectable_value(current, Background::Environment, "environment");
    ui.selectable_value(current, Background::Transparent, "transparent").on_hover_text("In a screenshot");
}
