//! Every public name, with its type. A program that was written against these must go on compiling.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::time::Duration;

use clipspace::cull::{Aabb, Boxes, Faces, Hierarchy, Occluder, OcclusionBuffer};
use clipspace::glam::{Affine3A, DAffine3, DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, UVec2, Vec3};
use clipspace::math::*;

type Built<T> = Result<T, CameraError>;
type Slice = std::ops::Range<f64>;
type CascadeFit = fn(&Camera, Slice, DVec3, [DVec3; 2], u32) -> Built<Cascade>;
type OccluderOf = fn(u32, usize) -> Option<Occluder<'static>>;

/// Each function must coerce to the pointer type that follows it.
macro_rules! signatures {
    ($($function:expr => $type:ty;)+) => { $(const _: $type = $function;)+ };
}

signatures! {
    Camera::new => fn(View, Projection, ClipSpace, Viewport) -> Camera;
    Cascade::fit => CascadeFit;
    Cascade::texel_size => fn(&Cascade) -> f64;
    |cascade| (cascade.camera, cascade.start, cascade.end) => fn(Cascade) -> (Camera, f64, f64);
    Camera::view_from_world => fn(&Camera) -> DMat4;
    Camera::clip_from_view => fn(&Camera) -> DMat4;
    Camera::clip_from_world => fn(&Camera) -> DMat4;
    Camera::pixel_from_ndc => fn(&Camera) -> DMat4;
    Camera::frustum => fn(&Camera) -> Frustum;
    Camera::corners => fn(&Camera) -> Option<[DVec3; 8]>;
    Camera::corners_at => fn(&Camera, f64) -> [DVec3; 4];
    Camera::project => fn(&Camera, DVec3) -> Option<DVec3>;
    Camera::unproject => fn(&Camera, DVec3) -> Option<DVec3>;
    Camera::ray => fn(&Camera, DVec2) -> Ray;
    Camera::trace => fn(&Camera, DVec3) -> Trace;
    |it| (it.view, it.projection, it.clip, it.viewport) => fn(Camera) -> (View, Projection, ClipSpace, Viewport);
    |it| (it.world, it.view, it.clip) => fn(Trace) -> (DVec4, DVec4, DVec4);
    |it| (it.ndc, it.pixel) => fn(Trace) -> (Option<DVec3>, Option<DVec2>);
    |it| it.outside => fn(Trace) -> Vec<Side>;
    |origin, direction| Ray { origin, direction } => fn(DVec3, DVec3) -> Ray;
    Ray::at => fn(&Ray, f64) -> DVec3;

    View::look_at => fn(DVec3, DVec3, DVec3) -> Built<View>;
    View::look_to => fn(DVec3, DVec3, DVec3) -> Built<View>;
    View::view_from_world => fn(&View) -> DMat4;
    View::world_from_view => fn(&View) -> DMat4;
    View::relative_to => fn(View, DVec3) -> View;
    View::distance_to => fn(&View, DVec3) -> f64;
    View::rotation => fn(&View) -> DQuat;
    [View::eye, View::gaze, View::right, View::up] => [fn(&View) -> DVec3; 4];

    Projection::perspective => fn(Fov, f64, f64, f64) -> Built<Projection>;
    Projection::perspective_off_centre => fn(Window, f64, f64) -> Built<Projection>;
    Projection::orthographic => fn(f64, f64, f64, f64) -> Built<Projection>;
    Projection::orthographic_off_centre => fn(Window, f64, f64) -> Built<Projection>;
    Projection::shifted => fn(Projection, DVec2) -> Built<Projection>;
    Projection::clip_from_view => fn(&Projection, ClipSpace) -> DMat4;
    Projection::factors => fn(&Projection, ClipSpace) -> Factors;
    Projection::view_box => fn(&Projection) -> Corners;
    Projection::w_sign => fn(&Projection, ClipSpace) -> f64;
    Projection::window_at => fn(&Projection, f64) -> Window;
    Projection::window => fn(&Projection) -> Window;
    Projection::kind => fn(&Projection) -> ProjectionKind;
    [Projection::near, Projection::far] => [fn(&Projection) -> f64; 2];
    Projection::depth_at => fn(&Projection, f64, DepthOrder) -> f64;
    Projection::resolvable_gap => fn(&Projection, f64, DepthFormat, DepthOrder) -> f64;
    |it| [it.clip_from_box, it.box_from_view] => fn(Factors) -> [DMat4; 2];
    [ProjectionKind::Perspective, ProjectionKind::Orthographic] => [ProjectionKind; 2];
    [DepthFormat::Unorm16, DepthFormat::Unorm24, DepthFormat::Float32] => [DepthFormat; 3];

    [Fov::Vertical, Fov::Horizontal] => [fn(f64) -> Fov; 2];
    Fov::height_at_unit_distance => fn(Fov, f64) -> Built<f64>;
    |left, right, bottom, top| Window { left, right, bottom, top } => fn(f64, f64, f64, f64) -> Window;
    |fx, fy, cx, cy| Intrinsics { fx, fy, cx, cy } => fn(f64, f64, f64, f64) -> Intrinsics;
    Intrinsics::projection => fn(Intrinsics, Viewport, f64, f64) -> Built<Projection>;
    Intrinsics::from_projection => fn(&Projection, Viewport) -> Option<Intrinsics>;
    Intrinsics::matrix => fn(Intrinsics) -> DMat3;
    Window::centred => fn(f64, f64) -> Window;
    Window::shifted => fn(Window, DVec2) -> Window;
    [Window::size, Window::centre] => [fn(Window) -> DVec2; 2];
    |left_bottom_near, right_top_far| Corners { left_bottom_near, right_top_far } => fn(DVec3, DVec3) -> Corners;
    Corners::size => fn(Corners) -> DVec3;
    Corners::all => fn(Corners) -> [DVec3; 8];
    box_map => fn(Corners, Corners) -> DMat4;
    squish => fn(f64, f64) -> DMat4;

    [Convention::Vulkan, Convention::WebGpu, Convention::OpenGl, Convention::Textbook] => [Convention; 4];
    Convention::ALL => &[Convention];
    Convention::name => fn(Convention) -> &'static str;
    [DepthOrder::Standard, DepthOrder::Reversed] => [DepthOrder; 2];
    |convention, depth_order| ClipSpace { convention, depth_order } => fn(Convention, DepthOrder) -> ClipSpace;
    ClipSpace::VULKAN => ClipSpace;
    ClipSpace::new => fn(Convention, DepthOrder) -> ClipSpace;
    || ClipSpace::all().collect() => fn() -> Vec<ClipSpace>;
    ClipSpace::ndc_box => fn(ClipSpace) -> Corners;
    ClipSpace::perspective_w_sign => fn(ClipSpace) -> f64;
    ClipSpace::map_to => fn(ClipSpace, ClipSpace) -> DMat4;

    Viewport::new => fn(u32, u32) -> Built<Viewport>;
    Viewport::pixel_from_ndc => fn(Viewport, ClipSpace) -> DMat4;
    [Viewport::width, Viewport::height] => [fn(Viewport) -> u32; 2];
    Viewport::size => fn(Viewport) -> DVec2;
    Viewport::aspect => fn(Viewport) -> f64;

    Frustum::new => fn(DMat4, DMat4, ClipSpace) -> Frustum;
    Frustum::plane => fn(&Frustum, Side) -> Plane;
    Frustum::contains => fn(&Frustum, DVec3) -> bool;
    |it, point| it.rejecting(point).collect() => fn(&Frustum, DVec3) -> Vec<Side>;
    |it| (it.normal, it.offset) => fn(Plane) -> (DVec3, f64);
    Plane::distance => fn(&Plane, DVec3) -> f64;
    Plane::box_distance => fn(&Plane, DVec3, DVec3) -> f64;
    Side::name => fn(Side) -> &'static str;

    |translation, rotation, shear, scale| Transform { translation, rotation, shear, scale }
        => fn(DVec3, Rotation, Shear, DVec3) -> Transform;
    (Transform::IDENTITY, Rotation::IDENTITY) => (Transform, Rotation);
    Transform::parent_from_child => fn(&Transform) -> DAffine3;
    Transform::child_from_parent => fn(&Transform) -> Option<DAffine3>;
    Transform::from_matrix => fn(DAffine3) -> Option<Transform>;
    Rotation::Euler => fn(DVec3) -> Rotation;
    |axis, angle| Rotation::AxisAngle { axis, angle } => fn(DVec3, f64) -> Rotation;
    [Rotation::euler_of, Rotation::axis_angle_of] => [fn(DQuat) -> Rotation; 2];
    Rotation::to_quat => fn(Rotation) -> DQuat;
    |xy, xz, yz| Shear { xy, xz, yz } => fn(f64, f64, f64) -> Shear;
    Shear::matrix => fn(Shear) -> DMat3;
    mirrors => fn(DMat3) -> bool;
    normal_matrix => fn(DMat3) -> DMat3;

    [CameraError::NotFinite, CameraError::ZeroSize] => [fn(Parameter) -> CameraError; 2];
    [CameraError::NearNotPositive, CameraError::FovOutOfRange] => [fn(f64) -> CameraError; 2];
    |near, far| CameraError::NearNotBeforeFar { near, far } => fn(f64, f64) -> CameraError;
    [CameraError::InfiniteOrthographic, CameraError::EyeAtTarget] => [CameraError; 2];
    [Parameter::Eye, Parameter::Gaze, Parameter::Up, Parameter::Near, Parameter::Far] => [Parameter; 5];
    [Parameter::Window, Parameter::Viewport] => [Parameter; 2];

    |centre, half_size| Aabb { centre, half_size } => fn(Vec3, Vec3) -> Aabb;
    [Aabb::new, Aabb::from_min_max] => [fn(Vec3, Vec3) -> Aabb; 2];
    [Aabb::min, Aabb::max] => [fn(&Aabb) -> Vec3; 2];
    Aabb::transformed => fn(&Aabb, &Affine3A) -> Aabb;
    Boxes::new => fn() -> Boxes;
    Boxes::from_iter => fn(Vec<Aabb>) -> Boxes;
    Boxes::extend => fn(&mut Boxes, Vec<Aabb>);
    Boxes::cull => fn(&Boxes, &Frustum, &mut Vec<u32>);
    Boxes::push => fn(&mut Boxes, Aabb) -> u32;
    Boxes::set => fn(&mut Boxes, u32, Aabb);
    Boxes::get => fn(&Boxes, u32) -> Aabb;
    Boxes::clear => fn(&mut Boxes);
    Boxes::len => fn(&Boxes) -> usize;
    Boxes::is_empty => fn(&Boxes) -> bool;
    Hierarchy::new => fn(&[Aabb]) -> Hierarchy;
    Hierarchy::cull => fn(&Hierarchy, &Frustum, &mut Vec<u32>);
    Hierarchy::set => fn(&mut Hierarchy, u32, Aabb);
    Hierarchy::get => fn(&Hierarchy, u32) -> Aabb;
    Hierarchy::bounds => fn(&Hierarchy) -> Option<Aabb>;
    Hierarchy::ids => fn(&Hierarchy) -> &[u32];
    Hierarchy::cull_occluded => fn(&Hierarchy, &mut OcclusionBuffer, Duration, OccluderOf, &mut Vec<u32>);
    OcclusionBuffer::new => fn(&Camera, u32) -> OcclusionBuffer;
    OcclusionBuffer::clear => fn(&mut OcclusionBuffer, &Camera, u32);
    OcclusionBuffer::set_margin => fn(&mut OcclusionBuffer, f64);
    OcclusionBuffer::draw => fn(&mut OcclusionBuffer, &Occluder);
    OcclusionBuffer::hides => fn(&OcclusionBuffer, Aabb) -> bool;
    OcclusionBuffer::size => fn(&OcclusionBuffer) -> UVec2;
    OcclusionBuffer::distance => fn(&OcclusionBuffer, UVec2) -> Option<f64>;
    Occluder::new => fn(&'static [Vec3], &'static [u32], DAffine3, Faces) -> Occluder<'static>;
    |it| (it.positions, it.indices) => fn(Occluder<'_>) -> (&[Vec3], &[u32]);
    |it| (it.world_from_model, it.faces) => fn(Occluder<'_>) -> (DAffine3, Faces);
    [Faces::Anticlockwise, Faces::Clockwise, Faces::Both] => [Faces; 3];
}

#[cfg(feature = "viewer")]
signatures! { clipspace::run => fn() -> std::process::ExitCode; }

const _: () = {
    const fn value<T: Copy + Debug + PartialEq + Send + Sync>() {}
    const fn key<T: Copy + Debug + Eq + Hash>() {}
    const fn owner<T: Clone + Debug + Send + Sync>() {}
    const fn has_default<T: Default>() {}
    const fn error<T: Error + Copy + PartialEq, Subject: Display + Copy + Eq>() {}
    value::<(Camera, View, Projection, Factors, Viewport, Frustum, Plane, Ray, Window, Fov, Corners)>();
    value::<Intrinsics>();
    value::<(Transform, Rotation, Shear, Aabb, Faces)>();
    key::<(ClipSpace, Convention, DepthOrder, DepthFormat, ProjectionKind, Side)>();
    owner::<(Trace, Boxes, Hierarchy, OcclusionBuffer, Occluder)>();
    has_default::<(ClipSpace, Convention, DepthOrder, ProjectionKind, Transform, Shear, Aabb, Boxes)>();
    error::<CameraError, Parameter>();
};

#[test]
fn names_and_orders_stay_as_they_are() {
    assert_eq!(Side::ALL, [Side::Left, Side::Right, Side::Bottom, Side::Top, Side::Near, Side::Far]);
    assert_eq!(Side::ALL.map(|side| side.to_string()), ["left", "right", "bottom", "top", "near", "far"]);
    assert!(Convention::ALL.iter().map(Convention::to_string).take(4).eq(["vulkan", "webgpu", "opengl", "textbook"]));
    assert_eq!(ProjectionKind::default().to_string(), "perspective");
    assert_eq!(ClipSpace::default(), ClipSpace::VULKAN);
}
