//! Carrying the scene down a frozen camera's chain, to where an observer can watch.
//!
//! Each space is shown upright on a [`Pedestal`] in front of the frozen eye. World and view space keep their true size.
//! The later spaces are boxes far smaller than the scene, so each is stretched to fill the pedestal.

use glam::{DMat3, DMat4, DQuat, DVec2, DVec3};

use super::lens::Lens;
use super::rig::{Rig, Shot, ease};
use crate::math::{Camera, CameraError, ClipSpace, Convention, Corners, DepthOrder, View, Viewport, box_map};
use crate::scene::Extent;
use crate::world::World;

/// The stops of the slider, in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Space {
    /// The scene as it is
    #[default]
    World,
    /// Turned and moved so that the eye is the origin
    View,
    /// With the frustum squished into a box
    Squished,
    /// Normalized device coordinates
    Ndc,
    /// The flat picture
    Picture,
}

impl Space {
    pub const ALL: [Self; 5] = [Self::World, Self::View, Self::Squished, Self::Ndc, Self::Picture];

    pub const fn name(self) -> &'static str {
        ["world", "view", "squished", "NDC", "picture"][self as usize]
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
            Self::Ndc => camera.clip_from_world(),
            Self::Picture => camera.pixel_from_ndc() * camera.clip_from_world(),
        }
    }

    /// What the frustum has become, from the squish on.
    pub fn visible_box(self, camera: &Camera) -> Option<Corners> {
        let (ndc, pixel_from_ndc) = (camera.clip.ndc_box(), camera.pixel_from_ndc());
        match self {
            Self::World | Self::View => None,
            Self::Squished => Some(camera.projection.view_box()),
            Self::Ndc => Some(ndc),
            Self::Picture => Some(Corners {
                left_bottom_near: pixel_from_ndc.transform_point3(ndc.left_bottom_near),
                right_top_far: pixel_from_ndc.transform_point3(ndc.right_top_far),
            }),
        }
    }
}

/// Where the spaces are shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pedestal {
    /// Of its centre, in front of the frozen eye.
    pub distance: f64,
    pub size: f64,
    /// Its own centre and turn, where it is not to go along with a camera that moves.
    fixed: Option<(DVec3, DQuat)>,
}

/// A pedestal's size, as a share of the distance from which it fills the picture well.
const SIZE_PER_DISTANCE: f64 = 0.62;

impl Pedestal {
    /// In the middle of the part of the frustum that is worth looking at.
    pub fn before(Shot { rig, camera }: &Shot, world: &World) -> Self {
        let wanted = rig.lens.far.filter(|far| far.is_finite()).unwrap_or(2.5 * rig.distance);
        let reach = wanted.min(world.depth_range(&rig.view).end).max(rig.distance.min(wanted).abs());
        let height = rig.lens.height_at(reach, camera.viewport.aspect());
        Self { distance: reach / 2.0, size: reach.max(height), fixed: None }
    }

    /// Left in the middle of the `path` of a moving camera, and large enough for an observer to see all of that.
    #[must_use]
    pub fn amid(self, path: Extent, frozen: &Rig) -> Self {
        let size = 1.3 * path.half_size().length();
        // A camera that does little but turn is watched as a still one is.
        let (centre, size) =
            if size > self.size / 40.0 { (path.centre(), size) } else { (self.centre(frozen), self.size) };
        Self { distance: size / 2.0, size, fixed: Some((centre, level_rotation(frozen))) }
    }

    /// Resized to suit an observer who stands at `eye`.
    #[must_use]
    pub fn seen_from(self, eye: DVec3, frozen: &Rig) -> Self {
        Self { size: SIZE_PER_DISTANCE * eye.distance(self.centre(frozen)), ..self }
    }

    /// Behind, above and to the right of the frozen eye.
    pub fn best_viewpoint(self, frozen: &Rig) -> DVec3 {
        self.centre(frozen) + self.rotation(frozen) * DVec3::new(0.62, 0.42, 0.66) * self.size / SIZE_PER_DISTANCE
    }

    /// A rig at `eye` that looks at the pedestal.
    pub fn observer_at(self, eye: DVec3, frozen: &Rig) -> Result<Rig, CameraError> {
        let centre = self.centre(frozen);
        let lens = Lens { clip: ClipSpace::new(Convention::Vulkan, DepthOrder::Reversed), ..Lens::default() };
        Ok(Rig::new(View::look_at(eye, centre, frozen.up)?, frozen.up, eye.distance(centre), lens))
    }

    /// What is shown is not where the world is, so near and far cannot be fitted. With reverse-Z they need not be.
    pub fn observer_shot(self, rig: Rig, viewport: Viewport) -> Result<Shot, CameraError> {
        Ok(Shot { rig, camera: rig.camera_between(1e-4 * self.size, f64::INFINITY, viewport)? })
    }

    fn centre(self, frozen: &Rig) -> DVec3 {
        self.fixed.map_or_else(|| self.on_gaze(frozen), |(centre, _)| centre)
    }

    fn rotation(self, frozen: &Rig) -> DQuat {
        self.fixed.map_or_else(|| level_rotation(frozen), |(_, rotation)| rotation)
    }

    /// The point of the world that view space shows at its centre.
    fn on_gaze(self, frozen: &Rig) -> DVec3 {
        frozen.view.eye() + self.distance * frozen.view.gaze()
    }
}

/// The frozen camera's turn, with its pitch and roll taken out.
fn level_rotation(Rig { view, up, .. }: &Rig) -> DQuat {
    let level =
        |axis: DVec3| Some(axis.reject_from_normalized(*up)).filter(|it| it.length() > 1e-6).map(DVec3::normalize);
    let right = level(view.right()).unwrap_or_else(|| view.gaze().cross(*up).normalize());
    DQuat::from_mat3(&DMat3::from_cols(right, *up, right.cross(*up)))
}

/// The scene at one position of the slider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpaceMorph {
    frozen: Shot,
    pedestal: Pedestal,
    position: f64,
    /// Where the far plane is drawn: at the end of the scene, if it is infinite.
    drawn_far: f64,
}

impl SpaceMorph {
    /// `position` runs from 0 for [`Space::World`] to 4 for [`Space::Picture`].
    pub fn new(frozen: &Shot, world: &World, pedestal: Pedestal, position: f64) -> Self {
        let (near, far) = (frozen.camera.projection.near(), frozen.camera.projection.far());
        let beyond_scene = (1.5 * world.depth_range(&frozen.camera.view).end).max(100.0 * near);
        let drawn_far = if far.is_finite() { far } else { beyond_scene };
        Self { frozen: *frozen, pedestal, position: position.clamp(0.0, Space::Picture.position()), drawn_far }
    }

    /// Where the vertex shader puts a point of the world, in homogeneous coordinates.
    pub fn shown_from_world(&self) -> DMat4 {
        let from = (self.position as usize).min(Space::Ndc as usize);
        let t = ease(self.position - from as f64);
        if from == Space::World as usize {
            return self.shown_from_view(t) * self.frozen.camera.view_from_world();
        }
        // With w = 1 at the pedestal in both, a blend keeps w positive for all that is in front of the eye.
        let [before, after] = [Space::ALL[from], Space::ALL[from + 1]].map(|space| {
            let matrix = self.shown_from(space) * space.chain(&self.frozen.camera);
            matrix / (matrix * self.pedestal.on_gaze(&self.frozen.rig).extend(1.0)).w
        });
        before * (1.0 - t) + after * t
    }

    /// Where a point of `space` is shown when the slider rests there.
    pub fn shown_from(&self, space: Space) -> DMat4 {
        let Shot { rig, camera } = &self.frozen;
        let Some(visible) = space.visible_box(camera) else {
            return if space == Space::World { DMat4::IDENTITY } else { self.shown_from_view(1.0) };
        };
        let picture = DVec2::new(self.frozen.picture_aspect(), 1.0) / self.frozen.picture_aspect().max(1.0);
        let size = match space {
            Space::Ndc => 0.34 * visible.size().abs(),
            Space::Picture => 1.3 * picture.extend(0.0),
            _ => 0.9 * picture.extend(0.8),
        };
        let corner = DVec3::new(0.5, 0.5, -0.5) * size * self.pedestal.size;
        let on_stand = box_map(visible, Corners { left_bottom_near: -corner, right_top_far: corner });
        DMat4::from_rotation_translation(self.pedestal.rotation(rig), self.pedestal.centre(rig)) * on_stand
    }

    /// Swings the frozen camera, and the world with it, about the pedestal until it is level.
    fn shown_from_view(&self, t: f64) -> DMat4 {
        let Shot { rig, camera } = &self.frozen;
        let held = self.pedestal.on_gaze(rig);
        let rotation = camera.view.rotation().slerp(self.pedestal.rotation(rig), t);
        DMat4::from_rotation_translation(rotation, held + t * (self.pedestal.centre(rig) - held))
            * DMat4::from_translation(DVec3::Z * camera.view.distance_to(held))
    }

    /// The space that the slider is nearest to, and how near: 1 when it rests there, and 0 halfway to the next.
    pub fn nearest_space(&self) -> (Space, f64) {
        (Space::ALL[self.position.round() as usize], 1.0 - 2.0 * (self.position - self.position.round()).abs())
    }

    /// How much of what the frozen camera clips has been cut away: none up to view space, and all once it is squished.
    pub fn clipping(&self) -> f64 {
        ease((self.position - Space::View.position()).clamp(0.0, 1.0))
    }

    pub fn is_flat(&self) -> bool {
        self.position > Space::Picture.position() - 0.02
    }

    pub fn pedestal(&self) -> Pedestal {
        self.pedestal
    }

    /// The frustum's cross-section in the world, a `share` of the way from near to far.
    pub fn section(&self, share: f64) -> [DVec3; 4] {
        let near = self.frozen.camera.projection.near();
        self.frozen.camera.corners_at(near + share * (self.drawn_far - near))
    }

    /// The frustum's corners in the world: near, then far.
    pub fn corners(&self) -> [DVec3; 8] {
        let sections = [self.section(0.0), self.section(1.0)];
        std::array::from_fn(|index| sections[index / 4][index % 4])
    }
}
