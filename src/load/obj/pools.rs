//! The vertex data of an OBJ file, which all of its groups share.

use glam::{DVec3, Vec2, Vec3};

use crate::load::colors::{self, LIGHT_GREY, ScaleVotes};
use crate::load::draft::uv_from_bottom_left;
use crate::load::error::Result;
use crate::load::limits;
use crate::load::words::Words;
use crate::scene::Color;

#[derive(Default)]
pub struct Pools {
    pub positions: Vec<DVec3>,
    pub uvs: Vec<Vec2>,
    pub normals: Vec<Vec3>,
    /// In the file's own range, up to the last position that has one, and NaN for any that has none.
    colors: Vec<Vec3>,
    scale_votes: ScaleVotes,
}

impl Pools {
    /// `v x y z`, and then a weight, which only curves use, or a colour.
    #[inline]
    pub fn add_position(&mut self, mut words: Words) -> Result<()> {
        self.positions.push(words.numbers()?.into());
        if let Some(red) = words.optional_number()?
            && let Some(green) = words.optional_number()?
        {
            let color = DVec3::new(red, green, words.number()?).as_vec3();
            self.colors.resize(self.positions.len() - 1, Vec3::NAN);
            self.colors.push(color);
            self.scale_votes.add(color);
        }
        limits::VERTICES.check(self.positions.len())
    }

    #[inline]
    pub fn add_uv(&mut self, mut words: Words) -> Result<()> {
        let (u, v) = (words.number()?, words.optional_number()?.unwrap_or(0.0));
        self.uvs.push(uv_from_bottom_left(Vec2::new(u as f32, v as f32)));
        limits::CORNERS.check(self.uvs.len())
    }

    #[inline]
    pub fn add_normal(&mut self, mut words: Words) -> Result<()> {
        self.normals.push(DVec3::from(words.numbers()?).as_vec3());
        limits::CORNERS.check(self.normals.len())
    }

    pub fn any_has_color(&self, positions: &[u32]) -> bool {
        !self.colors.is_empty() && positions.iter().any(|&position| self.own_color(position).is_some())
    }

    pub fn color(&self, position: u32) -> Color {
        match self.own_color(position) {
            Some(color) => colors::pack_srgb(color, self.scale_votes.full_scale(), 1.0),
            None => colors::pack_srgb(LIGHT_GREY, 1.0, 1.0),
        }
    }

    fn own_color(&self, position: u32) -> Option<Vec3> {
        self.colors.get(position as usize).copied().filter(|color| !color.is_nan())
    }
}
