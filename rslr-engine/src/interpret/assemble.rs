//! Turns a function of the intermediate form into flat code.

use rslr_core::ir::{
    Arithmetic, Block, Branch, Code, Function, Loop, Op, Operand, Statement, Var, Word,
};
use rslr_core::support::stack::grow;
use rustc_hash::{FxHashMap, FxHashSet};

use super::allocate::Allocator;
use super::instruction::{INSTRUCTION, Instruction, Opcode, Register, Routine, Site, Switch};
use super::words::{WINDOW, is_on_words};

struct Assembler<'c> {
    code: &'c Code,
    allocator: Allocator<'c>,
    routine: Routine,
    /// How many instructions belong to blocks that are finished.
    counted: usize,
}

/// The arm that ends a loop early, and its jump, once that is written.
struct Exit {
    arm: usize,
    jump: usize,
}

pub(super) fn assemble(code: &Code, function: &Function) -> Routine {
    let mut this = Assembler {
        code,
        allocator: Allocator::new(code, function),
        routine: Routine::default(),
        counted: 0,
    };
    let body = &function.body;
    let parameters = body.parameters.iter();
    this.routine.parameters = parameters
        .map(|var| this.allocator.parameter(*var))
        .collect();
    this.statements(body, None);
    let (results, used_words) = (this.read_all(&body.results), this.allocator.words.len());
    let repeats = |instruction: &Instruction| {
        matches!(
            instruction.opcode,
            Opcode::Repeat {
                is_on_words: true,
                ..
            }
        )
    };
    if used_words < WINDOW && this.routine.instructions.iter().any(repeats) {
        this.allocator.words.resize(WINDOW, 0);
    }
    Routine {
        results,
        work: INSTRUCTION * (this.routine.instructions.len() - this.counted),
        words: this.allocator.words,
        used_words,
        cells: this.allocator.cells,
        registers: this.allocator.registers,
        ..this.routine
    }
}

impl Assembler<'_> {
    fn here(&self) -> u32 {
        self.routine.instructions.len() as u32
    }

    fn emit(&mut self, opcode: Opcode, output: Register, given: &[Register]) -> usize {
        let mut inputs = [Register::default(); 4];
        inputs[..given.len()].copy_from_slice(given);
        self.routine.instructions.push(Instruction {
            opcode,
            output,
            inputs,
        });
        self.routine.instructions.len() - 1
    }

    /// Leaves room for a jump, whose target is not known yet.
    fn placeholder(&mut self, output: Register, inputs: &[Register]) -> usize {
        self.emit(Opcode::Jump { target: 0, work: 0 }, output, inputs)
    }

    /// Makes the [`Opcode::Jump`] at `index` come here.
    fn land(&mut self, index: usize) {
        let here = self.here();
        if let Opcode::Jump { target, .. } = &mut self.routine.instructions[index].opcode {
            *target = here;
        }
    }

    fn read_all(&mut self, operands: &[Operand]) -> Vec<Register> {
        let operands = operands.iter();
        operands.map(|input| self.allocator.read(*input)).collect()
    }

    /// `exit` is for the last statement.
    fn statements(&mut self, block: &Block, mut exit: Option<&mut Exit>) {
        for (index, statement) in block.statements.iter().enumerate() {
            let start = self.here();
            self.allocator.advance();
            if let Some(branch) = statement.as_branch() {
                let exit = exit.take_if(|_| index + 1 == block.statements.len());
                grow(|| self.branch(branch, exit));
            } else if let Some(repeat) = statement.as_loop() {
                grow(|| self.repeat(repeat));
            } else {
                self.straight(statement);
            }
            self.routine.statements.push(start..self.here());
        }
        self.allocator.advance();
    }

    /// Writes a block that leaves its results in `targets`, and gives its work.
    fn block(&mut self, block: &Block, targets: &[Register], exit: Option<&mut Exit>) -> u32 {
        let (mark, uncounted) = (self.allocator.mark(), self.here() as usize - self.counted);
        self.allocator.hint(block, targets);
        self.statements(block, exit);
        let results = self.read_all(&block.results);
        self.pass(&results, targets);
        self.allocator.rewind(mark);
        let own = self.here() as usize - self.counted - uncounted;
        self.counted += own;
        (INSTRUCTION * (1 + own)) as u32
    }

    fn branch(&mut self, branch: Branch<'_>, mut exit: Option<&mut Exit>) {
        let subject = self.allocator.read(branch.subject);
        self.allocator.release(&[branch.subject]);
        let outputs = branch.outputs.iter();
        let outputs: Vec<Register> = outputs.map(|var| self.allocator.reserve(*var)).collect();
        let key = self.allocator.constant(*branch.keys.first().unwrap_or(&0));
        let test = self.placeholder(Register::default(), &[subject, key]);

        let (mut starts, mut jumps) = (Vec::new(), Vec::new());
        for (index, arm) in branch.arms.iter().enumerate() {
            let target = self.here();
            starts.push(target);
            if let Some(exit) = exit.take_if(|exit| exit.arm == index) {
                exit.jump = self.placeholder(Register::default(), &[]);
            }
            let work = self.block(arm, &outputs, None);
            // The second of two arms ends where the branch does, so the test counts its work.
            if (index, branch.arms.len()) == (1, 2) {
                self.routine.instructions[test].opcode = Opcode::Branch { target, work };
            } else {
                jumps.push(self.emit(Opcode::Jump { target: 0, work }, Register::default(), &[]));
            }
        }
        jumps.into_iter().for_each(|jump| self.land(jump));
        if branch.arms.len() != 2 {
            let otherwise = starts[branch.keys.len()];
            let mut targets: Vec<(u64, u32)> = branch.keys.iter().copied().zip(starts).collect();
            targets.sort_unstable();
            let switches = &mut self.routine.switches;
            self.routine.instructions[test].opcode = Opcode::Switch(switches.len() as u32);
            switches.push(Switch { targets, otherwise });
        }
        for (var, register) in branch.outputs.iter().zip(outputs) {
            self.allocator.bind(*var, register);
        }
    }

    fn repeat(&mut self, repeat: Loop<'_>) {
        let subject = self.allocator.read(repeat.subject);
        let first = self.read_all(repeat.first);
        self.allocator.release(repeat.first);
        let parts = repeat.last.iter().zip(&first);
        let state: Vec<Register> = parts
            .map(|(last, first)| self.allocator.define(*last, Some(*first)))
            .collect();
        self.pass(&first, &state);

        let [left, digits, words] = [(); 3].map(|()| self.allocator.fresh(false));
        let [piece, length] =
            [repeat.piece, repeat.length].map(|var| self.allocator.parameter(var));
        let enter = self.placeholder(Register::default(), &[left, digits, words, subject]);
        let reads_digits = self.allocator.is_used(repeat.piece);
        let is_steady = !reads_digits && !self.allocator.is_used(repeat.length);
        let arm = idle_arm(self.code, repeat).filter(|_| is_steady);
        let mut exit = arm.map(|arm| Exit { arm, jump: 0 });

        let (target, mark) = (self.here(), self.allocator.mark());
        for (current, register) in repeat.current.iter().zip(&state) {
            self.allocator.bind(*current, *register);
        }
        let work = self.block(repeat.body, &state, exit.as_mut());
        self.allocator.rewind(mark);
        self.routine.instructions[enter].opcode = Opcode::Enter {
            target: self.here(),
            reads_digits,
        };
        let is_flat = |statement: &Statement| statement.blocks.is_empty();
        let round = Opcode::Round {
            target,
            work,
            stride: repeat.stride as u8,
            reads_digits,
            has_steps: repeat.stride == 1 || repeat.body.statements.iter().all(is_flat),
        };
        let only_counts = is_steady && repeat.stride == 1;
        let is_on_words = self.routine.instructions[target as usize..]
            .iter()
            .all(is_on_words);
        let round = if only_counts {
            Opcode::Repeat {
                target,
                work,
                is_on_words,
            }
        } else {
            round
        };
        self.emit(round, length, &[left, digits, words, piece]);
        exit.into_iter().for_each(|exit| self.land(exit.jump));
    }

    /// Writes a statement that has no blocks. Only a call can have no output: a part of a long function may just toss coins.
    fn straight(&mut self, statement: &Statement) {
        match statement.op {
            Op::Invoke(function) => self.call(statement, |at| Opcode::Invoke(function, at)),
            Op::Close(function) => self.call(statement, |at| Opcode::Close(function, at)),
            Op::Call => self.call(statement, Opcode::Call),
            _ => self.simple(statement),
        }
    }

    fn simple(&mut self, statement: &Statement) {
        let mut inputs = self.read_all(&statement.inputs);
        let (first, output) = (inputs.first().copied(), statement.outputs[0]);
        let on_cell = first.is_some_and(Register::is_cell);
        let is_long = on_cell || self.allocator.needs_cell(output);
        let either = |is_cell, cell, word| if is_cell { cell } else { word };
        let (opcode, constant) = match &statement.op {
            Op::Append if is_long => return self.edit(Opcode::CellAppend, statement),
            Op::Drop if is_long => return self.edit(Opcode::CellDrop, statement),
            Op::DropAny => return self.edit(Opcode::CellDropAny, statement),
            Op::Save => return self.edit(Opcode::Save, statement),
            Op::Restore => return self.edit(Opcode::Restore, statement),
            Op::Arithmetic(Arithmetic::SetItem) if has_short_items(statement) => {
                return self.edit(Opcode::SetItem, statement);
            }
            Op::Append => (Opcode::Append, None),
            Op::Drop => (Opcode::Drop, None),
            Op::Coins => (Opcode::Coins, None),
            Op::Uniform => (either(is_long, Opcode::LongUniform, Opcode::Uniform), None),
            Op::Low => (either(on_cell, Opcode::CellLow, Opcode::Low), None),
            Op::Equals => (either(on_cell, Opcode::CellEqual, Opcode::Equal), None),
            Op::Digit(at) => (either(on_cell, Opcode::CellDigit, Opcode::Digit), Some(*at)),
            Op::Exceeds(at) => (
                either(on_cell, Opcode::CellExceeds, Opcode::Exceeds),
                Some(*at),
            ),
            Op::Window(at) => (
                either(on_cell, Opcode::CellWindow, Opcode::Window),
                Some(*at),
            ),
            Op::Word(op) => self.on_words(op),
            Op::Arithmetic(Arithmetic::Length) => (Opcode::Length, None),
            Op::Arithmetic(Arithmetic::Item) if has_short_items(statement) => (Opcode::Item, None),
            Op::Arithmetic(op) => (Opcode::Arithmetic(*op), None),
            Op::Numeral(numeral) => (Opcode::Numeral(*numeral), None),
            Op::Matches(numeral) => (Opcode::Matches(*numeral), None),
            Op::Branch(_) | Op::Loop(_) | Op::Lambda | Op::Invoke(_) | Op::Close(_) | Op::Call => {
                unreachable!("no lambda is left, and the others have blocks or are calls")
            }
        };
        inputs.extend(constant.map(|constant| self.allocator.constant(constant.into())));
        self.allocator.release(&statement.inputs);
        let output = self.allocator.define(output, first);
        self.emit(opcode, output, &inputs);
    }

    /// The opcode, and the constant that it takes as a further input.
    fn on_words(&mut self, op: &Word) -> (Opcode, Option<u32>) {
        let opcode = match op {
            Word::Select => Opcode::Select,
            Word::And => Opcode::And,
            Word::Or => Opcode::Or,
            Word::Xor => Opcode::Xor,
            Word::Add => Opcode::Add,
            Word::Sub => Opcode::Sub,
            Word::Mul => Opcode::Mul,
            Word::Div => Opcode::Div,
            Word::Rem => Opcode::Rem,
            Word::Less => Opcode::Less,
            Word::Reverse => Opcode::Reverse,
            Word::Times(factor) => return (Opcode::Mul, Some(*factor)),
            Word::Spread(stride) => return (Opcode::Spread, Some(*stride)),
            Word::Gather(stride) => return (Opcode::Gather, Some(*stride)),
            Word::Lookup(table) => {
                self.routine.tables.push(table.clone());
                Opcode::Lookup(self.routine.tables.len() as u32 - 1)
            }
        };
        (opcode, None)
    }

    /// Writes a statement that changes a cell in place, after it has put its first input there.
    fn edit(&mut self, opcode: Opcode, statement: &Statement) {
        let mut inputs = self.read_all(&statement.inputs);
        let edited = statement.outputs[0];
        self.allocator.release(&statement.inputs[..1]);
        let output = self.allocator.define(edited, Some(inputs[0]));
        let cell = if output.is_cell() {
            output
        } else {
            self.allocator.fresh(true)
        };
        self.pass(&inputs[..1], &[cell]);
        inputs[0] = cell;
        self.allocator.release(&statement.inputs[1..]);
        let top = statement.outputs.get(1);
        let given = top.map_or(cell, |top| self.allocator.parameter(*top));
        self.emit(opcode, given, &inputs);
        self.pass(&[cell], &[output]);
    }

    fn call(&mut self, statement: &Statement, opcode: impl FnOnce(u32) -> Opcode) {
        let inputs = self.read_all(&statement.inputs);
        self.allocator.release(&statement.inputs);
        let define = |var: &Var| self.allocator.define(*var, None);
        let outputs = statement.outputs.iter().map(define).collect();
        let site = self.routine.sites.len() as u32;
        self.routine.sites.push(Site { inputs, outputs });
        self.emit(opcode(site), Register::default(), &[]);
    }

    /// Gives each target the value of its source, as if all at once.
    fn pass(&mut self, sources: &[Register], targets: &[Register]) {
        let pairs = || {
            targets
                .iter()
                .copied()
                .zip(sources.iter().map(|source| source.kept()))
        };
        // For each register, how many moves have yet to read it, and where its own next value comes from.
        let (mut readers, mut pending) = (
            FxHashMap::<Register, usize>::default(),
            FxHashMap::default(),
        );
        let mut spent: FxHashSet<Register> = sources.iter().copied().collect();
        for (target, source) in pairs() {
            if target == source {
                spent.remove(&source.moved());
            } else {
                *readers.entry(source).or_default() += 1;
                pending.insert(target, source);
            }
        }
        let mut aside = FxHashMap::default();
        // What is left after the first pass is cycles. Each is broken by setting one value aside.
        for breaks_cycles in [false, true] {
            for mut target in targets.iter().copied() {
                if breaks_cycles && pending.contains_key(&target) {
                    let spare = self.allocator.fresh(target.is_cell());
                    self.assign(spare, target.moved());
                    aside.insert(target, spare.moved());
                    readers.insert(target, 0);
                }
                while readers.get(&target).is_none_or(|count| *count == 0)
                    && let Some(source) = pending.remove(&target)
                {
                    let left = readers.entry(source).or_default();
                    *left = left.saturating_sub(1);
                    let is_last = *left == 0 && spent.contains(&source.moved());
                    let read = if is_last { source.moved() } else { source };
                    self.assign(target, aside.get(&source).copied().unwrap_or(read));
                    target = source;
                }
            }
        }
    }

    fn assign(&mut self, target: Register, source: Register) {
        let has_cell = target.is_cell() || source.is_cell();
        let opcode = if has_cell {
            Opcode::Assign
        } else {
            Opcode::Copy
        };
        self.emit(opcode, target, &[source]);
    }
}

fn has_short_items(statement: &Statement) -> bool {
    matches!(statement.inputs[1], Operand::Word(..=64))
}

/// The arm of a loop's last branch that leaves the state as it is, if only that state decides whether it is taken. All
/// later rounds would then take it too.
fn idle_arm(code: &Code, repeat: Loop<'_>) -> Option<usize> {
    let (last, tests) = repeat.body.statements.split_last()?;
    let branch = last.as_branch()?;
    let given = repeat.next.iter().map(|next| next.var());
    if !tests.iter().all(|test| test.op.on_words().is_some())
        || !given.eq(branch.outputs.iter().map(|output| Some(*output)))
    {
        return None;
    }
    branch.arms.iter().enumerate().position(|(index, arm)| {
        // Inside an arm, the subject is written as the constant that it is known to equal.
        let is_bit = branch.keys == [0] && branch.subject.kind(&code.kinds).max() == Some(1);
        let key = branch.keys.get(index).copied().or(is_bit.then_some(1));
        let is_same = |(result, current): (&Operand, &Var)| {
            result.var() == Some(*current)
                || branch.subject.var() == Some(*current) && key.map(Operand::Word) == Some(*result)
        };
        arm.statements.is_empty() && arm.results.iter().zip(repeat.current).all(is_same)
    })
}
