//! Ambient occlusion, from the prepass: horizons, then a blur along each axis.

use glam::{DVec3, UVec2};
use wgpu::{TextureFormat, TextureView};

use super::assets::Assets;
use super::encoder::{Encoder, Pass};
use super::pipeline_key::PassKind;
use super::prepass::{Contents, Prepass};
use super::view_key::{ViewKey, Viewer};
use crate::math::Camera;
use crate::render::frame::{Effects, Frame, Urgency};
use crate::render::resources::bindings::{ViewBindings, ViewMaps};
use crate::render::resources::targets::fitted;
use crate::render::resources::uniforms::PrepassUniform;

/// Every device can draw into it, which is not so of floats.
const FORMAT: TextureFormat = TextureFormat::Rg32Uint;
/// In a larger picture it skips pixels, and sooner where that lets a software adapter keep up. It is smooth, so little is lost.
const MOST_PIXELS: f64 = 2048.0 * 1152.0;

#[derive(Default)]
pub struct AmbientOcclusion {
    /// The passes go back and forth between two, and end in the first.
    maps: [Option<TextureView>; 2],
    /// What it was worked out from, and how.
    source: Option<(Contents, Sampling)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Sampling {
    /// How many of the picture's pixels span one of its own.
    stride: u32,
    directions: u8,
}

impl AmbientOcclusion {
    /// `camera` has the prepass's uniforms.
    pub fn draw(&mut self, encoder: &mut Encoder, prepass: &Prepass, camera: &ViewBindings) {
        let assets @ Assets { gpu, frame, .. } = encoder.assets;
        let (viewport, sampling) = (frame.viewpoint.camera.viewport, Sampling::new(assets));
        let source = prepass.contents().zip(Some(sampling));
        if !is_wanted(assets) || frame.detail.effects == Effects::Shed || self.source == source {
            return;
        }
        self.source = source;
        let size = UVec2::new(viewport.width(), viewport.height()).map(|pixels| pixels.div_ceil(sampling.stride));
        let [first, second] = self.maps.each_mut().map(|map| fitted(map, gpu, "ambient occlusion", size, FORMAT));
        for (label, kind, from, to) in [
            ("ambient occlusion", PassKind::AmbientOcclusion(sampling.directions), None, first),
            ("ambient occlusion: blur across", PassKind::BlurAcross, Some(first), second),
            ("ambient occlusion: blur down", PassKind::BlurDown, Some(second), first),
        ] {
            let maps = ViewMaps { prepass: prepass.depth(assets), ambient_occlusion: from, ..ViewMaps::default() };
            let view = assets.view(camera, ViewKey::bare(Viewer::Camera), &maps);
            encoder.begin(Pass::filter(label, to), &view).draw_alone(kind);
        }
    }

    /// While effects are shed it is an earlier frame's, which fades out where it lies on the scene.
    pub fn map(&self, assets: Assets) -> Option<&TextureView> {
        let Frame { detail, .. } = assets.frame;
        self.maps[0]
            .as_ref()
            .filter(|_| is_wanted(assets) && (detail.effects == Effects::All || detail.ambient_occlusion > 0.0))
    }

    pub fn uniform(&self, frame: &Frame, prepass: &Camera, anchor: DVec3) -> PrepassUniform {
        let (source, stride) = self.source.map_or((*prepass, 1), |(contents, it)| (contents.camera, it.stride));
        PrepassUniform::new(frame, prepass, stride).with_occlusion_from(&source, anchor)
    }
}

fn is_wanted(Assets { world, frame, .. }: Assets) -> bool {
    frame.shades_surfaces(world) && frame.observer.is_none()
}

impl Sampling {
    fn new(Assets { gpu, frame, .. }: Assets) -> Self {
        let (most_pixels, directions) = match (frame.detail.urgency, gpu.is_software()) {
            (Urgency::Kept, _) => (MOST_PIXELS, 10),
            (Urgency::Live, false) => (MOST_PIXELS, 6),
            (Urgency::Live, true) => (MOST_PIXELS / 8.0, 6),
        };
        Self {
            stride: (frame.viewpoint.camera.viewport.size().element_product() / most_pixels).sqrt().ceil() as u32,
            directions,
        }
    }
}
