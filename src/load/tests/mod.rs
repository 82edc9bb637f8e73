//! Each test writes a small file of its own, and opens it as the program would.

mod browse;
mod bundles;
mod colmap;
mod colors;
mod detection;
mod environment;
mod fixtures;
mod fuzz;
mod gltf;
mod heavy;
mod mtl;
mod names;
mod nerf;
mod obj;
mod ply;
mod polygons;
mod saved_text;
mod side_files;
mod stl;
mod support;
