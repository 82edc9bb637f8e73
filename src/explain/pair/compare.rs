//! Finds how two cameras differ. Each has several readings, so the two that are most alike are compared.
//!
//! K is in pixels and a projection is not, so a comparison of those two depends on the size of the picture.

use glam::{DMat3, DVec2, DVec3};

use crate::explain::estimate::{Estimate, VectorEstimate};
use crate::explain::findings::{Difference, Note, Which};
use crate::explain::pinhole::Pinhole;
use crate::explain::reading::{Explanation, Planes, Reading, RecoveredLens, RecoveredPose};
use crate::math::{Intrinsics, ProjectionKind, Viewport};

/// The penalties for each difference, which add to those of the readings. Conventions are often mixed, while two
/// numbers seldom agree by chance, so a differing number costs more.
const OTHER_CONVENTION: f64 = 1.0;
const OTHER_NUMBER: f64 = 3.0;

/// Returns an index into each matrix's readings, for the pair with the lowest total penalty.
pub fn most_alike([first, second]: &[Explanation; 2]) -> Option<[usize; 2]> {
    let penalty = |&[own, other]: &[usize; 2]| {
        let readings @ [a, b] = [&first.readings[own], &second.readings[other]];
        let cost = |it: &Difference| if it.is_of_convention() { OTHER_CONVENTION } else { OTHER_NUMBER };
        let strain = if is_far_fetched(readings) { OTHER_NUMBER } else { 0.0 };
        a.penalty + b.penalty + strain + compare_readings(readings).iter().map(cost).sum::<f64>()
    };
    let pairs = (0..first.readings.len()).flat_map(|own| (0..second.readings.len()).map(move |other| [own, other]));
    pairs.map(|pair| (penalty(&pair), pair)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pair)| pair)
}

pub fn differences(matrices @ [first, second]: &[Explanation; 2]) -> Vec<Difference> {
    let Some([own, other]) = most_alike(matrices) else { return Vec::new() };
    let readings = [&first.readings[own], &second.readings[other]];
    let closest = compare_readings(readings);
    let closing_remark = closing_remark(readings, &closest);
    (first.layout != second.layout)
        .then_some(Difference::Transposed)
        .into_iter()
        .chain(closest)
        .chain(closing_remark)
        .collect()
}

/// Returns the one of the two for which `holds` is true, or `None` if it is true of both or neither.
fn only<T>([first, second]: [T; 2], holds: impl Fn(T) -> bool) -> Option<Which> {
    match [holds(first), holds(second)] {
        [true, false] => Some(Which::First),
        [false, true] => Some(Which::Second),
        _ => None,
    }
}

fn compare_readings(readings @ [a, b]: [&Reading; 2]) -> Vec<Difference> {
    let has_view_alone = only(readings, |it| it.direction.is_some());
    let axes = a.axes.zip(b.axes).filter(|(own, other)| own != other && a.has_free_axes() && b.has_free_axes());
    let of_form = [
        has_view_alone.map(Difference::OnlyOneHasView),
        only(readings, |it| it.lens.is_some()).map(Difference::OnlyOneHasLens),
        only(readings, Reading::is_pose).map(Difference::OnlyOneIsPose),
        axes.map(|axes| Difference::Axes(axes.into())),
    ];
    let mut differences: Vec<_> = of_form.into_iter().flatten().collect();
    let clips = readings.map(|it| it.lens.filter(|lens| lens.pinhole.is_none()).map(|lens| lens.clip));
    let [mut first, mut second] = readings.map(|it| it.pose.clone());
    // Two projections are compared by the direction in which clip-space y grows, whichever way the API then shows the
    // picture.
    if let [Some(own), Some(other)] = clips {
        first.up = first.up.times(own.ndc_box().right_top_far.y);
        second.up = second.up.times(other.ndc_box().right_top_far.y);
    }
    match a.direction {
        _ if has_view_alone.is_some() => {}
        Some(_) => differences.extend(compare_world_poses(&first, &second)),
        None if clips.iter().all(Option::is_some) => differences.extend(compare_view_axes(&first, &second)),
        None => {}
    }
    differences.extend(a.lens.zip(b.lens).into_iter().flat_map(|(a, b)| compare_lenses([&a, &b])));
    differences
}

fn compare_view_axes(first: &RecoveredPose, second: &RecoveredPose) -> Vec<Difference> {
    let looks_back = only([first, second], |pose| pose.gaze.value().z > 0.0).map(Difference::LooksAlongPlusZ);
    looks_back.into_iter().chain(flips(first, second)).collect()
}

fn flips(first: &RecoveredPose, second: &RecoveredPose) -> Vec<Difference> {
    let is_opposite = |own: VectorEstimate, other: VectorEstimate| own.agrees_with(other.times(-1.0));
    let flips = [
        is_opposite(first.right, second.right).then_some(Difference::XFlipped),
        is_opposite(first.up, second.up).then_some(Difference::YFlipped),
    ];
    flips.into_iter().flatten().collect()
}

fn compare_world_poses(first: &RecoveredPose, second: &RecoveredPose) -> Vec<Difference> {
    let degrees = |own: VectorEstimate, other: VectorEstimate| own.value().angle_between(other.value()).to_degrees();
    let moved = (!first.eye.agrees_with(second.eye)).then(|| Difference::Eye([first.eye.tidy(), second.eye.tidy()]));
    let turned = match flips(first, second) {
        _ if !first.gaze.agrees_with(second.gaze) => vec![Difference::Gaze(degrees(first.gaze, second.gaze))],
        flips if flips.is_empty() && !first.up.agrees_with(second.up) => {
            vec![Difference::Roll(degrees(first.up, second.up))]
        }
        flips => flips,
    };
    let differences: Vec<_> = moved.into_iter().chain(turned).collect();
    if !differences.is_empty()
        && let Some(world) = other_world(first, second)
    {
        return vec![world];
    }
    differences
}

/// Checks whether the second pose is the first in a world with other axes: mirrored in z, or Z-up against Y-up.
fn other_world(first: &RecoveredPose, second: &RecoveredPose) -> Option<Difference> {
    let z_up_from_y_up = DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y);
    let worlds = [
        (DMat3::from_diagonal(DVec3::new(1.0, 1.0, -1.0)), Difference::WorldMirroredInZ),
        (z_up_from_y_up, Difference::WorldHasZUp(Which::Second)),
        (z_up_from_y_up.transpose(), Difference::WorldHasZUp(Which::First)),
    ];
    let vectors = |pose: &RecoveredPose| [pose.eye, pose.right, pose.up, pose.gaze];
    let carries = |map: &DMat3| {
        let carried = vectors(first).map(|it| VectorEstimate::new(*map * it.value(), map.abs() * it.error()));
        carried.into_iter().zip(vectors(second)).all(|(own, other)| own.agrees_with(other))
    };
    worlds.into_iter().find(|(map, _)| carries(map)).map(|(_, difference)| difference)
}

fn compare_lenses(lenses @ [a, b]: [&RecoveredLens; 2]) -> Vec<Difference> {
    if let Some((a, b)) = a.pinhole.zip(b.pinhole) {
        return compare_intrinsics([a.intrinsics, b.intrinsics]);
    }
    let unequal = |part: fn(&RecoveredLens) -> Estimate| {
        (!part(a).agrees_with(part(b))).then(|| lenses.map(|it| part(it).tidy()))
    };
    let is_shifted = (0..2).any(|axis| !a.shift[axis].agrees_with(b.shift[axis]));
    let heights = if a.kind == b.kind { unequal(|lens| lens.height) } else { None };
    let of_window = [
        only(lenses, |lens| lens.kind == ProjectionKind::Orthographic).map(Difference::OnlyOneIsOrthographic),
        heights.map(|heights| other_height(lenses, heights)),
        unequal(|lens| lens.aspect).map(Difference::Aspect),
        is_shifted.then(|| Difference::Shift(lenses.map(RecoveredLens::tidy_shift))),
    ];
    let have_depth = lenses.iter().all(|lens| lens.planes == Planes::Recorded);
    of_window.into_iter().flatten().chain(if have_depth { compare_depth(lenses) } else { Vec::new() }).collect()
}

fn compare_depth(lenses @ [a, b]: [&RecoveredLens; 2]) -> Vec<Difference> {
    let is_far_apart = a.far_range[0].max(b.far_range[0]) > a.far_range[1].min(b.far_range[1]) * (1.0 + 1e-6);
    let differences = [
        only(lenses, |lens| lens.clip.perspective_w_sign() < 0.0).map(Difference::NegativeW),
        only(lenses, RecoveredLens::has_unit_depth).map(Difference::UnitDepth),
        only(lenses, RecoveredLens::is_reversed).map(Difference::ReverseZ),
        (!a.near.agrees_with(b.near)).then(|| Difference::Near(lenses.map(|lens| lens.near.tidy()))),
        is_far_apart.then(|| Difference::Far(lenses.map(|lens| lens.far.tidy()))),
    ];
    match &differences.into_iter().flatten().collect::<Vec<_>>()[..] {
        &[Difference::UnitDepth(which)] => vec![Difference::Remapped(which)],
        others => others.to_vec(),
    }
}

/// Two Ks are compared entry by entry, because the size of either picture may be a guess.
fn compare_intrinsics(lenses: [Intrinsics; 2]) -> Vec<Difference> {
    let (focal, centres) = (lenses.map(|it| DVec2::new(it.fx, it.fy)), lenses.map(|it| DVec2::new(it.cx, it.cy)));
    let factor = focal[1].x / focal[0].x;
    // The tolerance is half a pixel, because conventions differ on where pixel centres are.
    let is_scaled = |[first, second]: [DVec2; 2]| (factor * first).abs_diff_eq(second, 0.51 * factor.max(1.0));
    if (factor - 1.0).abs() > 0.01 && is_scaled(focal) && is_scaled(centres) {
        return vec![Difference::Resized(factor)];
    }
    let differences = [(focal, Difference::FocalLengths(focal)), (centres, Difference::PrincipalPoint(centres))];
    differences.into_iter().filter(|([first, second], _)| first != second).map(|(_, it)| it).collect()
}

fn other_height([a, b]: [&RecoveredLens; 2], heights: [f64; 2]) -> Difference {
    let across = only([[a, b], [b, a]], |[own, other]| own.horizontal_fov().agrees_with(other.height));
    match (a.kind, across) {
        (ProjectionKind::Orthographic, _) => Difference::Height(heights),
        (_, Some(which)) => Difference::HorizontalFov { which, degrees: heights[which.other() as usize] },
        (_, None) => Difference::Fov(heights),
    }
}

/// If one reading is K and the other a projection, returns which is K, its pinhole, and the projection's lens.
fn pinhole_and_projection([first, second]: [&Reading; 2]) -> Option<(Which, Pinhole, RecoveredLens)> {
    let [first, second] = [first.lens?, second.lens?];
    match [first.pinhole, second.pinhole] {
        [Some(pinhole), None] => Some((Which::First, pinhole, second)),
        [None, Some(pinhole)] => Some((Which::Second, pinhole, first)),
        _ => None,
    }
}

/// If the projection was built from K, returns which matrix is K and the picture size that was used. That size is the
/// focal lengths times the size of the projection's window at distance 1.
pub fn implied_size([first, second]: &[Explanation; 2]) -> Option<(Which, Viewport)> {
    let (which, Pinhole { intrinsics, .. }, lens) =
        pinhole_and_projection([first.readings.first()?, second.readings.first()?])?;
    let window = 2.0 * (lens.height.value / 2.0).to_radians().tan() * DVec2::new(lens.aspect.value, 1.0);
    let size = window * DVec2::new(intrinsics.fx, intrinsics.fy);
    let off_centre = DVec2::new(intrinsics.cx, intrinsics.cy) - size / 2.0;
    // A wrong sign and an offset of half a pixel are common mistakes. They are tolerated here, and reported later as
    // differences.
    let is_made_of_it = lens.kind == ProjectionKind::Perspective
        && size.abs_diff_eq(size.round(), 0.25)
        && off_centre.abs().abs_diff_eq(lens.tidy_shift().abs() * size, 1.0);
    let size = size.round().as_uvec2();
    is_made_of_it.then_some((which, Viewport::new(size.x, size.y).ok()?))
}

/// Whether the projection is read as upside down or mirrored, which would hide a wrong sign on the principal point.
fn is_far_fetched(readings: [&Reading; 2]) -> bool {
    pinhole_and_projection(readings).is_some() && readings.iter().any(|it| it.direction.is_none() && it.axes.is_none())
}

/// Returns the closing remark for a comparison of K with a projection, given the `differences` found.
fn closing_remark(readings: [&Reading; 2], differences: &[Difference]) -> Option<Difference> {
    let (in_pixels, Pinhole { size, .. }, lens) = pinhole_and_projection(readings)?;
    if differences.is_empty() {
        let one = Difference::OneInPixels { in_pixels, size, convention: lens.clip.convention };
        return (!is_far_fetched(readings)).then_some(one);
    }
    readings[in_pixels as usize].notes.contains(&Note::SizeGuessed(size)).then_some(Difference::ForGuessedSize(size))
}
