//! VIEW flags as they come from the clipboard: alone, or in a whole command.

use std::path::PathBuf;

use anyhow::{Context, anyhow};
use clap::Parser;

use super::flags::{DeviceFlags, ViewFlags};
use super::report::ReportFormat;
use crate::app::camera::CameraSpec;
use crate::app::session::PastedFlags;
use crate::render::RenderSettings;

/// A whole command line is accepted, but only its VIEW flags are used.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true, args_override_self = true)]
struct Pasted {
    #[command(flatten)]
    view: ViewFlags,
    #[command(flatten)]
    device: DeviceFlags,
    #[command(flatten)]
    format: ReportFormat,
    #[arg(short, long, aliases = ["point", "frames", "fps", "observer"], allow_hyphen_values = true)]
    output: Option<PathBuf>,
    words: Vec<String>,
}

#[rustfmt::skip]
const CAMERA_FLAGS: [&str; 12] = [
    "--eye", "--target", "--camera", "--projection", "--fov", "--fov-x", "--height", "--shift", "--intrinsics", "--near", "--far",
    "--time",
];

/// The answer is `None` for a text that has no VIEW flag in it, and for a command that explains a matrix.
pub fn flags(text: &str) -> Option<anyhow::Result<PastedFlags>> {
    let joined = text.replace("\\\n", " ");
    let last_line_with = |is_wanted: fn(&str) -> bool| {
        joined.lines().rfind(|line| flag_names(line).any(is_wanted) && !line.contains("clipspace explain"))
    };
    // The output of `explain` ends with the camera's flags, after lines that name others. So the last such line counts.
    let line = last_line_with(|flag| CAMERA_FLAGS.contains(&flag)).or_else(|| last_line_with(is_view_option))?;
    Some(parse(line))
}

/// The long flags in `line`, without their values.
fn flag_names(line: &str) -> impl Iterator<Item = &str> {
    let flags = line.split_whitespace().filter(|word| word.starts_with("--"));
    flags.map(|word| word.split_once('=').map_or(word, |(flag, _)| flag))
}

fn is_view_option(flag: &str) -> bool {
    flag == "--environment" || RenderSettings::flag_named(&flag[2..]).is_some()
}

fn parse(line: &str) -> anyhow::Result<PastedFlags> {
    let words = shlex::split(line).context("a quotation mark is not closed")?;
    let first_line =
        |error: clap::Error| anyhow!("{}", error.to_string().lines().next().unwrap_or_default().replace("error: ", ""));
    let mut view = Pasted::try_parse_from(words).map_err(first_line)?.view;
    // `--views` is ignored, because it would replace the views that have been saved.
    view.drop_views();
    let request = view.request()?;
    // `--size` gives the shape of the frame, unless a camera of the file has a frame of its own.
    let size = if request.camera.is_none() { view.size } else { None };
    let spec = CameraSpec { framed_aspect: request.framed_aspect.or(size.map(|size| size.aspect())), ..request };
    let spec = if flag_names(line).all(is_view_option) { None } else { Some(spec) };
    Ok(PastedFlags { spec, options: view.options.given, environment: view.environment })
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::app::command;
    use crate::app::session::WindowRequest;
    use crate::app::session::tests::{settle, small_session};
    use crate::render::{Culling, Shading, Sun};

    #[test]
    fn flags_are_found_alone_in_a_command_and_at_the_end_of_an_explanation() {
        let texts = [
            "--eye -1,2,3 --size 800x600",
            "$ clipspace render 'my model.glb' -o a.png --eye -1,2,3 \\\n  --backend gl --json --size=800x600",
            "  --clip opengl   left-handed\n\nTo see it\n  clipspace --eye -1,2,3 --views gone.gltf --size 800x600\n",
            "--eye -1,2,3 --size 800x600\nTry it with --shading depth as well",
        ];
        for text in texts {
            let request = flags(text).unwrap().unwrap().spec.unwrap();
            assert_eq!(
                (request.eye, request.framed_aspect),
                (Some(DVec3::new(-1.0, 2.0, 3.0)), Some(4.0 / 3.0)),
                "{text}"
            );
        }
        assert!(flags("clipspace explain '800 0 320  0 800 240  0 0 1' --size 640x480 --near 1").is_none());
        assert!(flags("--eye 1,2").unwrap().unwrap_err().to_string().contains("--eye"));
    }

    #[test]
    fn pasting_copied_flags_restores_every_view_option() {
        let changed = "--eye 0,0,6 --target 0,0,0 --shading normals --sun 1,2,2 --exposure 1.5 --no-cull --no-grid";
        let mut original = small_session();
        original.take_flags(flags(changed).unwrap().unwrap()).unwrap();
        settle(&mut original);
        assert_eq!(original.state.settings.shading, Shading::Normals);
        let copied = original.frame().flags(&original.world);

        let mut other = small_session();
        other.state.settings.occlusion = Culling::Off;
        other.take_flags(flags(&copied).unwrap().unwrap()).unwrap();
        assert_eq!(other.state.settings, original.state.settings, "{copied}");
    }

    #[test]
    fn flags_that_place_no_camera_change_only_what_they_name() {
        let mut session = small_session();
        session.state.settings.culling = Culling::Off;
        (command::TOGGLE_REVERSE_Z.run)(&mut session);
        let before = session.state.rig;
        session.take_flags(flags("--shading depth").unwrap().unwrap()).unwrap();
        assert_eq!((session.state.settings.shading, session.state.settings.culling), (Shading::Depth, Culling::Off));
        assert_eq!(session.state.rig, before);

        session.take_flags(flags("--environment sky.hdr").unwrap().unwrap()).unwrap();
        assert_eq!(session.requests, [WindowRequest::LoadEnvironment("sky.hdr".into())]);
    }

    #[test]
    fn a_sun_that_the_first_view_placed_stays_automatic_when_it_is_pasted_back() {
        let mut session = small_session();
        let sun = session.state.default_sun;
        (command::RIGHT.run)(&mut session);
        settle(&mut session);
        let copied = session.frame().flags(&session.world);
        assert!(copied.contains("--sun"), "{copied}");
        session.take_flags(flags(&copied).unwrap().unwrap()).unwrap();
        assert_eq!((session.state.settings.sun, session.state.default_sun), (Sun::OverShoulder, sun));
    }

    #[test]
    fn the_photographs_opacity_is_not_copied_from_a_model_that_has_none() {
        let mut session = small_session();
        (command::NEXT_SHADING.run)(&mut session);
        settle(&mut session);
        assert!(session.frame().flags(&session.world).ends_with("--shading unlit"));
    }
}
