//! Converts the materials that drawn primitives use.

use std::collections::HashMap;

use glam::{Vec3, Vec4};

use super::asset::Asset;
use super::factor::{LARGEST_FACTOR, bounded, fraction};
use super::layers;
use super::schema::{self, TextureInfo};
use super::textures::{Textures, UvSets};
use crate::load::error::{Locate, Result, item};
use crate::load::images::ImageRequests;
use crate::load::images::Usage::{Color, Data};
use crate::load::paint::Paint;
use crate::load::text;
use crate::load::warnings::Warnings;
use crate::scene::{AlphaMode, LayerMap, Layers, Lighting, Maps, Material, MaterialId, Sides, Workflow};

/// What a primitive needs to know of its material.
#[derive(Clone, Copy)]
pub struct Look {
    pub material: MaterialId,
    pub uv_sets: UvSets,
    pub has_normal_map: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Choice {
    Declared(usize),
    /// glTF's own default is rough metal, which shows little of a shape.
    Absent(Paint),
}

pub struct Materials<'a> {
    declared: &'a [schema::Material],
    converted: Vec<Material>,
    looks: HashMap<Choice, Look>,
    textures: Textures<'a>,
    warnings: &'a Warnings,
}

impl<'a> Materials<'a> {
    pub fn new(asset: &'a Asset<'a>) -> Self {
        let declared = &asset.document.materials;
        Self {
            declared,
            converted: Vec::new(),
            looks: HashMap::new(),
            textures: Textures::new(asset),
            warnings: &asset.job.warnings,
        }
    }

    /// One for each primitive.
    pub fn looks(&mut self, mesh: &schema::Mesh) -> Result<Vec<Look>> {
        let choose = |primitive: &schema::Primitive| match primitive.material {
            Some(index) => Choice::Declared(index),
            None if primitive.attributes.contains_key("COLOR_0") => Choice::Absent(Paint::VertexColors),
            None => Choice::Absent(Paint::Grey),
        };
        mesh.primitives.iter().map(|primitive| self.look(choose(primitive))).collect()
    }

    pub fn finish(self) -> (Vec<Material>, ImageRequests<'a>) {
        (self.converted, self.textures.requests)
    }

    fn look(&mut self, choice: Choice) -> Result<Look> {
        if let Some(&look) = self.looks.get(&choice) {
            return Ok(look);
        }
        let mut uv_sets = UvSets::default();
        let material = match choice {
            Choice::Absent(paint) => paint.material(),
            Choice::Declared(index) => {
                let declared = item(self.declared, index, "material")?;
                let maps = self.maps(declared, &mut uv_sets).at("material", index)?;
                let layers = self.layers(declared, index, &mut uv_sets).at("material", index)?;
                Material { maps, layers, ..factors(declared, index) }
            }
        };
        let coat_normal = material.layers.as_ref().and_then(|layers| layers.maps[LayerMap::ClearcoatNormal as usize]);
        let has_normal_map = material.maps.normal.or(coat_normal).is_some();
        let look = Look { material: MaterialId(self.converted.len() as u32), uv_sets, has_normal_map };
        self.converted.push(material);
        self.looks.insert(choice, look);
        Ok(look)
    }

    fn maps(&mut self, declared: &schema::Material, uv_sets: &mut UvSets) -> Result<Maps> {
        let mut map = |info: &Option<Box<TextureInfo>>, usage| match info {
            Some(info) => self.textures.convert(info, usage, uv_sets),
            None => Ok(None),
        };
        let pbr = &declared.pbr_metallic_roughness;
        let (color, finish, finish_usage) = match &declared.extensions.specular_glossiness {
            Some(older) => (&older.diffuse_texture, &older.specular_glossiness_texture, Color),
            None => (&pbr.base_color_texture, &pbr.metallic_roughness_texture, Data),
        };
        let base_color = map(color, Color)?;
        if declared.extensions.unlit.is_some() {
            return Ok(Maps { base_color, ..Maps::default() });
        }
        Ok(Maps {
            base_color,
            metallic_roughness: map(finish, finish_usage)?,
            normal: map(&declared.normal_texture, Data)?,
            occlusion: map(&declared.occlusion_texture, Data)?,
            emissive: map(&declared.emissive_texture, Color)?,
            opacity: None,
        })
    }

    /// `None` if they would change nothing. The two older ways of shading take none.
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
        let mut layers = layers::factors(extensions);
        for map in LayerMap::ALL {
            let Some(info) = layers::declared_map(extensions, &layers, map) else { continue };
            if layers.maps.iter().flatten().count() < Layers::MOST_MAPS {
                layers.maps[map as usize] = self.textures.convert(info, layers::usage(map), uv_sets)?;
            } else {
                let most = Layers::MOST_MAPS;
                self.warnings.add(format_args!("material {index}: only {most} of its extensions' textures are used"));
            }
        }
        Ok((layers != Layers::default()).then(|| Box::new(layers)))
    }
}

/// Everything but the maps and the layers.
fn factors(declared: &schema::Material, index: usize) -> Material {
    let schema::Material { pbr_metallic_roughness: pbr, extensions, .. } = declared;
    let (color, metallic, roughness) = match &extensions.specular_glossiness {
        Some(older) => (older.diffuse_factor, Some(0.0), Some(1.0 - fraction(older.glossiness_factor))),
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

/// An unlit material shows its diffuse colour as it is.
fn workflow(extensions: &schema::MaterialExtensions) -> Workflow {
    match &extensions.specular_glossiness {
        Some(older) if extensions.unlit.is_none() => {
            Workflow::SpecularGlossiness { specular: older.specular_factor.map_or(Vec3::ONE, Vec3::from).saturate() }
        }
        _ => Workflow::MetallicRoughness,
    }
}
