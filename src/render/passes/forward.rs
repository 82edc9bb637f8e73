//! The forward pass, which shades the scene: opaque surfaces, then the skybox and edges, then transparent surfaces.

use wgpu::{BlendComponent, BlendFactor, BlendState};

use super::commands::Commands;
use super::{edges, skybox};
use crate::render::batch::Batch;
use crate::render::pipelines::description::{Description, MeshPipeline, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::surface_key::{Alpha, GeometryKey, MaterialKey, SurfacePart};
use crate::render::pipelines::view_key::{SkyboxKind, ViewKey};
use crate::scene::Topology;

const SHADER: Shader = Shader::new("forward");
/// This variant is much quicker to compile.
const SHADER_WITHOUT_EFFECTS: Shader = SHADER.replacing("effects", "no_effects");

const MULTIPLY: BlendState = BlendState {
    color: BlendComponent { src_factor: BlendFactor::Zero, dst_factor: BlendFactor::Src, ..BlendComponent::OVER },
    alpha: BlendComponent::OVER,
};

const ADD: BlendState = BlendState {
    color: BlendComponent { dst_factor: BlendFactor::One, ..BlendComponent::OVER },
    alpha: BlendComponent::OVER,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ForwardPipeline {
    geometry: GeometryKey,
    material: MaterialKey,
}

impl Pipeline for ForwardPipeline {
    fn label(self) -> String {
        let GeometryKey { topology, sides, winding, .. } = self.geometry;
        let MaterialKey { shading, alpha, part, maps, .. } = self.material;
        let part = if part == SurfacePart::Whole { String::new() } else { format!(" ({part:?})") };
        let maps = maps.count_ones();
        format!("{shading:?} {topology:?}: {alpha:?}{part}, {sides:?} faces, {winding:?}, {maps} maps").to_lowercase()
    }

    fn describe(self, view: ViewKey, target: TargetKey) -> Description {
        let (material, light) = (self.material, view.light);
        let has_effects =
            material.layers.is_some() || light.shadow_taps > 0 || light.has_ambient_occlusion || light.has_eye_dome;
        let shader = if has_effects { SHADER } else { SHADER_WITHOUT_EFFECTS };
        let fragment_entry = if self.geometry.topology == Topology::Lines && view.lifts_lines {
            "lifted_line_fragment"
        } else if material.layers.is_some() {
            "layered_fragment"
        } else if material.alpha == Alpha::Mask && target.has_sample_masks {
            "alpha_mask_fragment"
        } else {
            "forward_fragment"
        };
        let forward = Description::mesh(shader, Some(fragment_entry), self)
            .with_constants(view.space_morph_constants())
            .with_constants(view.ibl_constants())
            .with_constants([
                ("SHADING", (material.shading as u8).into()),
                ("SAMPLES", target.samples.into()),
                ("FILTERS_IN_SHADER", (light.filters_in_shader && material.is_filtered).into()),
                ("HAS_SUN", light.has_sun.into()),
                ("HAS_HAZE", (view.skybox == SkyboxKind::Sky).into()),
                ("PUNCTUAL_LIGHTS", light.punctual_lights.into()),
                ("SHADOW_TAPS", light.shadow_taps.into()),
                ("TINTS_CASCADES", light.tints_cascades.into()),
                ("HAS_AMBIENT_OCCLUSION", light.has_ambient_occlusion.into()),
                ("HAS_EYE_DOME", light.has_eye_dome.into()),
            ]);
        match material.part {
            SurfacePart::Whole | SurfacePart::Solid | SurfacePart::Refracted => forward,
            SurfacePart::Blended => forward.blended(BlendState::ALPHA_BLENDING),
            SurfacePart::Tint => forward.blended(MULTIPLY),
            SurfacePart::Reflection => forward.blended(ADD),
        }
    }
}

impl MeshPipeline for ForwardPipeline {
    fn geometry(self) -> GeometryKey {
        self.geometry
    }

    fn material(self) -> Option<MaterialKey> {
        Some(self.material)
    }
}

/// Draws the scene, and returns its number of draw calls. A surface that is drawn in several parts counts once.
///
/// If the pass has an occlusion query set, `counts_samples` puts the opaque and the transparent surfaces in its two
/// queries. The skybox is in neither.
pub fn draw<'a>(commands: &mut Commands<'a>, batch: &'a Batch, counts_samples: bool) -> usize {
    let query = |index| counts_samples.then_some(index);
    let opaque = commands.with_occlusion_query(query(0), |commands| draw_opaque(commands, batch));
    skybox::draw(commands);
    edges::draw(commands);
    let transparent = commands.with_occlusion_query(query(1), |commands| draw_transparent(commands, batch));
    opaque + transparent
}

/// Draws what glass will refract: the opaque surfaces of `batch`, and the transparent ones of `transparent`.
pub fn draw_for_transmission<'a>(commands: &mut Commands<'a>, batch: &'a Batch, transparent: &'a Batch) {
    draw_opaque(commands, batch);
    skybox::draw(commands);
    edges::draw(commands);
    draw_transparent(commands, transparent);
}

/// Draws opaque materials, and then the opaque pixels of transparent ones. Only the former's calls are counted.
fn draw_opaque<'a>(commands: &mut Commands<'a>, batch: &'a Batch) -> usize {
    let mut draw = |is_transparent| {
        commands.draw_batch(batch, |geometry, key, material| {
            if key.is_transparent() != is_transparent {
                return None;
            }
            Some(ForwardPipeline { geometry, material: key.solid_part(material)? })
        })
    };
    let calls = draw(false);
    draw(true);
    calls
}

fn draw_transparent<'a>(commands: &mut Commands<'a>, batch: &'a Batch) -> usize {
    let refracts = commands.view.light.refracts;
    commands.draw_batch(batch, |geometry, key, _| {
        key.transparent_parts(refracts).map(move |material| ForwardPipeline { geometry, material })
    })
}
