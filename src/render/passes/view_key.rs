//! What a pipeline needs to know of the view that it draws, and of the light in it.

use super::assets::Assets;
use super::surface_key::Constant;
use crate::math::DepthOrder;
use crate::render::frame::CascadeDisplay;
use crate::render::frame::Effects;
use crate::render::resources::bindings::{ViewBindings, ViewMaps};
use crate::render::resources::uniforms::has_sky;
use crate::render::settings::Background;
use crate::scene::Topology;

/// Bind group 0, with what its pipelines must know of it.
pub struct BoundView {
    pub key: ViewKey,
    pub group: wgpu::BindGroup,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ViewKey {
    pub viewer: Viewer,
    pub depth_order: DepthOrder,
    pub backdrop: Backdrop,
    /// So that those which lie on faces are drawn whole.
    pub lifts_lines: bool,
    pub light: LightKey,
}

/// Whose eyes the picture is seen through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Viewer {
    Camera,
    Observer,
    Sun,
}

/// Numbered as in `backdrop.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Backdrop {
    Plain,
    Sky,
    Surroundings,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LightKey {
    pub has_sun: bool,
    pub is_outdoors: bool,
    pub has_environment_map: bool,
    pub punctual_lights: u8,
    /// Along each side of the shadows' filter, and 0 with no shadows.
    pub shadow_taps: u8,
    pub tints_cascades: bool,
    pub has_ambient_occlusion: bool,
    pub has_eye_dome: bool,
    pub is_full: bool,
    pub filters_in_shader: bool,
    pub refracts: bool,
}

impl Assets<'_> {
    pub fn view(&self, bindings: &ViewBindings, key: ViewKey, maps: &ViewMaps) -> BoundView {
        BoundView { key, group: bindings.group(self.gpu, self.layouts, maps) }
    }
}

impl ViewKey {
    /// For a pass that shades nothing.
    pub fn bare(viewer: Viewer) -> Self {
        let (depth_order, backdrop) = (DepthOrder::Reversed, Backdrop::Plain);
        Self { viewer, depth_order, backdrop, lifts_lines: false, light: LightKey::default() }
    }

    pub fn of_camera(Assets { world, frame, .. }: Assets, light: LightKey) -> Self {
        let backdrop = match frame.settings.background {
            Background::Environment => Backdrop::Surroundings,
            _ if has_sky(world, frame.settings) => Backdrop::Sky,
            _ => Backdrop::Plain,
        };
        let lifts_lines = frame.lifts_lines(world);
        Self {
            viewer: Viewer::Camera,
            depth_order: frame.viewpoint.camera.clip.depth_order,
            backdrop,
            lifts_lines,
            light,
        }
    }

    pub fn of_observer(assets: Assets, light: LightKey) -> Self {
        let depth_order = assets.frame.viewing_camera().clip.depth_order;
        Self { viewer: Viewer::Observer, depth_order, backdrop: Backdrop::Plain, ..Self::of_camera(assets, light) }
    }

    pub fn constants(self) -> [Constant; 12] {
        [
            ("OBSERVED", (self.viewer == Viewer::Observer).into()),
            ("IS_SHADOW", (self.viewer == Viewer::Sun).into()),
            ("BACKDROP", (self.backdrop as u8).into()),
            ("HAS_SUN", self.light.has_sun.into()),
            ("IS_OUTDOORS", self.light.is_outdoors.into()),
            ("HAS_ENVIRONMENT_MAP", self.light.has_environment_map.into()),
            ("PUNCTUAL_LIGHTS", self.light.punctual_lights.into()),
            ("SHADOW_TAPS", self.light.shadow_taps.into()),
            ("TINTS_CASCADES", self.light.tints_cascades.into()),
            ("HAS_AMBIENT_OCCLUSION", self.light.has_ambient_occlusion.into()),
            ("HAS_EYE_DOME", self.light.has_eye_dome.into()),
            ("IS_FULL", self.light.is_full.into()),
        ]
    }
}

impl LightKey {
    /// For a frame whose earlier passes have made `maps`.
    pub fn new(Assets { gpu, world, frame, .. }: Assets, maps: &ViewMaps, refracts: bool) -> Self {
        let (has_effects, is_shed) = (frame.settings.has_effects(), frame.detail.effects == Effects::Shed);
        Self {
            has_sun: frame.sun_as_given().is_some(),
            is_outdoors: world.scene().setting.is_some(),
            has_environment_map: maps.environment.is_some(),
            punctual_lights: world.scene().lights.len() as u8,
            shadow_taps: maps.shadows.map_or(0, |_| if is_shed { 2 } else { 3 }),
            tints_cascades: maps.shadows.is_some() && frame.cascade_display == CascadeDisplay::Tinted,
            has_ambient_occlusion: maps.ambient_occlusion.is_some(),
            has_eye_dome: has_effects && maps.prepass.is_some() && world.has(Topology::Points),
            is_full: has_effects,
            filters_in_shader: has_effects && !is_shed && gpu.is_software(),
            refracts,
        }
    }
}
