//! A reading as the VIEW flags that reproduce it.

use glam::{DVec2, DVec3};

use super::estimate::{Estimate, VectorEstimate, figure, figures};
use super::reading::{Handedness, Lens, Pose, Reading};
use crate::math::{ProjectionKind, Viewport};

const DIGITS: usize = 9;
const USUAL_HEIGHTS: [u32; 9] = [720, 600, 1080, 768, 800, 900, 1024, 1200, 1440];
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
    /// A picture size with this aspect: a usual one if that fits, and otherwise the closest.
    pub fn viewport(&self) -> Option<Viewport> {
        let aspect = self.aspect.value;
        let with_height = |height: u32| Viewport::new((aspect * f64::from(height)).round() as u32, height).ok();
        let fits = |size: &Viewport| size.size().max_element() <= f64::from(LONGEST_SIDE);
        let miss = |size: &Viewport| (size.aspect() - aspect).abs();
        // Few digits fit many sizes; even then, stay within a fraction of a pixel.
        let tolerance = self.aspect.error.min(2e-4 * aspect);

        let in_pixels = self.is_for_2d().then(|| self.height.tidy().round() as u32).filter(|&height| height >= 100);
        let mut usual = in_pixels.into_iter().chain(USUAL_HEIGHTS).filter_map(with_height).filter(fits);
        let any = (1..=LONGEST_SIDE).rev().filter_map(with_height).filter(fits);
        usual.find(|size| miss(size) <= tolerance).or_else(|| any.min_by(|a, b| miss(a).total_cmp(&miss(b))))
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
