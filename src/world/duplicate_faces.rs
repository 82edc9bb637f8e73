//! Finds duplicate faces that lie back to back, which is how exporters write a surface whose two sides differ.
//!
//! If both were drawn double-sided, they would z-fight at every pixel. So each is made one-sided.
//!
//! Duplicates are found by a hash of their outline: a sum with a term for each edge, whose sign is the edge's
//! direction. Edges inside a polygon cancel, so the hash does not depend on the triangulation, and reversing the
//! polygon negates it.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use glam::{DAffine3, DVec3, Vec3};
use rayon::prelude::*;

use super::split::subset;
use crate::math::mirrors;
use crate::scene::{Material, MaterialId, Mesh, NodeId, Primitive, Scene, Sides, Topology};

/// In a primitive with more triangles than this, a sample of about this many is searched first.
const SAMPLED_TRIANGLES: usize = 1 << 19;

pub fn make_duplicates_one_sided(scene: &mut Scene) {
    let primitives = || scene.meshes.iter().flat_map(|mesh| &mesh.primitives).filter(|it| has_faces(it));
    if primitives().all(|primitive| scene.material(primitive.material).sides == Sides::Front) {
        return;
    }
    let has_huge = primitives().any(|primitive| primitive.element_count() > SAMPLED_TRIANGLES);
    let instancings = instancings(scene);
    let duplicates = match duplicate_outlines(&scene.meshes, &instancings, SAMPLED_TRIANGLES) {
        duplicates if duplicates.is_empty() => return,
        _ if has_huge => duplicate_outlines(&scene.meshes, &instancings, usize::MAX),
        duplicates => duplicates,
    };
    let mut materials = OneSided { materials: &mut scene.materials, copies: HashMap::new() };
    for (mesh, instancing) in scene.meshes.iter_mut().zip(instancings) {
        let Some(instancing) = instancing else { continue };
        let primitives = std::mem::take(&mut mesh.primitives).into_iter();
        mesh.primitives =
            primitives.flat_map(|primitive| materials.separate(primitive, instancing, &duplicates)).collect();
    }
}

fn has_faces(primitive: &Primitive) -> bool {
    primitive.topology == Topology::Triangles
}

/// The transform of a mesh's first instance, and a hash of where the others are. Two faces are duplicates only if they
/// coincide in every instance and every pose.
#[derive(Clone, Copy)]
struct Instancing {
    world_from_positions: DAffine3,
    others: u64,
}

fn instancings(scene: &Scene) -> Vec<Option<Instancing>> {
    let mut instancings: Vec<Option<Instancing>> = vec![None; scene.meshes.len()];
    let mut movers = vec![0; if scene.rest_poses.is_empty() { 0 } else { scene.nodes.len() }];
    for (id, world_from_node) in scene.placements(scene.all_nodes()) {
        let mover = mover(scene, id, &mut movers);
        let Some(mesh) = scene.node(id).mesh else { continue };
        let world_from_positions = world_from_node * DAffine3::from_translation(scene.mesh(mesh).origin);
        match &mut instancings[mesh.0 as usize] {
            Some(instancing) => {
                instancing.others = instancing.others.wrapping_add(hash(mover, &world_from_node.to_cols_array()))
            }
            first => *first = Some(Instancing { world_from_positions, others: mover }),
        }
    }
    instancings
}

/// Returns a key that is equal for nodes that always move together. `movers` caches the keys of earlier nodes, and is
/// empty if nothing is animated.
fn mover(scene: &Scene, id: NodeId, movers: &mut [u64]) -> u64 {
    if let Some(skin) = scene.deformer_of(id).and_then(|deformer| scene.deformer(deformer).skin) {
        return u64::MAX - u64::from(skin.0);
    }
    let inherited = scene.node(id).parent.and_then(|parent| movers.get(parent.0 as usize).copied()).unwrap_or(0);
    let mover = if scene.rest_poses.contains_key(&id) { 1 + u64::from(id.0) } else { inherited };
    if let Some(cached) = movers.get_mut(id.0 as usize) {
        *cached = mover;
    }
    mover
}

/// Returns the outline hashes that occur with both windings, in a sample of about `most` faces of each primitive. The
/// sample is chosen by hash, so a face and its duplicate are always sampled together.
fn duplicate_outlines(meshes: &[Mesh], instancings: &[Option<Instancing>], most: usize) -> HashSet<u64> {
    let placed = meshes.par_iter().zip(instancings).filter_map(|(mesh, instancing)| Some((mesh, (*instancing)?)));
    let sampled = |primitive: &Primitive, instancing| {
        let (mut outlines, one_in) = (Vec::new(), primitive.element_count().div_ceil(most).next_power_of_two() as u64);
        for_each_face(primitive, instancing, |_, outline| {
            if (outline.unsigned_abs() >> 32) & (one_in - 1) == 0 {
                outlines.push(outline);
            }
        });
        outlines
    };
    let mut outlines: Vec<i64> = placed
        .flat_map(|(mesh, instancing)| {
            mesh.primitives.par_iter().flat_map_iter(move |primitive| sampled(primitive, instancing))
        })
        .collect();
    outlines.par_sort_unstable_by_key(|outline| outline.unsigned_abs());
    let alike = outlines.chunk_by(|a, b| a.unsigned_abs() == b.unsigned_abs());
    alike.filter(|alike| alike.iter().any(|&it| it != alike[0])).map(|alike| alike[0].unsigned_abs()).collect()
}

/// Calls `visit` with each range of triangles that may have been one polygon, and with its outline hash: every
/// triangle, every consecutive pair and every fan. A closed fan must be flat, because a cone shares its outline with
/// its base.
fn for_each_face(primitive: &Primitive, instancing: Instancing, mut visit: impl FnMut(Range<usize>, i64)) {
    if !has_faces(primitive) {
        return;
    }
    let in_world = |position: &Vec3| instancing.world_from_positions.transform_point3(position.as_dvec3()).to_array();
    let vertex = |(index, position)| hash(deformed(instancing.others, primitive, index), &in_world(position));
    let vertices: Vec<u64> = primitive.positions.iter().enumerate().map(vertex).collect();
    let corners = |triangle: &[u32; 3]| triangle.map(|index| vertices[index as usize]);
    let sign = if mirrors(instancing.world_from_positions.matrix3) { -1 } else { 1 };
    let continues_fan = |one: &[u32; 3], next: &[u32; 3]| {
        let ([a, b, c], [next_a, next_b, next_c]) = (corners(one), corners(next));
        let has_hub_first = a == next_a && (c == next_b || b == next_c);
        has_hub_first || c == next_c && (b == next_a || a == next_b)
    };

    let (mut end, mut previous) = (0, 0_i64);
    for fan in primitive.indices.as_chunks().0.chunk_by(continues_fan) {
        let mut whole = 0_i64;
        for triangle in fan {
            let own = outline(corners(triangle)).wrapping_mul(sign);
            end += 1;
            visit(end - 1..end, own);
            visit(end.saturating_sub(2)..end, previous.wrapping_add(own));
            whole = whole.wrapping_add(own);
            previous = own;
        }
        let is_open = !continues_fan(&fan[fan.len() - 1], &fan[0]);
        if fan.len() > 2 && (is_open || is_flat(fan, &primitive.positions)) {
            visit(end - fan.len()..end, whole);
        }
    }
}

/// Mixes the joints and morph targets that move a vertex into `seed`.
fn deformed(seed: u64, primitive: &Primitive, vertex: usize) -> u64 {
    let Some(deformation) = &primitive.deformation else { return seed };
    let joints = deformation.influences.of(vertex).iter().map(|it| hash(it.joint.into(), &[it.weight.into()]));
    let moves = deformation.displacements.of(vertex).iter().filter(|it| it.position != Vec3::ZERO);
    joints
        .chain(moves.map(|it| hash(it.target.into(), &it.position.as_dvec3().to_array())))
        .fold(seed, u64::wrapping_add)
}

fn outline([a, b, c]: [u64; 3]) -> i64 {
    let edge = |from: u64, to: u64| from.wrapping_mul(to.swap_bytes()).wrapping_sub(to.wrapping_mul(from.swap_bytes()));
    edge(a, b).wrapping_add(edge(b, c)).wrapping_add(edge(c, a)) as i64
}

/// Hashes the bits of `numbers`. Zero is added to each, which turns −0 into 0.
fn hash(seed: u64, numbers: &[f64]) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    numbers.iter().fold(seed, |hash, number| {
        let product = u128::from(hash.wrapping_add(GOLDEN_RATIO) ^ (number + 0.0).to_bits()) * u128::from(GOLDEN_RATIO);
        product as u64 ^ (product >> 64) as u64
    })
}

/// Returns whether the triangles are nearly coplanar. The two halves of a tetrahedron share an outline, but are not.
fn is_flat(triangles: &[[u32; 3]], positions: &[Vec3]) -> bool {
    let corners = triangles.iter().map(|triangle| triangle.map(|index| positions[index as usize].as_dvec3()));
    let areas = corners.map(|[a, b, c]| (b - a).cross(c - a));
    areas.clone().sum::<DVec3>().length() >= 0.85 * areas.map(DVec3::length).sum::<f64>()
}

/// The scene's materials, and the one-sided copies that have been made of them so far.
struct OneSided<'a> {
    materials: &'a mut Vec<Material>,
    copies: HashMap<MaterialId, MaterialId>,
}

impl OneSided<'_> {
    /// Splits the faces of `primitive` that have a duplicate into a one-sided primitive of their own.
    fn separate(&mut self, primitive: Primitive, instancing: Instancing, duplicates: &HashSet<u64>) -> Vec<Primitive> {
        let triangles = primitive.indices.as_chunks().0;
        let mut has_duplicate = vec![false; triangles.len()];
        if self.materials[primitive.material.0 as usize].sides == Sides::Both {
            for_each_face(&primitive, instancing, |face, outline| {
                if duplicates.contains(&outline.unsigned_abs())
                    && is_flat(&triangles[face.clone()], &primitive.positions)
                {
                    has_duplicate[face].fill(true);
                }
            });
        }
        if !has_duplicate.contains(&true) {
            return vec![primitive];
        }
        let [single, paired] = [false, true].map(|wanted| {
            let chosen = triangles.iter().zip(&has_duplicate).filter(|&(_, &has_duplicate)| has_duplicate == wanted);
            subset(&primitive, &chosen.flat_map(|(&triangle, _)| triangle).collect::<Vec<_>>())
        });
        let paired = Primitive { material: self.copy_of(primitive.material), ..paired };
        [single, paired].into_iter().filter(|piece| !piece.indices.is_empty()).collect()
    }

    fn copy_of(&mut self, id: MaterialId) -> MaterialId {
        *self.copies.entry(id).or_insert_with(|| {
            self.materials.push(Material { sides: Sides::Front, ..self.materials[id.0 as usize].clone() });
            MaterialId(self.materials.len() as u32 - 1)
        })
    }
}
