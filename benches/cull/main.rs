//! `cargo bench --no-default-features`

mod scatter;

use clipspace::cull::{Aabb, Boxes, Hierarchy};
use clipspace::math::{Camera, Frustum};
use criterion::{Criterion, criterion_group, criterion_main};

/// Times `cull`, with the camera turned a little further each time.
fn turning(criterion: &mut Criterion, name: &str, mut cull: impl FnMut(&Frustum, &mut Vec<u32>)) {
    let cameras = scatter::cameras();
    let mut frustums = cameras.iter().map(Camera::frustum).cycle();
    let mut visible = Vec::new();
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            cull(&frustums.next().unwrap(), &mut visible);
            visible.len()
        });
    });
}

fn hierarchy(criterion: &mut Criterion) {
    let boxes: Vec<Aabb> = scatter::world_boxes(&scatter::objects(1_000_000)).collect();
    criterion.bench_function("hierarchy: build 1,000,000", |bencher| bencher.iter(|| Hierarchy::new(&boxes)));

    let mut hierarchy = Hierarchy::new(&boxes);
    turning(criterion, "hierarchy: cull 1,000,000", |frustum, visible| hierarchy.cull(frustum, visible));
    criterion.bench_function("hierarchy: refit 1,000 of 1,000,000", |bencher| {
        bencher.iter(|| {
            for (id, &aabb) in (0..).zip(&boxes[..1000]) {
                hierarchy.set(id, aabb);
            }
        });
    });
}

fn flat(criterion: &mut Criterion) {
    let objects = scatter::objects(100_000);
    let mut boxes: Boxes = scatter::world_boxes(&objects).collect();
    turning(criterion, "flat: cull 100,000", |frustum, visible| boxes.cull(frustum, visible));
    turning(criterion, "flat: update and cull 100,000", |frustum, visible| {
        boxes.clear();
        boxes.extend(scatter::world_boxes(&objects));
        boxes.cull(frustum, visible);
    });
}

criterion_group!(name = benches; config = Criterion::default().sample_size(20); targets = hierarchy, flat);
criterion_main!(benches);
