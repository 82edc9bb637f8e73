//! Picking matrices out of floats that have no labels, by tests that are quick enough for every position.

use std::collections::BTreeMap;

use glam::{DMat3, DMat4};

use crate::explain::estimate::axis;
use crate::explain::known::Layout;

/// Of a cosine or a unit length, after `f32` arithmetic.
const TOLERANCE: f64 = 1e-3;
/// A float that is not zero and is outside this range is an integer or a packed colour.
const SIZES: std::ops::Range<f32> = 1e-30..1e12;

/// In the order in which they claim floats that two could be made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A perspective projection alone.
    Projection,
    Rigid,
    /// A perspective projection times something rigid.
    Product,
    /// A model matrix, or an orthographic camera.
    Affine,
    /// One with a scale in it, or one that the columns of two model matrices would make too.
    DoubtfulProduct,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix {
    pub floats: [f32; 16],
    pub layout: Layout,
    pub kind: Kind,
}

impl Matrix {
    pub fn value(&self) -> DMat4 {
        in_layout(&self.floats, self.layout)
    }

    pub fn is_perspective(&self) -> bool {
        !matches!(self.kind, Kind::Rigid | Kind::Affine)
    }

    /// A perspective matrix's depth is `A + B/w`, whatever view and model matrices are in it.
    pub fn depth_terms(&self) -> [f64; 2] {
        depth_terms(&self.value())
    }
}

/// Each with the index of its first float. None overlap.
pub fn sift(floats: &[f32]) -> Vec<(usize, Matrix)> {
    let (mut found, mut plausible_run) = (Vec::new(), 0);
    for (end, float) in floats.iter().enumerate() {
        plausible_run = if *float == 0.0 || SIZES.contains(&float.abs()) { plausible_run + 1 } else { 0 };
        let window = floats[..=end].last_chunk().filter(|_| plausible_run >= 16);
        found.extend(window.and_then(classify).map(|matrix| (end - 15, matrix)));
    }
    // Only scalar layout lets a matrix start between two vectors.
    found.sort_by_key(|&(index, matrix)| (index % 4 != 0 && matrix.kind > Kind::Rigid, matrix.kind, index % 4 != 0));
    let mut kept = BTreeMap::new();
    for (index, matrix) in found {
        if kept.range(index.saturating_sub(15)..index + 16).next().is_none() {
            kept.insert(index, matrix);
        }
    }
    kept.into_iter().collect()
}

fn in_layout(floats: &[f32; 16], layout: Layout) -> DMat4 {
    let columns = DMat4::from_cols_array(&floats.map(f64::from));
    if layout == Layout::ColumnMajor { columns } else { columns.transpose() }
}

fn classify(floats: &[f32; 16]) -> Option<Matrix> {
    // The first two components of the cross product of the last two rows, which is zero for all that is wanted.
    let could_be = |[zx, zy, zz, wx, wy, wz]: [usize; 6]| {
        let is_even = |a: f32, b: f32| {
            (a - b).abs()
                <= 1e-3
                    * (floats[zx].abs() + floats[zy].abs() + floats[zz].abs())
                    * (floats[wx].abs() + floats[wy].abs() + floats[wz].abs())
        };
        is_even(floats[zy] * floats[wz], floats[zz] * floats[wy])
            && is_even(floats[zx] * floats[wz], floats[zz] * floats[wx])
    };
    let layouts = [(Layout::ColumnMajor, [2, 6, 10, 3, 7, 11]), (Layout::RowMajor, [8, 9, 10, 12, 13, 14])];
    let read = |(layout, _)| Some(Matrix { floats: *floats, layout, kind: kind_of(&in_layout(floats, layout))? });
    layouts.into_iter().filter(|&(_, rows)| could_be(rows)).filter_map(read).min_by_key(|matrix| matrix.kind)
}

fn kind_of(matrix: &DMat4) -> Option<Kind> {
    if axis(matrix, 3).length() > 1e-7 {
        // Shaders are often given the inverse too, which can pass for a camera, but for a stranger one.
        let is_inverse = |kind| {
            let inverse = matrix.inverse();
            [inverse, inverse.transpose()].iter().filter_map(perspective_kind).any(|other| other < kind)
        };
        return perspective_kind(matrix).filter(|&kind| !is_inverse(kind));
    }
    let linear = DMat3::from_mat4(*matrix);
    let is_rigid = (linear * linear.transpose()).abs_diff_eq(DMat3::IDENTITY, TOLERANCE);
    // A clip correction may negate w.
    let is_affine = (matrix.w_axis.w.abs() - 1.0).abs() < 1e-5 && linear.determinant() != 0.0;
    is_affine.then_some(if is_rigid && matrix.w_axis.w > 0.0 { Kind::Rigid } else { Kind::Affine })
}

fn depth_terms(matrix: &DMat4) -> [f64; 2] {
    let a = axis(matrix, 2).dot(axis(matrix, 3)) / axis(matrix, 3).length_squared();
    [a, matrix.w_axis.z - a * matrix.w_axis.w]
}

fn perspective_kind(matrix: &DMat4) -> Option<Kind> {
    let ([x, y, z, w], [a, b]) = ([0, 1, 2, 3].map(|row| axis(matrix, row)), depth_terms(matrix));
    let (across, up) = (x.reject_from(w), y.reject_from(w));
    let cosine = across.normalize().dot(up.normalize()).abs();
    let is_a_lens = |own: f64, off_centre: f64| {
        (0.01..1e4).contains(&(own / w.length())) && off_centre.abs() < 4.0 * w.length_squared()
    };
    let has_no_view = [x.y, y.x, w.x, w.y, matrix.w_axis.x, matrix.w_axis.y, matrix.w_axis.w] == [0.0; 7];
    let is_camera = (z - a * w).length() <= 1e-5 * w.length()
        && a.abs() < 4.0
        && (b.abs() > 1e-7 * matrix.w_axis.w.abs() || (has_no_view && w.z == -1.0 && (1.0..1.5).contains(&a)))
        && cosine < 0.99
        && is_a_lens(across.length(), x.dot(w))
        && is_a_lens(up.length(), y.dot(w));

    let is_plain = (w.length() - 1.0).abs() < TOLERANCE && cosine < TOLERANCE;
    let ends_as_models_do = matrix.row(3).abs().max_element() == matrix.row(3).element_sum() && matrix.w_axis.w == 0.0;
    is_camera.then_some(match is_plain {
        true if has_no_view => Kind::Projection,
        true if !ends_as_models_do => Kind::Product,
        _ => Kind::DoubtfulProduct,
    })
}
