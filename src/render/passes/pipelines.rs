//! Render pipelines, each compiled when a draw first needs it.

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

use rayon::prelude::*;

use super::pipeline_key::PipelineKey;
use super::pipeline_state;
use crate::render::device::gpu::Gpu;
use crate::render::resources::bindings::Layouts;

/// WGSL has no imports, and the order of its declarations does not matter.
macro_rules! joined {
    ($($name:literal)+) => { concat!($(include_str!(concat!("../../../shaders/", $name, ".wgsl"))),+) };
}

pub const CORE: &str = joined!("spaces" "scene" "deform" "observer" "glyphs" "grid" "material" "cut_outs" "lighting" "brdf" "surroundings" "tone_map" "backdrop" "environment");
pub const EFFECTS: &str =
    joined!("layers" "glass" "shadows" "depth" "prepass" "ambient_occlusion" "edges" "anti_alias");
pub const NO_EFFECTS: &str = joined!("no_effects");

pub struct Pipelines {
    compiler: Compiler,
    compiled: HashMap<PipelineKey, wgpu::RenderPipeline>,
}

struct Compiler {
    gpu: Gpu,
    plain: OnceLock<wgpu::ShaderModule>,
    with_effects: OnceLock<wgpu::ShaderModule>,
    /// Each for a rigid mesh, and then for a deformed one.
    view_only: [wgpu::PipelineLayout; 2],
    with_material: [wgpu::PipelineLayout; 2],
    with_layers: [wgpu::PipelineLayout; 2],
}

impl Pipelines {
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
            plain: OnceLock::new(),
            with_effects: OnceLock::new(),
            view_only: layout("view", None),
            with_material: layout("view and material", Some(&layouts.material)),
            with_layers: layout("view and layered material", Some(&layouts.layered_material)),
        };
        Self { compiler, compiled: HashMap::new() }
    }

    pub fn has(&self, key: &PipelineKey) -> bool {
        self.compiled.contains_key(key)
    }

    /// Those that are missing, side by side. On OpenGL each would wait for the one context, and wgpu soon gives up waiting.
    pub fn prepare(&mut self, keys: impl Iterator<Item = PipelineKey>) {
        if self.compiler.gpu.adapter.get_info().backend != wgpu::Backend::Gl {
            let missing: HashSet<_> = keys.filter(|key| !self.has(key)).collect();
            self.compiled.par_extend(missing.into_par_iter().map(|key| (key, self.compiler.compile(key))));
        }
    }

    pub fn get(&mut self, key: PipelineKey) -> &wgpu::RenderPipeline {
        self.compiled.entry(key).or_insert_with(|| self.compiler.compile(key))
    }
}

impl Compiler {
    fn compile(&self, key: PipelineKey) -> wgpu::RenderPipeline {
        let (module, geometry, constants) = (self.module(key), key.kind.geometry(), key.constants());
        let options = wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        let (vertex, fragment) = key.entry_points(self.gpu.adapter.get_info().backend);
        let attributes = pipeline_state::attributes();
        let buffers = pipeline_state::vertex_layouts(key.kind, &attributes);
        let targets: Vec<_> = pipeline_state::color(key).map(Some).into_iter().collect();

        self.gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: self.gpu.label(|| key.kind.name()).as_deref(),
            layout: Some(self.layout(key)),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: options.clone(),
                buffers: &buffers,
            },
            fragment: fragment.map(|name| wgpu::FragmentState {
                module,
                entry_point: Some(name),
                compilation_options: options,
                targets: &targets,
            }),
            primitive: geometry.map(pipeline_state::primitive).unwrap_or_default(),
            depth_stencil: key.target.has_depth.then(|| pipeline_state::depth(key)),
            multisample: wgpu::MultisampleState { count: key.target.samples, ..Default::default() },
            multiview_mask: None,
            cache: None,
        })
    }

    fn module(&self, key: PipelineKey) -> &wgpu::ShaderModule {
        let (module, rest) = if key.has_effects() { (&self.with_effects, EFFECTS) } else { (&self.plain, NO_EFFECTS) };
        module.get_or_init(|| {
            let source = wgpu::ShaderSource::Wgsl([CORE, rest].concat().into());
            self.gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("clipspace"), source })
        })
    }

    fn layout(&self, key: PipelineKey) -> &wgpu::PipelineLayout {
        let layouts = match key.kind.material() {
            None => &self.view_only,
            Some(material) if material.layers.is_some() => &self.with_layers,
            Some(_) => &self.with_material,
        };
        &layouts[usize::from(key.kind.geometry().is_some_and(|geometry| geometry.is_deformed))]
    }
}
