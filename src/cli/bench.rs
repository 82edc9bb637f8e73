//! `clipspace bench` times a fixed flight, stage by stage.

use std::f64::consts::{PI, TAU};

use glam::DVec2;
use serde_json::{Value, json};

use super::offscreen::{Offscreen, Setup};
use super::report::{ReportFormat, table};
use crate::app::camera::{Autoplay, Rig};
use crate::app::{Motion, PointBudget};
use crate::platform::clock::{Duration, Instant};
use crate::render::{Detail, Stats};
use crate::text::grouped;
use crate::world::{Animator, Timeline};

/// So many frames of the flight are drawn first and not timed, so that pipelines are compiled and buffers have grown.
const WARM_UP_FRAMES: u32 = 8;
const SECONDS_A_FRAME: f64 = 1.0 / 60.0;

/// Time a fixed flight, stage by stage; needs no display
///
/// The flight circles the target once from the given view, and closes to half the distance on the way. Its frames are
/// the window's, with no effect shed. With --animation, each is a sixtieth of a second later in that.
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  clipspace bench\n  clipspace bench --objects 1000000 --far 100 --frames 500 --json"
)]
pub struct Args {
    /// How many frames to time
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: u32,
    #[command(flatten)]
    format: ReportFormat,
    #[command(flatten)]
    setup: Setup,
}

struct Sample {
    stats: Stats,
    /// The time taken to animate the nodes and the joints, and to update their bounds.
    pose_time: Duration,
    /// The time from the start of posing until the GPU has finished.
    frame_time: Duration,
}

/// The median and the 99th percentile of a set of values.
#[derive(serde::Serialize)]
struct Spread {
    median: f64,
    p99: f64,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut offscreen = Offscreen::open(&args.setup, Autoplay::Off)?;
    let start = offscreen.frame.resolved.rig;
    fly(&mut offscreen, start, WARM_UP_FRAMES.min(args.frames))?;
    let samples = fly(&mut offscreen, start, args.frames)?;
    args.format.print(|| as_json(&offscreen, &samples), || as_text(&offscreen, &samples))
}

fn fly(offscreen: &mut Offscreen, start: Rig, frames: u32) -> anyhow::Result<Vec<Sample>> {
    let mut point_budget = PointBudget::new(offscreen.gpu.is_software());
    let mut samples = Vec::new();
    for frame in 0..frames {
        offscreen.frame.detail = Detail { most_points: Some(point_budget.most_points(Motion::Moving)), ..Detail::LIVE };
        let started = Instant::now();
        let time = Timeline::of(&offscreen.session.world).time() + SECONDS_A_FRAME;
        Animator::new(&mut offscreen.session.world).seek_looping(time);
        let pose_time = started.elapsed();
        offscreen.move_to(along_flight(start, f64::from(frame) / f64::from(frames)))?;
        let stats = offscreen.draw();
        offscreen.gpu.wait();
        offscreen.gpu.check()?;
        point_budget.frame_took(Motion::Moving, stats.points, started.elapsed());
        samples.push(Sample { stats, pose_time, frame_time: started.elapsed() });
    }
    Ok(samples)
}

fn along_flight(mut rig: Rig, share: f64) -> Rig {
    let target = rig.target();
    rig.orbit(target, DVec2::new(TAU * share, 0.0));
    rig.zoom(target, 1.0 - 0.5 * (PI * share).sin(), 0.0..=f64::INFINITY);
    rig
}

fn spread(samples: &[Sample], value: impl Fn(&Sample) -> f64) -> Spread {
    let mut values: Vec<_> = samples.iter().map(value).collect();
    values.sort_by(f64::total_cmp);
    let nearest_rank = |percent: usize| values[(values.len() * percent).div_ceil(100) - 1];
    Spread { median: nearest_rank(50), p99: nearest_rank(99) }
}

/// Returns the times of posing, culling, encoding and the whole frame, in milliseconds.
fn stages(samples: &[Sample]) -> [Spread; 4] {
    let times: [fn(&Sample) -> Duration; 4] =
        [|it| it.pose_time, |it| it.stats.cull_time, |it| it.stats.encode_time, |it| it.frame_time];
    times.map(|time| spread(samples, |sample| time(sample).as_secs_f64() * 1e3))
}

fn as_json(offscreen: &Offscreen, samples: &[Sample]) -> Value {
    let [pose, cull, encode, frame] = stages(samples);
    json!({
        "frames": samples.len(),
        "objects": offscreen.session.world.objects().len(),
        "pose_ms": pose,
        "cull_ms": cull,
        "encode_ms": encode,
        "frame_ms": frame,
        "visible": spread(samples, |sample| sample.stats.visible as f64),
        "adapter": offscreen.gpu.name(),
    })
}

fn as_text(offscreen: &Offscreen, samples: &[Sample]) -> String {
    let [pose, cull, encode, frame] = stages(samples).map(|Spread { median, p99 }| format!("{median:9.3} {p99:9.3}"));
    let visible = spread(samples, |sample| sample.stats.visible as f64).median;
    let [frames, objects, visible] =
        [samples.len(), offscreen.session.world.objects().len(), visible as usize].map(|n| grouped(n as u64));
    let heading = format!("{:>9} {:>9}", "median", "p99");
    let times = table([("ms", heading), ("pose", pose), ("cull", cull), ("encode", encode), ("frame", frame)]);
    format!("{frames} frames of {objects} objects, typically {visible} visible; {}\n\n{times}", offscreen.gpu.name())
}
