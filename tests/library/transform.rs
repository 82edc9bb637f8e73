//! Model transforms against the formulas written out.

use std::f64::consts::{FRAC_PI_2, PI};

use clipspace::glam::{DAffine3, DMat3, DVec3};
use clipspace::math::{Rotation, Shear, Transform, mirrors, normal_matrix};
use proptest::prelude::*;

use crate::checks::{is_rotation, rows3, same_point};
use crate::generate::{direction, magnitude, point, seeded, transform};

pub fn matrix_of(rotation: Rotation) -> DMat3 {
    Transform { rotation, ..Transform::IDENTITY }.parent_from_child().matrix3
}

fn euler_formula(angles: DVec3) -> DMat3 {
    let [(sx, cx), (sy, cy), (sz, cz)] = angles.to_array().map(f64::sin_cos);
    rows3([[1.0, 0.0, 0.0], [0.0, cx, -sx], [0.0, sx, cx]])
        * rows3([[cy, 0.0, sy], [0.0, 1.0, 0.0], [-sy, 0.0, cy]])
        * rows3([[cz, -sz, 0.0], [sz, cz, 0.0], [0.0, 0.0, 1.0]])
}

fn rodrigues_formula(n: DVec3, angle: f64) -> DMat3 {
    let outer = DMat3::from_cols(n * n.x, n * n.y, n * n.z);
    let cross = rows3([[0.0, -n.z, n.y], [n.z, 0.0, -n.x], [-n.y, n.x, 0.0]]);
    angle.cos() * DMat3::IDENTITY + (1.0 - angle.cos()) * outer + angle.sin() * cross
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn euler_angles_are_rx_ry_rz(angles in point(PI)) {
        let matrix = matrix_of(Rotation::Euler(angles));
        prop_assert!(is_rotation(matrix) && matrix.abs_diff_eq(euler_formula(angles), 1e-12));
    }

    #[test]
    fn axis_and_angle_follow_rodrigues(axis in direction(), length in magnitude(1e-3, 1e3), angle in -7.0..7.0) {
        let matrix = matrix_of(Rotation::AxisAngle { axis: axis * length, angle });
        prop_assert!(matrix.abs_diff_eq(rodrigues_formula(axis, angle), 1e-12));
    }

    #[test]
    fn either_notation_gives_the_same_turn_even_in_gimbal_lock(angles in point(PI)) {
        for angles in [angles, angles.with_y(FRAC_PI_2), angles.with_y(-FRAC_PI_2)] {
            let quat = Rotation::Euler(angles).to_quat();
            for rotation in [Rotation::euler_of(quat), Rotation::axis_angle_of(quat)] {
                prop_assert!(matrix_of(rotation).abs_diff_eq(euler_formula(angles), 1e-9), "{rotation:?}");
            }
        }
    }

    #[test]
    fn scale_acts_first_then_shear_rotation_and_translation(transform in transform(), p in point(10.0)) {
        let (scaled, Shear { xy, xz, yz }) = (p * transform.scale, transform.shear);
        let sheared = scaled + DVec3::new(xy * scaled.y + xz * scaled.z, yz * scaled.z, 0.0);
        let placed = transform.rotation.to_quat() * sheared + transform.translation;
        prop_assert!(same_point(transform.parent_from_child().transform_point3(p), placed));
        prop_assert!(same_point(transform.child_from_parent().expect("no scale is zero").transform_point3(placed), p));
    }

    #[test]
    fn any_chain_of_transforms_comes_apart_into_one(parent in transform(), child in transform()) {
        let matrix = parent.parent_from_child() * child.parent_from_child();
        let parts = Transform::from_matrix(matrix).expect("no scale is zero");
        prop_assert!(parts.parent_from_child().abs_diff_eq(matrix, 1e-8));
        prop_assert!(parts.scale.y > 0.0 && parts.scale.z > 0.0);
        prop_assert_eq!(parts.scale.x < 0.0, parent.scale.element_product() * child.scale.element_product() < 0.0);
    }

    #[test]
    fn normals_take_the_inverse_transpose(transform in transform(), normal in direction()) {
        let linear = transform.parent_from_child().matrix3;
        let expected = linear.inverse().transpose() * normal;
        prop_assert!(same_point((normal_matrix(linear) * normal).normalize(), expected.normalize()));
    }

    #[test]
    fn a_mirror_reverses_the_winding(transform in transform()) {
        let linear = transform.parent_from_child().matrix3;
        let wound_normal = (linear * DVec3::X).cross(linear * DVec3::Y);
        prop_assert_eq!(mirrors(linear), wound_normal.dot(normal_matrix(linear) * DVec3::Z) < 0.0);
    }
}

#[test]
fn a_flattened_model_keeps_its_normal_but_has_no_inverse() {
    for axis in DVec3::AXES {
        let flat = Transform { scale: DVec3::ONE - axis, ..Transform::IDENTITY };
        assert_eq!(flat.child_from_parent(), None);
        assert_eq!(Transform::from_matrix(flat.parent_from_child()), None);
        assert_eq!(normal_matrix(flat.parent_from_child().matrix3) * axis, axis);
    }
}

#[test]
fn a_zero_axis_and_the_default_change_nothing() {
    assert_eq!(matrix_of(Rotation::AxisAngle { axis: DVec3::ZERO, angle: 1.0 }), DMat3::IDENTITY);
    assert_eq!(Transform::default().parent_from_child(), DAffine3::IDENTITY);
}
