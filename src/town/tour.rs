//! A camera that flies round the town's sights, and back to where a visit starts.

use glam::{DQuat, DVec3};

use super::views::{self, OPENING};
use crate::scene::{Flight, Route, Scene, Waypoint};

/// An eye, its target, and the seconds to the next. They add up to the orrery's period.
const STOPS: [([f64; 3], [f64; 3], u8); 13] = [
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

pub fn add_camera(scene: &mut Scene) {
    let waypoints = STOPS.map(|(eye, target, seconds)| {
        let (eye, target) = (DVec3::from(eye), DVec3::from(target));
        let rotation = DQuat::from_mat3(&views::level_axes(eye, target));
        Waypoint { eye, rotation, distance: eye.distance(target), seconds: seconds.into() }
    });
    let node = Flight::through(&waypoints, DVec3::Y, Route::Loop).add_to(scene, "tour", None, DVec3::ZERO);
    scene.cameras.push(views::camera("tour", node, views::perspective(60.0)));
}
