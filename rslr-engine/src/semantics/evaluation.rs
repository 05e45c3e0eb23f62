//! Running a relation: on given coins, over all coins, or with its derivation.

use std::collections::BTreeMap;

use rslr_core::support::stack::grow;
use rustc_hash::FxHashMap;

use super::budget::{Budget, Fuel, Result, SemanticsError};
use super::chance::{Chance, Listing, Odds};
use super::derivation::{Derivation, Relation};
use super::multistep::add;
use super::print::Scope;
use super::term::Term;
use super::tree::Tree;
use crate::data::probability::Probability;

/// One derivation of `⇓rf` or `⇓nf`, while it is being found. Its premises are found from left to right.
pub(super) struct Evaluator<'e, 'c> {
    pub chance: &'e mut Chance<'c>,
    pub fuel: &'e mut Fuel,
    /// The binders that `⇓rf` has gone under. Kept only for a derivation.
    pub scope: Scope,
    /// The premises so far of the rule that is being applied, if a derivation is wanted.
    pub premises: Option<Vec<Derivation>>,
    /// What `⇓rf` gave without a coin, and so gives on all coins. A derivation does not use this.
    known: &'e mut Known,
}

type Known = FxHashMap<Tree, Tree>;

/// The name of the rule that applied, and what it gave.
pub(super) type Conclusion = Result<(&'static str, Tree)>;

impl Evaluator<'_, '_> {
    /// Derives `term` by `rule`, which derives its premises in turn.
    pub fn judge(
        &mut self,
        relation: Relation,
        term: &Tree,
        rule: impl FnOnce(&mut Self) -> Conclusion,
    ) -> Result<Tree> {
        self.fuel.spend(1)?;
        let may_remember = relation == Relation::Rf && self.premises.is_none();
        if let Some(result) = self.known.get(term).filter(|_| may_remember) {
            return Ok(result.clone());
        }
        let choices = self.chance.choices;
        let before = self
            .premises
            .as_mut()
            .map(|siblings| (std::mem::take(siblings), self.chance.odds()));
        let (name, result) = grow(|| rule(self))?;
        self.fuel.admit(result.nodes)?;
        if may_remember && self.chance.choices == choices {
            self.known.insert(term.clone(), result.clone());
        }
        if let (Some(premises), Some((siblings, odds))) = (&mut self.premises, before) {
            self.fuel.spend(term.nodes.saturating_add(result.nodes))?;
            let term = Term {
                tree: term.clone(),
                scope: self.scope.clone(),
            };
            let outcome = (
                term.with(result.clone()),
                self.chance.probability_since(&odds),
            );
            let derivation = Derivation::new(
                name,
                relation,
                term,
                [outcome].into(),
                std::mem::replace(premises, siblings),
            );
            premises.push(derivation);
        }
        Ok(result)
    }

    fn run(&mut self, relation: Relation, term: &Term) -> Result<Tree> {
        match relation {
            Relation::Reduction => Ok(term
                .follow(self.chance, self.fuel, &mut |_, _| Ok(()))?
                .tree),
            Relation::Rf => self.rf(&term.tree),
            Relation::Nf => self.nf(&term.tree),
            Relation::RfThenNf => self.judge(relation, &term.tree, |evaluator| {
                Ok(("rf-nf", evaluator.rf_then_nf(&term.tree)?))
            }),
        }
    }

    pub fn rf_then_nf(&mut self, term: &Tree) -> Result<Tree> {
        let explicit = self.rf(term)?;
        self.nf(&explicit)
    }
}

impl Term {
    /// The term that `relation` gives on these coins, and the probability of the coins that it used. A uniform draw
    /// takes its coins as in sampling, and counts as exactly uniform.
    ///
    /// ```
    /// use rslr::semantics::{Budget, Relation, Term};
    ///
    /// let term = Term::parse("recursion 0b11 rand (λ_. S1)")?;
    /// let (explicit, _) = term.evaluate(Relation::Rf, [], Budget::default())?;
    /// assert_eq!(explicit.to_string(), "S1 (S1 rand)");
    /// let (value, probability) = explicit.evaluate(Relation::Nf, [true], Budget::default())?;
    /// assert_eq!(format!("{value} {probability}"), "7 1/2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the budget or the coins are spent, or the [`Relation`] is not defined for this term.
    pub fn evaluate(
        &self,
        relation: Relation,
        coins: impl IntoIterator<Item = bool>,
        budget: Budget,
    ) -> Result<(Term, Probability)> {
        self.admit(relation)?;
        self.evaluate_on(
            relation,
            Chance::of_coins(&mut coins.into_iter()),
            &mut Fuel::new(budget),
            &mut Known::default(),
        )
    }

    fn evaluate_on(
        &self,
        relation: Relation,
        mut chance: Chance<'_>,
        fuel: &mut Fuel,
        known: &mut Known,
    ) -> Result<(Term, Probability)> {
        let result = Evaluator {
            chance: &mut chance,
            fuel,
            scope: Scope::default(),
            premises: None,
            known,
        }
        .run(relation, self)?;
        Ok((self.with(result), chance.probability_since(&Odds::CERTAIN)))
    }

    /// All that `relation` can give, each with its probability. The [module](super) has an example.
    ///
    /// # Errors
    ///
    /// If the budget is spent, or the [`Relation`] is not defined for this term.
    pub fn outcomes(
        &self,
        relation: Relation,
        budget: Budget,
    ) -> Result<BTreeMap<Term, Probability>> {
        if relation == Relation::Reduction {
            return self.reduce(budget);
        }
        self.admit(relation)?;
        let (mut fuel, mut known) = (Fuel::new(budget), Known::default());
        let (mut outcomes, mut listing) = (BTreeMap::new(), Listing::default());
        // There is one derivation for each way in which its coins and draws can fall.
        loop {
            let (result, probability) = self.evaluate_on(
                relation,
                Chance::of_listing(&mut listing),
                &mut fuel,
                &mut known,
            )?;
            add(&mut outcomes, result, &probability, &mut fuel)?;
            if !listing.advance() {
                return Ok(outcomes);
            }
        }
    }

    /// The derivation of what `relation` gives on these coins. A derivation of [`Relation::Reduction`] covers every
    /// outcome of every coin, and so takes none of the given coins. See [`Derivation`] for an example.
    ///
    /// # Errors
    ///
    /// If the budget or the coins are spent, or the [`Relation`] is not defined for this term.
    pub fn derive(
        &self,
        relation: Relation,
        coins: impl IntoIterator<Item = bool>,
        budget: Budget,
    ) -> Result<Derivation> {
        let (mut fuel, mut coins) = (Fuel::new(budget), coins.into_iter());
        if relation == Relation::Reduction {
            return self.derive_reduction(&mut fuel);
        }
        self.admit(relation)?;
        let mut evaluator = Evaluator {
            chance: &mut Chance::of_coins(&mut coins),
            fuel: &mut fuel,
            scope: Scope::default(),
            premises: Some(Vec::new()),
            known: &mut Known::default(),
        };
        evaluator.run(relation, self)?;
        Ok(evaluator
            .premises
            .and_then(|mut roots| roots.pop())
            .expect("a rule was applied"))
    }

    fn admit(&self, relation: Relation) -> Result<()> {
        let ty = self.ty().0;
        let needs = match relation {
            Relation::Reduction => return Ok(()),
            _ if self.tree.reach > 0 => "a closed term".to_owned(),
            Relation::Rf if !ty.is_subtype_of(&ty.box_free()) => {
                format!("a term of a type without `□`, not `{ty}`: apply it to its arguments")
            }
            Relation::Nf | Relation::RfThenNf if ty.is_function() => {
                format!("a term of base type, not `{ty}`: apply it to its arguments")
            }
            Relation::Nf if !self.is_explicit() => {
                "a term without `recursion`, which ⇓rf gives".to_owned()
            }
            _ => return Ok(()),
        };
        Err(SemanticsError::Undefined(format!(
            "{relation} takes {needs}"
        )))
    }
}
