//! Quiet plots, on linear or logarithmic axes.

use egui::Color32;
use egui_plot::{GridInput, GridMark, Plot};

use crate::text::rough;

/// It leaves the wheel to the panel.
pub fn still_plot(id: &str, height: f32, [x, y]: [Scale; 2]) -> Plot<'_> {
    let plot = Plot::new(id).height(height).y_axis_min_width(34.0).show_x(false).show_y(false);
    let plot = plot.show_background(false).grid_color(Color32::from_gray(62));
    let plot = plot.x_grid_spacer(round_marks).x_axis_formatter(move |mark, _| rough(x.value_at(mark.value)));
    let plot = plot.y_grid_spacer(round_marks).y_axis_formatter(move |mark, _| rough(y.value_at(mark.value)));
    plot.allow_zoom(false).allow_scroll(false).allow_drag(false).allow_boxed_zoom(false).allow_axis_zoom_drag(false)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Linear,
    Logarithmic,
}

impl Scale {
    pub fn place(self, value: f64) -> f64 {
        if self == Self::Linear { value } else { value.log10() }
    }

    pub fn value_at(self, place: f64) -> f64 {
        if self == Self::Linear { place } else { 10_f64.powf(place) }
    }
}

/// A few round places. Each claims to stand for the whole axis, or its label would be faded out as crowded.
fn round_marks(GridInput { bounds: (low, high), .. }: GridInput) -> Vec<GridMark> {
    let least = (high - low) / 5.0;
    let decade = 10_f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0].into_iter().map(|it| it * decade).find(|&step| step >= least).unwrap_or(least);
    let places = (0..6).map(|index| ((low / step).ceil() + f64::from(index)) * step);
    places.filter(|&place| place <= high).map(|value| GridMark { value, step_size: high - low }).collect()
}
