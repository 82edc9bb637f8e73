//! The cameras to go to: the views that have been saved, the flight through them, and the file's own.

use egui::{ComboBox, Ui};

use crate::scene::{FLIGHT, FileCamera, Scene};
use crate::session::{Session, ViewsFile};
use crate::ui::widgets::{name_for_screen_readers, note};

pub fn show(ui: &mut Ui, session: &mut Session) {
    let saved = &session.world.views().saved;
    // The saved cameras are the scene's last.
    let first = session.world.scene().cameras.len() - saved.cameras.len();
    let (moving, still): (Vec<_>, Vec<_>) =
        (first..session.world.scene().cameras.len()).partition(|&it| is_animated(session.world.scene(), it));
    ui.horizontal(|ui| {
        if ui.button("save view").on_hover_text("B").clicked() {
            let fault = session.save_view().err();
            return session.warnings.extend(fault.map(|fault| format!("this view cannot be saved: {fault}")));
        }
        if ui.add_enabled(!moving.is_empty(), egui::Button::new("fly through")).clicked() {
            session.take_file_camera(moving[0]);
        }
        let write = ui.add_enabled(!still.is_empty(), egui::Button::new("write file"));
        if write.on_hover_text("Ctrl+S. A new glTF file in this folder").clicked() {
            session.views_file = ViewsFile::Requested;
        }
    });
    if still.is_empty() {
        return note(ui, format!("Save two or more for a {FLIGHT} through them. --views reads their file back."));
    }
    list(ui, session, &still);
}

/// `cameras` are the numbers of the saved views.
fn list(ui: &mut Ui, session: &mut Session, cameras: &[usize]) {
    let mut forgotten = None;
    for (place, &index) in cameras.iter().enumerate() {
        let name = session.world.scene().cameras[index].label().to_owned();
        ui.horizontal(|ui| {
            let cross = ui.add(egui::Button::new("×").frame_when_inactive(false)).on_hover_text("Forget it");
            name_for_screen_readers(&cross, &format!("forget {name}"));
            forgotten = cross.clicked().then_some(place).or(forgotten);
            let is_here =
                session.world.scene().view_through(&session.world.scene().cameras[index]) == Ok(session.rig.view);
            if ui.add(egui::Button::selectable(is_here, name).truncate()).clicked() {
                session.take_file_camera(index);
            }
        });
    }
    forgotten.into_iter().for_each(|place| session.forget_view(place));
}

/// Every camera, in a menu.
pub fn menu(ui: &mut Ui, session: &mut Session) {
    let title = session.ridden().map_or("take a camera…".into(), |camera| format!("riding {}", camera.label()));
    let menu = ComboBox::from_id_salt("file cameras").selected_text(title).width(160.0).truncate().show_ui(ui, |ui| {
        let scene = session.world.scene();
        let mut offer = |&(index, camera): &(usize, &FileCamera)| {
            let text =
                format!("{index}: {}{}", camera.label(), if is_animated(scene, index) { " (moves)" } else { "" });
            ui.add_enabled(scene.view_through(camera).is_ok(), egui::Button::selectable(false, text)).clicked()
        };
        scene.cameras.iter().enumerate().filter(&mut offer).last().map(|(index, _)| index)
    });
    name_for_screen_readers(&menu.response, "file cameras");
    menu.inner.flatten().into_iter().for_each(|index| session.take_file_camera(index));
}

fn is_animated(scene: &Scene, camera: usize) -> bool {
    scene.is_animated(scene.cameras[camera].node)
}
