//! What `trace` adds for a reconstruction: the pixel through the real lens, and the photographs that saw the point.

use glam::{DVec2, DVec3};
use serde_json::{Value, json};

use super::report::table;
use crate::math::Camera;
use crate::scene::Photograph;
use crate::text::counted;
use crate::world::{Reconstruction, Reprojection, World};

#[derive(Default)]
pub struct InPhotographs {
    /// With a camera from a reconstruction. Within, `None` if the point has no pixel or the distortion is not known.
    pub distorted: Option<Option<DVec2>>,
    /// The point's id, and each sighting with its camera's name.
    track: Option<(u64, Vec<(String, Reprojection)>)>,
}

impl InPhotographs {
    pub fn find(world: &World, photograph: Option<&Photograph>, camera: &Camera, point: DVec3) -> Self {
        let named =
            |reprojection: Reprojection| (world.scene().cameras[reprojection.camera].name.clone(), reprojection);
        let track = |track: usize| {
            (world.scene().tracks.ids[track], Reconstruction::of(world).reprojections(track).map(named).collect())
        };
        Self {
            distorted: photograph.map(|it| it.lens.project_distorted(camera, point)),
            track: Reconstruction::of(world).track_at(point).map(track),
        }
    }

    pub fn added_to(&self, mut json: Value) -> Value {
        if let Some(pixel) = self.distorted {
            json["pixel_distorted"] = json!(pixel.map(|pixel| pixel.to_array()));
        }
        if let Some((id, reprojections)) = &self.track {
            let observation = |(name, it): &(_, Reprojection)| json!({ "camera": name, "pixel": it.pixel.to_array(), "error": it.error });
            json["point_id"] = json!(id);
            json["observations"] = reprojections.iter().map(observation).collect();
        }
        json
    }

    pub fn track_text(&self) -> String {
        let Some((id, reprojections)) = &self.track else { return String::new() };
        let line = |it: &Reprojection| format!("at {:9.2} {:9.2}   {}", it.pixel.x, it.pixel.y, it.error_in_words());
        let lines = table(reprojections.iter().map(|(name, reprojection)| (name.as_str(), line(reprojection))));
        format!("It is point {id}, seen in {}:\n{lines}\n", counted(reprojections.len() as u64, "photograph"))
    }
}
