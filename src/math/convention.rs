//! Clip conventions, as data: each is a target box and a sign for `w`.

use std::fmt;

use glam::{DMat4, DVec3};

use super::stages::{Corners, box_map};

/// Where a graphics API puts the visible box.
///
/// | Convention | NDC y | Depth at near, far | `w` in front of the eye |
/// |---|---|---|---|
/// | `Vulkan` | down | 0, 1 | positive |
/// | `WebGpu` | up | 0, 1 | positive |
/// | `OpenGl` | up | −1, 1 | positive |
/// | `Textbook` | up | 1, −1 | negative |
#[doc(alias("NDC", "D3D", "DirectX", "Metal"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Convention {
    /// Vulkan.
    #[default]
    Vulkan,
    /// WebGPU, Direct3D and Metal.
    WebGpu,
    /// OpenGL and WebGL.
    OpenGl,
    /// Graphics courses that keep near and far as negative z, so that perspective has `w = z`.
    Textbook,
}

/// One row of the table above.
struct Facts {
    name: &'static str,
    top: f64,
    near: f64,
    far: f64,
    perspective_w: f64,
}

impl Convention {
    /// Every convention, the default first.
    pub const ALL: &'static [Self] = &[Self::Vulkan, Self::WebGpu, Self::OpenGl, Self::Textbook];

    #[rustfmt::skip]
    const fn facts(self) -> Facts {
        match self {
            Self::Vulkan   => Facts { name: "vulkan",   top: -1.0, near:  0.0, far:  1.0, perspective_w:  1.0 },
            Self::WebGpu   => Facts { name: "webgpu",   top:  1.0, near:  0.0, far:  1.0, perspective_w:  1.0 },
            Self::OpenGl   => Facts { name: "opengl",   top:  1.0, near: -1.0, far:  1.0, perspective_w:  1.0 },
            Self::Textbook => Facts { name: "textbook", top:  1.0, near:  1.0, far: -1.0, perspective_w: -1.0 },
        }
    }

    /// The name in lower case, as the command line spells it.
    pub const fn name(self) -> &'static str {
        self.facts().name
    }
}

impl fmt::Display for Convention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Which end of the depth range the near plane takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum DepthOrder {
    /// Near and far have the depths that the convention gives them.
    #[default]
    Standard,
    /// Reverse-Z: near and far swap depths, so that a float depth buffer's finest steps are spent on distant surfaces.
    #[doc(alias("reverse_z", "reversed_z"))]
    Reversed,
}

/// A convention and a depth order: all that a projection needs to know of its output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ClipSpace {
    /// The graphics API's convention.
    pub convention: Convention,
    /// Standard or reverse-Z.
    pub depth_order: DepthOrder,
}

impl ClipSpace {
    /// Y down, and depth from 0 at near to 1 at far.
    pub const VULKAN: Self = Self::new(Convention::Vulkan, DepthOrder::Standard);

    /// The clip space of `convention`, with its depths in `depth_order`.
    pub const fn new(convention: Convention, depth_order: DepthOrder) -> Self {
        Self { convention, depth_order }
    }

    /// Every convention in both depth orders.
    pub fn all() -> impl Iterator<Item = Self> {
        let orders = [DepthOrder::Standard, DepthOrder::Reversed];
        Convention::ALL.iter().flat_map(move |&convention| orders.map(|order| Self::new(convention, order)))
    }

    /// The visible box in normalized device coordinates.
    pub fn ndc_box(self) -> Corners {
        let Facts { top, near, far, .. } = self.convention.facts();
        let (near, far) = match self.depth_order {
            DepthOrder::Standard => (near, far),
            DepthOrder::Reversed => (far, near),
        };
        Corners { left_bottom_near: DVec3::new(-1.0, -top, near), right_top_far: DVec3::new(1.0, top, far) }
    }

    /// The sign, 1 or −1, of a perspective projection's `w` in front of the eye. An orthographic `w` is always 1.
    pub const fn perspective_w_sign(self) -> f64 {
        self.convention.facts().perspective_w
    }

    /// The matrix that maps this clip space's box onto that of `other`, leaving `w` as it is.
    pub fn map_to(self, other: Self) -> DMat4 {
        box_map(self.ndc_box(), other.ndc_box())
    }
}
