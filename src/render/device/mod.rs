//! The GPU device: choosing and opening it, its errors, queries, read-back, and RenderDoc captures.

pub mod adapter;
pub mod capture;
pub mod faults;
pub mod fitness;
pub mod gpu;
pub mod picture;
pub mod queries;
pub mod readback;
pub mod search;
