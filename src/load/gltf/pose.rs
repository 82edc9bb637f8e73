//! Bakes morph targets and skins into vertices, in the pose that the file's nodes have at rest.

use glam::{DAffine3, DMat3, DVec3};

use super::asset::Asset;
use super::hierarchy;
use super::schema::{Attributes, Shape};
use super::vertices::Vertices;
use crate::load::draft::Draft;
use crate::load::error::{Result, item, require};
use crate::scene::Topology;

pub fn morph(draft: &mut Draft, vertices: &Vertices, target: &Attributes, weight: f64) -> Result<()> {
    for (position, displacement) in draft.positions.iter_mut().zip(vertices.displacements(target, "POSITION")?) {
        *position += weight * displacement;
    }
    for (normal, displacement) in draft.normals.iter_mut().zip(vertices.displacements(target, "NORMAL")?) {
        *normal += (weight * displacement).as_vec3();
    }
    if !draft.tangents.is_empty() {
        let displacements = vertices.displacements(target, "TANGENT").unwrap_or_default();
        for (tangent, displacement) in draft.tangents.iter_mut().zip(displacements) {
            *tangent += (weight * displacement).as_vec3().extend(0.0);
        }
    }
    Ok(())
}

pub struct Skin {
    /// For each joint, where it carries a vertex that is bound to it alone.
    world_from_mesh: Vec<DAffine3>,
}

/// A weighted sum of joints' matrices.
#[derive(Clone, Copy)]
struct Blend {
    sum: DAffine3,
    weight: f64,
}

impl Blend {
    fn add(&mut self, joint: &DAffine3, weight: f64) {
        self.sum.matrix3 += joint.matrix3 * weight;
        self.sum.translation += joint.translation * weight;
        self.weight += weight;
    }

    /// Rounded weights seldom add up to one, which would show far from the origin.
    fn average(self) -> DAffine3 {
        if self.weight == 0.0 {
            return DAffine3::IDENTITY;
        }
        DAffine3::from_mat3_translation(self.sum.matrix3 / self.weight, self.sum.translation / self.weight)
    }
}

impl Skin {
    pub fn new(asset: &Asset, index: usize, world_from_node: &[DAffine3]) -> Result<Self> {
        let skin = &asset.document.skins[index];
        let binds = skin.inverse_bind_matrices.map(|binds| asset.accessor(binds, &[Shape::Mat4])).transpose()?;
        let is_complete = binds.as_ref().is_none_or(|binds| binds.count >= skin.joints.len());
        require!(is_complete, "it has fewer inverse bind matrices than joints");

        let place = |(joint, &node): (usize, &usize)| {
            let joint_from_mesh =
                binds.as_ref().map_or(DAffine3::IDENTITY, |binds| hierarchy::affine(&binds.get(joint)));
            Ok(*item(world_from_node, node, "node")? * joint_from_mesh)
        };
        Ok(Self { world_from_mesh: skin.joints.iter().enumerate().map(place).collect::<Result<_>>()? })
    }

    /// Moves `draft` into world space.
    pub fn deform(&self, draft: &mut Draft, vertices: &Vertices) -> Result<()> {
        let mut is_mirrored = Vec::with_capacity(draft.positions.len());
        for (vertex, blend) in self.blends(vertices, draft.positions.len())?.into_iter().enumerate() {
            let world_from_mesh = blend.average();
            draft.positions[vertex] = world_from_mesh.transform_point3(draft.positions[vertex]);
            if let Some(normal) = draft.normals.get_mut(vertex) {
                *normal = carry_normal(world_from_mesh.matrix3, normal.as_dvec3()).as_vec3();
            }
            if let Some(tangent) = draft.tangents.get_mut(vertex) {
                let linear = world_from_mesh.matrix3.as_mat3();
                *tangent = (linear * tangent.truncate()).extend(tangent.w * linear.determinant().signum());
            }
            is_mirrored.push(world_from_mesh.matrix3.determinant() < 0.0);
        }
        if draft.topology == Topology::Triangles {
            let triangles = draft.indices.as_chunks_mut::<3>().0.iter_mut();
            triangles.filter(|triangle| is_mirrored[triangle[0] as usize]).for_each(|triangle| triangle.swap(1, 2));
        }
        Ok(())
    }

    /// Joints come four to an attribute, in as many attributes as a vertex needs.
    fn blends(&self, vertices: &Vertices, count: usize) -> Result<Vec<Blend>> {
        let mut blends = vec![Blend { sum: DAffine3::ZERO, weight: 0.0 }; count];
        for set in 0.. {
            let joints =
                vertices.read(&format!("JOINTS_{set}"), &[Shape::Vec4], |joints, vertex| joints.get::<4>(vertex))?;
            if joints.is_empty() {
                break;
            }
            for ((blend, joints), weights) in
                blends.iter_mut().zip(joints).zip(vertices.fractions(&format!("WEIGHTS_{set}"))?)
            {
                for (joint, weight) in joints.into_iter().zip(weights.to_array()).filter(|&(_, weight)| weight > 0.0) {
                    blend.add(item(&self.world_from_mesh, joint as usize, "joint")?, weight.into());
                }
            }
        }
        Ok(blends)
    }
}

/// By the inverse transpose, written with cofactors so that a flattening matrix divides nothing by zero.
fn carry_normal(matrix: DMat3, normal: DVec3) -> DVec3 {
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = matrix;
    let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
    (cofactors * normal * matrix.determinant().signum()).normalize_or_zero()
}
