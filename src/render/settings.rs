//! The view options: how a picture is drawn, as the user has chosen it.
//!
//! To add an option, declare it in the list below, and use its field. Its flag, its line in `--help`, its completions,
//! and its place in copied and pasted flags all come from the declaration.

use std::ops::RangeInclusive;

use glam::DVec3;

use super::setting_flags::{Flag, declare_settings};
use crate::text::parse::{self, Choice, Parsed, Spelling, spelled};
use crate::world::{GizmoStyle, GizmosFor};

declare_settings! {
    // Each has a field, its type, its default, and its flags. A default may depend on the fields above it.
    shading: Shading = Shading::Lit => [Flag::choice("shading", "MODE", "What a pixel shows")];
    background: Background = Background::Gradient => [Flag::value(
        "background",
        "RRGGBB|transparent|environment",
        "A flat sRGB colour; transparent, which writes RGBA; or environment [default: a quiet gradient]",
        Background::parse,
        Background::print,
    )];
    culling: Culling = Culling::On => [Flag::switch("no-cull", Culling::Off, "Submit everything")];
    occlusion: Culling = Culling::On =>
        [Flag::switch("no-occlusion", Culling::Off, "Cull by the frustum alone, and submit what is hidden too")];
    quality: Quality = Quality::Full => [Flag::choice("quality", "QUALITY", "How much lit shading does")];
    sun: Sun = Sun::OverShoulder => [Flag::value(
        "sun",
        "X,Y,Z|none",
        "The direction toward the sun, in the model's own coordinates [default: above the first view's shoulder]",
        Sun::parse,
        Sun::print,
    )];
    exposure: f64 = 0.0 => [Flag::number("exposure", "STOPS", RenderSettings::EXPOSURES, "Each stop doubles the light").in_unit("stops")];
    edges: Edges = Edges::Hidden => [Flag::switch("edges", Edges::Drawn, "Draw outlines and creases over lit shading")];
    grid: Grid = Grid::Drawn => [Flag::switch("no-grid", Grid::Hidden, "Draw no grid under the model in the window")];
    frustums: GizmosFor = GizmosFor::Photographs => [
        Flag::switch("frustums", GizmosFor::All, "Draw a small frustum for every camera [default: for those of a reconstruction]"),
        Flag::switch("no-frustums", GizmosFor::None, "Draw no camera's frustum"),
    ];
    frustum_size: f64 = 1.0 =>
        [Flag::number("frustum-size", "FACTOR", RenderSettings::FRUSTUM_SIZES, "Scale the cameras' small frustums")];
    photo_opacity: f64 = if shading == Shading::Lit { RenderSettings::USUAL_PHOTO_OPACITY } else { 0.0 } => [Flag::number(
        "photo",
        "OPACITY",
        0.0..=1.0,
        "How much of --camera's photograph is laid over the scene, from 0 to 1 [default: 0.6 over lit shading, or else 0]",
    )];
}

impl RenderSettings {
    pub const EXPOSURES: RangeInclusive<f64> = -40.0..=40.0;
    pub const FRUSTUM_SIZES: RangeInclusive<f64> = 0.05..=20.0;
    pub const USUAL_PHOTO_OPACITY: f64 = 0.6;

    /// Whether the picture has shadows, ambient occlusion and anti-aliasing. Every shading but the lit one is exact.
    pub fn has_effects(&self) -> bool {
        (self.shading, self.quality) == (Shading::Lit, Quality::Full)
    }

    pub fn gizmos(&self) -> GizmoStyle {
        GizmoStyle { cameras: self.frustums, scale: self.frustum_size }
    }
}

/// What a pixel shows. The shaders number the modes in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Shading {
    #[default]
    Lit,
    Unlit,
    Normals,
    Depth,
    Wireframe,
}

impl Choice for Shading {
    const SPELLINGS: &[(Self, Spelling)] = &[
        (Self::Lit, spelled("lit", &[], "Metallic-roughness lighting")),
        (Self::Unlit, spelled("unlit", &[], "The base colour, with no tone mapping")),
        (Self::Normals, spelled("normals", &[], "World-space normals, from −1…1 to 0…255")),
        (Self::Depth, spelled("depth", &[], "What the depth buffer holds, from 0…1 to 0…255")),
        (Self::Wireframe, spelled("wireframe", &[], "The edges of triangles")),
    ];
}

impl Shading {
    pub const ALL: [Self; 5] = [Self::Lit, Self::Unlit, Self::Normals, Self::Depth, Self::Wireframe];

    pub fn name(self) -> &'static str {
        self.spelling()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Background {
    /// The town gets a sky, and a model gets a quiet gradient.
    Gradient,
    /// One colour, in sRGB.
    Flat([u8; 3]),
    Transparent,
    /// The environment that lights the scene is shown as a skybox.
    Environment,
}

impl Background {
    fn parse(text: &str) -> Parsed<Self> {
        match text.to_ascii_lowercase().as_str() {
            "transparent" => Ok(Self::Transparent),
            "environment" => Ok(Self::Environment),
            _ => parse::color(text)
                .map(Self::Flat)
                .map_err(|expected| format!("{expected}; or transparent, or environment")),
        }
    }

    fn print(self) -> Option<String> {
        match self {
            Self::Gradient => None,
            Self::Flat([red, green, blue]) => Some(format!("{red:02x}{green:02x}{blue:02x}")),
            Self::Transparent => Some("transparent".into()),
            Self::Environment => Some("environment".into()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culling {
    On,
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quality {
    Draft,
    Full,
}

impl Choice for Quality {
    const SPELLINGS: &[(Self, Spelling)] = &[
        (Self::Draft, spelled("draft", &[], "One lit pass")),
        (Self::Full, spelled("full", &[], "With shadows, ambient occlusion and anti-aliasing")),
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sun {
    /// The sun stands above the first view's shoulder.
    #[default]
    OverShoulder,
    /// The direction toward the sun, which may have any length but zero.
    Toward(DVec3),
    Off,
}

impl Sun {
    fn parse(text: &str) -> Parsed<Self> {
        match parse::direction(text) {
            _ if text.eq_ignore_ascii_case("none") => Ok(Self::Off),
            Err(_) if !text.contains(',') => Err("expected three numbers as X,Y,Z, or none".into()),
            parsed => parsed.map(Self::Toward),
        }
    }

    fn print(self) -> Option<String> {
        match self {
            Self::OverShoulder => None,
            Self::Toward(DVec3 { x, y, z }) => Some(format!("{x},{y},{z}")),
            Self::Off => Some("none".into()),
        }
    }
}

/// Whether outlines and creases are drawn over lit shading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edges {
    Hidden,
    Drawn,
}

/// Whether the window draws a grid under a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grid {
    Drawn,
    Hidden,
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It takes its values from the declarations, so it covers an option that is added.
    #[test]
    fn every_flag_changes_its_option_and_is_printed_back() {
        for flag in RenderSettings::flags() {
            let names = flag.syntax.choices.iter().map(|choice| choice.name);
            let mut has_changed = false;
            let ends = flag.syntax.range.iter().flat_map(|range| [range.start().to_string(), range.end().to_string()]);
            let others = ["0.25", "-1,2.5,3", "12ab3f", "none", "transparent"];
            for value in names.chain(others).map(String::from).chain(ends) {
                let Ok(settings) = RenderSettings::from_flags(&[(flag.syntax.name, value)]) else { continue };
                has_changed |= settings != RenderSettings::default();
                assert_eq!(RenderSettings::from_flags(&settings.to_flags()), Ok(settings), "{}", flag.syntax.name);
            }
            assert!(has_changed, "--{} changes nothing", flag.syntax.name);
        }
    }

    #[test]
    fn a_default_that_depends_on_another_option_is_printed_only_when_it_differs() {
        let unlit = RenderSettings::from_flags(&[("shading", "UNLIT".into())]).unwrap();
        assert_eq!((unlit.photo_opacity, unlit.to_flags()), (0.0, vec![("shading", "unlit".into())]));
        let switched = RenderSettings { shading: Shading::Unlit, ..RenderSettings::default() };
        assert_eq!(switched.to_flags(), [("shading", "unlit".into()), ("photo", "0.6".into())]);
    }
}
