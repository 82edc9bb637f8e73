//! The steps from the world to a pixel.

use glam::{DMat4, DVec2, DVec3};

use crate::math::{Camera, Corners};

/// The stops of the slider, and the rows of a trace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Space {
    /// The scene as it is
    #[default]
    World,
    /// Turned and moved so that the eye is the origin
    View,
    /// With the frustum squished into a box
    Squished,
    /// On the API's box, before the divide by w
    Clip,
    /// Normalized device coordinates
    Ndc,
    /// The flat picture; also `pixel`
    Picture,
}

impl Space {
    pub const ALL: [Self; 6] = [Self::World, Self::View, Self::Squished, Self::Clip, Self::Ndc, Self::Picture];

    pub const fn name(self) -> &'static str {
        ["world", "view", "squished", "clip", "NDC", "pixel"][self as usize]
    }

    /// Its place on the slider.
    pub fn position(self) -> f64 {
        f64::from(self as u8)
    }

    /// The part of `camera`'s chain that ends here.
    pub fn chain(self, camera: &Camera) -> DMat4 {
        match self {
            Self::World => DMat4::IDENTITY,
            Self::View => camera.view_from_world(),
            Self::Squished => camera.projection.factors(camera.clip).box_from_view * camera.view_from_world(),
            Self::Clip | Self::Ndc => camera.clip_from_world(),
            Self::Picture => camera.pixel_from_ndc() * camera.clip_from_world(),
        }
    }

    /// Those of a point of the world: four; fewer where they have been divided by w; or none if that is 0.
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

    /// What the frustum has become, from the squish on.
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
