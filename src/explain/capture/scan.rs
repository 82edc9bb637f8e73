//! Finds matrices in unlabelled floats, with tests that are fast enough to run at every offset.

use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use glam::{DMat3, DMat4};

use crate::explain::estimate::axis;
use crate::explain::known::Layout;

/// The tolerance on a cosine or a unit length, which allows for `f32` arithmetic.
const TOLERANCE: f64 = 1e-3;
/// A nonzero float outside this range is taken to be an integer or a packed colour.
const SIZES: std::ops::Range<f32> = 1e-30..1e12;

/// What sixteen floats appear to be. Where two matches overlap, the earlier variant wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MatrixKind {
    /// A perspective projection alone.
    Projection,
    Rigid,
    /// A perspective projection times a rigid matrix.
    Product,
    /// A model matrix, or an orthographic camera.
    Affine,
    /// A perspective product that includes a scale, or that the columns of two adjacent model matrices could also form.
    DoubtfulProduct,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScannedMatrix {
    pub floats: [f32; 16],
    pub layout: Layout,
    pub kind: MatrixKind,
}

impl ScannedMatrix {
    pub fn value(&self) -> DMat4 {
        in_layout(&self.floats, self.layout)
    }

    pub fn is_perspective(&self) -> bool {
        !matches!(self.kind, MatrixKind::Rigid | MatrixKind::Affine)
    }

    /// Returns `A` and `B` of the perspective depth `A + B/w`. The z row is `A` times the w row plus `B` in the last
    /// entry, so view and model matrices change neither.
    pub fn depth_terms(&self) -> [f64; 2] {
        depth_terms(&self.value())
    }
}

/// Slides a window of sixteen over `floats`, and returns the matrices found, each with the index of its first float. No
/// two overlap.
pub fn scan_matrices(floats: &[f32]) -> Vec<(usize, ScannedMatrix)> {
    let (mut found, mut plausible_run) = (Vec::new(), 0);
    for (end, float) in floats.iter().enumerate() {
        plausible_run = if *float == 0.0 || SIZES.contains(&float.abs()) { plausible_run + 1 } else { 0 };
        if plausible_run >= 16
            && let Some(matrix) = floats[..=end].last_chunk().and_then(classify)
        {
            found.push((end - 15, matrix));
        }
    }
    // Only scalar block layout lets a matrix start off a 16-byte boundary, so aligned matches are preferred.
    found.sort_by_key(|&(index, matrix)| {
        (index % 4 != 0 && matrix.kind > MatrixKind::Rigid, matrix.kind, index % 4 != 0)
    });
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

fn classify(floats: &[f32; 16]) -> Option<ScannedMatrix> {
    // This is a quick rejection. In every matrix of interest, the z and w rows are parallel in their first three
    // entries, or the w row's are zero. So two components of their cross product are tested for zero.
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
    let read =
        |(layout, _)| Some(ScannedMatrix { floats: *floats, layout, kind: kind_of(&in_layout(floats, layout))? });
    layouts.into_iter().filter(|&(_, rows)| could_be(rows)).filter_map(read).min_by_key(|matrix| matrix.kind)
}

fn kind_of(matrix: &DMat4) -> Option<MatrixKind> {
    if axis(matrix, 3).length() > 1e-7 {
        // Shaders are often given the inverse too. It can pass for a camera, but for a less plain one than its own
        // inverse.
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
    is_affine.then_some(if is_rigid && matrix.w_axis.w > 0.0 { MatrixKind::Rigid } else { MatrixKind::Affine })
}

fn depth_terms(matrix: &DMat4) -> [f64; 2] {
    let a = axis(matrix, 2).dot(axis(matrix, 3)) / axis(matrix, 3).length_squared();
    [a, matrix.w_axis.z - a * matrix.w_axis.w]
}

/// In a perspective matrix, the z row is `A` times the w row in its first three entries. What is left of the x and y
/// rows, once their parts along the w row are removed, must be two different directions of a plausible focal length.
fn perspective_kind(matrix: &DMat4) -> Option<MatrixKind> {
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
        true if has_no_view => MatrixKind::Projection,
        true if !ends_as_models_do => MatrixKind::Product,
        _ => MatrixKind::DoubtfulProduct,
    })
}

/// The buffer, push constants or uniform in which a matrix was found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MatrixSource {
    Buffer { id: u64, name: Option<Rc<str>> },
    PushConstants,
    Uniform { program: u64, location: u64, name: Option<Rc<str>> },
}

/// A matrix, and where it was found.
#[derive(Clone, Debug)]
pub struct LocatedMatrix {
    pub matrix: ScannedMatrix,
    pub source: MatrixSource,
    /// The offset in bytes from the start of the source.
    pub offset: u64,
}

impl LocatedMatrix {
    /// Returns the distance in bytes between two matrices in the same buffer or program. A uniform location counts as
    /// 64 bytes.
    pub fn distance_to(&self, other: &Self) -> Option<u64> {
        match (&self.source, &other.source) {
            (
                MatrixSource::Uniform { program, location, .. },
                MatrixSource::Uniform { program: its, location: other, .. },
            ) => (program == its).then(|| 64 * location.abs_diff(*other).min(8)),
            (own, its) => (own == its).then(|| self.offset.abs_diff(other.offset)),
        }
    }

    /// Returns the uniform's name in lower case, or an empty string if there is none.
    pub fn name(&self) -> String {
        if let MatrixSource::Uniform { name: Some(name), .. } = &self.source {
            name.to_lowercase()
        } else {
            String::new()
        }
    }
}

impl fmt::Display for LocatedMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = |name: &Option<Rc<str>>| name.as_ref().map(|name| format!(" {name:?}")).unwrap_or_default();
        match &self.source {
            MatrixSource::Buffer { id, name } => write!(f, "buffer {id}{}", named(name)),
            MatrixSource::PushConstants => write!(f, "vkCmdPushConstants"),
            MatrixSource::Uniform { program, location, name } => {
                write!(f, "uniform{} at location {location} of program {program}", named(name))
            }
        }?;
        write!(f, ", offset {}", self.offset)
    }
}

/// The matrices in one piece of data that a shader can read.
#[derive(Clone, Debug, Default)]
pub struct ScannedBlock(pub Rc<[LocatedMatrix]>);

impl ScannedBlock {
    /// Scans `bytes`, which begin at the offset `start` in `source`.
    pub fn of_bytes(bytes: &[u8], source: &MatrixSource, start: u64) -> Self {
        let floats: Vec<f32> = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        Self::of_floats(&floats, source, start)
    }

    pub fn of_floats(floats: &[f32], source: &MatrixSource, start: u64) -> Self {
        let located =
            |(index, matrix)| LocatedMatrix { matrix, source: source.clone(), offset: start + 4 * index as u64 };
        Self(scan_matrices(floats).into_iter().map(located).collect())
    }
}
