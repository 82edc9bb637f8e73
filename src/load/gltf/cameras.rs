//! A file's cameras.

use std::f64::consts::PI;

use super::schema::{Camera, CameraExtras, Lenient, Lens};
use crate::load::error::{Fault, Result, require};
use crate::load::text;
use crate::scene::{FileCamera, FileLens, Handling, NodeId};

/// `camera` as the node called `node_name` carries it, unless its numbers describe no frustum.
pub fn convert(camera: &Camera, node: NodeId, node_name: &str) -> Result<FileCamera> {
    let (lens, declared) = match (&camera.perspective, &camera.orthographic) {
        (Some(lens @ Lens { yfov, znear, .. }), orthographic) if orthographic.is_none() || *yfov != 0.0 => {
            require!(*yfov > 0.0 && *yfov < PI, "its yfov of {yfov} is not an angle between 0 and π radians");
            require!(*znear > 0.0, "its znear of {znear} is not above 0");
            (FileLens::Perspective { fov_y: *yfov }, lens)
        }
        (_, Some(lens)) => {
            require!((2.0 * lens.ymag).is_normal(), "its ymag of {} gives it no height", lens.ymag);
            (FileLens::Orthographic { height: 2.0 * lens.ymag.abs() }, lens)
        }
        _ => return Err(Fault::invalid("it is neither perspective nor orthographic")),
    };
    let (near, far) = (declared.znear, declared.zfar.unwrap_or(f64::INFINITY));
    let aspect = match lens {
        FileLens::Perspective { .. } => declared.aspect_ratio,
        FileLens::Orthographic { .. } => (declared.xmag / declared.ymag).abs(),
    };
    let aspect = Some(aspect).filter(|&aspect| aspect.is_normal() && aspect > 0.0);
    let name = text::plain(if camera.name.is_empty() { node_name } else { &camera.name });
    require!(near < far, "its zfar of {far} is not beyond its znear of {near}");
    Ok(FileCamera { name, node, lens, aspect, near, far, handling: handling(camera), photograph: None })
}

fn handling(camera: &Camera) -> Handling {
    let Some(Lenient(Ok(CameraExtras { clipspace }))) = camera.extras else { return Handling::default() };
    let sound = |value: Option<f64>| value.filter(|&it| (it as f32).is_normal() && it > 0.0);
    Handling { distance: sound(clipspace.distance), pixel_aspect: sound(clipspace.pixel_aspect), ..clipspace }
}
