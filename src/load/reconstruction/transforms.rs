//! `transforms.json`, as Blender's NeRF sets, instant-ngp and nerfstudio write it.

use std::f64::consts::PI;
use std::path::PathBuf;

use glam::{DAffine3, DMat4, DVec2, DVec4};
use rayon::prelude::*;
use serde::{Deserialize, Deserializer};

use super::common::{self, Entry, IMAGE_FOLDERS};
use crate::load::context::LoadContext;
use crate::load::error::{Cause, Fault, Locate, Result, require};
use crate::load::input::Input;
use crate::load::json::{self, ListLimit};
use crate::load::{limits, text};
use crate::math::{Distortion, Intrinsics, ProjectionKind, Viewport};
use crate::scene::{Calibration, Photograph, PoseConvention, Scene};

/// The image size of Blender's NeRF data sets, which do not state one.
const USUAL_SIDE: f64 = 800.0;
/// The horizontal field of view, in degrees, for cameras that come with no intrinsics.
const ASSUMED_FOV: f64 = 60.0;
const LISTS: [ListLimit; 2] =
    [ListLimit { key: Some("frames"), limit: limits::CAMERAS }, ListLimit { key: None, limit: limits::CAMERAS }];
const RADIAL_MODELS: [&str; 6] = ["OPENCV", "PINHOLE", "SIMPLE_PINHOLE", "RADIAL", "SIMPLE_RADIAL", "PERSPECTIVE"];

/// The intrinsics are mixed in with the other fields. `#[serde(flatten)]` would keep a copy of every field that it does
/// not know, so they are read in a second pass over the text.
#[derive(Deserialize)]
struct Document {
    frames: Vec<JsonFrame>,
    ply_file_path: Option<String>,
    #[serde(skip)]
    lens: JsonIntrinsics,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct JsonFrame {
    file_path: String,
    /// It is `Some(None)` where the file has `null`.
    #[serde(deserialize_with = "present")]
    transform_matrix: Option<Option<Rows>>,
    /// instant-ngp writes this for a rolling shutter.
    transform_matrix_start: Option<Rows>,
    #[serde(skip)]
    lens: JsonIntrinsics,
}

type Rows = Vec<[Entry; 4]>;

/// A camera in the bare list that `ns-export cameras` writes.
#[derive(Deserialize)]
struct ExportedFrame {
    #[serde(default)]
    file_path: String,
    #[serde(alias = "transform_matrix")]
    transform: Option<Rows>,
}

fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Option<Rows>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

/// A camera's intrinsics. Each field may be given for the whole file or for one frame.
#[derive(Default, Deserialize)]
struct JsonIntrinsics {
    w: Option<f64>,
    h: Option<f64>,
    fl_x: Option<f64>,
    fl_y: Option<f64>,
    /// The two camera angles are fields of view in radians.
    camera_angle_x: Option<f64>,
    camera_angle_y: Option<f64>,
    /// These two fields of view are in degrees.
    x_fov: Option<f64>,
    y_fov: Option<f64>,
    cx: Option<f64>,
    cy: Option<f64>,
    k1: Option<f64>,
    k2: Option<f64>,
    k3: Option<f64>,
    k4: Option<f64>,
    k5: Option<f64>,
    k6: Option<f64>,
    p1: Option<f64>,
    p2: Option<f64>,
    /// The coefficients k1 to k4, p1 and p2, in that order.
    distortion_params: Option<Vec<f64>>,
    camera_model: Option<String>,
    is_fisheye: Option<bool>,
    latlong: Option<bool>,
    equirectangular: Option<bool>,
    ftheta_p0: Option<f64>,
    /// Each frame's own intrinsics. Only the top-level object has this list.
    #[serde(default)]
    frames: Vec<JsonIntrinsics>,
}

pub fn read(input: Input, context: &LoadContext) -> Result<Scene> {
    let document = parse(&text::decode(&input.into_bytes()?), context)?;
    if document.frames.is_empty() {
        return Err(Cause::NoCameras.into());
    }
    let folder = common::own_folder(context);
    let folders =
        common::existing([folder.clone()].into_iter().chain(IMAGE_FOLDERS.map(|name| folder.join(name))), context);
    let measured = measure(&document, &folders, context);
    let usual_size = usual_size(&document, &measured, context)?;
    let cloud = |name: &String| {
        common::cloud(&context.side_files.find(context.path, name).unwrap_or(folder.join(name)), context)
    };
    let mut scene = document.ply_file_path.as_ref().map(cloud).unwrap_or_default();
    let mut lost = Vec::new();
    for (index, frame) in document.frames.iter().enumerate() {
        if frame.is_lost() {
            lost.push(index);
            continue;
        }
        let mut add = || {
            let (lens, pose) =
                (document.lenses(frame).calibration(measured[index].unwrap_or(usual_size), context)?, frame.pose()?);
            let (file, folders) = (frame.file_path.clone(), folders.clone());
            common::add(&mut scene, Photograph { file, folders, lens, pose, convention: PoseConvention::NERF }, context)
        };
        add().at("frame", index)?;
    }
    common::warn_of_lost(&lost, document.frames.len(), context)?;
    Ok(scene)
}

fn parse(text: &str, context: &LoadContext) -> Result<Document> {
    let is_bare_list = json::without_leading_comments(text.as_bytes()).starts_with(b"[");
    let (mut document, mut lens) = if is_bare_list {
        parse_exported(text, context)?
    } else {
        const WHAT: &str = "a NeRF's transforms";
        (
            json::parse_relaxed::<Document>(text, &LISTS, WHAT)?,
            json::parse_relaxed::<JsonIntrinsics>(text, &LISTS, WHAT)?,
        )
    };
    for (frame, own) in document.frames.iter_mut().zip(std::mem::take(&mut lens.frames)) {
        frame.lens = own;
    }
    Ok(Document { lens, ..document })
}

/// Parses the output of `ns-export cameras`, which has no intrinsics. `ns-export pointcloud` may have left a cloud
/// beside it.
fn parse_exported(text: &str, context: &LoadContext) -> Result<(Document, JsonIntrinsics)> {
    const WHAT: &str = "a list of nerfstudio's cameras";
    const CLOUD: &str = "point_cloud.ply";
    let frames = json::parse_relaxed::<Vec<ExportedFrame>>(text, &LISTS, WHAT)?.into_iter();
    let frames = frames.map(|it| JsonFrame {
        file_path: it.file_path,
        transform_matrix: it.transform.map(Some),
        ..JsonFrame::default()
    });
    let mut lens = JsonIntrinsics { frames: json::parse_relaxed(text, &LISTS, WHAT)?, ..JsonIntrinsics::default() };
    if lens.frames.iter().any(|own| own.focal_lengths(DVec2::ONE).is_none()) {
        context.warnings.add(format_args!("it states no lens, so its cameras are taken to be {ASSUMED_FOV}° wide"));
        lens.x_fov = Some(ASSUMED_FOV);
    }
    let has_cloud = context.files.is_file(&common::own_folder(context).join(CLOUD));
    let ply_file_path = has_cloud.then(|| CLOUD.to_owned());
    Ok((Document { frames: frames.collect(), ply_file_path, lens: JsonIntrinsics::default() }, lens))
}

/// Reads the image size from the photograph of each frame that does not state one.
fn measure(document: &Document, folders: &[PathBuf], context: &LoadContext) -> Vec<Option<Viewport>> {
    let is_sizeless = |frame| document.lenses(frame).size().is_none();
    document
        .frames
        .par_iter()
        .map(|frame| {
            is_sizeless(frame).then(|| common::measure_photograph(context.files, folders, &frame.file_path))?
        })
        .collect()
}

/// Chooses the image size for frames that state none and have no photograph.
fn usual_size(document: &Document, measured: &[Option<Viewport>], context: &LoadContext) -> Result<Viewport> {
    let sizeless = document.frames.iter().map(|frame| document.lenses(frame)).find(|lenses| lenses.size().is_none());
    let Some(first) = sizeless else { return common::size(1.0, 1.0) };
    if let Some(&size) = measured.iter().flatten().next() {
        return Ok(size);
    }
    let [width, height] = [first.get(|it| it.cx), first.get(|it| it.cy)]
        .map(|centre| centre.map_or(USUAL_SIDE, |centre| (2.0 * centre).round()));
    context.warnings.add(format_args!(
        "it has no w and h, and no photograph was found to measure, so they are taken to be {width}x{height}"
    ));
    common::size(width, height)
}

impl Document {
    fn lenses<'a>(&'a self, frame: &'a JsonFrame) -> Lenses<'a> {
        Lenses([&frame.lens, &self.lens])
    }
}

impl JsonFrame {
    fn rows(&self) -> Option<&[[Entry; 4]]> {
        self.transform_matrix.as_ref().and_then(Option::as_deref).or(self.transform_matrix_start.as_deref())
    }

    /// Whether its pose is `null` or all zeros, or there is a NaN or an infinity in its pose or in its own lens.
    fn is_lost(&self) -> bool {
        let Some(pose) = self.rows().map(<[_]>::as_flattened) else { return self.transform_matrix.is_some() };
        let JsonIntrinsics {
            fl_x,
            fl_y,
            cx,
            cy,
            camera_angle_x,
            camera_angle_y,
            x_fov,
            y_fov,
            k1,
            k2,
            k3,
            k4,
            p1,
            p2,
            ..
        } = self.lens;
        let lens = [fl_x, fl_y, cx, cy, camera_angle_x, camera_angle_y, x_fov, y_fov, k1, k2, k3, k4, p1, p2];
        let mut numbers = pose.iter().map(|entry| entry.0).chain(lens.into_iter().flatten());
        (!pose.is_empty() && pose.iter().all(|entry| entry.0 == 0.0)) || !numbers.all(f64::is_finite)
    }

    fn pose(&self) -> Result<DAffine3> {
        let rows = self.rows().ok_or_else(|| Fault::invalid("it has no transform_matrix"))?;
        require!(matches!(rows.len(), 3 | 4), "its transform_matrix has {} rows, not 4", rows.len());
        let row = |index: usize| rows.get(index).map_or(DVec4::W, |row| row.map(|entry| entry.0).into());
        let is_affine = row(3).truncate().length() < 1e-4;
        require!(is_affine, "the last row of its transform_matrix is not 0, 0, 0, 1: it may be transposed");
        Ok(DAffine3::from_mat4(DMat4::from_cols(row(0), row(1), row(2), DVec4::W).transpose()))
    }
}

impl JsonIntrinsics {
    /// The focal lengths in pixels, for an image whose centre is at `half_size`. As in instant-ngp, a field of view in
    /// degrees takes priority, then a focal length, and then an angle in radians. A missing axis copies the other.
    fn focal_lengths(&self, half_size: DVec2) -> Option<(f64, f64)> {
        let along = |degrees: Option<f64>, length: Option<f64>, radians: Option<f64>, half: f64| {
            let from_angle = |angle: f64| half / (angle / 2.0).tan();
            degrees.map(f64::to_radians).map(from_angle).or(length).or(radians.map(from_angle))
        };
        let fx = along(self.x_fov, self.fl_x, self.camera_angle_x, half_size.x);
        let fy = along(self.y_fov, self.fl_y, self.camera_angle_y, half_size.y);
        fx.or(fy).zip(fy.or(fx))
    }
}

/// A frame's own intrinsics, followed by the file's shared ones as a fallback.
#[derive(Clone, Copy)]
struct Lenses<'a>([&'a JsonIntrinsics; 2]);

impl<'a> Lenses<'a> {
    fn get<T>(self, field: impl Fn(&'a JsonIntrinsics) -> Option<T>) -> Option<T> {
        self.0.into_iter().find_map(field)
    }

    fn size(self) -> Option<(f64, f64)> {
        self.get(|it| it.w).zip(self.get(|it| it.h))
    }

    fn calibration(self, usual_size: Viewport, context: &LoadContext) -> Result<Calibration> {
        let size = self.size().map_or(Ok(usual_size), |(width, height)| common::size(width, height))?;
        let model = self.model();
        let kind = if model == "ORTHOPHOTO" { ProjectionKind::Orthographic } else { ProjectionKind::Perspective };
        let lens = match self.distortion(model) {
            Distortion::NoPinhole => common::stand_in(size),
            distortion => common::calibration(kind, size, self.intrinsics(size)?, distortion)?,
        };
        common::warn_of_model(model, &lens, context);
        Ok(lens)
    }

    /// The name of the camera model. instant-ngp does not write one, so it is inferred from the fields that are
    /// present.
    fn model(self) -> &'a str {
        match self.get(|it| it.camera_model.as_deref()) {
            Some(name) => name,
            None if self.get(|it| it.latlong.or(it.equirectangular)) == Some(true) => "EQUIRECTANGULAR",
            None if self.get(|it| it.ftheta_p0).is_some() => "FTHETA",
            None => "OPENCV",
        }
    }

    fn intrinsics(self, size: Viewport) -> Result<Intrinsics> {
        let middle = size.size() / 2.0;
        let angles = self.0.iter().flat_map(|it| {
            let (has_fx, has_fy) = (it.x_fov.or(it.fl_x).is_some(), it.y_fov.or(it.fl_y).is_some());
            [if has_fx { None } else { it.camera_angle_x }, if has_fy { None } else { it.camera_angle_y }]
        });
        if let Some(angle) = angles.flatten().find(|&angle| angle >= PI) {
            return Err(Fault::invalid(format_args!("its camera_angle of {angle} is not in radians")));
        }
        let lengths = self.get(|it| it.focal_lengths(middle));
        let (fx, fy) =
            lengths.ok_or_else(|| Fault::invalid("it has no fl_x and no camera_angle_x, of its own or shared"))?;
        Ok(Intrinsics {
            fx,
            fy,
            cx: self.get(|it| it.cx).unwrap_or(middle.x),
            cy: self.get(|it| it.cy).unwrap_or(middle.y),
        })
    }

    fn distortion(self, model: &str) -> Distortion {
        let terms @ [k1, k2, k3, k4, p1, p2] = std::array::from_fn(|index| {
            let term = |it: &JsonIntrinsics| {
                [it.k1, it.k2, it.k3, it.k4, it.p1, it.p2][index]
                    .or_else(|| it.distortion_params.as_ref()?.get(index).copied())
            };
            self.get(term).unwrap_or(0.0)
        });
        match model {
            "EQUIRECTANGULAR" | "FTHETA" => Distortion::NoPinhole,
            _ if model.starts_with("OMNIDIRECTIONAL") || model.starts_with("VR180") => Distortion::NoPinhole,
            "FISHEYE" | "SIMPLE_FISHEYE" | "OPENCV_FISHEYE" | "SIMPLE_RADIAL_FISHEYE" | "RADIAL_FISHEYE" => {
                Distortion::Fisheye([k1, k2, k3, k4])
            }
            _ if self.get(|it| it.is_fisheye) == Some(true) => Distortion::Fisheye([k1, k2, k3, k4]),
            "ORTHOPHOTO" => Distortion::None,
            "FULL_OPENCV" => {
                let [k5, k6] = [self.get(|it| it.k5), self.get(|it| it.k6)].map(Option::unwrap_or_default);
                Distortion::Radial { over: [k1, k2, k3, 0.0], under: [k4, k5, k6], tangential: [p1, p2] }
            }
            _ if !RADIAL_MODELS.contains(&model) => Distortion::Unknown,
            _ if terms == [0.0; 6] => Distortion::None,
            _ => Distortion::Radial { over: [k1, k2, k3, k4], under: [0.0; 3], tangential: [p1, p2] },
        }
    }
}
