//! Where a visit starts, and the named cameras.

use glam::{DAffine3, DMat3, DVec3, dvec3};

use crate::scene::{FileCamera, FileLens, Handling, Node, NodeId, Scene, Setting};

pub const OPENING: Setting =
    Setting { eye: dvec3(-17.0, 16.0, 33.0), target: dvec3(-5.0, 7.5, -24.0), speed: 20.0, haze_distance: 1500.0 };

const NEAR: f64 = 0.5;
/// Beyond the hills of the largest town.
const FAR: f64 = 20_000.0;

pub struct Viewpoint {
    name: &'static str,
    eye: DVec3,
    target: DVec3,
    lens: FileLens,
}

pub const fn perspective(degrees: f64) -> FileLens {
    FileLens::Perspective { fov_y: degrees.to_radians() }
}

pub const CAMERAS: [Viewpoint; 6] = [
    Viewpoint {
        name: "colonnade",
        eye: dvec3(-1.2, 2.0, -20.5),
        target: dvec3(0.0, 7.0, -100.0),
        lens: perspective(60.0),
    },
    Viewpoint {
        name: "orrery",
        eye: dvec3(-30.0, 19.0, 19.0),
        target: dvec3(-26.0, 20.5, -12.0),
        lens: perspective(45.0),
    },
    Viewpoint { name: "canal", eye: dvec3(62.0, 13.0, 88.0), target: dvec3(0.0, 3.0, 50.0), lens: perspective(50.0) },
    Viewpoint {
        name: "aerial",
        eye: dvec3(-62.0, 70.0, 108.0),
        target: dvec3(0.0, 4.0, -30.0),
        lens: perspective(52.0),
    },
    Viewpoint {
        name: "isometric",
        eye: dvec3(-100.0, 100.0, 50.0),
        target: dvec3(0.0, 0.0, -50.0),
        lens: FileLens::Orthographic { height: 160.0 },
    },
    Viewpoint {
        name: "panels",
        eye: dvec3(-17.0, 30.0, 33.0),
        target: dvec3(120.0, 27.0, -120.0),
        lens: perspective(5.0),
    },
];

pub fn add_cameras(scene: &mut Scene) {
    for view in &CAMERAS {
        let parent_from_node = DAffine3::from_mat3_translation(level_axes(view.eye, view.target), view.eye);
        let node = scene.add_node(Node { name: Some(view.name.into()), parent_from_node, ..Node::default() });
        scene.cameras.push(camera(view.name, node, view.lens));
    }
}

pub fn camera(name: &str, node: NodeId, lens: FileLens) -> FileCamera {
    FileCamera {
        name: name.into(),
        node,
        lens,
        aspect: None,
        near: NEAR,
        far: FAR,
        handling: Handling::default(),
        photograph: None,
    }
}

/// Right, up and back.
pub fn level_axes(eye: DVec3, target: DVec3) -> DMat3 {
    let back = (eye - target).normalize();
    let right = DVec3::Y.cross(back).normalize();
    DMat3::from_cols(right, back.cross(right), back)
}
