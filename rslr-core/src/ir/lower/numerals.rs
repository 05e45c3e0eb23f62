//! A program's long numerals, each kept once however often it is inlined.

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::ir::NumeralId;
use crate::tree::ExprId;

/// A numeral of the program. Two `Numeral`s are equal exactly when their values are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Numeral {
    Word(u64),
    Long(NumeralId),
}

#[derive(Default)]
pub(super) struct Numerals {
    list: Vec<Arc<BigUint>>,
    by_value: FxHashMap<Arc<BigUint>, NumeralId>,
    /// The numeral at each node, so that each numeral in the text is hashed only once.
    by_node: FxHashMap<ExprId, Numeral>,
}

impl Numerals {
    /// The `value` that stands at `node` of the tree.
    pub fn intern(&mut self, node: ExprId, value: &BigUint) -> Numeral {
        if let Ok(word) = u64::try_from(value) {
            return Numeral::Word(word);
        }

        let numeral = self
            .by_node
            .get(&node)
            .copied()
            .unwrap_or_else(|| self.intern_new(value.clone()));
        self.by_node.insert(node, numeral);
        numeral
    }

    /// A value that lowering worked out, and that stands at no node.
    pub fn intern_new(&mut self, value: BigUint) -> Numeral {
        if let Ok(word) = u64::try_from(&value) {
            return Numeral::Word(word);
        }
        let value = Arc::new(value);
        Numeral::Long(*self.by_value.entry(value.clone()).or_insert_with(|| {
            self.list.push(value);
            NumeralId::new(self.list.len() - 1)
        }))
    }

    pub fn get(&self, id: NumeralId) -> &BigUint {
        &self.list[id]
    }

    pub fn into_list(self) -> Vec<Arc<BigUint>> {
        self.list
    }
}
