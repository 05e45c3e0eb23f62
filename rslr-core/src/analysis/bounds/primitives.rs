//! The size and the cost of each primitive. `docs/bounds.md` has the same table.

use rslr_runtime::coins::TRIES;

use super::analysis::{Analysis, Run};
use super::blame::Culprit;
use super::cost::{Cost, Counts};
use super::polynomial::Polynomial;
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
        let sizes = operation.operands.iter().map(|&operand| Ok(self.run(operand, frame)?.data().number()));
        let sizes: Vec<Size> = sizes.collect::<Run<_>>()?;
        let Rule { base, added, work } = rule(self.module, operation, &sizes);
        let size = base.plus(&added);
        let counts = Counts {
            coins: if operation.primitive == Primitive::Uniform { work.clone() } else { Polynomial::ZERO },
            arithmetic: work.clone(),
            lengthening: if operation.is_unbounded { Polynomial::ZERO } else { added },
            ..Counts::default()
        };
        let cost = Cost { longest: size.polynomial(), ..counts.into() };
        self.charge(&cost.blaming(operation.span, Culprit::Arithmetic, work, &sizes));
        Ok(size)
    }
}

fn rule(
    module: &Module,
    Operation { primitive, operands, modal_factor, .. }: &Operation,
    sizes: &[Size],
) -> Rule {
    let (first, last) = (&sizes[0], &sizes[sizes.len() - 1]);
    let digits = |index: usize| sizes[index].polynomial();
    let (longer, product) = (|| first.clone().max(last), || digits(0).times(&digits(1)));
    let one = Polynomial::constant(1);
    let within = |base: &Size, work: Polynomial| Rule { base: base.clone(), added: Polynomial::ZERO, work };
    match primitive {
        Primitive::Mul => {
            let (factor, other) = modal_factor.pick((first, last), (last, first));
            Rule { base: other.clone(), added: factor.polynomial(), work: product() }
        }
        Primitive::Div => within(first, product()),
        Primitive::Rem => within(if is_shorter_constant(first, last) { first } else { last }, product()),
        Primitive::Add => Rule { base: longer(), added: one, work: longer().polynomial() },
        Primitive::Sub => within(first, longer().polynomial()),
        Primitive::Shl => {
            let count = shift(&module[operands[1]]).expect("the checker saw a short numeral here");
            Rule { base: first.clone(), added: count.clone(), work: count }
        }
        Primitive::Shr => within(first, shift(&module[operands[1]]).unwrap_or_else(|| digits(0))),
        Primitive::And => {
            let shorter = shorter(first, last);
            let base = match (is_unbounded(&module[operands[0]]), is_unbounded(&module[operands[1]])) {
                (true, false) => last,
                (false, true) => first,
                _ => shorter,
            };
            within(base, shorter.polynomial())
        }
        Primitive::Xor | Primitive::Or => within(&longer(), shorter(first, last).polynomial()),
        Primitive::Eq | Primitive::Ne | Primitive::Lt | Primitive::Le | Primitive::Gt | Primitive::Ge => {
            within(&Size::of(one), shorter(first, last).polynomial())
        }
        Primitive::Length => within(first, one),
        Primitive::Gcd => within(&longer(), product()),
        Primitive::PowMod => within(last, digits(1).times(&digits(2)).plus(&digits(0)).times(&digits(2))),
        Primitive::Uniform => within(first, digits(0).times(&Polynomial::constant(TRIES))),
        Primitive::Get => within(first, digits(1)),
        Primitive::Set | Primitive::Reverse => within(&sizes[1], digits(1)),
    }
}

/// Either one bounds the shorter of two numbers. This is the one that is likelier to be the tighter.
fn shorter<'s>(left: &'s Size, right: &'s Size) -> &'s Size {
    let rank = |size: &Size| (size.polynomial().degree(), size.adds());
    if is_shorter_constant(left, right) || rank(left) < rank(right) { left } else { right }
}

fn is_shorter_constant(size: &Size, other: &Size) -> bool {
    size.constant().is_some_and(|constant| other.constant().is_none_or(|other| constant < other))
}

fn is_unbounded(operand: &Form) -> bool {
    matches!(operand, Form::Primitive(Operation { is_unbounded: true, .. }))
}

/// The count of a shift by a numeral.
fn shift(count: &Form) -> Option<Polynomial> {
    let count = count.as_numeral()?;
    u64::try_from(&**count).ok().filter(|count| *count <= limits::LITERAL_DIGITS).map(Polynomial::constant)
}
