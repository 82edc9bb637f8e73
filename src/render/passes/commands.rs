//! Records the draws of one render pass, and skips any binding that is in place already.

use wgpu::util::DrawIndexedIndirectArgs;

use crate::render::batch::{Batch, FEWEST_IN_MULTI_DRAW, Instance, arguments};
use crate::render::device::gpu::Gpu;
use crate::render::draw_list::Draw;
use crate::render::draw_states::{DrawState, DrawStates};
use crate::render::frame::Frame;
use crate::render::pipelines::cache::{PipelineCache, PipelineKey};
use crate::render::pipelines::description::{DEFORMATION_SLOT, INSTANCE_SLOT, MeshPipeline, Pipeline, TargetKey};
use crate::render::pipelines::surface_key::{GeometryKey, MaterialKey};
use crate::render::pipelines::view_key::ViewKey;
use crate::render::resources::bindings::{Layouts, ViewBindings, ViewMaps};
use crate::render::resources::materials::Materials;
use crate::render::resources::meshes::Meshes;
use crate::scene::{Material, MaterialId, Topology};
use crate::world::World;

/// Every device with multi-draw takes this many in one call.
const MOST_IN_MULTI_DRAW: usize = 65_535;

/// Everything that a pass draws from.
#[derive(Clone, Copy)]
pub struct Assets<'a> {
    pub gpu: &'a Gpu,
    pub world: &'a World,
    pub frame: &'a Frame,
    pub layouts: &'a Layouts,
    pub meshes: &'a Meshes,
    pub materials: &'a Materials,
    pub states: &'a DrawStates,
    pub environment: Option<&'a wgpu::TextureView>,
}

/// Bind group 0, with what its pipelines must know about it.
pub struct BoundView {
    key: ViewKey,
    group: wgpu::BindGroup,
}

impl Assets<'_> {
    pub fn view(&self, bindings: &ViewBindings, key: ViewKey, maps: &ViewMaps) -> BoundView {
        BoundView { key, group: bindings.group(self.gpu, self.layouts, maps) }
    }
}

/// An open render pass.
pub struct Commands<'a> {
    pub pass: wgpu::RenderPass<'a>,
    pub assets: Assets<'a>,
    pub view: ViewKey,
    pipelines: &'a mut PipelineCache,
    target: TargetKey,
    bound: Bound<'a>,
}

#[derive(Default)]
struct Bound<'a> {
    pipeline: Option<wgpu::RenderPipeline>,
    material: Option<MaterialId>,
    deformed_block: Option<u32>,
    vertices: [Option<wgpu::BufferSlice<'a>>; DEFORMATION_SLOT as usize + 1],
    indices: Option<wgpu::BufferSlice<'a>>,
}

/// Notes that `wanted` is now bound, and says whether it was not before.
fn changes<T: Copy + PartialEq>(bound: &mut Option<T>, wanted: T) -> bool {
    bound.replace(wanted) != Some(wanted)
}

impl<'a> Commands<'a> {
    pub fn new(
        pass: wgpu::RenderPass<'a>,
        assets: Assets<'a>,
        pipelines: &'a mut PipelineCache,
        target: TargetKey,
        view: &BoundView,
    ) -> Self {
        let mut commands = Self { pass, assets, view: view.key, pipelines, target, bound: Bound::default() };
        commands.bind_view(view);
        commands
    }

    pub fn bind_view(&mut self, view: &BoundView) {
        self.view = view.key;
        self.pass.set_bind_group(0, &view.group, &[]);
    }

    /// Draws one triangle that covers the viewport.
    pub fn draw_fullscreen(&mut self, pipeline: impl Pipeline) {
        self.draw_generated(pipeline, 3, 1);
    }

    /// Draws vertices that the shader computes from their index.
    pub fn draw_generated(&mut self, pipeline: impl Pipeline, vertices: u32, instances: u32) {
        self.group(
            || pipeline.label(),
            |this| {
                this.bind_pipeline(pipeline);
                this.pass.draw(0..vertices, 0..instances);
            },
        );
    }

    /// Draws each run of like meshes with every pipeline that `choose` gives for it, which may be none. Returns the
    /// number of draw calls, in which a run that is drawn with several pipelines counts once.
    pub fn draw_batch<P: MeshPipeline, Chosen: IntoIterator<Item = P>>(
        &mut self,
        batch: &'a Batch,
        choose: impl Fn(GeometryKey, MaterialKey, &Material) -> Chosen,
    ) -> usize {
        let Assets { world, frame, states, .. } = self.assets;
        let runs = batch.list.draws().chunk_by(|one, other| (one.state, one.winding) == (other.state, other.winding));
        let pipelines_of = |run: &[Draw]| {
            let (state, shading) = (states.states[run[0].state as usize], frame.settings.shading);
            let material = world.scene().material(state.material);
            choose(state.geometry.as_drawn(run[0].winding, shading), MaterialKey::new(material, shading), material)
        };
        let (view, target) = (self.view, self.target);
        let key = |pipeline| PipelineKey { pipeline, view, target };
        let mut current = None;
        let mut first = 0;
        let mut calls = 0;
        for run in runs.clone() {
            let mut run_calls = 0;
            for pipeline in pipelines_of(run) {
                if changes(&mut current, pipeline) {
                    // If one pipeline is missing, others probably are too, and they compile sooner together.
                    if !self.pipelines.has(&key(pipeline)) {
                        self.pipelines.prepare(runs.clone().flat_map(pipelines_of).map(key));
                    }
                    self.bind_pipeline(pipeline);
                }
                run_calls = run_calls.max(self.draw_run(pipeline, batch, run, first));
            }
            calls += run_calls;
            first += run.len();
        }
        calls
    }

    /// `run` starts at index `first` among the batch's draws.
    fn draw_run(&mut self, pipeline: impl MeshPipeline, batch: &'a Batch, run: &[Draw], first: usize) -> usize {
        let state = self.assets.states.states[run[0].state as usize];
        self.bind_state(state, pipeline);
        match state.geometry.topology {
            Topology::Points => run.iter().map(|draw| self.draw_points(batch, draw)).sum(),
            Topology::Lines | Topology::Triangles => self.draw_indexed(batch, run, first),
        }
    }

    /// Counts the samples that `draw` writes in the pass's occlusion query number `index`, if one is given.
    pub fn with_occlusion_query<T>(&mut self, index: Option<u32>, draw: impl FnOnce(&mut Self) -> T) -> T {
        let Some(index) = index else { return draw(self) };
        self.pass.begin_occlusion_query(index);
        let drawn = draw(self);
        self.pass.end_occlusion_query();
        drawn
    }

    /// Puts what `draw` does in a debug group, which a capture shows.
    pub fn group<T>(&mut self, name: impl FnOnce() -> String, draw: impl FnOnce(&mut Self) -> T) -> T {
        let Some(name) = self.assets.gpu.label(name) else { return draw(self) };
        self.pass.push_debug_group(&name);
        let drawn = draw(self);
        self.pass.pop_debug_group();
        drawn
    }

    fn draw_indexed(&mut self, batch: &'a Batch, run: &[Draw], first: usize) -> usize {
        let world = self.assets.world;
        self.bind_vertices(INSTANCE_SLOT, batch.instances.slice(..));
        let (Some(buffer), FEWEST_IN_MULTI_DRAW..) = (&batch.arguments, run.len()) else {
            for draw in run.chunks(1) {
                let DrawIndexedIndirectArgs { first_index, index_count, .. } =
                    arguments(&draw[0], self.assets.states, self.assets.frame.settings.shading);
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

    /// The points themselves are the instances, so each node takes a call of its own.
    fn draw_points(&mut self, batch: &'a Batch, draw: &Draw) -> usize {
        let world = self.assets.world;
        for instance in draw.instances.clone() {
            self.bind_vertices(
                INSTANCE_SLOT,
                batch.instances.slice(u64::from(instance) * size_of::<Instance>() as u64..),
            );
            self.group(|| name(world, std::slice::from_ref(draw)), |this| this.pass.draw(0..4, draw.indices.clone()));
        }
        draw.instances.len()
    }

    fn bind_pipeline(&mut self, pipeline: impl Pipeline) {
        let compiled = self.pipelines.get(PipelineKey { pipeline, view: self.view, target: self.target });
        if self.bound.pipeline.as_ref() != Some(compiled) {
            self.pass.set_pipeline(compiled);
            self.bound.pipeline = Some(compiled.clone());
        }
    }

    fn bind_state(&mut self, state: DrawState, pipeline: impl MeshPipeline) {
        let Assets { gpu, world, meshes, materials, .. } = self.assets;
        if pipeline.material().is_some() && changes(&mut self.bound.material, state.material) {
            self.pass.set_bind_group(1, materials.bind_group(state.material), &[]);
        }
        for (slot, stream) in (0..).zip(meshes.streams(state.block)) {
            self.bind_vertices(slot, stream);
        }
        if let Some(it) = meshes.deformations(state.block)
            && changes(&mut self.bound.deformed_block, state.block)
        {
            self.pass.set_bind_group(2, &it.group, &[]);
            self.bind_vertices(DEFORMATION_SLOT, it.lists.slice(..));
        }
        let indices = match (state.geometry.topology, pipeline.geometry().topology) {
            (Topology::Points, _) => return,
            (Topology::Triangles, Topology::Lines) => meshes.edges(gpu, world.scene(), state.block),
            _ => meshes.indices(state.block),
        };
        if changes(&mut self.bound.indices, indices) {
            self.pass.set_index_buffer(indices, wgpu::IndexFormat::Uint32);
        }
    }

    pub fn bind_vertices(&mut self, slot: u32, stream: wgpu::BufferSlice<'a>) {
        if changes(&mut self.bound.vertices[slot as usize], stream) {
            self.pass.set_vertex_buffer(slot, stream);
        }
    }
}

/// Names some draws as `mesh / material`, or for several meshes the first few of their names.
fn name(world: &World, draws: &[Draw]) -> String {
    const MOST_NAMES: usize = 4;
    let mut names = Vec::new();
    for name in draws.iter().map(|draw| world.scene().mesh(world.cluster(draw.cluster).mesh).name.as_str()) {
        if names.len() <= MOST_NAMES && !names.contains(&name) {
            names.push(if names.len() < MOST_NAMES { name } else { "…" });
        }
    }
    format!("{} / {}", names.join(", "), world.material(world.cluster(draws[0].cluster)).name)
}
