//! `Material`, in `material.wgsl`, and `MaterialLayers`, in `layers.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::{Mat3, Vec3, Vec4};

use crate::scene::{AlphaMode, Color, Layers, Maps, Material, Primitive, Scene, Texture, UvSet, Workflow};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct MaterialUniform {
    pub base_color: Vec4,
    pub emissive: Vec3,
    pub alpha_cutoff: f32,
    pub metallic: f32,
    pub roughness: f32,
    pub normal_scale: f32,
    pub occlusion_strength: f32,
    pub specular: Vec3,
    pub holds_coverage: f32,
    pub least_vertex_color: Vec4,
    pub most_vertex_color: Vec4,
    pub placements: [UvTransform; Maps::COUNT],
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct UvTransform {
    pub u_row: Vec3,
    pub second_set: f32,
    pub v_row: Vec3,
    padding: f32,
}

impl MaterialUniform {
    /// `has_binary_alpha` describes the image that holds the material's alpha. Alpha in the vertices would move the
    /// cutoff.
    pub fn new(material: &Material, vertex_colors: ColorRange, has_binary_alpha: bool) -> Self {
        Self {
            base_color: material.base_color,
            emissive: material.emissive,
            alpha_cutoff: if let AlphaMode::Mask { cutoff } = material.alpha { cutoff } else { 0.0 },
            metallic: material.metallic,
            roughness: material.roughness,
            normal_scale: material.normal_scale,
            occlusion_strength: material.occlusion_strength,
            specular: match material.workflow {
                Workflow::MetallicRoughness => Vec3::ZERO,
                Workflow::SpecularGlossiness { specular } => specular,
            },
            holds_coverage: f32::from(has_binary_alpha && vertex_colors.least[3] == u16::MAX),
            least_vertex_color: fractions(vertex_colors.least),
            most_vertex_color: fractions(vertex_colors.most),
            placements: material.maps.all().map(|map| map.map(UvTransform::of).unwrap_or_default()),
        }
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct LayersUniform {
    pub specular_color: Vec3,
    pub specular: f32,
    pub sheen_color: Vec3,
    pub sheen_roughness: f32,
    pub absorption: Vec3,
    pub ior: f32,
    pub transmission: f32,
    pub thickness: f32,
    pub clearcoat: f32,
    pub clearcoat_roughness: f32,
    pub clearcoat_normal_scale: f32,
    padding: Vec3,
    pub placements: [UvTransform; Layers::MOST_MAPS],
}

impl LayersUniform {
    pub fn new(layers: &Layers) -> Self {
        let mut placements = layers.maps.into_iter().flatten().map(UvTransform::of);
        Self {
            specular_color: layers.specular_color,
            specular: layers.specular,
            sheen_color: layers.sheen_color,
            sheen_roughness: layers.sheen_roughness,
            absorption: layers.absorption,
            ior: layers.ior,
            transmission: layers.transmission,
            thickness: layers.thickness,
            clearcoat: layers.clearcoat,
            clearcoat_roughness: layers.clearcoat_roughness,
            clearcoat_normal_scale: layers.clearcoat_normal_scale,
            padding: Vec3::ZERO,
            placements: std::array::from_fn(|_| placements.next().unwrap_or_default()),
        }
    }
}

/// The range of one material's vertex colours, channel by channel.
#[derive(Clone, Copy)]
pub struct ColorRange {
    least: Color,
    most: Color,
}

impl ColorRange {
    pub fn of_each_material(scene: &Scene) -> Vec<Self> {
        const WHITE: Color = [u16::MAX; 4];
        let mut ranges = vec![Self { least: WHITE, most: [0; 4] }; scene.materials.len()];
        for Primitive { colors, material, .. } in scene.meshes.iter().flat_map(|mesh| &mesh.primitives) {
            let Self { least, most } = &mut ranges[material.0 as usize];
            for color in if colors.is_empty() { &[WHITE] } else { colors.as_slice() } {
                *least = std::array::from_fn(|channel| least[channel].min(color[channel]));
                *most = std::array::from_fn(|channel| most[channel].max(color[channel]));
            }
        }
        ranges
    }
}

fn fractions(color: Color) -> Vec4 {
    Vec4::from(color.map(f32::from)) / f32::from(u16::MAX)
}

impl UvTransform {
    fn of(texture: Texture) -> Self {
        let matrix = Mat3::from(texture.image_from_uv);
        let second_set = f32::from(texture.uv_set == UvSet::Second);
        Self { u_row: matrix.row(0), second_set, v_row: matrix.row(1), padding: 0.0 }
    }
}
