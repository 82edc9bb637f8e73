//! Which photographs saw each point of a reconstruction, and where.

use glam::{DVec3, Vec2};

use super::ragged::Ragged;

#[derive(Clone, Debug, Default)]
pub struct Tracks {
    /// As the file numbers the points.
    pub ids: Vec<u64>,
    pub points: Vec<DVec3>,
    pub observations: Ragged<Observation>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    /// An index into [`Scene::cameras`](super::Scene::cameras).
    pub camera: u32,
    pub pixel: Vec2,
}
