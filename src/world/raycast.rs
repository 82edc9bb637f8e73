//! Raycasts and picking: [`RayQuery`] is the picking ray through a pixel, and [`RayCaster`] finds what it hits.

use std::cell::RefCell;
use std::ops::Range;

use glam::{DVec2, DVec3};

use super::geometry::{Triangle, area_normal, fraction_nearest, nearest_point};
use super::objects::{ObjectId, Winding, World};
use super::triangles::Triangles;
use crate::cull::Aabb;
use crate::math::{Camera, DepthFormat, DepthOrder, ProjectionKind, Ray};
use crate::scene::{Bounds, Sides, Topology};

/// A ray hits a point or a line if it passes within this many pixels.
const PICK_RADIUS_IN_PIXELS: f64 = 4.0;

/// The picking ray through one pixel, limited to a range of distances.
#[derive(Clone, Debug)]
pub struct RayQuery {
    ray: Ray,
    /// The ray that is [`PICK_RADIUS_IN_PIXELS`] to the side. Its distance from `ray` is the pick radius.
    beside: Ray,
    distances: Range<f64>,
}

/// The object that a ray hit, and the point of the hit in world space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub object: ObjectId,
    pub point: DVec3,
}

impl RayQuery {
    /// Returns the ray through `pixel`, from the near plane of `camera` to its far plane.
    pub fn through(camera: &Camera, pixel: DVec2) -> Self {
        let distances = camera.projection.near()..camera.projection.far();
        Self { ray: camera.ray(pixel), beside: camera.ray(pixel + DVec2::X * PICK_RADIUS_IN_PIXELS), distances }
    }

    #[must_use]
    pub fn between(self, distances: Range<f64>) -> Self {
        Self { distances, ..self }
    }

    /// Returns how close the ray must pass to hit a point or a line at the depth of `point`, in world units.
    pub fn pick_radius_near(&self, point: DVec3) -> f64 {
        self.pick_radius_at(self.distance_along(point))
    }

    fn pick_radius_at(&self, distance: f64) -> f64 {
        self.ray.at(distance).distance(self.beside.at(distance))
    }

    fn distance_along(&self, point: DVec3) -> f64 {
        (point - self.ray.origin).dot(self.ray.direction) / self.ray.direction.length_squared()
    }

    /// Returns the distance at which the ray enters a box that is widened by the pick radius. This is the slab test.
    fn intersect_box(&self, bounds: Bounds) -> Option<f64> {
        let Ray { origin, direction } = self.ray;
        let reach = self.pick_radius_at(self.distance_along(bounds.centre()).abs() + bounds.half_size().length());
        let (a, b) = ((bounds.min - reach - origin) / direction, (bounds.max + reach - origin) / direction);
        let enter = a.min(b).max_element().max(self.distances.start);
        (enter <= a.max(b).min_element().min(self.distances.end)).then_some(enter)
    }

    /// Returns the distance to a triangle, unless its winding is not the one that is `shown`. The ray hits the triangle
    /// if it passes all three edges on the same side.
    fn intersect_triangle(&self, corners: [DVec3; 3], shown: Option<Winding>) -> Option<f64> {
        let [a, b, c] = corners.map(|corner| corner - self.ray.origin);
        let sides =
            DVec3::from([(a, b), (b, c), (c, a)].map(|(from, to)| from.cross(to - from).dot(self.ray.direction)));
        let winding = winding_along(sides.element_sum());
        let tolerance = 1e-9 * sides.abs().element_sum();
        let inside = sides.max_element() <= tolerance || sides.min_element() >= -tolerance;
        let normal = (b - a).cross(c - a);
        (inside && shown.is_none_or(|shown| shown == winding)).then(|| a.dot(normal) / self.ray.direction.dot(normal))
    }

    /// Returns the ray from the near plane to just short of `point`, so that it misses the surface that the point is
    /// on. Returns `None` if the point is out of view.
    fn before(camera: &Camera, point: DVec3) -> Option<Self> {
        if !camera.frustum().contains(point) {
            return None;
        }
        let pixel = camera.project(point)?;
        let (near, distance) = (camera.projection.near(), camera.view.distance_to(point));
        Some(Self::through(camera, pixel.truncate()).between(near..distance - 1e-6 * (distance - near)))
    }

    /// Returns the distance at which the ray passes within the pick radius of a line. A point is a line of no length.
    fn intersect_line(&self, from: DVec3, to: DVec3) -> Option<f64> {
        let across = |vector: DVec3| vector.reject_from(self.ray.direction);
        let nearest = from.lerp(to, fraction_nearest(across(self.ray.origin - from), across(to - from)));
        let distance = self.distance_along(nearest);
        (nearest.distance(self.ray.at(distance)) <= self.pick_radius_at(distance)).then_some(distance)
    }
}

/// Returns how a triangle winds on screen, given the dot product of its normal and the ray's direction.
pub(super) fn winding_along(dot: f64) -> Winding {
    if dot < 0.0 { Winding::Anticlockwise } else { Winding::Clockwise }
}

/// Returns a triangle's area as projected along the view ray. It is negative if the anticlockwise side faces the eye.
pub(super) fn projected_area(triangle: Triangle, camera: &Camera) -> f64 {
    area_normal(triangle).dot(match camera.projection.kind() {
        ProjectionKind::Perspective => (triangle[0] - camera.view.eye()).normalize_or_zero(),
        ProjectionKind::Orthographic => camera.view.gaze(),
    })
}

/// Returns the depth resolution of the renderer's float buffer at `distance`. Depth that runs from −1 to 1 gains
/// nothing from reverse-Z.
fn depth_gap(camera: &Camera, distance: f64) -> f64 {
    let ndc = camera.clip.ndc_box();
    let is_signed = ndc.left_bottom_near.z != 0.0 && ndc.right_top_far.z != 0.0;
    let order = if is_signed { DepthOrder::Standard } else { camera.clip.depth_order };
    camera.projection.resolvable_gap(distance, DepthFormat::Float32, order)
}

/// Casts rays into a world through its BVH, and answers related queries about surfaces.
#[derive(Clone, Copy)]
pub struct RayCaster<'a> {
    world: &'a World,
}

impl<'a> RayCaster<'a> {
    pub fn new(world: &'a World) -> Self {
        Self { world }
    }

    /// Returns the nearest hit along `query`. Hidden objects and culled back faces are not hit.
    pub fn intersect(self, query: &RayQuery) -> Option<Hit> {
        let enter = |aabb| query.intersect_box(self.world.bounds_of(aabb));
        let best = self.world.bvh.lowest(enter, |id, _| self.intersect_object(query, id))?;
        Some(Hit { object: best.id, point: query.ray.at(best.score) })
    }

    /// Returns the distance from `point` to the first triangle in the unit `direction`, whichever way that faces.
    pub fn distance_to_surface(self, point: DVec3, direction: DVec3) -> Option<f64> {
        let ray = Ray { origin: point, direction };
        let query = RayQuery { ray, beside: ray, distances: 0.0..f64::INFINITY };
        let intersect = |id, _| self.is_solid(id).then(|| self.intersect_faces(&query, id, None))?;
        let padded = |aabb: Aabb| self.world.bounds_of(aabb).grown(1e-6 * f64::from(aabb.half_size.length()));
        self.world.bvh.lowest(|aabb| query.intersect_box(padded(aabb)), intersect).map(|best| best.score)
    }

    /// Returns the visible triangles whose boxes overlap `bounds`.
    pub fn triangles_in(self, bounds: Bounds) -> Vec<Triangle> {
        let found = RefCell::new(Vec::new());
        let overlaps = |other: Bounds| other.min.cmple(bounds.max).all() && other.max.cmpge(bounds.min).all();
        let gather = |id, _| {
            if self.is_solid(id) {
                let near = Triangles::of(self.world, id).in_runs(overlaps);
                found.borrow_mut().extend(near.filter(|&triangle| overlaps(Bounds::around(triangle))));
            }
            None
        };
        self.world.bvh.lowest(|aabb| overlaps(self.world.bounds_of(aabb)).then_some(0.0), gather);
        found.into_inner()
    }

    fn is_solid(self, id: ObjectId) -> bool {
        self.world.object(id).shows() && self.world.topology(id) == Topology::Triangles
    }

    /// Returns the object that hides `point` from `camera`, if the point is in view.
    pub fn occluder_of(self, camera: &Camera, point: DVec3) -> Option<ObjectId> {
        self.intersect(&RayQuery::before(camera, point)?).map(|hit| hit.object)
    }

    /// Like [`occluder_of`](Self::occluder_of), but only opaque objects count.
    pub fn opaque_occluder_of(self, camera: &Camera, point: DVec3) -> Option<ObjectId> {
        let query = RayQuery::before(camera, point)?;
        let intersect = |id, _| {
            let material = self.world.material(self.world.cluster_of(self.world.object(id)));
            if material.is_opaque() { self.intersect_object(&query, id) } else { None }
        };
        self.world.bvh.lowest(|aabb| query.intersect_box(self.world.bounds_of(aabb)), intersect).map(|best| best.id)
    }

    /// Returns the object that casts a shadow on `point`. `cascade` is the camera of the sun's shadow map.
    pub fn shadow_caster(self, cascade: &Camera, point: DVec3) -> Option<ObjectId> {
        let query = RayQuery::before(cascade, point)?;
        let intersect = |id, _| {
            let cluster = self.world.cluster_of(self.world.object(id));
            let casting = match self.world.material(cluster).casting_sides() {
                Sides::Front => self.world.only_winding_drawn(id),
                Sides::Both => None,
            };
            self.is_solid(id).then(|| self.intersect_faces(&query, id, casting))?
        };
        self.world.bvh.lowest(|aabb| query.intersect_box(self.world.bounds_of(aabb)), intersect).map(|best| best.id)
    }

    /// Returns whether back-face culling removes the whole of an object.
    pub fn faces_away(self, id: ObjectId, camera: &Camera) -> bool {
        let winding = |triangle| winding_along(projected_area(triangle, camera));
        self.world
            .only_winding_drawn(id)
            .is_some_and(|drawn| Triangles::of(self.world, id).all().all(|it| winding(it) != drawn))
    }

    /// Returns the object just behind `hit` whose depth `camera` cannot tell from the hit's, although `finer` can.
    pub fn z_fighting_partner(self, hit: Hit, camera: &Camera, finer: &Camera) -> Option<ObjectId> {
        let (distance, pixel) = (camera.view.distance_to(hit.point), camera.project(hit.point)?.truncate());
        let [least, most] = [finer, camera].map(|it| depth_gap(it, distance));
        let behind = RayQuery::through(camera, pixel).between(distance + 2.0 * least..distance + most / 2.0);
        self.intersect(&behind).map(|hit| hit.object)
    }

    fn intersect_object(self, query: &RayQuery, id: ObjectId) -> Option<f64> {
        self.intersect_faces(query, id, self.world.only_winding_drawn(id))
    }

    fn intersect_faces(self, query: &RayQuery, id: ObjectId, shown: Option<Winding>) -> Option<f64> {
        if self.world.object(id).is_hidden {
            return None;
        }
        let topology = self.world.topology(id);
        let intersect = |corners: [DVec3; 3]| match topology {
            Topology::Triangles => query.intersect_triangle(corners, shown),
            Topology::Lines | Topology::Points => query.intersect_line(corners[0], corners[1]),
        };
        Triangles::of(self.world, id)
            .in_runs(|run| query.intersect_box(run).is_some())
            .filter_map(intersect)
            .filter(|distance| query.distances.contains(distance))
            .reduce(f64::min)
    }

    /// Returns the object whose surface is nearest to `point`, if that is within `reach`.
    pub fn object_at(self, point: DVec3, reach: f64) -> Option<ObjectId> {
        let gap = |bounds: Bounds| Some(bounds.distance_to(point)).filter(|&gap| gap <= reach);
        let to_surface = |id, _| {
            let near = Triangles::of(self.world, id).in_runs(|run| self.world.object(id).shows() && gap(run).is_some());
            near.map(|triangle| nearest_point(triangle, point).distance(point))
                .filter(|&it| it <= reach)
                .reduce(f64::min)
        };
        self.world.bvh.lowest(|aabb| gap(self.world.bounds_of(aabb)), to_surface).map(|best| best.id)
    }
}
