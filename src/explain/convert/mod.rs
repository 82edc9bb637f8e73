//! A reading as source code for another convention or another tool.

mod camera;
mod engines;
mod language;
mod vision;
mod world;

use glam::{DMat4, DVec3};

use self::camera::{ToolCamera, without_noise};
pub use self::language::Language;
use self::world::WorldAxes;
use super::estimate::number;
use super::reading::{Handedness, Planes, Reading};
use crate::math::{ClipSpace, Convention};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    /// GLSL, which is also GLM's syntax
    Opengl,
    /// GLSL
    Vulkan,
    /// WGSL; also `d3d` and `metal`, which have its clip space
    Webgpu,
    /// K, R and t, in Python
    Opencv,
    /// Lines of cameras.txt and images.txt
    Colmap,
    /// C#
    Unity,
    /// C++
    Unreal,
    /// Python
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
    /// `up` is that of the reading's world: Y or Z, of either sign.
    pub fn source(self, reading: &Reading, up: Option<DVec3>) -> Result<String, ConvertError> {
        let own = WorldAxes::of(&reading.pose, up);
        let camera = ToolCamera::new(reading, own, self.world()).ok_or(ConvertError::Impossible)?;
        let lines = match self {
            Self::Opengl => shader(&camera, Convention::OpenGl, Language::Glsl),
            Self::Vulkan => shader(&camera, Convention::Vulkan, Language::Glsl),
            Self::Webgpu => shader(&camera, Convention::WebGpu, Language::Wgsl),
            Self::Opencv => vision::opencv(&camera).ok_or(ConvertError::NoPinhole)?,
            Self::Colmap => vision::colmap(&camera).ok_or(ConvertError::NoPinhole)?,
            Self::Unity => engines::unity(&camera),
            Self::Unreal => engines::unreal(&camera),
            Self::Blender => engines::blender(&camera),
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

    /// What the conversion has chosen.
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
    let view = camera.frame.map(|frame| frame.world_from_view().inverse().to_cols_array().map(without_noise));
    let view = view.map(|entries| language.source("view_from_world", DMat4::from_cols_array(&entries)));
    let projection = camera.lens.map(|lens| {
        language.source("clip_from_view", lens.projection.clip_from_view(ClipSpace::new(convention, lens.depth_order)))
    });
    view.into_iter().chain(projection).collect()
}
