//! The place that each gate has in the number that it is a digit of, for the order that goes place by place.
//!
//! Sums and comparisons pass little from one place to the next, so that order suits them. A digit keeps its place when
//! its number is put into an array or taken out, where its index in the whole says nothing.

use super::circuit::Circuit;
use super::edge::Edge;

impl Circuit {
    pub fn place(&self, digit: Edge) -> Option<u32> {
        self.places.get(digit.node()).copied().flatten()
    }

    /// Gives a `place` to a `digit` that has none yet.
    #[inline]
    pub fn settle(&mut self, digit: Edge, place: Option<u32>) {
        if place.is_some() && !digit.is_constant() {
            self.places
                .resize(self.places.len().max(digit.node() + 1), None);
            let own = &mut self.places[digit.node()];
            *own = own.or(place);
        }
    }

    /// Gives each digit that has no place yet its index in this `number`.
    pub fn settle_all(&mut self, number: &[Edge]) {
        for (index, digit) in (0..).zip(number) {
            self.settle(*digit, Some(index));
        }
    }

    /// Gives a `digit` the place of one of the two that it is made from.
    #[inline]
    pub fn inherit(&mut self, digit: Edge, from: [Edge; 2]) -> Edge {
        self.settle(digit, self.place(from[0]).or(self.place(from[1])));
        digit
    }
}
