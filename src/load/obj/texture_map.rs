//! What follows `map_Kd` and its kin in an MTL file: a file name that may hold spaces, with options before or after it.

use glam::{Affine2, Vec2};

use crate::load::opacity::Channel;
use crate::load::words::{Keyword, Words};
use crate::scene::{ImageId, Sampler, Texture, Wrap};

/// More than any exporter writes.
const MOST_DASHES: usize = 32;

#[derive(Clone, Debug)]
pub struct TextureMap {
    pub file: String,
    pub bump_strength: f32,
    pub channel: Channel,
    scale: Vec2,
    offset: Vec2,
    wrap: Wrap,
}

impl TextureMap {
    /// `None` if no file is named.
    pub fn read(words: Words) -> Option<Self> {
        let (scale, offset, channel) = (Vec2::ONE, Vec2::ZERO, Channel::default());
        let mut map = Self { file: String::new(), bump_strength: 1.0, channel, scale, offset, wrap: Wrap::Repeat };
        let rest = map.read_options(words, Place::BeforeName).rest();
        // A name may hold dashes too, so options follow it only if it has an extension and they run to the line's end.
        let dashes = rest.match_indices('-').map(|(at, _)| rest.split_at(at)).take(MOST_DASHES);
        let mut splits = dashes.filter(|(name, _)| name.ends_with([' ', '\t']) && name.contains('.'));
        let with_later_options = splits.find_map(|(name, options)| {
            let mut map = Self { file: name.trim_ascii_end().into(), ..map.clone() };
            map.read_options(Words::new(options.as_bytes()), Place::AfterName).is_finished().then_some(map)
        });
        with_later_options.or_else(|| (!rest.is_empty()).then(|| Self { file: rest.into(), ..map }))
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

    /// Applies the options that `words` begin with, and gives back what follows them.
    fn read_options<'a>(&mut self, mut words: Words<'a>, place: Place) -> Words<'a> {
        while let Some(rest) = self.read_option(words, place) {
            words = rest;
        }
        words
    }

    fn read_option<'a>(&mut self, mut words: Words<'a>, place: Place) -> Option<Words<'a>> {
        match words.keyword()?.as_bytes() {
            b"-s" => self.scale = Vec2::from_slice(&arguments(&mut words, [1.0; 3], place)),
            b"-o" => self.offset = Vec2::from_slice(&arguments(&mut words, [0.0; 3], place)),
            b"-bm" => [self.bump_strength] = arguments(&mut words, [1.0], place),
            b"-t" | b"-mm" => _ = arguments(&mut words, [0.0; 3], place),
            b"-imfchan" => self.channel = channel(words.keyword()?),
            b"-clamp" => {
                let is_on = matches!(words.keyword().as_ref().map(Keyword::as_bytes), Some(b"on"));
                self.wrap = if is_on { Wrap::Clamp } else { Wrap::Repeat };
            }
            b"-blendu" | b"-blendv" | b"-boost" | b"-cc" | b"-colorspace" | b"-texres" | b"-type" => {
                words.next();
            }
            _ => return None,
        }
        Some(words)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// The line's last word is then the name, whatever it looks like.
    BeforeName,
    AfterName,
}

fn channel(letter: Keyword) -> Channel {
    match letter.as_bytes() {
        b"r" => Channel::Red,
        b"g" => Channel::Green,
        b"b" => Channel::Blue,
        b"m" | b"a" => Channel::Alpha,
        b"l" => Channel::Brightness,
        _ => Channel::Either,
    }
}

/// As many numbers as there are, in place of `defaults`.
fn arguments<const N: usize>(words: &mut Words, mut defaults: [f32; N], place: Place) -> [f32; N] {
    for value in &mut defaults {
        let mut ahead = *words;
        match ahead.number().map(|number| number as f32) {
            Ok(number) if number.is_finite() && (place == Place::AfterName || !ahead.is_finished()) => {
                (*value, *words) = (number, ahead)
            }
            _ => break,
        }
    }
    defaults
}
