//! The built-in scene: a seeded town round a plaza. Y is up, and units are metres.

#![allow(dead_code)]

mod palette;
mod shape;
mod solids;

use glam::{DAffine3, DVec3, Vec2, Vec3};

use crate::scene::{Material, Node, Scene, Setting};

pub const DEFAULT_OBJECTS: u32 = 10_000;

/// The town with exactly `objects` objects.
pub fn build(objects: u32) -> Scene {
    const PITCH: f32 = 20.0;
    let mut scene = Scene::default();
    let matt = scene.add_material(Material::default());
    let tile = solids::floor(Vec2::splat(-PITCH / 2.0), Vec2::splat(PITCH / 2.0), 0.0, palette::COBBLES);
    let axes = [(Vec3::X, palette::AXIS_X), (Vec3::Y, palette::AXIS_Y), (Vec3::Z, palette::AXIS_Z)];
    let axes: shape::Shape =
        axes.into_iter().map(|(to, color)| solids::rod(Vec3::ZERO, to * 9.0, 0.3, color)).collect();
    let plaza = tile.clone().and(axes).add_to(&mut scene, "plaza", matt);
    let houses = palette::PAINTS.map(|paint| {
        let roof = solids::lathe(&[(0.0, 8.0), (6.5, 8.0), (0.0, 11.0)], 4, paint.roof);
        tile.clone().and(solids::block(12.0, 8.0, 12.0, paint.plaster)).and(roof).add_to(&mut scene, paint.name, matt)
    });
    let reach = objects.isqrt() as i32;
    let mut cells: Vec<_> = (-reach..=reach).flat_map(|x| (-reach..=reach).map(move |z| (x, z))).collect();
    cells.sort_by_key(|(x, z)| x * x + z * z);
    let mut random = fastrand::Rng::with_seed(1);
    for &(x, z) in &cells[..objects as usize] {
        let mesh = if (x, z) == (0, 0) { plaza } else { houses[random.u32(..5) as usize] };
        let parent_from_node = DAffine3::from_translation(DVec3::new(x.into(), 0.0, z.into()) * f64::from(PITCH));
        scene.add_node(Node { parent_from_node, mesh: Some(mesh), ..Node::default() });
    }
    let eye = DVec3::new(-22.0, 30.0, 48.0);
    scene.setting = Some(Setting { eye, target: DVec3::new(0.0, 8.0, 0.0), speed: 20.0, haze_distance: 1100.0 });
    scene
}
