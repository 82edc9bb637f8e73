//! A reading in words, the same in the terminal and in the window.

use glam::{DVec2, DVec3};

use super::estimate::{figure, number};
use super::explanation::Explanation;
use super::findings::{Note, Problem};
use super::reading::{Lens, Planes, Reading};
use super::shape::Shape;
use crate::math::{ClipSpace, DepthOrder, Intrinsics, ProjectionKind};

/// A label and a value.
pub type Row = [String; 2];

pub fn numbers<const N: usize>(values: [f64; N]) -> String {
    values.map(number).join(", ")
}

pub fn row(label: &str, value: String) -> Row {
    [label.to_owned(), value]
}

impl Explanation {
    /// What kind of matrix it is, as it is read.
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

    /// What to say of a reading in which nothing is wrong.
    pub fn all_clear(&self) -> &'static str {
        if self.is_guess() { "No fault shows in this reading, but it is a guess." } else { "No problems found." }
    }

    /// What picks `reading` out of the others: for each, the start of a flag and the word that ends it.
    pub fn distinctions(&self, reading: &Reading) -> Vec<(&'static str, &'static str)> {
        let differs = |flag, name: fn(&Reading) -> Option<&'static str>| {
            let own = name(reading)?;
            self.readings.iter().any(|other| name(other) != Some(own)).then_some((flag, own))
        };
        let has_twin = |lens: &Lens| {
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
            differs("--axes ", |it| Some(it.axes.filter(|_| it.has_free_axes())?.name())),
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

    /// The few things that tell it from other cameras.
    pub fn summary(&self) -> String {
        let size = |lens: Lens| match lens.kind {
            ProjectionKind::Perspective => format!("{}° high", figure(lens.height.tidy(), 4)),
            ProjectionKind::Orthographic => format!("{} high", figure(lens.height.tidy(), 4)),
        };
        let recorded = self.lens.filter(|lens| lens.planes == Planes::Recorded);
        // Such a product has no eye of its own, and so no near.
        let is_box = self.notes.contains(&Note::EyeOnNearPlane);
        let planes = |lens: Lens| match [lens.near, lens.far].map(|plane| figure(plane.tidy(), 4)) {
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

    /// The few things that tell it from the other readings of its matrix.
    pub fn brief(&self) -> Vec<String> {
        let (pose, lens) = (&self.pose, self.lens.filter(|lens| lens.pinhole.is_none()));
        let recorded = lens.filter(|lens| lens.planes == Planes::Recorded);
        let cells = [
            recorded.map(|lens| format!("near {}", number(lens.near.tidy()))),
            recorded.map(|lens| format!("far {}{}", far(&lens), if lens.is_reversed() { ", reverse-Z" } else { "" })),
            self.direction.filter(|_| lens.is_none() || self.is_pose()).map(|_| short_vector("eye", pose.eye.tidy())),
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

fn lens_rows(lens: &Lens) -> Vec<Row> {
    let mut rows = match lens.pinhole {
        Some(pinhole) => {
            let Intrinsics { fx, fy, cx, cy } = pinhole.intrinsics;
            let size = format!("{}x{}", pinhole.size.width(), pinhole.size.height());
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
    rows.extend((shift != DVec2::ZERO).then(|| row("off-centre by", format!("{} windows", numbers(shift.to_array())))));
    rows
}

fn far(lens: &Lens) -> String {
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
