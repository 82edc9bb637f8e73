//! A PLY file's `vertex` element.

use glam::{Vec2, Vec3};

use super::body::Body;
use super::colors::ColorColumns;
use super::header::{Element, Header};
use super::intensity;
use crate::load::draft::{Draft, uv_from_bottom_left};
use crate::load::error::{Cause, Fault, Result};
use crate::load::warnings::Warnings;

const NORMAL: [[&str; 3]; 2] = [["nx", "ny", "nz"], ["normal_x", "normal_y", "normal_z"]];
const UV: [[&str; 2]; 4] = [["s", "t"], ["u", "v"], ["texture_u", "texture_v"], ["texture_s", "texture_t"]];

/// Every vertex, in a draft that has no indices yet.
pub fn read(body: &mut Body, element: &Element, header: &Header, warnings: &Warnings) -> Result<Draft> {
    if element.scalar(&["packed_position"]).is_some() {
        return Err(Cause::CompressedSplat.into());
    }
    let position = element.vector(&[["x", "y", "z"]]);
    let position = position.ok_or_else(|| Fault::invalid("its vertices have no `x`, `y` and `z` properties"))?;
    let (normal, uv, color) = (element.vector(&NORMAL), element.vector(&UV), ColorColumns::of(element));
    let is_cloud = ["face", "tristrips"].iter().all(|name| header.element(name).is_none_or(|it| it.count == 0));
    let intensity = element.scalar(&intensity::NAMES).filter(|_| is_cloud && color.is_none());

    let mut draft = Draft { positions: Vec::with_capacity(element.count as usize), ..Draft::default() };
    let (mut colors, mut intensities) = (Vec::new(), Vec::new());
    body.read(element, warnings, |row| {
        draft.positions.push(row.vector(position).into());
        draft.normals.extend(normal.map(|normal| Vec3::from(row.vector_f32(normal))));
        draft.uvs[0].extend(uv.map(|uv| uv_from_bottom_left(Vec2::from(row.vector_f32(uv)))));
        colors.extend(color.map(|color| color.read(row)));
        intensities.extend(intensity.map(|column| row.scalar(column) as f32));
        Ok(())
    })?;
    draft.colors = color.map_or_else(|| intensity::greys(&intensities), |color| color.pack_all(&colors));
    Ok(draft)
}
