//! Wavefront OBJ, with its MTL material libraries.
//!
//! One pass gathers the vertices into pools, and sorts the elements that index them into parts: one for each group,
//! material and topology. Each part then becomes a primitive with vertices of its own.

mod by_images;
mod library;
mod materials;
mod mtl;
mod parser;
mod part;
mod pools;
mod references;
mod smoothing;
mod texture_map;

use rayon::prelude::*;

use super::draft::{finish_mesh, place_mesh};
use super::error::Result;
use super::input::Input;
use super::job::Job;
use super::progress::Stage;
use crate::scene::{Mesh, Scene};
use library::Library;
use materials::Materials;
use parser::{Group, Model};
use pools::Pools;

pub(super) fn read(input: Input, job: &Job) -> Result<Scene> {
    let Model { mut pools, mut groups, libraries, material_names } = parser::parse(input, job)?;
    smoothing::add_normals(&mut pools, &mut groups);

    let library = Library::load(&libraries, job)?;
    let mut materials = Materials::new(&library, &material_names, job);
    groups.iter_mut().flat_map(|group| &mut group.parts).for_each(|part| materials.assign(part, &pools));
    let (materials, requests) = materials.finish();
    let (images, meshes) = requests.decode_beside(job, || meshes(groups, &pools, job))?;

    let mut scene = Scene { materials, ..Scene::default() };
    images.add_to(&mut scene);
    by_images::settle(&mut scene);
    meshes.into_iter().flatten().try_for_each(|mesh| place_mesh(&mut scene, mesh))?;
    Ok(scene)
}

fn meshes(groups: Vec<Group>, pools: &Pools, job: &Job) -> Result<Vec<Option<Mesh>>> {
    let tick = job.progress.ticker(Stage::BuildingMeshes, groups.len());
    let build = |Group { name, parts }| {
        let drafts = parts.into_par_iter().map(|part| part.into_draft(pools)).collect::<Result<_>>()?;
        let mesh = finish_mesh(name, drafts, &job.warnings);
        tick();
        Ok(mesh)
    };
    groups.into_par_iter().map(build).collect()
}
