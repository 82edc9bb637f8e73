//! Counting which matrices the draws can read. A pass here is a run of draws into one viewport.

use std::collections::HashMap;
use std::rc::Rc;

use super::pairing::{Camera, Seen, Target, cameras_among};
use super::sighting::{Block, Sighting};

#[derive(Default)]
pub struct Passes {
    pub cameras: Vec<Camera>,
    /// Of the last draw, which is taken for the window's.
    pub screen: Option<Target>,
    draws: u64,
    target: Option<Target>,
    /// In the order first seen, each with its count of draws in this pass.
    blocks: Vec<(Block, u64)>,
    places: HashMap<*const Sighting, usize>,
}

impl Passes {
    pub fn draw(&mut self, target: Target, blocks: impl IntoIterator<Item = Block>) {
        self.draws += 1;
        self.screen = Some(target).filter(|target| target.viewport.is_some()).or(self.screen);
        self.add(target, blocks);
    }

    /// As a draw does, without counting as one.
    pub fn add(&mut self, target: Target, blocks: impl IntoIterator<Item = Block>) {
        if self.target != Some(target) {
            self.end_pass();
        }
        self.target = Some(target);
        for block in blocks.into_iter().filter(|block| !block.0.is_empty()) {
            let place = *self.places.entry(Rc::as_ptr(&block.0).cast()).or_insert(self.blocks.len());
            match self.blocks.get_mut(place) {
                Some((_, draws)) => *draws += 1,
                None => self.blocks.push((block, 1)),
            }
        }
    }

    pub fn end_pass(&mut self) {
        let (mut seen, mut places) = (Vec::<Seen>::new(), HashMap::new());
        for (number, (block, draws)) in self.blocks.iter().enumerate() {
            for sighting in block.0.iter() {
                let (place, counted_in) =
                    places.entry(sighting.matrix.floats.map(f32::to_bits)).or_insert((seen.len(), None));
                seen.extend((*place == seen.len()).then_some(Seen { sighting, draws: 0 }));
                seen[*place].draws += if counted_in.replace(number) == Some(number) { 0 } else { *draws };
            }
        }
        self.cameras.extend(self.target.take().into_iter().flat_map(|target| cameras_among(&seen, target)));
        self.blocks.clear();
        self.places.clear();
    }

    pub fn draws(&self) -> u64 {
        self.draws
    }

    pub fn has_scene_camera(&self) -> bool {
        self.cameras.iter().any(|camera| !camera.is_for_2d())
    }
}
