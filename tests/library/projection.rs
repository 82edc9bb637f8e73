//! Projection matrices against glam's, against their closed forms, and by where they send the frustum.

use clipspace::glam::dcamera::rh::proj::{directx, opengl, vulkan};
use clipspace::glam::{DMat4, DVec2, DVec3, DVec4};
use clipspace::math::{ClipSpace, Convention, DepthOrder, Fov, Projection, ProjectionKind, Window, squish};
use proptest::prelude::*;

use crate::checks::{close, fills_the_box, rows, same_matrix, same_point, top_near_far};
use crate::generate::{self, seeded};

fn standard(convention: Convention) -> ClipSpace {
    ClipSpace::new(convention, DepthOrder::Standard)
}

/// glam's matrix for a finite projection. It has no textbook form: that is OpenGL's with depth mirrored and, in
/// perspective, every sign changed.
fn glam_matrix(projection: &Projection, clip: ClipSpace) -> DMat4 {
    let Window { left, right, bottom, top } = projection.window();
    let build = match (projection.kind(), clip.convention) {
        (ProjectionKind::Perspective, Convention::Vulkan) => vulkan::frustum,
        (ProjectionKind::Perspective, Convention::WebGpu) => directx::frustum,
        (ProjectionKind::Perspective, _) => opengl::frustum,
        (ProjectionKind::Orthographic, Convention::Vulkan) => vulkan::orthographic,
        (ProjectionKind::Orthographic, Convention::WebGpu) => directx::orthographic,
        (ProjectionKind::Orthographic, _) => opengl::orthographic,
    };
    let matrix = build(left, right, bottom, top, projection.near(), projection.far());
    let (_, near_depth, far_depth) = top_near_far(clip);
    let mirror_depth =
        DMat4::from_translation(DVec3::Z * (near_depth + far_depth)) * DMat4::from_scale(DVec3::new(1.0, 1.0, -1.0));
    let matrix = if near_depth < far_depth { matrix } else { mirror_depth * matrix };
    let negative_w = clip.convention == Convention::Textbook && projection.kind() == ProjectionKind::Perspective;
    if negative_w { -matrix } else { matrix }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn finite_projections_match_glam(projection in prop_oneof![generate::perspective(), generate::orthographic()]) {
        for clip in ClipSpace::all() {
            let (ours, glams) = (projection.clip_from_view(clip), glam_matrix(&projection, clip));
            prop_assert!(same_matrix(ours, glams), "{clip:?}: {ours} is not {glams}");
        }
    }

    #[test]
    fn fields_of_view_match_glam(fov in generate::fov(), aspect in generate::aspect(), ends in generate::near_and_far()) {
        let (near, far) = ends;
        let reversed = |convention| ClipSpace::new(convention, DepthOrder::Reversed);
        for (clip, far, expected) in [
            (standard(Convention::Vulkan), far, vulkan::perspective(fov, aspect, near, far)),
            (standard(Convention::WebGpu), far, directx::perspective(fov, aspect, near, far)),
            (standard(Convention::OpenGl), far, opengl::perspective(fov, aspect, near, far)),
            (standard(Convention::Vulkan), f64::INFINITY, vulkan::perspective_infinite(fov, aspect, near)),
            (standard(Convention::WebGpu), f64::INFINITY, directx::perspective_infinite(fov, aspect, near)),
            (reversed(Convention::Vulkan), f64::INFINITY, vulkan::perspective_infinite_reverse(fov, aspect, near)),
            (reversed(Convention::WebGpu), f64::INFINITY, directx::perspective_infinite_reverse(fov, aspect, near)),
        ] {
            let fov_x = 2.0 * (aspect * (fov / 2.0).tan()).atan();
            for fov in [Fov::Vertical(fov), Fov::Horizontal(fov_x)] {
                let ours = Projection::perspective(fov, aspect, near, far)?.clip_from_view(clip);
                prop_assert!(same_matrix(ours, expected), "{clip:?}, {fov:?}, far {far}");
            }
        }
    }

    #[test]
    fn vulkan_perspective_and_its_factors_have_their_closed_forms(projection in generate::perspective()) {
        let Window { left: l, right: r, bottom: b, top: t } = projection.window();
        let (n, f) = (projection.near(), projection.far());
        let ortho = rows([
            [2.0 / (r - l), 0.0, 0.0, -(r + l) / (r - l)],
            [0.0, -2.0 / (t - b), 0.0, (t + b) / (t - b)],
            [0.0, 0.0, -1.0 / (f - n), -n / (f - n)],
            [0.0, 0.0, 0.0, 1.0],
        ]);
        let perspective = rows([
            [2.0 * n / (r - l), 0.0, (r + l) / (r - l), 0.0],
            [0.0, -2.0 * n / (t - b), -(t + b) / (t - b), 0.0],
            [0.0, 0.0, -f / (f - n), -f * n / (f - n)],
            [0.0, 0.0, -1.0, 0.0],
        ]);
        let orthographic = Projection::orthographic_off_centre(projection.window(), n, f)?;
        prop_assert!(same_matrix(orthographic.clip_from_view(ClipSpace::VULKAN), ortho));
        prop_assert!(same_matrix(projection.factors(ClipSpace::VULKAN).clip_from_box, ortho));
        prop_assert!(same_matrix(projection.clip_from_view(ClipSpace::VULKAN), perspective));
    }

    #[test]
    fn the_frustum_fills_the_visible_box(projection in generate::projection()) {
        for clip in ClipSpace::all() {
            prop_assert!(fills_the_box(projection.clip_from_view(clip), &projection, clip), "{clip:?}");
        }
    }

    #[test]
    fn the_factors_multiply_to_the_matrix(projection in generate::projection()) {
        for clip in ClipSpace::all() {
            let factors = projection.factors(clip);
            prop_assert!(same_matrix(factors.clip_from_box * factors.box_from_view, projection.clip_from_view(clip)));
        }
    }

    #[test]
    fn infinite_far_is_the_limit_of_a_distant_one(infinite in generate::infinite_perspective()) {
        let distant = Projection::perspective_off_centre(infinite.window(), infinite.near(), 1e13)?;
        for clip in ClipSpace::all() {
            prop_assert!(same_matrix(infinite.clip_from_view(clip), distant.clip_from_view(clip)), "{clip:?}");
        }
    }

    #[test]
    fn w_is_the_distance_but_in_the_textbook_where_it_is_z(projection in generate::perspective()) {
        for clip in ClipSpace::all() {
            let w_row = if clip.convention == Convention::Textbook { DVec4::Z } else { DVec4::NEG_Z };
            prop_assert_eq!(projection.clip_from_view(clip).row(3), w_row);
        }
    }

    #[test]
    fn one_clip_space_maps_to_any_other(projection in generate::projection()) {
        for (from, to) in ClipSpace::all().flat_map(|from| ClipSpace::all().map(move |to| (from, to))) {
            prop_assert!(fills_the_box(from.map_to(to) * projection.clip_from_view(from), &projection, to));
        }
    }

    #[test]
    fn a_lens_shift_moves_the_axis_the_other_way(fov in generate::fov(), x in -1.0..1.0, y in -1.0..1.0) {
        let projection = Projection::perspective(Fov::Vertical(fov), 1.5, 1.0, 10.0)?.shifted(DVec2::new(x, y))?;
        let axis = projection.clip_from_view(standard(Convention::WebGpu)).project_point3(DVec3::NEG_Z);
        prop_assert!(close(axis.x, -2.0 * x) && close(axis.y, -2.0 * y));
    }

    #[test]
    fn the_squish_holds_its_ends_and_pushes_the_rest_back(ends in generate::near_and_far(), part in 0.01..0.99) {
        let (near, far): (f64, f64) = ends;
        let squished = |point| squish(near, far).project_point3(point);
        for fixed in [DVec3::new(0.3, -0.7, -near), DVec3::new(0.0, 0.0, -far)] {
            prop_assert!(same_point(squished(fixed), fixed));
        }
        let distance = near + part * (far - near);
        let pushed = -squished(DVec3::NEG_Z * distance).z;
        prop_assert!(distance < pushed && pushed < far);
    }
}
