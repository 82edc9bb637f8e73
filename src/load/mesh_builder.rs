//! Collects geometry as a file gives it, then cleans it up and turns it into a [`Mesh`]. Every reader uses this.

use glam::{DVec3, Vec2, Vec3, Vec4};

use super::error::Result;
use super::indexing::UsedVertices;
use super::limits;
use super::polygons::area_normal;
use super::report::Warnings;
use crate::scene::{Color, Deformation, MaterialId, Mesh, Node, Primitive, Scene, Topology, local_origin};

/// One [`Primitive`] of a mesh under construction, with positions in `f64`. Its indices must be in range, but any other
/// number may be infinite or NaN.
#[derive(Debug, Default)]
pub struct MeshBuilder {
    pub topology: Topology,
    pub indices: Vec<u32>,
    pub positions: Vec<DVec3>,
    pub normals: Vec<Vec3>,
    pub tangents: Vec<Vec4>,
    pub uvs: [Vec<Vec2>; 2],
    pub colors: Vec<Color>,
    pub deformation: Option<Box<Deformation>>,
    pub material: MaterialId,
}

/// Drops non-finite and unused vertices, and makes positions relative to a local origin so that they fit in `f32`.
/// Returns `None` if nothing is left to draw.
pub fn finish_mesh(name: String, mut builders: Vec<MeshBuilder>, warnings: &Warnings) -> Option<Mesh> {
    for builder in &mut builders {
        warnings.count_dropped_vertices(builder.drop_non_finite());
        builder.drop_unused_vertices();
    }
    builders.retain(|builder| !builder.indices.is_empty());
    let count = builders.iter().map(|builder| builder.positions.len()).reduce(usize::saturating_add)?;
    let origin = local_origin(builders.iter().flat_map(|builder| &builder.positions).copied(), count);
    Some(Mesh { name, origin, primitives: builders.into_iter().map(|builder| builder.finish(origin)).collect() })
}

/// Builds a mesh and adds it to `scene` on a node of its own, unless it has nothing to draw.
pub fn add_object(scene: &mut Scene, name: String, builders: Vec<MeshBuilder>, warnings: &Warnings) -> Result<()> {
    finish_mesh(name, builders, warnings).map_or(Ok(()), |mesh| place_mesh(scene, mesh))
}

/// Adds `mesh` to `scene` on a root node, for the formats that have no hierarchy.
pub fn place_mesh(scene: &mut Scene, mesh: Mesh) -> Result<()> {
    let mesh = Some(scene.add_mesh(mesh));
    scene.add_node(Node { mesh, ..Node::default() });
    limits::NODES.check(scene.nodes.len())
}

/// Flips V. OBJ and PLY put the UV origin at the bottom left of an image, and a scene puts it at the top left.
pub fn uv_from_bottom_left(uv: Vec2) -> Vec2 {
    Vec2::new(uv.x, 1.0 - uv.y)
}

/// Packs linear RGBA, clamped to the range from 0 to 1.
pub fn pack_color(linear: Vec4) -> Color {
    // The cast saturates, and takes NaN to zero.
    linear.to_array().map(|channel| (channel * f32::from(u16::MAX) + 0.5) as u16)
}

/// A coordinate that overflows `f32` counts as infinite.
fn is_drawable(position: DVec3) -> bool {
    position.as_vec3().is_finite()
}

impl MeshBuilder {
    /// Copies the given vertices, in the given order, into a new builder that has no indices.
    pub fn pick(&self, vertices: &[u32]) -> Self {
        fn pick<T: Copy>(attribute: &[T], vertices: &[u32]) -> Vec<T> {
            vertices.iter().map_while(|&vertex| attribute.get(vertex as usize).copied()).collect()
        }
        Self {
            positions: pick(&self.positions, vertices),
            normals: pick(&self.normals, vertices),
            tangents: pick(&self.tangents, vertices),
            uvs: self.uvs.each_ref().map(|uvs| pick(uvs, vertices)),
            colors: pick(&self.colors, vertices),
            ..Self::default()
        }
    }

    /// Flips the normals if most of them oppose the winding, for formats that do not define the front face.
    ///
    /// A mirrored export may wind clockwise and keep its outward normals. Two-sided lighting is correct only when the
    /// normals are on the anticlockwise side.
    pub fn align_normals_with_winding(&mut self) {
        const SAMPLES: usize = 256;
        let triangles = self.indices.as_chunks::<3>().0;
        if self.topology != Topology::Triangles || self.normals.is_empty() {
            return;
        }
        let is_opposed = |corners: &&[u32; 3]| {
            area_normal(*corners, &self.positions).dot(self.normals[corners[0] as usize].as_dvec3()) < 0.0
        };
        let sample = triangles.iter().step_by((triangles.len() / SAMPLES) | 1);
        if 4 * sample.clone().filter(is_opposed).count() > 3 * sample.len() {
            for normal in &mut self.normals {
                *normal = -*normal;
            }
        }
    }

    /// Removes every triangle, line or point that uses a non-finite vertex. Returns the number of such vertices.
    fn drop_non_finite(&mut self) -> usize {
        let dropped = self.positions.iter().filter(|&&position| !is_drawable(position)).count();
        if dropped > 0 {
            let is_whole = |element: &&[u32]| element.iter().all(|&index| is_drawable(self.positions[index as usize]));
            let elements = self.indices.chunks_exact(self.topology.corners());
            self.indices = elements.filter(is_whole).flatten().copied().collect();
        }
        dropped
    }

    fn drop_unused_vertices(&mut self) {
        let (count, used) = (self.positions.len(), UsedVertices::renumber(&mut self.indices));
        used.apply(&mut self.positions);
        used.apply(&mut self.normals);
        used.apply(&mut self.tangents);
        used.apply(&mut self.colors);
        for uvs in &mut self.uvs {
            used.apply(uvs);
        }
        if let Some(deformation) = &mut self.deformation
            && used.len() < count
        {
            **deformation = deformation.pick(&used.old_indices());
        }
    }

    fn finish(self, origin: DVec3) -> Primitive {
        let Self {
            topology,
            mut indices,
            positions,
            mut normals,
            mut tangents,
            mut uvs,
            colors,
            deformation,
            material,
        } = self;
        for normal in normals.iter_mut().filter(|normal| !normal.is_finite()) {
            *normal = Vec3::ZERO;
        }
        for tangent in tangents.iter_mut().filter(|tangent| !tangent.is_finite()) {
            *tangent = Vec4::ZERO;
        }
        for uv in uvs.iter_mut().flatten().filter(|uv| !uv.is_finite()) {
            *uv = Vec2::ZERO;
        }
        indices.shrink_to_fit();
        let positions = positions.iter().map(|&position| (position - origin).as_vec3()).collect();
        Primitive { topology, indices, positions, normals, tangents, uvs, colors, deformation, material }
    }
}
