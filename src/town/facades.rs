//! The procedural textures of walls and roofs, which give a building its windows without any triangles.
//!
//! Each texture is an atlas of square cells. It is nearly grey, and vertex colours tint it. UVs count cells: `u` counts
//! bays (one window's width of wall), which repeat, and `v` counts rows from the top. The first row is blank, for faces
//! with no UVs of their own. The second has roof tiles, and the rest have walls.

use std::ops::Range;

use glam::{Affine2, Vec2};

use super::palette::{GLASS, Rgb, TIMBER, WHITE, matt};
use super::plan::choose;
use super::shape::{Shape, wall};
use crate::scene::{ColorSpace, Image, Maps, Material, MaterialId, Sampler, Scene, Storage, Texture, Wrap};

pub const ROOF_ROW: usize = 1;
const FIRST_WALL_ROW: usize = 2;
pub const BELFRY_ROWS: Range<usize> = 2..3;
pub const NAVE_ROWS: Range<usize> = 3..4;
pub const SHAFT_ROWS: Range<usize> = 4..8;

const BAYS: usize = 4;
/// The wall is darker than white, so that the trim can be lighter than it.
const WALL: Rgb = Rgb(0xF0F0F0);
const JOINT: Rgb = Rgb(0xDEDCDA);
const PLINTH: Rgb = Rgb(0xC9C7C6);
const DARK_OPENING: Rgb = Rgb(0x505262);
const FLOWERS: Rgb = Rgb(0xD2504E);
const LEAVES: Rgb = Rgb(0x5E8A50);

/// Makes a wall at z = 0 that faces +Z and shows the given cells of the atlas.
pub fn facade(size: Vec2, bays: Range<usize>, rows: Range<usize>, color: Rgb) -> Shape {
    let top_left = Vec2::new(bays.start as f32, rows.start as f32);
    let cells = Vec2::new(bays.len() as f32, rows.len() as f32);
    wall([-size.x / 2.0, size.x / 2.0], [0.0, size.y], color)
        .with_uvs(|corner| top_left + cells * Vec2::new(0.5 + corner.x / size.x, 1.0 - corner.y / size.y))
}

/// Returns the atlas rows of a house with this many storeys.
pub fn house_rows(storeys: usize) -> Range<usize> {
    FIRST_WALL_ROW..FIRST_WALL_ROW + storeys
}

/// Adds the material for houses, which has shuttered windows above a row of doors and shops.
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

/// Adds the material for towers and churches, which has courses of stone and round arches.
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

/// Paints an atlas, and adds a material that uses it. `paint_wall` is called with each wall cell, its bay and its row.
fn add_material(
    scene: &mut Scene,
    name: &str,
    rows: usize,
    paint_wall: impl Fn(&mut AtlasCell, usize, usize),
) -> MaterialId {
    let mut atlas = Atlas::new(BAYS, rows, WALL);
    for bay in 0..BAYS {
        roof_tiles(&mut atlas.cell(bay, ROOF_ROW), bay);
        for row in FIRST_WALL_ROW..rows {
            paint_wall(&mut atlas.cell(bay, row), bay, row);
        }
    }
    let texture = Texture {
        sampler: Sampler { wrap_v: Wrap::Clamp, ..Sampler::default() },
        image_from_uv: Affine2::from_scale(Vec2::new(BAYS as f32, rows as f32).recip()),
        ..Texture::new(scene.add_image(atlas.into_image(name)))
    };
    let maps = Maps { base_color: Some(texture), ..Maps::default() };
    scene.add_material(Material { name: name.into(), maps, ..matt() })
}

fn roof_tiles(cell: &mut AtlasCell, bay: usize) {
    const TILE: usize = 8;
    const WEATHERING: [Rgb; 4] = [WHITE, Rgb(0xF4F4F4), Rgb(0xEAECEC), Rgb(0xFAF6F0)];
    let mut random = fastrand::Rng::with_seed(bay as u64);
    for x in (0..CELL).step_by(TILE) {
        for y in (0..CELL).step_by(TILE) {
            cell.rectangle(x..x + TILE, y..y + TILE, *choose(&mut random, &WEATHERING));
        }
        cell.rectangle(x..x + 2, 0..CELL, Rgb(0xCFCBCB));
    }
}

fn window(cell: &mut AtlasCell, variant: usize, shutters: Rgb) {
    cell.rectangle(21..43, 10..46, WHITE);
    if variant % 5 == 3 {
        cell.rectangle(23..41, 13..43, shutters);
        cell.rectangle(31..33, 13..43, DARK_OPENING);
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
        for x in (23..41).step_by(5) {
            cell.rectangle(x..x + 3, 13..16, FLOWERS);
        }
    }
}

fn street_front(cell: &mut AtlasCell, bay: usize, shutters: Rgb) {
    cell.rectangle(0..CELL, 0..9, PLINTH);
    cell.rectangle(0..CELL, 60..CELL, WHITE);
    cell.rectangle(0..CELL, 58..60, PLINTH);
    match bay {
        1 => {
            cell.arch(17..47, 0..52, WHITE);
            cell.arch(20..44, 0..49, TIMBER);
            cell.rectangle(31..33, 0..49, DARK_OPENING);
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

fn shadow_of_eaves(cell: &mut AtlasCell) {
    for lowest in 46..50 {
        cell.darken(lowest..CELL, 0.93);
    }
}

fn stone_courses(cell: &mut AtlasCell) {
    const COURSE: usize = 8;
    for (course, y) in (0..CELL).step_by(COURSE).enumerate() {
        cell.rectangle(0..CELL, y..y + 1, JOINT);
        for x in (course % 2 * COURSE..CELL).step_by(2 * COURSE) {
            cell.rectangle(x..x + 1, y..y + COURSE, JOINT);
        }
    }
}

fn framed_arch(cell: &mut AtlasCell, across: Range<usize>, up: Range<usize>) {
    const FRAME: usize = 3;
    cell.arch(across.start - FRAME..across.end + FRAME, up.start - FRAME..up.end + FRAME, WHITE);
    cell.arch(across, up, DARK_OPENING);
}

/// The side of a cell, in pixels.
const CELL: usize = 64;

/// An RGBA image that is divided into square cells.
struct Atlas {
    width: usize,
    pixels: Vec<[u8; 4]>,
}

impl Atlas {
    fn new(columns: usize, rows: usize, color: Rgb) -> Self {
        Self { width: columns * CELL, pixels: vec![color.rgba(); columns * rows * CELL * CELL] }
    }

    /// Returns one cell to paint in. Rows count from the top.
    fn cell(&mut self, column: usize, row: usize) -> AtlasCell<'_> {
        AtlasCell { stride: self.width, pixels: &mut self.pixels[(row * self.width + column) * CELL..] }
    }

    fn into_image(self, name: &str) -> Image {
        let (width, height) = (self.width as u32, (self.pixels.len() / self.width) as u32);
        Image {
            name: name.into(),
            width,
            height,
            storage: Storage::Rgba,
            bytes: self.pixels.into_flattened(),
            color_space: ColorSpace::Srgb,
        }
    }
}

/// One cell of an atlas. Its coordinates are pixels from its bottom left corner, so that y is up as on a wall.
struct AtlasCell<'a> {
    stride: usize,
    pixels: &'a mut [[u8; 4]],
}

impl AtlasCell<'_> {
    fn line(&mut self, y: usize) -> &mut [[u8; 4]] {
        &mut self.pixels[(CELL - 1 - y) * self.stride..][..CELL]
    }

    fn rectangle(&mut self, across: Range<usize>, up: Range<usize>, color: Rgb) {
        for y in up {
            self.line(y)[across.clone()].fill(color.rgba());
        }
    }

    /// Paints a rectangle whose top is an anti-aliased half circle.
    fn arch(&mut self, across: Range<usize>, up: Range<usize>, color: Rgb) {
        let radius = across.len() as f32 / 2.0;
        let spring = up.end as f32 - radius;
        for y in up {
            let rise = (y as f32 + 0.5 - spring).max(0.0);
            for (x, pixel) in self.line(y)[across.clone()].iter_mut().enumerate() {
                let cover = (radius + 0.5 - (x as f32 + 0.5 - radius).hypot(rise)).clamp(0.0, 1.0);
                for (old, new) in pixel.iter_mut().zip(color.rgba()) {
                    *old = (f32::from(*old) + (f32::from(new) - f32::from(*old)) * cover) as u8;
                }
            }
        }
    }

    /// Multiplies the brightness of the pixel rows `up` by `share`.
    fn darken(&mut self, up: Range<usize>, share: f32) {
        for y in up {
            for channel in self.line(y).iter_mut().flat_map(|pixel| &mut pixel[..3]) {
                *channel = (f32::from(*channel) * share) as u8;
            }
        }
    }
}
