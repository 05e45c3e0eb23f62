//! Derivations as trees, and as indented text.

use std::collections::BTreeMap;
use std::fmt;

use rslr_core::support::spelling::Spelling;
use rslr_core::support::stack::Deep;

use super::term::Term;
use crate::data::probability::Probability;

/// Text is indented this deep at most, and deeper lines give their depth as a number.
const MAX_INDENT: usize = 40;

/// One of the paper's ways to evaluate a term. On a closed term of base type, `Reduction` and `RfThenNf` have the
/// same distribution.
///
/// ```
/// use rslr::semantics::Relation;
///
/// assert_eq!(format!("{} {}", Relation::Reduction, Relation::Rf), "⇝ ⇓rf");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// `⇝`: any term to its normal forms, by the redex that the result waits for.
    Reduction,
    /// `⇓rf`: a closed term whose type holds no `□`, to an explicit term.
    Rf,
    /// `⇓nf`: a closed, explicit term of base type, to a value.
    Nf,
    /// `⇓`: a closed term of base type to a value, by `⇓rf` and then `⇓nf`.
    RfThenNf,
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Relation::Reduction => "⇝",
            Relation::Rf => "⇓rf",
            Relation::Nf => "⇓nf",
            Relation::RfThenNf => "⇓",
        })
    }
}

/// A rule's conclusion, above the derivations of its premises.
///
/// ```
/// use rslr::semantics::{Budget, Relation, Term};
///
/// let derivation = Term::parse("S1 rand")?.derive(Relation::Nf, [true], Budget::default())?;
/// assert_eq!(derivation.to_string(), "[nf-S1] S1 rand ⇓nf 3  (1/2)\n  [nf-rand] rand ⇓nf 1  (1/2)");
/// assert_eq!((derivation.relation(), derivation.size()), (Relation::Nf, 2));
///
/// let premise = &derivation.premises()[0];
/// assert_eq!(format!("{} {} {:?}", premise.rule(), premise.term(), premise.outcomes()), "nf-rand rand {1: 1/2}");
/// assert!(derivation.to_latex().contains(r"\usepackage{bussproofs}"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Derivation {
    rule: &'static str,
    relation: Relation,
    term: Term,
    outcomes: BTreeMap<Term, Probability>,
    premises: Deep<Vec<Derivation>>,
}

impl Derivation {
    pub(super) fn new(
        rule: &'static str,
        relation: Relation,
        term: Term,
        outcomes: BTreeMap<Term, Probability>,
        premises: Vec<Derivation>,
    ) -> Derivation {
        Derivation {
            rule,
            relation,
            term,
            outcomes,
            premises: Deep::new(premises),
        }
    }

    /// The name of the last rule.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The relation in the conclusion.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// The term on the left of the conclusion.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// The right side of the conclusion: a distribution for `⇝`, and otherwise one term, with this derivation's
    /// probability.
    pub fn outcomes(&self) -> &BTreeMap<Term, Probability> {
        &self.outcomes
    }

    /// The derivations of the last rule's premises, in the order in which they toss their coins.
    pub fn premises(&self) -> &[Derivation] {
        &self.premises
    }

    /// The paper's `|π|`: how many rules the derivation applies.
    pub fn size(&self) -> u64 {
        self.lines().count() as u64
    }

    /// This derivation and all inside it, each before its premises and with its depth.
    fn lines(&self) -> impl Iterator<Item = (usize, &Derivation)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            pending.pop().inspect(|(depth, derivation)| {
                pending.extend(
                    derivation
                        .premises
                        .iter()
                        .rev()
                        .map(|premise| (depth + 1, premise)),
                )
            })
        })
    }

    /// The text, with terms in the given spelling. `Display` uses the paper's.
    pub fn spelled(&self, spelling: Spelling) -> impl fmt::Display + use<> {
        let line = |(depth, derivation): (usize, &Derivation)| {
            let Derivation {
                rule,
                relation,
                term,
                outcomes,
                ..
            } = derivation;
            let outcome = |(term, probability): (&Term, &Probability)| match relation {
                Relation::Reduction => format!("{}: {probability}", term.spelled(spelling)),
                _ => format!("{}  ({probability})", term.spelled(spelling)),
            };
            let outcomes = outcomes.iter().map(outcome).collect::<Vec<_>>().join(", ");
            let outcomes = if *relation == Relation::Reduction {
                format!("{{{outcomes}}}")
            } else {
                outcomes
            };
            let indent = "  ".repeat(depth.min(MAX_INDENT))
                + &if depth > MAX_INDENT {
                    format!("{depth}: ")
                } else {
                    String::new()
                };
            format!(
                "{indent}[{rule}] {} {relation} {outcomes}",
                term.spelled(spelling)
            )
        };
        self.lines().map(line).collect::<Vec<_>>().join("\n")
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spelled(Spelling::Paper).fmt(f)
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
