//! Lays out the scene's nodes in depth-first order, and notes which meshes, cameras and lights they carry.

use std::collections::HashMap;

use glam::DAffine3;

use super::asset::Asset;
use super::figures::{Figure, Figures, MeshUse};
use super::hierarchy::{self, Hierarchy};
use super::schema::{self, Instancing, Shape};
use super::{cameras, lights};
use crate::load::error::{Locate, Result, item, require};
use crate::load::wanted::Wanted;
use crate::load::{limits, text};
use crate::scene::{Deformer, DeformerId, FileCamera, MeshId, Node, NodeId, PunctualLight};

#[derive(Default)]
pub struct Layout {
    /// Their mesh ids are places in `meshes`.
    pub nodes: Vec<Node>,
    pub cameras: Vec<FileCamera>,
    pub lights: Vec<PunctualLight>,
    pub meshes: Vec<MeshUse>,
    pub deformers: Vec<Deformer>,
    /// The file's number for each skin that a deformer names.
    pub skins: Vec<usize>,
    /// For each of the file's nodes, what it has become.
    pub placed: Vec<Option<NodeId>>,
    pub deformer_of_node: HashMap<usize, DeformerId>,
    pub has_hidden_mesh: bool,
}

impl Layout {
    pub fn new(asset: &Asset, hierarchy: &Hierarchy, wanted: Wanted) -> Result<Self> {
        let layout = Self { placed: vec![None; asset.document.nodes.len()], ..Self::default() };
        let (figures, skinned, cameras) = (Figures::new(asset.document), Vec::new(), Vec::new());
        let mut walk = Walk { asset, hierarchy, wanted, layout, figures, skinned, cameras };
        let roots = hierarchy.roots.iter().map(|&root| (root, None, Presence::Shown));
        let skeletons = hierarchy.skeleton_roots.iter().map(|&root| (root, None, Presence::Skeleton));
        let mut pending: Vec<_> = roots.chain(skeletons).rev().collect();
        while let Some((index, parent, inherited)) = pending.pop() {
            let node = &asset.document.nodes[index];
            let presence = if node.is_hidden() { inherited.max(Presence::Hidden) } else { inherited };
            let id = walk.visit(index, parent, presence).at("node", index)?;
            pending.extend(node.children.iter().rev().map(|&child| (child, Some(id), presence)));
        }
        if asset.document.nodes.is_empty() && wanted == Wanted::Everything {
            walk.add_loose_meshes()?;
        }
        walk.finish()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Presence {
    Shown,
    /// Its camera still counts.
    Hidden,
    /// It is not in the scene, but a skin may follow it.
    Skeleton,
}

struct Walk<'a> {
    asset: &'a Asset<'a>,
    hierarchy: &'a Hierarchy,
    wanted: Wanted,
    layout: Layout,
    figures: Figures<'a>,
    /// A skin places its mesh in the world whatever node holds it, so these become roots.
    skinned: Vec<(usize, Figure)>,
    /// Each with its number in the file.
    cameras: Vec<(usize, FileCamera)>,
}

impl Walk<'_> {
    fn visit(&mut self, index: usize, parent: Option<NodeId>, presence: Presence) -> Result<NodeId> {
        let node = &self.asset.document.nodes[index];
        let id = self.add(Node { parent, parent_from_node: hierarchy::parent_from_node(node), ..named_as(node) })?;
        self.layout.placed[index] = Some(id);
        if let Some(camera) = node.camera.filter(|_| presence != Presence::Skeleton) {
            self.add_camera(camera, id, &node.name)?;
        }
        self.layout.has_hidden_mesh |= node.mesh.is_some() && presence == Presence::Hidden;
        if (presence, self.wanted) != (Presence::Shown, Wanted::Everything) {
            return Ok(id);
        }
        match node.mesh.map(|mesh| self.figures.of(mesh, Some(index))).transpose()? {
            Some(figure) if figure.skin.is_some() => self.skinned.push((index, figure)),
            Some(figure) => self.carry(figure, id, Some(index), self.hierarchy.world_from_node[index])?,
            None => {}
        }
        node.extensions.punctual.and_then(|it| it.light).into_iter().for_each(|light| self.add_light(light, id));
        Ok(id)
    }

    /// Gives `figure` to `id`, the last node so far, which stands for the file's node `index`.
    fn carry(&mut self, figure: Figure, id: NodeId, index: Option<usize>, world_from_node: DAffine3) -> Result<()> {
        let instancing = index.and_then(|index| self.asset.document.nodes[index].extensions.instancing.as_deref());
        let instancing = instancing.filter(|instancing| !instancing.attributes.is_empty());
        self.place(figure.mesh, id, instancing, world_from_node)?;
        let Figure { skin, weights, .. } = figure;
        if skin.is_some() || !weights.is_empty() {
            let Layout { nodes, deformers, deformer_of_node, .. } = &mut self.layout;
            deformer_of_node.extend(index.map(|index| (index, DeformerId(deformers.len() as u32))));
            deformers.push(Deformer { nodes: id.0..nodes.len() as u32, skin, weights });
        }
        Ok(())
    }

    fn add(&mut self, node: Node) -> Result<NodeId> {
        limits::NODES.check(self.layout.nodes.len() + 1)?;
        self.layout.nodes.push(node);
        Ok(NodeId(self.layout.nodes.len() as u32 - 1))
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
            Ok(light) if self.layout.lights.len() < PunctualLight::MOST => self.layout.lights.push(light),
            Ok(_) => warnings.add(format_args!("only its first {} lights are used", PunctualLight::MOST)),
            Err(fault) => warnings.add(format_args!("light {index} is left out: {fault}")),
        }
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
            self.layout.nodes[parent.0 as usize].mesh = Some(mesh);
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
        limits::NODES.check(self.layout.nodes.len().saturating_add(count))?;
        for instance in 0..count {
            let parent_from_node = hierarchy::trs(
                translations.as_ref().map_or([0.0; 3], |translations| translations.get(instance)),
                rotations.as_ref().map(|rotations| rotations.get(instance)),
                scales.as_ref().map(|scales| scales.get(instance)),
            )
            .matrix();
            hierarchy::require_finite(world_from_parent * parent_from_node).at("instance", instance)?;
            self.layout.nodes.push(Node { name: None, parent: Some(parent), parent_from_node, mesh: Some(mesh) });
        }
        Ok(())
    }

    /// A file with no nodes is a library of meshes, and all are shown.
    fn add_loose_meshes(&mut self) -> Result<()> {
        for mesh in 0..self.asset.document.meshes.len() {
            let (figure, id) = (self.figures.of(mesh, None)?, self.add(Node::default())?);
            self.carry(figure, id, None, DAffine3::IDENTITY)?;
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Layout> {
        for (index, figure) in std::mem::take(&mut self.skinned) {
            let root = self.add(named_as(&self.asset.document.nodes[index]))?;
            self.carry(figure, root, Some(index), DAffine3::IDENTITY).at("node", index)?;
        }
        self.cameras.sort_by_key(|&(index, _)| index);
        let cameras = self.cameras.into_iter().map(|(_, camera)| camera).collect();
        Ok(Layout { cameras, meshes: self.figures.meshes, skins: self.figures.skins, ..self.layout })
    }
}

fn named_as(node: &schema::Node) -> Node {
    Node { name: Some(text::plain(&node.name).into_boxed_str()).filter(|name| !name.is_empty()), ..Node::default() }
}
