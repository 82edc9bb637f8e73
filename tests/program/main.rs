//! Tests of the program, run as a user runs it. Those that draw need a real adapter, and fail without one.

#![cfg(feature = "viewer")]

mod captures;
mod commands;
mod culling;
mod desktop;
mod devices;
mod drivers;
mod explain;
mod explain_captures;
mod files;
mod first_visit;
mod framing;
mod layers;
mod light;
mod lost_work;
mod materials;
mod model;
mod motion;
mod multisampling;
mod observer;
mod occlusion;
mod projection;
mod reconstructions;
mod record;
mod shading;
mod shadows;
mod sides;
mod snapshots;
mod submission;
mod support;
mod surfaces;
mod views;
mod wayland;
mod window;
mod window_effects;
