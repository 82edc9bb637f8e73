//! Resource limits, which stop a damaged or hostile file from exhausting memory or time. `docs/formats.md` lists them.

use super::error::{Cause, Result};

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: u64,
    what: &'static str,
}

pub const VERTICES: Limit = Limit { most: 300_000_000, what: "vertices" };
/// Counts indices: three for a triangle, two for a line and one for a point. A shared mesh counts once.
pub const CORNERS: Limit = Limit { most: 900_000_000, what: "corners of triangles, lines and points" };
pub const NODES: Limit = Limit { most: 2_000_000, what: "nodes" };
pub const MATERIALS: Limit = Limit { most: 2_000_000, what: "materials" };
pub const DEPTH: Limit = Limit { most: 4096, what: "levels of nesting (node depth)" };
pub const OBJECTS: Limit = Limit { most: 4_000_000, what: "primitives, counting every instance" };
pub const DRAWN: Limit = Limit { most: 2_000_000_000, what: "triangles, lines and points, counting every instance" };
pub const JOINTS: Limit = Limit { most: 2_000_000, what: "joints in all skins" };
pub const WEIGHTS: Limit = Limit { most: 8_000_000, what: "morph weights, counting every node's" };
pub const MORPH_TARGETS: Limit = Limit { most: 65_536, what: "morph targets in a mesh" };
pub const CAMERAS: Limit = Limit { most: 1_000_000, what: "cameras in a reconstruction" };
pub const OBSERVATIONS: Limit = Limit { most: 2_000_000_000, what: "observations of points" };
pub const PHOTOGRAPH_SIDE: Limit = Limit { most: 1_000_000, what: "pixels along a side of a camera's picture" };
pub const IMAGE_SIDE: Limit = Limit { most: 32_768, what: "pixels along a side of an image" };
pub const IMAGE_PIXELS: Limit = Limit { most: 16_384 * 16_384, what: "pixels in an image" };
pub const ALL_PIXELS: Limit = Limit { most: 1 << 30, what: "pixels in all images" };
pub const ENVIRONMENT_PIXELS: Limit = Limit { most: 16_384 * 8192, what: "pixels in an environment map" };
/// Applies to files that are held in memory whole: glTF, its buffers, images, and UTF-16 text.
pub const FILE_BYTES: Limit = Limit { most: 1 << 32, what: "bytes in a file" };
pub const JSON_OBJECTS: Limit = Limit { most: 5_000_000, what: "objects in a JSON file" };
pub const JSON_ARRAYS: Limit = Limit { most: 10_000_000, what: "arrays in a JSON file" };
pub const JSON_STRINGS: Limit = Limit { most: 25_000_000, what: "strings and keys in a JSON file" };
pub const JSON_VALUES: Limit = Limit { most: 50_000_000, what: "values in a JSON file" };
pub const JSON_TREE_VALUES: Limit = Limit { most: 8_000_000, what: "values in JSON that needs mending" };
pub const JSON5_DEPTH: Limit = Limit { most: 128, what: "levels of nesting in JSON with comments or NaN" };
pub const LINE_BYTES: Limit = Limit { most: 1 << 26, what: "bytes in a line" };
pub const BUNDLE_FILES: Limit = Limit { most: 200_000, what: "files in a folder or an archive" };
pub const ARCHIVES: Limit = Limit { most: 500, what: "archives in a folder or an archive" };
pub const BUNDLE_DEPTH: Limit = Limit { most: 128, what: "levels of folders and archives" };

/// The MiB that archives of `stored` bytes may unpack to, including nested ones. A model seldom compresses to a tenth.
pub fn unpacked_archives(stored: u64) -> Limit {
    Limit { most: (256 + ((100 * stored) >> 20)).min(16 << 10), what: "MiB unpacked from an archive of this size" }
}

/// The number of vertex visits allowed for splitting a polygon into short pieces. Most need 10 to 100 per vertex.
pub fn cutting_steps(corners: usize) -> Limit {
    Limit { most: 1000 * corners as u64, what: "steps to cut up a polygon of this size" }
}

/// The bytes that geometry of `stored` bytes may decode to. Compression and shared accessors multiply a file's size,
/// but only a decompression bomb multiplies it this much.
pub fn unpacked_geometry(stored: u64) -> Limit {
    Limit { most: (512 << 20) + 256 * stored, what: "bytes of geometry for a file of this size" }
}

/// The pixels that images of `stored` bytes may decode to. A blank one-bit PNG just reaches this ratio.
pub fn unpacked_pixels(stored: u64) -> Limit {
    Limit { most: 8192 * 8192 + 8192 * stored, what: "pixels for images stored in so few bytes" }
}

/// The MiB that all of a model's images may take once they are decoded. Real textures compress by less than 64 to 1, so
/// above 2 GiB this refuses only images that are nearly blank.
pub fn decoded_images(stored: u64) -> Limit {
    Limit { most: 2048 + ((64 * stored) >> 20), what: "MiB for all decoded images together" }
}

/// The equivalent of [`unpacked_pixels`] for an environment map, whose pixels are three or four floats each.
pub fn unpacked_radiance(stored: u64) -> Limit {
    Limit { most: 4096 * 2048 + 256 * stored, what: "pixels for an environment map stored in so few bytes" }
}

impl Limit {
    #[inline]
    pub fn check(self, count: impl TryInto<u64>) -> Result<()> {
        match count.try_into() {
            Ok(count) if count <= self.most => Ok(()),
            _ => Err(Cause::OverLimit { most: self.most, what: self.what }.into()),
        }
    }
}
