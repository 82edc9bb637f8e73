//! What a pipeline needs to know about the view that it draws, and about the lighting in that view.

use super::surface_key::Constant;
use crate::math::DepthOrder;
use crate::render::device::gpu::Gpu;
use crate::render::frame::{CascadeDisplay, Effects, Frame};
use crate::render::resources::bindings::ViewMaps;
use crate::render::resources::uniforms::has_sky;
use crate::render::settings::Background;
use crate::scene::Topology;
use crate::world::World;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ViewKey {
    /// Whether the view is an observer's, who looks at a frozen camera from outside.
    pub is_observer: bool,
    pub depth_order: DepthOrder,
    pub skybox: SkyboxKind,
    /// Whether lines are moved toward the eye, so that those which lie on faces are drawn whole.
    pub lifts_lines: bool,
    pub light: LightKey,
}

/// The values are numbered as in `skybox.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SkyboxKind {
    Plain,
    Sky,
    Environment,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LightKey {
    pub has_sun: bool,
    pub is_outdoors: bool,
    pub has_environment_map: bool,
    pub punctual_lights: u8,
    /// The number of taps along each side of the PCF shadow filter, or 0 for no shadows.
    pub shadow_taps: u8,
    pub tints_cascades: bool,
    pub has_ambient_occlusion: bool,
    pub has_eye_dome: bool,
    pub is_full_quality: bool,
    /// Whether the shader does its own anisotropic filtering.
    pub filters_in_shader: bool,
    /// Whether the transmission pass has drawn a picture for glass to refract.
    pub refracts: bool,
}

impl ViewKey {
    /// Returns the key for a pass that shades nothing. It has reverse-Z.
    pub fn unshaded() -> Self {
        Self {
            is_observer: false,
            depth_order: DepthOrder::Reversed,
            skybox: SkyboxKind::Plain,
            lifts_lines: false,
            light: LightKey::default(),
        }
    }

    pub fn of_camera(world: &World, frame: &Frame, light: LightKey) -> Self {
        let skybox = match frame.settings.background {
            Background::Environment => SkyboxKind::Environment,
            _ if has_sky(world, frame.settings) => SkyboxKind::Sky,
            _ => SkyboxKind::Plain,
        };
        let depth_order = frame.viewpoint.camera.clip.depth_order;
        Self { is_observer: false, depth_order, skybox, lifts_lines: frame.lifts_lines(world), light }
    }

    pub fn of_observer(world: &World, frame: &Frame, light: LightKey) -> Self {
        let depth_order = frame.viewing_camera().clip.depth_order;
        Self { is_observer: true, depth_order, skybox: SkyboxKind::Plain, ..Self::of_camera(world, frame, light) }
    }

    /// Returns the constants that `space_morph.wgsl` needs.
    pub fn space_morph_constants(self) -> [Constant; 1] {
        [("OBSERVED", self.is_observer.into())]
    }

    /// Returns the constants that `ibl.wgsl` needs.
    pub fn ibl_constants(self) -> [Constant; 3] {
        [
            ("IS_OUTDOORS", self.light.is_outdoors.into()),
            ("HAS_ENVIRONMENT_MAP", self.light.has_environment_map.into()),
            ("IS_FULL_QUALITY", self.light.is_full_quality.into()),
        ]
    }
}

impl LightKey {
    /// Returns the key for a frame whose earlier passes have made `maps`.
    pub fn new(gpu: &Gpu, world: &World, frame: &Frame, maps: &ViewMaps, refracts: bool) -> Self {
        let (has_effects, is_shed) = (frame.settings.has_effects(), frame.detail.effects == Effects::Reduced);
        Self {
            has_sun: frame.sun_as_given().is_some(),
            is_outdoors: world.scene().setting.is_some(),
            has_environment_map: maps.environment.is_some(),
            punctual_lights: world.scene().lights.len() as u8,
            shadow_taps: maps.shadows.map_or(0, |_| if is_shed { 2 } else { 3 }),
            tints_cascades: maps.shadows.is_some() && frame.cascade_display == CascadeDisplay::Tinted,
            has_ambient_occlusion: maps.ambient_occlusion.is_some(),
            has_eye_dome: has_effects && maps.prepass.is_some() && world.has(Topology::Points),
            is_full_quality: has_effects,
            filters_in_shader: has_effects && !is_shed && gpu.is_software(),
            refracts,
        }
    }
}
