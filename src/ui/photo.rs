//! A photograph, laid exactly over its camera's picture.

use std::sync::Arc;

use egui::{Color32, ColorImage, Id, LayerId, Rect, TextureHandle, TextureOptions, pos2};
use image::RgbaImage;

use super::gizmos::place_in;
use super::guides::inset;
use crate::app::FrameState;
use crate::app::session::Photo;
use crate::world::World;

type Uploaded = (Arc<RgbaImage>, TextureHandle);

pub fn draw(context: &egui::Context, world: &World, frame: &FrameState, photo: Option<&Photo>) {
    if let Some((Photo { image, fade }, rect)) = photo.and_then(|it| Some((it, place(context, world, frame)?))) {
        let tint = Color32::WHITE.gamma_multiply((frame.settings.photo_opacity * fade) as f32);
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        context.layer_painter(LayerId::background()).image(texture(context, image).id(), rect, whole, tint);
    }
}

/// Its corners are projected as any point is, so it stays true whatever the window and the field of view.
fn place(context: &egui::Context, world: &World, frame: &FrameState) -> Option<Rect> {
    let (lens, camera) = (frame.photograph(world)?.lens, &frame.resolved.camera);
    let picture = if frame.observer.is_some() { inset(context, frame)? } else { context.viewport_rect() };
    let [min, max] = lens.corners(&camera.view).map(|corner| place_in(picture, camera, corner));
    Some(Rect::from_min_max(min?, max?))
}

/// Only the latest is kept.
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
