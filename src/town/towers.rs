//! Square stone towers, each a shaft under a belfry.

use glam::Vec2;

use super::facades::{BELFRY_ROWS, SHAFT_ROWS, facade};
use super::palette::{BRICK, GOLD, MARBLE, ROOF_TILE, Rgb, SANDSTONE, TRAVERTINE, VERDIGRIS};
use super::plan::Model;
use super::roofs::{Ends, roof};
use super::shape::Shape;
use super::solids::{four_sides, lathe, sphere};
use crate::scene::{MaterialId, Scene};

const WIDTH: f32 = 6.4;

pub fn models(scene: &mut Scene, masonry: MaterialId) -> Vec<Model> {
    let tiled = || roof(WIDTH, WIDTH, Ends::Hipped, ROOF_TILE);
    let forms = [(21.0, tiled()), (29.0, tiled()), (24.0, spire(WIDTH, 9.0, VERDIGRIS))];
    let model = |(shaft, cap): (f32, Shape)| {
        let look = |stone| ("tower".to_owned(), tower(WIDTH, shaft, [stone, stone], cap.clone()));
        Model::with_looks(scene, masonry, [SANDSTONE, TRAVERTINE].map(look))
    };
    forms.map(model).into()
}

/// The plaza's bell tower, the tallest in town.
pub fn campanile() -> Shape {
    const SIDE: f32 = 7.5;
    const SPIRE: f32 = 11.0;
    let cap = spire(SIDE, SPIRE, VERDIGRIS).and(sphere(0.6, 8, GOLD).moved(0.0, SPIRE + 0.3, 0.0));
    tower(SIDE, 31.0, [BRICK, MARBLE], cap)
}

fn tower(width: f32, shaft_height: f32, [shaft_stone, belfry_stone]: [Rgb; 2], cap: Shape) -> Shape {
    let shaft = facade(Vec2::new(width, shaft_height), 0..1, SHAFT_ROWS, shaft_stone).grounded(0.65, shaft_height);
    let belfry = facade(Vec2::splat(width), 0..1, BELFRY_ROWS, belfry_stone).moved(0.0, shaft_height, 0.0);
    let side = shaft.and(belfry);
    four_sides(width, width, |_| side.clone()).and(cap.moved(0.0, shaft_height + width, 0.0))
}

fn spire(width: f32, height: f32, color: Rgb) -> Shape {
    let half = width / 2.0;
    let cornice = lathe(&[(half, 0.0), (half + 0.5, 0.5), (half - 0.4, 0.8)], 4, MARBLE);
    cornice.and(lathe(&[(half - 0.4, 0.8), (0.0, height)], 4, color))
}
