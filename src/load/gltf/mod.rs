//! glTF 2.0, as JSON or as GLB.
//!
//! The node tree is walked first, to learn which meshes are drawn. Their cost is checked against the limits from the
//! declared counts alone, and only then are they and their images decoded.

mod accessor;
mod animations;
mod buffers;
mod cost;
mod document;
mod draco;
mod hierarchy;
mod materials;
mod mesh_usage;
mod nodes;
mod primitive;
mod schema;
mod textures;
mod topology;

use rayon::prelude::*;

use super::context::{LoadContext, LoadScope};
use super::error::{Cause, Locate, Result, item};
use super::input::Input;
use super::mesh_builder::finish_mesh;
use super::report::{Stage, Warnings};
use super::text;
use crate::scene::{Color, Mesh, Primitive, Scene};
use buffers::{Asset, Buffers};
pub(super) use document::GLB_MAGIC;
use hierarchy::Hierarchy;
use materials::{MaterialBinding, Materials};
use mesh_usage::MeshVariant;
use nodes::SceneGraph;

pub(super) const EXTENSIONS: &[&str] = &["gltf", "glb"];

pub(super) fn read(input: Input, context: &LoadContext) -> Result<Scene> {
    let bytes = input.into_bytes()?;
    let chunks = document::split(&bytes)?;
    let document = document::parse(&chunks.json, &context.warnings)?;
    document::check_extensions(&document, &chunks.json, &context.warnings)?;
    for uri in document.images.iter().filter_map(|image| image.uri.as_ref()).filter(|uri| !uri.starts_with("data:")) {
        context.protect_named(context.path, uri);
    }
    let hierarchy = Hierarchy::new(&document, &context.warnings)?;
    let buffers = Buffers::load(&document, chunks.binary, bytes.len(), context)?;
    context.progress.complete(Stage::Reading);
    let asset = Asset { document: &document, buffers, context };
    let graph = SceneGraph::new(&asset, &hierarchy, context.scope)?;
    match context.scope {
        LoadScope::Everything => asset.scene(graph),
        LoadScope::Cameras if graph.cameras.is_empty() => Err(Cause::NoCameras.into()),
        LoadScope::Cameras => asset.without_meshes(graph),
    }
}

pub(super) fn has_only_cameras(bytes: &[u8]) -> Result<bool> {
    let document = document::parse(&document::split(bytes)?.json, &Warnings::default())?;
    Ok(document.meshes.is_empty() && !document.cameras.is_empty())
}

impl Asset<'_> {
    fn scene(&self, mut graph: SceneGraph) -> Result<Scene> {
        let (meshes, has_hidden_mesh) = (std::mem::take(&mut graph.meshes), graph.has_hidden_mesh);
        cost::check(self, &meshes, &graph.nodes)?;

        let mut materials = Materials::new(self);
        let bindings = meshes
            .iter()
            .map(|variant| materials.bindings(&self.document.meshes[variant.mesh]).at("mesh", variant.mesh));
        let bindings: Vec<Vec<MaterialBinding>> = bindings.collect::<Result<_>>()?;
        let (materials, images) = materials.finish();
        let (images, built) = images.decode_during(self.context, || self.meshes(&meshes, &bindings))?;

        let mut scene = Scene { materials, ..self.without_meshes(graph)? };
        check_joints(&scene, &meshes, &built)?;
        images.add_to(&mut scene);
        // A mesh with nothing to draw is left out, so the others are renumbered.
        let ids: Vec<_> = built.into_iter().map(|mesh| mesh.map(|mesh| scene.add_mesh(mesh))).collect();
        for node in &mut scene.nodes {
            node.mesh = node.mesh.and_then(|mesh| ids[mesh.0 as usize]);
        }
        self.warn_of_hidden_textures(&scene);
        match scene.meshes[..] {
            [] if has_hidden_mesh => {
                self.context.warnings.add("nothing is drawn: KHR_node_visibility hides every mesh")
            }
            [] if meshes.is_empty() && !scene.cameras.is_empty() => return Err(Cause::OnlyCameras.into()),
            [] => return Err(Cause::NothingToDraw.into()),
            _ => {}
        }
        Ok(scene)
    }

    fn without_meshes(&self, graph: SceneGraph) -> Result<Scene> {
        let skin = |&index: &usize| primitive::read_skin(self, index, &graph.node_ids).at("skin", index);
        let skins = graph.skins.iter().map(skin).collect::<Result<_>>()?;
        let (animations, rest_poses) = animations::read(self, &graph);
        let SceneGraph { nodes, cameras, lights, deformers, .. } = graph;
        Ok(Scene { nodes, cameras, lights, skins, deformers, animations, rest_poses, ..Scene::default() })
    }

    /// Vertex colours multiply a texture, and some exporters write black for those that were never painted.
    fn warn_of_hidden_textures(&self, scene: &Scene) {
        const DARKEST_SEEN: u16 = 64;
        let hides_texture = |Primitive { colors, material, .. }: &Primitive| {
            let is_black = |[color @ .., _]: &Color| color.iter().all(|&channel| channel < DARKEST_SEEN);
            scene.material(*material).maps.base_color.is_some() && !colors.is_empty() && colors.iter().all(is_black)
        };
        for Mesh { name, .. } in scene.meshes.iter().filter(|mesh| mesh.primitives.iter().any(hides_texture)) {
            self.context.warnings.add(format_args!("the vertex colours of \"{name}\" are black, and hide its texture"));
        }
    }

    fn meshes(&self, meshes: &[MeshVariant], bindings: &[Vec<MaterialBinding>]) -> Result<Vec<Option<Mesh>>> {
        let tick = self.context.progress.ticker(Stage::BuildingMeshes, meshes.len());
        let build = |(&variant, bindings): (&MeshVariant, &Vec<MaterialBinding>)| {
            let mesh = self.mesh(variant, bindings).at("mesh", variant.mesh)?;
            tick();
            Ok(mesh)
        };
        meshes.par_iter().zip(bindings).map(build).collect()
    }

    fn mesh(&self, variant: MeshVariant, bindings: &[MaterialBinding]) -> Result<Option<Mesh>> {
        let mesh = &self.document.meshes[variant.mesh];
        let builder = |(primitive, binding)| primitive::read(self, primitive, binding, variant);
        let builders = mesh.primitives.par_iter().zip(bindings).map(builder).collect::<Result<_>>()?;
        Ok(finish_mesh(text::name_or_number(&mesh.name, "mesh", variant.mesh), builders, &self.context.warnings))
    }
}

/// Checks that each skin has all the joints that its mesh refers to.
fn check_joints(scene: &Scene, variants: &[MeshVariant], meshes: &[Option<Mesh>]) -> Result<()> {
    let needed: Vec<usize> = meshes.iter().map(|mesh| mesh.as_ref().map_or(0, primitive::joints_needed)).collect();
    for deformer in &scene.deformers {
        let mesh = scene.nodes[deformer.nodes.end as usize - 1].mesh.map(|mesh| mesh.0 as usize);
        if let Some((mesh, skin)) = mesh.zip(deformer.skin) {
            item(scene.skin(skin), needed[mesh].saturating_sub(1), "joint").at("mesh", variants[mesh].mesh)?;
        }
    }
    Ok(())
}
