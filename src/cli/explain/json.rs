//! Formats an answer as one JSON object.

use serde_json::{Value, json};

use super::input::QueryResults;
use crate::explain::capture::Capture;
use crate::explain::{Answer, Explanation, Planes, ProjectedPoint, Reading, RecoveredLens, Shape};
use crate::math::ProjectionKind;
use crate::text::rows;

/// When a lens and a view combine, the object also has the fields of the combined camera.
pub fn answer(answer: &Answer, results: &QueryResults) -> Value {
    let mut value = answer.camera().map_or_else(|| json!({}), |camera| explanation(camera, results));
    if let Answer::Two(pair) = answer {
        value["matrices"] = pair.matrices.iter().map(|matrix| explanation(matrix, &QueryResults::default())).collect();
        value["differences"] = sentences(&pair.differences);
    }
    value
}

/// `results` belong to the `chosen` camera.
pub fn capture(capture: &Capture, chosen: usize, results: &QueryResults) -> Value {
    let none = &QueryResults::default();
    let cameras = capture.cameras.iter().enumerate().map(|(index, camera)| {
        let mut value = explanation(&camera.explanation, if index == chosen { results } else { none });
        value["where"] = camera.place.clone().into();
        value["size"] = json!(camera.viewport.map(|size| [size.width(), size.height()]));
        value
    });
    json!({ "api": capture.api, "cameras": cameras.collect::<Value>() })
}

fn explanation(explanation: &Explanation, results: &QueryResults) -> Value {
    let kind = match explanation.shape {
        None => "unknown".to_owned(),
        Some(Shape::View) => "view".to_owned(),
        Some(Shape::Projection(kind) | Shape::Product(kind)) => kind.to_string(),
        Some(Shape::Intrinsics | Shape::CameraMatrix) => "intrinsics".to_owned(),
    };
    json!({
        "kind": kind,
        "includes_view": explanation.shape.is_some_and(Shape::includes_view),
        "layout": explanation.layout.name(),
        "matrix": rows(explanation.matrix),
        "readings": explanation.readings.iter().map(reading).collect::<Value>(),
        "problems": sentences(explanation.problems()),
        "notes": sentences(explanation.notes()),
        "point": results.projected.as_ref().map(point),
        "converted": results.converted,
    })
}

fn sentences(findings: &[impl ToString]) -> Value {
    findings.iter().map(ToString::to_string).collect()
}

/// JSON has no infinity, so an infinite far plane is written as `null`.
fn reading(reading: &Reading) -> Value {
    let Reading { pose, lens, .. } = reading;
    let is_orthographic = lens.is_some_and(|lens| lens.kind == ProjectionKind::Orthographic);
    let height_name = if is_orthographic { "height" } else { "fov_y" };
    let with_depth = lens.filter(|lens| lens.planes == Planes::Recorded);
    json!({
        "clip": lens.map(|lens| lens.clip.convention.name()),
        "direction": reading.direction.map(|direction| direction.name()),
        "axes": reading.axes.map(|axes| axes.name()),
        "handedness": pose.handedness().name(),
        "reverse_z": lens.map(|lens| lens.is_reversed()),
        "near": with_depth.map(|lens| lens.near.tidy()),
        "far": with_depth.map(|lens| lens.far.tidy()),
        "far_range": with_depth.and_then(|lens| lens.rough_far()),
        height_name: lens.map(|lens| lens.height.tidy()),
        "aspect": lens.map(|lens| lens.aspect.tidy()),
        "shift": lens.map(|lens| lens.tidy_shift().to_array()),
        "intrinsics": lens.as_ref().and_then(intrinsics),
        "eye": pose.eye.tidy().to_array(),
        "gaze": pose.gaze.tidy().to_array(),
        "up": pose.up.tidy().to_array(),
        "flags": reading.flags(),
    })
}

fn intrinsics(lens: &RecoveredLens) -> Option<Value> {
    let (pinhole, matching) = (lens.pinhole?, lens.projection().map(|it| rows(it.clip_from_view(lens.clip))));
    let (k, size) = (pinhole.intrinsics, [pinhole.size.width(), pinhole.size.height()]);
    Some(json!({ "fx": k.fx, "fy": k.fy, "cx": k.cx, "cy": k.cy, "size": size, "clip_from_view": matching }))
}

fn point(projected: &ProjectedPoint) -> Value {
    json!({
        "distance": projected.distance,
        "view": projected.view.map(|view| view.to_array()),
        "clip": projected.clip.map(|clip| clip.to_array()),
        "ndc": projected.ndc.map(|ndc| ndc.to_array()),
        "pixel": projected.pixel.map(|(pixel, _)| pixel.to_array()),
        "size": projected.pixel.map(|(_, size)| [size.width(), size.height()]),
        "outside": projected.outside.iter().map(|(side, _)| side.name()).collect::<Value>(),
    })
}
