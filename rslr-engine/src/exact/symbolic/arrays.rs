//! Arrays as gates. Where an item is depends on the array's length and on the width, so each of those is a case.

use std::ops::Range;

use super::arithmetic::{Digits, digit};
use super::circuit::Gates;
use super::edge::Edge;
use crate::metering::meter::Run;

/// The items of an array whose length and width are known.
#[derive(Clone, Copy)]
struct Layout {
    width: usize,
    items: usize,
}

impl Layout {
    fn places(self, index: usize) -> Range<usize> {
        (self.items - 1 - index) * self.width..(self.items - index) * self.width
    }
}

impl Gates<'_, '_> {
    pub fn item(&mut self, array: &[Edge], width: &[Edge], index: &[Edge]) -> Run<Digits> {
        self.by_layout(array, width, &[], |gates, layout| {
            let indices = gates.values(index, layout.items as u64 - 1)?;
            gates.by_cases(indices, &[], |_, index| {
                Ok(array[layout.places(index as usize)].to_vec())
            })
        })
    }

    pub fn set_item(
        &mut self,
        array: &[Edge],
        width: &[Edge],
        index: &[Edge],
        value: &[Edge],
    ) -> Run<Digits> {
        self.by_layout(array, width, array, |gates, layout| {
            let mut changed = array.to_vec();
            for (is_here, index) in gates.values(index, layout.items as u64 - 1)? {
                for (within, place) in layout.places(index as usize).enumerate() {
                    let from = [digit(value, within), array[place]];
                    let either = gates.select(is_here, from[0], from[1]);
                    changed[place] = gates.circuit.inherit(either, from);
                }
            }
            Ok(changed)
        })
    }

    pub fn reverse_items(&mut self, array: &[Edge], width: &[Edge]) -> Run<Digits> {
        self.by_layout(array, width, array, |_, layout| {
            let (items, mark) = array.split_at(layout.items * layout.width);
            Ok(items
                .rchunks(layout.width)
                .flatten()
                .chain(mark)
                .copied()
                .collect())
        })
    }

    /// What `case` gives for the layout that there is, or `if_empty`.
    fn by_layout(
        &mut self,
        array: &[Edge],
        width: &[Edge],
        if_empty: &[Edge],
        mut case: impl FnMut(&mut Self, Layout) -> Run<Digits>,
    ) -> Run<Digits> {
        let (mut widths, lengths) = (self.values(width, array.len() as u64)?, self.lengths(array));
        widths.retain(|(_, width)| *width > 0);
        self.by_cases(widths, if_empty, |gates, width| {
            let width = width as usize;
            let layout = |&(condition, length): &(Edge, usize)| {
                (
                    condition,
                    Layout {
                        width,
                        items: length.saturating_sub(1) / width,
                    },
                )
            };
            let layouts = lengths
                .iter()
                .map(layout)
                .filter(|(_, layout)| layout.items > 0)
                .collect();
            gates.by_cases(layouts, if_empty, &mut case)
        })
    }
}
