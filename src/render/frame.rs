//! Everything that one picture depends on, but for the world itself.

use glam::{DVec2, UVec2};

use crate::controls::{Shot, SpaceMorph};
use crate::math::{Camera, DepthOrder, Viewport};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The camera that culls. The picture is its own, unless there is an observer.
    pub shot: Shot,
    pub style: Style,
    pub observer: Option<Observer>,
    /// Clouds are thinned to about this many points, while the camera moves.
    pub most_points: Option<u64>,
}

impl Frame {
    /// The camera's own picture, in full.
    pub fn new(shot: Shot, style: Style) -> Self {
        Self { shot, style, observer: None, most_points: None }
    }

    /// Depth shading shows the buffer, which holds the far plane's depth wherever nothing is drawn.
    pub(super) fn with_true_background(mut self) -> Self {
        if (self.style.shading, self.style.background, self.observer) == (Shading::Depth, Background::Gradient, None) {
            let is_reversed = self.shot.camera.clip.depth_order == DepthOrder::Reversed;
            self.style.background = Background::Flat([if is_reversed { 0 } else { u8::MAX }; 3]);
        }
        self
    }

    /// What the whole picture is seen through.
    pub fn viewing_shot(&self) -> &Shot {
        self.observer.as_ref().map_or(&self.shot, |observer| &observer.shot)
    }

    pub fn viewing_camera(&self) -> &Camera {
        &self.viewing_shot().camera
    }

    /// The VIEW flags that bring this picture back. Those at their defaults are left out.
    pub fn flags(&self) -> String {
        let Style { shading, background, culling, occlusion } = self.style;
        let flat =
            if let Background::Flat([r, g, b]) = background { Some(format!("{r:02x}{g:02x}{b:02x}")) } else { None };
        let flags = [
            Some(self.shot.rig.flags(self.shot.camera.viewport)),
            (shading != Shading::Lit).then(|| format!("--shading {}", shading.name())),
            flat.map(|color| format!("--background {color}")),
            (culling == Culling::Off).then(|| "--no-cull".to_owned()),
            (occlusion == Culling::Off).then(|| "--no-occlusion".to_owned()),
        ];
        flags.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// Stretches it to another size, with the same cameras.
    pub fn resize(&mut self, viewport: Viewport) {
        self.shot.camera.viewport = viewport;
        if let Some(observer) = &mut self.observer {
            (observer.shot.camera.viewport, observer.inset) = (viewport, Inset::within(viewport));
        }
    }
}

/// Someone who looks at the camera from outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observer {
    pub shot: Shot,
    pub morph: SpaceMorph,
    pub inset: Option<Inset>,
}

/// Where the camera's own picture goes in the observer's, in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inset {
    pub corner: UVec2,
    pub size: UVec2,
}

impl Inset {
    /// At the bottom left, and shaped as the whole picture is. `None` when it would be too small to read.
    pub fn within(viewport: Viewport) -> Option<Self> {
        const SHARE: f64 = 0.27;
        const SMALLEST: u32 = 32;
        let size = (viewport.size() * SHARE).round().as_uvec2();
        let margin = size.min_element() / 14;
        (size.min_element() >= SMALLEST)
            .then(|| Self { corner: UVec2::new(margin, viewport.height() - size.y - margin), size })
    }

    /// How far across and down the inset `pixel` is, from 0 to 1. `None` outside it.
    pub fn share_at(self, pixel: DVec2) -> Option<DVec2> {
        let share = (pixel - self.corner.as_dvec2()) / self.size.as_dvec2();
        (share.min_element() >= 0.0 && share.max_element() < 1.0).then_some(share)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Style {
    pub shading: Shading,
    pub background: Background,
    /// Off, everything is submitted.
    pub culling: Culling,
    /// Off, the frustum alone decides.
    pub occlusion: Culling,
}

/// Numbered as in `scene.wgsl`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Shading {
    /// Metallic-roughness lighting
    #[default]
    Lit,
    /// The base colour, with no tone mapping
    Unlit,
    /// World-space normals, from −1…1 to 0…255
    Normals,
    /// What the depth buffer holds, from 0…1 to 0…255
    Depth,
    /// The edges of triangles
    Wireframe,
}

impl Shading {
    pub const ALL: [Self; 5] = [Self::Lit, Self::Unlit, Self::Normals, Self::Depth, Self::Wireframe];

    pub const fn name(self) -> &'static str {
        ["lit", "unlit", "normals", "depth", "wireframe"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Background {
    /// A sky for a place, and a quiet gradient for a model.
    #[default]
    Gradient,
    /// In sRGB.
    Flat([u8; 3]),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Culling {
    #[default]
    On,
    Off,
}
