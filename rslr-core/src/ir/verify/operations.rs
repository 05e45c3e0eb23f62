//! What each operation takes and gives.

use rslr_runtime::word::{MAX_STRIDE, ones};
use rustc_hash::FxHashSet;

use super::{Verdict, Verifier, require};
use crate::ir::{
    Block, Branch, Function, Kind, Loop, Op, Operand, Pass, Provenance, Purpose, Statement, Word,
    operands,
};

/// What an input or an output must be.
#[derive(Clone, Copy, Debug)]
enum Class {
    Number,
    Word,
    /// A word that is at most 64.
    Count,
    Bit,
    Stack,
}

impl Class {
    fn admits(self, kind: &Kind) -> bool {
        matches!(
            (self, kind),
            (Class::Number, Kind::Nat)
                | (Class::Number | Class::Word, Kind::Word(_))
                | (Class::Count, Kind::Word(..=64))
                | (Class::Bit, Kind::Word(..=1))
                | (Class::Stack, Kind::Stack | Kind::Word(0))
        )
    }
}

impl Verifier<'_> {
    pub(super) fn operation(&self, statement: &Statement) -> Verdict {
        let Statement {
            op,
            inputs,
            blocks,
            outputs,
            ..
        } = statement;
        let may_have_blocks = matches!(op, Op::Branch(_) | Op::Loop(_) | Op::Lambda);
        require(may_have_blocks || blocks.is_empty(), || {
            "it has a block".to_owned()
        })?;
        require(self.constants_fit(op), || {
            "its constant is out of range".to_owned()
        })?;
        if self.purpose == Purpose::Distribution {
            let is_wide =
                matches!(op, Op::Loop(2..)) || *op == Op::Coins && *inputs != [Operand::Word(1)];
            let is_for_sampling = is_wide || matches!(op, Op::Save | Op::Restore | Op::DropAny);
            require(!is_for_sampling, || {
                "a distribution has no such operation".to_owned()
            })?;
        }
        let (takes, gives): (&[Class], &[Class]) = match op {
            Op::Numeral(_) => (&[], &[Class::Number]),
            Op::Coins => (&[Class::Count], &[Class::Word]),
            Op::Uniform => (&[Class::Number], &[Class::Number]),
            Op::Arithmetic(op) => (&[Class::Number; 4][..op.arity()], &[Class::Number]),
            Op::Append => (
                &[Class::Number, Class::Word, Class::Count],
                &[Class::Number],
            ),
            Op::Drop => (&[Class::Number, Class::Count], &[Class::Number]),
            Op::DropAny => (&[Class::Number, Class::Word], &[Class::Number]),
            Op::Low => (&[Class::Number, Class::Count], &[Class::Word]),
            Op::Digit(_) | Op::Exceeds(_) | Op::Matches(_) => (&[Class::Number], &[Class::Bit]),
            Op::Window(_) => (&[Class::Number], &[Class::Word]),
            Op::Equals => (&[Class::Number, Class::Word], &[Class::Bit]),
            Op::Word(Word::Select) => (&[Class::Bit, Class::Word, Class::Word], &[Class::Word]),
            Op::Word(Word::Reverse) => (&[Class::Word, Class::Count], &[Class::Word]),
            Op::Word(op) => (&[Class::Word; 3][..op.arity()], &[Class::Word]),
            Op::Save => (&[Class::Stack, Class::Number], &[Class::Stack]),
            Op::Restore => (&[Class::Stack], &[Class::Stack, Class::Number]),
            Op::Branch(_) => {
                return self.branch(statement.as_branch().ok_or("it has no single subject")?);
            }
            Op::Loop(_) => {
                return self.repeat(
                    statement
                        .as_loop()
                        .ok_or("it lacks a subject, a body or a piece")?,
                );
            }
            Op::Invoke(_) | Op::Lambda | Op::Close(_) | Op::Call => {
                return self.functional(statement);
            }
        };
        self.classes(inputs, takes)
            .and(self.classes(&operands(outputs), gives))
    }

    fn constants_fit(&self, op: &Op) -> bool {
        match op {
            Op::Numeral(index) | Op::Matches(index) => self
                .code
                .numerals
                .get(index.index())
                .is_some_and(|numeral| numeral.bits() > 64),
            Op::Digit(place) | Op::Exceeds(place) | Op::Window(place) => *place < 64,
            Op::Word(Word::Spread(stride) | Word::Gather(stride)) => {
                (2..=MAX_STRIDE).contains(&(*stride).into())
            }
            Op::Word(Word::Lookup(table)) => table.len().is_power_of_two(),
            Op::Branch(keys) => keys.iter().collect::<FxHashSet<_>>().len() == keys.len(),
            Op::Loop(stride) => (1..=64).contains(stride),
            Op::Invoke(function) | Op::Close(function) => {
                function.index() < self.code.functions.len()
            }
            _ => true,
        }
    }

    fn branch(
        &self,
        Branch {
            subject,
            keys,
            arms,
            outputs,
        }: Branch<'_>,
    ) -> Verdict {
        self.classes(&[subject], &[Class::Word])?;
        require(arms.len() == keys.len() + 1, || {
            format!("{} arms for {} keys", arms.len(), keys.len())
        })?;
        require(arms.iter().all(|arm| arm.parameters.is_empty()), || {
            "an arm has parameters".to_owned()
        })?;
        let outputs = self.kinds(outputs);
        arms.iter()
            .try_for_each(|arm| self.flows(&arm.results, &outputs))
    }

    fn repeat(&self, repeat: Loop<'_>) -> Verdict {
        let Loop {
            stride,
            subject,
            piece,
            length,
            first,
            current,
            next,
            last,
            ..
        } = repeat;
        self.classes(
            &[subject, piece.into(), length.into()],
            &[Class::Number, Class::Word, Class::Count],
        )?;
        let [piece, length] = [piece, length].map(|var| self.code.kind(var).max());
        let has_room = piece >= Some(ones(stride.into())) && length >= Some(stride.into());
        require(has_room, || {
            "its piece is narrower than its stride".to_owned()
        })?;
        let state = self.kinds(current);
        self.flows(first, &state)?;
        self.flows(next, &state)?;
        self.flows(&operands(current), &self.kinds(last))
    }

    fn functional(
        &self,
        Statement {
            op,
            inputs,
            blocks,
            outputs,
            ..
        }: &Statement,
    ) -> Verdict {
        let outputs = self.kinds(outputs);
        match (op, &inputs[..], &blocks[..]) {
            (Op::Invoke(index), ..) => {
                let Function {
                    body,
                    results,
                    provenance,
                    ..
                } = &self.code.functions[*index];
                require(!matches!(provenance, Provenance::Closure { .. }), || {
                    "it calls a closure's code".to_owned()
                })?;
                self.flows(inputs, &self.kinds(&body.parameters))?;
                same(results, &outputs)
            }
            (Op::Lambda, [], [body]) => {
                require(!self.has_run(Pass::Lift), || {
                    "it is left after `lift`".to_owned()
                })?;
                self.closure(body, 0, &outputs)
                    .and_then(|results| self.flows(&body.results, results))
            }
            (Op::Close(index), ..) => {
                let Function {
                    body,
                    results,
                    provenance,
                    ..
                } = &self.code.functions[*index];
                let is_closure = *provenance
                    == Provenance::Closure {
                        captures: inputs.len(),
                    };
                let captures = body.parameters.get(..inputs.len()).filter(|_| is_closure);
                self.flows(
                    inputs,
                    &self.kinds(captures.ok_or("its function does not capture these")?),
                )?;
                same(self.closure(body, inputs.len(), &outputs)?, results)
            }
            (Op::Call, [callee, arguments @ ..], _) => {
                let (Kind::Closure(signature) | Kind::Thunk(signature)) =
                    callee.kind(&self.code.kinds)
                else {
                    return Err(format!("{callee} is no function"));
                };
                self.flows(arguments, &signature.parameters)?;
                same(&signature.results, &outputs)
            }
            _ => Err("it has the wrong inputs or blocks".to_owned()),
        }
    }

    /// What the one closure among `outputs` gives. It must take what `body` takes after its `captures`.
    fn closure<'k>(
        &self,
        body: &Block,
        captures: usize,
        outputs: &'k [Kind],
    ) -> Result<&'k [Kind], String> {
        let [Kind::Closure(signature) | Kind::Thunk(signature)] = outputs else {
            return Err("it gives no single function".to_owned());
        };
        same(
            &signature.parameters,
            &self.kinds(&body.parameters[captures..]),
        )
        .map(|()| &signature.results[..])
    }

    fn classes(&self, operands: &[Operand], classes: &[Class]) -> Verdict {
        count(operands.len(), classes.len())?;
        operands
            .iter()
            .zip(classes)
            .try_for_each(|(operand, class)| {
                let kind = operand.kind(&self.code.kinds);
                require(class.admits(&kind), || {
                    format!("{operand} is {kind}, and no {class:?}")
                })
            })
    }

    /// Numbers of any two kinds convert, since each kind is true of its own variable.
    pub(super) fn flows(&self, sources: &[Operand], targets: &[Kind]) -> Verdict {
        count(sources.len(), targets.len())?;
        sources
            .iter()
            .zip(targets)
            .try_for_each(|(source, target)| {
                let kind = source.kind(&self.code.kinds);
                let fits = match target {
                    Kind::Word(_) | Kind::Nat => Class::Number.admits(&kind),
                    Kind::Stack => Class::Stack.admits(&kind),
                    Kind::Closure(_) | Kind::Thunk(_) => kind == *target,
                };
                require(fits, || {
                    format!("{source} is {kind}, where {target} is due")
                })
            })
    }
}

fn count(found: usize, due: usize) -> Verdict {
    require(found == due, || {
        format!("{found} values stand where {due} are due")
    })
}

/// Whether Rust has one type for each pair.
fn same(left: &[Kind], right: &[Kind]) -> Verdict {
    count(right.len(), left.len())?;
    left.iter().zip(right).try_for_each(|(left, right)| {
        let are_words = left.max().is_some() && right.max().is_some();
        require(are_words || left == right, || {
            format!("{right} stands for {left}")
        })
    })
}
