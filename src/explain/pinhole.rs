//! The pinhole camera of computer vision: the intrinsic matrix K, or the 3×4 matrix `K[R|t]`. Both map to pixels and
//! give no depth.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};

use super::estimate::{Uncertain, axis};
use crate::math::{Intrinsics, Viewport};

/// In pixels. A smaller focal length is taken for a plain scale, or for a fraction of the picture's size.
const SHORTEST_FOCAL_LENGTH: f64 = 16.0;
/// How far a calibrated principal point usually is from the picture's centre, as a fraction of half the picture.
const USUAL_OFFSET: f64 = 0.08;
#[rustfmt::skip]
const SENSOR_SIZES: [(u32, u32); 16] = [
    (320, 240), (640, 360), (640, 480), (752, 480), (800, 600), (848, 480), (1024, 768), (1280, 720), (1280, 960),
    (1280, 1024), (1600, 1200), (1920, 1080), (1920, 1440), (2048, 1536), (3840, 2160), (4032, 3024),
];

/// A lens measured in the pixels of a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pinhole {
    pub intrinsics: Intrinsics,
    /// The entry in K's first row and second column, in pixels.
    pub skew: f64,
    pub size: Viewport,
    /// Whether the matrix had a negative determinant, and was multiplied by −1 before it was read.
    pub is_negated: bool,
}

/// The units in which K measures the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Units {
    Pixels,
    /// The picture's width and height are both 1.
    Normalized,
}

/// Extracts K from `K[R|t]`, which may have any overall scale. This is an RQ decomposition, done by Gram–Schmidt from
/// the last row up. If R's rows are `r₁`, `r₂` and `r₃`, the rows of KR are `fx·r₁ + skew·r₂ + cx·r₃`, `fy·r₂ + cy·r₃`
/// and `r₃`.
fn calibration(matrix: &DMat4) -> DMat3 {
    let [x, y, z] = [0, 1, 2].map(|row| axis(matrix, row) / axis(matrix, 2).length());
    let down = y.reject_from_normalized(z);
    let across = x.reject_from_normalized(z).reject_from(down);
    let skew = x.dot(down.normalize());
    DMat3::from_cols(
        across.length() * DVec3::X,
        DVec3::new(skew, down.length(), 0.0),
        DVec3::new(x.dot(z), y.dot(z), 1.0),
    )
}

fn focal_and_centre(matrix: &DMat4) -> [DVec2; 2] {
    let k = calibration(matrix);
    [DVec2::new(k.x_axis.x, k.y_axis.y), k.z_axis.truncate()]
}

/// Guesses the units of K. Returns `None` if the first three rows are not a plausible pinhole camera.
pub fn units(matrix: &Uncertain<DMat4>) -> Option<Units> {
    let [focal, centre] = focal_and_centre(&matrix.value);
    let is_upright = calibration(&matrix.value).y_axis.x.abs() < 0.1 * focal.x;
    let is_central = centre.min_element() > 0.3 && centre.max_element() < 0.7;
    // A K in millimetres is read as if in pixels, and the diagnosis then reports the mistake.
    let may_be_millimetres = is_k(&matrix.value) && has_unit_scale(matrix) && focal.min(centre).min_element() > 1.0;
    if !is_upright || focal.max_element() > 4.0 * focal.min_element() {
        None
    } else if focal.min_element() >= SHORTEST_FOCAL_LENGTH || may_be_millimetres {
        Some(Units::Pixels)
    } else {
        (is_central && focal.min_element() > 0.1 && has_unit_scale(matrix)).then_some(Units::Normalized)
    }
}

/// A 4×4 affine matrix might be an orthographic camera instead of a padded K. The rows of an orthographic camera are at
/// right angles, which would put the principal point at the corner, so one well inside the picture rules that out.
pub fn rules_out_orthographic(matrix: &Uncertain<DMat4>, units: Units) -> bool {
    let [focal, centre] = focal_and_centre(&matrix.value);
    let has_square_pixels = focal.max_element() < 1.1 * focal.min_element();
    let is_off_corner = centre.min_element() >= SHORTEST_FOCAL_LENGTH.max(0.02 * focal.x);
    units == Units::Normalized || (is_off_corner && (has_square_pixels || has_unit_scale(matrix)))
}

/// Whether the matrix is K alone: upper triangular, with no translation.
pub fn is_k(m: &DMat4) -> bool {
    [m.x_axis.y, m.x_axis.z, m.y_axis.z, m.w_axis.x, m.w_axis.y, m.w_axis.z] == [0.0; 6]
}

fn has_unit_scale(matrix: &Uncertain<DMat4>) -> bool {
    matrix.estimate(|m| axis(m, 2).length()).is_about(1.0)
}

impl Pinhole {
    /// Reads `matrix` as a pinhole camera. Also returns the same camera as a matrix for Vulkan's clip space, with a
    /// placeholder for its depth row, so that `recover` can treat it as any other perspective matrix.
    pub fn of(matrix: &Uncertain<DMat4>, size: Option<Viewport>) -> Option<(Self, Uncertain<DMat4>)> {
        let units = units(matrix)?;
        let size = size.or_else(|| guessed_size(&matrix.value, units))?;
        let to_pixels = if units == Units::Normalized { size.size() } else { DVec2::ONE };
        // A camera matrix is defined only up to a factor, and a negative factor would make it look mirrored.
        let is_negated =
            DMat3::from_mat4(matrix.value).determinant() < 0.0 && (!is_k(&matrix.value) || !has_unit_scale(matrix));
        let scale = to_pixels.extend(1.0) * if is_negated { -1.0 } else { 1.0 };
        let matrix = matrix.map(|m| DMat4::from_scale(scale) * *m);

        let k = matrix.map(calibration);
        // A bare K in pixels needs no decomposition, so its entries keep all their digits.
        let is_as_written = is_k(&matrix.value) && units == Units::Pixels && matrix.value.z_axis.z.abs() == 1.0;
        let entry = |row: usize, column| {
            let estimate = k.estimate(|k| k.col(column)[row]);
            if is_as_written { estimate.value } else { estimate.tidy() }
        };
        let intrinsics = Intrinsics { fx: entry(0, 0), fy: entry(1, 1), cx: entry(0, 2), cy: entry(1, 2) };
        let skew = k.estimate(|k| k.y_axis.x);
        let pinhole = Self { intrinsics, skew: if skew.is_about(0.0) { 0.0 } else { skew.tidy() }, size, is_negated };
        Some((pinhole, matrix.map(|m| clip_rows(m, size))))
    }

    /// If the principal point is far from this picture's centre, returns the size of the picture that it would be the
    /// centre of.
    pub fn other_size(&self) -> Option<Viewport> {
        let centre = DVec2::new(self.intrinsics.cx, self.intrinsics.cy);
        let offset = 2.0 * centre / self.size.size() - 1.0;
        if offset.abs().min_element() > 0.3 { size_around(centre) } else { None }
    }
}

/// Converts pixel rows to clip-space rows. NDC is `2·pixel/size − 1`, so `x_clip = 2/width · x − w`, where `w` is the
/// third row, and likewise for y.
fn clip_rows(matrix: &DMat4, size: Viewport) -> DMat4 {
    let w = matrix.row(2);
    let [x, y] = [0, 1].map(|row| 2.0 / size.size()[row] * matrix.row(row) - w);
    DMat4::from_cols(x, y, w - DVec4::W, w).transpose()
}

fn guessed_size(matrix: &DMat4, units: Units) -> Option<Viewport> {
    let [focal, centre] = focal_and_centre(matrix);
    match units {
        Units::Pixels => size_around(centre).or_else(|| size_around(focal / 2.0)),
        Units::Normalized => Viewport::new((720.0 * focal.y / focal.x).round() as u32, 720).ok(),
    }
}

/// Guesses the size of the picture from its centre. A principal point of exactly 320 or 319.5 was set to the middle of
/// 640. A calibrated one is only near the middle, so the closest common sensor size is used.
fn size_around(centre: DVec2) -> Option<Viewport> {
    let doubled = 2.0 * centre;
    let sensors = SENSOR_SIZES.into_iter().flat_map(|(long, short)| [(long, short), (short, long)]);
    let offset = |size: &DVec2| (doubled / *size - 1.0).abs().max_element();
    let sensor = sensors
        .map(|(width, height)| DVec2::new(width.into(), height.into()))
        .min_by(|a, b| offset(a).total_cmp(&offset(b)));
    let was_set = doubled.abs_diff_eq(doubled.round(), 1e-3) && doubled.round() % 2.0 == DVec2::ZERO;
    let size =
        sensor.filter(|sensor| !was_set && offset(sensor) < USUAL_OFFSET).unwrap_or(2.0 * (centre + 0.01).round());
    let is_a_picture = size.min_element() >= SHORTEST_FOCAL_LENGTH && size.max_element() < 1e6;
    if is_a_picture { Viewport::new(size.x as u32, size.y as u32).ok() } else { None }
}
