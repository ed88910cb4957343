//! What happens on Ctrl-C, and on a request to terminate.

use super::{process, scratch};
use std::sync::mpsc;
use std::time::Duration;

const INTERRUPTED: i32 = 130;

/// How long the last words may take, since their reader may have stopped reading.
const PATIENCE: Duration = Duration::from_secs(5);

/// From now on an interrupt kills all children, calls `last_words`, removes the temporary folders
/// and ends this process.
pub fn handle(last_words: fn()) {
    // If a handler is set already, its owner decides what an interrupt means.
    let _ = ctrlc::set_handler(move || {
        let _no_more_children = process::kill_all();
        let (said, heard) = mpsc::channel();
        let _ = std::thread::Builder::new().spawn(move || {
            last_words();
            said.send(())
        });
        let _ = heard.recv_timeout(PATIENCE);
        let _no_more_folders = scratch::remove_all();
        std::process::exit(INTERRUPTED);
    });
}
