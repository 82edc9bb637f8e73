//! Times clipspace's culler beside the test that Bevy's `check_visibility` makes of each object, on one thread.
//!
//! `cargo run --release --manifest-path benches/bevy/Cargo.toml`

mod bevy_side;
#[path = "../../cull/scatter.rs"]
mod scatter;

use std::hint::black_box;
use std::time::{Duration, Instant};

use clipspace::cull::{Aabb, Boxes, Hierarchy};
use clipspace::glam::Affine3A;
use clipspace::math::{Camera, Frustum};

/// The two sides take turns, a whole turn of the camera each, so that a busy moment falls on both.
const ROUNDS: usize = 15;

fn main() {
    println!("| Work | Bevy | clipspace | Ratio | Bevy keeps | clipspace keeps |\n|---|---|---|---|---|---|");

    let objects = scatter::objects(1_000_000);
    let still: Vec<Aabb> = scatter::world_boxes(&objects).collect();
    let started = Instant::now();
    let hierarchy = Hierarchy::new(&still);
    let build_time = started.elapsed();
    compare("1,000,000 still, hierarchy", &objects, |frustum, visible| hierarchy.cull(frustum, visible));

    let objects = scatter::objects(100_000);
    let mut boxes: Boxes = scatter::world_boxes(&objects).collect();
    compare("100,000 still, flat", &objects, |frustum, visible| boxes.cull(frustum, visible));
    compare("100,000 moving, bounds updated", &objects, |frustum, visible| {
        boxes.clear();
        boxes.extend(scatter::world_boxes(black_box(&objects)));
        boxes.cull(frustum, visible);
    });
    println!("\nThe hierarchy took {build_time:.0?} to build.");
}

fn compare(work: &str, objects: &[Affine3A], mut cull: impl FnMut(&Frustum, &mut Vec<u32>)) {
    let cameras = scatter::cameras();
    let scene = bevy_side::Scene::new(objects);
    let mut theirs = |camera: &Camera, visible: &mut Vec<u32>| scene.cull(camera, visible);
    let mut ours = |camera: &Camera, visible: &mut Vec<u32>| cull(&camera.frustum(), visible);

    let kept = cameras.iter().map(|camera| check_same_scene(objects, camera, &mut theirs, &mut ours));
    let [they_keep, we_keep] = kept.fold([0, 0], |[a, b], [c, d]| [a + c, b + d]).map(|total| total / cameras.len());

    let rounds = (0..ROUNDS).map(|_| (time_per_view(&cameras, &mut theirs), time_per_view(&cameras, &mut ours)));
    let (their_times, our_times): (Vec<_>, Vec<_>) = rounds.unzip();
    let [their_ms, our_ms] = [their_times, our_times].map(|times| median(times).as_secs_f64() * 1e3);
    println!("| {work} | {their_ms:.2} ms | {our_ms:.3} ms | {:.1}× | {they_keep} | {we_keep} |", their_ms / our_ms);
}

type Cull<'a> = &'a mut dyn FnMut(&Camera, &mut Vec<u32>);

/// Both must keep every object whose centre is in view, and clipspace's looser boxes few more than Bevy's turned
/// ones. Returns how many each keeps.
fn check_same_scene(objects: &[Affine3A], camera: &Camera, theirs: Cull, ours: Cull) -> [usize; 2] {
    let [theirs, ours] = [kept_by(theirs, camera), kept_by(ours, camera)];
    assert!(theirs.iter().all(|id| ours.binary_search(id).is_ok()), "Bevy keeps an object that clipspace drops");
    assert!(ours.len() - theirs.len() < theirs.len() / 100, "clipspace keeps over 1% more than Bevy");

    let frustum = camera.frustum();
    let in_view = (0..).zip(objects).filter(|(_, object)| frustum.contains(object.translation.as_dvec3()));
    assert!(in_view.into_iter().all(|(id, _)| theirs.binary_search(&id).is_ok()), "Bevy drops an object in view");
    [theirs.len(), ours.len()]
}

fn kept_by(cull: Cull, camera: &Camera) -> Vec<u32> {
    let mut visible = Vec::new();
    cull(camera, &mut visible);
    visible.sort_unstable();
    visible
}

/// The list has grown before the clock starts, as it has in a running program.
fn time_per_view(cameras: &[Camera], cull: Cull) -> Duration {
    let mut visible = kept_by(cull, &cameras[cameras.len() - 1]);
    visible.reserve(visible.len());
    let started = Instant::now();
    for camera in cameras {
        cull(black_box(camera), &mut visible);
        black_box(&visible);
    }
    started.elapsed() / cameras.len() as u32
}

fn median(mut times: Vec<Duration>) -> Duration {
    times.sort_unstable();
    times[times.len() / 2]
}
