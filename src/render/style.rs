//! How a picture is drawn, as the user has chosen it.

use std::ops::RangeInclusive;

use glam::DVec3;

use crate::world::GlyphStyle;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Style {
    pub shading: Shading,
    pub background: Background,
    /// Off, everything is submitted.
    pub culling: Culling,
    /// Off, the frustum alone decides.
    pub occlusion: Culling,
    pub quality: Quality,
    pub sun: Sun,
    /// In stops.
    pub exposure: f64,
    pub edges: Edges,
    pub cascades: CascadeDisplay,
    pub grid: Grid,
    pub glyphs: GlyphStyle,
    /// Of the photograph over a camera's picture.
    pub photo: Opacity,
}

impl Style {
    pub const EXPOSURES: RangeInclusive<f64> = -40.0..=40.0;

    /// Whether it has shadows, ambient occlusion and anti-aliasing. Every shading but the lit one is exact.
    pub fn has_effects(&self) -> bool {
        (self.shading, self.quality) == (Shading::Lit, Quality::Full)
    }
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
    Transparent,
    /// The surroundings that light the scene.
    Environment,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Culling {
    #[default]
    On,
    Off,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Quality {
    /// One lit pass
    Draft,
    /// With shadows, ambient occlusion and anti-aliasing
    #[default]
    Full,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sun {
    /// Above the first view's shoulder.
    #[default]
    OverShoulder,
    /// Of any length but zero.
    Toward(DVec3),
    Off,
}

/// Outlines and creases, over lit shading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edges {
    #[default]
    Hidden,
    Drawn,
}

/// Under a model, in the window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Grid {
    #[default]
    Drawn,
    Hidden,
}

/// How much is shown of the shadows' cameras.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CascadeDisplay {
    #[default]
    Nothing,
    /// Around a frozen camera's slices.
    Boxes,
    /// Those, and each cascade's colour on the scene.
    Tinted,
}

/// From 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Opacity(pub f64);

impl Opacity {
    /// Every shading but the lit one is exact.
    pub fn usual(shading: Shading) -> Self {
        if shading == Shading::Lit { Self::default() } else { Self(0.0) }
    }
}

impl Default for Opacity {
    fn default() -> Self {
        Self(0.6)
    }
}
