//! One camera that a matrix could be.

use glam::{DVec2, DVec3};

use super::estimate::{Estimate, VectorEstimate};
use crate::math::{ClipSpace, DepthOrder, Fov, Projection, ProjectionKind};

#[derive(Clone, Debug)]
pub struct Reading {
    pub pose: Pose,
    /// `None` for a view matrix.
    pub lens: Option<Lens>,
}

/// The eye and the picture's directions, in the space that the matrix takes as input.
#[derive(Clone, Debug)]
pub struct Pose {
    pub eye: VectorEstimate,
    pub right: VectorEstimate,
    pub up: VectorEstimate,
    pub gaze: VectorEstimate,
}

/// A projection's parameters. Unlike a [`Projection`], they may be impossible.
#[derive(Clone, Copy, Debug)]
pub struct Lens {
    pub kind: ProjectionKind,
    pub clip: ClipSpace,
    pub near: Estimate,
    pub far: Estimate,
    /// The vertical field of view in degrees, or the height of an orthographic window.
    pub height: Estimate,
    pub aspect: Estimate,
    pub shift: [Estimate; 2],
}

/// The handedness that the input space must have for the picture not to be a mirror image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handedness {
    Right,
    Left,
}

impl Handedness {
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Left => "left",
        }
    }
}

impl Reading {
    pub(super) fn is_finite(&self) -> bool {
        let Pose { eye, right, up, gaze } = self.pose;
        let lens_is_finite =
            |lens: Lens| [lens.near, lens.height, lens.aspect].iter().all(|part| part.value.is_finite());
        [eye, right, up, gaze].iter().all(|vector| vector.value().is_finite()) && self.lens.is_none_or(lens_is_finite)
    }

    /// Whether it sees anything in front of its eye, between two planes that can exist.
    pub(super) fn is_sound(&self) -> bool {
        self.lens.is_none_or(|lens| {
            lens.far.tidy() > 0.0 && (lens.near.value > 0.0 || lens.kind == ProjectionKind::Orthographic)
        })
    }
}

impl Pose {
    pub fn handedness(&self) -> Handedness {
        let toward_viewer = self.right.value().cross(self.up.value());
        if toward_viewer.dot(self.gaze.value()) < 0.0 { Handedness::Right } else { Handedness::Left }
    }

    /// Those of Y and Z that, as the world's up, would make the horizon level.
    pub(super) fn level_axes(&self) -> impl Iterator<Item = DVec3> {
        [1, 2].into_iter().filter(|&axis| self.right.0[axis].could_be(0.0)).map(|axis| DVec3::AXES[axis])
    }
}

impl Lens {
    pub fn is_reversed(&self) -> bool {
        self.clip.depth_order == DepthOrder::Reversed
    }

    pub fn tidy_shift(&self) -> DVec2 {
        self.shift.map(Estimate::tidy).into()
    }

    /// Whether depth runs between 0 and 1, and not between −1 and 1.
    pub(super) fn has_unit_depth(&self) -> bool {
        self.clip.ndc_box().size().z.abs() == 1.0
    }

    /// Whether the origin is at a corner of the window, as when drawing in pixels.
    pub(super) fn is_for_2d(&self) -> bool {
        self.kind == ProjectionKind::Orthographic && self.tidy_shift().abs() == DVec2::splat(0.5)
    }

    /// `None` when the parameters are impossible.
    pub(super) fn projection(&self) -> Option<Projection> {
        let [height, aspect, near, far] = [self.height, self.aspect, self.near, self.far].map(Estimate::tidy);
        let centred = match self.kind {
            ProjectionKind::Perspective => {
                Projection::perspective(Fov::Vertical(height.to_radians()), aspect, near, far)
            }
            ProjectionKind::Orthographic => Projection::orthographic(height, aspect, near, far),
        };
        centred.and_then(|projection| projection.shifted(self.tidy_shift())).ok()
    }
}
