//! `rslr expand`, `rslr trace`, `rslr unroll` and `rslr derive`: the paper's calculus and its relations at work.

use std::io::Write;

use rslr::Spelling;
use rslr::semantics::{Budget, Relation, SemanticsError, Term};

use crate::failure::Failure;
use crate::load::load;
use crate::options::{Derive, Expand, Judgement, Paper};
use crate::progress::with_progress;

type Coins<'c> = Box<dyn Iterator<Item = bool> + 'c>;

impl Paper {
    /// Runs `work` on the program, applied to its arguments.
    fn study<T>(
        &self,
        work: impl FnOnce(&Term, Coins<'_>, Budget) -> Result<T, SemanticsError>,
    ) -> Result<(Term, T), Failure> {
        let (loaded, budget) = (load(&self.input)?, Budget::new(self.budget));
        let term = loaded.program()?.apply(&loaded.arguments, budget)?;
        let result = with_progress("working", None, |_| {
            work(&term, self.chance.coins(), budget)
        })?;
        Ok((term, result))
    }

    fn spelling(&self) -> Spelling {
        spelling(self.ascii)
    }
}

fn spelling(is_ascii: bool) -> Spelling {
    if is_ascii {
        Spelling::Ascii
    } else {
        Spelling::Paper
    }
}

pub fn expand(options: &Expand, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    if !loaded.arguments.is_empty() {
        return Err(Failure::Usage(
            "`expand` takes no arguments for the program: give them when you run its output".into(),
        ));
    }
    let text = loaded
        .entry()?
        .expansion(spelling(options.ascii))
        .map_err(Failure::Rejected)?;
    Ok(writeln!(out, "{text}")?)
}

pub fn trace(options: &Paper, out: &mut dyn Write) -> Result<(), Failure> {
    let (term, steps) = options.study(|term, coins, budget| term.trace(coins, budget))?;
    let width = steps
        .iter()
        .map(|step| step.redex.rule().len())
        .max()
        .unwrap_or(0);
    writeln!(out, "{:width$}    {}", "", term.spelled(options.spelling()))?;
    for step in steps {
        writeln!(
            out,
            "{:width$}  → {}",
            step.redex.rule(),
            step.result.spelled(options.spelling())
        )?;
    }
    Ok(())
}

pub fn unroll(options: &Paper, out: &mut dyn Write) -> Result<(), Failure> {
    let (_, (explicit, _)) =
        options.study(|term, coins, budget| term.evaluate(Relation::Rf, coins, budget))?;
    Ok(writeln!(out, "{}", explicit.spelled(options.spelling()))?)
}

pub fn derive(options: &Derive, out: &mut dyn Write) -> Result<(), Failure> {
    let relation = match options.relation {
        Judgement::Both => Relation::RfThenNf,
        Judgement::Rf => Relation::Rf,
        Judgement::Nf => Relation::Nf,
        Judgement::Reduction => Relation::Reduction,
    };
    let (_, derivation) = options
        .paper
        .study(|term, coins, budget| term.derive(relation, coins, budget))?;
    Ok(if options.latex {
        write!(out, "{}", derivation.to_latex())
    } else {
        writeln!(out, "{}", derivation.spelled(options.paper.spelling()))
    }?)
}
