//! What tells one pipeline from another.

use glam::{Affine2, Vec3};

use crate::math::DepthOrder;
use crate::render::frame::Shading;
use crate::scene::{AlphaMode, Lighting, Material, Primitive, Sides, Texture, Topology, UvSet, Workflow};
use crate::world::Winding;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PipelineKey {
    pub kind: PassKind,
    pub viewer: Viewer,
    pub depth_order: DepthOrder,
    pub has_sky: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PassKind {
    Backdrop,
    InsetBackdrop,
    Frustum,
    Surface(GeometryKey, MaterialKey),
    /// Ghosts are drawn twice, so that only the nearest layer of them tints a pixel.
    GhostDepth(GeometryKey),
    Ghost(GeometryKey, Ghost),
}

/// Why it was culled. Numbered as in `scene.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ghost {
    Outside,
    Occluded,
}

/// Whose eyes the picture is seen through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Viewer {
    Camera,
    Observer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GeometryKey {
    pub topology: Topology,
    /// Which of the vertex streams there are.
    pub streams: [bool; 5],
    pub normals: Normals,
    pub sides: Sides,
    pub winding: Winding,
}

/// Numbered as in `scene.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Normals {
    Everywhere,
    /// A triangle is shaded flat where they are missing or zero.
    Lacking,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MaterialKey {
    pub shading: Shading,
    pub alpha: Alpha,
    /// A bit for each of the material's maps.
    pub maps: u8,
    pub is_specular_glossiness: bool,
    /// Whether any map has a transform, or the second UV set.
    pub places_maps: bool,
}

/// Numbered as in `scene.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alpha {
    Opaque,
    Mask,
    /// Only where a blended material is solid.
    Solid,
    /// Only where it is not.
    Blend,
}

/// As in `scene.wgsl`.
const SOLID_ALPHA: f32 = 0.99;

impl GeometryKey {
    /// Visits every normal, so it is not for a frame.
    pub fn new(primitive: &Primitive, material: &Material) -> Self {
        let is_lacking = primitive.normals.is_empty() || primitive.normals.contains(&Vec3::ZERO);
        Self {
            topology: primitive.topology,
            streams: primitive.streams().map(|stream| !stream.is_empty()),
            normals: if is_lacking { Normals::Lacking } else { Normals::Everywhere },
            sides: material.sides,
            winding: Winding::Anticlockwise,
        }
    }

    pub fn as_drawn(self, winding: Winding, shading: Shading) -> Self {
        match (self.topology, shading) {
            (Topology::Triangles, Shading::Wireframe) => Self { topology: Topology::Lines, sides: Sides::Both, ..self },
            (Topology::Triangles, _) => Self { winding, ..self },
            _ => Self { sides: Sides::Both, ..self },
        }
    }
}

impl MaterialKey {
    pub fn new(material: &Material, shading: Shading) -> Self {
        let alpha = match (material.alpha, shading) {
            (AlphaMode::Opaque, _) | (_, Shading::Wireframe) => Alpha::Opaque,
            (AlphaMode::Mask { .. }, _) => Alpha::Mask,
            (AlphaMode::Blend, _) => Alpha::Blend,
        };
        let is_unlit = shading == Shading::Lit && material.lighting == Lighting::Unlit;
        let maps = material.maps.all().iter().rev().fold(0, |bits, map| bits << 1 | u8::from(map.is_some()));
        let is_placed = |map: &Texture| map.uv_set != UvSet::First || map.image_from_uv != Affine2::IDENTITY;
        let places_maps = material.maps.all().iter().flatten().any(is_placed);
        let is_specular_glossiness = material.workflow != Workflow::MetallicRoughness;
        Self {
            shading: if is_unlit { Shading::Unlit } else { shading },
            alpha,
            maps,
            is_specular_glossiness,
            places_maps,
        }
    }

    /// What of `material` writes depth, if any of it can.
    pub fn solid_part(self, material: &Material) -> Option<Self> {
        match self.alpha {
            Alpha::Blend => (material.base_color.w >= SOLID_ALPHA).then_some(Self { alpha: Alpha::Solid, ..self }),
            _ => Some(self),
        }
    }

    pub fn blended_part(self) -> Option<Self> {
        (self.alpha == Alpha::Blend).then_some(self)
    }
}

impl PipelineKey {
    /// The values of the shaders' `override` constants.
    pub fn constants(&self) -> Vec<(&'static str, f64)> {
        let mut constants =
            vec![("OBSERVED", f64::from(self.viewer == Viewer::Observer)), ("HAS_SKY", self.has_sky.into())];
        if let Some(GeometryKey { topology, normals, streams: [.., has_colors], sides, .. }) = self.kind.geometry() {
            constants.extend(
                [("TOPOLOGY", topology as u8), ("NORMALS_GIVEN", normals as u8)].map(|(name, n)| (name, n.into())),
            );
            constants.extend([("HAS_COLORS", has_colors.into()), ("IS_TWO_SIDED", (sides == Sides::Both).into())]);
        }
        if let PassKind::Surface(_, MaterialKey { shading, alpha, maps, is_specular_glossiness, places_maps }) =
            self.kind
        {
            constants.push(("PLACES_MAPS", places_maps.into()));
            constants.push(("SPECULAR_GLOSSINESS", is_specular_glossiness.into()));
            constants.extend(
                [("SHADING", shading as u8), ("ALPHA", alpha as u8), ("MAPS", maps)].map(|(name, n)| (name, n.into())),
            );
        }
        if let PassKind::Ghost(_, ghost) = self.kind {
            constants.push(("GHOST", f64::from(ghost as u8)));
        }
        constants
    }
}

impl PassKind {
    /// For a debugger to show.
    pub fn name(self) -> String {
        match self {
            PassKind::Backdrop | PassKind::InsetBackdrop => "backdrop".into(),
            PassKind::Frustum => "frozen frustum".into(),
            PassKind::GhostDepth(_) => "ghost depth".into(),
            PassKind::Ghost(..) => "ghost".into(),
            PassKind::Surface(
                GeometryKey { topology, sides, winding, .. },
                MaterialKey { shading, alpha, maps, .. },
            ) => {
                let maps = maps.count_ones();
                format!("{shading:?} {topology:?}: {alpha:?}, {sides:?} faces, {winding:?}, {maps} maps").to_lowercase()
            }
        }
    }

    pub fn geometry(self) -> Option<GeometryKey> {
        match self {
            Self::Backdrop | Self::InsetBackdrop | Self::Frustum => None,
            Self::Surface(geometry, _) | Self::GhostDepth(geometry) | Self::Ghost(geometry, _) => Some(geometry),
        }
    }

    /// The vertex and fragment entry points.
    pub fn entry_points(self) -> [&'static str; 2] {
        match self {
            Self::Backdrop | Self::InsetBackdrop => ["backdrop_vertex", "backdrop_fragment"],
            Self::Frustum => ["frustum_vertex", "frustum_fragment"],
            Self::Surface(..) => ["scene_vertex", "scene_fragment"],
            Self::GhostDepth(_) | Self::Ghost(..) => ["scene_vertex", "ghost_fragment"],
        }
    }

    /// Whether it tints what is behind it, and so leaves the depth buffer alone.
    pub fn is_translucent(self) -> bool {
        matches!(self, Self::Frustum | Self::Ghost(..) | Self::Surface(_, MaterialKey { alpha: Alpha::Blend, .. }))
    }
}
