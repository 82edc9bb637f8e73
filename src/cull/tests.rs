//! The vector code of every instruction set that this processor has, against one plain loop.

use std::time::Duration;

use fearless_simd::Level;
use glam::{DAffine3, DVec3, Vec3, vec3};

use super::{Aabb, Boxes, Faces, Hierarchy, Occluder, OcclusionBuffer};
use crate::math::{Camera, ClipSpace, Fov, Frustum, Projection, Side, View, Viewport};

/// Boxes this close to a plane may go either way.
const UNDECIDED: f64 = 0.05;

fn instruction_sets() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![best];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [best.as_sse2().map(Level::Sse2), best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)]
            .into_iter()
            .flatten(),
    );
    levels.push(Level::baseline());
    levels
}

fn vector(rng: &mut fastrand::Rng, scale: f32) -> Vec3 {
    (Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 2.0 - 1.0) * scale
}

fn random_box(rng: &mut fastrand::Rng) -> Aabb {
    Aabb::new(vector(rng, 50.0), vector(rng, 3.0).abs())
}

fn random_frustum(rng: &mut fastrand::Rng, clip: ClipSpace) -> Frustum {
    let view = View::look_at(vector(rng, 30.0).as_dvec3(), vector(rng, 30.0).as_dvec3(), DVec3::Y).unwrap();
    let projection = match rng.u8(..3) {
        0 => Projection::orthographic(40.0, 1.5, -5.0, 60.0),
        1 => Projection::perspective(Fov::Vertical(1.2), 1.5, 1.0, 60.0),
        _ => Projection::perspective(Fov::Vertical(1.2), 1.5, 1.0, f64::INFINITY),
    };
    Camera::new(view, projection.unwrap(), clip, Viewport::new(3, 2).unwrap()).frustum()
}

fn assert_matches_reference(boxes: &[Aabb], frustum: &Frustum, visible: &[u32]) {
    let mut kept = vec![false; boxes.len()];
    for &id in visible.iter() {
        kept[id as usize] = true;
    }
    for (aabb, kept) in boxes.iter().zip(kept) {
        let inside = |side| frustum.plane(side).box_distance(aabb.centre.as_dvec3(), aabb.half_size.as_dvec3());
        let margin = Side::ALL.map(inside).into_iter().fold(f64::INFINITY, f64::min);
        assert!(kept || margin < 0.0, "dropped {aabb:?}, which is {margin} inside");
        assert!(!kept || margin > -UNDECIDED, "kept {aabb:?}, which is {margin} inside");
    }
}

#[test]
fn every_instruction_set_agrees_with_the_plain_test() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let (mut flat_ids, mut tree_ids) = (Vec::new(), Vec::new());
    for count in [0, 1, 15, 16, 17, 256, 257, 4200] {
        let boxes: Vec<_> = (0..count).map(|_| random_box(rng)).collect();
        let (flat, tree) = (Boxes::from_iter(boxes.iter().copied()), Hierarchy::new(&boxes));
        for (clip, level) in ClipSpace::all().flat_map(|clip| instruction_sets().into_iter().map(move |l| (clip, l))) {
            let frustum = random_frustum(rng, clip);
            flat.cull_at(level, &frustum, &mut flat_ids);
            tree.cull_at(level, &frustum, &mut tree_ids);
            assert_matches_reference(&boxes, &frustum, &flat_ids);

            let in_tree_order = tree.ids().iter().filter(|id| flat_ids.binary_search(id).is_ok());
            assert!(in_tree_order.eq(&tree_ids), "{count} boxes, {clip:?}, {level:?}");
        }
    }
}

#[test]
fn moved_boxes_are_found_where_they_now_are() {
    let rng = &mut fastrand::Rng::with_seed(2);
    let mut boxes: Vec<_> = (0..1000).map(|_| random_box(rng)).collect();
    let (mut tree, mut visible) = (Hierarchy::new(&boxes), Vec::new());
    for _ in 0..20 {
        for _ in 0..30 {
            let id = rng.usize(..boxes.len());
            boxes[id] = random_box(rng);
            tree.set(id as u32, boxes[id]);
        }
        let frustum = random_frustum(rng, ClipSpace::VULKAN);
        tree.cull(&frustum, &mut visible);
        assert_matches_reference(&boxes, &frustum, &visible);
    }
}

#[test]
fn a_box_that_is_not_a_number_is_kept_and_disturbs_no_other_in_a_list() {
    let rng = &mut fastrand::Rng::with_seed(3);
    let mut boxes: Vec<_> = (0..600).map(|_| random_box(rng)).collect();
    boxes.push(Aabb::new(Vec3::NAN, Vec3::ONE));
    let (frustum, mut visible) = (random_frustum(rng, ClipSpace::VULKAN), Vec::new());
    Boxes::from_iter(boxes.iter().copied()).cull(&frustum, &mut visible);

    let (_, others): (Vec<u32>, Vec<u32>) = visible.iter().partition(|&&id| id == 600);
    assert_eq!(others.len() + 1, visible.len());
    assert_matches_reference(&boxes[..600], &frustum, &others);
}

#[test]
fn a_vast_box_loosens_only_its_neighbours_and_only_while_it_is_vast() {
    let rng = &mut fastrand::Rng::with_seed(4);
    let boxes: Vec<_> = (0..6000).map(|_| random_box(rng)).collect();
    let (mut tree, frustum) = (Hierarchy::new(&boxes), random_frustum(rng, ClipSpace::VULKAN));
    let [mut before, mut during, mut after] = [(); 3].map(|()| Vec::new());
    tree.cull(&frustum, &mut before);
    for size in [1e12, f32::INFINITY, f32::NAN] {
        tree.set(7, Aabb::new(Vec3::ZERO, Vec3::splat(size)));
        tree.cull(&frustum, &mut during);
        tree.set(7, boxes[7]);
        tree.cull(&frustum, &mut after);
        assert!(during.contains(&7) && (before.len()..=before.len() + 256).contains(&during.len()));
        assert_eq!(after, before);
    }
}

/// A wall of two quads fills the left half of the picture, at z = 0.
#[test]
fn every_instruction_set_occludes_what_is_behind_a_wall_and_nothing_else() {
    let rng = &mut fastrand::Rng::with_seed(5);
    let wall = [[-90.0, -90.0], [-9.0, -90.0], [0.0, -90.0], [-90.0, 90.0], [-20.0, 90.0], [0.0, 90.0]];
    let wall = wall.map(|[x, y]| vec3(x, y, 0.0));
    let occluder =
        Occluder::new(&wall, &[0, 1, 4, 0, 4, 3, 1, 2, 5, 1, 5, 4], DAffine3::IDENTITY, Faces::Anticlockwise);
    let boxes: Vec<_> =
        [Aabb::from_min_max(wall[0], wall[5])].into_iter().chain((0..900).map(|_| random_box(rng))).collect();
    let view = View::look_at(DVec3::Z * 200.0, DVec3::ZERO, DVec3::Y).unwrap();
    let projection = Projection::perspective(Fov::Vertical(0.8), 1.0, 10.0, 300.0).unwrap();
    let camera = Camera::new(view, projection, ClipSpace::VULKAN, Viewport::new(400, 400).unwrap());

    for level in instruction_sets() {
        let (mut buffer, mut visible) = (OcclusionBuffer::new(&camera, 200 * 200), Vec::new());
        let of_box = |id, _| (id == 0).then_some(occluder);
        Hierarchy::new(&boxes).cull_occluded_at(level, &mut buffer, Duration::MAX, of_box, &mut visible);
        for (id, &aabb) in (0..).zip(&boxes) {
            let (is_hidden, reach) = (!visible.contains(&id), aabb.max().x.max(aabb.max().z));
            assert!(if is_hidden { reach < 0.0 } else { reach > -2.5 }, "{aabb:?} at {level:?}");
            assert_eq!(buffer.hides_at(level, aabb), is_hidden, "{aabb:?} at {level:?}");
        }
    }
}
