//! Tests of the public library. They need no GPU, and build with `--no-default-features`.

mod camera;
mod checks;
mod depth;
mod errors;
mod frustum;
mod generate;
mod projection;
mod transform;
mod view;
mod wrong_forms;
