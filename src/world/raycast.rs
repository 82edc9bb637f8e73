//! Picking: the first surface along a sight line.

use std::cell::RefCell;
use std::ops::Range;

use glam::{DVec2, DVec3};

use super::element::{Element, area_normal, fraction_nearest};
use super::objects::{ObjectId, Winding, World};
use crate::math::{Camera, DepthFormat, DepthOrder, ProjectionKind, Ray};
use crate::scene::{Bounds, Sides, Topology};

/// How many pixels from a point or a line still count as on it.
const REACH_IN_PIXELS: f64 = 4.0;

/// A stretch of one pixel's sight line.
#[derive(Clone, Debug)]
pub struct RayQuery {
    ray: Ray,
    /// The sight line [`REACH_IN_PIXELS`] to the side.
    beside: Ray,
    distances: Range<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub object: ObjectId,
    pub point: DVec3,
}

impl RayQuery {
    /// What `camera` shows at `pixel`: from its near plane to its far plane.
    pub fn through(camera: &Camera, pixel: DVec2) -> Self {
        let distances = camera.projection.near()..camera.projection.far();
        Self { ray: camera.ray(pixel), beside: camera.ray(pixel + DVec2::X * REACH_IN_PIXELS), distances }
    }

    #[must_use]
    pub fn between(self, distances: Range<f64>) -> Self {
        Self { distances, ..self }
    }

    /// How far from the line a point or an edge is met, there.
    pub fn reach_abreast_of(&self, point: DVec3) -> f64 {
        self.reach_at(self.distance_abreast_of(point))
    }

    fn reach_at(&self, distance: f64) -> f64 {
        self.ray.at(distance).distance(self.beside.at(distance))
    }

    fn distance_abreast_of(&self, point: DVec3) -> f64 {
        (point - self.ray.origin).dot(self.ray.direction) / self.ray.direction.length_squared()
    }

    /// Where the line enters a box that has been widened by the probe's reach: the slab test.
    fn enters(&self, bounds: Bounds) -> Option<f64> {
        let Ray { origin, direction } = self.ray;
        let reach = self.reach_at(self.distance_abreast_of(bounds.centre()).abs() + bounds.half_size().length());
        let (a, b) = ((bounds.min - reach - origin) / direction, (bounds.max + reach - origin) / direction);
        let enter = a.min(b).max_element().max(self.distances.start);
        (enter <= a.max(b).min_element().min(self.distances.end)).then_some(enter)
    }

    /// The line is inside a triangle when it passes all three edges on the same side.
    fn meets_triangle(&self, corners: [DVec3; 3], shown: Option<Winding>) -> Option<f64> {
        let [a, b, c] = corners.map(|corner| corner - self.ray.origin);
        let sides =
            DVec3::from([(a, b), (b, c), (c, a)].map(|(from, to)| from.cross(to - from).dot(self.ray.direction)));
        let winding = winding_along(sides.element_sum());
        let tolerance = 1e-9 * sides.abs().element_sum();
        let inside = sides.max_element() <= tolerance || sides.min_element() >= -tolerance;
        let normal = (b - a).cross(c - a);
        (inside && shown.is_none_or(|shown| shown == winding)).then(|| a.dot(normal) / self.ray.direction.dot(normal))
    }

    /// From the near plane to just short of `point`, which leaves out the surface that it is on. `None` out of view.
    fn before(camera: &Camera, point: DVec3) -> Option<Self> {
        let pixel = camera.project(point).filter(|_| camera.frustum().contains(point))?;
        let (near, distance) = (camera.projection.near(), camera.view.distance_to(point));
        Some(Self::through(camera, pixel.truncate()).between(near..distance - 1e-6 * (distance - near)))
    }

    /// A point is a line of no length.
    fn grazes_line(&self, from: DVec3, to: DVec3) -> Option<f64> {
        let across = |vector: DVec3| vector.reject_from(self.ray.direction);
        let nearest = from.lerp(to, fraction_nearest(across(self.ray.origin - from), across(to - from)));
        let distance = self.distance_abreast_of(nearest);
        (nearest.distance(self.ray.at(distance)) <= self.reach_at(distance)).then_some(distance)
    }
}

/// How a triangle winds, given its normal's dot product with the sight line.
pub(super) fn winding_along(dot: f64) -> Winding {
    if dot < 0.0 { Winding::Anticlockwise } else { Winding::Clockwise }
}

/// A triangle's area as projected along its sight line: negative where its anticlockwise side faces the eye.
pub(super) fn projected_area(triangle: Element, camera: &Camera) -> f64 {
    area_normal(triangle).dot(match camera.projection.kind() {
        ProjectionKind::Perspective => (triangle[0] - camera.view.eye()).normalize_or_zero(),
        ProjectionKind::Orthographic => camera.view.gaze(),
    })
}

/// The least gap that the renderer's float buffer tells apart. Depth that runs from −1 to 1 gains nothing by reverse-Z.
fn depth_gap(camera: &Camera, distance: f64) -> f64 {
    let ndc = camera.clip.ndc_box();
    let is_signed = ndc.left_bottom_near.z != 0.0 && ndc.right_top_far.z != 0.0;
    let order = if is_signed { DepthOrder::Standard } else { camera.clip.depth_order };
    camera.projection.resolvable_gap(distance, DepthFormat::Float32, order)
}

impl World {
    /// The first thing that `query` meets, of those that are drawn from its side.
    pub fn pick(&self, query: &RayQuery) -> Option<Hit> {
        let best = self.hierarchy.lowest(|aabb| query.enters(self.bounds_of(aabb)), |id, _| self.meet(query, id))?;
        Some(Hit { object: best.id, point: query.ray.at(best.score) })
    }

    /// How far it is from `point` to the first triangle in the unit `direction`, whichever way that faces.
    pub fn surface_along(&self, point: DVec3, direction: DVec3) -> Option<f64> {
        let ray = Ray { origin: point, direction };
        let query = RayQuery { ray, beside: ray, distances: 0.0..f64::INFINITY };
        let meet = |id, _| self.is_solid(id).then(|| self.meet_from(&query, id, None))?;
        self.hierarchy
            .lowest(|aabb| query.enters(self.bounds_of(aabb).grown(1e-6 * f64::from(aabb.half_size.length()))), meet)
            .map(|best| best.score)
    }

    /// Those that may be in `bounds`.
    pub fn triangles_in(&self, bounds: Bounds) -> Vec<Element> {
        let (found, meets) = (RefCell::new(Vec::new()), |other: Bounds| {
            other.min.cmple(bounds.max).all() && other.max.cmpge(bounds.min).all()
        });
        let gather = |id, _| {
            let near =
                self.is_solid(id).then(|| self.elements(id).in_runs(meets).filter(|&it| meets(Bounds::around(it))));
            found.borrow_mut().extend(near.into_iter().flatten());
            None
        };
        self.hierarchy.lowest(|aabb| meets(self.bounds_of(aabb)).then_some(0.0), gather);
        found.into_inner()
    }

    fn is_solid(&self, id: ObjectId) -> bool {
        self.object(id).shows() && self.topology(id) == Topology::Triangles
    }

    /// The object that hides `point` from `camera`, if the point is in view.
    pub fn cover(&self, camera: &Camera, point: DVec3) -> Option<ObjectId> {
        self.pick(&RayQuery::before(camera, point)?).map(|hit| hit.object)
    }

    /// The same, among the objects that can occlude.
    pub fn solid_cover(&self, camera: &Camera, point: DVec3) -> Option<ObjectId> {
        let query = RayQuery::before(camera, point)?;
        let meet =
            |id, _| self.meet(&query, id).filter(|_| self.material(self.cluster_of(self.object(id))).is_opaque());
        self.hierarchy.lowest(|aabb| query.enters(self.bounds_of(aabb)), meet).map(|best| best.id)
    }

    /// The triangles that stand between `point` and the sun, whose camera `cascade` is.
    pub fn shadow_caster(&self, cascade: &Camera, point: DVec3) -> Option<ObjectId> {
        let query = RayQuery::before(cascade, point)?;
        let meet = |id, _| {
            let cluster = self.cluster_of(self.object(id));
            let casting =
                self.only_winding_drawn(id).filter(|_| self.material(cluster).casting_sides() == Sides::Front);
            self.is_solid(id).then(|| self.meet_from(&query, id, casting))?
        };
        self.hierarchy.lowest(|aabb| query.enters(self.bounds_of(aabb)), meet).map(|best| best.id)
    }

    /// Whether back-face culling removes the whole of an object.
    pub fn faces_away(&self, id: ObjectId, camera: &Camera) -> bool {
        let winding = |triangle| winding_along(projected_area(triangle, camera));
        self.only_winding_drawn(id).is_some_and(|drawn| self.elements(id).all().all(|it| winding(it) != drawn))
    }

    /// The object behind `hit` whose depth `camera` cannot tell from it, though `finer` can.
    pub fn rival(&self, hit: Hit, camera: &Camera, finer: &Camera) -> Option<ObjectId> {
        let (distance, pixel) = (camera.view.distance_to(hit.point), camera.project(hit.point)?.truncate());
        let [least, most] = [finer, camera].map(|it| depth_gap(it, distance));
        let behind = RayQuery::through(camera, pixel).between(distance + 2.0 * least..distance + most / 2.0);
        self.pick(&behind).map(|hit| hit.object)
    }

    /// `None` where both sides are drawn, or there are no sides.
    pub(super) fn only_winding_drawn(&self, id: ObjectId) -> Option<Winding> {
        let (object, cluster) = (self.object(id), self.cluster_of(self.object(id)));
        let has_back =
            self.primitive(cluster).topology == Topology::Triangles && self.material(cluster).sides == Sides::Front;
        has_back.then_some(object.winding)
    }

    fn meet(&self, query: &RayQuery, id: ObjectId) -> Option<f64> {
        self.meet_from(query, id, self.only_winding_drawn(id))
    }

    fn meet_from(&self, query: &RayQuery, id: ObjectId, shown: Option<Winding>) -> Option<f64> {
        let topology = Some(self.topology(id)).filter(|_| !self.object(id).is_hidden)?;
        let meet = |corners: [DVec3; 3]| match topology {
            Topology::Triangles => query.meets_triangle(corners, shown),
            Topology::Lines | Topology::Points => query.grazes_line(corners[0], corners[1]),
        };
        self.elements(id)
            .in_runs(|run| query.enters(run).is_some())
            .filter_map(meet)
            .filter(|distance| query.distances.contains(distance))
            .reduce(f64::min)
    }
}
