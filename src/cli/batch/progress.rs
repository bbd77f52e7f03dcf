//! A count of the inputs that are done, kept on one line of the terminal.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// A batch that is quicker than this shows nothing.
const INTERVAL: Duration = Duration::from_millis(100);

pub(crate) struct Progress {
    drawn_at: Instant,
    drawn_chars: usize,
}

impl Progress {
    /// `None` unless standard error is a terminal.
    pub fn start() -> Option<Self> {
        io::stderr().is_terminal().then(|| Self { drawn_at: Instant::now(), drawn_chars: 0 })
    }

    pub fn show(&mut self, done: usize) {
        if self.drawn_at.elapsed() >= INTERVAL {
            let line = format!("{done} done");
            (self.drawn_at, self.drawn_chars) = (Instant::now(), line.len());
            draw(&line);
        }
    }

    /// Frees the line for a message.
    pub fn clear(&mut self) {
        if self.drawn_chars > 0 {
            draw(&" ".repeat(std::mem::take(&mut self.drawn_chars)));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}

fn draw(line: &str) {
    // The count is a courtesy, and not worth failing the run for.
    let _ = write!(io::stderr(), "{line}\r");
}
