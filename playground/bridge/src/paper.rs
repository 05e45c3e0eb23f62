//! The paper's big-step relations: `⇓rf`, and derivations.

use rslr::semantics::{Budget, Derivation, Relation, Term};
use serde_json::{Value as Json, json};

use crate::chart::fraction;
use crate::problem::{Failure, Result, clipped};
use crate::request::{Call, Request};

/// A tenth of the default, since all of a derivation is printed at each edit.
const DERIVATION_BUDGET: Budget = Budget::new(500_000);
/// The characters of the term at hand, and of each of the others.
const TERM_CHARACTERS: usize = 50_000;
pub const GLIMPSE_CHARACTERS: usize = 400;
const DRAWN_RULES: u64 = 2000;
const DRAWN_LEVELS: usize = 150;

pub fn term(request: &Request) -> Result<Term> {
    let Call { program, arguments } = request.call()?;
    Ok(program.apply(arguments, Budget::default())?)
}

fn glimpse(term: &Term) -> String {
    clipped(&term.to_string(), GLIMPSE_CHARACTERS)
}

pub fn in_full(term: &Term) -> Result<String> {
    let text = term.to_string();
    match text.chars().count() {
        ..=TERM_CHARACTERS => Ok(text),
        length => Err(Failure::said(format!(
            "the term has {length} characters, and the page shows up to {TERM_CHARACTERS}: use shorter arguments"
        ))),
    }
}

pub fn unroll(request: &Request) -> Result<Json> {
    let term = term(request)?;
    let (explicit, probability) =
        term.evaluate(Relation::Rf, rslr::coins(request.rng()?), Budget::default())?;
    Ok(json!({
        "term": glimpse(&term),
        "explicit": in_full(&explicit)?,
        "size": explicit.size(),
        "probability": fraction(&probability),
    }))
}

/// It gives `null` where the relation is `⇓nf`, and the term must be unrolled first.
pub fn derive(request: &Request) -> Result<Json> {
    let relation = match request.relation.as_str() {
        "rf" => Relation::Rf,
        "nf" => Relation::Nf,
        "reduction" => Relation::Reduction,
        _ => Relation::RfThenNf,
    };
    let term = term(request)?;
    if relation == Relation::Nf && !term.is_explicit() {
        return Ok(Json::Null);
    }
    let derivation = term.derive(relation, rslr::coins(request.rng()?), DERIVATION_BUDGET)?;
    let rules = derivation.size();
    Ok(
        json!({ "rules": rules, "tree": (rules <= DRAWN_RULES).then(|| tree(&derivation, DRAWN_LEVELS)), "latex": derivation.to_latex() }),
    )
}

/// Unless it has more than so many `levels`.
fn tree(derivation: &Derivation, levels: usize) -> Option<Json> {
    let above = levels.checked_sub(1)?;
    let outcome = |(term, probability)| json!({ "term": glimpse(term), "probability": fraction(probability) });
    let mut node = json!({
        "rule": derivation.rule(),
        "term": glimpse(derivation.term()),
        "relation": derivation.relation().to_string(),
        "outcomes": derivation.outcomes().iter().map(outcome).collect::<Vec<_>>(),
    });
    // `json!` would copy each premise again at every level.
    node["premises"] = derivation
        .premises()
        .iter()
        .map(|premise| tree(premise, above))
        .collect::<Option<_>>()?;
    Some(node)
}
