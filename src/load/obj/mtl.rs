//! Finds and parses an OBJ file's MTL material libraries.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use glam::{Affine2, DVec3, Vec2, Vec3};

use crate::load::context::LoadContext;
use crate::load::error::{Cause, Fault, Result};
use crate::load::input::Input;
use crate::load::lines::{Keyword, Lines, Words};
use crate::load::opacity::OpacityChannel;
use crate::load::{limits, text};
use crate::scene::{ImageId, Sampler, Texture, Wrap};

/// The materials of all of an OBJ file's libraries. If two have the same name, the first is used.
#[derive(Default)]
pub struct Library {
    definitions: Vec<MtlMaterial>,
    by_name: HashMap<String, usize>,
    by_loose_name: HashMap<String, usize>,
    files: HashSet<PathBuf>,
    /// Set if a library could not be read. That warning already explains any missing material.
    pub is_incomplete: bool,
}

impl Library {
    /// Loads the libraries. Each of `statements` is the text after an `mtllib`.
    pub fn load(statements: &[String], context: &LoadContext) -> Result<Self> {
        let mut library = Self::default();
        let mut seen = HashSet::new();
        for statement in statements.iter().filter(|statement| seen.insert(statement.as_str())) {
            let is_one_name = context.side_files.find(context.path, statement).is_ok();
            for name in if is_one_name { vec![statement.clone()] } else { file_names(statement) } {
                library.add_named(&name, context)?;
            }
        }
        // A model and its library are often renamed together, while the `mtllib` inside keeps the old name.
        if library.is_incomplete
            && let Ok(namesake) = context.side_files.find(context.path, &format!("{}.mtl", context.model_name()))
        {
            library
                .add_file(&namesake, context)
                .or_else(|fault| library.leave_out(&context.model_name(), fault, context))?;
        }
        Ok(library)
    }

    pub fn get(&self, name: &str) -> Option<&MtlMaterial> {
        let position = self.by_name.get(name).or_else(|| self.by_loose_name.get(&loose(name)))?;
        Some(&self.definitions[*position])
    }

    fn add_named(&mut self, name: &str, context: &LoadContext) -> Result<()> {
        let added = context.side_files.find(context.path, name).and_then(|path| self.add_file(&path, context));
        added.or_else(|fault| self.leave_out(name, fault, context))
    }

    fn leave_out(&mut self, name: &str, fault: Fault, context: &LoadContext) -> Result<()> {
        let library = format!("material library \"{}\"", text::plain(name));
        if matches!(fault.cause(), Cause::OverLimit { .. }) {
            return Err(fault.within(library));
        }
        self.is_incomplete = true;
        context.warnings.add(format_args!("{library} is left out: {fault}"));
        Ok(())
    }

    fn add_file(&mut self, path: &Path, context: &LoadContext) -> Result<()> {
        if !self.files.insert(path.to_owned()) {
            return Ok(());
        }
        let name = path.file_name().unwrap_or_default().display();
        let warn = |fault| context.warnings.add(format_args!("material library \"{name}\": {fault}"));
        for definition in context.files.stream(path, None, |input| read(input, path, warn))? {
            for file in &definition.properties.files {
                context.protect_named(path, file);
            }
            self.by_name.entry(definition.name.clone()).or_insert(self.definitions.len());
            self.by_loose_name.entry(loose(&definition.name)).or_insert(self.definitions.len());
            self.definitions.push(definition);
        }
        limits::MATERIALS.check(self.definitions.len())
    }
}

/// Splits a list of libraries. Spaces both separate names and occur in them, so a name ends at a quote or at `.mtl`.
fn file_names(statement: &str) -> Vec<String> {
    let statement = without_comment(statement);
    let ends_name = |word: &&str| word.ends_with('"') || word.to_ascii_lowercase().ends_with(".mtl");
    let words: Vec<&str> = statement.split_ascii_whitespace().collect();
    words.split_inclusive(ends_name).map(|words| words.join(" ")).collect()
}

/// Normalizes a name for loose matching, by removing letter case, quotes, spacing and any comment.
fn loose(name: &str) -> String {
    let words: Vec<&str> = without_comment(name).trim_matches('"').split([' ', '\t', '_']).collect();
    words.concat().to_lowercase()
}

/// Strips a trailing comment. 3ds Max names materials like `Material #25`, so a `#` before a digit is not one.
pub fn without_comment(name: &str) -> &str {
    let is_comment = |&(at, _): &(usize, &str)| {
        name[..at].ends_with([' ', '\t']) && !name[at + 1..].starts_with(|letter: char| letter.is_ascii_digit())
    };
    name.match_indices('#').find(is_comment).map_or(name, |(at, _)| name[..at].trim_end())
}

/// A material as its library gives it. Colours are sRGB, and every number is finite.
#[derive(Debug)]
pub struct MtlMaterial {
    pub name: String,
    /// The material's maps are looked for beside this file.
    pub library: Rc<Path>,
    pub properties: MtlProperties,
}

#[derive(Debug, Default)]
pub struct MtlProperties {
    pub diffuse: Option<Vec3>,
    pub specular: Option<Vec3>,
    pub emissive: Option<Vec3>,
    pub shininess: Option<f32>,
    pub roughness: Option<f32>,
    pub metallic: Option<f32>,
    pub opacity: Option<f32>,
    pub transparency: Option<f32>,
    pub diffuse_map: Option<Box<TextureMap>>,
    pub opacity_map: Option<Box<TextureMap>>,
    pub emissive_map: Option<Box<TextureMap>>,
    pub normal_map: Option<Box<TextureMap>>,
    pub bump_map: Option<Box<TextureMap>>,
    /// The file name of every map, including the kinds that are not drawn.
    pub files: Vec<String>,
}

/// Reads the materials of the library at `path`. A malformed statement is skipped, and its error is passed to `warn`.
pub fn read(input: Input, path: &Path, mut warn: impl FnMut(Fault)) -> Result<Vec<MtlMaterial>> {
    let library: Rc<Path> = path.into();
    let mut definitions: Vec<MtlMaterial> = Vec::new();
    Lines::new(input.into_narrow_text()?).for_each_statement(|line| {
        let outcome = line.parse(|mut words| {
            let Some(keyword) = words.keyword() else { return Ok(()) };
            if keyword.as_bytes() == b"newmtl" {
                let name = words.rest().into();
                definitions.push(MtlMaterial { name, library: library.clone(), properties: MtlProperties::default() });
            }
            definitions.last_mut().map_or(Ok(()), |last| last.properties.read(keyword.as_bytes(), words))
        });
        outcome.unwrap_or_else(&mut warn);
        limits::MATERIALS.check(definitions.len())
    })?;
    Ok(definitions)
}

impl MtlProperties {
    fn read(&mut self, keyword: &[u8], words: Words) -> Result<()> {
        let map = || TextureMap::read(words).map(Box::new);
        if keyword.starts_with(b"map_") || matches!(keyword, b"norm" | b"bump" | b"disp" | b"decal" | b"refl") {
            self.files.extend(map().map(|map| map.file));
        }
        match keyword {
            b"kd" => self.diffuse = color(words)?,
            b"ks" => self.specular = color(words)?,
            b"ke" => self.emissive = color(words)?,
            b"ns" => self.shininess = factor(words)?,
            b"pr" => self.roughness = factor(words)?,
            b"pm" => self.metallic = factor(words)?,
            b"d" => self.opacity = factor(words)?,
            b"tr" => self.transparency = factor(words)?,
            b"map_kd" => self.diffuse_map = map(),
            b"map_d" => self.opacity_map = map(),
            b"map_tr" => self.opacity_map = self.opacity_map.take().or_else(map),
            b"map_ke" => self.emissive_map = map(),
            b"norm" | b"map_kn" => self.normal_map = map(),
            b"bump" | b"map_bump" => self.bump_map = map(),
            _ => {}
        }
        Ok(())
    }
}

/// Reads an RGB colour, or a single number for a grey.
fn color(mut words: Words) -> Result<Option<Vec3>> {
    let red = words.number()?;
    let [green, blue] = if words.is_finished() { [red; 2] } else { words.numbers()? };
    Ok(Some(DVec3::new(red, green, blue).as_vec3()).filter(|color| color.is_finite()))
}

fn factor(mut words: Words) -> Result<Option<f32>> {
    if words.clone().next() == Some(b"-halo") {
        words.next();
    }
    Ok(Some(words.number()? as f32).filter(|factor| factor.is_finite()))
}

/// The number of dashes to try as the start of options. No exporter writes this many.
const MOST_DASHES: usize = 32;

/// The arguments of `map_Kd` and similar statements: a file name that may hold spaces, with options before or after it.
#[derive(Clone, Debug)]
pub struct TextureMap {
    pub file: String,
    pub bump_strength: f32,
    pub channel: OpacityChannel,
    scale: Vec2,
    offset: Vec2,
    wrap: Wrap,
}

impl TextureMap {
    /// Returns `None` if no file is named.
    pub fn read(words: Words) -> Option<Self> {
        let (scale, offset, channel) = (Vec2::ONE, Vec2::ZERO, OpacityChannel::default());
        let mut map = Self { file: String::new(), bump_strength: 1.0, channel, scale, offset, wrap: Wrap::Repeat };
        let rest = map.read_options(words, OptionPosition::BeforeName).rest();
        // A name may hold dashes too, so options follow it only if it has an extension and they run to the line's end.
        let dashes = rest.match_indices('-').map(|(at, _)| rest.split_at(at)).take(MOST_DASHES);
        let mut splits = dashes.filter(|(name, _)| name.ends_with([' ', '\t']) && name.contains('.'));
        let with_later_options = splits.find_map(|(name, options)| {
            let mut map = Self { file: name.trim_ascii_end().into(), ..map.clone() };
            map.read_options(Words::new(options.as_bytes()), OptionPosition::AfterName).is_finished().then_some(map)
        });
        with_later_options.or_else(|| (!rest.is_empty()).then(|| Self { file: rest.into(), ..map }))
    }

    pub fn texture(&self, image: ImageId) -> Texture {
        // The options apply to UVs whose V points up, and the scene's V points down.
        let offset = Vec2::new(self.offset.x, 1.0 - self.scale.y - self.offset.y);
        let image_from_uv = Affine2::from_scale_angle_translation(self.scale, 0.0, offset);
        Texture {
            sampler: Sampler { wrap_u: self.wrap, wrap_v: self.wrap, ..Sampler::default() },
            image_from_uv: if image_from_uv.is_finite() { image_from_uv } else { Affine2::IDENTITY },
            ..Texture::new(image)
        }
    }

    /// Applies the options at the start of `words`, and returns the words after them.
    fn read_options<'a>(&mut self, mut words: Words<'a>, position: OptionPosition) -> Words<'a> {
        while let Some(rest) = self.read_option(words, position) {
            words = rest;
        }
        words
    }

    fn read_option<'a>(&mut self, mut words: Words<'a>, position: OptionPosition) -> Option<Words<'a>> {
        match words.keyword()?.as_bytes() {
            b"-s" => self.scale = Vec2::from_slice(&arguments(&mut words, [1.0; 3], position)),
            b"-o" => self.offset = Vec2::from_slice(&arguments(&mut words, [0.0; 3], position)),
            b"-bm" => [self.bump_strength] = arguments(&mut words, [1.0], position),
            b"-t" | b"-mm" => _ = arguments(&mut words, [0.0; 3], position),
            b"-imfchan" => self.channel = channel(words.keyword()?),
            b"-clamp" => {
                let is_on = matches!(words.keyword().as_ref().map(Keyword::as_bytes), Some(b"on"));
                self.wrap = if is_on { Wrap::Clamp } else { Wrap::Repeat };
            }
            b"-blendu" | b"-blendv" | b"-boost" | b"-cc" | b"-colorspace" | b"-texres" | b"-type" => {
                words.next();
            }
            _ => return None,
        }
        Some(words)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum OptionPosition {
    /// Here the line's last word is always the file name, even if it looks like a number.
    BeforeName,
    AfterName,
}

fn channel(letter: Keyword) -> OpacityChannel {
    match letter.as_bytes() {
        b"r" => OpacityChannel::Red,
        b"g" => OpacityChannel::Green,
        b"b" => OpacityChannel::Blue,
        b"m" | b"a" => OpacityChannel::Alpha,
        b"l" => OpacityChannel::Brightness,
        _ => OpacityChannel::Either,
    }
}

/// Reads up to `N` numbers. Those that are missing keep their `defaults`.
fn arguments<const N: usize>(words: &mut Words, mut defaults: [f32; N], position: OptionPosition) -> [f32; N] {
    for value in &mut defaults {
        let mut ahead = *words;
        match ahead.number().map(|number| number as f32) {
            Ok(number) if number.is_finite() && (position == OptionPosition::AfterName || !ahead.is_finished()) => {
                *value = number;
                *words = ahead;
            }
            _ => break,
        }
    }
    defaults
}
