//! Reads a primitive's joints and morph targets, and the skins that the joints belong to.

use glam::{DAffine3, DVec3, Vec3, Vec4};

use super::accessor::Accessor;
use super::asset::Asset;
use super::hierarchy;
use super::schema::{Attributes, Shape};
use super::vertices::Vertices;
use crate::load::draft::Draft;
use crate::load::error::{Fault, Result, item, require};
use crate::load::text;
use crate::load::warnings::Warnings;
use crate::scene::{Displacement, Influence, Joint, Mesh, NodeId, Ragged, Skin};

/// `placed` has the scene's node for each of the file's.
pub fn skin(asset: &Asset, index: usize, placed: &[Option<NodeId>]) -> Result<Skin> {
    let skin = &asset.document.skins[index];
    let binds = skin.inverse_bind_matrices.map(|binds| asset.accessor(binds, &[Shape::Mat4])).transpose()?;
    let is_complete = binds.as_ref().is_none_or(|binds| binds.count >= skin.joints.len());
    require!(is_complete, "it has fewer inverse bind matrices than joints");

    let joint = |(joint, &node): (usize, &usize)| {
        let joint_from_mesh = binds.as_ref().map_or(DAffine3::IDENTITY, |binds| hierarchy::affine(&binds.get(joint)));
        let node = item(placed, node, "node")?.ok_or_else(|| Fault::invalid("a joint is in no tree of nodes"))?;
        if !joint_from_mesh.as_affine3().is_finite() {
            asset.job.warnings.add(format_args!("skin {index} has an inverse bind matrix that is not finite"));
            return Ok(Joint { node, joint_from_mesh: DAffine3::IDENTITY });
        }
        Ok(Joint { node, joint_from_mesh })
    };
    skin.joints.iter().enumerate().map(joint).collect()
}

/// How many joints a skin must have in order to carry `mesh`.
pub fn joints_needed(mesh: &Mesh) -> usize {
    let deformations = mesh.primitives.iter().filter_map(|primitive| primitive.deformation.as_ref());
    deformations.flat_map(|it| it.influences.items()).map(|it| it.joint as usize + 1).max().unwrap_or(0)
}

/// Joints come four to an attribute, in as many attributes as a vertex needs.
pub fn influences(vertices: &Vertices, warnings: &Warnings) -> Result<Ragged<Influence>> {
    let mut sets: Vec<(Vec<[u32; 4]>, Vec<Vec4>)> = Vec::new();
    for set in 0.. {
        let read = |joints: &Accessor, vertex| joints.get::<4>(vertex).map(|joint| joint as u32);
        let joints = vertices.read(&format!("JOINTS_{set}"), &[Shape::Vec4], read)?;
        let weights = vertices.fractions(&format!("WEIGHTS_{set}"))?;
        if joints.is_empty() || weights.is_empty() {
            break;
        }
        sets.push((joints, weights));
    }
    let (mut influences, mut has_loose) = (Ragged::default(), false);
    for vertex in 0..vertices.used.len() {
        let pairs =
            sets.iter().flat_map(|(joints, weights)| joints[vertex].into_iter().zip(weights[vertex].to_array()));
        let pairs = pairs.filter(|&(_, weight)| weight.is_normal() && weight > 0.0);
        let total: f64 = pairs.clone().map(|(_, weight)| f64::from(weight)).sum();
        let shares = pairs.map(|(joint, weight)| Influence { joint, weight: (f64::from(weight) / total) as f32 });
        // A vertex that has no weights would be left behind.
        influences.push(shares.chain((total == 0.0).then_some(Influence { joint: 0, weight: 1.0 })));
        has_loose |= total == 0.0;
    }
    if has_loose {
        warnings.add("some skinned vertices have no weights, and follow their skin's first joint");
    }
    Ok(influences)
}

/// Of the attributes that `draft` has. Most targets leave most vertices alone, and only the others are kept.
pub fn displacements(
    vertices: &Vertices,
    targets: &[Attributes],
    draft: &Draft,
    warnings: &Warnings,
) -> Ragged<Displacement> {
    let mut moved = Vec::new();
    for (target, attributes) in (0..).zip(targets) {
        for name in attributes.keys().filter(|name| name.starts_with("COLOR_") || name.starts_with("TEXCOORD_")) {
            let name = text::plain(name);
            warnings
                .add(format_args!("morph targets change {name}, which is not supported: only the shape is morphed"));
        }
        let read = |(name, is_wanted): (&str, bool)| {
            let read = is_wanted.then(|| vertices.displacements(attributes, name))?;
            read.map_err(|fault| warnings.add(format_args!("morph target {target} loses its {name}: {fault}"))).ok()
        };
        let wanted =
            [("POSITION", true), ("NORMAL", !draft.normals.is_empty()), ("TANGENT", !draft.tangents.is_empty())];
        let [positions, normals, tangents] = wanted.map(read).map(Option::unwrap_or_default);
        for vertex in 0..positions.len().max(normals.len()).max(tangents.len()) {
            let finite = |all: &[DVec3]| all.get(vertex).map(|it| it.as_vec3()).filter(|it| it.is_finite());
            let [position, normal, tangent] =
                [&positions, &normals, &tangents].map(|it| finite(it).unwrap_or_default());
            if [position, normal, tangent] != [Vec3::ZERO; 3] {
                moved.push((vertex as u32, Displacement { position, normal, tangent, target, ..Default::default() }));
            }
        }
    }
    Ragged::sorted(moved)
}
