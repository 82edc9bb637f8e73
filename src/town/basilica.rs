//! The domed basilica that closes the colonnade, and its small cousin the chapel. Both face +Z.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::Vec2;

use super::facades::{NAVE_ROWS, facade};
use super::palette::{GOLD, MARBLE, ROOF_TILE, Rgb, SANDSTONE, TIMBER, TRAVERTINE, VERDIGRIS};
use super::roofs::{Ends, roof};
use super::shape::Shape;
use super::solids::{four_sides, lathe, round, sphere, wall};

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
    arm.turned(FRAC_PI_2).and(portal(6.0).moved(0.0, 0.0, LENGTH / 2.0)).and(transept).and(crossing.moved(
        0.0,
        NAVE_HEIGHT,
        0.0,
    ))
}

pub fn chapel() -> Shape {
    let cupola = drum(3.6, 7.0, 8).and(dome(3.6, 8, ROOF_TILE).moved(0.0, 7.0, 0.0));
    hall(22.0, 12.0, 9.0, MARBLE)
        .turned(FRAC_PI_2)
        .and(cupola.moved(0.0, 9.0, -4.0))
        .and(portal(3.2).moved(0.0, 0.0, 11.0))
}

/// Arched walls under a gabled roof whose ridge runs along X.
fn hall(length: f32, width: f32, height: f32, stone: Rgb) -> Shape {
    let bay = height * 0.45;
    let side = |length: f32| facade(Vec2::new(length, height), 0..(length / bay).round() as usize, NAVE_ROWS, stone);
    let top = roof(length, width, Ends::Gabled(stone), ROOF_TILE).moved(0.0, height, 0.0);
    four_sides(length, width, side).grounded(0.8, height).and(top)
}

/// A porch with a round-headed door, against a wall at z = 0.
fn portal(width: f32) -> Shape {
    const DEPTH: f32 = 1.2;
    const ARCH_STEPS: u32 = 6;
    let (half, height) = (width / 2.0, 1.3 * width);
    let (radius, spring) = (0.6 * half, 0.7 * width);
    let on_arch =
        |step: u32| (Vec2::from_angle(PI * step as f32 / ARCH_STEPS as f32) * radius + Vec2::Y * spring).extend(0.0);
    let slice = |step: u32| {
        let (right, left) = (on_arch(step), on_arch(step + 1));
        Shape::face(&[left.with_y(0.0), right.with_y(0.0), right, left], TIMBER)
            .and(Shape::face(&[left, right, right.with_y(height), left.with_y(height)], SANDSTONE))
    };
    let jambs = [[-half, -radius], [radius, half]].map(|span| wall(span, [0.0, height], SANDSTONE));
    let front: Shape = (0..ARCH_STEPS).map(slice).chain(jambs).collect();
    let flanks = wall([-DEPTH, DEPTH], [0.0, height], SANDSTONE).moved(0.0, 0.0, half).turned(FRAC_PI_2).around(2);
    let top = roof(2.0 * DEPTH, width, Ends::Gabled(SANDSTONE), ROOF_TILE).turned(FRAC_PI_2).moved(0.0, height, 0.0);
    front.moved(0.0, 0.0, DEPTH).and(flanks).and(top)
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
