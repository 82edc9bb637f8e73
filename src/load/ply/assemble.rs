//! Makes a scene of a PLY file's vertices and what joins them.

use std::mem;

use glam::Vec2;

use super::Contents;
use super::faces::{Edges, Patch};
use crate::load::draft::{Draft, add_object};
use crate::load::error::Result;
use crate::load::images::{ImageRequests, Source, Usage};
use crate::load::job::Job;
use crate::load::paint::Paint;
use crate::load::selection::Selection;
use crate::load::text;
use crate::load::weld::Welder;
use crate::scene::{AlphaMode, Color, Material, Scene, Texture, Topology};

pub fn scene(contents: Contents, textures: &[String], job: &Job) -> Result<Scene> {
    let (mut scene, mut requests) = (Scene::default(), ImageRequests::default());
    let mut drafts = Vec::new();
    for (mut draft, texture) in into_drafts(contents)? {
        let texture = texture.and_then(|texture| textures.get(texture)).filter(|_| !draft.uvs[0].is_empty());
        let material = material(&mut draft, texture, &mut requests, job);
        drafts.push(Draft { material: scene.add_material(material), ..draft });
    }
    let (images, ()) =
        requests.decode_beside(job, || add_object(&mut scene, job.model_name(), drafts, &job.warnings))?;
    images.add_to(&mut scene);
    Ok(scene)
}

/// Each with the number of its texture. Vertices that nothing joins are a point cloud.
fn into_drafts(contents: Contents) -> Result<Vec<(Draft, Option<usize>)>> {
    let Contents { mut vertices, patches, mut edges } = contents;
    edges.retain(|edges| !edges.indices.is_empty());
    if patches.is_empty() && edges.is_empty() {
        let indices = (0..vertices.positions.len() as u32).collect();
        return Ok(vec![(Draft { topology: Topology::Points, indices, ..vertices }, None)]);
    }
    let mut drafts: Vec<_> = edges.into_iter().map(|edges| (lines(&vertices, edges), None)).collect();
    let mut patches = patches.into_iter().peekable();
    while let Some((texture, mut patch)) = patches.next() {
        // The last patch, which is usually the only one, needs no copy.
        let is_last = patches.peek().is_none();
        let own = if is_last { mem::take(&mut vertices) } else { select(&vertices, &mut patch.polygons.corners) };
        drafts.push((triangles(own, patch)?, Some(texture)));
    }
    Ok(drafts)
}

/// The vertices that `indices` use, which are renumbered to match.
fn select(vertices: &Draft, indices: &mut [u32]) -> Draft {
    let used = Selection::renumber(indices);
    vertices.pick(&used.gather(|old| old as u32))
}

fn lines(vertices: &Draft, Edges { mut indices, colors }: Edges) -> Draft {
    if colors.is_empty() || is_filler(&colors, vertices) {
        let used = select(vertices, &mut indices);
        return Draft { topology: Topology::Lines, indices, ..used };
    }
    let (ends, colors) = (vertices.pick(&indices), colors.into_iter().flat_map(|color| [color; 2]).collect());
    Draft { topology: Topology::Lines, indices: (0..indices.len() as u32).collect(), colors, ..ends }
}

fn triangles(mut vertices: Draft, mut patch: Patch) -> Result<Draft> {
    if is_filler(&patch.colors, &vertices) {
        patch.colors.clear();
    }
    if !patch.colors.is_empty() || !patch.uvs.is_empty() {
        vertices = split_by_face(&vertices, &mut patch);
    }
    let mut draft = Draft { indices: patch.polygons.into_triangles(&vertices.positions)?, ..vertices };
    draft.turn_normals_to_front();
    Ok(draft)
}

/// MeshLab writes both kinds of colour, and fills the one that was not in use with a single value.
fn is_filler(colors: &[Color], vertices: &Draft) -> bool {
    let is_uniform = |colors: &[Color]| colors.iter().all(|color| *color == colors[0]);
    is_uniform(colors) && !is_uniform(&vertices.colors)
}

/// Moves the colours and UVs of faces to their vertices, which are split where faces disagree.
fn split_by_face(vertices: &Draft, patch: &mut Patch) -> Draft {
    let mut welder: Welder<(Option<Color>, Option<Vec2>)> = Welder::new(vertices.positions.len());
    let corners = patch.polygons.faces().enumerate().flat_map(|(face, corners)| corners.map(move |at| (face, at)));
    let weld = |(face, at): (usize, usize)| {
        welder.vertex(patch.polygons.corners[at], (patch.colors.get(face).copied(), patch.uvs.get(at).copied()))
    };
    patch.polygons.corners = corners.map(weld).collect();

    let (sources, attributes): (Vec<u32>, Vec<_>) = welder.into_vertices().into_iter().unzip();
    let mut split = vertices.pick(&sources);
    if !patch.colors.is_empty() {
        split.colors = attributes.iter().filter_map(|&(color, _)| color).collect();
    }
    if !patch.uvs.is_empty() {
        split.uvs[0] = attributes.iter().filter_map(|&(_, uv)| uv).collect();
    }
    split
}

/// Chooses between a texture and the vertices' colours, and takes from `draft` what is not needed.
fn material(draft: &mut Draft, texture: Option<&String>, requests: &mut ImageRequests, job: &Job) -> Material {
    let mut material = Paint::VertexColors.material();
    if let Some(name) = texture {
        let image = requests.add(text::plain(name), Source::named(name, job.path, job), Usage::Color);
        if requests.is_found(image) {
            draft.colors = Vec::new();
            material.maps.base_color = Some(Texture::new(image));
            return Material { name: text::plain(name), ..material };
        }
    }
    draft.uvs = Default::default();
    if draft.colors.iter().any(|&[.., alpha]| alpha < u16::MAX) {
        material.alpha = AlphaMode::Blend;
    }
    if draft.colors.is_empty() { Paint::Grey.material() } else { material }
}
