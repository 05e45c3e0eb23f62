//! Values that are written out: numbers, texts, lists, ranges, structs and variants.

use proc_macro2::Span;
use syn::Expr as Written;

use super::Inference;
use super::paths::Meaning;
use super::written_types::floats;
use crate::error::{Error, Located, Result};
use crate::program::member_name;
use crate::tree::{Expr, Kind};
use crate::types::{Head, Int, Ty};

impl<'a> Inference<'a, '_> {
    pub(super) fn literal(&mut self, literal: &syn::Lit) -> Result<Expr<'a>> {
        let (span, byte) = (literal.span(), Head::Int(Int::U8).ty());
        let bytes = |bytes: &[u8], ty| {
            Expr::new(
                Kind::List(
                    bytes
                        .iter()
                        .map(|&value| Expr::number(value, byte.clone(), span))
                        .collect(),
                ),
                ty,
                span,
            )
        };
        Ok(match literal {
            syn::Lit::Int(number) => {
                let ty = match number.suffix() {
                    "" => self.solution.fresh_integer(),
                    "f32" | "f64" => return Err(floats(span)),
                    suffix => Head::Int(Int::named(suffix).ok_or_else(|| {
                        Error::ill_typed(span, format!("`{suffix}` is no integer type"))
                    })?)
                    .ty(),
                };
                let value = number.base10_digits().parse::<num_bigint::BigInt>();
                Expr::number(
                    value.map_err(|error| Error::ill_typed(span, error.to_string()))?,
                    ty,
                    span,
                )
            }
            syn::Lit::Bool(truth) => Expr::number(truth.value, Head::Bool.ty(), span),
            syn::Lit::Char(character) => {
                Expr::number(u32::from(character.value()), Head::Char.ty(), span)
            }
            syn::Lit::Byte(value) => Expr::number(value.value(), byte, span),
            syn::Lit::Str(text) => bytes(text.value().as_bytes(), Head::Str.ty()),
            syn::Lit::ByteStr(text) => bytes(&text.value(), Head::Slice.of([byte.clone()])),
            syn::Lit::Float(_) => return Err(floats(span)),
            _ => {
                return Err(Error::outside(
                    span,
                    "this literal",
                    "write a string or a number",
                ));
            }
        })
    }

    /// `[a, b]` or `[a; n]`, as an array or as the argument of `vec!`.
    pub(super) fn list(&mut self, node: &Written, is_vector: bool, span: Span) -> Result<Expr<'a>> {
        let item = self.solution.fresh();
        match node {
            Written::Repeat(repeat) => {
                let value = self.check(&repeat.expr, &item);
                let (head, count) = if is_vector {
                    (Head::Vec, self.check(&repeat.len, &Ty::usize()))
                } else {
                    let length = self.length(&repeat.len)?;
                    (Head::Array(length), Expr::number(length, Ty::usize(), span))
                };
                Ok(Expr {
                    ty: head.of([item]),
                    ..self.call_library("repeated", vec![value, count], span)?
                })
            }
            Written::Array(array) => {
                let items: Vec<_> = array
                    .elems
                    .iter()
                    .map(|value| self.check(value, &item))
                    .collect();
                let head = if is_vector {
                    Head::Vec
                } else {
                    Head::Array(items.len() as u64)
                };
                Ok(Expr::new(Kind::List(items), head.of([item]), span))
            }
            _ => Err(Error::ill_typed(node, "expected a list of items")),
        }
    }

    pub(super) fn range(&mut self, range: &syn::ExprRange, span: Span) -> Result<Expr<'a>> {
        let name = match (
            &range.start,
            &range.end,
            matches!(range.limits, syn::RangeLimits::Closed(_)),
        ) {
            (Some(_), Some(_), false) => "Range",
            (Some(_), Some(_), true) => "RangeInclusive",
            (Some(_), None, _) => "RangeFrom",
            (None, Some(_), false) => "RangeTo",
            (None, Some(_), true) => "RangeToInclusive",
            (None, None, _) => "RangeFull",
        };
        let ty = self.fresh_adt(self.program.builtin(name));
        let fields = range
            .start
            .iter()
            .chain(&range.end)
            .map(|end| self.check(end, &ty.arguments[0]))
            .enumerate()
            .collect();
        Ok(Expr::new(
            Kind::Construct {
                rank: 0,
                fields,
                base: None,
            },
            ty,
            span,
        ))
    }

    pub(super) fn struct_literal(
        &mut self,
        literal: &syn::ExprStruct,
        span: Span,
    ) -> Result<Expr<'a>> {
        let Meaning::Variant(ty, rank) =
            self.required_meaning(literal.qself.as_ref(), &literal.path)?
        else {
            return Err(Error::ill_typed(
                &literal.path,
                "expected a struct or a variant",
            ));
        };
        let mut fields: Vec<(usize, Expr<'a>)> = Vec::new();
        for field in &literal.fields {
            let (index, field_type) = self.field_of(
                &ty,
                rank,
                &member_name(&field.member),
                (&field.member).ends().0,
            )?;
            if fields.iter().any(|(known, _)| *known == index) {
                return Err(Error::ill_typed(&field.member, "this field is given twice"));
            }
            fields.push((index, self.check(&field.expr, &field_type)));
        }
        let base = literal.rest.as_ref().map(|base| self.check(base, &ty));
        if base.is_none() && fields.len() < self.fields(&ty, rank)?.len() {
            return Err(Error::ill_typed(&literal.path, "a field is missing"));
        }
        Ok(Expr::new(Kind::Construct { rank, fields, base }, ty, span))
    }

    /// A variant that is named without its fields: the value if it has none, and else a function of them.
    pub(super) fn constructor(&mut self, ty: Ty, rank: usize, span: Span) -> Result<Expr<'a>> {
        let field_types = self.fields(&ty, rank)?;
        let (parameters, fields): (Vec<_>, Vec<_>) = field_types
            .iter()
            .map(|field| self.temporary(field.clone(), span))
            .unzip();
        let body = Expr::new(
            Kind::Construct {
                rank,
                fields: fields.into_iter().enumerate().collect(),
                base: None,
            },
            ty.clone(),
            span,
        );
        if parameters.is_empty() {
            return Ok(body);
        }
        Ok(Expr::closure(
            parameters,
            body,
            Ty::function(field_types, ty),
            span,
        ))
    }
}
