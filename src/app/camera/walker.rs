//! Walking: a column of balls that slides along walls, on legs that reach down to the floor.
//!
//! The lowest ball is a step's height above the feet. So a stair passes under it, and the feet then find its tread.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3};

use super::fly_controller::{MoveInput, Pace};
use super::rig::Rig;
use crate::scene::Bounds;
use crate::world::{Element, World, nearest_point};

/// In metres, as are the next few, which are scaled with it.
pub const EYE_HEIGHT: f64 = 1.7;
const RADIUS: f64 = 0.24;
const STEP: f64 = 0.4;
/// Of the balls' centres.
const BODY: [f64; 5] = [STEP + RADIUS, 0.88, 1.12, 1.36, 1.6];
const SPEED: f64 = 2.2;
const RUNNING_SPEED: f64 = 6.0;
const GRAVITY: f64 = 9.8;
/// Seconds in which the eye has about two thirds caught up with a step.
const KNEES: f64 = 0.1;
/// The natural logarithm of how much taller a second of thrust upward makes it.
const STRETCHING: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Walker {
    /// In the model's units.
    pub eye_height: f64,
    feet: DVec3,
    up: DVec3,
    fall_speed: f64,
    /// How far the eye is above its place, just after a step.
    lag: f64,
}

impl Walker {
    /// A model seldom says what its unit is. This takes the one that makes it most like a building, or else a landscape.
    pub fn likely_eye_height(size: DVec3, up: DVec3) -> f64 {
        const METRES: [f64; 3] = [1.0, 100.0, 1000.0];
        let (height, across) = (size.dot(up.abs()), size.length());
        let of_building = METRES.into_iter().rev().find(|metre| (2.0..200.0).contains(&(height / metre)));
        let of_landscape =
            METRES.into_iter().find(|metre| across > 12.0 * height && (15.0..2e4).contains(&(across / metre)));
        let metre = of_building.or(of_landscape);
        metre.map_or(height.max(across / 10.0) / 4.0, |metre| EYE_HEIGHT * metre)
    }

    /// Standing on a point that `rig` sees. If that is on a wall, it is on the floor before it, or failing that in the room behind it.
    pub fn land(world: &World, point: DVec3, rig: &Rig, eye_height: f64) -> Option<Self> {
        let mut walker = Self { eye_height, feet: point, up: rig.up, fall_speed: 0.0, lag: 0.0 };
        let (lift, back) =
            (0.02 * walker.metre(), (rig.view.eye() - point).reject_from_normalized(rig.up).normalize_or_zero());
        let floor_under =
            |point: DVec3| Some(point + (lift - world.surface_along(point + lift * rig.up, -rig.up)?) * rig.up);
        let is_floor = floor_under(point + 0.1 * lift * back).is_some_and(|floor| floor.distance(point) < 2.0 * lift);
        let asides = if is_floor { [0.0, 0.1 * lift] } else { [1.0, 2.0].map(|radii| radii * RADIUS * walker.metre()) };
        let before = asides.into_iter().find_map(|aside| floor_under(point + aside * back));
        let behind = || {
            let floors = (3..30).filter_map(|steps| floor_under(point - f64::from(steps) * 0.25 * eye_height * back));
            // The hollow of a thick wall has a floor too, and little room.
            floors.min_by(|&one, &other| walker.room_at(world, other).total_cmp(&walker.room_at(world, one)))
        };
        walker.feet = before.or_else(behind)?;
        walker.stride(world, DVec3::ZERO, 0.0);
        Some(walker)
    }

    /// The level direction that is nearest to `wanted` and has no wall just ahead.
    pub fn open_heading(&self, world: &World, wanted: DVec3) -> DVec3 {
        let room = |heading| self.room_ahead(world, self.feet, heading);
        let headings = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6].map(|twelfths| self.turned(wanted, twelfths));
        headings.into_iter().min_by(|&one, &other| room(other).total_cmp(&room(one))).unwrap_or(wanted)
    }

    /// To the nearest wall in any direction, as far as that matters.
    fn room_at(&self, world: &World, feet: DVec3) -> f64 {
        let ahead = self.up.any_orthonormal_vector();
        let headings = (0..12).map(|twelfths| self.turned(ahead, twelfths));
        headings.map(|heading| self.room_ahead(world, feet, heading)).fold(f64::INFINITY, f64::min)
    }

    fn room_ahead(&self, world: &World, feet: DVec3, heading: DVec3) -> f64 {
        const AMPLE: f64 = 2.5;
        world.surface_along(feet + self.eye_height * self.up, heading).map_or(AMPLE, |it| AMPLE.min(it / self.metre()))
    }

    fn turned(&self, heading: DVec3, twelfths: i8) -> DVec3 {
        DQuat::from_axis_angle(self.up, f64::from(twelfths) * TAU / 12.0) * heading
    }

    pub fn eye(&self) -> DVec3 {
        self.feet + (self.eye_height + self.lag) * self.up
    }

    /// Whether it would move with no thrust.
    pub fn is_settling(&self) -> bool {
        self.fall_speed > 0.0 || self.lag != 0.0
    }

    /// `right` is the picture's.
    pub fn advance(&mut self, world: &World, move_input: MoveInput, right: DVec3, seconds: f64) {
        const MOST_STRIDES: f64 = 64.0;
        self.eye_height *= (STRETCHING * move_input.direction.y * seconds).exp();
        let ahead = self.up.cross(right).normalize_or_zero();
        let heading =
            (move_input.direction.z * ahead + move_input.direction.x * ahead.cross(self.up)).normalize_or_zero();
        let speed = if move_input.pace == Pace::Fast { RUNNING_SPEED } else { SPEED };
        // No stride is long enough to carry a ball's centre through a wall.
        let longest = 0.4 * RADIUS / speed;
        let strides = (seconds / longest).ceil().clamp(1.0, MOST_STRIDES);
        let seconds = (seconds / strides).min(longest);
        (0..strides as u8).for_each(|_| self.stride(world, heading * speed * self.metre() * seconds, seconds));
    }

    /// It will not step off into nothing.
    fn stride(&mut self, world: &World, by: DVec3, seconds: f64) {
        let place_and_drop = |feet: DVec3| Some((feet, self.drop_from(world, feet)?));
        let Some((feet, drop)) =
            place_and_drop(self.clear_of_walls(world, self.feet + by)).or_else(|| place_and_drop(self.feet))
        else {
            return (self.fall_speed, self.lag) = (0.0, 0.0);
        };
        let is_step = drop <= 0.0 || (self.fall_speed == 0.0 && drop <= STEP * self.metre());
        self.fall_speed += GRAVITY * self.metre() * seconds;
        let fall = if is_step { drop } else { drop.min(self.fall_speed * seconds) };
        self.fall_speed = if fall == drop { 0.0 } else { self.fall_speed };
        self.lag = (self.lag + if is_step { drop } else { 0.0 }) * (-seconds / KNEES).exp();
        self.lag = if self.lag.abs() < 1e-3 * self.metre() { 0.0 } else { self.lag };
        self.feet = feet - fall * self.up;
    }

    /// To the highest floor under a foot's spread, so that a crack is no hole. It is negative up a step.
    fn drop_from(&self, world: &World, feet: DVec3) -> Option<f64> {
        let (knee, (one, other)) = (STEP * self.metre(), self.up.any_orthonormal_pair());
        let spots = [DVec3::ZERO, one, -one, other, -other]
            .map(|side| feet + knee * self.up + 0.4 * RADIUS * self.metre() * side);
        let drop = spots.into_iter().filter_map(|spot| world.surface_along(spot, -self.up)).reduce(f64::min)? - knee;
        Some(if drop.abs() < 1e-9 * knee { 0.0 } else { drop })
    }

    /// The deepest overlap is undone first, so that the seams of a flat wall catch nothing.
    fn clear_of_walls(&self, world: &World, mut feet: DVec3) -> DVec3 {
        const ROUNDS: usize = 6;
        let body = Bounds::around([BODY[0], BODY[4]].map(|height| feet + height * self.metre() * self.up));
        let triangles = world.triangles_in(body.grown(1.5 * RADIUS * self.metre()));
        for _ in 0..ROUNDS {
            let pushes = triangles
                .iter()
                .flat_map(|&triangle| BODY.map(|height| self.push(triangle, feet + height * self.metre() * self.up)));
            match pushes.flatten().max_by(|one, other| one.length_squared().total_cmp(&other.length_squared())) {
                Some(push) => feet += push,
                None => return feet,
            }
        }
        // It is wedged, and stays where it was.
        self.feet
    }

    /// The level move that takes the ball at `centre` out of `triangle`.
    fn push(&self, triangle: Element, centre: DVec3) -> Option<DVec3> {
        let (away, radius) = (centre - nearest_point(triangle, centre), RADIUS * self.metre());
        let level = Some(away.reject_from_normalized(self.up))
            .filter(|it| away.length() < 0.99 * radius && it.length() > 0.01 * radius)?;
        Some(level.normalize() * ((radius.powi(2) - away.dot(self.up).powi(2)).sqrt() - level.length()))
    }

    fn metre(&self) -> f64 {
        self.eye_height / EYE_HEIGHT
    }
}
