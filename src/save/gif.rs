//! Encodes a looping GIF. Each frame is quantized to a palette of its own.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};

use color_quant::NeuQuant;
use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::{RecordedFrame, RecordingFormat, Sink};
use crate::platform::files::File;
use crate::platform::files::output::{PendingFile, WriteError};
use crate::render::Picture;

/// A frame's delay is in hundredths of a second, and players treat a delay of 0 or 1 as 10.
const MOST_FPS: f64 = 50.0;
/// A palette has 256 entries, and the last is kept for transparent pixels.
const COLORS: usize = 255;
/// About how many pixels the quantizer is trained on.
const TRAINING_PIXELS: usize = 60_000;

type Rgb = [u8; 3];

pub struct Gif {
    encoder: Encoder<BufWriter<File>>,
    pending: PendingFile,
    format: RecordingFormat,
    frames: u32,
    has_seen_translucency: bool,
}

impl Gif {
    pub fn shortfall(format: RecordingFormat) -> Option<String> {
        (format.fps > MOST_FPS)
            .then(|| format!("a GIF shows at most {MOST_FPS} frames a second, so it will play slowly"))
    }

    pub fn start(pending: PendingFile, format: RecordingFormat) -> Result<Self, WriteError> {
        let begin = || {
            let [width, height] = [format.size.width(), format.size.height()].map(u16::try_from);
            let (width, height) = width.ok().zip(height.ok()).ok_or(io::Error::other("it is too large for a GIF"))?;
            let file = BufWriter::new(pending.file.try_clone()?);
            let mut encoder = Encoder::new(file, width, height, &[]).map_err(io::Error::other)?;
            encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other).map(|()| encoder)
        };
        let encoder = begin().map_err(|cause| pending.output.error(cause))?;
        Ok(Self { encoder, pending, format, frames: 0, has_seen_translucency: false })
    }

    /// Returns the next frame's delay. Start times are rounded instead of delays, so that errors do not add up.
    fn next_delay(&mut self) -> u16 {
        let starts_at = |frame: u32| (f64::from(frame) * 100.0 / self.format.fps.min(MOST_FPS)).round();
        self.frames += 1;
        (starts_at(self.frames) - starts_at(self.frames - 1)) as u16
    }
}

impl Sink for Gif {
    fn add(&mut self, RecordedFrame { picture, .. }: RecordedFrame) -> Result<(), WriteError> {
        self.has_seen_translucency = self.has_seen_translucency || has_translucent_area(&picture);
        let IndexedPicture { palette, indices, transparent } = IndexedPicture::new(&picture);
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
        self.has_seen_translucency.then(|| warning.into())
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

/// A picture reduced to a palette of at most 256 colours.
struct IndexedPicture {
    palette: Vec<Rgb>,
    indices: Vec<u8>,
    transparent: Option<u8>,
}

impl IndexedPicture {
    /// A picture with few enough colours keeps them exactly. Each pixel becomes fully opaque or fully transparent.
    fn new(picture: &Picture) -> Self {
        let pixels = picture.bytes.chunks_exact(picture.color.channel_count().into());
        let pixels = pixels.map(|it| it.get(3).is_none_or(|&alpha| alpha >= 128).then_some([it[0], it[1], it[2]]));
        let (mut palette, index_of): (_, Box<dyn Fn(Rgb) -> usize>) = match exact_palette(pixels.clone().flatten()) {
            Some(colors) => (colors.clone(), Box::new(move |color| colors.partition_point(|&other| other < color))),
            None => {
                let quantizer = train_quantizer(pixels.clone().flatten());
                let palette = quantizer.color_map_rgb().as_chunks().0.to_vec();
                (palette, Box::new(move |[red, green, blue]| quantizer.index_of(&[red, green, blue, u8::MAX])))
            }
        };
        let transparent = palette.len() as u8;
        palette.push([0; 3]);
        let indices = pixels.map(|pixel| pixel.map_or(transparent, |color| index_of(color) as u8)).collect();
        Self { palette, indices, transparent: picture.color.has_alpha().then_some(transparent) }
    }
}

/// Returns the distinct colours, sorted, or `None` if they do not fit in a palette.
fn exact_palette(pixels: impl Iterator<Item = Rgb>) -> Option<Vec<Rgb>> {
    let mut colors = BTreeSet::new();
    for color in pixels {
        if colors.insert(color) && colors.len() > COLORS {
            return None;
        }
    }
    Some(colors.into_iter().collect())
}

/// Trains a NeuQuant palette, weighting each colour by the square root of its area. Weighted by area alone, the sky
/// would take most of the palette and leave a small bright object grey.
fn train_quantizer(pixels: impl Iterator<Item = Rgb>) -> NeuQuant {
    let mut counts = vec![0_u32; 1 << 15];
    let mut samples = Vec::new();
    for color @ [red, green, blue] in pixels {
        // The histogram has five bits a channel. Taking a bin's 1st, 4th, 9th… pixel gives the square root of its
        // count.
        let count = &mut counts[color.iter().fold(0, |bin, &channel| bin << 5 | usize::from(channel >> 3))];
        *count += 1;
        if count.isqrt().pow(2) == *count {
            samples.push([red, green, blue, u8::MAX]);
        }
    }
    NeuQuant::new(1, COLORS, samples.repeat(TRAINING_PIXELS.div_ceil(samples.len())).as_flattened())
}
