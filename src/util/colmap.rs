//! COLMAP's camera models, as its `cameras.txt` and `cameras.bin` name them.

use crate::math::Intrinsics;

/// Its parameters are one focal length or two, the principal point, and then those of its distortion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CameraModel {
    pub name: &'static str,
    focal_lengths: usize,
    distortion_terms: usize,
}

const fn model(name: &'static str, focal_lengths: usize, distortion_terms: usize) -> CameraModel {
    CameraModel { name, focal_lengths, distortion_terms }
}

/// In the order of their numbers in a binary file.
const MODELS: [CameraModel; 12] = [
    model("SIMPLE_PINHOLE", 1, 0),
    model("PINHOLE", 2, 0),
    model("SIMPLE_RADIAL", 1, 1),
    model("RADIAL", 1, 2),
    model("OPENCV", 2, 4),
    model("OPENCV_FISHEYE", 2, 4),
    model("FULL_OPENCV", 2, 8),
    model("FOV", 2, 1),
    model("SIMPLE_RADIAL_FISHEYE", 1, 1),
    model("RADIAL_FISHEYE", 1, 2),
    model("THIN_PRISM_FISHEYE", 2, 8),
    model("RAD_TAN_THIN_PRISM_FISHEYE", 2, 12),
];

impl CameraModel {
    pub fn named(name: &str) -> Option<Self> {
        MODELS.into_iter().find(|model| model.name == name)
    }

    pub fn parameter_count(self) -> usize {
        self.focal_lengths + 2 + self.distortion_terms
    }

    /// The pinhole, and the terms of the distortion. `None` for the wrong count of parameters.
    pub fn split(self, parameters: &[f64]) -> Option<(Intrinsics, &[f64])> {
        if parameters.len() != self.parameter_count() {
            return None;
        }
        let (focal, rest) = parameters.split_at(self.focal_lengths);
        Some((Intrinsics { fx: focal[0], fy: focal[focal.len() - 1], cx: rest[0], cy: rest[1] }, &rest[2..]))
    }
}
