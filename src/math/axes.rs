//! The two conventions that a camera's rigid matrix does not record: the direction in which it maps, and which of the
//! camera's local axes are right, up and forward.

use glam::{DMat3, DVec3};

/// Whether a matrix maps from the world to the camera, or from the camera to the world.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// World to camera: a view matrix, or extrinsics.
    ViewFromWorld,
    /// Camera to world: the camera's pose, which is its model matrix.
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

/// A convention for the camera's local axes. [`summary`](Self::summary) spells each one out.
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

    /// Returns the image's right, the image's up and the viewing direction, in the camera's local coordinates.
    pub fn right_up_gaze(self) -> [DVec3; 3] {
        match self {
            Self::OpenGl => [DVec3::X, DVec3::Y, DVec3::NEG_Z],
            Self::OpenCv => [DVec3::X, DVec3::NEG_Y, DVec3::Z],
            Self::Direct3d => [DVec3::X, DVec3::Y, DVec3::Z],
            Self::Unreal => [DVec3::Y, DVec3::Z, DVec3::X],
        }
    }

    /// Returns the convention whose axes are within about 8° of these unit directions, if there is one.
    pub fn with_right_up_gaze(directions: [DVec3; 3]) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|axes| axes.right_up_gaze().iter().zip(directions).all(|(own, it)| own.dot(it) > 0.99))
    }
}

/// Returns a scene's right, up and front as the columns of a matrix. With Y up the front is +Z; with Z up it is −Y.
pub fn level_axes(up: DVec3) -> DMat3 {
    let right = DVec3::X.reject_from_normalized(up).try_normalize().unwrap_or(DVec3::Y);
    DMat3::from_cols(right, up, right.cross(up))
}
