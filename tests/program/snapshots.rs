//! Small stored pictures of the project's own scenes. They catch a change in the look that no computed pixel does.
//!
//! After a change that is meant, run these with `CLIPSPACE_UPDATE_SNAPSHOTS=1`, and look at the new pictures.

use std::path::Path;

use crate::support::Sandbox;

/// A pixel differs when a channel is off by more than this. Versions of a driver round differently.
const CHANNEL_TOLERANCE: u8 = 6;
/// This share of the pixels may differ, as those along edges do between drivers.
const PIXEL_TOLERANCE: f64 = 0.005;

const SNAPSHOTS: [(&str, &str); 11] = [
    ("town", "--objects 2000"),
    ("town-orrery", "--objects 2000 --camera tour --time 12 --msaa 4"),
    ("town-frozen", "--objects 2000 --near 20 --far 150 --observer 110,90,130 --point 0,10,0"),
    ("town-squished", "--objects 2000 --near 20 --far 150 --observer 110,90,130 --space squished --quality draft"),
    ("lighthouse", "SAMPLES/lighthouse.glb --frustums"),
    ("lighthouse-environment", "SAMPLES/lighthouse.glb --environment sky.hdr --background environment --exposure -1"),
    ("lighthouse-depth", "SAMPLES/lighthouse.glb --shading depth --projection ortho --clip opengl --reverse-z"),
    ("chess", "SAMPLES/chess.obj --sun -1,0.6,0.3 --edges"),
    ("gear-wireframe", "SAMPLES/gear.stl --shading wireframe --background 101820"),
    ("shell-normals", "SAMPLES/shell.ply --shading normals --clip webgpu"),
    ("cloud", "cloud.obj"),
];

#[test]
fn the_projects_own_scenes_look_as_they_did() {
    let (sandbox, root) = (Sandbox::new(), Path::new(env!("CARGO_MANIFEST_DIR")));
    std::os::unix::fs::symlink(root.join("assets/samples"), sandbox.path("SAMPLES")).unwrap();
    sandbox.write_environment("sky.hdr", |across, down| [2.0 * across, 1.5 - down, 3.0 * (1.0 - down).powi(4)]);
    sandbox.write("cloud.obj", crate::framing::scan(false, &[]));

    let mut changed = Vec::new();
    for (name, flags) in SNAPSHOTS {
        let picture = sandbox.render(&format!("{flags} --size 200x150")).pixels;
        let path = root.join(format!("tests/program/snapshots/{name}.png"));
        if std::env::var_os("CLIPSPACE_UPDATE_SNAPSHOTS").is_some() {
            picture.save(&path).unwrap();
        }
        let stored = image::open(&path).unwrap().into_rgb8();
        let differs =
            |(a, b): &(&image::Rgb<u8>, &image::Rgb<u8>)| (0..3).any(|it| a[it].abs_diff(b[it]) > CHANNEL_TOLERANCE);
        let share = picture.pixels().zip(stored.pixels()).filter(differs).count() as f64 / (200.0 * 150.0);
        if share > PIXEL_TOLERANCE {
            let actual = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"));
            picture.save(&actual).unwrap();
            changed.push(format!("{:.1}% of {} differs", 100.0 * share, actual.display()));
        }
    }
    assert!(changed.is_empty(), "{changed:#?}");
}
