//! What a click does, and what can be done with what it has picked.

use glam::{DVec2, DVec3};

use super::{Refusal, Selection, Session, Tool};
use crate::scene::Topology;
use crate::world::{Hit, Pieces, Presence, RayQuery, only_node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hiding {
    Pick,
    AllElse,
}

impl Session {
    /// Selects the surface at `pixel`, or nothing; or takes the camera there. In the inset, it is the frozen camera's pixel.
    pub fn select_at(&mut self, pixel: DVec2) {
        let inset = self.frame.observer.and_then(|observer| observer.inset);
        let query = match inset.and_then(|inset| inset.share_at(pixel)) {
            Some(share) => RayQuery::through(&self.frame.resolved.camera, share * self.viewport().size()),
            None if let Some(camera) = self.camera_under(pixel) => return self.take_file_camera(camera),
            None if self.shows_world_in_place() => RayQuery::through(self.frame.viewing_camera(), pixel),
            None => return,
        };
        let select = |hit: Hit| {
            Selection::on_track(&self.world, hit.object, hit.point, 1.01 * query.reach_abreast_of(hit.point))
        };
        let (hit, earlier) = (self.world.pick(&query), self.selection.world_point(&self.world));
        match (self.tool, hit) {
            (Tool::Pick, _) => self.selection = hit.map(select).unwrap_or_default(),
            (Tool::Land, Some(hit)) => self.land_at(hit.point),
            (Tool::Measure, Some(hit)) => {
                self.selection = select(hit).measured_from(earlier);
                self.tool = if earlier.is_some() { Tool::Pick } else { Tool::Measure };
            }
            (_, None) => self.refusal = Some(Refusal::NoSurface),
        }
    }

    /// The number of the camera whose frustum is seen at `pixel`. It shows through a cloud, and not through a wall.
    pub fn camera_under(&self, pixel: DVec2) -> Option<usize> {
        let camera = Some(self.frame.viewing_camera())
            .filter(|_| self.tool == Tool::Pick && self.frame.shows_gizmos() && self.shows_world_in_place())?;
        let gizmo = self.world.gizmo_at(self.settings.gizmos(), camera, pixel)?;
        let cover = self.world.solid_cover(camera, gizmo.eye + gizmo.ahead / 2.0);
        cover.is_none_or(|cover| self.world.topology(cover) != Topology::Triangles).then_some(gizmo.camera)
    }

    /// From the picked point, or else from the next, to the one after.
    pub fn toggle_measuring(&mut self) {
        self.tool = if self.tool == Tool::Measure { Tool::Pick } else { Tool::Measure };
    }

    /// A model that is one node is first read again in its loose pieces, as nobody means to hide all of it.
    pub fn hide_pick(&mut self, hiding: Hiding) {
        let Some(picked) = self.selection.node else { return };
        match (only_node(self.world.scene()), self.pieces, hiding) {
            (Some(_), Pieces::AsInFile, _) => {
                (self.pieces, self.awaiting_pieces, self.wants_reload) = (Pieces::Loose, Some(hiding), true)
            }
            (Some(_), Pieces::Loose, _) => self.refusal = Some(Refusal::OnePiece),
            (None, _, Hiding::AllElse) => self.world.isolate(picked.id),
            (None, _, Hiding::Pick) => {
                self.world.set_presence(picked.id, Presence::Hidden);
                self.selection = Selection::default();
            }
        }
    }

    /// In a model that has been read again, if it still has a surface there.
    pub(super) fn pick_again(&mut self, point: DVec3) {
        let reach = 1e-5 * self.world.bounds().half_size().length();
        self.selection = self
            .world
            .object_at(point, reach)
            .map(|object| Selection::on_object(&self.world, object, point))
            .unwrap_or_default();
    }

    /// Undoes the topmost thing: a click that is waited for, a camera's card, a photograph, the pick or a walk.
    pub fn back_out(&mut self) {
        let is_done = std::mem::take(&mut self.tool) != Tool::Pick
            || self.offer.take().is_some()
            || self.step_outside()
            || std::mem::take(&mut self.selection) != Selection::default();
        if !is_done && self.is_walking() {
            self.toggle_walking();
        }
    }
}
