//! The cameras that a file holds: converting one to a rig and back, and finding the one that `--camera` names.

use std::path::Path;

use glam::{DAffine3, DVec3};

use super::lens::{DEFAULT_FOV, LensSettings};
use super::rig::Rig;
use crate::math::{CameraError, Fov, ProjectionKind, Viewport};
use crate::scene::{FileCamera, FileLens, Handling, NodeId, SavedView, Scene};
use crate::text::grouped;
use crate::world::{Framing, World};

impl Rig {
    /// Takes the view and the lens of a file's camera. The viewport shows all that the camera frames, whatever its
    /// shape. On an error, the rig is unchanged.
    pub fn adopt(&mut self, world: &World, camera: &FileCamera, viewport: Viewport) -> Result<(), CameraError> {
        let view = world.scene().view_through(camera)?;
        let Handling { distance, shift, pixel_aspect, fits_near, fits_far } = camera.handling;
        let (near, far) = ((!fits_near).then_some(camera.near), (!fits_far).then_some(camera.far));
        let clipped = LensSettings { near, far, shift: shift.into(), clip: self.lens.clip, ..LensSettings::default() };
        let mut lens = match camera.lens {
            FileLens::Perspective { fov_y } => LensSettings { fov: Fov::Vertical(fov_y), ..clipped },
            FileLens::Orthographic { height } => LensSettings { kind: ProjectionKind::Orthographic, height, ..clipped },
        };
        lens.pixel_aspect = pixel_aspect.unwrap_or(1.0);
        lens.framed_aspect = camera.aspect.map(|aspect| aspect / lens.pixel_aspect);
        lens.fit_frame_into(viewport.aspect());
        let mut adopted = Self::new(view, self.up, Framing::of(world).bounds().half_size().length(), lens);
        adopted.camera(world, viewport)?;
        adopted.focus(world, viewport);
        adopted.distance = distance.unwrap_or(adopted.distance);
        // Choose a field of view that would still show all that the orthographic camera frames.
        if lens.kind == ProjectionKind::Orthographic {
            adopted.lens.fov = Fov::Vertical(2.0 * (lens.height / 2.0).atan2(adopted.distance).max(DEFAULT_FOV / 2.0));
        }
        *self = adopted;
        Ok(())
    }

    /// Returns whether this rig has the projection that [`adopt`](Self::adopt) would give it, apart from near and far.
    pub fn has_lens_of(&self, camera: &FileCamera, world: &World, viewport: Viewport) -> bool {
        let matrix = |rig: &Self| rig.camera_between(1.0, 2.0, viewport).map(|it| it.clip_from_view());
        let mut adopted = *self;
        let theirs = adopted.adopt(world, camera, viewport).and_then(|()| matrix(&adopted));
        matches!((matrix(self), theirs), (Ok(own), Ok(theirs)) if own.abs_diff_eq(theirs, 1e-9))
    }

    /// Moves to where `camera` is now, and keeps the rig's own lens. If the camera's node is scaled to zero, the rig
    /// stays where it is.
    pub fn follow(&mut self, world: &World, camera: &FileCamera) {
        self.view = world.scene().view_through(camera).unwrap_or(self.view);
    }

    /// Converts the rig to a glTF camera that other programs can read. [`adopt`](Self::adopt) restores the same image
    /// from it.
    pub fn saved_as(&self, name: String, world: &World, viewport: Viewport) -> Result<SavedView, CameraError> {
        let mut lens = self.lens;
        let projection = Self::new(self.view, self.up, self.distance, lens).camera(world, viewport)?.projection;
        // The extra that a narrow window shows above and below the lens's frame is not saved.
        let aspect = viewport.aspect().max(lens.framed_aspect.unwrap_or(0.0));
        lens.reshape(viewport.aspect(), aspect);
        // glTF allows no negative near. An orthographic eye can move back instead, which does not change the image.
        let step = (-projection.near()).max(0.0);
        let handling = Handling {
            distance: Some(self.distance + step),
            shift: lens.shift.to_array(),
            pixel_aspect: (lens.pixel_aspect != 1.0).then_some(lens.pixel_aspect),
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

/// Lists of cameras stop at this many, because a reconstruction can have thousands.
pub const MOST_CAMERAS_LISTED: usize = 24;

/// The error for a `--camera` that matches nothing. Its message lists the scene's cameras.
#[derive(Debug, thiserror::Error)]
#[error("--camera {wanted:?}: there is no such camera. {choices}")]
pub struct NoSuchCamera {
    wanted: String,
    choices: String,
}

/// Returns the index of the camera that `wanted` names.
///
/// It tries the exact name, then the index, then the name in any letter case, and then a photograph's name without its
/// folders or its extension. With a leading zero, as in `0007`, a photograph's name is tried before the index.
pub fn find_camera(scene: &Scene, wanted: &str) -> Result<usize, NoSuchCamera> {
    let cameras = &scene.cameras;
    let by_path = || {
        let has_path = |name: &Path| name.ends_with(wanted) || name.with_extension("").ends_with(wanted);
        cameras.iter().position(|it| it.photograph.is_some() && !wanted.is_empty() && has_path(Path::new(&it.name)))
    };
    let has_leading_zero = wanted.starts_with('0') && wanted.len() > 1;
    (cameras.iter().position(|camera| camera.name == wanted))
        .or_else(|| if has_leading_zero { by_path() } else { None })
        .or_else(|| wanted.parse().ok().filter(|&index| index < cameras.len()))
        .or_else(|| cameras.iter().position(|camera| camera.name.to_lowercase() == wanted.to_lowercase()))
        .or_else(by_path)
        .ok_or_else(|| NoSuchCamera { wanted: wanted.to_owned(), choices: choices(scene) })
}

/// Returns the simplest value of `--camera` that selects the camera with this `index`.
///
/// Its name may be empty or shared, and its index may be another camera's name. The last resort is the index with a
/// plus sign and enough leading zeros to match no name.
pub fn camera_selector(scene: &Scene, index: usize) -> String {
    let plain = [scene.cameras[index].name.clone(), index.to_string()];
    let signed = (0..=scene.cameras.len()).map(|zeros| format!("+{}{index}", "0".repeat(zeros)));
    let selects_it = |word: &String| !word.is_empty() && find_camera(scene, word).is_ok_and(|found| found == index);
    plain.into_iter().chain(signed).find(selects_it).unwrap_or_default()
}

/// Lists the scene's cameras for an error message.
fn choices(Scene { cameras, .. }: &Scene) -> String {
    let lines =
        cameras.iter().enumerate().take(MOST_CAMERAS_LISTED).map(|(index, it)| format!("\n  {index}: {}", it.label()));
    let rest = cameras.len().saturating_sub(MOST_CAMERAS_LISTED);
    let more =
        (rest > 0).then(|| format!("\n  and {} more, which `clipspace info --json` lists", grouped(rest as u64)));
    if cameras.is_empty() {
        "The scene has none".into()
    } else {
        format!("There are:{}", lines.chain(more).collect::<String>())
    }
}
