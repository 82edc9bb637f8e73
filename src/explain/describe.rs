//! Describes a reading in words, for both the terminal and the window, and as the flags that reproduce it.

use glam::{DVec2, DVec3};

use super::estimate::{Estimate, VectorEstimate};
use super::findings::{Note, Problem};
use super::format::{figure, figures, number, numbers, size};
use super::reading::{Explanation, Handedness, Planes, Reading, RecoveredLens, RecoveredPose};
use super::shape::Shape;
use crate::math::{ClipSpace, DepthOrder, Intrinsics, ProjectionKind, Viewport};

/// A label and a value.
pub type Row = [String; 2];

pub fn row(label: &str, value: String) -> Row {
    [label.to_owned(), value]
}

impl Explanation {
    /// Names the kind of matrix. `reading` decides between a view matrix and a pose.
    pub fn kind_in_words(&self, reading: Option<&Reading>) -> String {
        let projection = |kind| match kind {
            ProjectionKind::Perspective => "A perspective projection",
            ProjectionKind::Orthographic => "An orthographic projection",
        };
        match self.shape {
            None if matches!(self.refusal, None | Some(Problem::RemapAlone { .. })) => "A remap of depth".to_owned(),
            None => "Not a camera matrix".to_owned(),
            Some(Shape::View) if reading.is_some_and(Reading::is_pose) => "A camera's pose".to_owned(),
            Some(Shape::View) => "A view matrix".to_owned(),
            Some(Shape::Projection(kind)) => projection(kind).to_owned(),
            Some(Shape::Product(kind)) => format!("{} times a view matrix", projection(kind)),
            Some(Shape::Intrinsics) => "Intrinsics, K".to_owned(),
            Some(Shape::CameraMatrix) => "Intrinsics times extrinsics, K[R|t]".to_owned(),
        }
    }

    /// Returns the sentence to print when the reading has no problems.
    pub fn all_clear(&self) -> &'static str {
        if self.is_guess() { "No fault shows in this reading, but it is a guess." } else { "No problems found." }
    }

    /// Returns the flags that select `reading` from among the others, each as a prefix and the word that completes it.
    pub fn distinctions(&self, reading: &Reading) -> Vec<(&'static str, &'static str)> {
        let differs = |flag, name: fn(&Reading) -> Option<&'static str>| {
            let own = name(reading)?;
            self.readings.iter().any(|other| name(other) != Some(own)).then_some((flag, own))
        };
        let has_twin = |lens: &RecoveredLens| {
            let mut clips = self.readings.iter().filter_map(|other| Some(other.lens?.clip));
            clips.any(|clip| clip.convention == lens.clip.convention && clip != lens.clip)
        };
        let distinctions = [
            differs("--clip ", |it| Some(it.lens?.clip.convention.name())),
            reading
                .lens
                .filter(has_twin)
                .map(|lens| ("--", if lens.is_reversed() { "reverse-z" } else { "no-reverse-z" })),
            differs("--direction ", |it| Some(it.direction?.name())),
            differs("--axes ", |it| it.has_free_axes().then_some(it.axes?.name())),
        ];
        distinctions.into_iter().flatten().collect()
    }
}

impl Reading {
    pub fn rows(&self) -> Vec<Row> {
        [self.lens_rows(), self.pose_rows()].concat()
    }

    pub fn lens_rows(&self) -> Vec<Row> {
        self.lens.as_ref().map(lens_rows).unwrap_or_default()
    }

    fn pose_rows(&self) -> Vec<Row> {
        let (pose, mut rows) = (&self.pose, Vec::new());
        if self.has_free_axes() {
            rows.extend(self.direction.map(|it| row("direction", format!("{} ({})", it.name(), it.summary()))));
            rows.extend(self.axes.map(|it| row("axes", format!("{} ({})", it.name(), it.summary()))));
        }
        rows.extend([
            row("eye", numbers(pose.eye.tidy().to_array())),
            row("gaze", numbers(pose.gaze.tidy().to_array())),
            row("up", numbers(pose.up.tidy().to_array())),
            row("space", format!("{}-handed", pose.handedness().name())),
        ]);
        rows
    }

    /// Returns one line that tells this camera from other cameras.
    pub fn summary(&self) -> String {
        let size = |lens: RecoveredLens| match lens.kind {
            ProjectionKind::Perspective => format!("{}° high", figure(lens.height.tidy(), 4)),
            ProjectionKind::Orthographic => format!("{} high", figure(lens.height.tidy(), 4)),
        };
        let recorded = self.lens.filter(|lens| lens.planes == Planes::Recorded);
        // An orthographic product does not record its eye, so it has a depth but no near distance.
        let is_box = self.notes.contains(&Note::EyeOnNearPlane);
        let planes = |lens: RecoveredLens| match [lens.near, lens.far].map(|plane| figure(plane.tidy(), 4)) {
            [_, depth] if is_box => format!("{depth} deep"),
            [near, far] => format!("near {near}; far {far}"),
        };
        let parts = [
            self.lens.map(size),
            recorded.map(planes),
            self.direction.map(|_| short_vector(if is_box { "from" } else { "eye" }, self.pose.eye.tidy())),
            self.direction.map(|_| short_vector("gaze", self.pose.gaze.tidy())),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }

    /// Returns the few values that tell this reading from the other readings of the same matrix.
    pub fn brief(&self) -> Vec<String> {
        let (pose, lens) = (&self.pose, self.lens.filter(|lens| lens.pinhole.is_none()));
        let recorded = lens.filter(|lens| lens.planes == Planes::Recorded);
        let shows_eye = self.direction.is_some() && (lens.is_none() || self.is_pose());
        let cells = [
            recorded.map(|lens| format!("near {}", number(lens.near.tidy()))),
            recorded.map(|lens| format!("far {}{}", far(&lens), if lens.is_reversed() { ", reverse-Z" } else { "" })),
            shows_eye.then(|| short_vector("eye", pose.eye.tidy())),
            lens.is_none().then(|| short_vector("gaze", pose.gaze.tidy())),
            Some(short_vector("up", pose.up.tidy())),
            Some(format!("{}-handed", pose.handedness().name())),
        ];
        cells.into_iter().flatten().collect()
    }
}

fn short_vector(name: &str, vector: DVec3) -> String {
    format!("{name} {}", vector.to_array().map(|part| figure(part, 3)).join(", "))
}

fn lens_rows(lens: &RecoveredLens) -> Vec<Row> {
    let mut rows = match lens.pinhole {
        Some(pinhole) => {
            let Intrinsics { fx, fy, cx, cy } = pinhole.intrinsics;
            let size = size(pinhole.size);
            vec![row("fx, fy", numbers([fx, fy])), row("cx, cy", format!("{} of {size}", numbers([cx, cy])))]
        }
        None => vec![row("clip", clip(lens.clip))],
    };
    if lens.planes == Planes::Recorded {
        rows.extend([row("near", number(lens.near.tidy())), row("far", far(lens))]);
    }
    rows.push(match lens.kind {
        ProjectionKind::Perspective => {
            let (vertical, horizontal) = (number(lens.height.tidy()), figure(lens.horizontal_fov().value, 4));
            row("field of view", format!("{vertical}° vertical, {horizontal}° horizontal"))
        }
        ProjectionKind::Orthographic => row("height", number(lens.height.tidy())),
    });
    rows.push(row("aspect", number(lens.aspect.tidy())));
    let shift = lens.tidy_shift();
    if shift != DVec2::ZERO {
        rows.push(row("off-centre by", format!("{} windows", numbers(shift.to_array()))));
    }
    rows
}

fn far(lens: &RecoveredLens) -> String {
    match lens.rough_far() {
        Some([least, f64::INFINITY]) => format!("{} or more", number(least)),
        Some([least, most]) => format!("{} to {}", number(least), number(most)),
        None => number(lens.far.tidy()),
    }
}

fn clip(clip: ClipSpace) -> String {
    let (near, far) = (clip.ndc_box().left_bottom_near, clip.ndc_box().right_top_far);
    let order = if clip.depth_order == DepthOrder::Reversed { ", reverse-Z" } else { "" };
    let y = if far.y > 0.0 { "up" } else { "down" };
    format!("{}{order} (y {y}, depth {} at near and {} at far)", clip.convention, near.z, far.z)
}

const DIGITS: usize = 9;
const USUAL_SIZES: [(u32, u32); 5] = [(1280, 720), (800, 600), (1280, 800), (1200, 800), (800, 800)];
/// A relative error in the aspect this small moves no point of a typical picture by more than a tenth of a pixel.
const ASPECT_TOLERANCE: f64 = 1.5e-4;
const LONGEST_SIDE: u32 = 4096;

impl Reading {
    /// Returns the command-line flags that reproduce this camera in the viewer, or `None` if it is impossible. The
    /// viewer is right-handed, so a left-handed camera is mirrored in z.
    pub fn flags(&self) -> Option<String> {
        let mut flags = pose_flags(&self.pose);
        if let Some(lens) = &self.lens {
            lens.projection()?;
            flags.extend(lens_flags(lens)?);
        }
        Some(flags.join(" "))
    }
}

impl RecoveredLens {
    /// Chooses a picture size with this aspect. It prefers the known size, then a common size, then a moderate size
    /// that fits. If none fits, it returns the closest.
    pub fn viewport(&self) -> Option<Viewport> {
        let aspect = self.aspect.value;
        let miss = |size: &Viewport| (size.aspect() / aspect - 1.0).abs();
        if self.picture.is_some_and(|picture| self.pinhole.is_some() || miss(&picture) <= ASPECT_TOLERANCE) {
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
            .find(|size| miss(size) <= ASPECT_TOLERANCE)
            .or_else(|| modest.find(|size| miss(size) <= ASPECT_TOLERANCE.min(self.aspect.error / aspect)))
            .or_else(|| (1..=LONGEST_SIDE).rev().filter_map(with_height).min_by(|a, b| miss(a).total_cmp(&miss(b))))
    }
}

impl RecoveredPose {
    /// Returns the eye, the target and the up hint of a look-at, in a right-handed world.
    pub fn look_at(&self) -> [DVec3; 3] {
        let mirror = match self.handedness() {
            Handedness::Right => DVec3::ONE,
            Handedness::Left => DVec3::new(1.0, 1.0, -1.0),
        };
        // A world axis is a poor up hint for a camera that looks nearly along it.
        let up = self.level_axes().find(|&axis| self.up.value().dot(axis) > 0.3).unwrap_or(self.up.tidy());
        [self.eye.tidy(), target(self), up].map(|vector| vector * mirror)
    }
}

fn pose_flags(pose: &RecoveredPose) -> Vec<String> {
    let flag = |(name, vector): (&str, DVec3)| format!("--{name} {}", figures(&vector.to_array(), DIGITS));
    ["eye", "target", "up"].into_iter().zip(pose.look_at()).map(flag).collect()
}

/// Cameras often look at the origin, so the target is the point of the line of sight that is closest to it, at the
/// distance `−eye · gaze`. If that point is not well ahead of the eye, another one that is stands in for it.
fn target(pose: &RecoveredPose) -> DVec3 {
    let (eye, gaze) = (pose.eye.tidy(), pose.gaze.value());
    let to_origin = -eye.dot(gaze);
    let distance = if to_origin > 0.1 * eye.length() { to_origin } else { eye.length().max(1.0) };
    let error = distance * pose.gaze.error().max_element();
    VectorEstimate((eye + distance * gaze).to_array().map(|value| Estimate { value, error })).tidy()
}

fn lens_flags(lens: &RecoveredLens) -> Option<Vec<String>> {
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
    if shift != DVec2::ZERO {
        flags.push(format!("--shift {}", figures(&shift.to_array(), DIGITS)));
    }
    flags.extend(planes);
    flags.push(format!("--clip {}", lens.clip.convention));
    if lens.is_reversed() {
        flags.push("--reverse-z".to_owned());
    }
    flags.push(size_flag);
    Some(flags)
}
