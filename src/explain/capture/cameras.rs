//! The cameras of all passes: merged, ranked and explained.

use glam::DVec4;

use super::pairing::{Camera, has_lens_of};
use super::passes::Passes;
use super::sighting::Sighting;
use crate::explain::explanation::Explanation;
use crate::explain::findings::{Note, Problem};
use crate::explain::known::Known;
use crate::explain::pair::combined;
use crate::explain::paste::Paste;
use crate::explain::single;
use crate::math::Direction;
use crate::math::{Convention, Viewport};
use crate::text::counted;

const MOST_CAMERAS: usize = 24;

#[derive(Clone, Debug)]
pub struct Found {
    pub explanation: Explanation,
    /// The call or the buffer, and the offset.
    pub place: String,
    pub viewport: Option<Viewport>,
    /// That could read it.
    pub draws: u64,
}

impl Found {
    /// `None` for one that no draw is known to read.
    pub fn usage(&self) -> Option<String> {
        let size = self.viewport.map(|size| format!(", in a viewport of {}x{}", size.width(), size.height()));
        (self.draws > 0).then(|| counted(self.draws, "draw") + &size.unwrap_or_default())
    }
}

/// `usual` is the API's own convention.
pub fn ranked(passes: Passes, usual: Convention, known: Known) -> Vec<Found> {
    let screen = passes.screen.and_then(|screen| screen.viewport);
    let mut cameras = passes.cameras;
    // Of equals, the later is more likely to be the one that is seen.
    cameras.reverse();
    cameras.sort_by_key(|camera| std::cmp::Reverse((prominence(camera, screen), camera.draws)));
    let mut merged: Vec<Camera> = Vec::new();
    for camera in cameras {
        let is_full = merged.len() == MOST_CAMERAS;
        match merged.iter_mut().find(|kept| repeats(&camera, kept)) {
            Some(kept) if kept.target.viewport == camera.target.viewport => kept.draws += camera.draws,
            None if !is_full => merged.push(camera),
            _ => {}
        }
    }
    let found = |camera: &Camera| {
        let (mut found, convention) = (explained(camera, screen, known)?, camera.target.convention);
        if known.convention.is_none() && convention != usual {
            found.explanation.add_note(&Note::ConventionOfCapture(convention));
        }
        Some(found)
    };
    merged.iter().filter_map(found).collect()
}

fn is_on_screen(camera: &Camera, screen: Option<Viewport>) -> bool {
    camera.target.viewport.zip(screen).is_some_and(|(own, screen)| (own.aspect() / screen.aspect() - 1.0).abs() < 0.01)
}

/// How like the main camera it is. Shadow maps and cube maps are square, and a user interface is drawn in pixels.
fn prominence(camera: &Camera, screen: Option<Viewport>) -> u32 {
    let viewport = camera.target.viewport;
    let signs = [
        (!camera.is_for_2d(), 100),
        (camera.fits_viewport(), 12),
        (is_on_screen(camera, screen), 8),
        (viewport == screen, 8),
        (viewport.is_some_and(|it| it.width() != it.height()), 6),
        (camera.lens.matrix.is_perspective(), 5),
        (camera.is_placed(), 3),
    ];
    signs.into_iter().filter(|&(shows, _)| shows).map(|(_, weight)| weight).sum()
}

/// The same camera again, or only its lens, or its lens in other draws' products.
fn repeats(camera: &Camera, kept: &Camera) -> bool {
    let product = |it: &Camera| it.view.iter().fold(it.lens.matrix.value(), |lens, view| lens * view.matrix.value());
    let is_same = product(camera).abs_diff_eq(product(kept), 1e-5 * product(kept).w_axis.length().max(1.0));
    let adds_nothing = !camera.is_placed() || camera.varies || kept.varies;
    is_same || (adds_nothing && has_lens_of(&camera.lens.matrix, &kept.lens.matrix))
}

fn explained(camera: &Camera, screen: Option<Viewport>, known: Known) -> Option<Found> {
    let Camera { lens, view, target, draws, .. } = camera;
    let known = known.or(Known {
        convention: Some(target.convention),
        direction: Some(Direction::ViewFromWorld),
        size: target.viewport,
        ..Known::default()
    });
    let explain = |it: &Sighting| {
        single::explain(&Paste::from_memory(&it.matrix.floats).ok()?, Known { layout: Some(it.matrix.layout), ..known })
            .ok()
    };
    let alone = explain(lens).filter(|it| !it.readings.is_empty())?;
    let (mut explanation, place) = match view.as_ref().and_then(|view| Some((combined(&alone, &explain(view)?)?, view)))
    {
        Some((both, view)) => (both, format!("projection: {lens}; view: {view}")),
        None => (alone, lens.to_string()),
    };
    settle(&mut explanation, camera, screen);
    Some(Found { explanation, place, viewport: target.viewport, draws: *draws })
}

/// Adds what the capture shows and the numbers do not, and takes out what it explains.
fn settle(explanation: &mut Explanation, camera: &Camera, screen: Option<Viewport>) {
    let Camera { lens, view, target, draws, varies } = camera;
    explanation.drop_note(&Note::RemapIsRight);
    // A view with no translation is rigid in either layout.
    let is_transposed =
        |view: &Sighting| view.matrix.layout != lens.matrix.layout && view.matrix.value().w_axis != DVec4::W;
    if view.as_ref().is_some_and(is_transposed) {
        explanation.add_problem(&Problem::LayoutsDisagree);
    }
    let name = view.as_ref().unwrap_or(lens).name();
    if *varies || (camera.is_placed() && (*draws == 1 || name.contains("model") || name.contains("mv"))) {
        explanation.add_note(if *varies { &Note::ModelInProduct } else { &Note::MayHoldModel });
        explanation.drop_problems(|it| {
            matches!(
                it,
                Problem::TranslationNotRotated { .. } | Problem::AxesInColumns { .. } | Problem::AxesDisagree { .. }
            )
        });
    }
    if !camera.is_placed() && !camera.is_for_2d() {
        explanation.add_note(&Note::NoViewFound);
    }
    // Nobody sees which way up a shadow map is.
    if target.viewport.is_some() && !is_on_screen(camera, screen) {
        explanation.drop_problems(|problem| matches!(problem, Problem::UpsideDown(_)));
    }
}
