//! Which of a scene's animations play.

use std::collections::HashSet;
use std::ops::Range;

use crate::scene::Scene;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clips {
    /// The default pose.
    #[default]
    None,
    One(usize),
    /// Of the model's own. Where two drive one thing, the first has its way.
    All,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Playlist {
    pub clips: Clips,
    /// The first and the last of the clips that move a camera of the views. The model's play beside them.
    pub flight: Option<[usize; 2]>,
}

impl From<Clips> for Playlist {
    fn from(clips: Clips) -> Self {
        Self { clips, flight: None }
    }
}

impl Playlist {
    /// The numbers of its clips, where the model has `own` of them.
    pub fn indices(self, own: usize) -> impl Iterator<Item = usize> + Clone {
        self.ranges(own).into_iter().flatten()
    }

    pub fn contains(self, clip: usize, own: usize) -> bool {
        self.ranges(own).iter().any(|range| range.contains(&clip))
    }

    fn ranges(self, own: usize) -> [Range<usize>; 2] {
        let chosen = match self.clips {
            Clips::None => 0..0,
            Clips::One(index) => index..index + 1,
            Clips::All => 0..own,
        };
        [chosen, self.flight.map_or(0..0, |[first, last]| first..last + 1)]
    }
}

/// Whether no two of the first `count` clips drive the same thing, as when each vehicle has its own.
pub fn can_play_together(scene: &Scene, count: usize) -> bool {
    let mut driven = HashSet::new();
    scene.animations[..count].iter().flat_map(|clip| &clip.channels).all(|channel| driven.insert(channel.target))
}
