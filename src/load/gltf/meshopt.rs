//! Unpacks a buffer view that meshoptimizer compressed.

use bytemuck::cast_slice_mut;
use meshopt::ffi;

use super::schema::{Meshopt, MeshoptFilter, MeshoptMode};
use crate::load::error::{Fault, Result, require};

/// The view's `count * byte_stride` bytes, which the caller has held to a limit. They come as words because the
/// decoders need that alignment.
pub fn unpack(view: &Meshopt, packed: &[u8]) -> Result<Vec<u32>> {
    let Meshopt { count, byte_stride: stride, mode, .. } = *view;
    let is_index = matches!(stride, 2 | 4);
    let (decode, is_valid): (unsafe extern "C" fn(_, _, _, _, _) -> _, _) = match mode {
        MeshoptMode::Attributes => (ffi::meshopt_decodeVertexBuffer, matches!(stride, 4..=256) && stride % 4 == 0),
        MeshoptMode::Triangles => (ffi::meshopt_decodeIndexBuffer, is_index && count % 3 == 0),
        MeshoptMode::Indices => (ffi::meshopt_decodeIndexSequence, is_index),
    };
    require!(is_valid && count > 0, "meshopt cannot hold {count} items of {stride} bytes in this mode");

    let mut words = vec![0u32; (count * stride).div_ceil(4)];
    // SAFETY: the crate's safe wrappers need the stride at compile time, and a file gives it at run time. `words` has
    // room for `count * stride` bytes, the decoders' preconditions were checked above, and they check `packed` itself.
    let status = unsafe { decode(words.as_mut_ptr().cast(), count, stride, packed.as_ptr(), packed.len()) };
    require!(status == 0, "its meshopt data is damaged");
    if mode == MeshoptMode::Attributes {
        undo_filter(view.filter, stride, &mut words)?;
    }
    Ok(words)
}

fn undo_filter(filter: MeshoptFilter, stride: usize, words: &mut [u32]) -> Result<()> {
    match (filter, stride) {
        (MeshoptFilter::None, _) => {}
        (MeshoptFilter::Octahedral, 4) => meshopt::decode_filter_oct::<i8>(cast_slice_mut(words)),
        (MeshoptFilter::Octahedral, 8) => meshopt::decode_filter_oct::<i16>(cast_slice_mut(words)),
        (MeshoptFilter::Quaternion, 8) => meshopt::decode_filter_quat(cast_slice_mut(words)),
        (MeshoptFilter::Exponential, _) => meshopt::decode_filter_exp::<1>(cast_slice_mut(words)),
        (MeshoptFilter::Color, 4) => meshopt::decode_filter_color::<u8>(cast_slice_mut(words)),
        (MeshoptFilter::Color, 8) => meshopt::decode_filter_color::<u16>(cast_slice_mut(words)),
        _ => return Err(Fault::invalid(format_args!("its meshopt filter cannot have a stride of {stride}"))),
    }
    Ok(())
}
