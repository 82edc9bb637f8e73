//! One camera that a matrix could be.

use glam::{DMat3, DMat4, DVec2, DVec3};

use super::estimate::{Estimate, VectorEstimate};
use super::findings::{Note, Problem};
use super::pinhole::Pinhole;
use super::slip::Slip;
use crate::math::{Axes, Direction};
use crate::math::{ClipSpace, DepthOrder, Fov, Projection, ProjectionKind, Viewport};

/// A distance whose error is a larger share of it than this is given as a range.
pub(super) const ROUGH: f64 = 0.05;
/// A far plane that is known to be this many times as far as the near one is as good as infinite.
const REMOTE: f64 = 1e5;

#[derive(Clone, Debug)]
pub struct Reading {
    pub pose: Pose,
    /// `None` for a view matrix.
    pub lens: Option<Lens>,
    /// `None` for a lens alone.
    pub direction: Option<Direction>,
    /// `None` where a product hides them, and for a view space that nobody uses.
    pub axes: Option<Axes>,
    pub problems: Vec<Problem>,
    pub notes: Vec<Note>,
    /// How unlikely it is, against the others.
    pub(super) doubt: f64,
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
    /// The least and the most that far can be. They are not evenly about it.
    pub far_range: [f64; 2],
    pub planes: Planes,
    /// The vertical field of view in degrees, or the height of an orthographic window.
    pub height: Estimate,
    pub aspect: Estimate,
    pub shift: [Estimate; 2],
    pub slip: Option<Slip>,
    /// Where it was given in pixels.
    pub pinhole: Option<Pinhole>,
    /// The picture that it is known to be used for.
    pub picture: Option<Viewport>,
}

/// Where a lens's near and far come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Planes {
    Recorded,
    /// The matrix has none, and the user has chosen.
    Given,
    /// Nobody has, so they are stand-ins.
    Assumed,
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
    pub(super) fn new(pose: Pose, lens: Option<Lens>) -> Self {
        Self { pose, lens, direction: None, axes: None, problems: Vec::new(), notes: Vec::new(), doubt: 0.0 }
    }

    /// Whether it takes the matrix for one from the camera to the world.
    pub fn is_pose(&self) -> bool {
        self.direction == Some(Direction::WorldFromView)
    }

    /// Whether no projection says which way the camera's axes point.
    pub fn has_free_axes(&self) -> bool {
        self.direction.is_some() && self.lens.is_none_or(|lens| lens.pinhole.is_some())
    }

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

    pub fn right_up_gaze(&self) -> [DVec3; 3] {
        [self.right, self.up, self.gaze].map(VectorEstimate::value)
    }

    /// With OpenGL's axes. It mirrors if the world is left-handed.
    pub fn view_from_world(&self) -> DMat4 {
        let [right, up, gaze] = self.right_up_gaze();
        DMat4::from_mat3(DMat3::from_cols(right, up, -gaze).transpose()) * DMat4::from_translation(-self.eye.tidy())
    }

    /// The world's up, as far as the picture shows it: Y or Z, if the horizon is level about it and it is not below.
    pub fn world_up(&self) -> Option<DVec3> {
        let height = |axis: &DVec3| self.up.value().dot(*axis);
        self.level_axes().filter(|axis| height(axis) > 0.0).max_by(|a, b| height(a).total_cmp(&height(b)))
    }

    pub(super) fn turned_half_way(&self) -> Self {
        Self { right: self.right.times(-1.0), up: self.up.times(-1.0), ..self.clone() }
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

    /// In degrees.
    pub fn horizontal_fov(&self) -> Estimate {
        let fov = |vertical: f64, aspect: f64| 2.0 * (aspect * (vertical / 2.0).to_radians().tan()).atan().to_degrees();
        let (height, aspect) = (self.height, self.aspect);
        let value = fov(height.tidy(), aspect.tidy());
        Estimate { value, error: fov(height.tidy() + height.error, aspect.tidy() + aspect.error) - value }
    }

    /// The range of far, where the digits leave it wide.
    pub fn rough_far(&self) -> Option<[f64; 2]> {
        let [least, most] = self.far_range;
        let is_open = least > 0.0 && least < REMOTE * self.near.value && most > least * (1.0 + 2.0 * ROUGH);
        // Outward, to two digits.
        let step = |value: f64| 10_f64.powf(value.log10().floor() - 1.0);
        let most = if most.is_finite() { (most / step(most)).ceil() * step(most) } else { most };
        is_open.then(|| [(least / step(least)).floor() * step(least), most])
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
    pub fn projection(&self) -> Option<Projection> {
        let [height, aspect, near, far] = [self.height, self.aspect, self.near, self.far].map(Estimate::tidy);
        if let Some(Pinhole { intrinsics, size, .. }) = self.pinhole {
            return intrinsics.projection(size, near, far).ok();
        }
        let centred = match self.kind {
            ProjectionKind::Perspective => {
                Projection::perspective(Fov::Vertical(height.to_radians()), aspect, near, far)
            }
            ProjectionKind::Orthographic => Projection::orthographic(height, aspect, near, far),
        };
        centred.and_then(|projection| projection.shifted(self.tidy_shift())).ok()
    }
}
