//! Animation clips, and their keyframe curves with glTF's three kinds of interpolation.

use std::fmt;
use std::sync::Arc;

use glam::{DAffine3, DQuat, DVec3, DVec4};

use super::node::{DeformerId, NodeId};
use crate::text::short;

#[derive(Clone, Debug, PartialEq)]
pub struct Animation {
    /// The name is empty if the file gives none.
    pub name: String,
    /// The time of the first key, in seconds. Nothing moves before it.
    pub start: f64,
    /// The time of the last key, in seconds.
    pub duration: f64,
    /// This is empty if the clip is broken or drives nothing that is shown. Such a clip is kept, so that the others
    /// keep their numbers.
    pub channels: Vec<Channel>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Channel {
    pub target: Target,
    pub curve: Curve,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Node(NodeId, Property),
    Weights(DeformerId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Property {
    Translation,
    Rotation,
    Scale,
}

/// A transform as translation, rotation and scale, which are the parts that can be animated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trs {
    pub translation: DVec3,
    pub rotation: DQuat,
    pub scale: DVec3,
}

impl Trs {
    /// Decomposes `matrix`. Shear is lost, and so is the rotation of a singular matrix.
    pub fn of(matrix: DAffine3) -> Self {
        let (scale, rotation, translation) = matrix.to_scale_rotation_translation();
        Self { translation, rotation: if rotation.is_finite() { rotation.normalize() } else { DQuat::IDENTITY }, scale }
    }

    /// Scales, rotates and then translates.
    pub fn matrix(self) -> DAffine3 {
        DAffine3::from_scale_rotation_translation(self.scale, self.rotation, self.translation)
    }
}

impl Animation {
    /// Makes a clip whose last key is at `end`. Times are widened through their decimal form, so that a key at 0.1
    /// becomes 0.1 and not 0.10000000149.
    pub fn new(name: String, end: f32, channels: Vec<Channel>) -> Self {
        let seconds = |key: f32| key.max(0.0).to_string().parse().unwrap_or_default();
        // A curve with one key is a constant, so the time of that key does not count.
        let curves = channels.iter().map(|channel| &channel.curve.times).filter(|times| times.len() > 1);
        let start = curves.map(|times| times[0]).reduce(f32::min).filter(|&start| start < end).unwrap_or(0.0);
        Self { name, start: seconds(start), duration: seconds(end), channels }
    }

    /// Returns the name, or "unnamed".
    pub fn label(&self) -> &str {
        if self.name.is_empty() { "unnamed" } else { &self.name }
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.channels.iter().filter_map(|channel| match channel.target {
            Target::Node(node, _) => Some(node),
            Target::Weights(_) => None,
        })
    }
}

impl fmt::Display for Animation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length =
            if self.channels.is_empty() { "plays nothing".into() } else { format!("{} s", short(self.duration)) };
        write!(formatter, "{} ({length})", self.label())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    Step,
    Linear,
    /// Each key has three values: its in-tangent, its value and its out-tangent. Tangents are rates per second.
    CubicSpline,
}

impl Interpolation {
    pub const fn values_per_key(self) -> usize {
        if let Self::CubicSpline = self { 3 } else { 1 }
    }
}

/// A keyframe curve. It is constant before its first key and after its last.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    /// The times of the keys in seconds, in ascending order. There is at least one.
    pub times: Arc<[f32]>,
    /// The components of all the values. Every value has the same number of them.
    pub values: Arc<[f32]>,
    pub interpolation: Interpolation,
}

/// The two keys on either side of a time.
#[derive(Clone, Copy)]
struct Interval {
    keys: [usize; 2],
    seconds: f64,
    /// The fraction of the interval that has passed, from 0 to 1.
    t: f64,
}

impl Curve {
    pub fn end(&self) -> f32 {
        self.times[self.times.len() - 1]
    }

    pub fn vector(&self, time: f64) -> DVec3 {
        let interval = self.interval(time);
        DVec3::from([0, 1, 2].map(|component| self.mix(interval, 3, component)))
    }

    /// Samples a rotation. Linear keys use slerp, which turns at a steady rate along the shorter arc.
    pub fn rotation(&self, time: f64) -> DQuat {
        let interval = self.interval(time);
        let at = |t| {
            let xyzw = DVec4::from([0, 1, 2, 3].map(|component| self.mix(Interval { t, ..interval }, 4, component)));
            xyzw.try_normalize().map_or(DQuat::IDENTITY, DQuat::from_vec4)
        };
        match self.interpolation {
            Interpolation::Linear if interval.t > 0.0 => at(0.0).slerp(at(1.0), interval.t),
            _ => at(interval.t),
        }
    }

    pub fn components(&self, time: f64) -> impl Iterator<Item = f64> {
        let interval = self.interval(time);
        let width = self.values.len() / self.times.len() / self.interpolation.values_per_key();
        (0..width).map(move |component| self.mix(interval, width, component))
    }

    /// Times are compared in `f32`, as they are stored, so that a step at 0.1 has happened at time 0.1.
    fn interval(&self, time: f64) -> Interval {
        let next = self.times.partition_point(|&key| key <= time as f32);
        let keys = [next.saturating_sub(1), next.min(self.times.len() - 1)];
        let [start, end] = keys.map(|key| f64::from(self.times[key]));
        let t = if start < end { ((time - start) / (end - start)).clamp(0.0, 1.0) } else { 0.0 };
        Interval { keys, seconds: end - start, t }
    }

    fn mix(&self, Interval { keys: [key, next], seconds, t }: Interval, width: usize, component: usize) -> f64 {
        let value = |index: usize| f64::from(self.values[index * width + component]);
        match self.interpolation {
            Interpolation::Step => value(key),
            Interpolation::Linear => value(key) + t * (value(next) - value(key)),
            Interpolation::CubicSpline => {
                let ends = [value(3 * key + 1), value(3 * next + 1)];
                hermite(ends, [seconds * value(3 * key + 2), seconds * value(3 * next)], t)
            }
        }
    }
}

/// Evaluates the cubic Hermite spline that has these values and slopes at `t` = 0 and `t` = 1.
pub fn hermite([from, to]: [f64; 2], [leaving, arriving]: [f64; 2], t: f64) -> f64 {
    from + (to - from) * t * t * (3.0 - 2.0 * t) + t * (1.0 - t) * ((1.0 - t) * leaving - t * arriving)
}
