//! Opens files from a temporary folder, and asks questions of the scenes.

use std::fs;
use std::io::{Cursor, Write};
use std::path::PathBuf;

use glam::{DAffine3, DVec3};
use image::{ImageFormat, RgbaImage};
use tempfile::TempDir;

use crate::load::report::Stage;
use crate::load::{self, Progress};
use crate::scene::{Color, Image, Material, NodeId, Primitive, Scene, Storage, Topology};

pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const BLUE: [u8; 4] = [0, 0, 255, 255];
pub const RED_VERTEX: Color = [u16::MAX, 0, 0, u16::MAX];
pub const BLUE_VERTEX: Color = [0, 0, u16::MAX, u16::MAX];

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    #[must_use]
    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Checks that a scene upholds its invariants, and that an error is one line that names the file.
    pub fn try_open(&self, name: &str) -> Result<Scene, String> {
        let progress = Progress::default();
        let outcome = load::open(&self.path(name), &progress).map_err(|error| error.to_string());
        match &outcome {
            Ok(scene) => {
                assert_eq!((progress.stage(), progress.fraction()), (Stage::Done, 1.0));
                assert_promises(scene);
            }
            Err(message) => assert!(message.contains(name) && is_plain(message), "{message:?}"),
        }
        outcome
    }

    #[track_caller]
    pub fn open(&self, name: &str) -> Scene {
        self.try_open(name).unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, name: &str, cause: &str) {
        match self.try_open(name) {
            Ok(scene) => panic!("opened with {:?}, but should be refused for {cause:?}", scene.warnings),
            Err(message) => assert!(message.contains(cause), "{message:?} does not say {cause:?}"),
        }
    }
}

#[track_caller]
pub fn open(name: &str, contents: impl AsRef<[u8]>) -> Scene {
    Folder::new().with(name, contents).open(name)
}

#[track_caller]
pub fn assert_refused(name: &str, contents: impl AsRef<[u8]>, cause: &str) {
    Folder::new().with(name, contents).assert_refused(name, cause);
}

#[track_caller]
pub fn assert_warns(scene: &Scene, text: &str) {
    assert!(scene.warnings.iter().any(|warning| warning.contains(text)), "{:?} lack {text:?}", scene.warnings);
}

#[track_caller]
pub fn assert_bounds(scene: &Scene, min: [f64; 3], max: [f64; 3]) {
    let bounds = scene.summary().bounds;
    assert!(bounds.min.abs_diff_eq(min.into(), 1e-5) && bounds.max.abs_diff_eq(max.into(), 1e-5), "{bounds:?}");
}

/// Counts triangles, lines and points.
pub fn counts(scene: &Scene) -> [u64; 3] {
    let summary = scene.summary();
    [summary.triangles, summary.lines, summary.points]
}

pub fn first_primitive(scene: &Scene) -> &Primitive {
    &scene.meshes[0].primitives[0]
}

pub fn first_material(scene: &Scene) -> &Material {
    scene.material(first_primitive(scene).material)
}

#[track_caller]
pub fn base_image(scene: &Scene) -> &Image {
    let texture = first_material(scene).maps.base_color.unwrap_or_else(|| panic!("no texture: {:?}", scene.warnings));
    &scene.images[texture.image.0 as usize]
}

/// An attribute's value at each corner.
pub fn at_corners<T: Copy>(primitive: &Primitive, attribute: &[T]) -> Vec<T> {
    primitive.indices.iter().map(|&index| attribute[index as usize]).collect()
}

/// Every triangle that is drawn, in the file's coordinates.
pub fn triangles(scene: &Scene) -> Vec<[DVec3; 3]> {
    let mut corners = Vec::new();
    for (id, world_from_node) in scene.placements(scene.all_nodes()) {
        let Some(mesh) = scene.node(id).mesh.map(|mesh| scene.mesh(mesh)) else { continue };
        let world_from_mesh = world_from_node * DAffine3::from_translation(mesh.origin);
        for primitive in mesh.primitives.iter().filter(|primitive| primitive.topology == Topology::Triangles) {
            let own = at_corners(primitive, &primitive.positions);
            corners.extend(own.iter().map(|corner| world_from_mesh.transform_point3(corner.as_dvec3())));
        }
    }
    corners.as_chunks().0.to_vec()
}

/// Each triangle's area as seen from +Z, negative if it faces away.
pub fn areas_from_above(scene: &Scene) -> Vec<f64> {
    triangles(scene).iter().map(|&[a, b, c]| (b - a).cross(c - a).z / 2.0).collect()
}

/// An image one pixel high.
pub fn encoded(format: ImageFormat, pixels: &[[u8; 4]]) -> Vec<u8> {
    let image = RgbaImage::from_raw(pixels.len() as u32, 1, pixels.concat()).unwrap();
    let mut bytes = Cursor::new(Vec::new());
    if pixels.iter().all(|pixel| pixel[3] == u8::MAX) {
        image::DynamicImage::from(image).to_rgb8().write_to(&mut bytes, format).unwrap();
    } else {
        image.write_to(&mut bytes, format).unwrap();
    }
    bytes.into_inner()
}

/// A ZIP archive. Names are bytes, as those in a legacy code page are.
pub fn zip<Name: AsRef<[u8]>>(files: &[(Name, &[u8])]) -> Vec<u8> {
    // The writer takes only UTF-8, so each name goes in as a stand-in of its length.
    let stand_in = |number: usize, name: &Name| {
        format!("{}{}", char::from(1 + number as u8), "\x7F".repeat(name.as_ref().len() - 1))
    };
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (number, (name, contents)) in files.iter().enumerate() {
        writer.start_file(stand_in(number, name), zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(contents).unwrap();
    }
    let mut bytes = writer.finish().unwrap().into_inner();
    for (number, (name, _)) in files.iter().enumerate() {
        for at in memchr::memmem::find_iter(&bytes.clone(), &stand_in(number, name)) {
            bytes[at..][..name.as_ref().len()].copy_from_slice(name.as_ref());
        }
    }
    bytes
}

pub fn png(pixels: &[[u8; 4]]) -> Vec<u8> {
    encoded(ImageFormat::Png, pixels)
}

fn is_plain(text: &str) -> bool {
    !text.contains(char::is_control)
}

/// Checks the invariants that [`Scene`]'s documentation promises to the rest of the program.
fn assert_promises(scene: &Scene) {
    assert!(scene.warnings.iter().all(|warning| is_plain(warning)));
    assert!(scene.summary().bounds.min.is_finite());
    assert_tree(scene);
    assert_motion(scene);
    for mesh in &scene.meshes {
        assert!(is_plain(&mesh.name) && mesh.origin.is_finite() && !mesh.primitives.is_empty());
        for primitive in &mesh.primitives {
            assert_primitive(primitive, scene);
        }
    }
    for material in &scene.materials {
        assert_material(material, scene);
    }
    for Image { name, width, height, bytes, storage, .. } in &scene.images {
        assert!(
            is_plain(name)
                && !bytes.is_empty()
                && (*storage == Storage::Basis || bytes.len() as u32 == 4 * width * height)
        );
    }
    for camera in &scene.cameras {
        assert!(camera.photograph.is_none() || scene.view_through(camera).is_ok());
        assert!(is_plain(&camera.name) && camera.near < camera.far && scene.all_nodes().contains(&camera.node.0));
    }
}

fn assert_motion(scene: &Scene) {
    assert!(scene.deformers.is_sorted_by(|one, next| one.nodes.end <= next.nodes.start));
    for deformer in &scene.deformers {
        assert!(
            deformer.skin.iter().flat_map(|&skin| scene.skin(skin)).all(|joint| joint.node.0 < deformer.nodes.start)
        );
    }
    for clip in &scene.animations {
        assert!(is_plain(&clip.name) && clip.nodes().all(|node| scene.rest_poses.contains_key(&node)));
        let curves = clip.channels.iter().map(|channel| &channel.curve);
        assert!(curves.flat_map(|curve| curve.components(clip.duration / 3.0)).all(f64::is_finite));
    }
}

fn assert_tree(scene: &Scene) {
    for (id, world_from_node) in scene.placements(scene.all_nodes()) {
        assert!(world_from_node.is_finite() && is_plain(&scene.node_name(id)));
        if let Some(parent) = scene.node(id).parent {
            assert!(scene.lineage(NodeId(id.0 - 1)).any(|ancestor| ancestor == parent), "not in depth-first order");
        }
    }
}

fn assert_primitive(primitive: &Primitive, scene: &Scene) {
    let Primitive { topology, indices, positions, normals, tangents, uvs, colors, material, .. } = primitive;
    assert!([0, positions.len()].contains(&tangents.len()) && tangents.iter().all(|tangent| tangent.is_finite()));
    assert!(!indices.is_empty() && indices.len() % topology.corners() == 0);
    assert!(indices.iter().all(|&index| (index as usize) < positions.len()));
    assert!([normals.len(), uvs[0].len(), uvs[1].len(), colors.len()].iter().all(|n| [0, positions.len()].contains(n)));
    assert!(positions.iter().chain(normals).all(|vector| vector.is_finite()));
    assert!(uvs.iter().flatten().all(|uv| uv.is_finite()));
    assert!((material.0 as usize) < scene.materials.len());
}

fn assert_material(material: &Material, scene: &Scene) {
    let Material { name, base_color, metallic, roughness, emissive, normal_scale, occlusion_strength, .. } = material;
    assert!(is_plain(name) && base_color.is_finite() && emissive.is_finite());
    assert!([metallic, roughness, normal_scale, occlusion_strength].iter().all(|factor| factor.is_finite()));
    for texture in material.maps.all().into_iter().flatten().chain(material.layer_maps()) {
        assert!((texture.image.0 as usize) < scene.images.len() && texture.image_from_uv.is_finite());
    }
}
