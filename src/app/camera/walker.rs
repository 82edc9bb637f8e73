//! The walk controller: a first-person character controller, with collision detection, stairs and gravity.
//!
//! The body is a stack of spheres, close to a capsule, that slides along walls. Rays cast downward find the floor. The
//! lowest sphere floats one step's height above the feet, so a stair passes under it and the rays then find its tread.
//!
//! The constants are in metres and seconds. They are scaled to the model by the ratio of the walker's eye height to
//! [`EYE_HEIGHT`].

use std::f64::consts::TAU;

use glam::{DQuat, DVec3};

use super::fly_controller::{MoveInput, Pace};
use super::rig::Rig;
use crate::scene::Bounds;
use crate::world::{RayCaster, Triangle, World, nearest_point};

/// The height of a standing person's eye, in metres.
pub const EYE_HEIGHT: f64 = 1.7;
/// The radius of each of the body's spheres.
const RADIUS: f64 = 0.24;
/// The highest step that can be climbed.
const STEP_HEIGHT: f64 = 0.4;
/// The heights of the spheres' centres above the feet.
const SPHERE_HEIGHTS: [f64; 5] = [STEP_HEIGHT + RADIUS, 0.88, 1.12, 1.36, 1.6];
const WALKING_SPEED: f64 = 2.2;
const RUNNING_SPEED: f64 = 6.0;
const GRAVITY: f64 = 9.8;
/// The time constant with which the eye follows the feet up or down a step. In this time it is about two thirds there.
const STEP_SMOOTHING_SECONDS: f64 = 0.1;
/// The natural logarithm of the factor by which the eye height grows when "up" is held for one second.
const GROWTH_PER_SECOND: f64 = 0.6;

/// A person who walks on the scene's surfaces. It gives only the eye's position; the rig keeps the orientation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Walker {
    /// The eye's height above the feet, in scene units. It sets the scale of the whole body.
    pub eye_height: f64,
    feet: DVec3,
    up: DVec3,
    /// The downward speed, in scene units per second. It is 0 on the ground.
    fall_speed: f64,
    /// How far the eye is above its resting height just after a step. It decays to 0.
    eye_offset: f64,
}

impl Walker {
    /// Guesses the eye height, in scene units, for a model whose bounds have this `size`.
    ///
    /// A model seldom states its unit. This chooses whichever of metres, centimetres and millimetres makes it the size
    /// of a building, or else of a landscape.
    pub fn likely_eye_height(size: DVec3, up: DVec3) -> f64 {
        const METRES: [f64; 3] = [1.0, 100.0, 1000.0];
        let (height, across) = (size.dot(up.abs()), size.length());
        let if_building = METRES.into_iter().rev().find(|metre| (2.0..200.0).contains(&(height / metre)));
        let if_landscape =
            METRES.into_iter().find(|metre| across > 12.0 * height && (15.0..2e4).contains(&(across / metre)));
        let metre = if_building.or(if_landscape);
        metre.map_or(height.max(across / 10.0) / 4.0, |metre| EYE_HEIGHT * metre)
    }

    /// Stands a walker on `point`, which `rig` sees. If the point is on a wall, the walker stands on the floor in front
    /// of the wall, or else in the room behind it. Returns `None` if there is no floor.
    pub fn land(world: &World, point: DVec3, rig: &Rig, eye_height: f64) -> Option<Self> {
        let mut walker = Self { eye_height, feet: point, up: rig.up, fall_speed: 0.0, eye_offset: 0.0 };
        let lift = 0.02 * walker.metre();
        let back = (rig.view.eye() - point).reject_from_normalized(rig.up).normalize_or_zero();
        let floor_under = |point: DVec3| {
            Some(point + (lift - RayCaster::new(world).distance_to_surface(point + lift * rig.up, -rig.up)?) * rig.up)
        };
        let is_floor = floor_under(point + 0.1 * lift * back).is_some_and(|floor| floor.distance(point) < 2.0 * lift);
        let setbacks =
            if is_floor { [0.0, 0.1 * lift] } else { [1.0, 2.0].map(|radii| radii * RADIUS * walker.metre()) };
        let before = setbacks.into_iter().find_map(|setback| floor_under(point + setback * back));
        let behind = || {
            let floors = (3..30).filter_map(|steps| floor_under(point - f64::from(steps) * 0.25 * eye_height * back));
            // The hollow inside a thick wall has a floor too, so choose the floor with the most room around it.
            floors.min_by(|&one, &other| walker.room_at(world, other).total_cmp(&walker.room_at(world, one)))
        };
        walker.feet = before.or_else(behind)?;
        walker.substep(world, DVec3::ZERO, 0.0);
        Some(walker)
    }

    /// Returns the horizontal direction nearest to `wanted` that has no wall close ahead.
    pub fn open_heading(&self, world: &World, wanted: DVec3) -> DVec3 {
        let room = |heading| self.room_ahead(world, self.feet, heading);
        let headings = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6].map(|twelfths| self.turned(wanted, twelfths));
        headings.into_iter().min_by(|&one, &other| room(other).total_cmp(&room(one))).unwrap_or(wanted)
    }

    /// Returns the least [`room_ahead`](Self::room_ahead) in any direction.
    fn room_at(&self, world: &World, feet: DVec3) -> f64 {
        let ahead = self.up.any_orthonormal_vector();
        let headings = (0..12).map(|twelfths| self.turned(ahead, twelfths));
        headings.map(|heading| self.room_ahead(world, feet, heading)).fold(f64::INFINITY, f64::min)
    }

    /// Returns the distance to the wall ahead at eye height, in metres, capped where more room makes no difference.
    fn room_ahead(&self, world: &World, feet: DVec3, heading: DVec3) -> f64 {
        const ENOUGH_METRES: f64 = 2.5;
        RayCaster::new(world)
            .distance_to_surface(feet + self.eye_height * self.up, heading)
            .map_or(ENOUGH_METRES, |it| ENOUGH_METRES.min(it / self.metre()))
    }

    /// Turns `heading` about the up axis by twelfths of a full turn.
    fn turned(&self, heading: DVec3, twelfths: i8) -> DVec3 {
        DQuat::from_axis_angle(self.up, f64::from(twelfths) * TAU / 12.0) * heading
    }

    pub fn eye(&self) -> DVec3 {
        self.feet + (self.eye_height + self.eye_offset) * self.up
    }

    /// Returns whether the eye would move even with no key held, because of a fall or a recent step.
    pub fn is_settling(&self) -> bool {
        self.fall_speed > 0.0 || self.eye_offset != 0.0
    }

    /// Walks through a frame that lasts `seconds`. `right` is the camera's right vector, which sets the heading.
    pub fn advance(&mut self, world: &World, move_input: MoveInput, right: DVec3, seconds: f64) {
        const MAX_SUBSTEPS: f64 = 64.0;
        self.eye_height *= (GROWTH_PER_SECOND * move_input.direction.y * seconds).exp();
        let ahead = self.up.cross(right).normalize_or_zero();
        let heading =
            (move_input.direction.z * ahead + move_input.direction.x * ahead.cross(self.up)).normalize_or_zero();
        let speed = if move_input.pace == Pace::Fast { RUNNING_SPEED } else { WALKING_SPEED };
        // To prevent tunnelling, no substep is long enough to carry a sphere's centre through a wall.
        let longest = 0.4 * RADIUS / speed;
        let substeps = (seconds / longest).ceil().clamp(1.0, MAX_SUBSTEPS);
        let seconds = (seconds / substeps).min(longest);
        for _ in 0..substeps as u8 {
            self.substep(world, heading * speed * self.metre() * seconds, seconds);
        }
    }

    /// Moves horizontally by `by`, slides along walls, and then steps or falls toward the floor. A move to a place with
    /// no floor below it is refused.
    fn substep(&mut self, world: &World, by: DVec3, seconds: f64) {
        let place_and_drop = |feet: DVec3| Some((feet, self.drop_from(world, feet)?));
        let Some((feet, drop)) =
            place_and_drop(self.clear_of_walls(world, self.feet + by)).or_else(|| place_and_drop(self.feet))
        else {
            self.fall_speed = 0.0;
            self.eye_offset = 0.0;
            return;
        };
        let is_step = drop <= 0.0 || (self.fall_speed == 0.0 && drop <= STEP_HEIGHT * self.metre());
        self.fall_speed += GRAVITY * self.metre() * seconds;
        let fall = if is_step { drop } else { drop.min(self.fall_speed * seconds) };
        if fall == drop {
            self.fall_speed = 0.0;
        }
        self.eye_offset =
            (self.eye_offset + if is_step { drop } else { 0.0 }) * (-seconds / STEP_SMOOTHING_SECONDS).exp();
        if self.eye_offset.abs() < 1e-3 * self.metre() {
            self.eye_offset = 0.0;
        }
        self.feet = feet - fall * self.up;
    }

    /// Returns the distance down to the floor, which is negative at a step up. It takes the highest hit of five rays
    /// that are spread over a foot's width, so that the walker does not fall through a crack.
    fn drop_from(&self, world: &World, feet: DVec3) -> Option<f64> {
        let (knee, (one, other)) = (STEP_HEIGHT * self.metre(), self.up.any_orthonormal_pair());
        let spots = [DVec3::ZERO, one, -one, other, -other]
            .map(|side| feet + knee * self.up + 0.4 * RADIUS * self.metre() * side);
        let drop = spots
            .into_iter()
            .filter_map(|spot| RayCaster::new(world).distance_to_surface(spot, -self.up))
            .reduce(f64::min)?
            - knee;
        Some(if drop.abs() < 1e-9 * knee { 0.0 } else { drop })
    }

    /// Returns `feet`, pushed out of any walls. The deepest penetration is resolved first, so that the body does not
    /// catch on the edges between a flat wall's triangles.
    fn clear_of_walls(&self, world: &World, mut feet: DVec3) -> DVec3 {
        const MAX_ITERATIONS: usize = 6;
        let body =
            Bounds::around([SPHERE_HEIGHTS[0], SPHERE_HEIGHTS[4]].map(|height| feet + height * self.metre() * self.up));
        let triangles = RayCaster::new(world).triangles_in(body.grown(1.5 * RADIUS * self.metre()));
        for _ in 0..MAX_ITERATIONS {
            let pushes = triangles.iter().flat_map(|&triangle| {
                SPHERE_HEIGHTS.map(|height| self.depenetration(triangle, feet + height * self.metre() * self.up))
            });
            match pushes.flatten().max_by(|one, other| one.length_squared().total_cmp(&other.length_squared())) {
                Some(push) => feet += push,
                None => return feet,
            }
        }
        // The body is wedged, so it stays where it was.
        self.feet
    }

    /// Returns the horizontal move that takes the sphere at `centre` out of `triangle`, if they overlap.
    fn depenetration(&self, triangle: Triangle, centre: DVec3) -> Option<DVec3> {
        let (away, radius) = (centre - nearest_point(triangle, centre), RADIUS * self.metre());
        let level = away.reject_from_normalized(self.up);
        let can_push = away.length() < 0.99 * radius && level.length() > 0.01 * radius;
        can_push.then(|| level.normalize() * ((radius.powi(2) - away.dot(self.up).powi(2)).sqrt() - level.length()))
    }

    /// Returns the length of one metre in scene units.
    fn metre(&self) -> f64 {
        self.eye_height / EYE_HEIGHT
    }
}
