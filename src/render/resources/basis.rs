//! Basis Universal images, transcoded to the compressed format that the device has.

use basisu::{DecodeFlags, SourceFormat, TargetFormat, Transcoder};
use rayon::prelude::*;
use wgpu::{AstcBlock, AstcChannel, TextureFormat};

use crate::render::device::gpu::Gpu;
use crate::scene::{Image, Storage};

const ASTC: TextureFormat = TextureFormat::Astc { block: AstcBlock::B4x4, channel: AstcChannel::Unorm };

/// The format and the blocks of each mipmap, or `None` if the device has no format that will do.
pub fn compressed(gpu: &Gpu, image: &Image) -> Option<(TextureFormat, Vec<Vec<u8>>)> {
    let transcoder = Transcoder::new(&image.bytes).ok()?;
    // ETC1S has too little detail to gain by twice the memory.
    let is_plain = transcoder.source_format() == SourceFormat::Etc1s && !transcoder.has_alpha();
    let for_plain =
        [(TargetFormat::Bc1Rgb, TextureFormat::Bc1RgbaUnorm), (TargetFormat::Etc1Rgb, TextureFormat::Etc2Rgb8Unorm)];
    let for_any = [
        (TargetFormat::Bc7Rgba, TextureFormat::Bc7RgbaUnorm),
        (TargetFormat::Astc4x4Rgba, ASTC),
        (TargetFormat::Etc2Rgba, TextureFormat::Etc2Rgba8Unorm),
    ];
    let mut formats = for_plain.into_iter().filter(|_| is_plain).chain(for_any);
    let (target, format) = formats.find(|(_, format)| gpu.device.features().contains(format.required_features()))?;
    let levels = (0..transcoder.level_count().max(1)).into_par_iter().map(|level| transcode(image, level, target));
    Some((format, levels.collect::<Option<_>>()?))
}

/// Its data was found sound when it was read. Should it fail all the same, it is white.
pub fn decoded(image: Image) -> Image {
    let white = || vec![u8::MAX; 4 * image.width as usize * image.height as usize];
    Image { bytes: transcode(&image, 0, TargetFormat::Rgba32).unwrap_or_else(white), storage: Storage::Rgba, ..image }
}

fn transcode(image: &Image, level: u32, target: TargetFormat) -> Option<Vec<u8>> {
    Transcoder::new(&image.bytes).ok()?.transcode(level, target, DecodeFlags::NONE).ok()
}
