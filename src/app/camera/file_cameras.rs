//! Between a rig and a camera as a file has it, in both directions.

use glam::{DAffine3, DVec3};

use super::lens::{LensSettings, USUAL_FOV};
use super::rig::Rig;
use crate::math::{CameraError, Fov, ProjectionKind, Viewport};
use crate::scene::{FileCamera, FileLens, Handling, NodeId, SavedView};
use crate::world::World;

impl Rig {
    /// Takes the view and the lens of a camera in the file. The picture holds all that it frames, whatever its shape.
    pub fn adopt(&mut self, world: &World, camera: &FileCamera, viewport: Viewport) -> Result<(), CameraError> {
        let (view, Handling { distance, shift, pixel_aspect, fits_near, fits_far }) =
            (world.scene().view_through(camera)?, camera.handling);
        let (near, far) = ((!fits_near).then_some(camera.near), (!fits_far).then_some(camera.far));
        let clipped = LensSettings { near, far, shift: shift.into(), clip: self.lens.clip, ..LensSettings::default() };
        let mut lens = match camera.lens {
            FileLens::Perspective { fov_y } => LensSettings { fov: Fov::Vertical(fov_y), ..clipped },
            FileLens::Orthographic { height } => LensSettings { kind: ProjectionKind::Orthographic, height, ..clipped },
        };
        lens.pixel_aspect = pixel_aspect.unwrap_or(1.0);
        lens.framed_aspect = camera.aspect.map(|aspect| aspect / lens.pixel_aspect);
        lens.fit_frame_into(viewport.aspect());
        let mut adopted = Self::new(view, self.up, world.bounds().half_size().length(), lens);
        adopted.camera(world, viewport)?;
        adopted.focus(world, viewport);
        adopted.distance = distance.unwrap_or(adopted.distance);
        // What an orthographic camera frames is in its perspective picture too.
        if lens.kind == ProjectionKind::Orthographic {
            adopted.lens.fov = Fov::Vertical(2.0 * (lens.height / 2.0).atan2(adopted.distance).max(USUAL_FOV / 2.0));
        }
        *self = adopted;
        Ok(())
    }

    /// Whether it frames what [`adopt`](Self::adopt) would have it frame.
    pub fn has_lens_of(&self, camera: &FileCamera, world: &World, viewport: Viewport) -> bool {
        let (mut adopted, matrix) =
            (*self, |rig: &Self| rig.camera_between(1.0, 2.0, viewport).map(|it| it.clip_from_view()));
        let theirs = adopted.adopt(world, camera, viewport).and_then(|()| matrix(&adopted));
        matches!((matrix(self), theirs), (Ok(own), Ok(theirs)) if own.abs_diff_eq(theirs, 1e-9))
    }

    /// Goes to where `camera` is now, and keeps its own lens. A camera that is scaled to nothing leaves it where it is.
    pub fn follow(&mut self, world: &World, camera: &FileCamera) {
        self.view = world.scene().view_through(camera).unwrap_or(self.view);
    }

    /// The camera that [`adopt`](Self::adopt) makes this picture of again, and that other programs can read.
    pub fn saved_as(&self, name: String, world: &World, viewport: Viewport) -> Result<SavedView, CameraError> {
        let mut lens = self.lens;
        let projection = Self::new(self.view, self.up, self.distance, lens).camera(world, viewport)?.projection;
        // What a narrow window has added above and below is no part of the view.
        let aspect = viewport.aspect().max(lens.framed_aspect.unwrap_or(0.0));
        lens.reshape(viewport.aspect(), aspect);
        // glTF has no near behind the eye. An orthographic eye can step back without changing the picture.
        let step = (-projection.near()).max(0.0);
        let handling = Handling {
            distance: Some(self.distance + step),
            shift: lens.shift.to_array(),
            pixel_aspect: Some(lens.pixel_aspect).filter(|&it| it != 1.0),
            fits_near: lens.near != Some(projection.near()),
            fits_far: lens.far != Some(projection.far()),
        };
        let window_aspect = Some(aspect * lens.pixel_aspect);
        let lens = match lens.kind {
            ProjectionKind::Perspective => {
                FileLens::Perspective { fov_y: 2.0 * lens.perspective_height_at(0.5, aspect).atan() }
            }
            ProjectionKind::Orthographic => FileLens::Orthographic { height: lens.height },
        };
        let (near, far) = (projection.near() + step, projection.far() + step);
        Ok(SavedView {
            camera: FileCamera {
                name,
                node: NodeId(0),
                lens,
                aspect: window_aspect,
                near,
                far,
                handling,
                photograph: None,
            },
            world_from_view: DAffine3::from_mat4(self.view.world_from_view())
                * DAffine3::from_translation(DVec3::Z * step),
        })
    }
}
