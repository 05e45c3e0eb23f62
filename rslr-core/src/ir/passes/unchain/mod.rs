//! Turns a recursion at a function type into loops over data.
//!
//! Such a recursion builds a chain of closures, each of which does some work, calls the one before, and does some
//! more. Where its type is first-order, three loops do the same without the chain:
//!
//! 1. *build*, from the shortest prefix up, does what the step does before it makes its closure;
//! 2. *descend*, from the longest down, does the work before each call, and the base is then called;
//! 3. *ascend*, from the shortest up, does the work after each call.
//!
//! The last two stay inside one closure, since the function may be dropped. What a later loop needs of an earlier
//! one is saved on stacks: a word goes on as digits of a number, and the subject is its own stack of digits.

mod split;

use rustc_hash::{FxHashMap, FxHashSet};

use self::split::{branches_round_call, guarded, is_call_of, leads_to_call, split};
use super::Uses;
use crate::effort;
use crate::ir::{Block, Code, Kind, Op, Operand, Statement, Var};

pub(super) fn run(code: &mut Code) -> bool {
    let (uses, kinds, mut changed) = (Uses::count(code), &mut code.kinds, false);
    for function in &mut code.functions {
        function.body.visit_blocks(&mut |block| {
            for statement in block.take_statements() {
                match Chain::find(&statement, &uses, kinds) {
                    Some(chain) => {
                        block.statements.extend(chain.unchain(statement, kinds));
                        changed = true;
                    }
                    None => block.statements.push(statement),
                }
            }
        });
    }
    changed
}

/// Where the parts of a chain are.
struct Chain {
    /// Among the loop's state.
    state: usize,
    /// Among the statements of its body.
    lambda: usize,
    /// The closure that the last round made.
    earlier: Var,
    /// Whether its call is inside a branch.
    conditional: bool,
}

impl Chain {
    fn find(repeat: &Statement, uses: &Uses, kinds: &[Kind]) -> Option<Chain> {
        let body = repeat.blocks.first().filter(|_| repeat.op == Op::Loop(1) && !effort::is_spent())?;
        let state = repeat.outputs.iter().position(|output| match &kinds[output.index()] {
            Kind::Closure(signature) => {
                signature.parameters.iter().chain(&signature.results).all(|kind| *kind == Kind::Nat)
            }
            _ => false,
        })?;
        let (earlier, next) = (body.parameters[2 + state], body.results[state].var()?);
        let lambda = body
            .statements
            .iter()
            .position(|statement| statement.op == Op::Lambda && statement.outputs == [next])?;
        let link = &body.statements[lambda].blocks[0];
        let call = link.statements.iter().find(|statement| leads_to_call(statement, earlier))?;

        // Only numbers can be saved.
        let is_number = |var: &Var| {
            *var == earlier || *var == next || matches!(kinds[var.index()], Kind::Word(_) | Kind::Nat)
        };
        let mut only_numbers = true;
        body.walk(&mut |statement| only_numbers &= statement.outputs.iter().all(is_number));
        let conditional = !is_call_of(call, earlier);
        if uses.of(earlier) != 1 || !only_numbers {
            return None;
        }
        // Each branch round the call is taken apart, and may have to hand on every variable inside it.
        let branches = branches_round_call(call, earlier);
        link.walk(&mut |statement| effort::spend(100 * branches * (1 + statement.outputs.len())));
        effort::check().ok().and(Some(Chain { state, lambda, earlier, conditional }))
    }

    fn unchain(self, mut repeat: Statement, kinds: &mut Vec<Kind>) -> [Statement; 2] {
        let (subject, base, function) =
            (repeat.inputs[0], repeat.inputs.remove(1 + self.state), repeat.outputs.remove(self.state));
        let mut build =
            Round { inputs: repeat.inputs, body: repeat.blocks.remove(0), outputs: repeat.outputs, kinds };
        build.body.parameters.remove(2 + self.state);
        build.body.results.remove(self.state);
        let mut link = build.body.statements.remove(self.lambda).blocks.remove(0);
        if self.conditional {
            // A link that is not reached still has its rounds, and does nothing in them.
            let reached = Var::fresh(build.kinds, Kind::BIT);
            let outputs: Vec<Var> = link.results.iter().map(|_| Var::fresh(build.kinds, Kind::Nat)).collect();
            let (parameters, results) = (
                [&[reached], &link.parameters[..]].concat(),
                outputs.iter().copied().map(Operand::Var).collect(),
            );
            link = Block { parameters, statements: vec![guarded(reached, link, outputs)], results };
        }
        let (mut before, after) = split(link, self.earlier, build.kinds);
        let flags = usize::from(self.conditional);
        before.results.drain(..1 - flags);

        // The digit of each round is there for the taking on the way up, and so is not saved for that.
        let digit = build.body.parameters[0];
        let for_ascent = used(&after, &[&build.body, &before], Some(digit));
        let mut for_descent = used(&before, &[&build.body], None);
        for_descent.extend(used(&after, &[&build.body], Some(digit)));
        for_descent.sort_unstable();
        for_descent.dedup();
        let built: Vec<Operand> =
            for_descent.iter().map(|&var| if var == digit { subject } else { build.save(var) }).collect();
        let build = build.finish();

        let parameters: Vec<Var> =
            before.parameters[flags..].iter().map(|_| Var::fresh(kinds, Kind::Nat)).collect();
        let first =
            std::iter::repeat_n(Operand::Word(1), flags).chain(parameters.iter().map(|var| (*var).into()));
        let mut descend = Round::new(subject, first, before, kinds);
        let base_is_reached = descend.outputs[0];
        let arguments: Vec<Operand> = descend.outputs[flags..].iter().map(|var| (*var).into()).collect();
        let descended: Vec<Operand> = for_ascent.iter().map(|&var| descend.save(var)).collect();
        descend.restore(for_descent.into_iter().zip(built));
        let descend = descend.finish();

        let outputs: Vec<Var> = after.parameters.iter().map(|_| Var::fresh(kinds, Kind::Nat)).collect();
        let mut ascend = Round::new(subject, outputs.iter().map(|var| (*var).into()), after, kinds);
        let (results, own_digit) =
            (ascend.outputs.iter().map(|var| (*var).into()).collect(), ascend.body.parameters[0]);
        ascend.body.substitute(&|var| (var == digit).then_some(own_digit.into()));
        ascend.restore(for_ascent.into_iter().zip(descended));
        let ascend = ascend.finish();
        let mut call =
            Statement { op: Op::Call, inputs: [vec![base], arguments].concat(), blocks: Vec::new(), outputs };
        if self.conditional {
            let inner: Vec<Var> = call.outputs.iter().map(|_| Var::fresh(kinds, Kind::Nat)).collect();
            let (results, outputs) = (
                inner.iter().copied().map(Operand::Var).collect(),
                std::mem::replace(&mut call.outputs, inner),
            );
            call = guarded(
                base_is_reached,
                Block { parameters: Vec::new(), statements: vec![call], results },
                outputs,
            );
        }

        let body = Block { parameters, statements: vec![descend, call, ascend], results };
        [build, Statement { op: Op::Lambda, inputs: Vec::new(), blocks: vec![body], outputs: vec![function] }]
    }
}

/// The variables of `makers` that `user` uses, but for one.
fn used(user: &Block, makers: &[&Block], except: Option<Var>) -> Vec<Var> {
    let mut wanted = FxHashSet::default();
    user.uses(&mut |var| _ = wanted.insert(var));
    let made = makers.iter().flat_map(|block| {
        block.parameters.iter().chain(block.statements.iter().flat_map(|statement| &statement.outputs))
    });
    made.copied().filter(|var| wanted.contains(var) && Some(*var) != except).collect()
}

/// A loop while it is being put together.
struct Round<'k> {
    inputs: Vec<Operand>,
    body: Block,
    outputs: Vec<Var>,
    kinds: &'k mut Vec<Kind>,
}

impl<'k> Round<'k> {
    /// The loop whose state is the parameters of `body`.
    fn new(
        subject: Operand,
        first: impl Iterator<Item = Operand>,
        mut body: Block,
        kinds: &'k mut Vec<Kind>,
    ) -> Self {
        let outputs = body.parameters.iter().map(|_| Var::fresh(kinds, Kind::Nat)).collect();
        body.parameters.splice(0..0, [(); 2].map(|()| Var::fresh(kinds, Kind::BIT)));
        Round { inputs: [subject].into_iter().chain(first).collect(), body, outputs, kinds }
    }

    /// Adds a stack to the state. Gives its variables before and after a round, and after the loop.
    fn stack(&mut self, first: Operand, kind: &Kind) -> [Var; 3] {
        let [before, after, output] = [(); 3].map(|()| Var::fresh(self.kinds, kind.clone()));
        self.inputs.push(first);
        self.body.parameters.push(before);
        self.body.results.push(after.into());
        self.outputs.push(output);
        [before, after, output]
    }

    fn width(&self, var: Var) -> Option<Operand> {
        Some(Operand::Word((u64::BITS - self.kinds[var.index()].max()?.leading_zeros()).into()))
    }

    /// Saves `var` in every round, and gives the full stack.
    fn save(&mut self, var: Var) -> Operand {
        let width = self.width(var);
        // The constant 0 is the empty stack of either kind.
        let [before, after, full] =
            self.stack(Operand::Word(0), if width.is_some() { &Kind::Nat } else { &Kind::Stack });
        self.body.statements.push(match width {
            Some(width) => Statement::simple(Op::Append, vec![before.into(), var.into(), width], after),
            None => Statement::simple(Op::Save, vec![before.into(), var.into()], after),
        });
        full.into()
    }

    /// Starts every round by taking each variable off its stack.
    fn restore(&mut self, saved: impl Iterator<Item = (Var, Operand)>) {
        let (mut statements, mut copies) = (Vec::new(), FxHashMap::default());
        for (var, full) in saved {
            let (width, kind) = (self.width(var), self.kinds[var.index()].clone());
            let copy = Var::fresh(self.kinds, kind);
            let [before, after, _] =
                self.stack(full, if width.is_some() { &Kind::Nat } else { &Kind::Stack });
            match width {
                Some(width) => statements.extend([
                    Statement::simple(Op::Low, vec![before.into(), width], copy),
                    Statement::simple(Op::Drop, vec![before.into(), width], after),
                ]),
                None => statements.push(Statement {
                    op: Op::Restore,
                    inputs: vec![before.into()],
                    blocks: Vec::new(),
                    outputs: vec![after, copy],
                }),
            }
            copies.insert(var, Operand::Var(copy));
        }
        self.body.substitute(&|var| copies.get(&var).copied());
        self.body.statements.splice(0..0, statements);
    }

    fn finish(self) -> Statement {
        Statement { op: Op::Loop(1), inputs: self.inputs, blocks: vec![self.body], outputs: self.outputs }
    }
}
