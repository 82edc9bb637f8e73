//! Every skin's joints, kept in step with their nodes.

use glam::DAffine3;

use crate::scene::{DeformerId, NodeId, Scene, SkinId};

#[derive(Debug)]
pub struct Skeletons {
    /// For each skin, where each joint carries a vertex.
    pub posed: Vec<Vec<DAffine3>>,
    /// Every joint of every skin, in the order of their nodes.
    joints: Vec<(NodeId, SkinId, u32)>,
    /// For each skin.
    wearers: Vec<Vec<DeformerId>>,
}

impl Skeletons {
    pub fn new(scene: &Scene) -> Self {
        let skins = (0..).map(SkinId).zip(&scene.skins);
        let mut joints: Vec<_> =
            skins.flat_map(|(id, skin)| (0..).zip(skin).map(move |(index, joint)| (joint.node, id, index))).collect();
        joints.sort_unstable();
        let mut wearers = vec![Vec::new(); scene.skins.len()];
        for (id, deformer) in (0..).map(DeformerId).zip(&scene.deformers) {
            deformer.skin.inspect(|skin| wearers[skin.0 as usize].push(id));
        }
        Self { posed: scene.posed_skins(), joints, wearers }
    }

    /// Takes the new places of some nodes, which come in order. Adds to `bent` the skins that they are joints of.
    pub fn follow(&mut self, scene: &Scene, placed: &[(NodeId, DAffine3)], bent: &mut Vec<SkinId>) {
        let (Some(&(first, _)), Some(&(last, _))) = (placed.first(), placed.last()) else { return };
        let later = &self.joints[self.joints.partition_point(|joint| joint.0 < first)..];
        for &(node, skin, index) in later.iter().take_while(|joint| joint.0 <= last) {
            let world_from_joint = placed[(node.0 - first.0) as usize].1;
            self.posed[skin.0 as usize][index as usize] =
                world_from_joint * scene.skin(skin)[index as usize].joint_from_mesh;
            if bent.last() != Some(&skin) {
                bent.push(skin);
            }
        }
    }

    pub fn wearers(&self, skin: SkinId) -> &[DeformerId] {
        &self.wearers[skin.0 as usize]
    }
}
