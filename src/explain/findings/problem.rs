//! The faults that a matrix can have, and the sentence printed for each.

use std::fmt;

use glam::{DVec2, DVec3};

use crate::explain::format::{figure, number, size, vector};
use crate::explain::known::Layout;
use crate::math::{Axes, Convention, Viewport};

pub const THE_REMAP: &str =
    "This is the remap of depth from -1…1 to 0…1 (OPENGL_TO_WGPU_MATRIX, or a clip correction).";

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
    DegreesAsRadians { meant: f64, actual: f64 },
    DegreesAsRadiansTurned { meant: f64, actual: f64 },
    RadiansAsDegrees { meant: f64, actual: f64 },
    ExtremeFov(f64),
    Stretched { aspect: f64, picture: Viewport },
    DepthLost,
    RemapAlone { right_as: Layout, stored_as: Option<Layout> },
    MisusedRemap(RemapMisuse),
    RemappedTwice { meant: f64 },
    PrincipalPointOutside,
    IntrinsicsOfAnotherSize { meant: Viewport, size: Viewport },
    IntrinsicsInMillimetres { sensor: DVec2, size: Viewport, fx: f64 },
    FocalLengthInMillimetres { fx: f64, size: Viewport },
    TranslationBeforeQuaternion { length: f64 },
    Transposed { given: Layout },
    LayoutsDisagree,
    AxesDisagree { view: Axes, projection: Axes },
}

/// The ways in which the depth remap, from −1…1 to 0…1, is multiplied in wrongly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RemapMisuse {
    Transposed,
    OnTheRight,
    TransposedOnTheRight,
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
                "The matrix is not rigid: it scales its axes by {}, where all should be 1. Normalise the axes, \
                 or look for a model matrix or a scaled parent in it.",
                vector(lengths)
            ),
            Self::SkewedView { degrees, determinant } => format!(
                "The matrix is not rigid: two of its axes meet at {}°, not 90°, and its determinant is {}. Look \
                 for an up hint used as the up axis, or a rotation whose two sines have the same sign.",
                number(degrees),
                number(determinant)
            ),
            Self::MirroredView => "The matrix mirrors: its determinant is negative, so triangles change their \
                winding. That is right for a reflection or for Unity's camera; otherwise a cross product is backward."
                .into(),
            Self::ScaledW(w) => {
                format!("The last entry is {}, not 1, so the divide by w rescales every point.", number(w))
            }
            Self::AxesInColumns { eye_if_inverse, eye_if_transposed } => format!(
                "The camera's axes seem to be in the columns, and a view matrix has them in the rows. Either this is \
                 the camera's pose, with the eye at {}, and needs inverting to be a view matrix; or only the rotation \
                 is transposed, and the eye should be at {}.",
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
            Self::DegreesAsRadians { meant, actual } => degrees_as_radians(meant, actual, ""),
            Self::DegreesAsRadiansTurned { meant, actual } => {
                degrees_as_radians(meant, actual, " and a picture that is turned by 180°")
            }
            Self::RadiansAsDegrees { meant, actual } => format!(
                "The field of view is {}°, which is {meant}° in radians: radians were passed where degrees are \
                 wanted, or the angle was converted twice.",
                number(actual)
            ),
            Self::ExtremeFov(degrees) => format!(
                "The field of view is {}°, so {}. Check its unit, and that the scale is 1/tan(fov/2).",
                figure(degrees, 7),
                if degrees < 90.0 { "almost nothing is in view" } else { "all that is ahead shrinks to a dot" }
            ),
            Self::Stretched { aspect, picture } => format!(
                "The projection's aspect is {}, but the picture is {}, which is {}, so it is stretched. {}",
                number(aspect),
                size(picture),
                number(picture.aspect()),
                cause_of_stretch(aspect, picture.aspect())
            ),
            Self::DepthLost => "Depth is lost: the depth offset is 0 to these digits, so every point gets the same \
                depth and none hides another. Near is 0, or the offset was never set or was rounded away."
                .into(),
            Self::RemapAlone { right_as, stored_as } => remap_alone(right_as, stored_as),
            Self::MisusedRemap(misuse) => format!(
                "The remap of depth from -1…1 to 0…1 (OPENGL_TO_WGPU_MATRIX) is {}. The reading is of the camera \
                 with that mended.",
                misuse.cause()
            ),
            Self::RemappedTwice { meant } => format!(
                "The remap of depth from -1…1 to 0…1 seems to be applied to a projection that had 0…1 already: the \
                 near plane meant for {} is at depth 0.5, and half of the range is wasted. Leave the remap out.",
                number(meant)
            ),
            Self::PrincipalPointOutside => "The principal point is not inside the picture. It is measured in pixels \
                from the top left corner, and is mostly near the middle."
                .into(),
            Self::IntrinsicsOfAnotherSize { meant, size: given } => format!(
                "The principal point is far from the middle of {}, as if K were for {}. When a picture is resized, \
                 fx, fy, cx and cy scale with it.",
                size(given),
                size(meant)
            ),
            Self::IntrinsicsInMillimetres { sensor, size: given, fx } => format!(
                "K seems to be in millimetres in place of pixels: its principal point is the middle of a sensor of \
                 {} by {} mm, and not of {}. Multiply fx, fy, cx and cy by the pixels per millimetre, which makes fx \
                 about {}.",
                number(sensor.x),
                number(sensor.y),
                size(given),
                figure(fx, 3)
            ),
            Self::FocalLengthInMillimetres { fx, size: given } => format!(
                "A focal length of {} pixels is far too short for {}, so it may be in millimetres. In pixels, it is \
                 the millimetres times the picture's width, over the sensor's width.",
                number(fx),
                size(given)
            ),
            Self::TranslationBeforeQuaternion { length } => format!(
                "This is a COLMAP line whose quaternion is not of unit length: it has length {}. It would be of unit \
                 length with the translation t first, so the two seem to be swapped. COLMAP's order is QW QX QY QZ TX \
                 TY TZ. The reading has that mended.",
                number(length)
            ),
            Self::Transposed { given } => format!(
                "The matrix is transposed: these numbers are no sound camera as {}, but are one as {}. Transpose it, or \
                 swap the order in which the shader multiplies. The reading has that mended.",
                given.name(),
                given.other().name()
            ),
            Self::LayoutsDisagree => "One of the projection and the view matrix is stored in rows and the other in \
                columns, so a shader that multiplies them alike has one transposed. The reading has that mended."
                .into(),
            Self::AxesDisagree { view, projection } => format!(
                "The view matrix seems to have {} axes ({}), but the projection takes {} ({}), so the camera does \
                 not face the way that was meant. Negate the view matrix's rows for the axes that differ.",
                view.name(),
                view.summary(),
                projection.name(),
                projection.summary()
            ),
        })
    }
}

impl RemapMisuse {
    fn cause(self) -> &'static str {
        match self {
            Self::Transposed => {
                "transposed in this product: its 0.5 is added to w and not to depth, so things look smaller and \
                 nothing is clipped as too far. That 0.5 belongs in the last column of the third row"
            }
            Self::OnTheRight => {
                "on the wrong side of this product, where it squashes the scene along z. It comes first: remap * projection"
            }
            Self::TransposedOnTheRight => {
                "transposed, and on the wrong side of this product. It comes first, as remap * projection, with its \
                 second 0.5 in the last column of the third row"
            }
        }
    }
}

fn degrees_as_radians(meant: f64, actual: f64, more: &str) -> String {
    format!(
        "Degrees were passed as radians: {meant} radians give this field of view of {}°{more}. Convert the angle, as \
         in glm::radians({meant}.0f).",
        number(actual)
    )
}

fn cause_of_stretch(aspect: f64, true_aspect: f64) -> &'static str {
    if (aspect * true_aspect - 1.0).abs() < 0.01 {
        "The aspect is width over height, and this is height over width."
    } else if aspect == true_aspect.floor() {
        "Dividing two integers gives this aspect."
    } else {
        "Build the projection again when the picture's size changes."
    }
}

fn remap_alone(right_as: Layout, stored_as: Option<Layout>) -> String {
    let verdict = match (right_as, stored_as) {
        (_, Some(stored_as)) => {
            format!("Read as {}, it is transposed: its second 0.5 is added to w.", stored_as.name())
        }
        (Layout::RowMajor, None) => "It is right if these numbers are rows. If they are columns, as GLM, cgmath, glam \
            and WGSL take them, it is transposed; --layout says which."
            .into(),
        (Layout::ColumnMajor, None) => "It is right if these numbers are columns, as GLM, cgmath, glam and WGSL take \
            them. If they are rows, it is transposed; --layout says which."
            .into(),
    };
    format!("{THE_REMAP} {verdict}")
}
