//! Triangulating polygons.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use glam::{DQuat, DVec2, DVec3};

use crate::load::polygons::{Polygons, area_normal};

/// Checks that there are n − 2 triangles, that all face the way the polygon does, and that they cover its area.
#[track_caller]
fn assert_tiled(positions: &[DVec3]) {
    let corners: Vec<u32> = (0..positions.len() as u32).collect();
    let (whole, triangles) = (area_normal(&corners, positions), cut(positions));
    let covered: f64 = triangles.chunks(3).map(|triangle| area_normal(triangle, positions).length()).sum();
    let sum: DVec3 = triangles.chunks(3).map(|triangle| area_normal(triangle, positions)).sum();
    assert!(
        (covered / whole.length() - 1.0).abs() < 1e-6 && sum.abs_diff_eq(whole, 1e-6 * covered),
        "{:?}",
        &positions[..positions.len().min(40)]
    );
}

#[track_caller]
fn cut(positions: &[DVec3]) -> Vec<u32> {
    let mut polygons = Polygons::default();
    polygons.corners.extend(0..positions.len() as u32);
    polygons.close_face(positions.len()).unwrap();
    let triangles = polygons.into_triangles(positions).unwrap();
    assert_eq!(triangles.len(), 3 * (positions.len() - 2));
    triangles
}

#[test]
fn stars_are_tiled_in_any_plane_and_far_from_zero() {
    let mut random = fastrand::Rng::with_seed(1);
    for count in (4..40).cycle().take(300).chain([1000]) {
        let tilt = DQuat::from_scaled_axis(DVec3::from([(); 3].map(|()| TAU * random.f64())));
        let corner = |at| DVec2::from_angle(TAU * at as f64 / count as f64) * (0.1 + random.f64());
        assert_tiled(&(0..count).map(corner).map(|corner| tilt * corner.extend(0.0) + 4e6).collect::<Vec<_>>());
    }
}

#[test]
fn awkward_outlines_are_tiled_from_any_corner_and_either_way_round() {
    let outlines: [&[[i32; 2]]; 4] = [
        // A dart.
        &[[0, 0], [2, 1], [4, 0], [2, 4]],
        // An L with collinear vertices.
        &[[0, 0], [1, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2], [0, 1]],
        // A polygon whose reflex vertex is repeated.
        &[[0, 0], [4, 0], [4, 4], [2, 1], [2, 1], [0, 4]],
        // A frame, with a seam out to its hole and back.
        &[[0, 0], [3, 0], [3, 3], [0, 3], [0, 0], [1, 1], [1, 2], [2, 2], [2, 1], [1, 1]],
    ];
    for outline in outlines {
        let mut positions: Vec<_> = outline.iter().map(|&[x, z]| DVec3::new(x.into(), 0.0, z.into())).collect();
        for _ in 0..2 {
            for _ in 0..positions.len() {
                positions.rotate_left(1);
                assert_tiled(&positions);
            }
            positions.reverse();
        }
    }
}

#[test]
fn scribbles_still_give_the_right_count() {
    let mut random = fastrand::Rng::with_seed(2);
    for count in (4..200).chain([20_000]) {
        let grid = [3, 1000][count % 2];
        let scribble: Vec<_> = (0..count).map(|_| DVec3::from([(); 3].map(|()| random.i32(0..grid).into()))).collect();
        assert!(cut(&scribble).iter().all(|&corner| (corner as usize) < count));
    }
}

#[test]
fn a_long_jittery_or_repeating_outline_is_cut_within_the_limit_on_steps() {
    let mut random = fastrand::Rng::with_seed(3);
    let corner = |at| 100.0 * DVec2::from_angle(TAU * f64::from(at) / 5000.0) + DVec2::new(random.f64(), random.f64());
    let ring: Vec<_> = (0..5000).map(corner).map(|corner| corner.extend(0.0)).collect();
    let dart = [[0.0, 0.0, 0.0], [2.0, 1.0, 0.0], [4.0, 0.0, 0.0], [2.0, 4.0, 0.0]].map(DVec3::from);
    for outline in [ring, dart.repeat(1000)] {
        assert!(cut(&outline).iter().all(|&corner| (corner as usize) < outline.len()));
    }
}

fn comb(teeth: u32) -> Vec<DVec2> {
    let tooth = |x: f64| [[x + 1.0, 1.0], [x + 1.0, 5000.0], [x, 5000.0], [x, 1.0]];
    let spine = [[0.0, 0.0], [2.0 * f64::from(teeth), 0.0]];
    (0..teeth).rev().flat_map(|at| tooth(2.0 * f64::from(at))).chain(spine).map(DVec2::from).collect()
}

fn spiral(corners: u32) -> Vec<DVec2> {
    let side = |width: f64| {
        (0..corners / 2).map(move |at| DVec2::from_angle(TAU * f64::from(at) / 16.0) * (40.0 + f64::from(at) + width))
    };
    side(9.0).chain(side(0.0).rev()).collect()
}

/// A strip with a row of square holes, each reached by a seam from its lower edge.
fn sieve(holes: u32) -> Vec<DVec2> {
    let hole = |x: f64| [[x, 0.0], [x, 1.0], [x, 2.0], [x + 1.0, 2.0], [x + 1.0, 1.0], [x, 1.0], [x, 0.0]];
    let right = 2.0 * f64::from(holes) + 1.0;
    let rest = [[right, 0.0], [right, 3.0], [0.0, 3.0], [0.0, 0.0]];
    (0..holes).flat_map(|at| hole(2.0 * f64::from(at) + 1.0)).chain(rest).map(DVec2::from).collect()
}

/// If triangulation took quadratic time, these outlines would exceed the limit on steps.
#[test]
fn long_outlines_are_tiled_whichever_way_they_lie() {
    for outline in [comb(12_000), spiral(6000), sieve(1000), comb(40), sieve(30)] {
        let turned = |turn: DVec2| outline.iter().map(|&corner| turn.rotate(corner).extend(0.0)).collect::<Vec<_>>();
        for turn in [DVec2::X, DVec2::Y, DVec2::from_angle(0.7)] {
            assert_tiled(&turned(turn));
        }
    }
}

#[test]
fn a_concave_face_and_its_reverse_are_cut_alike() {
    let triangles = |outline: &[DVec3]| {
        let corners: Vec<_> =
            cut(outline).iter().map(|&corner| outline[corner as usize].as_ivec3().to_array()).collect();
        corners.chunks(3).map(|triangle| triangle.iter().copied().collect()).collect::<BTreeSet<BTreeSet<_>>>()
    };
    let mut outline: Vec<_> = comb(3).iter().map(|corner| corner.extend(0.0)).collect();
    let forward = triangles(&outline);
    outline.reverse();
    outline.rotate_left(5);
    assert_eq!(triangles(&outline), forward);
}
