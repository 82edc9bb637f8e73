//! `points3D`: `POINT3D_ID X Y Z R G B ERROR`, and then `IMAGE_ID POINT2D_IDX` for each photograph that saw it.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use glam::{Vec2, Vec3};

use super::fields::{Fields, read_records, within};
use super::images::Image;
use crate::load::colors::{DefaultMaterial, pack_srgb};
use crate::load::context::LoadContext;
use crate::load::error::{Cause, Fault, Result};
use crate::load::limits;
use crate::load::mesh_builder::{MeshBuilder, add_object};
use crate::scene::{Color, Observation, Scene, Topology, Tracks};

const LEAST_BYTES: u64 = 51;
const OBSERVATION_BYTES: u64 = 8;

/// Maps an image's id to its index among the scene's cameras, and to its keypoints.
type Keypoints<'a> = HashMap<u64, (u32, &'a [Vec2])>;

pub fn read(path: &Path, images: &BTreeMap<u64, Image>, context: &LoadContext) -> Result<Scene> {
    let keypoints: Keypoints =
        images.iter().zip(0..).map(|((&id, image), number)| (id, (number, &image.keypoints[..]))).collect();
    // Scripts often write the poses without their keypoints.
    let keypoints = images.values().any(|image| !image.keypoints.is_empty()).then_some(&keypoints);
    let (mut tracks, mut colors, mut track) = (Tracks::default(), Vec::new(), Vec::new());
    let count = read_records(path, context, LEAST_BYTES, |fields| {
        tracks.ids.push(fields.integer::<8>()?);
        tracks.points.push(fields.point()?);
        colors.push(color(fields)?);
        fields.float()?;
        fields.list(OBSERVATION_BYTES, "observations", |fields| {
            observation(fields, keypoints).map(|it| track.extend(it))
        })?;
        limits::OBSERVATIONS.check(tracks.observations.items().len() + track.len())?;
        tracks.observations.push(track.drain(..));
        limits::VERTICES.check(tracks.ids.len())
    })?;
    let (matched, observed) =
        (images.values().map(|image| image.matched).sum::<u64>(), tracks.observations.items().len() as u64);
    if let Some(stated) = count.stated
        && count.is_short()
        && observed < matched
    {
        return Err(within(path, Cause::CannotHold { count: stated, what: "points".into() }.into()));
    }
    if count.found == 0 && matched > 0 && count.stated != Some(0) {
        return Err(within(
            path,
            Fault::invalid(format_args!("it has no points, though `images` has {matched} observations of them")),
        ));
    }
    count.warn_if_short("points", context);
    if observed < matched && observed > 0 {
        context
            .warnings
            .add(format_args!("`images` has {} observations of points that `points3D` lacks", matched - observed));
    }
    cloud(tracks, colors, context)
}

fn color(fields: &mut Fields) -> Result<Color> {
    let mut channel = || fields.integer::<1>().map(|byte| byte.min(255) as f32);
    Ok(pack_srgb(Vec3::new(channel()?, channel()?, channel()?), 255.0, 1.0))
}

#[inline]
fn observation(fields: &mut Fields, keypoints: Option<&Keypoints>) -> Result<Option<Observation>> {
    let (image, index) = (fields.integer::<4>()?, fields.integer::<4>()?);
    let Some(keypoints) = keypoints else { return Ok(None) };
    let missing = |what| {
        Fault::invalid(format_args!(
            "it was seen in image {image}, {what}: the files are truncated, or of different models"
        ))
    };
    let &(camera, keypoints) = keypoints.get(&image).ok_or_else(|| missing("which is not in `images`".into()))?;
    let &pixel = keypoints.get(index as usize).ok_or_else(|| missing(format!("which has no keypoint {index}")))?;
    Ok(Some(Observation { camera, pixel }))
}

fn cloud(tracks: Tracks, mut colors: Vec<Color>, context: &LoadContext) -> Result<Scene> {
    // All points are black until COLMAP has extracted their colours from the photographs.
    if colors.iter().all(|color| color[..3] == [0; 3]) {
        colors = Vec::new();
    }
    let (mut scene, fallback) =
        (Scene::default(), if colors.is_empty() { DefaultMaterial::Grey } else { DefaultMaterial::VertexColors });
    let (material, indices) = (scene.add_material(fallback.material()), (0..tracks.points.len() as u32).collect());
    let builder = MeshBuilder {
        topology: Topology::Points,
        indices,
        positions: tracks.points.clone(),
        colors,
        material,
        ..MeshBuilder::default()
    };
    add_object(&mut scene, "points".into(), vec![builder], &context.warnings)?;
    Ok(Scene { tracks: if tracks.observations.items().is_empty() { Tracks::default() } else { tracks }, ..scene })
}
