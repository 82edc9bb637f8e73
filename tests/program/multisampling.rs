//! Every GPU multisamples by default, though the software driver often does not.

use std::fmt::Write;
use std::process::Command;

use crate::support::{MULTISAMPLED, Sandbox, succeed};

const PICTURE_TESTS: [&str; 13] = [
    "culling::",
    "framing::",
    "materials::",
    "motion::",
    "observer::",
    "occlusion::",
    "projection::",
    "shading::",
    "sides::",
    "layers::",
    "light::",
    "shadows::",
    "surfaces::",
];

#[test]
fn the_picture_tests_pass_with_four_samples_too() {
    let report = succeed(Command::new(std::env::current_exe().unwrap()).args(PICTURE_TESTS).env(MULTISAMPLED, "1"));
    for module in PICTURE_TESTS {
        assert!(report.contains(&format!("test {module}")), "no test of {module} ran");
    }
}

/// Rough ground of triangles smaller than a pixel, each corner in one of two greys.
fn gravel(greys: [u8; 2]) -> String {
    const SIDE: usize = 120;
    let mut random = fastrand::Rng::with_seed(3);
    let mut ply = format!("ply\nformat ascii 1.0\nelement vertex {}\n", SIDE * SIDE);
    ply += "property float x\nproperty float y\nproperty float z\n";
    ply += "property uchar red\nproperty uchar green\nproperty uchar blue\n";
    writeln!(ply, "element face {}\nproperty list uchar int vertex_indices\nend_header", (SIDE - 1).pow(2)).unwrap();
    for vertex in 0..SIDE * SIDE {
        let grey = greys[usize::from(random.bool())];
        writeln!(ply, "{} {} {} {grey} {grey} {grey}", vertex % SIDE, random.f32(), vertex / SIDE).unwrap();
    }
    for corner in (0..SIDE * (SIDE - 1)).filter(|corner| corner % SIDE != SIDE - 1) {
        writeln!(ply, "4 {corner} {} {} {}", corner + SIDE, corner + SIDE + 1, corner + 1).unwrap();
    }
    ply
}

#[test]
fn vertex_colours_are_never_extrapolated() {
    let sandbox = Sandbox::new();
    sandbox.write("gravel.ply", gravel([60, 180]));
    for msaa in [1, 4] {
        let view = "--eye 60,25,190 --target 60,0,60 --up y --size 320x240 --shading unlit --background 787878";
        let picture = sandbox.render(&format!("gravel.ply {view} --msaa {msaa}"));
        let greys = || picture.pixels.pixels().map(|pixel| pixel.0[0]);
        let (darkest, brightest) = (greys().min().unwrap(), greys().max().unwrap());
        assert!((60..90).contains(&darkest) && (160..=180).contains(&brightest), "{darkest} to {brightest}");
    }
}
