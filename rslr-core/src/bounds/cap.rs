//! `#[max_degree(k)]`.

use std::collections::HashSet;

use super::analysis::Analysis;
use super::size::{Blame, Role};
use super::{Bound, analyse};
use crate::checked::{DefId, Module};
use crate::error::{Diagnostic, ErrorKind};

/// An error for each `def` whose degree is above its cap.
pub(crate) fn degree_errors(module: &Module) -> Vec<Diagnostic> {
    let capped = |def: &DefId| module[*def].max_degree.is_some() && !module[*def].broken;
    let defs: Vec<DefId> = (0..module.defs.len()).map(DefId).filter(capped).collect();
    let mut analysis = Analysis::new(module, &defs);
    let check = |&def: &DefId| {
        let (cap, attribute) = module[def].max_degree?;
        let (bounds, blame) = analyse(&mut analysis, def);
        let bound = bounds.unrollings();
        (bound.degree() > cap).then(|| {
            let message = format!(
                "the bound on unrollings is `{bound}`, of degree {}, but the cap is {cap}",
                bound.degree()
            );
            let error = Diagnostic::new(ErrorKind::Degree, message, attribute, "the cap");
            let mut shown = HashSet::new();
            let places = blame.iter().filter(|blame| shown.insert(blame.span));
            places
                .fold(error, |error, blame| error.label(blame.span, describe(blame, &bound)))
                .note("a recursion multiplies the cost of its step by the length of its subject")
                .help(format!(
                    "move work out of a step, loop on a shorter number, or allow it with `#[max_degree({})]`",
                    bound.degree()
                ))
        })
    };
    defs.iter().filter_map(check).collect()
}

fn describe(blame: &Blame, whole: &Bound) -> String {
    let amount =
        blame.amount.as_ref().map(|amount| Bound { polynomial: amount.clone(), names: whole.names.clone() });
    match (blame.role, amount) {
        (Role::Recursion, Some(count)) => format!("this runs its step up to {count} times"),
        (Role::Call, Some(count)) => format!("this call takes up to {count} unrollings"),
        (Role::Growth, Some(length)) => format!("this gives a number of up to {length} digits"),
        (Role::Recursion, None) => "through this recursion".to_owned(),
        (Role::Call, None) => "through this call".to_owned(),
        (Role::Growth, None) => "on the result of this".to_owned(),
    }
}
