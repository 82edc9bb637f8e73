//! The `clipspace` program.

fn main() -> std::process::ExitCode {
    // Mesa looks for Wayland even with no window, and on a server libwayland then prints an "error" that is none.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has started, so none can be reading the environment.
        unsafe { std::env::set_var("XDG_RUNTIME_DIR", "/nonexistent") };
    }
    clipspace::run()
}
