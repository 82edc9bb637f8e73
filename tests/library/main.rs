//! Tests of the public library. They need no GPU, and build with `--no-default-features`.

mod camera;
mod cascade;
mod checks;
mod cull;
mod depth;
mod errors;
mod frustum;
mod generate;
mod imports;
mod intrinsics;
mod occlusion;
mod projection;
mod public_api;
mod transform;
mod view;
mod wrong_forms;
