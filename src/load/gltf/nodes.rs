//! Lays out the scene's nodes in depth-first order, and notes which meshes, cameras and lights they carry.

use std::collections::HashMap;

use glam::DAffine3;

use super::asset::Asset;
use super::hierarchy::{self, Hierarchy};
use super::schema::{self, Instancing, Shape};
use super::{cameras, lights};
use crate::load::error::{Locate, Result, item, require};
use crate::load::{limits, text};
use crate::scene::{FileCamera, MeshId, Node, NodeId, PunctualLight};

/// A mesh of the file in one pose. Nodes that agree on all of this share a mesh in the scene.
pub struct PosedMesh<'a> {
    pub mesh: usize,
    pub skin: Option<usize>,
    /// Of its morph targets.
    pub weights: &'a [f64],
}

pub struct Layout<'a> {
    /// Their mesh ids are places in `meshes`.
    pub nodes: Vec<Node>,
    pub cameras: Vec<FileCamera>,
    pub lights: Vec<PunctualLight>,
    pub meshes: Vec<PosedMesh<'a>>,
    pub has_hidden_mesh: bool,
}

impl<'a> Layout<'a> {
    pub fn new(asset: &'a Asset<'a>, hierarchy: &Hierarchy) -> Result<Self> {
        let mut walk = Walk {
            asset,
            nodes: Vec::new(),
            skinned: Vec::new(),
            cameras: Vec::new(),
            lights: Vec::new(),
            meshes: Vec::new(),
            mesh_ids: HashMap::new(),
            has_hidden_mesh: false,
        };
        let mut pending: Vec<_> = hierarchy.roots.iter().rev().map(|&root| (root, None, true)).collect();
        while let Some((index, parent, is_parent_shown)) = pending.pop() {
            let node = &asset.document.nodes[index];
            let (id, is_shown) = (walk.visit(node, parent).at("node", index)?, is_parent_shown && !node.is_hidden());
            match node.mesh {
                Some(mesh) if is_shown => {
                    walk.carry(node, id, mesh, hierarchy.world_from_node[index]).at("node", index)?
                }
                mesh => walk.has_hidden_mesh |= mesh.is_some(),
            }
            if let Some(light) = node.extensions.punctual.and_then(|it| it.light).filter(|_| is_shown) {
                walk.add_light(light, id);
            }
            pending.extend(node.children.iter().rev().map(|&child| (child, Some(id), is_shown)));
        }
        if asset.document.nodes.is_empty() {
            walk.add_loose_meshes()?;
        }
        walk.finish()
    }
}

/// A mesh, a skin, and the bits of the node's own morph weights.
type PoseKey = (usize, Option<usize>, Vec<u64>);

struct Walk<'a> {
    asset: &'a Asset<'a>,
    nodes: Vec<Node>,
    /// A skin places its mesh in the world whatever node holds it, so these become roots.
    skinned: Vec<(Node, MeshId, Option<&'a Instancing>)>,
    /// Each with its number in the file.
    cameras: Vec<(usize, FileCamera)>,
    lights: Vec<PunctualLight>,
    meshes: Vec<PosedMesh<'a>>,
    mesh_ids: HashMap<PoseKey, MeshId>,
    has_hidden_mesh: bool,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, node: &schema::Node, parent: Option<NodeId>) -> Result<NodeId> {
        let name = Some(text::plain(&node.name).into_boxed_str()).filter(|name| !name.is_empty());
        let id = self.add(Node { name, parent, parent_from_node: hierarchy::parent_from_node(node), mesh: None })?;
        if let Some(camera) = node.camera {
            self.add_camera(camera, id, &node.name)?;
        }
        Ok(id)
    }

    /// Gives `node`, which has become `id`, its mesh.
    fn carry(&mut self, node: &'a schema::Node, id: NodeId, mesh: usize, world_from_node: DAffine3) -> Result<()> {
        let mesh = self.pose(mesh, node.skin, &node.weights)?;
        let instancing = node.extensions.instancing.as_deref().filter(|instancing| !instancing.attributes.is_empty());
        if self.meshes[mesh.0 as usize].skin.is_none() {
            return self.place(mesh, id, instancing, world_from_node);
        }
        self.skinned.push((Node { name: self.nodes[id.0 as usize].name.clone(), ..Node::default() }, mesh, instancing));
        Ok(())
    }

    fn add(&mut self, node: Node) -> Result<NodeId> {
        limits::NODES.check(self.nodes.len() + 1)?;
        self.nodes.push(node);
        Ok(NodeId(self.nodes.len() as u32 - 1))
    }

    fn add_camera(&mut self, index: usize, node: NodeId, node_name: &str) -> Result<()> {
        match cameras::convert(item(&self.asset.document.cameras, index, "camera")?, node, node_name) {
            Ok(camera) => self.cameras.push((index, camera)),
            Err(fault) => self.asset.job.warnings.add(format_args!("camera {index} is left out: {fault}")),
        }
        Ok(())
    }

    fn add_light(&mut self, index: usize, node: NodeId) {
        let (declared, warnings) = (&self.asset.document.extensions.punctual.lights, &self.asset.job.warnings);
        match item(declared, index, "light").and_then(|light| lights::convert(light, node)) {
            Ok(light) if self.lights.len() < PunctualLight::MOST => self.lights.push(light),
            Ok(_) => warnings.add(format_args!("only its first {} lights are used", PunctualLight::MOST)),
            Err(fault) => warnings.add(format_args!("light {index} is left out: {fault}")),
        }
    }

    fn pose(&mut self, mesh: usize, skin: Option<usize>, weights: &'a [f64]) -> Result<MeshId> {
        let document = self.asset.document;
        let declared = item(&document.meshes, mesh, "mesh")?;
        skin.map(|skin| item(&document.skins, skin, "skin")).transpose()?;
        let key = (mesh, skin, weights.iter().map(|weight| weight.to_bits()).collect());
        Ok(*self.mesh_ids.entry(key).or_insert_with(|| {
            let has_joints = declared.primitives.first().is_some_and(|first| first.attributes.contains_key("JOINTS_0"));
            let weights = if weights.is_empty() { &declared.weights } else { weights };
            self.meshes.push(PosedMesh { mesh, skin: skin.filter(|_| has_joints), weights });
            MeshId(self.meshes.len() as u32 - 1)
        }))
    }

    /// Puts `mesh` on `parent`, or on a child of it for each GPU instance.
    fn place(
        &mut self,
        mesh: MeshId,
        parent: NodeId,
        instancing: Option<&Instancing>,
        world_from_parent: DAffine3,
    ) -> Result<()> {
        let Some(Instancing { attributes }) = instancing else {
            self.nodes[parent.0 as usize].mesh = Some(mesh);
            return Ok(());
        };
        let accessor =
            |name, shape| attributes.get(name).map(|&index| self.asset.accessor(index, &[shape])).transpose();
        let translations = accessor("TRANSLATION", Shape::Vec3)?;
        let rotations = accessor("ROTATION", Shape::Vec4)?;
        let scales = accessor("SCALE", Shape::Vec3)?;

        let mut counts = [&translations, &rotations, &scales].into_iter().flatten().map(|accessor| accessor.count);
        let count = counts.next().unwrap_or(1);
        require!(counts.all(|other| other == count), "its instances' attributes differ in length");
        limits::NODES.check(self.nodes.len().saturating_add(count))?;
        for instance in 0..count {
            let parent_from_node = hierarchy::compose(
                translations.as_ref().map_or([0.0; 3], |translations| translations.get(instance)),
                rotations.as_ref().map(|rotations| rotations.get(instance)),
                scales.as_ref().map(|scales| scales.get(instance)),
            );
            hierarchy::require_finite(world_from_parent * parent_from_node).at("instance", instance)?;
            self.nodes.push(Node { name: None, parent: Some(parent), parent_from_node, mesh: Some(mesh) });
        }
        Ok(())
    }

    /// A file with no nodes is a library of meshes, and all are shown.
    fn add_loose_meshes(&mut self) -> Result<()> {
        for mesh in 0..self.asset.document.meshes.len() {
            let mesh = Some(self.pose(mesh, None, &[])?);
            self.add(Node { mesh, ..Node::default() })?;
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Layout<'a>> {
        for (root, mesh, instancing) in std::mem::take(&mut self.skinned) {
            let root = self.add(root)?;
            self.place(mesh, root, instancing, DAffine3::IDENTITY)?;
        }
        self.cameras.sort_by_key(|&(index, _)| index);
        let cameras = self.cameras.into_iter().map(|(_, camera)| camera).collect();
        Ok(Layout {
            nodes: self.nodes,
            cameras,
            lights: self.lights,
            meshes: self.meshes,
            has_hidden_mesh: self.has_hidden_mesh,
        })
    }
}
