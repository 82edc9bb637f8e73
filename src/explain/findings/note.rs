//! Remarks on a reading that are not faults, and the sentence printed for each.

use std::fmt;

use super::problem::THE_REMAP;
use crate::explain::format::{figure, number, size};
use crate::explain::known::Layout;
use crate::math::{Convention, Direction, Viewport};
use crate::text::counted;

/// An ambiguity in the numbers, or an assumption that was made.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    EitherLayout,
    RoughDistance {
        name: &'static str,
        range: [f64; 2],
    },
    RoughEye(f64),
    EyeOnNearPlane,
    NearBehindEye,
    ShiftUnderYDown(f64),
    YDownViewSpace,
    RemapIsRight,
    PoseInverted,
    ModelInProduct,
    MayHoldModel,
    NoViewFound,
    ConventionOfCapture(Convention),
    Negated,
    RemapAloneIsRight(Layout),
    SizeGuessed(Viewport),
    SkewLeftOut(f64),
    DistortionLeftOut(&'static str),
    /// The vector next to a rotation is labelled as the eye, and the rotation is assumed to map in this direction.
    EyeIsGiven(Direction),
    /// Holds the label and the count of numbers of each block that the reading ignores.
    PassedOver(Vec<(String, usize)>),
}

impl Note {
    pub fn is_guess(&self) -> bool {
        matches!(self, Self::EitherLayout | Self::SizeGuessed(_) | Self::Negated | Self::EyeIsGiven(_))
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match *self {
            Self::EitherLayout => "These numbers make a camera both as rows and as columns; --layout chooses.".into(),
            Self::RoughDistance { name, range: [least, most] } => {
                let most = if most.is_finite() { figure(most, 3) } else { "infinity".into() };
                format!("These digits put {name} only between {} and {most}. More would narrow it.", figure(least, 3))
            }
            Self::RoughEye(error) => {
                format!("These digits fix the eye only to within {}. More would narrow it.", figure(error, 1))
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
            Self::RemapIsRight => "If a remap of depth from -1…1 to 0…1 is in this, it is the right way round.".into(),
            Self::PoseInverted => "The rigid matrix is read as the camera's pose. A shader needs its inverse.".into(),
            Self::ModelInProduct => "Each draw has this lens in a product of its own, so a model matrix is in it too. \
                The eye is given in the space of one model."
                .into(),
            Self::MayHoldModel => "If a model matrix is in this too, the eye is given in that model's space.".into(),
            Self::NoViewFound => {
                "No view matrix is shared by its draws, so this is the lens alone, in view space.".into()
            }
            Self::ConventionOfCapture(convention) => format!(
                "The convention is {convention}'s and not the API's own, by the viewport's sign, the clip control, a \
                 translated shader or a clip correction."
            ),
            Self::Negated => "The determinant is negative, so the matrix is read negated, which gives the same \
                pixels. If the world is left-handed, the gaze and up are the other way round."
                .into(),
            Self::RemapAloneIsRight(layout) => {
                format!("{THE_REMAP} Read as {}, it is the right way round.", layout.name())
            }
            Self::SizeGuessed(guess) => format!(
                "K does not record the picture's size, on which the field of view depends. {} is a guess; --size \
                 gives the true one.",
                size(guess)
            ),
            Self::SkewLeftOut(skew) => format!("K has a skew of {}, which the reading leaves out.", number(skew)),
            Self::DistortionLeftOut(model) => format!("The reading leaves out the distortion of this {model} lens."),
            Self::EyeIsGiven(direction) => format!(
                "By its label, the vector is the camera's centre, so it is the eye. The rotation is taken to map {}; \
                 --direction chooses.",
                if direction == Direction::ViewFromWorld { "world to camera" } else { "camera to world" }
            ),
            Self::PassedOver(ref blocks) => passed_over(blocks),
        })
    }
}

fn passed_over(blocks: &[(String, usize)]) -> String {
    const MAX_NAMED: usize = 8;
    let mut names = Vec::new();
    for (label, count) in blocks.iter().take(MAX_NAMED) {
        let count = counted(*count as u64, "number");
        names.push(if label.is_empty() { format!("{count} with no label") } else { format!("{label} ({count})") });
    }
    if blocks.len() > MAX_NAMED {
        names.push(format!("and {} more", blocks.len() - MAX_NAMED));
    }
    format!("These were passed over: {}.", names.join(", "))
}
