//! Moves a recovered camera into the world axes of another tool.

use glam::{DMat3, DMat4, DVec3};

use crate::explain::format::figure;
use crate::explain::reading::{Handedness, Reading, RecoveredPose};
use crate::math::{DepthOrder, Intrinsics, Projection, Viewport};

/// A reading without its error bars, moved into a tool's world axes.
pub struct ToolCamera {
    /// `None` for a lens alone.
    pub pose: Option<ToolPose>,
    /// `None` for a view alone.
    pub lens: Option<ToolLens>,
}

/// An eye, and the picture's directions, which are orthonormal.
#[derive(Clone, Copy)]
pub struct ToolPose {
    pub eye: DVec3,
    pub right: DVec3,
    pub up: DVec3,
    pub gaze: DVec3,
}

#[derive(Clone, Copy)]
pub struct ToolLens {
    pub projection: Projection,
    pub depth_order: DepthOrder,
    pub size: Viewport,
}

impl ToolCamera {
    /// Converts `reading` from its `own` world axes to the tool's `world`. Returns `None` for an impossible camera.
    pub fn new(reading: &Reading, own: WorldAxes, world: WorldAxes) -> Option<Self> {
        let lens = match &reading.lens {
            None => None,
            Some(lens) => Some(ToolLens {
                projection: lens.projection()?,
                depth_order: lens.clip.depth_order,
                size: lens.viewport()?,
            }),
        };
        let pose = &reading.pose;
        let map = world.map_from(own);
        let gaze = (map * pose.gaze.tidy()).try_normalize()?;
        let up = (map * pose.up.tidy()).reject_from_normalized(gaze).try_normalize()?;
        let right = if world.handedness == Handedness::Right { gaze.cross(up) } else { up.cross(gaze) };
        Some(Self { pose: reading.direction.map(|_| ToolPose { eye: map * pose.eye.tidy(), right, up, gaze }), lens })
    }
}

impl ToolPose {
    /// Builds the pose with OpenGL's axes: its columns are right, up, −gaze and the eye.
    pub fn world_from_view(self) -> DMat4 {
        DMat4::from_mat3_translation(DMat3::from_cols(self.right, self.up, -self.gaze), self.eye)
    }
}

impl ToolLens {
    pub fn intrinsics(self) -> Option<Intrinsics> {
        Intrinsics::from_projection(&self.projection, self.size)
    }
}

/// Formats `values` as source literals, with `suffix` after each and `between` as the separator.
pub fn literals(values: &[f64], suffix: &str, between: &str) -> String {
    values.iter().map(|&value| figure(snap_rounding_error(value), 9) + suffix).collect::<Vec<_>>().join(between)
}

/// Snaps to zero a value that is only the rounding error of a paste.
pub fn snap_rounding_error(value: f64) -> f64 {
    if value.abs() < 2e-7 { 0.0 } else { value }
}

/// The handedness and the up axis of a world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WorldAxes {
    pub handedness: Handedness,
    /// Y or Z, of either sign. It is `None` for a tool that accepts any up axis.
    pub up: Option<DVec3>,
}

impl WorldAxes {
    pub fn y_up(handedness: Handedness) -> Self {
        Self { handedness, up: Some(DVec3::Y) }
    }

    pub fn z_up(handedness: Handedness) -> Self {
        Self { handedness, up: Some(DVec3::Z) }
    }

    /// If `up` is not given, it is guessed as the axis about which the camera is most nearly level and upright.
    pub fn of(pose: &RecoveredPose, up: Option<DVec3>) -> Self {
        let fit = |axis: &DVec3| pose.up.value().dot(*axis) - 3.0 * pose.right.value().dot(*axis).abs();
        let likeliest =
            [DVec3::NEG_Z, DVec3::NEG_Y, DVec3::Z, DVec3::Y].into_iter().max_by(|a, b| fit(a).total_cmp(&fit(b)));
        Self { handedness: pose.handedness(), up: up.or(likeliest) }
    }

    /// Returns the change of basis from `source` to this world. It keeps x and maps up to up, and the two handednesses
    /// fix the third axis.
    pub fn map_from(self, source: Self) -> DMat3 {
        let from = source.up.or(self.up).unwrap_or(DVec3::Y);
        let to = self.up.unwrap_or(from);
        let third =
            |up: DVec3, handedness| DVec3::X.cross(up) * if handedness == Handedness::Right { 1.0 } else { -1.0 };
        let axes = |up, handedness| DMat3::from_cols(DVec3::X, up, third(up, handedness));
        axes(to, self.handedness) * axes(from, source.handedness).transpose()
    }

    /// Describes `map_from` in a sentence. Returns `None` if the source's up axis makes no difference.
    pub fn describe_map_from(self, source: Self) -> Option<String> {
        let map = self.map_from(source);
        let (image, up) = ([0, 1, 2].map(|row| axis_name(map.row(row))).join(", "), axis_name(source.up?));
        let matters = self.up.is_some() || map != DMat3::IDENTITY;
        matters
            .then(|| format!("With {up} as your world's up (--up chooses), your point (x, y, z) is at ({image}) here."))
    }
}

fn axis_name(axis: DVec3) -> String {
    format!("{}{}", if axis.element_sum() < 0.0 { "-" } else { "" }, ["x", "y", "z"][axis.abs().max_position()])
}
