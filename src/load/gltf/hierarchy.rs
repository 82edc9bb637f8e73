//! Checks that a file's nodes form trees, and computes their world transforms.

use glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};

use super::schema::{Document, Node};
use crate::load::error::{Fault, Locate, Result, item, require};
use crate::load::limits;
use crate::load::report::Warnings;
use crate::scene::Trs;

pub struct Hierarchy {
    /// The root nodes of the scene that is shown.
    pub roots: Vec<usize>,
    /// Every node has a transform here, because a skin's joints need not be in that scene.
    pub world_from_node: Vec<DAffine3>,
    /// The roots of the trees that are outside that scene but contain joints.
    pub skeleton_roots: Vec<usize>,
}

impl Hierarchy {
    pub fn new(document: &Document, warnings: &Warnings) -> Result<Self> {
        let parents = parents(&document.nodes)?;
        let all_roots: Vec<usize> = (0..parents.len()).filter(|&node| parents[node].is_none()).collect();
        let world_from_node = world_transforms(&document.nodes, &all_roots)?;
        let roots = scene_roots(document, &parents, warnings)?.unwrap_or(all_roots);
        Ok(Self { skeleton_roots: skeleton_roots(document, &parents, &roots), roots, world_from_node })
    }
}

pub fn rest_pose(node: &Node) -> Trs {
    match &node.matrix {
        Some(columns) => Trs::of(affine(columns)),
        None => trs(node.translation, node.rotation, node.scale),
    }
}

pub fn parent_from_node(node: &Node) -> DAffine3 {
    match &node.matrix {
        Some(columns) => affine(columns),
        None => rest_pose(node).matrix(),
    }
}

/// Converts a glTF matrix by dropping its bottom row, which glTF requires to be 0, 0, 0, 1.
pub fn affine(columns: &[f64; 16]) -> DAffine3 {
    let matrix = DMat4::from_cols_array(columns);
    let [x, y, z, translation] = [0, 1, 2, 3].map(|column| matrix.col(column).truncate());
    DAffine3::from_cols(x, y, z, translation)
}

/// Builds a transform, and normalizes its quaternion, which the file may have rounded.
pub fn trs(translation: [f64; 3], rotation: Option<[f64; 4]>, scale: Option<[f64; 3]>) -> Trs {
    let rotation =
        rotation.and_then(|xyzw| DVec4::from(xyzw).try_normalize()).map_or(DQuat::IDENTITY, DQuat::from_vec4);
    Trs { translation: translation.into(), rotation, scale: scale.map_or(DVec3::ONE, DVec3::from) }
}

/// The GPU gets matrices in `f32`, so they must be finite in that too.
pub fn require_finite(world_from_node: DAffine3) -> Result<()> {
    require!(world_from_node.as_affine3().is_finite(), "its transform is not finite, or too large to draw");
    Ok(())
}

fn parents(nodes: &[Node]) -> Result<Vec<Option<usize>>> {
    let mut parents = vec![None; nodes.len()];
    for (parent, node) in nodes.iter().enumerate() {
        for &child in &node.children {
            item(nodes, child, "node").at("node", parent)?;
            if let Some(other) = parents[child].replace(parent) {
                let mut lineage = std::iter::successors(Some(parent), |&node| parents[node]).take(nodes.len());
                require!(!lineage.any(|ancestor| ancestor == child), "the nodes form a cycle through node {child}");
                return Err(Fault::invalid(format_args!("node {child} has two parents, nodes {other} and {parent}")));
            }
        }
    }
    Ok(parents)
}

fn world_transforms(nodes: &[Node], roots: &[usize]) -> Result<Vec<DAffine3>> {
    let mut world_from_node = vec![DAffine3::NAN; nodes.len()];
    let mut pending: Vec<(usize, Option<usize>, u64)> = roots.iter().map(|&root| (root, None, 1)).collect();
    while let Some((index, parent, depth)) = pending.pop() {
        limits::DEPTH.check(depth)?;
        world_from_node[index] =
            parent.map_or(DAffine3::IDENTITY, |parent| world_from_node[parent]) * parent_from_node(&nodes[index]);
        require_finite(world_from_node[index]).at("node", index)?;
        pending.extend(nodes[index].children.iter().map(|&child| (child, Some(index), depth + 1)));
    }
    // Every node has at most one parent, so a node that no root reaches must be in or under a cycle.
    match world_from_node.iter().position(DAffine3::is_nan) {
        Some(node) => Err(Fault::invalid(format_args!("the nodes form a cycle, at or above node {node}"))),
        None => Ok(world_from_node),
    }
}

/// The roots of the default scene, or failing that of the first scene that has any.
fn scene_roots(document: &Document, parents: &[Option<usize>], warnings: &Warnings) -> Result<Option<Vec<usize>>> {
    let default = document.scene.map(|scene| item(&document.scenes, scene, "scene")).transpose()?;
    let first_filled = document.scenes.iter().position(|scene| !scene.nodes.is_empty());
    if default.is_some_and(|scene| scene.nodes.is_empty()) {
        let other = first_filled.map_or("all that the file has".into(), |scene| format!("scene {scene}"));
        warnings.add(format_args!("the default scene is empty, so {other} is shown"));
    }
    let Some(scene) = default.filter(|scene| !scene.nodes.is_empty()).or(first_filled.map(|at| &document.scenes[at]))
    else {
        return Ok(None);
    };
    let mut is_listed = vec![false; parents.len()];
    for &root in &scene.nodes {
        if let Some(parent) = item(parents, root, "node")? {
            return Err(Fault::invalid(format_args!("node {root} has two parents, the scene and node {parent}")));
        }
        require!(!std::mem::replace(&mut is_listed[root], true), "the scene lists node {root} twice");
    }
    Ok(Some(scene.nodes.clone()))
}

fn skeleton_roots(document: &Document, parents: &[Option<usize>], scene_roots: &[usize]) -> Vec<usize> {
    let mut is_visited = vec![false; parents.len()];
    for &root in scene_roots {
        is_visited[root] = true;
    }
    let joints = document.skins.iter().flat_map(|skin| &skin.joints).filter(|&&joint| joint < parents.len());
    let new_root = |&joint: &usize| {
        let lineage = std::iter::successors(Some(joint), |&node| parents[node]);
        let top = lineage.take_while(|&node| !std::mem::replace(&mut is_visited[node], true)).last()?;
        parents[top].is_none().then_some(top)
    };
    joints.filter_map(new_root).collect()
}
