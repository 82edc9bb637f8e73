//! How two cameras differ. Each has several readings, so the two that are most alike are compared.

use glam::{DMat3, DVec2, DVec3};

use super::pixels;
use crate::explain::estimate::{Estimate, VectorEstimate};
use crate::explain::explanation::Explanation;
use crate::explain::findings::{Difference, Which};
use crate::explain::reading::{Lens, Planes, Pose, Reading};
use crate::math::{Intrinsics, ProjectionKind};

/// Against a reading's doubt. Two numbers seldom agree by chance, while conventions are often mixed.
const OTHER_CONVENTION: f64 = 1.0;
const OTHER_NUMBER: f64 = 3.0;

/// The place of each matrix's reading in the pair of readings that are most alike.
pub fn most_alike([first, second]: &[Explanation; 2]) -> Option<[usize; 2]> {
    let doubt = |&[own, other]: &[usize; 2]| {
        let readings @ [a, b] = [&first.readings[own], &second.readings[other]];
        let cost = |it: &Difference| if it.is_of_convention() { OTHER_CONVENTION } else { OTHER_NUMBER };
        let strain = if pixels::is_far_fetched(readings) { OTHER_NUMBER } else { 0.0 };
        a.doubt + b.doubt + strain + between(readings).iter().map(cost).sum::<f64>()
    };
    let pairs = (0..first.readings.len()).flat_map(|own| (0..second.readings.len()).map(move |other| [own, other]));
    pairs.map(|pair| (doubt(&pair), pair)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pair)| pair)
}

pub fn differences(matrices @ [first, second]: &[Explanation; 2]) -> Vec<Difference> {
    let Some([own, other]) = most_alike(matrices) else { return Vec::new() };
    let readings = [&first.readings[own], &second.readings[other]];
    let closest = between(readings);
    let verdict = pixels::verdict(readings, &closest);
    (first.layout != second.layout)
        .then_some(Difference::Transposed)
        .into_iter()
        .chain(closest)
        .chain(verdict)
        .collect()
}

/// The one of the two of which something holds, if it does not of the other.
fn only<T>([first, second]: [T; 2], holds: impl Fn(T) -> bool) -> Option<Which> {
    match [holds(first), holds(second)] {
        [true, false] => Some(Which::First),
        [false, true] => Some(Which::Second),
        _ => None,
    }
}

fn between(readings @ [a, b]: [&Reading; 2]) -> Vec<Difference> {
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
    // In clip space, it is where y grows that counts, and not which way the picture is then shown.
    if let [Some(own), Some(other)] = clips {
        first.up = first.up.times(own.ndc_box().right_top_far.y);
        second.up = second.up.times(other.ndc_box().right_top_far.y);
    }
    match a.direction {
        _ if has_view_alone.is_some() => {}
        Some(_) => differences.extend(in_world(&first, &second)),
        None if clips.iter().all(Option::is_some) => differences.extend(in_view_space(&first, &second)),
        None => {}
    }
    differences.extend(a.lens.zip(b.lens).into_iter().flat_map(|(a, b)| in_lens([&a, &b])));
    differences
}

fn in_view_space(first: &Pose, second: &Pose) -> Vec<Difference> {
    let looks_back = only([first, second], |pose| pose.gaze.value().z > 0.0).map(Difference::LooksAlongPlusZ);
    looks_back.into_iter().chain(flips(first, second)).collect()
}

fn flips(first: &Pose, second: &Pose) -> Vec<Difference> {
    let is_opposite = |own: VectorEstimate, other: VectorEstimate| own.agrees_with(other.times(-1.0));
    let flips = [
        is_opposite(first.right, second.right).then_some(Difference::XFlipped),
        is_opposite(first.up, second.up).then_some(Difference::YFlipped),
    ];
    flips.into_iter().flatten().collect()
}

fn in_world(first: &Pose, second: &Pose) -> Vec<Difference> {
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
    other_world(first, second).filter(|_| !differences.is_empty()).map_or(differences, |world| vec![world])
}

/// Whether the second is the same camera in a world with other axes.
fn other_world(first: &Pose, second: &Pose) -> Option<Difference> {
    let z_up_from_y_up = DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y);
    let worlds = [
        (DMat3::from_diagonal(DVec3::new(1.0, 1.0, -1.0)), Difference::WorldMirroredInZ),
        (z_up_from_y_up, Difference::WorldHasZUp(Which::Second)),
        (z_up_from_y_up.transpose(), Difference::WorldHasZUp(Which::First)),
    ];
    let vectors = |pose: &Pose| [pose.eye, pose.right, pose.up, pose.gaze];
    let carries = |map: &DMat3| {
        let carried = vectors(first).map(|it| VectorEstimate::new(*map * it.value(), map.abs() * it.error()));
        carried.into_iter().zip(vectors(second)).all(|(own, other)| own.agrees_with(other))
    };
    worlds.into_iter().find(|(map, _)| carries(map)).map(|(_, difference)| difference)
}

fn in_lens(lenses @ [a, b]: [&Lens; 2]) -> Vec<Difference> {
    if let Some((a, b)) = a.pinhole.zip(b.pinhole) {
        return in_intrinsics([a.intrinsics, b.intrinsics]);
    }
    let unequal =
        |part: fn(&Lens) -> Estimate| (!part(a).agrees_with(part(b))).then(|| lenses.map(|it| part(it).tidy()));
    let is_shifted = (0..2).any(|axis| !a.shift[axis].agrees_with(b.shift[axis]));
    let of_window = [
        only(lenses, |lens| lens.kind == ProjectionKind::Orthographic).map(Difference::OnlyOneIsOrthographic),
        unequal(|lens| lens.height).filter(|_| a.kind == b.kind).map(|heights| other_height(lenses, heights)),
        unequal(|lens| lens.aspect).map(Difference::Aspect),
        is_shifted.then(|| Difference::Shift(lenses.map(Lens::tidy_shift))),
    ];
    let have_depth = lenses.iter().all(|lens| lens.planes == Planes::Recorded);
    of_window.into_iter().flatten().chain(if have_depth { in_depth(lenses) } else { Vec::new() }).collect()
}

fn in_depth(lenses @ [a, b]: [&Lens; 2]) -> Vec<Difference> {
    let is_far_apart = a.far_range[0].max(b.far_range[0]) > a.far_range[1].min(b.far_range[1]) * (1.0 + 1e-6);
    let differences = [
        only(lenses, |lens| lens.clip.perspective_w_sign() < 0.0).map(Difference::NegativeW),
        only(lenses, Lens::has_unit_depth).map(Difference::UnitDepth),
        only(lenses, Lens::is_reversed).map(Difference::ReverseZ),
        (!a.near.agrees_with(b.near)).then(|| Difference::Near(lenses.map(|lens| lens.near.tidy()))),
        is_far_apart.then(|| Difference::Far(lenses.map(|lens| lens.far.tidy()))),
    ];
    match &differences.into_iter().flatten().collect::<Vec<_>>()[..] {
        &[Difference::UnitDepth(which)] => vec![Difference::Remapped(which)],
        others => others.to_vec(),
    }
}

/// In their own terms, as the size of either's picture may be a guess.
fn in_intrinsics(lenses: [Intrinsics; 2]) -> Vec<Difference> {
    let (focal, centres) = (lenses.map(|it| DVec2::new(it.fx, it.fy)), lenses.map(|it| DVec2::new(it.cx, it.cy)));
    let factor = focal[1].x / focal[0].x;
    // Half a pixel depends on where pixel centres are taken to be.
    let is_scaled = |[first, second]: [DVec2; 2]| (factor * first).abs_diff_eq(second, 0.51 * factor.max(1.0));
    if (factor - 1.0).abs() > 0.01 && is_scaled(focal) && is_scaled(centres) {
        return vec![Difference::Resized(factor)];
    }
    let differences = [(focal, Difference::FocalLengths(focal)), (centres, Difference::PrincipalPoint(centres))];
    differences.into_iter().filter(|([first, second], _)| first != second).map(|(_, it)| it).collect()
}

fn other_height([a, b]: [&Lens; 2], heights: [f64; 2]) -> Difference {
    let across = only([[a, b], [b, a]], |[own, other]| own.horizontal_fov().agrees_with(other.height));
    match (a.kind, across) {
        (ProjectionKind::Orthographic, _) => Difference::Height(heights),
        (_, Some(which)) => Difference::HorizontalFov { which, degrees: heights[which.other() as usize] },
        (_, None) => Difference::Fov(heights),
    }
}
