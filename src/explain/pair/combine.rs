//! Combines a lens and a view into one camera. It joins their readings instead of multiplying the matrices, because the
//! product would have fewer reliable digits.

use glam::{DMat4, DVec3};

use crate::explain::estimate::VectorEstimate;
use crate::explain::findings::{Note, Problem};
use crate::explain::reading::{Explanation, Reading, RecoveredPose};
use crate::explain::shape::Shape;
use crate::math::{Axes, Direction};

/// The penalty for a pose next to a projection, which expects a view matrix, and for axes other than those that K
/// expects.
const MISMATCH_PENALTY: f64 = 0.8;

/// Returns `None` unless `lens` is a lens alone and `view` is a view matrix or a pose.
pub fn combined(lens: &Explanation, view: &Explanation) -> Option<Explanation> {
    let views = &view.readings;
    let (shape, mut readings): (_, Vec<_>) = match (lens.shape?, view.shape?) {
        (Shape::Projection(kind), Shape::View) => {
            let both_ways = |lens| Direction::ALL.into_iter().filter_map(move |way| with_projection(lens, views, way));
            (Shape::Product(kind), lens.readings.iter().flat_map(both_ways).collect())
        }
        (Shape::Intrinsics, Shape::View) => {
            let lens = lens.readings.first()?;
            (Shape::CameraMatrix, views.iter().map(|view| with_intrinsics(lens, view)).collect())
        }
        _ => return None,
    };
    readings.sort_by(|a, b| a.penalty.total_cmp(&b.penalty));
    let matrix = lens.matrix * view_from_world(readings.first()?, &lens.readings[0], view.matrix);
    Some(Explanation { layout: lens.layout, matrix, shape: Some(shape), readings, refusal: None, remark: None })
}

fn view_from_world(camera: &Reading, lens: &Reading, matrix: DMat4) -> DMat4 {
    match camera.is_pose() {
        _ if camera.has_free_axes() => lens.pose.view_from_world().inverse() * camera.pose.view_from_world(),
        true => matrix.inverse(),
        false => matrix,
    }
}

/// People store K next to a pose with any axes and convert them in their own code, so other axes are only penalised.
fn with_intrinsics(lens: &Reading, view: &Reading) -> Reading {
    let mismatch = if view.axes == lens.axes { 0.0 } else { MISMATCH_PENALTY };
    Reading { penalty: view.penalty + mismatch, ..joined(lens, view, view.pose.clone()) }
}

/// A projection fixes the axes of view space, so the view's reading with those axes is chosen.
fn with_projection(lens: &Reading, views: &[Reading], direction: Direction) -> Option<Reading> {
    let mut views = views.iter().filter(|view| view.direction == Some(direction));
    let axes = lens.axes.unwrap_or(if lens.pose.gaze.value().z < 0.0 { Axes::OpenGl } else { Axes::Direct3d });
    let likeliest = views.clone().next()?;
    let view = views.find(|view| view.axes == Some(axes)).unwrap_or(likeliest);

    let mut camera = Reading { axes: lens.axes, ..joined(lens, view, placed(&lens.pose, &view.pose, view.axes?)) };
    let faces_origin = |it: &Reading| -it.pose.eye.value().normalize_or_zero().dot(it.pose.gaze.value()) > 0.95;
    let is_upside_down = view.pose.world_up().is_none();
    let is_mistaken = view.axes != Some(axes) || (is_upside_down && faces_origin(likeliest) && !faces_origin(view));
    camera.problems.extend(is_mistaken.then_some(Problem::AxesDisagree { view: likeliest.axes?, projection: axes }));
    if camera.is_pose() {
        camera.penalty += MISMATCH_PENALTY;
        camera.notes.insert(0, Note::PoseInverted);
    }
    Some(camera)
}

fn joined(lens: &Reading, view: &Reading, pose: RecoveredPose) -> Reading {
    Reading {
        pose,
        lens: lens.lens,
        problems: [&lens.problems[..], &view.problems].concat(),
        notes: [&lens.notes[..], &view.notes].concat(),
        penalty: lens.penalty + view.penalty,
        ..*view
    }
}

/// Rotates the directions of `in_view` into the world, for a camera with these `axes` and the pose `view`. Each
/// direction is split into its right, up and gaze components, which then weight the same three vectors of `view`.
fn placed(in_view: &RecoveredPose, view: &RecoveredPose, axes: Axes) -> RecoveredPose {
    let in_world = |direction: VectorEstimate| {
        let parts = axes.right_up_gaze().into_iter().zip([view.right, view.up, view.gaze]);
        let parts = parts.map(|(own, world)| world.times(direction.value().dot(own)));
        let (value, error) = parts.fold((DVec3::ZERO, DVec3::ZERO), |sum, it| (sum.0 + it.value(), sum.1 + it.error()));
        VectorEstimate::new(value, error)
    };
    RecoveredPose {
        eye: view.eye,
        right: in_world(in_view.right),
        up: in_world(in_view.up),
        gaze: in_world(in_view.gaze),
    }
}
