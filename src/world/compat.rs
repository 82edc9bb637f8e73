//! Temporary forwarding shims for the old names. Every replacement is exported from `crate::world`.
#![allow(dead_code, deprecated, non_upper_case_globals)]

use std::collections::HashSet;
use std::ops::Range;

use glam::{DAffine3, DVec2, DVec3};

use super::reconstruction::findings::{CameraStats, Diagnosis};
use super::{
    Animator, Blank, CameraGizmo, CameraGizmos, Clips, Deformed, DepthRanges, Framing, GizmoStyle, Hit, MeshSplit,
    NodeKey, NodeVisibility, ObjectId, Playlist, RayCaster, RayQuery, Reconstruction, Reprojection, SurfacePoint,
    Timeline, Triangle, World, hidden_node_keys, rejecting_planes, split_into_components, splittable_node, why_blank,
};
use crate::math::{Camera, Frustum, Side, View};
use crate::scene::{Bounds, FileCamera, NodeId, PoseConvention, Scene, Views};

#[deprecated(note = "use Triangle")]
pub type Element = Triangle;

#[deprecated(note = "use MeshSplit")]
pub type Pieces = MeshSplit;

impl MeshSplit {
    #[deprecated(note = "use MeshSplit::ConnectedComponents")]
    pub const Loose: Self = Self::ConnectedComponents;
}

#[deprecated(note = "use the bool of NodeVisibility::new(&mut world).set_hidden(node, is_hidden)")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Shown,
    Hidden,
}

#[deprecated(note = "use split_into_components(scene)")]
pub fn loosen(scene: &mut Scene) -> Option<()> {
    split_into_components(scene)
}

#[deprecated(note = "use splittable_node(scene)")]
pub fn only_node(scene: &Scene) -> Option<NodeId> {
    splittable_node(scene)
}

impl RayQuery {
    #[deprecated(note = "use query.pick_radius_near(point)")]
    pub fn reach_abreast_of(&self, point: DVec3) -> f64 {
        self.pick_radius_near(point)
    }
}

impl World {
    #[deprecated(note = "use NodeVisibility::new(&mut world).set_hidden(node, is_hidden)")]
    pub fn set_presence(&mut self, node: NodeId, presence: Presence) {
        NodeVisibility::new(self).set_hidden(node, presence == Presence::Hidden);
    }

    #[deprecated(note = "use world.scene().find_nodes(text)")]
    pub fn find(&self, text: &str) -> Vec<NodeId> {
        self.scene().find_nodes(text)
    }

    #[deprecated(note = "use RayCaster::new(&world).object_at(point, reach)")]
    pub fn object_at(&self, point: DVec3, reach: f64) -> Option<ObjectId> {
        RayCaster::new(self).object_at(point, reach)
    }

    #[deprecated(note = "use Framing::of(&world).bounds_of_objects(objects)")]
    pub fn bounds_of_objects(&self, objects: Range<ObjectId>) -> Bounds {
        Framing::of(self).bounds_of_objects(objects)
    }

    #[deprecated(note = "use Framing::of(&world).points_on(objects, count)")]
    pub fn points_on(&self, objects: Range<ObjectId>, count: usize) -> Vec<DVec3> {
        Framing::of(self).points_on(objects, count)
    }

    #[deprecated(note = "use SurfacePoint::nearest(&world, id, point)")]
    pub fn surface_point(&self, id: ObjectId, point: DVec3) -> Option<SurfacePoint> {
        SurfacePoint::nearest(self, id, point)
    }

    #[deprecated(note = "use point.deformed(&world, id)")]
    pub fn deformed(&self, id: ObjectId, point: SurfacePoint) -> Deformed {
        point.deformed(self, id)
    }

    #[deprecated(note = "use why_blank(&world, camera)")]
    pub fn why_blank(&self, camera: &Camera) -> Blank {
        why_blank(self, camera)
    }

    #[deprecated(note = "use RayCaster::new(&world).intersect(query)")]
    pub fn pick(&self, query: &RayQuery) -> Option<Hit> {
        RayCaster::new(self).intersect(query)
    }

    #[deprecated(note = "use RayCaster::new(&world).distance_to_surface(point, direction)")]
    pub fn surface_along(&self, point: DVec3, direction: DVec3) -> Option<f64> {
        RayCaster::new(self).distance_to_surface(point, direction)
    }

    #[deprecated(note = "use RayCaster::new(&world).triangles_in(bounds)")]
    pub fn triangles_in(&self, bounds: Bounds) -> Vec<Triangle> {
        RayCaster::new(self).triangles_in(bounds)
    }

    #[deprecated(note = "use RayCaster::new(&world).occluder_of(camera, point)")]
    pub fn cover(&self, camera: &Camera, point: DVec3) -> Option<ObjectId> {
        RayCaster::new(self).occluder_of(camera, point)
    }

    #[deprecated(note = "use RayCaster::new(&world).opaque_occluder_of(camera, point)")]
    pub fn solid_cover(&self, camera: &Camera, point: DVec3) -> Option<ObjectId> {
        RayCaster::new(self).opaque_occluder_of(camera, point)
    }

    #[deprecated(note = "use RayCaster::new(&world).shadow_caster(cascade, point)")]
    pub fn shadow_caster(&self, cascade: &Camera, point: DVec3) -> Option<ObjectId> {
        RayCaster::new(self).shadow_caster(cascade, point)
    }

    #[deprecated(note = "use RayCaster::new(&world).faces_away(id, camera)")]
    pub fn faces_away(&self, id: ObjectId, camera: &Camera) -> bool {
        RayCaster::new(self).faces_away(id, camera)
    }

    #[deprecated(note = "use RayCaster::new(&world).z_fighting_partner(hit, camera, finer)")]
    pub fn rival(&self, hit: Hit, camera: &Camera, finer: &Camera) -> Option<ObjectId> {
        RayCaster::new(self).z_fighting_partner(hit, camera, finer)
    }

    #[deprecated(note = "use CameraGizmos::of(&world).all(style, viewer)")]
    pub fn gizmos(&self, style: GizmoStyle, viewer: DVec3) -> impl Iterator<Item = CameraGizmo> {
        CameraGizmos::of(self).all(style, viewer)
    }

    #[deprecated(note = "use CameraGizmos::of(&world).pick(style, camera, pixel)")]
    pub fn gizmo_at(&self, style: GizmoStyle, camera: &Camera, pixel: DVec2) -> Option<CameraGizmo> {
        CameraGizmos::of(self).pick(style, camera, pixel)
    }

    #[deprecated(note = "use world.bvh()")]
    pub fn hierarchy(&self) -> &crate::cull::Hierarchy {
        self.bvh()
    }

    #[deprecated(note = "use rejecting_planes(&world, id, frustum)")]
    pub fn rejections(&self, id: ObjectId, frustum: &Frustum) -> impl Iterator<Item = (Side, f64)> {
        rejecting_planes(self, id, frustum)
    }

    #[deprecated(note = "use DepthRanges::of(&world).of_scene(view)")]
    pub fn depth_range(&self, view: &View) -> Range<f64> {
        DepthRanges::of(self).of_scene(view)
    }

    #[deprecated(note = "use DepthRanges::of(&world).nearest_in_view(camera)")]
    pub fn nearest_in_view(&self, camera: &Camera) -> Option<f64> {
        DepthRanges::of(self).nearest_in_view(camera)
    }

    #[deprecated(note = "use DepthRanges::of(&world).farthest_in_view(camera)")]
    pub fn farthest_in_view(&self, camera: &Camera) -> Option<f64> {
        DepthRanges::of(self).farthest_in_view(camera)
    }

    #[deprecated(note = "use DepthRanges::of(&world).in_view(camera)")]
    pub fn depths_in_view(&self, camera: &Camera) -> Option<Range<f64>> {
        DepthRanges::of(self).in_view(camera)
    }

    #[deprecated(note = "use DepthRanges::of(&world).nearest_surface(camera, closely)")]
    pub fn clearance(&self, camera: &Camera, closely: f64) -> Option<f64> {
        DepthRanges::of(self).nearest_surface(camera, closely)
    }

    #[deprecated(note = "use Timeline::of(&world).playlist()")]
    pub fn playlist(&self) -> Playlist {
        Timeline::of(self).playlist()
    }

    #[deprecated(note = "use Timeline::of(&world).time()")]
    pub fn time(&self) -> f64 {
        Timeline::of(self).time()
    }

    #[deprecated(note = "use Timeline::of(&world).duration()")]
    pub fn duration(&self) -> f64 {
        Timeline::of(self).duration()
    }

    #[deprecated(note = "use Timeline::of(&world).start_time()")]
    pub fn start_time(&self) -> f64 {
        Timeline::of(self).start_time()
    }

    #[deprecated(note = "use Timeline::of(&world).time_in_clips()")]
    pub fn time_in_clips(&self) -> f64 {
        Timeline::of(self).time_in_clips()
    }

    #[deprecated(note = "use Timeline::of(&world).own_clips()")]
    pub fn own_clips(&self) -> usize {
        Timeline::of(self).own_clips()
    }

    #[deprecated(note = "use Timeline::of(&world).first_clip()")]
    pub fn first_clip(&self) -> Clips {
        Timeline::of(self).first_clip()
    }

    #[deprecated(note = "use Timeline::of(&world).first_own_clip()")]
    pub fn first_own_clip(&self) -> Clips {
        Timeline::of(self).first_own_clip()
    }

    #[deprecated(note = "use Timeline::of(&world).camera_duration(camera)")]
    pub fn ride_duration(&self, camera: &FileCamera) -> f64 {
        Timeline::of(self).camera_duration(camera)
    }

    #[deprecated(note = "use Animator::new(&mut world).end_flight()")]
    pub fn end_flight(&mut self) {
        Animator::new(self).end_flight();
    }

    #[deprecated(note = "use Animator::new(&mut world).play(playlist)")]
    pub fn play(&mut self, playlist: Playlist) {
        Animator::new(self).play(playlist);
    }

    #[deprecated(note = "use Animator::new(&mut world).seek(time)")]
    pub fn seek(&mut self, time: f64) {
        Animator::new(self).seek(time);
    }

    #[deprecated(note = "use Animator::new(&mut world).seek_looping(time)")]
    pub fn seek_repeating(&mut self, time: f64) {
        Animator::new(self).seek_looping(time);
    }

    #[deprecated(note = "use Timeline::of(&world).is_moving(camera)")]
    pub fn is_moving(&self, camera: &FileCamera) -> bool {
        Timeline::of(self).is_moving(camera)
    }

    #[deprecated(note = "use Timeline::of(&world).path_of(camera)")]
    pub fn path_of(&self, camera: &FileCamera) -> Option<Bounds> {
        Timeline::of(self).path_of(camera)
    }

    #[deprecated(note = "use Timeline::of(&world).playlist_moving(camera, playlist)")]
    pub fn playlist_moving(&self, camera: &FileCamera, playlist: Playlist) -> Playlist {
        Timeline::of(self).playlist_moving(camera, playlist)
    }

    #[deprecated(note = "use Animator::new(&mut world).set_transform(node, parent_from_node)")]
    pub fn set_transform(&mut self, node: NodeId, parent_from_node: DAffine3) {
        Animator::new(self).set_transform(node, parent_from_node);
    }

    #[deprecated(note = "use Timeline::of(&world).shows_motion(frustum, to_sun)")]
    pub fn shows_motion(&self, frustum: &Frustum, to_sun: Option<DVec3>) -> bool {
        Timeline::of(self).shows_motion(frustum, to_sun)
    }

    #[deprecated(note = "use Framing::of(&world).bounds()")]
    pub fn bounds(&self) -> Bounds {
        Framing::of(self).bounds()
    }

    #[deprecated(note = "use Framing::of(&world).has_outliers()")]
    pub fn has_outliers(&self) -> bool {
        Framing::of(self).has_outliers()
    }

    #[deprecated(note = "use world.invalidate_framing()")]
    pub fn forget_subject(&mut self) {
        self.invalidate_framing();
    }

    #[deprecated(note = "use Framing::of(&world).hull_points()")]
    pub fn outline(&self) -> impl Iterator<Item = DVec3> {
        Framing::of(self).hull_points()
    }

    #[deprecated(note = "use Framing::of(&world).projected_areas(gazes)")]
    pub fn areas_shown<const N: usize>(&self, gazes: [DVec3; N]) -> [f64; N] {
        Framing::of(self).projected_areas(gazes)
    }

    #[deprecated(note = "use NodeVisibility::new(&mut world).isolate(node)")]
    pub fn isolate(&mut self, node: NodeId) {
        NodeVisibility::new(self).isolate(node);
    }

    #[deprecated(note = "use NodeVisibility::new(&mut world).show_all()")]
    pub fn show_all(&mut self) {
        NodeVisibility::new(self).show_all();
    }

    #[deprecated(note = "use hidden_node_keys(&world)")]
    pub fn hidden_names(&self) -> HashSet<NodeKey> {
        hidden_node_keys(self)
    }

    #[deprecated(note = "use NodeVisibility::new(&mut world).hide_by_keys(hidden)")]
    pub fn hide_named(&mut self, hidden: &HashSet<NodeKey>) {
        NodeVisibility::new(self).hide_by_keys(hidden);
    }

    #[deprecated(note = "use Animator::new(&mut world).set_views(views)")]
    pub fn set_views(&mut self, views: Views) {
        Animator::new(self).set_views(views);
    }

    #[deprecated(note = "use Reconstruction::of(&world).diagnosis()")]
    pub fn diagnosis(&self) -> Option<Diagnosis> {
        Reconstruction::of(self).diagnosis()
    }

    #[deprecated(note = "use Reconstruction::of(&world).track_near(point, reach)")]
    pub fn track_near(&self, point: DVec3, reach: f64) -> Option<usize> {
        Reconstruction::of(self).track_near(point, reach)
    }

    #[deprecated(note = "use Reconstruction::of(&world).track_at(point)")]
    pub fn track_at(&self, point: DVec3) -> Option<usize> {
        Reconstruction::of(self).track_at(point)
    }

    #[deprecated(note = "use Reconstruction::of(&world).reprojections(track)")]
    pub fn reprojections(&self, track: usize) -> impl Iterator<Item = Reprojection> {
        Reconstruction::of(self).reprojections(track)
    }

    #[deprecated(note = "use Reconstruction::of(&world).camera_stats()")]
    pub fn survey(&self) -> Option<&CameraStats> {
        Reconstruction::of(self).camera_stats()
    }

    #[deprecated(note = "use Reconstruction::of(&world).up()")]
    pub fn up(&self) -> DVec3 {
        Reconstruction::of(self).up()
    }

    #[deprecated(note = "use Reconstruction::of(&world).pose_conventions()")]
    pub fn pose_conventions(&self) -> Option<[PoseConvention; 2]> {
        Reconstruction::of(self).pose_conventions()
    }
}
