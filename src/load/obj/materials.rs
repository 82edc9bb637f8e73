//! Converts the MTL materials that a model uses to the scene's metallic-roughness ones.

use std::collections::HashMap;

use glam::{Vec3, Vec4};

use super::library::{Library, without_comment};
use super::mtl::{Definition, Stated};
use super::part::{Column, Part};
use super::pools::Pools;
use super::texture_map::TextureMap;
use crate::load::colors::{self, LIGHT_GREY};
use crate::load::images::{ImageRequests, Source};
use crate::load::{Job, Paint, text};
use crate::scene::{AlphaMode, ColorSpace, Image, Maps, Material, MaterialId, Scene, Texture};

/// What exporters write after `usemtl` for faces that have no material.
const PLACEHOLDERS: [&str; 4] = ["(null)", "none", "default", "defaultmat"];
const CUT_OUT: AlphaMode = AlphaMode::Mask { cutoff: 0.5 };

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
        let Stated { emissive_map, normal_map, bump_map, .. } = &definition.stated;
        let normal_map = normal_map.as_ref().or(bump_map.as_ref());
        Maps {
            base_color: self.color_texture(definition),
            emissive: emissive_map.as_ref().map(|map| self.texture(map, definition, ColorSpace::Srgb)),
            normal: normal_map.map(|map| self.texture(map, definition, ColorSpace::Linear)),
            ..Maps::default()
        }
    }

    fn color_texture(&mut self, definition: &Definition) -> Option<Texture> {
        match (&definition.stated.diffuse_map, &definition.stated.opacity_map) {
            (Some(color), Some(opacity)) if color.file == opacity.file => {
                Some(self.texture(color, definition, ColorSpace::Srgb))
            }
            // With no colour map, the opacity map stands in for one: it is white wherever it is seen.
            (color, Some(opacity)) => {
                let color = color.as_ref().unwrap_or(opacity);
                let [color_source, opacity_source] = [color, opacity].map(|map| self.source(map, definition));
                Some(color.texture(self.requests.add_with_opacity(color_source, opacity_source)))
            }
            (color, None) => color.as_ref().map(|color| self.texture(color, definition, ColorSpace::Srgb)),
        }
    }

    fn texture(&mut self, map: &TextureMap, definition: &Definition, color_space: ColorSpace) -> Texture {
        let (name, source) = self.source(map, definition);
        map.texture(self.requests.add(name, source, color_space))
    }

    /// Paths are relative to the library by the format's rule, but some programs make them relative to the model.
    fn source(&self, map: &TextureMap, definition: &Definition) -> (String, Source<'static>) {
        let find = |name| {
            let side_files = &self.job.side_files;
            side_files.find(&definition.library, name).or_else(|_| side_files.find(self.job.path, name))
        };
        let found = find(&map.file).or_else(|_| find(without_comment(&map.file)));
        (text::plain(&map.file), found.map_or_else(Source::Missing, Source::File))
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
        emissive: glow.map_or(Vec3::ZERO, colors::linear),
        normal_scale: normal_map.map_or(1.0, |map| map.bump_strength.clamp(-10.0, 10.0)),
        alpha: match stated.opacity_map {
            _ if opacity < 1.0 => AlphaMode::Blend,
            Some(_) => CUT_OUT,
            None => AlphaMode::Opaque,
        },
        ..plain
    }
}

fn diffuse(stated: &Stated, paint: Paint) -> Vec3 {
    let is_painted = stated.diffuse_map.is_some() || paint == Paint::VertexColors;
    match stated.diffuse {
        // Some exporters write black where a map gives the colour.
        None | Some(Vec3::ZERO) if is_painted => Vec3::ONE,
        None => LIGHT_GREY,
        Some(color) => color / colors::full_scale(color.max_element()),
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

/// Settles what an MTL file leaves open, by looking at the decoded images.
pub fn suit_to_images(scene: &mut Scene) {
    for material in &mut scene.materials {
        let image = |texture: Texture| &scene.images[texture.image.0 as usize];
        // `bump` names a height map by the format's rule, and a normal map by today's custom.
        material.maps.normal.take_if(|texture| !is_normal_map(image(*texture)));
        if material.alpha == CUT_OUT && material.maps.base_color.map(image).is_some_and(is_translucent) {
            material.alpha = AlphaMode::Blend;
        }
    }
}

fn is_normal_map(image: &Image) -> bool {
    share_of_pixels(image, |[red, green, blue, _]| blue > red.max(green).saturating_add(16)) > 0.25
}

/// Glass is translucent over much of its area, where a leaf is only so at its edge.
fn is_translucent(image: &Image) -> bool {
    share_of_pixels(image, |[.., alpha]| (16..240).contains(&alpha)) > 0.25
}

fn share_of_pixels(image: &Image, test: impl Fn([u8; 4]) -> bool) -> f32 {
    const SAMPLES: usize = 1000;
    let pixels = image.rgba.as_chunks().0;
    // An odd step does not keep to the same columns of an image whose width is a power of two.
    let samples = pixels.iter().step_by((pixels.len() / SAMPLES) | 1);
    samples.clone().filter(|&&pixel| test(pixel)).count() as f32 / samples.len() as f32
}
