//! A reading as the VIEW flags that reproduce it.

use glam::{DVec2, DVec3};

use super::estimate::{Estimate, VectorEstimate, figure, figures};
use super::reading::{Handedness, Lens, Planes, Pose, Reading};
use crate::math::{Intrinsics, ProjectionKind, Viewport};

const DIGITS: usize = 9;
const USUAL_SIZES: [(u32, u32); 5] = [(1280, 720), (800, 600), (1280, 800), (1200, 800), (800, 800)];
/// A share of the aspect that moves no point of a usual picture by more than a tenth of a pixel.
const UNSEEN: f64 = 1.5e-4;
const LONGEST_SIDE: u32 = 4096;

impl Reading {
    /// `None` for an impossible camera. The viewer is right-handed, so a left-handed camera is mirrored in z.
    pub fn flags(&self) -> Option<String> {
        let mut flags = pose_flags(&self.pose);
        if let Some(lens) = &self.lens {
            lens.projection()?;
            flags.extend(lens_flags(lens)?);
        }
        Some(flags.join(" "))
    }
}

impl Lens {
    /// A picture size with this aspect: its own or a usual one if that fits, or else a modest one, or else the closest.
    pub fn viewport(&self) -> Option<Viewport> {
        let aspect = self.aspect.value;
        let miss = |size: &Viewport| (size.aspect() / aspect - 1.0).abs();
        if self.picture.is_some_and(|picture| self.pinhole.is_some() || miss(&picture) <= UNSEEN) {
            return self.picture;
        }
        let with_height = |height: u32| {
            let size = Viewport::new((aspect * f64::from(height)).round() as u32, height).ok()?;
            (size.width().max(height) <= LONGEST_SIDE).then_some(size)
        };
        let in_pixels = self.is_for_2d().then(|| self.height.tidy().round() as u32).filter(|&height| height >= 100);
        let usual = USUAL_SIZES.into_iter().filter_map(|(width, height)| Viewport::new(width, height).ok());
        let mut familiar = in_pixels.and_then(with_height).into_iter().chain(usual);
        let mut modest = [720, 1080].into_iter().chain(480..=LONGEST_SIDE).filter_map(with_height);
        familiar
            .find(|size| miss(size) <= UNSEEN)
            .or_else(|| modest.find(|size| miss(size) <= UNSEEN.min(self.aspect.error / aspect)))
            .or_else(|| (1..=LONGEST_SIDE).rev().filter_map(with_height).min_by(|a, b| miss(a).total_cmp(&miss(b))))
    }
}

impl Pose {
    /// The eye, the target and the up hint, in a right-handed world.
    pub fn look_at(&self) -> [DVec3; 3] {
        let mirror = match self.handedness() {
            Handedness::Right => DVec3::ONE,
            Handedness::Left => DVec3::new(1.0, 1.0, -1.0),
        };
        // An axis makes a poor hint for a camera that looks nearly along it.
        let up = self.level_axes().find(|&axis| self.up.value().dot(axis) > 0.3).unwrap_or(self.up.tidy());
        [self.eye.tidy(), target(self), up].map(|vector| vector * mirror)
    }
}

fn pose_flags(pose: &Pose) -> Vec<String> {
    let flag = |(name, vector): (&str, DVec3)| format!("--{name} {}", figures(&vector.to_array(), DIGITS));
    ["eye", "target", "up"].into_iter().zip(pose.look_at()).map(flag).collect()
}

/// The point ahead that is closest to the origin, as cameras often look there; or else one well ahead.
fn target(pose: &Pose) -> DVec3 {
    let (eye, gaze) = (pose.eye.tidy(), pose.gaze.value());
    let to_origin = -eye.dot(gaze);
    let distance = if to_origin > 0.1 * eye.length() { to_origin } else { eye.length().max(1.0) };
    let error = distance * pose.gaze.error().max_element();
    VectorEstimate((eye + distance * gaze).to_array().map(|value| Estimate { value, error })).tidy()
}

fn lens_flags(lens: &Lens) -> Option<Vec<String>> {
    let flag = |name: &str, number: Estimate| format!("--{name} {}", figure(number.tidy(), DIGITS));
    let (size, shift) = (lens.viewport()?, lens.tidy_shift());
    let size_flag = format!("--size {}x{}", size.width(), size.height());
    let planes = (lens.planes != Planes::Assumed).then(|| [flag("near", lens.near), flag("far", lens.far)]);
    let planes = planes.into_iter().flatten();
    if let Some(Intrinsics { fx, fy, cx, cy }) = lens.pinhole.map(|pinhole| pinhole.intrinsics) {
        let intrinsics = format!("--intrinsics {}", figures(&[fx, fy, cx, cy], DIGITS));
        return Some([intrinsics].into_iter().chain(planes).chain([size_flag]).collect());
    }
    let mut flags = match lens.kind {
        ProjectionKind::Perspective => vec![flag("fov", lens.height)],
        ProjectionKind::Orthographic => vec![format!("--projection {}", lens.kind), flag("height", lens.height)],
    };
    flags.extend((shift != DVec2::ZERO).then(|| format!("--shift {}", figures(&shift.to_array(), DIGITS))));
    flags.extend(planes);
    flags.push(format!("--clip {}", lens.clip.convention));
    flags.extend(lens.is_reversed().then(|| "--reverse-z".to_owned()));
    flags.push(size_flag);
    Some(flags)
}
