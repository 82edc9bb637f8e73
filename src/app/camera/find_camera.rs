//! Which of a scene's cameras `--camera` means.

use std::path::Path;

use crate::scene::Scene;
use crate::text::grouped;

/// A reconstruction can have thousands.
pub const MOST_CAMERAS_LISTED: usize = 24;

#[derive(Debug, thiserror::Error)]
#[error("--camera {wanted:?}: there is no such camera. {choices}")]
pub struct NoSuchCamera {
    wanted: String,
    choices: String,
}

/// By its exact name, by its number, or by its name in any letter case; and a photograph's without its folders or its
/// extension too. `0007` is then a name before it is a number.
pub fn find_camera(scene: &Scene, wanted: &str) -> Result<usize, NoSuchCamera> {
    let cameras = &scene.cameras;
    let by_path = || {
        let is_it = |name: &Path| name.ends_with(wanted) || name.with_extension("").ends_with(wanted);
        cameras.iter().position(|it| it.photograph.is_some() && !wanted.is_empty() && is_it(Path::new(&it.name)))
    };
    (cameras.iter().position(|camera| camera.name == wanted))
        .or_else(|| by_path().filter(|_| wanted.starts_with('0') && wanted.len() > 1))
        .or_else(|| wanted.parse().ok().filter(|&index| index < cameras.len()))
        .or_else(|| cameras.iter().position(|camera| camera.name.to_lowercase() == wanted.to_lowercase()))
        .or_else(by_path)
        .ok_or_else(|| NoSuchCamera { wanted: wanted.to_owned(), choices: choices(scene) })
}

/// The plainest value of `--camera` that chooses the camera with this `index`.
///
/// Its name may be empty or another camera's too, and its number may be another camera's name. A number with a plus
/// sign and enough zeros is nobody's name.
pub fn camera_selector(scene: &Scene, index: usize) -> String {
    let plain = [scene.cameras[index].name.clone(), index.to_string()];
    let signed = (0..=scene.cameras.len()).map(|zeros| format!("+{}{index}", "0".repeat(zeros)));
    let chooses_it = |word: &String| !word.is_empty() && find_camera(scene, word).is_ok_and(|found| found == index);
    plain.into_iter().chain(signed).find(chooses_it).unwrap_or_default()
}

fn choices(Scene { cameras, .. }: &Scene) -> String {
    let lines =
        cameras.iter().enumerate().take(MOST_CAMERAS_LISTED).map(|(index, it)| format!("\n  {index}: {}", it.label()));
    let rest = cameras.len().saturating_sub(MOST_CAMERAS_LISTED);
    let more =
        (rest > 0).then(|| format!("\n  and {} more, which `clipspace info --json` lists", grouped(rest as u64)));
    if cameras.is_empty() {
        "The scene has none".into()
    } else {
        format!("There are:{}", lines.chain(more).collect::<String>())
    }
}
