//! COLMAP's camera models, as its `cameras.txt` and `cameras.bin` name them.

use super::distortion::Distortion;
use super::intrinsics::Intrinsics;

/// The layout of one COLMAP camera model's parameters: its focal lengths, then the principal point, and then its
/// distortion coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CameraModel {
    pub name: &'static str,
    focal_lengths: usize,
    /// The number of distortion coefficients.
    terms: usize,
    family: Family,
}

/// The distortion formula that a model's coefficients belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    /// Brown–Conrady. The coefficients are the first few of k₁, k₂, p₁, p₂, k₃, k₄, k₅ and k₆.
    OpenCv,
    /// Kannala–Brandt. The coefficients are the first few of k₁ to k₄.
    Fisheye,
    /// A formula that is not implemented.
    Other,
}

const fn model(name: &'static str, focal_lengths: usize, terms: usize, family: Family) -> CameraModel {
    CameraModel { name, focal_lengths, terms, family }
}

/// Every model, at the index that is its id in `cameras.bin`.
const MODELS: [CameraModel; 18] = [
    model("SIMPLE_PINHOLE", 1, 0, Family::OpenCv),
    model("PINHOLE", 2, 0, Family::OpenCv),
    model("SIMPLE_RADIAL", 1, 1, Family::OpenCv),
    model("RADIAL", 1, 2, Family::OpenCv),
    model("OPENCV", 2, 4, Family::OpenCv),
    model("OPENCV_FISHEYE", 2, 4, Family::Fisheye),
    model("FULL_OPENCV", 2, 8, Family::OpenCv),
    model("FOV", 2, 1, Family::Other),
    model("SIMPLE_RADIAL_FISHEYE", 1, 1, Family::Fisheye),
    model("RADIAL_FISHEYE", 1, 2, Family::Fisheye),
    model("THIN_PRISM_FISHEYE", 2, 8, Family::Other),
    model("RAD_TAN_THIN_PRISM_FISHEYE", 2, 12, Family::Other),
    model("SIMPLE_DIVISION", 1, 1, Family::Other),
    model("DIVISION", 2, 1, Family::Other),
    model("SIMPLE_FISHEYE", 1, 0, Family::Fisheye),
    model("FISHEYE", 2, 0, Family::Fisheye),
    model("EUCM", 2, 2, Family::Other),
    model("EQUIRECTANGULAR", 0, 0, Family::Other),
];

impl CameraModel {
    pub fn named(name: &str) -> Option<Self> {
        MODELS.into_iter().find(|model| model.name == name)
    }

    pub fn numbered(number: u64) -> Option<Self> {
        MODELS.get(usize::try_from(number).ok()?).copied()
    }

    pub fn parameter_count(self) -> usize {
        self.focal_lengths + 2 + self.terms
    }

    /// Splits a camera's parameters into intrinsics and distortion. Returns `None` for the wrong number of parameters,
    /// and for a model that has no focal length.
    pub fn lens(self, parameters: &[f64]) -> Option<(Intrinsics, Distortion)> {
        if parameters.len() != self.parameter_count() {
            return None;
        }
        let (focal, rest) = parameters.split_at(self.focal_lengths);
        let intrinsics = Intrinsics { fx: *focal.first()?, fy: *focal.last()?, cx: rest[0], cy: rest[1] };
        let terms: [f64; 8] = std::array::from_fn(|index| rest.get(2 + index).copied().unwrap_or(0.0));
        let distortion = match (self.family, terms) {
            (Family::OpenCv, _) if terms == [0.0; 8] => Distortion::None,
            (Family::OpenCv, [k1, k2, p1, p2, k3, under @ ..]) => {
                Distortion::Radial { over: [k1, k2, k3, 0.0], under, tangential: [p1, p2] }
            }
            (Family::Fisheye, [k1, k2, k3, k4, ..]) => Distortion::Fisheye([k1, k2, k3, k4]),
            (Family::Other, _) => Distortion::Unknown,
        };
        Some((intrinsics, distortion))
    }
}
