//! The `Environment` uniform of `view.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};

use super::camera::{anchor_distance, far_depth};
use crate::math::ProjectionKind;
use crate::render::frame::Viewpoint;
use crate::render::settings::{Background, RenderSettings, Shading};
use crate::scene::linear_from_srgb;
use crate::world::{DepthRanges, World};

/// These colours are as they are shown at an exposure of zero.
const SKY_COLOR: Vec3 = Vec3::new(0.07, 0.29, 0.70);
const HAZE_COLOR: Vec3 = Vec3::new(0.68, 0.77, 0.83);

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct EnvironmentUniform {
    pub up: Vec3,
    pub far_depth: f32,
    pub sky_middle: Vec3,
    pub perspective: f32,
    pub gaze: Vec3,
    pub haze_start: f32,
    pub sky_right: Vec3,
    pub haze_per_unit: f32,
    pub sky_up: Vec3,
    pub point_spacing: f32,
    pub flat_color: Vec3,
    pub is_flat: f32,
    pub sky_color: Vec3,
    pub pixel_size: f32,
    pub haze_color: Vec3,
    after_haze_color: f32,
    pub viewport: Vec2,
    padding: Vec2,
}

impl EnvironmentUniform {
    /// Describes a view with no haze and a plain background. Points grow to fill the gaps if only `point_share` of them
    /// are drawn.
    pub fn new(
        world: &World,
        Viewpoint { camera, up, .. }: &Viewpoint,
        settings: RenderSettings,
        point_share: f64,
    ) -> Self {
        let pixels_per_unit = camera.viewport.size().y / camera.projection.window_at(1.0).size().y;
        Self {
            up: up.as_vec3(),
            perspective: f32::from(camera.projection.kind() == ProjectionKind::Perspective),
            gaze: camera.view.gaze().as_vec3(),
            point_spacing: (world.point_spacing() / point_share.sqrt() * pixels_per_unit) as f32,
            pixel_size: pixels_per_unit.recip() as f32,
            flat_color: plain_color(settings.background).unwrap_or_default().truncate(),
            is_flat: f32::from(plain_color(settings.background).is_some()),
            viewport: camera.viewport.size().as_vec2(),
            far_depth: far_depth(camera.clip.depth_order),
            ..Self::zeroed()
        }
    }

    /// Adds the directions that the skybox is seen in. They follow the rig, so that they do not change while a dolly
    /// zoom draws the camera back, and an orthographic picture has them too.
    pub fn with_horizon(self, Viewpoint { camera, sky_half_height, .. }: &Viewpoint) -> Self {
        let (window, half_height) = (camera.projection.window(), *sky_half_height);
        let half_size = half_height * window.size() / window.size().y;
        let (right, up) = (camera.view.right() * half_size.x, camera.view.up() * half_size.y);
        let middle = camera.view.gaze() + 2.0 * (window.shift().x * right + window.shift().y * up);
        Self { sky_middle: middle.as_vec3(), sky_right: right.as_vec3(), sky_up: up.as_vec3(), ..self }
    }

    /// Adds a sky and haze, if the scene [has one](has_sky).
    pub fn outdoors(
        self,
        world: &World,
        viewpoint @ Viewpoint { camera, pullback, .. }: &Viewpoint,
        settings: RenderSettings,
    ) -> Self {
        let Some(setting) = world.scene().setting else { return self };
        if !has_sky(world, settings) {
            return self;
        }
        // From far away, the haze starts at the scene's centre, so that it does not hide the scene.
        let starts = [DepthRanges::of(world).of_scene(&camera.view).start, camera.view.distance_to(setting.target)];
        // Exposure brings the sky toward white but never to it, as on film.
        let gain = if settings.shading == Shading::Lit { settings.exposure.exp2() as f32 } else { 1.0 };
        let [sky_color, haze_color] = [SKY_COLOR, HAZE_COLOR].map(|color| 1.0 - (1.0 - color).powf(gain));
        Self {
            haze_start: (starts.into_iter().fold(*pullback, f64::max) - anchor_distance(viewpoint)) as f32,
            haze_per_unit: setting.haze_distance.recip() as f32,
            sky_color,
            haze_color,
            ..self
        }
    }
}

/// Returns whether the scene is outdoors, and is shown in its own colours.
pub fn has_sky(world: &World, settings: RenderSettings) -> bool {
    let in_colour =
        matches!(settings.shading, Shading::Lit | Shading::Unlit) && settings.background == Background::Gradient;
    in_colour && world.scene().setting.is_some()
}

/// Returns the background's linear colour with alpha, or `None` if the skybox has to draw it.
pub fn plain_color(background: Background) -> Option<Vec4> {
    match background {
        Background::Gradient | Background::Environment => None,
        Background::Transparent => Some(Vec4::ZERO),
        Background::Flat(srgb) => {
            Some(Vec3::from(srgb.map(|byte| linear_from_srgb(f32::from(byte) / 255.0))).extend(1.0))
        }
    }
}
