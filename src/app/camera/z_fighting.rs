//! Detects z-fighting that better clip planes or reverse-Z would cure.
//!
//! A ray is cast through a pixel. Two surfaces on it z-fight if this camera's depth buffer cannot tell them apart, and
//! the fight is curable if a camera with more depth precision can.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::lens::LensSettings;
use super::rig::{ResolvedCamera, Rig};
use crate::math::{Camera, ClipSpace, Convention, DepthOrder, ProjectionKind};
use crate::text::rough;
use crate::world::{ObjectId, RayCaster, RayQuery, World};

/// A whole image is checked with a square grid of rays, with this many along each side.
const RAYS_PER_SIDE: u16 = 32;
/// A warning is given only if at least this many rays find z-fighting.
const MIN_FIGHTING_RAYS: usize = 2;

/// Two surfaces whose depths the depth buffer cannot tell apart, and what would separate them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ZFight {
    pub objects: [ObjectId; 2],
    /// The fitted near distance, if fitting the clip planes cures the z-fighting.
    pub fitted_near: Option<f64>,
    pub is_cured_by_reverse_z: bool,
}

impl ResolvedCamera {
    /// Looks for z-fighting at the pixel to which the world point `point` projects.
    pub fn fight_at(&self, world: &World, point: DVec3) -> Option<ZFight> {
        let camera = &self.camera;
        if !camera.frustum().contains(point) {
            return None;
        }
        let pixel = camera.project(point)?;
        let hit = RayCaster::new(world).intersect(&RayQuery::through(camera, pixel.truncate()))?;
        let reversed = Camera { clip: ClipSpace::new(camera.clip.convention, DepthOrder::Reversed), ..*camera };
        let fitted = self.fitted_camera(world)?;
        let [by_fitting, by_reversing] =
            [&fitted, &reversed].map(|finer| RayCaster::new(world).z_fighting_partner(hit, camera, finer));
        let objects = [hit.object, by_fitting.or(by_reversing)?];
        let fitted_near = by_fitting.map(|_| fitted.projection.near());
        Some(ZFight { objects, fitted_near, is_cured_by_reverse_z: by_reversing.is_some() })
    }

    /// Returns this camera with both clip planes fitted to the scene.
    fn fitted_camera(&self, world: &World) -> Option<Camera> {
        Rig { lens: LensSettings { near: None, far: None, ..self.rig.lens }, ..self.rig }
            .camera(world, self.camera.viewport)
            .ok()
    }

    /// Returns a warning that names the flags to give, if surfaces in view z-fight with the near and far of a file's
    /// camera but would not with fitted ones.
    pub fn file_camera_fight(&self, world: &World) -> Option<String> {
        let (camera, fitted) = (&self.camera, self.fitted_camera(world)?);
        let fights = (0..RAYS_PER_SIDE * RAYS_PER_SIDE).into_par_iter().filter_map(|ray| {
            let share = (DVec2::new((ray % RAYS_PER_SIDE).into(), (ray / RAYS_PER_SIDE).into()) + 0.5)
                / f64::from(RAYS_PER_SIDE);
            let hit = RayCaster::new(world).intersect(&RayQuery::through(camera, share * camera.viewport.size()))?;
            Some([hit.object, RayCaster::new(world).z_fighting_partner(hit, camera, &fitted)?].map(|id| world.name(id)))
        });
        let fights: Vec<_> = fights.collect();
        if fights.len() < MIN_FIGHTING_RAYS {
            return None;
        }
        let [front, back] = &fights[fights.len() / 2];

        // The suggested distances are rounded for printing, and must still clip nothing.
        let rounding_margin = 0.01 * fitted.projection.near().abs();
        let [near, far] = [camera.projection.near(), camera.projection.far()].map(rough);
        let cure = format!("--near {}", rough(fitted.projection.near() - rounding_margin));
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
