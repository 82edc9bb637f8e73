//! The domed basilica that closes the colonnade, and its small cousin the chapel. Both face +Z.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::Vec2;

use super::facades::{NAVE_ROWS, facade};
use super::palette::{GOLD, MARBLE, ROOF_TILE, Rgb, TRAVERTINE, VERDIGRIS};
use super::roofs::{Ends, roof};
use super::shape::Shape;
use super::solids::{four_sides, lathe, round, sphere};

pub const LENGTH: f32 = 36.0;

pub fn basilica() -> Shape {
    const NAVE_HEIGHT: f32 = 16.0;
    let arm = hall(LENGTH, 20.0, NAVE_HEIGHT, MARBLE);
    let transept = hall(54.0, 18.0, NAVE_HEIGHT - 3.0, TRAVERTINE);
    let lantern = drum(1.5, 3.0, 8).and(lathe(&[(1.5, 3.0), (2.0, 3.2), (0.0, 5.6)], 8, VERDIGRIS));
    let lantern = lantern.and(sphere(0.55, 8, GOLD).moved(0.0, 5.9, 0.0));
    let crossing = lathe(&[(9.6, 0.0), (9.6, 5.5), (9.0, 6.0)], 16, MARBLE)
        .and(drum(9.0, 6.0, 16).moved(0.0, 6.0, 0.0))
        .and(dome(9.0, 16, VERDIGRIS).moved(0.0, 12.0, 0.0))
        .and(lantern.moved(0.0, 22.6, 0.0));
    arm.turned(FRAC_PI_2).and(transept).and(crossing.moved(0.0, NAVE_HEIGHT, 0.0))
}

pub fn chapel() -> Shape {
    let cupola = drum(3.6, 7.0, 8).and(dome(3.6, 8, ROOF_TILE).moved(0.0, 7.0, 0.0));
    hall(22.0, 12.0, 9.0, MARBLE).turned(FRAC_PI_2).and(cupola.moved(0.0, 9.0, -4.0))
}

/// Arched walls under a gabled roof whose ridge runs along X.
fn hall(length: f32, width: f32, height: f32, stone: Rgb) -> Shape {
    let bay = height * 0.45;
    let side = |length: f32| facade(Vec2::new(length, height), 0..(length / bay).round() as usize, NAVE_ROWS, stone);
    let top = roof(length, width, Ends::Gabled(stone), ROOF_TILE).moved(0.0, height, 0.0);
    four_sides(length, width, side).grounded(0.7, height).and(top)
}

fn drum(radius: f32, height: f32, sides: u32) -> Shape {
    let side = 2.0 * radius * (PI / sides as f32).tan();
    facade(Vec2::new(side, height), 0..1, NAVE_ROWS, MARBLE).moved(0.0, 0.0, radius).around(sides)
}

/// A little taller than a hemisphere, on a cornice.
fn dome(radius: f32, sides: u32, color: Rgb) -> Shape {
    const STILT: f32 = 1.15;
    let (bands, foot) = (sides / 2 - 1, 0.08 * radius);
    let parallel = |band: u32| {
        let (sin, cos) = (FRAC_PI_2 * band as f32 / bands as f32).sin_cos();
        (radius * cos.max(0.0), foot + STILT * radius * sin)
    };
    let profile: Vec<_> = (0..=bands).map(parallel).collect();
    let cornice = round(&[(radius, 0.0), (radius + foot, foot), (radius, foot)], sides, MARBLE);
    cornice.and(lathe(&profile, sides, color).grounded(0.75, radius))
}
