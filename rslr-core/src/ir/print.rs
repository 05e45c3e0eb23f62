//! The intermediate form as text, for tests and for reading.

use std::fmt;

use super::{Block, Code, Kind, Op, Operand, Provenance, Var};
use crate::support::stack::grow;

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, function) in self.functions.iter().enumerate() {
            let provenance = match function.provenance {
                Provenance::Def => String::new(),
                Provenance::Closure { captures } => format!(" closure {captures}"),
                Provenance::Part => " part".to_owned(),
            };
            writeln!(
                f,
                "function {index}{provenance} -> {}",
                list(&function.results)
            )?;
            self.write_block(f, &function.body, "  ")?;
        }
        Ok(())
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Kind::Word(u64::MAX) => f.write_str("≤max"),
            Kind::Word(max) => write!(f, "≤{max}"),
            Kind::Nat => f.write_str("N"),
            Kind::Closure(signature) => {
                write!(
                    f,
                    "fn({})({})",
                    list(&signature.parameters),
                    list(&signature.results)
                )
            }
            Kind::Thunk(signature) => write!(f, "thunk({})", list(&signature.results)),
            Kind::Stack => f.write_str("stack"),
        }
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Op::Word(op) => format!("{op:?}"),
            Op::Arithmetic(op) => format!("Long{op:?}"),
            Op::Numeral(id) => format!("Numeral({})", id.index()),
            Op::Matches(id) => format!("Matches({})", id.index()),
            Op::Invoke(id) => format!("Invoke({})", id.index()),
            Op::Close(id) => format!("Close({})", id.index()),
            _ => format!("{self:?}"),
        };
        f.write_str(&text.replace([' ', '[', ']'], ""))
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Var(var) => write!(f, "v{}", var.0),
            Operand::Last(var) => write!(f, "v{}!", var.0),
            Operand::Word(u64::MAX) => f.write_str("max"),
            Operand::Word(value) => value.fmt(f),
        }
    }
}

impl Code {
    fn write_block(&self, f: &mut fmt::Formatter<'_>, block: &Block, indent: &str) -> fmt::Result {
        if !block.parameters.is_empty() {
            writeln!(f, "{indent}take {}", self.declarations(&block.parameters))?;
        }
        for statement in &block.statements {
            let outputs = self.declarations(&statement.outputs);
            writeln!(
                f,
                "{indent}{outputs} = {}{}",
                statement.op,
                spaced(&statement.inputs)
            )?;
            for inner in &statement.blocks {
                grow(|| self.write_block(f, inner, &format!("{indent}  ")))?;
            }
        }
        writeln!(f, "{indent}give{}", spaced(&block.results))
    }

    fn declarations(&self, vars: &[Var]) -> String {
        let declaration = |&var: &Var| match self.kind(var) {
            Kind::Nat => format!("v{}", var.0),
            word @ Kind::Word(_) => format!("v{}{word}", var.0),
            other => format!("v{}:{other}", var.0),
        };
        if vars.is_empty() {
            "_".to_owned()
        } else {
            vars.iter().map(declaration).collect::<Vec<_>>().join(" ")
        }
    }
}

fn list(kinds: &[Kind]) -> String {
    grow(|| {
        kinds
            .iter()
            .map(Kind::to_string)
            .collect::<Vec<_>>()
            .join(",")
    })
}

fn spaced(operands: &[Operand]) -> String {
    operands
        .iter()
        .map(|operand| format!(" {operand}"))
        .collect()
}
