//! `rigs` and `frames`. Where a model has them, they give the poses, and those in `images` are only for older programs.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use glam::DAffine3;

use super::fields::{Fields, read_records};
use super::images::Image;
use crate::load::error::{Fault, Result, require};
use crate::load::job::Job;
use crate::load::limits;

const LEAST_RIG_BYTES: u64 = 8;
const LEAST_FRAME_BYTES: u64 = 68;

/// For each camera of a rig, its `camera_from_rig`.
type Rig = HashMap<u64, DAffine3>;

pub fn pose_images([rigs, frames]: [&Path; 2], images: &mut BTreeMap<u64, Image>, job: &Job) -> Result<()> {
    let (rigs, mut moved) = (read_rigs(rigs, job)?, 0);
    let count = read_records(frames, job, LEAST_FRAME_BYTES, |fields| {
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
    count.warn_if_short("frames", job);
    if moved > 0 {
        job.warnings.add(format_args!(
            "{moved} poses in `images` are not those in `frames`, which are used, as COLMAP uses them"
        ));
    }
    Ok(())
}

/// `RIG_ID NUM_SENSORS REF_SENSOR`, and then for each other sensor `SENSOR HAS_POSE [POSE]`
fn read_rigs(path: &Path, job: &Job) -> Result<HashMap<u64, Rig>> {
    let mut rigs = HashMap::new();
    read_records(path, job, LEAST_RIG_BYTES, |fields| {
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

/// A type and an id. `None` for one that is no camera.
fn sensor(fields: &mut Fields) -> Result<Option<u64>> {
    let is_camera = match fields {
        Fields::Text(words) => words.next() == Some(b"CAMERA"),
        Fields::Binary(_) => fields.integer::<4>()? == 0,
    };
    Ok(Some(fields.integer::<4>()?).filter(|_| is_camera))
}
