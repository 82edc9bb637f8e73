//! Estimates what the cameras of a reconstruction have in common: the up direction, and a point that they look at.

use glam::{DMat3, DVec3};

use crate::math::View;

pub fn mean(views: &[View], of: impl Fn(&View) -> DVec3) -> DVec3 {
    views.iter().map(of).sum::<DVec3>() / views.len() as f64
}

/// Returns the scatter matrix of one axis `v` of the views, which is the mean of `v·vᵀ`.
fn scatter(views: &[View], of: fn(&View) -> DVec3) -> DMat3 {
    let outer = |v: DVec3| DMat3::from_cols(v * v.x, v * v.y, v * v.z);
    views.iter().map(of).map(outer).sum::<DMat3>() / views.len() as f64
}

/// Estimates the world's up direction.
///
/// People pitch a camera far more than they roll it, so up is perpendicular to the cameras' right axes. If those leave
/// it undetermined, the cameras' own up axes decide. If those cancel, as a drone's do, up is against the gaze.
pub fn up(views: &[View]) -> DVec3 {
    up_and_roll(views).0
}

/// Returns the root mean square of the sines of the cameras' roll angles.
pub fn roll(views: &[View]) -> f64 {
    up_and_roll(views).1
}

/// Tries both landscape and portrait, because a phone that is held upright stores its pictures on their sides.
fn up_and_roll(views: &[View]) -> (DVec3, f64) {
    let (level_sides, side) = (scatter(views, View::right), mean(views, View::right));
    let [own, gaze] = up_and_gaze_of_both_ways(views, level_sides);
    let landscape = level_about(level_sides, own - 0.5 * (1.0 - own.length()) * gaze);
    let portrait = level_about(scatter(views, View::up), -side * side.dot(mean(views, View::gaze)).signum());
    if landscape.1 > 0.25 && portrait.1 < landscape.1 / 4.0 && side.length() > 0.5 { portrait } else { landscape }
}

/// Returns the mean up axis and the mean gaze. If the capture goes to and fro, each direction counts for half, however
/// many pictures it has. A few cameras that face back do not make a second direction.
fn up_and_gaze_of_both_ways(views: &[View], level_sides: DMat3) -> [DVec3; 2] {
    let across = level_sides * views.first().map_or(DVec3::ZERO, View::right);
    let (to, fro): (Vec<View>, Vec<View>) = views.iter().partition(|view| view.right().dot(across) > 0.0);
    let goes_both_ways = 4 * to.len().min(fro.len()) > views.len();
    [View::up, View::gaze]
        .map(|of| if goes_both_ways { mean(&to, of).midpoint(mean(&fro, of)) } else { mean(views, of) })
}

/// Returns the direction near `hint` that is most nearly perpendicular to the cameras' level axes, and the roll that
/// remains. Cameras that all face one way do not reveal their pitch, so a nearby world axis is preferred if it fits as
/// well.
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

/// Returns the up direction if the cameras look like a drone's that looks straight down.
///
/// A drone that keeps its heading has the same rotations as a person who photographs a wall. The difference is that the
/// drone covers an area that is far wider, in both directions, than its distance from the `ground`.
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

/// Snaps `up` to a world axis if it is within three degrees of one.
pub fn snapped(up: DVec3) -> DVec3 {
    if up.dot(nearest_axis(up)) > 3_f64.to_radians().cos() { nearest_axis(up) } else { up }
}

/// Returns the point that is nearest to all the optical axes, ahead or behind, or `None` if they are nearly parallel.
pub fn focus(views: &[View]) -> Option<DVec3> {
    let across = DMat3::IDENTITY - scatter(views, View::gaze);
    (across.determinant() > 5e-3)
        .then(|| across.inverse() * mean(views, |view| view.eye().reject_from_normalized(view.gaze())))
}
