//! Flattens the node tree in depth-first order, and collects the meshes, cameras and lights that are attached to it.

use std::collections::HashMap;
use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};
use std::f64::consts::PI;

use glam::{DAffine3, Vec3};

use super::buffers::Asset;
use super::hierarchy::{self, Hierarchy};
use super::mesh_usage::{MeshUsage, MeshVariant, NodeMesh};
use super::schema::{self, Camera, CameraExtras, CameraFields, Instancing, Lenient, Light, Shape};
use crate::load::context::LoadScope;
use crate::load::error::{Fault, Locate, Result, item, require};
use crate::load::{limits, text};
use crate::scene::{
    Deformer, DeformerId, FileCamera, FileLens, Handling, LightKind, MeshId, Node, NodeId, PunctualLight,
};

#[derive(Default)]
pub struct SceneGraph {
    /// The nodes' mesh ids are indices into `meshes`.
    pub nodes: Vec<Node>,
    pub cameras: Vec<FileCamera>,
    pub lights: Vec<PunctualLight>,
    pub meshes: Vec<MeshVariant>,
    pub deformers: Vec<Deformer>,
    /// The file's index for each skin that a deformer uses.
    pub skins: Vec<usize>,
    /// For each of the file's nodes, the scene node that it became.
    pub node_ids: Vec<Option<NodeId>>,
    pub deformer_of_node: HashMap<usize, DeformerId>,
    pub has_hidden_mesh: bool,
}

impl SceneGraph {
    pub fn new(asset: &Asset, hierarchy: &Hierarchy, scope: LoadScope) -> Result<Self> {
        let graph = Self { node_ids: vec![None; asset.document.nodes.len()], ..Self::default() };
        let mut traversal = Traversal {
            asset,
            hierarchy,
            scope,
            graph,
            mesh_usage: MeshUsage::new(asset.document),
            skinned: Vec::new(),
            cameras: Vec::new(),
        };
        let roots = hierarchy.roots.iter().map(|&root| (root, None, NodeVisibility::Shown));
        let skeletons = hierarchy.skeleton_roots.iter().map(|&root| (root, None, NodeVisibility::Skeleton));
        let mut pending: Vec<_> = roots.chain(skeletons).rev().collect();
        while let Some((index, parent, inherited)) = pending.pop() {
            let node = &asset.document.nodes[index];
            let visibility = if node.is_hidden() { inherited.max(NodeVisibility::Hidden) } else { inherited };
            let id = traversal.visit(index, parent, visibility).at("node", index)?;
            pending.extend(node.children.iter().rev().map(|&child| (child, Some(id), visibility)));
        }
        if asset.document.nodes.is_empty() && scope == LoadScope::Everything {
            traversal.add_loose_meshes()?;
        }
        traversal.finish()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum NodeVisibility {
    Shown,
    /// `KHR_node_visibility` hides the node's mesh and light, but its camera is still loaded.
    Hidden,
    /// The node is outside the scene, but may be a joint of a skin.
    Skeleton,
}

struct Traversal<'a> {
    asset: &'a Asset<'a>,
    hierarchy: &'a Hierarchy,
    scope: LoadScope,
    graph: SceneGraph,
    mesh_usage: MeshUsage<'a>,
    /// glTF ignores the transform of a skinned mesh's node, so these are added last, as roots.
    skinned: Vec<(usize, NodeMesh)>,
    /// Each camera with its index in the file.
    cameras: Vec<(usize, FileCamera)>,
}

impl Traversal<'_> {
    fn visit(&mut self, index: usize, parent: Option<NodeId>, visibility: NodeVisibility) -> Result<NodeId> {
        let node = &self.asset.document.nodes[index];
        let id = self.add(Node { parent, parent_from_node: hierarchy::parent_from_node(node), ..named_as(node) })?;
        self.graph.node_ids[index] = Some(id);
        if let Some(camera) = node.camera
            && visibility != NodeVisibility::Skeleton
        {
            self.add_camera(camera, id, &node.name)?;
        }
        self.graph.has_hidden_mesh |= node.mesh.is_some() && visibility == NodeVisibility::Hidden;
        if (visibility, self.scope) != (NodeVisibility::Shown, LoadScope::Everything) {
            return Ok(id);
        }
        match node.mesh.map(|mesh| self.mesh_usage.add(mesh, Some(index))).transpose()? {
            Some(node_mesh) if node_mesh.skin.is_some() => self.skinned.push((index, node_mesh)),
            Some(node_mesh) => self.attach_mesh(node_mesh, id, Some(index), self.hierarchy.world_from_node[index])?,
            None => {}
        }
        if let Some(light) = node.extensions.punctual.and_then(|it| it.light) {
            self.add_light(light, id);
        }
        Ok(id)
    }

    /// Attaches a mesh and its deformer to `id`, which must be the last node added. `index` is that node in the file.
    fn attach_mesh(
        &mut self,
        node_mesh: NodeMesh,
        id: NodeId,
        index: Option<usize>,
        world_from_node: DAffine3,
    ) -> Result<()> {
        let instancing = index.and_then(|index| self.asset.document.nodes[index].extensions.instancing.as_deref());
        let instancing = instancing.filter(|instancing| !instancing.attributes.is_empty());
        self.place(node_mesh.mesh, id, instancing, world_from_node)?;
        let NodeMesh { skin, weights, .. } = node_mesh;
        if skin.is_some() || !weights.is_empty() {
            let SceneGraph { nodes, deformers, deformer_of_node, .. } = &mut self.graph;
            deformer_of_node.extend(index.map(|index| (index, DeformerId(deformers.len() as u32))));
            deformers.push(Deformer { nodes: id.0..nodes.len() as u32, skin, weights });
        }
        Ok(())
    }

    fn add(&mut self, node: Node) -> Result<NodeId> {
        limits::NODES.check(self.graph.nodes.len() + 1)?;
        self.graph.nodes.push(node);
        Ok(NodeId(self.graph.nodes.len() as u32 - 1))
    }

    fn add_camera(&mut self, index: usize, node: NodeId, node_name: &str) -> Result<()> {
        match convert_camera(item(&self.asset.document.cameras, index, "camera")?, node, node_name) {
            Ok(camera) => self.cameras.push((index, camera)),
            Err(fault) => self.asset.context.warnings.add(format_args!("camera {index} is left out: {fault}")),
        }
        Ok(())
    }

    fn add_light(&mut self, index: usize, node: NodeId) {
        let (declared, warnings) = (&self.asset.document.extensions.punctual.lights, &self.asset.context.warnings);
        match item(declared, index, "light").and_then(|light| convert_light(light, node)) {
            Ok(light) if self.graph.lights.len() < PunctualLight::MOST => self.graph.lights.push(light),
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
            self.graph.nodes[parent.0 as usize].mesh = Some(mesh);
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
        limits::NODES.check(self.graph.nodes.len().saturating_add(count))?;
        for instance in 0..count {
            let parent_from_node = hierarchy::trs(
                translations.as_ref().map_or([0.0; 3], |translations| translations.get(instance)),
                rotations.as_ref().map(|rotations| rotations.get(instance)),
                scales.as_ref().map(|scales| scales.get(instance)),
            )
            .matrix();
            hierarchy::require_finite(world_from_parent * parent_from_node).at("instance", instance)?;
            self.graph.nodes.push(Node { name: None, parent: Some(parent), parent_from_node, mesh: Some(mesh) });
        }
        Ok(())
    }

    /// Gives every mesh a node. A file with no nodes is a library of meshes, and all of them are shown.
    fn add_loose_meshes(&mut self) -> Result<()> {
        for mesh in 0..self.asset.document.meshes.len() {
            let node_mesh = self.mesh_usage.add(mesh, None)?;
            let id = self.add(Node::default())?;
            self.attach_mesh(node_mesh, id, None, DAffine3::IDENTITY)?;
        }
        Ok(())
    }

    fn finish(mut self) -> Result<SceneGraph> {
        for (index, node_mesh) in std::mem::take(&mut self.skinned) {
            let root = self.add(named_as(&self.asset.document.nodes[index]))?;
            self.attach_mesh(node_mesh, root, Some(index), DAffine3::IDENTITY).at("node", index)?;
        }
        self.cameras.sort_by_key(|&(index, _)| index);
        let cameras = self.cameras.into_iter().map(|(_, camera)| camera).collect();
        Ok(SceneGraph { cameras, meshes: self.mesh_usage.meshes, skins: self.mesh_usage.skins, ..self.graph })
    }
}

fn named_as(node: &schema::Node) -> Node {
    Node { name: Some(text::plain(&node.name).into_boxed_str()).filter(|name| !name.is_empty()), ..Node::default() }
}

/// Converts a camera that is attached to `node`. It is an error if its numbers describe no frustum.
fn convert_camera(camera: &Camera, node: NodeId, node_name: &str) -> Result<FileCamera> {
    let (lens, declared) = match (&camera.perspective, &camera.orthographic) {
        (Some(lens @ CameraFields { yfov, znear, .. }), orthographic) if orthographic.is_none() || *yfov != 0.0 => {
            require!(*yfov > 0.0 && *yfov < PI, "its yfov of {yfov} is not an angle between 0 and π radians");
            require!(*znear > 0.0, "its znear of {znear} is not above 0");
            (FileLens::Perspective { fov_y: *yfov }, lens)
        }
        (_, Some(lens)) => {
            require!((2.0 * lens.ymag).is_normal(), "its ymag of {} gives it no height", lens.ymag);
            (FileLens::Orthographic { height: 2.0 * lens.ymag.abs() }, lens)
        }
        _ => return Err(Fault::invalid("it is neither perspective nor orthographic")),
    };
    let (near, far) = (declared.znear, declared.zfar.unwrap_or(f64::INFINITY));
    let aspect = match lens {
        FileLens::Perspective { .. } => declared.aspect_ratio,
        FileLens::Orthographic { .. } => (declared.xmag / declared.ymag).abs(),
    };
    let aspect = Some(aspect).filter(|&aspect| aspect.is_normal() && aspect > 0.0);
    let name = text::plain(if camera.name.is_empty() { node_name } else { &camera.name });
    require!(near < far, "its zfar of {far} is not beyond its znear of {near}");
    Ok(FileCamera { name, node, lens, aspect, near, far, handling: handling(camera), photograph: None })
}

fn handling(camera: &Camera) -> Handling {
    let Some(Lenient(Ok(CameraExtras { clipspace }))) = camera.extras else { return Handling::default() };
    let sound = |value: Option<f64>| value.filter(|&it| (it as f32).is_normal() && it > 0.0);
    Handling { distance: sound(clipspace.distance), pixel_aspect: sound(clipspace.pixel_aspect), ..clipspace }
}

/// A light of this intensity is brighter than the noon sun from a kilometre away.
const LARGEST_INTENSITY: f32 = 1e12;

/// Converts a `KHR_lights_punctual` light that is attached to `node`.
fn convert_light(light: &Light, node: NodeId) -> Result<PunctualLight> {
    let outer = light.spot.outer_cone_angle.unwrap_or(FRAC_PI_4).clamp(0.0, FRAC_PI_2);
    let kind = match light.kind {
        schema::LightKind::Directional => LightKind::Directional,
        schema::LightKind::Point => LightKind::Point,
        schema::LightKind::Spot => LightKind::Spot { inner: light.spot.inner_cone_angle.clamp(0.0, outer), outer },
        schema::LightKind::Unknown => return Err(Fault::invalid("it is not a directional, point or spot light")),
    };
    let color = light.color.map_or(Vec3::ONE, Vec3::from).saturate();
    let intensity = color * light.intensity.unwrap_or(1.0).clamp(0.0, LARGEST_INTENSITY);
    let range = light.range.filter(|range| range.is_normal() && *range > 0.0).unwrap_or(f32::INFINITY);
    Ok(PunctualLight { node, kind, intensity, range })
}
