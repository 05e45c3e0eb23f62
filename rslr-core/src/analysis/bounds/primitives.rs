//! The size and the cost of each primitive. `docs/bounds.md` has the same table.

use rslr_runtime::coins::TRIES;

use super::analysis::Analysis;
use super::blame::Culprit;
use super::cost::{Cost, Counts};
use super::polynomial::{Polynomial, Run};
use super::size::Size;
use crate::language::primitive::Primitive;
use crate::support::limits;
use crate::tree::{Form, Frame, Module, Operation};

/// A result is at most `added` digits longer than `base`, and takes `work` digits of arithmetic.
struct Rule {
    base: Size,
    added: Polynomial,
    work: Polynomial,
}

impl Analysis<'_> {
    pub fn primitive(&mut self, operation: &Operation, frame: Frame) -> Run<Size> {
        let sizes = operation
            .operands
            .iter()
            .map(|&operand| Ok(self.run(operand, frame)?.data().number()));
        let sizes: Vec<Size> = sizes.collect::<Run<_>>()?;
        let Rule { base, added, work } = rule(self.module, operation, &sizes)?;
        let size = base.plus(&added)?;
        let counts = Counts {
            coins: if operation.primitive.draws() {
                work.clone()
            } else {
                Polynomial::ZERO
            },
            arithmetic: work.clone(),
            lengthening: if operation.is_unbounded {
                Polynomial::ZERO
            } else {
                added
            },
            ..Counts::default()
        };
        let cost = Cost {
            longest: size.polynomial()?,
            ..counts.into()
        };
        self.charge(&cost.blaming(operation.span, Culprit::Arithmetic, work, &sizes));
        Ok(size)
    }
}

fn rule(
    module: &Module,
    Operation {
        primitive,
        operands,
        modal_factor,
        ..
    }: &Operation,
    sizes: &[Size],
) -> Run<Rule> {
    let digits: Vec<Polynomial> = sizes.iter().map(Size::polynomial).collect::<Run<_>>()?;
    let last = sizes.len() - 1;
    let (longer, product) = (
        || sizes[0].clone().max(&sizes[last]),
        || digits[0].times(&digits[1]),
    );
    let is_shorter_constant = digits[0].degree() == 0
        && (digits[last].degree() > 0 || digits[0].constant < digits[last].constant);
    // Either operand bounds the shorter of the two. This is the one that is likelier to be the tighter.
    let rank = |index: usize| (digits[index].degree(), sizes[index].adds());
    let shorter = if is_shorter_constant || rank(0) < rank(last) {
        0
    } else {
        last
    };
    let one = Polynomial::constant(1);
    let within = |base: &Size, work: &Polynomial| Rule {
        base: base.clone(),
        added: Polynomial::ZERO,
        work: work.clone(),
    };
    Ok(match primitive {
        Primitive::Mul => {
            // A product counts as the other factor, grown by the modal factor's length. So in a step, it only adds to
            // the accumulator's length.
            let (factor, other) = modal_factor.pick((0, 1), (1, 0));
            Rule {
                base: sizes[other].clone(),
                added: digits[factor].clone(),
                work: product()?,
            }
        }
        Primitive::Div => within(&sizes[0], &product()?),
        Primitive::Rem => within(&sizes[if is_shorter_constant { 0 } else { 1 }], &product()?),
        Primitive::Add => {
            let base = longer()?;
            Rule {
                work: base.polynomial()?,
                base,
                added: one,
            }
        }
        Primitive::Sub => within(&sizes[0], &longer()?.polynomial()?),
        Primitive::Shl => {
            let count = shift(&module[operands[1]]).expect("the checker saw a short numeral here");
            Rule {
                base: sizes[0].clone(),
                added: count.clone(),
                work: count,
            }
        }
        Primitive::Shr => within(
            &sizes[0],
            shift(&module[operands[1]]).as_ref().unwrap_or(&digits[0]),
        ),
        Primitive::And => {
            // An unbounded operand is what the mask cuts back, so the bound must come from the mask.
            let base = match (
                is_unbounded(&module[operands[0]]),
                is_unbounded(&module[operands[1]]),
            ) {
                (true, false) => 1,
                (false, true) => 0,
                _ => shorter,
            };
            within(&sizes[base], &digits[shorter])
        }
        Primitive::Xor | Primitive::Or => within(&longer()?, &digits[shorter]),
        Primitive::Eq
        | Primitive::Ne
        | Primitive::Lt
        | Primitive::Le
        | Primitive::Gt
        | Primitive::Ge => within(&Size::of(one), &digits[shorter]),
        Primitive::Length => within(&sizes[0], &one),
        Primitive::Gcd => within(&longer()?, &product()?),
        Primitive::PowMod => within(
            &sizes[2],
            &digits[1]
                .times(&digits[2])?
                .plus(&digits[0])
                .times(&digits[2])?,
        ),
        Primitive::Uniform => within(&sizes[0], &digits[0].times(&Polynomial::constant(TRIES))?),
        Primitive::Get => within(&sizes[0], &digits[1]),
        Primitive::Set | Primitive::Reverse => within(&sizes[1], &digits[1]),
    })
}

fn is_unbounded(operand: &Form) -> bool {
    matches!(
        operand,
        Form::Primitive(Operation {
            is_unbounded: true,
            ..
        })
    )
}

/// The count of a shift by a numeral.
fn shift(count: &Form) -> Option<Polynomial> {
    let count = count.as_numeral()?;
    u64::try_from(&**count)
        .ok()
        .filter(|count| *count <= limits::LITERAL_DIGITS)
        .map(Polynomial::constant)
}
