//! From the flags that set the scene (`--views`, `--direction`, `--axes`, `--animation` and `--time`) to a posed world.

use crate::scene::{FileCamera, Scene, Views};
use crate::text::short;
use crate::world::{Clips, Playlist, PoseOverride, World};

#[derive(Clone, Debug, Default)]
pub struct Staging {
    /// The cameras of another file.
    pub views: Option<Views>,
    pub pose_override: PoseOverride,
    /// The name or the number of a clip, `all` or `none`.
    pub animation: Option<String>,
    pub time: Option<f64>,
}

/// What plays when no clip and no time is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Autoplay {
    Off,
    FirstClip,
}

#[derive(Debug, thiserror::Error)]
#[error("--animation {wanted:?}: there is no such animation. {choices}")]
pub struct NoSuchClip {
    wanted: String,
    choices: String,
}

impl Staging {
    /// It comes before all else. Returns a warning.
    pub fn set_cameras(&self, world: &mut World) -> Option<String> {
        self.views.iter().for_each(|views| world.set_views(views.clone()));
        world.override_poses(self.pose_override);
        let is_idle = self.pose_override != PoseOverride::default() && world.pose_conventions().is_none();
        is_idle.then(|| "--direction and --axes do nothing without a reconstruction".into())
    }

    /// Poses `world`, to be seen through the camera that has this number. Returns warnings.
    pub fn pose(
        &self,
        world: &mut World,
        camera: Option<usize>,
        autoplay: Autoplay,
    ) -> Result<Vec<String>, NoSuchClip> {
        let clips = match &self.animation {
            Some(wanted) => find_clips(world.scene(), wanted)?,
            None if self.time.is_some() => world.first_clip(),
            None if autoplay == Autoplay::FirstClip => world.first_own_clip(),
            None => Clips::None,
        };
        let is_still = autoplay == Autoplay::Off && self.time.is_none() && clips == Clips::None;
        let camera = camera.map(|index| &world.scene().cameras[index]).filter(|_| !is_still);
        let (playlist, still) = camera.map_or((clips.into(), None), |camera| self.playlist_for(world, camera, clips));
        world.play(playlist);
        world.seek(self.time.unwrap_or(if autoplay == Autoplay::Off { 0.0 } else { world.start_time() }));
        Ok(still.into_iter().chain(self.late_warning(world)).collect())
    }

    /// A clip that was asked for is never exchanged for one that moves the camera. A warning names that one instead.
    fn playlist_for(&self, world: &World, camera: &FileCamera, clips: Clips) -> (Playlist, Option<String>) {
        let moving = world.playlist_moving(camera, clips.into());
        if self.animation.is_none() || moving.clips == clips {
            return (moving, None);
        }
        let (name, other) = (camera.label(), world.scene().clips_moving(camera.node).next().unwrap_or(0));
        (clips.into(), Some(format!("this animation leaves the camera \"{name}\" still; --animation {other} moves it")))
    }

    fn late_warning(&self, world: &World) -> Option<String> {
        let time = self.time.filter(|&time| time as f32 > world.duration() as f32).map(short)?;
        Some(match world.playlist().clips {
            Clips::None if world.duration() == 0.0 => format!("--time {time} does nothing, as no animation is played"),
            _ => format!(
                "--time {time} is after the animation's end at {} s, and is taken as that",
                short(world.duration())
            ),
        })
    }
}

/// By its number, by its exact name, or by its name in any letter case. A number comes first, so each can be reached.
fn find_clips(scene: &Scene, wanted: &str) -> Result<Clips, NoSuchClip> {
    let clips = &scene.animations;
    let words = [("all", Clips::All), ("none", Clips::None)];
    let word = |is_it: fn(&str, &str) -> bool| words.iter().find(|word| is_it(word.0, wanted)).map(|word| word.1);
    let name = |is_it: fn(&str, &str) -> bool| {
        clips.iter().position(|clip| !wanted.is_empty() && is_it(&clip.name, wanted)).map(Clips::One)
    };
    let likenesses: [fn(&str, &str) -> bool; 2] = [|a, b| a == b, |a, b| a.to_lowercase() == b.to_lowercase()];
    let numbered = wanted.parse().ok().filter(|&index| index < clips.len()).map(Clips::One);
    numbered.or_else(|| likenesses.into_iter().find_map(|is_it| word(is_it).or_else(|| name(is_it)))).ok_or_else(|| {
        let lines = clips.iter().enumerate().map(|(at, it)| format!("\n  {at}: {it}"));
        let choices = format!("There are all, none, and:{}", lines.collect::<String>());
        NoSuchClip {
            wanted: wanted.into(),
            choices: if clips.is_empty() { "The scene has none".into() } else { choices },
        }
    })
}
