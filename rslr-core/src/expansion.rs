//! The term of the paper's calculus that a program with primitives is short for.
//!
//! One polynomial bounds every number in a run. So the entry takes its arguments as modal, builds a ruler of that
//! length, and hands it to each `def` that needs it. With a ruler, each primitive is an ordinary `def`.
//!
//! ```text
//! fn a: N. a + 1      def add (r: []N) (a: N) (b: N) = …;
//!                     def main (ruler: []N): N -> N = fn a: N. add ruler a 1;
//!                     fn (a: []N). let ruler: []N = add_lengths a 0x3 in main ruler a
//! ```

use rslr_runtime::bounds::{Bound, Coefficient, terms};

use crate::analysis::bounds;
use crate::check::{Imports, check};
use crate::language::library;
use crate::language::types::{Aspect, Type};
use crate::support::error::{Diagnostic, ErrorKind, Errors};
use crate::support::source::Source;
use crate::support::spelling::Spelling;
use crate::support::stack::grow;
use crate::syntax::is_plain_name;
use crate::tree::{DefId, Module, Printer};

/// The longest ruler that is written as one numeral.
const NUMERAL_DIGITS: u64 = 1024;

/// The text of the expansion of `entry`. It gives the same result on the same arguments and coins.
///
/// # Errors
///
/// If the program's bound on lengths is `∞`.
pub fn expansion(module: &Module, entry: DefId, spelling: Spelling) -> Result<String, Errors> {
    let used = module[entry].primitives;
    if used.is_empty() {
        return Ok(Printer::program(module, entry, spelling));
    }
    let ruler = bounds::ruler(module, entry);
    if ruler.degree() == u64::MAX
        || terms(&ruler).any(|(_, coefficient)| coefficient.shift == u64::MAX)
    {
        let message =
            "the bound on the lengths of this program's numbers is too large to write as a ruler";
        let error = Diagnostic::new(
            ErrorKind::Limit,
            message,
            module[entry].span,
            "its bounds are `∞`",
        );
        return Err(Errors::new(vec![error], &module.sources));
    }

    let source = Source::new("<library>/primitives.rslr", library::PRIMITIVES);
    let plain = check(source, &Imports::default())
        .into_module()
        .expect("the library checks");
    let definition = |name: &str| plain.item(name).expect("each primitive has a definition");
    let on_lengths = ["add_lengths", "multiply_lengths"].map(definition);
    let needed: Vec<DefId> = used
        .iter()
        .map(|primitive| definition(primitive.name()))
        .chain(on_lengths)
        .collect();

    let mut program = Printer::new(module, spelling, &[entry]);
    let mut prelude = Printer::new(&plain, spelling, &needed);
    prelude.stand_before(&mut program, &needed, entry);
    let definitions = used
        .iter()
        .map(|primitive| (primitive, prelude.name_of(definition(primitive.name()))));
    let ruler_name = program.with_ruler(definitions.collect(), entry);

    let [add, multiply] = on_lengths.map(|def| prelude.name_of(def));
    let main = program.name_of(entry);
    let mut writer = EntryWriter {
        printer: program,
        spelling,
        add,
        multiply,
        lets: String::new(),
    };
    let entry = writer.entry(module, entry, &ruler, [&main, &ruler_name]);
    Ok(prelude.into_text() + &writer.printer.into_text() + &entry)
}

/// Writes the final term.
struct EntryWriter<'m> {
    printer: Printer<'m>,
    spelling: Spelling,
    /// The names of the two operations on lengths.
    add: String,
    multiply: String,
    lets: String,
}

impl EntryWriter<'_> {
    fn entry(
        &mut self,
        module: &Module,
        entry: DefId,
        bound: &Bound,
        [main, ruler]: [&str; 2],
    ) -> String {
        let (mut binders, mut arguments, mut lengths) = (String::new(), String::new(), Vec::new());
        for (name, (_, ty)) in module
            .argument_names(entry)
            .iter()
            .zip(module[entry].ty.uncurried().0)
        {
            let is_free = is_plain_name(name)
                && ![main, ruler, &self.add, &self.multiply].contains(&name.as_str());
            let name = if is_free {
                self.printer.reserve(name)
            } else {
                self.printer.fresh("argument")
            };
            let (colon, declared) = (
                self.spelling.colon(),
                ty.declared(Aspect::Modal, self.spelling),
            );
            binders += &format!("{}{name}{colon}{declared}. ", self.spelling.lambda());
            arguments += &format!(" {name}");
            lengths.push((name, ty));
        }
        let lengths: Vec<String> = lengths
            .into_iter()
            .map(|(name, ty)| self.length_of(name, ty))
            .collect();

        let mut total: Option<&str> = None;
        for (monomial, coefficient) in terms(bound) {
            let mut factors = Vec::new();
            if coefficient != Coefficient::ONE || monomial.is_empty() {
                factors.push(self.constant(coefficient));
            }
            factors.extend(
                monomial
                    .iter()
                    .map(|&(symbol, exponent)| self.power(&lengths[symbol as usize], exponent)),
            );
            let term = factors
                .into_iter()
                .reduce(|product, factor| self.product(&product, &factor))
                .unwrap_or_default();
            let sum = total.replace(ruler).map_or_else(
                || term.clone(),
                |total| format!("{} {term} {total}", self.add),
            );
            self.bind(ruler, &sum);
        }
        format!("{binders}{}{main} {ruler}{arguments}", self.lets)
    }

    fn bind(&mut self, name: &str, term: &str) {
        let declared = Type::NAT.declared(Aspect::Modal, self.spelling);
        self.lets += &format!("let {name}{}{declared} = {term} in ", self.spelling.colon());
    }

    fn named(&mut self, term: &str) -> String {
        let name = self.printer.fresh("length");
        self.bind(&name, term);
        name
    }

    /// A number that is at least as long as each part of the variable `name`.
    fn length_of(&mut self, name: String, ty: &Type) -> String {
        if ty.leaves() == 1 {
            return name;
        }
        let parts: Vec<(String, &Type)> = ty
            .parts()
            .into_iter()
            .map(|part| (self.printer.fresh("part"), part))
            .collect();
        let names: Vec<&str> = parts.iter().map(|(name, _)| name.as_str()).collect();
        self.lets += &format!("let ({}) = {name} in ", names.join(", "));
        let lengths: Vec<String> = parts
            .into_iter()
            .map(|(name, ty)| grow(|| self.length_of(name, ty)))
            .collect();
        let sum = |sum: String, length: String| self.named(&format!("{} {length} {sum}", self.add));
        lengths.into_iter().reduce(sum).unwrap_or(name)
    }

    fn product(&self, left: &str, right: &str) -> String {
        format!("({} {left} {right})", self.multiply)
    }

    /// A term for `base` to the power `exponent`, by repeated squaring, so that the text grows only with the exponent's
    /// digits.
    fn power(&mut self, base: &str, exponent: u64) -> String {
        if exponent == 1 {
            return base.to_owned();
        }
        let root = self.power(base, exponent / 2);
        let root = if exponent < 4 {
            root
        } else {
            self.named(&root)
        };
        let square = self.product(&root, &root);
        if exponent.is_multiple_of(2) {
            square
        } else {
            self.product(base, &square)
        }
    }

    /// A ruler of this length.
    fn constant(&mut self, Coefficient { shift, mantissa }: Coefficient) -> String {
        let ones = |count: u64| format!("{:#x}", rslr_runtime::Nat::ones(count));
        if shift > 0 {
            let (mantissa, scale) = (
                self.constant(Coefficient::new(mantissa)),
                self.power(&ones(2), shift),
            );
            return self.product(&mantissa, &scale);
        } else if mantissa <= NUMERAL_DIGITS {
            return ones(mantissa);
        }
        let higher = self.constant(Coefficient::new(mantissa / NUMERAL_DIGITS));
        format!(
            "({} {} {})",
            self.add,
            ones(mantissa % NUMERAL_DIGITS),
            self.product(&higher, &ones(NUMERAL_DIGITS))
        )
    }
}
