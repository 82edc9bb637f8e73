//! Animations: channels that say what moves, and samplers that hold the keys.

use serde::Deserialize;

use super::lenient::Lenient;

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Animation {
    pub name: String,
    pub channels: Vec<Lenient<Channel>>,
    pub samplers: Vec<Lenient<KeySampler>>,
}

#[derive(Debug, Deserialize)]
pub struct Channel {
    pub sampler: usize,
    pub target: ChannelTarget,
}

#[derive(Debug, Deserialize)]
pub struct ChannelTarget {
    /// Without one, the channel is an extension's.
    pub node: Option<usize>,
    pub path: Path,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Path {
    Translation,
    Rotation,
    Scale,
    Weights,
    Pointer,
}

#[derive(Debug, Deserialize)]
pub struct KeySampler {
    /// The accessor of the times.
    pub input: usize,
    /// The accessor of the values.
    pub output: usize,
    #[serde(default)]
    pub interpolation: Interpolation,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Interpolation {
    Step,
    #[default]
    Linear,
    CubicSpline,
}
