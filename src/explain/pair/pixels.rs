//! K against a projection. One is in pixels and the other is not, so how they compare depends on the picture's size.

use glam::DVec2;

use crate::explain::explanation::Explanation;
use crate::explain::findings::{Difference, Note, Which};
use crate::explain::pinhole::Pinhole;
use crate::explain::reading::{Lens, Reading};
use crate::math::{ProjectionKind, Viewport};

/// Which of the two is in pixels, its pinhole, and the other's lens. `None` unless they are K and a projection.
fn mixed([first, second]: [&Reading; 2]) -> Option<(Which, Pinhole, Lens)> {
    let [first, second] = [first.lens?, second.lens?];
    match [first.pinhole, second.pinhole] {
        [Some(pinhole), None] => Some((Which::First, pinhole, second)),
        [None, Some(pinhole)] => Some((Which::Second, pinhole, first)),
        _ => None,
    }
}

/// Which is K, and the size of the picture for which the projection was made of it, if it was.
pub fn implied_size([first, second]: &[Explanation; 2]) -> Option<(Which, Viewport)> {
    let (which, Pinhole { intrinsics, .. }, lens) = mixed([first.readings.first()?, second.readings.first()?])?;
    let window = 2.0 * (lens.height.value / 2.0).to_radians().tan() * DVec2::new(lens.aspect.value, 1.0);
    let size = window * DVec2::new(intrinsics.fx, intrinsics.fy);
    let off_centre = DVec2::new(intrinsics.cx, intrinsics.cy) - size / 2.0;
    // A wrong sign and half a pixel are the usual slips, and are then named as differences.
    let is_made_of_it = lens.kind == ProjectionKind::Perspective
        && size.abs_diff_eq(size.round(), 0.25)
        && off_centre.abs().abs_diff_eq(lens.tidy_shift().abs() * size, 1.0);
    let size = size.round().as_uvec2();
    Some((which, Viewport::new(size.x, size.y).ok().filter(|_| is_made_of_it)?))
}

/// Whether the projection is read upside down or mirrored, which would excuse a wrong sign on the principal point.
pub fn is_far_fetched(readings: [&Reading; 2]) -> bool {
    mixed(readings).is_some() && readings.iter().any(|it| it.direction.is_none() && it.axes.is_none())
}

/// What is to be said after the `differences` of two readings.
pub fn verdict(readings: [&Reading; 2], differences: &[Difference]) -> Option<Difference> {
    let (in_pixels, Pinhole { size, .. }, lens) = mixed(readings)?;
    if differences.is_empty() {
        let one = Difference::OneInPixels { in_pixels, size, convention: lens.clip.convention };
        return (!is_far_fetched(readings)).then_some(one);
    }
    readings[in_pixels as usize].notes.contains(&Note::SizeGuessed(size)).then_some(Difference::ForGuessedSize(size))
}
