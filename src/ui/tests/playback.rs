//! Tests of the timeline, the saved views, and tracing a point on a skinned mesh.

use glam::DVec3;

use super::harness::Harness;
use crate::app::session::tests::session_in;
use crate::app::session::{Clock, WindowRequest};
use crate::world::tests::waving_arm;
use crate::world::{Clips, Timeline, World};

pub fn with_arm() -> Harness {
    let mut harness = Harness::new();
    harness.session = session_in(World::new(waving_arm()), harness.session.viewport());
    harness.settle();
    harness
}

fn scrub_to_end(harness: &mut Harness) {
    harness.drag("time", |rail| (rail.center(), rail.right_center()));
}

#[test]
fn the_timeline_is_there_only_with_a_clip_and_chooses_scrubs_and_paces_it() {
    assert!(!Harness::new().text().contains("speed"));
    let harness = &mut with_arm();
    harness.click("clip");
    harness.click("0: wave");
    assert_eq!(
        (Timeline::of(&harness.session.world).playlist().clips, harness.session.state.clock),
        (Clips::One(0), Clock::Running)
    );
    scrub_to_end(harness);
    assert!(
        harness.session.state.clock == Clock::Paused && harness.text().contains("1.00 / 1.00 s"),
        "{}",
        harness.text()
    );

    harness.click("speed");
    harness.click("0.1×");
    harness.click("play");
    let before = Timeline::of(&harness.session.world).time();
    harness.settle();
    assert!(((Timeline::of(&harness.session.world).time() - before).rem_euclid(1.0) - 0.4).abs() < 1e-9);
    harness.click("pause");
    assert!(!harness.session.is_moving());
}

#[test]
fn trace_shows_morphing_and_skinning_as_steps() {
    let harness = &mut with_arm();
    let pixel = harness.session.frame().resolved.camera.project(DVec3::new(0.5, 0.25, 0.0)).unwrap().truncate();
    harness.session.select_at(pixel);
    harness.click("play");
    scrub_to_end(harness);
    let text = harness.text();
    for step in
        ["model 0.5000 0.2500", "morph 2.5000 0.2500", "skin -0.2500 2.5000", "world -0.2500 2.5000", "1 × joint 1"]
    {
        assert!(text.contains(step), "no {step} in {text}");
    }
}

#[test]
fn the_list_returns_to_a_view_flies_through_them_and_forgets_one() {
    let harness = &mut Harness::new();
    harness.click("Views");
    let views = [DVec3::X, DVec3::Y].map(|step| {
        harness.session.state.rig.translate(step);
        harness.click("save view");
        harness.session.state.rig.view
    });
    harness.click("view 1");
    assert_eq!(harness.session.state.rig.view, views[0]);
    harness.click("fly through");
    assert!(harness.session.followed_camera().is_some() && harness.text().contains("riding"));

    harness.click("forget view 1");
    assert!(harness.session.followed_camera().is_none() && !harness.text().contains("view 1"));
    harness.click("write file");
    assert_eq!(harness.session.requests.last(), Some(&WindowRequest::ExportViews));
}
