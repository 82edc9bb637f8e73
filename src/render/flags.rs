//! A frame, written as the flags that bring it back.

use super::frame::Frame;
use super::style::{Background, Culling, Edges, Opacity, Quality, Shading, Style};
use crate::controls::camera_selector;
use crate::util::text::flag_with_value;
use crate::world::{Clips, GlyphsFor, World};

impl Frame {
    /// Its VIEW flags. Those at their defaults are left out.
    pub fn flags(&self, world: &World) -> String {
        let Style { shading, background, culling, occlusion, quality, exposure, edges, glyphs, photo, .. } = self.style;
        let environment = world.environment.as_ref().map(|map| map.path.to_string_lossy());
        let flags = [
            Some(self.camera_flags(world)),
            (shading != Shading::Lit).then(|| format!("--shading {}", shading.name())),
            background_name(background).map(|name| format!("--background {name}")),
            (culling == Culling::Off).then(|| "--no-cull".to_owned()),
            (occlusion == Culling::Off).then(|| "--no-occlusion".to_owned()),
            (quality == Quality::Draft).then(|| "--quality draft".to_owned()),
            self.sun_flag().filter(|_| shading == Shading::Lit || background == Background::Environment),
            environment.map(|path| flag_with_value("--environment", &path)),
            (exposure != 0.0).then(|| format!("--exposure {exposure}")),
            (edges == Edges::Drawn).then(|| "--edges".to_owned()),
            (glyphs.cameras == GlyphsFor::All).then(|| "--frustums".to_owned()),
            (glyphs.cameras == GlyphsFor::None).then(|| "--no-frustums".to_owned()),
            self.through.filter(|_| photo != Opacity::usual(shading)).map(|_| format!("--photo {:.2}", photo.0)),
            world.rereading().direction.map(|it| format!("--direction {}", it.name())),
            world.rereading().axes.map(|it| format!("--axes {}", it.name())),
            pose_flags(world),
        ];
        flags.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    fn camera_flags(&self, world: &World) -> String {
        let (rig, viewport) = (&self.shot.rig, self.shot.camera.viewport);
        let scene = world.scene();
        match self.through {
            Some(index) if rig.has_lens_of(&scene.cameras[index], world, viewport) => {
                let camera = flag_with_value("--camera", &camera_selector(scene, index));
                format!("{camera} {}", rig.clip_flags(viewport))
            }
            _ => rig.flags(viewport),
        }
    }

    /// The flags make this view the first, so a sun that an earlier view has placed must be named.
    fn sun_flag(&self) -> Option<String> {
        let Some(sun) = self.sun_as_given() else { return Some("--sun none".into()) };
        (sun != self.shot.rig.over_shoulder()).then(|| format!("--sun {},{},{}", sun.x, sun.y, sun.z))
    }
}

/// A clip that came with the views moves only cameras, and the view is given without them.
fn pose_flags(world: &World) -> Option<String> {
    let clips = match world.playlist().clips {
        Clips::One(index) if index < world.own_clips() => index.to_string(),
        Clips::All => "all".into(),
        _ => return None,
    };
    Some(format!("--animation {clips} --time {}", world.time_in_clips() as f32))
}

fn background_name(background: Background) -> Option<String> {
    match background {
        Background::Gradient => None,
        Background::Flat([red, green, blue]) => Some(format!("{red:02x}{green:02x}{blue:02x}")),
        Background::Transparent => Some("transparent".into()),
        Background::Environment => Some("environment".into()),
    }
}
