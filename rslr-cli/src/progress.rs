//! A line on the terminal while work takes long.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use rslr::Progress;

/// How long work must take before the progress line appears.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// Runs `work`, which may update the line. With a `total`, the line has a bar.
pub fn with_progress<T>(
    doing: &'static str,
    total: Option<u64>,
    work: impl FnOnce(&ProgressBar) -> T,
) -> T {
    let template = if total.is_some() {
        "{msg} {wide_bar} {human_pos}/{human_len}, {eta} left"
    } else {
        "{spinner} {msg} ({elapsed})"
    };
    let style = ProgressStyle::with_template(template).expect("the template is well formed");
    let line = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
        .with_style(style)
        .with_message(doing)
        .with_finish(ProgressFinish::AndClear);
    if !io::stderr().is_terminal() {
        return work(&line);
    }
    thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        let line = &line;
        scope.spawn(move || {
            if done.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                line.set_draw_target(ProgressDrawTarget::stderr());
                while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    line.tick();
                }
            }
        });
        work(line)
    })
}

pub fn show_states(line: &ProgressBar, progress: Progress) {
    let Progress {
        steps,
        states,
        bytes,
        ..
    } = progress;
    line.set_message(format!(
        "{steps} steps, up to {states} states, {} MiB",
        bytes >> 20
    ));
}
