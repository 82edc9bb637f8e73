//! The pictures on walls and roofs, which give a building its windows for no triangles.
//!
//! They are nearly grey, and vertex colours tint them. UVs count cells: `u` is bays, which repeat, and `v` is rows from
//! the top. The first row is blank, for faces with no UVs of their own; the second is roof tiles; the rest are walls.

use std::ops::Range;

use glam::{Affine2, Vec2};

use super::canvas::{CELL, Canvas, Cell};
use super::palette::matt;
use super::palette::{GLASS, Rgb, TIMBER, WHITE};
use super::plan::any_of;
use super::shape::Shape;
use super::solids::wall;
use crate::scene::{Maps, Material, MaterialId, Sampler, Scene, Texture, Wrap};

pub const ROOF_ROW: usize = 1;
const FIRST_WALL_ROW: usize = 2;
pub const BELFRY_ROWS: Range<usize> = 2..3;
pub const NAVE_ROWS: Range<usize> = 3..4;
pub const SHAFT_ROWS: Range<usize> = 4..8;

const BAYS: usize = 4;
/// Below white, so that trim can be lighter than the wall.
const WALL: Rgb = Rgb(0xF0F0F0);
const JOINT: Rgb = Rgb(0xDEDCDA);
const PLINTH: Rgb = Rgb(0xC9C7C6);
const GLOOM: Rgb = Rgb(0x505262);
const FLOWERS: Rgb = Rgb(0xD2504E);
const LEAVES: Rgb = Rgb(0x5E8A50);

/// A wall at z = 0 that faces +Z and shows the given cells.
pub fn facade(size: Vec2, bays: Range<usize>, rows: Range<usize>, color: Rgb) -> Shape {
    let top_left = Vec2::new(bays.start as f32, rows.start as f32);
    let cells = Vec2::new(bays.len() as f32, rows.len() as f32);
    wall([-size.x / 2.0, size.x / 2.0], [0.0, size.y], color)
        .mapped(|corner| top_left + cells * Vec2::new(0.5 + corner.x / size.x, 1.0 - corner.y / size.y))
}

pub fn house_rows(storeys: usize) -> Range<usize> {
    FIRST_WALL_ROW..FIRST_WALL_ROW + storeys
}

/// Shuttered windows over a row of doors and shops.
pub fn plaster(scene: &mut Scene, storeys: usize, shutters: Rgb) -> MaterialId {
    let rows = house_rows(storeys);
    let street_row = rows.end - 1;
    add_material(scene, &format!("plaster, {storeys} storeys"), rows.end, |cell, bay, row| {
        if row == street_row {
            street_front(cell, bay, shutters);
        } else {
            window(cell, bay + 3 * row, shutters);
        }
        if row == rows.start {
            shadow_of_eaves(cell);
        }
    })
}

/// Coursed stone with round arches, for towers and churches.
pub fn masonry(scene: &mut Scene) -> MaterialId {
    add_material(scene, "masonry", SHAFT_ROWS.end, |cell, bay, row| {
        stone_courses(cell);
        if BELFRY_ROWS.contains(&row) {
            framed_arch(cell, 12..28, 12..50);
            framed_arch(cell, 36..52, 12..50);
            cell.rectangle(0..CELL, 0..5, WHITE);
            cell.darken(57..CELL, 0.75);
        } else if NAVE_ROWS.contains(&row) {
            framed_arch(cell, 22..42, 16..50);
            cell.rectangle(0..4, 0..CELL, WHITE);
            cell.rectangle(60..CELL, 0..CELL, WHITE);
            cell.darken(59..CELL, 0.78);
        } else if row == SHAFT_ROWS.start || (bay + row).is_multiple_of(2) {
            framed_arch(cell, 27..37, 26..42);
        }
    })
}

/// `paint_wall` is given each wall cell with its bay and row.
fn add_material(
    scene: &mut Scene,
    name: &str,
    rows: usize,
    paint_wall: impl Fn(&mut Cell, usize, usize),
) -> MaterialId {
    let mut canvas = Canvas::new(BAYS, rows, WALL);
    for bay in 0..BAYS {
        roof_tiles(&mut canvas.cell(bay, ROOF_ROW), bay);
        (FIRST_WALL_ROW..rows).for_each(|row| paint_wall(&mut canvas.cell(bay, row), bay, row));
    }
    let texture = Texture {
        sampler: Sampler { wrap_v: Wrap::Clamp, ..Sampler::default() },
        image_from_uv: Affine2::from_scale(Vec2::new(BAYS as f32, rows as f32).recip()),
        ..Texture::new(scene.add_image(canvas.into_image(name)))
    };
    let maps = Maps { base_color: Some(texture), ..Maps::default() };
    scene.add_material(Material { name: name.into(), maps, ..matt() })
}

fn roof_tiles(cell: &mut Cell, bay: usize) {
    const TILE: usize = 8;
    const WEATHERING: [Rgb; 4] = [WHITE, Rgb(0xF4F4F4), Rgb(0xEAECEC), Rgb(0xFAF6F0)];
    let mut random = fastrand::Rng::with_seed(bay as u64);
    for x in (0..CELL).step_by(TILE) {
        for y in (0..CELL).step_by(TILE) {
            cell.rectangle(x..x + TILE, y..y + TILE, *any_of(&mut random, &WEATHERING));
        }
        cell.rectangle(x..x + 2, 0..CELL, Rgb(0xCFCBCB));
    }
}

fn window(cell: &mut Cell, variant: usize, shutters: Rgb) {
    cell.rectangle(21..43, 10..46, WHITE);
    if variant % 5 == 3 {
        cell.rectangle(23..41, 13..43, shutters);
        cell.rectangle(31..33, 13..43, GLOOM);
    } else {
        cell.rectangle(23..41, 13..43, GLASS);
        cell.rectangle(31..33, 13..43, PLINTH);
        cell.rectangle(23..41, 32..33, PLINTH);
        cell.rectangle(13..22, 13..43, shutters);
        cell.rectangle(42..51, 13..43, shutters);
    }
    cell.rectangle(20..44, 8..10, PLINTH);
    if variant % 7 == 2 {
        cell.rectangle(22..42, 9..14, LEAVES);
        (23..41).step_by(5).for_each(|x| cell.rectangle(x..x + 3, 13..16, FLOWERS));
    }
}

fn street_front(cell: &mut Cell, bay: usize, shutters: Rgb) {
    cell.rectangle(0..CELL, 0..9, PLINTH);
    cell.rectangle(0..CELL, 60..CELL, WHITE);
    cell.rectangle(0..CELL, 58..60, PLINTH);
    match bay {
        1 => {
            cell.arch(17..47, 0..52, WHITE);
            cell.arch(20..44, 0..49, TIMBER);
            cell.rectangle(31..33, 0..49, GLOOM);
        }
        3 => {
            cell.arch(9..55, 0..53, WHITE);
            cell.arch(12..52, 0..50, GLASS);
            cell.rectangle(12..52, 0..10, shutters);
            cell.rectangle(12..52, 31..34, shutters);
        }
        _ => {
            cell.rectangle(21..43, 19..47, WHITE);
            cell.rectangle(24..40, 22..44, GLASS);
            cell.rectangle(31..33, 22..44, PLINTH);
        }
    }
}

fn shadow_of_eaves(cell: &mut Cell) {
    (46..50).for_each(|lowest| cell.darken(lowest..CELL, 0.93));
}

fn stone_courses(cell: &mut Cell) {
    const COURSE: usize = 8;
    for (course, y) in (0..CELL).step_by(COURSE).enumerate() {
        cell.rectangle(0..CELL, y..y + 1, JOINT);
        for x in (course % 2 * COURSE..CELL).step_by(2 * COURSE) {
            cell.rectangle(x..x + 1, y..y + COURSE, JOINT);
        }
    }
}

fn framed_arch(cell: &mut Cell, across: Range<usize>, up: Range<usize>) {
    const FRAME: usize = 3;
    cell.arch(across.start - FRAME..across.end + FRAME, up.start - FRAME..up.end + FRAME, WHITE);
    cell.arch(across, up, GLOOM);
}
