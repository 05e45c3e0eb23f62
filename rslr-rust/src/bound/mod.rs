//! Bounds each count and each length by a polynomial in the sizes, or says why there is none.
//!
//! It runs the function on ranges. It goes over a loop once with a symbol for each variable that the loop assigns, solves
//! for what those can reach, and goes over it again with the solution.

mod explain;
mod extent;
mod guards;
mod invariants;

mod loops;
mod measures;
mod paths;
mod positive;
mod ranges;

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use proc_macro2::Span;

pub use self::explain::over_cap;
use self::explain::{Need, unbounded};
pub use self::extent::Poly;
use self::extent::{Cause, Extent};
use self::guards::{Guards, Order};
use self::measures::Measures;
use self::ranges::{Operation, Range};
use crate::error::{Error, Result};
use crate::ir::{Arithmetic, Atom, Function, Label, Op, Role, Sort, Stmt, Var};
use crate::limits;
use crate::simplify::{Liveness, Vars};

#[derive(Default)]
pub struct Bounds {
    /// Each size's name, and the input that it measures.
    pub sizes: Vec<(String, usize)>,
    /// The rounds of each loop, each time that it runs.
    pub rounds: HashMap<Label, Poly>,
    /// The digits of each product and left shift of `BigUint`s.
    pub digits: HashMap<Var, Poly>,
    /// The longest list or `BigUint` inside an array.
    pub capacity: Poly,
    /// The rounds, the draws and the arithmetic of the whole function.
    pub totals: [Poly; 3],
    /// Each place that takes rounds or arithmetic, with how many, and with how often it is reached.
    pub costs: Vec<(Span, Poly, Poly)>,
}

/// The range of each variable. One that is missing is 0. There is none where control cannot be.
type State = Option<BTreeMap<Var, Range>>;

/// Rounds, draws and arithmetic.
#[derive(Clone, Default)]
struct Cost([Extent; 3]);

impl Cost {
    fn with(&self, other: &Cost, combine: impl Fn(&Extent, &Extent) -> Extent) -> Cost {
        Cost(std::array::from_fn(|index| {
            let cost = combine(&self.0[index], &other.0[index]);
            cost.poly().map_or(cost, Extent::from)
        }))
    }

    fn times(&self, count: &Extent) -> Cost {
        Cost(self.0.each_ref().map(|cost| cost.times(count)))
    }
}

struct Analysis<'f> {
    function: &'f Function,
    liveness: &'f Liveness,
    bounds: Bounds,
    capacity: Extent,
    /// The states in which each block and loop has been left.
    left: HashMap<Label, State>,
    measures: HashMap<Label, Rc<Measures>>,
    /// The variables that are at least 1 at the start of each round, found when the first `while` needs them.
    positive: OnceCell<HashMap<Label, Vars>>,
    symbols: usize,
    /// How often the statement is reached. It is none in a pass with symbols, whose findings are not final.
    visits: Option<Extent>,
    errors: Vec<Error>,
    /// The doublings that an error has shown.
    blamed: Vec<Rc<Cause>>,
    steps: usize,
    reads_guards: bool,
}

pub fn bound(
    function: &Function,
    liveness: &Liveness,
    at: Span,
) -> std::result::Result<Bounds, Vec<Error>> {
    // Guards are the second choice, since a test such as `count < 1_000_000` would displace a far better bound.
    let attempt = |reads_guards| analyse(function, liveness, reads_guards, at);
    attempt(false).or_else(|_| attempt(true))
}

fn analyse(
    function: &Function,
    liveness: &Liveness,
    reads_guards: bool,
    at: Span,
) -> std::result::Result<Bounds, Vec<Error>> {
    let mut analysis = Analysis {
        function,
        liveness,
        bounds: Bounds::default(),
        capacity: Extent::default(),
        left: HashMap::new(),
        measures: HashMap::new(),
        positive: OnceCell::new(),
        blamed: Vec::new(),
        symbols: 0,
        visits: Some(Extent::constant(1)),
        errors: Vec::new(),
        steps: 0,
        reads_guards,
    };
    let mut state = Some(analysis.inputs());
    let cost = analysis
        .block(&function.body, &mut state, at)
        .map_err(|error| vec![*error])?;
    if analysis.errors.is_empty() {
        analysis.bounds.totals = cost
            .0
            .map(|total| analysis.require(&total, Need::Rounds, at));
        analysis.bounds.capacity = analysis.require(&analysis.capacity.clone(), Need::Room, at);
    }
    if analysis.errors.is_empty() {
        Ok(analysis.bounds)
    } else {
        Err(analysis.errors)
    }
}

fn joined(one: State, other: State) -> State {
    match (one, other) {
        (Some(mut one), Some(other)) => {
            for (var, range) in other {
                let both = one
                    .get(&var)
                    .map_or_else(|| range.clone(), |known| known.join(&range));
                one.insert(var, both);
            }
            Some(one)
        }
        (one, other) => one.or(other),
    }
}

fn range_of(atom: &Atom, ranges: &BTreeMap<Var, Range>) -> Range {
    match atom {
        Atom::Const(value, sort) => Range::of_constant(value, *sort),
        Atom::Var(var, _) => ranges.get(var).cloned().unwrap_or_default(),
    }
}

/// Gives each side of a comparison the other's bound, where that is better than its own.
fn narrow(order: Option<Order<'_>>, ranges: &mut BTreeMap<Var, Range>, sizes: usize) {
    let Some(Order {
        lesser, greater, ..
    }) = order
    else {
        return;
    };
    let [low, high] = [lesser, greater].map(|side| range_of(side, ranges));
    if let Some(range) = lesser.var().and_then(|var| ranges.get_mut(&var)) {
        range.above = low.above.best(&high.above, sizes);
    }
    if let Some(range) = greater.var().and_then(|var| ranges.get_mut(&var)) {
        range.below = high.below.best(&low.below, sizes);
    }
}

impl Analysis<'_> {
    fn inputs(&mut self) -> BTreeMap<Var, Range> {
        let mut ranges = BTreeMap::new();
        for (index, input) in self.function.inputs.iter().enumerate() {
            let magnitude = match &input.role {
                Role::Size(name) => {
                    self.bounds.sizes.push((name.clone(), index));
                    Extent::symbol(self.bounds.sizes.len() - 1)
                }
                Role::Fixed(length) => Extent::constant(*length),
                Role::Data(name, can_be_size) => {
                    Cause::Data(name.clone(), input.span, *can_be_size).into()
                }
            };
            let sort = self.function.variables[input.var].sort;
            if sort.depth > 0 && !matches!(input.role, Role::Data(..)) {
                self.capacity = self.capacity.max(&magnitude);
            }
            ranges.insert(input.var, Range::around_zero(magnitude).within(sort));
        }
        self.symbols = self.bounds.sizes.len();
        ranges
    }

    /// The polynomial of an extent that must have one.
    fn require(&mut self, extent: &Extent, need: Need, span: Span) -> Poly {
        extent.poly().unwrap_or_else(|cause| {
            if self.visits.is_some() && !self.blamed.iter().any(|known| Rc::ptr_eq(known, &cause)) {
                self.errors.push(*unbounded(need, span, &cause));
                self.blamed
                    .extend(matches!(*cause, Cause::Grows(..)).then_some(cause));
            }
            Poly::default()
        })
    }

    /// Records a cost, for the error that a cap may give.
    fn record(&mut self, span: Span, cost: &Extent) {
        if let Some(visits) = &self.visits
            && let (Ok(cost), Ok(visits)) = (cost.poly(), visits.poly())
            && cost.degree() > 0
        {
            self.bounds.costs.push((span, cost, visits));
        }
    }

    /// Keeps only the variables that are needed after the statement with this label.
    fn pruned(&self, mut state: State, label: Label) -> State {
        state
            .iter_mut()
            .for_each(|ranges| ranges.retain(|var, _| self.liveness.after[&label].contains(var)));
        state
    }

    fn block(&mut self, statements: &[Stmt], state: &mut State, at: Span) -> Result<Cost> {
        let (mut total, mut guards) = (Cost::default(), Guards::default());
        for statement in statements {
            self.steps += 1;
            if self.steps > limits::BOUNDING_STEPS {
                return Err(limits::passed(
                    at,
                    limits::BOUNDING_STEPS,
                    "steps in the search for bounds",
                )
                .help("each level of loops in loops doubles the steps, so use fewer levels"));
            }
            if let Some(cost) =
                rslr_core::support::stack::grow(|| self.statement(statement, &guards, state, at))?
            {
                total = total.with(&cost, Extent::plus);
            }
            if self.reads_guards {
                guards.pass(statement);
            }
        }
        Ok(total)
    }

    fn statement(
        &mut self,
        statement: &Stmt,
        guards: &Guards<'_>,
        state: &mut State,
        at: Span,
    ) -> Result<Option<Cost>> {
        let sizes = self.bounds.sizes.len();
        let Some(ranges) = state else { return Ok(None) };
        match statement {
            Stmt::Assign {
                var,
                op,
                operands,
                span,
            } => return Ok(self.assign(*var, *op, operands, *span, ranges)),
            Stmt::Check(fails, _) => narrow(guards.order(fails, false), ranges, sizes),
            Stmt::Panic(_) => *state = None,
            Stmt::Break(label) => {
                let (earlier, now) = (
                    self.left.remove(label).flatten(),
                    self.pruned(state.take(), *label),
                );
                self.left.insert(*label, joined(earlier, now));
            }
            Stmt::Charge(factors, span) => {
                let work = factors.iter().fold(Extent::constant(1), |product, factor| {
                    product.times(&range_of(factor, ranges).above)
                });
                self.record(*span, &work);
                let mut cost = Cost::default();
                let [rounds, _, arithmetic] = &mut cost.0;
                if factors.iter().all(|factor| factor.sort().int.is_some()) {
                    *rounds = self.require(&work, Need::Rounds, *span).into();
                } else {
                    *arithmetic = self.require(&work, Need::Digits, *span).into();
                }
                return Ok(Some(cost));
            }
            Stmt::Fits(length, span) => {
                let length = self.require(&range_of(length, ranges).above, Need::Room, *span);
                if self.visits.is_some() {
                    self.capacity = self.capacity.max(&length.into());
                }
            }
            Stmt::If {
                label,
                condition,
                yes,
                no,
            } => {
                let mut otherwise = ranges.clone();
                narrow(guards.order(condition, true), ranges, sizes);
                narrow(guards.order(condition, false), &mut otherwise, sizes);
                let mut otherwise = Some(otherwise);
                let cost = self
                    .block(yes, state, at)?
                    .with(&self.block(no, &mut otherwise, at)?, Extent::max);
                *state = joined(
                    self.pruned(state.take(), *label),
                    self.pruned(otherwise, *label),
                );
                return Ok(Some(cost));
            }
            Stmt::Block(label, body) => {
                let cost = self.block(body, state, at)?;
                *state = joined(
                    self.pruned(state.take(), *label),
                    self.left.remove(label).flatten(),
                );
                return Ok(Some(cost));
            }
            Stmt::Loop(repeat) => {
                let cost = self.repeat(statement, repeat, ranges)?;
                *state = self.left.remove(&repeat.label).flatten();
                return Ok(Some(cost));
            }
        }
        Ok(None)
    }

    fn assign(
        &mut self,
        var: Var,
        op: Op,
        atoms: &[Atom],
        span: Span,
        ranges: &mut BTreeMap<Var, Range>,
    ) -> Option<Cost> {
        let sort = self.function.variables[var].sort;
        let operation = Operation {
            op,
            atoms,
            ranges: atoms.iter().map(|atom| range_of(atom, ranges)).collect(),
            sort,
            span,
            sizes: self.bounds.sizes.len(),
        };
        let (range, arithmetic, is_draw) = (
            operation.range(),
            operation.arithmetic(),
            matches!(op, Op::Draw | Op::Chance),
        );
        if self.visits.is_some()
            && sort == Sort::BIG
            && matches!(op, Op::Exact(Arithmetic::Mul) | Op::Shl)
        {
            let digits = self.require(&range.above, Need::Digits, span);
            self.bounds.digits.insert(var, digits);
        }
        ranges.insert(var, range);
        self.record(span, &arithmetic);
        (is_draw || !arithmetic.is_zero()).then(|| {
            Cost([
                Extent::default(),
                Extent::constant(u8::from(is_draw)),
                self.require(&arithmetic, Need::Digits, span).into(),
            ])
        })
    }
}
