//! From a checked tree to finished code, within the program's budget.

use super::{Code, Pass, Purpose, lower, passes};
use crate::support::budget::{self, Spent};
use crate::tree::{DefId, Module};

impl Code {
    /// Compiles these first-order `def`s.
    ///
    /// # Errors
    ///
    /// If even unoptimised code is more than the module's budget covers.
    pub fn new(module: &Module, entries: &[DefId], purpose: Purpose) -> Result<Code, Spent> {
        Code::observed(module, entries, purpose, &mut |_, _| {})
    }

    /// The code before any pass, which neither the macro nor the engine can take yet.
    ///
    /// # Errors
    ///
    /// If lowering takes more than half of what is left of the allowance.
    pub fn lowered(module: &Module, entries: &[DefId]) -> Result<Code, Spent> {
        budget::within(budget::left() / 2, || lower::lower(module, entries))
    }

    /// Like [`Self::new`], and shows `observe` the code after each pass that may have changed it.
    ///
    /// # Errors
    ///
    /// If even unoptimised code is more than the module's budget covers.
    pub fn observed(
        module: &Module,
        entries: &[DefId],
        purpose: Purpose,
        observe: &mut dyn FnMut(Pass, &mut Code),
    ) -> Result<Code, Spent> {
        budget::within(module.budget.for_lowering().min(budget::left()), || {
            let mut code = Code::lowered(module, entries)?;
            passes::run(&mut code, purpose, observe)?;
            Ok(code)
        })
    }
}
