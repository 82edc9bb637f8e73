//! A visit to one world: all that the window shows and changes, with no window or GPU in it.

mod freeze;
mod gestures;
mod kept;
mod offer;
mod photo;
mod playback;
mod reconstruction;
mod selection;
mod shedding;
#[cfg(test)]
pub mod tests;
mod thinning;
mod views;

use std::path::PathBuf;

use glam::DVec3;

use crate::controls::{Pilot, Rig, Shot, StandardView, Thrust};
use crate::math::{CameraError, Convention, DepthOrder, Viewport};
use crate::render::{Culling, Frame, Shading, Style};
use crate::world::{ObjectId, World};

pub use freeze::Freeze;
pub use kept::Kept;
pub use offer::{Offer, Offered};
pub use photo::{LONGEST_PHOTOGRAPH, NoPhoto, Photo, PhotoRequest};
pub use playback::Clock;
use playback::Ride;
pub use selection::Selection;
pub use shedding::Shedding;
pub use thinning::{Motion, Thinning};
pub use views::ViewsFile;

pub struct Session {
    pub world: World,
    /// The camera that is inspected, and that culls.
    pub rig: Rig,
    pub style: Style,
    /// Toward the sun, as the first view placed it.
    pub shoulder: DVec3,
    /// An environment map that has been asked for, until the window starts to read it.
    pub wanted_environment: Option<PathBuf>,
    pub freeze: Option<Freeze>,
    pub selection: Selection,
    pub offer: Option<Offer>,
    pub clock: Clock,
    /// The clips' seconds that pass in a real one.
    pub speed: f64,
    pub views_file: ViewsFile,
    /// About the view that was last taken, until the window has shown them.
    pub warnings: Vec<String>,
    pilot: Pilot,
    ride: Option<Ride>,
    last_camera: Option<usize>,
    /// The view from before a photograph was looked through.
    outside: Option<Rig>,
    photo: Option<(PhotoRequest, Result<Photo, NoPhoto>)>,
    start: Rig,
    frame: Frame,
    fault: Option<CameraError>,
}

impl Session {
    pub fn new(world: World, shot: Shot, style: Style) -> Self {
        Self {
            rig: shot.rig,
            style,
            shoulder: shot.rig.over_shoulder(),
            wanted_environment: None,
            freeze: None,
            selection: Selection::default(),
            offer: None,
            clock: Clock::Running,
            speed: 1.0,
            views_file: ViewsFile::UpToDate,
            ride: None,
            last_camera: None,
            outside: None,
            photo: None,
            warnings: Vec::new(),
            pilot: Pilot::new(&world),
            start: shot.rig,
            frame: Frame::new(shot, style),
            fault: None,
            world,
        }
    }

    /// The latest frame. Everything that the inspector shows is read from it.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// Why the latest frame has kept the camera of the one before.
    pub fn fault(&self) -> Option<CameraError> {
        self.fault
    }

    pub fn viewport(&self) -> Viewport {
        self.frame.shot.camera.viewport
    }

    /// Lets `seconds` pass, and makes the next frame.
    pub fn advance(&mut self, thrust: Thrust, seconds: f64, viewport: Viewport) {
        self.rig.lens.reshape(self.viewport().aspect(), viewport.aspect());
        self.rig.advance_dolly(seconds);
        self.freeze.iter_mut().for_each(|freeze| freeze.advance(seconds));
        if thrust.direction != DVec3::ZERO {
            self.take_over();
        }
        let flown = self.freeze.as_mut().map_or(&mut self.rig, |freeze| &mut freeze.observer);
        self.pilot.advance(flown, thrust, seconds);
        self.advance_clips(seconds);
        self.fault = self.make_frame(self.rig, viewport).err();
        if self.fault.is_some() && self.make_frame(self.frame.shot.rig, viewport).is_err() {
            self.frame.resize(viewport);
        }
        self.advance_fade(seconds);
    }

    fn make_frame(&mut self, rig: Rig, viewport: Viewport) -> Result<(), CameraError> {
        // From outside, a frustum is shown as it was given, and not widened to the window's shape.
        let shot = if self.freeze.is_some() {
            rig.cropped_shot(&self.world, viewport)
        } else {
            rig.shot(&self.world, viewport)
        }?;
        let observer = self.freeze.map(|freeze| freeze.observe(&shot, &self.world)).transpose()?;
        let frame = Frame::new(shot, self.style).through(self.ride.map(|ride| ride.camera), &self.world);
        self.frame = Frame { observer, shoulder: self.shoulder, ..frame };
        Ok(())
    }

    /// Whether the next frame would differ from this one with no input.
    pub fn is_moving(&self) -> bool {
        self.shows_playing()
            || self.is_fading_in()
            || self.pilot.is_moving()
            || self.rig.is_dollying()
            || self.freeze.is_some_and(|it| it.is_sliding())
    }

    /// The rig that the keys and the mouse move.
    fn flown(&mut self) -> &mut Rig {
        self.take_over();
        self.freeze.as_mut().map_or(&mut self.rig, |freeze| &mut freeze.observer)
    }

    pub fn toggle_projection(&mut self) {
        if self.freeze.is_none() {
            self.pilot.stop();
        }
        self.rig.toggle_projection(&self.world, self.viewport());
        self.ride.iter_mut().for_each(|ride| ride.view = self.rig.view);
    }

    /// Freezing steps back to where the frustum is seen well. Thawing returns to the frozen camera.
    pub fn toggle_freeze(&mut self) {
        self.pilot.stop();
        if self.freeze.take().is_some() {
            return;
        }
        let mut focused = self.frame.shot;
        focused.rig.focus(&self.world, self.viewport());
        let path = self.ridden().and_then(|camera| self.world.path_of(camera));
        let Ok(freeze) = Freeze::from_best_viewpoint(&focused, &self.world, path) else { return };
        self.pilot.glide(Rig { view: self.rig.view, ..freeze.observer }, freeze.observer);
        self.freeze = Some(freeze);
    }

    /// Glides to a view of the whole scene: from `standard_view`, or looking the same way unless it all faces away.
    pub fn frame_all(&mut self, standard_view: Option<StandardView>) {
        self.world.forget_subject();
        let (from, aspect) = (*self.flown(), self.viewport().aspect());
        let [ahead, behind] = self.world.areas_shown([from.view.gaze(), -from.view.gaze()]);
        let standard_view = standard_view.or((ahead == 0.0 && behind > 0.0).then_some(StandardView::ThreeQuarter));
        let turned = standard_view
            .and_then(|standard_view| Rig::framing(&self.world, standard_view, from.up, from.lens, aspect).ok());
        self.glide_to(turned.unwrap_or_else(|| from.framed(&self.world, aspect)));
    }

    pub fn frame_object(&mut self, id: ObjectId) {
        let (extent, aspect) = (self.world.object_extent(id), self.viewport().aspect());
        let with_surroundings = extent.corners().map(|corner| extent.centre().lerp(corner, 2.0));
        let framed = self.flown().framed_on(extent, with_surroundings.into_iter(), aspect);
        self.glide_to(framed);
    }

    pub fn return_to_start(&mut self) {
        self.glide_to(self.start);
    }

    /// Takes the lens and the up of `goal` at once, and glides to its place. While frozen, the camera jumps.
    fn restore(&mut self, mut goal: Rig) {
        goal.lens.clip = self.rig.lens.clip;
        self.rig = Rig { view: self.rig.view, distance: self.rig.distance, ..goal };
        if self.freeze.is_some() { self.rig = goal } else { self.pilot.glide(self.rig, goal) }
    }

    /// A fixed near or far that would cut away the new target is let go.
    fn glide_to(&mut self, goal: Rig) {
        let lens = &mut self.flown().lens;
        lens.near.take_if(|near| *near >= goal.distance);
        lens.far.take_if(|far| *far <= goal.distance);
        let from = *self.flown();
        self.pilot.glide(from, goal);
    }

    pub fn toggle_culling(&mut self) {
        self.style.culling = next(&[Culling::On, Culling::Off], self.style.culling);
    }

    pub fn toggle_occlusion(&mut self) {
        self.style.occlusion = next(&[Culling::On, Culling::Off], self.style.occlusion);
    }

    pub fn toggle_reverse_z(&mut self) {
        let clip = &mut self.rig.lens.clip;
        clip.depth_order = next(&[DepthOrder::Standard, DepthOrder::Reversed], clip.depth_order);
    }

    pub fn next_convention(&mut self) {
        let clip = &mut self.rig.lens.clip;
        clip.convention = next(Convention::ALL, clip.convention);
    }

    pub fn next_shading(&mut self) {
        self.style.shading = next(&Shading::ALL, self.style.shading);
    }
}

fn next<T: Copy + PartialEq>(cycle: &[T], current: T) -> T {
    cycle[cycle.iter().position(|&item| item == current).map_or(0, |index| (index + 1) % cycle.len())]
}
