//! Converts the materials that drawn primitives use.

use std::collections::HashMap;

use glam::{Vec3, Vec4};

use super::buffers::Asset;
use super::schema::{self, MaterialExtensions, TextureInfo};
use super::textures::{Textures, UvSets};
use crate::load::colors::DefaultMaterial;
use crate::load::error::{Locate, Result, item};
use crate::load::images::ImageRequests;
use crate::load::images::ImageUsage::{self, Color, Data};
use crate::load::report::Warnings;
use crate::load::text;
use crate::scene::{AlphaMode, LayerMap, Layers, Lighting, Maps, Material, MaterialId, Sides, Workflow};

/// A primitive's material, and the vertex attributes that the material needs.
#[derive(Clone, Copy)]
pub struct MaterialBinding {
    pub material: MaterialId,
    pub uv_sets: UvSets,
    pub has_normal_map: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum MaterialKey {
    Declared(usize),
    /// The primitive has no material. glTF's own default is rough metal, which shows little of a shape.
    Absent(DefaultMaterial),
}

pub struct Materials<'a> {
    declared: &'a [schema::Material],
    converted: Vec<Material>,
    bindings: HashMap<MaterialKey, MaterialBinding>,
    textures: Textures<'a>,
    warnings: &'a Warnings,
}

impl<'a> Materials<'a> {
    pub fn new(asset: &'a Asset<'a>) -> Self {
        let declared = &asset.document.materials;
        Self {
            declared,
            converted: Vec::new(),
            bindings: HashMap::new(),
            textures: Textures::new(asset),
            warnings: &asset.context.warnings,
        }
    }

    /// Returns a binding for each primitive of `mesh`, and converts each material on its first use.
    pub fn bindings(&mut self, mesh: &schema::Mesh) -> Result<Vec<MaterialBinding>> {
        let choose = |primitive: &schema::Primitive| match primitive.material {
            Some(index) => MaterialKey::Declared(index),
            None if primitive.attributes.contains_key("COLOR_0") => MaterialKey::Absent(DefaultMaterial::VertexColors),
            None => MaterialKey::Absent(DefaultMaterial::Grey),
        };
        mesh.primitives.iter().map(|primitive| self.binding(choose(primitive))).collect()
    }

    pub fn finish(self) -> (Vec<Material>, ImageRequests<'a>) {
        (self.converted, self.textures.requests)
    }

    fn binding(&mut self, key: MaterialKey) -> Result<MaterialBinding> {
        if let Some(&binding) = self.bindings.get(&key) {
            return Ok(binding);
        }
        let mut uv_sets = UvSets::default();
        let material = match key {
            MaterialKey::Absent(fallback) => fallback.material(),
            MaterialKey::Declared(index) => {
                let declared = item(self.declared, index, "material")?;
                let maps = self.maps(declared, &mut uv_sets).at("material", index)?;
                let layers = self.layers(declared, index, &mut uv_sets).at("material", index)?;
                Material { maps, layers, ..factors(declared, index) }
            }
        };
        let coat_normal = material.layers.as_ref().and_then(|layers| layers.maps[LayerMap::ClearcoatNormal as usize]);
        let has_normal_map = material.maps.normal.or(coat_normal).is_some();
        let binding = MaterialBinding { material: MaterialId(self.converted.len() as u32), uv_sets, has_normal_map };
        self.converted.push(material);
        self.bindings.insert(key, binding);
        Ok(binding)
    }

    fn maps(&mut self, declared: &schema::Material, uv_sets: &mut UvSets) -> Result<Maps> {
        let mut map = |info: &Option<Box<TextureInfo>>, usage| match info {
            Some(info) => self.textures.convert(info, usage, uv_sets),
            None => Ok(None),
        };
        let pbr = &declared.pbr_metallic_roughness;
        let (color, roughness, roughness_usage) = match &declared.extensions.specular_glossiness {
            Some(spec_gloss) => (&spec_gloss.diffuse_texture, &spec_gloss.specular_glossiness_texture, Color),
            None => (&pbr.base_color_texture, &pbr.metallic_roughness_texture, Data),
        };
        let base_color = map(color, Color)?;
        if declared.extensions.unlit.is_some() {
            return Ok(Maps { base_color, ..Maps::default() });
        }
        Ok(Maps {
            base_color,
            metallic_roughness: map(roughness, roughness_usage)?,
            normal: map(&declared.normal_texture, Data)?,
            occlusion: map(&declared.occlusion_texture, Data)?,
            emissive: map(&declared.emissive_texture, Color)?,
            opacity: None,
        })
    }

    /// Converts the material extensions, or returns `None` if they change nothing. Unlit and specular-glossiness
    /// materials cannot have any.
    fn layers(
        &mut self,
        declared: &schema::Material,
        index: usize,
        uv_sets: &mut UvSets,
    ) -> Result<Option<Box<Layers>>> {
        let extensions = &declared.extensions;
        if extensions.unlit.is_some() || extensions.specular_glossiness.is_some() {
            return Ok(None);
        }
        let mut layers = layer_factors(extensions);
        for map in LayerMap::ALL {
            let Some(info) = layer_texture(extensions, &layers, map) else { continue };
            if layers.maps.iter().flatten().count() < Layers::MOST_MAPS {
                layers.maps[map as usize] = self.textures.convert(info, layer_usage(map), uv_sets)?;
            } else {
                let most = Layers::MOST_MAPS;
                self.warnings.add(format_args!("material {index}: only {most} of its extensions' textures are used"));
            }
        }
        Ok((layers != Layers::default()).then(|| Box::new(layers)))
    }
}

/// Converts everything in a material except its maps and its layers.
fn factors(declared: &schema::Material, index: usize) -> Material {
    let schema::Material { pbr_metallic_roughness: pbr, extensions, .. } = declared;
    let (color, metallic, roughness) = match &extensions.specular_glossiness {
        Some(spec_gloss) => (spec_gloss.diffuse_factor, Some(0.0), Some(1.0 - fraction(spec_gloss.glossiness_factor))),
        None => (pbr.base_color_factor, pbr.metallic_factor, pbr.roughness_factor),
    };
    let strength = bounded(extensions.emission.and_then(|emission| emission.emissive_strength)).max(0.0);
    Material {
        name: text::name_or_number(&declared.name, "material", index),
        base_color: color.map_or(Vec4::ONE, Vec4::from).clamp(Vec4::ZERO, Vec4::ONE),
        workflow: workflow(extensions),
        metallic: fraction(metallic),
        roughness: fraction(roughness),
        emissive: strength * Vec3::from(declared.emissive_factor).clamp(Vec3::ZERO, Vec3::splat(LARGEST_FACTOR)),
        normal_scale: bounded(declared.normal_texture.as_ref().and_then(|info| info.scale)),
        occlusion_strength: fraction(declared.occlusion_texture.as_ref().and_then(|info| info.strength)),
        alpha: match declared.alpha_mode {
            schema::AlphaMode::Opaque => AlphaMode::Opaque,
            schema::AlphaMode::Mask => AlphaMode::Mask { cutoff: bounded(declared.alpha_cutoff.or(Some(0.5))) },
            schema::AlphaMode::Blend => AlphaMode::Blend,
        },
        sides: if declared.double_sided { Sides::Both } else { Sides::Front },
        lighting: if extensions.unlit.is_some() { Lighting::Unlit } else { Lighting::Lit },
        ..Material::default()
    }
}

/// An unlit material ignores the specular-glossiness workflow, and shows its diffuse colour unchanged.
fn workflow(extensions: &schema::MaterialExtensions) -> Workflow {
    match &extensions.specular_glossiness {
        Some(spec_gloss) if extensions.unlit.is_none() => Workflow::SpecularGlossiness {
            specular: spec_gloss.specular_factor.map_or(Vec3::ONE, Vec3::from).saturate(),
        },
        _ => Workflow::MetallicRoughness,
    }
}

/// Converts the factors of the material extensions. The maps are left empty.
fn layer_factors(extensions: &MaterialExtensions) -> Layers {
    let MaterialExtensions { ior, transmission, volume, clearcoat, specular, sheen, .. } = extensions;
    let mut layers = Layers::default();
    if let Some(ior) = ior.and_then(|it| it.ior) {
        // In the specification, an IOR of zero stands for infinity.
        layers.ior = if ior == 0.0 { LARGEST_FACTOR } else { ior.clamp(1.0, LARGEST_FACTOR) };
    }
    layers.transmission = transmission.as_ref().map_or(0.0, |it| fraction(it.transmission_factor));
    if let Some(volume) = volume.as_ref().filter(|it| layers.transmission > 0.0 && it.thickness_factor > 0.0) {
        let left = volume.attenuation_color.map_or(Vec3::ONE, Vec3::from).clamp(Vec3::splat(1e-6), Vec3::ONE);
        let distance = volume.attenuation_distance.filter(|&it| it > 0.0).unwrap_or(f32::INFINITY);
        layers.thickness = volume.thickness_factor.min(LARGEST_FACTOR);
        layers.absorption = (-left.map(f32::ln) / distance).min(Vec3::splat(LARGEST_FACTOR));
    }
    if let Some(coat) = clearcoat.as_ref().filter(|it| it.clearcoat_factor > 0.0) {
        let scale = coat.clearcoat_normal_texture.as_ref().and_then(|info| info.scale);
        layers.clearcoat = fraction(coat.clearcoat_factor);
        layers.clearcoat_roughness = fraction(coat.clearcoat_roughness_factor);
        layers.clearcoat_normal_scale = bounded(scale);
    }
    if let Some(specular) = specular {
        let color = specular.specular_color_factor.map_or(Vec3::ONE, Vec3::from);
        layers.specular = fraction(specular.specular_factor);
        layers.specular_color = color.clamp(Vec3::ZERO, Vec3::splat(LARGEST_FACTOR));
    }
    if let Some(sheen) = sheen.as_ref().filter(|it| Vec3::from(it.sheen_color_factor).max_element() > 0.0) {
        layers.sheen_color = Vec3::from(sheen.sheen_color_factor).saturate();
        layers.sheen_roughness = fraction(sheen.sheen_roughness_factor);
    }
    layers
}

/// Returns the texture for `map`, or `None` if there is none or if its layer's factor is zero, which would hide it.
fn layer_texture<'a>(extensions: &'a MaterialExtensions, layers: &Layers, map: LayerMap) -> Option<&'a TextureInfo> {
    let MaterialExtensions { transmission, volume, clearcoat, specular, sheen, .. } = extensions;
    let transmission = if layers.transmission > 0.0 { transmission.as_ref() } else { None };
    let volume = if layers.thickness > 0.0 { volume.as_ref() } else { None };
    let coat = if layers.clearcoat > 0.0 { clearcoat.as_ref() } else { None };
    let specular = if layers.specular > 0.0 { specular.as_ref() } else { None };
    let sheen = if layers.sheen_color != Vec3::ZERO { sheen.as_ref() } else { None };
    let info = match map {
        LayerMap::Transmission => &transmission?.transmission_texture,
        LayerMap::Thickness => &volume?.thickness_texture,
        LayerMap::Clearcoat => &coat?.clearcoat_texture,
        LayerMap::ClearcoatRoughness => &coat?.clearcoat_roughness_texture,
        LayerMap::ClearcoatNormal => &coat?.clearcoat_normal_texture,
        LayerMap::Specular => &specular?.specular_texture,
        LayerMap::SpecularColor => &specular?.specular_color_texture,
        LayerMap::SheenColor => &sheen?.sheen_color_texture,
        LayerMap::SheenRoughness => &sheen?.sheen_roughness_texture,
    };
    info.as_deref()
}

/// Alpha is linear even in an sRGB image, so the maps that are read from alpha can share a colour map's image.
fn layer_usage(map: LayerMap) -> ImageUsage {
    match map {
        LayerMap::SpecularColor | LayerMap::Specular | LayerMap::SheenColor | LayerMap::SheenRoughness => {
            ImageUsage::Color
        }
        _ => ImageUsage::Data,
    }
}

/// Bounds the factors that have no natural limit, so that products of them stay finite.
const LARGEST_FACTOR: f32 = 1e6;

/// Clamps a factor to the range from 0 to 1. An absent factor is 1.
pub fn fraction(factor: impl Into<Option<f32>>) -> f32 {
    bounded(factor.into()).clamp(0.0, 1.0)
}

/// Clamps a factor to ±[`LARGEST_FACTOR`]. An absent factor is 1.
fn bounded(factor: Option<f32>) -> f32 {
    factor.unwrap_or(1.0).clamp(-LARGEST_FACTOR, LARGEST_FACTOR)
}
