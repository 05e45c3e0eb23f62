//! Writes a function as RSLR.
//!
//! A panic sets the variable `panic`, after which no loop makes another round and no draw is made. The other statements
//! go on with numbers that mean nothing, and the result drops them.

mod control;
mod operations;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use num_bigint::BigInt;
use proc_macro2::Span;

use self::control::{Region, tuple};
use self::operations::numeral;
use crate::bound::{Bounds, Poly};
use crate::ir::{Atom, Function, Loop, Sort, Stmt, Var};
use crate::linear::Linear;
use crate::simplify::Liveness;

/// RSLR's own words, and the names that the templates use.
const RESERVED: &str = "fn let in case zero even odd if then else recursion fst snd def type pub use enum switch machine S0 S1 P rand N true false panic exit capacity room magnitude _";
/// The longest ruler that is written as a literal.
const LITERAL_RULER: u128 = 1 << 20;
/// Deeper terms are not indented further, so that the text stays in proportion to the function.
const INDENTS: usize = 24;

pub struct Written {
    pub text: String,
    /// The sizes for which the model takes rulers.
    pub rulers: Vec<usize>,
    pub has_capacity: bool,
    /// Lines of the text with those of the Rust that they come from, and its variables with their names there.
    pub lines: Vec<(usize, usize)>,
    pub variables: Vec<(String, String)>,
}

struct Writer<'f> {
    function: &'f Function,
    liveness: &'f Liveness,
    bounds: &'f Bounds,
    names: HashMap<Var, String>,
    /// How often each name has been asked for.
    taken: HashMap<String, usize>,
    /// How often each variable is assigned, and how often it is read.
    uses: HashMap<Var, [usize; 2]>,
    /// A term that the next statement takes in place of its variable.
    held: Option<(Var, String)>,
    /// Whether `panic` is known to be 0 here.
    is_sound: bool,
    rulers: BTreeMap<usize, String>,
    has_capacity: bool,
    text: String,
    depth: usize,
    /// How many lines the text has, and the Rust's line for each line at which that changes.
    length: usize,
    lines: Vec<(usize, usize)>,
}

pub fn write(name: &str, function: &Function, liveness: &Liveness, bounds: &Bounds) -> Written {
    let taken = RESERVED.split(' ').map(|word| (word.into(), 1)).collect();
    let mut writer = Writer {
        function,
        liveness,
        bounds,
        names: HashMap::new(),
        taken,
        uses: HashMap::new(),
        held: None,
        is_sound: true,
        rulers: BTreeMap::new(),
        // The caller lays such inputs out by it, even if the function only passes them on.
        has_capacity: function
            .inputs
            .iter()
            .map(|input| function.variables[input.var].sort)
            .any(|sort| sort.depth > u32::from(sort.int.is_some())),
        text: String::new(),
        depth: 1,
        length: 0,
        lines: Vec::new(),
    };
    writer.name_variables();
    let inputs: HashSet<Var> = function.inputs.iter().map(|input| input.var).collect();
    writer.line("let panic = 0 in");
    // A variable of a pattern that does not match is never given a value.
    liveness
        .at_start
        .iter()
        .filter(|var| !inputs.contains(var))
        .for_each(|&var| writer.bind(var, "0"));
    let with_status = |status: &str, parts: Vec<String>| {
        tuple([status.into()].into_iter().chain(parts).collect())
    };
    let panicked = with_status("panic", vec!["0".into(); function.results.len()]);
    let returned = with_status(
        "0",
        function
            .results
            .iter()
            .map(|atom| writer.atom(atom))
            .collect(),
    );
    writer.sequence(
        &function.body,
        &Region::whole(
            format!("if panic then {panicked} else {returned}"),
            panicked,
        ),
    );

    let modal = writer
        .rulers
        .values()
        .map(String::as_str)
        .chain(writer.has_capacity.then_some("capacity"))
        .map(|ruler| format!("({ruler}: []N)"));
    let parameters: Vec<String> = modal
        .chain(
            function
                .inputs
                .iter()
                .map(|input| format!("({}: N)", writer.names[&input.var])),
        )
        .collect();
    let binder = if parameters.is_empty() {
        String::new()
    } else {
        format!("fn {}.\n", parameters.join(" "))
    };
    let text = format!(
        "// The model of `{name}`. Its result starts with 0, or else with the number of a panic.\n#![allow(warnings)]\n{binder}{}",
        writer.text
    );
    let header = text.lines().count() - writer.length;
    let named = |(var, own): (Var, String)| {
        let name = &function.variables[var].name;
        (!name.is_empty()).then(|| (own, name.clone()))
    };
    let mut variables: Vec<_> = writer.names.into_iter().filter_map(named).collect();
    variables.sort_unstable();
    Written {
        lines: writer
            .lines
            .into_iter()
            .map(|(own, rust)| (header + own, rust))
            .collect(),
        variables,
        text,
        rulers: writer.rulers.into_keys().collect(),
        has_capacity: writer.has_capacity,
    }
}

impl Writer<'_> {
    fn name_variables(&mut self) {
        let mut vars: BTreeSet<Var> = self.function.inputs.iter().map(|input| input.var).collect();
        let mut count = |var: Var, kind: usize| {
            vars.insert(var);
            self.uses.entry(var).or_default()[kind] += 1;
        };
        self.function
            .results
            .iter()
            .filter_map(Atom::var)
            .for_each(|var| count(var, 1));
        for statement in &self.function.body {
            statement.walk(&mut |inner| {
                if let Stmt::Assign { var, .. } = inner {
                    count(*var, 0);
                }
                inner
                    .reads()
                    .iter()
                    .filter_map(Atom::var)
                    .for_each(|var| count(var, 1));
            });
        }
        for var in vars {
            let name = self.fresh_name(&self.function.variables[var].name);
            self.names.insert(var, name);
        }
    }

    fn fresh_name(&mut self, wanted: &str) -> String {
        // A type's name starts with a capital, and so does what follows `case_` or `recursion_` in a keyword.
        let base: String = if wanted.is_empty() {
            "t".into()
        } else {
            wanted
                .replace("()", "")
                .replace("[_]", "")
                .to_ascii_lowercase()
                .chars()
                .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
                .collect()
        };
        loop {
            let count = self.taken.entry(base.clone()).or_default();
            *count += 1;
            if *count == 1 {
                return base;
            }
            let numbered = format!("{base}_{count}");
            if !self.taken.contains_key(&numbered) {
                self.taken.insert(numbered.clone(), 1);
                return numbered;
            }
        }
    }

    /// Whether the variable has no name of the user's, and is assigned once and read once.
    fn is_fleeting(&self, var: Var) -> bool {
        self.uses[&var] == [1, 1]
            && self.function.variables[var].name.is_empty()
            && !self.liveness.at_start.contains(&var)
    }

    fn line(&mut self, line: &str) {
        self.text += &"  ".repeat(self.depth.min(INDENTS));
        self.text += line;
        self.text.push('\n');
        self.length += 1;
    }

    /// Notes that the next lines come from this place in the Rust.
    fn locate(&mut self, span: Span) {
        let (next, line) = (self.length + 1, span.start().line);
        self.lines.pop_if(|(own, _)| *own == next);
        if self.lines.last().is_none_or(|(_, last)| *last != line) {
            self.lines.push((next, line));
        }
    }

    fn indented(&mut self, work: impl FnOnce(&mut Self)) {
        self.depth += 1;
        rslr_core::support::stack::grow(|| work(self));
        self.depth -= 1;
    }

    fn bind(&mut self, var: Var, term: &str) {
        self.line(&format!("let {} = {term} in", self.names[&var]));
    }

    fn atom(&self, atom: &Atom) -> String {
        match atom {
            Atom::Var(var, _) => self.names[var].clone(),
            Atom::Const(value, Sort { int: Some(int), .. }) if *value < BigInt::ZERO => {
                numeral(&(value & int.mask()))
            }
            Atom::Const(value, _) => numeral(value),
        }
    }

    /// The template with its operands.
    fn filled(&mut self, template: &str, operands: &[Atom]) -> String {
        let mut terms: Vec<String> = operands.iter().map(|operand| self.atom(operand)).collect();
        if let Some((var, term)) = self.held.take() {
            match operands
                .iter()
                .position(|operand| operand.var() == Some(var))
            {
                Some(0) if template == "$0" => terms[0] = term,
                Some(index) if template.matches(&format!("${index}")).count() == 1 => {
                    terms[index] = format!("({term})")
                }
                _ => self.bind(var, &term),
            }
        }
        terms
            .iter()
            .enumerate()
            .fold(template.into(), |text: String, (index, term)| {
                text.replace(&format!("${index}"), term)
            })
    }

    /// A ruler as long as one item of an array.
    fn width(&mut self, item: Sort) -> String {
        self.has_capacity |= item.depth > 0 || item.int.is_none();
        match item.int {
            _ if item.depth > 0 => {
                format!("(S1 (unary::mult capacity {}))", self.width(item.item()))
            }
            Some(int) => format!("{}ones", int.bits),
            None => "(S1 capacity)".into(),
        }
    }

    fn rounds(&mut self, repeat: &Loop) -> String {
        let Some(Linear { terms, constant }) = &repeat.exactly else {
            // The step after the last round finds that the loop is over.
            let most = self
                .bounds
                .rounds
                .get(&repeat.label)
                .cloned()
                .unwrap_or_default();
            return format!("(S1 {})", self.ruler(&most));
        };
        let natural = |number: &BigInt| u128::try_from(number).unwrap_or(0);
        let mut sum = Poly::constant(natural(constant));
        for (size, (_, input)) in self.bounds.sizes.iter().enumerate() {
            sum.0
                .extend(terms.get(input).map(|factor| (vec![size], natural(factor))));
        }
        match (self.ruler(&sum), natural(&-constant)) {
            (ruler, 0) => ruler,
            (ruler, fewer) => format!("({ruler} >> {fewer})"),
        }
    }

    fn digits(&mut self, var: Var) -> String {
        self.ruler(&self.bounds.digits.get(&var).cloned().unwrap_or_default())
    }

    fn ruler(&mut self, length: &Poly) -> String {
        let terms = length.0.iter().map(|(sizes, &coefficient)| {
            let constant =
                (coefficient != 1 || sizes.is_empty()).then(|| constant_ruler(coefficient));
            let factors = constant
                .into_iter()
                .chain(sizes.iter().map(|&size| self.size_ruler(size)));
            factors
                .reduce(|product, factor| format!("(unary::mult {product} {factor})"))
                .unwrap_or_default()
        });
        terms
            .reduce(|sum, term| format!("(unary::add {sum} {term})"))
            .unwrap_or_else(|| "0".into())
    }

    fn size_ruler(&mut self, size: usize) -> String {
        if !self.rulers.contains_key(&size) {
            let name = self.fresh_name(&format!(
                "{}_ruler",
                self.names[&self.function.inputs[self.bounds.sizes[size].1].var]
            ));
            self.rulers.insert(size, name);
        }
        self.rulers[&size].clone()
    }
}

fn constant_ruler(length: u128) -> String {
    match (length / LITERAL_RULER, length % LITERAL_RULER) {
        (0, 0) => "0".into(),
        (0, _) => format!("{length}ones"),
        (high, low) => format!(
            "(unary::add {} (unary::mult {} {LITERAL_RULER}ones))",
            constant_ruler(low),
            constant_ruler(high)
        ),
    }
}
