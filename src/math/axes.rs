//! What a rigid matrix cannot say of itself: which way it maps, and what the camera calls its own axes.

use glam::{DMat3, DVec3};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// A view matrix, or extrinsics.
    ViewFromWorld,
    /// The camera's pose, which is its model matrix.
    WorldFromView,
}

impl Direction {
    pub const ALL: [Self; 2] = [Self::ViewFromWorld, Self::WorldFromView];

    pub fn name(self) -> &'static str {
        ["view_from_world", "world_from_view"][self as usize]
    }

    pub fn summary(self) -> &'static str {
        ["world to camera: a view matrix, or extrinsics", "camera to world: a pose"][self as usize]
    }

    pub fn opposite(self) -> Self {
        Self::ALL[1 - self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axes {
    OpenGl,
    OpenCv,
    Direct3d,
    Unreal,
}

impl Axes {
    pub const ALL: [Self; 4] = [Self::OpenGl, Self::OpenCv, Self::Direct3d, Self::Unreal];

    pub fn name(self) -> &'static str {
        ["opengl", "opencv", "direct3d", "unreal"][self as usize]
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::OpenGl => "x right, y up, z back, as in Blender, NeRF and three.js",
            Self::OpenCv => "x right, y down, z ahead, as in COLMAP",
            Self::Direct3d => "x right, y up, z ahead, as in a Unity transform",
            Self::Unreal => "x ahead, y right, z up",
        }
    }

    /// The picture's right, its up and the gaze, in the camera's own coordinates.
    pub fn right_up_gaze(self) -> [DVec3; 3] {
        match self {
            Self::OpenGl => [DVec3::X, DVec3::Y, DVec3::NEG_Z],
            Self::OpenCv => [DVec3::X, DVec3::NEG_Y, DVec3::Z],
            Self::Direct3d => [DVec3::X, DVec3::Y, DVec3::Z],
            Self::Unreal => [DVec3::Y, DVec3::Z, DVec3::X],
        }
    }

    pub fn with_right_up_gaze(directions: [DVec3; 3]) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|axes| axes.right_up_gaze().iter().zip(directions).all(|(own, it)| own.dot(it) > 0.99))
    }
}

/// A scene's right, up and front, as the columns of a matrix. With Y up the front is +Z; with Z up it is −Y.
pub fn level_axes(up: DVec3) -> DMat3 {
    let right = DVec3::X.reject_from_normalized(up).try_normalize().unwrap_or(DVec3::Y);
    DMat3::from_cols(right, up, right.cross(up))
}
