//! STL, as text or binary. Its normals are not read: they are often wrong, and facets are shaded flat anyway.

use std::mem;

use glam::{DVec3, Vec3};

use super::colors::{self, DefaultMaterial, LIGHT_GREY};
use super::context::LoadContext;
use super::error::{Cause, Fault, Result, require};
use super::input::Input;
use super::lines::{Keyword, Lines, Words, quoted};
use super::mesh_builder::{MeshBuilder, add_object};
use super::polygons::Polygons;
use super::scalar::Scalar;
use super::{limits, text};
use crate::scene::{Color, Scene, UpAxis};

const STL_HEADER_BYTES: usize = 84;
/// A facet is a normal and three vertices of three `f32` each, and then 16 attribute bits.
const STL_FACET_BYTES: usize = 50;

/// Whether the file is exactly as long as a binary STL with its count would be.
pub fn has_binary_stl_length(input: &Input) -> bool {
    let length = |header| STL_HEADER_BYTES as u64 + STL_FACET_BYTES as u64 * declared_facets(header);
    input.window().get(..STL_HEADER_BYTES).map(length) == Some(input.remaining())
}

fn declared_facets(header: &[u8]) -> u64 {
    Scalar::U32.read(&header[80..]) as u64
}

/// Reads binary STL: an 80-byte header, a facet count, and 50 bytes for each facet.
pub fn read_binary(mut input: Input, context: &LoadContext) -> Result<Scene> {
    let (header, first_facets) =
        input.window().split_at_checked(STL_HEADER_BYTES).ok_or(Cause::Truncated("the STL header"))?;
    let (declared, convention) = (declared_facets(header), ColorConvention::of(header, first_facets.as_chunks().0));
    input.skip(STL_HEADER_BYTES);
    let count = facet_count(declared, input.remaining(), context)?;
    limits::CORNERS.check(3 * count)?;

    let mut builder = MeshBuilder { indices: Vec::with_capacity(3 * count as usize), ..MeshBuilder::default() };
    let mut cache = VertexCache::new();
    for _ in 0..count {
        let facet = input.take(STL_FACET_BYTES)?.ok_or(Cause::Truncated("a facet"))?;
        let color = convention.facet_color(attribute_bits(facet), &mut builder);
        for corner in facet[12..48].as_chunks::<12>().0 {
            let position = DVec3::from([0, 4, 8].map(|at| Scalar::F32.read(&corner[at..])));
            let vertex = cache.vertex(&mut builder, position, color)?;
            builder.indices.push(vertex);
        }
    }
    let mut scene =
        empty_scene(if builder.colors.is_empty() { DefaultMaterial::Grey } else { DefaultMaterial::VertexColors });
    add_object(&mut scene, context.model_name(), vec![builder], &context.warnings)?;
    Ok(scene)
}

fn facet_count(declared: u64, body_bytes: u64, context: &LoadContext) -> Result<u64> {
    let held = body_bytes / STL_FACET_BYTES as u64;
    if declared > held {
        return Err(Cause::CannotHold { count: declared, what: "triangles".into() }.into());
    }
    // A program that writes as it goes may never come back to fill in the count.
    if declared == 0 && body_bytes.is_multiple_of(STL_FACET_BYTES as u64) {
        context.warnings.add(format_args!("the header counts no triangles, but the {held} that follow it are read"));
        return Ok(held);
    }
    if declared < held {
        context.warnings.add(format_args!("there is more data after the {declared} triangles that the header counts"));
    }
    Ok(declared)
}

fn attribute_bits(facet: &[u8]) -> u16 {
    u16::from_le_bytes([facet[48], facet[49]])
}

/// The conventions for storing a 15-bit colour in a facet's 16 attribute bits.
#[derive(Clone, Copy)]
enum ColorConvention {
    /// Blue is in the lowest bits, and the top bit is set if the facet has a colour.
    VisCam,
    /// Red is in the lowest bits, and the top bit is set if the facet uses the object's colour from the header.
    Magics { object: Color },
    /// Red is in the lowest bits and the header has a colour, as in Magics, but the top bit marks a facet's own colour.
    MeshLab { object: Color },
}

impl ColorConvention {
    fn of(header: &[u8], first_facets: &[[u8; STL_FACET_BYTES]]) -> Self {
        let stated = memchr::memmem::find(&header[..80], b"COLOR=").map(|at| &header[at + b"COLOR=".len()..80]);
        let Some((color, rest)) = stated.and_then(<[u8]>::split_first_chunk::<3>) else { return Self::VisCam };
        let object = colors::pack_srgb(color.map(f32::from).into(), 255.0, 1.0);
        // After the colour, Magics writes an alpha and a comma, and MeshLab one space. Magics would also not vary the
        // colour bits of facets that use the object's colour.
        let spare = || first_facets.iter().map(|facet| attribute_bits(facet));
        let are_marked_colors = spare().all(|bits| bits >= 0x8000) && spare().min() != spare().max();
        if rest.starts_with(b" MATERIAL=") || are_marked_colors {
            Self::MeshLab { object }
        } else {
            Self::Magics { object }
        }
    }

    /// Returns `None` until some facet has a colour. The vertices already in `builder` are then made grey.
    #[inline]
    fn facet_color(self, bits: u16, builder: &mut MeshBuilder) -> Option<Color> {
        let unpack = |shifts: [u16; 3]| {
            colors::pack_srgb(Vec3::from(shifts.map(|shift| f32::from(bits >> shift & 31))) * 255.0 / 31.0, 255.0, 1.0)
        };
        let grey = || colors::pack_srgb(LIGHT_GREY * 255.0, 255.0, 1.0);
        match (self, bits) {
            // Zero would mean black, but it is also what programs write that do not support colours.
            (Self::Magics { object }, 0 | 0x8000..) | (Self::MeshLab { object }, 0) => Some(object),
            (Self::Magics { .. } | Self::MeshLab { .. }, _) => Some(unpack([0, 5, 10])),
            (Self::VisCam, 0x8000..) => {
                builder.colors.resize_with(builder.positions.len(), grey);
                Some(unpack([10, 5, 0]))
            }
            (Self::VisCam, _) => (!builder.colors.is_empty()).then(grey),
        }
    }
}

/// Reads ASCII STL, which holds any number of solids, each a list of facets.
pub fn read_text(input: Input, context: &LoadContext) -> Result<Scene> {
    let scene = empty_scene(DefaultMaterial::Grey);
    let mut reader =
        TextReader { context, scene, cache: VertexCache::new(), solid: Solid::default(), open_facet: None };
    let mut lines = Lines::new(input);
    while let Some(line) = lines.read()? {
        line.parse(|words| reader.read_line(words))?;
    }
    if reader.open_facet.is_some() {
        return Err(Cause::Truncated("the middle of a facet").into());
    }
    if !reader.solid.facets.corners.is_empty() {
        context.warnings.add("there is no `endsolid` at the end: the file may be truncated");
    }
    reader.close_solid()?;
    Ok(reader.scene)
}

#[derive(Default)]
struct Solid {
    name: String,
    builder: MeshBuilder,
    facets: Polygons,
}

struct TextReader<'a> {
    context: &'a LoadContext<'a>,
    scene: Scene,
    cache: VertexCache,
    solid: Solid,
    /// The number of vertices so far in the facet that is being read, if one is open.
    open_facet: Option<usize>,
}

impl TextReader<'_> {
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
        let vertex = self.cache.vertex(&mut self.solid.builder, words.numbers()?.into(), None)?;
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
        let Solid { name, mut builder, facets } = mem::take(&mut self.solid);
        builder.indices = facets.into_triangles(&builder.positions)?;
        let name = if name.is_empty() { self.context.model_name() } else { name };
        add_object(&mut self.scene, name, vec![builder], &self.context.warnings)
    }
}

/// Reads a solid's name: the rest of the line, or as much of it as comes before a facet.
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

/// Returns a Z-up scene with the one material that all facets use.
fn empty_scene(fallback: DefaultMaterial) -> Scene {
    Scene { materials: vec![fallback.material()], up: UpAxis::Z, ..Scene::default() }
}

/// Neighbouring facets are stored near each other, so a table that fits in the CPU cache and forgets old vertices finds
/// nearly as many repeats as a full map, at the same speed for any size of file. A miss costs only a duplicate.
const SLOT_BITS: u32 = 16;

/// The last vertex whose position hashed to this slot. It is checked before use, so a stale one does no harm.
#[derive(Clone, Copy, Default)]
struct Slot {
    /// More bits of that hash. Comparing them avoids reading an old vertex, which has long left the CPU cache.
    tag: u32,
    vertex: u32,
}

/// A direct-mapped cache that welds most repeats of a vertex. STL repeats each for the six or so facets around it.
struct VertexCache {
    slots: Vec<Slot>,
}

impl VertexCache {
    pub fn new() -> Self {
        Self { slots: vec![Slot::default(); 1 << SLOT_BITS] }
    }

    /// Returns the index of a vertex in `builder`, and adds the vertex if it is new.
    #[inline(always)]
    pub fn vertex(&mut self, builder: &mut MeshBuilder, position: DVec3, color: Option<Color>) -> Result<u32> {
        let hash = hash(position);
        let (slot, tag) = (&mut self.slots[(hash >> (u64::BITS - SLOT_BITS)) as usize], (hash >> SLOT_BITS) as u32);
        let is_known = slot.tag == tag
            && builder.positions.get(slot.vertex as usize) == Some(&position)
            && builder.colors.get(slot.vertex as usize) == color.as_ref();
        if !is_known {
            limits::VERTICES.check(builder.positions.len() + 1)?;
            *slot = Slot { tag, vertex: builder.positions.len() as u32 };
            builder.positions.push(position);
            builder.colors.extend(color);
        }
        Ok(slot.vertex)
    }
}

#[inline]
fn hash(position: DVec3) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, value: f64| (hash ^ value.to_bits()).rotate_left(32).wrapping_mul(GOLDEN_RATIO);
    position.to_array().into_iter().fold(0, mix)
}
