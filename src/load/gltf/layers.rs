//! Converts the extensions that add layers to a material.

use glam::Vec3;

use super::factor::{LARGEST_FACTOR, bounded, fraction};
use super::schema::{MaterialExtensions, TextureInfo};
use crate::load::images::Usage;
use crate::scene::{LayerMap, Layers};

/// Everything but the maps.
pub fn factors(extensions: &MaterialExtensions) -> Layers {
    let MaterialExtensions { ior, transmission, volume, clearcoat, specular, sheen, .. } = extensions;
    let mut layers = Layers::default();
    if let Some(ior) = ior.and_then(|it| it.ior) {
        // The specification has zero stand for infinity.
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

/// `None` also where the layer's factor is zero, so that the map would not be seen.
pub fn declared_map<'a>(extensions: &'a MaterialExtensions, layers: &Layers, map: LayerMap) -> Option<&'a TextureInfo> {
    let transmission = extensions.transmission.as_ref().filter(|_| layers.transmission > 0.0);
    let volume = extensions.volume.as_ref().filter(|_| layers.thickness > 0.0);
    let coat = extensions.clearcoat.as_ref().filter(|_| layers.clearcoat > 0.0);
    let specular = extensions.specular.as_ref().filter(|_| layers.specular > 0.0);
    let sheen = extensions.sheen.as_ref().filter(|_| layers.sheen_color != Vec3::ZERO);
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

/// Alpha is linear in either, so a map that is read there can share a colour map's image.
pub fn usage(map: LayerMap) -> Usage {
    match map {
        LayerMap::SpecularColor | LayerMap::Specular | LayerMap::SheenColor | LayerMap::SheenRoughness => Usage::Color,
        _ => Usage::Data,
    }
}
