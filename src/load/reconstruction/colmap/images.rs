//! Reads a COLMAP model's camera poses and keypoints, from its `images`, `rigs` and `frames` files.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use glam::{DAffine3, DVec4, Vec2};

use super::fields::{Count, Fields, read_records};
use crate::load::context::{LoadContext, LoadScope};
use crate::load::error::{Fault, Result, require};
use crate::load::limits;
use crate::load::lines::Words;

const LEAST_BYTES: u64 = 73;
const KEYPOINT_BYTES: u64 = 24;

pub struct Image {
    pub name: String,
    pub camera: u64,
    pub camera_from_world: DAffine3,
    /// The keypoints are kept only if the points will be loaded.
    pub keypoints: Vec<Vec2>,
    /// How many keypoints belong to a point.
    pub matched: u64,
}

/// Reads the `images` file, by image id. A record is `IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME`, and then
/// `X Y POINT3D_ID` for each keypoint.
pub fn read(path: &Path, context: &LoadContext) -> Result<(BTreeMap<u64, Image>, Count)> {
    let (mut images, mut latest) = (BTreeMap::new(), None);
    let count = read_records(path, context, LEAST_BYTES, |fields| {
        if matches!(fields, Fields::Text(words) if latest.is_some() && !is_pose(*words)) {
            let image = latest.take().and_then(|id| images.get_mut(&id));
            return read_keypoints(fields, image.ok_or_else(|| Fault::invalid("it follows no image"))?, context);
        }
        let (id, camera_from_world, camera) = (fields.integer::<4>()?, fields.pose()?, fields.integer::<4>()?);
        let mut image = Image { name: fields.name()?, camera, camera_from_world, keypoints: Vec::new(), matched: 0 };
        read_keypoints(fields, &mut image, context)?;
        require!(images.insert(id, image).is_none(), "there are two images {id}");
        latest = Some(id);
        limits::CAMERAS.check(images.len())
    })?;
    let found = images.len() as u64;
    Ok((images, Count { found, ..count }))
}

/// Tells a line with a pose from a line of keypoints, whose numbers come in threes. Scripts often leave the latter out.
fn is_pose(mut words: Words) -> bool {
    const WORDS_IN_NAME: usize = 12;
    let is_word = |word| fast_float2::parse::<f64, _>(word).is_err();
    let Ok([_, w, x, y, z, _, _, _, _]) = words.numbers() else { return false };
    match words.next() {
        Some(name) => words.is_finished() || is_word(name) || words.take(WORDS_IN_NAME).any(is_word),
        // A name may start with `#`. So may a comment after three keypoints, but those make no unit quaternion.
        None => !words.rest().is_empty() && (DVec4::new(w, x, y, z).length() - 1.0).abs() < 0.1,
    }
}

fn read_keypoints(fields: &mut Fields, image: &mut Image, context: &LoadContext) -> Result<()> {
    fields.list(KEYPOINT_BYTES, "keypoints", |fields| {
        let pixel = Vec2::new(fields.float()? as f32, fields.float()? as f32);
        image.matched += u64::from(fields.integer::<8>()? != u64::MAX);
        image.keypoints.extend((context.scope == LoadScope::Everything).then_some(pixel));
        Ok(())
    })?;
    image.keypoints.shrink_to_fit();
    Ok(())
}

const LEAST_RIG_BYTES: u64 = 8;
const LEAST_FRAME_BYTES: u64 = 68;

/// Maps the id of each camera in a rig to its `camera_from_rig`.
type Rig = HashMap<u64, DAffine3>;

/// Replaces the poses of `images` with those from the `rigs` and `frames` files. Where a model has these files, the poses
/// in `images` are only there for older programs.
pub fn apply_rig_poses(
    [rigs, frames]: [&Path; 2],
    images: &mut BTreeMap<u64, Image>,
    context: &LoadContext,
) -> Result<()> {
    let (rigs, mut moved) = (read_rigs(rigs, context)?, 0);
    let count = read_records(frames, context, LEAST_FRAME_BYTES, |fields| {
        let (_, rig_id, rig_from_world) = (fields.integer::<4>()?, fields.integer::<4>()?, fields.pose()?);
        let rig = rigs.get(&rig_id).ok_or_else(|| Fault::invalid(format_args!("there is no rig {rig_id}")))?;
        for _ in 0..fields.integer::<4>()? {
            let (camera, image) = (sensor(fields)?, fields.integer::<8>()?);
            let Some((camera, image)) = camera.zip(images.get_mut(&image)) else { continue };
            let camera_from_rig = rig
                .get(&camera)
                .ok_or_else(|| Fault::invalid(format_args!("rig {rig_id} has no pose for camera {camera}")))?;
            let listed = std::mem::replace(&mut image.camera_from_world, *camera_from_rig * rig_from_world);
            moved +=
                u64::from(!listed.abs_diff_eq(image.camera_from_world, 1e-4 * listed.translation.length().max(1.0)));
        }
        Ok(())
    })?;
    count.warn_if_short("frames", context);
    if moved > 0 {
        context.warnings.add(format_args!(
            "{moved} poses in `images` are not those in `frames`, which are used, as COLMAP uses them"
        ));
    }
    Ok(())
}

/// Reads the `rigs` file. A record is `RIG_ID NUM_SENSORS REF_SENSOR`, and then `SENSOR HAS_POSE [POSE]` for each other
/// sensor.
fn read_rigs(path: &Path, context: &LoadContext) -> Result<HashMap<u64, Rig>> {
    let mut rigs = HashMap::new();
    read_records(path, context, LEAST_RIG_BYTES, |fields| {
        let (id, mut rig) = (fields.integer::<4>()?, Rig::new());
        for index in 0..fields.integer::<4>()? {
            let camera = sensor(fields)?;
            let pose = if index == 0 {
                Some(DAffine3::IDENTITY)
            } else {
                (fields.integer::<1>()? != 0).then(|| fields.pose()).transpose()?
            };
            rig.extend(camera.zip(pose));
        }
        require!(rigs.insert(id, rig).is_none(), "there are two rigs {id}");
        limits::CAMERAS.check(rigs.len())
    })?;
    Ok(rigs)
}

/// Reads a sensor's type and id. Returns `None` if the sensor is not a camera.
fn sensor(fields: &mut Fields) -> Result<Option<u64>> {
    let is_camera = match fields {
        Fields::Text(words) => words.next() == Some(b"CAMERA"),
        Fields::Binary(_) => fields.integer::<4>()? == 0,
    };
    let id = fields.integer::<4>()?;
    Ok(is_camera.then_some(id))
}
