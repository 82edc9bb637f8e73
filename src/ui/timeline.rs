//! The animation bar: the play button, the menus for the clip and the speed, and the time slider.

use egui::{ComboBox, Rect, RichText, Sense, Shape, Stroke, Ui, vec2};

use super::theme::{AMBER, QUIET, TEXT};
use super::widgets::{bar, name_for_screen_readers, right_to_left};
use crate::app::command;
use crate::app::session::{Clock, Session};
use crate::world::{Animator, Clips, Timeline, World};

const WIDEST: f32 = 560.0;
/// A bar that is narrower than this has only the play button and the slider.
const ROOM_FOR_MENUS: f32 = 400.0;
const SPEEDS: [f64; 7] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0];

/// Shows the bar at the bottom of `room`, if there is anything to play. Returns the part of `room` above it.
pub fn show_bar(context: &egui::Context, session: &mut Session, room: Rect) -> Rect {
    if Timeline::of(&session.world).first_clip() == Clips::None {
        return room;
    }
    bar(context, "timeline", room, WIDEST, |ui| ui.horizontal(|ui| controls(ui, session)))
}

fn controls(ui: &mut Ui, session: &mut Session) {
    let has_menus = ui.available_width() >= ROOM_FOR_MENUS;
    let (time, duration) = (Timeline::of(&session.world).time(), Timeline::of(&session.world).duration());
    play_button(ui, session);
    if has_menus {
        clip_menu(ui, session);
    }
    right_to_left(ui, |ui| {
        if has_menus {
            speed_menu(ui, &mut session.state.speed);
            let end = format!("{duration:.2}");
            ui.label(RichText::new(format!("{time:width$.2} / {end} s", width = end.len())).monospace().color(QUIET));
        }
        ui.add_enabled_ui(duration > 0.0, |ui| time_slider(ui, session));
    });
}

fn play_button(ui: &mut Ui, session: &mut Session) {
    let is_playing = session.state.clock == Clock::Running && Timeline::of(&session.world).duration() > 0.0;
    let (rect, response) = ui.allocate_exact_size(vec2(20.0, 20.0), Sense::click());
    let (at, color) = (|x, y| rect.center() + vec2(x, y), if response.hovered() { AMBER } else { TEXT });
    if is_playing {
        for x in [-3.0, 3.0] {
            ui.painter().rect_filled(Rect::from_center_size(at(x, 0.0), vec2(3.5, 11.0)), 1.0, color);
        }
    } else {
        ui.painter().add(Shape::convex_polygon(vec![at(-4.0, -6.0), at(6.0, 0.0), at(-4.0, 6.0)], color, Stroke::NONE));
    }
    let name = if is_playing { "pause" } else { "play" };
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, name));
    if response.on_hover_text(command::TOGGLE_CLOCK.tooltip()).clicked() {
        (command::TOGGLE_CLOCK.run)(session);
    }
}

fn clip_menu(ui: &mut Ui, session: &mut Session) {
    let (world, current) = (&session.world, Timeline::of(&session.world).playlist().clips);
    let title = match (Timeline::of(world).playlist().flight, current) {
        (Some(_), Clips::None) => "flight".into(),
        (Some(_), _) => format!("flight + {}", label(world, current)),
        (None, _) => label(world, current),
    };
    let all = (Timeline::of(world).own_clips() > 1).then_some(Clips::All);
    let choices = [Clips::None].into_iter().chain(all).chain((0..world.scene().animations.len()).map(Clips::One));
    let menu = ComboBox::from_id_salt("clip").selected_text(title).width(116.0).truncate().height(320.0);
    let mut clicked = None;
    let list = |ui: &mut Ui| {
        for clips in choices {
            let is_empty = matches!(clips, Clips::One(index) if world.scene().animations[index].channels.is_empty());
            if ui.add_enabled(!is_empty, egui::Button::selectable(clips == current, label(world, clips))).clicked() {
                clicked = Some(clips);
            }
        }
    };
    let menu = ui.allocate_ui(vec2(116.0, 20.0), |ui| menu.show_ui(ui, list)).inner;
    name_for_screen_readers(&menu.response, "clip");
    menu.response.on_hover_text(format!("The clip ({} for the next)", command::NEXT_CLIP.shortcut()));
    if let Some(clips) = clicked {
        session.play(clips);
    }
}

fn label(world: &World, clips: Clips) -> String {
    match clips {
        Clips::None => "default pose".into(),
        Clips::All => "all clips".into(),
        Clips::One(index) => format!("{index}: {}", world.scene().animations[index].label()),
    }
}

fn speed_menu(ui: &mut Ui, speed: &mut f64) {
    let menu = ComboBox::from_id_salt("speed").selected_text(format!("{speed}×")).width(54.0).show_ui(ui, |ui| {
        for choice in SPEEDS {
            ui.selectable_value(speed, choice, format!("{choice}×"));
        }
    });
    name_for_screen_readers(&menu.response, "speed");
}

/// Shows the time slider. Dragging it pauses playback, so that the chosen moment stays on screen.
fn time_slider(ui: &mut Ui, session: &mut Session) {
    let timeline = Timeline::of(&session.world);
    let mut time = timeline.time();
    let range = timeline.start_time()..=timeline.duration().max(f64::EPSILON);
    ui.spacing_mut().slider_width = ui.available_width();
    ui.spacing_mut().slider_rail_height = 4.0;
    let slider = egui::Slider::new(&mut time, range).show_value(false).smart_aim(false);
    let response = ui.add(slider.trailing_fill(true).clamping(egui::SliderClamping::Edits));
    name_for_screen_readers(&response, "time");
    if response.changed() {
        session.state.clock = Clock::Paused;
        Animator::new(&mut session.world).seek(time);
    }
}
