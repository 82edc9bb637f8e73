//! Turns a batch into commands, and binds nothing that is bound already.

use wgpu::util::DrawIndexedIndirectArgs;

use super::assets::Assets;
use super::pipeline_key::{PassKind, PipelineKey, TargetKey};
use super::pipeline_state::{DEFORMATION_SLOT, INSTANCE_SLOT};
use super::pipelines::Pipelines;
use super::surface_key::{GeometryKey, MaterialKey};
use super::view_key::{BoundView, ViewKey};
use crate::render::batch::{Batch, FEWEST_IN_MULTI_DRAW, Instance, arguments};
use crate::render::draw_list::Draw;
use crate::render::draw_states::DrawState;
use crate::scene::{Material, MaterialId, Topology};
use crate::world::World;

/// Every device with multi-draw takes this many in one call.
const MOST_IN_MULTI_DRAW: usize = 65_535;

pub struct Commands<'a> {
    pub pass: wgpu::RenderPass<'a>,
    pub assets: Assets<'a>,
    pub view: ViewKey,
    pipelines: &'a mut Pipelines,
    target: TargetKey,
    bound: Bound<'a>,
}

#[derive(Default)]
struct Bound<'a> {
    pipeline: Option<PipelineKey>,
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
        pipelines: &'a mut Pipelines,
        target: TargetKey,
        view: &BoundView,
    ) -> Self {
        let mut commands = Self { pass, assets, view: view.key, pipelines, target, bound: Bound::default() };
        commands.look_through(view);
        commands
    }

    pub fn look_through(&mut self, view: &BoundView) {
        self.view = view.key;
        self.pass.set_bind_group(0, &view.group, &[]);
    }

    /// Draws something whose vertices the shader makes up.
    pub fn draw_alone(&mut self, kind: PassKind) {
        self.draw_instances(kind, 1);
    }

    pub fn draw_instances(&mut self, kind: PassKind, count: u32) {
        self.group(
            || kind.name(),
            |this| {
                this.bind_pipeline(kind);
                this.pass.draw(0..kind.made_up_vertices(), 0..count);
            },
        );
    }

    /// `choose` says what to make of each geometry and material, if anything. Returns how many calls it took, with each
    /// thing counted once.
    pub fn draw_batch<Kinds: IntoIterator<Item = PassKind>>(
        &mut self,
        batch: &'a Batch,
        choose: impl Fn(GeometryKey, MaterialKey, &Material) -> Kinds,
    ) -> usize {
        let (Assets { world, frame, states, .. }, mut end, mut calls) = (self.assets, 0, 0);
        let runs = batch.list.draws().chunk_by(|one, other| (one.state, one.winding) == (other.state, other.winding));
        let kinds = |run: &[Draw]| {
            let (state, shading) = (states.states[run[0].state as usize], frame.settings.shading);
            let material = world.scene().material(state.material);
            choose(state.geometry.as_drawn(run[0].winding, shading), MaterialKey::new(material, shading), material)
        };
        let (view, target) = (self.view, self.target);
        let key = |kind| PipelineKey { kind, view, target };
        for run in runs.clone() {
            let draw = |kind| {
                if self.bound.pipeline != Some(key(kind)) && !self.pipelines.has(&key(kind)) {
                    self.pipelines.prepare(runs.clone().flat_map(kinds).map(key));
                }
                self.draw_run(kind, batch, run, end)
            };
            calls += kinds(run).into_iter().map(draw).max().unwrap_or(0);
            end += run.len();
        }
        calls
    }

    /// `run` starts at `first` among the batch's draws.
    fn draw_run(&mut self, kind: PassKind, batch: &'a Batch, run: &[Draw], first: usize) -> usize {
        let state = self.assets.states.states[run[0].state as usize];
        self.bind_pipeline(kind);
        self.bind_state(state, kind);
        match state.geometry.topology {
            Topology::Points => run.iter().map(|draw| self.draw_points(batch, draw)).sum(),
            Topology::Lines | Topology::Triangles => self.draw_indexed(batch, run, first),
        }
    }

    /// Puts what `draw` does under a name in a capture.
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
        let Some(buffer) = batch.arguments.as_ref().filter(|_| run.len() >= FEWEST_IN_MULTI_DRAW) else {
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

    /// The points themselves are the instances, so each node is a call.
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

    fn bind_pipeline(&mut self, kind: PassKind) {
        let key = PipelineKey { kind, view: self.view, target: self.target };
        if changes(&mut self.bound.pipeline, key) {
            self.pass.set_pipeline(self.pipelines.get(key));
        }
    }

    fn bind_state(&mut self, state: DrawState, kind: PassKind) {
        let Assets { gpu, world, meshes, materials, .. } = self.assets;
        if kind.material().is_some() && changes(&mut self.bound.material, state.material) {
            self.pass.set_bind_group(1, materials.bind_group(state.material), &[]);
        }
        (0..).zip(meshes.streams(state.block)).for_each(|(slot, stream)| self.bind_vertices(slot, stream));
        if let Some(it) =
            meshes.deformations(state.block).filter(|_| changes(&mut self.bound.deformed_block, state.block))
        {
            self.pass.set_bind_group(2, &it.group, &[]);
            self.bind_vertices(DEFORMATION_SLOT, it.lists.slice(..));
        }
        let indices = match (state.geometry.topology, kind.geometry().map(|drawn| drawn.topology)) {
            (Topology::Points, _) => return,
            (Topology::Triangles, Some(Topology::Lines)) => meshes.edges(gpu, world.scene(), state.block),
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

/// `mesh / material`, or for several meshes the first few of their names.
fn name(world: &World, draws: &[Draw]) -> String {
    const MOST_NAMES: usize = 4;
    let mut names = Vec::new();
    for name in draws.iter().map(|draw| world.scene().mesh(world.cluster(draw.part).mesh).name.as_str()) {
        if names.len() <= MOST_NAMES && !names.contains(&name) {
            names.push(if names.len() < MOST_NAMES { name } else { "…" });
        }
    }
    format!("{} / {}", names.join(", "), world.material(world.cluster(draws[0].part)).name)
}
