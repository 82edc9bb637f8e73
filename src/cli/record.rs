//! `clipspace record`

use std::f64::consts::TAU;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread;

use anyhow::ensure;
use glam::DVec2;
use serde_json::json;

use super::offscreen::{Offscreen, Setup};
use super::opening::progress_bar;
use super::{report, values};
use crate::controls::{Rig, Unasked};
use crate::render::Background;
use crate::save::{Exposure, Film, Format, Recording};
use crate::util::terminal;
use crate::util::text::{counted, short};

const EXAMPLES: &str = "\
Examples:
  clipspace record model.glb -o turntable.gif --size 480x360
  clipspace record --camera tour -o tour.mp4
  clipspace record model.glb --views model-views-001.gltf --camera flight -o flight.webm
  clipspace record model.glb -o dataset/ --frames 100 --animation none --background transparent";

const USUAL_FPS: f64 = 30.0;
const TURN_SECONDS: f64 = 4.0;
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
    /// How many frames. Without --fps, a ride's are spread over all of it [default: the whole ride, or a turn of 4 s or more]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MOST_FRAMES)))]
    frames: Option<u32>,
    /// Frames a second [default: 30]
    #[arg(long, value_name = "N", value_parser = values::frame_rate, allow_hyphen_values = true)]
    fps: Option<f64>,
    #[command(flatten)]
    format: report::Format,
    #[command(flatten)]
    setup: Setup,
}

/// Which frames are taken.
#[derive(Clone, Copy)]
struct Schedule {
    frames: u32,
    start: Rig,
    start_time: f64,
    /// Of the clips' time, from one frame to the next.
    step: f64,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    args.setup.check_output(&args.output)?;
    let recording = Recording::to(&args.output)?;
    let mut offscreen = Offscreen::open(&args.setup, Unasked::FirstClip)?;
    let (fps, has_alpha) = (args.fps.unwrap_or(USUAL_FPS), offscreen.frame.style.background == Background::Transparent);
    let (format, schedule) = (Format { size: args.setup.view.viewport()?, fps, has_alpha }, args.schedule(&offscreen)?);
    recording.shortfall(format).inspect(|shortfall| terminal::warn(shortfall));

    let is_interrupted = listen_for_interruption()?;
    let film = recording.start(format)?;
    let film = develop(film, |exposures| shoot(&mut offscreen, schedule, &exposures, &is_interrupted));
    ensure!(!is_interrupted.load(Ordering::Relaxed), "interrupted: {} was not written", args.output.display());
    film?.finish()?;

    let (frames, adapter) = (schedule.frames, offscreen.gpu.name());
    let kind = if offscreen.ridden.is_some() { "ride" } else { "turntable" };
    let length = format!("{}, {} s", counted(frames.into(), "frame"), short(f64::from(frames) / fps));
    args.format.print(
        || json!({ "kind": kind, "frames": frames, "fps": fps, "adapter": adapter }),
        || format!("Wrote {}: a {kind} of {length}; {adapter}", args.output.display()),
    )
}

impl Args {
    /// A turn lasts for a whole number of its clips, so that it repeats with no jump.
    fn schedule(&self, Offscreen { world, frame, ridden, .. }: &Offscreen) -> anyhow::Result<Schedule> {
        let (fps, duration) = (self.fps.unwrap_or(USUAL_FPS), world.duration());
        let seconds = match (ridden, duration - world.time()) {
            (Some(_), left) if left > 0.0 => left,
            (None, _) if duration > 0.0 => duration * (TURN_SECONDS / duration).ceil(),
            _ if duration > 0.0 => duration,
            _ => TURN_SECONDS,
        };
        let frames = self.frames.map_or((seconds * fps).round().max(1.0), f64::from);
        ensure!(
            frames <= MOST_FRAMES.into(),
            "the animation lasts {} s, which is too long: give --frames",
            short(seconds)
        );
        let is_spread = self.frames.is_none() && ridden.is_none()
            || ridden.is_some() && self.frames.is_some() && self.fps.is_none();
        let step = if is_spread { seconds / frames } else { 1.0 / fps };
        Ok(Schedule { frames: frames as u32, start: frame.shot.rig, start_time: world.time(), step })
    }
}

/// The first signal ends the recording after its frame, so that its draft is removed. A second ends it at once.
fn listen_for_interruption() -> std::io::Result<Arc<AtomicBool>> {
    let is_interrupted = Arc::new(AtomicBool::new(false));
    for &signal in signal_hook::consts::TERM_SIGNALS {
        signal_hook::flag::register_conditional_default(signal, is_interrupted.clone())?;
        signal_hook::flag::register(signal, is_interrupted.clone())?;
    }
    Ok(is_interrupted)
}

/// Encodes each frame on another thread while `shoot` draws the next.
fn develop(
    mut film: Box<dyn Film>,
    shoot: impl FnOnce(SyncSender<Exposure>) -> anyhow::Result<()>,
) -> anyhow::Result<Box<dyn Film>> {
    let (sender, exposures) = sync_channel(1);
    thread::scope(|scope| {
        let encoder = scope.spawn(move || exposures.into_iter().try_for_each(|it| film.add(it)).map(|()| film));
        let shot = shoot(sender);
        let film = encoder.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        shot.map(|()| film)
    })
}

fn shoot(
    offscreen: &mut Offscreen,
    schedule: Schedule,
    exposures: &SyncSender<Exposure>,
    is_interrupted: &AtomicBool,
) -> anyhow::Result<()> {
    let bar = progress_bar("recording", schedule.frames.into(), "{pos}/{len} frames, {eta} left");
    for frame in (0..schedule.frames).take_while(|_| !is_interrupted.load(Ordering::Relaxed)) {
        offscreen.world.seek_repeating(schedule.start_time + schedule.step * f64::from(frame));
        let mut turned = schedule.start;
        turned.orbit(turned.target(), DVec2::new(TAU * f64::from(frame) / f64::from(schedule.frames), 0.0));
        offscreen.move_to(turned)?;
        offscreen.draw();
        if frame == 0 {
            bar.suspend(|| offscreen.warn_if_blank());
        }
        let picture = offscreen.canvas.read(&offscreen.gpu, offscreen.frame.style.background)?;
        // If the encoder has stopped, it has the error.
        if exposures
            .send(Exposure { picture, camera: offscreen.frame.shot.camera, time: offscreen.world.time() })
            .is_err()
        {
            break;
        }
        bar.inc(1);
    }
    Ok(())
}
