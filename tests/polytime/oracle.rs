//! The distribution of a function that rustc has compiled, found by running it on every outcome of every draw.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::ops::{Bound, RangeBounds};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use rslr::{BigRational, Distribution, Panic};

/// Stands in for rand's traits.
pub trait Rng {
    /// An index into `weights`.
    fn pick(&mut self, weights: &[u64]) -> usize;

    fn random<T: Drawn>(&mut self) -> T {
        self.random_range(T::ENDS.0..=T::ENDS.1)
    }

    fn random_range<T: Drawn>(&mut self, range: impl RangeBounds<T>) -> T {
        let low = if let Bound::Included(low) = range.start_bound() {
            low.widen()
        } else {
            0
        };
        let end = match range.end_bound() {
            Bound::Included(high) => high.widen() + 1,
            Bound::Excluded(end) => end.widen(),
            Bound::Unbounded => unreachable!(),
        };
        assert!(low < end);
        T::narrow(low + self.pick(&vec![1; (end - low) as usize]) as i128)
    }

    fn random_ratio(&mut self, numerator: u32, denominator: u32) -> bool {
        assert!(denominator > 0);
        self.pick(&[numerator.into(), (denominator - numerator).into()]) == 0
    }

    fn random_bool(&mut self, chance: f64) -> bool {
        self.random_ratio((chance * 1e6).round() as u32, 1_000_000)
    }
}

pub trait Drawn: Copy {
    const ENDS: (Self, Self);
    fn widen(self) -> i128;
    fn narrow(wide: i128) -> Self;
}

macro_rules! drawn {
    ($($int:ty)*) => {$(
        impl Drawn for $int {
            const ENDS: (Self, Self) = (Self::MIN, Self::MAX);
            fn widen(self) -> i128 { self as i128 }
            fn narrow(wide: i128) -> Self { wide as Self }
        }
    )*};
}
drawn!(u8 u16 u32 u64 usize i8 i32 i64);

impl Drawn for bool {
    const ENDS: (bool, bool) = (false, true);
    fn widen(self) -> i128 {
        self.into()
    }
    fn narrow(wide: i128) -> bool {
        wide != 0
    }
}

pub trait SliceDraws<T> {
    fn choose(&self, rng: &mut impl Rng) -> Option<&T>;
    fn shuffle(&mut self, rng: &mut impl Rng);
}

impl<T> SliceDraws<T> for [T] {
    fn choose(&self, rng: &mut impl Rng) -> Option<&T> {
        (!self.is_empty()).then(|| &self[rng.random_range(0..self.len())])
    }

    fn shuffle(&mut self, rng: &mut impl Rng) {
        (0..self.len()).for_each(|first| self.swap(first, rng.random_range(first..self.len())));
    }
}

/// Follows a path of choices, and takes the first choice where the path ends.
#[derive(Default)]
pub struct Walker {
    path: Vec<(usize, Vec<u64>)>,
    depth: usize,
}

impl Rng for Walker {
    fn pick(&mut self, weights: &[u64]) -> usize {
        if self.depth == self.path.len() {
            self.path.push((0, weights.to_vec()));
        }
        self.depth += 1;
        self.path[self.depth - 1].0
    }
}

thread_local! {
    static IS_EXPECTED: Cell<bool> = const { Cell::new(false) };
    static PLACE: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

/// The line and the column of the last panic that [`shown`] caught.
pub fn last_panic() -> (usize, usize) {
    PLACE.get()
}

/// What `run` gives, as text, or else "panic".
pub fn shown<T: Debug>(run: impl FnOnce() -> T) -> String {
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            PLACE.set(
                info.location()
                    .map_or((0, 0), |at| (at.line() as usize, at.column() as usize)),
            );
            if !IS_EXPECTED.get() {
                usual(info)
            }
        }));
    });
    IS_EXPECTED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(run));
    IS_EXPECTED.set(false);
    outcome.map_or_else(|_| "panic".into(), |value| format!("{value:?}"))
}

pub type Table = BTreeMap<String, BigRational>;

pub fn walked<T: Debug>(run: impl Fn(&mut Walker) -> T) -> Table {
    let (mut table, mut walker) = (Table::new(), Walker::default());
    loop {
        walker.depth = 0;
        let outcome = shown(|| run(&mut walker));
        let chance: BigRational = walker
            .path
            .iter()
            .map(|(taken, weights)| {
                BigRational::new(weights[*taken].into(), weights.iter().sum::<u64>().into())
            })
            .product();
        if chance != BigRational::default() {
            *table.entry(outcome).or_default() += chance;
        }
        while walker
            .path
            .pop_if(|(taken, weights)| *taken + 1 == weights.len())
            .is_some()
        {}
        let Some((taken, _)) = walker.path.last_mut() else {
            return table;
        };
        *taken += 1;
    }
}

pub fn tabled<T: Debug>(outcomes: &Distribution<Result<T, Panic>>) -> Table {
    let mut table = Table::new();
    for (outcome, chance) in outcomes {
        *table
            .entry(
                outcome
                    .as_ref()
                    .map_or_else(|_| "panic".into(), |value| format!("{value:?}")),
            )
            .or_default() += BigRational::from(chance.clone());
    }
    table
}

/// Declares the items twice: in `plain` as they are, on the stand-in generator, and in `proved` under the attribute.
macro_rules! twice {
    ($($item:tt)*) => {
        #[allow(unused_imports, clippy::all, reason = "the routines are written in many styles on purpose")]
        mod plain {
            use crate::oracle::{Rng, SliceDraws};
            $($item)*
        }

        #[allow(unused_imports, clippy::all, reason = "the routines are written in many styles on purpose")]
        #[rslr::polytime]
        mod proved {
            use rand::seq::{IndexedRandom, SliceRandom};
            use rand::{Rng, RngExt};
            $($item)*
        }
    };
}

/// Checks functions of a [`twice`] that take their one argument by value, on each of some inputs.
macro_rules! agree {
    ($inputs:expr => $($function:ident)+) => {$(
        for input in $inputs {
            let model = crate::oracle::tabled(&proved::$function::MODEL.outcomes(Clone::clone(&input)).unwrap());
            let expected = crate::oracle::shown(|| plain::$function(Clone::clone(&input)));
            assert_eq!(model.keys().collect::<Vec<_>>(), [&expected], "the model of {} on {input:?}", stringify!($function));
            assert_eq!(crate::oracle::shown(|| proved::$function(Clone::clone(&input))), expected, "{} on {input:?}", stringify!($function));
        }
    )+};
}

/// The same for functions that take a generator first.
macro_rules! agree_by_chance {
    ($inputs:expr => $($function:ident)+) => {$(
        for input in $inputs {
            let model = crate::oracle::tabled(&proved::$function::MODEL.outcomes(Clone::clone(&input)).unwrap());
            assert_eq!(model, crate::oracle::walked(|rng| plain::$function(rng, Clone::clone(&input))), "the model of {} on {input:?}", stringify!($function));
            let mut rng = <rand_chacha::ChaCha8Rng as rand::SeedableRng>::seed_from_u64(1);
            for _ in 0..20 {
                let sample = crate::oracle::shown(|| proved::$function(&mut rng, Clone::clone(&input)));
                assert!(model.contains_key(&sample), "{} on {input:?} gave {sample}", stringify!($function));
            }
        }
    )+};
}

pub(crate) use {agree, agree_by_chance, twice};

/// Short lists with ties, negative items and the ends of the type.
pub fn lists() -> Vec<Vec<i32>> {
    vec![
        vec![],
        vec![4],
        vec![2, 2],
        vec![3, -1, 2],
        vec![1, 0, 5, 0, -7, 5, 3],
        vec![i32::MAX, 1, i32::MIN, -1],
    ]
}
