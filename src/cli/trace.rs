//! `clipspace trace` follows one point from the world to its pixel.

use glam::{DMat4, DVec2, DVec3};
use serde_json::{Value, json};

use super::opening::open_and_stage;
use super::report::{self, ReportFormat, table};
use super::{flags, values};
use crate::app::camera::Autoplay;
use crate::explain::verdict;
use crate::math::{Camera, Trace};
use crate::render::RenderSettings;
use crate::scene::Photograph;
use crate::text::{column, counted, rows, snap_to_zero};
use crate::world::{Reconstruction, Reprojection, World};

const EXAMPLES: &str = "\
Examples:
  clipspace trace --point 0,1,-5
  clipspace trace --point 1,1,0 --eye 3,2,5 --target 0,0,0 --near 1 --far 10 --size 800x600 --clip opengl
  clipspace trace model.glb --point 0,1,0 --camera 0 --time 2.5
  clipspace trace sparse/0 --point 0.5,1,4 --camera IMG_0001.JPG";

/// Follow a world point through every space; needs no GPU
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, mut_args = without_scene)]
pub struct Args {
    /// The point, in the world
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    point: DVec3,
    #[command(flatten)]
    format: ReportFormat,
    #[command(flatten)]
    model: flags::Model,
    #[command(flatten)]
    view: flags::ViewFlags,
}

/// Adapts the shared flags' help to `trace`. The flags that only affect a picture are hidden. They are still accepted,
/// so that a copied view can be pasted.
fn without_scene(flag: clap::Arg) -> clap::Arg {
    match flag.get_long().unwrap_or(flag.get_id().as_str()) {
        "model" => flag.help("A model, which then gives the camera its defaults as it does for `render`"),
        "eye" => flag.help("Where the camera is [default: the origin]"),
        "target" => flag.help("What it looks at [default: straight down −Z]"),
        "up" => flag.help("Up hint; also x, y or z [default: y]"),
        "near" => flag.help("Near clip distance; orthographic may be zero or negative [default: 0.1]"),
        "far" => flag.help("Far clip distance [default: 100]"),
        "msaa" | "objects" | "environment" => flag.hide(true),
        name if RenderSettings::flag_named(name).is_some() => flag.hide(true),
        _ => flag,
    }
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let (request, size) = (args.view.request()?, args.view.picture_size(u32::MAX)?);
    let (camera, found) = if args.model.is_given() || request.camera.is_some() {
        let (world, resolved) = open_and_stage(&args.model.source(&args.view.town), &request, size, Autoplay::Off)?;
        (resolved.camera, InPhotographs::find(&world, request.photograph(&world), &resolved.camera, args.point))
    } else {
        (request.camera_without_scene(size.viewport)?, InPhotographs::default())
    };
    let trace = camera.trace(args.point);
    args.format.print(|| found.added_to(as_json(&camera, &trace)), || as_text(&camera, &trace, &found))
}

fn as_json(camera: &Camera, trace: &Trace) -> Value {
    let mut matrices = report::matrices(camera);
    matrices["pixel_from_ndc"] = json!(rows(camera.pixel_from_ndc()));
    json!({
        "world": trace.world.to_array(),
        "view": trace.view.to_array(),
        "clip": trace.clip.to_array(),
        "ndc": trace.ndc.map(|ndc| ndc.to_array()),
        "pixel": trace.pixel.map(|pixel| pixel.to_array()),
        "outside": trace.outside.iter().map(|side| side.name()).collect::<Value>(),
        "matrices": matrices,
    })
}

fn as_text(camera: &Camera, trace: &Trace, found: &InPhotographs) -> String {
    let undefined = || "   undefined, as w is 0".to_owned();
    let spaces = [
        ("world", columns(&trace.world.to_array())),
        ("view", columns(&trace.view.to_array())),
        ("clip", columns(&trace.clip.to_array())),
        ("ndc", trace.ndc.map_or_else(undefined, |ndc| columns(&ndc.to_array()))),
        ("pixel", trace.pixel.map_or_else(undefined, |pixel| columns(&pixel.to_array()))),
    ];
    let distorted = found.distorted.flatten().map(|pixel| ("distorted", columns(&pixel.to_array())));
    let spaces = table(spaces.into_iter().chain(distorted));
    let matrices = [
        matrix("view_from_world", camera.view_from_world()),
        matrix(&format!("clip_from_view ({})", camera.clip.convention), camera.clip_from_view()),
        matrix("pixel_from_ndc", camera.pixel_from_ndc()),
    ];
    format!("{spaces}\n{}\n\n{}{}", verdict(camera, trace.world.truncate()), found.track_text(), matrices.join("\n"))
}

fn matrix(name: &str, matrix: DMat4) -> String {
    format!("{name}\n{}", table(rows(matrix).map(|row| ("     ", columns(&row)))))
}

fn columns(values: &[f64]) -> String {
    snap_to_zero(values).map(|value| format!("{:>13}", column(value, 12, 6))).collect()
}

/// What `trace` adds for a reconstruction: the pixel through the real lens, and the photographs that saw the point.
#[derive(Default)]
struct InPhotographs {
    /// This is set if the camera is a reconstruction's. The inner value is the pixel after lens distortion, which is
    /// `None` if the point has no pixel or the distortion is not known.
    distorted: Option<Option<DVec2>>,
    /// If the point is a reconstructed one, this holds its id, and each observation with its camera's name.
    track: Option<(u64, Vec<(String, Reprojection)>)>,
}

impl InPhotographs {
    fn find(world: &World, photograph: Option<&Photograph>, camera: &Camera, point: DVec3) -> Self {
        let (reconstruction, scene) = (Reconstruction::of(world), world.scene());
        let track = reconstruction.track_at(point).map(|track| {
            let observations = reconstruction.reprojections(track);
            (scene.tracks.ids[track], observations.map(|it| (scene.cameras[it.camera].name.clone(), it)).collect())
        });
        Self { distorted: photograph.map(|it| it.lens.project_distorted(camera, point)), track }
    }

    fn added_to(&self, mut json: Value) -> Value {
        if let Some(pixel) = self.distorted {
            json["pixel_distorted"] = json!(pixel.map(|pixel| pixel.to_array()));
        }
        if let Some((id, reprojections)) = &self.track {
            let observation = |(name, it): &(_, Reprojection)| json!({ "camera": name, "pixel": it.pixel.to_array(), "error": it.error });
            json["point_id"] = json!(id);
            json["observations"] = reprojections.iter().map(observation).collect();
        }
        json
    }

    fn track_text(&self) -> String {
        let Some((id, reprojections)) = &self.track else { return String::new() };
        let line = |it: &Reprojection| format!("at {:9.2} {:9.2}   {}", it.pixel.x, it.pixel.y, it.error_in_words());
        let lines = table(reprojections.iter().map(|(name, reprojection)| (name.as_str(), line(reprojection))));
        format!("It is point {id}, seen in {}:\n{lines}\n", counted(reprojections.len() as u64, "photograph"))
    }
}
