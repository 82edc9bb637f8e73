//! The timeline, the list of views, and tracing a point on a skin.

use glam::DVec3;

use super::hand::Hand;
use crate::app::session::Clock;
use crate::app::session::WindowRequest;
use crate::app::session::tests::session_in;
use crate::world::tests::waving_arm;
use crate::world::{Clips, Timeline, World};

pub fn with_arm() -> Hand {
    let mut hand = Hand::new();
    hand.session = session_in(World::new(waving_arm()), hand.session.viewport());
    hand.settle();
    hand
}

fn scrub_to_end(hand: &mut Hand) {
    hand.drag("time", |rail| (rail.center(), rail.right_center()));
}

#[test]
fn the_timeline_is_there_only_with_a_clip_and_chooses_scrubs_and_paces_it() {
    assert!(!Hand::new().text().contains("speed"));
    let hand = &mut with_arm();
    hand.click("clip");
    hand.click("0: wave");
    assert_eq!(
        (Timeline::of(&hand.session.world).playlist().clips, hand.session.state.clock),
        (Clips::One(0), Clock::Running)
    );
    scrub_to_end(hand);
    assert!(hand.session.state.clock == Clock::Paused && hand.text().contains("1.00 / 1.00 s"), "{}", hand.text());

    hand.click("speed");
    hand.click("0.1×");
    hand.click("play");
    let before = Timeline::of(&hand.session.world).time();
    hand.settle();
    assert!(((Timeline::of(&hand.session.world).time() - before).rem_euclid(1.0) - 0.4).abs() < 1e-9);
    hand.click("pause");
    assert!(!hand.session.is_moving());
}

#[test]
fn trace_shows_morphing_and_skinning_as_steps() {
    let hand = &mut with_arm();
    let pixel = hand.session.frame().resolved.camera.project(DVec3::new(0.5, 0.25, 0.0)).unwrap().truncate();
    hand.session.select_at(pixel);
    hand.click("play");
    scrub_to_end(hand);
    let text = hand.text();
    for step in
        ["model 0.5000 0.2500", "morph 2.5000 0.2500", "skin -0.2500 2.5000", "world -0.2500 2.5000", "1 × joint 1"]
    {
        assert!(text.contains(step), "no {step} in {text}");
    }
}

#[test]
fn the_list_returns_to_a_view_flies_through_them_and_forgets_one() {
    let hand = &mut Hand::new();
    hand.click("Views");
    let views = [DVec3::X, DVec3::Y].map(|step| {
        hand.session.state.rig.translate(step);
        hand.click("save view");
        hand.session.state.rig.view
    });
    hand.click("view 1");
    assert_eq!(hand.session.state.rig.view, views[0]);
    hand.click("fly through");
    assert!(hand.session.followed_camera().is_some() && hand.text().contains("riding"));

    hand.click("forget view 1");
    assert!(hand.session.followed_camera().is_none() && !hand.text().contains("view 1"));
    hand.click("write file");
    assert_eq!(hand.session.requests.last(), Some(&WindowRequest::ExportViews));
}
