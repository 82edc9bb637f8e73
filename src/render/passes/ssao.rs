//! Screen-space ambient occlusion (SSAO): a horizon search in the depth prepass, then a bilateral blur along each axis.

use glam::{DVec3, UVec2};
use wgpu::{TextureFormat, TextureView};

use super::commands::Assets;
use super::encoder::{Encoder, Pass};
use super::prepass::{Contents, Prepass};
use crate::math::Camera;
use crate::render::frame::{Effects, Frame, Urgency};
use crate::render::pipelines::description::{Description, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::view_key::ViewKey;
use crate::render::resources::bindings::{ViewBindings, ViewMaps};
use crate::render::resources::targets::fitted;
use crate::render::resources::uniforms::PrepassUniform;

/// The map holds integers. Every device can draw into it, which is not so of floats.
const FORMAT: TextureFormat = TextureFormat::Rg32Uint;
/// Above this size the SSAO has a lower resolution than the picture, and a software adapter lowers it sooner. The
/// result is smooth, so little is lost.
const MOST_PIXELS: f64 = 2048.0 * 1152.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SsaoPipeline {
    /// Searches for the horizon in this many directions around each pixel.
    Horizons {
        directions: u8,
    },
    BlurAcross,
    BlurDown,
}

impl Pipeline for SsaoPipeline {
    fn label(self) -> String {
        match self {
            Self::Horizons { .. } => "horizons".into(),
            Self::BlurAcross => "blur across".into(),
            Self::BlurDown => "blur down".into(),
        }
    }

    fn describe(self, _: ViewKey, _: TargetKey) -> Description {
        let (fragment_entry, constant) = match self {
            Self::Horizons { directions } => ("ssao_fragment", ("HORIZON_DIRECTIONS", directions.into())),
            Self::BlurAcross => ("ssao_blur_fragment", ("BLURS_DOWN", 0.0)),
            Self::BlurDown => ("ssao_blur_fragment", ("BLURS_DOWN", 1.0)),
        };
        Description::fullscreen(Shader::new("ssao"), fragment_entry).with_constants([constant])
    }
}

#[derive(Default)]
pub struct Ssao {
    /// The passes ping-pong between these two maps, and end in the first.
    maps: [Option<TextureView>; 2],
    /// This is the prepass that the map was computed from, and how it was sampled.
    source: Option<(Contents, Sampling)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Sampling {
    /// This many of the picture's pixels span one pixel of the SSAO map.
    stride: u32,
    directions: u8,
}

impl Ssao {
    /// `camera` has the prepass's uniforms.
    pub fn draw(&mut self, encoder: &mut Encoder, prepass: &Prepass, camera: &ViewBindings) {
        let assets @ Assets { gpu, frame, .. } = encoder.assets;
        let (viewport, sampling) = (frame.viewpoint.camera.viewport, Sampling::new(assets));
        let source = prepass.contents().zip(Some(sampling));
        if !is_wanted(assets) || frame.detail.effects == Effects::Reduced || self.source == source {
            return;
        }
        self.source = source;
        let size = UVec2::new(viewport.width(), viewport.height()).map(|pixels| pixels.div_ceil(sampling.stride));
        let [first, second] = self.maps.each_mut().map(|map| fitted(map, gpu, "ambient occlusion", size, FORMAT));
        for (label, pipeline, from, to) in [
            ("ambient occlusion", SsaoPipeline::Horizons { directions: sampling.directions }, None, first),
            ("ambient occlusion: blur across", SsaoPipeline::BlurAcross, Some(first), second),
            ("ambient occlusion: blur down", SsaoPipeline::BlurDown, Some(second), first),
        ] {
            let maps = ViewMaps { prepass: prepass.depth(assets), ambient_occlusion: from, ..ViewMaps::default() };
            let view = assets.view(camera, ViewKey::unshaded(), &maps);
            encoder.begin(Pass::fullscreen(label, to), &view).draw_fullscreen(pipeline);
        }
    }

    /// While effects are shed, this is an earlier frame's map, which is reprojected onto the scene as it fades out.
    pub fn map(&self, assets: Assets) -> Option<&TextureView> {
        let Frame { detail, .. } = assets.frame;
        let is_shown = is_wanted(assets) && (detail.effects == Effects::All || detail.ambient_occlusion > 0.0);
        if is_shown { self.maps[0].as_ref() } else { None }
    }

    pub fn uniform(&self, frame: &Frame, prepass: &Camera, render_origin: DVec3) -> PrepassUniform {
        let (source, stride) = self.source.map_or((*prepass, 1), |(contents, it)| (contents.camera, it.stride));
        PrepassUniform::new(frame, prepass, stride).with_occlusion_from(&source, render_origin)
    }
}

fn is_wanted(Assets { world, frame, .. }: Assets) -> bool {
    frame.shades_surfaces(world) && frame.observer.is_none()
}

impl Sampling {
    fn new(Assets { gpu, frame, .. }: Assets) -> Self {
        let (most_pixels, directions) = match (frame.detail.urgency, gpu.is_software()) {
            (Urgency::Saved, _) => (MOST_PIXELS, 10),
            (Urgency::Live, false) => (MOST_PIXELS, 6),
            (Urgency::Live, true) => (MOST_PIXELS / 8.0, 6),
        };
        Self {
            stride: (frame.viewpoint.camera.viewport.size().element_product() / most_pixels).sqrt().ceil() as u32,
            directions,
        }
    }
}
