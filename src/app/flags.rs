//! Writing a frame as the command-line flags that bring it back. Ctrl+C copies them.

use super::camera::camera_selector;
use super::frame::FrameState;
use crate::render::{RenderSettings, Sun};
use crate::text::flag_with_value;
use crate::world::{Clips, Timeline, World};

impl FrameState {
    /// The VIEW flags that bring this frame back. Those at their defaults are left out.
    pub fn flags(&self, world: &World) -> String {
        let mut flags = vec![self.camera_flags(world)];
        let has_photographs = world.scene().cameras.iter().any(|camera| camera.photograph.is_some());
        for (name, value) in self.settings_for_first_view().to_flags() {
            if name == "photo" && !has_photographs {
                continue;
            }
            flags.push(format!("--{name} {value}").trim_end().to_owned());
        }
        if let Some(map) = &world.environment {
            flags.push(flag_with_value("--environment", &map.path.to_string_lossy()));
        }
        let poses = world.pose_override();
        flags.extend(poses.direction.map(|direction| format!("--direction {}", direction.name())));
        flags.extend(poses.axes.map(|axes| format!("--axes {}", axes.name())));
        flags.extend(pose_flags(world));
        flags.join(" ")
    }

    fn camera_flags(&self, world: &World) -> String {
        let (rig, viewport) = (&self.resolved.rig, self.resolved.camera.viewport);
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
    fn settings_for_first_view(&self) -> RenderSettings {
        let sun = match self.for_renderer().sun_as_given() {
            None => Sun::Off,
            Some(direction) if direction == self.resolved.rig.over_shoulder() => Sun::OverShoulder,
            Some(direction) => Sun::Toward(direction),
        };
        RenderSettings { sun, ..self.settings }
    }
}

/// Returns the flags of the clip and the time. A clip that came from a views file is left out, because it moves only
/// cameras, and the flags place the camera themselves.
fn pose_flags(world: &World) -> Option<String> {
    let timeline = Timeline::of(world);
    let clips = match timeline.playlist().clips {
        Clips::One(index) if index < timeline.own_clips() => index.to_string(),
        Clips::All => "all".into(),
        _ => return None,
    };
    Some(format!("--animation {clips} --time {}", timeline.time_in_clips() as f32))
}
