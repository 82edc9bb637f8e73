//! Wavefront OBJ, with its MTL material libraries.
//!
//! One pass collects the shared vertex arrays, and sorts the faces, lines and points into submeshes: one for each
//! group, material and topology. Each submesh then becomes a primitive with vertices of its own.

mod geometry;
mod materials;
mod mtl;
mod parser;

use std::mem;

use glam::DVec3;
use rayon::prelude::*;

use super::context::LoadContext;
use super::error::Result;
use super::indexing::Welder;
use super::input::Input;
use super::mesh_builder::{finish_mesh, place_mesh};
use super::polygons::area_normal;
use super::report::Stage;
use crate::scene::{Mesh, Scene};
use geometry::{Submesh, VertexData};
use materials::Materials;
use mtl::Library;
use parser::{Group, Model};

pub(super) fn read(input: Input, context: &LoadContext) -> Result<Scene> {
    let Model { mut vertex_data, mut groups, libraries, material_names } = parser::parse(input, context)?;
    add_smooth_normals(&mut vertex_data, &mut groups);

    let library = Library::load(&libraries, context)?;
    let mut materials = Materials::new(&library, &material_names, context);
    for submesh in groups.iter_mut().flat_map(|group| &mut group.submeshes) {
        materials.assign(submesh, &vertex_data);
    }
    let (materials, requests) = materials.finish();
    let (images, meshes) = requests.decode_during(context, || meshes(groups, &vertex_data, context))?;

    let mut scene = Scene { materials, ..Scene::default() };
    images.add_to(&mut scene);
    materials::refine_from_images(&mut scene);
    for mesh in meshes.into_iter().flatten() {
        place_mesh(&mut scene, mesh)?;
    }
    Ok(scene)
}

fn meshes(groups: Vec<Group>, vertex_data: &VertexData, context: &LoadContext) -> Result<Vec<Option<Mesh>>> {
    let tick = context.progress.ticker(Stage::BuildingMeshes, groups.len());
    let build = |Group { name, submeshes }| {
        let builders =
            submeshes.into_par_iter().map(|submesh| submesh.into_builder(vertex_data)).collect::<Result<_>>()?;
        let mesh = finish_mesh(name, builders, &context.warnings);
        tick();
        Ok(mesh)
    };
    groups.into_par_iter().map(build).collect()
}

/// Generates normals for faces that have none but are in a smoothing group. Each position gets one normal for each
/// smoothing group around it: the area-weighted mean of that group's face normals.
///
/// A smoothing group reaches across materials and `g` groups, so this works on the whole file.
fn add_smooth_normals(vertex_data: &mut VertexData, groups: &mut [Group]) {
    let submeshes = groups.iter_mut().flat_map(|group| &mut group.submeshes);
    let mut smooth_submeshes = submeshes.filter(|submesh| !submesh.smoothing_groups.is_empty()).peekable();
    if smooth_submeshes.peek().is_none() {
        return;
    }
    let mut sums = NormalSums { welder: Welder::new(vertex_data.positions.len()), normals: Vec::new() };
    for submesh in smooth_submeshes {
        sums.add(submesh, vertex_data);
    }
    vertex_data.normals.extend(sums.normals.iter().map(|sum| sum.normalize_or_zero().as_vec3()));
}

struct NormalSums {
    /// Numbers each pair of a position and a smoothing group.
    welder: Welder<u32>,
    normals: Vec<DVec3>,
}

impl NormalSums {
    /// Accumulates the faces of `submesh`, and gives its corners the indices that their normals will have.
    fn add(&mut self, submesh: &mut Submesh, vertex_data: &VertexData) {
        let (smoothing_groups, corners) = (mem::take(&mut submesh.smoothing_groups), &submesh.elements.corners);
        for face in submesh.elements.faces() {
            let normal =
                Some(area_normal(&corners[face.clone()], &vertex_data.positions)).filter(|normal| normal.is_finite());
            for (at, group) in face.filter_map(|at| Some((at, smoothing_groups.get(at)?))) {
                let sum = self.welder.vertex(corners[at], group) as usize;
                if sum == self.normals.len() {
                    self.normals.push(DVec3::ZERO);
                }
                self.normals[sum] += normal.unwrap_or_default();
                submesh.normals.set(at, Some((vertex_data.normals.len() + sum) as u32));
            }
        }
    }
}
