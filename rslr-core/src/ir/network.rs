//! Cuts a function into parts that are joined only by numbers with few values, for the engine that eliminates those.
//!
//! ```text
//! let a = random::uniform 3 in                         part 0: () -> a
//! let b = random::digits w < random::digits w in       part 1: (w) -> b
//! let c = if a == b then rand else 0 in                part 2: (a, b) -> a == b, and part 3: (a == b) -> c
//! ```
//!
//! Coins have no order in a distribution, so all that matters is which part reads which.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Block, Code, Function, FunctionId, Kind, Op, Operand, Pass, Provenance, Purpose, Statement,
    Var, operands,
};
use crate::support::stack::grow;

/// A variable joins two parts only if it is known to be below this.
const NARROW: u64 = 64;
/// An arm with this many statements is taken for the rest of the program, and its branch for an early exit.
const LONG_ARM: usize = 8;

/// A function as parts, each of which is a function of some other code.
#[derive(Debug)]
pub struct Network {
    /// Takes the arguments, and gives each number that a part or a result needs and that no coin decides.
    pub known: FunctionId,
    /// Each comes after those that it reads.
    pub parts: Vec<Part>,
    /// The results of the whole function.
    pub results: Vec<Wire>,
}

/// Statements that are solved together.
#[derive(Debug)]
pub struct Part {
    /// Its code.
    pub function: FunctionId,
    /// Its arguments.
    pub inputs: Vec<Wire>,
    /// Whether it may toss a coin.
    pub tosses: bool,
}

/// Where a number comes from.
#[derive(Clone, Copy, Debug)]
pub enum Wire {
    /// This result of [`Network::known`].
    Known(usize),
    /// The part at the first index, and its result at the second.
    Output(usize, usize),
}

/// A statement of the outermost block, once calls and early exits are written out there.
struct Step<'c> {
    statement: &'c Statement,
    /// Whether the statements of its arms have moved before it.
    is_emptied: bool,
    /// The variables of that block that it reads.
    reads: Vec<Var>,
    tosses: bool,
}

struct Flattener<'c> {
    code: &'c Code,
    tosses: Vec<bool>,
    /// How often each function is called, and whether it has been written out.
    calls: Vec<(usize, bool)>,
    /// What stands for the parameters and the outputs of those calls.
    aliases: FxHashMap<Var, Operand>,
    defined: FxHashSet<Var>,
    steps: Vec<Step<'c>>,
}

impl Code {
    /// The parts of an entry and their code, if several parts toss coins.
    pub fn network(&self, entry: FunctionId) -> Option<(Network, Code)> {
        let body = &self.functions[entry].body;
        let mut flat = Flattener {
            code: self,
            tosses: self.tossing(true),
            calls: vec![(0, false); self.functions.len()],
            aliases: FxHashMap::default(),
            defined: body.parameters.iter().copied().collect(),
            steps: Vec::new(),
        };
        for function in &self.functions {
            function.body.walk(&mut |statement| {
                if let Op::Invoke(callee) = statement.op {
                    flat.calls[callee.index()].0 += 1;
                }
            });
        }
        flat.block(body);
        let (known, groups) = flat.groups();
        let tosses = |group: &&Vec<usize>| group.iter().any(|step| flat.steps[*step].tosses);
        groups.iter().filter(tosses).nth(1)?;
        Some(flat.write(body, &known, &groups))
    }
}

impl<'c> Flattener<'c> {
    fn resolve(&self, operand: Operand) -> Operand {
        let alias = operand
            .var()
            .map(|var| self.aliases.get(&var).copied().unwrap_or(var.into()));
        alias.unwrap_or(operand)
    }

    /// Code on a word cannot take another number in its place, even one that happens to fit.
    fn can_alias(&self, vars: &[Var], values: &[Operand]) -> bool {
        let is_word = |operand: Operand| operand.kind(&self.code.kinds).max().is_some();
        let mut pairs = vars.iter().zip(values);
        pairs.all(|(var, value)| is_word(*value) || !is_word((*var).into()))
    }

    fn alias(&mut self, vars: &[Var], values: &[Operand]) {
        for (var, value) in vars.iter().zip(values) {
            self.aliases.insert(*var, self.resolve(*value));
        }
    }

    fn block(&mut self, block: &'c Block) {
        for statement in &block.statements {
            if let Op::Invoke(callee) = statement.op
                && self.calls[callee.index()].0 == 1
                && self.tosses[callee.index()]
                && let body = &self.code.functions[callee].body
                && self.can_alias(&body.parameters, &statement.inputs)
                && self.can_alias(&statement.outputs, &body.results)
            {
                self.calls[callee.index()].1 = true;
                self.alias(&body.parameters, &statement.inputs);
                grow(|| self.block(body));
                self.alias(&statement.outputs, &body.results);
                continue;
            }
            // Nothing can fail or loop for ever, so it changes no result to run an arm that is not taken.
            let arms = statement.as_branch().map_or(&[][..], |branch| branch.arms);
            let mut busy = arms.iter().filter(|arm| !arm.statements.is_empty());
            let rest = busy
                .next()
                .filter(|arm| busy.next().is_none() && is_long(arm));
            rest.into_iter().for_each(|arm| grow(|| self.block(arm)));
            self.step(statement, rest.is_some());
        }
    }

    fn step(&mut self, statement: &'c Statement, is_emptied: bool) {
        // An engine takes only numbers as arguments, so a closure must be made in the part that calls it.
        let is_closure = |var: &Var| !matches!(self.code.kind(*var), Kind::Word(_) | Kind::Nat);
        let (mut reads, mut tosses) = (Vec::new(), statement.outputs.iter().any(is_closure));
        let mut read = |var: Var| {
            reads.extend(
                self.resolve(var.into())
                    .var()
                    .filter(|var| self.defined.contains(var)),
            )
        };
        if is_emptied {
            statement.own_uses().for_each(read);
        } else {
            statement.uses(&mut read);
            statement.walk(&mut |inner| {
                tosses |= match inner.op {
                    Op::Invoke(callee) => self.tosses[callee.index()],
                    Op::Call => true,
                    ref op => op.tosses(),
                };
            });
        }
        reads.sort_unstable();
        reads.dedup();
        self.defined.extend(&statement.outputs);
        self.steps.push(Step {
            statement,
            is_emptied,
            reads,
            tosses,
        });
    }

    /// The steps that no coin reaches, and the others in groups, of which none reads a later one.
    fn groups(&self) -> (Vec<usize>, Vec<Vec<usize>>) {
        // Each step points to a later one of its group, or to itself.
        let mut leaders: Vec<usize> = (0..self.steps.len()).collect();
        let find = |leaders: &mut [usize], mut step: usize| {
            while leaders[step] != step {
                leaders[step] = leaders[leaders[step]];
                step = leaders[step];
            }
            step
        };
        let (mut makers, mut known, mut random) = (FxHashMap::default(), Vec::new(), Vec::new());
        for (index, step) in self.steps.iter().enumerate() {
            if !step.tosses && !step.reads.iter().any(|var| makers.contains_key(var)) {
                known.push(index);
                continue;
            }
            let wide = step
                .reads
                .iter()
                .filter(|var| self.code.kind(**var).max().is_none_or(|max| max >= NARROW));
            for maker in wide.filter_map(|var| makers.get(var)) {
                let leader = find(&mut leaders, *maker);
                leaders[leader] = index;
            }
            makers.extend(step.statement.outputs.iter().map(|var| (*var, index)));
            random.push(index);
        }

        let mut members = vec![Vec::new(); self.steps.len()];
        let (mut readers, mut waiting) = (members.clone(), vec![0_usize; self.steps.len()]);
        for &index in &random {
            let group = find(&mut leaders, index);
            members[group].push(index);
            for maker in self.steps[index]
                .reads
                .iter()
                .filter_map(|var| makers.get(var))
            {
                let source = find(&mut leaders, *maker);
                if source != group {
                    readers[source].push(group);
                    waiting[group] += 1;
                }
            }
        }
        let mut ready: Vec<usize> = random
            .into_iter()
            .filter(|group| leaders[*group] == *group && waiting[*group] == 0)
            .collect();
        let mut groups = Vec::new();
        while let Some(group) = ready.pop() {
            groups.push(std::mem::take(&mut members[group]));
            for &reader in &readers[group] {
                waiting[reader] -= 1;
                ready.extend((waiting[reader] == 0).then_some(reader));
            }
        }
        // What is left are groups that read each other, and those after them. They become one.
        let mut tangle = members.concat();
        tangle.sort_unstable();
        groups.extend((!tangle.is_empty()).then_some(tangle));
        (known, groups)
    }

    fn write(&self, body: &Block, known: &[usize], groups: &[Vec<usize>]) -> (Network, Code) {
        let functions = self.code.functions.iter().zip(&self.calls).enumerate();
        let mut code = Code {
            functions: functions
                .map(|(index, (function, (_, is_written_out)))| {
                    match index < self.code.entries || *is_written_out {
                        true => Function::default(),
                        false => function.clone(),
                    }
                })
                .collect(),
            entries: 0,
            kinds: self.code.kinds.clone(),
            numerals: self.code.numerals.clone(),
            names: self.code.names.clone(),
        };
        let defined = |group: &[usize]| -> BTreeSet<Var> {
            let steps = group.iter().map(|step| self.steps[*step].statement);
            steps
                .flat_map(|statement| &statement.outputs)
                .copied()
                .collect()
        };
        let homes = groups.iter().enumerate();
        let homes: FxHashMap<Var, usize> = homes
            .flat_map(|(part, group)| defined(group).into_iter().map(move |var| (var, part)))
            .collect();
        // What each part gives, and then what `known` does. A number is added when it is first asked for.
        let (mut given, mut wires) = (vec![Vec::new(); groups.len() + 1], FxHashMap::default());
        let mut wire = |operand: Operand| {
            *wires.entry(operand).or_insert_with(|| {
                let home = operand.var().and_then(|var| homes.get(&var).copied());
                let results = &mut given[home.unwrap_or(groups.len())];
                results.push(operand);
                home.map_or(Wire::Known(results.len() - 1), |part| {
                    Wire::Output(part, results.len() - 1)
                })
            })
        };
        let parameters = groups.iter().map(|group| {
            let reads: BTreeSet<Var> = group
                .iter()
                .flat_map(|step| &self.steps[*step].reads)
                .copied()
                .collect();
            reads.difference(&defined(group)).copied().collect()
        });
        let parameters: Vec<Vec<Var>> = parameters.collect();
        let inputs = parameters
            .iter()
            .map(|vars| operands(vars).into_iter().map(&mut wire).collect());
        let inputs: Vec<Vec<Wire>> = inputs.collect();
        let results = body
            .results
            .iter()
            .map(|result| wire(self.resolve(*result)))
            .collect();

        let known = self.add(
            &mut code,
            body.parameters.clone(),
            known,
            given.pop().unwrap_or_default(),
        );
        let parts = groups.iter().zip(parameters).zip(inputs).zip(given);
        let parts = parts.map(|(((group, parameters), inputs), results)| Part {
            function: self.add(&mut code, parameters, group, results),
            inputs,
            tosses: group.iter().any(|step| self.steps[*step].tosses),
        });
        let parts = parts.collect();
        for pass in [Pass::Renumber, Pass::Own] {
            _ = pass.run(&mut code, Purpose::Distribution);
        }
        (
            Network {
                known,
                parts,
                results,
            },
            code,
        )
    }

    /// Adds a function of these `steps`.
    fn add(
        &self,
        code: &mut Code,
        parameters: Vec<Var>,
        steps: &[usize],
        results: Vec<Operand>,
    ) -> FunctionId {
        let copy = |step: &Step<'_>| {
            let emptied = |arm: &Block| Block {
                results: arm.results.clone(),
                parameters: Vec::new(),
                statements: Vec::new(),
            };
            let Statement {
                op,
                inputs,
                blocks,
                outputs,
                span,
            } = step.statement;
            Statement {
                op: op.clone(),
                inputs: inputs.clone(),
                blocks: if step.is_emptied {
                    blocks.iter().map(emptied).collect()
                } else {
                    blocks.clone()
                },
                outputs: outputs.clone(),
                span: *span,
            }
        };
        let mut body = Block {
            parameters,
            statements: steps.iter().map(|step| copy(&self.steps[*step])).collect(),
            results,
        };
        body.substitute(&|var| self.aliases.get(&var).copied());
        code.functions.push(Function {
            results: body
                .results
                .iter()
                .map(|result| result.kind(&code.kinds))
                .collect(),
            body,
            provenance: Provenance::Part,
            vars: 0..0,
        });
        FunctionId::new(code.functions.len() - 1)
    }
}

/// Whether an arm is long, with the arms of the early exits at its end.
fn is_long(mut arm: &Block) -> bool {
    let mut statements = 0;
    while statements < LONG_ARM {
        statements += arm.statements.len();
        let last = arm.statements.last().and_then(Statement::as_branch);
        let mut busy = last
            .iter()
            .flat_map(|branch| branch.arms)
            .filter(|arm| !arm.statements.is_empty());
        match (busy.next(), busy.next()) {
            (Some(inner), None) => arm = inner,
            _ => break,
        }
    }
    statements >= LONG_ARM
}
