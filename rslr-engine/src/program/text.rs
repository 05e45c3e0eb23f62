//! A loaded program, its arguments and its results as text.

use std::fmt;

use num_bigint::BigUint;
use rslr_core::analysis::lint;
use rslr_core::analysis::lint::rulers;
use rslr_core::expansion;
use rslr_core::language::types::Type;
use rslr_core::support::error::{Errors, Warning};
use rslr_core::support::spelling::Spelling;
use rslr_core::support::stack::grow;
use rslr_core::syntax::is_decimal_from_3;
use rslr_core::tree::{Module, Printer};
use rslr_runtime::nat::parse_numeral;

use super::Compiled;
use crate::Value;

impl Compiled {
    /// The program's text in the given spelling. `Display` uses the paper's spelling.
    pub fn spelled(&self, spelling: Spelling) -> impl fmt::Display + use<> {
        Printer::program(self.module(), self.entry(), spelling)
    }

    /// The text of the program's expansion: the program without primitives that this one is short for. The paper's own
    /// rules accept the expansion, and it gives the same result for the same arguments and coins. If this program has
    /// any primitives, all arguments of the expansion are modal.
    ///
    /// ```
    /// let add = rslr::compile("fn (a: N) (b: N). a + b")?;
    /// let plain = rslr::compile(&add.expansion(rslr::Spelling::Ascii)?)?;
    /// assert!(plain.primitives().is_empty());
    /// assert_eq!(plain.ty().to_string(), "□N → □N → N");
    /// assert_eq!(plain.replay([], (100, 100))?, add.replay([], (100, 100))?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the program's bounds are `∞`, so that no ruler can be written for it.
    pub fn expansion(&self, spelling: Spelling) -> Result<String, Errors> {
        expansion::expansion(self.module(), self.entry(), spelling)
    }

    /// The warnings for the program's text. See [`Warning`] for an example.
    pub fn warnings(&self) -> Vec<Warning> {
        lint::warnings(self.module())
    }

    /// The warnings for arguments that were typed as these `texts`, each with its argument's index. An argument gets
    /// one if it is a decimal numeral from 3 up, and the program reads only its length.
    ///
    /// ```
    /// let warnings = rslr::compile("binary::add")?.argument_warnings(["8", "100", "100"]);
    /// assert_eq!(warnings, [(0, "`8` has 4 digits, so this counts 4; for eight, write `8ones`".to_owned())]);
    /// # Ok::<(), rslr::Errors>(())
    /// ```
    pub fn argument_warnings(
        &self,
        texts: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Vec<(usize, String)> {
        let warning = |(index, (text, is_ruler)): (usize, (_, bool))| {
            let text = Some(AsRef::<str>::as_ref(&text).trim())
                .filter(|text| is_ruler && is_decimal_from_3(text))?;
            Some((
                index,
                rulers::decimal_message(text, &parse_numeral(text).ok()?),
            ))
        };
        texts
            .into_iter()
            .zip(rulers::arguments(self.module(), self.entry()))
            .enumerate()
            .filter_map(warning)
            .collect()
    }

    /// A function that formats a result with the names from `enum`s, or `None` if the result's declared type has no
    /// `enum`. A number that has no name is written `_`.
    ///
    /// ```
    /// let text = "enum Hand { Rock, Paper } def play (x: N): Hand * N = (x, x); play";
    /// let program = rslr::compile(text)?;
    /// assert_eq!(program.namer().unwrap()(&program.replay([], 2)?), "(Paper, _)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn namer(&self) -> Option<impl Fn(&Value) -> String> {
        namer(self.module(), self.module().declared_result(self.entry())?)
    }
}

/// A function that formats a value of type `ty` with the names from `enum`s, or `None` if that type has no `enum`.
pub(super) fn namer(module: &Module, ty: &Type) -> Option<impl Fn(&Value) -> String> {
    has_enum(ty).then_some(move |value: &Value| names(module, value, ty))
}

fn has_enum(ty: &Type) -> bool {
    ty.enumeration().is_some()
        || ty.leaves() > 1 && ty.parts().into_iter().any(|part| grow(|| has_enum(part)))
}

fn names(module: &Module, value: &Value, ty: &Type) -> String {
    match value {
        Value::Tuple(parts) => {
            let names = parts
                .iter()
                .zip(ty.parts())
                .map(|(part, ty)| grow(|| names(module, part, ty)));
            format!("({})", names.collect::<Vec<_>>().join(", "))
        }
        Value::Nat(number) => {
            let names = ty
                .enumeration()
                .map_or(&[][..], |id| &module.enumerations[id]);
            let name = usize::try_from(number.bits())
                .ok()
                .and_then(|digits| names.get(digits.checked_sub(1)?));
            name.filter(|_| BigUint::from(number).count_ones() == 1)
                .map_or("_", String::as_str)
                .to_owned()
        }
    }
}
