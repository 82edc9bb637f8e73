//! Everything that one picture depends on, but for the world itself.

use glam::{DMat3, DMat4, DVec2, DVec3, UVec2};

use super::settings::{Background, RenderSettings, Shading, Sun};
use crate::math::{Camera, DepthOrder, Viewport};
use crate::scene::Topology;
use crate::world::World;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// This is the camera that culls. The picture is its own, unless there is an observer.
    pub viewpoint: Viewpoint,
    pub settings: RenderSettings,
    pub observer: Option<Observer>,
    /// The grid is drawn if there is one.
    pub ground: Option<GroundGrid>,
    /// Whether the file's cameras may be drawn as small frustums.
    pub shows_gizmos: bool,
    /// The direction toward the sun, unless the settings give another.
    pub default_sun: DVec3,
    pub cascade_display: CascadeDisplay,
    pub detail: Detail,
}

/// A camera, and the few facts about how it is held that the sky, the haze and the shadows depend on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewpoint {
    pub camera: Camera,
    /// The world's up axis.
    pub up: DVec3,
    /// The distance along the gaze to the point of interest.
    pub focus_distance: f64,
    /// How far a dolly zoom has drawn the camera back from the user's eye.
    pub pullback: f64,
    /// The tangent of half the vertical angle that the sky is seen in. An orthographic camera has one too.
    pub sky_half_height: f64,
    /// Whether near and far were both fitted to the scene, so that nothing is clipped by them.
    pub has_fitted_planes: bool,
}

/// The grid that a model stands on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GroundGrid {
    /// These are the grid's right, up and front axes.
    pub axes: DMat3,
    /// The point under the model's middle.
    pub centre: DVec3,
    /// The grid has faded out at this distance from its centre.
    pub radius: f64,
    /// The distance between its fine lines, which is a power of ten.
    pub step: f64,
}

/// How much is shown of the shadows' cameras.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CascadeDisplay {
    #[default]
    Nothing,
    /// A box is drawn around each slice of a frozen camera's frustum.
    Boxes,
    /// The boxes are drawn, and the scene is tinted with each cascade's colour.
    Tinted,
}

/// The quality that a window gives up in order to hold its frame rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Detail {
    /// Clouds are thinned to about this many points.
    pub most_points: Option<u64>,
    pub urgency: Urgency,
    pub effects: Effects,
    /// This is the SSAO's strength from 0 to 1, so that it can fade in and out.
    pub ambient_occlusion: f32,
}

impl Detail {
    pub const FULL: Self =
        Self { most_points: None, urgency: Urgency::Saved, effects: Effects::All, ambient_occlusion: 1.0 };
    pub const LIVE: Self = Self { urgency: Urgency::Live, ..Self::FULL };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// The picture is to be saved.
    Saved,
    /// The picture is for an interactive view, so speed matters most.
    Live,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effects {
    All,
    /// There is no multisampling and no new ambient occlusion; shadows have a plainer filter, and one map is replaced
    /// at a time.
    Reduced,
}

impl Frame {
    /// Depth shading shows the buffer, which holds the far plane's depth wherever nothing is drawn.
    pub(super) fn with_true_background(mut self) -> Self {
        if (self.settings.shading, self.settings.background, self.observer)
            == (Shading::Depth, Background::Gradient, None)
        {
            let is_reversed = self.viewpoint.camera.clip.depth_order == DepthOrder::Reversed;
            self.settings.background = Background::Flat([if is_reversed { 0 } else { u8::MAX }; 3]);
        }
        self
    }

    /// Returns the observer's viewpoint if there is one, and otherwise the camera's.
    pub fn viewing(&self) -> &Viewpoint {
        self.observer.as_ref().map_or(&self.viewpoint, |observer| &observer.viewpoint)
    }

    pub fn viewing_camera(&self) -> &Camera {
        &self.viewing().camera
    }

    /// Returns the unit vector toward the sun, or `None` if the sun is off.
    pub fn sun_direction(&self) -> Option<DVec3> {
        self.sun_as_given().map(|sun| (sun / sun.abs().max_element()).normalize())
    }

    pub fn sun_as_given(&self) -> Option<DVec3> {
        match self.settings.sun {
            Sun::OverShoulder => Some(self.default_sun),
            Sun::Toward(direction) => Some(direction),
            Sun::Off => None,
        }
    }

    /// Whether lines are drawn a little nearer than they are. Depth is shown exactly, and a wireframe has no faces.
    pub(super) fn lifts_lines(&self, world: &World) -> bool {
        let has_both = world.has(Topology::Lines) && world.has(Topology::Triangles);
        has_both && !matches!(self.settings.shading, Shading::Depth | Shading::Wireframe)
    }
}

/// A second camera that looks at a frozen one from outside, while the scene is carried down the frozen one's spaces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observer {
    pub viewpoint: Viewpoint,
    /// Where the vertex shader puts a point of the world, in homogeneous coordinates.
    pub shown_from_world: DMat4,
    /// The frozen frustum's corners in the world: near, and then far.
    pub frustum_corners: [DVec3; 8],
    /// How much of what the frozen camera clips has been cut away, from 0 to 1.
    pub clipping: f64,
    /// Whether the scene has been flattened into the picture.
    pub is_flat: bool,
    pub inset: Option<Inset>,
}

/// Where the camera's own picture goes in the observer's, in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inset {
    pub corner: UVec2,
    pub size: UVec2,
}

impl Inset {
    /// Places an inset at the bottom left, with the camera's aspect ratio. Returns `None` if it would be too small to
    /// read.
    pub fn of(viewport: Viewport, aspect: f64) -> Option<Self> {
        const SHARE: f64 = 0.27;
        const SMALLEST: u32 = 32;
        let height = viewport.size().y.min(viewport.size().x / aspect);
        let size = (DVec2::new(aspect * height, height) * SHARE).round().as_uvec2();
        let margin = size.min_element() / 14;
        (size.min_element() >= SMALLEST)
            .then(|| Self { corner: UVec2::new(margin, viewport.height() - size.y - margin), size })
    }

    /// Returns how far across and down the inset `pixel` is, from 0 to 1, or `None` if it is outside.
    pub fn share_at(self, pixel: DVec2) -> Option<DVec2> {
        let share = (pixel - self.corner.as_dvec2()) / self.size.as_dvec2();
        (share.min_element() >= 0.0 && share.max_element() < 1.0).then_some(share)
    }
}
