//! The `Light` uniform of `view.wgsl` and `PunctualLight` of `lighting.wgsl`. A light's colour is the radiance of a
//! white surface that faces it.

use std::f32::consts::PI;

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec2, Vec3, Vec4};

use crate::math::level_axes;
use crate::render::frame::Frame;
use crate::render::settings::Sun;
use crate::scene::{LightKind, PunctualLight};
use crate::world::{Framing, World};

/// Beside the sun, a file's lights add no more than this to the middle of the scene.
const BRIGHTEST_BESIDE_SUN: f32 = 1.0;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct LightUniform {
    pub to_sun: Vec3,
    pub exposure: f32,
    pub stage_front: Vec4,
    pub map_x: Vec4,
    pub map_z: Vec4,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct PunctualLightUniform {
    pub position: Vec3,
    pub has_position: f32,
    pub back: Vec3,
    pub inverse_range: f32,
    pub color: Vec4,
    pub cone: Vec2,
    padding: Vec2,
}

impl LightUniform {
    pub fn new(frame: &Frame) -> Self {
        let level = level_axes(frame.viewpoint.up);
        let toward_sun =
            frame.sun_direction().and_then(|sun| level.y_axis.cross(sun).cross(level.y_axis).try_normalize());
        let [stage_front, map_x, map_z] =
            [toward_sun.unwrap_or(level.z_axis), level.x_axis, level.z_axis].map(|axis| axis.as_vec3().extend(0.0));
        let to_sun = frame.sun_direction().unwrap_or(frame.default_sun.normalize()).as_vec3();
        Self { to_sun, exposure: frame.settings.exposure.exp2() as f32, stage_front, map_x, map_z }
    }
}

impl PunctualLightUniform {
    /// Exporters disagree about units by a thousand times and more, so beside the sun the lights are dimmed together until
    /// they no longer burn the scene out. With no sun they are exactly as the file has them.
    pub fn all(world: &World, frame: &Frame, render_origin: DVec3) -> Vec<Self> {
        let mut lights: Vec<_> =
            world.scene().lights.iter().map(|light| Self::new(world, light, render_origin)).collect();
        if frame.settings.sun != Sun::Off && !lights.is_empty() {
            let (middle, radius) = (
                (Framing::of(world).bounds().centre() - render_origin).as_vec3(),
                Framing::of(world).bounds().half_size().length() as f32,
            );
            let total: f32 = lights.iter().map(|light| light.strength_about(middle, radius / 2.0)).sum();
            for light in &mut lights {
                light.color *= (BRIGHTEST_BESIDE_SUN / total).min(1.0);
            }
        }
        lights
    }

    fn new(world: &World, light: &PunctualLight, render_origin: DVec3) -> Self {
        let placed = world.scene().world_from_node(light.node);
        let cone = match light.kind {
            LightKind::Spot { inner, outer } => Vec2::new(1.0, -outer.cos()) / (inner.cos() - outer.cos()).max(1e-3),
            LightKind::Directional | LightKind::Point => Vec2::new(0.0, 1.0),
        };
        let has_position = light.kind != LightKind::Directional;
        Self {
            position: (placed.translation - render_origin).as_vec3(),
            has_position: has_position.into(),
            back: placed.matrix3.z_axis.normalize_or(DVec3::Z).as_vec3(),
            inverse_range: if has_position { light.range.recip().min(1e9) } else { 0.0 },
            color: (light.intensity / PI).extend(0.0),
            cone,
            padding: Vec2::ZERO,
        }
    }

    /// Returns the light's strength at `point`, taking its distance to be at least `least_distance`.
    fn strength_about(&self, point: Vec3, least_distance: f32) -> f32 {
        let distance = if self.has_position > 0.0 { self.position.distance(point).max(least_distance) } else { 1.0 };
        self.color.max_element() / (distance * distance)
    }
}
