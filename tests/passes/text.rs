//! Reads the intermediate form as it prints, but with any names for its variables.
//!
//! A text without a `function` line is the body of one that gives numbers.

use std::collections::HashMap;
use std::iter::Peekable;
use std::str::Lines;
use std::sync::Arc;

use rslr_core::ir::{
    Arithmetic, Block, Code, Function, FunctionId, Kind, NumeralId, Op, Operand, Provenance,
    Signature, Statement, Var, Word,
};

pub struct Text {
    pub code: Code,
    names: Vec<String>,
    is_bare: bool,
}

impl Text {
    pub fn parse(text: &str) -> Text {
        let mut parser = Parser {
            lines: text.lines().peekable(),
            code: Code::default(),
            names: Vec::new(),
        };
        while let Some(line) = parser.lines.next_if(|line| line.starts_with("function")) {
            let words: Vec<&str> = line.split_whitespace().collect();
            let provenance = match words[2] {
                "closure" => Provenance::Closure {
                    captures: words[3].parse().unwrap(),
                },
                "part" => Provenance::Part,
                _ => Provenance::Def,
            };
            let function = Function {
                body: parser.block(),
                results: kinds(words[words.len() - 1]),
                provenance,
                vars: 0..0,
            };
            parser.code.functions.push(function);
        }
        let is_bare = parser.code.functions.is_empty();
        if is_bare {
            let body = parser.block();
            parser.code.functions.push(Function {
                results: vec![Kind::Nat; body.results.len()],
                body,
                ..Function::default()
            });
        }
        assert_eq!(parser.lines.next(), None, "{text}");
        Text {
            code: parser.code,
            names: parser.names,
            is_bare,
        }
    }

    /// The code in the same style. A variable that a pass made is `t1`, `t2` and so on.
    pub fn print(&self) -> String {
        let mut made: HashMap<usize, usize> = HashMap::new();
        let mut rename = |word: &str| {
            let Some(rest) = word.strip_prefix('v') else {
                return word.to_owned();
            };
            let (index, after) = rest.split_at(
                rest.find(|c: char| !c.is_ascii_digit())
                    .unwrap_or(rest.len()),
            );
            let index: usize = index.parse().unwrap();
            let count = made.len();
            let name = self.names.get(index).cloned();
            name.unwrap_or_else(|| format!("t{}", made.entry(index).or_insert(count + 1))) + after
        };
        let text = self.code.to_string();
        let lines = text
            .lines()
            .skip(self.is_bare.into())
            .map(|line| &line[if self.is_bare { 2 } else { 0 }..]);
        lines
            .map(|line| {
                line.split(' ')
                    .map(&mut rename)
                    .collect::<Vec<_>>()
                    .join(" ")
                    + "\n"
            })
            .collect()
    }
}

struct Parser<'t> {
    lines: Peekable<Lines<'t>>,
    code: Code,
    names: Vec<String>,
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

impl Parser<'_> {
    fn block(&mut self) -> Block {
        let mut block = Block::default();
        loop {
            let line = self.lines.next().expect("a block ends in `give`");
            let words: Vec<&str> = line.split_whitespace().collect();
            match (words[0], words.iter().position(|word| *word == "=")) {
                ("take", _) => block.parameters = self.declare(&words[1..]),
                ("give", _) => {
                    block.results = self.operands(&words[1..]);
                    return block;
                }
                (_, equals) => {
                    let (outputs, rest) = words.split_at(equals.unwrap());
                    let inputs = self.operands(&rest[2..]);
                    let mut blocks = Vec::new();
                    while self
                        .lines
                        .peek()
                        .is_some_and(|next| indent(next) > indent(line))
                    {
                        blocks.push(self.block());
                    }
                    block.statements.push(Statement {
                        op: op(rest[1]),
                        inputs,
                        blocks,
                        outputs: self.declare(outputs),
                        span: Default::default(),
                    });
                }
            }
        }
    }

    /// `v7` is the variable with that number.
    fn var(&mut self, name: &str) -> Var {
        let number = name
            .strip_prefix('v')
            .and_then(|number| number.parse().ok());
        let index = number
            .or_else(|| self.names.iter().position(|known| known == name))
            .unwrap_or(self.names.len());
        while self.names.len() <= index {
            self.names.push(if number.is_some() {
                format!("v{}", self.names.len())
            } else {
                name.to_owned()
            });
            self.code.kinds.push(Kind::Nat);
        }
        Var(index as u32)
    }

    fn declare(&mut self, words: &[&str]) -> Vec<Var> {
        let declare = |word: &&str| {
            let (name, kind) = word.split_at(word.find([':', '≤']).unwrap_or(word.len()));
            let var = self.var(name);
            self.code.kinds[var.index()] = kinds(kind.trim_start_matches(':'))
                .pop()
                .unwrap_or(Kind::Nat);
            var
        };
        words
            .iter()
            .filter(|word| **word != "_")
            .map(declare)
            .collect()
    }

    fn operands(&mut self, words: &[&str]) -> Vec<Operand> {
        let operand = |word: &&str| match (number(word), word.strip_suffix('!')) {
            (Some(value), _) => Operand::Word(value),
            (_, Some(name)) => Operand::Last(self.var(name)),
            _ => Operand::Var(self.var(word)),
        };
        words.iter().map(operand).collect()
    }
}

fn number(word: &str) -> Option<u64> {
    if word == "max" {
        Some(u64::MAX)
    } else {
        word.parse().ok()
    }
}

/// A closure stands alone, and takes and gives numbers.
fn kinds(text: &str) -> Vec<Kind> {
    if let Some((parameters, results)) = text
        .strip_prefix("fn(")
        .and_then(|rest| rest.split_once(")("))
    {
        let signature = Signature {
            parameters: kinds(parameters),
            results: kinds(results.trim_end_matches(')')),
        };
        return vec![Kind::Closure(Arc::new(signature))];
    }
    let kind = |word: &str| match word {
        "N" => Kind::Nat,
        "stack" => Kind::Stack,
        _ => Kind::Word(number(word.trim_start_matches('≤')).unwrap()),
    };
    text.split_terminator(',').map(kind).collect()
}

fn op(text: &str) -> Op {
    let constants: Vec<u64> = text.split(['(', ',', ')']).filter_map(number).collect();
    let first = constants.first().copied().unwrap_or(0) as u32;
    let on_words = [
        Word::Select,
        Word::And,
        Word::Or,
        Word::Xor,
        Word::Add,
        Word::Mul,
        Word::Reverse,
        Word::Lookup(constants.clone()),
    ];
    let mut all = vec![
        Op::Uniform,
        Op::Arithmetic(Arithmetic::Mul),
        Op::Arithmetic(Arithmetic::And),
        Op::Arithmetic(Arithmetic::Less),
        Op::Coins,
        Op::Append,
        Op::Drop,
        Op::DropAny,
        Op::Low,
        Op::Equals,
        Op::Lambda,
        Op::Call,
        Op::Save,
        Op::Restore,
    ];
    all.extend([Op::Digit, Op::Exceeds, Op::Window, Op::Loop].map(|op| op(first)));
    all.extend([Op::Numeral, Op::Matches].map(|op| op(NumeralId::new(first as usize))));
    all.extend([Op::Invoke, Op::Close].map(|op| op(FunctionId::new(first as usize))));
    all.extend([Word::Times, Word::Spread, Word::Gather].map(|op| Op::Word(op(first))));
    all.extend(
        on_words
            .map(Op::Word)
            .into_iter()
            .chain([Op::Branch(constants)]),
    );
    all.into_iter()
        .find(|op| op.to_string() == text)
        .unwrap_or_else(|| panic!("there is no `{text}`"))
}
