//! Whether an adapter can really draw what is asked of it.

use std::sync::Arc;

use wgpu::{AdapterInfo, DownlevelFlags, TextureFormat};

use super::adapter::describe;
use super::faults::GpuError;
use crate::math::Viewport;

/// A window of any toolkit, or anything else that wgpu can make a surface on.
pub trait SurfaceSource: wgpu::DisplayAndWindowHandle + std::fmt::Debug {}

impl<T: wgpu::DisplayAndWindowHandle + std::fmt::Debug> SurfaceSource for T {}

/// Below these versions, wgpu binds buffers to the wrong places and reports nothing. Storage in a vertex shader is the
/// surest sign of a driver that has all of them.
const OLDEST_GL: (u32, u32) = (4, 2);
const OLDEST_GL_ES: (u32, u32) = (3, 1);
const GL_NEEDED: &str = "OpenGL 4.3 (or 4.2 with storage buffers), or OpenGL ES 3.1";

#[derive(Clone, Copy)]
pub enum Destination<'a> {
    Window(&'a Arc<dyn SurfaceSource>),
    Picture(Viewport),
}

#[derive(Clone, Copy)]
pub struct Needs<'a> {
    pub destination: Destination<'a>,
    /// This is the number of MSAA samples, if one was asked for.
    pub samples: Option<u32>,
}

impl Needs<'_> {
    pub(super) fn window(&self) -> Option<&Arc<dyn SurfaceSource>> {
        if let Destination::Window(window) = self.destination { Some(window) } else { None }
    }

    pub(super) fn check(&self, instance: &wgpu::Instance, adapter: &wgpu::Adapter) -> Result<(), GpuError> {
        let info = adapter.get_info();
        let unfit = |need: String| GpuError::Unfit { adapter: describe(&info), need };
        if let Some(need) = shortfall_in_shaders(&info, adapter.get_downlevel_capabilities().flags) {
            return Err(unfit(need));
        }
        let color = match self.destination {
            Destination::Picture(size) => {
                check_size(size, &adapter.limits()).map(|()| TextureFormat::Rgba8UnormSrgb)?
            }
            Destination::Window(window) => {
                let surface = instance.create_surface(window.clone()).ok();
                let format = surface.and_then(|surface| window_format(&surface, adapter));
                format.ok_or_else(|| unfit("draw sRGB colours in this window".into()))?
            }
        };
        let samples = self.samples.unwrap_or(4);
        let can_sample = |format| adapter.get_texture_format_features(format).flags.sample_count_supported(samples);
        if !(can_sample(color) && can_sample(TextureFormat::Depth32Float)) {
            return Err(unfit(format!("take {samples} samples for each pixel (--msaa 1 needs one)")));
        }
        Ok(())
    }
}

pub fn window_format(surface: &wgpu::Surface, adapter: &wgpu::Adapter) -> Option<TextureFormat> {
    surface.get_capabilities(adapter).formats.into_iter().find(TextureFormat::is_srgb)
}

pub(super) fn check_size(size: Viewport, limits: &wgpu::Limits) -> Result<(), GpuError> {
    let (width, height, limit) = (size.width(), size.height(), limits.max_texture_dimension_2d);
    if width.max(height) > limit { Err(GpuError::TooLarge { width, height, limit }) } else { Ok(()) }
}

fn shortfall_in_shaders(info: &AdapterInfo, flags: DownlevelFlags) -> Option<String> {
    let (has_storage, version) = (flags.contains(DownlevelFlags::VERTEX_STORAGE), &info.driver_info);
    let need = "run these shaders";
    if info.backend != wgpu::Backend::Gl {
        return (!has_storage).then(|| need.into());
    }
    (!has_storage || is_old_gl(version)).then(|| format!("{need}: that needs {GL_NEEDED}, and it has {version}"))
}

/// `version` is as in "4.1 (Core Profile) Mesa 22.3.6" or "OpenGL ES 3.2 Mesa 22.3.6".
fn is_old_gl(version: &str) -> bool {
    let (numbers, oldest) = version.split_once(" ES ").map_or((version, OLDEST_GL), |(_, rest)| (rest, OLDEST_GL_ES));
    let mut numbers = numbers.split(['.', ' ']).map_while(|number| number.parse().ok());
    numbers.next().zip(numbers.next()).is_some_and(|version| version < oldest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn opengl_is_judged_by_its_version_and_by_its_storage() {
        let lacks = |version: &str, flags| {
            let gl = AdapterInfo::new(wgpu::DeviceType::Other, wgpu::Backend::Gl);
            shortfall_in_shaders(&AdapterInfo { driver_info: version.into(), ..gl }, flags).is_some()
        };
        for version in ["4.1 (Core Profile) Mesa 22.3.6", "3.3.0 NVIDIA 340.108", "OpenGL ES 3.0 Mesa 24.1"] {
            assert!(lacks(version, DownlevelFlags::all()), "{version}");
        }
        for version in ["4.2 (Core Profile) Mesa 22.3.6", "4.6.0 NVIDIA 550.1", "OpenGL ES 3.1 Mesa 24.1"] {
            assert!(!lacks(version, DownlevelFlags::all()) && lacks(version, DownlevelFlags::empty()), "{version}");
        }
    }
}
