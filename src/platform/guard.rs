//! Keeps a panic in another crate from ending the program.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::Once;
use std::thread;

/// Whether a panic is one that was expected.
type Excuse = fn(&PanicHookInfo) -> bool;

thread_local! {
    static EXCUSE: Cell<Option<Excuse>> = const { Cell::new(None) };
    static WAS_EXCUSED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and gives `None` if it panics. The panic's own message is not printed.
pub fn without_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch(|_| true, work).ok()
}

/// As [`without_panic`], for a panic that has this `excuse`. Any other is printed, and goes on.
pub fn without_excused_panic<T>(excuse: Excuse, work: impl FnOnce() -> T) -> Option<T> {
    match catch(excuse, work) {
        Err(panic) if !WAS_EXCUSED.take() => panic::resume_unwind(panic),
        outcome => outcome.ok(),
    }
}

pub fn is_in_another_crate(panic: &PanicHookInfo) -> bool {
    let our_folder = file!().trim_end_matches("guard.rs").trim_end_matches(['/', '\\']).trim_end_matches("platform");
    panic.location().is_some_and(|place| !place.file().starts_with(our_folder))
}

fn catch<T>(excuse: Excuse, work: impl FnOnce() -> T) -> thread::Result<T> {
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            WAS_EXCUSED.set(EXCUSE.get().is_some_and(|excuse| excuse(panic)));
            if !WAS_EXCUSED.get() {
                report(panic);
            }
        }));
    });

    let outer = EXCUSE.replace(Some(excuse));
    WAS_EXCUSED.set(false);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    EXCUSE.set(outer);
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_of_our_own_is_not_taken_for_another_crates() {
        assert_eq!(without_excused_panic(is_in_another_crate, || fastrand::usize(1..1)), None);
        let ours = || without_excused_panic(is_in_another_crate, || panic!("a fault of our own"));
        assert!(panic::catch_unwind(ours).is_err());
    }
}
