//! The pipeline cache. A shader module is parsed, and a pipeline compiled, when a draw first needs it.

use std::any::{Any, TypeId};
use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::description::{Description, Pipeline, TargetKey, Vertices, mesh_attributes};
use super::shaders::Shader;
use super::view_key::ViewKey;
use crate::render::device::gpu::Gpu;
use crate::render::resources::bindings::Layouts;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PipelineKey<P> {
    pub pipeline: P,
    pub view: ViewKey,
    pub target: TargetKey,
}

type Compiled<P> = HashMap<PipelineKey<P>, wgpu::RenderPipeline>;

pub struct PipelineCache {
    compiler: Compiler,
    /// A [`Compiled<P>`] for each type `P` of pipeline.
    by_type: HashMap<TypeId, Box<dyn Any + Send + Sync>>,
}

struct Compiler {
    gpu: Gpu,
    modules: HashMap<Shader, wgpu::ShaderModule>,
    /// Each pair has the layout for a rigid mesh, and then the one for a deformed mesh.
    view_only: [wgpu::PipelineLayout; 2],
    with_material: [wgpu::PipelineLayout; 2],
    with_layers: [wgpu::PipelineLayout; 2],
}

impl PipelineCache {
    pub fn new(gpu: &Gpu, layouts: &Layouts) -> Self {
        let layout = |label, material: Option<_>| {
            let groups = [Some(&layouts.view), material, Some(&layouts.deformation)];
            [&groups[..1 + usize::from(material.is_some())], &groups].map(|bind_group_layouts| {
                let descriptor =
                    wgpu::PipelineLayoutDescriptor { label: Some(label), bind_group_layouts, immediate_size: 0 };
                gpu.device.create_pipeline_layout(&descriptor)
            })
        };
        let compiler = Compiler {
            gpu: gpu.clone(),
            modules: HashMap::new(),
            view_only: layout("view", None),
            with_material: layout("view and material", Some(&layouts.material)),
            with_layers: layout("view and layered material", Some(&layouts.layered_material)),
        };
        Self { compiler, by_type: HashMap::new() }
    }

    pub fn has<P: Pipeline>(&mut self, key: &PipelineKey<P>) -> bool {
        self.parts::<P>().1.contains_key(key)
    }

    /// Compiles the missing pipelines among `keys` in parallel. It does nothing on OpenGL, where each thread would wait
    /// for the one context, and wgpu soon gives up waiting.
    pub fn prepare<P: Pipeline>(&mut self, keys: impl Iterator<Item = PipelineKey<P>>) {
        let (compiler, compiled) = self.parts::<P>();
        if compiler.gpu.adapter.get_info().backend == wgpu::Backend::Gl {
            return;
        }
        let missing: HashSet<_> = keys.filter(|key| !compiled.contains_key(key)).collect();
        let described: Vec<_> = missing.into_iter().map(|key| (key, compiler.describe(key))).collect();
        compiled.par_extend(described.par_iter().map(|(key, description)| (*key, compiler.compile(*key, description))));
    }

    pub fn get<P: Pipeline>(&mut self, key: PipelineKey<P>) -> &wgpu::RenderPipeline {
        let (compiler, compiled) = self.parts::<P>();
        compiled.entry(key).or_insert_with(|| {
            let description = compiler.describe(key);
            compiler.compile(key, &description)
        })
    }

    fn parts<P: Pipeline>(&mut self) -> (&mut Compiler, &mut Compiled<P>) {
        let compiled = self.by_type.entry(TypeId::of::<P>()).or_insert_with(|| Box::new(Compiled::<P>::new()));
        (&mut self.compiler, compiled.downcast_mut().expect("each map is stored under its own type"))
    }
}

impl Compiler {
    /// Asks the pass for its description, and parses the shader if it is new.
    fn describe<P: Pipeline>(&mut self, key: PipelineKey<P>) -> Description {
        let mut description = key.pipeline.describe(key.view, key.target);
        description.constants.retain(|&(_, value)| value != 0.0);
        self.modules.entry(description.shader).or_insert_with_key(|shader| {
            let source = wgpu::ShaderSource::Wgsl(shader.source().into());
            self.gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(shader.name), source })
        });
        description
    }

    fn compile<P: Pipeline>(&self, key: PipelineKey<P>, description: &Description) -> wgpu::RenderPipeline {
        let module = &self.modules[&description.shader];
        let options = wgpu::PipelineCompilationOptions { constants: &description.constants, ..Default::default() };
        let attributes = mesh_attributes();
        let buffers = description.vertices.layouts(&attributes);
        let color =
            |format| wgpu::ColorTargetState { format, blend: description.blend, write_mask: description.color_writes };
        let targets: Vec<_> = key.target.color.map(color).map(Some).into_iter().collect();

        self.gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: self.gpu.label(|| key.pipeline.label()).as_deref(),
            layout: Some(self.layout(description)),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(description.vertex_entry),
                compilation_options: options.clone(),
                buffers: &buffers,
            },
            fragment: description.fragment_entry.map(|name| wgpu::FragmentState {
                module,
                entry_point: Some(name),
                compilation_options: options,
                targets: &targets,
            }),
            primitive: description.vertices.primitive_state(),
            depth_stencil: key.target.has_depth.then(|| description.depth_state(key.view.depth_order)),
            multisample: wgpu::MultisampleState { count: key.target.samples, ..Default::default() },
            multiview_mask: None,
            cache: None,
        })
    }

    fn layout(&self, description: &Description) -> &wgpu::PipelineLayout {
        let layouts = match description.material {
            None => &self.view_only,
            Some(material) if material.layers.is_some() => &self.with_layers,
            Some(_) => &self.with_material,
        };
        let is_deformed = matches!(description.vertices, Vertices::Mesh(geometry) if geometry.is_deformed);
        &layouts[usize::from(is_deformed)]
    }
}
