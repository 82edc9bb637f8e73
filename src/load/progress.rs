//! The stages of a load.

use std::fmt;

use crate::platform::progress::{self, Stages};

pub type Progress = progress::Progress<Stage>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Reading,
    BuildingMeshes,
    DecodingImages,
    Done,
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Reading => "reading",
            Self::BuildingMeshes => "building meshes",
            Self::DecodingImages => "decoding images",
            Self::Done => "done",
        })
    }
}

impl Stages for Stage {
    const SHARES: [(Self, f32); 3] = [(Self::Reading, 0.6), (Self::BuildingMeshes, 0.2), (Self::DecodingImages, 0.2)];
    const DONE: Self = Self::Done;
}
