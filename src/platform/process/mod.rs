//! This process's arguments, environment and memory, and the child processes that it starts.

pub mod interruption;

use std::ffi::OsString;
use std::path::PathBuf;
/// A child process is described with the standard library's builder. On a platform that has no processes, starting
/// one fails with an error, as it does when a program is not installed.
pub use std::process::{Child, ChildStderr, ChildStdout, Command, ExitStatus, Stdio};
use std::{env, io};

/// RenderDoc's command-line program, which takes captures and converts them.
pub mod renderdoc {
    pub const COMMAND: &str = "renderdoccmd";

    pub const HOW_TO_GET_IT: &str = "RenderDoc was not found: `renderdoccmd` is not on the PATH. On Debian or Ubuntu, \
        `apt install renderdoc`; elsewhere, get it from https://renderdoc.org and add its folder to the PATH";
}

/// Returns the command line, starting with the program's name.
pub fn arguments() -> impl Iterator<Item = OsString> {
    env::args_os()
}

/// Returns an environment variable, or `None` if it is unset or is not valid Unicode.
pub fn variable(name: &str) -> Option<String> {
    env::var(name).ok()
}

/// Returns the path of the running program, so that it can start itself again.
pub fn current_executable() -> io::Result<PathBuf> {
    env::current_exe()
}

/// Gives freed memory back to the system.
///
/// glibc keeps the blocks that were freed in the middle of its heaps, so without this the process would stay at its
/// peak size. It does nothing with other allocators.
pub fn trim_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: `malloc_trim` takes no pointer, locks each heap itself, and touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}
