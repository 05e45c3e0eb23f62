//! The paper's relations: a reduction that the user steers, `⇓rf`, and derivations.

use rslr::semantics::{Budget, Derivation, Redex, Relation, Step, Term};
use rslr::{BigUint, Nat, Probability, Spelling};
use serde_json::{Value as Json, json};

use crate::chart::fraction;
use crate::places::Units;
use crate::problem::{Failure, Result, clipped};
use crate::request::{Call, Request};

/// A tenth of the default, since all of a derivation is printed at each edit.
const DERIVATION_BUDGET: Budget = Budget::new(500_000);
/// The characters of the term at hand, and of each of the others.
const TERM_CHARACTERS: usize = 50_000;
const GLIMPSE_CHARACTERS: usize = 400;
const SHOWN_STEPS: usize = 200;
const DRAWN_RULES: u64 = 2000;
const DRAWN_LEVELS: usize = 150;

fn term(request: &Request) -> Result<Term> {
    let Call { program, arguments } = request.call()?;
    Ok(program.apply(arguments, Budget::default())?)
}

fn glimpse(term: &Term) -> String {
    clipped(&term.to_string(), GLIMPSE_CHARACTERS)
}

fn in_full(term: &Term) -> Result<String> {
    let text = term.to_string();
    match text.chars().count() {
        ..=TERM_CHARACTERS => Ok(text),
        length => Err(Failure::said(format!(
            "the term has {length} characters, and the page shows up to {TERM_CHARACTERS}: use shorter arguments"
        ))),
    }
}

/// The term after the request's steps, with the way there and the redexes that it has.
pub fn trace(request: &Request) -> Result<Json> {
    let start = term(request)?;
    let steps = replay(&start, request)?;
    let now = steps.last().map_or(&start, |(_, term)| term);
    let (text, needed) = (in_full(now)?, now.needed_redex().map(|redex| redex.path()));
    let units = Units::of(&text);
    let redex = |(redex, bytes): (Redex, std::ops::Range<usize>)| {
        json!({
            "rule": redex.rule(),
            "glimpse": clipped(&text[bytes.clone()], 60),
            "range": units.range(bytes),
            "ways": redex.ways().to_string(),
            "isNeeded": Some(redex.path()) == needed,
        })
    };
    let redexes: Vec<Json> = now
        .redexes()
        .into_iter()
        .zip(now.redex_ranges(Spelling::Paper))
        .map(redex)
        .collect();
    let befores = [&start]
        .into_iter()
        .chain(steps.iter().map(|(_, term)| term));
    let history = befores
        .zip(&steps)
        .skip(steps.len().saturating_sub(SHOWN_STEPS));
    let history = history
        .map(|(before, (redex, _))| json!({ "term": glimpse(before), "rule": redex.rule() }));
    let ways: BigUint = steps.iter().map(|(redex, _)| redex.ways()).product();
    Ok(json!({
        "history": history.collect::<Vec<_>>(),
        "steps": steps.len(),
        "probability": fraction(&Probability::new(1_u8, ways)),
        "term": text,
        "redexes": redexes,
    }))
}

/// Each step is `2` for the redex of that index, `2-1` for it with that outcome, or `end` for the rest on the seed's coins.
fn replay(start: &Term, request: &Request) -> Result<Vec<(Redex, Term)>> {
    let mut steps: Vec<(Redex, Term)> = Vec::new();
    for word in request.steps.split('.').filter(|word| !word.is_empty()) {
        let now = steps.last().map_or(start, |(_, term)| term);
        if word == "end" {
            let rest = now.trace(rslr::coins(request.rng()?), Budget::default())?;
            steps.extend(
                rest.into_iter()
                    .map(|Step { redex, result, .. }| (redex, result)),
            );
            continue;
        }
        let (index, outcome) = word.split_once('-').unwrap_or((word, "0"));
        let redex = index
            .parse()
            .ok()
            .and_then(|index| now.redexes().into_iter().nth(index));
        let (redex, outcome) = redex.zip(outcome.parse::<Nat>().ok()).ok_or_else(|| {
            Failure::said(format!(
                "step {} names no redex or no outcome of this term",
                steps.len() + 1
            ))
        })?;
        let result = redex.result(outcome, Budget::default())?;
        steps.push((redex, result));
    }
    Ok(steps)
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

pub fn derive(request: &Request) -> Result<Json> {
    let relation = match request.relation.as_str() {
        "rf" => Relation::Rf,
        "nf" => Relation::Nf,
        "reduction" => Relation::Reduction,
        _ => Relation::RfThenNf,
    };
    let derivation =
        term(request)?.derive(relation, rslr::coins(request.rng()?), DERIVATION_BUDGET)?;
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
