//! VIEW flags as they come from the clipboard: alone, or in a whole command.

use std::path::PathBuf;

use anyhow::{Context, anyhow};
use clap::Parser;

use super::flags::{Device, View};
use super::report::Format;
use crate::app::camera::CameraSpec;

/// All but the view is passed over.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true, args_override_self = true)]
struct Pasted {
    #[command(flatten)]
    view: View,
    #[command(flatten)]
    device: Device,
    #[command(flatten)]
    format: Format,
    #[arg(short, long, aliases = ["point", "frames", "fps", "observer"], allow_hyphen_values = true)]
    output: Option<PathBuf>,
    words: Vec<String>,
}

#[rustfmt::skip]
const CAMERA_FLAGS: [&str; 12] = [
    "--eye", "--target", "--camera", "--projection", "--fov", "--fov-x", "--height", "--shift", "--intrinsics", "--near", "--far",
    "--time",
];

/// `None` for a text with no camera flag in it, and for a command that explains a matrix.
pub fn request(text: &str) -> Option<anyhow::Result<CameraSpec>> {
    let joined = text.replace("\\\n", " ");
    // `explain` ends with the flags, after lines that name others.
    let is_camera_flag = |word: &str| word.split('=').next().is_some_and(|flag| CAMERA_FLAGS.contains(&flag));
    let is_view = |line: &&str| line.split_whitespace().any(is_camera_flag) && !line.contains("clipspace explain");
    let line = joined.lines().rfind(is_view)?;
    Some(parse(line))
}

fn parse(line: &str) -> anyhow::Result<CameraSpec> {
    let words = shlex::split(line).context("a quotation mark is not closed")?;
    let first_line =
        |error: clap::Error| anyhow!("{}", error.to_string().lines().next().unwrap_or_default().replace("error: ", ""));
    let mut view = Pasted::try_parse_from(words).map_err(first_line)?.view;
    // They would replace the views that have been saved.
    view.drop_views();
    let request = view.request()?;
    // A file's camera frames what it does, whatever the size.
    let size = view.size.filter(|_| request.camera.is_none());
    Ok(CameraSpec { framed_aspect: request.framed_aspect.or(size.map(|size| size.aspect())), ..request })
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    #[test]
    fn flags_are_found_alone_in_a_command_and_at_the_end_of_an_explanation() {
        let texts = [
            "--eye -1,2,3 --size 800x600",
            "$ clipspace render 'my model.glb' -o a.png --eye -1,2,3 \\\n  --backend gl --json --size=800x600",
            "  --clip opengl   left-handed\n\nTo see it\n  clipspace --eye -1,2,3 --views gone.gltf --size 800x600\n",
        ];
        for text in texts {
            let request = request(text).unwrap().unwrap();
            assert_eq!(
                (request.eye, request.framed_aspect),
                (Some(DVec3::new(-1.0, 2.0, 3.0)), Some(4.0 / 3.0)),
                "{text}"
            );
        }
        assert!(request("clipspace explain '800 0 320  0 800 240  0 0 1' --size 640x480 --near 1").is_none());
        assert!(request("--eye 1,2").unwrap().unwrap_err().to_string().contains("--eye"));
    }
}
