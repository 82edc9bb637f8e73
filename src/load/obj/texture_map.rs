//! What follows `map_Kd` and its kin in an MTL file: options, and then a file name that may hold spaces.

use glam::{Affine2, Vec2};

use crate::load::words::{Keyword, Words};
use crate::scene::{ImageId, Sampler, Texture, Wrap};

#[derive(Clone, Debug)]
pub struct TextureMap {
    pub file: String,
    pub bump_strength: f32,
    scale: Vec2,
    offset: Vec2,
    wrap: Wrap,
}

impl TextureMap {
    /// `None` if no file is named.
    pub fn read(mut words: Words) -> Option<Self> {
        let (scale, offset) = (Vec2::ONE, Vec2::ZERO);
        let mut map = Self { file: String::new(), bump_strength: 1.0, scale, offset, wrap: Wrap::Repeat };
        while let Some(rest) = map.read_option(words) {
            words = rest;
        }
        map.file = words.rest().into();
        (!map.file.is_empty()).then_some(map)
    }

    pub fn texture(&self, image: ImageId) -> Texture {
        // The options work on UVs that run up the image, and the scene's run down it.
        let offset = Vec2::new(self.offset.x, 1.0 - self.scale.y - self.offset.y);
        let image_from_uv = Affine2::from_scale_angle_translation(self.scale, 0.0, offset);
        Texture {
            sampler: Sampler { wrap_u: self.wrap, wrap_v: self.wrap, ..Sampler::default() },
            image_from_uv: if image_from_uv.is_finite() { image_from_uv } else { Affine2::IDENTITY },
            ..Texture::new(image)
        }
    }

    /// Applies the option that `words` begin with, and gives back what follows it.
    fn read_option<'a>(&mut self, mut words: Words<'a>) -> Option<Words<'a>> {
        match words.keyword()?.as_bytes() {
            b"-s" => self.scale = Vec2::from_slice(&arguments(&mut words, [1.0; 3])),
            b"-o" => self.offset = Vec2::from_slice(&arguments(&mut words, [0.0; 3])),
            b"-bm" => [self.bump_strength] = arguments(&mut words, [1.0]),
            b"-t" | b"-mm" => _ = arguments(&mut words, [0.0; 3]),
            b"-clamp" => {
                let is_on = matches!(words.keyword().as_ref().map(Keyword::as_bytes), Some(b"on"));
                self.wrap = if is_on { Wrap::Clamp } else { Wrap::Repeat };
            }
            b"-blendu" | b"-blendv" | b"-boost" | b"-cc" | b"-colorspace" | b"-imfchan" | b"-texres" | b"-type" => {
                words.next();
            }
            _ => return None,
        }
        Some(words)
    }
}

/// As many numbers as there are, in place of `defaults`. The last word is the file's name, whatever it looks like.
fn arguments<const N: usize>(words: &mut Words, mut defaults: [f32; N]) -> [f32; N] {
    for value in &mut defaults {
        let mut ahead = *words;
        match ahead.number().map(|number| number as f32) {
            Ok(number) if number.is_finite() && !ahead.is_finished() => (*value, *words) = (number, ahead),
            _ => break,
        }
    }
    defaults
}
