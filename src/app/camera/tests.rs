//! Tests of the controllers, the dolly zoom, the fitting of near and far, and the space morph. None needs a window.

use glam::{DAffine3, DMat4, DVec2, DVec3};

use super::*;
use crate::math::{ClipSpace, ProjectionKind, Side, View, Viewport};
use crate::world::tests::{at, squares, tree_of_squares};
use crate::world::{RayCaster, RayQuery, World};

fn viewport() -> Viewport {
    Viewport::new(300, 200).unwrap()
}

/// Returns a rig at the origin that looks down −Z, with its target in empty space.
fn rig() -> Rig {
    Rig::new(View::look_to(DVec3::ZERO, DVec3::NEG_Z, DVec3::Y).unwrap(), DVec3::Y, 3.0, LensSettings::default())
}

fn pixel(rig: &Rig, world: &World, point: DVec3) -> DVec2 {
    rig.camera(world, viewport()).unwrap().project(point).unwrap().truncate()
}

fn object_in_middle(rig: &Rig, world: &World) -> Option<u32> {
    let camera = rig.camera(world, viewport()).unwrap();
    RayCaster::new(world).intersect(&RayQuery::through(&camera, viewport().size() / 2.0)).map(|hit| hit.object)
}

/// Returns a world with one wall ahead of the eye, and one behind it that faces the same way.
fn between_walls() -> World {
    squares(&[([0.0, 0.0, -8.0], 2.0), ([0.0, 0.0, 3.0], 20.0)])
}

#[test]
fn a_flight_ends_in_one_place_at_any_frame_rate() {
    let world = between_walls();
    let end = |frames_per_second: u32| {
        let (mut rig, mut fly_controller) = (rig(), FlyController::new(&world));
        for direction in [DVec3::new(1.0, 0.0, 1.0), DVec3::Y] {
            let move_input = MoveInput { direction, pace: Pace::Fast };
            for _ in 0..frames_per_second {
                fly_controller.advance(&mut rig, move_input, 1.0 / f64::from(frames_per_second));
            }
        }
        rig.view.eye()
    };
    assert!(end(3).abs_diff_eq(end(240), 1e-9) && end(3).x > 1.0 && end(3).y > 1.0 && end(3).z < -1.0);
}

#[test]
fn the_toggle_keeps_the_middle_surface_at_its_size_and_in_sight_all_the_way_there_and_back() {
    let (world, mut rig, corner) = (between_walls(), rig(), DVec3::new(2.0, 2.0, -8.0));
    let before = pixel(&rig, &world, corner);
    for kind in [ProjectionKind::Orthographic, ProjectionKind::Perspective] {
        rig.toggle_projection(&world, viewport());
        while rig.is_dollying() {
            rig.advance_dolly(0.02);
            assert!(pixel(&rig, &world, corner).abs_diff_eq(before, 1e-6));
            assert_eq!(object_in_middle(&rig, &world), Some(0), "at flatness {}", rig.flatness);
        }
        assert_eq!(rig.camera(&world, viewport()).unwrap().projection.kind(), kind);
    }
    assert!(rig.view.eye().abs_diff_eq(DVec3::ZERO, 1e-9));
}

#[test]
fn orthographic_forward_and_back_zoom_without_slicing_or_covering_the_surface() {
    let world = between_walls();
    for (direction, grows) in [(DVec3::Z, true), (DVec3::NEG_Z, false)] {
        let (mut rig, mut fly_controller) = (rig(), FlyController::new(&world));
        rig.toggle_projection(&world, viewport());
        rig.advance_dolly(9.0);
        let height = rig.lens.height;
        for _ in 0..8 {
            fly_controller.advance(&mut rig, MoveInput { direction, pace: Pace::Normal }, 0.5);
            assert_eq!(object_in_middle(&rig, &world), Some(0));
        }
        assert!(if grows { rig.lens.height < height / 10.0 } else { rig.lens.height > height * 10.0 });
    }
}

#[test]
fn zoom_orbit_and_pan_hold_their_point_under_the_cursor() {
    let (world, point) = (between_walls(), DVec3::new(1.5, -1.0, -8.0));
    for kind in [ProjectionKind::Perspective, ProjectionKind::Orthographic] {
        let mut rig =
            Rig::new(rig().view, DVec3::Y, 8.0, LensSettings { kind, height: 9.0, ..LensSettings::default() });
        let before = pixel(&rig, &world, point);
        rig.zoom(point, 0.5, 0.0..=1e9);
        rig.orbit(point, DVec2::new(0.4, 0.3));
        rig.pan(point, DVec2::new(20.0, -10.0), viewport());
        assert!(pixel(&rig, &world, point).abs_diff_eq(before + DVec2::new(20.0, -10.0), 1e-9), "{kind}");
    }
}

#[test]
fn looking_stops_at_straight_down_and_comes_back_level() {
    let mut rig = rig();
    rig.look(DVec2::new(0.7, 9.0));
    assert!(rig.view.gaze().abs_diff_eq(DVec3::NEG_Y, 1e-9));
    rig.look(DVec2::new(-0.7, -90_f64.to_radians()));
    assert!(rig.view.gaze().abs_diff_eq(DVec3::NEG_Z, 1e-9) && rig.view.up().abs_diff_eq(DVec3::Y, 1e-9));
}

#[test]
fn a_fitted_camera_clips_nothing_that_is_in_its_picture() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut vector = move || DVec3::new(random.f64(), random.f64(), random.f64()) * 2.0 - 1.0;
    for scale in [1e-6, 1.0, 1e7].repeat(10) {
        let placement = |_| {
            (
                None,
                DAffine3::from_scale(DVec3::splat(scale))
                    * at((9.0 * vector()).into())
                    * DAffine3::from_rotation_y(vector().x),
            )
        };
        let world = tree_of_squares(&[(); 30].map(placement));
        let rig = Rig { view: View::look_to(9.0 * scale * vector(), vector(), DVec3::Y).unwrap(), ..rig() };
        let frustum = rig.camera(&world, viewport()).unwrap().frustum();
        for id in (0..30).cycle().take(600) {
            let point = world.world_from_model(id).transform_point3(vector().with_z(0.0));
            let rejecting: Vec<_> = frustum.rejecting(point).collect();
            assert!(rejecting != [Side::Near] && rejecting != [Side::Far], "{rejecting:?} at scale {scale}");
        }
    }
}

#[test]
fn near_is_not_drawn_in_by_a_floor_that_the_picture_does_not_show() {
    let floor = DAffine3::from_rotation_x(-90_f64.to_radians()) * DAffine3::from_scale(DVec3::splat(300.0));
    let world = tree_of_squares(&[(None, floor), (None, at([0.0, 200.0, -200.0]))]);
    let near = |height: f64, gaze: DVec3| {
        let rig = Rig { view: View::look_to(DVec3::Y * height, gaze, DVec3::Y).unwrap(), ..rig() };
        rig.camera(&world, viewport()).unwrap().projection.near()
    };
    assert!(near(0.001, DVec3::new(0.0, 1.0, -1.0)) > 0.5 && near(0.0, DVec3::NEG_Z) > 0.5);
    // The picture's bottom edge is 30° down, and meets the floor √3 heights ahead.
    assert!((0.9..1.0).contains(&(near(0.001, DVec3::NEG_Z) / (0.001 * 3_f64.sqrt()))));
}

#[test]
fn a_framed_scene_is_whole_in_both_projections() {
    let world = squares(&[([0.0; 3], 1.0), ([3.0, 40.0, -5.0], 2.0)]);
    for standard_view in [None, Some(StandardView::Front), Some(StandardView::Right), Some(StandardView::Top)] {
        for kind in [ProjectionKind::Perspective, ProjectionKind::Orthographic] {
            let rig =
                Rig::framing(&world, DVec3::Y, LensSettings { kind, ..LensSettings::default() }, viewport().aspect())
                    .unwrap();
            let rig =
                standard_view.map_or(rig, |it| rig.turned_to(it.gaze(DVec3::Y)).framed(&world, viewport().aspect()));
            let frustum = rig.camera(&world, viewport()).unwrap().frustum();
            let mut corners = (0..2).flat_map(|id| world.object_bounds(id).corners());
            assert!(corners.all(|corner| frustum.contains(corner)), "{standard_view:?}, {kind}");
        }
    }
}

/// The slider must show a point where the camera's own trace puts it, once that is placed on the stage.
#[test]
fn each_stop_of_the_slider_is_that_space_of_the_trace() {
    let (world, point) = (between_walls(), DVec3::new(0.7, 1.1, -4.0));
    let view = View::look_at(DVec3::new(3.0, 2.0, 1.0), DVec3::NEG_Z * 5.0, DVec3::Y).unwrap();
    for (clip, kind) in ClipSpace::all()
        .flat_map(|clip| [ProjectionKind::Perspective, ProjectionKind::Orthographic].map(|kind| (clip, kind)))
    {
        let lens = LensSettings {
            kind,
            clip,
            height: 5.0,
            near: Some(1.0),
            far: Some(10.0),
            shift: DVec2::new(0.1, 0.2),
            ..LensSettings::default()
        };
        let resolved = Rig::new(view, DVec3::Y, 5.0, lens).resolve(&world, viewport()).unwrap();
        let trace = resolved.camera.trace(point);
        let seen = trace.view.truncate();
        let squished = if kind == ProjectionKind::Perspective {
            (seen.truncate() / -seen.z).extend(-11.0 - 10.0 / seen.z)
        } else {
            seen
        };
        let expected =
            [point, seen, squished, trace.ndc.unwrap(), trace.ndc.unwrap(), trace.pixel.unwrap().extend(0.0)];
        for (space, expected) in Space::ALL.into_iter().zip(expected) {
            let morph = SpaceMorph::new(&resolved, &world, ObserverStage::before(&resolved, &world), space.position());
            let shown = morph.shown_from_world() * point.extend(1.0);
            let on_stage = morph.shown_from(space).transform_point3(expected);
            assert!(
                shown.w > 0.0 && (shown.truncate() / shown.w).abs_diff_eq(on_stage, 1e-9),
                "{space:?}, {kind}, {clip:?}"
            );
        }
    }
}

#[test]
fn the_slider_never_jumps_and_never_mirrors() {
    let (world, point) = (between_walls(), DVec3::new(0.7, 1.1, -4.0));
    for clip in ClipSpace::all() {
        let resolved = Rig { lens: LensSettings { clip, near: Some(1.0), ..LensSettings::default() }, ..rig() }
            .resolve(&world, viewport())
            .unwrap();
        let observer_stage = ObserverStage::before(&resolved, &world);
        let steps: Vec<DMat4> = (0..400)
            .map(|step| SpaceMorph::new(&resolved, &world, observer_stage, f64::from(step) / 100.0).shown_from_world())
            .collect();
        assert!(steps.iter().all(|matrix| matrix.determinant() > 0.0), "{clip:?}");
        assert!(
            steps
                .array_windows()
                .all(|[a, b]| a.project_point3(point).distance(b.project_point3(point)) < observer_stage.size / 50.0)
        );
    }
}
