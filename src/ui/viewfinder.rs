//! Marks the inspected camera's image in the window: where it is, the dimmed border around it, and the photograph that
//! is laid over it.

use std::sync::Arc;

use egui::{Color32, ColorImage, Id, LayerId, Rect, Stroke, StrokeKind, TextureHandle, TextureOptions, Vec2, pos2};
use image::RgbaImage;

use super::scene_painter::project_into;
use super::theme::AMBER;
use crate::app::FrameState;
use crate::app::camera::ResolvedCamera;
use crate::app::session::Photo;
use crate::render::Inset;
use crate::world::World;

/// A photograph and the texture that it was uploaded to.
type Uploaded = (Arc<RgbaImage>, TextureHandle);

/// Returns the rectangle of the inset, in which the frozen camera's own image is shown.
pub fn inset(context: &egui::Context, frame: &FrameState) -> Option<Rect> {
    let Inset { corner, size } = frame.observer?.inset?;
    let pixels = Rect::from_min_size(pos2(corner.x as f32, corner.y as f32), Vec2::new(size.x as f32, size.y as f32));
    Some(pixels / context.pixels_per_point())
}

/// Dims what lies outside the camera's own frame. A window with another aspect ratio shows more than the camera does.
pub fn dim_around_frame(context: &egui::Context, ResolvedCamera { rig, camera }: &ResolvedCamera) {
    let window = context.content_rect();
    let share = rig.lens.framed_share(camera.viewport.aspect()).as_vec2();
    let frame = Rect::from_center_size(window.center(), window.size() * Vec2::new(share.x, share.y));
    if (window.size() - frame.size()).max_elem() > 2.0 {
        let painter = context.layer_painter(LayerId::background());
        for side in [
            window.with_max_x(frame.left()),
            window.with_min_x(frame.right()),
            window.with_max_y(frame.top()),
            window.with_min_y(frame.bottom()),
        ] {
            painter.rect_filled(side, 0.0, Color32::from_black_alpha(150));
        }
        painter.rect_stroke(frame, 0.0, Stroke::new(1.0, AMBER.gamma_multiply(0.6)), StrokeKind::Outside);
    }
}

/// Blends a reconstruction's photograph over the image of the camera that took it.
pub fn draw_photo(context: &egui::Context, world: &World, frame: &FrameState, photo: Option<&Photo>) {
    let Some(Photo { image, fade }) = photo else { return };
    let Some(rect) = photo_rect(context, world, frame) else { return };
    let tint = Color32::WHITE.gamma_multiply((frame.settings.photo_opacity * fade) as f32);
    let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
    context.layer_painter(LayerId::background()).image(texture(context, image).id(), rect, whole, tint);
}

/// Projects the photograph's corners like any other points, so that it lines up at any window size and field of view.
fn photo_rect(context: &egui::Context, world: &World, frame: &FrameState) -> Option<Rect> {
    let (lens, camera) = (frame.photograph(world)?.lens, &frame.resolved.camera);
    let picture = if frame.observer.is_some() { inset(context, frame)? } else { context.viewport_rect() };
    let [min, max] = lens.corners(&camera.view).map(|corner| project_into(picture, camera, corner));
    Some(Rect::from_min_max(min?, max?))
}

/// Returns the texture for `image`, uploading it if need be. Only the latest photograph is cached.
fn texture(context: &egui::Context, image: &Arc<RgbaImage>) -> TextureHandle {
    let id = Id::unique("photograph");
    if let Some((_, texture)) =
        context.data(|data| data.get_temp::<Uploaded>(id)).filter(|it| Arc::ptr_eq(&it.0, image))
    {
        return texture;
    }
    let pixels = ColorImage::from_rgba_unmultiplied([image.width(), image.height()].map(|side| side as usize), image);
    let allocated = context.tex_manager().write().alloc("photograph".into(), pixels.into(), TextureOptions::LINEAR);
    let texture = TextureHandle::new(context.tex_manager(), allocated);
    context.data_mut(|data| data.insert_temp::<Uploaded>(id, (image.clone(), texture.clone())));
    texture
}
