//! Variables and operands in Rust: their names, their types, and when they are moved, copied or converted.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rslr_core::ir::{Kind, Operand, Var};
use rslr_core::support::stack::grow;

use super::{Writer, tuple};

impl Writer<'_> {
    pub(super) fn is_word(&self, operand: Operand) -> bool {
        operand.kind(&self.code.kinds).max().is_some()
    }

    pub(super) fn kinds<'a>(&'a self, vars: &'a [Var]) -> impl Iterator<Item = &'a Kind> {
        vars.iter().map(|var| self.code.kind(*var))
    }

    pub(super) fn pattern(&self, vars: &[Var]) -> TokenStream {
        let binding = |var: &Var| {
            if self.used[var.index()] {
                name(*var)
            } else {
                format_ident!("_v{}", var.0)
            }
        };
        tuple(vars.iter().map(|var| binding(var).into_token_stream()))
    }

    pub(super) fn word(&self, operand: Operand) -> TokenStream {
        self.value(operand, &Kind::Word(u64::MAX))
    }

    /// A `Nat` that is only looked at.
    pub(super) fn borrowed(&self, operand: Operand) -> TokenStream {
        self.value(operand.var().map_or(operand, Operand::Last), &Kind::Nat)
    }

    pub(super) fn values<'k>(
        &self,
        operands: &[Operand],
        kinds: impl Iterator<Item = &'k Kind>,
    ) -> Vec<TokenStream> {
        operands
            .iter()
            .zip(kinds)
            .map(|(operand, kind)| self.value(*operand, kind))
            .collect()
    }

    /// The operand as a value of the `wanted` kind, moved at its last use and copied before it.
    pub(super) fn value(&self, operand: Operand, wanted: &Kind) -> TokenStream {
        let value = match operand {
            Operand::Word(word) => Literal::u64_suffixed(word).into_token_stream(),
            Operand::Var(var) if !self.is_word(operand) && wanted.max().is_none() => {
                let name = name(var);
                quote!(#name.clone())
            }
            Operand::Var(var) | Operand::Last(var) => name(var).into_token_stream(),
        };
        convert(value, &operand.kind(&self.code.kinds), wanted)
    }
}

pub(super) fn name(var: Var) -> Ident {
    Ident::new(&format!("v{}", var.0), Span::call_site())
}

pub(super) fn convert(value: TokenStream, from: &Kind, to: &Kind) -> TokenStream {
    match (from, to) {
        (Kind::Word(_), Kind::Nat) => quote!(nat::from_word(#value)),
        (Kind::Word(_), Kind::Stack) => quote!(Stack::EMPTY),
        (Kind::Nat, Kind::Word(_)) => quote!(nat::low(&#value, 64)),
        _ => value,
    }
}

pub(super) fn rust_type(kind: &Kind) -> TokenStream {
    let types = |kinds: &[Kind]| grow(|| tuple(kinds.iter().map(rust_type)));
    match kind {
        Kind::Word(_) => quote!(u64),
        Kind::Nat => quote!(Nat),
        Kind::Stack => quote!(Stack),
        Kind::Closure(signature) => {
            let (takes, gives) = (types(&signature.parameters), types(&signature.results));
            quote!(Closure<#takes, #gives>)
        }
        Kind::Thunk(signature) => {
            let gives = types(&signature.results);
            quote!(Thunk<#gives>)
        }
    }
}
