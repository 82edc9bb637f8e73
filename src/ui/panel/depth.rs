//! Where the depth buffer spends its precision.

use std::ops::Range;

use egui::{Color32, RichText, Stroke, Ui};
use egui_plot::{Line, LineStyle, PlotUi, VLine};

use crate::app::session::Session;
use crate::math::{Camera, DepthFormat, DepthOrder, ProjectionKind};
use crate::text::{rough, short};
use crate::ui::plot::{Scale, still_plot};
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
    note(
        ui,
        "The smallest gap that is told apart, against distance. Closer surfaces z-fight. The colours are the table's.",
    );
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

    /// Perspective changes fastest by the near plane, so it is sampled, and plotted, by ratio.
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
        still_plot("depth", 110.0, [across, Scale::Linear]).show(ui, |plot| {
            for order in ORDERS {
                let points = self.samples().map(|at| [across.place(at), self.camera.projection.depth_at(at, order)]);
                curve(plot, points.collect(), order, Stroke::new(1.5, AMBER));
            }
            plot.vline(VLine::new("", across.place(self.marked)).color(PINK));
        });
    }

    fn plot_gaps(&self, ui: &mut Ui) {
        let across = self.scale();
        still_plot("gaps", 170.0, [across, Scale::Logarithmic]).show(ui, |plot| {
            for ((format, _, color), order) in
                FORMATS.into_iter().flat_map(|format| ORDERS.map(|order| (format, order)))
            {
                let point = |at| [across.place(at), self.camera.projection.resolvable_gap(at, format, order).log10()];
                // Float depth is absurdly fine where it is zero, at one end or the other, which would flatten the plot.
                let points = self.samples().take(SAMPLES.into()).skip(1).map(point);
                // Standard float depth lies on top of 24-bit, which must show from under it.
                let width = if format == DepthFormat::Unorm24 { 4.0 } else { 1.5 };
                curve(plot, points.collect(), order, Stroke::new(width, color));
            }
            plot.vline(VLine::new("", across.place(self.marked)).color(PINK));
        });
    }

    /// The renderer's own buffer is float, so one of these figures is the frame's.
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
    let settings = if order == DepthOrder::Standard { LineStyle::Solid } else { LineStyle::dashed_dense() };
    plot.line(Line::new("", points).stroke(stroke).style(settings).allow_hover(false));
}
