//! Timing for ratios: the rivals take turns, and each keeps its best time, so that noise falls on all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

const TURNS: usize = 9;
const TURN: Duration = Duration::from_millis(15);
/// Slow rivals get fewer turns, but at least two.
const LONG_RACE: Duration = Duration::from_secs(15);

/// One rival. Its result is dropped inside the timing.
pub fn rival<'a, T>(mut work: impl FnMut() -> T + 'a) -> Box<dyn FnMut() + 'a> {
    Box::new(move || drop(black_box(work())))
}

/// The seconds that one run of each rival takes.
pub fn race<const N: usize>(mut rivals: [Box<dyn FnMut() + '_>; N]) -> [f64; N] {
    let mut best = [f64::MAX; N];
    let (began, mut turns) = (Instant::now(), 0..TURNS);
    while turns
        .next()
        .is_some_and(|turn| turn < 2 || began.elapsed() < LONG_RACE)
    {
        for (work, best) in rivals.iter_mut().zip(&mut best) {
            let (start, mut runs) = (Instant::now(), 0);
            while start.elapsed() < TURN {
                (0..=runs).for_each(|_| work());
                runs = 2 * runs + 1;
            }
            *best = best.min(start.elapsed().as_secs_f64() / f64::from(runs));
        }
    }
    best
}

/// Whether the command line, as in `cargo bench -- walk`, asks for this row.
pub fn is_wanted(name: &str) -> bool {
    let filters: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    filters.is_empty() || filters.iter().any(|filter| name.contains(filter))
}

pub fn time(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{:.0} ns", seconds * 1e9),
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        _ => format!("{:.1} ms", seconds * 1e3),
    }
}
