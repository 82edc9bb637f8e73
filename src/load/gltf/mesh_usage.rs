//! Tracks which meshes and skins the nodes use, so that a mesh is read once however many skins and weights it is given.

use std::collections::{HashMap, HashSet};

use super::schema::{Document, Mesh, Path};
use crate::load::error::{Result, item};
use crate::load::limits;
use crate::scene::{MeshId, SkinId};

/// One of the file's meshes, and which kinds of deformation must be read with it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MeshVariant {
    pub mesh: usize,
    pub is_skinned: bool,
    /// This is false if no weight and no animation ever uses the mesh's morph targets, which are then not read.
    pub is_morphed: bool,
}

impl MeshVariant {
    pub fn is_deformed(self) -> bool {
        self.is_skinned || self.is_morphed
    }
}

/// A node's mesh, with the skin and morph weights that the node gives it.
pub struct NodeMesh {
    /// An index into [`MeshUsage::meshes`].
    pub mesh: MeshId,
    /// An index into [`MeshUsage::skins`].
    pub skin: Option<SkinId>,
    /// The morph weights, which are empty unless the mesh is morphed.
    pub weights: Vec<f64>,
}

pub struct MeshUsage<'a> {
    pub meshes: Vec<MeshVariant>,
    /// The file's index for each skin that is used.
    pub skins: Vec<usize>,
    document: &'a Document,
    /// For each of the file's meshes, the number of morph targets to read.
    targets: Vec<usize>,
    mesh_ids: HashMap<MeshVariant, MeshId>,
    skin_ids: HashMap<usize, SkinId>,
    joints: usize,
    weights: usize,
}

impl<'a> MeshUsage<'a> {
    pub fn new(document: &'a Document) -> Self {
        let morphed = morphed_meshes(document);
        let count = |mesh: &Mesh| mesh.primitives.iter().map(|primitive| primitive.targets.len()).max().unwrap_or(0);
        let targets =
            document.meshes.iter().enumerate().map(|(index, it)| morphed.get(&index).map_or(0, |_| count(it)));
        let (meshes, skins, mesh_ids, skin_ids) = Default::default();
        Self { meshes, skins, document, targets: targets.collect(), mesh_ids, skin_ids, joints: 0, weights: 0 }
    }

    /// Records that the file's `node` uses `mesh`.
    pub fn add(&mut self, mesh: usize, node: Option<usize>) -> Result<NodeMesh> {
        let declared = item(&self.document.meshes, mesh, "mesh")?;
        let node = node.map(|node| &self.document.nodes[node]);
        let skin = node.and_then(|node| node.skin).map(|skin| self.skin(skin, declared)).transpose()?.flatten();
        let targets = self.targets[mesh];
        self.weights += targets;
        limits::MORPH_TARGETS.check(targets).and_then(|()| limits::WEIGHTS.check(self.weights))?;
        let given = node.map(|node| &node.weights[..]).filter(|it| !it.is_empty()).unwrap_or(&declared.weights);
        let weights = given.iter().copied().chain(std::iter::repeat(0.0)).take(targets).collect();

        let variant = MeshVariant { mesh, is_skinned: skin.is_some(), is_morphed: targets > 0 };
        let mesh = *self.mesh_ids.entry(variant).or_insert_with(|| {
            self.meshes.push(variant);
            MeshId(self.meshes.len() as u32 - 1)
        });
        Ok(NodeMesh { mesh, skin, weights })
    }

    /// Records the use of a skin. Returns `None` if it has no joints, or if `mesh` has no joint attributes.
    fn skin(&mut self, index: usize, mesh: &Mesh) -> Result<Option<SkinId>> {
        let joints = item(&self.document.skins, index, "skin")?.joints.len();
        if joints == 0 || !mesh.primitives.iter().any(|it| it.attributes.contains_key("JOINTS_0")) {
            return Ok(None);
        }
        let id = *self.skin_ids.entry(index).or_insert_with(|| {
            self.joints += joints;
            self.skins.push(index);
            SkinId(self.skins.len() as u32 - 1)
        });
        limits::JOINTS.check(self.joints).map(|()| Some(id))
    }
}

fn morphed_meshes(document: &Document) -> HashSet<usize> {
    let is_any = |weights: &[f64]| weights.iter().any(|&weight| weight != 0.0);
    let clips = document.animations.iter().flat_map(|clip| &clip.0);
    let targets = clips.flat_map(|clip| &clip.channels).flat_map(|channel| &channel.0).map(|channel| &channel.target);
    let animated = targets.filter(|it| it.path == Path::Weights).filter_map(|it| document.nodes.get(it.node?));
    let of_nodes = document.nodes.iter().filter(|node| is_any(&node.weights)).chain(animated).filter_map(|it| it.mesh);
    of_nodes.chain((0..document.meshes.len()).filter(|&mesh| is_any(&document.meshes[mesh].weights))).collect()
}
