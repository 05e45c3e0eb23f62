//! The paths through one round of a loop, each with what is known on it.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use num_bigint::BigInt;
use rslr_core::support::stack::grow;

use crate::ir::{Arithmetic, Atom, Function, Label, Loop, Op, Sort, Stmt, Var};
use crate::limits;
use crate::linear::{Linear, Unknown, implies};

/// A truth value.
#[derive(Clone)]
enum Test {
    NotNegative(Linear),
    Zero(Linear),
    Not(Rc<Test>),
    Both(Rc<Test>, Rc<Test>),
}

/// A variable that the path has not assigned is the unknown with its own index. An array stands for its item at the
/// explorer's `focus`.
#[derive(Clone, Default)]
pub struct Path {
    values: HashMap<Var, Linear>,
    tests: HashMap<Var, Rc<Test>>,
    pub facts: Vec<Linear>,
}

impl Path {
    pub fn with_positive(vars: &BTreeSet<Var>) -> Path {
        Path {
            facts: vars
                .iter()
                .map(|&var| Linear::unknown(var) - Linear::constant(1))
                .collect(),
            ..Path::default()
        }
    }

    pub fn value(&self, var: Var) -> Linear {
        self.values
            .get(&var)
            .cloned()
            .unwrap_or_else(|| Linear::unknown(var))
    }

    fn read(&mut self, atom: &Atom) -> Linear {
        let Atom::Var(var, sort) = atom else {
            return Linear::constant(atom.value().cloned().unwrap_or_default());
        };
        let value = self.value(*var);
        if !sort.is_signed() && !self.values.contains_key(var) {
            self.values.insert(*var, value.clone());
            self.facts.push(value.clone());
        }
        value
    }

    fn test(&mut self, atom: &Atom) -> Rc<Test> {
        let known = atom.var().and_then(|var| self.tests.get(&var)).cloned();
        known.unwrap_or_else(|| Rc::new(Test::NotNegative(self.read(atom) - Linear::constant(1))))
    }

    /// The path with one more fact, unless that is impossible on it.
    fn given(mut self, fact: Linear) -> Option<Path> {
        if implies(&self.facts, fact.clone().denied()) {
            return None;
        }
        self.facts.push(fact);
        Some(self)
    }

    /// The ways in which the test can have this outcome.
    fn assuming(self, test: &Test, holds: bool) -> Vec<Path> {
        match (test, holds) {
            (Test::Not(inner), _) => self.assuming(inner, !holds),
            (Test::NotNegative(number), _) => self
                .given(if holds {
                    number.clone()
                } else {
                    number.clone().denied()
                })
                .into_iter()
                .collect(),
            (Test::Zero(number), true) => self
                .given(number.clone())
                .and_then(|path| path.given(-number.clone()))
                .into_iter()
                .collect(),
            (Test::Zero(number), false) => [number.clone(), -number.clone()]
                .into_iter()
                .filter_map(|side| self.clone().given(side.denied()))
                .collect(),
            (Test::Both(one, other), true) => self
                .assuming(one, true)
                .into_iter()
                .flat_map(|path| path.assuming(other, true))
                .collect(),
            (Test::Both(..), false) => vec![self],
        }
    }
}

/// There are more paths than the limit.
pub struct TooManyPaths;

type Paths = Result<Vec<Path>, TooManyPaths>;

pub struct Explorer<'f> {
    function: &'f Function,
    /// The variables that can decide whether the loop goes on. A statement that assigns none of them is not entered.
    relevant: BTreeSet<Var>,
    /// The variables that get the same value in each round, and so can stand for themselves.
    pub steady: BTreeSet<Var>,
    /// The first index that is the same in each round, and at which the loop reads an array that it changes.
    focus: Option<Atom>,
    unknowns: Unknown,
    left: HashMap<Label, Vec<Path>>,
    forks: usize,
}

impl<'f> Explorer<'f> {
    pub fn new(function: &'f Function, whole: &Stmt, repeat: &Loop, steady: BTreeSet<Var>) -> Self {
        let mut exits = whole.escapes();
        exits.insert(repeat.label);
        let assigned = &whole.assigned() - &steady;
        let mut focus = None;
        whole.walk(&mut |statement| {
            if let Stmt::Assign {
                op: Op::Get,
                operands,
                ..
            } = statement
                && let [Atom::Var(array, _), index] = &operands[..]
                && assigned.contains(array)
                && index.var().is_none_or(|index| !assigned.contains(&index))
            {
                focus.get_or_insert(index.clone());
            }
        });
        let mut relevant = BTreeSet::new();
        loop {
            let known = relevant.len();
            whole.walk(&mut |statement| {
                let matters = match statement {
                    Stmt::Assign {
                        var, op, operands, ..
                    } => {
                        relevant.contains(var)
                            && (*op != Op::Get || focus.as_ref() == operands.get(1))
                    }
                    Stmt::If { .. } => {
                        !statement.escapes().is_disjoint(&exits)
                            || !statement.assigned().is_disjoint(&relevant)
                    }
                    _ => false,
                };
                if matters {
                    relevant.extend(statement.reads().iter().filter_map(Atom::var));
                }
            });
            if relevant.len() == known {
                break;
            }
        }
        Explorer {
            function,
            relevant,
            steady,
            focus,
            unknowns: function.variables.len(),
            left: HashMap::new(),
            forks: 0,
        }
    }

    /// The paths that come out at the end of `statements`.
    pub fn through(&mut self, statements: &[Stmt], mut paths: Vec<Path>) -> Paths {
        for statement in statements {
            let mut next = Vec::new();
            for path in paths {
                next.extend(grow(|| self.step(statement, path))?);
            }
            if self.forks > limits::PATHS {
                return Err(TooManyPaths);
            }
            paths = next;
        }
        Ok(paths)
    }

    fn round(&mut self, repeat: &Loop, start: Path) -> Paths {
        let entered = self.through(&repeat.head, vec![start])?;
        self.through(&repeat.body, entered)
    }

    fn step(&mut self, statement: &Stmt, mut path: Path) -> Paths {
        match statement {
            Stmt::Assign {
                var,
                op: op @ (Op::Gap | Op::Min | Op::Max),
                operands,
                ..
            } if self.relevant.contains(var) && !self.steady.contains(var) => {
                let [left, right] = [0, 1].map(|side| path.read(&operands[side]));
                let difference = right.clone() - left.clone();
                let (if_ordered, otherwise) = match op {
                    Op::Gap => (difference.clone(), Linear::default()),
                    Op::Min => (left, right),
                    _ => (right, left),
                };
                let cases = [
                    (difference.clone(), if_ordered),
                    (difference.denied(), otherwise),
                ];
                self.forks += 1;
                return Ok(cases
                    .into_iter()
                    .filter_map(|(fact, value)| {
                        let mut path = path.clone().given(fact)?;
                        path.values.insert(*var, value);
                        Some(path)
                    })
                    .collect());
            }
            Stmt::Assign {
                var, op, operands, ..
            } => self.assign(&mut path, *var, *op, operands),
            Stmt::Check(fails, _) => {
                let test = path.test(fails);
                let passing = path.clone().assuming(&test, false);
                if passing.len() <= 1 {
                    return Ok(passing);
                }
            }
            Stmt::Charge(..) | Stmt::Fits(..) => {}
            Stmt::Panic(_) => return Ok(Vec::new()),
            Stmt::Break(label) => {
                self.left.entry(*label).or_default().push(path);
                return Ok(Vec::new());
            }
            _ if statement.escapes().is_empty()
                && statement.assigned().is_disjoint(&self.relevant) =>
            {
                statement
                    .assigned()
                    .into_iter()
                    .for_each(|var| _ = self.forget(&mut path, var))
            }
            Stmt::If {
                condition, yes, no, ..
            } => {
                let test = path.test(condition);
                let (if_yes, if_no) = (
                    path.clone().assuming(&test, true),
                    path.assuming(&test, false),
                );
                self.forks += (if_yes.len() + if_no.len()).saturating_sub(1);

                return Ok([self.through(yes, if_yes)?, self.through(no, if_no)?].concat());
            }
            Stmt::Block(label, body) => {
                return Ok([
                    self.through(body, vec![path])?,
                    self.left.remove(label).unwrap_or_default(),
                ]
                .concat());
            }
            Stmt::Loop(inner) => return self.inner_loop(inner, &statement.assigned(), path),
        }
        Ok(vec![path])
    }

    /// The paths out of a loop in the round. Of its earlier rounds, only the direction of each variable is kept.
    fn inner_loop(&mut self, inner: &Loop, assigned: &BTreeSet<Var>, mut path: Path) -> Paths {
        let outer = std::mem::take(&mut self.left);
        let rounds = self.round(inner, Path::default())?;
        self.left = outer;
        for &var in assigned {
            let before = path.value(var);
            let change = self.forget(&mut path, var) - before;
            for sign in [1, -1]
                .map(BigInt::from)
                .iter()
                .filter(|_| self.relevant.contains(&var))
            {
                if rounds.iter().all(|round| {
                    implies(
                        &round.facts,
                        (round.value(var) - Linear::unknown(var)) * sign,
                    )
                }) {
                    path.facts.push(change.clone() * sign);
                }
            }
        }
        self.round(inner, path)?;
        Ok(self.left.remove(&inner.label).unwrap_or_default())
    }

    fn fresh(&mut self, path: &mut Path, sort: Sort) -> Linear {
        self.unknowns += 1;
        let value = Linear::unknown(self.unknowns);
        path.facts
            .extend((!sort.is_signed()).then(|| value.clone()));
        value
    }

    fn forget(&mut self, path: &mut Path, var: Var) -> Linear {
        let value = self.fresh(path, self.function.variables[var].sort);
        path.values.insert(var, value.clone());
        path.tests.remove(&var);
        value
    }

    fn assign(&mut self, path: &mut Path, var: Var, op: Op, operands: &[Atom]) {
        let sort = self.function.variables[var].sort;
        let values: Vec<Linear> = operands
            .iter()
            .map(|operand| match operand {
                Atom::Const(_, sort) if sort.depth > 0 => self.fresh(path, *sort),
                _ => path.read(operand),
            })
            .collect();
        let test = match (op, &values[..]) {
            (Op::Lt, [left, right]) => Some(Rc::new(Test::NotNegative(
                (left.clone() - right.clone()).denied(),
            ))),
            (Op::Eq, [left, right]) => Some(Rc::new(Test::Zero(left.clone() - right.clone()))),
            (Op::Not, _) => Some(Rc::new(Test::Not(path.test(&operands[0])))),
            (Op::And, _) if sort == Sort::BOOL => Some(Rc::new(Test::Both(
                path.test(&operands[0]),
                path.test(&operands[1]),
            ))),
            (Op::Copy, _) if sort == Sort::BOOL => Some(path.test(&operands[0])),
            _ => None,
        };
        let from = operands[0].sort();
        let keeps = op == Op::Cast
            && from
                .int
                .zip(sort.int)
                .is_some_and(|(from, to)| to.holds(&from.least()) && to.holds(&from.greatest()));
        let exact = match (op, &values[..]) {
            (Op::Get, [item, _]) | (Op::Set, [_, _, item])
                if from.depth == 1 && self.focus.as_ref() == operands.get(1) =>
            {
                Some(item.clone())
            }
            (Op::Copy | Op::Convert | Op::Within | Op::Data, [value, ..]) => Some(value.clone()),
            (Op::Cast, [value]) if keeps => Some(value.clone()),
            (Op::Exact(Arithmetic::Add), [left, right]) => Some(left.clone() + right.clone()),
            (Op::Exact(Arithmetic::Sub), [left, right]) => Some(left.clone() - right.clone()),
            (Op::Exact(Arithmetic::Mul), [left, right]) => right
                .value()
                .map(|factor| left.clone() * factor)
                .or_else(|| Some(right.clone() * left.value()?)),
            _ => None,
        };
        let value = exact.unwrap_or_else(|| {
            let result = if self.steady.contains(&var) {
                Linear::unknown(var)
            } else {
                self.fresh(path, sort)
            };
            let facts = if sort.depth == 0 {
                relations(op, &values, &result, &path.facts)
            } else {
                Vec::new()
            };
            path.facts.extend(facts);
            result
        });
        path.values.insert(var, value);
        match test {
            Some(test) => path.tests.insert(var, test),
            None => path.tests.remove(&var),
        };
    }
}

/// What is known of the result of an operation that is not linear.
fn relations(op: Op, operands: &[Linear], result: &Linear, facts: &[Linear]) -> Vec<Linear> {
    let [left, right] = operands else {
        return Vec::new();
    };
    let (result, one) = (|| result.clone(), || Linear::constant(1));
    let is_natural = |number: &Linear| implies(facts, number.clone());
    let divisor = match (op, right.value()) {
        (Op::Div, Some(divisor)) if *divisor > BigInt::ZERO => Some(divisor.clone()),
        (Op::Shr, Some(count)) => u16::try_from(count)
            .ok()
            .map(|count| BigInt::from(1) << count),
        _ => None,
    };
    if let Some(divisor) = divisor {
        // A shift rounds down, and a division towards 0.
        let (rest, most) = (
            left.clone() - result() * &divisor,
            Linear::constant(divisor) - one(),
        );
        let least = if op == Op::Shr || is_natural(left) {
            rest.clone()
        } else {
            rest.clone() + most.clone()
        };
        return vec![
            least,
            if op == Op::Div && is_natural(&-left.clone()) {
                -rest
            } else {
                most - rest
            },
        ];
    }
    match op {
        Op::Div | Op::Shr if is_natural(left) && is_natural(right) => {
            vec![result(), left.clone() - result()]
        }
        Op::Rem if is_natural(left) && is_natural(right) => vec![
            result(),
            left.clone() - result(),
            right.clone() - one() - result(),
        ],
        Op::And if is_natural(left) && is_natural(right) => {
            vec![result(), left.clone() - result(), right.clone() - result()]
        }
        Op::Min => vec![left.clone() - result(), right.clone() - result()],
        Op::Max => vec![result() - left.clone(), result() - right.clone()],
        Op::Gap => vec![result() - right.clone() + left.clone()],
        Op::Draw => vec![result() - left.clone(), right.clone() - result()],
        Op::Exact(Arithmetic::Mul) if left == right => vec![result() - left.clone()],
        _ => Vec::new(),
    }
}
