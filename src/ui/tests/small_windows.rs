//! Lays out every card and bar in windows that leave it little room or none. In a debug build, egui panics on a
//! negative size.

use std::path::Path;

use super::harness::Harness;
use super::imported_cameras::pasted;
use super::playback::with_arm;
use super::reconstruction::opened;
use crate::math::Viewport;
use crate::scene::PoseConvention;
use crate::ui::{Hint, Loading, Notice};

const TROUBLE: &str = "gear.stl: the file ends in the middle of a triangle";

/// Yields window sizes. Widths go in small steps, because each bar changes its layout at a different width.
fn sizes() -> impl Iterator<Item = Viewport> {
    let heights = [300, 1, 900, 2, 270, 40, 140, 480].into_iter().cycle();
    (1..1000).step_by(13).zip(heights).map(|(width, height)| Viewport::new(width, height).unwrap())
}

/// Goes through all the sizes, with and without the panel, and with the camera frozen and not.
fn squeeze(harness: &mut Harness) {
    harness.readout.notice = Some(Notice::Trouble(TROUBLE.into()));
    harness.readout.loading = Some(Loading { text: "Reading gear.stl".into(), fraction: 0.5 });
    for shows_panel in [false, true, true, false] {
        harness.inspector.shows_panel = shows_panel;
        for size in sizes() {
            harness.resize(size);
            assert!(harness.text().contains(TROUBLE), "at {size:?}: {}", harness.text());
        }
        harness.session.toggle_freeze();
    }
}

#[test]
fn a_pick_and_every_section_of_the_panel() {
    let harness = &mut Harness::in_window(Viewport::new(1600, 6000).unwrap());
    harness.click_point([-2.5, 0.5, 0.0]);
    for section in ["Nodes", "Matrices", "Planes", "Model", "Depth", "Occlusion"] {
        harness.click(section);
    }
    squeeze(harness);
}

#[test]
fn the_keys_the_hint_and_the_chooser() {
    let harness = &mut Harness::new();
    harness.inspector.shows_help = true;
    harness.inspector.hint = Some(Hint::default());
    // A notice hides the hint, so the hint is checked before `squeeze` adds one.
    let mut has_shown_hint = false;
    for size in sizes() {
        harness.resize(size);
        has_shown_hint |= harness.text().contains("to freeze the camera");
    }
    assert!(has_shown_hint);
    harness.inspector.choose_file(Path::new("."));
    squeeze(harness);
}

#[test]
fn the_timeline_and_walking() {
    let harness = &mut with_arm();
    harness.click("Walk");
    squeeze(harness);
}

#[test]
fn a_pasted_camera() {
    squeeze(&mut pasted("0 0 1 8  0 1 0 0  -1 0 0 0  0 0 0 1"));
}

#[test]
fn a_reconstruction_and_its_cure() {
    squeeze(&mut opened(PoseConvention::COLMAP));
}
