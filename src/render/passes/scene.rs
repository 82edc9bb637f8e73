//! The commands of a frame, in the order that a capture shows them.

use super::pipeline_key::{GeometryKey, MaterialKey, PassKind, PipelineKey, Viewer};
use super::pipelines::{NODE_SLOT, Pipelines};
use crate::render::device::gpu::Gpu;
use crate::render::draw_list::Draw;
use crate::render::frame::{Background, Frame, Inset, Observer};
use crate::render::resources::bindings::ViewBindings;
use crate::render::resources::materials::Materials;
use crate::render::resources::meshes::Meshes;
use crate::render::visibility::{Batch, Visibility};
use crate::scene::{Material, Topology};
use crate::world::{Part, World};

pub struct ScenePass<'a> {
    pub pass: wgpu::RenderPass<'a>,
    pub gpu: &'a Gpu,
    pub world: &'a World,
    pub frame: &'a Frame,
    pub pipelines: &'a mut Pipelines,
    pub meshes: &'a Meshes,
    pub materials: &'a Materials,
    pub visibility: &'a Visibility,
    pub coverage: Option<&'a wgpu::QuerySet>,
}

/// What to make of a draw's geometry and material, if anything.
type PassChoice = fn(GeometryKey, MaterialKey, &Material) -> Option<PassKind>;

impl ScenePass<'_> {
    pub fn draw_camera_view(&mut self, bindings: &ViewBindings) {
        self.pass.set_bind_group(0, &bindings.group, &[]);
        // Clearing paints a flat background, but not an inset's.
        if self.frame.style.background == Background::Gradient || self.frame.observer.is_some() {
            self.draw_alone(Viewer::Camera, PassKind::Backdrop, 3);
        }
        self.coverage.inspect(|_| self.pass.begin_occlusion_query(0));
        self.draw_surfaces(Viewer::Camera, &self.visibility.kept);
        self.coverage.inspect(|_| self.pass.end_occlusion_query());
    }

    pub fn draw_observed(&mut self, observer: &Observer, bindings: &ViewBindings, camera_bindings: &ViewBindings) {
        let Visibility { observed, ghosts, .. } = self.visibility;
        self.pass.set_bind_group(0, &bindings.group, &[]);
        self.draw_alone(Viewer::Observer, PassKind::Backdrop, 3);
        self.draw_surfaces(Viewer::Observer, observed);
        self.draw_alone(Viewer::Observer, PassKind::Frustum, 36);
        self.group(
            || "culled objects".into(),
            |this| {
                this.draw_all(Viewer::Observer, |geometry, _, _| Some(PassKind::GhostDepth(geometry)), ghosts);
                this.draw_all(Viewer::Observer, |geometry, _, _| Some(PassKind::Ghost(geometry)), ghosts);
            },
        );
        if let Some(Inset { corner, size }) = observer.inset {
            self.pass.set_viewport(corner.x as f32, corner.y as f32, size.x as f32, size.y as f32, 0.0, 1.0);
            self.pass.set_scissor_rect(corner.x, corner.y, size.x, size.y);
            self.group(|| "inset".into(), |this| this.draw_camera_view(camera_bindings));
        }
    }

    fn draw_surfaces(&mut self, viewer: Viewer, batch: &Batch) {
        self.draw_all(
            viewer,
            |geometry, surface, it| Some(PassKind::Surface(geometry, surface.solid_part(it)?)),
            batch,
        );
        self.draw_all(viewer, |geometry, surface, _| Some(PassKind::Surface(geometry, surface.blended_part()?)), batch);
    }

    /// Draws something whose vertices the shader makes up.
    fn draw_alone(&mut self, viewer: Viewer, kind: PassKind, vertices: u32) {
        let key = self.key(viewer, kind);
        self.group(
            || key.name(),
            |this| {
                this.pass.set_pipeline(this.pipelines.get(key));
                this.pass.draw(0..vertices, 0..1);
            },
        );
    }

    /// Draws of one primitive share their state, and a group in the capture.
    fn draw_all(&mut self, viewer: Viewer, choose: PassChoice, batch: &Batch) {
        let world = self.world;
        let part_of = |draw: &Draw| world.part(draw.part);
        let state_of = |draw: &Draw| (part_of(draw).mesh, part_of(draw).primitive, draw.winding);
        for run in batch.list.draws().chunk_by(|a, b| state_of(a) == state_of(b)) {
            let (part, shading) = (part_of(&run[0]), self.frame.style.shading);
            let material = world.material(part);
            let geometry = GeometryKey::new(world.primitive(part), material, run[0].winding, shading);
            let Some(kind) = choose(geometry, MaterialKey::new(material, shading), material) else { continue };
            let key = self.key(viewer, kind);
            self.group(
                || format!("{} / {}", world.scene().mesh(part.mesh).name, material.name),
                |this| {
                    this.pass.set_pipeline(this.pipelines.get(key));
                    this.draw_primitive(part, geometry.topology, batch, run);
                },
            );
        }
    }

    fn draw_primitive(&mut self, part: &Part, drawn_as: Topology, batch: &Batch, draws: &[Draw]) {
        let primitive = self.world.primitive(part);
        self.pass.set_bind_group(1, self.materials.bind_group(primitive.material), &[]);
        self.meshes.bind_vertices(&mut self.pass, part, primitive);
        if drawn_as == Topology::Points {
            return self.draw_points(batch, draws);
        }

        let is_wireframe = drawn_as != primitive.topology;
        let (indices, scale) = if is_wireframe {
            (self.meshes.edges(self.gpu, part, primitive), 2)
        } else {
            (self.meshes.indices(part), 1)
        };
        self.pass.set_index_buffer(indices, wgpu::IndexFormat::Uint32);
        self.pass.set_vertex_buffer(NODE_SLOT, batch.instances.slice(..));
        for Draw { indices, instances, .. } in draws {
            self.pass.draw_indexed(indices.start * scale..indices.end * scale, 0, instances.clone());
        }
    }

    /// The points themselves are the instances, so each node is a draw.
    fn draw_points(&mut self, batch: &Batch, draws: &[Draw]) {
        for draw in draws {
            for instance in draw.instances.clone() {
                let offset = u64::from(instance) * size_of::<u32>() as u64;
                self.pass.set_vertex_buffer(NODE_SLOT, batch.instances.slice(offset..));
                self.pass.draw(0..4, draw.indices.clone());
            }
        }
    }

    fn key(&self, viewer: Viewer, kind: PassKind) -> PipelineKey {
        let camera = match viewer {
            Viewer::Camera => &self.frame.shot.camera,
            Viewer::Observer => self.frame.viewing_camera(),
        };
        PipelineKey { kind, viewer, depth_order: camera.clip.depth_order }
    }

    fn group(&mut self, name: impl FnOnce() -> String, draw: impl FnOnce(&mut Self)) {
        let Some(name) = self.gpu.label(name) else { return draw(self) };
        self.pass.push_debug_group(&name);
        draw(self);
        self.pass.pop_debug_group();
    }
}
