//! Text STL: solids, each a list of facets.

use std::mem;

use super::shared_corners::SharedCorners;
use crate::load::draft::{Draft, add_object};
use crate::load::error::{Cause, Fault, Result, require};
use crate::load::input::Input;
use crate::load::job::Job;
use crate::load::lines::Lines;
use crate::load::paint::Paint;
use crate::load::polygons::Polygons;
use crate::load::text;
use crate::load::words::{Keyword, Words, quoted};
use crate::scene::Scene;

pub(in crate::load) fn read(input: Input, job: &Job) -> Result<Scene> {
    let scene = super::scene::empty_scene(Paint::Grey);
    let mut reader = Reader { job, scene, shared: SharedCorners::new(), solid: Solid::default(), open_facet: None };
    let mut lines = Lines::new(input);
    while let Some(line) = lines.read()? {
        line.parse(|words| reader.read_line(words))?;
    }
    if reader.open_facet.is_some() {
        return Err(Cause::Truncated("the middle of a facet").into());
    }
    if !reader.solid.facets.corners.is_empty() {
        job.warnings.add("there is no `endsolid` at the end: the file may be truncated");
    }
    reader.close_solid()?;
    Ok(reader.scene)
}

#[derive(Default)]
struct Solid {
    name: String,
    draft: Draft,
    facets: Polygons,
}

struct Reader<'a> {
    job: &'a Job<'a>,
    scene: Scene,
    shared: SharedCorners,
    solid: Solid,
    /// How many corners the facet being read has so far.
    open_facet: Option<usize>,
}

impl Reader<'_> {
    /// A line may hold any number of statements.
    fn read_line(&mut self, mut words: Words) -> Result<()> {
        while let Some(word) = words.next() {
            match Keyword::new(word).as_bytes() {
                b"vertex" => self.add_corner(&mut words)?,
                b"facet" => self.open_facet(&mut words)?,
                b"endfacet" => self.close_facet()?,
                b"outer" | b"loop" | b"endloop" => {}
                b"solid" => {
                    self.close_solid()?;
                    self.solid.name = text::plain(&solid_name(&mut words));
                }
                b"endsolid" => return self.close_solid(),
                b"end" => return self.read_split_ending(words),
                b"color" => return Ok(()),
                _ => return Err(Fault::invalid(format_args!("{} is not an STL keyword", quoted(word)))),
            }
        }
        Ok(())
    }

    /// Some programs write `end facet` for `endfacet`.
    fn read_split_ending(&mut self, mut words: Words) -> Result<()> {
        match words.keyword().as_ref().map(Keyword::as_bytes) {
            Some(b"loop") => Ok(()),
            Some(b"facet") => self.close_facet(),
            Some(b"solid") => self.close_solid(),
            _ => Err(Fault::invalid("`end` does not say what it ends")),
        }
    }

    fn open_facet(&mut self, words: &mut Words) -> Result<()> {
        require!(self.open_facet.replace(0).is_none(), "a facet begins before the last one's `endfacet`");
        let is_past_normal = |word: &[u8]| word.eq_ignore_ascii_case(b"outer") || word.eq_ignore_ascii_case(b"vertex");
        while words.clone().next().is_some_and(|word| !is_past_normal(word)) {
            words.next();
        }
        Ok(())
    }

    fn add_corner(&mut self, words: &mut Words) -> Result<()> {
        *self.open_facet.as_mut().ok_or_else(|| Fault::invalid("a vertex is outside any facet"))? += 1;
        let vertex = self.shared.vertex(&mut self.solid.draft, words.numbers()?.into(), None)?;
        self.solid.facets.corners.push(vertex);
        Ok(())
    }

    fn close_facet(&mut self) -> Result<()> {
        let corners = self.open_facet.take().unwrap_or(0);
        require!(corners >= 3, "a facet has {corners} vertices, and needs three");
        self.solid.facets.close_face(corners)
    }

    fn close_solid(&mut self) -> Result<()> {
        require!(self.open_facet.is_none(), "a solid ends in the middle of a facet");
        let Solid { name, mut draft, facets } = mem::take(&mut self.solid);
        draft.indices = facets.into_triangles(&draft.positions)?;
        let name = if name.is_empty() { self.job.model_name() } else { name };
        add_object(&mut self.scene, name, vec![draft], &self.job.warnings)
    }
}

/// The rest of the line, or as much as comes before a facet on the same line.
fn solid_name(words: &mut Words) -> String {
    let begins_facet = |words: Words| words.take(2).map(<[u8]>::to_ascii_lowercase).eq([&b"facet"[..], b"normal"]);
    let mut name = Vec::new();
    while !begins_facet(*words)
        && let Some(word) = words.next()
    {
        name.push(text::decode(word));
    }
    name.join(" ")
}
