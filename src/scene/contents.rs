//! The [`Scene`] itself: the lists that it is made of, and the ways to add to them.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use glam::DVec3;

use super::animation::{Animation, Channel, Target, Trs};
use super::camera::{FileCamera, FileLens, Handling};
use super::light::PunctualLight;
use super::material::{Material, MaterialId};
use super::mesh::{Mesh, MeshId};
use super::node::{Deformer, Node, NodeId, Skin};
use super::reconstruction::{Calibration, Photograph, Tracks};
use super::texture::{Image, ImageId};
use crate::math::ProjectionKind;
use crate::platform::files::Stamps;

/// Everything that is drawn, in the file's own units and axes.
///
/// The rest of the program relies on these invariants, which whoever builds a scene must keep: every id and index is in
/// range, every vertex is used, every number is finite, names and warnings hold no control characters, and `nodes` is
/// in depth-first order.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// Each parent is followed by all of its descendants, so a subtree is a range.
    pub nodes: Vec<Node>,
    pub meshes: Vec<Mesh>,
    pub materials: Vec<Material>,
    pub images: Vec<Image>,
    pub cameras: Vec<FileCamera>,
    pub lights: Vec<PunctualLight>,
    pub skins: Vec<Skin>,
    /// These are sorted by node.
    pub deformers: Vec<Deformer>,
    pub animations: Vec<Animation>,
    /// The rest pose of every animated node. It supplies the parts of the transform that a clip does not drive.
    pub rest_poses: BTreeMap<NodeId, Trs>,
    /// The tracks of a COLMAP model's points.
    pub tracks: Tracks,
    pub up: UpAxis,
    pub setting: Option<Setting>,
    pub cutting: Cutting,
    /// The canonical path of the model's own file, or of a COLMAP model's folder, however the user named it.
    pub path: Option<PathBuf>,
    /// The files that the scene was read from.
    pub files: Stamps,
    /// What was skipped or repaired while reading, a sentence each.
    pub warnings: Vec<String>,
}

/// How finely meshes are cut into clusters for culling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cutting {
    #[default]
    Fine,
    /// Only huge meshes are cut. This suits a mesh that many nodes share, which takes an instanced draw for each
    /// cluster. The town uses it too, so that it has exactly as many objects as were asked for.
    OnlyIfHuge,
}

/// The axis that a file's format takes to be up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UpAxis {
    #[default]
    Y,
    Z,
}

impl UpAxis {
    pub fn direction(self) -> DVec3 {
        match self {
            Self::Y => DVec3::Y,
            Self::Z => DVec3::Z,
        }
    }
}

/// Viewing hints for a scene that is a place to move through. A scene without them is framed from outside, and its size
/// sets the speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting {
    /// The eye and the target of the first view.
    pub eye: DVec3,
    pub target: DVec3,
    /// The flying speed, in units per second.
    pub speed: f64,
    /// The distance over which haze hides half of a surface's colour.
    pub haze_distance: f64,
}

/// The lengths of a scene's lists at some moment, which [`Scene::detach`] can go back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    pub nodes: usize,
    pub cameras: usize,
    pub animations: usize,
}

impl Scene {
    /// Adds `node`, whose parent must be the last node or one of that node's ancestors.
    pub fn add_node(&mut self, node: Node) -> NodeId {
        NodeId(push(&mut self.nodes, node))
    }

    pub fn add_mesh(&mut self, mesh: Mesh) -> MeshId {
        MeshId(push(&mut self.meshes, mesh))
    }

    pub fn add_material(&mut self, material: Material) -> MaterialId {
        MaterialId(push(&mut self.materials, material))
    }

    pub fn add_image(&mut self, image: Image) -> ImageId {
        ImageId(push(&mut self.images, image))
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    pub fn mesh(&self, id: MeshId) -> &Mesh {
        &self.meshes[id.0 as usize]
    }

    pub fn material(&self, id: MaterialId) -> &Material {
        &self.materials[id.0 as usize]
    }

    pub fn add_photograph(&mut self, name: String, photograph: Photograph) {
        let Photograph { lens: Calibration { kind, size, intrinsics, .. }, pose, convention, .. } = photograph;
        let node = self.add_node(Node { parent_from_node: convention.world_from_view(pose), ..Node::default() });
        let window = intrinsics.window_at(1.0, size);
        let lens = match kind {
            ProjectionKind::Perspective => FileLens::Perspective { fov_y: 2.0 * (window.size().y / 2.0).atan() },
            ProjectionKind::Orthographic => FileLens::Orthographic { height: window.size().y },
        };
        let (shift, pixel_aspect) = (window.shift().to_array(), Some(intrinsics.fy / intrinsics.fx));
        let handling = Handling { distance: None, shift, pixel_aspect, fits_near: true, fits_far: true };
        let (aspect, photograph) = (Some(window.size().x / window.size().y), Some(Arc::new(photograph)));
        self.cameras.push(FileCamera { name, node, lens, aspect, near: 0.0, far: f64::INFINITY, handling, photograph });
    }

    /// Returns the photographs of a reconstruction, each with the index of its camera.
    pub fn photographs(&self) -> impl Iterator<Item = (usize, &Photograph)> + Clone {
        self.cameras.iter().enumerate().filter_map(|(index, camera)| Some((index, camera.photograph.as_deref()?)))
    }

    pub fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len(), cameras: self.cameras.len(), animations: self.animations.len() }
    }

    /// Appends the cameras of `other`, which has no meshes, with their nodes and their animations.
    pub fn attach(&mut self, other: &Self) {
        let first = self.nodes.len() as u32;
        let moved = |node: NodeId| NodeId(first + node.0);
        let channel = |channel: &Channel| match channel.target {
            Target::Node(node, path) => Some(Channel { target: Target::Node(moved(node), path), ..channel.clone() }),
            Target::Weights(_) => None,
        };
        let clip = |clip: &Animation| Animation {
            channels: clip.channels.iter().filter_map(channel).collect(),
            ..clip.clone()
        };
        self.nodes.reserve_exact(other.nodes.len());
        self.nodes.extend(other.nodes.iter().map(|node| Node { parent: node.parent.map(moved), ..node.clone() }));
        self.cameras.extend(other.cameras.iter().map(|it| FileCamera { node: moved(it.node), ..it.clone() }));
        self.animations.extend(other.animations.iter().map(clip));
        self.rest_poses.extend(other.rest_poses.iter().map(|(&node, &pose)| (moved(node), pose)));
    }

    /// Removes everything that has been attached since `mark`.
    pub fn detach(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.cameras.truncate(mark.cameras);
        self.animations.truncate(mark.animations);
        self.rest_poses.split_off(&NodeId(mark.nodes as u32));
    }
}

fn push<T>(items: &mut Vec<T>, item: T) -> u32 {
    items.push(item);
    (items.len() - 1) as u32
}
