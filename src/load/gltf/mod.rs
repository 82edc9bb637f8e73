//! glTF 2.0, as JSON or as GLB.
//!
//! The node tree is walked first, to learn which meshes are drawn. Their cost is checked against the limits from the
//! declared counts alone, and only then are they and their images decoded.

mod accessor;
mod asset;
mod buffers;
mod cameras;
mod container;
mod cost;
mod draco;
mod extensions;
mod factor;
mod hierarchy;
mod json;
mod layers;
mod lights;
mod materials;
mod meshopt;
mod nodes;
mod pose;
mod primitive;
mod schema;
mod textures;
mod topology;
mod vertices;

use glam::DAffine3;
use rayon::prelude::*;

use super::draft::finish_mesh;
use super::error::{Cause, Locate, Result};
use super::job::Job;
use super::progress::Stage;
use super::text;
use crate::scene::{Color, Mesh, Primitive, Scene};
use asset::Asset;
use buffers::Buffers;
use hierarchy::Hierarchy;
use materials::{Look, Materials};
use nodes::{Layout, PosedMesh};
use pose::Skin;

pub(super) fn read(bytes: &[u8], job: &Job) -> Result<Scene> {
    let chunks = container::split(bytes)?;
    let document = json::parse(&chunks.json, &job.warnings)?;
    extensions::check(&document, &chunks.json, &job.warnings)?;
    let hierarchy = Hierarchy::new(&document, &job.warnings)?;
    let buffers = Buffers::load(&document, chunks.binary, bytes.len(), job)?;
    job.progress.complete(Stage::Reading);
    if !document.animations.is_empty() {
        job.warnings.add("animations are not played: the model is shown in its default pose");
    }
    Asset { document: &document, buffers, job }.scene(&hierarchy)
}

impl Asset<'_> {
    fn scene(&self, hierarchy: &Hierarchy) -> Result<Scene> {
        let Layout { nodes, cameras, lights, meshes, has_hidden_mesh } = Layout::new(self, hierarchy)?;
        cost::check(self, &meshes, &nodes)?;

        let mut materials = Materials::new(self);
        let looks =
            meshes.iter().map(|posed| materials.looks(&self.document.meshes[posed.mesh]).at("mesh", posed.mesh));
        let looks: Vec<Vec<Look>> = looks.collect::<Result<_>>()?;
        let (materials, images) = materials.finish();
        let (images, meshes) =
            images.decode_beside(self.job, || self.meshes(&meshes, &looks, &hierarchy.world_from_node))?;

        let mut scene = Scene { nodes, cameras, lights, materials, ..Scene::default() };
        images.add_to(&mut scene);
        // A mesh with nothing to draw is left out, so the others are renumbered.
        let ids: Vec<_> = meshes.into_iter().map(|mesh| mesh.map(|mesh| scene.add_mesh(mesh))).collect();
        scene.nodes.iter_mut().for_each(|node| node.mesh = node.mesh.and_then(|mesh| ids[mesh.0 as usize]));
        self.warn_of_hidden_textures(&scene);
        match scene.meshes[..] {
            [] if has_hidden_mesh => self.job.warnings.add("nothing is drawn: KHR_node_visibility hides every mesh"),
            [] => return Err(Cause::NothingToDraw.into()),
            _ => {}
        }
        Ok(scene)
    }

    /// Vertex colours multiply a texture, and some exporters write black for those that were never painted.
    fn warn_of_hidden_textures(&self, scene: &Scene) {
        const DARKEST_SEEN: u16 = 64;
        let hides_texture = |Primitive { colors, material, .. }: &Primitive| {
            let is_black = |[color @ .., _]: &Color| color.iter().all(|&channel| channel < DARKEST_SEEN);
            scene.material(*material).maps.base_color.is_some() && !colors.is_empty() && colors.iter().all(is_black)
        };
        for Mesh { name, .. } in scene.meshes.iter().filter(|mesh| mesh.primitives.iter().any(hides_texture)) {
            self.job.warnings.add(format_args!("the vertex colours of \"{name}\" are black, and hide its texture"));
        }
    }

    fn meshes(&self, meshes: &[PosedMesh], looks: &[Vec<Look>], joints: &[DAffine3]) -> Result<Vec<Option<Mesh>>> {
        let tick = self.job.progress.ticker(Stage::BuildingMeshes, meshes.len());
        let build = |(posed, looks): (&PosedMesh, &Vec<Look>)| {
            self.mesh(posed, looks, joints).at("mesh", posed.mesh).inspect(|_| tick())
        };
        meshes.par_iter().zip(looks).map(build).collect()
    }

    fn mesh(&self, posed: &PosedMesh, looks: &[Look], world_from_node: &[DAffine3]) -> Result<Option<Mesh>> {
        let mesh = &self.document.meshes[posed.mesh];
        let skin = posed.skin.map(|skin| Skin::new(self, skin, world_from_node).at("skin", skin)).transpose()?;
        let draft = |(primitive, look)| primitive::read(self, primitive, look, posed.weights, skin.as_ref());
        let drafts = mesh.primitives.par_iter().zip(looks).map(draft).collect::<Result<_>>()?;
        Ok(finish_mesh(text::name_or_number(&mesh.name, "mesh", posed.mesh), drafts, &self.job.warnings))
    }
}
