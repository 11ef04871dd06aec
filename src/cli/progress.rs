//! The progress of `mcsp run`.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::output;

/// A bar on a terminal, and a line for each tenth in a log.
pub struct Progress {
    bar: ProgressBar,
    total: u64,
    done: AtomicU64,
    is_logged: bool,
}

impl Progress {
    pub fn new(total: u64) -> Self {
        let style = ProgressStyle::with_template(
            "{wide_bar} {pos}/{len} runs, {elapsed} gone, about {eta} left",
        );
        let bar = ProgressBar::new(total)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        bar.enable_steady_tick(Duration::from_millis(200));
        Self { bar, total, done: AtomicU64::new(0), is_logged: !std::io::stderr().is_terminal() }
    }

    pub fn advance(&self) {
        self.bar.inc(1);
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        if self.is_logged && 10 * done / self.total > 10 * (done - 1) / self.total {
            output::say(format_args!("{done}/{} runs", self.total));
        }
    }

    pub fn finish(&self) {
        self.bar.finish_and_clear();
    }
}
