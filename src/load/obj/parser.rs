//! Reads the statements of an OBJ file.

use std::collections::HashMap;

use super::geometry::{Corner, CornerIndices, IndexResolver, Submesh, VertexData};
use crate::load::context::LoadContext;
use crate::load::error::{Result, require};
use crate::load::input::Input;
use crate::load::lines::{Keyword, Line, Lines, Words, quoted};
use crate::load::{limits, text};
use crate::scene::Topology;

/// A parsed OBJ file. Every index in it is in range.
#[derive(Default)]
pub struct Model {
    pub vertex_data: VertexData,
    pub groups: Vec<Group>,
    /// The text after each `mtllib`.
    pub libraries: Vec<String>,
    pub material_names: Vec<String>,
}

pub struct Group {
    pub name: String,
    pub submeshes: Vec<Submesh>,
}

pub fn parse(input: Input, context: &LoadContext) -> Result<Model> {
    let mut parser = Parser::new(context);
    Lines::new(input).for_each_statement(|line| line.parse(|words| parser.read(words, line)))?;
    parser.finish()
}

/// The state that earlier statements have set for the elements that follow.
#[derive(Default)]
struct State {
    /// Objects may share a name, so they are told apart by number.
    object_number: usize,
    object_name: String,
    group_name: String,
    material_name: Option<usize>,
    smoothing_group: Option<u32>,
    /// Caches the topology, group and submesh of the last element, until the object, group or material changes.
    submesh: Option<(Topology, usize, usize)>,
}

struct Parser<'a> {
    context: &'a LoadContext<'a>,
    model: Model,
    state: State,
    resolver: IndexResolver,
    /// The corners of the element that is being read.
    corners: Vec<Corner>,
    group_indices: HashMap<(usize, String), usize>,
    submesh_indices: HashMap<(usize, Option<usize>, Topology), usize>,
    material_indices: HashMap<String, usize>,
    has_elements: bool,
    has_unknown_statement: bool,
}

impl<'a> Parser<'a> {
    fn new(context: &'a LoadContext<'a>) -> Self {
        Self {
            context,
            model: Model::default(),
            state: State::default(),
            resolver: IndexResolver::default(),
            corners: Vec::new(),
            group_indices: HashMap::new(),
            submesh_indices: HashMap::new(),
            material_indices: HashMap::new(),
            has_elements: false,
            has_unknown_statement: false,
        }
    }

    #[inline]
    fn read(&mut self, mut words: Words, line: Line) -> Result<()> {
        let Some(first) = words.next() else { return Ok(()) };
        match Keyword::new(first).as_bytes() {
            b"v" => self.model.vertex_data.add_position(words),
            b"vt" => self.model.vertex_data.add_uv(words),
            b"vn" => self.model.vertex_data.add_normal(words),
            b"f" | b"fo" => self.read_element(Topology::Triangles, words, line),
            b"l" => self.read_element(Topology::Lines, words, line),
            b"p" => self.read_element(Topology::Points, words, line),
            b"s" => {
                self.state.smoothing_group = smoothing_group(words);
                Ok(())
            }
            keyword => {
                self.read_setting(keyword, words, line);
                Ok(())
            }
        }
    }

    fn read_setting(&mut self, keyword: &[u8], words: Words, line: Line) {
        self.state.submesh = None;
        match keyword {
            b"o" => {
                self.state.object_number += 1;
                self.state.object_name = words.rest().into();
                self.state.group_name.clear();
            }
            b"g" => self.state.group_name = words.rest().into(),
            b"usemtl" => self.state.material_name = self.material_index(&words.rest()),
            b"mtllib" => self.model.libraries.push(words.rest().into()),
            b"curv" | b"curv2" | b"surf" => {
                self.has_elements = true;
                self.context.warnings.add("free-form curves and surfaces are not read: export them as polygons");
            }
            // These are the other free-form statements, and settings for other renderers.
            b"vp" | b"cstype" | b"deg" | b"bmat" | b"step" | b"parm" | b"trim" | b"hole" | b"scrv" | b"sp" | b"end"
            | b"con" | b"mg" | b"bevel" | b"c_interp" | b"d_interp" | b"lod" | b"maplib" | b"usemap"
            | b"shadow_obj" | b"trace_obj" | b"ctech" | b"stech" => {}
            _ => self.warn_of_unknown(line),
        }
    }

    fn warn_of_unknown(&mut self, Line { text, number, .. }: Line) {
        if !std::mem::replace(&mut self.has_unknown_statement, true) {
            let text = quoted(text);
            self.context.warnings.add(format_args!("line {number}: {text} is not OBJ, and any such line is ignored"));
        }
    }

    fn material_index(&mut self, name: &str) -> Option<usize> {
        let names = &mut self.model.material_names;
        (!name.is_empty()).then(|| {
            *self.material_indices.entry(name.to_owned()).or_insert_with(|| {
                names.push(name.to_owned());
                names.len() - 1
            })
        })
    }

    #[inline]
    fn read_element(&mut self, topology: Topology, words: Words, line: Line) -> Result<()> {
        self.has_elements = true;
        self.corners.clear();
        for word in words {
            self.corners.push(self.resolver.corner(word, &self.model.vertex_data, line.number)?);
        }
        require!(!(line.is_unfinished && is_cut_short(&self.corners, topology)), "{} is incomplete", quoted(line.text));
        if self.corners.len() < topology.corners() {
            self.context.warnings.count_short_faces(usize::from(topology == Topology::Triangles));
            return Ok(());
        }
        let (group, submesh) = self.current_submesh(topology)?;
        self.model.groups[group].submeshes[submesh].add_element(&self.corners, self.state.smoothing_group)
    }

    #[inline]
    fn current_submesh(&mut self, topology: Topology) -> Result<(usize, usize)> {
        match self.state.submesh {
            Some((last, group, submesh)) if last == topology => Ok((group, submesh)),
            _ => self.find_submesh(topology),
        }
    }

    fn find_submesh(&mut self, topology: Topology) -> Result<(usize, usize)> {
        let (group, material_name) = (self.current_group(), self.state.material_name);
        let submeshes = &mut self.model.groups[group].submeshes;
        let submesh = *self.submesh_indices.entry((group, material_name, topology)).or_insert_with(|| {
            submeshes.reserve_exact(usize::from(submeshes.is_empty()));
            submeshes.push(Submesh { topology, material_name, ..Submesh::default() });
            submeshes.len() - 1
        });
        limits::NODES.check(self.model.groups.len())?;
        limits::OBJECTS.check(self.submesh_indices.len())?;
        self.state.submesh = Some((topology, group, submesh));
        Ok((group, submesh))
    }

    fn current_group(&mut self) -> usize {
        let State { object_number, object_name, group_name, .. } = &self.state;
        *self.group_indices.entry((*object_number, group_name.clone())).or_insert_with(|| {
            let name = [group_name, object_name].into_iter().find(|name| !matches!(name.as_str(), "" | "default"));
            let name = name.map_or_else(|| self.context.model_name(), |name| text::plain(name));
            self.model.groups.push(Group { name, submeshes: Vec::new() });
            self.model.groups.len() - 1
        })
    }

    fn finish(mut self) -> Result<Model> {
        self.resolver.check(&self.model.vertex_data, &self.context.warnings)?;
        if self.model.vertex_data.normals.is_empty() {
            for submesh in self.model.groups.iter_mut().flat_map(|group| &mut group.submeshes) {
                submesh.normals = CornerIndices::default();
            }
        }
        if !self.has_elements && !self.model.vertex_data.positions.is_empty() {
            self.add_point_cloud()?;
        }
        Ok(self.model)
    }

    /// Turns every vertex into a point. Scanners write bare vertices, with one normal each or with none.
    fn add_point_cloud(&mut self) -> Result<()> {
        self.context.warnings.add("it has no faces, so its vertices are shown as points");
        let (group, submesh) = self.find_submesh(Topology::Points)?;
        let Model { vertex_data, groups, .. } = &mut self.model;
        let has_normals = vertex_data.normals.len() == vertex_data.positions.len();
        for position in 0..vertex_data.positions.len() as u32 {
            let corner = Corner { position, uv: None, normal: has_normals.then_some(position) };
            groups[group].submeshes[submesh].add_element(&[corner], None)?;
        }
        Ok(())
    }
}

/// Whether an element looks truncated: it has too few corners, or its last corner has other attributes than its first.
fn is_cut_short(corners: &[Corner], topology: Topology) -> bool {
    let form = |corner: &Corner| (corner.uv.is_some(), corner.normal.is_some());
    corners.len() < topology.corners() || corners.first().map(form) != corners.last().map(form)
}

fn smoothing_group(mut words: Words) -> Option<u32> {
    let word = words.next()?;
    let number = str::from_utf8(word).ok()?.parse::<u32>().ok().or(word.eq_ignore_ascii_case(b"on").then_some(1));
    number.filter(|&number| number != 0)
}
