//! The intermediate form as Rust, one statement for one. Every decision was made by a pass.

mod operations;
mod values;

use std::collections::BTreeSet;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rslr_core::ir::{
    Block, Code, Function, FunctionId, Kind, NumeralId, Op, Provenance, Statement, Var,
};
use rslr_core::support::stack::grow;

use self::values::rust_type;

pub fn functions(code: &Code) -> TokenStream {
    let mut used = vec![false; code.kinds.len()];
    code.functions
        .iter()
        .for_each(|function| function.body.uses(&mut |var| used[var.index()] = true));
    let writer = Writer { code, used };
    let functions = code
        .functions
        .iter()
        .enumerate()
        .map(|(index, function)| writer.function(FunctionId::new(index), function));
    let numerals = numerals(code);
    quote!(#numerals #(#functions)*)
}

/// A static for each long numeral that is still used.
fn numerals(code: &Code) -> TokenStream {
    let mut used = BTreeSet::new();
    for function in &code.functions {
        function.body.walk(&mut |statement| {
            if let Op::Numeral(index) | Op::Matches(index) = statement.op {
                used.insert(index);
            }
        });
    }
    let numeral = |index: NumeralId| {
        let (name, bytes) = (
            numeral_name(index),
            Literal::byte_string(&code.numerals[index].to_bytes_be()),
        );
        quote!(static #name: Numeral = Numeral::new(#bytes);)
    };
    used.into_iter().map(numeral).collect()
}

fn numeral_name(id: NumeralId) -> Ident {
    format_ident!("NUMERAL_{}", id.index())
}

pub fn function_name(id: FunctionId) -> Ident {
    format_ident!("function_{}", id.index())
}

/// One part stands alone, and any other number of them in a tuple.
pub fn tuple(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let mut parts: Vec<TokenStream> = parts.into_iter().collect();
    if parts.len() == 1 {
        parts.remove(0)
    } else {
        quote!((#(#parts),*))
    }
}

struct Writer<'p> {
    code: &'p Code,
    used: Vec<bool>,
}

impl Writer<'_> {
    fn function(&self, index: FunctionId, function: &Function) -> TokenStream {
        let parameter = |vars: &[Var]| {
            let (pattern, ty) = (self.pattern(vars), tuple(self.kinds(vars).map(rust_type)));
            quote!(#pattern: #ty)
        };
        let parameters: Vec<TokenStream> = match function.provenance {
            Provenance::Closure { captures } => {
                <[&[Var]; 2]>::from(function.body.parameters.split_at(captures))
                    .map(parameter)
                    .into()
            }
            Provenance::Def | Provenance::Part => {
                function.body.parameters.chunks(1).map(parameter).collect()
            }
        };
        let mut tosses = false;
        function.body.walk(&mut |statement| {
            tosses |= statement.op.tosses() || matches!(statement.op, Op::Call | Op::Invoke(_))
        });
        let (name, coins) = (
            function_name(index),
            if tosses { quote!(coins) } else { quote!(_) },
        );
        let (gives, body) = (
            tuple(function.results.iter().map(rust_type)),
            self.block(&function.body, function.results.iter()),
        );
        let attribute = (function.provenance == Provenance::Part).then(|| quote!(#[inline(never)]));
        quote!(#attribute fn #name(#coins: &mut Coins<'_>, #(#parameters),*) -> #gives #body)
    }

    fn block<'k>(&self, block: &Block, kinds: impl Iterator<Item = &'k Kind>) -> TokenStream {
        let (statements, results) = (
            self.statements(block),
            (!block.results.is_empty()).then(|| tuple(self.values(&block.results, kinds))),
        );
        quote!({ #statements #results })
    }

    fn statements(&self, block: &Block) -> TokenStream {
        let statement = |statement: &Statement| {
            let value = grow(|| self.operation(statement));
            if statement.outputs.is_empty() {
                return value;
            }
            let pattern = self.pattern(&statement.outputs);
            quote!(let #pattern = #value;)
        };
        block.statements.iter().map(statement).collect()
    }
}

#[cfg(test)]
mod tests {
    use rslr_core::check::{Imports, check};
    use rslr_core::ir::{Code, Purpose};
    use rslr_core::support::source::Source;

    #[test]
    fn the_architecture_page_shows_the_rust_of_its_program() {
        let page = std::fs::read_to_string("../docs/architecture.md").unwrap();
        let text = page
            .split("```rslr\n")
            .nth(1)
            .unwrap()
            .split("```")
            .next()
            .unwrap();
        let module = check(Source::new("", text), &Imports::default())
            .into_module()
            .unwrap();
        let rust = super::functions(
            &Code::new(&module, &[module.final_term.unwrap()], Purpose::Sampling).unwrap(),
        );
        let squeezed = |text: &str| text.replace(char::is_whitespace, "");
        assert!(
            squeezed(&page).contains(&squeezed(&rust.to_string())),
            "{rust}"
        );
    }
}
