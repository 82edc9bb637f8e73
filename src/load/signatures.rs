//! What marks a binary format.

use super::input::Input;
use super::scalar::Scalar;

pub const GLB_MAGIC: &[u8] = b"glTF";

pub const STL_HEADER_BYTES: usize = 84;
/// A normal and three corners of three `f32` each, then 16 spare bits.
pub const STL_FACET_BYTES: usize = 50;

/// Whether the file is exactly as long as a binary STL with its count would be.
pub fn has_binary_stl_length(input: &Input) -> bool {
    let length = |header| STL_HEADER_BYTES as u64 + STL_FACET_BYTES as u64 * declared_facets(header);
    input.window().get(..STL_HEADER_BYTES).map(length) == Some(input.remaining())
}

pub fn declared_facets(header: &[u8]) -> u64 {
    Scalar::U32.read(&header[80..]) as u64
}
