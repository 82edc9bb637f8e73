//! The cameras in a RenderDoc capture, found with no GPU and no replay.
//!
//! ```text
//! .rdc → export → chunks → vulkan, opengl → sift → passes → cameras
//!        XML, zip  calls    what each draw   matrices  lens and  merged and
//!                           can read                   view      ranked
//! ```

mod blobs;
mod cameras;
mod chunks;
mod container;
mod error;
mod export;
mod memory;
mod opengl;
mod pairing;
mod passes;
mod progress;
mod sift;
mod sighting;
#[cfg(test)]
mod tests;
mod unbound;
mod vulkan;

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use self::blobs::Blobs;
pub use self::cameras::Found;
use self::chunks::{Chunks, Node};
pub use self::container::MAGIC;
use self::container::has_magic;
pub use self::error::CaptureError;
use self::error::Cause;
use self::export::Export;
use self::memory::Memory;
use self::passes::Passes;
pub use self::progress::Progress;
pub use self::progress::Stage;
use super::known::Known;
use crate::math::Convention;
use crate::platform::path::has_extension_among;

#[derive(Clone, Debug)]
pub struct Capture {
    /// As RenderDoc names it.
    pub api: String,
    /// The likeliest first. There is at least one.
    pub cameras: Vec<Found>,
}

/// By its name, or by its first bytes.
pub fn is_capture(path: &Path) -> bool {
    has_extension_among(path, &["rdc"]) || (path.is_file() && has_magic(path).unwrap_or(false))
}

/// What is `known` counts for more than what the capture says.
pub fn read(path: &Path, known: Known, progress: &Progress) -> Result<Capture, CaptureError> {
    let read = || {
        if !has_magic(path).map_err(Cause::Unreadable)? {
            return Err(Cause::NoCapture);
        }
        container::check_whole(File::open(path).map_err(Cause::Unreadable)?)?;
        let export = Export::of(path, progress)?;
        let (calls, blobs) = (File::open(export.calls())?, Blobs::new(File::open(export.buffers())?)?);
        let length = calls.metadata()?.len();
        search(Chunks::new(BufReader::new(calls), length)?, blobs, known, progress)
    };
    read().map_err(|cause| CaptureError { path: path.to_owned(), cause })
}

fn search(mut chunks: Chunks<impl BufRead>, blobs: Blobs, known: Known, progress: &Progress) -> Result<Capture, Cause> {
    let (mut memory, mut passes) = (Memory::new(blobs), Passes::default());
    let mut api = Api::named(&chunks.api);
    while let Some(chunk) = chunks.next()? {
        Stage::Calls.reach(chunks.fraction(), progress)?;
        api.follow(&chunk, &mut memory, &mut passes)?;
    }
    passes.end_pass();
    if !passes.has_scene_camera() {
        unbound::search(&mut memory, &mut passes, api.convention(), progress)?;
    }
    let (draws, cameras) = (passes.draws(), cameras::ranked(passes, api.convention(), known));
    if cameras.is_empty() {
        Err(Cause::NoCamera { api: chunks.api, draws })
    } else {
        Ok(Capture { api: chunks.api, cameras })
    }
}

enum Api {
    Vulkan(Box<vulkan::Device>),
    OpenGl(Box<opengl::Context>),
    /// Direct3D or Metal, whose calls are not followed.
    Other,
}

impl Api {
    fn named(name: &str) -> Self {
        match name {
            "Vulkan" => Self::Vulkan(Box::default()),
            "OpenGL" | "OpenGLES" => Self::OpenGl(Box::default()),
            _ => Self::Other,
        }
    }

    fn follow(&mut self, chunk: &Node, memory: &mut Memory, passes: &mut Passes) -> Result<(), Cause> {
        match self {
            Self::Vulkan(device) => device.follow(chunk, memory, passes),
            Self::OpenGl(context) => context.follow(chunk, memory, passes),
            Self::Other => {
                unbound::keep_data(chunk, memory);
                Ok(())
            }
        }
    }

    fn convention(&self) -> Convention {
        match self {
            Self::Vulkan(_) => Convention::Vulkan,
            Self::OpenGl(_) => Convention::OpenGl,
            Self::Other => Convention::WebGpu,
        }
    }
}
