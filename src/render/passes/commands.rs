//! Turns a batch into commands, and binds nothing that is bound already.

use wgpu::util::DrawIndexedIndirectArgs;

use super::pipeline_key::{GeometryKey, MaterialKey, PassKind, PipelineKey, Viewer};
use super::pipelines::{INSTANCE_SLOT, Pipelines};
use crate::render::batch::{Batch, FEWEST_IN_MULTI_DRAW, Instance, arguments};
use crate::render::device::gpu::Gpu;
use crate::render::draw_list::Draw;
use crate::render::draw_states::{DrawState, DrawStates};
use crate::render::frame::Frame;
use crate::render::resources::materials::Materials;
use crate::render::resources::meshes::Meshes;
use crate::render::resources::uniforms::has_sky;
use crate::scene::{Material, MaterialId, Topology};
use crate::world::World;

/// Every device with multi-draw takes this many in one call.
const MOST_IN_MULTI_DRAW: usize = 65_535;

pub struct Commands<'a> {
    pub pass: wgpu::RenderPass<'a>,
    pub gpu: &'a Gpu,
    pub world: &'a World,
    pub frame: &'a Frame,
    pub pipelines: &'a mut Pipelines,
    pub meshes: &'a Meshes,
    pub materials: &'a Materials,
    pub states: &'a DrawStates,
    pub bound: Bound<'a>,
}

#[derive(Default)]
pub struct Bound<'a> {
    pipeline: Option<PipelineKey>,
    material: Option<MaterialId>,
    vertices: [Option<wgpu::BufferSlice<'a>>; INSTANCE_SLOT as usize + 1],
    indices: Option<wgpu::BufferSlice<'a>>,
}

/// Notes that `wanted` is now bound, and says whether it was not before.
fn changes<T: Copy + PartialEq>(bound: &mut Option<T>, wanted: T) -> bool {
    bound.replace(wanted) != Some(wanted)
}

impl<'a> Commands<'a> {
    /// Draws something whose vertices the shader makes up.
    pub fn draw_alone(&mut self, viewer: Viewer, kind: PassKind, vertices: u32) {
        self.group(
            || kind.name(),
            |this| {
                this.bind_pipeline(viewer, kind);
                this.pass.draw(0..vertices, 0..1);
            },
        );
    }

    /// `choose` says what to make of each geometry and material, if anything. Returns how many calls it took.
    pub fn draw_batch(
        &mut self,
        viewer: Viewer,
        batch: &'a Batch,
        choose: impl Fn(GeometryKey, MaterialKey, &Material) -> Option<PassKind>,
    ) -> usize {
        let (world, shading, mut end, mut calls) = (self.world, self.frame.style.shading, 0, 0);
        for run in batch.list.draws().chunk_by(|one, other| (one.state, one.winding) == (other.state, other.winding)) {
            end += run.len();
            let state = self.states.states[run[0].state as usize];
            let (geometry, material) =
                (state.geometry.as_drawn(run[0].winding, shading), world.scene().material(state.material));
            let Some(kind) = choose(geometry, MaterialKey::new(material, shading), material) else { continue };
            self.bind_pipeline(viewer, kind);
            self.bind_state(state, geometry.topology);
            calls += match geometry.topology {
                Topology::Points => run.iter().map(|draw| self.draw_points(batch, draw)).sum(),
                Topology::Lines | Topology::Triangles => self.draw_indexed(batch, run, end - run.len()),
            };
        }
        calls
    }

    /// Puts what `draw` does under a name in a capture.
    pub fn group<T>(&mut self, name: impl FnOnce() -> String, draw: impl FnOnce(&mut Self) -> T) -> T {
        let Some(name) = self.gpu.label(name) else { return draw(self) };
        self.pass.push_debug_group(&name);
        let drawn = draw(self);
        self.pass.pop_debug_group();
        drawn
    }

    /// `run` starts at `first` among the batch's draws.
    fn draw_indexed(&mut self, batch: &'a Batch, run: &[Draw], first: usize) -> usize {
        let world = self.world;
        self.bind_vertices(INSTANCE_SLOT, batch.instances.slice(..));
        let Some(buffer) = batch.arguments.as_ref().filter(|_| run.len() >= FEWEST_IN_MULTI_DRAW) else {
            for draw in run.chunks(1) {
                let DrawIndexedIndirectArgs { first_index, index_count, .. } =
                    arguments(&draw[0], self.states, self.frame.style.shading);
                let indices = first_index..first_index + index_count;
                self.group(|| name(world, draw), |this| this.pass.draw_indexed(indices, 0, draw[0].instances.clone()));
            }
            return run.len();
        };
        for (first, draws) in (first..).step_by(MOST_IN_MULTI_DRAW).zip(run.chunks(MOST_IN_MULTI_DRAW)) {
            let offset = (first * size_of::<DrawIndexedIndirectArgs>()) as u64;
            self.group(
                || name(world, draws),
                |this| this.pass.multi_draw_indexed_indirect(buffer, offset, draws.len() as u32),
            );
        }
        run.len().div_ceil(MOST_IN_MULTI_DRAW)
    }

    /// The points themselves are the instances, so each node is a call.
    fn draw_points(&mut self, batch: &'a Batch, draw: &Draw) -> usize {
        let world = self.world;
        for instance in draw.instances.clone() {
            self.bind_vertices(
                INSTANCE_SLOT,
                batch.instances.slice(u64::from(instance) * size_of::<Instance>() as u64..),
            );
            self.group(|| name(world, std::slice::from_ref(draw)), |this| this.pass.draw(0..4, draw.indices.clone()));
        }
        draw.instances.len()
    }

    fn bind_pipeline(&mut self, viewer: Viewer, kind: PassKind) {
        let camera = match viewer {
            Viewer::Camera => &self.frame.shot.camera,
            Viewer::Observer => self.frame.viewing_camera(),
        };
        let has_sky = viewer == Viewer::Camera && has_sky(self.world, self.frame.style);
        let key = PipelineKey { kind, viewer, has_sky, depth_order: camera.clip.depth_order };
        if changes(&mut self.bound.pipeline, key) {
            self.pass.set_pipeline(self.pipelines.get(key));
        }
    }

    fn bind_state(&mut self, state: DrawState, drawn_as: Topology) {
        if changes(&mut self.bound.material, state.material) {
            self.pass.set_bind_group(1, self.materials.bind_group(state.material), &[]);
        }
        (0..).zip(self.meshes.streams(state.block)).for_each(|(slot, stream)| self.bind_vertices(slot, stream));
        let indices = match (state.geometry.topology, drawn_as) {
            (Topology::Points, _) => return,
            (Topology::Triangles, Topology::Lines) => self.meshes.edges(self.gpu, self.world.scene(), state.block),
            _ => self.meshes.indices(state.block),
        };
        if changes(&mut self.bound.indices, indices) {
            self.pass.set_index_buffer(indices, wgpu::IndexFormat::Uint32);
        }
    }

    fn bind_vertices(&mut self, slot: u32, stream: wgpu::BufferSlice<'a>) {
        if changes(&mut self.bound.vertices[slot as usize], stream) {
            self.pass.set_vertex_buffer(slot, stream);
        }
    }
}

/// `mesh / material`, or for several meshes the first few of their names.
fn name(world: &World, draws: &[Draw]) -> String {
    const MOST_NAMES: usize = 4;
    let mut names = Vec::new();
    for name in draws.iter().map(|draw| world.scene().mesh(world.part(draw.part).mesh).name.as_str()) {
        if names.len() <= MOST_NAMES && !names.contains(&name) {
            names.push(if names.len() < MOST_NAMES { name } else { "…" });
        }
    }
    format!("{} / {}", names.join(", "), world.material(world.part(draws[0].part)).name)
}
