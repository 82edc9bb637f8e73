//! What the user has picked: a node, one of its objects, and a point that the inspector traces to its pixel.

use std::ops::Range;

use glam::DVec3;

use crate::app::camera::Space;
use crate::math::Camera;
use crate::scene::{Bounds, NodeId};
use crate::text::to_f32_precision;
use crate::world::{Deformed, Framing, ObjectId, Reconstruction, SurfacePoint, World};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Selection {
    pub node: Option<PickedNode>,
    pub object: Option<ObjectId>,
    /// An earlier point, from which the distance to this one is measured.
    pub ruler_start: Option<DVec3>,
    /// If the point is one of a reconstruction's, this is the number of its track.
    pub track: Option<usize>,
    point: Option<Anchor>,
}

/// A node, with the range of objects that belong to it and to its descendants.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PickedNode {
    pub id: NodeId,
    objects: [ObjectId; 2],
    bounds_when_picked: Bounds,
}

impl PickedNode {
    fn new(world: &World, id: NodeId) -> Self {
        let objects = world.objects_in(world.scene().subtree(id));
        Self {
            id,
            objects: [objects.start, objects.end],
            bounds_when_picked: Framing::of(world).bounds_of_objects(objects),
        }
    }

    pub fn objects(self) -> Range<ObjectId> {
        self.objects[0]..self.objects[1]
    }

    /// The bounds follow the animation, unless there are too many objects to measure in every frame.
    pub fn bounds(self, world: &World) -> Bounds {
        const MOST_FOLLOWED: usize = 4096;
        if self.objects().len() > MOST_FOLLOWED {
            self.bounds_when_picked
        } else {
            Framing::of(world).bounds_of_objects(self.objects())
        }
    }
}

/// The space in which the picked point is held.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Anchor {
    World(DVec3),
    /// The point is in the object's own space, so that it follows when the object moves.
    Model(DVec3),
    /// The point is on a triangle of a skinned or morphed object, which has no rigid space of its own.
    Surface(SurfacePoint),
}

impl Selection {
    /// Picks a point of the world that is on no object.
    pub fn at(world: &World, point: DVec3) -> Self {
        Self { track: Reconstruction::of(world).track_at(point), point: Some(Anchor::World(point)), ..Self::default() }
    }

    /// Picks an object, and a point of the world that is to move with it.
    pub fn on_object(world: &World, object: ObjectId, point: DVec3) -> Self {
        let node = Some(PickedNode::new(world, world.object(object).node));
        let mut selection = Self { node, object: Some(object), point: Some(Anchor::World(point)), ..Self::default() };
        let on_surface = SurfacePoint::nearest(world, object, point).map(Anchor::Surface);
        selection.point = on_surface.or(selection.model_point(world).map(Anchor::Model)).or(selection.point);
        selection
    }

    /// Picks as [`on_object`](Self::on_object) does, but snaps to a reconstructed point that is within `reach`.
    pub fn on_track(world: &World, object: ObjectId, point: DVec3, reach: f64) -> Self {
        let track = Reconstruction::of(world).track_near(point, reach);
        Self {
            track,
            ..Self::on_object(world, object, track.map_or(point, |track| world.scene().tracks.points[track]))
        }
    }

    #[must_use]
    pub fn measured_from(self, ruler_start: Option<DVec3>) -> Self {
        Self { ruler_start, ..self }
    }

    /// Picks a node, and the middle of its first object's box.
    pub fn of_node(world: &World, node: NodeId) -> Self {
        let picked = PickedNode::new(world, node);
        Self {
            node: Some(picked),
            ..picked.objects().next().map(|object| Self::middle_of(world, object)).unwrap_or_default()
        }
    }

    fn middle_of(world: &World, object: ObjectId) -> Self {
        let cluster = world.cluster_of(world.object(object));
        let middle = world.scene().mesh(cluster.mesh).origin + cluster.aabb.centre.as_dvec3();
        let on_surface =
            SurfacePoint::nearest(world, object, world.object_bounds(object).centre()).map(Anchor::Surface);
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

    /// The world point for display, without the noise that a surface's 32-bit corners leave in its last digits.
    pub fn tidy_point(&self, world: &World) -> Option<DVec3> {
        let point = self.world_point(world)?;
        let (Some(object), Some(Anchor::Model(_) | Anchor::Surface(_))) = (self.object, self.point) else {
            return Some(point);
        };
        Some(to_f32_precision(point, world.object_bounds(object).half_size().length() + point.distance(world.origin())))
    }

    /// The point's coordinates in `space`, for display.
    pub fn coordinates(&self, world: &World, camera: &Camera, space: Space) -> Vec<f64> {
        let point = if space == Space::World { self.tidy_point(world) } else { self.world_point(world) };
        point.map(|point| space.coordinates(camera, point)).unwrap_or_default()
    }

    /// The answer is `None` unless the point is on a skinned or morphed surface.
    pub fn deformed(&self, world: &World) -> Option<Deformed> {
        let Anchor::Surface(point) = self.point? else { return None };
        Some(point.deformed(world, self.object?))
    }

    /// The point in model space. There is none with no object, or with one that a zero scale has flattened.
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
