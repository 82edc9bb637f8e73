//! Writes a scene's cameras and their animations as one glTF 2.0 file that needs no extension.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::platform::files::output::{Output, WriteError};
use crate::scene::{Animation, Channel, FileCamera, FileLens, Interpolation, NodeId, Property, Scene, Target, Trs};

/// glTF's `componentType` for 32-bit floats.
const FLOAT: u32 = 5126;

pub fn write_cameras(scene: &Scene, output: &Output) -> Result<(), WriteError> {
    output.write(|file| file.write_all(format!("{:#}\n", document(scene)).as_bytes()))
}

fn document(scene: &Scene) -> Value {
    let ids = || scene.all_nodes().map(NodeId);
    let mut document = json!({
        "asset": { "version": "2.0", "generator": "clipspace" },
        "scene": 0,
        "scenes": [{ "nodes": ids().filter(|&id| scene.node(id).parent.is_none()).map(|id| id.0).collect::<Value>() }],
        "nodes": nodes(scene),
        "cameras": scene.cameras.iter().map(camera).collect::<Value>(),
    });
    let mut keys = KeyframeBuffer::default();
    let playable = scene.animations.iter().filter(|clip| !clip.channels.is_empty());
    let animations: Vec<Value> = playable.map(|clip| keys.animation(clip)).collect();
    // glTF does not allow an empty array.
    if !animations.is_empty() {
        let uri = format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(&keys.bytes));
        document["animations"] = animations.into();
        document["accessors"] = keys.accessors.into();
        document["bufferViews"] = keys.views.into();
        document["buffers"] = json!([{ "byteLength": keys.bytes.len(), "uri": uri }]);
    }
    document
}

fn nodes(scene: &Scene) -> Vec<Value> {
    let mut children = vec![Vec::new(); scene.nodes.len()];
    for (index, node) in scene.nodes.iter().enumerate() {
        if let Some(parent) = node.parent {
            children[parent.0 as usize].push(index);
        }
    }
    let node = |(id, children): (NodeId, Vec<usize>)| {
        let Trs { translation, rotation, scale } = Trs::of(scene.node(id).parent_from_node);
        without_nulls(json!({
            "name": scene.node(id).name,
            "translation": translation.to_array(),
            "rotation": rotation.to_array(),
            "scale": ((scale - 1.0).length() > 1e-9).then_some(scale.to_array()),
            "children": Some(children).filter(|children| !children.is_empty()),
        }))
    };
    let mut nodes: Vec<Value> = scene.all_nodes().map(NodeId).zip(children).map(node).collect();
    for (index, camera) in scene.cameras.iter().enumerate() {
        nodes[camera.node.0 as usize]["camera"] = index.into();
    }
    nodes
}

/// An infinite far plane becomes `null` and is then left out, which is how glTF writes an infinite projection.
fn camera(FileCamera { name, lens, aspect, near, far, handling, .. }: &FileCamera) -> Value {
    let (kind, lens) = match *lens {
        FileLens::Perspective { fov_y } => {
            ("perspective", json!({ "yfov": fov_y, "aspectRatio": aspect, "znear": near, "zfar": far }))
        }
        FileLens::Orthographic { height } => {
            let (xmag, ymag) = (aspect.unwrap_or(1.0) * height / 2.0, height / 2.0);
            ("orthographic", json!({ "xmag": xmag, "ymag": ymag, "znear": near, "zfar": far }))
        }
    };
    json!({ "name": name, "type": kind, kind: without_nulls(lens), "extras": { "clipspace": without_nulls(json!(handling)) } })
}

fn without_nulls(mut object: Value) -> Value {
    if let Some(fields) = object.as_object_mut() {
        fields.retain(|_, field| !field.is_null());
    }
    object
}

/// The file's one buffer, which holds the keyframes, with a buffer view and an accessor for each array.
#[derive(Default)]
struct KeyframeBuffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

impl KeyframeBuffer {
    fn animation(&mut self, clip: &Animation) -> Value {
        let (mut channels, mut samplers) = (Vec::new(), Vec::new());
        for Channel { target, curve } in &clip.channels {
            let Target::Node(node, property) = *target else { continue };
            let (path, components) = match property {
                Property::Translation => ("translation", 3),
                Property::Rotation => ("rotation", 4),
                Property::Scale => ("scale", 3),
            };
            let interpolation = match curve.interpolation {
                Interpolation::Step => "STEP",
                Interpolation::Linear => "LINEAR",
                Interpolation::CubicSpline => "CUBICSPLINE",
            };
            let (input, output) = (self.array(&curve.times, 1), self.array(&curve.values, components));
            self.accessors[input]["min"] = json!([curve.times[0]]);
            self.accessors[input]["max"] = json!([curve.end()]);
            channels.push(json!({ "sampler": samplers.len(), "target": { "node": node.0, "path": path } }));
            samplers.push(json!({ "input": input, "output": output, "interpolation": interpolation }));
        }
        json!({ "name": clip.name, "channels": channels, "samplers": samplers })
    }

    /// Appends an array to the buffer, and returns the index of its accessor.
    fn array(&mut self, numbers: &[f32], components: usize) -> usize {
        let (index, count) = (self.accessors.len(), numbers.len() / components);
        let shape = if components == 1 { "SCALAR".into() } else { format!("VEC{components}") };
        self.accessors.push(json!({ "bufferView": index, "componentType": FLOAT, "count": count, "type": shape }));
        self.views.push(json!({ "buffer": 0, "byteOffset": self.bytes.len(), "byteLength": size_of_val(numbers) }));
        self.bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
        index
    }
}
