use std::collections::HashSet;

use glam::{DVec3, Vec3};

use super::*;
use crate::math::{DepthFormat, DepthOrder, Fov, Projection};
use crate::scene::{Bounds, NodeId, Primitive};

fn objects(scene: &Scene) -> impl Iterator<Item = &Primitive> {
    scene.nodes.iter().filter_map(|node| node.mesh).flat_map(|mesh| &scene.mesh(mesh).primitives)
}

fn named(scene: &Scene, name: &str) -> NodeId {
    let found = scene.all_nodes().map(NodeId).find(|&id| scene.node(id).name.as_deref() == Some(name));
    found.unwrap_or_else(|| panic!("no node is named {name}"))
}

fn position(scene: &Scene, name: &str) -> DVec3 {
    scene.world_from_node(named(scene, name)).translation
}

#[test]
fn the_count_is_exact_and_no_node_is_spare() {
    for count in [1, 7, 100, FEWEST_OBJECTS_WITH_HILLS - 1, FEWEST_OBJECTS_WITH_HILLS, 2_000_000] {
        let scene = build(count);
        assert_eq!(objects(&scene).count(), count as usize);
        assert_eq!(scene.nodes.capacity(), scene.nodes.len());
        assert!(scene.animations.iter().flat_map(|clip| clip.nodes()).all(|node| scene.all_nodes().contains(&node.0)));
    }
}

#[test]
fn a_larger_town_has_the_same_middle_and_the_same_density() {
    let (small, large) = (build(DEFAULT_OBJECTS), build(9 * DEFAULT_OBJECTS));
    let before_hills = small.nodes.len() - grid::HILL_SECTORS as usize;
    assert!(small.nodes[..before_hills] == large.nodes[..before_hills]);

    let width = |scene: &Scene| {
        Bounds::around(scene.placements(scene.all_nodes()).map(|(_, place)| place.translation)).half_size().x
    };
    let growth = width(&large) / width(&small);
    assert!((2.85..3.15).contains(&growth), "{growth}");
}

#[test]
fn it_is_cheap_to_draw() {
    let scene = build(DEFAULT_OBJECTS);
    let triangles: Vec<_> = objects(&scene).map(Primitive::element_count).collect();
    let average = triangles.iter().sum::<usize>() / triangles.len();
    let draws = scene.nodes.iter().filter_map(|node| node.mesh).collect::<HashSet<_>>().len();
    assert!(average <= 35, "{average} triangles an object");
    assert!(draws <= 150, "{draws} draws");
    assert!(triangles.iter().all(|&count| count <= 2048), "a larger primitive would be cut into several objects");
}

#[test]
fn every_triangle_has_area_and_winds_round_its_normals() {
    for mesh in build(FEWEST_OBJECTS_WITH_HILLS).meshes {
        let Primitive { indices, positions, normals, .. } = &mesh.primitives[0];
        for corners in indices.as_chunks::<3>().0 {
            let [a, b, c] = corners.map(|index| positions[index as usize]);
            let facing: Vec3 = (b - a).cross(c - a);
            assert!(corners.iter().all(|&index| facing.dot(normals[index as usize]) > 0.0), "{} at {a}", mesh.name);
        }
    }
}

#[test]
fn nodes_are_in_depth_first_order() {
    let scene = build(FEWEST_OBJECTS_WITH_HILLS);
    for id in scene.all_nodes().skip(1) {
        let parent = scene.node(NodeId(id)).parent;
        assert!(parent.is_none_or(|parent| scene.lineage(NodeId(id - 1)).any(|above| above == parent)), "node {id}");
    }
}

#[test]
fn the_moon_rides_three_turning_spaces() {
    let scene = build(20);
    let turns = |id: &NodeId| scene.animations[0].nodes().any(|node| node == *id);
    let turning: Vec<_> = scene.lineage(named(&scene, "Moon")).filter(turns).map(|id| scene.node_name(id)).collect();
    assert_eq!(turning, ["Moon's orbit", "Earth", "Earth's orbit"]);
}

#[test]
fn the_panels_fight_only_with_a_tiny_near_plane_and_standard_depth() {
    let scene = build(20);
    let front = position(&scene, "front panel");
    let gap = front.distance(position(&scene, "back panel"));
    for eye in [cameras::OPENING.eye, position(&scene, "panels")] {
        let steps_apart = |near, order| {
            let projection = Projection::perspective(Fov::Vertical(1.0), 1.0, near, 2000.0).unwrap();
            gap / projection.resolvable_gap(eye.distance(front), DepthFormat::Float32, order)
        };
        assert!(steps_apart(0.5, DepthOrder::Standard) > 20.0);
        assert!(steps_apart(0.001, DepthOrder::Standard) < 0.5);
        assert!(steps_apart(0.001, DepthOrder::Reversed) > 20.0);
    }
}

#[test]
fn the_panels_camera_looks_at_the_panels() {
    let scene = build(20);
    let view_from_world = scene.world_from_node(named(&scene, "panels")).inverse();
    let seen = view_from_world.transform_point3(position(&scene, "front panel"));
    assert!(seen.angle_between(DVec3::NEG_Z) < 0.5_f64.to_radians(), "{seen}");
}
