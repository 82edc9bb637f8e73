//! The node, the object and the point that are being traced.

use std::ops::Range;

use glam::DVec3;

use crate::app::camera::Space;
use crate::math::Camera;
use crate::scene::{Bounds, NodeId};
use crate::text::without_noise;
use crate::world::{Deformed, ObjectId, SurfacePoint, World};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Selection {
    pub node: Option<PickedNode>,
    pub object: Option<ObjectId>,
    /// An earlier point, that this one is measured from.
    pub ruler_start: Option<DVec3>,
    /// The number of the reconstructed point that it is.
    pub track: Option<usize>,
    point: Option<Anchor>,
}

/// With all that is below it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PickedNode {
    pub id: NodeId,
    objects: [ObjectId; 2],
    bounds_when_picked: Bounds,
}

impl PickedNode {
    fn new(world: &World, id: NodeId) -> Self {
        let objects = world.objects_in(world.scene().subtree(id));
        Self { id, objects: [objects.start, objects.end], bounds_when_picked: world.bounds_of_objects(objects) }
    }

    pub fn objects(self) -> Range<ObjectId> {
        self.objects[0]..self.objects[1]
    }

    /// It follows what moves, unless there is too much to measure in every frame.
    pub fn bounds(self, world: &World) -> Bounds {
        const MOST_FOLLOWED: usize = 4096;
        if self.objects().len() > MOST_FOLLOWED {
            self.bounds_when_picked
        } else {
            world.bounds_of_objects(self.objects())
        }
    }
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
        Self { track: world.track_at(point), point: Some(Anchor::World(point)), ..Self::default() }
    }

    /// An object, and a point of the world that is to stay with it.
    pub fn on_object(world: &World, object: ObjectId, point: DVec3) -> Self {
        let node = Some(PickedNode::new(world, world.object(object).node));
        let mut selection = Self { node, object: Some(object), point: Some(Anchor::World(point)), ..Self::default() };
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

    #[must_use]
    pub fn measured_from(self, ruler_start: Option<DVec3>) -> Self {
        Self { ruler_start, ..self }
    }

    /// A node, and the middle of its first object's box.
    pub fn of_node(world: &World, node: NodeId) -> Self {
        let picked = PickedNode::new(world, node);
        Self {
            node: Some(picked),
            ..picked.objects().next().map(|object| Self::middle_of(world, object)).unwrap_or_default()
        }
    }

    fn middle_of(world: &World, object: ObjectId) -> Self {
        let part = world.cluster_of(world.object(object));
        let middle = world.scene().mesh(part.mesh).origin + part.aabb.centre.as_dvec3();
        let on_surface = world.surface_point(object, world.object_bounds(object).centre()).map(Anchor::Surface);
        Self { object: Some(object), point: on_surface.or(Some(Anchor::Model(middle))), ..Self::default() }
    }

    pub fn move_point_to(&mut self, world: &World, point: DVec3) {
        *self = Self { node: self.node, object: self.object, ..Self::at(world, point) };
    }

    pub fn world_point(&self, world: &World) -> Option<DVec3> {
        match self.point? {
            Anchor::World(point) => Some(point),
            _ => Some(world.world_from_model(self.object?).transform_point3(self.model_point(world)?)),
        }
    }

    /// The same, to be read. A surface's 32-bit corners leave noise in the last digits of a point on it.
    pub fn tidy_point(&self, world: &World) -> Option<DVec3> {
        let point = self.world_point(world)?;
        let Some(object) = self.object.filter(|_| !matches!(self.point, Some(Anchor::World(_)))) else {
            return Some(point);
        };
        Some(without_noise(point, world.object_bounds(object).half_size().length() + point.distance(world.origin())))
    }

    /// Of the point, as they are to be read.
    pub fn coordinates(&self, world: &World, camera: &Camera, space: Space) -> Vec<f64> {
        let point = if space == Space::World { self.tidy_point(world) } else { self.world_point(world) };
        point.map(|point| space.coordinates(camera, point)).unwrap_or_default()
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
