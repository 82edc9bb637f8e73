//! Depth buffer precision: what a depth buffer stores, and when surfaces z-fight.

use super::convention::{ClipSpace, Convention, DepthOrder};
use super::projection::{Projection, ProjectionKind};

/// How a depth buffer stores a number from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthFormat {
    /// 16-bit fixed point: even steps.
    Unorm16,
    /// 24-bit fixed point: even steps.
    Unorm24,
    /// 32-bit float: steps shrink toward zero.
    Float32,
}

impl DepthFormat {
    /// The distance from `depth` to its neighbour in this format.
    fn step_at(self, depth: f64) -> f64 {
        match self {
            Self::Unorm16 => 1.0 / f64::from(u16::MAX),
            Self::Unorm24 => 1.0 / f64::from((1 << 24) - 1),
            Self::Float32 => {
                let depth = (depth as f32).clamp(f32::MIN_POSITIVE, 1.0);
                f64::from(depth - depth.next_down())
            }
        }
    }
}

impl Projection {
    /// What a 0…1 depth buffer holds for a surface at `distance`.
    ///
    /// In perspective this is `A + B/distance`, which is why precision piles up at the near plane.
    pub fn depth_at(&self, distance: f64, order: DepthOrder) -> f64 {
        let clip_from_view = self.clip_from_view(ClipSpace::new(Convention::Vulkan, order));
        let clip = clip_from_view.w_axis - distance * clip_from_view.z_axis;
        clip.z / clip.w
    }

    /// The depth resolution of a 0…1 depth buffer at `distance`: surfaces closer together than this will z-fight.
    ///
    /// ```
    /// use clipspace::math::{DepthFormat, DepthOrder, Fov, Projection};
    ///
    /// let projection = Projection::perspective(Fov::Vertical(1.0), 1.0, 0.001, 1000.0)?;
    /// let gap = |order| projection.resolvable_gap(100.0, DepthFormat::Float32, order);
    /// assert!(gap(DepthOrder::Standard) > 0.5);
    /// assert!(gap(DepthOrder::Reversed) < 0.0001);
    /// # Ok::<(), clipspace::math::CameraError>(())
    /// ```
    #[doc(alias("z_fighting", "depth_precision"))]
    pub fn resolvable_gap(&self, distance: f64, format: DepthFormat, order: DepthOrder) -> f64 {
        let (near, far) = (self.near(), self.far());
        let depth_per_distance = match self.kind() {
            ProjectionKind::Perspective => near / (1.0 - near / far) / (distance * distance),
            ProjectionKind::Orthographic => 1.0 / (far - near),
        };
        format.step_at(self.depth_at(distance, order)) / depth_per_distance
    }
}
