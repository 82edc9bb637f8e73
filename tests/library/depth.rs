//! What a depth buffer holds, and what it can tell apart.

use clipspace::math::{DepthFormat, DepthOrder, Fov, Projection};
use proptest::prelude::*;

use crate::checks::close;
use crate::generate::{self, seeded};

const ORDERS: [DepthOrder; 2] = [DepthOrder::Standard, DepthOrder::Reversed];

/// The bits that a buffer of `format` holds for `depth`.
fn stored(depth: f64, format: DepthFormat) -> i64 {
    match format {
        DepthFormat::Unorm16 => (depth * 65_535.0).round() as i64,
        DepthFormat::Unorm24 => (depth * 16_777_215.0).round() as i64,
        _ => (depth as f32).to_bits().into(),
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn perspective_depth_is_linear_in_the_reciprocal_of_distance(projection in generate::perspective(), depth in 0.0..1.0) {
        let distance = 1.0 / ((1.0 - depth) / projection.near() + depth / projection.far());
        prop_assert!(close(projection.depth_at(distance, DepthOrder::Standard), depth));
        prop_assert!(close(projection.depth_at(distance, DepthOrder::Reversed), 1.0 - depth));
    }

    #[test]
    fn orthographic_depth_is_linear_in_distance(projection in generate::orthographic(), depth in 0.0..1.0) {
        let distance = projection.near() + depth * (projection.far() - projection.near());
        prop_assert!(close(projection.depth_at(distance, DepthOrder::Standard), depth));
    }

    #[test]
    fn ten_gaps_are_about_ten_steps_of_the_buffer(projection in generate::projection(), part in 0.05..0.95) {
        let near = projection.near();
        let distance = near + part * (projection.far() - near).min(100.0 * near.abs().max(0.1));
        for format in [DepthFormat::Unorm16, DepthFormat::Unorm24, DepthFormat::Float32] {
            for order in ORDERS {
                let gap = projection.resolvable_gap(distance, format, order);
                let bits = |distance| stored(projection.depth_at(distance, order), format);
                let steps = (bits(distance + 10.0 * gap) - bits(distance)).abs();
                prop_assert!((8..=11).contains(&steps), "{steps} steps in {format:?}, {order:?}");
            }
        }
    }
}

#[test]
fn reverse_z_helps_a_float_buffer_and_no_other() {
    let projection = Projection::perspective(Fov::Vertical(1.0), 1.0, 0.01, f64::INFINITY).unwrap();
    let gaps = |format| ORDERS.map(|order| projection.resolvable_gap(1000.0, format, order));

    let [standard, reversed] = gaps(DepthFormat::Float32);
    assert!(standard > 1.0 && reversed < 1000.0 * f64::from(f32::EPSILON), "{standard}, {reversed}");
    let [standard, reversed] = gaps(DepthFormat::Unorm24);
    assert_eq!(standard, reversed);
}
