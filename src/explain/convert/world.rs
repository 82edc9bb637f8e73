//! The axes of a tool's world, and the way from one world's to another's.

use glam::{DMat3, DVec3};

use crate::explain::reading::{Handedness, Pose};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct World {
    pub handedness: Handedness,
    /// Y or Z. `None` where any will do, or none is known.
    pub up: Option<DVec3>,
}

impl World {
    pub fn y_up(handedness: Handedness) -> Self {
        Self { handedness, up: Some(DVec3::Y) }
    }

    pub fn z_up(handedness: Handedness) -> Self {
        Self { handedness, up: Some(DVec3::Z) }
    }

    pub fn of(pose: &Pose) -> Self {
        Self { handedness: pose.handedness(), up: pose.world_up() }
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

    /// `None` if points stay as they are.
    pub fn describe_map_from(self, source: Self) -> Option<String> {
        let map = self.map_from(source);
        let coordinate = |row| {
            let (axis, sign) = (map.row(row).abs().max_position(), map.row(row).element_sum());
            format!("{}{}", if sign < 0.0 { "-" } else { "" }, ["x", "y", "z"][axis])
        };
        let image = [0, 1, 2].map(coordinate).join(", ");
        (map != DMat3::IDENTITY).then(|| format!("In this world, your point (x, y, z) is at ({image})."))
    }
}
