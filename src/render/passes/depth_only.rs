//! The depth-only pipeline, which the shadow pass and the depth prepass share.

use crate::render::pipelines::description::{Description, MeshPipeline, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::surface_key::{Alpha, GeometryKey, MaterialKey, Normals};
use crate::render::pipelines::view_key::ViewKey;
use crate::scene::Topology;

/// How far a caster's own slope pushes it from the sun, in texels. A bilinear comparison reaches no farther.
const SHADOW_SLOPE_BIAS: f32 = 1.25;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum DepthTarget {
    Prepass,
    ShadowMap,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DepthPipeline {
    target: DepthTarget,
    geometry: GeometryKey,
    /// This is `None` if no fragment is ever discarded, so that no fragment shader is needed.
    material: Option<MaterialKey>,
}

impl DepthPipeline {
    /// Leaves out of the key all that depth does not depend on, so that a few pipelines serve a whole scene.
    pub fn new(target: DepthTarget, geometry: GeometryKey, material: MaterialKey) -> Self {
        if material.alpha != Alpha::Opaque || material.glass().is_some() || geometry.topology == Topology::Points {
            return Self { target, geometry, material: Some(material) };
        }
        let streams = std::array::from_fn(|stream| stream == 0);
        Self { target, geometry: GeometryKey { streams, normals: Normals::Lacking, ..geometry }, material: None }
    }
}

impl Pipeline for DepthPipeline {
    fn label(self) -> String {
        if self.material.is_some() { "depth with holes" } else { "depth alone" }.into()
    }

    fn describe(self, _: ViewKey, _: TargetKey) -> Description {
        let fragment_entry =
            |it: MaterialKey| if it.glass().is_some() { "glass_depth_fragment" } else { "depth_fragment" };
        let mut depth = Description::mesh(Shader::new("depth"), self.material.map(fragment_entry), self);
        if self.material.is_none() {
            depth.vertex_entry = if self.geometry.is_deformed { "deformed_depth_vertex" } else { "depth_vertex" };
        }
        if self.target == DepthTarget::ShadowMap {
            depth.slope_bias = -SHADOW_SLOPE_BIAS;
            depth.constants.push(("IS_SHADOW", 1.0));
        }
        depth
    }
}

impl MeshPipeline for DepthPipeline {
    fn geometry(self) -> GeometryKey {
        self.geometry
    }

    fn material(self) -> Option<MaterialKey> {
        self.material
    }
}
