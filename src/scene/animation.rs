//! Clips: which curve drives what.

use std::fmt;

use glam::{DAffine3, DQuat, DVec3};

use super::curve::Curve;
use super::deformer::DeformerId;
use super::node::NodeId;
use crate::text::short;

#[derive(Clone, Debug, PartialEq)]
pub struct Animation {
    /// Empty when the file gives none.
    pub name: String,
    /// The time of its first key, in seconds. Until then it stands still.
    pub start: f64,
    /// In seconds, from 0 to its last key.
    pub duration: f64,
    /// Empty if it is broken, or drives nothing that is shown. It keeps its number all the same.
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

/// A transform in the three parts that can be animated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trs {
    pub translation: DVec3,
    pub rotation: DQuat,
    pub scale: DVec3,
}

impl Trs {
    /// Shear is lost, and so is the rotation of a matrix that flattens space.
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
    /// It lasts until `end`, a key's time. The key 0.1 is better read as 0.1 than as 0.10000000149.
    pub fn new(name: String, end: f32, channels: Vec<Channel>) -> Self {
        let seconds = |key: f32| key.max(0.0).to_string().parse().unwrap_or_default();
        // A curve with one key is a constant, whenever that key is.
        let curves = channels.iter().map(|channel| &channel.curve.times).filter(|times| times.len() > 1);
        let start = curves.map(|times| times[0]).reduce(f32::min).filter(|&start| start < end).unwrap_or(0.0);
        Self { name, start: seconds(start), duration: seconds(end), channels }
    }

    /// Its name, or that it has none.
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
