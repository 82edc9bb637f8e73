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

/// People pitch a camera far more than they roll it, so up is at right angles to the pictures' rights. Where those leave
/// it open, the pictures' own ups decide; and where those cancel, as a drone's do, it is against the gaze.
pub fn up(views: &[View]) -> DVec3 {
    const OPENNESS: f64 = 0.01;
    let own = mean(views, View::up);
    let hint = own - 0.5 * (1.0 - own.length()) * mean(views, View::gaze);
    ((scatter(views, View::right) + OPENNESS * DMat3::IDENTITY).inverse() * hint).try_normalize().unwrap_or(DVec3::Z)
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
    let axis = up.abs().max_position();
    if up[axis].abs() > 3_f64.to_radians().cos() { DVec3::AXES[axis] * up[axis].signum() + 0.0 } else { up }
}

/// The root mean square of the sines by which their horizons tilt.
pub fn roll(views: &[View]) -> f64 {
    let up = up(views);
    up.dot(scatter(views, View::right) * up).max(0.0).sqrt()
}

/// The point nearest to all their axes, ahead or behind. `None` if those are all but parallel.
pub fn focus(views: &[View]) -> Option<DVec3> {
    let across = DMat3::IDENTITY - scatter(views, View::gaze);
    (across.determinant() > 5e-3)
        .then(|| across.inverse() * mean(views, |view| view.eye().reject_from_normalized(view.gaze())))
}
