//! Decides what to do about the extensions that a file declares.

use std::collections::HashSet;

use serde_json::Value;

use super::json::unpadded;
use super::schema::Document;
use crate::load::error::{Result, require};
use crate::load::json::parse_untyped;
use crate::load::text;
use crate::load::warnings::Warnings;

const SUPPORTED: [&str; 19] = [
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_clearcoat",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_basisu",
    "KHR_texture_transform",
];

/// By the registry's naming rule, the word after an extension's prefix says what it extends.
const HARMLESS_SCOPES: [&str; 10] =
    ["animation", "audio", "image", "light", "lights", "material", "materials", "techniques", "texture", "xmp"];
/// Anywhere in a name, these are about how things behave, sound or are described, and not about their shape.
const HARMLESS_SUBJECTS: [&str; 16] = [
    "articulations",
    "audio",
    "collider",
    "collision",
    "features",
    "hoverability",
    "implicit",
    "interactivity",
    "lod",
    "manifold",
    "metadata",
    "outline",
    "physics",
    "selectability",
    "VRM",
    "VRMC",
];
const LOOK_SECTIONS: [&str; 6] = ["materials", "textures", "images", "samplers", "animations", "cameras"];
const GEOMETRY_SECTIONS: [&str; 7] = ["scenes", "nodes", "skins", "meshes", "accessors", "bufferViews", "buffers"];

/// Refuses an unknown extension that the geometry needs, and warns of any other.
pub fn check(document: &Document, json: &str, warnings: &Warnings) -> Result<()> {
    let is_unknown = |name: &&String| !SUPPORTED.contains(&name.as_str());
    let mut users = None;
    for name in document.extensions_required.iter().filter(is_unknown).filter(|name| !has_harmless_name(name)) {
        let Users { looks, geometry } =
            users.get_or_insert_with(|| Users::of(&parse_untyped(unpadded(json)).unwrap_or_default()));
        let only_changes_looks = looks.contains(name) && !geometry.contains(name);
        require!(only_changes_looks, "it requires the extension {}, which is not supported", text::plain(name));
    }
    for name in document.extensions_used.iter().chain(&document.extensions_required).filter(is_unknown) {
        warnings.add(format_args!("the extension {} is not supported, and is ignored", text::plain(name)));
    }
    Ok(())
}

fn has_harmless_name(name: &str) -> bool {
    name.split('_').nth(1).is_some_and(|scope| HARMLESS_SCOPES.contains(&scope))
        || name.split('_').any(|word| HARMLESS_SUBJECTS.contains(&word))
}

/// The extensions that appear in each half of a document.
struct Users {
    looks: HashSet<String>,
    geometry: HashSet<String>,
}

impl Users {
    fn of(tree: &Value) -> Self {
        let names_in = |sections: &[&str]| {
            let mut names = HashSet::new();
            sections.iter().for_each(|section| collect_names(&tree[section], &mut names));
            names
        };
        Self { looks: names_in(&LOOK_SECTIONS), geometry: names_in(&GEOMETRY_SECTIONS) }
    }
}

fn collect_names(value: &Value, names: &mut HashSet<String>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| collect_names(item, names)),
        Value::Object(fields) => {
            names.extend(value["extensions"].as_object().into_iter().flat_map(|extensions| extensions.keys().cloned()));
            fields.values().for_each(|field| collect_names(field, names));
        }
        _ => {}
    }
}
