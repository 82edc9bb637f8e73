//! A reading as the VIEW flags that reproduce it.

use glam::{DVec2, DVec3};

use super::estimate::{Estimate, VectorEstimate, figure, figures};
use super::reading::{Handedness, Lens, Pose, Reading};
use crate::math::{ProjectionKind, Viewport};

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
    /// A picture size with this aspect: a usual one if that fits, or else a modest one that does, or else the closest.
    pub fn viewport(&self) -> Option<Viewport> {
        let aspect = self.aspect.value;
        let miss = |size: &Viewport| (size.aspect() / aspect - 1.0).abs();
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

fn pose_flags(pose: &Pose) -> Vec<String> {
    let mirror = match pose.handedness() {
        Handedness::Right => DVec3::ONE,
        Handedness::Left => DVec3::new(1.0, 1.0, -1.0),
    };
    let flag = |name: &str, vector: DVec3| format!("--{name} {}", figures(&(vector * mirror).to_array(), DIGITS));
    // An axis makes a poor hint for a camera that looks nearly along it.
    let up = pose.level_axes().find(|&axis| pose.up.value().dot(axis) > 0.3).unwrap_or(pose.up.tidy());
    vec![flag("eye", pose.eye.tidy()), flag("target", target(pose)), flag("up", up)]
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
    let mut flags = match lens.kind {
        ProjectionKind::Perspective => vec![flag("fov", lens.height)],
        ProjectionKind::Orthographic => vec![format!("--projection {}", lens.kind), flag("height", lens.height)],
    };
    flags.extend((shift != DVec2::ZERO).then(|| format!("--shift {}", figures(&shift.to_array(), DIGITS))));
    flags.extend([flag("near", lens.near), flag("far", lens.far), format!("--clip {}", lens.clip.convention)]);
    flags.extend(lens.is_reversed().then(|| "--reverse-z".to_owned()));
    flags.push(format!("--size {}x{}", size.width(), size.height()));
    Some(flags)
}
