//! A billboard of two panels, one just behind the other: the only surfaces in town that are meant to z-fight.

use std::f32::consts::FRAC_PI_2;

use glam::{DAffine3, DVec3, IVec2, Quat, Vec2};

use super::blocks::centre_of;
use super::kit::Materials;
use super::palette::{IRON, LAPIS, VERMILION, WHITE};
use super::shape::Shape;
use super::site::Site;
use super::solids::{block, patchwork};

pub const CELL: IVec2 = IVec2::new(2, -3);
/// At the 200 m of the opening view, standard float depth resolves 5 mm with a near plane of 0.5, and 2.5 m with one of 0.001.
pub const GAP: f32 = 0.3;
const CENTRE_HEIGHT: f32 = 27.0;
const TESSERA: f32 = 1.0;

/// Each square is two triangles. Depth is rounded afresh at every corner, so the fight breaks into shards, where two
/// plain rectangles might round alike and one would simply win.
const MOSAIC: [&str; 9] = [
    ".......................",
    ".......................",
    "..##..###.###.###.#.#..",
    "..#.#.#...#.#..#..#.#..",
    "..#.#.##..###..#..###..",
    "..#.#.#...#....#..#.#..",
    "..##..###.#....#..#.#..",
    ".......................",
    ".......................",
];
const SQUARES: [usize; 2] = [MOSAIC[0].len(), MOSAIC.len()];

/// The middle of the front panel, which faces +Z.
pub fn centre() -> DVec3 {
    centre_of(CELL).with_y(CENTRE_HEIGHT.into())
}

pub fn raise(site: &mut Site, materials: &Materials) -> Option<()> {
    let mesh = legs().add_to(site.scene, "billboard", materials.matt);
    let billboard = site.place_named(mesh, None, DAffine3::from_translation(centre()))?;

    let mesh = front().add_to(site.scene, "front panel", materials.matt);
    site.place_named(mesh, Some(billboard), DAffine3::IDENTITY)?;

    let mesh = back().add_to(site.scene, "back panel", materials.matt);
    site.place_named(mesh, Some(billboard), DAffine3::from_translation(DVec3::NEG_Z * f64::from(GAP))).map(drop)
}

fn front() -> Shape {
    let [across, down] = SQUARES.map(cuts);
    let color = |middle: Vec2| {
        let square = (middle - Vec2::new(across[0], down[0])) / TESSERA;
        Some(if MOSAIC[square.y as usize].as_bytes()[square.x as usize] == b'#' { WHITE } else { LAPIS })
    };
    upright(patchwork(&across, &down, color))
}

/// Larger than the front, so that it shows as a border, and seen from both sides.
fn back() -> Shape {
    let [across, down] = SQUARES.map(|count| cuts(count + 1));
    upright(patchwork(&across, &down, |_| Some(VERMILION))).around(2)
}

/// They end under the back panel, so that only the panels overlap.
fn legs() -> Shape {
    let height = CENTRE_HEIGHT - (SQUARES[1] + 1) as f32 * TESSERA / 2.0;
    block(0.9, height, 0.9, IRON).moved(8.0, 0.0, 0.0).around(2).moved(0.0, -CENTRE_HEIGHT, -GAP)
}

fn cuts(count: usize) -> Vec<f32> {
    (0..=count).map(|cut| (cut as f32 - count as f32 / 2.0) * TESSERA).collect()
}

fn upright(level: Shape) -> Shape {
    level.rotated(Quat::from_rotation_x(FRAC_PI_2))
}
