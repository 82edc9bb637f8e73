//! An explanation as one JSON object.

use serde_json::{Value, json};

use crate::explain::{Explanation, Landing, Reading, Shape};
use crate::math::ProjectionKind;
use crate::util::text::rows;

pub fn report(explanation: &Explanation, landing: Option<&Landing>) -> Value {
    let kind = match explanation.shape {
        None => "unknown".to_owned(),
        Some(Shape::View) => "view".to_owned(),
        Some(Shape::Projection(kind) | Shape::Product(kind)) => kind.to_string(),
    };
    json!({
        "kind": kind,
        "includes_view": matches!(explanation.shape, Some(Shape::View | Shape::Product(_))),
        "layout": explanation.layout.name(),
        "matrix": rows(explanation.matrix),
        "readings": explanation.readings.iter().map(reading).collect::<Value>(),
        "problems": explanation.problems.iter().map(ToString::to_string).collect::<Value>(),
        "notes": explanation.notes.iter().map(ToString::to_string).collect::<Value>(),
        "point": landing.map(point),
    })
}

fn reading(reading: &Reading) -> Value {
    let Reading { pose, lens } = reading;
    let is_orthographic = lens.is_some_and(|lens| lens.kind == ProjectionKind::Orthographic);
    let height_name = if is_orthographic { "height" } else { "fov_y" };
    json!({
        "clip": lens.map(|lens| lens.clip.convention.name()),
        "handedness": pose.handedness().name(),
        "reverse_z": lens.map(|lens| lens.is_reversed()),
        "near": lens.map(|lens| lens.near.tidy()),
        "far": lens.map(|lens| lens.far.tidy()).filter(|far| far.is_finite()),
        height_name: lens.map(|lens| lens.height.tidy()),
        "aspect": lens.map(|lens| lens.aspect.tidy()),
        "shift": lens.map(|lens| lens.tidy_shift().to_array()),
        "eye": pose.eye.tidy().to_array(),
        "gaze": pose.gaze.tidy().to_array(),
        "up": pose.up.tidy().to_array(),
        "flags": reading.flags(),
    })
}

fn point(landing: &Landing) -> Value {
    json!({
        "distance": landing.distance,
        "view": landing.view.map(|view| view.to_array()),
        "clip": landing.clip.map(|clip| clip.to_array()),
        "ndc": landing.ndc.map(|ndc| ndc.to_array()),
        "pixel": landing.pixel.map(|(pixel, _)| pixel.to_array()),
        "size": landing.pixel.map(|(_, size)| [size.width(), size.height()]),
        "outside": landing.outside.iter().map(|(side, _)| side.name()).collect::<Value>(),
    })
}
