//! An orrery of nested spaces: a tilted spindle carries wheels, a wheel its planet, and a planet the orbit of its moon.

use std::f64::consts::TAU;

use glam::{DAffine3, DQuat, DVec3, Vec3};

use super::axes::triad;
use super::furniture::basin;
use super::kit::Materials;
use super::palette::{BRASS, MARBLE, Rgb, SUN, WHITE};
use super::shape::Shape;
use super::site::Site;
use super::solids::{hoop, rod, round, sphere};
use crate::scene::{Animation, Channel, Curve, Interpolation, NodeId, Property, Target, Trs};

pub const POSITION: Vec3 = Vec3::new(-27.0, 0.0, -12.0);
/// Where the tilted spindle meets its pedestal.
const JOINT_HEIGHT: f32 = 17.5;
const TILT: f64 = 0.42;
/// Along the spindle, to the plane that the sun and planets share.
const SUN_HEIGHT: f32 = 5.2;
const SUN_RADIUS: f32 = 2.1;

/// Every turn is complete in this many seconds, so that the clip repeats with no jump.
pub const PERIOD: f64 = 60.0;

struct Planet {
    name: &'static str,
    colors: [Rgb; 2],
    radius: f32,
    orbit: f32,
    /// How far up the spindle its wheel is.
    wheel_height: f32,
    /// Where it starts, in radians.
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

/// The part that stands still.
fn pedestal() -> Shape {
    let top = JOINT_HEIGHT - 0.5;
    let foot = [(2.8, 0.4), (2.8, 1.2), (2.0, 1.2), (2.0, 2.2), (1.25, 3.0)];
    let profile = [&foot[..], &[(0.75, top - 1.0), (1.4, top - 0.3), (1.4, top), (0.0, top)]].concat();
    let joint = sphere(0.8, 12, BRASS).moved(0.0, JOINT_HEIGHT, 0.0);
    basin(7.5, 40).and(round(&profile, 20, MARBLE).grounded(0.7, 3.0)).and(joint)
}

/// The town's first clip, which gains a channel for each wheel that there is room for.
const CLIP: usize = 0;

pub fn clip() -> Animation {
    Animation::new("orrery".into(), PERIOD as f32, Vec::new())
}

pub fn raise(site: &mut Site, materials: &Materials) -> Option<()> {
    let mesh = pedestal().add_to(site.scene, "orrery", materials.matt);
    let base = site.place_named(mesh, None, DAffine3::from_translation(POSITION.as_dvec3()))?;

    let mesh = rod(Vec3::ZERO, Vec3::Y * SUN_HEIGHT, 0.28, BRASS).add_to(site.scene, "spindle", materials.metal);
    let spindle = site.place_named(mesh, Some(base), lifted(JOINT_HEIGHT) * DAffine3::from_rotation_x(TILT))?;

    let mesh = sphere(SUN_RADIUS, 28, SUN).add_to(site.scene, "Sun", materials.glowing);
    site.place_named(mesh, Some(spindle), lifted(SUN_HEIGHT))?;
    PLANETS.iter().try_for_each(|planet| planet.raise(site, materials, spindle))
}

impl Planet {
    fn raise(&self, site: &mut Site, materials: &Materials, spindle: NodeId) -> Option<()> {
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
        self.moon.map_or(Some(()), |moon| self.raise_moon(site, materials, planet, moon))
    }

    fn raise_moon(&self, site: &mut Site, materials: &Materials, planet: NodeId, name: &str) -> Option<()> {
        /// Against the planet's own turn.
        const SECONDS_A_MONTH: f64 = -3.75;
        let distance = self.radius + 0.75;
        let mesh = hoop(distance, 0.06, 28, BRASS).add_to(site.scene, format!("{name}'s orbit"), materials.metal);
        let orbit = site.place_named(mesh, Some(planet), DAffine3::from_rotation_y(1.0))?;
        spin(site, orbit, SECONDS_A_MONTH);

        let mesh = sphere(0.34, 12, WHITE).add_to(site.scene, name, materials.enamel);
        site.place_named(mesh, Some(orbit), DAffine3::from_translation(DVec3::NEG_X * f64::from(distance))).map(drop)
    }

    /// Pale toward the poles, and pierced by its own axes so that its turning shows.
    fn globe(&self) -> Shape {
        let [equator, pole] = self.colors;
        let ball = sphere(self.radius, 20, equator)
            .with_vertices(|vertex| vertex.color = vertex.color.lerp(pole.linear(), vertex.normal.y.powi(4)));
        ball.and(triad(self.radius + 1.1))
    }
}

/// A rim on three spokes, with a post on the spoke along +X.
fn wheel(radius: f32, post: f32) -> Shape {
    let rim = Vec3::X * radius;
    hoop(radius, 0.17, 56, BRASS)
        .and(rod(Vec3::ZERO, rim, 0.07, BRASS).around(3))
        .and(rod(rim, rim.with_y(post), 0.09, BRASS))
        .and(rod(Vec3::Y * -0.2, Vec3::Y * 0.2, 0.6, BRASS))
}

fn lifted(height: f32) -> DAffine3 {
    DAffine3::from_translation(DVec3::Y * f64::from(height))
}

fn spin(site: &mut Site, node: NodeId, seconds_a_turn: f64) {
    /// Linear keys turn by the shorter way, so they must be less than half a turn apart.
    const KEYS_A_TURN: f64 = 4.0;
    let rest = Trs::of(site.scene.node(node).parent_from_node);
    let last = (KEYS_A_TURN * PERIOD / seconds_a_turn.abs()).round();
    let times = (0..=last as u32).map(|key| f64::from(key) / last * PERIOD);
    let rotations = times.clone().map(|time| rest.rotation * DQuat::from_rotation_y(TAU * time / seconds_a_turn));
    let curve = Curve {
        times: times.map(|time| time as f32).collect(),
        values: rotations.flat_map(|rotation| rotation.as_quat().to_array()).collect(),
        interpolation: Interpolation::Linear,
    };
    site.scene.rest_poses.insert(node, rest);
    site.scene.animations[CLIP].channels.push(Channel { target: Target::Node(node, Property::Rotation), curve });
}
