//! Loads a file's buffers from the GLB chunk, data URIs or other files, and decodes meshopt-compressed buffer views.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use bytemuck::cast_slice_mut;
use meshopt::ffi;
use percent_encoding::percent_decode_str;
use rayon::prelude::*;

use super::schema::{Buffer, Document, Meshopt, MeshoptFilter, MeshoptMode, View};
use crate::load::context::LoadContext;
use crate::load::error::{Cause, Fault, Locate, Result, item, require};
use crate::load::{limits, text};

/// A parsed glTF document together with its loaded buffers.
pub struct Asset<'a> {
    pub document: &'a Document,
    pub buffers: Buffers<'a>,
    pub context: &'a LoadContext<'a>,
}

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

#[derive(Default)]
pub struct Buffers<'a> {
    views: &'a [View],
    stores: Vec<Cow<'a, [u8]>>,
    /// For each buffer, its index in `stores`. A buffer that was not loaded, such as a meshopt fallback, has none.
    store_of_buffer: Vec<Option<usize>>,
    store_of_file: HashMap<PathBuf, usize>,
    /// For each buffer view, its decoded contents if it was compressed.
    unpacked: Vec<Option<Vec<u32>>>,
    /// The total size of the glTF file and its external buffers.
    pub stored_bytes: u64,
}

impl<'a> Buffers<'a> {
    pub fn load(
        document: &'a Document,
        chunk: Option<&'a [u8]>,
        file_bytes: usize,
        context: &LoadContext,
    ) -> Result<Self> {
        let mut buffers = Self { views: &document.buffer_views, stored_bytes: file_bytes as u64, ..Self::default() };
        let of_views = needs_of_views(document);
        for (index, (buffer, need)) in document.buffers.iter().zip(needs_of_buffers(document, &of_views)?).enumerate() {
            let chunk = if index == 0 { chunk } else { None };
            let store = need.load(context, || buffers.store(buffer, chunk, context).at("buffer", index))?;
            buffers.store_of_buffer.push(store);
        }
        buffers.unpacked = buffers.unpack_views(&of_views, context)?;
        Ok(buffers)
    }

    pub fn view(&self, index: usize) -> Result<&[u8]> {
        let view = item(self.views, index, "buffer view")?;
        match self.unpacked[index].as_deref().zip(view.extensions.meshopt.as_ref()) {
            Some((words, packed)) => Ok(&bytemuck::cast_slice(words)[..packed.count * packed.byte_stride]),
            None => self.slice(view.buffer, view.byte_offset, view.byte_length).at("buffer view", index),
        }
    }

    fn slice(&self, buffer: usize, offset: usize, length: usize) -> Result<&[u8]> {
        let bytes = item(&self.store_of_buffer, buffer, "buffer")?.map_or(&[][..], |store| &self.stores[store]);
        let slice = bytes.get(offset..).and_then(|rest| rest.get(..length));
        slice.ok_or_else(|| Fault::invalid(format_args!("it runs past the end of buffer {buffer}")))
    }

    fn store(&mut self, buffer: &Buffer, chunk: Option<&'a [u8]>, context: &LoadContext) -> Result<usize> {
        let store = match buffer.uri.as_deref() {
            None => self.add(chunk.ok_or_else(|| Fault::invalid("its data is missing: it has no URI"))?.into()),
            Some(uri) => match decode_data_uri(uri) {
                Some(bytes) => self.add(bytes?.into()),
                None => {
                    self.add_file(uri, context).map_err(|fault| fault.within(format!("\"{}\"", text::plain(uri))))?
                }
            },
        };
        if self.stores[store].len() < buffer.byte_length {
            return Err(Cause::CannotHold { count: buffer.byte_length as u64, what: "bytes".into() }.into());
        }
        Ok(store)
    }

    fn add(&mut self, bytes: Cow<'a, [u8]>) -> usize {
        self.stores.push(bytes);
        self.stores.len() - 1
    }

    fn add_file(&mut self, uri: &str, context: &LoadContext) -> Result<usize> {
        let path = context.side_files.find(context.path, uri)?;
        if let Some(&store) = self.store_of_file.get(&path) {
            return Ok(store);
        }
        let bytes = context.files.read(&path)?;
        self.stored_bytes += bytes.len() as u64;
        let store = self.add(bytes.into());
        self.store_of_file.insert(path, store);
        Ok(store)
    }

    fn unpack_views(&self, needs: &[NeededBy], context: &LoadContext) -> Result<Vec<Option<Vec<u32>>>> {
        let compressed = self.views.iter().filter_map(|view| view.extensions.meshopt.as_ref());
        let sizes = compressed.map(|packed| packed.count.saturating_mul(packed.byte_stride));
        limits::unpacked_geometry(self.stored_bytes).check(sizes.fold(0, usize::saturating_add))?;

        let unpack = |packed: &Meshopt| {
            decode_meshopt(packed, self.slice(packed.buffer, packed.byte_offset, packed.byte_length)?)
        };
        let contents = |(index, view): (usize, &View)| match &view.extensions.meshopt {
            Some(packed) => needs[index].load(context, || unpack(packed).at("buffer view", index)),
            None => Ok(None),
        };
        self.views.par_iter().enumerate().map(contents).collect()
    }
}

/// What depends on a buffer or a buffer view. This decides whether it is read, and whether a failure is fatal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum NeededBy {
    Nothing,
    Animation,
    Model,
}

impl NeededBy {
    /// Runs `read` unless nothing needs the data. A failure is only a warning if just animations need it.
    fn load<T>(self, context: &LoadContext, read: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        match self {
            Self::Nothing => Ok(None),
            Self::Animation => Ok(read().map_err(|it| context.warnings.add(format_args!("keys are lost: {it}"))).ok()),
            Self::Model => read().map(Some),
        }
    }
}

fn needs_of_views(document: &Document) -> Vec<NeededBy> {
    let samplers = document.animations.iter().flat_map(|clip| &clip.0).flat_map(|clip| &clip.samplers);
    let keys: HashSet<_> = samplers.flat_map(|sampler| &sampler.0).flat_map(|it| [it.input, it.output]).collect();
    let mut needs = vec![None; document.buffer_views.len()];
    for (index, accessor) in document.accessors.iter().enumerate() {
        if let Some(need) = accessor.buffer_view.and_then(|view| needs.get_mut(view)) {
            *need = Some(if keys.contains(&index) { NeededBy::Animation } else { NeededBy::Model }).max(*need);
        }
    }
    needs.into_iter().map(|need| need.unwrap_or(NeededBy::Model)).collect()
}

fn needs_of_buffers(document: &Document, of_views: &[NeededBy]) -> Result<Vec<NeededBy>> {
    let mut needs = vec![NeededBy::Nothing; document.buffers.len()];
    for (index, (view, &need)) in document.buffer_views.iter().zip(of_views).enumerate() {
        let buffer = view.extensions.meshopt.as_ref().map_or(view.buffer, |packed| packed.buffer);
        needs[buffer] = need.max(*item(&needs, buffer, "buffer").at("buffer view", index)?);
    }
    Ok(needs)
}

/// Decodes a `data:` URI, or returns `None` for any other kind of URI.
pub fn decode_data_uri(uri: &str) -> Option<Result<Vec<u8>>> {
    let (header, payload) = uri.trim().strip_prefix("data:")?.split_once(',')?;
    if !header.ends_with("base64") {
        return Some(Ok(percent_decode_str(payload).collect()));
    }
    let bytes = BASE64.decode(payload).or_else(|_| {
        BASE64.decode(percent_decode_str(payload).filter(|byte| !byte.is_ascii_whitespace()).collect::<Vec<u8>>())
    });
    Some(bytes.map_err(|error| Fault::invalid(format_args!("its base64 data is damaged: {error}"))))
}

/// Decodes a meshopt-compressed buffer view of `count * byte_stride` bytes, a size that the caller has checked against
/// a limit. The result is in `u32`s because the decoders need that alignment.
fn decode_meshopt(view: &Meshopt, packed: &[u8]) -> Result<Vec<u32>> {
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
