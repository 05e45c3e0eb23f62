//! `t ⇓rf s`: a term to an explicit one, in which every recursion is unrolled.
//!
//! Modal numbers are evaluated and substituted on the way, so each subject is closed by the time it is reached.

use rslr_core::language::types::Aspect;
use rslr_core::syntax::Constant;

use super::budget::Result;
use super::derivation::Relation;
use super::evaluation::{Conclusion, Evaluator};
use super::tree::{Binder, Head, Tree};

impl Evaluator<'_, '_> {
    pub fn rf(&mut self, term: &Tree) -> Result<Tree> {
        self.judge(Relation::Rf, term, |evaluator| evaluator.rf_rule(term))
    }

    fn rf_rule(&mut self, term: &Tree) -> Conclusion {
        let (function, arguments) = term.spine();
        self.fuel.spend(arguments.len() as u64)?;
        Ok(match (function.view(), arguments.as_slice()) {
            // c ⇓rf c
            ((Head::Numeral(_) | Head::Constant(_), _), []) => ("rf-constant", term.clone()),
            // S0 t ⇓rf S0 v, and likewise S1 and P
            ((Head::Constant(Constant::S0), _), _) => {
                ("rf-S0", self.rf_inside(function, &arguments)?)
            }
            ((Head::Constant(Constant::S1), _), _) => {
                ("rf-S1", self.rf_inside(function, &arguments)?)
            }
            ((Head::Constant(_) | Head::Numeral(_), _), _) => {
                ("rf-P", self.rf_inside(function, &arguments)?)
            }
            // (case t zero s even r odd q) ū ⇓rf (case v zero z even a odd b) c̄
            ((Head::Case(_), _), _) => ("rf-case", self.rf_inside(function, &arguments)?),
            // (recursion t s r) q̄ ⇓rf r0 (… (r_|n|−1 z) …) b̄, where t ⇓ n and r ⌊n/2^j⌋ ⇓rf rj
            ((Head::Recursion(_), [t, s, r]), _) => {
                let subject = self.rf_then_nf(t)?;
                let n = subject.as_numeral().expect("the subject has type N");
                let (base, arguments) = (self.rf(s)?, self.rf_each(&arguments)?);
                self.fuel.spend(n.bits().saturating_mul(n.bits() / 512))?;
                let steps: Vec<Tree> = (0..n.bits())
                    .map(|j| r.clone().apply([Tree::numeral(n >> j)]))
                    .collect();
                (
                    "rf-recursion",
                    self.rf_each(&steps)?
                        .into_iter()
                        .rev()
                        .fold(base, |inner, step| step.apply([inner]))
                        .apply(arguments),
                )
            }
            // (λx:aH. t) s r̄ ⇓rf u, by t[x/s] r̄
            ((Head::Lambda(x), [t]), [s, rest @ ..]) if x.ty.is_function() => {
                let body = t.substitute(s, self.fuel)?;
                ("rf-beta-H", self.rf(&body.apply(rest.iter().cloned()))?)
            }
            // (λx:□G. t) s r̄ ⇓rf u, by s ⇓ v and t[x/v] r̄
            ((Head::Lambda(x), [t]), [s, rest @ ..]) if x.aspect == Aspect::Modal => {
                let body = t.substitute(&self.rf_then_nf(s)?, self.fuel)?;
                ("rf-beta-modal", self.rf(&body.apply(rest.iter().cloned()))?)
            }
            // (λx:■G. t) s r̄ ⇓rf (λx:■G. u) z, by s ⇓rf z and t r̄ ⇓rf u. The paper evaluates z, which may be open.
            ((Head::Lambda(x), [t]), [s, rest @ ..]) => {
                let z = self.rf(s)?;
                let rest = rest
                    .iter()
                    .map(|r| r.shifted(1, self.fuel))
                    .collect::<Result<Vec<Tree>>>()?;
                (
                    "rf-beta-non-modal",
                    self.rf_under(x, &t.clone().apply(rest))?.apply([z]),
                )
            }
            // λx:aA. t ⇓rf λx:aA. u
            ((Head::Lambda(x), parts), _) => ("rf-lambda", self.rf_under(x, &parts[0])?),
            // x t̄ ⇓rf x s̄
            ((Head::Var(_), _), _) => ("rf-variable", self.rf_inside(function, &arguments)?),
            // ⟨t, s⟩ ⇓rf ⟨v, z⟩, and πi t ⇓rf πi v
            ((Head::Pair, _), _) => ("rf-pair", self.rf_inside(function, &arguments)?),
            ((Head::Project(_), _), _) => ("rf-projection", self.rf_inside(function, &arguments)?),
            // t + s ⇓rf v + z, and likewise every primitive
            ((Head::Primitive(_), _), _) => ("rf-primitive", self.rf_inside(function, &arguments)?),
            ((Head::Apply | Head::Recursion(_), _), _) => {
                unreachable!("a spine starts with no application, and a recursion has three parts")
            }
        })
    }

    /// Applies `⇓rf` to every part of `function` and to every argument, and keeps the term's outer form.
    fn rf_inside(&mut self, function: &Tree, arguments: &[Tree]) -> Result<Tree> {
        Ok(
            Tree::new(function.head.clone(), self.rf_each(&function.parts)?)
                .apply(self.rf_each(arguments)?),
        )
    }

    fn rf_each(&mut self, terms: &[Tree]) -> Result<Vec<Tree>> {
        terms.iter().map(|term| self.rf(term)).collect()
    }

    fn rf_under(&mut self, binder: &Binder, body: &Tree) -> Result<Tree> {
        let outer = self.scope.clone();
        if self.premises.is_some() {
            self.scope = outer.enter(binder, body);
        }
        let explicit = self.rf(body)?;
        self.scope = outer;
        Ok(Tree::lambda(binder.clone(), explicit))
    }
}
