//! The axes of a tool's world, and the way from one world's to another's.

use glam::{DMat3, DVec3};

use crate::explain::reading::{Handedness, Pose};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WorldAxes {
    pub handedness: Handedness,
    /// Y or Z, of either sign. `None` where any will do.
    pub up: Option<DVec3>,
}

impl WorldAxes {
    pub fn y_up(handedness: Handedness) -> Self {
        Self { handedness, up: Some(DVec3::Y) }
    }

    pub fn z_up(handedness: Handedness) -> Self {
        Self { handedness, up: Some(DVec3::Z) }
    }

    /// Unless `up` is given, it is the axis about which the camera is most nearly level and upright.
    pub fn of(pose: &Pose, up: Option<DVec3>) -> Self {
        let fit = |axis: &DVec3| pose.up.value().dot(*axis) - 3.0 * pose.right.value().dot(*axis).abs();
        let likeliest =
            [DVec3::NEG_Z, DVec3::NEG_Y, DVec3::Z, DVec3::Y].into_iter().max_by(|a, b| fit(a).total_cmp(&fit(b)));
        Self { handedness: pose.handedness(), up: up.or(likeliest) }
    }

    /// It keeps x, and keeps up up.
    pub fn map_from(self, source: Self) -> DMat3 {
        let from = source.up.or(self.up).unwrap_or(DVec3::Y);
        let to = self.up.unwrap_or(from);
        let third =
            |up: DVec3, handedness| DVec3::X.cross(up) * if handedness == Handedness::Right { 1.0 } else { -1.0 };
        let axes = |up, handedness| DMat3::from_cols(DVec3::X, up, third(up, handedness));
        axes(to, self.handedness) * axes(from, source.handedness).transpose()
    }

    /// `None` if the source's up does not come into it.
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
