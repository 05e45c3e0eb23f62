//! A probability found by sampling, for where the exact one is out of reach.

use std::fmt;
use std::ops::RangeInclusive;

/// How often an event happened in some independent runs. It prints with its interval at 95% confidence.
///
/// ```
/// use rslr::rslr;
///
/// // 2^200 results are far too many to list.
/// let ruler = rslr::Nat::from(1_u32) << 199;
/// let estimate = rslr!(random::digits).estimate(&mut rand::rng(), ruler, 10_000, |n| n.bits() == 200);
/// assert_eq!(estimate.frequency(), estimate.hits() as f64 / estimate.samples() as f64);
/// assert!(estimate.interval(0.999_999_999).contains(&0.5));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Estimate {
    hits: u64,
    samples: u64,
}

/// Calls `happens` `samples` times, and counts how often it returns `true`.
///
/// # Errors
///
/// The first error that `happens` returns.
pub fn count<E>(samples: u64, mut happens: impl FnMut() -> Result<bool, E>) -> Result<Estimate, E> {
    let hits = (0..samples)
        .map(|_| happens().map(u64::from))
        .sum::<Result<u64, E>>()?;
    Ok(Estimate { hits, samples })
}

impl Estimate {
    /// In how many runs the event happened.
    pub fn hits(&self) -> u64 {
        self.hits
    }

    /// How many runs there were.
    pub fn samples(&self) -> u64 {
        self.samples
    }

    /// The share of runs in which the event happened, or 0 if there were no runs.
    pub fn frequency(&self) -> f64 {
        self.hits as f64 / self.samples.max(1) as f64
    }

    /// An interval that holds the true probability with at least this confidence.
    ///
    /// The interval comes from the Chernoff bound in its relative-entropy form, so it holds for any number of samples,
    /// and stays narrow near 0 and 1.
    ///
    /// # Panics
    ///
    /// Unless `0 < confidence < 1`.
    #[track_caller]
    pub fn interval(&self, confidence: f64) -> RangeInclusive<f64> {
        assert!(
            0.0 < confidence && confidence < 1.0,
            "a confidence is between 0 and 1, and {confidence} is not"
        );
        let (seen, allowed) = (self.frequency(), (2.0 / (1.0 - confidence)).ln());
        let term = |seen: f64, real: f64| {
            if seen == 0.0 {
                0.0
            } else {
                seen * (seen / real).ln()
            }
        };
        let is_plausible = |real: f64| {
            self.samples == 0
                || self.samples as f64 * (term(seen, real) + term(1.0 - seen, 1.0 - real))
                    <= allowed
        };
        let bisect = |(inside, outside): (f64, f64), _| match f64::midpoint(inside, outside) {
            middle if is_plausible(middle) => (middle, outside),
            middle => (inside, middle),
        };
        let [low, high] = [0.0, 1.0].map(|end| (0..100).fold((seen, end), bisect).1);
        low..=high
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (places, interval) = (f.precision().unwrap_or(4), self.interval(0.95));
        // The ends are rounded outwards.
        let scale = 10_f64.powi(places.min(15) as i32);
        let (low, high) = (
            (interval.start() * scale).floor() / scale,
            (interval.end() * scale).ceil() / scale,
        );
        write!(
            f,
            "{:.places$} ({low:.places$} to {high:.places$} at 95% confidence, from {} samples)",
            self.frequency(),
            self.samples
        )
    }
}
