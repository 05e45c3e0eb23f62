//! `#[max_degree(k)]`.

use std::collections::HashSet;

use rslr_runtime::bounds::Bounds;

use super::analysis::Precision;
use super::attempts::{Finding, analyse};
use super::blame::{Blame, Culprit};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::limits;
use crate::tree::{DefId, Module};

const ARITHMETIC_GROWS: &str = "a sum counts as one digit longer than its operands, so a total that is kept in a step counts as \
    growing with each round, unless a `%` or a mask cuts it back";

/// An error for each `def` whose degree is above its cap.
pub(crate) fn degree_errors(module: &Module) -> Vec<Diagnostic> {
    let capped = |def: &DefId| module[*def].max_degree.is_some() && !module[*def].broken;
    let defs: Vec<DefId> = module.defs.ids().filter(capped).collect();
    let findings = defs.iter().zip(analyse(module, &defs));
    let errors =
        findings.filter_map(|(def, (bounds, finding))| error(module, *def, &bounds, &finding));
    errors.take(limits::ERRORS + 1).collect()
}

fn error(module: &Module, def: DefId, bounds: &Bounds, finding: &Finding) -> Option<Diagnostic> {
    let (what, bound) = if bounds.arithmetic().degree() > bounds.unrollings().degree() {
        ("arithmetic", bounds.arithmetic())
    } else {
        ("unrollings", bounds.unrollings())
    };
    let (cap, attribute) = module[def]
        .max_degree
        .filter(|(cap, _)| bound.degree() > *cap)?;
    if finding.precision != Some(Precision::Fine) {
        let message = format!(
            "showing that the degree is at most {cap} passes {}",
            module.budget
        );
        let error = Diagnostic::new(ErrorKind::Limit, message, attribute, "the cap");
        return Some(
            error.help(
                "remove the cap, or pass fewer functions through `def`s that call one another",
            ),
        );
    }
    let degree = bound.degree();
    let message =
        format!("the bound on {what} is `{bound}`, of degree {degree}, but the cap is {cap}");
    let error = Diagnostic::new(ErrorKind::Degree, message, attribute, "the cap");
    let mut shown = HashSet::new();
    let places = finding
        .cost
        .blame
        .iter()
        .filter(|blame| shown.insert(blame.span));
    let error = places.fold(error, |error, blame| {
        error.label(blame.span, describe(blame, bounds.arguments()))
    });
    let error =
        error.note("a recursion multiplies the cost of its step by the length of its subject");
    let error = if what == "arithmetic" {
        error.note(ARITHMETIC_GROWS)
    } else {
        error
    };
    Some(error.help(format!(
        "move work out of a step, loop on a shorter number, or allow it with `#[max_degree({degree})]`"
    )))
}

fn describe(blame: &Blame, names: &[String]) -> String {
    let amount = blame
        .amount
        .as_ref()
        .map(|amount| amount.named(names.into()));
    match (blame.culprit, amount) {
        (Culprit::Recursion, Some(count)) => format!("this runs its step up to {count} times"),
        (Culprit::Call, Some(count)) => format!("this call takes up to {count} unrollings"),
        (Culprit::Growth, Some(length)) => format!("this gives a number of up to {length} digits"),
        (Culprit::Arithmetic, _) => "this works through the digits of its operands".to_owned(),
        (Culprit::Recursion, None) => "through this recursion".to_owned(),
        (Culprit::Call, None) => "through this call".to_owned(),
        (Culprit::Growth, None) => "on the result of this".to_owned(),
    }
}
