//! The folder for temporary files.

use crate::prover::Trouble;
use std::io;

pub fn no_room(error: io::Error) -> Trouble {
    Trouble::System(format!(
        "cannot write to the folder for temporary files: {error}"
    ))
}
