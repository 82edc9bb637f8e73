//! Environment maps.

use std::f32::consts::PI;
use std::io::Cursor;

use half::f16;
use image::{ImageFormat, Rgb, Rgb32FImage};

use super::support::Folder;
use crate::load::environment;
use crate::scene::{EnvironmentMap, Panorama};

pub fn encoded(format: ImageFormat, [width, height]: [u32; 2], radiance: impl Fn(u32, u32) -> f32) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    Rgb32FImage::from_fn(width, height, |x, y| Rgb([radiance(x, y); 3])).write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn open(bytes: &[u8]) -> Result<EnvironmentMap, String> {
    environment::open(&Folder::new().with("sky.hdr", bytes).path("sky.hdr")).map_err(|error| error.to_string())
}

/// Averages over the sphere.
fn mean(Panorama { width, texels }: &Panorama<[u16; 4]>) -> f32 {
    let share =
        |at: usize| (2.0 * PI * ((at / width) as f32 + 0.5) / *width as f32).sin() * PI / (width * width) as f32;
    texels.iter().enumerate().map(|(at, texel)| share(at) * f16::from_bits(texel[1]).to_f32()).sum()
}

#[test]
fn a_small_sun_keeps_its_energy_at_every_roughness() {
    let map =
        open(&encoded(ImageFormat::Hdr, [300, 150], |x, y| if (x, y) == (0, 40) { 8192.0 } else { 0.0 })).unwrap();
    let expected = 8192.0 * (PI * 40.5 / 150.0).sin() * PI / (300.0 * 300.0);
    assert_eq!(map.levels.iter().map(|level| level.width).collect::<Vec<_>>(), [512, 256, 128, 64, 32]);
    for level in &map.levels {
        assert!((mean(level) / expected - 1.0).abs() < 0.03, "{} at a width of {}", mean(level), level.width);
    }
}

#[test]
fn what_is_no_radiance_is_made_one() {
    let map =
        open(&encoded(ImageFormat::OpenExr, [4, 2], |x, _| [f32::NAN, -1.0, f32::INFINITY, 1.0][x as usize])).unwrap();
    let mut values = map.levels.iter().flat_map(|level| level.texels.as_flattened()).map(|&bits| f16::from_bits(bits));
    assert!(values.all(|value| value.is_finite() && value.to_f32() >= 0.0));
}

#[test]
fn a_bad_map_is_refused_by_name_before_its_pixels_are_made() {
    let header = |size: &str| format!("#?RGBE\nFORMAT=32-bit_rle_rgbe\n\n{size}\n").into_bytes();
    for (bytes, cause) in [
        (Vec::new(), "empty"),
        (b"\x89PNG".to_vec(), "not a Radiance"),
        (header("-Y 32 +X 64"), "truncated"),
        (header("-Y 8000 +X 16000"), "so few bytes"),
        (header("-Y 100000 +X 200000"), "pixels in an environment map"),
        (encoded(ImageFormat::Hdr, [40, 40], |_, _| 1.0), "twice as wide"),
        (encoded(ImageFormat::OpenExr, [64, 32], |x, y| (x * y) as f32)[..500].to_vec(), "truncated"),
    ] {
        let message = open(&bytes).err().unwrap_or_default();
        assert!(message.contains("sky.hdr: ") && message.contains(cause), "no {cause:?} in {message:?}");
    }
}
