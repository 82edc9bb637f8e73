//! Finding up from a reconstruction's cameras, and what is wrong with their poses.

use std::f64::consts::TAU;
use std::sync::Arc;

use fastrand::Rng;
use glam::{DAffine3, DQuat, DVec3, Vec2};

use crate::math::Direction;
use crate::math::Distortion;
use crate::math::{Intrinsics, ProjectionKind, View, Viewport};
use crate::scene::{
    Calibration, Material, Mesh, Node, Observation, Photograph, PoseConvention, Primitive, Scene, Topology, Tracks,
};
use crate::world::{Reconstruction, World};

/// How the photographs were taken, with Z up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shoot {
    /// Round a ball, looking down at it.
    Orbit,
    /// From the middle of a room, looking out at its walls.
    Room,
    /// Along a wall.
    Facade,
    /// To and fro over a field, looking straight down, with one heading.
    Flyover,
    /// Over that field in so many strips, turning round after each, and pitched down by so many degrees.
    Strips(u8, f64),
}

impl Shoot {
    fn view(self, share: f64) -> View {
        let out = DVec3::new((TAU * share).cos(), (TAU * share).sin(), 0.0);
        let (eye, gaze) = match self {
            Self::Orbit => (4.0 * out + 2.0 * DVec3::Z, -4.0 * out - 2.0 * DVec3::Z),
            Self::Room => (0.7 * out, out + 0.2 * (20.0 * share).sin() * DVec3::Z),
            Self::Facade => (DVec3::new(8.0 * share - 4.0, -4.0, 0.0), DVec3::Y + 0.1 * out),
            Self::Flyover => {
                (DVec3::new(8.0 * share - 4.0, 4.0 * (37.0 * share).sin(), 2.0), 1e-3 * DVec3::Y - DVec3::Z)
            }
            Self::Strips(count, pitch) => {
                let (along, (down, ahead)) = (share * f64::from(count), pitch.to_radians().sin_cos());
                let way = if along % 2.0 < 1.0 { 1.0 } else { -1.0 };
                let eye =
                    DVec3::new(8.0 * along.floor() / f64::from(count) - 4.0, way * (8.0 * along.fract() - 4.0), 2.0);
                (eye, way * ahead * DVec3::Y - down * DVec3::Z)
            }
        };
        View::look_to(eye, gaze, DVec3::Z).unwrap()
    }

    fn point(self, random: &mut Rng) -> DVec3 {
        let in_cube = DVec3::from([(); 3].map(|()| 2.0 * random.f64() - 1.0));
        match self {
            Self::Orbit => in_cube.normalize(),
            Self::Room => 4.0 * in_cube / in_cube.abs().max_element(),
            Self::Facade => in_cube * DVec3::new(5.0, 0.1, 2.0),
            Self::Flyover | Self::Strips(..) => in_cube * DVec3::new(5.0, 5.0, 0.1),
        }
    }
}

/// Makes a reconstruction that `place` transforms. Its poses are `written` in one convention, in a file that claims
/// NeRF's.
fn scene(shoot: Shoot, place: DAffine3, written: PoseConvention, points: usize) -> Scene {
    let (mut scene, random) = (Scene::default(), &mut Rng::with_seed(1));
    let points: Vec<_> = (0..points).map(|_| place.transform_point3(shoot.point(random))).collect();
    if !points.is_empty() {
        let (positions, indices) = (points.iter().map(|it| it.as_vec3()).collect(), (0..points.len() as u32).collect());
        let cloud = Primitive { topology: Topology::Points, positions, indices, ..Primitive::default() };
        scene.add_material(Material::default());
        let mesh = Some(scene.add_mesh(Mesh { primitives: vec![cloud], ..Mesh::default() }));
        scene.add_node(Node { mesh, ..Node::default() });
    }
    let (size, intrinsics) =
        (Viewport::new(640, 480).unwrap(), Intrinsics { fx: 600.0, fy: 600.0, cx: 320.0, cy: 240.0 });
    let lens = Calibration { kind: ProjectionKind::Perspective, size, intrinsics, distortion: Distortion::None };
    let own_from_view =
        PoseConvention { direction: Direction::WorldFromView, ..written }.world_from_view(DAffine3::IDENTITY);
    for index in 0..20 {
        let pose = place * DAffine3::from_mat4(shoot.view(f64::from(index) / 20.0).world_from_view()) * own_from_view;
        let pose = if written.direction == Direction::WorldFromView { pose } else { pose.inverse() };
        let (file, folders) = (format!("{index}.png"), Arc::default());
        scene.add_photograph(file.clone(), Photograph { file, folders, lens, pose, convention: PoseConvention::NERF });
    }
    scene.tracks.points = points;
    scene
}

/// Every observation is one pixel to the right of its point.
pub fn photographed(shoot: Shoot, written: PoseConvention) -> World {
    let mut scene = scene(shoot, off_centre(), written, 2000);
    for (id, point) in (100..).zip(scene.tracks.points.clone()) {
        let seen = scene.photographs().filter_map(|(camera, Photograph { lens, .. })| {
            let on_plane =
                lens.on_plane(&shoot.view(camera as f64 / 20.0), off_centre().inverse().transform_point3(point));
            let pixel = lens.pinhole_pixel(on_plane.filter(|it| it.length() < 0.4)?).as_vec2() + Vec2::X;
            Some(Observation { camera: camera as u32, pixel })
        });
        let seen: Vec<_> = seen.collect();
        scene.tracks.observations.push(seen);
        scene.tracks.ids.push(id);
    }
    World::new(scene)
}

fn off_centre() -> DAffine3 {
    DAffine3::from_translation(DVec3::new(3.0, -2.0, 1.5))
}

fn without_tracks(scene: Scene) -> World {
    World::new(Scene { tracks: Tracks::default(), ..scene })
}

const SHOOTS: [Shoot; 3] = [Shoot::Orbit, Shoot::Room, Shoot::Facade];

#[test]
fn up_is_found_however_the_world_is_turned_and_sound_poses_are_no_fault() {
    let random = &mut Rng::with_seed(2);
    for (shoot, points) in
        SHOOTS.into_iter().flat_map(|shoot| [(shoot, 0), (shoot, 500)]).chain([(Shoot::Flyover, 500)]).cycle().take(70)
    {
        let turn = DQuat::from_array([(); 4].map(|()| random.f64() - 0.5)).normalize();
        let world =
            without_tracks(scene(shoot, off_centre() * DAffine3::from_quat(turn), PoseConvention::NERF, points));
        assert!(
            Reconstruction::of(&world).up().angle_between(turn * DVec3::Z) < 4_f64.to_radians(),
            "{shoot:?}, {turn}"
        );
        // With no points, a room whose Z is down has the very poses of an orbit with the wrong axes.
        let looks_like_a_fault = (shoot, points) == (Shoot::Room, 0) && Reconstruction::of(&world).up().z < -0.97;
        assert_eq!(
            Reconstruction::of(&world).diagnosis().is_some(),
            looks_like_a_fault,
            "{shoot:?}, {points} points, {turn}"
        );
    }
}

#[test]
fn a_drone_that_turns_round_opens_upright_after_any_number_of_strips() {
    let random = &mut Rng::with_seed(3);
    let shoots = (2..8).flat_map(|count| [89.9, 70.0, 45.0].map(|pitch| Shoot::Strips(count, pitch)));
    for (shoot, points) in shoots.flat_map(|shoot| [(shoot, 0), (shoot, 500)]) {
        let turn = DQuat::from_array([(); 4].map(|()| random.f64() - 0.5)).normalize();
        let world = without_tracks(scene(shoot, DAffine3::from_quat(turn), PoseConvention::NERF, points));
        assert!(
            Reconstruction::of(&world).up().angle_between(turn * DVec3::Z) < 4_f64.to_radians(),
            "{shoot:?}, {points} points, {turn}"
        );
    }
}

#[test]
fn observations_name_the_reading_that_mends_any_shoot() {
    for (shoot, &written) in
        SHOOTS.into_iter().flat_map(|shoot| PoseConvention::ALL[1..].iter().map(move |it| (shoot, it)))
    {
        let mut world = photographed(shoot, written);
        assert_eq!(Reconstruction::of(&world).diagnosis().and_then(|it| it.cure), Some(written), "{shoot:?}");
        world.override_poses(written.into());
        assert_eq!((Reconstruction::of(&world).diagnosis(), Reconstruction::of(&world).up()), (None, DVec3::Z));
        assert!(
            (0..50)
                .flat_map(|track| Reconstruction::of(&world).reprojections(track))
                .all(|it| (it.error.unwrap() - 1.0).abs() < 1e-3)
        );
    }
}

#[test]
fn points_alone_or_cameras_alone_name_it_for_an_orbit() {
    for (points, &written) in
        [0, 500].into_iter().flat_map(|points| PoseConvention::ALL[1..].iter().map(move |it| (points, it)))
    {
        let world = without_tracks(scene(Shoot::Orbit, off_centre(), written, points));
        assert_eq!(Reconstruction::of(&world).diagnosis().and_then(|it| it.cure), Some(written), "{points} points");
    }
}

#[test]
fn where_two_readings_fit_the_commoner_slip_comes_first() {
    let world = without_tracks(scene(Shoot::Facade, DAffine3::from_rotation_x(-TAU / 4.0), PoseConvention::SPLAT, 500));
    let diagnosis = Reconstruction::of(&world).diagnosis().unwrap();
    assert_eq!(diagnosis.cure, Some(PoseConvention::SPLAT));
}

#[test]
fn a_room_is_no_fault_with_y_down_and_its_inverted_poses_are_found_by_its_points() {
    let y_down = DAffine3::from_rotation_x(TAU / 4.0);
    assert_eq!(
        Reconstruction::of(&without_tracks(scene(Shoot::Room, y_down, PoseConvention::NERF, 0))).diagnosis(),
        None
    );
    let inverted = PoseConvention { direction: Direction::ViewFromWorld, ..PoseConvention::NERF };
    let world = without_tracks(scene(Shoot::Room, DAffine3::IDENTITY, inverted, 500));
    assert!(
        Reconstruction::of(&world).diagnosis().is_some_and(|it| [it.cure, it.runner_up].contains(&Some(inverted))),
        "{:?}",
        Reconstruction::of(&world).diagnosis()
    );
}
