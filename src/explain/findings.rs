//! What there is to say about a matrix, and the words for it.

use std::fmt;

use glam::DVec3;

use super::estimate::{figure, figures};
use crate::math::Convention;

/// A likely fault.
#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    NotACamera,
    InverseProjection,
    ScaledView(DVec3),
    SkewedView { degrees: f64, determinant: f64 },
    MirroredView,
    ScaledW(f64),
    AxesInColumns { eye_if_inverse: DVec3, eye_if_transposed: DVec3 },
    TranslationNotRotated { meant: DVec3, actual: DVec3 },
    ScaledProduct(f64),
    SkewedProduct(f64),
    ObliqueNearPlane,
    LastEntryLeftAtOne,
    NegativeNear(f64),
    NegativeFar(f64),
    ZFighting { near: f64, far: f64, distance: f64, gap: f64 },
    OpenGlDepthOnUnitDevice { meant: f64, actual: f64 },
    UnitDepthOnOpenGlDevice { near: f64 },
    DepthOffsetSign { near: f64, far: f64 },
    UpsideDown(Convention),
    TurnedHalfWay,
    MirroredPicture,
}

/// Something that is no fault, but that the numbers leave open.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    EitherLayout,
    RoughDistance { name: &'static str, error: f64 },
    EyeOnNearPlane,
    NearBehindEye,
    ShiftUnderYDown(f64),
    YDownViewSpace,
}

fn number(value: f64) -> String {
    figure(value, 5)
}

fn vector(value: DVec3) -> String {
    format!("({})", figures(&value.to_array(), 5).replace(',', ", "))
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match *self {
            Self::NotACamera => "These numbers are no projection, view matrix or product of the two, whether read as \
                rows or as columns. Check for a wrong buffer offset, or matrices multiplied in the wrong order."
                .into(),
            Self::InverseProjection => "This is the inverse of a perspective matrix: it takes clip space back to the \
                camera or the world. Invert it to see the camera."
                .into(),
            Self::ScaledView(lengths) => format!(
                "The view matrix is not rigid: it scales its axes by {}, where all should be 1. Normalise the axes, \
                 or look for a model matrix or a scaled parent in it.",
                vector(lengths)
            ),
            Self::SkewedView { degrees, determinant } => format!(
                "The view matrix is not rigid: two of its axes meet at {}°, not 90°, and its determinant is {}. Look \
                 for an up hint used as the up axis, or a rotation whose two sines have the same sign.",
                number(degrees),
                number(determinant)
            ),
            Self::MirroredView => "The view matrix mirrors: its determinant is negative, so triangles change their \
                winding. That is right for a reflection or for Unity's camera; otherwise a cross product is backward."
                .into(),
            Self::ScaledW(w) => {
                format!("The last entry is {}, not 1, so the divide by w rescales every point.", number(w))
            }
            Self::AxesInColumns { eye_if_inverse, eye_if_transposed } => format!(
                "The horizon is tilted, but would be level with the rotation transposed: the camera's axes seem to be \
                 in the columns, and a view matrix has them in the rows. Either this is the camera's own model \
                 matrix, with the eye at {}, and needs inverting; or only the rotation is transposed, and the eye \
                 should be at {}.",
                vector(eye_if_inverse),
                vector(eye_if_transposed)
            ),
            Self::TranslationNotRotated { meant, actual } => format!(
                "The translation seems to be minus the eye, not rotated: an eye meant for {} ends up at {}. Each \
                 row should end in -dot(axis, eye).",
                vector(meant),
                vector(actual)
            ),
            Self::ScaledProduct(scale) => format!(
                "The matrix is scaled by {}: the view in it is not rigid, or it includes a model matrix. Distances \
                 here are in the units of its input.",
                number(scale)
            ),
            Self::SkewedProduct(degrees) => format!(
                "The picture is skewed: two of the camera's axes meet at {}°, not 90°. The view in it is not rigid, \
                 or it includes a model matrix with uneven scale. The reading is approximate.",
                number(degrees)
            ),
            Self::ObliqueNearPlane => "The near and far planes are oblique: they do not face the eye. Mirrors and \
                portals do that on purpose. Near and far are given along the gaze."
                .into(),
            Self::LastEntryLeftAtOne => "The last entry is 1, where a perspective projection has 0, which moves the \
                eye back by one unit. It may be left over from an identity matrix."
                .into(),
            Self::NegativeNear(near) => format!(
                "The near plane is negative ({}), behind the eye, so what should be in view is clipped. Near and far \
                 are distances, and in perspective both must be larger than zero.",
                number(near)
            ),
            Self::NegativeFar(far) => format!(
                "The far plane is negative ({}): depth never reaches the end of its range, so part of the range is \
                 wasted and nothing is clipped as too far.",
                number(far)
            ),
            Self::ZFighting { near, far, distance, gap } => format!(
                "{}, so distant surfaces will z-fight: at distance {}, a 24-bit depth buffer cannot separate two that \
                 are {} apart. Move near out, or use reverse-Z with a float buffer and depth from 0 to 1.",
                if far.is_finite() {
                    format!("The far-to-near ratio is {}", figure(far / near, 2))
                } else {
                    format!("Near is only {} and far is infinite", number(near))
                },
                number(distance),
                figure(gap, 2)
            ),
            Self::OpenGlDepthOnUnitDevice { meant, actual } => format!(
                "This looks like an OpenGL matrix (depth -1 to 1) with near {}. A device with depth 0 to 1 clips at \
                 {} instead, and the slice between is lost. In GLM, define GLM_FORCE_DEPTH_ZERO_TO_ONE.",
                number(meant),
                number(actual)
            ),
            Self::UnitDepthOnOpenGlDevice { near } => format!(
                "This looks like a matrix for depth 0 to 1, with near {}. OpenGL clips depth at -1 and 1 and leaves \
                 half its depth buffer unused, unless glClipControl selects GL_ZERO_TO_ONE.",
                number(near)
            ),
            Self::DepthOffsetSign { near, far } => format!(
                "The near plane is behind the eye, as if the depth offset had the wrong sign. For near {} and far {}, \
                 it should be -near/(far - near).",
                number(near),
                number(far)
            ),
            Self::UpsideDown(convention) => format!(
                "Under {convention} the picture is upside down and triangles change their winding, unless the \
                 viewport flips it back. Vulkan's y points down and the others' up: negate the second row."
            ),
            Self::TurnedHalfWay => "The picture is turned by 180°: x and y are both negated. That happens when the \
                window's top is taken as near * tan(fov/2) with a negative near; use its absolute value."
                .into(),
            Self::MirroredPicture => "The picture is mirrored left to right: the aspect is negative, or left and \
                right are swapped."
                .into(),
        })
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match *self {
            Self::EitherLayout => "These numbers make a camera both as rows and as columns; --layout chooses.".into(),
            Self::RoughDistance { name, error } => {
                format!("These digits fix {name} only to within {}. More digits would narrow it.", figure(error, 2))
            }
            Self::EyeOnNearPlane => "An orthographic product does not record its eye, so the middle of the near \
                plane stands in for it. If this was meant as a view matrix alone, it is not rigid."
                .into(),
            Self::NearBehindEye => "The near plane is behind the eye, which an orthographic projection allows. A view \
                matrix that only translates would give the same numbers."
                .into(),
            Self::ShiftUnderYDown(shift) => format!(
                "The window is {} the axis. If it should be on the other side, the y scale was negated for Vulkan \
                 but the y offset was not: negate the whole second row.",
                if shift > 0.0 { "above" } else { "below" }
            ),
            Self::YDownViewSpace => "View space has +Y down the picture, as in OpenCV. With a Y-up view matrix, the \
                picture is upside down."
                .into(),
        })
    }
}
