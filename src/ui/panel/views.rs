//! The Views section, with the saved views and the flight through them, and the menu of the file's cameras.

use std::ops::Range;

use egui::{ComboBox, ScrollArea, Ui};

use crate::app::command;
use crate::app::session::Session;
use crate::render::RenderSettings;
use crate::scene::{FLIGHT, PoseConvention, Scene};
use crate::ui::widgets::{command_checkbox, flat_button, form, name_for_screen_readers, note, row};
use crate::world::Reconstruction;

pub fn show(ui: &mut Ui, session: &mut Session) {
    if !session.world.scene().cameras.is_empty() {
        form(ui, "frustums", |ui| {
            row(ui, "frustums", |ui| frustums(ui, session));
            if let Some([read, _]) = Reconstruction::of(&session.world).pose_conventions() {
                row(ui, "poses", |ui| pose_menu(ui, session, read));
            }
        });
    }
    saved_views(ui, session);
}

fn frustums(ui: &mut Ui, session: &mut Session) {
    let shown = command_checkbox(ui, "show", session.shows_frustums(), command::TOGGLE_FRUSTUMS, session);
    name_for_screen_readers(&shown.on_hover_text(command::TOGGLE_FRUSTUMS.tooltip()), "frustums");
    let size = egui::Slider::new(&mut session.state.settings.frustum_size, RenderSettings::FRUSTUM_SIZES)
        .logarithmic(true)
        .show_value(false);
    name_for_screen_readers(&ui.add(size.text("size")), "frustum size");
}

fn pose_menu(ui: &mut Ui, session: &mut Session, read: PoseConvention) {
    let menu = ComboBox::from_id_salt("poses").selected_text(read.to_string()).width(250.0).show_ui(ui, |ui| {
        for convention in PoseConvention::ALL {
            if ui.selectable_label(convention == read, convention.to_string()).clicked() {
                session.override_poses(convention.into());
            }
        }
    });
    name_for_screen_readers(&menu.response, "poses");
}

fn saved_views(ui: &mut Ui, session: &mut Session) {
    let saved = &session.world.views().saved;
    // The saved views come last among the scene's cameras.
    let first = session.world.scene().cameras.len() - saved.cameras.len();
    let (moving, still): (Vec<_>, Vec<_>) =
        (first..session.world.scene().cameras.len()).partition(|&it| is_animated(session.world.scene(), it));
    ui.horizontal(|ui| {
        if ui.button("save view").on_hover_text(command::SAVE_VIEW.tooltip()).clicked() {
            return (command::SAVE_VIEW.run)(session);
        }
        if ui.add_enabled(!moving.is_empty(), egui::Button::new("fly through")).clicked() {
            session.take_file_camera(moving[0]);
        }
        let write = ui.add_enabled(!still.is_empty(), egui::Button::new("write file"));
        if write.on_hover_text(command::EXPORT_VIEWS.tooltip()).clicked() {
            (command::EXPORT_VIEWS.run)(session);
        }
    });
    if still.is_empty() {
        return note(ui, format!("Saved views come back with the model. Two or more make a {FLIGHT}."));
    }
    list(ui, session, &still);
}

/// Lists the saved views. `cameras` holds their indices among the scene's cameras.
fn list(ui: &mut Ui, session: &mut Session, cameras: &[usize]) {
    let mut forgotten = None;
    for (place, &index) in cameras.iter().enumerate() {
        let name = session.world.scene().cameras[index].label().to_owned();
        ui.horizontal(|ui| {
            if flat_button(ui, "×", &format!("forget {name}"), "Forget it") {
                forgotten = Some(place);
            }
            let is_here =
                session.world.scene().view_through(&session.world.scene().cameras[index]) == Ok(session.state.rig.view);
            if ui.add(egui::Button::selectable(is_here, name).truncate()).clicked() {
                session.take_file_camera(index);
            }
        });
    }
    if let Some(place) = forgotten {
        session.forget_view(place);
    }
}

/// Shows a menu of all the scene's cameras.
pub fn menu(ui: &mut Ui, session: &mut Session) {
    let verb = if session.is_at_photograph() { "" } else { "riding " };
    let title =
        session.followed_camera().map_or("take a camera…".into(), |camera| format!("{verb}{}", camera.label()));
    let (scene, row_height) = (session.world.scene(), ui.spacing().interact_size.y);
    let mut clicked = None;
    let rows = |ui: &mut Ui, visible: Range<usize>| {
        for index in visible {
            let camera = &scene.cameras[index];
            let text =
                format!("{index}: {}{}", camera.label(), if is_animated(scene, index) { " (moves)" } else { "" });
            if ui.add_enabled(scene.view_through(camera).is_ok(), egui::Button::selectable(false, text)).clicked() {
                clicked = Some(index);
            }
        }
    };
    // There may be thousands of cameras, so only the visible rows are laid out.
    let list =
        |ui: &mut Ui| ScrollArea::vertical().max_height(300.0).show_rows(ui, row_height, scene.cameras.len(), rows);
    let menu = ComboBox::from_id_salt("file cameras")
        .selected_text(title)
        .width(160.0)
        .height(400.0)
        .truncate()
        .show_ui(ui, list);
    name_for_screen_readers(&menu.response, "file cameras");
    if let Some(index) = clicked {
        session.take_file_camera(index);
    }
}

fn is_animated(scene: &Scene, camera: usize) -> bool {
    scene.is_animated(scene.cameras[camera].node)
}
