//! The arguments of draws, whose types the library cannot state.

use num_bigint::BigInt;
use num_integer::Integer;
use proc_macro2::Span;
use syn::Expr as Written;

use super::Inference;
use super::written_types::floats;
use crate::error::Result;
use crate::macros::unbracketed;
use crate::program::Code;
use crate::tree::Expr;
use crate::types::{Head, Ty};

impl<'a> Inference<'a, '_> {
    /// The arguments for the generator's method `name`, unless they are checked as any others are.
    pub(super) fn draw_arguments(
        &mut self,
        name: &str,
        written: &[&Written],
        result: &Ty,
        span: Span,
    ) -> Result<Option<Vec<Expr<'a>>>> {
        self.numbers.push((result.clone(), span));
        Ok(match (name, written) {
            ("random_bool", [probability]) => Some(self.probability(probability)?.into()),
            ("random_range", [range]) => {
                let range = self.infer(range, None);
                let end = self.known(&range.ty, span)?.arguments.first().cloned();
                self.unify(&end.unwrap_or_else(Ty::unit), result, span)?;
                Some(vec![range])
            }
            _ => None,
        })
    }

    /// The numerator and the denominator of the decimal that `random_bool` takes.
    fn probability(&mut self, at: &Written) -> Result<[Expr<'a>; 2]> {
        let mut written = at;
        if let Written::Path(path) = unbracketed(written)
            && let Some(Code::Constant(_, value)) = self.constant_named(&path.path)
        {
            written = value;
        }
        let Written::Lit(syn::ExprLit {
            lit: syn::Lit::Float(decimal),
            ..
        }) = unbracketed(written)
        else {
            return Err(floats(at));
        };
        let (digits, exponent) = decimal
            .base10_digits()
            .split_once(['e', 'E'])
            .unwrap_or((decimal.base10_digits(), "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let (Ok(numerator), Ok(exponent)) = (
            format!("{whole}{fraction}").parse::<BigInt>(),
            exponent.parse::<i8>(),
        ) else {
            return Err(floats(at));
        };
        let power = |exponent: usize| BigInt::from(10).pow(exponent as u32);
        let numerator = numerator * power(exponent.max(0).unsigned_abs().into());
        let denominator = power(fraction.len() + usize::from(exponent.min(0).unsigned_abs()));
        let divisor = numerator.gcd(&denominator);
        Ok([numerator, denominator]
            .map(|part| Expr::number(part / &divisor, Head::Big.ty(), decimal.span())))
    }
}
