//! Worlds that move: boxes, picking and fitting must follow.

use std::f64::consts::FRAC_PI_2;

use fastrand::Rng;
use glam::{DQuat, Quat};

use super::*;
use crate::scene::{
    Animation, Bounds, Channel, Curve, Deformation, Deformer, DeformerId, Displacement, Influence, Interpolation,
    Joint, Pose, Property, Ragged, Sides, SkinId, Target, Trs,
};
use crate::world::triangles::Triangles;
use crate::world::{Clips, DepthRanges, Framing, SurfacePoint, Timeline};

/// Adds a clip of one second, with a key at each end.
fn animate(scene: &mut Scene, name: &str, channels: Vec<(Target, Vec<f32>)>) {
    let channel = |(target, values): (Target, Vec<f32>)| {
        if let Target::Node(node, _) = target {
            scene.rest_poses.insert(node, Trs::of(scene.node(node).parent_from_node));
        }
        let curve = Curve { times: [0.0, 1.0].into(), values: values.into(), interpolation: Interpolation::Linear };
        Channel { target, curve }
    };
    let channels = channels.into_iter().map(channel).collect();
    scene.animations.push(Animation::new(name.into(), 1.0, channels));
}

/// Adds a clip that carries `node` from where it is, `by` so much.
pub fn slide(scene: &mut Scene, name: &str, node: NodeId, by: Vec3) {
    let from = scene.node(node).parent_from_node.translation.as_vec3();
    animate(
        scene,
        name,
        vec![(Target::Node(node, Property::Translation), [from, from + by].map(<[f32; 3]>::from).concat())],
    );
}

/// `primitive` on a chain of `joints` nodes from `place`, with two morph targets.
fn figure(primitive: Primitive, joints: u32, place: DAffine3) -> Scene {
    let mut scene = Scene::default();
    scene.add_material(Material::default());
    for joint in 0..joints {
        let (name, parent) = (Some(format!("joint {joint}").into()), joint.checked_sub(1).map(NodeId));
        scene.add_node(Node {
            name,
            parent,
            parent_from_node: if joint == 0 { place } else { at([0.0; 3]) },
            mesh: None,
        });
    }
    scene.skins.push((0..joints).map(|it| Joint { node: NodeId(it), joint_from_mesh: DAffine3::IDENTITY }).collect());
    let mesh = Some(scene.add_mesh(Mesh { name: "arm".into(), primitives: vec![primitive], ..Mesh::default() }));
    scene.add_node(Node { mesh, ..Node::default() });
    scene.deformers.push(Deformer { nodes: joints..joints + 1, skin: Some(SkinId(0)), weights: vec![0.0; 2] });
    scene
}

/// The square. Its first clip turns it a quarter about Z, by its second joint, and morphs it 2 to the right first.
pub fn waving_arm() -> Scene {
    let influences = Ragged::sorted((0..4).map(|vertex| (vertex, Influence { joint: 1, weight: 1.0 })).collect());
    let shift = Displacement { position: 2.0 * Vec3::X, target: 1, ..Displacement::default() };
    let displacements = Ragged::sorted((0..4).map(|vertex| (vertex, shift)).collect());
    let deformation = Some(Box::new(Deformation { influences, displacements }));
    let mut scene = figure(Primitive { deformation, ..square() }, 2, at([0.0; 3]));
    let turn = [Quat::IDENTITY, Quat::from_rotation_z(FRAC_PI_2 as f32)].map(<[f32; 4]>::from).concat();
    let weights = (Target::Weights(DeformerId(0)), vec![0.0, 0.0, 0.0, 1.0]);
    animate(&mut scene, "wave", vec![(Target::Node(NodeId(1), Property::Rotation), turn), weights]);
    scene
}

fn playing(scene: Scene) -> World {
    let mut world = World::new(scene);
    Animator::new(&mut world).play(Clips::All.into());
    world
}

fn random_figure(random: &mut Rng, place: DAffine3) -> Scene {
    let mut numbers = |count: usize| (0..count).map(|_| 4.0 * random.f32() - 2.0).collect::<Vec<_>>();
    let (mut deformation, mut positions) = (Deformation::default(), Vec::new());
    for vertex in 0..60 {
        let [position, shift, other] = [(); 3].map(|()| Vec3::from_slice(&numbers(3)));
        let share = (other.x / 2.0).abs().clamp(0.01, 0.99);
        let influences = [(vertex % 4, share), (vertex / 15, 1.0 - share)];
        deformation.influences.push(influences.map(|(joint, weight)| Influence { joint, weight }));
        deformation.displacements.push([Displacement { position: shift, target: vertex % 2, ..Default::default() }]);
        positions.push(position);
    }
    let (indices, deformation) = ((0..60).collect(), Some(Box::new(deformation)));
    let mut scene = figure(Primitive { indices, positions, deformation, ..Primitive::default() }, 4, place);
    let parts = [(Property::Translation, 6), (Property::Rotation, 8), (Property::Scale, 6)];
    let targets =
        (1..4).flat_map(|joint| parts.map(|(property, count)| (Target::Node(NodeId(joint), property), count)));
    let channels =
        targets.chain([(Target::Weights(DeformerId(0)), 4)]).map(|(it, count)| (it, numbers(count))).collect();
    animate(&mut scene, "writhe", channels);
    scene
}

#[test]
fn a_figures_box_holds_every_vertex_in_every_pose_even_far_from_zero() {
    let random = &mut Rng::with_seed(3);
    for place in [[0.0; 3], [4e6, -5e6, 0.0]].repeat(20) {
        let mut world = playing(random_figure(random, at(place)));
        for _ in 0..8 {
            Animator::new(&mut world).seek(random.f64());
            let (tight, boxed) = (world.scene().summary().bounds, world.object_bounds(0));
            assert_eq!(boxed.union(tight), boxed);
            assert!(boxed.half_size().length() < 6.0 * tight.half_size().length());
            let picked = Bounds::around(Triangles::of(&world, 0).all().flatten());
            assert!(picked.min.abs_diff_eq(tight.min, 1e-6) && picked.max.abs_diff_eq(tight.max, 1e-6));
        }
    }
}

#[test]
fn a_picked_point_stays_on_the_surface_and_shows_each_step() {
    let (mut world, camera) = (playing(waving_arm()), camera(DVec3::Z * 5.0));
    Animator::new(&mut world).seek(1.0);
    let pick = |world: &World, point| {
        RayCaster::new(world).intersect(&RayQuery::through(&camera, camera.project(point).unwrap().truncate()))
    };
    assert_eq!(pick(&world, DVec3::new(0.5, 0.25, 0.0)), None);
    let point = SurfacePoint::nearest(&world, 0, pick(&world, DVec3::new(-0.25, 2.5, 0.0)).unwrap().point).unwrap();
    let steps = point.deformed(&world, 0);
    assert!(steps.model.abs_diff_eq(DVec3::new(0.5, 0.25, 0.0), 1e-6) && steps.joints[0].0 == NodeId(1));
    assert!(steps.morphed.unwrap().abs_diff_eq(DVec3::new(2.5, 0.25, 0.0), 1e-6));

    Animator::new(&mut world).seek(0.5);
    let halfway = DQuat::from_rotation_z(FRAC_PI_2 / 2.0) * DVec3::new(1.5, 0.25, 0.0);
    assert!(point.deformed(&world, 0).posed().abs_diff_eq(halfway, 1e-6));
}

#[test]
fn a_mirroring_skin_keeps_the_front_in_front() {
    let mut world = World::new(waving_arm());
    Animator::new(&mut world).set_transform(NodeId(0), DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0)));
    assert!(
        world.object(0).winding == Winding::Clockwise && !RayCaster::new(&world).faces_away(0, &camera(DVec3::Z * 5.0))
    );
}

#[test]
fn only_what_moves_is_placed_again_and_stopping_restores_it() {
    let mut scene = tree_of_squares(&[None, Some(0), None, None].map(|parent| (parent, at([1.0, 0.0, 0.0])))).scene;
    slide(&mut scene, "slide", NodeId(0), Vec3::Y);
    slide(&mut scene, "stay", NodeId(3), Vec3::ZERO);
    let mut world = playing(scene);
    assert_eq!([0.5, 0.5].map(|time| Animator::new(&mut world).pose_at(time)), [vec![0, 1], vec![]]);
    assert!(world.object_bounds(1).centre().abs_diff_eq(DVec3::new(2.0, 0.5, 0.0), 1e-6));
    Animator::new(&mut world).play(Clips::None.into());
    assert_eq!(world.world_from_model(1), at([2.0, 0.0, 0.0]));
}

#[test]
fn the_depths_in_view_and_the_framing_bounds_are_the_same_at_every_moment() {
    let mut scene = squares(&[([0.0, 0.0, -9.0], 1.0), ([0.0, 0.0, -12.0], 1.0)]).scene;
    slide(&mut scene, "away", NodeId(0), Vec3::NEG_Z * 8.0);
    let (mut world, camera) = (playing(scene), camera(DVec3::ZERO));
    let fits = [0.0, 0.3, 0.77, 1.0].map(|time| {
        Animator::new(&mut world).seek(time);
        world.invalidate_framing();
        (
            DepthRanges::of(&world).nearest_surface(&camera, 0.1).unwrap(),
            DepthRanges::of(&world).farthest_in_view(&camera).unwrap(),
            Framing::of(&world).bounds(),
        )
    });
    assert!(fits == [fits[0]; 4] && (8.5..9.0).contains(&fits[0].0) && (17.0..17.5).contains(&fits[0].1), "{fits:?}");
}

#[test]
fn keys_that_fling_a_thing_out_of_reach_leave_the_rest_sound() {
    let mut scene = tree_of_squares(&[(None, at([0.0; 3])), (Some(0), at([1e9, 0.0, 0.0]))]).scene;
    animate(&mut scene, "grow", vec![(Target::Node(NodeId(0), Property::Scale), [[1.0; 3], [3e38; 3]].concat())]);
    let mut world = playing(scene);
    Animator::new(&mut world).seek(1.0);
    assert!(world.whole_bounds().half_size().is_finite() && world.object(1).is_invisible);
}

#[test]
fn a_figure_too_large_for_a_buffer_is_split_and_poses_as_before() {
    let scene = random_figure(&mut Rng::with_seed(1), at([0.0; 3]));
    let (whole, skins) =
        (&scene.meshes[0].primitives[0], [vec![at([1.0, 2.0, 3.0]), at([0.0; 3]), at([5.0; 3]), at([7.0; 3])]]);
    let pose = Pose { weights: &[0.3, -2.0], ..scene.pose(DeformerId(0), &skins) };
    let corners =
        |it: &Primitive| it.indices.iter().map(|&i| it.posed(i as usize, DVec3::ZERO, pose)).collect::<Vec<_>>();
    let pieces = split_to_fit(whole.clone(), 2000);
    assert!(pieces.iter().all(|piece| piece.deformation.as_ref().unwrap().bytes() <= 1000));
    assert_eq!(pieces.iter().flat_map(corners).collect::<Vec<_>>(), corners(whole));
}

#[test]
fn a_thing_that_is_parked_far_away_later_does_not_spoil_the_fit_now() {
    let mut scene = squares(&[([0.0, 0.0, -9.0], 1.0)]).scene;
    slide(&mut scene, "park", NodeId(0), Vec3::NEG_Z * 1e10);
    let (world, camera) = (playing(scene), camera(DVec3::ZERO));
    assert!(
        DepthRanges::of(&world).farthest_in_view(&camera).unwrap() < 10.0
            && Timeline::of(&world).shows_motion(&camera.frustum(), None)
    );
}

#[test]
fn faces_back_to_back_are_one_sided_only_if_they_stay_together() {
    for (shift, sides) in [(2.0, Sides::Front), (3.0, Sides::Both)] {
        let mut scene = waving_arm();
        let mut back = Primitive { indices: vec![0, 2, 1, 0, 3, 2], ..scene.meshes[0].primitives[0].clone() };
        let moved = Displacement { position: shift * Vec3::X, target: 1, ..Displacement::default() };
        back.deformation.as_mut().unwrap().displacements = Ragged::sorted((0..4).map(|it| (it, moved)).collect());
        scene.meshes[0].primitives.push(back);
        scene.materials[0].sides = Sides::Both;
        let world = World::new(scene);
        assert_eq!(world.material(world.cluster(0)).sides, sides);
    }
}
