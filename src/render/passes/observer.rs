//! The observer's view of a frozen camera from outside: the scene, the frustum, ghosts of the culled objects, and an
//! inset with the camera's own picture.

use wgpu::{BlendState, ColorWrites};

use super::commands::{BoundView, Commands};
use super::{forward, skybox};
use crate::render::frame::Inset;
use crate::render::pipelines::description::{Description, MeshPipeline, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::surface_key::{GeometryKey, MaterialKey};
use crate::render::pipelines::view_key::ViewKey;
use crate::render::visibility::Visibility;

const SHADER: Shader = Shader::new("observer");
/// The frustum has six faces, each made of two triangles.
const FRUSTUM_VERTEX_COUNT: u32 = 6 * 6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FrustumPipeline;

impl Pipeline for FrustumPipeline {
    fn label(self) -> String {
        "frozen frustum".into()
    }

    fn describe(self, view: ViewKey, _: TargetKey) -> Description {
        Description::new(SHADER, "frustum_vertex", Some("frustum_fragment"))
            .with_constants(view.space_morph_constants())
            .blended(BlendState::ALPHA_BLENDING)
    }
}

/// Why an object was culled. The values are numbered as the colours are in `observer.wgsl`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Ghost {
    Outside,
    Occluded,
}

/// Ghosts are drawn twice, first to depth alone, so that only the nearest layer of them tints a pixel.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct GhostPipeline {
    geometry: GeometryKey,
    /// This is `None` for the draw that writes only depth.
    color: Option<Ghost>,
}

impl Pipeline for GhostPipeline {
    fn label(self) -> String {
        if self.color.is_some() { "ghost" } else { "ghost depth" }.into()
    }

    fn describe(self, view: ViewKey, _: TargetKey) -> Description {
        let ghost =
            Description::mesh(SHADER, Some("ghost_fragment"), self).with_constants(view.space_morph_constants());
        match self.color {
            None => Description { color_writes: ColorWrites::empty(), ..ghost },
            Some(color) => ghost.with_constants([("GHOST", (color as u8).into())]).blended(BlendState::ALPHA_BLENDING),
        }
    }
}

impl MeshPipeline for GhostPipeline {
    fn geometry(self) -> GeometryKey {
        self.geometry
    }

    fn material(self) -> Option<MaterialKey> {
        None
    }
}

/// Draws the frozen camera's frustum, and the ghosts of the objects that it has culled.
pub fn draw_overlays<'a>(commands: &mut Commands<'a>, visibility: &'a Visibility) {
    commands.draw_generated(FrustumPipeline, FRUSTUM_VERTEX_COUNT, 1);
    commands.group(|| "culled objects".into(), |commands| draw_ghosts(commands, visibility));
}

fn draw_ghosts<'a>(commands: &mut Commands<'a>, visibility: &'a Visibility) {
    let ghosts = [(Ghost::Outside, &visibility.outside), (Ghost::Occluded, &visibility.occluded)];
    for (_, batch) in ghosts {
        commands.draw_batch(batch, |geometry, _, _| Some(GhostPipeline { geometry, color: None }));
    }
    for (ghost, batch) in ghosts {
        commands.draw_batch(batch, |geometry, _, _| Some(GhostPipeline { geometry, color: Some(ghost) }));
    }
}

/// Draws the frozen camera's own picture, and returns its number of draw calls. It leaves the viewport on the inset.
pub fn draw_inset<'a>(
    commands: &mut Commands<'a>,
    Inset { corner, size }: Inset,
    visibility: &'a Visibility,
    camera: &BoundView,
) -> usize {
    commands.pass.set_viewport(corner.x as f32, corner.y as f32, size.x as f32, size.y as f32, 0.0, 1.0);
    commands.pass.set_scissor_rect(corner.x, corner.y, size.x, size.y);
    commands.bind_view(camera);
    commands.group(
        || "inset".into(),
        |commands| {
            skybox::clear_inset(commands);
            forward::draw(commands, &visibility.submitted, false)
        },
    )
}
