//! Small changes to the text of a term. Unlike the generator's faults, nobody knows beforehand which of them are faults.

use std::ops::Range;

use rand::RngExt;
use rslr_testing::SplitMix64;

/// The bytes to replace, and what takes their place.
type Change<'t> = (Range<usize>, &'t str);

/// For each kind of change, the term with one such change at a random place, if it has a place for one.
pub fn mutants(term: &str, rng: &mut SplitMix64) -> Vec<String> {
    let kinds = [
        replacing(term, "[]", ""),
        [
            replacing(term, ": N", ": []N"),
            replacing(term, ": (", ": []("),
        ]
        .concat(),
        replacing(term, "(N ->", "([]N ->"),
        // A product may then be unbounded, and one that was cut back may no longer be.
        [" + ", " % ", " & ", " < "]
            .map(|sign| replacing(term, sign, " * "))
            .concat(),
        other_variables(term, |_| true),
        // Most other changes to a variable break a type's shape.
        other_variables(term, |same_type| same_type),
    ];
    let mut apply = |changes: &Vec<Change<'_>>| {
        let (place, new) = &changes[rng.random_range(0..changes.len())];
        [&term[..place.start], new, &term[place.end..]].concat()
    };
    kinds
        .iter()
        .filter(|changes| !changes.is_empty())
        .map(&mut apply)
        .collect()
}

fn replacing<'t>(term: &str, old: &str, new: &'t str) -> Vec<Change<'t>> {
    let change = |(start, _)| (start..start + old.len(), new);
    term.match_indices(old).map(change).collect()
}

struct Binder<'t> {
    name: &'t str,
    ty: &'t str,
    /// How many brackets are open around it.
    depth: usize,
}

/// Each way to put a variable in the place of another, of a numeral or of `S0`, `S1` or `P`. `wanted` is told whether the
/// two have one type.
fn other_variables(term: &str, wanted: fn(bool) -> bool) -> Vec<Change<'_>> {
    let is_in_word = |c: char| c.is_alphanumeric() || "_'#".contains(c);
    let (mut changes, mut scope, mut depth, mut at) = (Vec::new(), Vec::<Binder<'_>>::new(), 0, 0);
    while let Some(rest) = term.get(at..).filter(|rest| !rest.is_empty()) {
        let word = &rest[..rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()).max(1)];
        let ty = match word {
            "fn" => {
                let (binder, _) = rest.split_once(". ").unwrap();
                let (name, ty) = binder["fn ".len()..].split_once(": ").unwrap();
                let ty = ty.trim_start_matches("[]");
                scope.extend((name != "_").then_some(Binder { name, ty, depth }));
                at += binder.len();
                continue;
            }
            "(" => {
                depth += 1;
                None
            }
            ")" => {
                depth -= 1;
                scope.retain(|binder| binder.depth <= depth);
                None
            }
            "S0" | "S1" | "P" => Some("(N -> N)"),
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => Some("N"),
            _ => scope
                .iter()
                .rfind(|binder| binder.name == word)
                .map(|binder| binder.ty),
        };
        let others = scope.iter().filter(|other| other.name != word);
        let fitting = others.filter(|other| ty.is_some_and(|ty| wanted(ty == other.ty)));
        changes.extend(fitting.map(|other| (at..at + word.len(), other.name)));
        at += word.len();
    }
    changes
}
