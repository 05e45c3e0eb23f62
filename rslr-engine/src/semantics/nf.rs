//! `t ⇓nf v`: a closed, explicit term of base type to its value.

use num_bigint::BigUint;
use rslr_core::language::primitive::Primitive;
use rslr_core::syntax::Constant;

use super::budget::Result;
use super::derivation::Relation;
use super::evaluation::{Conclusion, Evaluator};
use super::primitives;
use super::tree::{Head, Tree};

impl Evaluator<'_, '_> {
    pub fn nf(&mut self, term: &Tree) -> Result<Tree> {
        self.judge(Relation::Nf, term, |evaluator| evaluator.nf_rule(term))
    }

    fn nf_rule(&mut self, term: &Tree) -> Conclusion {
        let (function, arguments) = term.spine();
        self.fuel.spend(arguments.len() as u64)?;
        Ok(match (function.view(), arguments.as_slice()) {
            // v ⇓nf v
            _ if term.is_value => ("nf-value", term.clone()),
            // rand ⇓nf 0, and rand ⇓nf 1
            ((Head::Constant(Constant::Rand), _), []) => (
                "nf-rand",
                Tree::numeral(self.chance.draw(&2_u8.into(), self.fuel)?),
            ),
            // S0 t ⇓nf 2n
            ((Head::Constant(Constant::S0), _), [t]) => {
                ("nf-S0", Tree::numeral(self.nf_number(t)? << 1))
            }
            // S1 t ⇓nf 2n + 1
            ((Head::Constant(Constant::S1), _), [t]) => {
                ("nf-S1", Tree::numeral((self.nf_number(t)? << 1) + 1_u32))
            }
            // P t ⇓nf 0, and P t ⇓nf ⌊n/2⌋
            ((Head::Constant(Constant::P), _), [t]) => match self.nf_number(t)? {
                n if n.bits() == 0 => ("nf-P-zero", Tree::numeral(n)),
                n => ("nf-P", Tree::numeral(n >> 1)),
            },
            // (case t zero s even r odd q) ū ⇓nf m, by s ū, r ū or q ū
            ((Head::Case(_), [t, s, r, q]), _) => {
                let (rule, branch) = match self.nf_number(t)? {
                    n if n.bits() == 0 => ("nf-case-zero", s),
                    n if n.bit(0) => ("nf-case-odd", q),
                    _ => ("nf-case-even", r),
                };
                (rule, self.nf(&branch.clone().apply(arguments))?)
            }
            // (λx:aH. t) s r̄ ⇓nf m, by t[x/s] r̄
            ((Head::Lambda(x), [t]), [s, rest @ ..]) if x.ty.is_function() => {
                let body = t.substitute(s, self.fuel)?;
                ("nf-beta-H", self.nf(&body.apply(rest.iter().cloned()))?)
            }
            // (λx:aG. t) s r̄ ⇓nf m, by s ⇓nf v and t[x/v] r̄
            ((Head::Lambda(_), [t]), [s, rest @ ..]) => {
                let body = t.substitute(&self.nf(s)?, self.fuel)?;
                ("nf-beta-N", self.nf(&body.apply(rest.iter().cloned()))?)
            }
            // ⟨t, s⟩ ⇓nf ⟨v, w⟩
            ((Head::Pair, [t, s]), []) => (
                "nf-pair",
                Tree::new(Head::Pair, vec![self.nf(t)?, self.nf(s)?]),
            ),
            // πi t ⇓nf vi
            ((Head::Project(side), [t]), []) => {
                ("nf-projection", self.nf(t)?.parts[side.pick(0, 1)].clone())
            }
            // random::uniform t ⇓nf m, for each m below n
            ((Head::Primitive(Primitive::Uniform), [t]), []) => {
                let n = self.nf_number(t)?.max(BigUint::ONE);
                (
                    Primitive::Uniform.name(),
                    Tree::numeral(self.chance.draw(&n, self.fuel)?),
                )
            }
            // t + s ⇓nf n + m, and likewise every other primitive
            ((Head::Primitive(primitive), operands), []) => {
                let numbers = operands
                    .iter()
                    .map(|t| self.nf_number(t))
                    .collect::<Result<Vec<BigUint>>>()?;
                let value =
                    primitives::value(*primitive, &numbers.iter().collect::<Vec<_>>(), self.fuel)?;
                (primitive.name(), Tree::numeral(value))
            }
            _ => unreachable!("a closed, explicit term of base type has one of these forms"),
        })
    }

    fn nf_number(&mut self, term: &Tree) -> Result<BigUint> {
        let number = self
            .nf(term)?
            .as_numeral()
            .expect("the term has type N")
            .clone();
        self.fuel.spend(number.bits() / 512).map(|()| number)
    }
}
