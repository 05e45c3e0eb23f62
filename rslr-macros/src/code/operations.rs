//! The Rust expression for each operation.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rslr_core::ir::{Arithmetic, FunctionId, Kind, Loop, Op, Operand, Statement, Word};

use super::values::{convert, name, rust_type};
use super::{Writer, function_name, numeral_name, tuple};

impl Writer<'_> {
    pub(super) fn operation(&self, statement: &Statement) -> TokenStream {
        let Statement {
            op,
            inputs,
            blocks,
            outputs,
            ..
        } = statement;
        let word = |index: usize| self.word(inputs[index]);
        let (value, kind) = match op {
            Op::Numeral(index) => {
                let numeral = numeral_name(*index);
                (quote!(#numeral.get().clone()), Kind::Nat)
            }
            Op::Matches(index) => {
                let (numeral, number) = (numeral_name(*index), self.borrowed(inputs[0]));
                (quote!(#numeral.matches(&#number)), Kind::Word(0))
            }
            Op::Coins => {
                let take = self.sized("take", inputs);
                (self.call(quote!(coins.#take), inputs), Kind::Word(0))
            }
            Op::Uniform if self.is_word(inputs[0]) => {
                (self.call(quote!(coins.uniform_word), inputs), Kind::Word(0))
            }
            Op::Uniform => {
                let n = self.borrowed(inputs[0]);
                (quote!(coins.uniform(&#n)), Kind::Nat)
            }
            Op::Arithmetic(op) => (self.arithmetic(*op, inputs), Kind::Nat),
            Op::Append | Op::Drop => {
                let name = if *op == Op::Append { "append" } else { "drop" };
                if self.is_word(inputs[0]) && self.is_word(outputs[0].into()) {
                    let name = format_ident!("{name}");
                    return self.call(quote!(word::#name), inputs);
                }
                let (number, name) = (self.value(inputs[0], &Kind::Nat), self.sized(name, inputs));
                let words = inputs[1..].iter().map(|input| self.word(*input));
                (quote!(nat::#name(#number, #(#words),*)), Kind::Nat)
            }
            Op::DropAny => {
                let (number, count) = (self.value(inputs[0], &Kind::Nat), word(1));
                (quote!(nat::drop_any(#number, #count)), Kind::Nat)
            }
            Op::Low if self.is_word(inputs[0]) => {
                (self.call(quote!(word::low), inputs), Kind::Word(0))
            }
            Op::Low => (
                self.read(
                    self.sized("low", inputs).into_token_stream(),
                    inputs[0],
                    inputs[1],
                ),
                Kind::Word(0),
            ),
            Op::Digit(place) => (
                self.read(quote!(digit), inputs[0], Operand::Word((*place).into())),
                Kind::Word(0),
            ),
            Op::Exceeds(length) => (
                self.read(quote!(exceeds), inputs[0], Operand::Word((*length).into())),
                Kind::Word(0),
            ),
            Op::Window(length) => (
                self.read(quote!(window), inputs[0], Operand::Word((*length).into())),
                Kind::Word(0),
            ),
            Op::Equals => {
                let words = inputs.iter().all(|input| self.is_word(*input));
                let [x, y] = [0, 1].map(|index| {
                    if words {
                        word(index)
                    } else {
                        self.borrowed(inputs[index])
                    }
                });
                (quote!((#x == #y) as u64), Kind::Word(0))
            }
            Op::Word(op) => (self.word_operation(op, inputs), Kind::Word(0)),
            Op::Branch(keys) => {
                let keys = keys
                    .iter()
                    .map(|key| self.word(Operand::Word(*key)))
                    .chain([quote!(_)]);
                let (subject, blocks) = (
                    word(0),
                    blocks
                        .iter()
                        .map(|block| self.block(block, self.kinds(outputs))),
                );
                return quote!(match #subject { #(#keys => #blocks)* });
            }
            Op::Loop(_) => return self.repeat(statement.as_loop().expect("it is one")),
            Op::Invoke(index) => {
                let (name, arguments) = (
                    function_name(*index),
                    self.values(
                        inputs,
                        self.kinds(&self.code.functions[*index].body.parameters),
                    ),
                );
                return quote!(#name(coins, #(#arguments),*));
            }
            Op::Close(index) => return self.close(*index, inputs, self.code.kind(outputs[0])),
            Op::Call => {
                let (Kind::Closure(signature) | Kind::Thunk(signature)) =
                    inputs[0].kind(&self.code.kinds)
                else {
                    unreachable!("only these are called")
                };
                let (closure, arguments) = (
                    inputs[0].var().map(name),
                    tuple(self.values(&inputs[1..], signature.parameters.iter())),
                );
                return quote!(#closure.call(ROOM, coins, #arguments));
            }
            Op::Save | Op::Restore => {
                let (stack, numbers) = (
                    self.value(inputs[0], &Kind::Stack),
                    self.values(&inputs[1..], [&Kind::Nat].into_iter()),
                );
                return if *op == Op::Save {
                    quote!(#stack.save(#(#numbers)*))
                } else {
                    quote!(#stack.restore())
                };
            }
            Op::Lambda => unreachable!("`lift` leaves none of these"),
        };
        convert(value, &kind, self.code.kind(outputs[0]))
    }

    fn close(&self, index: FunctionId, inputs: &[Operand], kind: &Kind) -> TokenStream {
        let name = function_name(index);
        let kinds = || self.kinds(&self.code.functions[index].body.parameters[..inputs.len()]);
        let captures = tuple(self.values(inputs, kinds()));
        let Kind::Closure(signature) = kind else {
            return quote!(Thunk::new(#captures, #name));
        };
        let captured = tuple(kinds().map(rust_type));
        let [takes, gives] = [&signature.parameters, &signature.results]
            .map(|kinds| tuple(kinds.iter().map(rust_type)));
        quote!({
            struct Captures(#captured);
            impl Link<#takes, #gives> for Captures {
                fn run(self: Box<Self>, coins: &mut Coins<'_>, argument: #takes) -> #gives {
                    #name(coins, unbox(self).0, argument)
                }
            }
            Closure::new(Box::new(Captures(#captures)))
        })
    }

    fn arithmetic(&self, op: Arithmetic, inputs: &[Operand]) -> TokenStream {
        let name = format_ident!("{}", op.function());
        let (consumed, read) = inputs.split_at(op.consumes());
        let consumed = consumed.iter().map(|input| self.value(*input, &Kind::Nat));
        let read = read.iter().map(|input| self.borrowed(*input));
        quote!(nat::#name(#(#consumed,)* #(&#read),*))
    }

    fn word_operation(&self, op: &Word, inputs: &[Operand]) -> TokenStream {
        let (name, inputs) = (
            format_ident!("{}", op.function()),
            inputs.iter().map(|input| self.word(*input)),
        );
        match op {
            Word::Times(constant) | Word::Spread(constant) | Word::Gather(constant) => {
                let constant = Literal::u64_unsuffixed((*constant).into());
                quote!(word::#name(#(#inputs,)* #constant))
            }
            Word::Lookup(table) => {
                let entries = table.iter().copied().map(Literal::u64_unsuffixed);
                quote!(word::#name(&[#(#entries),*], #(#inputs),*))
            }
            _ => quote!(word::#name(#(#inputs),*)),
        }
    }

    fn repeat(&self, repeat: Loop<'_>) -> TokenStream {
        let slots: Vec<Ident> = repeat
            .current
            .iter()
            .map(|var| format_ident!("state{}", var.0))
            .collect();
        let [first, next] =
            [repeat.first, repeat.next].map(|state| self.values(state, self.kinds(repeat.current)));
        let current = repeat.current.chunks(1).map(|var| self.pattern(var));
        let statements = self.statements(repeat.body);
        let round = quote!({ #(let #current = #slots;)* #statements #(#slots = #next;)* });

        let subject = self.borrowed(repeat.subject);
        let stride = Literal::u64_unsuffixed(repeat.stride.into());
        let [piece, length] = [repeat.piece, repeat.length].map(|var| self.pattern(&[var]));
        let rounds = match (self.used[repeat.piece.index()], repeat.stride) {
            (false, 1) => quote!(for _ in 0..#subject.bits() #round),
            (false, _) => quote!(for #length in word::lengths(#subject.bits(), #stride) #round),
            (true, _) => quote! {
                for (digits, length) in nat::words(&#subject) {
                    for (#piece, #length) in word::pieces(digits, length, #stride) #round
                }
            },
        };
        let last = slots
            .iter()
            .zip(self.kinds(repeat.current).zip(self.kinds(repeat.last)));
        let last = tuple(last.map(|(slot, (from, to))| convert(quote!(#slot), from, to)));
        if slots.is_empty() {
            rounds
        } else {
            quote!({ #(let mut #slots = #first;)* #rounds #last })
        }
    }

    /// The method for the count that ends `inputs`: one for a few digits expects to stay inside a word.
    fn sized(&self, method: &str, inputs: &[Operand]) -> Ident {
        let most = inputs
            .last()
            .and_then(|count| count.kind(&self.code.kinds).max());
        if most >= Some(32) {
            format_ident!("{method}_many")
        } else {
            format_ident!("{method}")
        }
    }

    fn read(&self, name: TokenStream, number: Operand, argument: Operand) -> TokenStream {
        if self.is_word(number) {
            return self.call(quote!(word::#name), &[number, argument]);
        }
        let (number, argument) = (self.borrowed(number), self.word(argument));
        quote!(nat::#name(&#number, #argument))
    }

    fn call(&self, function: TokenStream, words: &[Operand]) -> TokenStream {
        let words = words.iter().map(|word| self.word(*word));
        quote!(#function(#(#words),*))
    }
}
