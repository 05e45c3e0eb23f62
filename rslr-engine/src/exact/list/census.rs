//! Counts the values of each live variable when the engine has to give up, so that the refusal can say where.

use rslr_core::ir::{Code, FunctionId, Var};
use rslr_core::support::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lister;
use super::plan::Plan;
use crate::exact::states::{Int, Progression, States};
use crate::metering::census::{Census, Column};
use crate::metering::meter::Meter;

/// The most cells that are looked at, so that a refusal comes soon.
const CELLS: usize = 1 << 23;

impl Lister<'_, '_, '_> {
    /// Counts the states before and after the toss at `index`.
    pub(super) fn count_toss(&mut self, plan: &Plan<'_>, index: usize, states: [&States; 2]) {
        let span = plan.tosses[index].0.statement.span;
        for (index, states) in (index..).zip(states) {
            let mut vars: Vec<Option<Var>> = self.carried.iter().copied().map(Some).collect();
            match plan.tosses.get(index) {
                Some((toss, _)) => vars.extend(toss.vars.iter().copied().map(Some)),
                None => vars.extend(plan.block.results.iter().map(|result| result.var())),
            }
            self.count(span, &vars, states.rows());
        }
    }

    /// Offers the meter a census of these `rows`, whose last columns are the `vars`. It keeps the largest.
    pub(super) fn count<'r>(
        &mut self,
        span: Span,
        vars: &[impl Copy + Into<Option<Var>>],
        rows: impl Iterator<Item = Progression<'r>> + Clone,
    ) {
        match &mut self.turns.meter.census {
            Some(known) if known.states >= least_states(rows.clone()).natural() => {
                known.spans.push(span)
            }
            census => *census = Some(take(&self.runnable.code, span, vars, rows)),
        }
    }
}

/// Counts the results of a whole program, which are too many to list.
pub(in crate::exact) fn count_results(
    code: &Code,
    entry: FunctionId,
    states: &States,
    meter: &mut Meter<'_>,
) {
    let body = &code.functions[entry].body;
    let vars: Vec<Option<Var>> = body.results.iter().map(|result| result.var()).collect();
    meter.census = body.statements.last().map(|last| Census {
        is_result: true,
        ..take(code, last.span, &vars, states.rows())
    });
}

/// Progressions may overlap, so only the longest is sure to have as many states as it says.
fn least_states<'r>(rows: impl Iterator<Item = Progression<'r>> + Clone) -> Int {
    let count = Int::from(rows.clone().count() as u64);
    rows.map(Progression::length).fold(count, Int::max)
}

fn take<'r>(
    code: &Code,
    span: Span,
    vars: &[impl Copy + Into<Option<Var>>],
    rows: impl Iterator<Item = Progression<'r>> + Clone,
) -> Census {
    let mut terms: FxHashMap<Var, Option<Span>> = vars
        .iter()
        .filter_map(|var| Some(((*var).into()?, None)))
        .collect();
    for function in &code.functions {
        function.body.walk(&mut |statement| {
            let state = statement.as_loop().map_or(&[][..], |repeat| repeat.current);
            for var in statement.outputs.iter().chain(state) {
                terms
                    .entry(*var)
                    .and_modify(|term| *term = Some(statement.span));
            }
        });
    }
    let column = |(from_end, var): (usize, Option<Var>)| {
        let (var, mut seen, mut longest) = (var?, FxHashSet::default(), Int::ZERO);
        // A variable that a loop reads may also be kept for after it, and is told once.
        let term = terms.remove(&var)?;
        for row in rows.clone().take(CELLS / vars.len()) {
            let column = row.first.len().checked_sub(1 + from_end)?;
            seen.insert(&row.first[column]);
            if row.slope(column) != 0 {
                longest = longest.max(row.length());
            }
        }
        Some(Column {
            binders: code.names.get(&var).cloned().unwrap_or_default(),
            term,
            values: longest.natural().max(seen.len().into()),
        })
    };
    let columns = vars.iter().rev().map(|var| (*var).into()).enumerate();
    Census {
        spans: vec![span],
        columns: columns.filter_map(column).collect(),
        states: least_states(rows).natural(),
        is_result: false,
    }
}
