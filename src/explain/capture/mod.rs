//! Finds the cameras in a RenderDoc capture, without a GPU and without replaying it.
//!
//! ```text
//! .rdc → export  →  chunks → vulkan, opengl → scan   →   passes  →  cameras
//!        XML, zip   calls    what each draw   matrices   lens and   merged and
//!                            can read                    view       ranked
//! ```

mod cameras;
mod chunks;
mod export;
mod memory;
mod opengl;
mod passes;
mod scan;
mod status;
#[cfg(test)]
mod tests;
mod unbound;
mod vulkan;

use std::io::{BufRead, BufReader};
use std::path::Path;

pub use self::cameras::CapturedCamera;
use self::chunks::{Chunks, XmlNode};
pub use self::export::MAGIC;
use self::export::{Export, has_magic};
use self::memory::{Blobs, Memory};
use self::passes::Passes;
use self::status::Cause;
pub use self::status::{CaptureError, Progress, Stage};
use super::known::Known;
use crate::math::Convention;
use crate::platform::files::{self, has_extension_among};

#[derive(Clone, Debug)]
pub struct Capture {
    /// The graphics API, as RenderDoc names it.
    pub api: String,
    /// The cameras, with the likeliest main camera first. There is at least one.
    pub cameras: Vec<CapturedCamera>,
}

/// Recognises a capture by its extension or by its first bytes.
pub fn is_capture(path: &Path) -> bool {
    has_extension_among(path, &["rdc"]) || (files::is_file(path) && has_magic(path).unwrap_or(false))
}

/// Finds the cameras in the capture at `path`. Facts in `known` override what the capture says.
pub fn read(path: &Path, known: Known, progress: &Progress) -> Result<Capture, CaptureError> {
    let read = || {
        if !has_magic(path).map_err(Cause::Unreadable)? {
            return Err(Cause::NoCapture);
        }
        export::check_whole(files::open(path).map_err(Cause::Unreadable)?)?;
        let export = Export::of(path, progress)?;
        let (calls, blobs) = (files::open(&export.calls())?, Blobs::new(files::open(&export.buffers())?)?);
        let length = files::length(&export.calls())?;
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

    fn follow(&mut self, chunk: &XmlNode, memory: &mut Memory, passes: &mut Passes) -> Result<(), Cause> {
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
