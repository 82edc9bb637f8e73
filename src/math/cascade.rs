//! Cascaded shadow maps (CSM): fitting the sun's camera to one slice of a frustum.

use std::ops::Range;

use glam::{DMat3, DVec2, DVec3};

use super::camera::Camera;
use super::convention::{ClipSpace, Convention, DepthOrder};
use super::error::CameraError;
use super::projection::Projection;
use super::view::View;
use super::viewport::Viewport;

/// The cascade's box moves in steps of about this fraction of its side, and is padded by one step so that it still
/// holds its slice.
const STEP: f64 = 1.0 / 16.0;
/// A box that would reach this fraction of the scene's width is put around the whole scene instead. That loses little
/// resolution, and the box then never moves.
const NEARLY_WHOLE: f64 = 0.6;

/// One cascade of a cascaded shadow map (CSM): an orthographic camera that looks along the sunlight, and covers one
/// slice of the viewer's frustum. Its depth buffer is a shadow map.
///
/// A shadow's edge shimmers if the map's texels slide over the scene. So the box is fitted to a sphere, whose size does
/// not change as the viewer turns, and it moves only by whole texels (texel snapping).
///
/// ```
/// use clipspace::glam::DVec3;
/// use clipspace::math::{Camera, Cascade, ClipSpace, Fov, Projection, View, Viewport};
///
/// let view = View::look_at(DVec3::new(0.0, 2.0, 0.0), DVec3::new(0.0, 0.0, -10.0), DVec3::Y)?;
/// let lens = Projection::perspective(Fov::Vertical(1.0), 1.0, 0.1, 500.0)?;
/// let viewer = Camera::new(view, lens, ClipSpace::VULKAN, Viewport::new(512, 512)?);
/// let scene = [DVec3::splat(-500.0), DVec3::splat(500.0)];
/// let cascade = Cascade::fit(&viewer, 0.0..20.0, DVec3::Y, scene, 1024)?;
///
/// // A cloud that the viewer cannot see shadows the ground that it can: they fall on one texel.
/// let [ground, cloud] = [0.0, 400.0].map(|y| cascade.camera.project(DVec3::new(0.0, y, -10.0)).unwrap());
/// assert!(ground.truncate().abs_diff_eq(cloud.truncate(), 1e-9) && ground.z < cloud.z);
/// # Ok::<(), clipspace::math::CameraError>(())
/// ```
#[doc(alias("CSM", "cascaded_shadow_map", "shadow_map"))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cascade {
    /// The sun's camera. Its eye is in the middle of the slice, and its near plane is behind that, on the sun's side of
    /// the whole scene. It has reverse-Z, so that depth is finest around the slice however far the scene reaches.
    pub camera: Camera,
    /// The distance in front of the viewer's eye at which the slice starts.
    pub start: f64,
    /// The distance at which the slice ends.
    pub end: f64,
}

impl Cascade {
    /// Fits a cascade to what `viewer` sees within the distances `slice`, for a shadow map that is `texels` square.
    /// `scene` is the least and the greatest corner of a box around all that can cast a shadow or receive one.
    ///
    /// # Errors
    /// When `to_sun` or `texels` is zero, the scene is a point, or anything is not finite.
    pub fn fit(
        viewer: &Camera,
        slice: Range<f64>,
        to_sun: DVec3,
        scene: [DVec3; 2],
        texels: u32,
    ) -> Result<Self, CameraError> {
        let (sun, viewport) = (View::look_to(DVec3::ZERO, -to_sun, DVec3::Y)?, Viewport::new(texels, texels)?);
        let sun_from_world = DMat3::from_mat4(sun.view_from_world());
        let scene_centre = sun_from_world * scene[0].midpoint(scene[1]);
        let scene_half_size = sun_from_world.abs() * (scene[1] - scene[0]) / 2.0;
        let scene_radius = scene_half_size.x.max(scene_half_size.y);

        let (centre, radius) = sphere_around(viewer, &slice);
        let (centre, radius, depth) = match radius < NEARLY_WHOLE * scene_radius {
            true => (sun_from_world * centre, radius, radius),
            false => (scene_centre, scene_radius, scene_radius.max(scene_half_size.z)),
        };
        let [half_side, far] = [radius, depth].map(|size| rounded_up(size * (1.0 + 2.0 * STEP), 4.0));
        let step = 2.0 * half_side / f64::from(texels) * (STEP * f64::from(texels)).floor().max(1.0);
        let centre = (centre / step).round() * step;
        let near = -rounded_up((scene_centre.z + scene_half_size.z - centre.z + step).max(far), 1.0);

        let view = sun.relative_to(-(sun_from_world.transpose() * centre));
        let projection = Projection::orthographic(2.0 * half_side, 1.0, near, far)?;
        let camera = Camera::new(view, projection, ClipSpace::new(Convention::Vulkan, DepthOrder::Reversed), viewport);
        Ok(Self { camera, start: slice.start, end: slice.end })
    }

    /// The width of one texel of the shadow map, in world units.
    pub fn texel_size(&self) -> f64 {
        self.camera.projection.window().size().x / self.camera.viewport.size().x
    }
}

/// Returns the centre and radius of the slice's bounding sphere. The centre is on the line through the slice's two
/// ends, as far from the corners of one as from those of the other.
fn sphere_around(viewer: &Camera, slice: &Range<f64>) -> (DVec3, f64) {
    let windows = [slice.start, slice.end].map(|distance| (viewer.projection.window_at(distance), distance));
    let [start, end] = windows.map(|(window, distance)| window.centre().extend(-distance));
    let [start_size, end_size] = windows.map(|(window, _)| window.size() / 2.0);
    let lean = (end_size.length_squared() - start_size.length_squared()) / start.distance_squared(end);
    let centre = start.lerp(end, if lean < 1.0 { 0.5 + 0.5 * lean } else { 1.0 });
    let to_farthest_corner = |middle: DVec3, size: DVec2| ((middle - centre).abs() + size.extend(0.0)).length();
    let radius = to_farthest_corner(start, start_size).max(to_farthest_corner(end, end_size));
    (viewer.view.world_from_view().transform_point3(centre), radius)
}

/// Rounds up to one of `per_octave` sizes in each doubling, so that a small change usually changes nothing.
fn rounded_up(size: f64, per_octave: f64) -> f64 {
    ((size.log2() * per_octave).ceil() / per_octave).exp2()
}
