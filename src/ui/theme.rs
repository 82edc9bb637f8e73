//! The interface's colours, fonts and spacing.

use egui::{Color32, CornerRadius, FontFamily, FontId, Margin, Stroke, TextStyle, vec2};

pub const TEXT: Color32 = Color32::from_rgb(226, 230, 237);
pub const QUIET: Color32 = Color32::from_rgb(150, 159, 174);
pub const FAINT: Color32 = Color32::from_rgb(112, 120, 134);
/// The accent colour. In the scene, it marks the inspected camera.
pub const AMBER: Color32 = Color32::from_rgb(255, 190, 92);
/// Marks the picked point and its object.
pub const PINK: Color32 = Color32::from_rgb(255, 110, 199);
pub const TROUBLE: Color32 = Color32::from_rgb(255, 138, 122);
pub const AXES: [Color32; 3] =
    [Color32::from_rgb(255, 112, 104), Color32::from_rgb(124, 222, 120), Color32::from_rgb(112, 170, 255)];
/// The colours of the shadow cascades from near to far. They match the tints in the shader.
pub const CASCADES: [Color32; 4] = [
    Color32::from_rgb(255, 149, 137),
    Color32::from_rgb(149, 243, 149),
    Color32::from_rgb(137, 188, 255),
    Color32::from_rgb(237, 160, 249),
];
/// The cards' background. It is nearly opaque because the GL backend blends in linear light, where a little
/// transparency lets much of the scene through.
pub const GLASS: Color32 = Color32::from_rgba_premultiplied(21, 24, 31, 252);

/// The gap between a card and the window's edge, in points.
pub const GAP: f32 = 10.0;

pub fn apply(context: &egui::Context) {
    // The proportional font lacks some mathematical signs that the monospace one has.
    let mut fonts = egui::FontDefinitions::default();
    let monospace = fonts.families[&FontFamily::Monospace].clone();
    fonts.families.entry(FontFamily::Proportional).or_default().extend(monospace);
    context.set_fonts(fonts);
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        style.text_styles.insert(TextStyle::Monospace, FontId::monospace(11.5));
        style.text_styles.insert(TextStyle::Small, FontId::proportional(11.5));
        style.text_styles.insert(TextStyle::Heading, FontId::proportional(15.0));
        style.drag_value_text_style = TextStyle::Monospace;
        style.interaction.selectable_labels = false;
        style.interaction.tooltip_delay = 0.25;
        style.spacing.item_spacing = vec2(6.0, 4.0);
        style.visuals.widgets.noninteractive.fg_stroke.color = TEXT;
        style.visuals.widgets.inactive.fg_stroke.color = TEXT;
        style.visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(42, 47, 58);
        style.visuals.widgets.inactive.bg_fill = Color32::from_rgb(52, 58, 71);
        // With a frame, a section's header can be clicked anywhere in its row.
        style.visuals.collapsing_header_frame = true;
        // Each blink of the text cursor would redraw the whole scene.
        style.visuals.text_cursor.blink = false;
        style.visuals.weak_text_color = Some(QUIET);
        style.visuals.selection.bg_fill = Color32::from_rgb(104, 74, 28);
        style.visuals.selection.stroke.color = Color32::from_rgb(255, 222, 170);
    });
}

/// Returns the dark rounded frame that every floating part of the interface is drawn on.
pub fn card() -> egui::Frame {
    egui::Frame::new()
        .fill(GLASS)
        .stroke(Stroke::new(1.0, Color32::from_white_alpha(14)))
        .corner_radius(CornerRadius::same(7))
        .inner_margin(Margin::symmetric(11, 8))
}
