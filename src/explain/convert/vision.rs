//! For OpenCV and COLMAP. Both give `None` for an orthographic camera.

use glam::{DMat3, DQuat, DVec3};

use super::camera::{Frame, ToolCamera, literals};
use crate::math::Intrinsics;

/// R and t, from the world to a camera whose y is down and whose z is ahead.
fn extrinsics(frame: Frame) -> (DMat3, DVec3) {
    let rotation = DMat3::from_cols(frame.right, -frame.up, frame.gaze).transpose();
    (rotation, -(rotation * frame.eye))
}

fn array(name: &str, matrix: DMat3) -> String {
    let rows = [0, 1, 2].map(|row| literals(&matrix.row(row).to_array(), "", ", "));
    format!("{name} = np.array([[{}]], dtype=float)", rows.join("],\n              ["))
}

pub fn opencv(camera: &ToolCamera) -> Option<Vec<String>> {
    let mut lines = Vec::new();
    if let Some(lens) = camera.lens {
        lines.push(format!(
            "# For {}x{} pixels. If the first one's centre is (0, 0), take 0.5 from cx and cy.",
            lens.size.width(),
            lens.size.height()
        ));
        lines.push(array("K", lens.intrinsics()?.matrix()));
    }
    if let Some((rotation, translation)) = camera.frame.map(extrinsics) {
        lines.push(array("R", rotation));
        lines.push(format!("t = np.array([{}], dtype=float)", literals(&translation.to_array(), "", ", ")));
    }
    Some(lines)
}

pub fn colmap(camera: &ToolCamera) -> Option<Vec<String>> {
    let mut lines = Vec::new();
    if let Some(lens) = camera.lens {
        let (Intrinsics { fx, fy, cx, cy }, size) = (lens.intrinsics()?, lens.size);
        lines.push("# cameras.txt".into());
        lines.push(format!("1 PINHOLE {} {} {}", size.width(), size.height(), literals(&[fx, fy, cx, cy], "", " ")));
    }
    if let Some((rotation, t)) = camera.frame.map(extrinsics) {
        let q = DQuat::from_mat3(&rotation);
        let q = if q.w < 0.0 { -q } else { q };
        lines.push("# images.txt, where an empty line must follow".into());
        lines.push(format!("1 {} 1 image.png", literals(&[q.w, q.x, q.y, q.z, t.x, t.y, t.z], "", " ")));
    }
    Some(lines)
}
