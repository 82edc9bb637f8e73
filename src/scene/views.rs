//! Cameras that are kept apart from a model: those imported from another file, and the views that the user has saved.

use std::path::{Path, PathBuf};

use glam::{DAffine3, DVec3};

use super::animation::Trs;
use super::camera::{FileCamera, FileLens, Handling};
use super::contents::Scene;
use super::flight::{Flight, Route, Waypoint};
use super::node::{Node, NodeId};

/// The name of the single root node in a file of saved views.
const ROOT: &str = "saved views";
pub const FLIGHT: &str = "flight";

/// The imported cameras and the saved views. Each is a scene with no meshes.
#[derive(Clone, Debug, Default)]
pub struct Views {
    pub imported: Scene,
    /// The file that the imported cameras came from. It is read again when the model is reloaded.
    pub imported_from: Option<PathBuf>,
    /// This has a still camera for each view. With two or more views, a last camera flies through them.
    pub saved: Scene,
}

/// A camera and its pose in the world. The camera's `node` is not used.
#[derive(Clone, Debug, PartialEq)]
pub struct SavedView {
    pub camera: FileCamera,
    pub world_from_view: DAffine3,
}

impl SavedView {
    /// Returns whether the two give the same picture. Names are ignored, and so is the rounding from saving and
    /// loading.
    pub fn is_same_as(&self, other: &Self) -> bool {
        const ROUNDING: f64 = 1e-9;
        let is_close = |(a, b): (f64, f64)| a == b || (a - b).abs() <= ROUNDING * a.abs().min(b.abs());
        let [own, others] = [self, other].map(|view| view.world_from_view);
        let is_in_same_place = own.matrix3.abs_diff_eq(others.matrix3, ROUNDING)
            && own.translation.abs_diff_eq(others.translation, ROUNDING * (distance(self) + own.translation.length()));
        is_in_same_place && self.lens_numbers().into_iter().zip(other.lens_numbers()).all(is_close)
    }

    fn lens_numbers(&self) -> [f64; 7] {
        let FileCamera { lens, aspect, near, far, handling: Handling { shift, .. }, .. } = self.camera;
        let (fov_y, height) = match lens {
            FileLens::Perspective { fov_y } => (fov_y, 0.0),
            FileLens::Orthographic { height } => (0.0, height),
        };
        [fov_y, height, aspect.unwrap_or(0.0), near, far, shift[0], shift[1]]
    }
}

/// Returns the first of `view N`, `view N+1`… that is not taken.
pub fn free_view_name(first_number: usize, is_taken: impl Fn(&str) -> bool) -> String {
    (first_number..).map(|number| format!("view {number}")).find(|name| !is_taken(name)).unwrap_or_default()
}

impl Views {
    /// Wraps the cameras of a file. A file of saved views can be added to, while any other file's cameras are only
    /// imported.
    pub fn read(cameras: Scene, path: &Path) -> Self {
        if cameras.nodes.first().is_some_and(|root| root.name.as_deref() == Some(ROOT)) {
            Self { saved: cameras, ..Self::default() }
        } else {
            Self { imported: cameras, imported_from: Some(path.to_owned()), ..Self::default() }
        }
    }

    pub fn list(&self) -> Vec<SavedView> {
        let still = self.saved.cameras.iter().filter(|it| !self.saved.is_animated(it.node));
        still.map(|it| SavedView { camera: it.clone(), world_from_view: self.saved.world_from_node(it.node) }).collect()
    }

    /// Returns a copy with those of `others` added that are not saved already. A view whose name is taken gets a new
    /// name. If nothing is added, the flight stays as it is.
    #[must_use]
    pub fn joined_by(&self, others: Vec<SavedView>, up: DVec3) -> Self {
        let mut views = self.list();
        // A flight may pass one place twice, so each saved view matches only one of the others.
        let mut unmatched = views.clone();
        let count = views.len();
        for mut other in others {
            if let Some(index) = unmatched.iter().position(|view| view.is_same_as(&other)) {
                unmatched.remove(index);
                continue;
            }
            let is_taken = |name: &str| views.iter().any(|view| view.camera.name == name);
            if is_taken(&other.camera.name) {
                other.camera.name = free_view_name(views.len() + 1, is_taken);
            }
            views.push(other);
        }
        if views.len() == count { self.clone() } else { self.with_list(&views, up) }
    }

    /// Returns a copy with `views` as the saved views, and a new flight through them that stays level about `up`.
    #[must_use]
    pub fn with_list(&self, views: &[SavedView], up: DVec3) -> Self {
        let mut saved = Scene::default();
        // Keys are `f32`, which is too coarse for a path far from zero, so such a path is stored relative to its start.
        let origin = views.first().map_or(DVec3::ZERO, |first| first.world_from_view.translation);
        let origin =
            if origin.length() > 1e3 * views.iter().map(distance).fold(0.0, f64::max) { origin } else { DVec3::ZERO };
        let root =
            Node { name: Some(ROOT.into()), parent_from_node: DAffine3::from_translation(origin), ..Node::default() };
        let root = Some(saved.add_node(root));
        for SavedView { camera, world_from_view } in views {
            let (name, parent_from_node) =
                (Some(camera.name.as_str().into()), DAffine3::from_translation(-origin) * *world_from_view);
            let node = saved.add_node(Node { name, parent: root, parent_from_node, mesh: None });
            saved.cameras.push(FileCamera { node, ..camera.clone() });
        }
        if views.len() > 1 {
            let node = Flight::through(&waypoints(views), up, Route::OneWay).add_to(&mut saved, FLIGHT, root, origin);
            saved.cameras.push(flight_camera(views, node));
        }
        Self { imported: self.imported.clone(), imported_from: self.imported_from.clone(), saved }
    }
}

fn distance(view: &SavedView) -> f64 {
    view.camera.handling.distance.unwrap_or(1.0)
}

/// Makes a waypoint for each view. A leg takes longer the farther it goes and the more it turns.
fn waypoints(views: &[SavedView]) -> Vec<Waypoint> {
    let at_rest = |view: &SavedView| {
        let Trs { translation: eye, rotation, .. } = Trs::of(view.world_from_view);
        Waypoint { eye, rotation, distance: distance(view), seconds: 0.0 }
    };
    let mut waypoints: Vec<Waypoint> = views.iter().map(at_rest).collect();
    for leg in 1..waypoints.len() {
        let (from, to) = (waypoints[leg - 1], waypoints[leg]);
        let effort =
            from.eye.distance(to.eye) / from.distance.max(to.distance) + from.rotation.angle_between(to.rotation);
        waypoints[leg - 1].seconds = (1.5 + effort).round().clamp(2.0, 6.0);
    }
    waypoints
}

/// Makes the flight's camera. glTF cannot animate a lens, so it takes the first perspective lens. Other programs cannot
/// fit the near and far planes during the flight, so those are set generously.
fn flight_camera(views: &[SavedView], node: NodeId) -> FileCamera {
    let is_perspective = |view: &&SavedView| matches!(view.camera.lens, FileLens::Perspective { .. });
    let lens = views.iter().find(is_perspective).unwrap_or(&views[0]);
    let near = views.iter().map(distance).fold(f64::INFINITY, f64::min) / 100.0;
    let far = 2.0 * views.iter().map(|view| view.camera.far).fold(near, f64::max);
    let handling = Handling { distance: None, fits_near: true, fits_far: true, ..lens.camera.handling };
    FileCamera { name: FLIGHT.into(), node, near, far, handling, ..lens.camera.clone() }
}
