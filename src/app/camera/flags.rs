//! Writes a rig as the command-line flags that restore it. [`CameraSpec`](super::CameraSpec) goes the other way.

use glam::{DVec2, DVec3};

use super::lens::LensSettings;
use super::rig::Rig;
use crate::math::{Convention, DepthOrder, Fov, Intrinsics, ProjectionKind, View, Viewport};

impl Rig {
    /// Returns the VIEW flags of this rig. An optional lens setting is left out when it has its default.
    pub fn flags(&self, viewport: Viewport) -> String {
        let lens = &self.lens;
        // A millionth of what the image spans is far less than a pixel, however far the scene is from the origin.
        let precision = 1e-6 * self.distance.min(lens.height_at(self.distance, viewport.aspect()));
        let mut flags = vec![
            format!("--eye {}", vector(self.view.eye(), precision)),
            format!("--target {}", vector(self.target(), precision)),
            format!("--up {}", vector(self.up_hint(), 1e-6)),
        ];
        if lens.kind == ProjectionKind::Orthographic {
            flags.push(format!("--projection orthographic --height {}", rounded_to_precision(lens.height, precision)));
        }
        flags.push(lens_flags(lens, viewport));
        flags.push(self.clip_flags(viewport));
        flags.join(" ")
    }

    /// Returns only the flags that can accompany `--camera`: the clip planes, the clip space and the size.
    pub fn clip_flags(&self, viewport: Viewport) -> String {
        let lens = &self.lens;
        // A distance that this kind of projection cannot have is being fitted, so it is left out.
        let is_perspective = lens.kind == ProjectionKind::Perspective;
        let optional = [
            lens.near.filter(|&near| near > 0.0 || !is_perspective).map(|near| format!("--near {}", shortest(near))),
            lens.far
                .filter(|&far| if is_perspective { far > 0.0 } else { far.is_finite() })
                .map(|far| format!("--far {}", shortest(far))),
            (lens.clip.convention != Convention::Vulkan).then(|| format!("--clip {}", lens.clip.convention)),
            (lens.clip.depth_order == DepthOrder::Reversed).then(|| "--reverse-z".to_owned()),
            Some(format!("--size {}x{}", viewport.width(), viewport.height())),
        ];
        optional.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// Returns the up vector from which a look-at rebuilds this view. That is the world's up axis, unless the view is
    /// rolled or looks almost along that axis. It is then the camera's own up.
    pub(super) fn up_hint(&self) -> DVec3 {
        let gives_this_view = View::look_to(DVec3::ZERO, self.view.gaze(), self.up)
            .is_ok_and(|level| level.up().abs_diff_eq(self.view.up(), 1e-6));
        if gives_this_view && self.view.gaze().dot(self.up).abs() < 0.9999 { self.up } else { self.view.up() }
    }
}

/// Writes the field of view and the shift. Non-square pixels need `--intrinsics`, as no other flag describes them.
fn lens_flags(lens: &LensSettings, viewport: Viewport) -> String {
    if lens.pixel_aspect != 1.0 {
        let Intrinsics { fx, fy, cx, cy } = lens.intrinsics(viewport);
        return format!(
            "--intrinsics {}",
            [fx, fy, cx, cy].map(|value| rounded_to_precision(value, 1e-6).to_string()).join(",")
        );
    }
    let fov = match lens.fov {
        Fov::Vertical(angle) => format!("--fov {}", rounded_to_precision(angle.to_degrees(), 1e-6)),
        Fov::Horizontal(angle) => format!("--fov-x {}", rounded_to_precision(angle.to_degrees(), 1e-6)),
    };
    let [x, y] = lens.shift.to_array().map(|share| rounded_to_precision(share, 1e-9));
    if lens.shift == DVec2::ZERO { fov } else { format!("{fov} --shift {x},{y}") }
}

/// Prints a value that came from an `f32` as one, so that a file's 0.05 does not become 0.05000000074505806.
fn shortest(value: f64) -> String {
    if f64::from(value as f32) == value { (value as f32).to_string() } else { value.to_string() }
}

fn vector(vector: DVec3, precision: f64) -> String {
    vector.to_array().map(|value| rounded_to_precision(value, precision).to_string()).join(",")
}

/// Drops the decimal digits that are finer than `precision`. Adding zero turns −0 into 0.
fn rounded_to_precision(value: f64, precision: f64) -> f64 {
    let decimals = (-precision.log10()).ceil().clamp(0.0, 60.0) as usize;
    format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0
}
