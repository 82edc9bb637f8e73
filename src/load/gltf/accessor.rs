//! Typed, random access to an array in a buffer: interleaved, quantized or sparse.

use std::borrow::Cow;

use super::buffers::Asset;
use super::schema::{self, Shape, Sparse};
use crate::load::error::{Cause, Fault, Locate, Result, item, require};
use crate::load::scalar::Scalar;

/// An accessor with no buffer view holds zeros. It may have this many elements however small the file is.
const FREE_ZEROS: u64 = 1 << 16;
static ZEROS: [u8; 128] = [0; 128];

/// A validated accessor: every element below `count` lies within its bytes.
pub struct Accessor<'a> {
    pub count: usize,
    pub format: ElementFormat,
    bytes: Cow<'a, [u8]>,
    stride: usize,
    /// The elements that a sparse accessor replaces, in ascending order, with their new bytes.
    replaced: Vec<(usize, &'a [u8])>,
}

#[derive(Clone, Copy)]
pub struct ElementFormat {
    pub scalar: Scalar,
    pub components: usize,
    /// Whether integers stand for fractions of their type's range.
    pub normalized: bool,
}

impl ElementFormat {
    pub fn size(self) -> usize {
        self.scalar.size() * self.components
    }
}

impl<'a> Accessor<'a> {
    /// Wraps tightly packed elements.
    pub fn packed(bytes: Vec<u8>, format: ElementFormat) -> Self {
        let stride = format.size();
        Self { count: bytes.len() / stride, format, bytes: bytes.into(), stride, replaced: Vec::new() }
    }

    /// Reads the first `N` components of an element. Missing components are 1, which makes an RGB colour opaque.
    #[inline]
    pub fn get<const N: usize>(&self, index: usize) -> [f64; N] {
        let ElementFormat { scalar, components, normalized } = self.format;
        let bytes = match self.replaced.binary_search_by_key(&index, |&(element, _)| element) {
            Ok(found) => self.replaced[found].1,
            Err(_) => &self.bytes[index * self.stride..],
        };
        let mut values = [1.0; N];
        for (component, value) in values.iter_mut().enumerate().take(components) {
            *value = scalar.read(&bytes[component * scalar.size()..]);
        }
        if normalized && !scalar.is_float() {
            values.map(|value| (value / scalar.full_scale()).max(-1.0))
        } else {
            values
        }
    }

    pub fn get_f32<const N: usize>(&self, index: usize) -> [f32; N] {
        self.get(index).map(|value| value as f32)
    }

    /// Treats integers as normalized even if the file does not say so, as colours and weights must be.
    #[must_use]
    pub fn normalized(mut self) -> Self {
        self.format.normalized = true;
        self
    }

    pub fn into_indices(mut self) -> Result<Vec<u32>> {
        require!(!self.format.scalar.is_float(), "its indices are not integers");
        self.format.normalized = false;
        let is_plain = self.replaced.is_empty() && self.stride == self.format.size();
        Ok(match self.format.scalar {
            Scalar::U32 if is_plain => self.decode_each(u32::from_le_bytes),
            Scalar::U16 if is_plain => self.decode_each(|bytes| u16::from_le_bytes(bytes).into()),
            // A negative index wraps to one that is out of range.
            _ => (0..self.count).map(|index| self.get::<1>(index)[0] as i64 as u32).collect(),
        })
    }

    fn decode_each<const SIZE: usize>(&self, decode: impl Fn([u8; SIZE]) -> u32) -> Vec<u32> {
        self.bytes.as_chunks().0[..self.count].iter().copied().map(decode).collect()
    }
}

impl Asset<'_> {
    /// The accessor at `index`, which must have one of `shapes`.
    pub(super) fn accessor(&self, index: usize, shapes: &[Shape]) -> Result<Accessor<'_>> {
        let declared = item(&self.document.accessors, index, "accessor")?;
        self.checked_accessor(declared, shapes).at("accessor", index)
    }

    fn checked_accessor(&self, declared: &schema::Accessor, shapes: &[Shape]) -> Result<Accessor<'_>> {
        let schema::Accessor { count, shape, normalized, .. } = *declared;
        require!(shapes.contains(&shape), "its type is {shape:?} where {:?} is needed", shapes[0]);
        let format = ElementFormat { scalar: scalar(declared.component_type)?, components: shape as usize, normalized };
        let mut accessor = match declared.buffer_view {
            Some(view) => self.elements(view, declared.byte_offset, count, format)?,
            None if count as u64 > FREE_ZEROS.max(64 * self.buffers.stored_bytes) => return Err(cannot_hold(count)),
            None => Accessor { count, format, bytes: ZEROS[..].into(), stride: 0, replaced: Vec::new() },
        };
        if let Some(sparse) = &declared.sparse {
            accessor.replaced = self.replacements(sparse, count, format)?;
        }
        Ok(accessor)
    }

    fn elements(&self, view: usize, offset: usize, count: usize, format: ElementFormat) -> Result<Accessor<'_>> {
        let bytes = self.buffers.view(view)?.get(offset..).unwrap_or_default();
        let stride = self.document.buffer_views[view].byte_stride.filter(|&stride| stride > 0).unwrap_or(format.size());
        require!(stride >= format.size(), "its elements of {} bytes overlap at a stride of {stride}", format.size());
        let room = bytes.len().checked_sub(format.size()).map_or(0, |after_first| after_first / stride + 1);
        if count > room {
            return Err(cannot_hold(count));
        }
        Ok(Accessor { count, format, bytes: bytes.into(), stride, replaced: Vec::new() })
    }

    fn replacements(&self, sparse: &Sparse, count: usize, format: ElementFormat) -> Result<Vec<(usize, &[u8])>> {
        let Sparse { indices, values, .. } = sparse;
        let index_format = ElementFormat { scalar: scalar(indices.component_type)?, components: 1, normalized: false };
        let indices =
            self.elements(indices.buffer_view, indices.byte_offset, sparse.count, index_format)?.into_indices()?;
        let bytes = self.buffers.view(values.buffer_view)?.get(values.byte_offset..).unwrap_or_default();
        if sparse.count > count.min(bytes.len() / format.size()) {
            return Err(cannot_hold(sparse.count));
        }
        let mut replaced: Vec<_> =
            indices.iter().map(|&index| index as usize).zip(bytes.chunks(format.size())).collect();
        replaced.sort_by_key(|&(index, _)| index);
        match replaced.last() {
            Some(&(last, _)) if last >= count => Err(Fault::out_of_range("sparse", last, count)),
            _ => Ok(replaced),
        }
    }
}

fn cannot_hold(count: usize) -> Fault {
    Cause::CannotHold { count: count as u64, what: "elements".into() }.into()
}

/// Converts a `componentType`, which is an OpenGL constant.
fn scalar(component_type: u32) -> Result<Scalar> {
    Ok(match component_type {
        5120 => Scalar::I8,
        5121 => Scalar::U8,
        5122 => Scalar::I16,
        5123 => Scalar::U16,
        5124 => Scalar::I32,
        5125 => Scalar::U32,
        5126 => Scalar::F32,
        5130 => Scalar::F64,
        _ => return Err(Fault::invalid(format_args!("{component_type} is not a component type"))),
    })
}
