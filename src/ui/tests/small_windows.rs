//! Every card and bar at sizes that leave it little room or none. In a debug build egui panics at a negative size.

use std::path::Path;

use super::hand::Hand;
use super::motion::with_arm;
use super::offer::pasted;
use super::reconstruction::opened;
use crate::math::Viewport;
use crate::scene::PoseConvention;
use crate::ui::{Hint, Loading, Notice};

const TROUBLE: &str = "gear.stl: the file ends in the middle of a triangle";

/// Widths go in small steps, as each bar gives way at its own; heights take turns.
fn sizes() -> impl Iterator<Item = Viewport> {
    let heights = [300, 1, 900, 2, 270, 40, 140, 480].into_iter().cycle();
    (1..1000).step_by(13).zip(heights).map(|(width, height)| Viewport::new(width, height).unwrap())
}

/// With and without the panel, frozen and not.
fn squeeze(hand: &mut Hand) {
    hand.readout.notice = Some(Notice::Trouble(TROUBLE.into()));
    hand.readout.loading = Some(Loading { text: "Reading gear.stl".into(), fraction: 0.5 });
    for shows_panel in [false, true, true, false] {
        hand.inspector.shows_panel = shows_panel;
        for size in sizes() {
            hand.resize(size);
            assert!(hand.text().contains(TROUBLE), "at {size:?}: {}", hand.text());
        }
        hand.session.toggle_freeze();
    }
}

#[test]
fn a_pick_and_every_section_of_the_panel() {
    let hand = &mut Hand::in_window(Viewport::new(1600, 6000).unwrap());
    hand.click_point([-2.5, 0.5, 0.0]);
    ["Nodes", "Matrices", "Planes", "Model", "Depth", "Occlusion"].into_iter().for_each(|section| hand.click(section));
    squeeze(hand);
}

#[test]
fn the_keys_the_hint_and_the_chooser() {
    let hand = &mut Hand::new();
    (hand.inspector.shows_help, hand.inspector.hint) = (true, Some(Hint::default()));
    // The hint gives way to a notice, so it is laid out first.
    let shows_hint = |&size: &Viewport| {
        hand.resize(size);
        hand.text().contains("to freeze the camera")
    };
    assert!(sizes().filter(shows_hint).count() > 0);
    hand.inspector.choose_file(Path::new("."));
    squeeze(hand);
}

#[test]
fn the_timeline_and_walking() {
    let hand = &mut with_arm();
    hand.click("Walk");
    squeeze(hand);
}

#[test]
fn a_pasted_camera() {
    squeeze(&mut pasted("0 0 1 8  0 1 0 0  -1 0 0 0  0 0 0 1"));
}

#[test]
fn a_reconstruction_and_its_cure() {
    squeeze(&mut opened(PoseConvention::COLMAP));
}
