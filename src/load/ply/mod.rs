//! PLY, as text or binary in either byte order: meshes, edges and point clouds.

mod body;
mod faces;
mod header;
mod vertices;

use std::mem;

use glam::Vec2;

use super::colors::DefaultMaterial;
use super::context::LoadContext;
use super::error::{Cause, Result, require};
use super::images::{ImageRequests, ImageSource, ImageUsage};
use super::indexing::{UsedVertices, Welder};
use super::input::Input;
use super::lines::Lines;
use super::mesh_builder::{MeshBuilder, add_object};
use super::{limits, text};
use crate::scene::{AlphaMode, Color, Material, Scene, Texture, Topology};
use body::Body;
use faces::{ConnectivityReader, Edges, FaceGroup};
use header::Header;

/// What the elements of a file hold. They may come in any order.
#[derive(Default)]
struct Contents {
    vertices: MeshBuilder,
    /// Each group of faces with the index of its texture.
    groups: Vec<(usize, FaceGroup)>,
    edges: Vec<Edges>,
}

pub(super) fn read(input: Input, context: &LoadContext) -> Result<Scene> {
    let mut lines = Lines::new(input);
    let header = Header::read(&mut lines)?;
    let contents = read_elements(Body::new(lines, header.encoding)?, &header, context)?;
    build_scene(contents, &header.textures, context)
}

fn read_elements(mut body: Body, header: &Header, context: &LoadContext) -> Result<Contents> {
    let vertex_count = header.element("vertex").ok_or(Cause::NothingToDraw)?.count;
    limits::VERTICES.check(vertex_count)?;
    let vertex_elements = header.elements.iter().filter(|element| element.name == "vertex").count();
    require!(vertex_elements == 1, "its header declares the \"vertex\" element {vertex_elements} times");

    let connectivity = ConnectivityReader { vertex_count: vertex_count as usize, warnings: &context.warnings };
    let mut contents = Contents::default();
    for element in header.elements.iter().filter(|element| element.count > 0) {
        match element.name.as_str() {
            "vertex" => contents.vertices = vertices::read(&mut body, element, header, &context.warnings)?,
            "face" => contents.groups.extend(connectivity.faces(&mut body, element, header.textures.len())?),
            "tristrips" => contents.groups.push((0, connectivity.strips(&mut body, element)?)),
            "edge" => contents.edges.push(connectivity.edges(&mut body, element)?),
            _ => body.read(element, &context.warnings, |_| Ok(()))?,
        }
    }
    body.warn_of_leftovers(&context.warnings)?;
    Ok(contents)
}

fn build_scene(contents: Contents, textures: &[String], context: &LoadContext) -> Result<Scene> {
    let (mut scene, mut requests) = (Scene::default(), ImageRequests::default());
    let mut builders = Vec::new();
    for (mut builder, texture) in into_builders(contents)? {
        let texture = if builder.uvs[0].is_empty() { None } else { texture.and_then(|texture| textures.get(texture)) };
        let material = material(&mut builder, texture, &mut requests, context);
        builders.push(MeshBuilder { material: scene.add_material(material), ..builder });
    }
    let (images, ()) = requests
        .decode_during(context, || add_object(&mut scene, context.model_name(), builders, &context.warnings))?;
    images.add_to(&mut scene);
    Ok(scene)
}

/// Returns each primitive with the index of its texture. A file with no faces and no edges is a point cloud.
fn into_builders(contents: Contents) -> Result<Vec<(MeshBuilder, Option<usize>)>> {
    let Contents { mut vertices, groups, mut edges } = contents;
    edges.retain(|edges| !edges.indices.is_empty());
    if groups.is_empty() && edges.is_empty() {
        let indices = (0..vertices.positions.len() as u32).collect();
        return Ok(vec![(MeshBuilder { topology: Topology::Points, indices, ..vertices }, None)]);
    }
    let mut builders: Vec<_> = edges.into_iter().map(|edges| (lines(&vertices, edges), None)).collect();
    let mut groups = groups.into_iter().peekable();
    while let Some((texture, mut group)) = groups.next() {
        // The last group, which is usually the only one, takes the vertices without a copy.
        let is_last = groups.peek().is_none();
        let own = if is_last { mem::take(&mut vertices) } else { compact(&vertices, &mut group.polygons.corners) };
        builders.push((triangles(own, group)?, Some(texture)));
    }
    Ok(builders)
}

/// Copies the vertices that `indices` use, and renumbers `indices` to match.
fn compact(vertices: &MeshBuilder, indices: &mut [u32]) -> MeshBuilder {
    vertices.pick(&UsedVertices::renumber(indices).old_indices())
}

fn lines(vertices: &MeshBuilder, Edges { mut indices, colors }: Edges) -> MeshBuilder {
    if colors.is_empty() || is_filler(&colors, vertices) {
        let used = compact(vertices, &mut indices);
        return MeshBuilder { topology: Topology::Lines, indices, ..used };
    }
    let (ends, colors) = (vertices.pick(&indices), colors.into_iter().flat_map(|color| [color; 2]).collect());
    MeshBuilder { topology: Topology::Lines, indices: (0..indices.len() as u32).collect(), colors, ..ends }
}

fn triangles(mut vertices: MeshBuilder, mut group: FaceGroup) -> Result<MeshBuilder> {
    if is_filler(&group.colors, &vertices) {
        group.colors.clear();
    }
    if !group.colors.is_empty() || !group.uvs.is_empty() {
        vertices = split_by_face(&vertices, &mut group);
    }
    let mut builder = MeshBuilder { indices: group.polygons.into_triangles(&vertices.positions)?, ..vertices };
    builder.align_normals_with_winding();
    Ok(builder)
}

/// Whether the face or edge `colors` are only filler. MeshLab writes both those and vertex colours, and fills the kind
/// that was not in use with a single value.
fn is_filler(colors: &[Color], vertices: &MeshBuilder) -> bool {
    let is_uniform = |colors: &[Color]| colors.iter().all(|color| *color == colors[0]);
    is_uniform(colors) && !is_uniform(&vertices.colors)
}

/// Moves the colours and UVs of faces to their vertices, which are split where faces disagree.
fn split_by_face(vertices: &MeshBuilder, group: &mut FaceGroup) -> MeshBuilder {
    let mut welder: Welder<(Option<Color>, Option<Vec2>)> = Welder::new(vertices.positions.len());
    let corners = group.polygons.faces().enumerate().flat_map(|(face, corners)| corners.map(move |at| (face, at)));
    let weld = |(face, at): (usize, usize)| {
        welder.vertex(group.polygons.corners[at], (group.colors.get(face).copied(), group.uvs.get(at).copied()))
    };
    group.polygons.corners = corners.map(weld).collect();

    let (sources, attributes): (Vec<u32>, Vec<_>) = welder.into_vertices().into_iter().unzip();
    let mut split = vertices.pick(&sources);
    if !group.colors.is_empty() {
        split.colors = attributes.iter().filter_map(|&(color, _)| color).collect();
    }
    if !group.uvs.is_empty() {
        split.uvs[0] = attributes.iter().filter_map(|&(_, uv)| uv).collect();
    }
    split
}

/// Chooses between the texture and the vertex colours, and removes the unused attribute from `builder`.
fn material(
    builder: &mut MeshBuilder,
    texture: Option<&String>,
    requests: &mut ImageRequests,
    context: &LoadContext,
) -> Material {
    let mut material = DefaultMaterial::VertexColors.material();
    if let Some(name) = texture {
        let image = requests.add(text::plain(name), ImageSource::named(name, context.path, context), ImageUsage::Color);
        if requests.is_found(image) {
            builder.colors = Vec::new();
            material.maps.base_color = Some(Texture::new(image));
            return Material { name: text::plain(name), ..material };
        }
    }
    builder.uvs = Default::default();
    if builder.colors.iter().any(|&[.., alpha]| alpha < u16::MAX) {
        material.alpha = AlphaMode::Blend;
    }
    if builder.colors.is_empty() { DefaultMaterial::Grey.material() } else { material }
}
