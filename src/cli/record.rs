//! `clipspace record` saves a turntable or a ride as a GIF, a video or a dataset.

use std::f64::consts::TAU;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{SyncSender, sync_channel};

use anyhow::ensure;
use glam::DVec2;
use serde_json::json;

use super::offscreen::{Offscreen, Setup, refuse_standard_output, warn_of_blank};
use super::opening::progress_bar;
use super::{report, values};
use crate::app::camera::{Autoplay, Rig};
use crate::platform::process::interruption;
use crate::platform::{jobs, terminal};
use crate::render::Background;
use crate::save::{RecordedFrame, Recording, RecordingFormat, Sink};
use crate::text::{counted, short};
use crate::world::{Animator, GizmosFor, Timeline};

const EXAMPLES: &str = "\
Examples:
  clipspace record model.glb -o turntable.gif --size 480x360
  clipspace record --camera tour -o tour.mp4
  clipspace record model.glb --views model-views-001.gltf --camera flight -o flight.webm
  clipspace record model.glb -o dataset/ --frames 100 --animation none --background transparent";

const USUAL_FPS: f64 = 30.0;
const TURN_SECONDS: f64 = 4.0;
const LONGEST_TURN_SECONDS: f64 = 12.0;
const MOST_FRAMES: u32 = 1_000_000;

/// Record a turntable, or a ride on a moving camera; needs no display
///
/// It circles the target once at a steady distance, starting from the given view. With a --camera that is animated, it
/// rides that instead.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A .gif; a video for ffmpeg, such as .mp4; or a folder (it exists or ends in /) for PNGs and a transforms.json
    #[arg(short, long, value_name = "OUT", value_hint = clap::ValueHint::AnyPath)]
    output: PathBuf,
    /// How many frames. Without --fps, a ride's are spread over all of it [default: the whole ride, or a turn of 4 to 12 s]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MOST_FRAMES)))]
    frames: Option<u32>,
    /// Frames a second [default: 30]
    #[arg(long, value_name = "N", value_parser = values::frame_rate, allow_hyphen_values = true)]
    fps: Option<f64>,
    #[command(flatten)]
    format: report::ReportFormat,
    #[command(flatten)]
    setup: Setup,
}

/// Which frames are recorded.
#[derive(Clone, Copy)]
struct Schedule {
    frames: u32,
    start: Rig,
    start_time: f64,
    /// How many seconds of animation pass from one frame to the next.
    step: f64,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    refuse_standard_output(&args.output)?;
    let recording = Recording::to(&args.output)?;
    let mut offscreen = Offscreen::open(&args.setup, Autoplay::FirstClip)?;
    let gizmos = &mut offscreen.frame.settings.frustums;
    // A folder is a dataset, whose pictures are of the scene alone.
    if matches!(recording, Recording::Folder(_)) && *gizmos == GizmosFor::Photographs {
        *gizmos = GizmosFor::None;
    }
    let (fps, has_alpha) =
        (args.fps.unwrap_or(USUAL_FPS), offscreen.frame.settings.background == Background::Transparent);
    let schedule = args.schedule(&offscreen)?;
    let format =
        RecordingFormat { size: offscreen.frame.resolved.camera.viewport, frames: schedule.frames, fps, has_alpha };
    if let Some(shortfall) = recording.shortfall(format) {
        terminal::warn(&shortfall);
    }

    let is_interrupted = interruption::listen()?;
    let sink = recording.start(format)?;
    let sink = encode_beside(sink, |frames| draw_frames(&mut offscreen, schedule, &frames, &is_interrupted));
    ensure!(!is_interrupted.load(Ordering::Relaxed), "interrupted: {} was not written", args.output.display());
    let sink = sink?;
    if let Some(shortfall) = sink.shortfall() {
        terminal::warn(&shortfall);
    }
    sink.finish()?;

    let (frames, adapter) = (schedule.frames, offscreen.gpu.name());
    let kind = if offscreen.session.follows_moving_camera() { "ride" } else { "turntable" };
    let length = format!("{}, {} s", counted(frames.into(), "frame"), short(f64::from(frames) / fps));
    args.format.print(
        || json!({ "kind": kind, "frames": frames, "fps": fps, "adapter": adapter }),
        || format!("Wrote {}: a {kind} of {length}; {adapter}", args.output.display()),
    )
}

impl Args {
    fn schedule(&self, Offscreen { session, frame, request, .. }: &Offscreen) -> anyhow::Result<Schedule> {
        let fps = self.fps.unwrap_or(USUAL_FPS);
        let world = &session.world;
        let ridden = if session.follows_moving_camera() { session.followed_camera() } else { None };
        let ride =
            ridden.map(|camera| (Timeline::of(world).camera_duration(camera) - Timeline::of(world).time()).max(0.0));
        let seconds =
            ride.unwrap_or_else(|| turn_seconds(Timeline::of(world).duration() - Timeline::of(world).start_time()));
        let frames = self.frames.map_or((seconds * fps).round().max(1.0), f64::from);
        ensure!(frames <= MOST_FRAMES.into(), "the ride lasts {} s, which is too long: give --frames", short(seconds));
        let step = match (ride, self.frames, self.fps) {
            (None, None, _) | (Some(_), Some(_), None) | (Some(0.0), ..) => seconds / frames,
            _ => 1.0 / fps,
        };
        let (rig, aspect) = (frame.resolved.rig, frame.resolved.camera.viewport.aspect());
        let start = if request.leaves_framing_open(world) { rig.framed_all_round(world, aspect) } else { rig };
        Ok(Schedule { frames: frames as u32, start, start_time: Timeline::of(world).time(), step })
    }
}

/// Returns how long a turn takes. Where it can, it lasts a whole number of clips, so that it loops with no jump.
fn turn_seconds(duration: f64) -> f64 {
    if duration > 0.0 { (duration * (TURN_SECONDS / duration).ceil()).min(LONGEST_TURN_SECONDS) } else { TURN_SECONDS }
}

/// Encodes each frame on another thread while `draw_frames` draws the next.
fn encode_beside(
    mut sink: Box<dyn Sink>,
    draw_frames: impl FnOnce(SyncSender<RecordedFrame>) -> anyhow::Result<()>,
) -> anyhow::Result<Box<dyn Sink>> {
    let (sender, frames) = sync_channel(1);
    let encode = move || {
        for frame in frames {
            sink.add(frame)?;
        }
        anyhow::Ok(sink)
    };
    let (encoded, drawn) = jobs::side_by_side(encode, || draw_frames(sender));
    let sink = encoded?;
    drawn.map(|()| sink)
}

fn draw_frames(
    offscreen: &mut Offscreen,
    schedule: Schedule,
    frames: &SyncSender<RecordedFrame>,
    is_interrupted: &AtomicBool,
) -> anyhow::Result<()> {
    let bar = progress_bar("recording", schedule.frames.into(), "{pos}/{len} frames, {eta} left");
    // Only a recording in which nothing is ever seen gets a warning.
    let mut blank = None;
    for frame in 0..schedule.frames {
        if is_interrupted.load(Ordering::Relaxed) {
            break;
        }
        Animator::new(&mut offscreen.session.world)
            .seek_looping(schedule.start_time + schedule.step * f64::from(frame));
        let mut turned = schedule.start;
        turned.orbit(turned.target(), DVec2::new(TAU * f64::from(frame) / f64::from(schedule.frames), 0.0));
        offscreen.move_to(turned)?;
        offscreen.draw();
        if frame == 0 || blank.is_some() {
            blank = offscreen.why_blank();
        }
        let picture = offscreen.target.read(&offscreen.gpu, offscreen.frame.settings.background)?;
        // If the encoder has stopped, it has the error.
        if frames
            .send(RecordedFrame {
                picture,
                camera: offscreen.frame.resolved.camera,
                time: Timeline::of(&offscreen.session.world).time(),
            })
            .is_err()
        {
            break;
        }
        bar.inc(1);
    }
    bar.suspend(|| warn_of_blank(blank));
    Ok(())
}
