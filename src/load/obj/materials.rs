//! Converts the MTL materials that a model uses to the scene's metallic-roughness ones.

use std::collections::HashMap;
use std::path::PathBuf;

use glam::{Vec3, Vec4};

use super::geometry::{CornerIndices, Submesh, VertexData};
use super::mtl::{Library, MtlMaterial, MtlProperties, TextureMap, without_comment};
use crate::load::colors::{self, DefaultMaterial, LIGHT_GREY};
use crate::load::context::LoadContext;
use crate::load::error::Result;
use crate::load::images::{ImageRequests, ImageSource, ImageUsage};
use crate::load::opacity::{OpacityChannel, choose_alpha_mode};
use crate::load::text;
use crate::platform::files::canonical;
use crate::scene::{AlphaMode, Image, Maps, Material, MaterialId, Scene, Texture};

/// What exporters write after `usemtl` for faces that have no material.
const PLACEHOLDERS: [&str; 4] = ["(null)", "none", "default", "defaultmat"];

pub struct Materials<'a> {
    library: &'a Library,
    names: &'a [String],
    context: &'a LoadContext<'a>,
    converted: Vec<Material>,
    ids: HashMap<(Option<usize>, DefaultMaterial), MaterialId>,
    requests: ImageRequests<'static>,
}

impl<'a> Materials<'a> {
    pub fn new(library: &'a Library, names: &'a [String], context: &'a LoadContext<'a>) -> Self {
        Self { library, names, context, converted: Vec::new(), ids: HashMap::new(), requests: ImageRequests::default() }
    }

    /// Assigns the material of `submesh`, and frees its UVs if the material has no maps.
    pub fn assign(&mut self, submesh: &mut Submesh, vertex_data: &VertexData) {
        submesh.has_colors = vertex_data.any_has_color(&submesh.elements.corners);
        submesh.material = self.id(
            submesh.material_name,
            if submesh.has_colors { DefaultMaterial::VertexColors } else { DefaultMaterial::Grey },
        );
        let maps = self.converted[submesh.material.0 as usize].maps;
        if maps == Maps::default() || vertex_data.uvs.is_empty() {
            submesh.uvs = CornerIndices::default();
        }
        // A scan's vertex colours and its texture record the same colours, so they must not be multiplied.
        submesh.has_colors &=
            submesh.uvs.is_empty() || !maps.base_color.is_some_and(|map| self.requests.is_found(map.image));
    }

    pub fn finish(self) -> (Vec<Material>, ImageRequests<'static>) {
        (self.converted, self.requests)
    }

    fn id(&mut self, name: Option<usize>, fallback: DefaultMaterial) -> MaterialId {
        if let Some(&id) = self.ids.get(&(name, fallback)) {
            return id;
        }
        let material = match name.and_then(|name| self.definition(&self.names[name])) {
            Some(definition) => Material { maps: self.maps(definition), ..factors(definition, fallback) },
            None => fallback.material(),
        };
        let id = MaterialId(self.converted.len() as u32);
        self.converted.push(material);
        self.ids.insert((name, fallback), id);
        id
    }

    fn definition(&self, name: &str) -> Option<&'a MtlMaterial> {
        let definition = self.library.get(name);
        if definition.is_none() && !self.library.is_incomplete && !PLACEHOLDERS.contains(&&*name.to_lowercase()) {
            self.context.warnings.add(format_args!("material \"{}\" is not in any library", text::plain(name)));
        }
        definition
    }

    fn maps(&mut self, definition: &MtlMaterial) -> Maps {
        let MtlProperties { diffuse_map, emissive_map, normal_map, bump_map, opacity_map, .. } = &definition.properties;
        let mut texture = |map: Option<&TextureMap>, usage| map.map(|map| self.texture(map, definition, usage));
        Maps {
            base_color: texture(diffuse_map.as_deref(), ImageUsage::Color),
            emissive: texture(emissive_map.as_deref(), ImageUsage::Color),
            normal: texture(normal_map.as_deref().or(bump_map.as_deref()), ImageUsage::Data),
            opacity: opacity_map.as_ref().map(|map| self.texture(map, definition, self.opacity_usage(map, definition))),
            ..Maps::default()
        }
    }

    /// If `map_d` and `map_Kd` name the same image, only its alpha can be the opacity, even if it has none, because its
    /// brightness belongs to the colour.
    fn opacity_usage(&self, map: &TextureMap, definition: &MtlMaterial) -> ImageUsage {
        let file = |map| self.find(map, definition).ok();
        let is_shared = definition.properties.diffuse_map.as_deref().is_some_and(|color| file(color) == file(map));
        if is_shared && matches!(map.channel, OpacityChannel::Either | OpacityChannel::Alpha) {
            ImageUsage::Color
        } else {
            ImageUsage::Opacity(map.channel)
        }
    }

    fn texture(&mut self, map: &TextureMap, definition: &MtlMaterial, usage: ImageUsage) -> Texture {
        let source = self.find(map, definition).map_or_else(ImageSource::Missing, ImageSource::File);
        map.texture(self.requests.add(text::plain(&map.file), source, usage))
    }

    /// Finds a map's file. Paths should be relative to the library, but some programs make them relative to the model.
    fn find(&self, map: &TextureMap, definition: &MtlMaterial) -> Result<PathBuf> {
        let LoadContext { side_files, path, .. } = self.context;
        let is_elsewhere = || canonical(path).unwrap_or(path.into()).parent() != definition.library.parent();
        let find = |name| {
            let by_library = side_files.find(&definition.library, name);
            by_library.or_else(|fault| if is_elsewhere() { side_files.find(path, name) } else { Err(fault) })
        };
        find(&map.file).or_else(|_| find(without_comment(&map.file)))
    }
}

/// Converts everything in a material except its maps.
fn factors(MtlMaterial { name, properties, .. }: &MtlMaterial, fallback: DefaultMaterial) -> Material {
    let plain = fallback.material();
    let opacity = opacity(properties);
    let emission = properties
        .emissive
        .filter(|&emission| emission != Vec3::ZERO)
        .or(properties.emissive_map.as_ref().map(|_| Vec3::ONE));
    let normal_map = properties.normal_map.as_ref().or(properties.bump_map.as_ref());
    Material {
        name: text::plain(name),
        base_color: Vec4::from((colors::linear(diffuse(properties, fallback)), opacity)),
        metallic: properties.metallic.unwrap_or(0.0).clamp(0.0, 1.0),
        roughness: roughness(properties).unwrap_or(plain.roughness).clamp(0.0, 1.0),
        emissive: emission.map_or(Vec3::ZERO, |emission| colors::linear(emission / emission.max_element().max(1.0))),
        normal_scale: normal_map.map_or(1.0, |map| map.bump_strength.clamp(-10.0, 10.0)),
        alpha: if opacity < 1.0 { AlphaMode::Blend } else { AlphaMode::Opaque },
        ..plain
    }
}

fn diffuse(properties: &MtlProperties, fallback: DefaultMaterial) -> Vec3 {
    match properties.diffuse.map(colors::fractions) {
        color if fallback == DefaultMaterial::VertexColors && color.is_none_or(is_placeholder) => Vec3::ONE,
        // This colour is seen only if the map fails to load.
        Some(Vec3::ZERO) if properties.diffuse_map.is_some() => LIGHT_GREY,
        color => color.unwrap_or(LIGHT_GREY),
    }
}

/// Exporters disagree about which way `d` and `Tr` run. Nobody intends an invisible surface, so zero reads as opaque.
fn opacity(properties: &MtlProperties) -> f32 {
    let opacity = properties.opacity.or(properties.transparency.map(|transparency| 1.0 - transparency));
    opacity.filter(|&opacity| opacity > 0.0).unwrap_or(1.0).min(1.0)
}

/// The specular exponent `Ns` runs from 0 to 1000, and is converted to roughness with Blender's formula.
fn roughness(properties: &MtlProperties) -> Option<f32> {
    let matt = (properties.specular == Some(Vec3::ZERO)).then_some(1.0);
    properties.roughness.or(matt).or(properties.shininess.map(|exponent| 1.0 - (exponent.max(0.0) / 1000.0).sqrt()))
}

/// Decides what an MTL file leaves open, such as the alpha mode, by looking at the decoded images.
pub fn refine_from_images(scene: &mut Scene) {
    let Scene { materials, images, .. } = scene;
    let mut alpha_modes = HashMap::new();
    for material in materials {
        let maps = &mut material.maps;
        // The specification says that `bump` is a height map, but most files today use it for a normal map.
        maps.normal.take_if(|texture| !is_normal_map(&images[texture.image.0 as usize]));
        maps.opacity.take_if(|texture| Some(*texture) == maps.base_color);
        if let Some(image) = maps.opacity.or(maps.base_color).map(|texture| texture.image) {
            let alpha = *alpha_modes.entry(image).or_insert_with(|| choose_alpha_mode(&mut images[image.0 as usize]));
            if material.alpha == AlphaMode::Opaque {
                material.alpha = alpha;
            }
        }
        if maps.base_color.is_some() && is_placeholder(material.base_color.truncate()) {
            material.base_color = Vec3::ONE.extend(material.base_color.w);
        }
    }
}

/// Whether `color` is grey or black. Exporters write such a placeholder when a map or the vertices give the real
/// colour, so only a tinted colour should multiply those.
fn is_placeholder(color: Vec3) -> bool {
    color.max_element() - color.min_element() <= 0.02 * color.max_element()
}

fn is_normal_map(image: &Image) -> bool {
    const SAMPLES: usize = 1000;
    let pixels = image.bytes.as_chunks().0;
    // An odd step avoids sampling the same columns of an image whose width is a power of two.
    let samples = pixels.iter().step_by((pixels.len() / SAMPLES) | 1);
    4 * samples.clone().filter(|&&pixel| is_normal(pixel)).count() > samples.len()
}

/// Whether a pixel looks like a tangent-space normal: mostly blue, or else a unit vector that is not a grey.
fn is_normal([red, green, blue, _]: [u8; 4]) -> bool {
    let normal = Vec3::new(red.into(), green.into(), blue.into()) / 127.5 - 1.0;
    let is_unit = (normal.length() - 1.0).abs() < 0.05 && normal.z > 0.0;
    blue > red.max(green).saturating_add(16) || is_unit && normal.max_element() - normal.min_element() > 0.3
}
