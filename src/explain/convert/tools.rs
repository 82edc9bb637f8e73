//! Writes the statements that set up a camera in Unity, Unreal, Blender, OpenCV and COLMAP.

use glam::{DMat3, DQuat, DVec2, DVec3};

use super::camera::{ToolCamera, ToolLens, ToolPose, literals};
use crate::math::{Intrinsics, Projection, ProjectionKind, Window};
use crate::text::rows;

/// Unity, Unreal and Blender have no infinite far plane, so far becomes this many times near.
const FARTHEST: f64 = 1e6;

fn planes(projection: &Projection) -> [f64; 2] {
    let (near, far) = (projection.near(), projection.far());
    [near, if far.is_finite() { far } else { FARTHEST * near }]
}

/// Returns the horizontal and vertical field of view of a centred lens in degrees, or the size of an orthographic
/// window.
fn extent(projection: &Projection) -> DVec2 {
    let size = projection.window_at(1.0).size();
    match projection.kind() {
        ProjectionKind::Perspective => size.map(|side| 2.0 * (side / 2.0).atan().to_degrees()),
        ProjectionKind::Orthographic => size,
    }
}

fn aspect(projection: &Projection) -> f64 {
    projection.window().size().x / projection.window().size().y
}

fn statements(
    camera: &ToolCamera,
    write_pose: fn(ToolPose) -> String,
    lens: fn(ToolLens) -> Vec<String>,
) -> Vec<String> {
    camera.pose.map(write_pose).into_iter().chain(camera.lens.into_iter().flat_map(lens)).collect()
}

pub fn unity(camera: &ToolCamera) -> Vec<String> {
    let write_pose = |ToolPose { eye, right, up, gaze }| {
        let rotation = DQuat::from_mat3(&DMat3::from_cols(right, up, gaze));
        let (eye, rotation) = (literals(&eye.to_array(), "f", ", "), literals(&rotation.to_array(), "f", ", "));
        format!(
            "camera.transform.position = new Vector3({eye});\ncamera.transform.rotation = new Quaternion({rotation});"
        )
    };
    statements(camera, write_pose, unity_lens)
}

fn unity_lens(ToolLens { projection, .. }: ToolLens) -> Vec<String> {
    let set = |name: &str, value| format!("camera.{name} = {};", literals(&[value], "f", ""));
    let (is_orthographic, [near, far]) = (projection.kind() == ProjectionKind::Orthographic, planes(&projection));
    let height = extent(&projection).y;
    let mut lines = vec![
        format!("camera.orthographic = {is_orthographic};"),
        if is_orthographic { set("orthographicSize", height / 2.0) } else { set("fieldOfView", height) },
        set("aspect", aspect(&projection)),
        set("nearClipPlane", near),
        set("farClipPlane", far),
    ];
    let window @ Window { left, right, bottom, top } = projection.window();
    if window.shift().length() > 1e-9 {
        let (builder, edges) =
            (if is_orthographic { "Ortho" } else { "Frustum" }, [left, right, bottom, top, near, far]);
        lines.push(format!("camera.projectionMatrix = Matrix4x4.{builder}({});", literals(&edges, "f", ", ")));
    }
    lines
}

pub fn unreal(camera: &ToolCamera) -> Vec<String> {
    let write_pose = |pose: ToolPose| {
        let (eye, angles) = (literals(&pose.eye.to_array(), "", ", "), literals(&rotator(pose), "", ", "));
        format!(
            "// A unit is a centimetre: if yours is a metre, multiply lengths by 100.\n\
                 Camera->SetWorldLocationAndRotation(FVector({eye}), FRotator({angles}));"
        )
    };
    statements(camera, write_pose, unreal_lens)
}

/// Returns Unreal's pitch, yaw and roll in degrees. Pitch is the gaze's elevation and yaw its heading. Roll is measured
/// from the right vector that a level camera would have.
fn rotator(ToolPose { right, up, gaze, .. }: ToolPose) -> [f64; 3] {
    let (pitch, yaw) = (gaze.z.atan2(gaze.truncate().length()), (gaze.y + 0.0).atan2(gaze.x + 0.0));
    let level_right = DVec3::new(-yaw.sin(), yaw.cos(), 0.0);
    [pitch, yaw, up.dot(level_right).atan2(right.dot(level_right))].map(f64::to_degrees)
}

fn unreal_lens(ToolLens { projection, .. }: ToolLens) -> Vec<String> {
    let set = |name: &str, value| format!("Camera->Set{name}({});", literals(&[value], "", ""));
    let (width, [near, far]) = (extent(&projection).x, planes(&projection));
    let mut lines = match projection.kind() {
        ProjectionKind::Perspective => vec![set("FieldOfView", width)],
        ProjectionKind::Orthographic => vec![
            "Camera->SetProjectionMode(ECameraProjectionMode::Orthographic);".into(),
            set("OrthoWidth", width),
            set("OrthoNearClipPlane", near),
            set("OrthoFarClipPlane", far),
        ],
    };
    lines.extend([set("AspectRatio", aspect(&projection)), "Camera->SetConstraintAspectRatio(true);".into()]);
    let shift = projection.window().shift();
    let left_out = format!("// Left out: the lens is off-centre by {} windows.", literals(&shift.to_array(), "", ", "));
    lines.extend((shift.length() > 1e-9).then_some(left_out));
    lines
}

pub fn blender(camera: &ToolCamera) -> Vec<String> {
    let write_pose = |pose: ToolPose| {
        let rows = rows(pose.world_from_view()).map(|row| format!("    ({}),\n", literals(&row, "", ", ")));
        format!("scene.camera.matrix_world = mathutils.Matrix((\n{}))", rows.concat())
    };
    [
        vec!["import bpy, mathutils".into(), "scene = bpy.context.scene".into()],
        statements(camera, write_pose, blender_lens),
    ]
    .concat()
}

/// With a vertical sensor fit, Blender measures both components of the shift in picture heights. The focal length is
/// the sensor's height over the window's height at distance 1.
fn blender_lens(ToolLens { projection, size, .. }: ToolLens) -> Vec<String> {
    let set = |names: &str, values: &[f64]| format!("{names} = {}", literals(values, "", ", "));
    let window = projection.window_at(1.0);
    let (kind, height) = match projection.kind() {
        ProjectionKind::Perspective => ("PERSP", set("lens.sensor_height, lens.lens", &[24.0, 24.0 / window.size().y])),
        ProjectionKind::Orthographic => ("ORTHO", set("lens.ortho_scale", &[window.size().y])),
    };
    // Blender requires both components of the pixel aspect to be at least 1.
    let pixel = DVec2::new(aspect(&projection) / size.aspect(), 1.0);
    vec![
        "lens, render = scene.camera.data, scene.render".into(),
        format!("lens.type, lens.sensor_fit = '{kind}', 'VERTICAL'"),
        height,
        set("lens.shift_x, lens.shift_y", &(window.centre() / window.size().y).to_array()),
        set("lens.clip_start, lens.clip_end", &planes(&projection)),
        set("render.resolution_x, render.resolution_y", &size.size().to_array()),
        set("render.pixel_aspect_x, render.pixel_aspect_y", &(pixel / pixel.min_element()).to_array()),
    ]
}

/// Returns R and t, which map the world to a camera with y down and z forward. R's rows are right, −up and gaze, and
/// `t = −R·eye`.
fn extrinsics(pose: ToolPose) -> (DMat3, DVec3) {
    let rotation = DMat3::from_cols(pose.right, -pose.up, pose.gaze).transpose();
    (rotation, -(rotation * pose.eye))
}

fn array(name: &str, matrix: DMat3) -> String {
    let rows = [0, 1, 2].map(|row| literals(&matrix.row(row).to_array(), "", ", "));
    format!("{name} = np.array([[{}]], dtype=float)", rows.join("],\n              ["))
}

/// Returns `None` for an orthographic camera.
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
    if let Some((rotation, translation)) = camera.pose.map(extrinsics) {
        lines.push(array("R", rotation));
        lines.push(format!("t = np.array([{}], dtype=float)", literals(&translation.to_array(), "", ", ")));
    }
    Some(lines)
}

/// Returns `None` for an orthographic camera.
pub fn colmap(camera: &ToolCamera) -> Option<Vec<String>> {
    let mut lines = Vec::new();
    if let Some(lens) = camera.lens {
        let (Intrinsics { fx, fy, cx, cy }, size) = (lens.intrinsics()?, lens.size);
        lines.push("# cameras.txt".into());
        lines.push(format!("1 PINHOLE {} {} {}", size.width(), size.height(), literals(&[fx, fy, cx, cy], "", " ")));
    }
    if let Some((rotation, t)) = camera.pose.map(extrinsics) {
        let q = DQuat::from_mat3(&rotation);
        let q = if q.w < 0.0 { -q } else { q };
        lines.push("# images.txt, where an empty line must follow".into());
        lines.push(format!("1 {} 1 image.png", literals(&[q.w, q.x, q.y, q.z, t.x, t.y, t.z], "", " ")));
    }
    Some(lines)
}
