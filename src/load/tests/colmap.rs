//! COLMAP models, in both encodings.

use glam::{DVec2, DVec3, Vec2};
use image::ImageFormat;

use super::support::{BLUE, Folder, RED, RED_VERTEX, assert_warns, counts, encoded, first_primitive, zip};
use crate::load::{open_cameras, open_photograph};
use crate::math::CameraModel;
use crate::scene::{Observation, Photograph, Scene};

/// Each field begins with its type: an integer's bytes, `f`, a `model`, a `sensor` or a `name`. A field of type `count`
/// is only in the binary form, and `\` breaks the line of a text.
pub const FILES: [(&str, &[&str]); 5] = [
    (
        "cameras",
        &["4:1 model:PINHOLE 8:640 8:480 f:500 f:400 f:320 f:240", "4:2 model:SIMPLE_RADIAL 8:4 8:2 f:5 f:2 f:1 f:0.1"],
    ),
    (
        "images",
        &[
            r"4:9 f:1 f:0 f:0 f:0 f:-1 f:0 f:5 4:2 name:right/b.png \ count:1 f:1 f:1 8:7",
            r"4:3 f:1 f:0 f:0 f:0 f:0 f:0 f:5 4:1 name:a~b.jpg \ count:2 f:9 f:9 8:-1 f:321 f:240 8:7",
        ],
    ),
    (
        "points3D",
        &["8:7 f:0 f:0 f:0 1:255 1:0 1:0 f:0.5 count:2 4:3 4:1 4:9 4:0", "8:8 f:1 f:2 f:3 1:255 1:0 1:0 f:0 count:0"],
    ),
    ("rigs", &["4:1 4:3 sensor:CAMERA 4:1 sensor:IMU 4:1 1:0 sensor:CAMERA 4:2 1:1 f:1 f:0 f:0 f:0 f:-1 f:0 f:0"]),
    (
        "frames",
        &["4:1 4:1 f:1 f:0 f:0 f:0 f:0 f:0 f:5 4:3 sensor:CAMERA 4:1 8:3 sensor:IMU 4:1 8:3 sensor:CAMERA 4:2 8:9"],
    ),
];

pub fn text(records: &[&str]) -> Vec<u8> {
    let field = |field: &str| match field.split_once(':') {
        Some(("count", _)) => String::new(),
        Some((_, value)) => value.replace('~', " ") + " ",
        None => "\n".into(),
    };
    let lines: String = records.iter().map(|record| record.split(' ').map(field).collect::<String>() + "\n").collect();
    format!("# A comment\n# Number of things: {}\n{lines}", records.len()).into()
}

pub fn binary(records: &[&str]) -> Vec<u8> {
    let integer = |value: i64, bytes: usize| value.to_le_bytes()[..bytes].to_vec();
    let field = |(kind, value): (&str, &str)| match kind {
        "f" => value.parse::<f64>().unwrap().to_le_bytes().to_vec(),
        "name" => (value.replace('~', " ") + "\0").into(),
        "model" => {
            integer((0..99).find(|&it| CameraModel::numbered(it) == CameraModel::named(value)).unwrap() as i64, 4)
        }
        "sensor" => integer((value != "CAMERA").into(), 4),
        _ => integer(value.parse().unwrap(), kind.parse().unwrap_or(8)),
    };
    let fields =
        records.iter().flat_map(|record| record.split(' ')).filter_map(|it| it.split_once(':')).flat_map(field);
    integer(records.len() as i64, 8).into_iter().chain(fields).collect()
}

type Encoding = (&'static str, fn(&[&str]) -> Vec<u8>);
pub const ENCODINGS: [Encoding; 2] = [("bin", binary), ("txt", text)];

/// Writes a model's first few files, with one piece of their text replaced.
fn model((extension, encode): Encoding, files: usize, [from, to]: [&str; 2]) -> Folder {
    FILES[..files].iter().fold(Folder::new(), |folder, (name, records)| {
        let changed: Vec<String> = records.iter().map(|record| record.replace(from, to)).collect();
        folder.with(
            &format!("project/sparse/0/{name}.{extension}"),
            encode(&changed.iter().map(String::as_str).collect::<Vec<_>>()),
        )
    })
}

const AS_IT_IS: [&str; 2] = ["", ""];

pub fn eyes(scene: &Scene) -> Vec<[f64; 3]> {
    scene.cameras.iter().map(|camera| scene.view_through(camera).unwrap().eye().to_array()).collect()
}

pub fn photograph(scene: &Scene, index: usize) -> &Photograph {
    scene.cameras[index].photograph.as_ref().unwrap()
}

#[test]
fn a_model_opens_from_its_folder_its_project_or_any_of_its_files() {
    for (encoding, files) in ENCODINGS.into_iter().flat_map(|encoding| [(encoding, 3), (encoding, 5)]) {
        let (folder, file) = (model(encoding, files, AS_IT_IS), format!("project/sparse/0/points3D.{}", encoding.0));
        for name in ["project", "project/sparse", "project/sparse/0", &file] {
            let scene = folder.open(name);
            assert_eq!((counts(&scene), &scene.warnings), ([0, 0, 2], &Vec::new()), "{name}");
            assert_eq!(first_primitive(&scene).colors, [RED_VERTEX; 2]);
            assert_eq!([&scene.cameras[0].name, &scene.cameras[1].name], ["a b.jpg", "right/b.png"]);
            assert_eq!(eyes(&scene), [[0.0, 0.0, -5.0], [1.0, 0.0, -5.0]]);
            let view = scene.view_through(&scene.cameras[0]).unwrap();
            assert_eq!([view.gaze(), view.up()], [DVec3::Z, DVec3::NEG_Y]);
            let seen =
                [(0, [321.0, 240.0]), (1, [1.0; 2])].map(|(camera, at)| Observation { camera, pixel: Vec2::from(at) });
            assert_eq!((&scene.tracks.ids[..], scene.tracks.observations.of(0)), (&[7, 8][..], &seen[..]));
        }
        assert_eq!(counts(&open_cameras(&folder.path("project")).unwrap()), [0; 3]);
    }
}

#[test]
fn frames_and_rigs_win_over_the_poses_of_images() {
    for encoding in ENCODINGS {
        let scene = model(encoding, 5, ["f:5 4:3 sensor", "f:7 4:3 sensor"]).open("project");
        assert_eq!(eyes(&scene), [[0.0, 0.0, -7.0], [1.0, 0.0, -7.0]]);
        assert_warns(&scene, "2 poses in `images` are not those in `frames`");
    }
}

/// The expected pixels were computed with pycolmap.
#[test]
fn every_known_lens_bends_a_ray_as_colmap_does() {
    for (name, expected) in [
        ("SIMPLE_PINHOLE", [520.0, 106.666_666_67]),
        ("SIMPLE_RADIAL", [524.622_222_22, 103.585_185_19]),
        ("RADIAL", [524.088_098_77, 103.941_267_49]),
        ("OPENCV", [517.510_320_99, 107.941_267_49]),
        ("FULL_OPENCV", [516.740_651_29, 108.454_380_62]),
        ("OPENCV_FISHEYE", [509.806_643_91, 113.462_237_39]),
        ("SIMPLE_RADIAL_FISHEYE", [510.173_506_42, 113.217_662_39]),
        ("RADIAL_FISHEYE", [509.797_610_29, 113.468_259_81]),
        ("FISHEYE", [506.429_758_94, 115.713_494_04]),
    ] {
        let model = CameraModel::named(name).unwrap();
        let all = [500.0, 500.0, 320.0, 240.0, 0.1, -0.05, 0.01, -0.02, 0.03, 0.02, -0.01, 0.005];
        let first = usize::from(name.contains("RADIAL") || name.contains("SIMPLE"));
        let (intrinsics, distortion) = model.lens(&all[first..][..model.parameter_count()]).unwrap();
        let pixel = intrinsics.matrix() * distortion.apply(DVec2::new(0.6, -0.4) / 1.5).unwrap().extend(1.0);
        assert!(pixel.truncate().abs_diff_eq(expected.into(), 1e-7), "{name}: {pixel}");
    }
}

#[test]
fn any_other_lens_is_a_warning() {
    for (encoding, other) in ENCODINGS.into_iter().flat_map(|it| [(it, "SIMPLE_DIVISION"), (it, "OF_THE_FUTURE")]) {
        let scene = model(encoding, 3, ["SIMPLE_RADIAL", other]).open("project");
        assert_warns(&scene, "is not known here");
        assert_eq!(photograph(&scene, 1).lens.distorted_pixel(DVec2::ONE), None);
    }
}

#[test]
fn an_inconsistent_model_is_refused_by_file_and_cause() {
    for encoding in ENCODINGS {
        for (change, file, cause) in [
            (["4:2 name", "4:5 name"], "images", "its camera 5 is not in `cameras`"),
            (["4:9 f:1", "4:3 f:1"], "images", "there are two images 3"),
            (["4:9 f:1", "4:9 f:0"], "images", "is no rotation"),
            (["4:9 4:0", "4:4 4:0"], "points3D", "image 4, which is not in `images`"),
            (["4:9 4:0", "4:9 4:6"], "points3D", "has no keypoint 6"),
            (["f:500", "f:0"], "cameras", "focal lengths of 0 and 400"),
            (["8:640", "8:0"], "cameras", "0 by 480"),
            (["4:1 4:1 f:1", "4:1 4:6 f:1"], "frames", "there is no rig 6"),
        ] {
            let message = model(encoding, 5, change).try_open("project").unwrap_err();
            assert!(message.contains(&format!("{file}.{}", encoding.0)) && message.contains(cause), "{message}");
        }
    }
    model(ENCODINGS[0], 1, AS_IT_IS).assert_refused("project/sparse/0/cameras.bin", "images.bin");
}

#[test]
fn a_binary_file_is_refused_wherever_it_is_cut_and_whatever_it_claims() {
    let folder = model(ENCODINGS[0], 5, AS_IT_IS);
    for (name, records) in FILES {
        let (path, whole) = (format!("project/sparse/0/{name}.bin"), binary(records));
        let boastful = [&(1_u64 << 60).to_le_bytes(), &whole[8..]].concat();
        for damaged in (0..whole.len()).map(|length| &whole[..length]).chain([&boastful[..]]) {
            folder.write(&path, damaged);
            folder.assert_refused("project", &format!("{name}.bin"));
        }
        folder.write(&path, whole);
    }
}

#[test]
fn a_text_that_colmap_wrote_is_refused_if_it_stops_in_a_line_or_has_lost_its_points() {
    for (file, keep, cause) in [(0, -3, "the middle of a line"), (2, -3, "points3D.txt"), (2, 5, "it has no points")] {
        let (folder, whole) = (model(ENCODINGS[1], 3, AS_IT_IS), text(FILES[file].1));
        let length = (keep + whole.len() as isize) as usize % whole.len();
        folder
            .with(&format!("project/sparse/0/{}.txt", FILES[file].0), &whole[..length])
            .assert_refused("project", cause);
    }
}

#[test]
fn poses_that_a_script_wrote_need_no_keypoints_and_no_points() {
    let images = "1 1 0 0 0 0 0 1 1 a.png\n\n2 1 0 0 0 0 0 2 1 02 b.png\n3 1 0 0 0 0 0 3 1.0 7\n";
    let folder =
        Folder::new().with("m/cameras.txt", text(FILES[0].1)).with("m/images.txt", images).with("m/points3D.txt", "");
    assert_eq!(eyes(&folder.open("m")), [-1.0, -2.0, -3.0].map(|z| [0.0, 0.0, z]));
}

#[test]
fn a_photograph_is_found_in_the_project_even_in_a_zip_and_a_missing_one_is_no_error() {
    let [cameras, images] = [0, 1].map(|file| binary(FILES[file].1));
    let picture = encoded(ImageFormat::Png, &[RED, BLUE]);
    let files = [
        ("p/sparse/0/cameras.bin", &cameras[..]),
        ("p/sparse/0/images.bin", &images),
        ("p/images_2/right/b.png", &picture),
    ];
    let folder =
        files.iter().fold(Folder::new().with("p.zip", zip(&files)), |folder, (name, bytes)| folder.with(name, bytes));
    for scene in ["p", "p.zip"].map(|name| folder.open(name)) {
        assert!(open_photograph(photograph(&scene, 0), 100).is_none());
        let image = open_photograph(photograph(&scene, 1), 100).unwrap().unwrap();
        assert_eq!([image.get_pixel(0, 0).0, image.get_pixel(1, 0).0], [RED, BLUE]);
    }
    folder.write("p/images_2/right/b.png", "no picture");
    assert!(open_photograph(photograph(&folder.open("p"), 1), 100).unwrap().unwrap_err().to_string().contains("b.png"));
}

#[test]
fn a_hash_starts_a_comment_only_at_the_start_of_a_line() {
    let images = "# a comment\n1 1 0 0 0 0 0 1 1 #1.jpg\n\n2 1 0 0 0 1 0 1 1 #2.jpg\n5 5 -1 6 6 -1 7 7 -1 # three\n3 1 0 0 0 2 0 1 1 3 #3.jpg\n\n";
    let folder = Folder::new().with("d/cameras.txt", "1 PINHOLE 100 100 100 100 50 50\n").with("d/images.txt", images);
    let names: Vec<_> = folder.with("d/points3D.txt", "").open("d").cameras.into_iter().map(|it| it.name).collect();
    assert_eq!(names, ["#1.jpg", "#2.jpg", "3 #3.jpg"]);
}
