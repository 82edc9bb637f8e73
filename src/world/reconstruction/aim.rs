//! What many cameras have in common: an up, and perhaps a point that they look at.

use glam::{DMat3, DVec3};

use crate::math::View;

pub fn mean(views: &[View], of: impl Fn(&View) -> DVec3) -> DVec3 {
    views.iter().map(of).sum::<DVec3>() / views.len() as f64
}

/// The mean of `v·vᵀ`.
fn scatter(views: &[View], of: fn(&View) -> DVec3) -> DMat3 {
    let outer = |v: DVec3| DMat3::from_cols(v * v.x, v * v.y, v * v.z);
    views.iter().map(of).map(outer).sum::<DMat3>() / views.len() as f64
}

/// People pitch a camera far more than they roll it, so up is at right angles to the pictures' level sides. Where those
/// leave it open, the pictures' own ups decide; and where those cancel, as a drone's do, it is against the gaze.
pub fn up(views: &[View]) -> DVec3 {
    up_and_roll(views).0
}

/// The root mean square of the sines by which their horizons tilt.
pub fn roll(views: &[View]) -> f64 {
    up_and_roll(views).1
}

/// A phone that is held upright stores its pictures on their sides.
fn up_and_roll(views: &[View]) -> (DVec3, f64) {
    let (level_sides, side) = (scatter(views, View::right), mean(views, View::right));
    let [own, gaze] = up_and_gaze_of_both_ways(views, level_sides);
    let landscape = level_about(level_sides, own - 0.5 * (1.0 - own.length()) * gaze);
    let portrait = level_about(scatter(views, View::up), -side * side.dot(mean(views, View::gaze)).signum());
    if landscape.1 > 0.25 && portrait.1 < landscape.1 / 4.0 && side.length() > 0.5 { portrait } else { landscape }
}

/// Of a shoot that goes to and fro, each way counts for half, however many pictures it has. A few that face back are strays.
fn up_and_gaze_of_both_ways(views: &[View], level_sides: DMat3) -> [DVec3; 2] {
    let across = level_sides * views.first().map_or(DVec3::ZERO, View::right);
    let (to, fro): (Vec<View>, Vec<View>) = views.iter().partition(|view| view.right().dot(across) > 0.0);
    let goes_both_ways = 4 * to.len().min(fro.len()) > views.len();
    [View::up, View::gaze]
        .map(|of| if goes_both_ways { mean(&to, of).midpoint(mean(&fro, of)) } else { mean(views, of) })
}

/// Cameras that all face one way do not show their pitch. If an axis near the hint fits as well, that is taken.
fn level_about(level_sides: DMat3, hint: DVec3) -> (DVec3, f64) {
    const OPENNESS: f64 = 0.01;
    let roll = |up: DVec3| up.dot(level_sides * up).max(0.0).sqrt();
    let up = ((level_sides + OPENNESS * DMat3::IDENTITY).inverse() * hint).try_normalize().unwrap_or(DVec3::Z);
    let axis = nearest_axis(up);
    (if up.dot(axis) > 25_f64.to_radians().cos() && roll(axis) < roll(up) + 0.005 { axis } else { up }, roll(up))
}

fn nearest_axis(direction: DVec3) -> DVec3 {
    let axis = direction.abs().max_position();
    DVec3::AXES[axis] * direction[axis].signum() + 0.0
}

/// A drone that keeps its heading holds its camera as a person before a wall does. But it covers ground that is far
/// wider both ways than it is away.
pub fn up_of_flyover(views: &[View], ground: DVec3) -> Option<DVec3> {
    let (gaze, eye) = (mean(views, View::gaze), mean(views, View::eye));
    let height = (ground - eye).dot(gaze);
    let covers = |axis: DVec3| {
        let far_out = views.iter().filter(|view| (view.eye() - eye).dot(axis).abs() > height / 2.0);
        3 * far_out.count() > views.len()
    };
    let is_flyover = gaze.length() > 0.95
        && height > 0.0
        && [View::right, View::up].map(|it| mean(views, it)).into_iter().all(covers);
    (is_flyover && snapped(up(views)) != DVec3::Z).then(|| -gaze.normalize())
}

/// The axis that it is within three degrees of, if any.
pub fn snapped(up: DVec3) -> DVec3 {
    if up.dot(nearest_axis(up)) > 3_f64.to_radians().cos() { nearest_axis(up) } else { up }
}

/// The point nearest to all their axes, ahead or behind. `None` if those are all but parallel.
pub fn focus(views: &[View]) -> Option<DVec3> {
    let across = DMat3::IDENTITY - scatter(views, View::gaze);
    (across.determinant() > 5e-3)
        .then(|| across.inverse() * mean(views, |view| view.eye().reject_from_normalized(view.gaze())))
}
