//! `images`: the poses. `IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME`, and then `X Y POINT3D_ID` for each keypoint.

use std::collections::BTreeMap;
use std::path::Path;

use glam::{DAffine3, DVec4, Vec2};

use super::fields::{Count, Fields, read_records};
use crate::load::error::{Fault, Result, require};
use crate::load::job::Job;
use crate::load::limits;
use crate::load::wanted::Wanted;
use crate::load::words::Words;

const LEAST_BYTES: u64 = 73;
const KEYPOINT_BYTES: u64 = 24;

pub struct Image {
    pub name: String,
    pub camera: u64,
    pub camera_from_world: DAffine3,
    /// They are kept only if the points are wanted.
    pub keypoints: Vec<Vec2>,
    /// How many keypoints belong to a point.
    pub matched: u64,
}

/// By their ids.
pub fn read(path: &Path, job: &Job) -> Result<(BTreeMap<u64, Image>, Count)> {
    let (mut images, mut latest) = (BTreeMap::new(), None);
    let count = read_records(path, job, LEAST_BYTES, |fields| {
        if matches!(fields, Fields::Text(words) if latest.is_some() && !is_pose(*words)) {
            let image = latest.take().and_then(|id| images.get_mut(&id));
            return read_keypoints(fields, image.ok_or_else(|| Fault::invalid("it follows no image"))?, job);
        }
        let (id, camera_from_world, camera) = (fields.integer::<4>()?, fields.pose()?, fields.integer::<4>()?);
        let mut image = Image { name: fields.name()?, camera, camera_from_world, keypoints: Vec::new(), matched: 0 };
        read_keypoints(fields, &mut image, job)?;
        require!(images.insert(id, image).is_none(), "there are two images {id}");
        latest = Some(id);
        limits::CAMERAS.check(images.len())
    })?;
    let found = images.len() as u64;
    Ok((images, Count { found, ..count }))
}

/// Scripts often leave out the line of keypoints, whose numbers come in threes.
fn is_pose(mut words: Words) -> bool {
    const WORDS_IN_NAME: usize = 12;
    let is_word = |word| fast_float2::parse::<f64, _>(word).is_err();
    let Ok([_, w, x, y, z, _, _, _, _]) = words.numbers() else { return false };
    match words.next() {
        Some(name) => words.is_finished() || is_word(name) || words.take(WORDS_IN_NAME).any(is_word),
        // A name may start with `#`. So may a remark after three keypoints, but those make no unit quaternion.
        None => !words.rest().is_empty() && (DVec4::new(w, x, y, z).length() - 1.0).abs() < 0.1,
    }
}

fn read_keypoints(fields: &mut Fields, image: &mut Image, job: &Job) -> Result<()> {
    fields.list(KEYPOINT_BYTES, "keypoints", |fields| {
        let pixel = Vec2::new(fields.float()? as f32, fields.float()? as f32);
        image.matched += u64::from(fields.integer::<8>()? != u64::MAX);
        image.keypoints.extend((job.wanted == Wanted::Everything).then_some(pixel));
        Ok(())
    })?;
    image.keypoints.shrink_to_fit();
    Ok(())
}
