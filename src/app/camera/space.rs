//! The coordinate spaces that a vertex passes through, from the world to a pixel.

use glam::{DMat4, DVec2, DVec3};

use crate::math::{Camera, Corners};

/// One stage of the transform pipeline. These are the stops of the slider, and the rows of a trace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Space {
    /// World space: the scene as it is.
    #[default]
    World,
    /// View space, or eye space: the scene rotated and translated so that the eye is at the origin.
    View,
    /// The space between the projection's two factors, where the frustum has been squished into a box.
    Squished,
    /// Clip space: mapped to the API's box, before the perspective divide.
    Clip,
    /// Normalized device coordinates: clip space after the divide by w.
    Ndc,
    /// Screen space: the flat image, in pixels. The user knows it as `pixel`, too.
    Picture,
}

impl Space {
    pub const ALL: [Self; 6] = [Self::World, Self::View, Self::Squished, Self::Clip, Self::Ndc, Self::Picture];

    pub const fn name(self) -> &'static str {
        ["world", "view", "squished", "clip", "NDC", "pixel"][self as usize]
    }

    /// Returns this space's position on the slider, from 0 to 5.
    pub fn position(self) -> f64 {
        f64::from(self as u8)
    }

    /// Returns the matrix that takes a world point to this space, before any divide by w.
    pub fn chain(self, camera: &Camera) -> DMat4 {
        match self {
            Self::World => DMat4::IDENTITY,
            Self::View => camera.view_from_world(),
            Self::Squished => camera.projection.factors(camera.clip).box_from_view * camera.view_from_world(),
            Self::Clip | Self::Ndc => camera.clip_from_world(),
            Self::Picture => camera.pixel_from_ndc() * camera.clip_from_world(),
        }
    }

    /// Returns the coordinates of a world point in this space. There are four before the divide by w, and three after
    /// it, or two for a pixel. If w is 0, the divided spaces have none.
    pub fn coordinates(self, camera: &Camera, point: DVec3) -> Vec<f64> {
        let trace = camera.trace(point);
        let divided = match self {
            Self::World => return trace.world.to_array().into(),
            Self::View => return trace.view.to_array().into(),
            Self::Clip => return trace.clip.to_array().into(),
            Self::Squished => trace
                .ndc
                .map(|_| camera.projection.factors(camera.clip).box_from_view.project_point3(trace.view.truncate())),
            Self::Ndc => trace.ndc,
            Self::Picture => return trace.pixel.iter().flat_map(DVec2::to_array).collect(),
        };
        divided.iter().flat_map(DVec3::to_array).collect()
    }

    /// Returns the box that the frustum has become in this space, or `None` in world and view space.
    pub fn visible_box(self, camera: &Camera) -> Option<Corners> {
        let (ndc, pixel_from_ndc) = (camera.clip.ndc_box(), camera.pixel_from_ndc());
        match self {
            Self::World | Self::View => None,
            Self::Squished => Some(camera.projection.view_box()),
            Self::Clip | Self::Ndc => Some(ndc),
            Self::Picture => Some(Corners {
                left_bottom_near: pixel_from_ndc.transform_point3(ndc.left_bottom_near),
                right_top_far: pixel_from_ndc.transform_point3(ndc.right_top_far),
            }),
        }
    }
}
