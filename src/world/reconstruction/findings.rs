//! The plain data about a reconstruction that a world holds: how its poses are read, and the results of the checks.

use std::fmt;

use glam::DVec3;

use crate::math::{Axes, Direction};
use crate::scene::{Bounds, Photograph, PoseConvention};

/// The parts of the pose convention that the user has chosen in place of the format's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PoseOverride {
    pub direction: Option<Direction>,
    pub axes: Option<Axes>,
}

impl PoseOverride {
    pub fn of(self, photograph: &Photograph) -> PoseConvention {
        let PoseConvention { direction, axes } = photograph.convention;
        PoseConvention { direction: self.direction.unwrap_or(direction), axes: self.axes.unwrap_or(axes) }
    }
}

impl From<PoseConvention> for PoseOverride {
    fn from(PoseConvention { direction, axes }: PoseConvention) -> Self {
        Self { direction: Some(direction), axes: Some(axes) }
    }
}

/// Statistics of a reconstruction's cameras.
#[derive(Clone, Copy, Debug)]
pub struct CameraStats {
    pub up: DVec3,
    /// The mean gaze. It is short if the cameras look in all directions.
    pub gaze: DVec3,
    /// A box around the eyes, without outliers.
    pub bounds: Bounds,
    /// The median distance from a camera to its nearest neighbour.
    pub spacing: f64,
}

/// A finding that the poses seem to be read in the wrong convention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Diagnosis {
    pub(super) symptom: Symptom,
    /// The convention that fixes the poses, if one does.
    pub cure: Option<PoseConvention>,
    /// Another convention that fits nearly as well.
    pub runner_up: Option<PoseConvention>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Symptom {
    #[error("the cameras face away from the points, or see them far from where their photographs did")]
    Misplaced,
    #[error("the cameras face away from the scene")]
    Blind,
    #[error("the cameras face away from each other's subject")]
    Scattered,
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.symptom)?;
        match (self.cure, self.runner_up) {
            (Some(cure), None) => write!(f, "; reading their poses as {cure} mends that"),
            (Some(cure), Some(runner_up)) => {
                write!(f, "; reading their poses as {cure} may mend that, and so may {runner_up}")
            }
            (None, _) => f.write_str(
                ", and no other reading of their poses mends that; the frame, the scale or the lenses may be wrong",
            ),
        }
    }
}

impl Diagnosis {
    /// Returns the diagnosis, followed by the command-line flags that try its cure.
    pub fn warning(&self) -> String {
        let flags =
            self.cure.map(|cure| format!(": try --direction {} --axes {}", cure.direction.name(), cure.axes.name()));
        format!("{self}{}", flags.unwrap_or_default())
    }
}
