//! `clipspace info` describes a model's contents.

use glam::DVec3;
use serde_json::{Value, json};

use super::flags::{AnimationFlags, Model, TownSize};
use super::opening::open;
use super::report::{ReportFormat, table};
use crate::app::camera::{Autoplay, MOST_CAMERAS_LISTED};
use crate::math::View;
use crate::platform::terminal::warn_of;
use crate::scene::{FileCamera, FileLens, Scene, Summary};
use crate::text::{grouped, short, short_all};
use crate::world::{Reconstruction, World};

/// Counts, bounds, cameras, animations and warnings; needs no GPU
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  clipspace info model.glb\n  clipspace info scan.ply --json\n  clipspace info sparse/0\n  clipspace info figure.glb --animation walk --time 0.5"
)]
pub struct Args {
    #[command(flatten)]
    model: Model,
    #[command(flatten)]
    town: TownSize,
    #[command(flatten)]
    animation: AnimationFlags,
    #[command(flatten)]
    format: ReportFormat,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let (source, staging) = (args.model.source(&args.town), args.animation.staging()?);
    let mut world = open(&source, &staging)?;
    warn_of(&source.name(), &staging.pose(&mut world, None, Autoplay::Off)?);
    let summary = world.scene().summary();
    args.format.print(|| as_json(&world, &summary), || as_text(&world, &summary))
}

fn as_json(world: &World, summary: &Summary) -> Value {
    let scene = world.scene();
    json!({
        "triangles": summary.triangles,
        "lines": summary.lines,
        "points": summary.points,
        "objects": world.objects().len(),
        "bounds": { "min": summary.bounds.min.to_array(), "max": summary.bounds.max.to_array() },
        "cameras": scene.cameras.iter().map(|camera| camera_json(scene, camera)).collect::<Value>(),
        "animations": scene.animations.iter().map(|it| json!({ "name": it.name, "duration": it.duration })).collect::<Value>(),
        // `ReportFormat::print` fills this in.
        "warnings": [],
    })
}

fn camera_json(scene: &Scene, camera: &FileCamera) -> Value {
    let (projection, size_name, size) = match camera.lens {
        FileLens::Perspective { fov_y } => ("perspective", "fov_y", fov_y.to_degrees()),
        FileLens::Orthographic { height } => ("orthographic", "height", height),
    };
    let view = scene.view_through(camera).ok();
    let axis = |of: fn(&View) -> DVec3| view.map(|view| (of(&view) + 0.0).to_array());
    let mut json = json!({
        "name": camera.name,
        "projection": projection,
        size_name: size,
        "near": camera.photograph.is_none().then_some(camera.near),
        "far": camera.far,
        "eye": scene.eye_of(camera).to_array(),
        "gaze": axis(View::gaze),
        "up": axis(View::up),
    });
    if let Some(size) = camera.photograph.as_ref().map(|it| it.lens.size) {
        json["size"] = json!([size.width(), size.height()]);
    }
    json
}

fn as_text(world: &World, summary: &Summary) -> String {
    let Summary { triangles, lines, points, bounds } = *summary;
    let objects = world.objects().len() as u64;
    let mut rows = Vec::new();
    for (label, count) in [("triangles", triangles), ("lines", lines), ("points", points), ("objects", objects)] {
        if count > 0 {
            rows.push((label, grouped(count)));
        }
    }
    if objects > 0 {
        for (label, value) in [("min", bounds.min), ("max", bounds.max), ("size", bounds.max - bounds.min)] {
            rows.push((label, short_all(&value.to_array())));
        }
    }
    rows.extend(camera_rows(world));
    for (index, clip) in world.scene().animations.iter().enumerate() {
        rows.push(("animation", format!("{index}: {clip}")));
    }
    table(rows)
}

fn camera_rows(world: &World) -> Vec<(&'static str, String)> {
    let (scene, reconstruction) = (world.scene(), Reconstruction::of(world));
    let count = scene.cameras.len();
    let mut listed = count;
    let mut rows = Vec::new();
    if let Some([read, _]) = reconstruction.pose_conventions() {
        rows.push(("poses", read.to_string()));
        rows.push(("up", short_all(&reconstruction.up().to_array())));
        if count > MOST_CAMERAS_LISTED {
            listed = MOST_CAMERAS_LISTED / 3;
        }
    }
    let movers = scene.first_clips_moving();
    for (index, camera) in scene.cameras[..listed].iter().enumerate() {
        rows.push(("camera", camera_text(scene, index, camera, movers[camera.node.0 as usize])));
    }
    if listed < count {
        rows.push(("cameras", format!("{} in all, which --json lists", grouped(count as u64))));
    }
    rows
}

fn camera_text(scene: &Scene, index: usize, camera: &FileCamera, mover: Option<usize>) -> String {
    let lens = match camera.lens {
        FileLens::Perspective { fov_y } => format!("perspective, {}°", short(fov_y.to_degrees())),
        FileLens::Orthographic { height } => format!("orthographic, height {}", short(height)),
    };
    if let Some(size) = camera.photograph.as_ref().map(|it| it.lens.size) {
        let eye = short_all(&scene.eye_of(camera).to_array());
        return format!("{index}: {} ({lens}, {}x{}) at {eye}", camera.label(), size.width(), size.height());
    }
    let mover = mover.map(|clip| format!(", moved by animation {clip}")).unwrap_or_default();
    format!("{index}: {} ({lens}, near {}, far {}){mover}", camera.label(), short(camera.near), short(camera.far))
}
