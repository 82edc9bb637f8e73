//! How nodes use meshes. However many skins and weights a mesh is given, it is read once.

use std::collections::{HashMap, HashSet};

use super::schema::{Document, Mesh, Path};
use crate::load::error::{Result, item};
use crate::load::limits;
use crate::scene::{MeshId, SkinId};

/// A mesh of the file, and what must be read with it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MeshUse {
    pub mesh: usize,
    pub is_skinned: bool,
    /// Targets that no weight and no animation ever calls on are not read.
    pub is_morphed: bool,
}

impl MeshUse {
    pub fn is_deformed(self) -> bool {
        self.is_skinned || self.is_morphed
    }
}

pub struct Figure {
    /// A place in [`Figures::meshes`].
    pub mesh: MeshId,
    /// A place in [`Figures::skins`].
    pub skin: Option<SkinId>,
    /// Empty unless it is morphed.
    pub weights: Vec<f64>,
}

pub struct Figures<'a> {
    pub meshes: Vec<MeshUse>,
    /// By their numbers in the file.
    pub skins: Vec<usize>,
    document: &'a Document,
    /// For each of the file's meshes, how many targets are read.
    targets: Vec<usize>,
    mesh_ids: HashMap<MeshUse, MeshId>,
    skin_ids: HashMap<usize, SkinId>,
    joints: usize,
    weights: usize,
}

impl<'a> Figures<'a> {
    pub fn new(document: &'a Document) -> Self {
        let morphed = morphed_meshes(document);
        let count = |mesh: &Mesh| mesh.primitives.iter().map(|primitive| primitive.targets.len()).max().unwrap_or(0);
        let targets =
            document.meshes.iter().enumerate().map(|(index, it)| morphed.get(&index).map_or(0, |_| count(it)));
        let (meshes, skins, mesh_ids, skin_ids) = Default::default();
        Self { meshes, skins, document, targets: targets.collect(), mesh_ids, skin_ids, joints: 0, weights: 0 }
    }

    /// `mesh`, as the file's `node` has it.
    pub fn of(&mut self, mesh: usize, node: Option<usize>) -> Result<Figure> {
        let (declared, node) =
            (item(&self.document.meshes, mesh, "mesh")?, node.map(|node| &self.document.nodes[node]));
        let skin = node.and_then(|node| node.skin).map(|skin| self.skin(skin, declared)).transpose()?.flatten();
        let targets = self.targets[mesh];
        self.weights += targets;
        limits::MORPH_TARGETS.check(targets).and_then(|()| limits::WEIGHTS.check(self.weights))?;
        let given = node.map(|node| &node.weights[..]).filter(|it| !it.is_empty()).unwrap_or(&declared.weights);
        let weights = given.iter().copied().chain(std::iter::repeat(0.0)).take(targets).collect();

        let used = MeshUse { mesh, is_skinned: skin.is_some(), is_morphed: targets > 0 };
        let mesh = *self.mesh_ids.entry(used).or_insert_with(|| {
            self.meshes.push(used);
            MeshId(self.meshes.len() as u32 - 1)
        });
        Ok(Figure { mesh, skin, weights })
    }

    /// `None` if nothing of `mesh` is bound to it.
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
