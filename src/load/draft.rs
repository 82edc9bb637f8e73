//! Geometry as a file gives it, and the one path by which it becomes a [`Mesh`].

use glam::{DVec3, Vec2, Vec3, Vec4};

use super::error::Result;
use super::limits;
use super::polygons::area_normal;
use super::selection::Selection;
use super::warnings::Warnings;
use crate::scene::{Color, Deformation, MaterialId, Mesh, Node, Primitive, Scene, Topology, local_origin};

/// A [`Primitive`] with positions in `f64`. Its indices are in range, but any number may be infinite or NaN.
#[derive(Debug, Default)]
pub struct Draft {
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

/// Mends `drafts` and moves them to a local origin. The answer is `None` if nothing is left to draw.
pub fn finish_mesh(name: String, mut drafts: Vec<Draft>, warnings: &Warnings) -> Option<Mesh> {
    for draft in &mut drafts {
        warnings.count_dropped_vertices(draft.drop_non_finite());
        draft.drop_unused_vertices();
    }
    drafts.retain(|draft| !draft.indices.is_empty());
    let count = drafts.iter().map(|draft| draft.positions.len()).reduce(usize::saturating_add)?;
    let origin = local_origin(drafts.iter().flat_map(|draft| &draft.positions).copied(), count);
    Some(Mesh { name, origin, primitives: drafts.into_iter().map(|draft| draft.finish(origin)).collect() })
}

/// Adds a mesh of `drafts` to `scene` on a node of its own, unless they hold nothing to draw.
pub fn add_object(scene: &mut Scene, name: String, drafts: Vec<Draft>, warnings: &Warnings) -> Result<()> {
    finish_mesh(name, drafts, warnings).map_or(Ok(()), |mesh| place_mesh(scene, mesh))
}

/// Adds `mesh` to `scene` on a root node, for the formats that have no hierarchy.
pub fn place_mesh(scene: &mut Scene, mesh: Mesh) -> Result<()> {
    let mesh = Some(scene.add_mesh(mesh));
    scene.add_node(Node { mesh, ..Node::default() });
    limits::NODES.check(scene.nodes.len())
}

/// OBJ and PLY measure up from the bottom of an image, where a scene measures down from its top.
pub fn uv_from_bottom_left(uv: Vec2) -> Vec2 {
    Vec2::new(uv.x, 1.0 - uv.y)
}

/// Packs linear RGBA, clamped to the range from 0 to 1.
pub fn pack_color(linear: Vec4) -> Color {
    // The cast saturates, and takes NaN to zero.
    linear.to_array().map(|channel| (channel * f32::from(u16::MAX) + 0.5) as u16)
}

/// A number too large for `f32` is as good as infinite.
fn is_drawable(position: DVec3) -> bool {
    position.as_vec3().is_finite()
}

impl Draft {
    /// A draft with these of the vertices, in this order, and no indices.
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

    /// A mirrored export may wind clockwise and keep its outward normals. Where a format leaves the front open, the
    /// normals are turned to the anticlockwise side, from which either side is lit as it should be.
    pub fn turn_normals_to_front(&mut self) {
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
            self.normals.iter_mut().for_each(|normal| *normal = -*normal);
        }
    }

    /// Removes every element with a corner that is not finite, and counts those vertices.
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
        let (count, used) = (self.positions.len(), Selection::renumber(&mut self.indices));
        used.apply(&mut self.positions);
        used.apply(&mut self.normals);
        used.apply(&mut self.tangents);
        used.apply(&mut self.colors);
        self.uvs.iter_mut().for_each(|uvs| used.apply(uvs));
        if let Some(deformation) = self.deformation.as_mut().filter(|_| used.len() < count) {
            **deformation = deformation.pick(&used.gather(|old| old as u32));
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
        normals.iter_mut().filter(|normal| !normal.is_finite()).for_each(|normal| *normal = Vec3::ZERO);
        tangents.iter_mut().filter(|tangent| !tangent.is_finite()).for_each(|tangent| *tangent = Vec4::ZERO);
        uvs.iter_mut().flatten().filter(|uv| !uv.is_finite()).for_each(|uv| *uv = Vec2::ZERO);
        indices.shrink_to_fit();
        let positions = positions.iter().map(|&position| (position - origin).as_vec3()).collect();
        Primitive { topology, indices, positions, normals, tangents, uvs, colors, deformation, material }
    }
}
