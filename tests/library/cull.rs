//! Culling as a program sees it: nothing in view is dropped, and a frame allocates nothing.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use clipspace::cull::{Aabb, Boxes, Hierarchy};
use clipspace::glam::{Affine3A, DVec3, Mat3, Vec3};
use clipspace::math::{Camera, ClipSpace, Fov, Projection, View, Viewport};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes straight to the system's allocator, and the counter itself never allocates.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the contract of `GlobalAlloc::alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the pointer came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const UNIT: Aabb = Aabb { centre: Vec3::ZERO, half_size: Vec3::ONE };

fn vector(random: &mut fastrand::Rng) -> Vec3 {
    Vec3::new(random.f32(), random.f32(), random.f32()) * 2.0 - 1.0
}

fn camera(eye: DVec3, gaze: DVec3, clip: ClipSpace) -> Camera {
    let projection = Projection::perspective(Fov::Vertical(1.0), 1.5, 0.1, 500.0).unwrap();
    Camera::new(View::look_to(eye, gaze, DVec3::Y).unwrap(), projection, clip, Viewport::new(300, 200).unwrap())
}

#[test]
fn a_sheared_box_reaches_farther_than_either_wrong_radius() {
    let linear = Mat3::from_diagonal(Vec3::new(10.0, 1.0, 1.0)) * Mat3::from_rotation_z(45_f32.to_radians());
    let reach = UNIT.transformed(&Affine3A::from_mat3(linear)).half_size.x;
    assert!((reach - 200_f32.sqrt()).abs() < 1e-4);
    assert!((linear * UNIT.half_size).length() < reach / 8.0);
    assert!(linear.x_axis.length() * UNIT.half_size.length() < reach - 1.0);
}

/// Each box has one corner on the frustum's surface, and is sheared or mirrored at random.
#[test]
fn a_box_that_only_touches_the_frustum_is_kept_however_far_from_zero() {
    let random = &mut fastrand::Rng::with_seed(5);
    for (clip, distance) in ClipSpace::all().flat_map(|clip| [0.0, 1e3, 1e6].map(|distance| (clip, distance))) {
        let camera = camera(distance * vector(random).as_dvec3(), vector(random).as_dvec3(), clip);
        let touching = |index: usize| {
            let ring = camera.corners_at([0.1, 500.0, 0.1 + 499.9 * random.f64()][index % 3]);
            let on_skin = ring[index % 4].lerp(ring[(index + 1) % 4], random.f64()).as_vec3();
            let linear =
                Mat3::from_cols(vector(random), vector(random), vector(random)) * 10_f32.powi(random.i32(-4..2));
            UNIT.transformed(&Affine3A::from_mat3_translation(linear, on_skin - linear * Vec3::ONE))
        };
        let (boxes, mut visible): (Vec<Aabb>, _) = ((0..600).map(touching).collect(), Vec::new());
        Hierarchy::new(&boxes).cull(&camera.frustum(), &mut visible);
        assert_eq!(visible.len(), boxes.len(), "{clip:?} at {distance}");
    }
}

#[test]
fn a_box_around_the_whole_frustum_is_kept() {
    let (boxes, mut visible) = (Boxes::from_iter([Aabb::new(Vec3::ZERO, Vec3::splat(1e4))]), Vec::new());
    for clip in ClipSpace::all() {
        boxes.cull(&camera(DVec3::ONE, DVec3::X, clip).frustum(), &mut visible);
        assert_eq!(visible, [0]);
    }
}

#[test]
fn a_frame_allocates_nothing() {
    let random = &mut fastrand::Rng::with_seed(6);
    let all: Vec<Aabb> = (0..5000).map(|_| Aabb::new(100.0 * vector(random), Vec3::ONE)).collect();
    let (mut flat, mut hierarchy) = (Boxes::from_iter(all.iter().copied()), Hierarchy::new(&all));
    let mut visible = Vec::with_capacity(all.len());

    let before = ALLOCATIONS.get();
    for _ in 0..10 {
        let frustum = camera(DVec3::ZERO, vector(random).as_dvec3(), ClipSpace::VULKAN).frustum();
        flat.clear();
        flat.extend(all.iter().copied());
        flat.cull(&frustum, &mut visible);
        hierarchy.set(7, UNIT);
        hierarchy.cull(&frustum, &mut visible);
        assert!(!visible.is_empty());
    }
    assert!(before > 0 && ALLOCATIONS.get() == before);
}
