//! Reads a file's animations. A broken channel is a warning, and the rest of its animation still plays.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::buffers::Asset;
use super::hierarchy;
use super::nodes::SceneGraph;
use super::schema::{self, KeySampler, Lenient, Path, Shape};
use crate::load::error::{Fault, Locate, Result, item, require};
use crate::load::{limits, text};
use crate::scene::{Animation, Channel, Curve, Interpolation, NodeId, Property, Target, Trs};

/// Returns the animations, and the rest pose of every node that they drive.
pub fn read(asset: &Asset, graph: &SceneGraph) -> (Vec<Animation>, BTreeMap<NodeId, Trs>) {
    let mut reader = Reader { asset, graph, arrays: HashMap::new(), bytes: 0, rest_poses: BTreeMap::new() };
    let clips = asset.document.animations.iter().enumerate().map(|(index, clip)| reader.clip(index, clip)).collect();
    (clips, reader.rest_poses)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum KeyframeKind {
    Times,
    Vectors,
    Rotations,
    Weights,
}

/// An accessor's numbers, or what is wrong with them.
type Decoded = Result<Arc<[f32]>, String>;

struct Reader<'a> {
    asset: &'a Asset<'a>,
    graph: &'a SceneGraph,
    /// The decoded keyframes, cached by accessor, because the many channels of a crowd share a few accessors.
    arrays: HashMap<(usize, KeyframeKind), Decoded>,
    bytes: u64,
    rest_poses: BTreeMap<NodeId, Trs>,
}

impl<'a> Reader<'a> {
    fn clip(&mut self, index: usize, Lenient(declared): &Lenient<schema::Animation>) -> Animation {
        let name = declared.as_ref().map_or(String::new(), |clip| text::plain(&clip.name));
        let (mut channels, mut end, mut faults) = (Vec::new(), 0.0_f32, Vec::new());
        match declared {
            Err(fault) => faults.push(Fault::invalid(fault)),
            Ok(clip) if clip.channels.is_empty() => faults.push(Fault::invalid("it has no channels")),
            Ok(clip) => {
                for (number, channel) in clip.channels.iter().enumerate() {
                    match self.channel(clip, channel).at("channel", number) {
                        Ok((channel, own_end)) => {
                            channels.extend(channel);
                            end = end.max(own_end);
                        }
                        Err(fault) => faults.push(fault),
                    }
                }
            }
        }
        let clip = Animation::new(name, end, channels);
        if let Some(first) = faults.first() {
            self.warn(index, &clip, first, faults.len());
        }
        clip
    }

    fn warn(&self, index: usize, clip: &Animation, first: &Fault, count: usize) {
        let loss = match count {
            _ if clip.channels.is_empty() => "is not played".into(),
            1 => "plays without one of its channels".into(),
            _ => format!("plays without {count} of its channels"),
        };
        self.asset.context.warnings.add(format_args!("animation {index} ({}) {loss}: {first}", clip.label()));
    }

    /// Returns the channel and the time of its last keyframe. The channel is `None` if it drives nothing in the scene.
    fn channel(&mut self, clip: &schema::Animation, of: &Lenient<schema::Channel>) -> Result<(Option<Channel>, f32)> {
        let schema::Channel { sampler, target } = of.0.as_ref().map_err(Fault::invalid)?;
        let sampler = item(&clip.samplers, *sampler, "sampler")?.0.as_ref().map_err(Fault::invalid)?;
        let times = self.array(sampler.input, KeyframeKind::Times)?;
        let end = times[times.len() - 1];
        require!(target.path != Path::Pointer, "KHR_animation_pointer is not supported");
        let Some((node, target)) = target.node.map(|node| self.target(node, target.path)).transpose()?.flatten() else {
            return Ok((None, end));
        };
        let curve = self.curve(sampler, times, target)?;
        if let Target::Node(id, _) = target {
            self.rest_poses.entry(id).or_insert_with(|| hierarchy::rest_pose(node));
        }
        Ok((Some(Channel { target, curve }), end))
    }

    fn curve(&mut self, sampler: &KeySampler, times: Arc<[f32]>, target: Target) -> Result<Curve> {
        let (keys, width) = match target {
            Target::Node(_, Property::Rotation) => (KeyframeKind::Rotations, 4),
            Target::Node(..) => (KeyframeKind::Vectors, 3),
            Target::Weights(deformer) => {
                (KeyframeKind::Weights, self.graph.deformers[deformer.0 as usize].weights.len())
            }
        };
        let interpolation = match sampler.interpolation {
            schema::Interpolation::Step => Interpolation::Step,
            schema::Interpolation::Linear => Interpolation::Linear,
            schema::Interpolation::CubicSpline => Interpolation::CubicSpline,
        };
        let values = self.array(sampler.output, keys)?;
        let needed = times.len() * interpolation.values_per_key() * width;
        require!(values.len() == needed, "its {} keys need {needed} numbers, and have {}", times.len(), values.len());
        Ok(Curve { times, values, interpolation })
    }

    fn array(&mut self, accessor: usize, keys: KeyframeKind) -> Result<Arc<[f32]>> {
        let Self { asset, bytes, .. } = self;
        let decode = || decode(asset, accessor, keys, bytes).map_err(|fault| fault.to_string());
        self.arrays.entry((accessor, keys)).or_insert_with(decode).clone().map_err(Fault::invalid)
    }

    fn target(&self, index: usize, path: Path) -> Result<Option<(&'a schema::Node, Target)>> {
        let node = item(&self.asset.document.nodes, index, "node")?;
        let of_node = |property| self.graph.node_ids[index].map(|id| Target::Node(id, property));
        let target = match path {
            Path::Translation => of_node(Property::Translation),
            Path::Rotation => of_node(Property::Rotation),
            Path::Scale => of_node(Property::Scale),
            Path::Pointer => None,
            Path::Weights => {
                let mesh = node.mesh.and_then(|mesh| self.asset.document.meshes.get(mesh));
                let has_targets = mesh.is_some_and(|mesh| mesh.primitives.iter().any(|it| !it.targets.is_empty()));
                require!(has_targets, "node {index} has no morph targets to give weights to");
                self.graph.deformer_of_node.get(&index).copied().map(Target::Weights)
            }
        };
        Ok(target.map(|target| (node, target)))
    }
}

/// Decodes an accessor of keyframes, and adds its size to the running total in `bytes`.
fn decode(asset: &Asset, index: usize, keys: KeyframeKind, bytes: &mut u64) -> Result<Arc<[f32]>> {
    let accessor = match keys {
        KeyframeKind::Times => asset.accessor(index, &[Shape::Scalar])?,
        KeyframeKind::Vectors => asset.accessor(index, &[Shape::Vec3])?,
        KeyframeKind::Rotations => asset.accessor(index, &[Shape::Vec4])?.normalized(),
        KeyframeKind::Weights => asset.accessor(index, &[Shape::Scalar])?.normalized(),
    };
    let (count, components) = (accessor.count, accessor.format.components);
    *bytes = bytes.saturating_add(count as u64 * (components * size_of::<f32>()) as u64);
    limits::unpacked_geometry(asset.buffers.stored_bytes).check(*bytes)?;
    let numbers: Arc<[f32]> =
        (0..count).flat_map(|key| accessor.get_f32::<4>(key).into_iter().take(components)).collect();
    require!(count > 0, "accessor {index} has no keys");
    require!(numbers.iter().all(|number| number.is_finite()), "accessor {index} has a key that is not finite");
    require!(keys != KeyframeKind::Times || numbers.is_sorted(), "the times in accessor {index} go backward");
    Ok(numbers)
}
