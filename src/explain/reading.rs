//! The results of explaining a matrix: the cameras that it could be, with their poses and lenses.

use glam::{DMat3, DMat4, DVec2, DVec3};

use super::estimate::{Estimate, VectorEstimate};
use super::findings::{Note, Problem};
use super::fov_units::FovUnitError;
use super::known::Layout;
use super::pinhole::Pinhole;
use super::shape::Shape;
use crate::math::{Axes, ClipSpace, DepthOrder, Direction, Fov, Projection, ProjectionKind, Viewport};

/// A distance whose relative error is larger than this is reported as a range.
pub(super) const ROUGH_ERROR: f64 = 0.05;
/// A far plane that is known to be at least this many times as far as the near plane is treated as infinite.
const INFINITE_RATIO: f64 = 1e5;

/// One camera that a matrix could be, under one choice of conventions.
#[derive(Clone, Debug)]
pub struct Reading {
    pub pose: RecoveredPose,
    /// `None` for a view matrix.
    pub lens: Option<RecoveredLens>,
    /// Which way the matrix maps between the world and the camera. It is `None` for a lens alone.
    pub direction: Option<Direction>,
    /// The axes of view space. They are `None` where a product hides them, and where they match no known convention.
    pub axes: Option<Axes>,
    pub problems: Vec<Problem>,
    pub notes: Vec<Note>,
    /// How unlikely this reading is. It has meaning only in comparison with the other readings of the same matrix.
    pub(super) penalty: f64,
}

/// The eye, and the picture's right, up and forward directions, in the space that the matrix takes as input.
#[derive(Clone, Debug)]
pub struct RecoveredPose {
    pub eye: VectorEstimate,
    pub right: VectorEstimate,
    pub up: VectorEstimate,
    pub gaze: VectorEstimate,
}

/// A projection's parameters. Unlike a [`Projection`], they may be impossible.
#[derive(Clone, Copy, Debug)]
pub struct RecoveredLens {
    pub kind: ProjectionKind,
    pub clip: ClipSpace,
    pub near: Estimate,
    pub far: Estimate,
    /// The least and the greatest value that far can have. The range is not symmetric about `far`.
    pub far_range: [f64; 2],
    pub planes: Planes,
    /// The vertical field of view in degrees, or the height of an orthographic window.
    pub height: Estimate,
    pub aspect: Estimate,
    /// The offset of the window's centre from the gaze, in window widths and heights.
    pub shift: [Estimate; 2],
    /// Set if the field of view seems to have been given in the wrong unit.
    pub fov_unit_error: Option<FovUnitError>,
    /// Set if the lens was given in pixels, as K is.
    pub pinhole: Option<Pinhole>,
    /// The size of the picture that the lens is used for, if that is known.
    pub picture: Option<Viewport>,
}

/// Where a lens's near and far distances come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Planes {
    /// The matrix records them.
    Recorded,
    /// The matrix does not record them, and the user supplied them.
    Given,
    /// Neither the matrix nor the user gave them, so they are defaults.
    Assumed,
}

/// The handedness that the input space must have for the picture not to be a mirror image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handedness {
    Right,
    Left,
}

impl Handedness {
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Left => "left",
        }
    }
}

impl Reading {
    pub(super) fn new(pose: RecoveredPose, lens: Option<RecoveredLens>) -> Self {
        Self { pose, lens, direction: None, axes: None, problems: Vec::new(), notes: Vec::new(), penalty: 0.0 }
    }

    /// Whether this reading takes the matrix as camera-to-world, which is the inverse of a view matrix.
    pub fn is_pose(&self) -> bool {
        self.direction == Some(Direction::WorldFromView)
    }

    /// Whether the camera's axes are open to choice, because no projection matrix fixes them.
    pub fn has_free_axes(&self) -> bool {
        self.direction.is_some() && self.lens.is_none_or(|lens| lens.pinhole.is_some())
    }

    pub(super) fn is_finite(&self) -> bool {
        let RecoveredPose { eye, right, up, gaze } = self.pose;
        let lens_is_finite =
            |lens: RecoveredLens| [lens.near, lens.height, lens.aspect].iter().all(|part| part.value.is_finite());
        [eye, right, up, gaze].iter().all(|vector| vector.value().is_finite()) && self.lens.is_none_or(lens_is_finite)
    }

    /// Whether the camera sees anything: far must be positive, and in perspective near must be too.
    pub(super) fn is_sound(&self) -> bool {
        self.lens.is_none_or(|lens| {
            lens.far.tidy() > 0.0 && (lens.near.value > 0.0 || lens.kind == ProjectionKind::Orthographic)
        })
    }
}

impl RecoveredPose {
    /// In a right-handed space, `right × up` points back at the viewer, against the gaze.
    pub fn handedness(&self) -> Handedness {
        let toward_viewer = self.right.value().cross(self.up.value());
        if toward_viewer.dot(self.gaze.value()) < 0.0 { Handedness::Right } else { Handedness::Left }
    }

    pub fn right_up_gaze(&self) -> [DVec3; 3] {
        [self.right, self.up, self.gaze].map(VectorEstimate::value)
    }

    /// Builds the view matrix with OpenGL's axes: its rows are right, up and −gaze. It mirrors if the world is
    /// left-handed.
    pub fn view_from_world(&self) -> DMat4 {
        let [right, up, gaze] = self.right_up_gaze();
        DMat4::from_mat3(DMat3::from_cols(right, up, -gaze).transpose()) * DMat4::from_translation(-self.eye.tidy())
    }

    /// Guesses the world's up axis: Y or Z, whichever makes the horizon level and points toward the top of the picture.
    pub fn world_up(&self) -> Option<DVec3> {
        let height = |axis: &DVec3| self.up.value().dot(*axis);
        self.level_axes().filter(|axis| height(axis) > 0.0).max_by(|a, b| height(a).total_cmp(&height(b)))
    }

    pub(super) fn turned_half_way(&self) -> Self {
        Self { right: self.right.times(-1.0), up: self.up.times(-1.0), ..self.clone() }
    }

    /// Returns those of Y and Z that would make the horizon level as the world's up, by being perpendicular to `right`.
    pub(super) fn level_axes(&self) -> impl Iterator<Item = DVec3> {
        [1, 2].into_iter().filter(|&axis| self.right.0[axis].could_be(0.0)).map(|axis| DVec3::AXES[axis])
    }
}

impl RecoveredLens {
    pub fn is_reversed(&self) -> bool {
        self.clip.depth_order == DepthOrder::Reversed
    }

    pub fn tidy_shift(&self) -> DVec2 {
        self.shift.map(Estimate::tidy).into()
    }

    /// Returns the horizontal field of view in degrees, from `tan(horizontal/2) = aspect · tan(vertical/2)`.
    pub fn horizontal_fov(&self) -> Estimate {
        let fov = |vertical: f64, aspect: f64| 2.0 * (aspect * (vertical / 2.0).to_radians().tan()).atan().to_degrees();
        let (height, aspect) = (self.height, self.aspect);
        let value = fov(height.tidy(), aspect.tidy());
        Estimate { value, error: fov(height.tidy() + height.error, aspect.tidy() + aspect.error) - value }
    }

    /// Returns the range of far, if the pasted digits are too few to pin it down.
    pub fn rough_far(&self) -> Option<[f64; 2]> {
        let [least, most] = self.far_range;
        let is_open =
            least > 0.0 && least < INFINITE_RATIO * self.near.value && most > least * (1.0 + 2.0 * ROUGH_ERROR);
        // Both ends are rounded outward to two significant digits.
        let step = |value: f64| 10_f64.powf(value.log10().floor() - 1.0);
        let most = if most.is_finite() { (most / step(most)).ceil() * step(most) } else { most };
        is_open.then(|| [(least / step(least)).floor() * step(least), most])
    }

    /// Whether depth runs between 0 and 1, and not between −1 and 1.
    pub(super) fn has_unit_depth(&self) -> bool {
        self.clip.ndc_box().size().z.abs() == 1.0
    }

    /// Whether this is an orthographic lens with the origin at a corner of its window, as when drawing in pixels.
    pub(super) fn is_for_2d(&self) -> bool {
        self.kind == ProjectionKind::Orthographic && self.tidy_shift().abs() == DVec2::splat(0.5)
    }

    /// Builds the projection, or returns `None` if the parameters are impossible.
    pub fn projection(&self) -> Option<Projection> {
        let [height, aspect, near, far] = [self.height, self.aspect, self.near, self.far].map(Estimate::tidy);
        if let Some(Pinhole { intrinsics, size, .. }) = self.pinhole {
            return intrinsics.projection(size, near, far).ok();
        }
        let centred = match self.kind {
            ProjectionKind::Perspective => {
                Projection::perspective(Fov::Vertical(height.to_radians()), aspect, near, far)
            }
            ProjectionKind::Orthographic => Projection::orthographic(height, aspect, near, far),
        };
        centred.and_then(|projection| projection.shifted(self.tidy_shift())).ok()
    }
}

/// Everything that was found out about one matrix.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub layout: Layout,
    /// A 3×3 or 3×4 matrix is padded with the entries of the identity.
    pub matrix: DMat4,
    /// `None` when the matrix is no camera.
    pub shape: Option<Shape>,
    /// The cameras that the matrix could be, the likeliest first.
    pub readings: Vec<Reading>,
    /// When there are no readings, this is the fault that explains why.
    pub(super) refusal: Option<Problem>,
    /// When there are no readings and nothing is wrong, this says what the matrix is instead.
    pub(super) remark: Option<Note>,
}

impl Explanation {
    pub(super) fn no_camera(layout: Layout, matrix: DMat4, refusal: Problem) -> Self {
        Self { layout, matrix, shape: None, readings: Vec::new(), refusal: Some(refusal), remark: None }
    }

    /// Returns the problems of the likeliest reading.
    pub fn problems(&self) -> &[Problem] {
        self.readings.first().map_or(self.refusal.as_slice(), |reading| &reading.problems)
    }

    pub fn notes(&self) -> &[Note] {
        self.readings.first().map_or(self.remark.as_slice(), |reading| &reading.notes)
    }

    /// Whether the first reading rests on a guess, and not only on the numbers and on what is [`Known`](super::Known).
    pub fn is_guess(&self) -> bool {
        self.readings.len() > 1 || self.notes().iter().any(Note::is_guess)
    }

    pub(super) fn add_problem(&mut self, problem: &Problem) {
        for reading in &mut self.readings {
            reading.problems.insert(0, problem.clone());
        }
    }

    pub(super) fn drop_problems(&mut self, is_dropped: fn(&Problem) -> bool) {
        for reading in &mut self.readings {
            reading.problems.retain(|problem| !is_dropped(problem));
        }
    }

    pub(super) fn drop_note(&mut self, note: &Note) {
        for reading in &mut self.readings {
            reading.notes.retain(|own| own != note);
        }
    }

    pub(super) fn add_note(&mut self, note: &Note) {
        for reading in &mut self.readings {
            reading.notes.push(note.clone());
        }
    }
}
