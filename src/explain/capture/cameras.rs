//! Merges the cameras of all passes, ranks them and explains each.

use glam::DVec4;

use super::passes::{PassCamera, Passes, has_lens_of};
use super::scan::LocatedMatrix;
use crate::explain::findings::{Note, Problem};
use crate::explain::known::Known;
use crate::explain::pair::combined;
use crate::explain::paste::Paste;
use crate::explain::reading::Explanation;
use crate::explain::single;
use crate::math::{Convention, Direction, Viewport};
use crate::text::counted;

const MAX_CAMERAS: usize = 24;

/// A camera that was found in a capture.
#[derive(Clone, Debug)]
pub struct CapturedCamera {
    pub explanation: Explanation,
    /// Where the matrix was found: the call or the buffer, and the offset.
    pub place: String,
    pub viewport: Option<Viewport>,
    /// The number of draws that could read the matrix.
    pub draws: u64,
}

impl CapturedCamera {
    /// Describes the draws that use this camera. Returns `None` if no draw is known to read it.
    pub fn usage(&self) -> Option<String> {
        let size = self.viewport.map(|size| format!(", in a viewport of {}x{}", size.width(), size.height()));
        (self.draws > 0).then(|| counted(self.draws, "draw") + &size.unwrap_or_default())
    }
}

/// Returns the distinct cameras, with the likeliest main camera first. `usual` is the API's own convention.
pub fn ranked(passes: Passes, usual: Convention, known: Known) -> Vec<CapturedCamera> {
    let screen = passes.screen.and_then(|screen| screen.viewport);
    let mut cameras = passes.cameras;
    // The sort is stable, so reversing first breaks ties for the later camera, which is more likely to be the one on
    // screen.
    cameras.reverse();
    cameras.sort_by_key(|camera| std::cmp::Reverse((main_camera_score(camera, screen), camera.draws)));
    let mut merged: Vec<PassCamera> = Vec::new();
    for camera in cameras {
        let is_full = merged.len() == MAX_CAMERAS;
        match merged.iter_mut().find(|kept| repeats(&camera, kept)) {
            Some(kept) if kept.target.viewport == camera.target.viewport => kept.draws += camera.draws,
            None if !is_full => merged.push(camera),
            _ => {}
        }
    }
    let found = |camera: &PassCamera| {
        let (mut found, convention) = (explained(camera, screen, known)?, camera.target.convention);
        if known.convention.is_none() && convention != usual {
            found.explanation.add_note(&Note::ConventionOfCapture(convention));
        }
        Some(found)
    };
    merged.iter().filter_map(found).collect()
}

fn is_on_screen(camera: &PassCamera, screen: Option<Viewport>) -> bool {
    camera.target.viewport.zip(screen).is_some_and(|(own, screen)| (own.aspect() / screen.aspect() - 1.0).abs() < 0.01)
}

/// Scores how much this looks like the main camera. Shadow maps and cube maps are square, and a user interface is drawn
/// in pixels.
fn main_camera_score(camera: &PassCamera, screen: Option<Viewport>) -> u32 {
    let viewport = camera.target.viewport;
    let signs = [
        (!camera.is_for_2d(), 100),
        (camera.fits_viewport(), 12),
        (is_on_screen(camera, screen), 8),
        (viewport == screen, 8),
        (viewport.is_some_and(|it| it.width() != it.height()), 6),
        (camera.lens.matrix.is_perspective(), 5),
        (camera.has_view(), 3),
    ];
    signs.into_iter().filter(|&(shows, _)| shows).map(|(_, weight)| weight).sum()
}

/// Whether `camera` adds nothing to `kept`: it is the same camera, or only its lens, or its lens in another draw's
/// model-view-projection matrix.
fn repeats(camera: &PassCamera, kept: &PassCamera) -> bool {
    let product =
        |it: &PassCamera| it.view.iter().fold(it.lens.matrix.value(), |lens, view| lens * view.matrix.value());
    let is_same = product(camera).abs_diff_eq(product(kept), 1e-5 * product(kept).w_axis.length().max(1.0));
    let adds_nothing = !camera.has_view() || camera.varies || kept.varies;
    is_same || (adds_nothing && has_lens_of(&camera.lens.matrix, &kept.lens.matrix))
}

fn explained(camera: &PassCamera, screen: Option<Viewport>, known: Known) -> Option<CapturedCamera> {
    let PassCamera { lens, view, target, draws, .. } = camera;
    let known = known.or(Known {
        convention: Some(target.convention),
        direction: Some(Direction::ViewFromWorld),
        size: target.viewport,
        ..Known::default()
    });
    let explain = |it: &LocatedMatrix| {
        single::explain(&Paste::from_memory(&it.matrix.floats).ok()?, Known { layout: Some(it.matrix.layout), ..known })
            .ok()
    };
    let alone = explain(lens).filter(|it| !it.readings.is_empty())?;
    let (mut explanation, place) = match view.as_ref().and_then(|view| Some((combined(&alone, &explain(view)?)?, view)))
    {
        Some((both, view)) => (both, format!("projection: {lens}; view: {view}")),
        None => (alone, lens.to_string()),
    };
    apply_capture_context(&mut explanation, camera, screen);
    Some(CapturedCamera { explanation, place, viewport: target.viewport, draws: *draws })
}

/// Adds the findings that only the capture reveals, and removes those that the capture accounts for.
fn apply_capture_context(explanation: &mut Explanation, camera: &PassCamera, screen: Option<Viewport>) {
    let PassCamera { lens, view, target, draws, varies } = camera;
    explanation.drop_note(&Note::RemapIsRight);
    // A view with no translation is rigid in either layout.
    let is_transposed =
        |view: &LocatedMatrix| view.matrix.layout != lens.matrix.layout && view.matrix.value().w_axis != DVec4::W;
    if view.as_ref().is_some_and(is_transposed) {
        explanation.add_problem(&Problem::LayoutsDisagree);
    }
    let name = view.as_ref().unwrap_or(lens).name();
    if *varies || (camera.has_view() && (*draws == 1 || name.contains("model") || name.contains("mv"))) {
        explanation.add_note(if *varies { &Note::ModelInProduct } else { &Note::MayHoldModel });
        explanation.drop_problems(|it| {
            matches!(
                it,
                Problem::TranslationNotRotated { .. } | Problem::AxesInColumns { .. } | Problem::AxesDisagree { .. }
            )
        });
    }
    if !camera.has_view() && !camera.is_for_2d() {
        explanation.add_note(&Note::NoViewFound);
    }
    // It does not matter which way up an offscreen target, such as a shadow map, is drawn.
    if target.viewport.is_some() && !is_on_screen(camera, screen) {
        explanation.drop_problems(|problem| matches!(problem, Problem::UpsideDown(_)));
    }
}
