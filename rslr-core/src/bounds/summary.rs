//! A `def` analysed once, on symbols, so that each mention is only a substitution.

use std::rc::Rc;

use super::analysis::{Analysis, Precision, Run, Value};
use super::polynomial::{Polynomial, Symbol};
use super::size::{Blame, Cost, Role, Size};
use super::weight::{ModalWeight, Weight, can_weigh};
use crate::checked::{Data, DefId, Expr, Form, Frame, Module};
use crate::effort;
use crate::source::Span;
use crate::types::Type;

/// A `def`, and the class of each of its template arguments and of its arguments so far.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    def: DefId,
    classes: Vec<Class>,
}

impl Key {
    /// With the most general of its classes for every argument. Else n functions could make 2^n keys.
    fn levelled(&self) -> Key {
        let degree = self.classes.iter().map(|class| class.degree).max().unwrap_or(0);
        let gentle = self.classes.iter().all(|class| class.gentle || class.degree == 0);
        Key { def: self.def, classes: vec![Class { degree, gentle }; self.classes.len()] }
    }
}

/// What a summary cannot leave to a symbol, of a function that takes modal arguments.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Class {
    degree: u64,
    /// Whether its modal growth is at most 1. As a symbol, that would be raised to the power of every call.
    gentle: bool,
}

/// A `def` with some of its arguments, each flattened to sizes.
#[derive(Clone)]
pub(super) struct Call {
    key: Key,
    sizes: Vec<Size>,
    span: Span,
}

/// What a `def` does with the last argument of a [`Key`].
pub(super) struct Summary {
    /// The symbol of the call's first size. The rest follow it.
    first: Symbol,
    cost: Cost,
    /// Empty while more arguments are due.
    result: Vec<Size>,
}

pub(super) fn can_summarise(module: &Module, def: DefId) -> bool {
    let (arguments, _) = module[def].ty.uncurried();
    module[def].template.iter().all(|&var| can_weigh(&module[var].ty))
        && arguments.iter().all(|(_, ty)| can_weigh(ty))
}

impl<'m> Analysis<'m> {
    pub fn mention(&mut self, def: DefId, arguments: &'m [Expr], frame: Frame, span: Span) -> Run<Value<'m>> {
        let mut call = Call { key: Key { def, classes: Vec::new() }, sizes: Vec::new(), span };
        for (&parameter, argument) in self.module[def].template.iter().zip(arguments) {
            let (cost, ()) = self.measure(|analysis| {
                let value = analysis.run_afresh(argument, frame)?;
                analysis.flatten(value, &analysis.module[parameter].ty, &mut call)
            })?;
            call.sizes.extend([Size::of(cost.unrollings), Size::of(cost.coins)]);
        }
        self.advance(call)
    }

    pub fn apply_partial(&mut self, call: &Call, argument: Value<'m>) -> Run<Value<'m>> {
        let (def, mut call) = (&self.module[call.key.def], call.clone());
        let (_, ty) = def.ty.uncurried().0[call.key.classes.len() - def.template.len()];
        self.flatten(argument, ty, &mut call)?;
        self.advance(call)
    }

    /// Adds an argument to `call`, in the order in which [`symbolic`] reads it.
    fn flatten(&mut self, argument: Value<'m>, ty: &Type, call: &mut Call) -> Run<()> {
        if !ty.is_function() {
            call.sizes.extend(argument.data().leaves());
            call.key.classes.push(Class::default());
            return Ok(());
        }
        let Weight { captured, growth, modal, .. } = self.weigh(argument, ty)?;
        let gentle = modal.growth.max(&Polynomial::constant(1)) == Polynomial::constant(1);
        call.sizes.push(captured);
        call.sizes.extend([growth, modal.cost.unrollings, modal.cost.coins, modal.growth].map(Size::of));
        // Rounding keeps the number of summaries for one `def` small.
        let rounded = modal.degree.checked_next_power_of_two().unwrap_or(u64::MAX);
        call.key
            .classes
            .push(Class { degree: if modal.degree <= 8 { modal.degree } else { rounded }, gentle });
        Ok(())
    }

    /// Charges what the last argument sets off, and gives the value that follows.
    fn advance(&mut self, call: Call) -> Run<Value<'m>> {
        let def = &self.module[call.key.def];
        let given = call.key.classes.len() - def.template.len();
        if given < leading_lambdas(&def.body) {
            return Ok(Value::Partial(Rc::new(call)));
        }
        let key = if self.precision == Precision::Coarse { call.key.levelled() } else { call.key.clone() };
        let summary = self.summary(&key, call.sizes.len())?;
        let size_of = |symbol: Symbol| &call.sizes[(symbol - summary.first) as usize];
        let cost = summary.cost.map(|cost| cost.substitute(&|symbol| size_of(symbol).polynomial()));
        let unrollings = cost.unrollings.clone();
        self.charge(&cost.blaming(call.span, Role::Call, unrollings, &call.sizes));
        if summary.result.is_empty() {
            return Ok(Value::Partial(Rc::new(call)));
        }
        let sizes = summary.result.iter().map(|size| size.substitute(&size_of).made_at(call.span));
        Ok(Value::Data(Data::from_leaves(def.ty.uncurried().1, sizes)))
    }

    fn summary(&mut self, key: &Key, symbols: usize) -> Run<Rc<Summary>> {
        if let Some(summary) = self.summaries.get(key) {
            return Ok(summary.clone());
        }
        let (def, first, frame) = (&self.module[key.def], self.fresh(symbols), self.frames.open(None));
        let (mut symbols, (template_classes, classes)) = (first.., key.classes.split_at(def.template.len()));
        let mut next = || symbols.next().expect("the range has no end");
        for (&parameter, &class) in def.template.iter().zip(template_classes) {
            let value = symbolic(&self.module[parameter].ty, class, &mut next);
            self.frames.bind(frame, parameter, Value::Priced(Rc::new((symbolic_cost(&mut next), value))));
        }
        let (mut cost, mut value) = self.measure(|analysis| analysis.run(&def.body, frame))?;
        for ((_, ty), &class) in def.ty.uncurried().0.into_iter().zip(classes) {
            let argument = symbolic(ty, class, &mut next);
            (cost, value) = self.measure(|analysis| analysis.apply(value, argument))?;
        }
        // Only the user's own text is worth pointing into.
        let own = cost.blame.iter().filter(|blame| blame.span.source == 0);
        cost.blame = own.map(|blame| Blame { amount: None, ..blame.clone() }).collect();
        let result = if let Value::Data(data) = value { data.leaves() } else { Vec::new() };
        effort::spend(1000 + 40 * key.classes.len());
        effort::check()?;
        let summary = Rc::new(Summary { first, cost, result });
        self.summaries.insert(key.clone(), summary.clone());
        Ok(summary)
    }
}

/// Any argument of type `ty`, with a symbol for each of its sizes.
fn symbolic<'m>(ty: &Type, Class { degree, gentle }: Class, next: &mut impl FnMut() -> Symbol) -> Value<'m> {
    if !ty.is_function() {
        return Value::Data(Data::of_type(ty, &mut || Size::symbol(next())));
    }
    let (captured, growth) = (Size::symbol(next()), Polynomial::symbol(next()));
    let (cost, any_growth) = (symbolic_cost(next), Polynomial::symbol(next()));
    let modal = ModalWeight {
        degree,
        cost,
        growth: if gentle { Polynomial::constant(1) } else { any_growth },
        given: Polynomial::ZERO,
    };
    let modal = if degree == 0 { ModalWeight::default() } else { modal };
    Value::Weighed(Rc::new(Weight { ty: ty.clone(), growth, captured, modal }))
}

fn symbolic_cost(next: &mut impl FnMut() -> Symbol) -> Cost {
    Cost { unrollings: Polynomial::symbol(next()), coins: Polynomial::symbol(next()), blame: Vec::new() }
}

fn leading_lambdas(mut body: &Expr) -> usize {
    let mut count = 0;
    while let Form::Lambda(_, inner) = body.form() {
        effort::spend(5);
        (body, count) = (inner, count + 1);
    }
    count
}
