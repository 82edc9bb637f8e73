//! `clipspace info`

use glam::DVec3;
use serde_json::{Value, json};

use super::flags::{Model, Motion, TownSize};
use super::opening::open;
use super::report::{Format, table};
use crate::app::camera::{Autoplay, MOST_CAMERAS_LISTED};
use crate::math::View;
use crate::platform::terminal::warn_of;
use crate::scene::{Animation, FileCamera, FileLens, Scene, Summary};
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
    motion: Motion,
    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let (source, staging) = (args.model.source(&args.town), args.motion.staging()?);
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
        // `Format::print` fills this in.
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
    let counts =
        [("triangles", triangles), ("lines", lines), ("points", points), ("objects", world.objects().len() as u64)];
    let counts = counts.into_iter().filter(|&(_, count)| count > 0).map(|(label, count)| (label, grouped(count)));
    let box_lines = [("min", bounds.min), ("max", bounds.max), ("size", bounds.max - bounds.min)];
    let box_lines = box_lines.into_iter().filter(|_| !world.objects().is_empty());
    let clip = |(index, it): (usize, &Animation)| ("animation", format!("{index}: {it}"));
    let clips = world.scene().animations.iter().enumerate().map(clip);
    table(
        counts
            .chain(box_lines.map(|(label, value)| (label, short_all(&value.to_array()))))
            .chain(camera_lines(world))
            .chain(clips),
    )
}

fn camera_lines(world: &World) -> impl Iterator<Item = (&'static str, String)> {
    let (scene, count) = (world.scene(), world.scene().cameras.len());
    let poses = Reconstruction::of(world)
        .pose_conventions()
        .map(|[read, _]| [("poses", read.to_string()), ("up", short_all(&Reconstruction::of(world).up().to_array()))]);
    let listed = if poses.is_some() && count > MOST_CAMERAS_LISTED { MOST_CAMERAS_LISTED / 3 } else { count };
    let movers = scene.first_clips_moving();
    let line = move |(index, camera): (usize, &FileCamera)| {
        ("camera", camera_text(scene, index, camera, movers[camera.node.0 as usize]))
    };
    let cameras = scene.cameras.iter().enumerate().take(listed).map(line);
    let rest = (listed < count).then(|| ("cameras", format!("{} in all, which --json lists", grouped(count as u64))));
    poses.into_iter().flatten().chain(cameras).chain(rest)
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
