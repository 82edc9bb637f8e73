//! `clipspace trace`

use glam::{DMat4, DVec3};
use serde_json::{Value, json};

use super::in_photographs::InPhotographs;
use super::opening::open_and_stage;
use super::report::{self, Format, table};
use super::{flags, values};
use crate::app::camera::Autoplay;
use crate::explain::verdict;
use crate::math::{Camera, Trace};
use crate::text::{column, rows, without_dust};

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
    format: Format,
    #[command(flatten)]
    model: flags::Model,
    #[command(flatten)]
    view: flags::View,
}

/// The flags that are about a picture are still taken, so that a copied view can be pasted, but are not offered.
fn without_scene(flag: clap::Arg) -> clap::Arg {
    match flag.get_long().unwrap_or(flag.get_id().as_str()) {
        "model" => flag.help("A model, which then gives the camera its defaults as it does for `render`"),
        "eye" => flag.help("Where the camera is [default: the origin]"),
        "target" => flag.help("What it looks at [default: straight down −Z]"),
        "up" => flag.help("Up hint; also x, y or z [default: y]"),
        "near" => flag.help("Near clip distance; orthographic may be zero or negative [default: 0.1]"),
        "far" => flag.help("Far clip distance [default: 100]"),
        "no-cull" | "shading" | "background" | "msaa" | "objects" | "frustums" | "no-frustums" | "photo" => {
            flag.hide(true)
        }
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
    without_dust(values).map(|value| format!("{:>13}", column(value, 12, 6))).collect()
}
