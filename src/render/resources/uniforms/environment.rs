//! `Environment`, in `environment.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::camera::{anchor_distance, far_depth};
use crate::controls::{Shot, level_axes};
use crate::math::ProjectionKind;
use crate::render::frame::{Background, Shading, Style};
use crate::scene::linear_from_srgb;
use crate::world::World;

/// Toward the key light, on a stage whose Y is up, whichever axis the model calls up.
const TO_KEY: Vec3 = Vec3::new(0.507, 0.761, 0.406);

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct EnvironmentUniform {
    pub up: Vec3,
    pub far_depth: f32,
    pub to_key: Vec3,
    pub perspective: f32,
    pub gaze: Vec3,
    pub haze_start: f32,
    pub sky_right: Vec3,
    pub haze_per_unit: f32,
    pub sky_up: Vec3,
    pub point_spacing: f32,
    pub flat_color: Vec3,
    pub is_flat: f32,
    pub viewport: Vec2,
    padding: Vec2,
}

impl EnvironmentUniform {
    /// In clear air, before a plain backdrop. Points spread to fill the gaps if only `point_share` of them are drawn.
    pub fn new(world: &World, Shot { rig, camera }: &Shot, style: Style, point_share: f64) -> Self {
        let pixels_per_unit = camera.viewport.size().y / camera.projection.window_at(1.0).size().y;
        Self {
            up: rig.up.as_vec3(),
            to_key: level_axes(rig.up).as_mat3() * TO_KEY,
            perspective: f32::from(camera.projection.kind() == ProjectionKind::Perspective),
            gaze: camera.view.gaze().as_vec3(),
            point_spacing: (world.point_spacing() / point_share.sqrt() * pixels_per_unit) as f32,
            flat_color: linear_color(style.background),
            is_flat: f32::from(style.background != Background::Gradient),
            viewport: camera.viewport.size().as_vec2(),
            far_depth: far_depth(camera.clip.depth_order),
            ..Self::zeroed()
        }
    }

    /// With a sky and haze, if it [has one](has_sky).
    pub fn outdoors(self, world: &World, shot @ Shot { rig, camera }: &Shot, style: Style) -> Self {
        let Some(setting) = world.scene().setting.filter(|_| has_sky(world, style)) else { return self };
        // The sky and the haze go by the rig, so that neither changes while a dolly zoom draws the camera back.
        let half_height = rig.lens.perspective_height_at(0.5, camera.viewport.aspect());
        // From afar, the haze begins at the heart of the place, which would otherwise be lost in it.
        let starts = [world.depth_range(&camera.view).start, camera.view.distance_to(setting.target)];
        Self {
            sky_right: (camera.view.right() * half_height * camera.viewport.aspect()).as_vec3(),
            sky_up: (camera.view.up() * half_height).as_vec3(),
            haze_start: (starts.into_iter().fold(rig.pullback(), f64::max) - anchor_distance(shot)) as f32,
            haze_per_unit: setting.haze_distance.recip() as f32,
            ..self
        }
    }
}

/// Whether the scene is a place, and is shown in its own colours.
pub fn has_sky(world: &World, style: Style) -> bool {
    let in_colour = matches!(style.shading, Shading::Lit | Shading::Unlit) && style.background == Background::Gradient;
    in_colour && world.scene().setting.is_some()
}

/// Black for a gradient, which is drawn over it.
pub fn linear_color(background: Background) -> Vec3 {
    match background {
        Background::Gradient => Vec3::ZERO,
        Background::Flat(srgb) => srgb.map(|byte| linear_from_srgb(f32::from(byte) / 255.0)).into(),
    }
}
