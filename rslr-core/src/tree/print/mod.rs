//! Checked terms back to text that parses to the same term, with every type written out.

mod plain;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use num_bigint::BigUint;

use self::plain::Plain;
use super::{DefId, ExprId, Form, Module, Operation, Test, Var};
use crate::language::primitive::Precedence;
use crate::language::types::{Aspect, Type};
use crate::support::spelling::Spelling;
use crate::support::stack::grow;
use crate::syntax::{Side, is_plain_name};

/// Where a term stands, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    /// Nothing that follows could be read as part of it.
    Free,
    /// Before a keyword of the enclosing term. Brackets are for the reader here.
    Enclosed,
    /// On one side of an operator that binds so tightly.
    Operand(Precedence, Side),
    Argument,
}

/// Writes the `def`s of a module as one source, in which no two share a name.
#[derive(Debug)]
pub struct Printer<'a> {
    module: &'a Module,
    spelling: Spelling,
    /// In an expansion.
    plain: Option<Plain>,
    def_names: HashMap<DefId, String>,
    /// Names for the variables behind tuple patterns.
    pattern_names: HashMap<Var, String>,
    taken: HashSet<String>,
    /// Whether a `>` would close a template's arguments.
    is_in_template: bool,
    text: String,
    /// If they are wanted, the bytes of each subterm so far, outer ones first and from left to right.
    ranges: Option<Vec<Range<usize>>>,
}

impl<'a> Printer<'a> {
    /// The program whose final term is the body of `entry`.
    pub fn program(module: &'a Module, entry: DefId, spelling: Spelling) -> String {
        let mut defs = module.reachable(&[entry]);
        if module.final_term == Some(entry) {
            defs.pop();
        }
        let mut printer = Printer::new(module, spelling, &[entry]);
        defs.into_iter().for_each(|def| printer.def(def));
        match printer.def_names.get(&entry) {
            Some(name) => printer.text.push_str(name),
            None => printer.expr(module[entry].body, Position::Free),
        }
        printer.text
    }

    /// A term that mentions no `def`.
    pub fn term(module: &'a Module, expr: ExprId, spelling: Spelling) -> String {
        let mut printer = Printer::new(module, spelling, &[]);
        printer.expr(expr, Position::Free);
        printer.text
    }

    /// Where each subterm stands in [`Self::term`], outer ones first and from left to right.
    pub fn ranges(module: &'a Module, expr: ExprId, spelling: Spelling) -> Vec<Range<usize>> {
        let mut printer = Printer {
            ranges: Some(Vec::new()),
            ..Printer::new(module, spelling, &[])
        };
        printer.expr(expr, Position::Free);
        printer.ranges.unwrap_or_default()
    }

    pub(crate) fn new(module: &'a Module, spelling: Spelling, entries: &[DefId]) -> Self {
        let mut taken = HashSet::new();
        for def in module.reachable(entries) {
            taken.extend(
                module[def]
                    .template
                    .iter()
                    .map(|&var| module[var].name.clone()),
            );
            module.walk(module[def].body, &mut |_, form| match form {
                Form::Lambda(var, _) => taken.extend([module[*var].name.clone()]),
                Form::Let(bindings, _) => {
                    taken.extend(bindings.iter().map(|(var, _)| module[*var].name.clone()))
                }
                _ => {}
            });
        }
        Printer {
            module,
            spelling,
            plain: None,
            def_names: HashMap::new(),
            pattern_names: HashMap::new(),
            taken,
            is_in_template: false,
            text: String::new(),
            ranges: None,
        }
    }

    /// A name that no variable can shadow.
    pub(crate) fn fresh(&mut self, wanted: &str) -> String {
        let stem = wanted.trim_end_matches('\'');
        let numbered = (self.taken.len()..).map(|number| format!("{stem}_{number}"));
        let mut candidates = [wanted.to_owned(), format!("{stem}_2")]
            .into_iter()
            .chain(numbered);
        let name = candidates
            .find(|name| !self.taken.contains(name))
            .expect("there is no last number");
        self.taken.insert(name.clone());
        escaped(&name)
    }

    fn def(&mut self, id: DefId) {
        let def = &self.module[id];
        let name = self.fresh(&def.name);
        self.write(&["def ", &name]);
        self.def_names.insert(id, name);
        self.list(["<", ">"], &def.template, |printer, &parameter| {
            printer.var(parameter);
            printer.write(&[": ", &printer.module[parameter].ty.text(printer.spelling)]);
        });
        if let Some(ruler) = self.ruler_for(id) {
            self.write(&[
                " (",
                &ruler,
                ": ",
                &Type::NAT.declared(Aspect::Modal, self.spelling),
                ")",
            ]);
        }
        self.write(&[": ", &def.ty.text(self.spelling), " = "]);
        self.expr(def.body, Position::Free);
        self.write(&[";\n"]);
    }

    fn expr(&mut self, expr: ExprId, position: Position) {
        let bracketed = self.needs_brackets(&self.module[expr], position);
        let was_in_template = self.is_in_template;
        self.is_in_template &= !bracketed;
        self.write(if bracketed { &["("] } else { &[] });
        let index = self.ranges.as_ref().map_or(0, Vec::len);
        if let Some(ranges) = &mut self.ranges {
            ranges.push(self.text.len()..self.text.len());
        }
        grow(|| self.form(expr));
        if let Some(ranges) = &mut self.ranges {
            ranges[index].end = self.text.len();
        }
        self.write(if bracketed { &[")"] } else { &[] });
        self.is_in_template = was_in_template;
    }

    fn needs_brackets(&self, form: &Form, position: Position) -> bool {
        match form {
            Form::Lambda(..) | Form::Let(..) | Form::Branch { .. } => position > Position::Free,
            Form::Def(def, ..) => position == Position::Argument && self.ruler_for(*def).is_some(),
            Form::Primitive(Operation { primitive, .. }) => {
                match primitive.precedence().filter(|_| self.plain.is_none()) {
                    Some(_) if self.is_in_template && primitive.text().contains('>') => true,
                    Some(own @ Precedence::Comparison) => {
                        position >= Position::Operand(own, Side::First)
                    }
                    Some(own) => position > Position::Operand(own, Side::First),
                    None => position == Position::Argument,
                }
            }
            Form::Apply(..) | Form::Recursion { .. } | Form::Project(..) => {
                position == Position::Argument
            }
            _ => false,
        }
    }

    fn operation(
        &mut self,
        Operation {
            primitive,
            operands,
            ..
        }: &Operation,
    ) {
        if let (Some(precedence), [left, right], None) =
            (primitive.precedence(), &operands[..], &self.plain)
        {
            self.expr(*left, Position::Operand(precedence, Side::First));
            return self.after(
                &format!(" {} ", primitive.text()),
                *right,
                Position::Operand(precedence, Side::Second),
            );
        }
        let plain = self
            .plain
            .as_ref()
            .map(|plain| format!("{} {}", plain.definitions[primitive], plain.ruler));
        self.write(&[plain.as_deref().unwrap_or(primitive.text())]);
        operands
            .iter()
            .for_each(|operand| self.after(" ", *operand, Position::Argument));
    }

    fn form(&mut self, expr: ExprId) {
        let (spelling, ty) = (self.spelling, self.module.ty(expr));
        match &self.module[expr] {
            Form::Var(var) | Form::Parameter(var) => self.var(*var),
            Form::Def(def, arguments, _) => {
                self.text.push_str(&self.def_names[def]);
                self.is_in_template = true;
                self.list(["<", ">"], arguments, |printer, argument| {
                    printer.expr(*argument, Position::Free)
                });
                self.ruler_for(*def)
                    .into_iter()
                    .for_each(|ruler| self.write(&[" ", &ruler]));
            }
            Form::Primitive(operation) => self.operation(operation),
            Form::Numeral(value) => self.numeral(value),
            Form::Constant(constant) => self.write(&[&constant.to_string()]),
            Form::Lambda(var, body) => {
                self.binder(spelling.lambda(), *var);
                self.after(". ", *body, Position::Free);
            }
            Form::Apply(function, arguments) => {
                self.expr(*function, Position::Enclosed);
                arguments
                    .iter()
                    .for_each(|argument| self.after(" ", *argument, Position::Argument));
            }
            Form::Let(bindings, body) => {
                for (var, bound) in bindings {
                    self.binder("let ", *var);
                    self.after(" = ", *bound, Position::Free);
                    self.write(&[" in "]);
                }
                self.expr(*body, Position::Free);
            }
            Form::Branch {
                test: Test::Case,
                subject,
                branches,
            } => {
                self.after(
                    &format!("case_{} ", ty.atom(spelling)),
                    *subject,
                    Position::Enclosed,
                );
                for (keyword, branch) in [" zero ", " even ", " odd "].into_iter().zip(branches) {
                    self.after(keyword, *branch, Position::Enclosed);
                }
            }
            Form::Branch {
                test: Test::If,
                subject,
                branches,
                ..
            } => {
                self.after("if ", *subject, Position::Enclosed);
                self.after(" then ", branches[0], Position::Enclosed);
                self.after(" else ", branches[1], Position::Free);
            }
            Form::Branch {
                test: Test::Switch(keys),
                subject,
                branches,
                ..
            } => {
                self.after("switch ", *subject, Position::Enclosed);
                self.write(&[" { "]);
                for (key, branch) in keys.iter().zip(branches) {
                    self.numeral(self.module.key(*key));
                    self.after(" => ", *branch, Position::Free);
                    self.write(&[", "]);
                }
                self.after("_ => ", branches[keys.len()], Position::Free);
                self.write(&[" }"]);
            }
            Form::Recursion {
                subject,
                base,
                step,
                ..
            } => {
                self.write(&["recursion_", &ty.atom(spelling)]);
                [subject, base, step]
                    .into_iter()
                    .for_each(|part| self.after(" ", *part, Position::Argument));
            }
            Form::Tuple(parts) => {
                let brackets = [spelling.pick("⟨", "("), spelling.pick("⟩", ")")];
                self.list(brackets, parts, |printer, part| {
                    printer.expr(*part, Position::Free)
                });
            }
            Form::Project(side, pair) => self.after(
                &format!("{} ", side.spelled(spelling)),
                *pair,
                Position::Argument,
            ),
        }
    }

    fn numeral(&mut self, value: &BigUint) {
        // In decimal, a ruler would get a warning, and a long numeral would take more than linear time.
        let is_ruler = value.bits() > 1 && value.count_ones() == value.bits();
        let in_hex = self.plain.is_some() && (is_ruler || value.bits() > 64);
        self.write(&[&if in_hex {
            format!("{value:#x}")
        } else {
            value.to_string()
        }]);
    }

    fn binder(&mut self, keyword: &str, var: Var) {
        let variable = &self.module[var];
        if variable.name.starts_with('(') {
            let name = self.fresh("p");
            self.pattern_names.insert(var, name);
        }
        self.write(&[keyword]);
        self.var(var);
        self.write(&[
            self.spelling.colon(),
            &variable.ty.declared(variable.aspect, self.spelling),
        ]);
    }

    fn var(&mut self, var: Var) {
        let name = self
            .pattern_names
            .get(&var)
            .cloned()
            .unwrap_or_else(|| escaped(&self.module[var].name));
        self.write(&[&name]);
    }

    /// Writes nothing for an empty list.
    fn list<T>(&mut self, [open, close]: [&str; 2], elements: &[T], print: impl Fn(&mut Self, &T)) {
        for (index, element) in elements.iter().enumerate() {
            self.write(&[if index == 0 { open } else { ", " }]);
            print(self, element);
        }
        self.write(&[if elements.is_empty() { "" } else { close }]);
    }

    fn after(&mut self, text: &str, expr: ExprId, position: Position) {
        self.write(&[text]);
        self.expr(expr, position);
    }

    fn write(&mut self, pieces: &[&str]) {
        self.text.extend(pieces.iter().copied());
    }
}

fn escaped(name: &str) -> String {
    if name.len() == 1 && name != "P" || is_plain_name(name) {
        name.to_owned()
    } else {
        format!("r#{name}")
    }
}
