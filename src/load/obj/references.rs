//! The corners of OBJ's elements: `position/uv/normal`, counted from one, or back from the latest.

use super::pools::Pools;
use crate::load::error::{Cause, Fault, Locate, Result};
use crate::load::warnings::Warnings;
use crate::load::words::quoted;

const POOL_NAMES: [&str; 3] = ["vertex", "texture coordinate", "normal"];

/// Places in the pools, from zero.
#[derive(Clone, Copy)]
pub struct Corner {
    pub position: u32,
    pub uv: Option<u32>,
    pub normal: Option<u32>,
}

/// Some files list faces before their vertices, so an index past the end of a pool is judged when all is read.
#[derive(Default)]
pub struct References {
    /// For each pool, the largest index and the line where it first came.
    largest: [(i64, u64); 3],
}

impl References {
    #[inline]
    pub fn corner(&mut self, word: &[u8], pools: &Pools, line: u64) -> Result<Corner> {
        let malformed = || Fault::invalid(format_args!("{} is not a vertex reference", quoted(word)));
        let (indices, counts) = (split_indices(word).ok_or_else(malformed)?, counts(pools));
        let mut resolve = |pool: usize| self.resolve(pool, indices[pool], counts[pool], line);
        let position =
            resolve(0)?.ok_or_else(|| Fault::invalid("vertex index 0 is out of range: OBJ counts from 1"))?;
        Ok(Corner { position, uv: resolve(1)?, normal: resolve(2)? })
    }

    #[inline]
    fn resolve(&mut self, pool: usize, index: i64, count: usize, line: u64) -> Result<Option<u32>> {
        if index > self.largest[pool].0 {
            self.largest[pool] = (index, line);
        }
        let place = match index {
            0 => return Ok(None),
            1.. => index - 1,
            _ => count as i64 + index,
        };
        u32::try_from(place).map(Some).map_err(|_| Cause::OutOfRange { what: POOL_NAMES[pool], index, count }.into())
    }

    /// Exporters that leave out all UVs or all normals often still refer to them, so that alone is no error.
    pub fn check(&self, pools: &Pools, warnings: &Warnings) -> Result<()> {
        for (pool, count) in counts(pools).into_iter().enumerate() {
            let (what, (index, line)) = (POOL_NAMES[pool], self.largest[pool]);
            if index > 0 && count == 0 && pool > 0 {
                warnings.add(format_args!("line {line} refers to a {what}, but the file has none"));
            } else if index > count as i64 {
                return Err(Fault::from(Cause::OutOfRange { what, index, count })).at("line", line);
            }
        }
        Ok(())
    }
}

#[inline]
fn counts(pools: &Pools) -> [usize; 3] {
    [pools.positions.len(), pools.uvs.len(), pools.normals.len()]
}

/// Up to three integers between slashes, with zero for any that is left out.
#[inline]
fn split_indices(word: &[u8]) -> Option<[i64; 3]> {
    let (mut indices, mut rest) = ([0; 3], word);
    for index in &mut indices {
        (*index, rest) = leading_integer(rest);
        match rest {
            [] => return Some(indices),
            [b'/', after @ ..] => rest = after,
            _ => return None,
        }
    }
    None
}

#[inline]
fn leading_integer(text: &[u8]) -> (i64, &[u8]) {
    let (sign, mut rest) = match text {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] => (1, digits),
        _ => (1, text),
    };
    let mut size = 0i64;
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        size = size.saturating_mul(10).saturating_add(i64::from(digit - b'0'));
        rest = after;
    }
    (sign * size, rest)
}
