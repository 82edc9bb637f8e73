//! Finding a place from which a part of the scene can be seen.

use std::f64::consts::TAU;
use std::ops::Range;

use glam::DVec2;

use super::rig::Rig;
use crate::math::Viewport;
use crate::world::{ObjectId, RayQuery, World};

const SIGHT_LINES: usize = 24;

impl Rig {
    /// Framing `objects` in a share of the picture's width: looking the same way if that shows them well, and otherwise from the nearest side that does.
    #[must_use]
    pub fn approaching(self, world: &World, objects: Range<ObjectId>, viewport: Viewport, width_share: f64) -> Self {
        let (bounds, points) =
            (world.bounds_of_objects(objects.clone()), world.points_on(objects.clone(), SIGHT_LINES));
        let framed = |(turn, room): (DVec2, f64)| {
            let mut rig = self;
            rig.orbit(self.target(), turn);
            rig.framed_on(
                bounds,
                bounds.corners().map(|corner| bounds.centre().lerp(corner, room)).into_iter(),
                viewport.aspect() * width_share,
            )
        };
        let seen = |rig: &Self| {
            let Ok(camera) = rig.camera_between(1e-4 * rig.distance, 4.0 * rig.distance, viewport) else { return 0 };
            let first_hit = |&point| world.pick(&RayQuery::through(&camera, camera.project(point)?.truncate()));
            points.iter().filter_map(first_hit).filter(|hit| objects.contains(&hit.object)).count()
        };
        let places: Vec<_> = self.ways_round().map(framed).map(|rig| (rig, seen(&rig))).collect();
        let best = places.iter().map(|&(_, seen)| seen).max().unwrap_or(0);
        places.into_iter().find(|&(_, seen)| 5 * seen >= 4 * best).map_or(self, |(rig, _)| rig)
    }

    /// Turns of the view, the least first, each with the room to leave: plenty, or in a tight place none.
    fn ways_round(&self) -> impl Iterator<Item = (DVec2, f64)> {
        let pitch = self.view.gaze().dot(self.up).clamp(-1.0, 1.0).asin();
        let sides = [0, 1, -1, 2, -2, 3, -3, 4].map(|eighths| f64::from(eighths) * TAU / 8.0);
        let turns =
            [0.0, pitch + 0.5, pitch + 1.0].into_iter().flat_map(move |down| sides.map(|side| DVec2::new(side, down)));
        [2.0, 1.0].into_iter().flat_map(move |room| turns.clone().map(move |turn| (turn, room)))
    }
}
