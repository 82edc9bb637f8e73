//! What tells one pipeline from another.

use super::surface_key::{Alpha, Constant, GeometryKey, MaterialKey, Normals, Part};
use super::view_key::ViewKey;
use crate::scene::Topology;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PipelineKey {
    pub kind: PassKind,
    pub view: ViewKey,
    pub target: TargetKey,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TargetKey {
    pub color: Option<wgpu::TextureFormat>,
    pub has_depth: bool,
    pub samples: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PassKind {
    Surface(GeometryKey, MaterialKey),
    /// With no material where every pixel of it counts.
    Depth(GeometryKey, Option<MaterialKey>),
    /// Ghosts are drawn twice, so that only the nearest layer of them tints a pixel.
    GhostDepth(GeometryKey),
    Ghost(GeometryKey, Ghost),
    Backdrop(Beneath),
    InsetBackdrop,
    Frustum,
    Grid,
    Glyphs(DepthTest),
    Edges,
    ClearDepth,
    /// Each pixel looks in so many directions.
    AmbientOcclusion(u8),
    BlurAcross,
    BlurDown,
    Halving,
    AntiAlias,
    ShadowPreview,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DepthTest {
    On,
    Off,
}

/// How the backdrop keeps off what is drawn already.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Beneath {
    ByDepth,
    /// Slower, but it also spares what has the far plane's own depth.
    ByAlpha,
}

/// Why it was culled. Numbered as in `scene.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ghost {
    Outside,
    Occluded,
}

impl PipelineKey {
    /// Whether it needs more than the core of the shaders.
    pub fn has_effects(&self) -> bool {
        let is_core = match self.kind {
            PassKind::Surface(_, material) => material.layers.is_none(),
            PassKind::Ghost(..)
            | PassKind::GhostDepth(_)
            | PassKind::Frustum
            | PassKind::Grid
            | PassKind::Glyphs(_) => true,
            PassKind::Backdrop(_) | PassKind::InsetBackdrop => true,
            _ => false,
        };
        let light = self.view.light;
        !is_core || light.shadow_taps > 0 || light.has_ambient_occlusion || light.has_eye_dome
    }

    /// Those that are not zero, as all are by default.
    pub fn constants(&self) -> Vec<Constant> {
        let mut constants = self.view.constants().to_vec();
        constants.extend([
            ("SAMPLES", self.target.samples.into()),
            ("BLURS_DOWN", (self.kind == PassKind::BlurDown).into()),
        ]);
        constants.extend(self.kind.geometry().into_iter().flat_map(GeometryKey::constants));
        if let Some(material) = self.kind.material() {
            constants.extend(material.constants());
            constants.push(("FILTERS_IN_SHADER", (self.view.light.filters_in_shader && material.is_filtered).into()));
        }
        if let PassKind::AmbientOcclusion(ways) = self.kind {
            constants.push(("HORIZON_WAYS", ways.into()));
        }
        if let PassKind::Ghost(_, ghost) = self.kind {
            constants.push(("GHOST", f64::from(ghost as u8)));
        }
        constants.retain(|&(_, value)| value != 0.0);
        constants
    }

    /// The vertex shader's, and the fragment shader's if there is one.
    pub fn entry_points(&self, backend: wgpu::Backend) -> (&'static str, Option<&'static str>) {
        // OpenGL ES 3.1 has no sample masks.
        let masks_samples = self.target.samples > 1 && backend != wgpu::Backend::Gl;
        let [scene_vertex, depth_vertex] = match self.kind.geometry() {
            Some(GeometryKey { is_deformed: true, .. }) => ["deformed_scene_vertex", "deformed_depth_vertex"],
            _ => ["scene_vertex", "depth_vertex"],
        };
        let of_scene = |fragment| (scene_vertex, Some(fragment));
        let covering = |fragment| ("covering_vertex", Some(fragment));
        match self.kind {
            PassKind::Surface(GeometryKey { topology: Topology::Lines, .. }, _) if self.view.lifts_lines => {
                of_scene("lifted_line_fragment")
            }
            PassKind::Surface(_, MaterialKey { layers: Some(_), .. }) => of_scene("layered_fragment"),
            PassKind::Surface(_, MaterialKey { alpha: Alpha::Mask, .. }) if masks_samples => {
                of_scene("cut_out_fragment")
            }
            PassKind::Surface(..) => of_scene("scene_fragment"),
            PassKind::Depth(_, Some(material)) if material.glass().is_some() => of_scene("glass_depth_fragment"),
            PassKind::Depth(_, Some(_)) => of_scene("depth_fragment"),
            PassKind::Depth(_, None) => (depth_vertex, None),
            PassKind::GhostDepth(_) | PassKind::Ghost(..) => of_scene("ghost_fragment"),
            PassKind::Backdrop(_) | PassKind::InsetBackdrop => ("backdrop_vertex", Some("backdrop_fragment")),
            PassKind::Frustum => ("frustum_vertex", Some("frustum_fragment")),
            PassKind::Grid => ("grid_vertex", Some("grid_fragment")),
            PassKind::Glyphs(_) => ("glyph_vertex", Some("glyph_fragment")),
            PassKind::ClearDepth => ("covering_vertex", None),
            PassKind::Edges => covering("edges_fragment"),
            PassKind::AmbientOcclusion(_) => covering("ambient_occlusion_fragment"),
            PassKind::BlurAcross | PassKind::BlurDown => covering("occlusion_blur_fragment"),
            PassKind::Halving => covering("halving_fragment"),
            PassKind::AntiAlias => covering("anti_alias_fragment"),
            PassKind::ShadowPreview => covering("shadow_preview_fragment"),
        }
    }
}

impl PassKind {
    /// Leaves out of the key all that depth does not depend on, so that few pipelines serve a whole scene.
    pub fn depth(geometry: GeometryKey, surface: MaterialKey) -> Self {
        if surface.alpha != Alpha::Opaque || surface.glass().is_some() || geometry.topology == Topology::Points {
            return Self::Depth(geometry, Some(surface));
        }
        let streams = std::array::from_fn(|stream| stream == 0);
        Self::Depth(GeometryKey { streams, normals: Normals::Lacking, ..geometry }, None)
    }

    /// For a debugger to show.
    pub fn name(self) -> String {
        let name = match self {
            Self::Surface(
                GeometryKey { topology, sides, winding, .. },
                MaterialKey { shading, alpha, part, maps, .. },
            ) => {
                let (maps, part) =
                    (maps.count_ones(), if part == Part::Whole { String::new() } else { format!(" ({part:?})") });
                &format!("{shading:?} {topology:?}: {alpha:?}{part}, {sides:?} faces, {winding:?}, {maps} maps")
            }
            Self::Depth(_, None) => "depth alone",
            Self::Depth(..) => "depth with holes",
            Self::GhostDepth(_) => "ghost depth",
            Self::Ghost(..) => "ghost",
            Self::Backdrop(_) | Self::InsetBackdrop => "backdrop",
            Self::Frustum => "frozen frustum",
            Self::Grid => "grid",
            Self::Glyphs(_) => "cameras",
            Self::Edges => "edges",
            Self::ClearDepth => "clear what has moved",
            Self::AmbientOcclusion(_) => "horizons",
            Self::BlurAcross => "blur across",
            Self::BlurDown => "blur down",
            Self::Halving => "halve",
            Self::AntiAlias => "fxaa",
            Self::ShadowPreview => "shadow previews",
        };
        name.to_lowercase()
    }

    /// For one that has no mesh.
    pub fn made_up_vertices(self) -> u32 {
        match self {
            Self::Frustum => 6 * 6,
            Self::Grid => 6,
            Self::Glyphs(_) => 8 * 6 + 3,
            _ => 3,
        }
    }

    pub fn geometry(self) -> Option<GeometryKey> {
        match self {
            Self::Surface(it, _) | Self::Depth(it, _) | Self::GhostDepth(it) | Self::Ghost(it, _) => Some(it),
            _ => None,
        }
    }

    pub fn material(self) -> Option<MaterialKey> {
        match self {
            Self::Surface(_, material) => Some(material),
            Self::Depth(_, material) => material,
            _ => None,
        }
    }
}
