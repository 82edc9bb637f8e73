//! The Depth section, which plots how the depth buffer's precision varies with distance.

use std::ops::Range;

use egui::{Color32, RichText, Stroke, Ui};
use egui_plot::{GridInput, GridMark, Line, LineStyle, Plot, PlotUi, VLine};

use crate::app::session::Session;
use crate::math::{Camera, DepthFormat, DepthOrder, ProjectionKind};
use crate::text::{rough, short};
use crate::ui::theme::{AMBER, AXES, PINK};
use crate::ui::widgets::note;
use crate::world::DepthRanges;

const FORMATS: [(DepthFormat, &str, Color32); 3] = [
    (DepthFormat::Unorm16, "16-bit", AXES[0]),
    (DepthFormat::Unorm24, "24-bit", AXES[2]),
    (DepthFormat::Float32, "float", AMBER),
];
const ORDERS: [DepthOrder; 2] = [DepthOrder::Standard, DepthOrder::Reversed];
const SAMPLES: u16 = 240;

/// The range of distances that is plotted, and the one distance that is marked.
struct DepthPlots {
    camera: Camera,
    distances: Range<f64>,
    marked: f64,
}

pub fn show(ui: &mut Ui, session: &Session) {
    let plots = DepthPlots::new(session);
    note(ui, "Depth against distance. Dashed is reverse-Z.");
    plots.plot_depth(ui);
    note(
        ui,
        "The smallest gap that is told apart, against distance. Closer surfaces z-fight. The colours are the table's.",
    );
    plots.plot_gaps(ui);
    plots.table(ui);
    let ndc = plots.camera.clip.ndc_box();
    if ndc.left_bottom_near.z != 0.0 && ndc.right_top_far.z != 0.0 {
        note(
            ui,
            "This convention's depth runs from −1 to 1. On its way to 0…1 it loses all that reverse-Z would gain.",
        );
    }
}

impl DepthPlots {
    /// Marks the traced point, or the camera's target if there is none.
    fn new(session: &Session) -> Self {
        let camera = session.frame().resolved.camera;
        let (near, far) = (camera.projection.near(), camera.projection.far());
        let end = if far.is_finite() {
            far
        } else {
            DepthRanges::of(&session.world).of_scene(&camera.view).end.max(100.0 * near)
        };
        let point = session.selection.world_point(&session.world).unwrap_or(session.state.rig.target());
        Self { camera, distances: near..end, marked: camera.view.distance_to(point).clamp(near, end) }
    }

    /// Returns the scale of the distance axis. Perspective depth changes fastest at the near plane, so it is sampled
    /// and plotted logarithmically.
    fn scale(&self) -> Scale {
        match self.camera.projection.kind() {
            ProjectionKind::Perspective => Scale::Logarithmic,
            ProjectionKind::Orthographic => Scale::Linear,
        }
    }

    fn samples(&self) -> impl Iterator<Item = f64> {
        let scale = self.scale();
        let [start, end] = [self.distances.start, self.distances.end].map(|distance| scale.place(distance));
        (0..=SAMPLES).map(move |sample| scale.value_at(start + (end - start) * f64::from(sample) / f64::from(SAMPLES)))
    }

    fn plot_depth(&self, ui: &mut Ui) {
        let across = self.scale();
        static_plot("depth", 110.0, [across, Scale::Linear]).show(ui, |plot| {
            for order in ORDERS {
                let points = self.samples().map(|at| [across.place(at), self.camera.projection.depth_at(at, order)]);
                curve(plot, points.collect(), order, Stroke::new(1.5, AMBER));
            }
            plot.vline(VLine::new("", across.place(self.marked)).color(PINK));
        });
    }

    fn plot_gaps(&self, ui: &mut Ui) {
        let across = self.scale();
        static_plot("gaps", 170.0, [across, Scale::Logarithmic]).show(ui, |plot| {
            for ((format, _, color), order) in
                FORMATS.into_iter().flat_map(|format| ORDERS.map(|order| (format, order)))
            {
                let point = |at| [across.place(at), self.camera.projection.resolvable_gap(at, format, order).log10()];
                // Skip both ends. Float depth is extremely precise at whichever is zero, which would flatten the plot.
                let points = self.samples().take(SAMPLES.into()).skip(1).map(point);
                // The curve of standard float depth coincides with the 24-bit one, which is wider so that both show.
                let width = if format == DepthFormat::Unorm24 { 4.0 } else { 1.5 };
                curve(plot, points.collect(), order, Stroke::new(width, color));
            }
            plot.vline(VLine::new("", across.place(self.marked)).color(PINK));
        });
    }

    /// Tabulates the depth resolution at the marked distance. The renderer's buffer is float, so one of those is in
    /// use.
    fn table(&self, ui: &mut Ui) {
        egui::Grid::new("gap table").min_col_width(104.0).spacing([6.0, 1.0]).min_row_height(14.0).show(ui, |ui| {
            ui.colored_label(PINK, format!("at {}", short(self.marked)));
            ui.weak("standard");
            ui.weak("reverse-Z");
            ui.end_row();
            for (format, name, color) in FORMATS {
                ui.colored_label(color, name);
                for order in ORDERS {
                    let is_in_use = format == DepthFormat::Float32 && order == self.camera.clip.depth_order;
                    let gap = self.camera.projection.resolvable_gap(self.marked, format, order);
                    let text = RichText::new(rough(gap) + if is_in_use { " in use" } else { "" }).monospace();
                    ui.label(if is_in_use { text.color(AMBER) } else { text });
                }
                ui.end_row();
            }
        });
    }
}

fn curve(plot: &mut PlotUi, points: Vec<[f64; 2]>, order: DepthOrder, stroke: Stroke) {
    let style = if order == DepthOrder::Standard { LineStyle::Solid } else { LineStyle::dashed_dense() };
    plot.line(Line::new("", points).stroke(stroke).style(style).allow_hover(false));
}

/// Returns a plot that cannot be panned or zoomed, so that the wheel still scrolls the panel.
fn static_plot(id: &str, height: f32, [x, y]: [Scale; 2]) -> Plot<'_> {
    let plot = Plot::new(id).height(height).y_axis_min_width(34.0).show_x(false).show_y(false);
    let plot = plot.show_background(false).grid_color(Color32::from_gray(62));
    let plot = plot.x_grid_spacer(round_marks).x_axis_formatter(move |mark, _| rough(x.value_at(mark.value)));
    let plot = plot.y_grid_spacer(round_marks).y_axis_formatter(move |mark, _| rough(y.value_at(mark.value)));
    plot.allow_zoom(false).allow_scroll(false).allow_drag(false).allow_boxed_zoom(false).allow_axis_zoom_drag(false)
}

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Linear,
    Logarithmic,
}

impl Scale {
    /// Converts a value to its coordinate along the axis.
    fn place(self, value: f64) -> f64 {
        if self == Self::Linear { value } else { value.log10() }
    }

    fn value_at(self, place: f64) -> f64 {
        if self == Self::Linear { place } else { 10_f64.powf(place) }
    }
}

/// Returns a few grid marks at round coordinates. Each reports the whole axis as its step, because egui_plot fades out
/// the labels of marks that it considers crowded.
fn round_marks(GridInput { bounds: (low, high), .. }: GridInput) -> Vec<GridMark> {
    let least = (high - low) / 5.0;
    let decade = 10_f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0].into_iter().map(|it| it * decade).find(|&step| step >= least).unwrap_or(least);
    let places = (0..6).map(|index| ((low / step).ceil() + f64::from(index)) * step);
    places.filter(|&place| place <= high).map(|value| GridMark { value, step_size: high - low }).collect()
}
