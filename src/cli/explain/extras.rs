//! What `--point` and `--to` ask of the likeliest reading.

use anyhow::Context;
use glam::DVec3;

use crate::explain::{Explanation, Landing, Tool};
use crate::math::Viewport;

#[derive(Clone, Copy)]
pub struct Wishes {
    pub point: Option<DVec3>,
    pub size: Option<Viewport>,
    pub tool: Option<Tool>,
    pub up: Option<DVec3>,
}

#[derive(Default)]
pub struct Extras {
    pub landing: Option<Landing>,
    pub converted: Option<String>,
}

impl Wishes {
    pub fn of(self, explanation: &Explanation) -> anyhow::Result<Extras> {
        let reading = explanation.readings.first();
        let landing = self.point.zip(reading).map(|(point, it)| Landing::new(explanation.matrix, it, point, self.size));
        let convert = |tool: Tool| {
            Ok::<_, anyhow::Error>(tool.source(reading.context("there is no camera to convert")?, self.up)?)
        };
        Ok(Extras { landing, converted: self.tool.map(convert).transpose().context("--to")? })
    }
}
