//! Picking: what a click does, and what can be done with the node that it has picked.
//!
//! A click becomes a picking ray through its pixel, which is cast against the world's BVH.

use glam::{DVec2, DVec3};

use super::requests::{Refusal, WindowRequest};
use super::selection::Selection;
use super::state::{Hiding, Tool};
use super::visit::Session;
use crate::scene::Topology;
use crate::world::{CameraGizmos, Framing, Hit, MeshSplit, NodeVisibility, RayCaster, RayQuery, splittable_node};

impl Session {
    /// Picks the surface at `pixel`, or takes the camera whose frustum is there. A click in the inset is taken as a
    /// pixel of the frozen camera's picture.
    pub fn select_at(&mut self, pixel: DVec2) {
        let inset = self.frame.observer.and_then(|observer| observer.inset);
        let query = match inset.and_then(|inset| inset.share_at(pixel)) {
            Some(share) => RayQuery::through(&self.frame.resolved.camera, share * self.viewport().size()),
            None if let Some(camera) = self.camera_under(pixel) => return self.take_file_camera(camera),
            None if self.shows_world_in_place() => RayQuery::through(self.frame.viewing_camera(), pixel),
            None => return,
        };
        let select = |hit: Hit| {
            Selection::on_track(&self.world, hit.object, hit.point, 1.01 * query.pick_radius_near(hit.point))
        };
        let (hit, earlier) = (RayCaster::new(&self.world).intersect(&query), self.selection.world_point(&self.world));
        match (self.tool, hit) {
            (Tool::Pick, _) => self.selection = hit.map(select).unwrap_or_default(),
            (Tool::Land, Some(hit)) => self.land_at(hit.point),
            (Tool::Measure, Some(hit)) => {
                self.selection = select(hit).measured_from(earlier);
                self.tool = if earlier.is_some() { Tool::Pick } else { Tool::Measure };
            }
            (_, None) => self.request(WindowRequest::Refuse(Refusal::NoSurface)),
        }
    }

    /// The number of the camera whose frustum is seen at `pixel`. A frustum shows through a cloud, but not a wall.
    pub fn camera_under(&self, pixel: DVec2) -> Option<usize> {
        if self.tool != Tool::Pick || !self.frame.shows_gizmos() || !self.shows_world_in_place() {
            return None;
        }
        let camera = self.frame.viewing_camera();
        let gizmo = CameraGizmos::of(&self.world).pick(self.state.settings.gizmos(), camera, pixel)?;
        let cover = RayCaster::new(&self.world).opaque_occluder_of(camera, gizmo.eye + gizmo.ahead / 2.0);
        cover.is_none_or(|cover| self.world.topology(cover) != Topology::Triangles).then_some(gizmo.camera)
    }

    /// Measures from the picked point to the next click. With nothing picked, it measures between the next two.
    pub fn toggle_measuring(&mut self) {
        self.tool = if self.tool == Tool::Measure { Tool::Pick } else { Tool::Measure };
    }

    /// Nobody means to hide a whole model, so one that is a single node is first reloaded in its connected pieces.
    pub fn hide_pick(&mut self, hiding: Hiding) {
        let Some(picked) = self.selection.node else { return };
        match (splittable_node(self.world.scene()), self.state.pieces, hiding) {
            (Some(_), MeshSplit::AsInFile, _) => {
                self.state.pieces = MeshSplit::ConnectedComponents;
                self.state.pending_hiding = Some(hiding);
                self.request(WindowRequest::Reload);
            }
            (Some(_), MeshSplit::ConnectedComponents, _) => self.request(WindowRequest::Refuse(Refusal::OnePiece)),
            (None, _, Hiding::AllElse) => NodeVisibility::new(&mut self.world).isolate(picked.id),
            (None, _, Hiding::Pick) => {
                NodeVisibility::new(&mut self.world).set_hidden(picked.id, true);
                self.selection = Selection::default();
            }
        }
    }

    /// Picks `point` in a model that has been reloaded, if that still has a surface there.
    pub(super) fn pick_again(&mut self, point: DVec3) {
        let reach = 1e-5 * Framing::of(&self.world).bounds().half_size().length();
        let object = RayCaster::new(&self.world).object_at(point, reach);
        self.selection = object.map(|object| Selection::on_object(&self.world, object, point)).unwrap_or_default();
    }

    /// Undoes the topmost thing: a tool that waits for a click, a camera's card, a photograph, the pick or a walk.
    pub fn back_out(&mut self) {
        let is_done = std::mem::take(&mut self.tool) != Tool::Pick
            || self.imported.take().is_some()
            || self.leave_photograph()
            || std::mem::take(&mut self.selection) != Selection::default();
        if !is_done && self.is_walking() {
            self.toggle_walking();
        }
    }
}
