//! Writes a reading as source code for another convention or another tool.

mod camera;
mod tools;

use glam::{DMat4, DVec3};

use self::camera::{ToolCamera, WorldAxes, snap_rounding_error};
use super::format::number;
use super::reading::{Handedness, Planes, Reading};
use crate::math::{ClipSpace, Convention};

/// An API or a program for which a camera can be written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    /// Writes GLSL, which is also GLM's syntax.
    Opengl,
    /// Writes GLSL.
    Vulkan,
    /// Writes WGSL. It also serves `d3d` and `metal`, which have the same clip space.
    Webgpu,
    /// Writes K, R and t in Python.
    Opencv,
    /// Writes lines of `cameras.txt` and `images.txt`.
    Colmap,
    /// Writes C#.
    Unity,
    /// Writes C++.
    Unreal,
    /// Writes Python.
    Blender,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ConvertError {
    #[error("this camera is impossible, so it cannot be converted")]
    Impossible,
    #[error("OpenCV and COLMAP have no orthographic camera")]
    NoPinhole,
}

impl Tool {
    /// Writes `reading` as source code for this tool. `up` is the up axis of the reading's world: Y or Z, of either
    /// sign.
    pub fn source(self, reading: &Reading, up: Option<DVec3>) -> Result<String, ConvertError> {
        let own = WorldAxes::of(&reading.pose, up);
        let camera = ToolCamera::new(reading, own, self.world()).ok_or(ConvertError::Impossible)?;
        let lines = match self {
            Self::Opengl => shader(&camera, Convention::OpenGl, Language::Glsl),
            Self::Vulkan => shader(&camera, Convention::Vulkan, Language::Glsl),
            Self::Webgpu => shader(&camera, Convention::WebGpu, Language::Wgsl),
            Self::Opencv => tools::opencv(&camera).ok_or(ConvertError::NoPinhole)?,
            Self::Colmap => tools::colmap(&camera).ok_or(ConvertError::NoPinhole)?,
            Self::Unity => tools::unity(&camera),
            Self::Unreal => tools::unreal(&camera),
            Self::Blender => tools::blender(&camera),
        };
        let mark = if matches!(self, Self::Opencv | Self::Colmap | Self::Blender) { "#" } else { "//" };
        let remarks = self.remarks(reading, own).map(|remark| format!("{mark} {remark}"));
        Ok(remarks.chain(lines).collect::<Vec<_>>().join("\n"))
    }

    fn world(self) -> WorldAxes {
        match self {
            Self::Unity => WorldAxes::y_up(Handedness::Left),
            Self::Unreal => WorldAxes::z_up(Handedness::Left),
            Self::Blender => WorldAxes::z_up(Handedness::Right),
            _ => WorldAxes { handedness: Handedness::Right, up: None },
        }
    }

    /// Returns the comments that tell the user what the conversion assumed.
    fn remarks(self, reading: &Reading, own: WorldAxes) -> impl Iterator<Item = String> {
        let moved = reading.direction.and_then(|_| self.world().describe_map_from(own));
        let has_planes = !matches!(self, Self::Opencv | Self::Colmap | Self::Unreal);
        let assumed = reading.lens.filter(|lens| lens.planes == Planes::Assumed && has_planes).map(|lens| {
            format!(
                "Near {} and far {} are stand-ins; --near and --far choose.",
                number(lens.near.value),
                number(lens.far.value)
            )
        });
        moved.into_iter().chain(assumed)
    }
}

fn shader(camera: &ToolCamera, convention: Convention, language: Language) -> Vec<String> {
    let view = camera.pose.map(|pose| pose.world_from_view().inverse().to_cols_array().map(snap_rounding_error));
    let view = view.map(|entries| language.source("view_from_world", DMat4::from_cols_array(&entries)));
    let projection = camera.lens.map(|lens| {
        language.source("clip_from_view", lens.projection.clip_from_view(ClipSpace::new(convention, lens.depth_order)))
    });
    view.into_iter().chain(projection).collect()
}

/// A language in which a matrix can be written as source code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    Wgsl,
    Glsl,
    Json,
}

impl Language {
    pub const ALL: [Self; 4] = [Self::Rust, Self::Wgsl, Self::Glsl, Self::Json];

    pub const fn name(self) -> &'static str {
        ["Rust", "WGSL", "GLSL", "JSON"][self as usize]
    }

    /// Rust, WGSL and GLSL get columns, rounded to the `f32` that a GPU receives. JSON gets rows, as in `--json`.
    pub fn source(self, name: &str, matrix: DMat4) -> String {
        let column = |index| matrix.col(index).to_array().map(|value| format!("{:?}", value as f32 + 0.0)).join(", ");
        let columns = [0, 1, 2, 3].map(column).join(",\n    ");
        match self {
            Self::Rust => format!("let {name} = glam::Mat4::from_cols_array(&[\n    {columns},\n]);"),
            Self::Wgsl => format!("const {name} = mat4x4f(\n    {columns},\n);"),
            Self::Glsl => format!("const mat4 {name} = mat4(\n    {columns}\n);"),
            Self::Json => serde_json::json!(crate::text::rows(matrix)).to_string(),
        }
    }
}
