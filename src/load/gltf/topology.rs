//! glTF's seven primitive modes, and their conversion to plain lists of points, lines or triangles.

use crate::load::error::{Fault, Result};
use crate::load::polygons::{fan_triangles, strip_triangles};
use crate::scene::Topology;

#[derive(Clone, Copy, Debug)]
pub enum Mode {
    List(Topology),
    LineLoop,
    LineStrip,
    TriangleStrip,
    TriangleFan,
}

impl Mode {
    pub fn from_code(code: Option<u32>) -> Result<Self> {
        Ok(match code {
            Some(0) => Self::List(Topology::Points),
            Some(1) => Self::List(Topology::Lines),
            Some(2) => Self::LineLoop,
            Some(3) => Self::LineStrip,
            Some(4) | None => Self::List(Topology::Triangles),
            Some(5) => Self::TriangleStrip,
            Some(6) => Self::TriangleFan,
            Some(code) => return Err(Fault::invalid(format_args!("{code} is not a primitive mode"))),
        })
    }

    pub fn topology(self) -> Topology {
        match self {
            Self::List(topology) => topology,
            Self::LineLoop | Self::LineStrip => Topology::Lines,
            Self::TriangleStrip | Self::TriangleFan => Topology::Triangles,
        }
    }

    /// An upper bound on the number of indices after `count` of them are converted to a list.
    pub fn unrolled_count(self, count: u64) -> u64 {
        match self {
            Self::List(_) => count,
            _ => count.saturating_mul(self.topology().corners() as u64),
        }
    }

    pub fn unroll(self, mut indices: Vec<u32>) -> Vec<u32> {
        match self {
            Self::List(topology) => {
                indices.truncate(indices.len() - indices.len() % topology.corners());
                indices
            }
            Self::LineLoop if indices.len() > 1 => {
                indices.push(indices[0]);
                Self::LineStrip.unroll(indices)
            }
            Self::LineLoop | Self::LineStrip => indices.windows(2).flatten().copied().collect(),
            Self::TriangleStrip => strip_triangles(&indices).flatten().collect(),
            Self::TriangleFan => fan_triangles(&indices).flatten().collect(),
        }
    }
}
