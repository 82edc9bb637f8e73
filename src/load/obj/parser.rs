//! Reads the statements of an OBJ file.

use std::collections::HashMap;

use super::part::{Column, Part};
use super::pools::Pools;
use super::references::{Corner, References};
use crate::load::error::{Result, require};
use crate::load::input::Input;
use crate::load::job::Job;
use crate::load::lines::{Line, Lines};
use crate::load::words::{Keyword, Words, quoted};
use crate::load::{limits, text};
use crate::scene::Topology;

/// Every index in it is in range.
#[derive(Default)]
pub struct Model {
    pub pools: Pools,
    pub groups: Vec<Group>,
    /// What follows each `mtllib`.
    pub libraries: Vec<String>,
    pub material_names: Vec<String>,
}

pub struct Group {
    pub name: String,
    pub parts: Vec<Part>,
}

pub fn parse(input: Input, job: &Job) -> Result<Model> {
    let mut parser = Parser::new(job);
    Lines::new(input).for_each_statement(|line| line.parse(|words| parser.read(words, line)))?;
    parser.finish()
}

/// What the statements so far have set for the elements that follow.
#[derive(Default)]
struct State {
    /// Objects may share a name, so they are told apart by number.
    object_number: usize,
    object_name: String,
    group_name: String,
    material_name: Option<usize>,
    smoothing_group: Option<u32>,
    /// The group and part that the last element went to, until one of the above changes.
    part: Option<(Topology, usize, usize)>,
}

struct Parser<'a> {
    job: &'a Job<'a>,
    model: Model,
    state: State,
    references: References,
    /// Those of the element being read.
    corners: Vec<Corner>,
    group_places: HashMap<(usize, String), usize>,
    part_places: HashMap<(usize, Option<usize>, Topology), usize>,
    material_places: HashMap<String, usize>,
    has_elements: bool,
    has_unknown_statement: bool,
}

impl<'a> Parser<'a> {
    fn new(job: &'a Job<'a>) -> Self {
        Self {
            job,
            model: Model::default(),
            state: State::default(),
            references: References::default(),
            corners: Vec::new(),
            group_places: HashMap::new(),
            part_places: HashMap::new(),
            material_places: HashMap::new(),
            has_elements: false,
            has_unknown_statement: false,
        }
    }

    #[inline]
    fn read(&mut self, mut words: Words, line: Line) -> Result<()> {
        let Some(first) = words.next() else { return Ok(()) };
        match Keyword::new(first).as_bytes() {
            b"v" => self.model.pools.add_position(words),
            b"vt" => self.model.pools.add_uv(words),
            b"vn" => self.model.pools.add_normal(words),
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
        self.state.part = None;
        match keyword {
            b"o" => {
                self.state.object_number += 1;
                self.state.object_name = words.rest().into();
                self.state.group_name.clear();
            }
            b"g" => self.state.group_name = words.rest().into(),
            b"usemtl" => self.state.material_name = self.material_place(&words.rest()),
            b"mtllib" => self.model.libraries.push(words.rest().into()),
            b"curv" | b"curv2" | b"surf" => {
                self.has_elements = true;
                self.job.warnings.add("free-form curves and surfaces are not read: export them as polygons");
            }
            // The rest of the free-form statements, and settings for other renderers.
            b"vp" | b"cstype" | b"deg" | b"bmat" | b"step" | b"parm" | b"trim" | b"hole" | b"scrv" | b"sp" | b"end"
            | b"con" | b"mg" | b"bevel" | b"c_interp" | b"d_interp" | b"lod" | b"maplib" | b"usemap"
            | b"shadow_obj" | b"trace_obj" | b"ctech" | b"stech" => {}
            _ => self.warn_of_unknown(line),
        }
    }

    fn warn_of_unknown(&mut self, Line { text, number, .. }: Line) {
        if !std::mem::replace(&mut self.has_unknown_statement, true) {
            let text = quoted(text);
            self.job.warnings.add(format_args!("line {number}: {text} is not OBJ, and any such line is ignored"));
        }
    }

    fn material_place(&mut self, name: &str) -> Option<usize> {
        let names = &mut self.model.material_names;
        (!name.is_empty()).then(|| {
            *self.material_places.entry(name.to_owned()).or_insert_with(|| {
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
            self.corners.push(self.references.corner(word, &self.model.pools, line.number)?);
        }
        require!(!(line.is_unfinished && is_cut_short(&self.corners, topology)), "{} is incomplete", quoted(line.text));
        if self.corners.len() < topology.corners() {
            self.job.warnings.count_short_faces(usize::from(topology == Topology::Triangles));
            return Ok(());
        }
        let (group, part) = self.current_part(topology)?;
        self.model.groups[group].parts[part].add_element(&self.corners, self.state.smoothing_group)
    }

    #[inline]
    fn current_part(&mut self, topology: Topology) -> Result<(usize, usize)> {
        match self.state.part {
            Some((last, group, part)) if last == topology => Ok((group, part)),
            _ => self.find_part(topology),
        }
    }

    fn find_part(&mut self, topology: Topology) -> Result<(usize, usize)> {
        let (group, material_name) = (self.current_group(), self.state.material_name);
        let parts = &mut self.model.groups[group].parts;
        let part = *self.part_places.entry((group, material_name, topology)).or_insert_with(|| {
            parts.reserve_exact(usize::from(parts.is_empty()));
            parts.push(Part { topology, material_name, ..Part::default() });
            parts.len() - 1
        });
        limits::NODES.check(self.model.groups.len())?;
        limits::OBJECTS.check(self.part_places.len())?;
        self.state.part = Some((topology, group, part));
        Ok((group, part))
    }

    fn current_group(&mut self) -> usize {
        let State { object_number, object_name, group_name, .. } = &self.state;
        *self.group_places.entry((*object_number, group_name.clone())).or_insert_with(|| {
            let name = [group_name, object_name].into_iter().find(|name| !matches!(name.as_str(), "" | "default"));
            let name = name.map_or_else(|| self.job.model_name(), |name| text::plain(name));
            self.model.groups.push(Group { name, parts: Vec::new() });
            self.model.groups.len() - 1
        })
    }

    fn finish(mut self) -> Result<Model> {
        self.references.check(&self.model.pools, &self.job.warnings)?;
        let has_normals = !self.model.pools.normals.is_empty();
        for part in self.model.groups.iter_mut().flat_map(|group| &mut group.parts).filter(|_| !has_normals) {
            part.normals = Column::default();
        }
        if !self.has_elements && !self.model.pools.positions.is_empty() {
            self.add_point_cloud()?;
        }
        Ok(self.model)
    }

    /// Scanners write bare vertices, with a normal for each or with none.
    fn add_point_cloud(&mut self) -> Result<()> {
        self.job.warnings.add("it has no faces, so its vertices are shown as points");
        let (group, part) = self.find_part(Topology::Points)?;
        let Model { pools, groups, .. } = &mut self.model;
        let has_normals = pools.normals.len() == pools.positions.len();
        (0..pools.positions.len() as u32).try_for_each(|position| {
            let corner = Corner { position, uv: None, normal: has_normals.then_some(position) };
            groups[group].parts[part].add_element(&[corner], None)
        })
    }
}

/// Whether an element has too few corners, or a last one with less than the first.
fn is_cut_short(corners: &[Corner], topology: Topology) -> bool {
    let form = |corner: &Corner| (corner.uv.is_some(), corner.normal.is_some());
    corners.len() < topology.corners() || corners.first().map(form) != corners.last().map(form)
}

fn smoothing_group(mut words: Words) -> Option<u32> {
    let word = words.next()?;
    let number = str::from_utf8(word).ok()?.parse::<u32>().ok().or(word.eq_ignore_ascii_case(b"on").then_some(1));
    number.filter(|&number| number != 0)
}
