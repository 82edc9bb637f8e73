//! The three exhibits that demonstrate something: the world's axes, a billboard that z-fights, and an orrery, which
//! shows a transform hierarchy.

use std::f32::consts::FRAC_PI_2;
use std::f64::consts::TAU;

use glam::{DAffine3, DQuat, DVec3, IVec2, Quat, Vec2, Vec3};

use super::blocks::centre_of;
use super::kit::Materials;
use super::palette::{AXIS_X, AXIS_Y, AXIS_Z, BRASS, IRON, LAPIS, MARBLE, Rgb, SUN, VERMILION, WHITE};
use super::plan::Site;
use super::props::basin;
use super::shape::{Shape, block, patchwork, rod, smooth_lathe, sphere, torus};
use crate::scene::{Animation, Channel, Curve, Interpolation, NodeId, Property, Target, Trs};

const ARROW_LENGTH: f32 = 9.5;
const ARROW_RADIUS: f32 = 0.3;
const LETTER_HALF_SIZE: Vec2 = Vec2::new(0.85, 1.1);

/// A line between two points, in a letter's box of −1 to 1.
type Stroke = [[f32; 2]; 2];

struct Axis {
    name: &'static str,
    direction: Vec3,
    color: Rgb,
    /// The offset from the arrow's tip to the middle of its letter.
    letter_offset: Vec3,
    letter: &'static [Stroke],
}

const AXES: [Axis; 3] = [
    Axis {
        name: "X axis",
        direction: Vec3::X,
        color: AXIS_X,
        letter_offset: Vec3::new(1.5, 1.0, 0.0),
        letter: &[[[-1.0, -1.0], [1.0, 1.0]], [[-1.0, 1.0], [1.0, -1.0]]],
    },
    Axis {
        name: "Y axis",
        direction: Vec3::Y,
        color: AXIS_Y,
        letter_offset: Vec3::new(0.0, 1.9, 0.0),
        letter: &[[[-1.0, 1.0], [0.0, 0.0]], [[1.0, 1.0], [0.0, 0.0]], [[0.0, 0.0], [0.0, -1.0]]],
    },
    Axis {
        name: "Z axis",
        direction: Vec3::Z,
        color: AXIS_Z,
        letter_offset: Vec3::new(2.3, 0.8, 0.0),
        letter: &[[[-1.0, 1.0], [1.0, 1.0]], [[1.0, 1.0], [-1.0, -1.0]], [[-1.0, -1.0], [1.0, -1.0]]],
    },
];

/// Places the world's X, Y and Z axes at the origin, as red, green and blue arrows with letters.
pub fn place_axes(site: &mut Site, materials: &Materials) {
    for axis in &AXES {
        let mesh = axis.lettered().add_to(site.scene, axis.name, materials.enamel);
        site.place_named(mesh, None, DAffine3::IDENTITY);
    }
}

/// Makes three small arrows with no letters, to show an object's local axes.
fn triad(length: f32) -> Shape {
    AXES.iter().map(|axis| axis.arrow(length, 0.07, 6)).collect()
}

impl Axis {
    fn arrow(&self, length: f32, radius: f32, sides: u32) -> Shape {
        let neck = length - 7.0 * radius;
        smooth_lathe(
            &[(0.0, 0.0), (radius, radius), (radius, neck), (2.6 * radius, neck), (0.0, length)],
            sides,
            self.color,
        )
        .rotated(Quat::from_rotation_arc(Vec3::Y, self.direction))
    }

    /// Makes the arrow with its letter, which is read from +Z. A flat white rim sets the letter off from the
    /// background.
    fn lettered(&self) -> Shape {
        let centre = self.direction * ARROW_LENGTH + self.letter_offset;
        let rim = self.strokes(0.36, WHITE).scaled(1.0, 1.0, 0.25);
        let letter = self.strokes(0.21, self.color).and(rim).moved(centre.x, centre.y, centre.z);
        letter.and(self.arrow(ARROW_LENGTH, ARROW_RADIUS, 16))
    }

    fn strokes(&self, pen_radius: f32, color: Rgb) -> Shape {
        let stroke = |ends: &Stroke| {
            let [from, to] = ends.map(|end| (Vec2::from(end) * LETTER_HALF_SIZE).extend(0.0));
            let cap = |end: Vec3| sphere(pen_radius, 10, color).moved(end.x, end.y, 0.0);
            rod(from, to, pen_radius, color).and(cap(from)).and(cap(to))
        };
        self.letter.iter().map(stroke).collect()
    }
}

/// The block in which the billboard stands.
pub const PANELS_CELL: IVec2 = IVec2::new(2, -3);
/// The distance between the two panels. At the 200 m of the opening view, a float depth buffer without reverse-Z
/// resolves 5 mm with a near plane of 0.5, but only 2.5 m with one of 0.001.
const PANEL_GAP: f32 = 0.3;
const PANEL_CENTRE_HEIGHT: f32 = 27.0;
const SQUARE_SIZE: f32 = 1.0;

/// The front panel's picture, in which each square is two triangles. Depth is rounded separately at every vertex, so
/// the z-fighting breaks into shards. Two plain rectangles might round alike, and one would simply win.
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

/// Returns the middle of the front panel, which faces +Z.
fn panels_centre() -> DVec3 {
    centre_of(PANELS_CELL).with_y(PANEL_CENTRE_HEIGHT.into())
}

/// Places a billboard of two panels, one just behind the other. They are the only surfaces that are meant to z-fight.
pub fn place_panels(site: &mut Site, materials: &Materials) -> Option<()> {
    let mesh = billboard_legs().add_to(site.scene, "billboard", materials.matt);
    let billboard = site.place_named(mesh, None, DAffine3::from_translation(panels_centre()))?;

    let mesh = front_panel().add_to(site.scene, "front panel", materials.matt);
    site.place_named(mesh, Some(billboard), DAffine3::IDENTITY)?;

    let mesh = back_panel().add_to(site.scene, "back panel", materials.matt);
    site.place_named(mesh, Some(billboard), DAffine3::from_translation(DVec3::NEG_Z * f64::from(PANEL_GAP)))?;
    Some(())
}

fn front_panel() -> Shape {
    let [across, down] = SQUARES.map(square_edges);
    let color = |middle: Vec2| {
        let square = (middle - Vec2::new(across[0], down[0])) / SQUARE_SIZE;
        Some(if MOSAIC[square.y as usize].as_bytes()[square.x as usize] == b'#' { WHITE } else { LAPIS })
    };
    upright(patchwork(&across, &down, color))
}

/// Makes the double-sided back panel. It is larger than the front one, so that it shows as a border.
fn back_panel() -> Shape {
    let [across, down] = SQUARES.map(|count| square_edges(count + 1));
    upright(patchwork(&across, &down, |_| Some(VERMILION))).radial_copies(2)
}

/// Makes the legs. They end under the back panel, so that only the panels overlap.
fn billboard_legs() -> Shape {
    let height = PANEL_CENTRE_HEIGHT - (SQUARES[1] + 1) as f32 * SQUARE_SIZE / 2.0;
    block(0.9, height, 0.9, IRON).moved(8.0, 0.0, 0.0).radial_copies(2).moved(0.0, -PANEL_CENTRE_HEIGHT, -PANEL_GAP)
}

fn square_edges(count: usize) -> Vec<f32> {
    (0..=count).map(|cut| (cut as f32 - count as f32 / 2.0) * SQUARE_SIZE).collect()
}

fn upright(level: Shape) -> Shape {
    level.rotated(Quat::from_rotation_x(FRAC_PI_2))
}

const ORRERY_POSITION: Vec3 = Vec3::new(-27.0, 0.0, -12.0);
/// The height at which the orrery's tilted spindle meets its pedestal.
const JOINT_HEIGHT: f32 = 17.5;
const SPINDLE_TILT: f64 = 0.42;
/// The distance along the spindle to the plane of the sun and the planets.
const SUN_HEIGHT: f32 = 5.2;
const SUN_RADIUS: f32 = 2.1;

/// Every rotation completes a whole number of turns in this many seconds, so that the clip loops without a jump.
const ORRERY_PERIOD: f64 = 60.0;

struct Planet {
    name: &'static str,
    colors: [Rgb; 2],
    radius: f32,
    orbit: f32,
    /// The distance along the spindle to the planet's wheel.
    wheel_height: f32,
    /// The planet's starting angle, in radians.
    phase: f64,
    seconds_a_year: f64,
    moon: Option<&'static str>,
}

const PLANETS: [Planet; 3] = [
    Planet {
        name: "Mercury",
        colors: [Rgb(0xD9573B), Rgb(0xF0A070)],
        radius: 0.9,
        orbit: 4.0,
        wheel_height: 2.6,
        phase: 3.2,
        seconds_a_year: 15.0,
        moon: None,
    },
    Planet {
        name: "Earth",
        colors: [Rgb(0x2F78C8), Rgb(0x8FD0E0)],
        radius: 1.3,
        orbit: 7.9,
        wheel_height: 1.8,
        phase: 0.3,
        seconds_a_year: 30.0,
        moon: Some("Moon"),
    },
    Planet {
        name: "Jupiter",
        colors: [Rgb(0x8A55B0), Rgb(0xEBD9F0)],
        radius: 1.5,
        orbit: 12.6,
        wheel_height: 1.0,
        phase: 2.5,
        seconds_a_year: 60.0,
        moon: Some("Europa"),
    },
];

/// Makes the part of the orrery that stands still.
fn pedestal() -> Shape {
    let top = JOINT_HEIGHT - 0.5;
    let foot = [(2.8, 0.4), (2.8, 1.2), (2.0, 1.2), (2.0, 2.2), (1.25, 3.0)];
    let profile = [&foot[..], &[(0.75, top - 1.0), (1.4, top - 0.3), (1.4, top), (0.0, top)]].concat();
    let joint = sphere(0.8, 12, BRASS).moved(0.0, JOINT_HEIGHT, 0.0);
    basin(7.5, 40).and(smooth_lathe(&profile, 20, MARBLE).darkened_at_base(0.7, 3.0)).and(joint)
}

/// The index of the orrery's animation clip.
const ORRERY_CLIP: usize = 0;

/// Returns the orrery's clip with no channels. Each rotating part that is placed adds one.
pub fn orrery_clip() -> Animation {
    Animation::new("orrery".into(), ORRERY_PERIOD as f32, Vec::new())
}

/// Places an orrery of nested coordinate spaces. A tilted spindle carries the wheels, each wheel carries its planet,
/// and a planet carries the orbit of its moon.
pub fn place_orrery(site: &mut Site, materials: &Materials) -> Option<()> {
    let mesh = pedestal().add_to(site.scene, "orrery", materials.matt);
    let base = site.place_named(mesh, None, DAffine3::from_translation(ORRERY_POSITION.as_dvec3()))?;

    let mesh = rod(Vec3::ZERO, Vec3::Y * SUN_HEIGHT, 0.28, BRASS).add_to(site.scene, "spindle", materials.metal);
    let spindle = site.place_named(mesh, Some(base), lifted(JOINT_HEIGHT) * DAffine3::from_rotation_x(SPINDLE_TILT))?;

    let mesh = sphere(SUN_RADIUS, 28, SUN).add_to(site.scene, "Sun", materials.glowing);
    site.place_named(mesh, Some(spindle), lifted(SUN_HEIGHT))?;
    for planet in &PLANETS {
        planet.place(site, materials, spindle)?;
    }
    Some(())
}

impl Planet {
    fn place(&self, site: &mut Site, materials: &Materials, spindle: NodeId) -> Option<()> {
        const AXIAL_TILT: f64 = 0.4;
        const SECONDS_A_DAY: f64 = 10.0;
        let post = SUN_HEIGHT - self.wheel_height;
        let mesh = wheel(self.orbit, post).add_to(site.scene, format!("{}'s orbit", self.name), materials.metal);
        let start = lifted(self.wheel_height) * DAffine3::from_rotation_y(self.phase);
        let orbit = site.place_named(mesh, Some(spindle), start)?;
        spin(site, orbit, self.seconds_a_year);

        let mesh = self.globe().add_to(site.scene, self.name, materials.enamel);
        let on_post = DAffine3::from_translation(Vec3::new(self.orbit, post, 0.0).as_dvec3());
        let planet = site.place_named(mesh, Some(orbit), on_post * DAffine3::from_rotation_z(AXIAL_TILT))?;
        spin(site, planet, SECONDS_A_DAY);
        if let Some(moon) = self.moon {
            self.place_moon(site, materials, planet, moon)?;
        }
        Some(())
    }

    fn place_moon(&self, site: &mut Site, materials: &Materials, planet: NodeId, name: &str) -> Option<()> {
        /// This is relative to the planet, which is itself rotating.
        const SECONDS_A_MONTH: f64 = -3.75;
        let distance = self.radius + 0.75;
        let mesh = torus(distance, 0.06, 28, BRASS).add_to(site.scene, format!("{name}'s orbit"), materials.metal);
        let orbit = site.place_named(mesh, Some(planet), DAffine3::from_rotation_y(1.0))?;
        spin(site, orbit, SECONDS_A_MONTH);

        let mesh = sphere(0.34, 12, WHITE).add_to(site.scene, name, materials.enamel);
        site.place_named(mesh, Some(orbit), DAffine3::from_translation(DVec3::NEG_X * f64::from(distance)))?;
        Some(())
    }

    /// Makes a planet that is paler toward its poles. Its local axes stick out of it, so that its rotation shows.
    fn globe(&self) -> Shape {
        let [equator, pole] = self.colors;
        let ball = sphere(self.radius, 20, equator)
            .with_vertices(|vertex| vertex.color = vertex.color.lerp(pole.linear(), vertex.normal.y.powi(4)));
        ball.and(triad(self.radius + 1.1))
    }
}

/// Makes a rim on three spokes, with a post on the spoke along +X.
fn wheel(radius: f32, post: f32) -> Shape {
    let rim = Vec3::X * radius;
    torus(radius, 0.17, 56, BRASS)
        .and(rod(Vec3::ZERO, rim, 0.07, BRASS).radial_copies(3))
        .and(rod(rim, rim.with_y(post), 0.09, BRASS))
        .and(rod(Vec3::Y * -0.2, Vec3::Y * 0.2, 0.6, BRASS))
}

fn lifted(height: f32) -> DAffine3 {
    DAffine3::from_translation(DVec3::Y * f64::from(height))
}

/// Adds an animation channel that rotates `node` about its own Y axis.
fn spin(site: &mut Site, node: NodeId, seconds_a_turn: f64) {
    /// Interpolation takes the shorter arc, so keyframes must be less than half a turn apart.
    const KEYS_A_TURN: f64 = 4.0;
    let rest = Trs::of(site.scene.node(node).parent_from_node);
    let last = (KEYS_A_TURN * ORRERY_PERIOD / seconds_a_turn.abs()).round();
    let times = (0..=last as u32).map(|key| f64::from(key) / last * ORRERY_PERIOD);
    let rotations = times.clone().map(|time| rest.rotation * DQuat::from_rotation_y(TAU * time / seconds_a_turn));
    let curve = Curve {
        times: times.map(|time| time as f32).collect(),
        values: rotations.flat_map(|rotation| rotation.as_quat().to_array()).collect(),
        interpolation: Interpolation::Linear,
    };
    site.scene.rest_poses.insert(node, rest);
    site.scene.animations[ORRERY_CLIP].channels.push(Channel { target: Target::Node(node, Property::Rotation), curve });
}
