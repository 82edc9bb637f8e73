//! Giving freed memory back to the system.

/// glibc keeps what was freed in the middle of its heaps, so a program would stay as large as it has ever been.
pub fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, locks each heap itself, and touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}
