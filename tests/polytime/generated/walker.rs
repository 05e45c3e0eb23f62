// The start of the crate that holds the random functions. `walk` prints a line for each path through a function's
// draws: the case, the path's odds, its rounds, its draws and its outcome.

use std::ops::{Bound, RangeBounds};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// `rslr`, with the traits below in place of rand's.
mod stand_in {
    pub use rslr::*;
    pub mod rand {
        pub use crate::{Rng, Rng as RngExt};
        pub mod seq {
            pub use crate::{Slice as IndexedRandom, Slice as SliceRandom};
        }
    }
}

static ROUNDS: AtomicU64 = AtomicU64::new(0);

fn round() {
    ROUNDS.fetch_add(1, Relaxed);
}

pub trait Drawn: Copy {
    fn wide(self) -> i128;
    fn narrow(wide: i128) -> Self;
}

macro_rules! drawn {
    ($($int:ty)*) => {$(
        impl Drawn for $int {
            fn wide(self) -> i128 { self as i128 }
            fn narrow(wide: i128) -> Self { wide as Self }
        }
    )*};
}
drawn!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

pub trait Rng {
    fn below(&mut self, count: i128) -> i128;

    /// Only a `bool` is drawn this way.
    fn random<T: From<bool>>(&mut self) -> T {
        self.random_ratio(1, 2).into()
    }

    fn random_ratio(&mut self, numerator: u32, denominator: u32) -> bool {
        self.below(denominator.into()) < numerator.into()
    }

    fn random_bool(&mut self, chance: f64) -> bool {
        self.random_ratio((chance * 4.0) as u32, 4)
    }

    fn random_range<T: Drawn>(&mut self, range: impl RangeBounds<T>) -> T {
        let (low, count) = match (range.start_bound(), range.end_bound()) {
            (Bound::Included(low), Bound::Included(high)) => (low, high.wide() - low.wide() + 1),
            (Bound::Included(low), Bound::Excluded(end)) => (low, end.wide() - low.wide()),
            _ => unreachable!(),
        };
        T::narrow(low.wide() + self.below(count))
    }
}

pub trait Slice<T> {
    fn choose(&self, rng: &mut impl Rng) -> Option<&T>;
    fn shuffle(&mut self, rng: &mut impl Rng);
}

impl<T> Slice<T> for [T] {
    fn choose(&self, rng: &mut impl Rng) -> Option<&T> {
        (!self.is_empty()).then(|| &self[rng.random_range(0..self.len())])
    }

    fn shuffle(&mut self, rng: &mut impl Rng) {
        (1..self.len()).for_each(|i| self.swap(i - 1, rng.random_range(i - 1..self.len())));
    }
}

#[derive(Default)]
pub struct Walker {
    path: Vec<(i128, i128)>,
    depth: usize,
}

impl Rng for Walker {
    fn below(&mut self, count: i128) -> i128 {
        if self.depth == self.path.len() {
            self.path.push((0, count));
        }
        self.depth += 1;
        self.path[self.depth - 1].0
    }
}

fn walk(case: &str, run: &dyn Fn(&mut Walker) -> String) {
    let mut walker = Walker::default();
    loop {
        walker.depth = 0;
        let outcome = catch_unwind(AssertUnwindSafe(|| run(&mut walker))).unwrap_or("panic".into());
        let odds: i128 = walker.path.iter().map(|step| step.1).product();
        let (rounds, draws) = (ROUNDS.swap(0, Relaxed), walker.depth);
        println!("{case};{odds};{rounds};{draws};{outcome}");
        while walker.path.pop_if(|step| step.0 + 1 == step.1).is_some() {}
        let Some(step) = walker.path.last_mut() else { return };
        step.0 += 1;
    }
}
