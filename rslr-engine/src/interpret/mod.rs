//! Runs loaded programs, and the stretches of an exact distribution in which no coin is tossed.
//!
//! ```text
//! intermediate form ─ allocate, assemble → instructions ─ execute
//! ```
//!
//! A variable that is known to fit a word lives in a plain `u64`, and any other in a [`Cell`]. Work is counted once
//! for each block, and the limits are looked at in each round of a loop and at each call.

mod allocate;
mod assemble;
mod cell;
mod execute;
mod frame;
mod instruction;
mod numbers;
mod words;

use std::sync::OnceLock;

use rslr_core::ir::{self, FunctionId, Network, NumeralId};
use rslr_runtime::{Coins, Nat};

use self::assemble::assemble;
pub(crate) use self::cell::Cell;
pub(crate) use self::frame::{Frame, View};
pub(crate) use self::instruction::{INSTRUCTION, Instruction, Opcode, Register, Routine, Site};
pub(crate) use self::numbers::evaluate;
use crate::metering::meter::{Meter, Metered, Run};

/// The work of making a frame, besides that of its registers.
const CALL: usize = 60;

/// The intermediate form, with its numerals and its functions as they run.
pub(crate) struct Runnable {
    pub code: ir::Code,
    numerals: Vec<Nat>,
    routines: Vec<Routine>,
    /// The parts of each entry, once they are asked for.
    networks: Vec<OnceLock<Option<(Network, Runnable)>>>,
}

impl Runnable {
    pub fn new(code: ir::Code) -> Runnable {
        let (numerals, functions) = (code.numerals.iter(), code.functions.iter());
        Runnable {
            numerals: numerals.map(|numeral| Nat::from(&**numeral)).collect(),
            routines: functions.map(|one| assemble(&code, one)).collect(),
            networks: (0..code.entries).map(|_| OnceLock::new()).collect(),
            code,
        }
    }

    pub fn numeral(&self, id: NumeralId) -> &Nat {
        &self.numerals[id.index()]
    }

    /// The parts of an `entry` and their code, if several toss coins.
    pub fn network(&self, entry: FunctionId) -> Option<&(Network, Runnable)> {
        let cut = || {
            self.code
                .network(entry)
                .map(|(network, code)| (network, Runnable::new(code)))
        };
        self.networks[entry.index()].get_or_init(cut).as_ref()
    }

    pub fn routine(&self, id: FunctionId) -> &Routine {
        &self.routines[id.index()]
    }
}

pub(crate) struct Interpreter<'a, 'c, 'w> {
    pub runnable: &'a Runnable,
    /// The source of coins. A distribution has none, since it interprets only statements that toss no coin.
    pub coins: Option<&'a mut Coins<'c>>,
    pub meter: &'a mut Meter<'w>,
}

impl<'w> Metered<'w> for Interpreter<'_, '_, 'w> {
    fn meter(&mut self) -> &mut Meter<'w> {
        self.meter
    }
}

impl<'a, 'w> Interpreter<'a, '_, 'w> {
    /// An interpreter for code that tosses no coin.
    #[inline(always)]
    pub fn without_coins(runnable: &'a Runnable, meter: &'a mut Meter<'w>) -> Self {
        Interpreter {
            runnable,
            coins: None,
            meter,
        }
    }

    pub fn call(&mut self, function: FunctionId, arguments: Vec<Cell>) -> Run<Vec<Cell>> {
        let routine = self.runnable.routine(function);
        let mut frame = self.open(routine)?;
        frame.view().set_all(&routine.parameters, arguments);
        self.finish(routine, &mut frame)?;
        Ok(frame.view().take_all(&routine.results))
    }

    /// Pays for a call, and makes its frame.
    pub fn open(&mut self, routine: &Routine) -> Run<Frame> {
        self.meter.progress.steps += 1;
        self.meter
            .spend(CALL + routine.work + routine.words.len() / 4 + 2 * routine.cells)?;
        Ok(Frame::new(routine, self.meter))
    }

    fn finish(&mut self, routine: &Routine, frame: &mut Frame) -> Run<()> {
        self.deeper(|this| this.run(routine, 0..routine.instructions.len(), frame))
    }

    /// Runs an [`Opcode::Invoke`], or without a `function` an [`Opcode::Call`].
    #[inline(never)]
    fn invoke(
        &mut self,
        function: Option<FunctionId>,
        site: &Site,
        mut caller: View<'_>,
    ) -> Run<()> {
        let ((function, captures), arguments) = match function {
            Some(function) => ((function, Vec::new()), &site.inputs[..]),
            None => (caller.take(site.inputs[0]).into_call(), &site.inputs[1..]),
        };
        let routine = self.runnable.routine(function);
        let mut frame = self.open(routine)?;
        let arguments = arguments.iter().map(|argument| caller.take(*argument));
        frame
            .view()
            .set_all(&routine.parameters, captures.into_iter().chain(arguments));
        self.finish(routine, &mut frame)?;
        let mut callee = frame.view();
        let results = routine.results.iter().map(|result| callee.take(*result));
        caller.set_all(&site.outputs, results);
        Ok(())
    }
}
