//! Slicing the frustum, and keeping shadow maps from frame to frame, with no GPU.

use glam::DVec3;

use super::shadow_cache::{Redraw, ShadowCache};
use super::{Effects, RenderSettings, Sun};
use crate::app::FrameState;
use crate::app::camera::{LensSettings, Rig};
use crate::math::{Cascade, View, Viewport};
use crate::town;
use crate::world::{Animator, Framing, Timeline, World};

fn cascades(world: &World, eye: [f64; 3], to_sun: DVec3) -> Vec<Cascade> {
    let view = View::look_to(eye.into(), DVec3::new(0.0, -0.1, -1.0), DVec3::Y).unwrap();
    let resolved = Rig::new(view, DVec3::Y, 20.0, LensSettings::default())
        .resolve(world, Viewport::new(640, 360).unwrap())
        .unwrap();
    FrameState::new(resolved, RenderSettings { sun: Sun::Toward(to_sun), ..RenderSettings::default() })
        .for_renderer()
        .cascades(world)
}

fn redraws(cache: &mut ShadowCache, world: &World, cascades: &[Cascade], effects: Effects) -> Vec<Redraw> {
    cache.update(world, cascades, effects).iter().map(|slot| slot.redraw).collect()
}

#[test]
fn slices_overlap_from_the_eye_to_beyond_the_scene_and_hold_still_in_flight() {
    let world = &World::new(town::build(2000));
    let [here, there] = [[0.0, 2.0, 30.0], [3.0, 2.5, 26.0]].map(|eye| cascades(world, eye, DVec3::ONE));
    assert!(here.len() == 4 && here[0].start == 0.0);
    assert!(here.array_windows().all(|[near, far]| far.start < near.end && near.texel_size() < far.texel_size()));
    assert!(here.iter().zip(&there).all(|(one, other)| (one.end, one.texel_size()) == (other.end, other.texel_size())));
}

#[test]
fn a_map_is_redrawn_only_where_something_that_it_shows_has_changed() {
    let (world, cache) = (&mut World::new(town::build(2000)), &mut ShadowCache::new(4));
    let playlist = Timeline::of(world).first_clip().into();
    Animator::new(world).play(playlist);
    let wanted = cascades(world, [60.0, 2.0, 30.0], DVec3::ONE);
    assert_eq!(redraws(cache, world, &wanted, Effects::All), [Redraw::Whole; 4]);
    assert_eq!(redraws(cache, world, &wanted, Effects::All), [Redraw::Nothing; 4]);

    Animator::new(world).seek(0.5);
    let after_spin = redraws(cache, world, &wanted, Effects::All);
    let (Redraw::Nothing, Redraw::Region([min, max])) = (after_spin[0], after_spin[3]) else {
        panic!("{after_spin:?}")
    };
    let orrery = Framing::of(world)
        .bounds_of_objects(world.objects_in(world.scene().subtree(world.scene().find_nodes("Europa")[0])))
        .centre();
    let texel = wanted[3].camera.project(orrery).unwrap().truncate().as_uvec2();
    assert!(texel.clamp(min, max) == texel && (max - min).max_element() < 100);

    let other_sun = cascades(world, [60.0, 2.0, 30.0], DVec3::Y);
    assert_eq!(redraws(cache, world, &other_sun, Effects::Reduced), [Redraw::Whole; 4]);
}

#[test]
fn while_effects_are_shed_the_maps_catch_up_one_at_a_time() {
    let (world, cache) = (&World::new(town::build(2000)), &mut ShadowCache::new(4));
    cache.update(world, &cascades(world, [0.0, 2.0, 30.0], DVec3::ONE), Effects::All);
    let wanted = cascades(world, [70.0, 2.0, 30.0], DVec3::ONE);
    let redrawn = [(); 4]
        .map(|()| redraws(cache, world, &wanted, Effects::Reduced).iter().filter(|&&it| it == Redraw::Whole).count());
    assert!(redrawn[..2] == [1, 1] && redrawn.iter().all(|&count| count <= 1), "{redrawn:?}");
    assert_eq!(redraws(cache, world, &wanted, Effects::All), [Redraw::Nothing; 4]);
}
