//! The whole chain from the world to a pixel, and back.

use glam::{DMat4, DVec2, DVec3};

use super::convention::ClipSpace;
use super::frustum::Frustum;
use super::projection::{Projection, ProjectionKind};
use super::view::View;
use super::viewport::Viewport;
use super::window::Window;

/// A view, a projection, a clip space and a viewport. Each part is valid by construction, so any may be replaced.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The camera's position and orientation.
    pub view: View,
    /// The volume that the camera sees from there.
    pub projection: Projection,
    /// The clip-space convention that the matrices are made for.
    pub clip: ClipSpace,
    /// The size of the picture, in pixels.
    pub viewport: Viewport,
}

/// The picking ray through a pixel, in world space. [`Camera::ray`] makes one, for raycasting.
#[doc(alias("picking", "raycast"))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// The point where the ray crosses the plane of the eye. In perspective, that is the eye itself.
    pub origin: DVec3,
    /// The ray's step for each unit of distance along the gaze. It is not normalized: off the axis it is longer than 1.
    pub direction: DVec3,
}

impl Ray {
    /// The point of the ray at `distance` in front of the eye.
    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + distance * self.direction
    }
}

impl Camera {
    /// Puts the parts together.
    pub fn new(view: View, projection: Projection, clip: ClipSpace, viewport: Viewport) -> Self {
        Self { view, projection, clip, viewport }
    }

    /// The view matrix.
    #[doc(alias("view_matrix", "extrinsics"))]
    pub fn view_from_world(&self) -> DMat4 {
        self.view.view_from_world()
    }

    /// The projection matrix.
    #[doc(alias = "projection_matrix")]
    pub fn clip_from_view(&self) -> DMat4 {
        self.projection.clip_from_view(self.clip)
    }

    /// The view-projection matrix: the projection matrix times the view matrix.
    #[doc(alias("view_projection", "view_proj"))]
    pub fn clip_from_world(&self) -> DMat4 {
        self.clip_from_view() * self.view_from_world()
    }

    /// The viewport matrix.
    pub fn pixel_from_ndc(&self) -> DMat4 {
        self.viewport.pixel_from_ndc(self.clip)
    }

    /// The six planes around what this camera sees, for frustum culling.
    pub fn frustum(&self) -> Frustum {
        Frustum::new(self.clip_from_view(), self.view_from_world(), self.clip)
    }

    /// The frustum with `pixels` more on every side of the picture.
    pub(crate) fn widened_frustum(&self, pixels: f64) -> Frustum {
        let size = self.viewport.size();
        let widening = DMat4::from_scale((size / (size + 2.0 * pixels)).extend(1.0));
        Frustum::new(widening * self.clip_from_view(), self.view_from_world(), self.clip)
    }

    /// The frustum's corners in the world: near then far, each as bottom left, bottom right, top right, top left.
    /// `None` when far is infinite; [`corners_at`](Self::corners_at) then gives a cut at any distance.
    pub fn corners(&self) -> Option<[DVec3; 8]> {
        let (near, far) = (self.projection.near(), self.projection.far());
        far.is_finite().then(|| std::array::from_fn(|i| self.corners_at(if i < 4 { near } else { far })[i % 4]))
    }

    /// The picture's corners in the world at `distance`: bottom left, bottom right, top right, top left.
    pub fn corners_at(&self, distance: f64) -> [DVec3; 4] {
        let Window { left, right, bottom, top } = self.projection.window_at(distance);
        let world_from_view = self.view.world_from_view();
        [(left, bottom), (right, bottom), (right, top), (left, top)]
            .map(|(x, y)| world_from_view.transform_point3(DVec3::new(x, y, -distance)))
    }

    /// A world point's pixel coordinates, with its NDC depth as z.
    ///
    /// `None` at or behind a perspective eye, where the divide by `w` would give a mirror image.
    #[doc(alias("world_to_screen", "world_to_viewport"))]
    pub fn project(&self, world: DVec3) -> Option<DVec3> {
        let clip = self.clip_from_view() * (self.view_from_world() * world.extend(1.0));
        let in_front = clip.w * self.projection.w_sign(self.clip) > 0.0;
        in_front.then(|| self.pixel_from_ndc().transform_point3(clip.truncate() / clip.w))
    }

    /// The world point at pixel coordinates x and y with NDC depth z: the inverse of [`project`](Self::project).
    ///
    /// `None` at the depth of an infinite far plane.
    #[doc(alias = "screen_to_world")]
    pub fn unproject(&self, pixel: DVec3) -> Option<DVec3> {
        // depth = (a·z + b) / (c·z + d), solved for the view-space z.
        let matrix = self.clip_from_view();
        let (a, b, c, d) = (matrix.z_axis.z, matrix.w_axis.z, matrix.z_axis.w, matrix.w_axis.w);
        let z = (b - pixel.z * d) / (pixel.z * c - a);
        z.is_finite().then(|| self.ray(pixel.truncate()).at(-z))
    }

    /// The picking ray through `pixel`, which is measured from the picture's top left corner.
    #[doc(alias("picking_ray", "screen_point_to_ray", "viewport_to_world"))]
    pub fn ray(&self, pixel: DVec2) -> Ray {
        let window = self.projection.window_at(1.0);
        let across = window.size() * pixel / self.viewport.size();
        let off_axis = (window.left + across.x) * self.view.right() + (window.top - across.y) * self.view.up();
        let (eye, gaze) = (self.view.eye(), self.view.gaze());
        match self.projection.kind() {
            ProjectionKind::Perspective => Ray { origin: eye, direction: gaze + off_axis },
            ProjectionKind::Orthographic => Ray { origin: eye + off_axis, direction: gaze },
        }
    }
}
