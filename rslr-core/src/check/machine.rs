//! Turing machines as terms, by the encoding in the paper's completeness proof.
//!
//! The i-th state or symbol is `2^i`, and a string is its symbols' digits one after another. A configuration is
//! `(left, head, right, state)`, where both strings end at the head. The encoding is written out as RSLR, and goes
//! through the same checker as any program.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::items::Signature;
use super::{Checker, GENERATED_BYTE};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::limits;
use crate::support::source::SourceId;
use crate::support::source::{Source, Span};
use crate::syntax::ast::{Action, Attribute, Attributes, Machine, Movement, Name, Rule};
use crate::syntax::{Reader, lex};
use crate::tree::Form;
use crate::tree::scope::Meaning;

/// The part of the encoding that is the same for every machine. Blank is `1`, and the digits are `2` and `4`.
const DRIVER: &str = "
    def delta ((left, head, right, state): N * N * N * N) =
        let (written, move, next) = rule state head in
        switch move {
            Left => let (left, head) = tail left in (left, head, append right written, next),
            Right => let (right, head) = tail right in (append left written, head, right, next),
            _ => (left, written, right, next),
        };
    def init (x: []N) =
        let (_, tape) = recursion x (x, 0) (fn _ (rest, tape).
            (P rest, case rest zero S0 (S1 tape) even S0 (S1 tape) odd S0 (S0 (S1 tape)))) in
        let (right, head) = tail tape in
        (0, head, right, 1);
    def run (x: []N) = recursion (time x) (init x) (fn _. delta);
    def result (x: []N) =
        let (left, head, right, _) = run x in
        let (_, tape) = recursion left (left, append right head) (fn _ (left, tape).
            if left then (let (left, symbol) = tail left in (left, append tape symbol)) else (left, tape)) in
        snd (recursion tape (tape, 0) (fn _ (tape, number).
            let (tape, symbol) = tail tape in
            (tape, switch symbol { 2 => S0 number, 4 => S1 number, _ => number })));
    def halts (x: []N) = let (_, head, _, state) = run x in stuck state head;
";

impl Checker<'_> {
    pub(super) fn machine(&mut self, machine: &Machine, attributes: &Attributes, public: bool) {
        let halts = Name {
            text: format!("{}_halts", machine.name.text),
            span: machine.name.span,
        };
        let Some(text) = self.encoded(machine) else {
            return [&machine.name, &halts]
                .into_iter()
                .for_each(|name| self.names_mut().define_broken(name, public));
        };
        let source = Source::generated(&text);
        let mut tokens = lex(&source, SourceId::PROGRAM, &mut self.shared.errors);
        tokens
            .iter_mut()
            .for_each(|token| token.span = machine.name.span);
        let mut inner = Checker::new(self.shared, self.spelling);
        inner.program(&mut Reader::new(tokens, source.into()));
        let [.., result_def, halts_def] = inner.names.own_defs()[..] else {
            unreachable!("the driver ends in these two")
        };

        let mut rust = attributes.rust.clone();
        rust.attributes.retain(|attribute| !attribute.is_comment());
        rust.attributes.push(Attribute::Doc(format!(
            " 1 if the machine `{}` has halted when its time is up, and 0 if not.",
            machine.name.text
        )));
        let halts_attributes = Attributes {
            rust,
            max_degree: None,
        };
        for (name, attributes, def) in [
            (&machine.name, attributes, result_def),
            (&halts, &halts_attributes, halts_def),
        ] {
            let ty = self.module()[def].ty.clone();
            let typed = (
                self.add(Form::Def(def, Vec::new(), name.span), ty.clone(), name.span),
                ty,
            );
            let named = self.add_def(name, attributes, public, Signature::default(), typed);
            self.define_value(name, Meaning::Def(named), public);
        }
    }

    /// The machine as RSLR, unless it has an error.
    fn encoded(&mut self, machine: &Machine) -> Option<String> {
        let encoding = self
            .encoding(machine)
            .filter(|_| !self.must_stop(machine.name.span, 0))?;
        Some(encoding.text(&machine.time))
            .filter(|text| !self.must_stop(machine.name.span, GENERATED_BYTE * text.len()))
    }

    fn encoding<'m>(&mut self, machine: &'m Machine) -> Option<Encoding<'m>> {
        let symbols = HashMap::from([("_", 0), ("0", 1), ("1", 2)]);
        let mut encoding = Encoding {
            states: HashMap::new(),
            symbols,
            rules: Vec::new(),
        };
        let mut seen: HashMap<(usize, usize), Span> = HashMap::new();
        for rule in &machine.rules {
            let (state, read) = (
                number(&mut encoding.states, &rule.state),
                number(&mut encoding.symbols, &rule.read),
            );
            for action in [&rule.action].into_iter().chain(&rule.on_heads) {
                number(&mut encoding.states, &action.next);
                number(&mut encoding.symbols, &action.write);
            }
            let span = rule.state.span.to(rule.read.span);
            if let Some(earlier) = seen.insert((state, read), span) {
                let message = format!(
                    "the state `{}` has two rules for the symbol `{}`",
                    rule.state.text, rule.read.text
                );
                self.report(
                    Diagnostic::new(ErrorKind::Name, message, span, "the second rule")
                        .label(earlier, "the first rule")
                        .help("remove one, or join them with `|` to let a coin choose"),
                );
            }
            encoding.rules.resize_with(encoding.states.len(), Vec::new);
            encoding.rules[state].push(rule);
        }
        for (what, count, limit) in [
            ("states", encoding.states.len(), limits::ENUM_NAMES),
            ("symbols", encoding.symbols.len(), limits::MACHINE_SYMBOLS),
        ] {
            if count > limit {
                let message = format!("this machine has more than the limit of {limit} {what}");
                self.report(Diagnostic::new(
                    ErrorKind::Limit,
                    message,
                    machine.name.span,
                    format!("it has {count}"),
                ));
            }
        }
        (!self.broken).then_some(encoding)
    }
}

/// The place of `name` in the order of first mention.
fn number<'m>(known: &mut HashMap<&'m str, usize>, name: &'m Name) -> usize {
    let next = known.len();
    *known.entry(&name.text).or_insert(next)
}

struct Encoding<'m> {
    states: HashMap<&'m str, usize>,
    symbols: HashMap<&'m str, usize>,
    /// The rules of each state.
    rules: Vec<Vec<&'m Rule>>,
}

impl Encoding<'_> {
    fn text(&self, time: &[u64]) -> String {
        let append: String = (0..self.symbols.len())
            .map(|symbol| format!("{} => {}, ", element(symbol), appended("s", symbol)))
            .collect();
        let (tail, time) = (self.tail(), unary_polynomial(time));
        let rule = self.dispatch(
            &format!("(head, {}, state)", movement(Movement::Stay)),
            |rule| match &rule.on_heads {
                Some(on_heads) => {
                    format!(
                        "if rand then {} else {}",
                        self.action(on_heads),
                        self.action(&rule.action)
                    )
                }
                None => self.action(&rule.action),
            },
        );
        let stuck = self.dispatch("1", |_| "0".to_owned());
        format!(
            "def append (s: N) (a: N) = switch a {{ {append} _ => s }};
             def tail (s: N) = {tail};
             enum Move {{ Left, Right, Stay }}
             def rule (state: N) (head: N) = {rule};
             def stuck (state: N) (head: N) = {stuck};
             def time (x: []N) = {time};
             {DRIVER}"
        )
    }

    /// Splits the last symbol off `s`. The empty string gives the blank, so the tape has no end.
    fn tail(&self) -> String {
        let last = self.symbols.len() - 1;
        (0..last)
            .rev()
            .fold(format!("(P s, {})", element(last)), |deeper, symbol| {
                format!(
                    "case s zero (0, 1) even (let s = P s in {deeper}) odd (P s, {})",
                    element(symbol)
                )
            })
    }

    /// A term that picks the rule for `state` and `head`.
    fn dispatch(&self, halted: &str, outcome: impl Fn(&Rule) -> String) -> String {
        let switch =
            |subject: &str, arms: String| format!("switch {subject} {{ {arms} _ => {halted} }}");
        let arm = |key: usize, term: String| format!("{} => {term},\n", element(key));
        let by_symbol = |rules: &[&Rule]| {
            rules
                .iter()
                .map(|rule| arm(self.symbols[&*rule.read.text], outcome(rule)))
                .collect()
        };
        let states = self
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rules)| !rules.is_empty());
        switch(
            "state",
            states
                .map(|(state, rules)| arm(state, switch("head", by_symbol(rules))))
                .collect(),
        )
    }

    fn action(
        &self,
        Action {
            write,
            movement: direction,
            next,
        }: &Action,
    ) -> String {
        format!(
            "({}, {}, {})",
            element(self.symbols[&*write.text]),
            movement(*direction),
            element(self.states[&*next.text])
        )
    }
}

fn movement(movement: Movement) -> &'static str {
    match movement {
        Movement::Left => "Left",
        Movement::Right => "Right",
        Movement::Stay => "Stay",
    }
}

fn element(index: usize) -> String {
    format!("{:#x}", BigUint::ONE << index)
}

fn appended(string: &str, symbol: usize) -> String {
    format!("{}S1 {string}{}", "S0 (".repeat(symbol), ")".repeat(symbol))
}

/// A term with `p(|x|)` digits, by Horner's rule. Each coefficient is built by doubling, so that it stays short.
fn unary_polynomial(coefficients: &[u64]) -> String {
    let mut term = "let sum = 0 in ".to_owned();
    for (index, coefficient) in coefficients.iter().rev().enumerate() {
        term += if index == 0 {
            "let c = 0 in "
        } else {
            "let sum = unary::mult x sum in let c = 0 in "
        };
        for digit in (0..u64::BITS - coefficient.leading_zeros()).rev() {
            term += if coefficient >> digit & 1 == 1 {
                "let c = S1 (unary::add c c) in "
            } else {
                "let c = unary::add c c in "
            };
        }
        term += if index == 0 {
            "let sum = c in "
        } else {
            "let sum = unary::add c sum in "
        };
    }
    term + "sum"
}
