//! Provers that are kept alive between the programs of one command.
//!
//! To start Coq and load the library takes about half of a small program's time. A process that
//! has finished a program waits here, set back to the state that it had before it saw any.

use super::cache::Key;
use super::process::Process;
use super::scratch::Scratch;
use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Coq does not free all that it forgets, so a process is ended after this many programs.
const MOST_PROGRAMS: usize = 50;

/// The processes end when this is dropped.
#[derive(Default)]
pub struct Spares(Mutex<Vec<Spare>>);

pub(super) struct Spare {
    pub process: Process,
    /// Where the process works, and finds the library.
    pub folder: Scratch,
    /// Names the prover's version and the library.
    pub key: Key,
    /// How many programs it has checked.
    pub programs: usize,
}

impl Spares {
    pub(super) fn take(&self, key: &Key) -> Option<Spare> {
        let spare = self.lock().pop();
        spare.filter(|spare| spare.key == *key)
    }

    pub(super) fn put(&self, spare: Spare) {
        if spare.programs < MOST_PROGRAMS {
            self.lock().push(spare);
        }
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Spare>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Spares {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Spares").finish_non_exhaustive()
    }
}
