//! Multistep reduction, `t ⇝ D`.

use std::collections::BTreeMap;

use rslr_core::support::stack::grow;

use super::budget::{Budget, Fuel, Result, SemanticsError};
use super::chance::Chance;
use super::derivation::{Derivation, Relation};
use super::reduction::Redex;
use super::term::Term;
use crate::data::probability::Probability;

/// One step of a reduction. See [`Term::trace`] for an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The redex that the step reduced.
    pub redex: Redex,
    /// The whole term after the step.
    pub result: Term,
}

impl Term {
    /// `t ⇝ D` by a strategy of your own, which picks from the [`redexes`](Term::redexes) by index.
    ///
    /// ```
    /// use rslr::semantics::{Budget, Relation, Term};
    ///
    /// let term = Term::parse("(λx:■N. S1 (P 5)) rand")?;
    /// let innermost = term.reduce_with(|redexes| redexes.len() - 1, Budget::default())?;
    /// assert_eq!(innermost, term.outcomes(Relation::Reduction, Budget::default())?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the budget is spent, or the strategy picks an index that is not there.
    pub fn reduce_with(
        &self,
        mut strategy: impl FnMut(&[Redex]) -> usize,
        budget: Budget,
    ) -> Result<BTreeMap<Term, Probability>> {
        self.normal_forms(budget, &mut |term, fuel| {
            let redexes = term.redexes();
            fuel.spend(redexes.len() as u64)?;
            let index = strategy(&redexes);
            let missing = || {
                SemanticsError::Undefined(format!(
                    "the strategy picked index {index} of {} redexes",
                    redexes.len()
                ))
            };
            redexes.get(index).cloned().ok_or_else(missing)
        })
    }

    pub(super) fn reduce(&self, budget: Budget) -> Result<BTreeMap<Term, Probability>> {
        self.normal_forms(budget, &mut |term, _| {
            Ok(term.needed_redex().expect("the term is not normal"))
        })
    }

    /// Takes each term to its next coin or draw. All terms of a round have then tossed as many, and equal ones merge.
    fn normal_forms(
        &self,
        budget: Budget,
        pick: &mut dyn FnMut(&Term, &mut Fuel) -> Result<Redex>,
    ) -> Result<BTreeMap<Term, Probability>> {
        let (mut fuel, mut normal_forms) = (Fuel::new(budget), BTreeMap::new());
        let mut round = BTreeMap::from([(self.clone(), Probability::ONE)]);
        while !round.is_empty() {
            'terms: for (mut term, probability) in std::mem::take(&mut round) {
                while !term.is_normal() {
                    let mut results = pick(&term, &mut fuel)?.fire_each_way(&mut fuel)?;
                    if results.len() > 1 {
                        let share = probability * Probability::new(1_u8, results.len());
                        results
                            .into_iter()
                            .try_for_each(|result| add(&mut round, result, &share, &mut fuel))?;
                        continue 'terms;
                    }
                    term = results.remove(0);
                }
                add(&mut normal_forms, term, &probability, &mut fuel)?;
            }
        }
        Ok(normal_forms)
    }

    /// The steps to a normal form, on the given coins. Each fires the redex that the result waits for, and a
    /// function is passed unevaluated, so coins may be used in another order than sampling uses them.
    ///
    /// ```
    /// use rslr::semantics::{Budget, Term};
    ///
    /// let steps = Term::parse("S0 rand")?.trace([true], Budget::default())?;
    /// let shown: Vec<String> = steps.iter().map(|step| format!("{}: {}", step.redex.rule(), step.result)).collect();
    /// assert_eq!(shown, ["rand: S0 1", "S0: 2"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the budget or the coins are spent.
    pub fn trace(
        &self,
        coins: impl IntoIterator<Item = bool>,
        budget: Budget,
    ) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        self.follow(
            &mut Chance::of_coins(&mut coins.into_iter()),
            &mut Fuel::new(budget),
            &mut |step, fuel| {
                fuel.spend(step.result.tree.nodes)
                    .map(|()| steps.push(step))
            },
        )?;
        Ok(steps)
    }

    /// The normal form on these coins.
    pub(super) fn follow(
        &self,
        chance: &mut Chance<'_>,
        fuel: &mut Fuel,
        visit: &mut dyn FnMut(Step, &mut Fuel) -> Result<()>,
    ) -> Result<Term> {
        let mut term = self.clone();
        while let Some(redex) = term.needed_redex() {
            term = redex.fire(chance.draw(&redex.ways(), fuel)?, fuel)?;
            visit(
                Step {
                    redex,
                    result: term.clone(),
                },
                fuel,
            )?;
        }
        Ok(term)
    }

    /// The two rules of `⇝`, as a tree.
    pub(super) fn derive_reduction(&self, fuel: &mut Fuel) -> Result<Derivation> {
        fuel.spend(self.tree.nodes)?;
        let Some(redex) = self.needed_redex() else {
            return Ok(Derivation::new(
                "normal",
                Relation::Reduction,
                self.clone(),
                [(self.clone(), Probability::ONE)].into(),
                Vec::new(),
            ));
        };
        let premises = redex
            .fire_each_way(fuel)?
            .iter()
            .map(|result| grow(|| result.derive_reduction(fuel)))
            .collect::<Result<Vec<_>>>()?;
        let (mut outcomes, share) = (BTreeMap::new(), Probability::new(1_u8, premises.len()));
        for (term, probability) in premises.iter().flat_map(Derivation::outcomes) {
            fuel.spend(term.tree.nodes)?;
            add(&mut outcomes, term.clone(), &(probability * &share), fuel)?;
        }
        Ok(Derivation::new(
            redex.rule(),
            Relation::Reduction,
            self.clone(),
            outcomes,
            premises,
        ))
    }
}

pub(super) fn add(
    outcomes: &mut BTreeMap<Term, Probability>,
    term: Term,
    probability: &Probability,
    fuel: &mut Fuel,
) -> Result<()> {
    let total = outcomes.entry(term).or_insert(Probability::ZERO);
    *total += probability;
    // To reduce a fraction takes a gcd with the odd part of its denominator.
    let denominator = total.denominator();
    let odd = denominator.bits() - denominator.trailing_zeros().unwrap_or(0);
    fuel.spend(denominator.bits() / 1024 + odd * (odd / 64) / 100)
}
