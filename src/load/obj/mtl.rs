//! Reads the statements of an MTL file.

use std::path::Path;
use std::rc::Rc;

use glam::{DVec3, Vec3};

use super::texture_map::TextureMap;
use crate::load::error::{Fault, Result};
use crate::load::input::Input;
use crate::load::limits;
use crate::load::lines::Lines;
use crate::load::words::Words;

/// A material as its library gives it. Colours are sRGB, and every number is finite.
#[derive(Debug)]
pub struct Definition {
    pub name: String,
    /// Its maps are looked for beside this file.
    pub library: Rc<Path>,
    pub stated: Stated,
}

#[derive(Debug, Default)]
pub struct Stated {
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
    /// The file of every map, also of the kinds that are not drawn.
    pub files: Vec<String>,
}

/// The materials of the library at `path`. A statement that cannot be read is skipped, and passed to `warn`.
pub fn read(input: Input, path: &Path, mut warn: impl FnMut(Fault)) -> Result<Vec<Definition>> {
    let library: Rc<Path> = path.into();
    let mut definitions: Vec<Definition> = Vec::new();
    Lines::new(input.into_narrow_text()?).for_each_statement(|line| {
        let outcome = line.parse(|mut words| {
            let Some(keyword) = words.keyword() else { return Ok(()) };
            if keyword.as_bytes() == b"newmtl" {
                let name = words.rest().into();
                definitions.push(Definition { name, library: library.clone(), stated: Stated::default() });
            }
            definitions.last_mut().map_or(Ok(()), |last| last.stated.read(keyword.as_bytes(), words))
        });
        outcome.unwrap_or_else(&mut warn);
        limits::MATERIALS.check(definitions.len())
    })?;
    Ok(definitions)
}

impl Stated {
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

/// Three numbers, or one for a grey.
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
