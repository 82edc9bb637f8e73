//! glTF 2.0, as JSON or as GLB.
//!
//! The node tree is walked first, to learn which meshes are drawn. Their cost is checked against the limits from the
//! declared counts alone, and only then are they and their images decoded.

mod accessor;
mod animations;
mod asset;
mod buffers;
mod cameras;
mod container;
mod cost;
mod deformation;
mod draco;
mod extensions;
mod factor;
mod figures;
mod hierarchy;
mod json;
mod layers;
mod lights;
mod materials;
mod meshopt;
mod nodes;
mod primitive;
mod schema;
mod textures;
mod topology;
mod vertices;

use rayon::prelude::*;

use super::draft::finish_mesh;
use super::error::{Cause, Locate, Result, item};
use super::job::Job;
use super::progress::Stage;
use super::text;
use super::wanted::Wanted;
use super::warnings::Warnings;
use crate::scene::{Color, Mesh, Primitive, Scene};
use asset::Asset;
use buffers::Buffers;
use figures::MeshUse;
use hierarchy::Hierarchy;
use materials::{Look, Materials};
use nodes::Layout;

pub(super) fn read(bytes: &[u8], job: &Job) -> Result<Scene> {
    let chunks = container::split(bytes)?;
    let document = json::parse(&chunks.json, &job.warnings)?;
    extensions::check(&document, &chunks.json, &job.warnings)?;
    for uri in document.images.iter().filter_map(|image| image.uri.as_ref()).filter(|uri| !uri.starts_with("data:")) {
        job.protect_named(job.path, uri);
    }
    let hierarchy = Hierarchy::new(&document, &job.warnings)?;
    let buffers = Buffers::load(&document, chunks.binary, bytes.len(), job)?;
    job.progress.complete(Stage::Reading);
    let asset = Asset { document: &document, buffers, job };
    let layout = Layout::new(&asset, &hierarchy, job.wanted)?;
    match job.wanted {
        Wanted::Everything => asset.scene(layout),
        Wanted::Cameras if layout.cameras.is_empty() => Err(Cause::NoCameras.into()),
        Wanted::Cameras => asset.without_meshes(layout),
    }
}

pub(super) fn has_only_cameras(bytes: &[u8]) -> Result<bool> {
    let document = json::parse(&container::split(bytes)?.json, &Warnings::default())?;
    Ok(document.meshes.is_empty() && !document.cameras.is_empty())
}

impl Asset<'_> {
    fn scene(&self, mut layout: Layout) -> Result<Scene> {
        let (meshes, has_hidden_mesh) = (std::mem::take(&mut layout.meshes), layout.has_hidden_mesh);
        cost::check(self, &meshes, &layout.nodes)?;

        let mut materials = Materials::new(self);
        let looks = meshes.iter().map(|used| materials.looks(&self.document.meshes[used.mesh]).at("mesh", used.mesh));
        let looks: Vec<Vec<Look>> = looks.collect::<Result<_>>()?;
        let (materials, images) = materials.finish();
        let (images, built) = images.decode_beside(self.job, || self.meshes(&meshes, &looks))?;

        let mut scene = Scene { materials, ..self.without_meshes(layout)? };
        check_joints(&scene, &meshes, &built)?;
        images.add_to(&mut scene);
        // A mesh with nothing to draw is left out, so the others are renumbered.
        let ids: Vec<_> = built.into_iter().map(|mesh| mesh.map(|mesh| scene.add_mesh(mesh))).collect();
        scene.nodes.iter_mut().for_each(|node| node.mesh = node.mesh.and_then(|mesh| ids[mesh.0 as usize]));
        self.warn_of_hidden_textures(&scene);
        match scene.meshes[..] {
            [] if has_hidden_mesh => self.job.warnings.add("nothing is drawn: KHR_node_visibility hides every mesh"),
            [] if meshes.is_empty() && !scene.cameras.is_empty() => return Err(Cause::OnlyCameras.into()),
            [] => return Err(Cause::NothingToDraw.into()),
            _ => {}
        }
        Ok(scene)
    }

    fn without_meshes(&self, layout: Layout) -> Result<Scene> {
        let skin = |&index: &usize| deformation::skin(self, index, &layout.placed).at("skin", index);
        let skins = layout.skins.iter().map(skin).collect::<Result<_>>()?;
        let (animations, rest_poses) = animations::read(self, &layout);
        let Layout { nodes, cameras, lights, deformers, .. } = layout;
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
            self.job.warnings.add(format_args!("the vertex colours of \"{name}\" are black, and hide its texture"));
        }
    }

    fn meshes(&self, meshes: &[MeshUse], looks: &[Vec<Look>]) -> Result<Vec<Option<Mesh>>> {
        let tick = self.job.progress.ticker(Stage::BuildingMeshes, meshes.len());
        let build =
            |(&used, looks): (&MeshUse, &Vec<Look>)| self.mesh(used, looks).at("mesh", used.mesh).inspect(|_| tick());
        meshes.par_iter().zip(looks).map(build).collect()
    }

    fn mesh(&self, used: MeshUse, looks: &[Look]) -> Result<Option<Mesh>> {
        let mesh = &self.document.meshes[used.mesh];
        let draft = |(primitive, look)| primitive::read(self, primitive, look, used);
        let drafts = mesh.primitives.par_iter().zip(looks).map(draft).collect::<Result<_>>()?;
        Ok(finish_mesh(text::name_or_number(&mesh.name, "mesh", used.mesh), drafts, &self.job.warnings))
    }
}

/// Every skin that a mesh is given must have all the joints that the mesh names.
fn check_joints(scene: &Scene, uses: &[MeshUse], meshes: &[Option<Mesh>]) -> Result<()> {
    let needed: Vec<usize> = meshes.iter().map(|mesh| mesh.as_ref().map_or(0, deformation::joints_needed)).collect();
    for deformer in &scene.deformers {
        let mesh = scene.nodes[deformer.nodes.end as usize - 1].mesh.map(|mesh| mesh.0 as usize);
        if let Some((mesh, skin)) = mesh.zip(deformer.skin) {
            item(scene.skin(skin), needed[mesh].saturating_sub(1), "joint").at("mesh", uses[mesh].mesh)?;
        }
    }
    Ok(())
}
