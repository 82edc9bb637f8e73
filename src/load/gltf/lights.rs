//! A file's punctual lights.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use glam::Vec3;

use super::schema::{self, Light};
use crate::load::error::{Fault, Result};
use crate::scene::{LightKind, NodeId, PunctualLight};

/// Brighter than the sun is at noon, from a kilometre away.
const LARGEST_INTENSITY: f32 = 1e12;

/// `light` as `node` carries it.
pub fn convert(light: &Light, node: NodeId) -> Result<PunctualLight> {
    let outer = light.spot.outer_cone_angle.unwrap_or(FRAC_PI_4).clamp(0.0, FRAC_PI_2);
    let kind = match light.kind {
        schema::LightKind::Directional => LightKind::Directional,
        schema::LightKind::Point => LightKind::Point,
        schema::LightKind::Spot => LightKind::Spot { inner: light.spot.inner_cone_angle.clamp(0.0, outer), outer },
        schema::LightKind::Unknown => return Err(Fault::invalid("it is not a directional, point or spot light")),
    };
    let color = light.color.map_or(Vec3::ONE, Vec3::from).saturate();
    let intensity = color * light.intensity.unwrap_or(1.0).clamp(0.0, LARGEST_INTENSITY);
    let range = light.range.filter(|range| range.is_normal() && *range > 0.0).unwrap_or(f32::INFINITY);
    Ok(PunctualLight { node, kind, intensity, range })
}
