//! Reads one primitive's indices and vertices.

use glam::{DVec3, Vec3};

use super::asset::Asset;
use super::deformation;
use super::figures::MeshUse;
use super::materials::Look;
use super::schema::{Primitive, Shape};
use super::topology::Mode;
use super::vertices::{Source, Vertices};
use crate::load::draft::{Draft, pack_color};
use crate::load::error::Result;
use crate::load::selection::Selection;
use crate::scene::{Deformation, Ragged};

pub fn read(asset: &Asset, primitive: &Primitive, look: &Look, used: MeshUse) -> Result<Draft> {
    let source = Source::new(asset, primitive)?;
    let Some(positions) = source.attribute("POSITION", &[Shape::Vec3])? else {
        asset.job.warnings.add("a primitive with no positions is left out");
        return Ok(Draft::default());
    };
    let mode = Mode::from_code(primitive.mode)?;
    let mut indices = source.indices(mode, positions.count)?;
    let vertices = Vertices { source, count: positions.count, used: Selection::renumber(&mut indices) };

    let mut draft = Draft {
        topology: mode.topology(),
        indices,
        positions: vertices.used.gather(|vertex| DVec3::from(positions.get(vertex))),
        normals: vertices.read("NORMAL", &[Shape::Vec3], |normals, vertex| Vec3::from(normals.get_f32(vertex)))?,
        tangents: if look.has_normal_map { vertices.tangents() } else { Vec::new() },
        uvs: [vertices.uvs(look.uv_sets[0])?, vertices.uvs(look.uv_sets[1])?],
        colors: vertices.fractions("COLOR_0")?.into_iter().map(pack_color).collect(),
        deformation: None,
        material: look.material,
    };
    if used.is_deformed() {
        let targets = if used.is_morphed { &primitive.targets[..] } else { &[] };
        draft.deformation = Some(Box::new(Deformation {
            influences: if used.is_skinned {
                deformation::influences(&vertices, &asset.job.warnings)?
            } else {
                Ragged::default()
            },
            displacements: deformation::displacements(&vertices, targets, &draft, &asset.job.warnings),
        }));
    }
    Ok(draft)
}
