//! The ways in which two matrices can differ, and the sentence printed for each.

use std::fmt;

use glam::{DVec2, DVec3};

use crate::explain::format::{figure, number, numbers, size, vector};
use crate::math::{Axes, Convention, Viewport};

/// One of the two matrices of a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Which {
    First,
    Second,
}

impl Which {
    pub fn name(self) -> &'static str {
        ["first", "second"][self as usize]
    }

    pub fn other(self) -> Self {
        [Self::Second, Self::First][self as usize]
    }
}

/// Where a variant holds two values, they are in the order of the matrices.
#[derive(Clone, Debug, PartialEq)]
pub enum Difference {
    Transposed,
    Inverted,
    TransposedRotation,
    OnlyRotationTransposed,
    Scaled(f64),
    /// One matrix is K, and the other is the projection that matches it.
    OneInPixels {
        in_pixels: Which,
        size: Viewport,
        convention: Convention,
    },
    /// The differences listed before this one assume a picture of this size.
    ForGuessedSize(Viewport),
    OnlyOneHasView(Which),
    OnlyOneHasLens(Which),
    OnlyOneIsPose(Which),
    OnlyOneIsOrthographic(Which),
    Axes([Axes; 2]),
    XFlipped,
    YFlipped,
    LooksAlongPlusZ(Which),
    WorldMirroredInZ,
    WorldHasZUp(Which),
    NegativeW(Which),
    UnitDepth(Which),
    /// The depth ranges differ as in `UnitDepth`, and nothing else about depth does.
    Remapped(Which),
    ReverseZ(Which),
    HorizontalFov {
        which: Which,
        degrees: f64,
    },
    Fov([f64; 2]),
    Height([f64; 2]),
    Aspect([f64; 2]),
    Shift([DVec2; 2]),
    /// The second lens is the first, for a picture this many times as large.
    Resized(f64),
    FocalLengths([DVec2; 2]),
    PrincipalPoint([DVec2; 2]),
    Near([f64; 2]),
    Far([f64; 2]),
    Eye([DVec3; 2]),
    Gaze(f64),
    Roll(f64),
    Entry {
        row: usize,
        column: usize,
        values: [f64; 2],
    },
}

impl Difference {
    /// Whether this is a difference in how a camera is written, as opposed to a difference between the cameras.
    pub fn is_of_convention(&self) -> bool {
        use Difference::{Aspect, Entry, Eye, Far, Fov, Gaze, Height, Near, Roll, Shift};
        !matches!(
            self,
            Fov(_) | Height(_) | Aspect(_) | Shift(_) | Near(_) | Far(_) | Eye(_) | Gaze(_) | Roll(_) | Entry { .. }
        )
    }
}

const REMAP: &str = " The usual remap, the right way round, makes one of the other.";

fn pair(values: DVec2) -> String {
    format!("({})", numbers(values.to_array()))
}

fn both(subject: &str, [first, second]: [String; 2]) -> String {
    format!("{subject} {first} in the first, and {second} in the second.")
}

/// Says `own` of the matrix `which` and `other` of the other one, with the first matrix first.
fn each(subject: &str, which: Which, own: &str, other: &str) -> String {
    both(subject, if which == Which::First { [own, other] } else { [other, own] }.map(str::to_owned))
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match *self {
            Self::Transposed => "The second is transposed: one is written in rows, and the other in columns.".into(),
            Self::Inverted => "The second is the first inverted.".into(),
            Self::TransposedRotation => {
                "The second is the first transposed, which for a rotation is also inverted.".into()
            }
            Self::OnlyRotationTransposed => "The rotation is transposed, and the translation is not changed with it. \
                The inverse of [R|t] has the translation -transpose(R) * t."
                .into(),
            Self::Scaled(factor) => {
                format!("It is one camera: the second is the first times {}, which the divide undoes.", number(factor))
            }
            Self::OneInPixels { in_pixels, size: picture, convention } => format!(
                "It is one camera: the {} is in the pixels of a {} picture, and the {} is in {} clip space.",
                in_pixels.name(),
                size(picture),
                in_pixels.other().name(),
                convention.name()
            ),
            Self::ForGuessedSize(guess) => {
                format!("K is compared for a picture of {}, which is a guess; --size gives the real one.", size(guess))
            }
            Self::OnlyOneHasView(which) => format!("Only the {} includes a view.", which.name()),
            Self::OnlyOneHasLens(which) => format!("Only the {} includes a lens.", which.name()),
            Self::OnlyOneIsPose(which) => {
                each("One is inverted: the direction is", which, "camera to world", "world to camera")
            }
            Self::OnlyOneIsOrthographic(which) => each("The projection is", which, "orthographic", "perspective"),
            Self::Axes(axes) => {
                both("The camera's axes are", axes.map(|it| format!("{} ({})", it.name(), it.summary())))
            }
            Self::XFlipped => "X is flipped: one picture is the other's mirror image, as between a right-handed and a \
                left-handed look-at."
                .into(),
            Self::YFlipped => "Y is flipped: the second row is negated, as between Vulkan and the other APIs.".into(),
            Self::LooksAlongPlusZ(which) => each("The handedness differs: the gaze is along", which, "+z", "-z"),
            Self::WorldMirroredInZ => {
                "The world's z is negated: it is one camera, in worlds of opposite handedness.".into()
            }
            Self::WorldHasZUp(which) => each("It is one camera, but the world's up is", which, "z", "y"),
            Self::NegativeW(which) => each("In front of the eye, w is", which, "negative", "positive"),
            Self::UnitDepth(which) => each("The depth range is", which, "0 to 1", "-1 to 1"),
            Self::Remapped(which) => Self::UnitDepth(which).to_string() + REMAP,
            Self::ReverseZ(which) => format!("Only the {} has reverse-Z.", which.name()),
            Self::HorizontalFov { which, degrees } => {
                each(&format!("The field of view of {}° is", number(degrees)), which, "horizontal", "vertical")
            }
            Self::Fov(degrees) => both("The vertical field of view is", degrees.map(|it| number(it) + "°")),
            Self::Height(heights) => both("The height is", heights.map(number)),
            Self::Aspect([first, second]) => {
                let is_reciprocal = (first * second - 1.0).abs() < 1e-3;
                both("The aspect is", [first, second].map(number))
                    + if is_reciprocal { " One is height over width." } else { "" }
            }
            Self::Shift(shifts) => both("The lens is off-centre by", shifts.map(|it| pair(it) + " windows")),
            Self::Resized(factor) => {
                format!("The second is the same lens for a picture {} times as large.", number(factor))
            }
            Self::FocalLengths(lengths) => both("(fx, fy) is", lengths.map(pair)),
            Self::PrincipalPoint(points) => both("The principal point (cx, cy) is", points.map(pair)),
            Self::Near(distances) => both("Near is", distances.map(number)),
            Self::Far(distances) => both("Far is", distances.map(number)),
            Self::Eye(eyes) => both("The eye is at", eyes.map(vector)),
            Self::Gaze(degrees) => format!("The gazes are {}° apart.", number(degrees)),
            Self::Roll(degrees) => format!("One is rolled about the gaze by {}°.", number(degrees)),
            Self::Entry { row, column, values } => {
                let place = format!("The entry that differs most, in row {} and column {}, is", row + 1, column + 1);
                both(&place, values.map(|value| figure(value, 9)))
            }
        })
    }
}
