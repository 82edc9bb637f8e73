//! Labels in the scene, laid out last so that each keeps clear of the others and of the cards.

use std::cell::RefCell;
use std::rc::Rc;

use egui::{Align2, Color32, FontId, LayerId, Order, Pos2, Rect, Stroke, Vec2, vec2};

use super::theme::GLASS;

const PADDING: Vec2 = vec2(4.0, 1.5);

#[derive(Clone, PartialEq)]
pub struct Label {
    /// What it names.
    pub point: Pos2,
    /// From there to its `side`, if there is room.
    pub offset: Vec2,
    pub side: Align2,
    pub text: String,
    pub color: Color32,
    pub opacity: f32,
}

#[derive(Clone, Default)]
pub struct Labels(Rc<RefCell<Vec<Label>>>);

impl Labels {
    /// A later one has the first choice of place.
    pub fn add(&self, label: Label) {
        if label.opacity > 0.05 && !self.0.borrow().contains(&label) {
            self.0.borrow_mut().push(label);
        }
    }

    /// One that has had to move gets a line back to its point.
    pub fn paint(self, context: &egui::Context, inset: Option<Rect>) {
        let (labels, mut painter) = (self.0.take(), context.layer_painter(LayerId::background()));
        let mut taken = cards(context);
        taken.extend(labels.iter().map(|label| Rect::from_center_size(label.point, Vec2::splat(4.0))));
        for Label { point, offset, side, text, color, opacity } in labels.into_iter().rev() {
            let text = painter.layout_no_wrap(text, FontId::proportional(13.0), color);
            let wanted = side.anchor_size(point + offset, text.size() + 2.0 * PADDING);
            let is_free = |rect: &Rect| {
                !taken.iter().chain(inset.iter().filter(|it| !it.contains(point))).any(|it| it.intersects(*rect))
            };
            let Some(rect) = places_near(wanted, context.content_rect().shrink(4.0)).find(is_free) else { continue };
            taken.push(rect.expand(1.0));
            painter.set_opacity(opacity);
            if rect.distance_to_pos(point) > offset.length() + 6.0 {
                painter.line_segment([point, rect.clamp(point)], Stroke::new(1.0, color.gamma_multiply(0.6)));
            }
            painter.rect_filled(rect, 4.0, GLASS.gamma_multiply(0.85));
            painter.galley(rect.min + PADDING, text, color);
        }
    }
}

/// Where everything that floats over the scene is.
pub fn cards(context: &egui::Context) -> Vec<Rect> {
    context.memory(|memory| {
        let layers = memory.areas().visible_layer_ids().into_iter().filter(|layer| layer.order == Order::Middle);
        layers.filter_map(|layer| memory.area_rect(layer.id)).collect()
    })
}

/// In rings of growing size, each moved into `picture`.
fn places_near(wanted: Rect, picture: Rect) -> impl Iterator<Item = Rect> {
    let ring = |radius: u8| {
        [0, 6, 1, 11, 5, 7, 2, 10, 4, 8, 3, 9]
            .map(|hour: u8| 10.0 * f32::from(radius) * Vec2::angled((f32::from(hour) * 30.0 - 90.0).to_radians()))
    };
    let moved = move |by: Vec2| {
        Rect::from_min_size((wanted.min + by).min(picture.max - wanted.size()).max(picture.min), wanted.size())
    };
    [Vec2::ZERO].into_iter().chain((1..24).flat_map(ring)).map(moved)
}
