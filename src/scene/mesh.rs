//! Geometry: indexed lists of triangles, lines or points.

use bytemuck::cast_slice;
use glam::{DAffine3, DMat3, DVec3, Vec2, Vec3, Vec4};

use super::deformation::{Deformation, Pose};
use super::material::MaterialId;

/// An index into [`Scene::meshes`](super::Scene::meshes).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MeshId(pub u32);

/// Linear RGBA, from 0 to `u16::MAX`. Eight bits would lose dark sRGB colours.
pub type Color = [u16; 4];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub name: String,
    /// Adding this to a position gives the file's coordinates. See [`local_origin`].
    pub origin: DVec3,
    pub primitives: Vec<Primitive>,
}

/// The part of a mesh that has one material. Each attribute is either empty or as long as `positions`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Primitive {
    pub topology: Topology,
    /// The indices list whole points, lines or triangles. They are never a strip, a fan or a loop.
    pub indices: Vec<u32>,
    pub positions: Vec<Vec3>,
    /// Normals need not have unit length. Where one is missing or zero, a triangle is shaded flat, and a line or point
    /// is not shaded.
    pub normals: Vec<Vec3>,
    /// A tangent points to the normal map's right, and its w is −1 where the map's up is mirrored. Without tangents,
    /// the frame is derived from the UVs.
    pub tangents: Vec<Vec4>,
    /// There are two UV sets, with (0, 0) at the image's top left.
    pub uvs: [Vec<Vec2>; 2],
    pub colors: Vec<Color>,
    /// This is set if the mesh is skinned or morphed. Every node that has such a mesh has a deformer.
    pub deformation: Option<Box<Deformation>>,
    pub material: MaterialId,
}

impl Primitive {
    pub const STREAMS: usize = 6;

    /// Returns the number of points, lines or triangles.
    pub fn element_count(&self) -> usize {
        self.indices.len() / self.topology.corners()
    }

    /// Returns a vertex in `pose`, in its node's space. `origin` is the origin of the mesh.
    pub fn posed(&self, vertex: usize, origin: DVec3, pose: Pose) -> DVec3 {
        let position = origin + self.positions[vertex].as_dvec3();
        self.deformation.as_ref().map_or(position, |deformation| deformation.posed(vertex, position, pose))
    }

    pub fn vertex_bytes(&self) -> usize {
        self.streams().iter().map(|stream| stream.len()).sum()
    }

    /// Returns the vertex attributes as bytes, in the shader's order.
    pub fn streams(&self) -> [&[u8]; Self::STREAMS] {
        let Self { positions, normals, uvs: [first, second], colors, tangents, .. } = self;
        [
            cast_slice(positions),
            cast_slice(normals),
            cast_slice(first),
            cast_slice(second),
            cast_slice(colors),
            cast_slice(tangents),
        ]
    }
}

/// What a list of indices makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Topology {
    Points,
    Lines,
    #[default]
    Triangles,
}

impl Topology {
    /// Returns how many indices make one point, line or triangle.
    pub const fn corners(self) -> usize {
        match self {
            Self::Points => 1,
            Self::Lines => 2,
            Self::Triangles => 3,
        }
    }

    /// Returns whether `to_from` scales such elements to nothing, which is a common way to hide them. A triangle
    /// vanishes unless two dimensions remain.
    pub fn collapses_under(self, to_from: DMat3) -> bool {
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = to_from;
        let are_parallel = |(a, b): (DVec3, DVec3)| a.cross(b).length_squared() <= 1e-28 * a.dot(a) * b.dot(b);
        match self {
            Self::Triangles => [(x, y), (y, z), (z, x)].into_iter().all(are_parallel),
            Self::Points | Self::Lines => to_from == DMat3::ZERO,
        }
    }

    /// Returns whether the node's transform, or else every joint of `pose`, scales such elements to nothing.
    pub fn collapses_in(self, pose: Pose, world_from_node: DMat3) -> bool {
        let is_collapsed = |joint: &DAffine3| self.collapses_under(joint.matrix3);
        self.collapses_under(world_from_node) || !pose.joints.is_empty() && pose.joints.iter().all(is_collapsed)
    }
}

/// Returns an origin from which most of `count` points keep their precision in `f32`.
///
/// It is zero unless the points are far from zero for their spread, so most GPU buffers hold the file's own numbers. It
/// is judged from a typical point and its nearer neighbours, because a georeferenced model often has an outlier at
/// zero.
pub fn local_origin(points: impl Iterator<Item = DVec3>, count: usize) -> DVec3 {
    const SAMPLES: usize = 255;
    const FAR_IN_SPREADS: f64 = 128.0;
    let mut samples: Vec<DVec3> = points.step_by(count.div_ceil(SAMPLES).max(1)).collect();
    samples.sort_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let Some(&typical) = samples.get(samples.len() / 2) else { return DVec3::ZERO };

    let mut distances: Vec<f64> =
        samples.iter().map(|sample| sample.distance(typical)).filter(|&it| it > 0.0).collect();
    distances.sort_by(f64::total_cmp);
    let spread = distances.get(distances.len() / 4).copied().unwrap_or_default();
    if typical.length() > FAR_IN_SPREADS * spread { typical } else { DVec3::ZERO }
}
