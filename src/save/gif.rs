//! A GIF that repeats, with a palette of its own for each frame.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::palette::Indexed;
use super::sink::{Format, RecordedFrame, Sink};
use crate::platform::output::{PendingFile, WriteError};
use crate::render::Picture;

/// Delays are in hundredths of a second, and players take 0 or 1 for 10.
const MOST_FPS: f64 = 50.0;

pub struct Gif {
    encoder: Encoder<BufWriter<File>>,
    pending: PendingFile,
    format: Format,
    frames: u32,
    has_met_translucency: bool,
}

impl Gif {
    pub fn shortfall(format: Format) -> Option<String> {
        (format.fps > MOST_FPS)
            .then(|| format!("a GIF shows at most {MOST_FPS} frames a second, so it will play slowly"))
    }

    pub fn start(pending: PendingFile, format: Format) -> Result<Self, WriteError> {
        let begin = || {
            let [width, height] = [format.size.width(), format.size.height()].map(u16::try_from);
            let (width, height) = width.ok().zip(height.ok()).ok_or(io::Error::other("it is too large for a GIF"))?;
            let file = BufWriter::new(pending.file.try_clone()?);
            let mut encoder = Encoder::new(file, width, height, &[]).map_err(io::Error::other)?;
            encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other).map(|()| encoder)
        };
        let encoder = begin().map_err(|cause| pending.output.error(cause))?;
        Ok(Self { encoder, pending, format, frames: 0, has_met_translucency: false })
    }

    /// Rounding is carried from frame to frame, so that the whole keeps time.
    fn next_delay(&mut self) -> u16 {
        let starts_at = |frame: u32| (f64::from(frame) * 100.0 / self.format.fps.min(MOST_FPS)).round();
        self.frames += 1;
        (starts_at(self.frames) - starts_at(self.frames - 1)) as u16
    }
}

impl Sink for Gif {
    fn add(&mut self, RecordedFrame { picture, .. }: RecordedFrame) -> Result<(), WriteError> {
        self.has_met_translucency = self.has_met_translucency || has_translucent_area(&picture);
        let Indexed { palette, indices, transparent } = Indexed::new(&picture);
        let frame = Frame {
            width: picture.width as u16,
            height: picture.height as u16,
            delay: self.next_delay(),
            dispose: if self.format.has_alpha { DisposalMethod::Background } else { DisposalMethod::Keep },
            palette: Some(palette.into_flattened()),
            buffer: indices.into(),
            transparent,
            ..Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(|cause| self.pending.output.error(io::Error::other(cause)))
    }

    fn shortfall(&self) -> Option<String> {
        let warning = "a GIF has no partial transparency, so what is translucent became solid or vanished; \
                       .webm, .webp, .apng and PNGs keep it";
        self.has_met_translucency.then(|| warning.into())
    }

    fn finish(self: Box<Self>) -> Result<(), WriteError> {
        let ended = self.encoder.into_inner().map_err(io::Error::other).and_then(|mut file| file.flush());
        ended.map_err(|cause| self.pending.output.error(cause))?;
        self.pending.finish()
    }
}

/// Whether some block of 3 × 3 pixels is partly transparent throughout. An anti-aliased edge is thinner than that.
fn has_translucent_area(picture: &Picture) -> bool {
    if !picture.color.has_alpha() {
        return false;
    }
    let (width, height) = (picture.width as usize, picture.height as usize);
    let is_translucent = |x: usize, y: usize| (1..u8::MAX).contains(&picture.bytes[4 * (y * width + x) + 3]);
    for top in 0..height.saturating_sub(2) {
        for left in 0..width.saturating_sub(2) {
            if (0..9).all(|index| is_translucent(left + index % 3, top + index / 3)) {
                return true;
            }
        }
    }
    false
}
