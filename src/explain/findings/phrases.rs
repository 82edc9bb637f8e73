//! Values as they stand in a sentence.

use glam::DVec3;

use crate::explain::estimate::{figure, figures};
use crate::math::Viewport;

pub fn number(value: f64) -> String {
    if value == f64::INFINITY { "infinite".into() } else { figure(value, 5) }
}

pub fn vector(value: DVec3) -> String {
    format!("({})", figures(&value.to_array(), 5).replace(',', ", "))
}

pub fn size(picture: Viewport) -> String {
    format!("{}x{}", picture.width(), picture.height())
}
