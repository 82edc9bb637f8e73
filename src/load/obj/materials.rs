//! Converts the MTL materials that a model uses to the scene's metallic-roughness ones.

use std::collections::HashMap;
use std::path::PathBuf;

use glam::{Vec3, Vec4};

use super::by_images::is_placeholder;
use super::library::{Library, without_comment};
use super::mtl::{Definition, Stated};
use super::part::{Column, Part};
use super::pools::Pools;
use super::texture_map::TextureMap;
use crate::load::colors::{self, LIGHT_GREY};
use crate::load::error::Result;
use crate::load::images::{ImageRequests, Source, Usage};
use crate::load::job::Job;
use crate::load::opacity::Channel;
use crate::load::paint::Paint;
use crate::load::text;
use crate::scene::{AlphaMode, Maps, Material, MaterialId, Texture};

/// What exporters write after `usemtl` for faces that have no material.
const PLACEHOLDERS: [&str; 4] = ["(null)", "none", "default", "defaultmat"];

pub struct Materials<'a> {
    library: &'a Library,
    names: &'a [String],
    job: &'a Job<'a>,
    converted: Vec<Material>,
    ids: HashMap<(Option<usize>, Paint), MaterialId>,
    requests: ImageRequests<'static>,
}

impl<'a> Materials<'a> {
    pub fn new(library: &'a Library, names: &'a [String], job: &'a Job<'a>) -> Self {
        Self { library, names, job, converted: Vec::new(), ids: HashMap::new(), requests: ImageRequests::default() }
    }

    /// Gives `part` its material, and frees its UVs if that has no use for them.
    pub fn assign(&mut self, part: &mut Part, pools: &Pools) {
        part.has_colors = pools.any_has_color(&part.elements.corners);
        part.material = self.id(part.material_name, if part.has_colors { Paint::VertexColors } else { Paint::Grey });
        let maps = self.converted[part.material.0 as usize].maps;
        if maps == Maps::default() || pools.uvs.is_empty() {
            part.uvs = Column::default();
        }
        // A scan's vertex colours and its texture are two records of the same thing, and must not be multiplied.
        part.has_colors &= part.uvs.is_empty() || !maps.base_color.is_some_and(|map| self.requests.is_found(map.image));
    }

    pub fn finish(self) -> (Vec<Material>, ImageRequests<'static>) {
        (self.converted, self.requests)
    }

    fn id(&mut self, name: Option<usize>, paint: Paint) -> MaterialId {
        if let Some(&id) = self.ids.get(&(name, paint)) {
            return id;
        }
        let material = match name.and_then(|name| self.definition(&self.names[name])) {
            Some(definition) => Material { maps: self.maps(definition), ..factors(definition, paint) },
            None => paint.material(),
        };
        let id = MaterialId(self.converted.len() as u32);
        self.converted.push(material);
        self.ids.insert((name, paint), id);
        id
    }

    fn definition(&self, name: &str) -> Option<&'a Definition> {
        let definition = self.library.get(name);
        if definition.is_none() && !self.library.is_incomplete && !PLACEHOLDERS.contains(&&*name.to_lowercase()) {
            self.job.warnings.add(format_args!("material \"{}\" is not in any library", text::plain(name)));
        }
        definition
    }

    fn maps(&mut self, definition: &Definition) -> Maps {
        let Stated { diffuse_map, emissive_map, normal_map, bump_map, opacity_map, .. } = &definition.stated;
        let mut texture = |map: Option<&TextureMap>, usage| map.map(|map| self.texture(map, definition, usage));
        Maps {
            base_color: texture(diffuse_map.as_deref(), Usage::Color),
            emissive: texture(emissive_map.as_deref(), Usage::Color),
            normal: texture(normal_map.as_deref().or(bump_map.as_deref()), Usage::Data),
            opacity: opacity_map.as_ref().map(|map| self.texture(map, definition, self.opacity_usage(map, definition))),
            ..Maps::default()
        }
    }

    /// Where both maps name one image, its alpha is meant even if it has none: its brightness is the colour's.
    fn opacity_usage(&self, map: &TextureMap, definition: &Definition) -> Usage {
        let file = |map| self.find(map, definition).ok();
        let is_shared = definition.stated.diffuse_map.as_deref().is_some_and(|color| file(color) == file(map));
        if is_shared && matches!(map.channel, Channel::Either | Channel::Alpha) {
            Usage::Color
        } else {
            Usage::Opacity(map.channel)
        }
    }

    fn texture(&mut self, map: &TextureMap, definition: &Definition, usage: Usage) -> Texture {
        let source = self.find(map, definition).map_or_else(Source::Missing, Source::File);
        map.texture(self.requests.add(text::plain(&map.file), source, usage))
    }

    /// Paths are relative to the library by the format's rule, but some programs make them relative to the model.
    fn find(&self, map: &TextureMap, definition: &Definition) -> Result<PathBuf> {
        let Job { side_files, path, .. } = self.job;
        let is_elsewhere = || path.canonicalize().unwrap_or(path.into()).parent() != definition.library.parent();
        let find = |name| {
            let by_library = side_files.find(&definition.library, name);
            by_library.or_else(|fault| if is_elsewhere() { side_files.find(path, name) } else { Err(fault) })
        };
        find(&map.file).or_else(|_| find(without_comment(&map.file)))
    }
}

/// Everything but the maps.
fn factors(Definition { name, stated, .. }: &Definition, paint: Paint) -> Material {
    let plain = paint.material();
    let opacity = opacity(stated);
    let glow = stated.emissive.filter(|&glow| glow != Vec3::ZERO).or(stated.emissive_map.as_ref().map(|_| Vec3::ONE));
    let normal_map = stated.normal_map.as_ref().or(stated.bump_map.as_ref());
    Material {
        name: text::plain(name),
        base_color: Vec4::from((colors::linear(diffuse(stated, paint)), opacity)),
        metallic: stated.metallic.unwrap_or(0.0).clamp(0.0, 1.0),
        roughness: roughness(stated).unwrap_or(plain.roughness).clamp(0.0, 1.0),
        emissive: glow.map_or(Vec3::ZERO, |glow| colors::linear(glow / glow.max_element().max(1.0))),
        normal_scale: normal_map.map_or(1.0, |map| map.bump_strength.clamp(-10.0, 10.0)),
        alpha: if opacity < 1.0 { AlphaMode::Blend } else { AlphaMode::Opaque },
        ..plain
    }
}

fn diffuse(stated: &Stated, paint: Paint) -> Vec3 {
    match stated.diffuse.map(colors::fractions) {
        color if paint == Paint::VertexColors && color.is_none_or(is_placeholder) => Vec3::ONE,
        // This shows only if the map is lost.
        Some(Vec3::ZERO) if stated.diffuse_map.is_some() => LIGHT_GREY,
        color => color.unwrap_or(LIGHT_GREY),
    }
}

/// Exporters disagree about which way `d` and `Tr` run. Nobody means a surface to be invisible, so that reads as opaque.
fn opacity(stated: &Stated) -> f32 {
    let opacity = stated.opacity.or(stated.transparency.map(|transparency| 1.0 - transparency));
    opacity.filter(|&opacity| opacity > 0.0).unwrap_or(1.0).min(1.0)
}

/// The exponent `Ns` runs from 0 to 1000, and is converted as Blender does.
fn roughness(stated: &Stated) -> Option<f32> {
    let matt = (stated.specular == Some(Vec3::ZERO)).then_some(1.0);
    stated.roughness.or(matt).or(stated.shininess.map(|exponent| 1.0 - (exponent.max(0.0) / 1000.0).sqrt()))
}
