//! A reduction that the user steers.
//!
//! A request's `steps` are words with dots between them:
//!
//! | word | takes |
//! |---|---|
//! | `2`, `2-1` | the redex of that index, with that outcome |
//! | `rest`, `rest-5` | the needed redexes, or the first five, on the seed's coins after those that the draws so far use up |
//! | `end`, `end-5` | the same from the seed's first coin. Only links of an earlier release start with this. |

use std::ops::Range;

use rslr::semantics::{Budget, Redex, Step, Term};
use rslr::{BigUint, Nat, Probability, Spelling};
use serde_json::{Value as Json, json};

use crate::chart::fraction;
use crate::paper::{GLIMPSE_CHARACTERS, in_full, term};
use crate::places::Units;
use crate::problem::{Failure, Result, clipped};
use crate::request::Request;

const SHOWN_STEPS: usize = 200;

/// The steps from a term, each with the whole term after it.
struct Way {
    start: Term,
    steps: Vec<(Redex, Term)>,
    /// The words for all steps but the last.
    back: String,
}

/// The term after the request's steps, with the way there and the redexes that it has.
pub fn trace(request: &Request) -> Result<Json> {
    let start = term(request)?;
    let parked = request.parked.as_ref().filter(|_| request.steps.is_empty());
    let parked = parked.filter(|parked| term(parked).is_ok_and(|before| before == start));
    let words = parked.map_or(&request.steps, |parked| &parked.steps);
    let way = replay(start, words, request)?;
    let now = way.after(way.steps.len());
    let (text, needed) = (in_full(now)?, now.needed_redex().map(|redex| redex.path()));
    let units = Units::of(&text);
    let redex = |(redex, bytes): (Redex, Range<usize>)| {
        json!({
            "rule": redex.rule(),
            "glimpse": clipped(&text[bytes.clone()], 60),
            "range": units.range(bytes),
            "ways": redex.ways().to_string(),
            "isNeeded": Some(redex.path()) == needed,
        })
    };
    let redexes = now
        .redexes()
        .into_iter()
        .zip(now.redex_ranges(Spelling::Paper));
    let shown = way.steps.len().saturating_sub(SHOWN_STEPS)..way.steps.len();
    let ways: BigUint = way.steps.iter().map(|(redex, _)| redex.ways()).product();
    Ok(json!({
        "history": shown.map(|index| way.step(index)).collect::<Json>(),
        "count": way.steps.len(),
        "steps": words,
        "back": way.back,
        "probability": fraction(&Probability::new(1_u8, ways)),
        "redexes": redexes.map(redex).collect::<Json>(),
        "term": text,
    }))
}

fn replay(start: Term, words: &str, request: &Request) -> Result<Way> {
    let mut way = Way {
        start,
        steps: Vec::new(),
        back: String::new(),
    };
    let words: Vec<&str> = words.split('.').filter(|word| !word.is_empty()).collect();
    for (place, word) in words.iter().enumerate() {
        let (now, before) = (way.after(way.steps.len()), way.steps.len());
        let wrong = || {
            Failure::said(format!(
                "step {} names no redex or no outcome of this term",
                before + 1
            ))
        };
        let (head, number) = word
            .split_once('-')
            .map_or((*word, None), |(head, number)| (head, Some(number)));
        if let "rest" | "end" = head {
            let mut coins = rslr::coins(request.rng()?);
            let draws = way
                .steps
                .iter()
                .filter(|(redex, _)| head == "rest" && redex.ways() > BigUint::ONE);
            for (draw, _) in draws {
                draw.subterm().trace(coins.by_ref(), Budget::default())?;
            }
            let count = number
                .map_or(Ok(usize::MAX), str::parse)
                .map_err(|_| wrong())?;
            let rest = now.trace(coins, Budget::default())?.into_iter().take(count);
            way.steps
                .extend(rest.map(|Step { redex, result, .. }| (redex, result)));
        } else {
            let redex = head
                .parse()
                .ok()
                .and_then(|index| now.redexes().into_iter().nth(index));
            let (redex, outcome) = redex
                .zip(number.unwrap_or("0").parse::<Nat>().ok())
                .ok_or_else(wrong)?;
            if BigUint::from(&outcome) >= redex.ways() {
                let last = redex.ways() - 1_u8;
                return Err(Failure::said(format!(
                    "step {} has no such outcome: its outcomes are 0 to {last}",
                    before + 1
                )));
            }
            let result = redex.result(outcome, Budget::default())?;
            way.steps.push((redex, result));
        }
        if let Some(kept) = (way.steps.len() - before).checked_sub(1) {
            let shorter = (kept > 0).then(|| format!("{head}-{kept}"));
            way.back = [&words[..place], shorter.as_deref().as_slice()]
                .concat()
                .join(".");
        }
    }
    Ok(way)
}

impl Way {
    fn after(&self, steps: usize) -> &Term {
        steps
            .checked_sub(1)
            .map_or(&self.start, |last| &self.steps[last].1)
    }

    /// The term before a step in three parts, of which the second is the redex, and what a coin or a draw gave.
    fn step(&self, index: usize) -> Json {
        let (before, (redex, after)) = (self.after(index), &self.steps[index]);
        let (text, path) = (before.to_string(), redex.path());
        let place = before
            .redexes()
            .iter()
            .position(|other| other.path() == path);
        let bytes = before
            .redex_ranges(Spelling::Paper)
            .swap_remove(place.expect("it is one of them"));
        let outcome = (redex.ways() > BigUint::ONE).then(|| {
            // The numeral stands where the draw did, but that it needs no brackets.
            let after = after.to_string();
            let same = text[..bytes.start]
                .bytes()
                .zip(after.bytes())
                .take_while(|(one, other)| one == other);
            let digits: String = after[same.count()..]
                .chars()
                .take_while(char::is_ascii_digit)
                .collect();
            clipped(&digits, GLIMPSE_CHARACTERS)
        });
        let room = GLIMPSE_CHARACTERS / 2;
        let left: String = clipped(
            &text[..bytes.start].chars().rev().collect::<String>(),
            room / 2,
        )
        .chars()
        .rev()
        .collect();
        json!({
            "parts": [left, clipped(&text[bytes.clone()], room), clipped(&text[bytes.end..], room / 2)],
            "rule": redex.rule(),
            "outcome": outcome,
        })
    }
}
