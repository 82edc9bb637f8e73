//! A matrix, and where it was seen.

use std::fmt;
use std::rc::Rc;

use super::sift::{Matrix, sift};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Holder {
    Buffer { id: u64, name: Option<Rc<str>> },
    PushConstants,
    Uniform { program: u64, location: u64, name: Option<Rc<str>> },
}

#[derive(Clone, Debug)]
pub struct Sighting {
    pub matrix: Matrix,
    pub holder: Holder,
    /// In bytes.
    pub offset: u64,
}

impl Sighting {
    /// How many bytes apart they are, if they are kept together.
    pub fn distance_to(&self, other: &Self) -> Option<u64> {
        match (&self.holder, &other.holder) {
            (Holder::Uniform { program, location, .. }, Holder::Uniform { program: its, location: other, .. }) => {
                (program == its).then(|| 64 * location.abs_diff(*other).min(8))
            }
            (own, its) => (own == its).then(|| self.offset.abs_diff(other.offset)),
        }
    }

    /// Of the variable, in lower case.
    pub fn name(&self) -> String {
        if let Holder::Uniform { name: Some(name), .. } = &self.holder { name.to_lowercase() } else { String::new() }
    }
}

impl fmt::Display for Sighting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = |name: &Option<Rc<str>>| name.as_ref().map(|name| format!(" {name:?}")).unwrap_or_default();
        match &self.holder {
            Holder::Buffer { id, name } => write!(f, "buffer {id}{}", named(name)),
            Holder::PushConstants => write!(f, "vkCmdPushConstants"),
            Holder::Uniform { program, location, name } => {
                write!(f, "uniform{} at location {location} of program {program}", named(name))
            }
        }?;
        write!(f, ", offset {}", self.offset)
    }
}

/// The matrices in one piece of data that a shader can read.
#[derive(Clone, Debug, Default)]
pub struct Block(pub Rc<[Sighting]>);

impl Block {
    /// They are at `start` in their holder.
    pub fn of_bytes(bytes: &[u8], holder: &Holder, start: u64) -> Self {
        let floats: Vec<f32> = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        Self::of_floats(&floats, holder, start)
    }

    pub fn of_floats(floats: &[f32], holder: &Holder, start: u64) -> Self {
        let sighting = |(index, matrix)| Sighting { matrix, holder: holder.clone(), offset: start + 4 * index as u64 };
        Self(sift(floats).into_iter().map(sighting).collect())
    }
}
