//! A file's cameras.

use std::f64::consts::PI;

use super::schema::Camera;
use crate::load::text;
use crate::scene::{FileCamera, FileLens, NodeId};

/// `camera` as the node called `node_name` carries it, or `None` if its numbers describe no frustum.
pub fn convert(camera: &Camera, node: NodeId, node_name: &str) -> Option<FileCamera> {
    let (lens, declared) = match (&camera.perspective, &camera.orthographic) {
        (Some(lens), _) if lens.yfov > 0.0 && lens.yfov < PI && lens.znear > 0.0 => {
            (FileLens::Perspective { fov_y: lens.yfov }, lens)
        }
        (_, Some(lens)) if (2.0 * lens.ymag).is_normal() => {
            (FileLens::Orthographic { height: 2.0 * lens.ymag.abs() }, lens)
        }
        _ => return None,
    };
    let (near, far) = (declared.znear, declared.zfar.unwrap_or(f64::INFINITY));
    let aspect = match lens {
        FileLens::Perspective { .. } => declared.aspect_ratio,
        FileLens::Orthographic { .. } => (declared.xmag / declared.ymag).abs(),
    };
    let aspect = Some(aspect).filter(|&aspect| aspect.is_normal() && aspect > 0.0);
    let name = text::plain(if camera.name.is_empty() { node_name } else { &camera.name });
    (near < far).then_some(FileCamera { name, node, lens, aspect, near, far })
}
