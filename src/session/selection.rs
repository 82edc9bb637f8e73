//! The object and the point that are being traced.

use glam::DVec3;

use crate::world::{Deformed, ObjectId, SurfacePoint, World};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Selection {
    pub object: Option<ObjectId>,
    /// The number of the reconstructed point that it is.
    pub track: Option<usize>,
    point: Option<Anchor>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Anchor {
    World(DVec3),
    /// In the object's own space, so that it follows when the object moves.
    Model(DVec3),
    /// On a skinned or morphed object, whose space bends.
    Surface(SurfacePoint),
}

impl Selection {
    /// A point of the world, on no object.
    pub fn at(world: &World, point: DVec3) -> Self {
        Self { object: None, track: world.track_at(point), point: Some(Anchor::World(point)) }
    }

    /// An object, and a point of the world that is to stay with it.
    pub fn on_object(world: &World, object: ObjectId, point: DVec3) -> Self {
        let mut selection = Self { object: Some(object), track: None, point: Some(Anchor::World(point)) };
        let on_surface = world.surface_point(object, point).map(Anchor::Surface);
        selection.point = on_surface.or(selection.model_point(world).map(Anchor::Model)).or(selection.point);
        selection
    }

    /// The same, moved onto the reconstructed point that is within `reach`, if there is one.
    pub fn on_track(world: &World, object: ObjectId, point: DVec3, reach: f64) -> Self {
        let track = world.track_near(point, reach);
        Self {
            track,
            ..Self::on_object(world, object, track.map_or(point, |track| world.scene().tracks.points[track]))
        }
    }

    /// An object, and the middle of its box.
    pub fn middle_of(world: &World, object: ObjectId) -> Self {
        let part = world.part_of(world.object(object));
        let middle = world.scene().mesh(part.mesh).origin + part.aabb.centre.as_dvec3();
        let on_surface = world.surface_point(object, world.object_extent(object).centre()).map(Anchor::Surface);
        Self { object: Some(object), track: None, point: on_surface.or(Some(Anchor::Model(middle))) }
    }

    pub fn move_point_to(&mut self, world: &World, point: DVec3) {
        *self = Self { object: self.object, ..Self::at(world, point) };
    }

    pub fn world_point(&self, world: &World) -> Option<DVec3> {
        match self.point? {
            Anchor::World(point) => Some(point),
            _ => Some(world.world_from_model(self.object?).transform_point3(self.model_point(world)?)),
        }
    }

    /// `None` unless the point is on a skinned or morphed surface.
    pub fn deformed(&self, world: &World) -> Option<Deformed> {
        let Anchor::Surface(point) = self.point? else { return None };
        Some(world.deformed(self.object?, point))
    }

    /// What `world_from_model` is applied to. `None` with no object, or with one that a zero scale has flattened.
    pub fn model_point(&self, world: &World) -> Option<DVec3> {
        match self.point? {
            Anchor::Model(point) => Some(point),
            Anchor::Surface(_) => self.deformed(world).map(|deformed| deformed.posed()),
            Anchor::World(point) => {
                Some(world.world_from_model(self.object?).inverse().transform_point3(point)).filter(|it| it.is_finite())
            }
        }
    }
}
