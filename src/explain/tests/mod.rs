mod faults;
mod pastes;
mod readings;
mod round_trip;
mod styles;

use glam::{DMat4, DVec3};

use super::{Explanation, Known, explain};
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
    explain(&format!("{:?}", matrix.as_mat4()), Known { convention, layout: None }).unwrap()
}
