//! Noticing that a file's camera spends the depth buffer so badly that surfaces in its view z-fight.

use glam::DVec2;
use rayon::prelude::*;

use super::lens::Lens;
use super::rig::{Rig, Shot};
use crate::math::{Convention, ProjectionKind};
use crate::util::text::rough;
use crate::world::{Probe, World};

/// Sight lines along each side of the picture, and how many of them all must meet a fight.
const LINES: u16 = 32;
const FIGHTS: usize = 2;

impl Shot {
    /// A warning with the cure, if surfaces fight here that would not with near and far fitted.
    pub fn file_camera_fight(&self, world: &World) -> Option<String> {
        let fitted = Rig { lens: Lens { near: None, far: None, ..self.rig.lens }, ..self.rig };
        let (camera, fitted) = (&self.camera, fitted.camera(world, self.camera.viewport).ok()?);
        let fights = (0..LINES * LINES).into_par_iter().filter_map(|line| {
            let share = (DVec2::new((line % LINES).into(), (line / LINES).into()) + 0.5) / f64::from(LINES);
            let hit = world.pick(&Probe::through(camera, share * camera.viewport.size()))?;
            Some([hit.object, world.rival(hit, camera, &fitted)?].map(|id| world.name(id)))
        });
        let fights: Vec<_> = fights.collect();
        let [front, back] = fights.get(fights.len() / 2).filter(|_| fights.len() >= FIGHTS)?;

        // Rounding the cure must not make it cut anything.
        let room = 0.01 * fitted.projection.near().abs();
        let [near, far] = [camera.projection.near(), camera.projection.far()].map(rough);
        let cure = format!("--near {}", rough(fitted.projection.near() - room));
        let (cause, cure) = match (camera.projection.kind(), camera.clip.convention) {
            (ProjectionKind::Orthographic, _) => (
                format!("near of {near} and far of {far}"),
                format!("{cure} --far {}", rough(1.01 * fitted.projection.far())),
            ),
            (_, Convention::Vulkan | Convention::WebGpu) => {
                (format!("near of {near}"), format!("{cure}, or --reverse-z"))
            }
            _ => (format!("near of {near}"), cure),
        };
        Some(format!("with its camera's {cause}, \"{front}\" z-fights with \"{back}\": give {cure}"))
    }
}
