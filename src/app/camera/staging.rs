//! Poses the world as `--views`, `--direction`, `--axes`, `--animation` and `--time` ask, before the camera is placed.

use crate::scene::{FileCamera, Scene, Views};
use crate::text::short;
use crate::world::{Animator, Clips, Playlist, PoseOverride, Reconstruction, Timeline, World};

/// The flags that change the scene and not the camera. The default changes nothing.
#[derive(Clone, Debug, Default)]
pub struct Staging {
    /// Saved views from another file, to add to the scene's cameras.
    pub views: Option<Views>,
    /// How to interpret the camera poses of a reconstruction.
    pub pose_override: PoseOverride,
    /// The name or the index of an animation clip, or `all` or `none`.
    pub animation: Option<String>,
    /// The time at which to pose the animation, in seconds.
    pub time: Option<f64>,
}

/// What plays when neither a clip nor a time is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Autoplay {
    Off,
    FirstClip,
}

/// The error for an `--animation` that matches nothing. Its message lists the scene's clips.
#[derive(Debug, thiserror::Error)]
#[error("--animation {wanted:?}: there is no such animation. {choices}")]
pub struct NoSuchClip {
    wanted: String,
    choices: String,
}

impl Staging {
    /// Adds the saved views and applies the pose override. Call it before anything looks up a camera. Returns a warning
    /// if the override has no effect.
    pub fn set_cameras(&self, world: &mut World) -> Option<String> {
        if let Some(views) = &self.views {
            Animator::new(world).set_views(views.clone());
        }
        world.override_poses(self.pose_override);
        let has_no_effect =
            self.pose_override != PoseOverride::default() && Reconstruction::of(world).pose_conventions().is_none();
        has_no_effect.then(|| "--direction and --axes do nothing without a reconstruction".into())
    }

    /// Chooses the clips to play and seeks to the time, for a view through the camera with the index `camera`. Returns
    /// warnings.
    pub fn pose(
        &self,
        world: &mut World,
        camera: Option<usize>,
        autoplay: Autoplay,
    ) -> Result<Vec<String>, NoSuchClip> {
        let clips = match &self.animation {
            Some(wanted) => find_clips(world.scene(), wanted)?,
            None if self.time.is_some() => Timeline::of(world).first_clip(),
            None if autoplay == Autoplay::FirstClip => Timeline::of(world).first_own_clip(),
            None => Clips::None,
        };
        let is_still = autoplay == Autoplay::Off && self.time.is_none() && clips == Clips::None;
        let (playlist, still_warning) = match camera {
            Some(index) if !is_still => self.playlist_for(world, &world.scene().cameras[index], clips),
            _ => (clips.into(), None),
        };
        Animator::new(world).play(playlist);
        let start_time = if autoplay == Autoplay::Off { 0.0 } else { Timeline::of(world).start_time() };
        Animator::new(world).seek(self.time.unwrap_or(start_time));
        Ok(still_warning.into_iter().chain(self.late_warning(world)).collect())
    }

    /// Chooses clips that move `camera`. A clip that the user asked for is never replaced; a warning then names the
    /// clip that would move the camera.
    fn playlist_for(&self, world: &World, camera: &FileCamera, clips: Clips) -> (Playlist, Option<String>) {
        let moving = Timeline::of(world).playlist_moving(camera, clips.into());
        if self.animation.is_none() || moving.clips == clips {
            return (moving, None);
        }
        let (name, other) = (camera.label(), world.scene().clips_moving(camera.node).next().unwrap_or(0));
        (clips.into(), Some(format!("this animation leaves the camera \"{name}\" still; --animation {other} moves it")))
    }

    /// Returns a warning if `--time` is after the end of the animation.
    fn late_warning(&self, world: &World) -> Option<String> {
        let timeline = Timeline::of(world);
        let time = self.time.filter(|&time| time as f32 > timeline.duration() as f32).map(short)?;
        Some(match timeline.playlist().clips {
            Clips::None if timeline.duration() == 0.0 => {
                format!("--time {time} does nothing, as no animation is played")
            }
            _ => format!(
                "--time {time} is after the animation's end at {} s, and is taken as that",
                short(timeline.duration())
            ),
        })
    }
}

/// Finds a clip by its index, by its exact name, or by its name in any letter case. The index is tried first, so that
/// every clip can be reached whatever the names are.
fn find_clips(scene: &Scene, wanted: &str) -> Result<Clips, NoSuchClip> {
    let clips = &scene.animations;
    let words = [("all", Clips::All), ("none", Clips::None)];
    let word = |is_match: fn(&str, &str) -> bool| words.iter().find(|word| is_match(word.0, wanted)).map(|word| word.1);
    let name = |is_match: fn(&str, &str) -> bool| {
        clips.iter().position(|clip| !wanted.is_empty() && is_match(&clip.name, wanted)).map(Clips::One)
    };
    let comparisons: [fn(&str, &str) -> bool; 2] = [|a, b| a == b, |a, b| a.to_lowercase() == b.to_lowercase()];
    let numbered = wanted.parse().ok().filter(|&index| index < clips.len()).map(Clips::One);
    numbered
        .or_else(|| comparisons.into_iter().find_map(|is_match| word(is_match).or_else(|| name(is_match))))
        .ok_or_else(|| {
            let lines = clips.iter().enumerate().map(|(at, it)| format!("\n  {at}: {it}"));
            let choices = format!("There are all, none, and:{}", lines.collect::<String>());
            NoSuchClip {
                wanted: wanted.into(),
                choices: if clips.is_empty() { "The scene has none".into() } else { choices },
            }
        })
}
