//! PLY, as text or binary in either byte order: meshes, edges and point clouds.

mod assemble;
mod body;
mod colors;
mod faces;
mod header;
mod intensity;
mod vertices;

use super::draft::Draft;
use super::error::{Cause, Result, require};
use super::input::Input;
use super::job::Job;
use super::limits;
use super::lines::Lines;
use crate::scene::Scene;
use body::Body;
use faces::{Connector, Edges, Patch};
use header::Header;

/// What the elements of a file hold. They may come in any order.
#[derive(Default)]
struct Contents {
    vertices: Draft,
    /// Each with the number of its texture.
    patches: Vec<(usize, Patch)>,
    edges: Vec<Edges>,
}

pub(super) fn read(input: Input, job: &Job) -> Result<Scene> {
    let mut lines = Lines::new(input);
    let header = Header::read(&mut lines)?;
    let contents = read_elements(Body::new(lines, header.encoding)?, &header, job)?;
    assemble::scene(contents, &header.textures, job)
}

fn read_elements(mut body: Body, header: &Header, job: &Job) -> Result<Contents> {
    let vertex_count = header.element("vertex").ok_or(Cause::NothingToDraw)?.count;
    limits::VERTICES.check(vertex_count)?;
    let vertex_elements = header.elements.iter().filter(|element| element.name == "vertex").count();
    require!(vertex_elements == 1, "its header declares the \"vertex\" element {vertex_elements} times");

    let connector = Connector { vertex_count: vertex_count as usize, warnings: &job.warnings };
    let mut contents = Contents::default();
    for element in header.elements.iter().filter(|element| element.count > 0) {
        match element.name.as_str() {
            "vertex" => contents.vertices = vertices::read(&mut body, element, header, &job.warnings)?,
            "face" => contents.patches.extend(connector.faces(&mut body, element, header.textures.len())?),
            "tristrips" => contents.patches.push((0, connector.strips(&mut body, element)?)),
            "edge" => contents.edges.push(connector.edges(&mut body, element)?),
            _ => body.read(element, &job.warnings, |_| Ok(()))?,
        }
    }
    body.warn_of_leftovers(&job.warnings)?;
    Ok(contents)
}
