//! The intermediate form as text, for tests and for reading.

use std::fmt;

use super::{Block, Code, Kind, Op, Operand, Var};
use crate::stack::grow;

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, function) in self.functions.iter().enumerate() {
            writeln!(f, "function {index}")?;
            self.write_block(f, &function.body, "  ")?;
        }
        Ok(())
    }
}

impl Code {
    fn write_block(&self, f: &mut fmt::Formatter<'_>, block: &Block, indent: &str) -> fmt::Result {
        if !block.parameters.is_empty() {
            writeln!(f, "{indent}take {}", self.declarations(&block.parameters))?;
        }
        for statement in &block.statements {
            let op = if let Op::Word(op) = &statement.op {
                format!("{op:?}")
            } else {
                format!("{:?}", statement.op)
            };
            writeln!(
                f,
                "{indent}{} = {op}{}",
                self.declarations(&statement.outputs),
                operands(&statement.inputs)
            )?;
            for inner in &statement.blocks {
                grow(|| self.write_block(f, inner, &format!("{indent}  ")))?;
            }
        }
        writeln!(f, "{indent}give{}", operands(&block.results))
    }

    fn declarations(&self, vars: &[Var]) -> String {
        let declaration = |&var: &Var| match self.kind(var) {
            Kind::Word(max) => format!("v{}≤{max}", var.0),
            _ => format!("v{}", var.0),
        };
        vars.iter().map(declaration).collect::<Vec<_>>().join(" ")
    }
}

/// A copy is marked with `+`.
fn operands(operands: &[Operand]) -> String {
    let text = |operand: &Operand| match operand {
        Operand::Var(var) => format!(" +v{}", var.0),
        Operand::Last(var) => format!(" v{}", var.0),
        Operand::Word(value) => format!(" {value}"),
    };
    operands.iter().map(text).collect()
}
