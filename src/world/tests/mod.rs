//! Small worlds for the tests of this module and of those built on it.

mod motion;
mod reconstruction;

use glam::{DAffine3, DVec2, DVec3, Vec3};

pub use motion::{slide, waving_arm};
pub use reconstruction::{Shoot, photographed};

use super::split::split_to_fit;
use super::{Animator, RayCaster, RayQuery, Winding, World, rejecting_planes};
use crate::math::{Camera, ClipSpace, Fov, Projection, Side, View, Viewport};
use crate::scene::{Material, Mesh, Node, NodeId, Primitive, Scene, Topology};

/// A square of side 2 around the origin, facing +Z.
fn square() -> Primitive {
    let positions = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| Vec3::new(x, y, 0.0)).to_vec();
    Primitive { positions, indices: vec![0, 1, 2, 0, 2, 3], ..Primitive::default() }
}

/// Makes a square for each pair of a parent and a transform. They are named "square 0" and so on.
pub fn tree_of_squares(nodes: &[(Option<u32>, DAffine3)]) -> World {
    let mut scene = Scene::default();
    scene.add_material(Material::default());
    let mesh = Some(scene.add_mesh(Mesh { primitives: vec![square()], ..Mesh::default() }));
    for (index, &(parent, parent_from_node)) in nodes.iter().enumerate() {
        let name = Some(format!("square {index}").into());
        scene.add_node(Node { name, parent: parent.map(NodeId), parent_from_node, mesh });
    }
    World::new(scene)
}

/// Makes squares that face +Z, each from its centre and half its side.
pub fn squares(each: &[([f64; 3], f64)]) -> World {
    let place = |&(centre, size): &([f64; 3], f64)| (None, at(centre) * DAffine3::from_scale(DVec3::splat(size)));
    tree_of_squares(&each.iter().map(place).collect::<Vec<_>>())
}

pub fn at(translation: [f64; 3]) -> DAffine3 {
    DAffine3::from_translation(translation.into())
}

/// A camera that looks down −Z, with a field of view of 90° and a picture of 200×200.
fn camera(eye: DVec3) -> Camera {
    let projection = Projection::perspective(Fov::Vertical(90_f64.to_radians()), 1.0, 1.0, 100.0).unwrap();
    let view = View::look_to(eye, DVec3::NEG_Z, DVec3::Y).unwrap();
    Camera::new(view, projection, ClipSpace::VULKAN, Viewport::new(200, 200).unwrap())
}

#[test]
fn picking_finds_the_nearest_surface_that_is_drawn() {
    let turned_away = at([0.0, 0.0, -2.0]) * DAffine3::from_rotation_y(std::f64::consts::PI);
    let placements = [at([0.0, 0.0, -9.0]), at([0.0, 0.0, -4.0]), turned_away, at([0.0, 0.0, -0.5])];
    let world = tree_of_squares(&placements.map(|placement| (None, placement)));
    let pick = |x, y| RayCaster::new(&world).intersect(&RayQuery::through(&camera(DVec3::ZERO), DVec2::new(x, y)));

    let hit = pick(105.0, 90.0).unwrap();
    assert_eq!(hit.object, 1);
    assert!(hit.point.abs_diff_eq(DVec3::new(0.2, 0.4, -4.0), 1e-12));
    assert_eq!(pick(130.0, 100.0), None);
}

#[test]
fn children_their_boxes_and_their_winding_follow_a_parent() {
    let mut world = tree_of_squares(&[(None, at([0.0; 3])), (Some(0), at([5.0, 0.0, 0.0])), (None, at([0.0; 3]))]);
    Animator::new(&mut world)
        .set_transform(NodeId(0), at([-20.0, 0.0, -10.0]) * DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0)));

    assert!(world.object_bounds(1).centre().abs_diff_eq(DVec3::new(-25.0, 0.0, -10.0), 1e-5));
    assert_eq!([0, 1, 2].map(|id| world.object(id).winding == Winding::Clockwise), [true, true, false]);
    assert_eq!(world.placement(NodeId(1)).measured_from(DVec3::ZERO), world.world_from_model(1));
    let [(side, distance)] = rejecting_planes(&world, 1, &camera(DVec3::ZERO).frustum()).collect::<Vec<_>>()[..] else {
        panic!()
    };
    assert!(side == Side::Left && (distance - 14.0 / 2_f64.sqrt()).abs() < 1e-4);
}

#[test]
fn a_scene_far_from_zero_keeps_its_millimetres_in_f32_despite_an_outlier_at_the_origin() {
    let world = squares(&[([4e6, 5e6, 0.0], 1.0), ([4e6 + 0.001, 5e6, 0.0], 1.0), ([0.0; 3], 1.0)]);
    let x = [0, 1].map(|node| world.placement(NodeId(node)).rows_from(DVec3::new(4e6, 5e6, 3.0))[0].w);
    assert!((x[1] - x[0] - 0.001).abs() < 1e-6);
    assert!(world.object_bounds(0).min.abs_diff_eq(DVec3::new(4e6 - 1.0, 5e6 - 1.0, 0.0), 1e-4));
}

#[test]
fn a_primitive_too_large_for_a_buffer_is_split_and_loses_nothing() {
    let positions: Vec<_> = (0..100_u8).map(|index| Vec3::splat(index.into())).collect();
    for topology in [Topology::Points, Topology::Lines, Topology::Triangles] {
        let indices = (0..600).map(|index| index * 7 % 100).collect();
        let whole =
            Primitive { topology, indices, normals: positions.clone(), positions: positions.clone(), ..square() };
        let corners = |it: &Primitive| {
            it.indices.iter().map(|&i| (it.positions[i as usize], it.normals[i as usize])).collect::<Vec<_>>()
        };

        let pieces = split_to_fit(whole.clone(), 1000);
        assert!(pieces.iter().all(|piece| piece.streams().concat().len().max(8 * piece.indices.len()) <= 1000));
        assert!(pieces.iter().all(|piece| piece.indices.len() % topology.corners() == 0));
        assert_eq!(pieces.iter().flat_map(corners).collect::<Vec<_>>(), corners(&whole));
    }
}
