//! Noticing that a camera spends the depth buffer so badly that surfaces in its view z-fight.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::lens::LensSettings;
use super::rig::{ResolvedCamera, Rig};
use crate::math::{Camera, ClipSpace, Convention, DepthOrder, ProjectionKind};
use crate::text::rough;
use crate::world::{ObjectId, RayQuery, World};

/// Sight lines along each side of the picture, and how many of them all must meet a fight.
const LINES: u16 = 32;
const FIGHTS: usize = 2;

/// Two surfaces whose depths the buffer cannot tell apart, and what would.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fight {
    pub objects: [ObjectId; 2],
    /// What near would be, where fitting the planes is a cure.
    pub fitted_near: Option<f64>,
    pub is_cured_by_reverse_z: bool,
}

impl ResolvedCamera {
    /// At the pixel of `point`.
    pub fn fight_at(&self, world: &World, point: DVec3) -> Option<Fight> {
        let (camera, pixel) =
            (&self.camera, self.camera.project(point).filter(|_| self.camera.frustum().contains(point))?);
        let hit = world.pick(&RayQuery::through(camera, pixel.truncate()))?;
        let reversed = Camera { clip: ClipSpace::new(camera.clip.convention, DepthOrder::Reversed), ..*camera };
        let fitted = self.fitted_camera(world)?;
        let [by_fitting, by_reversing] = [&fitted, &reversed].map(|finer| world.rival(hit, camera, finer));
        let (objects, fitted_near) =
            ([hit.object, by_fitting.or(by_reversing)?], by_fitting.map(|_| fitted.projection.near()));
        Some(Fight { objects, fitted_near, is_cured_by_reverse_z: by_reversing.is_some() })
    }

    fn fitted_camera(&self, world: &World) -> Option<Camera> {
        Rig { lens: LensSettings { near: None, far: None, ..self.rig.lens }, ..self.rig }
            .camera(world, self.camera.viewport)
            .ok()
    }

    /// A warning with the cure, if surfaces fight here that would not with near and far fitted.
    pub fn file_camera_fight(&self, world: &World) -> Option<String> {
        let (camera, fitted) = (&self.camera, self.fitted_camera(world)?);
        let fights = (0..LINES * LINES).into_par_iter().filter_map(|line| {
            let share = (DVec2::new((line % LINES).into(), (line / LINES).into()) + 0.5) / f64::from(LINES);
            let hit = world.pick(&RayQuery::through(camera, share * camera.viewport.size()))?;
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
