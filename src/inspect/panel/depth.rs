//! Where the depth buffer spends its precision.

use std::ops::Range;

use egui::{Color32, RichText, Ui};
use egui_plot::{Line, LineStyle, Plot, PlotUi, VLine};

use crate::inspect::theme::{AMBER, AXES, PINK};
use crate::inspect::widgets::note;
use crate::math::{Camera, DepthFormat, DepthOrder, ProjectionKind};
use crate::session::Session;
use crate::text::short;

const FORMATS: [(DepthFormat, &str, Color32); 3] = [
    (DepthFormat::Unorm16, "16-bit", AXES[0]),
    (DepthFormat::Unorm24, "24-bit", AXES[2]),
    (DepthFormat::Float32, "float", AMBER),
];
const ORDERS: [DepthOrder; 2] = [DepthOrder::Standard, DepthOrder::Reversed];
const SAMPLES: u16 = 240;

/// The distances that are plotted, and the one that is of interest.
struct Span {
    camera: Camera,
    distances: Range<f64>,
    marked: f64,
}

pub fn show(ui: &mut Ui, session: &Session) {
    let span = Span::new(session);
    note(ui, "Depth against distance. Dashed is reverse-Z.");
    span.plot_depth(ui);
    note(ui, "The smallest gap that is told apart. Closer surfaces z-fight.");
    span.plot_gaps(ui);
    span.table(ui);
    let ndc = span.camera.clip.ndc_box();
    if ndc.left_bottom_near.z != 0.0 && ndc.right_top_far.z != 0.0 {
        note(
            ui,
            "This convention's depth runs from −1 to 1. On its way to 0…1 it loses all that reverse-Z would gain.",
        );
    }
}

impl Span {
    /// Marks the traced point, or failing that the target.
    fn new(session: &Session) -> Self {
        let camera = session.frame().shot.camera;
        let (near, far) = (camera.projection.near(), camera.projection.far());
        let end = if far.is_finite() { far } else { session.world.depth_range(&camera.view).end.max(100.0 * near) };
        let point = session.selection.world_point(&session.world).unwrap_or(session.rig.target());
        Self { camera, distances: near..end, marked: camera.view.distance_to(point).clamp(near, end) }
    }

    /// Perspective changes fastest by the near plane, so it is sampled, and its gaps are plotted, by ratio.
    fn is_logarithmic(&self) -> bool {
        self.camera.projection.kind() == ProjectionKind::Perspective
    }

    fn samples(&self) -> impl Iterator<Item = f64> {
        let Range { start, end } = self.distances;
        let at =
            move |t: f64| if self.is_logarithmic() { start * (end / start).powf(t) } else { start + t * (end - start) };
        (0..=SAMPLES).map(move |sample| at(f64::from(sample) / f64::from(SAMPLES)))
    }

    fn plot_depth(&self, ui: &mut Ui) {
        still_plot("depth", 96.0).y_axis_formatter(|mark, _| short(mark.value)).show(ui, |plot| {
            for order in ORDERS {
                let points =
                    self.samples().map(|distance| [distance, self.camera.projection.depth_at(distance, order)]);
                curve(plot, points.collect(), order, AMBER);
            }
            plot.vline(VLine::new("", self.marked).color(PINK));
        });
    }

    fn plot_gaps(&self, ui: &mut Ui) {
        let across = |distance: f64| if self.is_logarithmic() { distance.log10() } else { distance };
        let x_label = |x: f64| if self.is_logarithmic() { power_of_ten(x) } else { short(x) };
        let plot = still_plot("gaps", 150.0).y_axis_formatter(|mark, _| power_of_ten(mark.value));
        plot.x_axis_formatter(|mark, _| x_label(mark.value)).show(ui, |plot| {
            for ((format, _, color), order) in
                FORMATS.into_iter().flat_map(|format| ORDERS.map(|order| (format, order)))
            {
                let gap = |distance| self.camera.projection.resolvable_gap(distance, format, order);
                // Reversed float depth is absurdly fine in the last step before far, which would flatten the plot.
                let points = self.samples().take(SAMPLES.into()).skip(1).map(|it| [across(it), gap(it).log10()]);
                curve(plot, points.collect(), order, color);
            }
            plot.vline(VLine::new("", across(self.marked)).color(PINK));
        });
    }

    /// The renderer's own buffer is float, so one of these figures is the frame's.
    fn table(&self, ui: &mut Ui) {
        egui::Grid::new("gap table").min_col_width(96.0).spacing([6.0, 1.0]).min_row_height(14.0).show(ui, |ui| {
            ui.colored_label(PINK, format!("at {}", short(self.marked)));
            ui.weak("standard");
            ui.weak("reverse-Z");
            ui.end_row();
            for (format, name, color) in FORMATS {
                ui.colored_label(color, name);
                for order in ORDERS {
                    let is_in_use = format == DepthFormat::Float32 && order == self.camera.clip.depth_order;
                    let gap = self.camera.projection.resolvable_gap(self.marked, format, order);
                    let text =
                        RichText::new(format!("{gap:.1e}{}", if is_in_use { " in use" } else { "" })).monospace();
                    ui.label(if is_in_use { text.color(AMBER) } else { text });
                }
                ui.end_row();
            }
        });
    }
}

/// A plot that leaves the wheel to the panel.
fn still_plot(id: &str, height: f32) -> Plot<'_> {
    let plot =
        Plot::new(id).height(height).y_axis_min_width(34.0).show_x(false).show_y(false).grid_spacing(14.0..=90.0);
    plot.allow_zoom(false).allow_scroll(false).allow_drag(false).allow_boxed_zoom(false).allow_axis_zoom_drag(false)
}

fn curve(plot: &mut PlotUi, points: Vec<[f64; 2]>, order: DepthOrder, color: Color32) {
    let style = if order == DepthOrder::Standard { LineStyle::Solid } else { LineStyle::dashed_dense() };
    plot.line(Line::new("", points).color(color).style(style).allow_hover(false));
}

/// Labels only whole powers.
fn power_of_ten(exponent: f64) -> String {
    match exponent {
        _ if exponent.fract() != 0.0 => String::new(),
        -2.0..=3.0 => short(10_f64.powf(exponent)),
        _ => format!("1e{exponent}"),
    }
}
