//! A file's binary data: its buffers wherever they are stored, and the views into them, unpacked.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use percent_encoding::percent_decode_str;
use rayon::prelude::*;

use super::meshopt;
use super::schema::{Buffer, Document, Meshopt, View};
use crate::load::error::{Cause, Fault, Locate, Result, item};
use crate::load::job::Job;
use crate::load::{limits, text};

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
    /// For each buffer, its place in `stores`. One that only stands in for compressed views has none.
    store_of_buffer: Vec<Option<usize>>,
    store_of_file: HashMap<PathBuf, usize>,
    /// For each view, its contents if it was compressed.
    unpacked: Vec<Option<Vec<u32>>>,
    /// The size of the file and of its buffers' files.
    pub stored_bytes: u64,
}

impl<'a> Buffers<'a> {
    pub fn load(document: &'a Document, chunk: Option<&'a [u8]>, file_bytes: usize, job: &Job) -> Result<Self> {
        let mut buffers = Self { views: &document.buffer_views, stored_bytes: file_bytes as u64, ..Self::default() };
        let of_views = needs_of_views(document);
        for (index, (buffer, need)) in document.buffers.iter().zip(needs_of_buffers(document, &of_views)?).enumerate() {
            let chunk = chunk.filter(|_| index == 0);
            let store = need.meet(job, || buffers.store(buffer, chunk, job).at("buffer", index))?;
            buffers.store_of_buffer.push(store);
        }
        buffers.unpacked = buffers.unpack_views(&of_views, job)?;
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

    fn store(&mut self, buffer: &Buffer, chunk: Option<&'a [u8]>, job: &Job) -> Result<usize> {
        let store = match buffer.uri.as_deref() {
            None => self.add(chunk.ok_or_else(|| Fault::invalid("its data is missing: it has no URI"))?.into()),
            Some(uri) => match decode_data_uri(uri) {
                Some(bytes) => self.add(bytes?.into()),
                None => self.add_file(uri, job).map_err(|fault| fault.within(format!("\"{}\"", text::plain(uri))))?,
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

    fn add_file(&mut self, uri: &str, job: &Job) -> Result<usize> {
        let path = job.side_files.find(job.path, uri)?;
        if let Some(&store) = self.store_of_file.get(&path) {
            return Ok(store);
        }
        let bytes = job.files.read(&path)?;
        self.stored_bytes += bytes.len() as u64;
        let store = self.add(bytes.into());
        self.store_of_file.insert(path, store);
        Ok(store)
    }

    fn unpack_views(&self, needs: &[Need], job: &Job) -> Result<Vec<Option<Vec<u32>>>> {
        let compressed = self.views.iter().filter_map(|view| view.extensions.meshopt.as_ref());
        let sizes = compressed.map(|packed| packed.count.saturating_mul(packed.byte_stride));
        limits::unpacked_geometry(self.stored_bytes).check(sizes.fold(0, usize::saturating_add))?;

        let unpack = |packed: &Meshopt| {
            meshopt::unpack(packed, self.slice(packed.buffer, packed.byte_offset, packed.byte_length)?)
        };
        let contents = |(index, view): (usize, &View)| match &view.extensions.meshopt {
            Some(packed) => needs[index].meet(job, || unpack(packed).at("buffer view", index)),
            None => Ok(None),
        };
        self.views.par_iter().enumerate().map(contents).collect()
    }
}

/// What would be lost without some bytes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Nothing,
    Animation,
    Model,
}

impl Need {
    fn meet<T>(self, job: &Job, read: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        match self {
            Self::Nothing => Ok(None),
            Self::Animation => Ok(read().map_err(|it| job.warnings.add(format_args!("keys are lost: {it}"))).ok()),
            Self::Model => read().map(Some),
        }
    }
}

fn needs_of_views(document: &Document) -> Vec<Need> {
    let samplers = document.animations.iter().flat_map(|clip| &clip.0).flat_map(|clip| &clip.samplers);
    let keys: HashSet<_> = samplers.flat_map(|sampler| &sampler.0).flat_map(|it| [it.input, it.output]).collect();
    let mut needs = vec![None; document.buffer_views.len()];
    for (index, accessor) in document.accessors.iter().enumerate() {
        if let Some(need) = accessor.buffer_view.and_then(|view| needs.get_mut(view)) {
            *need = Some(if keys.contains(&index) { Need::Animation } else { Need::Model }).max(*need);
        }
    }
    needs.into_iter().map(|need| need.unwrap_or(Need::Model)).collect()
}

fn needs_of_buffers(document: &Document, of_views: &[Need]) -> Result<Vec<Need>> {
    let mut needs = vec![Need::Nothing; document.buffers.len()];
    for (index, (view, &need)) in document.buffer_views.iter().zip(of_views).enumerate() {
        let buffer = view.extensions.meshopt.as_ref().map_or(view.buffer, |packed| packed.buffer);
        needs[buffer] = need.max(*item(&needs, buffer, "buffer").at("buffer view", index)?);
    }
    Ok(needs)
}

/// The bytes of a `data:` URI, or `None` for any other kind.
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
