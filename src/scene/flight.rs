//! A smooth camera flight through some views, baked into an ordinary animation clip.
//!
//! Splines interpolate a pivot point on the gaze, the eye's distance behind it, and yaw, pitch and roll. So the horizon
//! stays level, which a spline of quaternions would not ensure, and between two views of one object the eye orbits that
//! object.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3, EulerRot};

use super::animation::{Animation, Channel, Curve, Interpolation, Property, Target, Trs, hermite};
use super::contents::Scene;
use super::node::{Node, NodeId};

const KEYS_PER_SECOND: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub struct Waypoint {
    pub eye: DVec3,
    /// The camera looks down its −Z, with +Y up.
    pub rotation: DQuat,
    /// The distance to the target, which must be positive.
    pub distance: f64,
    /// The time to the next waypoint, which must be a whole number.
    pub seconds: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// The flight starts and ends at rest.
    OneWay,
    /// The flight returns to the first waypoint, and passes it without stopping.
    Loop,
}

/// The pivot's x, y and z; its distance from the eye; and yaw, pitch and roll.
type Coordinates = [f64; 7];

pub struct Flight {
    /// The spline's knots, each with the time at which it is passed.
    knots: Vec<(f64, Coordinates)>,
    route: Route,
    /// The rotation from +Y to the scene's up direction.
    level: DQuat,
}

impl Flight {
    /// There must be at least two `waypoints`.
    pub fn through(waypoints: &[Waypoint], up: DVec3, route: Route) -> Self {
        let (level, share) = (DQuat::from_rotation_arc(DVec3::Y, up), steadiest_share(waypoints));
        let (mut knots, mut time) = (Vec::<(f64, Coordinates)>::new(), 0.0);
        let closing = if route == Route::Loop { waypoints.first() } else { None };
        for waypoint in waypoints.iter().chain(closing) {
            let (pivot, [yaw, pitch, roll]) = (waypoint.pivot(share), angles(level.inverse() * waypoint.rotation));
            let [.., last_yaw, _, last_roll] = knots.last().map_or([0.0; 7], |knot| knot.1);
            let [yaw, roll] = [(yaw, last_yaw), (roll, last_roll)].map(|(to, from)| nearest_turn(to, from));
            knots.push((time, [pivot.x, pivot.y, pivot.z, share * waypoint.distance, yaw, pitch, roll]));
            time += waypoint.seconds;
        }
        Self { knots, route, level }
    }

    /// Adds a node that makes this flight, and its clip. `parent` is at `origin`, which should be near the path because
    /// keys are `f32`.
    pub fn add_to(&self, scene: &mut Scene, name: &str, parent: Option<NodeId>, origin: DVec3) -> NodeId {
        let (eye, rotation) = self.pose(0.0);
        let start = Trs { translation: eye - origin, rotation, scale: DVec3::ONE };
        let node = Node { name: Some(name.into()), parent, parent_from_node: start.matrix(), mesh: None };
        let node = scene.add_node(node);
        let curves = [
            (Property::Translation, self.curve(|time| (self.pose(time).0 - origin).to_array())),
            (Property::Rotation, self.curve(|time| self.pose(time).1.to_array())),
        ];
        let channels = curves.map(|(property, curve)| Channel { target: Target::Node(node, property), curve });
        scene.animations.push(Animation::new(name.into(), self.duration() as f32, channels.into()));
        scene.rest_poses.insert(node, start);
        node
    }

    fn duration(&self) -> f64 {
        self.knots[self.knots.len() - 1].0
    }

    fn curve<const N: usize>(&self, value: impl Fn(f64) -> [f64; N]) -> Curve {
        const INSTANT: f64 = 1e-4;
        let times = (0..=(self.duration() * KEYS_PER_SECOND) as u32).map(|key| f64::from(key) / KEYS_PER_SECOND);
        let key = |time: f64| {
            let [before, after] = [time - INSTANT, time + INSTANT].map(&value);
            let rate = std::array::from_fn(|component| (after[component] - before[component]) / (2.0 * INSTANT));
            [rate, value(time), rate].into_iter().flatten().map(|number| number as f32)
        };
        let values = times.clone().flat_map(key).collect();
        Curve { times: times.map(|time| time as f32).collect(), values, interpolation: Interpolation::CubicSpline }
    }

    fn pose(&self, time: f64) -> (DVec3, DQuat) {
        let leg = self.knots.partition_point(|knot| knot.0 <= time).clamp(1, self.knots.len() - 1) - 1;
        let ((start, from), (end, to)) = (self.knots[leg], self.knots[leg + 1]);
        let [x, y, z, distance, yaw, pitch, roll] = std::array::from_fn(|axis| {
            let slopes = [leg, leg + 1].map(|knot| (end - start) * self.rate_at(knot, axis));
            hermite([from[axis], to[axis]], slopes, (time - start) / (end - start))
        });
        let rotation = self.level * DQuat::from_euler(EulerRot::YXZ, yaw, pitch, roll);
        (DVec3::new(x, y, z) + rotation * DVec3::Z * distance, rotation)
    }

    /// Returns the slope at a knot: the mean of the slopes on either side, limited so that the spline is monotone. It
    /// then never overshoots a knot, which could take the eye into the floor.
    fn rate_at(&self, knot: usize, axis: usize) -> f64 {
        let legs = self.knots.len() - 1;
        if self.route == Route::OneWay && knot.is_multiple_of(legs) {
            return 0.0;
        }
        let [before, after] = [(knot + legs - 1) % legs, knot % legs].map(|leg| {
            let ((start, from), (end, to)) = (self.knots[leg], self.knots[leg + 1]);
            (to[axis] - from[axis]) / (end - start)
        });
        let most = if before * after > 0.0 { 3.0 * before.abs().min(after.abs()) } else { 0.0 };
        ((before + after) / 2.0).clamp(-most, most)
    }
}

impl Waypoint {
    /// Returns the point that is this `share` of the way from the eye to the target.
    fn pivot(&self, share: f64) -> DVec3 {
        self.eye + self.rotation * DVec3::NEG_Z * (share * self.distance)
    }
}

/// Returns how far along the gaze the point that travels least is: 0 (the eye) for a walk, and 1 (the target) for an
/// orbit.
fn steadiest_share(waypoints: &[Waypoint]) -> f64 {
    let travel = |share: f64| {
        waypoints.array_windows().map(|[from, to]| from.pivot(share).distance(to.pivot(share))).sum::<f64>()
    };
    // A pivot bends the eye's path, so it is used only if it travels much less than the eye.
    let shares = (1..=8).map(|eighths| f64::from(eighths) / 8.0).filter(|&share| travel(share) < 0.6 * travel(0.0));
    shares.min_by(|&a, &b| travel(a).total_cmp(&travel(b))).unwrap_or(0.0)
}

/// Returns yaw, pitch and roll. When the gaze is straight up or down, the whole turn counts as yaw.
fn angles(rotation: DQuat) -> [f64; 3] {
    let (gaze, right) = (rotation * DVec3::NEG_Z, rotation * DVec3::X);
    let across = gaze.x.hypot(gaze.z);
    let yaw = if across > 1e-6 { f64::atan2(-gaze.x, -gaze.z) } else { f64::atan2(-right.z, right.x) };
    let pitch = gaze.y.atan2(across);
    let rolled = DQuat::from_euler(EulerRot::YXZ, yaw, pitch, 0.0).inverse() * right;
    [yaw, pitch, rolled.y.atan2(rolled.x)]
}

/// Adds whole turns to `angle`, to bring it within half a turn of `from`.
fn nearest_turn(angle: f64, from: f64) -> f64 {
    angle - TAU * ((angle - from) / TAU).round()
}
