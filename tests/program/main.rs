//! Tests of the program, run as a user runs it. Those that draw need a real adapter, and fail without one.

#![cfg(feature = "viewer")]

mod explain;
mod files;
mod support;
