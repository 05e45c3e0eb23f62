//! Operators, and the one rule that keeps them polynomial.
//!
//! `y * y` in a step would double a length each time. So a product of which neither side is modal is *unbounded*, as
//! is the result of an operator that is given one, until a `%`, a `&` or a test of the same formula cuts it back.

use super::Checker;
use crate::language::primitive::{Precedence, Primitive};
use crate::language::types::Type;
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::limits;
use crate::support::source::Span;
use crate::support::stack::grow;
use crate::syntax::ast::{Operator, Term, TermKind};
use crate::syntax::{NO_NEGATIVES, Side};
use crate::tree::{ExprId, Form, Operation, Var};

/// A product that is not cut back yet, and a non-modal variable of each side.
#[derive(Clone, Copy)]
struct Unbounded {
    span: Span,
    variables: [Var; 2],
}

struct Operand {
    expr: ExprId,
    unbounded: Option<Unbounded>,
}

impl Checker<'_> {
    /// A whole formula, which has only operators and brackets between its operands.
    pub(super) fn bounded_formula(&mut self, term: &Term) -> ExprId {
        let Operand { expr, unbounded } = self.operand(term, term.span);
        if let Some(product) = unbounded {
            self.report(self.unbounded_product(product));
        }
        expr
    }

    /// `sign` is where the operator stands that takes it.
    fn operand(&mut self, term: &Term, sign: Span) -> Operand {
        let expr = match &*term.kind {
            _ if self.must_stop(term.span, 0) => self.unknown(term.span),
            TermKind::Operation(Operator::Primitive(primitive), sign, operands) => {
                return grow(|| self.operator(*primitive, *sign, operands, term.span));
            }
            TermKind::Operation(operator, sign, [left, right]) => {
                let (left, right) = (self.condition(left, *sign), self.condition(right, *sign));
                let (truth, settled) = (
                    self.truth(right, true, *sign),
                    self.bit(*operator == Operator::OrElse, *sign),
                );
                let branches = if *operator == Operator::AndAlso {
                    [truth, settled]
                } else {
                    [settled, truth]
                };
                self.conditional(left, branches, term.span)
            }
            TermKind::Not(operand) => {
                let operand = self.condition(
                    operand,
                    Span {
                        end: term.span.start + 1,
                        ..term.span
                    },
                );
                self.truth(operand, false, term.span)
            }
            _ => self.check(term, &Type::NAT, |_| (sign, "this takes numbers".into())),
        };
        Operand {
            expr,
            unbounded: None,
        }
    }

    /// 1 if `condition` is as `wanted`, where any number but 0 is true, and else 0.
    fn truth(&mut self, condition: ExprId, wanted: bool, span: Span) -> ExprId {
        let branches = [wanted, !wanted].map(|value| self.bit(value, span));
        self.conditional(condition, branches, span)
    }

    /// An operand of which it only matters whether it is 0.
    fn condition(&mut self, term: &Term, sign: Span) -> ExprId {
        match grow(|| self.operand(term, sign)) {
            Operand {
                expr,
                unbounded: None,
            } => expr,
            Operand { expr, .. } => {
                let zero = self.bit(false, sign);
                self.operation(
                    Operation::new(Primitive::Ne, vec![expr, zero], sign),
                    term.span,
                )
            }
        }
    }

    fn operator(
        &mut self,
        primitive: Primitive,
        sign: Span,
        operands: &[Term; 2],
        span: Span,
    ) -> Operand {
        let earlier_errors = self.shared.errors.len();
        let [(left, left_variable), (right, right_variable)] = operands.each_ref().map(|term| {
            let mark = self.mark();
            let operand = self.operand(term, sign);
            (
                operand,
                (primitive == Primitive::Mul)
                    .then(|| self.first_non_modal(mark))
                    .flatten(),
            )
        });
        // In `random::chance -1 10`, the sign that was meant for the 1 subtracts from the function.
        let looks_negative =
            operands[0].span.end < sign.start && sign.end == operands[1].span.start;
        if primitive == Primitive::Sub && looks_negative {
            self.explain_first_error(earlier_errors, NO_NEGATIVES);
        }
        if primitive == Primitive::Shl {
            self.require_shift(&operands[1]);
        }
        let given = left.unbounded.or(right.unbounded);
        let unbounded = match primitive {
            Primitive::Mul => given.or(left_variable.zip(right_variable).map(|pair| Unbounded {
                span,
                variables: pair.into(),
            })),
            Primitive::Rem => right.unbounded,
            Primitive::And => right.unbounded.and(left.unbounded),
            _ if primitive.precedence() == Some(Precedence::Comparison) => None,
            _ => given,
        };
        let operation = Operation {
            is_unbounded: unbounded.is_some(),
            modal_factor: if right_variable.is_some() {
                Side::First
            } else {
                Side::Second
            },
            ..Operation::new(primitive, vec![left.expr, right.expr], sign)
        };
        Operand {
            expr: self.operation(operation, span),
            unbounded,
        }
    }

    fn require_shift(&mut self, count: &Term) {
        match &*count.kind {
            TermKind::Numeral(count) if **count <= limits::LITERAL_DIGITS.into() => {}
            TermKind::Numeral(_) => {
                let message = format!(
                    "this shift is longer than the limit of {} digits",
                    limits::LITERAL_DIGITS
                );
                self.report(Diagnostic::new(
                    ErrorKind::Limit,
                    message,
                    count.span,
                    "here",
                ));
            }
            TermKind::Operation(operator, _, [left, _])
                if matches!(*left.kind, TermKind::Numeral(_)) =>
            {
                let help = match operator {
                    Operator::Primitive(Primitive::Add | Primitive::Sub) => {
                        "`+` and `-` bind tighter than `<<`, as in Rust: write `(x << 1) + 1`"
                    }
                    _ => "write the numeral that this comes to",
                };
                self.report(unknown_shift(count.span).help(help));
            }
            _ => self.report(
                unknown_shift(count.span)
                    .help("to shift by the length of a modal number `w`, write `bits::shift w x`")
                    .help("for 2^r within a word, write `math::pow_mod 2 r (1 << 64)`"),
            ),
        }
    }

    /// `primitive::name` with its arguments, which only the standard library can write.
    pub(super) fn library_primitive(
        &mut self,
        function: &Term,
        arguments: &[Term],
        span: Span,
    ) -> Option<ExprId> {
        let TermKind::Name(path, _) = &*function.kind else {
            return None;
        };
        self.library
            .and(path.module.as_ref())
            .filter(|module| module.text == "primitive")?;
        let primitive = Primitive::all().find(|primitive| primitive.name() == path.name.text)?;
        let operands = arguments
            .iter()
            .map(|argument| self.operand(argument, function.span).expr)
            .collect();
        Some(self.operation(Operation::new(primitive, operands, function.span), span))
    }

    pub(super) fn operation(&mut self, operation: Operation, span: Span) -> ExprId {
        self.primitives.insert(operation.primitive);
        self.add(Form::Primitive(operation), Type::NAT, span)
    }

    fn unbounded_product(
        &self,
        Unbounded {
            span,
            variables: [left, right],
        }: Unbounded,
    ) -> Diagnostic {
        let message = "neither side of this product is modal, and nothing cuts it back";
        let error = Diagnostic::new(
            ErrorKind::Aspect,
            message,
            span,
            "this can be as long as both sides together",
        );
        let sides = if left == right {
            &[left][..]
        } else {
            &[left, right]
        };
        let error = sides.iter().fold(error, |error, &var| {
            error.label(
                self.module()[var].binder,
                format!("`{}` is non-modal", self.module()[var].name),
            )
        });
        error
            .note(
                "a non-modal value may be the accumulator of a recursion; a step that squares it doubles its length each \
                 time, and n steps would then make 2^n digits",
            )
            .help(
                "cut it back in the same formula: on the left of a `%`, as in `(x * y + 1) % m`; with a mask, as in \
                 `x * y & 0xffff`; or by a comparison",
            )
            .help(format!("or let one side use modal variables only, which are declared `{}N`", self.modal_mark()))
    }
}

fn unknown_shift(count: Span) -> Diagnostic {
    Diagnostic::new(
        ErrorKind::Aspect,
        "the right side of `<<` must be a numeral",
        count,
        "this is none",
    )
    .note("a shift by a number of n digits could make 2^n digits")
}
