//! The occlusion buffer never hides what a ray can reach, and does hide what is plainly behind a wall.

use std::time::Duration;

use clipspace::cull::{Aabb, Faces, Hierarchy, Occluder, OcclusionBuffer};
use clipspace::glam::{DAffine3, DVec2, DVec3, UVec2, Vec3};
use clipspace::math::{Camera, ClipSpace, Fov, Projection, View, Viewport};
use fastrand::Rng;

const SIZE: DVec2 = DVec2::new(160.0, 120.0);
const NEAR: f64 = 1.0;
const CELLS: u32 = 80 * 60;
const QUAD: [u32; 6] = [0, 1, 2, 0, 2, 3];

fn vector(random: &mut Rng) -> DVec3 {
    DVec3::new(random.f64(), random.f64(), random.f64()) * 2.0 - 1.0
}

/// Returns a camera for every clip space and kind of projection, each at a different position.
fn cameras(random: &mut Rng) -> Vec<Camera> {
    let projections = [
        Projection::perspective(Fov::Vertical(1.0), 4.0 / 3.0, NEAR, 100.0),
        Projection::perspective(Fov::Vertical(1.6), 4.0 / 3.0, NEAR, f64::INFINITY),
        Projection::perspective(Fov::Vertical(0.6), 4.0 / 3.0, NEAR, 50.0).and_then(|it| it.shifted(DVec2::splat(0.7))),
        Projection::orthographic(9.0, 4.0 / 3.0, NEAR, 100.0),
    ];
    let viewport = Viewport::new(SIZE.x as u32, SIZE.y as u32).unwrap();
    let pairs = ClipSpace::all().flat_map(|clip| projections.map(|projection| (clip, projection.unwrap())));
    let camera = |(clip, projection)| {
        let view = View::look_to(30.0 * vector(random), vector(random), vector(random)).unwrap();
        Camera::new(view, projection, clip, viewport)
    };
    pairs.map(camera).collect()
}

fn at(camera: &Camera, pixel: DVec2, distance: f64) -> Vec3 {
    camera.ray(pixel).at(distance).as_vec3()
}

/// Returns an anticlockwise quad between two columns of pixels, which reaches past the picture's top and bottom.
fn wall(camera: &Camera, [left, right]: [f64; 2], [at_left, at_right]: [f64; 2]) -> [Vec3; 4] {
    let (top, bottom) = (-20.0, SIZE.y + 20.0);
    [(left, bottom, at_left), (right, bottom, at_right), (right, top, at_right), (left, top, at_left)]
        .map(|(x, y, distance)| at(camera, DVec2::new(x, y), distance))
}

fn buffer_with(camera: &Camera, walls: &[[Vec3; 4]], faces: Faces) -> OcclusionBuffer {
    let mut buffer = OcclusionBuffer::new(camera, CELLS);
    for wall in walls {
        buffer.draw(&Occluder::new(wall, &QUAD, DAffine3::IDENTITY, faces));
    }
    buffer
}

fn speck(camera: &Camera, pixel: DVec2, distance: f64) -> Aabb {
    Aabb::new(at(camera, pixel, distance), Vec3::splat(0.01))
}

/// Möller–Trumbore ray intersection, with the near plane and back-face culling. Returns the distance along the gaze.
fn hit(camera: &Camera, pixel: DVec2, [a, b, c]: [DVec3; 3], faces: Faces) -> Option<f64> {
    let (ray, normal) = (camera.ray(pixel), (b - a).cross(c - a));
    let facing = -ray.direction.dot(normal);
    let turn = (ray.origin - a).cross(ray.direction);
    let (u, v, distance) =
        ((c - a).dot(turn) / facing, (a - b).dot(turn) / facing, (ray.origin - a).dot(normal) / facing);
    let is_drawn = faces != if facing > 0.0 { Faces::Clockwise } else { Faces::Anticlockwise };
    (is_drawn && u >= 0.0 && v >= 0.0 && u + v <= 1.0 && distance >= NEAR).then_some(distance)
}

/// A crumpled sheet of shared edges, that may fold over itself and pass through the near plane and the eye.
struct Sheet {
    positions: Vec<Vec3>,
    indices: Vec<u32>,
    world_from_model: DAffine3,
    faces: Faces,
}

impl Sheet {
    fn new(camera: &Camera, random: &mut Rng) -> Self {
        const SIDE: u32 = 4;
        let centre = camera.ray(SIZE * DVec2::new(random.f64(), random.f64())).at(12.0 * random.f64());
        let [x, y, z] = [2.5, 2.5, 1.0].map(|size| size * vector(random));
        let position = |at: u32| DVec3::new((at % SIDE).into(), (at / SIDE).into(), 1.5) - 1.5 + 0.4 * vector(random);
        let positions = (0..SIDE * SIDE).map(position).map(|it| it.as_vec3()).collect();
        // A quad is left out now and then.
        let quads = (0..SIDE * (SIDE - 1)).filter(|at| at % SIDE != SIDE - 1 && random.u8(..12) > 0);
        let indices = quads.flat_map(|at| QUAD.map(|corner| [at, at + 1, at + SIDE + 1, at + SIDE][corner as usize]));
        Self {
            positions,
            indices: indices.collect(),
            world_from_model: DAffine3::from_cols(x, y, z, centre),
            faces: [Faces::Anticlockwise, Faces::Clockwise, Faces::Both][random.usize(..3)],
        }
    }

    fn occluder(&self) -> Occluder<'_> {
        Occluder::new(&self.positions, &self.indices, self.world_from_model, self.faces)
    }

    fn corner(&self, index: u32) -> DVec3 {
        self.world_from_model.transform_point3(self.positions[index as usize].as_dvec3())
    }

    fn aabb(&self) -> Aabb {
        let corners = || self.indices.iter().map(|&index| self.corner(index).as_vec3());
        Aabb::from_min_max(corners().fold(Vec3::MAX, Vec3::min), corners().fold(Vec3::MIN, Vec3::max))
    }

    fn hit(&self, camera: &Camera, pixel: DVec2) -> f64 {
        let triangles = self.indices.as_chunks::<3>().0.iter().map(|corners| corners.map(|index| self.corner(index)));
        triangles.filter_map(|triangle| hit(camera, pixel, triangle, self.faces)).fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn no_ray_through_a_cell_gets_farther_than_the_cell_says() {
    let (random, mut covered) = (&mut Rng::with_seed(1), 0);
    for camera in cameras(random) {
        let sheets: Vec<_> = (0..4).map(|_| Sheet::new(&camera, random)).collect();
        let mut buffer = OcclusionBuffer::new(&camera, 40 * 30);
        for sheet in &sheets {
            buffer.draw(&sheet.occluder());
        }
        assert_eq!(buffer.size(), UVec2::new(40, 30));
        for cell in (0..40 * 30).map(|at| UVec2::new(at % 40, at / 40)) {
            let Some(claimed) = buffer.distance(cell) else { continue };
            let corner = DVec2::new(random.u8(..2).into(), random.u8(..2).into());
            for within in [corner, 1.0 - corner, DVec2::new(random.f64(), random.f64())] {
                let pixel = 4.0 * (cell.as_dvec2() + within);
                assert!(sheets.iter().any(|sheet| sheet.hit(&camera, pixel) <= claimed), "{cell} of {camera:?}");
            }
            covered += 1;
        }
    }
    assert!(covered > 5000, "only {covered} cells were covered");
}

#[test]
fn a_slit_of_a_thousandth_of_a_pixel_is_seen_through_and_a_shared_edge_is_not() {
    let random = &mut Rng::with_seed(2);
    for camera in cameras(random) {
        for width in [0.0, 0.001, 0.03, 0.9] {
            let (x, distance) = (20.0 + 120.0 * random.f64(), 4.0 + random.f64());
            let walls =
                [wall(&camera, [-20.0, x], [3.0, distance]), wall(&camera, [x + width, 180.0], [distance, 6.0])];
            let buffer = buffer_with(&camera, &walls, Faces::Anticlockwise);
            let y = SIZE.y * random.f64();
            assert_eq!(buffer.hides(speck(&camera, DVec2::new(x, y), 20.0)), width == 0.0, "{width} in {camera:?}");
            assert!(buffer.hides(speck(&camera, DVec2::new(x + 8.0, y), 20.0)), "beside {width} in {camera:?}");
        }
    }
}

#[test]
fn a_wall_hides_nothing_where_near_cuts_it_away() {
    for camera in cameras(&mut Rng::with_seed(3)) {
        let buffer = buffer_with(&camera, &[wall(&camera, [-20.0, 180.0], [0.7 * NEAR, 1.7 * NEAR])], Faces::Both);
        let hides = |x| buffer.hides(speck(&camera, DVec2::new(x, 60.0), 20.0));
        assert!(!hides(10.0) && hides(150.0), "{camera:?}");
    }
}

#[test]
fn a_wall_hides_only_from_the_side_that_is_drawn_and_never_what_lies_on_it() {
    for camera in cameras(&mut Rng::with_seed(4)) {
        let walls = [wall(&camera, [-20.0, 180.0], [5.0, 5.0])];
        for (faces, is_drawn) in [(Faces::Anticlockwise, true), (Faces::Both, true), (Faces::Clockwise, false)] {
            let buffer = buffer_with(&camera, &walls, faces);
            assert_eq!(buffer.hides(speck(&camera, SIZE / 2.0, 5.1)), is_drawn, "{faces:?} in {camera:?}");
            assert!(!buffer.hides(Aabb::new(at(&camera, SIZE / 2.0, 5.0), Vec3::ZERO)), "{camera:?}");
        }
    }
}

#[test]
fn a_margin_keeps_a_wide_point_that_peeps_round_a_wall() {
    for camera in cameras(&mut Rng::with_seed(5)) {
        let mut buffer = buffer_with(&camera, &[wall(&camera, [-20.0, 80.0], [5.0, 5.0])], Faces::Both);
        let point = speck(&camera, DVec2::new(75.0, 60.0), 20.0);
        assert!(buffer.hides(point));
        buffer.set_margin(6.0);
        assert!(!buffer.hides(point));
    }
}

#[test]
fn what_is_not_a_number_hides_nothing_and_is_never_hidden() {
    let camera = cameras(&mut Rng::with_seed(6))[0];
    let whole = wall(&camera, [-20.0, 180.0], [5.0, 5.0]);
    for bad in [f32::NAN, f32::INFINITY, 1e30] {
        assert!(!buffer_with(&camera, &[whole], Faces::Both).hides(Aabb::new(Vec3::ZERO, Vec3::splat(bad))));
        let broken = [Vec3::splat(bad), whole[1], whole[2], whole[3]];
        assert!(!buffer_with(&camera, &[broken], Faces::Both).hides(speck(&camera, SIZE / 2.0, 2.0)));
    }
}

#[test]
fn the_walk_keeps_all_that_a_ray_meets_first_on_any_budget() {
    let (random, mut dropped) = (&mut Rng::with_seed(7), [0; 3]);
    for camera in cameras(random).into_iter().step_by(3) {
        let sheets: Vec<_> = (0..12).map(|_| Sheet::new(&camera, random)).collect();
        let pixels: Vec<_> = (0..400).map(|_| SIZE * DVec2::new(random.f64(), random.f64())).collect();
        let specks: Vec<_> = pixels.iter().map(|&pixel| (pixel, 2.0 + 30.0 * random.f64())).collect();
        let boxes = specks.iter().map(|&(pixel, distance)| speck(&camera, pixel, distance));
        let hierarchy = Hierarchy::new(&sheets.iter().map(Sheet::aabb).chain(boxes).collect::<Vec<_>>());
        let first_met = |(speck, &(pixel, distance)): (usize, &(DVec2, f64))| {
            let hits = sheets.iter().map(|sheet| sheet.hit(&camera, pixel)).enumerate();
            hits.chain([(sheets.len() + speck, distance)]).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0 as u32
        };
        let seen: Vec<u32> = specks.iter().enumerate().map(first_met).collect();

        let (mut in_frustum, mut visible) = (Vec::new(), Vec::new());
        hierarchy.cull(&camera.frustum(), &mut in_frustum);
        for (dropped, budget) in dropped.iter_mut().zip([Duration::ZERO, Duration::from_micros(60), Duration::MAX]) {
            let occluder = |id: u32, _| sheets.get(id as usize).map(Sheet::occluder);
            hierarchy.cull_occluded(&mut OcclusionBuffer::new(&camera, CELLS), budget, occluder, &mut visible);
            assert!(seen.iter().all(|id| visible.contains(id)), "{budget:?} in {camera:?}");
            assert!(in_frustum.iter().filter(|id| visible.contains(id)).eq(&visible), "not in the hierarchy's order");
            *dropped += in_frustum.len() - visible.len();
        }
    }
    assert!(dropped[0] == 0 && 0 < dropped[1] && dropped[1] < dropped[2] && dropped[2] > 1000, "{dropped:?}");
}

#[test]
fn a_hidden_district_is_never_opened() {
    let random = &mut Rng::with_seed(8);
    let camera = cameras(random)[0];
    let front = wall(&camera, [-20.0, 180.0], [3.0, 3.0]);
    let district =
        (0..50_000).map(|_| Aabb::new(at(&camera, SIZE / 2.0, 60.0) + 9.0 * vector(random).as_vec3(), Vec3::ONE));
    let around_front =
        Aabb::from_min_max(front.into_iter().fold(Vec3::MAX, Vec3::min), front.into_iter().fold(Vec3::MIN, Vec3::max));
    let hierarchy = Hierarchy::new(&[around_front].into_iter().chain(district).collect::<Vec<_>>());

    // This is far too little to test each box.
    let (budget, mut visible) = (Duration::from_micros(100), Vec::new());
    let occluder = |id, _| (id == 0).then(|| Occluder::new(&front, &QUAD, DAffine3::IDENTITY, Faces::Both));
    hierarchy.cull_occluded(&mut OcclusionBuffer::new(&camera, CELLS), budget, occluder, &mut visible);
    assert_eq!(visible, [0]);
}
