//! Splits a model that is a single node into its connected components, so that they can be hidden one by one.

use std::collections::{BTreeMap, HashMap};

use super::split::gather;
use crate::scene::{Mesh, Node, NodeId, Primitive, Scene, Topology};

/// A mesh with more components than this is a triangle soup, and is not split.
const MAX_COMPONENTS: usize = 200_000;

/// Whether a model keeps the nodes of its file, or is split by [`split_into_components`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MeshSplit {
    #[default]
    AsInFile,
    ConnectedComponents,
}

/// Returns the scene's only node with a mesh, provided that the mesh is all triangles and is not deformed or animated.
pub fn splittable_node(scene: &Scene) -> Option<NodeId> {
    let mut with_meshes = scene.all_nodes().map(NodeId).filter_map(|id| Some((id, scene.mesh(scene.node(id).mesh?))));
    let (node, mesh) = with_meshes.next()?;
    if with_meshes.next().is_some() {
        return None;
    }
    let is_plain = |primitive: &Primitive| primitive.topology == Topology::Triangles && primitive.deformation.is_none();
    (mesh.primitives.iter().all(is_plain) && !scene.is_animated(node)).then_some(node)
}

/// Gives each set of triangles that share vertex positions a node of its own. Returns `None` if nothing was split.
pub fn split_into_components(scene: &mut Scene) -> Option<()> {
    let node = splittable_node(scene)?;
    let (id, name, parent_from_node) = (scene.node(node).mesh?, scene.node_name(node), scene.world_from_node(node));
    let components = connected_components(scene.mesh(id));
    if !(2..=MAX_COMPONENTS).contains(&components.len()) {
        return None;
    }
    let whole = std::mem::take(&mut scene.meshes).swap_remove(id.0 as usize);
    scene.nodes[node.0 as usize].mesh = None;
    let parent = Some(scene.add_node(Node { name: Some(name.into()), parent_from_node, ..Node::default() }));
    for (number, component) in (1..).zip(components) {
        let primitives = component
            .into_iter()
            .map(|(primitive, indices)| compacted(&whole.primitives[primitive], &indices))
            .collect();
        let mesh = Some(scene.add_mesh(Mesh { name: format!("piece {number}"), origin: whole.origin, primitives }));
        scene.add_node(Node { parent, mesh, ..Node::default() });
    }
    Some(())
}

/// Returns, for each component, a map from the number of a primitive to the component's indices in that primitive.
fn connected_components(mesh: &Mesh) -> Vec<BTreeMap<usize, Vec<u32>>> {
    let triangles = || {
        mesh.primitives
            .iter()
            .enumerate()
            .flat_map(|(at, it)| it.indices.as_chunks::<3>().0.iter().map(move |&corners| (at, corners)))
    };
    let mut sets = DisjointSets::default();
    let place = |primitive: usize, corner: u32| {
        (mesh.primitives[primitive].positions[corner as usize] + 0.0).to_array().map(f32::to_bits)
    };
    for (primitive, corners) in triangles() {
        let [first, others @ ..] = corners.map(|corner| sets.root_of(place(primitive, corner)));
        for other in others {
            sets.parents[other] = first;
        }
    }
    let mut components: BTreeMap<usize, BTreeMap<usize, Vec<u32>>> = BTreeMap::new();
    for (primitive, corners) in triangles() {
        components
            .entry(sets.root_of(place(primitive, corners[0])))
            .or_default()
            .entry(primitive)
            .or_default()
            .extend(corners);
    }
    components.into_values().collect()
}

fn compacted(primitive: &Primitive, indices: &[u32]) -> Primitive {
    let mut vertices = indices.to_vec();
    vertices.sort_unstable();
    vertices.dedup();
    gather(
        primitive,
        &vertices,
        indices.iter().map(|&index| vertices.partition_point(|&it| it < index) as u32).collect(),
    )
}

/// A union-find structure over vertex positions.
#[derive(Default)]
struct DisjointSets {
    numbers: HashMap<[u32; 3], usize>,
    parents: Vec<usize>,
}

impl DisjointSets {
    fn root_of(&mut self, place: [u32; 3]) -> usize {
        let mut member = *self.numbers.entry(place).or_insert(self.parents.len());
        if member == self.parents.len() {
            self.parents.push(member);
        }
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }
}
