mod camera_files;
mod convert;
mod faults;
mod pairs;
mod pastes;
mod poses;
mod readings;
mod round_trip;
mod styles;

use glam::{DMat4, DVec3};

use super::{Answer, ExplainError, Explanation, Known, Pair};
use crate::math::{ClipSpace, Convention, DepthOrder, Fov, Projection, View};

const EYE: DVec3 = DVec3::new(3.0, 2.0, 5.0);

fn example_view() -> DMat4 {
    View::look_at(EYE, DVec3::ZERO, DVec3::Y).unwrap().view_from_world()
}

fn standard(convention: Convention) -> ClipSpace {
    ClipSpace::new(convention, DepthOrder::Standard)
}

fn perspective(clip: ClipSpace, near: f64, far: f64) -> DMat4 {
    Projection::perspective(Fov::Vertical(60_f64.to_radians()), 4.0 / 3.0, near, far).unwrap().clip_from_view(clip)
}

fn scale(x: f64, y: f64, z: f64) -> DMat4 {
    DMat4::from_scale(DVec3::new(x, y, z))
}

/// Explains `matrix` as an `f32` program would print it.
fn explained(matrix: DMat4, convention: Option<Convention>) -> Explanation {
    explain(&format!("{:?}", matrix.as_mat4()), Known { convention, ..Known::default() }).unwrap()
}

fn explain(text: &str, known: Known) -> Result<Explanation, ExplainError> {
    match super::explain(&[text], known)? {
        Answer::One(explanation) => Ok(*explanation),
        Answer::Two(_) => panic!("two matrices in {text}"),
    }
}

fn pair(words: &[&str]) -> Pair {
    match super::explain(words, Known::default()) {
        Ok(Answer::Two(pair)) => *pair,
        other => panic!("{words:?}: {other:?}"),
    }
}

/// Prints `matrix` as four lines of four numbers, to six decimals.
fn in_rows(matrix: DMat4) -> String {
    [0, 1, 2, 3].map(|row| matrix.row(row).to_array().map(|value| format!("{value:.6}")).join(" ")).join("\n")
}
