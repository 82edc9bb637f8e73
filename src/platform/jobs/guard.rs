//! Catches panics, so that a decoder or a GPU backend that panics on bad input does not end the program.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::Once;
use std::thread;

/// Decides whether a panic is expected, and so should be caught silently.
type PanicFilter = fn(&PanicHookInfo) -> bool;

thread_local! {
    static FILTER: Cell<Option<PanicFilter>> = const { Cell::new(None) };
    static WAS_EXPECTED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and returns `None` if it panics. The panic's message is not printed.
pub fn without_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch(|_| true, work).ok()
}

/// Like [`without_panic`], but catches only a panic that `is_expected` accepts. Any other panic is printed and
/// continues.
pub fn without_expected_panic<T>(is_expected: PanicFilter, work: impl FnOnce() -> T) -> Option<T> {
    match catch(is_expected, work) {
        Err(panic) if !WAS_EXPECTED.take() => panic::resume_unwind(panic),
        outcome => outcome.ok(),
    }
}

/// Whether the panic was raised in a source file outside this crate.
pub fn is_in_another_crate(panic: &PanicHookInfo) -> bool {
    let our_folder = file!().rsplit_once("platform").map_or(file!(), |(source_folder, _)| source_folder);
    panic.location().is_some_and(|place| !place.file().starts_with(our_folder))
}

fn catch<T>(is_expected: PanicFilter, work: impl FnOnce() -> T) -> thread::Result<T> {
    static INSTALL_HOOK: Once = Once::new();
    INSTALL_HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            WAS_EXPECTED.set(FILTER.get().is_some_and(|is_expected| is_expected(panic)));
            if !WAS_EXPECTED.get() {
                report(panic);
            }
        }));
    });

    let outer = FILTER.replace(Some(is_expected));
    WAS_EXPECTED.set(false);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    FILTER.set(outer);
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_of_our_own_is_not_taken_for_another_crates() {
        assert_eq!(without_expected_panic(is_in_another_crate, || fastrand::usize(1..1)), None);
        let ours = || without_expected_panic(is_in_another_crate, || panic!("a fault of our own"));
        assert!(panic::catch_unwind(ours).is_err());
    }
}
