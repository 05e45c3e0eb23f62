//! Where the states of a chain move, and how likely each move is.

use std::ops::Range;

use num_bigint::BigUint;

/// A move's probability, times a denominator that all moves share.
pub(super) enum Factor {
    One,
    Word(u64),
    Long(Box<BigUint>),
}

impl From<BigUint> for Factor {
    fn from(number: BigUint) -> Factor {
        match u64::try_from(&number) {
            Ok(1) => Factor::One,
            Ok(word) => Factor::Word(word),
            Err(_) => Factor::Long(Box::new(number)),
        }
    }
}

impl Factor {
    #[inline(always)]
    pub fn scale(&self, weight: &mut BigUint) {
        match self {
            Factor::One => {}
            Factor::Word(word) => *weight *= *word,
            Factor::Long(long) => *weight *= &**long,
        }
    }

    /// This times `weight`, which is made in `room` if it must be made.
    #[inline(always)]
    pub fn share<'n>(&self, weight: &'n BigUint, room: &'n mut BigUint) -> &'n BigUint {
        if let Factor::One = self {
            return weight;
        }
        room.clone_from(weight);
        self.scale(room);
        room
    }
}

/// Moves to targets of the type `T`. Those of one state on one digit stand together.
pub(super) struct Moves<T> {
    pub all: Vec<(T, Factor)>,
    /// For each digit, where the moves of each state are.
    ranges: [Vec<Range<u32>>; 2],
}

impl<T> Moves<T> {
    pub fn new() -> Self {
        Moves {
            all: Vec::new(),
            ranges: Default::default(),
        }
    }

    /// For a source, the indices of its moves on `digit`. There are none until it is explored.
    #[inline(always)]
    pub fn on(&self, digit: usize) -> impl Fn(u32) -> Range<usize> {
        let ranges = &self.ranges[digit][..];
        move |source| {
            let range = ranges.get(source as usize);
            range.map_or(0..0, |range| range.start as usize..range.end as usize)
        }
    }

    /// Adds all moves on `digit` of some states, each with its source and its factor.
    pub fn add(&mut self, digit: usize, mut found: Vec<(usize, T, BigUint)>) {
        found.sort_by_key(|(source, ..)| *source);
        let ranges = &mut self.ranges[digit];
        for (source, target, factor) in found {
            ranges.resize(ranges.len().max(source + 1), 0..0);
            let (range, end) = (&mut ranges[source], self.all.len() as u32);
            *range = if range.end == 0 { end } else { range.start }..end + 1;
            self.all.push((target, factor.into()));
        }
    }

    pub fn scale(&mut self, ratio: &BigUint) {
        for (_, factor) in &mut self.all {
            let mut scaled = ratio.clone();
            factor.scale(&mut scaled);
            *factor = scaled.into();
        }
    }
}
