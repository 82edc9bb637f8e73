//! Parsers for the values of flags. clap puts the flag's name before each message.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use glam::{DVec2, DVec3};

use crate::explain::{Axes, Direction};
use crate::math::{Convention, Intrinsics, ProjectionKind, Viewport};
use crate::render::{Background, Style, Sun};
use crate::util::text::parse_number;

type Parsed<T> = Result<T, String>;

pub fn number(text: &str) -> Parsed<f64> {
    parse_number(text).ok_or_else(|| format!("{:?} is not a finite number", text.trim()))
}

pub fn positive(text: &str) -> Parsed<f64> {
    number(text).and_then(|value| if value > 0.0 { Ok(value) } else { Err("it must be larger than zero".into()) })
}

pub fn seconds(text: &str) -> Parsed<f64> {
    number(text).and_then(|value| if value >= 0.0 { Ok(value) } else { Err("it must not be negative".into()) })
}

pub fn opacity(text: &str) -> Parsed<f64> {
    Some(number(text)?).filter(|share| (0.0..=1.0).contains(share)).ok_or("it must be between 0 and 1".into())
}

pub fn frame_rate(text: &str) -> Parsed<f64> {
    let rate = number(text)?;
    (0.01..=1000.0).contains(&rate).then_some(rate).ok_or("it must be between 0.01 and 1000".into())
}

pub fn number_or_infinity(text: &str) -> Parsed<f64> {
    if text.trim().parse() == Ok(f64::INFINITY) { Ok(f64::INFINITY) } else { number(text) }
}

/// Takes degrees, and gives radians.
pub fn field_of_view(text: &str) -> Parsed<f64> {
    let degrees = number(text)?;
    (0.0 < degrees && degrees < 180.0)
        .then(|| degrees.to_radians())
        .ok_or("it must be between 0 and 180 degrees".into())
}

fn numbers<const N: usize>(text: &str, form: &str) -> Parsed<[f64; N]> {
    let values = text.trim().trim_matches(['(', ')', '[', ']']).split(',').map(number).collect::<Parsed<Vec<_>>>()?;
    values.try_into().map_err(|_| format!("expected {N} numbers, as {form}"))
}

pub fn pair(text: &str) -> Parsed<DVec2> {
    numbers(text, "X,Y").map(DVec2::from)
}

pub fn point(text: &str) -> Parsed<DVec3> {
    numbers(text, "X,Y,Z").map(DVec3::from)
}

pub fn intrinsics(text: &str) -> Parsed<Intrinsics> {
    let [fx, fy, cx, cy] = numbers(text, "FX,FY,CX,CY")?;
    (fx > 0.0 && fy > 0.0).then_some(Intrinsics { fx, fy, cx, cy }).ok_or("FX and FY must be larger than zero".into())
}

/// A vector that is not zero, or an axis such as `z` or `-y`.
pub fn direction(text: &str) -> Parsed<DVec3> {
    let text = text.trim();
    let (sign, name) = text.strip_prefix('-').map_or((1.0, text.trim_start_matches('+')), |name| (-1.0, name));
    match ["x", "y", "z"].iter().position(|axis| name.eq_ignore_ascii_case(axis)) {
        Some(axis) => Ok(sign * DVec3::AXES[axis]),
        None if !text.contains(',') => Err("expected x, y, z, or three numbers as X,Y,Z".into()),
        None => point(text).and_then(|it| if it == DVec3::ZERO { Err("it must not be zero".into()) } else { Ok(it) }),
    }
}

pub fn size(text: &str) -> Parsed<Viewport> {
    let sides =
        text.split_once(['x', 'X', '×']).and_then(|(w, h)| Some((w.trim().parse().ok()?, h.trim().parse().ok()?)));
    let (width, height) = sides.ok_or("expected a width and a height in pixels, as 1280x720")?;
    Viewport::new(width, height).map_err(|error| error.to_string())
}

pub fn sun(text: &str) -> Parsed<Sun> {
    match direction(text) {
        _ if text.eq_ignore_ascii_case("none") => Ok(Sun::Off),
        Err(_) if !text.contains(',') => Err("expected three numbers as X,Y,Z, or none".into()),
        parsed => parsed.map(Sun::Toward),
    }
}

pub fn exposure(text: &str) -> Parsed<f64> {
    let (stops, range) = (number(text)?, Style::EXPOSURES);
    range.contains(&stops).then_some(stops).ok_or(format!(
        "it must be between {} and {} stops",
        range.start(),
        range.end()
    ))
}

pub fn background(text: &str) -> Parsed<Background> {
    match text.to_ascii_lowercase().as_str() {
        "transparent" => Ok(Background::Transparent),
        "environment" => Ok(Background::Environment),
        _ => {
            color(text).map(Background::Flat).map_err(|expected| format!("{expected}; or transparent, or environment"))
        }
    }
}

fn color(text: &str) -> Parsed<[u8; 3]> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    // As in CSS, three digits stand for six.
    let digits =
        &if digits.len() == 3 { digits.chars().flat_map(|digit| [digit; 2]).collect() } else { digits.to_owned() };
    let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex).ok_or("expected six hex digits, as RRGGBB")?;
    let [_, red, green, blue] = value.to_be_bytes();
    Ok([red, green, blue])
}

pub fn one_of<T, const N: usize>(all: [T; N], spelling: fn(T) -> PossibleValue) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    let spelt = move |name: String| all.into_iter().find(|&it| spelling(it).matches(&name, true)).unwrap_or(all[0]);
    PossibleValuesParser::new(all.map(spelling)).map(spelt)
}

pub fn direction_name(direction: Direction) -> PossibleValue {
    let aliases = match direction {
        Direction::ViewFromWorld => ["w2c", "view-from-world"],
        Direction::WorldFromView => ["c2w", "world-from-view"],
    };
    PossibleValue::new(direction.name()).aliases(aliases).help(direction.summary())
}

pub fn axes_name(axes: Axes) -> PossibleValue {
    let aliases: &[_] = match axes {
        Axes::OpenGl => &["gl", "blender", "nerf"],
        Axes::OpenCv => &["colmap"],
        Axes::Direct3d => &["d3d", "unity"],
        Axes::Unreal => &[],
    };
    PossibleValue::new(axes.name()).aliases(aliases).help(axes.summary())
}

/// The spellings of a [`ProjectionKind`].
#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum ProjectionName {
    #[value(alias = "persp")]
    Perspective,
    #[value(alias = "ortho")]
    Orthographic,
}

impl From<ProjectionName> for ProjectionKind {
    fn from(name: ProjectionName) -> Self {
        match name {
            ProjectionName::Perspective => Self::Perspective,
            ProjectionName::Orthographic => Self::Orthographic,
        }
    }
}

/// The spellings of a [`Convention`].
#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum ConventionName {
    /// Y down, depth 0…1
    Vulkan,
    /// Y up, depth 0…1; also `d3d` and `metal`
    #[value(aliases = ["d3d", "metal"])]
    Webgpu,
    /// Y up, depth −1…1
    #[value(alias = "gl")]
    Opengl,
    /// Y up, depth 1…−1, and w = z
    Textbook,
}

impl From<ConventionName> for Convention {
    fn from(name: ConventionName) -> Self {
        match name {
            ConventionName::Vulkan => Self::Vulkan,
            ConventionName::Webgpu => Self::WebGpu,
            ConventionName::Opengl => Self::OpenGl,
            ConventionName::Textbook => Self::Textbook,
        }
    }
}
