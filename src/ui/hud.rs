//! The heads-up display: the frame's statistics, the progress of a load, and notices.

use std::time::Duration;

use egui::{Align2, Area, Id, Rect, RichText, Ui, vec2};

use super::theme::{AMBER, GAP, TROUBLE, card};
use super::widgets::card_width;
use crate::app::command;
use crate::app::session::Session;
use crate::math::DepthOrder;
use crate::render::{Culling, Shading, Stats};
use crate::text::{grouped, rough};
use crate::world::Blank;

/// What the HUD shows that comes from the window and the renderer, and not from the session.
#[derive(Clone, Debug, Default)]
pub struct Readout {
    pub stats: Stats,
    pub adapter: String,
    /// The time spent on the last frame, not counting waits for the display.
    pub frame_time: Duration,
    pub gpu_time: Option<Duration>,
    /// Why the image is empty, if it is.
    pub blank: Option<Blank>,
    pub loading: Option<Loading>,
    pub notice: Option<Notice>,
}

#[derive(Clone, Debug)]
pub struct Loading {
    pub text: String,
    pub fraction: f32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    News(String),
    Trouble(String),
}

/// The statistics are left out if the free part of the window is smaller than this.
const ROOM_NEEDED: egui::Vec2 = vec2(250.0, 130.0);

/// Returns where a notice or the hint goes: beside the statistics if it fits there, and otherwise below them.
pub fn notice_room(free: Rect) -> Rect {
    const HUD_AND_GIZMO: [f32; 2] = [290.0, 100.0];
    let [left, right] = if free.width() > 1100.0 { [HUD_AND_GIZMO[0]; 2] } else { HUD_AND_GIZMO };
    let beside = free.with_min_x(free.left() + left).with_max_x(free.right() - right).with_min_y(free.top() + GAP);
    if beside.width() > 440.0 { beside } else { free.with_min_y(free.top() + 112.0) }
}

/// Shows the HUD in `free`, the part of the window that the panel and the toolbar leave.
pub fn show(context: &egui::Context, session: &Session, readout: &Readout, free: Rect) {
    let float = |name: &str, pivot: Align2, position, contents: &dyn Fn(&mut Ui)| {
        let area = Area::new(Id::unique(name)).pivot(pivot).fixed_pos(position).interactable(false).fade_in(false);
        area.show(context, |ui| card().show(ui, contents));
    };
    if free.width() >= ROOM_NEEDED.x && free.height() >= ROOM_NEEDED.y {
        float("overlay", Align2::LEFT_TOP, free.left_top() + vec2(GAP, GAP), &|ui| statistics(ui, session, readout));
    }
    if let Some(loading) = &readout.loading {
        float("loading", Align2::CENTER_CENTER, free.center(), &|ui| progress(ui, loading, card_width(free, 280.0)));
    }
    if let Some(notice) = &readout.notice {
        let room = notice_room(free);
        float("notice", Align2::CENTER_TOP, room.center_top(), &|ui| notice_text(ui, notice, card_width(room, 520.0)));
    }
}

fn statistics(ui: &mut Ui, session: &Session, readout: &Readout) {
    let lens = session.state.rig.lens;
    let milliseconds = |time: Duration| format!("{:.1} ms", time.as_secs_f64() * 1e3);
    let gpu = readout.gpu_time.map(|time| format!(" · GPU {}", milliseconds(time))).unwrap_or_default();
    let states = [
        (lens.clip.depth_order == DepthOrder::Reversed, "reverse-Z"),
        (session.state.settings.culling == Culling::Off, "culling off"),
        (
            session.state.settings.culling == Culling::On && session.state.settings.occlusion == Culling::Off,
            "occlusion off",
        ),
        (session.state.settings.shading != Shading::Lit, session.state.settings.shading.name()),
        (session.followed_camera().is_some() && !session.is_at_photograph(), "riding"),
        (session.state.freeze.is_some(), "frozen"),
    ];

    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.horizontal(|ui| {
        ui.label(format!("{} · {} clip space", lens.kind, lens.clip.convention));
        for (is_on, state) in states {
            if is_on {
                ui.colored_label(AMBER, state);
            }
        }
    });
    ui.label(RichText::new(readout.stats.counts()[..2].join(" · ")).small());
    if readout.stats.points > 0 && readout.stats.point_share < 1.0 {
        let (points, share) = (grouped(readout.stats.points), rough(100.0 * readout.stats.point_share));
        ui.label(RichText::new(format!("{share}% of {points} points")).small());
    }
    ui.label(RichText::new(format!("frame {}{gpu}", milliseconds(readout.frame_time))).small().weak());
    ui.scope(|ui| {
        ui.set_max_width(ROOM_NEEDED.x - 2.0 * GAP);
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
        ui.label(RichText::new(&readout.adapter).small().weak());
        if let Some(cause) = readout.blank {
            let cure = if matches!(cause, Blank::Hidden | Blank::Collapsed | Blank::Transparent) {
                String::new()
            } else {
                format!(". {} frames all", command::FRAME_ALL.shortcut())
            };
            ui.label(RichText::new(format!("Nothing is in view: {cause}{cure}")).small().color(AMBER));
        } else if session.sees_under_floor() {
            let why = "Sight lines are parallel now, so the lower ones pass under the ground. Look down to see it.";
            ui.label(RichText::new(why).small().color(AMBER));
        }
    });
}

fn progress(ui: &mut Ui, loading: &Loading, width: f32) {
    ui.set_width(width);
    ui.add(egui::Label::new(&loading.text).truncate());
    ui.add(egui::ProgressBar::new(loading.fraction).desired_height(4.0).fill(AMBER));
}

fn notice_text(ui: &mut Ui, notice: &Notice, width: f32) {
    ui.set_max_width(width);
    match notice {
        Notice::News(text) => ui.label(text),
        Notice::Trouble(text) => ui.colored_label(TROUBLE, text),
    };
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Viewport;

    #[test]
    fn the_overlay_names_the_adapter_and_says_why_nothing_is_seen() {
        let (context, session) =
            (egui::Context::default(), crate::app::session::tests::session(Viewport::new(9, 9).unwrap()));
        let readout = Readout { adapter: "Voodoo on gl".into(), blank: Some(Blank::FacesAway), ..Readout::default() };
        // egui spends an area's first frame on measuring it.
        let [_, shapes] = [(); 2].map(|()| {
            let overlay = |ui: &mut Ui| show(ui.ctx(), &session, &readout, ui.ctx().content_rect());
            let mut output = context.run_ui(egui::RawInput::default(), overlay);
            output.textures_delta.clear();
            output.shapes
        });
        for text in ["Voodoo on gl", "back-face culled"] {
            let says_it =
                |shape: &egui::Shape| matches!(shape, egui::Shape::Text(it) if it.galley.text().contains(text));
            assert!(shapes.iter().any(|clipped| says_it(&clipped.shape)), "{text}");
        }
    }
}
