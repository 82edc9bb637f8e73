//! The town's cameras: the opening view, the named fixed cameras, and the animated tour.

use glam::{DAffine3, DMat3, DQuat, DVec3, dvec3};

use crate::scene::{FileCamera, FileLens, Flight, Handling, Node, NodeId, Route, Scene, Setting, Waypoint};

/// The first view of the town, with the flying speed and the haze that suit it.
pub const OPENING: Setting =
    Setting { eye: dvec3(-17.0, 16.0, 33.0), target: dvec3(-5.0, 7.5, -24.0), speed: 20.0, haze_distance: 1500.0 };

const NEAR: f64 = 0.5;
/// The far plane lies beyond the hills of the largest town.
const FAR: f64 = 20_000.0;

pub struct FixedCamera {
    name: &'static str,
    eye: DVec3,
    target: DVec3,
    lens: FileLens,
}

const fn perspective(degrees: f64) -> FileLens {
    FileLens::Perspective { fov_y: degrees.to_radians() }
}

pub const CAMERAS: [FixedCamera; 6] = [
    FixedCamera {
        name: "colonnade",
        eye: dvec3(-1.2, 2.0, -20.5),
        target: dvec3(0.0, 7.0, -100.0),
        lens: perspective(60.0),
    },
    FixedCamera {
        name: "orrery",
        eye: dvec3(-30.0, 19.0, 19.0),
        target: dvec3(-26.0, 20.5, -12.0),
        lens: perspective(45.0),
    },
    FixedCamera { name: "canal", eye: dvec3(62.0, 13.0, 88.0), target: dvec3(0.0, 3.0, 50.0), lens: perspective(50.0) },
    FixedCamera {
        name: "aerial",
        eye: dvec3(-62.0, 70.0, 108.0),
        target: dvec3(0.0, 4.0, -30.0),
        lens: perspective(52.0),
    },
    FixedCamera {
        name: "isometric",
        eye: dvec3(-100.0, 100.0, 50.0),
        target: dvec3(0.0, 0.0, -50.0),
        lens: FileLens::Orthographic { height: 160.0 },
    },
    FixedCamera {
        name: "panels",
        eye: dvec3(-17.0, 30.0, 33.0),
        target: dvec3(120.0, 27.0, -120.0),
        lens: perspective(5.0),
    },
];

pub fn add_fixed_cameras(scene: &mut Scene) {
    for view in &CAMERAS {
        let parent_from_node = DAffine3::from_mat3_translation(look_at_axes(view.eye, view.target), view.eye);
        let node = scene.add_node(Node { name: Some(view.name.into()), parent_from_node, ..Node::default() });
        scene.cameras.push(camera(view.name, node, view.lens));
    }
}

fn camera(name: &str, node: NodeId, lens: FileLens) -> FileCamera {
    FileCamera {
        name: name.into(),
        node,
        lens,
        aspect: None,
        near: NEAR,
        far: FAR,
        handling: Handling::default(),
        photograph: None,
    }
}

/// Returns the right, up and back axes of a level camera, as the columns of a matrix.
fn look_at_axes(eye: DVec3, target: DVec3) -> DMat3 {
    let back = (eye - target).normalize();
    let right = DVec3::Y.cross(back).normalize();
    DMat3::from_cols(right, back.cross(right), back)
}

/// The tour's waypoints, each as an eye, its target, and the seconds to the next. The times add up to the orrery's
/// period.
const TOUR_STOPS: [([f64; 3], [f64; 3], u8); 13] = [
    (OPENING.eye.to_array(), OPENING.target.to_array(), 5),
    // Past the orrery, and down into the colonnade.
    ([-15.0, 22.0, 11.0], [-24.0, 19.0, -16.0], 5),
    ([-3.0, 6.0, -9.0], [0.0, 6.0, -60.0], 3),
    ([0.0, 3.4, -26.0], [0.0, 6.0, -100.0], 4),
    ([0.0, 3.4, -49.0], [-6.0, 6.0, -100.0], 2),
    // Out between two columns, and up round the dome.
    ([-5.0, 4.0, -55.2], [-16.0, 9.0, -100.0], 2),
    ([-12.0, 8.0, -62.0], [-4.0, 16.0, -115.0], 5),
    ([-36.0, 34.0, -86.0], [0.0, 24.0, -124.0], 6),
    ([-24.0, 56.0, -172.0], [2.0, 20.0, -112.0], 6),
    ([76.0, 62.0, -128.0], [4.0, 14.0, -90.0], 7),
    // Over the roofs to the canal, and home.
    ([88.0, 42.0, 30.0], [0.0, 4.0, -20.0], 5),
    ([52.0, 13.0, 74.0], [-10.0, 4.0, 48.0], 5),
    ([2.0, 12.0, 68.0], [-14.0, 9.0, 0.0], 5),
];

/// Adds a camera that flies round the town's sights and returns to the opening view.
pub fn add_tour_camera(scene: &mut Scene) {
    let waypoints = TOUR_STOPS.map(|(eye, target, seconds)| {
        let (eye, target) = (DVec3::from(eye), DVec3::from(target));
        let rotation = DQuat::from_mat3(&look_at_axes(eye, target));
        Waypoint { eye, rotation, distance: eye.distance(target), seconds: seconds.into() }
    });
    let node = Flight::through(&waypoints, DVec3::Y, Route::Loop).add_to(scene, "tour", None, DVec3::ZERO);
    scene.cameras.push(camera("tour", node, perspective(60.0)));
}
