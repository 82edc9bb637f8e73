//! Shadows baked into a picture that lies on the ground, since the renderer casts none.

use glam::{Vec2, Vec3};

use crate::scene::{ColorSpace, Image, Sampler, Scene, Storage, Texture, Wrap};

/// The direction of the renderer's key light.
const TO_SUN: Vec3 = Vec3::new(0.507, 0.761, 0.406);
/// How much of each sRGB channel is lost in shadow. The sky still lights it, so blue loses least.
const LOST_WITHOUT_SUN: [f32; 3] = [0.37, 0.34, 0.25];
const LOST_WITHOUT_SKY: f32 = 0.2;
const SUN_BLUR_TEXELS: usize = 1;
const SKY_BLUR_METRES: f32 = 1.2;

pub struct ShadeMap {
    min: Vec2,
    size: Vec2,
    texels_per_metre: f32,
    hidden_from_sun: Mask,
    hidden_from_sky: Mask,
}

impl ShadeMap {
    /// Covers the ground between two corners given as (x, z).
    pub fn new(min: Vec2, max: Vec2, texels_per_metre: f32) -> Self {
        let size = max - min;
        let [width, height] = (size * texels_per_metre).round().to_array().map(|texels| texels as usize);
        let clear = Mask { width, height, cover: vec![0; width * height] };
        Self { min, size, texels_per_metre, hidden_from_sun: clear.clone(), hidden_from_sky: clear }
    }

    pub fn uv(&self, position: Vec3) -> Vec2 {
        (Vec2::new(position.x, position.z) - self.min) / self.size
    }

    pub fn cast(&mut self, triangle: [Vec3; 3]) {
        self.hidden_from_sun.fill(triangle.map(|corner| self.texel_behind(corner, TO_SUN)));
        self.hidden_from_sky.fill(triangle.map(|corner| self.texel_behind(corner, Vec3::Y)));
    }

    fn texel_behind(&self, point: Vec3, to_light: Vec3) -> Vec2 {
        let on_ground = point - to_light * (point.y.max(0.0) / to_light.y);
        self.uv(on_ground) * self.size * self.texels_per_metre
    }

    pub fn add_to(self, scene: &mut Scene, name: &str) -> Texture {
        let image = scene.add_image(self.into_image(format!("{name} shadows")));
        let sampler = Sampler { wrap_u: Wrap::Clamp, wrap_v: Wrap::Clamp, ..Sampler::default() };
        Texture { sampler, ..Texture::new(image) }
    }

    fn into_image(self, name: String) -> Image {
        let sun = self.hidden_from_sun.blurred(SUN_BLUR_TEXELS);
        let sky = self.hidden_from_sky.blurred((SKY_BLUR_METRES * self.texels_per_metre) as usize);
        let mut rgba = Vec::with_capacity(4 * sun.cover.len());
        for (&no_sun, &no_sky) in sun.cover.iter().zip(&sky.cover) {
            let light = 255.0 - LOST_WITHOUT_SKY * no_sky as f32;
            let channel = |index: usize| (light * (1.0 - LOST_WITHOUT_SUN[index] * no_sun as f32 / 255.0)) as u8;
            rgba.extend_from_slice(&[channel(0), channel(1), channel(2), u8::MAX]);
        }
        Image {
            name,
            width: sun.width as u32,
            height: sun.height as u32,
            storage: Storage::Rgba,
            bytes: rgba,
            color_space: ColorSpace::Srgb,
        }
    }
}

/// Rows of texels, from 0 (clear) to 255 (covered).
#[derive(Clone)]
struct Mask {
    width: usize,
    height: usize,
    cover: Vec<u8>,
}

impl Mask {
    /// Covers the texels whose centres are in `triangle`.
    fn fill(&mut self, mut triangle: [Vec2; 3]) {
        triangle.sort_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = triangle;
        let next_centre = |at: f32, limit: usize| ((at - 0.5).ceil() as usize).min(limit);
        for row in next_centre(top.y, self.height)..next_centre(bottom.y, self.height) {
            let y = row as f32 + 0.5;
            let crossing = |a: Vec2, b: Vec2| next_centre(a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), self.width);
            let long = crossing(top, bottom);
            let short = if y < middle.y { crossing(top, middle) } else { crossing(middle, bottom) };
            self.cover[row * self.width..][long.min(short)..long.max(short)].fill(u8::MAX);
        }
    }

    fn blurred(&self, radius: usize) -> Self {
        self.rows_blurred_into_columns(radius).rows_blurred_into_columns(radius)
    }

    /// Transposing as it goes lets the one pass serve both directions.
    fn rows_blurred_into_columns(&self, radius: usize) -> Self {
        let mut cover = vec![0; self.cover.len()];
        for (y, row) in self.cover.chunks(self.width).enumerate() {
            let (mut sum, mut start, mut end) = (0, 0, 0);
            for x in 0..self.width {
                while end <= x + radius && end < self.width {
                    sum += row[end] as usize;
                    end += 1;
                }
                if x > radius {
                    sum -= row[start] as usize;
                    start += 1;
                }
                cover[x * self.height + y] = (sum / (end - start)) as u8;
            }
        }
        Self { width: self.height, height: self.width, cover }
    }
}

#[cfg(test)]
mod tests {
    use glam::vec3;

    use super::*;

    #[test]
    fn shadows_are_cast_by_the_shaders_key_light() {
        let declaration = format!("TO_KEY: Vec3 = Vec3::new({}, {}, {});", TO_SUN.x, TO_SUN.y, TO_SUN.z);
        assert!(include_str!("../render/resources/uniforms/environment.rs").contains(&declaration), "{declaration}");
    }

    #[test]
    fn a_canopy_shades_the_ground_away_from_the_sun() {
        let mut shade = ShadeMap::new(Vec2::new(-20.0, -10.0), Vec2::new(20.0, 20.0), 1.0);
        let centre = vec3(10.0, 15.0, 12.0);
        shade.cast([vec3(-6.0, 0.0, -4.0), vec3(0.0, 0.0, 6.0), vec3(6.0, 0.0, -4.0)].map(|corner| centre + corner));
        let image = shade.into_image(String::new());
        let red_at = |x: i32, z: i32| image.bytes[4 * ((z + 10) * 40 + x + 20) as usize];

        let (in_shadow, below, in_the_open) = (red_at(0, 4), red_at(10, 12), red_at(-10, 12));
        assert!(in_shadow < below && below < in_the_open, "{in_shadow} {below} {in_the_open}");
        assert_eq!(in_the_open, u8::MAX);
    }
}
