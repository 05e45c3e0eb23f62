//! Runs instructions on the first of many states, and follows how each register changes from there.

use std::mem;
use std::ops::Range;

use rslr_core::ir::Arithmetic;
use rslr_core::language::primitive::price;

use super::extent::Extent;
use super::linear::Linear;
use super::slopes::Rules;
use crate::exact::states::Int;
use crate::interpret::{Frame, Instruction, Interpreter, Opcode, Register, Routine, Site, View};
use crate::metering::meter::{Meter, Metered, Run, units};

/// The work of following an instruction, and a rule.
const FOLLOWING: usize = 2;
const RULE: usize = 30;

/// The slopes of each register of a frame, in `N` directions.
#[derive(Default)]
pub(super) struct Slopes<const N: usize> {
    by_number: Vec<[i64; N]>,
    /// Those that may not be 0.
    touched: Vec<Register>,
}

impl<const N: usize> Slopes<N> {
    #[inline(always)]
    pub fn of(&self, register: Register) -> [i64; N] {
        self.by_number
            .get(register.number())
            .copied()
            .unwrap_or([0; N])
    }

    #[inline(always)]
    pub fn set(&mut self, register: Register, slope: [i64; N]) {
        if slope != self.of(register) {
            let numbers = self.by_number.len().max(register.number() + 1);
            self.by_number.resize(numbers, [0; N]);
            if mem::replace(&mut self.by_number[register.number()], slope) == [0; N] {
                self.touched.push(register);
            }
        }
    }

    pub fn clear(&mut self) {
        for register in self.touched.drain(..) {
            self.by_number[register.number()] = [0; N];
        }
    }
}

pub(super) struct Follower<'i, 'a, 'c, 'w, E> {
    pub interpreter: &'i mut Interpreter<'a, 'c, 'w>,
    pub extent: E,
}

impl<'w, E> Metered<'w> for Follower<'_, '_, '_, 'w, E> {
    fn meter(&mut self) -> &mut Meter<'w> {
        self.interpreter.meter
    }
}

impl<E> Follower<'_, '_, '_, '_, E> {
    /// Follows instructions, and gives the index of the first that it has not run. It stops once nothing moves any
    /// more. If the work has passed `due`, it also stops before the next instruction that has a moving input and is no call.
    pub fn follow<const N: usize>(
        &mut self,
        routine: &Routine,
        range: Range<usize>,
        frame: &mut Frame,
        slopes: &mut Slopes<N>,
        due: u64,
    ) -> Run<usize>
    where
        E: Extent<N>,
    {
        let (instructions, mut next) = (&routine.instructions[..range.end], range.start);
        let mut frame = frame.view();
        while let Some(instruction) = instructions.get(next) {
            self.interpreter.meter.count(FOLLOWING);
            let moves =
                |inputs: &[Register]| inputs.iter().any(|input| slopes.of(*input) != [0; N]);
            if let Opcode::Invoke(_, site) | Opcode::Call(site) | Opcode::Close(_, site) =
                instruction.opcode
            {
                let site = &routine.sites[site as usize];
                if moves(&site.inputs) {
                    if let Opcode::Close(..) = instruction.opcode {
                        self.extent.single();
                        break;
                    }
                    self.call(instruction.opcode, site, frame.lend(), slopes)?;
                    next += 1;
                    if self.extent.is_moving() {
                        continue;
                    } else {
                        break;
                    }
                }
                site.outputs
                    .iter()
                    .for_each(|output| slopes.set(*output, [0; N]));
            } else if !moves(&instruction.inputs) {
                slopes.set(instruction.output, [0; N]);
            } else if self.interpreter.meter.progress.work > due
                || !self.apply_rule(instruction, routine, frame.lend(), slopes)?
            {
                break;
            }
            next = self
                .interpreter
                .step::<false>(routine, instruction, next + 1, &mut frame)?;
        }
        Ok(next)
    }

    /// Sets the slope of the instruction's output. Says whether anything still moves.
    #[inline(never)]
    fn apply_rule<const N: usize>(
        &mut self,
        instruction: &Instruction,
        routine: &Routine,
        frame: View<'_>,
        slopes: &mut Slopes<N>,
    ) -> Run<bool>
    where
        E: Extent<N>,
    {
        let inputs = instruction.inputs;
        if let Opcode::Copy | Opcode::Assign = instruction.opcode {
            slopes.set(instruction.output, slopes.of(inputs[0]));
            return Ok(true);
        }
        let keys = match instruction.opcode {
            Opcode::Switch(switch) => routine.switches[switch as usize].targets.len(),
            _ => 1,
        };
        self.interpreter.meter.count(RULE * keys);
        let longest = inputs
            .iter()
            .filter(|input| frame.as_word(**input).is_none());
        let longest = longest
            .map(|input| frame.get(*input).into_nat().bits())
            .max();
        if let Some(words) = longest.map(|bits| price::words(bits.max(self.extent.bits()))) {
            use Arithmetic::{Add, Equal, Less, Sub};
            let is_linear = matches!(
                instruction.opcode,
                Opcode::Arithmetic(Add | Sub | Less | Equal) | Opcode::CellEqual
            );
            let work = if is_linear {
                words
            } else {
                price::multiplication(words, words)
            };
            self.interpreter
                .meter
                .spend(units(500 + work.saturating_mul(20)))?;
        }
        let input = |index: usize| Linear {
            value: Int::from(&frame.get(inputs[index])),
            slope: slopes.of(inputs[index]).into(),
        };
        let slope = self.extent.slope(instruction.opcode, routine, input);
        match slope.narrow() {
            Some(slope) => slopes.set(instruction.output, slope),
            None => _ = self.extent.single(),
        }
        Ok(self.extent.is_moving())
    }

    #[inline(never)]
    fn call<const N: usize>(
        &mut self,
        opcode: Opcode,
        site: &Site,
        mut caller: View<'_>,
        slopes: &mut Slopes<N>,
    ) -> Run<()>
    where
        E: Extent<N>,
    {
        let (function, mut arguments, given) = match opcode {
            Opcode::Invoke(function, _) => (function, Vec::new(), &site.inputs[..]),
            _ => {
                let (function, captures) = caller.take(site.inputs[0]).into_call();
                (function, captures, &site.inputs[1..])
            }
        };
        let routine = self.interpreter.runnable.routine(function);
        let (mut frame, mut inner) = (self.interpreter.open(routine)?, Slopes::default());
        for (parameter, argument) in routine.parameters[arguments.len()..].iter().zip(given) {
            inner.set(*parameter, slopes.of(*argument));
        }
        arguments.extend(caller.take_all(given));
        frame.view().set_all(&routine.parameters, arguments);
        let end = routine.instructions.len();
        self.deeper(|this| {
            let next = this.follow(routine, 0..end, &mut frame, &mut inner, u64::MAX)?;
            this.interpreter.run(routine, next..end, &mut frame)
        })?;
        for (output, result) in site.outputs.iter().zip(&routine.results) {
            caller.set(*output, frame.view().take(*result));
            slopes.set(*output, inner.of(*result));
        }
        Ok(())
    }
}
