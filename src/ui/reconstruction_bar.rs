//! The bar for a reconstruction. It steps through the cameras, sets the photograph's opacity, and reports poses that
//! seem to be in the wrong convention.

use egui::{Align, Label, Layout, Rect, RichText, Ui};

use super::theme::{AMBER, QUIET, TROUBLE};
use super::widgets::{bar, flat_button, name_for_screen_readers, rest_of_row, right_to_left};
use crate::app::command;
use crate::app::session::{NoPhoto, Session};
use crate::text::{counted, grouped, sentence};
use crate::world::{PoseOverride, Reconstruction};

const WIDEST: f32 = 500.0;
const ROOM_FOR_OPACITY: f32 = 380.0;

/// Shows the bar at the bottom of `room`, if the scene has reconstructed cameras. Returns the part of `room` above it.
pub fn show_bar(context: &egui::Context, session: &mut Session, room: Rect) -> Rect {
    if Reconstruction::of(&session.world).camera_stats().is_none() {
        return room;
    }
    bar(context, "cameras", room, WIDEST, |ui| {
        diagnosis(ui, session);
        if let Some(Err(absence @ NoPhoto::Unreadable(_))) = session.current_photo() {
            ui.colored_label(TROUBLE, sentence(absence));
        }
        ui.horizontal(|ui| controls(ui, session));
    })
}

/// Says what is wrong with the poses, with a button that tries another convention or returns to the file's own.
fn diagnosis(ui: &mut Ui, session: &mut Session) {
    let Some([read, stated]) = Reconstruction::of(&session.world).pose_conventions() else { return };
    let diagnosis = Reconstruction::of(&session.world).diagnosis();
    let (text, color, action) = match diagnosis.map(|it| (sentence(it), it.cure)) {
        Some((text, cure)) => (text, TROUBLE, cure.map(|cure| ("try it", cure.into()))),
        None if read == stated => return,
        None => (
            format!("The poses are read as {read}, though their format says {stated}. Views has the others."),
            AMBER,
            None,
        ),
    };
    let action = action.or((read != stated).then_some(("undo", PoseOverride::default())));
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            if let Some((name, pose_override)) = action
                && ui.button(name).clicked()
            {
                session.override_poses(pose_override);
            }
            ui.with_layout(Layout::top_down(Align::Min), |ui| {
                ui.add(Label::new(RichText::new(text).color(color)).wrap())
            });
        });
    });
    ui.separator();
}

fn controls(ui: &mut Ui, session: &mut Session) {
    let steps = [("◀", "previous camera", command::PREVIOUS_CAMERA), ("▶", "next camera", command::NEXT_CAMERA)];
    for (sign, name, command) in steps {
        if flat_button(ui, sign, name, &command.tooltip_saying(&format!("The {name}"))) {
            (command.run)(session);
        }
    }
    let count = session.world.scene().cameras.len() as u64;
    let Some(index) = session.frame().through else {
        ui.label(counted(count, "camera"));
        ui.add(Label::new(RichText::new("Click one to look through it").color(QUIET)).truncate());
        return;
    };
    let has_room = ui.available_width() > ROOM_FOR_OPACITY;
    ui.label(RichText::new(format!("{} / {}", grouped(index as u64 + 1), grouped(count))).color(QUIET));
    right_to_left(ui, |ui| {
        if session.state.freeze.is_none()
            && flat_button(ui, "×", "step outside", &command::BACK_OUT.tooltip_saying("Back to where you were"))
        {
            session.leave_photograph();
        }
        if has_room {
            opacity(ui, session);
        }
        let name = session.world.scene().cameras[index].label();
        rest_of_row(ui, name.into());
    });
}

fn opacity(ui: &mut Ui, session: &mut Session) {
    if let Some(Err(absence)) = session.current_photo() {
        ui.label(RichText::new("no photograph").color(QUIET)).on_hover_text(absence.to_string());
        return;
    }
    ui.spacing_mut().slider_width = 90.0;
    ui.spacing_mut().slider_rail_height = 4.0;
    let slider = ui.add(
        egui::Slider::new(&mut session.state.settings.photo_opacity, 0.0..=1.0).show_value(false).trailing_fill(true),
    );
    name_for_screen_readers(&slider, "photograph");
    slider.on_hover_text(command::NEXT_PHOTO_OPACITY.tooltip_saying("How much of the photograph shows"));
    ui.label(RichText::new("photograph").color(QUIET));
}
