//! The batches of a frame: what its camera submits, and for an observer the ghosts of the rest.

use glam::DMat4;

use super::batch::Batch;
use super::culler::{CullResult, Culler, cull_to_frustum};
use super::device::gpu::Gpu;
use super::draw_states::DrawStates;
use super::frame::{Detail, Frame, Observer};
use super::resources::uniforms::render_origin;
use super::settings::Culling;
use crate::math::Frustum;
use crate::world::{ObjectId, World};

pub struct Visibility {
    pub states: DrawStates,
    pub submitted: Batch,
    /// These are the same objects, in the order that an observer needs.
    pub observed: Batch,
    pub outside: Batch,
    pub occluded: Batch,
    /// This has an entry for each object, and is only used while ghosts are being found.
    results: Vec<CullResult>,
}

impl Visibility {
    pub fn new(gpu: &Gpu, states: DrawStates) -> Self {
        let [submitted, observed, outside, occluded] = [(); 4].map(|()| Batch::new(gpu));
        Self { states, submitted, observed, outside, occluded, results: Vec::new() }
    }

    pub fn build(&mut self, gpu: &Gpu, world: &World, frame: &Frame, culler: &Culler) {
        let Frame { viewpoint, settings, detail: Detail { most_points, .. }, .. } = frame;
        self.submitted.list.build(world, &self.states, culler.visible(), &viewpoint.camera, *most_points);
        self.submitted.upload(gpu, world, &self.states, settings.shading, render_origin(viewpoint));
        let Some(observer) = &frame.observer else { return };
        // Once the scene has been warped by the frozen camera's perspective, it is looked into from that camera's side.
        let sorter = if observer.clipping < 1.0 { &observer.viewpoint.camera } else { &frame.viewpoint.camera };
        let (outside, occluded) = self.ghosts(world, observer, culler);
        for (batch, ids) in
            [(&mut self.observed, culler.visible()), (&mut self.outside, &outside), (&mut self.occluded, &occluded)]
        {
            batch.list.build(world, &self.states, ids, sorter, *most_points);
            batch.upload(gpu, world, &self.states, settings.shading, render_origin(&observer.viewpoint));
        }
    }

    /// Returns the objects that the observer could see but the camera has culled: those outside its frustum, and the
    /// occluded.
    fn ghosts(&mut self, world: &World, observer: &Observer, culler: &Culler) -> (Vec<ObjectId>, Vec<ObjectId>) {
        let mut in_sight = Vec::new();
        if observer.clipping < 1.0 {
            let camera = &observer.viewpoint.camera;
            let view_from_world = camera.view_from_world() * observer.shown_from_world;
            let view_from_local = view_from_world * DMat4::from_translation(world.origin());
            cull_to_frustum(
                world,
                &Frustum::new(camera.clip_from_view(), view_from_local, camera.clip),
                Culling::On,
                &mut in_sight,
            );
        } else {
            in_sight.extend(culler.in_frustum());
        }
        self.results.resize(world.objects().len(), CullResult::OutsideFrustum);
        self.mark(culler.in_frustum(), CullResult::Occluded);
        self.mark(culler.visible(), CullResult::Submitted);
        let with = |result| in_sight.iter().copied().filter(|&id| self.results[id as usize] == result).collect();
        let ghosts = (with(CullResult::OutsideFrustum), with(CullResult::Occluded));
        self.mark(culler.in_frustum(), CullResult::OutsideFrustum);
        self.mark(culler.visible(), CullResult::OutsideFrustum);
        ghosts
    }

    fn mark(&mut self, ids: &[ObjectId], result: CullResult) {
        for &id in ids {
            self.results[id as usize] = result;
        }
    }
}
