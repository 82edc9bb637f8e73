//! The world transforms of meshes and of skin joints, which are kept up to date as nodes move.

use glam::{DAffine3, DVec3, Mat3, Vec4};

use crate::scene::{DeformerId, NodeId, Pose, Scene, SkinId};

/// An affine transform with an `f64` translation, because `f32` is accurate only to 8 mm at 100 km.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    linear: Mat3,
    translation: DVec3,
}

impl Placement {
    pub fn new(matrix: DAffine3) -> Self {
        Self { linear: matrix.matrix3.as_mat3(), translation: matrix.translation }
    }

    pub fn measured_from(&self, point: DVec3) -> DAffine3 {
        DAffine3::from_mat3_translation(self.linear.as_dmat3(), self.translation - point)
    }

    /// Returns the three matrix rows for camera-relative rendering. The origin is subtracted in `f64`, before rounding.
    pub fn rows_from(&self, render_origin: DVec3) -> [Vec4; 3] {
        let translation = (self.translation - render_origin).as_vec3();
        [0, 1, 2].map(|row| self.linear.row(row).extend(translation[row]))
    }
}

/// The skinning matrices of every skin, kept in step with the nodes of their joints.
#[derive(Debug)]
pub struct Skeletons {
    /// The skinning matrices: one list for each skin, with one matrix for each joint.
    pub posed: Vec<Vec<DAffine3>>,
    /// Every joint of every skin, as its node, its skin and its index in that skin. They are sorted by node.
    joints: Vec<(NodeId, SkinId, u32)>,
    /// For each skin, the deformers that use it.
    deformers_using: Vec<Vec<DeformerId>>,
}

impl Skeletons {
    pub fn new(scene: &Scene) -> Self {
        let skins = (0..).map(SkinId).zip(&scene.skins);
        let mut joints: Vec<_> =
            skins.flat_map(|(id, skin)| (0..).zip(skin).map(move |(index, joint)| (joint.node, id, index))).collect();
        joints.sort_unstable();
        let mut deformers_using = vec![Vec::new(); scene.skins.len()];
        for (id, deformer) in (0..).map(DeformerId).zip(&scene.deformers) {
            if let Some(skin) = deformer.skin {
                deformers_using[skin.0 as usize].push(id);
            }
        }
        Self { posed: scene.posed_skins(), joints, deformers_using }
    }

    /// Updates the skinning matrices from the new transforms of some consecutive nodes. Adds the skins that changed to
    /// `moved_skins`.
    pub fn follow(&mut self, scene: &Scene, placed: &[(NodeId, DAffine3)], moved_skins: &mut Vec<SkinId>) {
        let (Some(&(first, _)), Some(&(last, _))) = (placed.first(), placed.last()) else { return };
        let later = &self.joints[self.joints.partition_point(|joint| joint.0 < first)..];
        for &(node, skin, index) in later.iter().take_while(|joint| joint.0 <= last) {
            let world_from_joint = placed[(node.0 - first.0) as usize].1;
            self.posed[skin.0 as usize][index as usize] =
                world_from_joint * scene.skin(skin)[index as usize].joint_from_mesh;
            if moved_skins.last() != Some(&skin) {
                moved_skins.push(skin);
            }
        }
    }

    pub fn deformers_using(&self, skin: SkinId) -> &[DeformerId] {
        &self.deformers_using[skin.0 as usize]
    }
}

pub(super) fn pose_of<'a>(scene: &'a Scene, skeletons: &'a Skeletons, node: NodeId) -> Pose<'a> {
    scene.deformer_of(node).map_or(Pose::default(), |deformer| scene.pose(deformer, &skeletons.posed))
}

/// Returns the placement of a node's mesh. Positions are measured from the mesh's origin, or if they are skinned, from
/// where the skin has moved that origin.
pub(super) fn placement(scene: &Scene, skeletons: &Skeletons, (id, world_from_node): (NodeId, DAffine3)) -> Placement {
    let pivot = scene.node(id).mesh.map(|mesh| pose_of(scene, skeletons, id).pivot(scene.mesh(mesh).origin));
    Placement::new(world_from_node * DAffine3::from_translation(pivot.unwrap_or_default()))
}
