//! The traced point in a reconstruction's photographs: its pixel in this one, and the ones that saw it.

use egui::{Atom, AtomExt, Button, RichText, ScrollArea, Ui, vec2};
use glam::DVec3;

use crate::app::session::Session;
use crate::text::counted;
use crate::ui::theme::{QUIET, TROUBLE};
use crate::ui::widgets::{name_for_screen_readers, note, numbers};
use crate::world::{Reconstruction, Reprojection};

/// In pixels. COLMAP itself drops an observation that is farther off.
const LARGE_ERROR: f64 = 4.0;

pub fn show(ui: &mut Ui, session: &mut Session, point: DVec3) {
    pixels(ui, session, point);
    let Some(track) = session.selection.track else { return };
    let (id, reprojections) = (
        session.world.scene().tracks.ids[track],
        Reconstruction::of(&session.world).reprojections(track).collect::<Vec<_>>(),
    );
    note(
        ui,
        format!(
            "Point {id} was seen in {}. Their reprojection errors:",
            counted(reprojections.len() as u64, "photograph")
        ),
    );
    let list =
        ScrollArea::vertical().id_salt("sightings").max_height(150.0).min_scrolled_height(150.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            reprojections.iter().filter(|reprojection| offer(ui, session, reprojection)).last()
        });
    list.inner.into_iter().for_each(|reprojection| session.take_file_camera(reprojection.camera));
}

fn pixels(ui: &mut Ui, session: &Session, point: DVec3) -> Option<()> {
    let frame = session.frame();
    let lens = frame.photograph(&session.world)?.lens;
    let on_plane = lens.on_plane(&frame.resolved.camera.view, point)?;
    note(ui, format!("In the photograph's {}×{} pixels:", lens.size.width(), lens.size.height()));
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        numbers(ui, "pixel    ", &lens.pinhole_pixel(on_plane).to_array());
        lens.distorted_pixel(on_plane).map(|pixel| _ = numbers(ui, "distorted", &pixel.to_array()))
    })
    .inner
}

/// Returns whether it was clicked.
fn offer(ui: &mut Ui, session: &Session, reprojection: &Reprojection) -> bool {
    let name = session.world.scene().cameras[reprojection.camera].label();
    let color = if reprojection.error.is_some_and(|error| error > LARGE_ERROR) { TROUBLE } else { QUIET };
    let atoms = (name.atom_shrink(true), Atom::grow(), RichText::new(reprojection.error_in_words()).color(color));
    let button = Button::selectable(session.frame().through == Some(reprojection.camera), atoms).truncate();
    let response = ui.add(button.min_size(vec2(ui.available_width(), 0.0)));
    name_for_screen_readers(&response, &format!("{name}: {}", reprojection.error_in_words()));
    response
        .on_hover_text(format!(
            "Seen at {:.2}, {:.2}. Click to look through it",
            reprojection.pixel.x, reprojection.pixel.y
        ))
        .clicked()
}
