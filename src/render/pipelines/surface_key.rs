//! What a pipeline needs to know of a primitive and its material.

use glam::{Affine2, Vec3};

use crate::render::settings::Shading;
use crate::scene::{
    AlphaMode, LayerMap, Layers, Lighting, Material, Primitive, Sides, Texture, Topology, UvSet, Workflow,
};
use crate::world::Winding;

/// The name and the value of one of the shaders' `override` constants.
pub type Constant = (&'static str, f64);

/// A pixel with at least this opacity counts as opaque, as in `mesh.wgsl`.
const SOLID_ALPHA: f32 = 0.99;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GeometryKey {
    pub topology: Topology,
    /// Which of the vertex streams there are.
    pub streams: [bool; Primitive::STREAMS],
    /// Whether the mesh is skinned or morphed.
    pub is_deformed: bool,
    pub normals: Normals,
    pub sides: Sides,
    pub winding: Winding,
}

/// The values are numbered as in `mesh.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Normals {
    Everywhere,
    /// A triangle is shaded flat where they are missing or zero.
    Lacking,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MaterialKey {
    pub shading: Shading,
    pub alpha: Alpha,
    pub part: SurfacePart,
    /// This has a bit for each of the material's maps.
    pub maps: u8,
    pub is_specular_glossiness: bool,
    /// Whether any map has a transform, or the second UV set.
    pub places_maps: bool,
    /// Whether the material is rough all over, and is not metal.
    pub is_matt: bool,
    pub glows: bool,
    /// Whether it has a base colour map, and filters that smoothly.
    pub is_filtered: bool,
    /// A layered material has this in every shading mode, because its bind group has another layout.
    pub layers: Option<LayersKey>,
}

/// The values are numbered as in `mesh.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alpha {
    Opaque,
    Mask,
    Blend,
}

/// Which of a material's pixels a draw is for. The values are numbered as in `mesh.wgsl`, which explains them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SurfacePart {
    Whole,
    Solid,
    Blended,
    Tint,
    Reflection,
    Refracted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LayersKey {
    /// This has a bit for each `LayerMap`.
    pub maps: u16,
    pub glass: Option<Glass>,
    pub has_coat: bool,
    pub has_sheen: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Glass {
    Clear,
    /// The glass is thick or rough, and so bends or blurs what is behind it.
    Distorting,
}

impl GeometryKey {
    /// This visits every normal, so do not call it in every frame.
    pub fn new(primitive: &Primitive, material: &Material) -> Self {
        let is_lacking = primitive.normals.is_empty() || primitive.normals.contains(&Vec3::ZERO);
        Self {
            topology: primitive.topology,
            streams: primitive.streams().map(|stream| !stream.is_empty()),
            is_deformed: primitive.deformation.is_some(),
            normals: if is_lacking { Normals::Lacking } else { Normals::Everywhere },
            sides: material.sides,
            winding: Winding::Anticlockwise,
        }
    }

    pub fn as_drawn(self, winding: Winding, shading: Shading) -> Self {
        match (self.topology, shading) {
            (Topology::Triangles, Shading::Wireframe) => Self { topology: Topology::Lines, sides: Sides::Both, ..self },
            (Topology::Triangles, _) => Self { winding, ..self },
            _ => Self { sides: Sides::Both, ..self },
        }
    }

    pub fn constants(self) -> [Constant; 5] {
        let [_, has_normals, _, _, has_colors, has_tangents] = self.streams;
        [
            ("TOPOLOGY", (self.topology as u8).into()),
            ("NORMALS_GIVEN", (self.normals as u8).into()),
            ("HAS_COLORS", has_colors.into()),
            ("HAS_TANGENTS", (has_normals && has_tangents).into()),
            ("IS_TWO_SIDED", (self.sides == Sides::Both).into()),
        ]
    }
}

impl MaterialKey {
    pub fn new(material: &Material, shading: Shading) -> Self {
        let alpha = match (material.alpha, shading) {
            (AlphaMode::Opaque, _) | (_, Shading::Wireframe) => Alpha::Opaque,
            (AlphaMode::Mask { .. }, _) => Alpha::Mask,
            (AlphaMode::Blend, _) => Alpha::Blend,
        };
        let is_unlit = shading == Shading::Lit && material.lighting == Lighting::Unlit;
        let is_placed = |map: &Texture| map.uv_set != UvSet::First || map.image_from_uv != Affine2::IDENTITY;
        let layers =
            |layers| if shading == Shading::Lit { LayersKey::new(layers, material) } else { LayersKey::default() };
        Self {
            shading: if is_unlit { Shading::Unlit } else { shading },
            alpha,
            part: SurfacePart::Whole,
            maps: bits(&material.maps.all()) as u8,
            is_specular_glossiness: material.workflow != Workflow::MetallicRoughness,
            places_maps: material.maps.all().iter().flatten().any(is_placed),
            glows: material.emissive != Vec3::ZERO,
            is_matt: is_matt(material),
            is_filtered: material.maps.base_color.is_some_and(|map| map.sampler.is_smooth()),
            layers: material.layers.as_deref().map(layers),
        }
    }

    pub fn glass(self) -> Option<Glass> {
        self.layers?.glass
    }

    pub fn is_transparent(self) -> bool {
        self.alpha == Alpha::Blend || self.glass().is_some()
    }

    /// Alpha-blended glass cannot refract, because it would need both what is straight behind it and the refracted
    /// picture.
    pub fn can_refract(self) -> bool {
        self.glass() == Some(Glass::Distorting) && self.alpha != Alpha::Blend
    }

    /// Returns the key that draws the material's opaque pixels, or `None` if it can have none.
    pub fn solid_part(self, material: &Material) -> Option<Self> {
        let alpha = if self.alpha == Alpha::Blend { material.base_color.w } else { 1.0 };
        let least_passed = |layers: &Layers| match layers.maps[LayerMap::Transmission as usize] {
            None if self.glass().is_some() => layers.transmission * (1.0 - material.metallic),
            _ => 0.0,
        };
        let can_be_solid = alpha * (1.0 - material.layers.as_deref().map_or(0.0, least_passed)) >= SOLID_ALPHA;
        can_be_solid.then_some(Self {
            part: if self.is_transparent() { SurfacePart::Solid } else { SurfacePart::Whole },
            ..self
        })
    }

    /// Returns the keys that draw the transparent pixels, in order. `refracts` says whether the transmission pass has
    /// run.
    pub fn transparent_parts(self, refracts: bool) -> impl Iterator<Item = Self> {
        let parts: &[SurfacePart] = match self.glass() {
            Some(_) if refracts && self.can_refract() => &[SurfacePart::Refracted],
            Some(_) => &[SurfacePart::Tint, SurfacePart::Reflection],
            None if self.alpha == Alpha::Blend => &[SurfacePart::Blended],
            None => &[],
        };
        parts.iter().map(move |&part| Self { part, ..self })
    }

    pub fn constants(self) -> [Constant; 11] {
        let layers = self.layers.unwrap_or_default();
        [
            ("ALPHA", (self.alpha as u8).into()),
            ("PART", (self.part as u8).into()),
            ("MAPS", self.maps.into()),
            ("PLACES_MAPS", self.places_maps.into()),
            ("SPECULAR_GLOSSINESS", self.is_specular_glossiness.into()),
            ("GLOWS", self.glows.into()),
            ("IS_MATT", self.is_matt.into()),
            ("LAYER_MAPS", layers.maps.into()),
            ("HAS_TRANSMISSION", layers.glass.is_some().into()),
            ("HAS_COAT", layers.has_coat.into()),
            ("HAS_SHEEN", layers.has_sheen.into()),
        ]
    }
}

impl LayersKey {
    fn new(layers: &Layers, material: &Material) -> Self {
        /// Below this, the blur is less than a pixel or two.
        const SMOOTH: f32 = 0.1;
        let distorts = layers.ior > 1.0 && (layers.thickness > 0.0 || material.roughness > SMOOTH);
        Self {
            maps: bits(&layers.maps),
            glass: material.is_glass().then_some(if distorts { Glass::Distorting } else { Glass::Clear }),
            has_coat: layers.clearcoat > 0.0,
            has_sheen: layers.sheen_color != Vec3::ZERO,
        }
    }
}

fn is_matt(material: &Material) -> bool {
    let is_plain = material.workflow == Workflow::MetallicRoughness && material.layers.is_none();
    is_plain && material.maps.metallic_roughness.is_none() && material.metallic == 0.0 && material.roughness >= 0.5
}

fn bits(maps: &[Option<Texture>]) -> u16 {
    maps.iter().rev().fold(0, |bits, map| bits << 1 | u16::from(map.is_some()))
}
