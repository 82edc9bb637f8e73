//! Parsers and spellings for the values of flags. clap puts the flag's name before each message.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::app::camera::Space;
use crate::explain::Tool;
use crate::math::{Axes, Convention, Direction, Intrinsics, ProjectionKind, Viewport};
use crate::render::{Backend, Samples};
use crate::text::parse::{Choice, Parsed, Spelling, number_in, numbers, spelled};
pub use crate::text::parse::{direction, number, pair, point};

pub fn positive(text: &str) -> Parsed<f64> {
    number(text).and_then(|value| if value > 0.0 { Ok(value) } else { Err("it must be larger than zero".into()) })
}

pub fn seconds(text: &str) -> Parsed<f64> {
    number(text).and_then(|value| if value >= 0.0 { Ok(value) } else { Err("it must not be negative".into()) })
}

pub fn frame_rate(text: &str) -> Parsed<f64> {
    number_in(text, &(0.01..=1000.0))
}

pub fn number_or_infinity(text: &str) -> Parsed<f64> {
    if text.trim().parse() == Ok(f64::INFINITY) { Ok(f64::INFINITY) } else { number(text) }
}

/// Parses degrees, and returns radians.
pub fn field_of_view(text: &str) -> Parsed<f64> {
    let degrees = number(text)?;
    (0.0 < degrees && degrees < 180.0)
        .then(|| degrees.to_radians())
        .ok_or("it must be between 0 and 180 degrees".into())
}

pub fn intrinsics(text: &str) -> Parsed<Intrinsics> {
    let [fx, fy, cx, cy] = numbers(text, "FX,FY,CX,CY")?;
    (fx > 0.0 && fy > 0.0).then_some(Intrinsics { fx, fy, cx, cy }).ok_or("FX and FY must be larger than zero".into())
}

pub fn size(text: &str) -> Parsed<Viewport> {
    let sides =
        text.split_once(['x', 'X', '×']).and_then(|(w, h)| Some((w.trim().parse().ok()?, h.trim().parse().ok()?)));
    let (width, height) = sides.ok_or("expected a width and a height in pixels, as 1280x720")?;
    Viewport::new(width, height).map_err(|error| error.to_string())
}

/// A parser that lists the choices in `--help` and in completions.
pub fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::SPELLINGS.iter().map(|(_, spelling)| possible_value(spelling)))
        .try_map(|it| T::parse(&it))
}

pub fn possible_value(&Spelling { name, aliases, help }: &Spelling) -> PossibleValue {
    let value = PossibleValue::new(name).aliases(aliases);
    if help.is_empty() { value } else { value.help(help) }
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

impl Choice for ProjectionKind {
    const SPELLINGS: &[(Self, Spelling)] = &[
        (Self::Perspective, spelled("perspective", &["persp"], "")),
        (Self::Orthographic, spelled("orthographic", &["ortho"], "")),
    ];
}

impl Choice for Convention {
    const SPELLINGS: &[(Self, Spelling)] = &[
        (Self::Vulkan, spelled("vulkan", &[], "Y down, depth 0…1")),
        (Self::WebGpu, spelled("webgpu", &["d3d", "metal"], "Y up, depth 0…1; also `d3d` and `metal`")),
        (Self::OpenGl, spelled("opengl", &["gl"], "Y up, depth −1…1")),
        (Self::Textbook, spelled("textbook", &[], "Y up, depth 1…−1, and w = z")),
    ];
}

impl Choice for Space {
    const SPELLINGS: &[(Self, Spelling)] = &[
        (Self::World, spelled("world", &[], "The scene as it is")),
        (Self::View, spelled("view", &[], "Turned and moved so that the eye is the origin")),
        (Self::Squished, spelled("squished", &[], "With the frustum squished into a box")),
        (Self::Clip, spelled("clip", &[], "On the API's box, before the divide by w")),
        (Self::Ndc, spelled("ndc", &[], "Normalized device coordinates")),
        (Self::Picture, spelled("picture", &["pixel"], "The flat picture; also `pixel`")),
    ];
}

impl Choice for Backend {
    const SPELLINGS: &[(Self, Spelling)] = &[
        (Self::Vulkan, spelled("vulkan", &["vk"], "")),
        (Self::Gl, spelled("gl", &["opengl", "gles"], "")),
        (Self::Metal, spelled("metal", &["mtl"], "")),
        (Self::Dx12, spelled("dx12", &["d3d12"], "")),
    ];
}

impl Choice for Samples {
    const SPELLINGS: &[(Self, Spelling)] = &[(Self::One, spelled("1", &[], "")), (Self::Four, spelled("4", &[], ""))];
}

impl Choice for Tool {
    const SPELLINGS: &[(Self, Spelling)] = &[
        (Self::Opengl, spelled("opengl", &["gl"], "GLSL, which is also GLM's syntax")),
        (Self::Vulkan, spelled("vulkan", &[], "GLSL")),
        (Self::Webgpu, spelled("webgpu", &["d3d", "metal"], "WGSL; also `d3d` and `metal`, which have its clip space")),
        (Self::Opencv, spelled("opencv", &[], "K, R and t, in Python")),
        (Self::Colmap, spelled("colmap", &[], "Lines of cameras.txt and images.txt")),
        (Self::Unity, spelled("unity", &[], "C#")),
        (Self::Unreal, spelled("unreal", &[], "C++")),
        (Self::Blender, spelled("blender", &[], "Python")),
    ];
}
