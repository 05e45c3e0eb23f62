//! The two spellings of the one grammar.

pub(crate) const MODAL_MARKS: [char; 4] = ['□', '◻', '☐', '▫'];
pub(crate) const NON_MODAL_MARKS: [char; 4] = ['■', '◼', '▪', '∎'];
pub(crate) const ARROWS: [char; 2] = ['→', '⟶'];
pub(crate) const LAMBDAS: [char; 7] = ['λ', '𝜆', '𝛌', '𝝀', '𝝺', '𝞴', '\\'];

/// How types and terms are printed. The parser always accepts both spellings.
///
/// ```
/// use rslr::Spelling;
///
/// let program = rslr::compile("fn x: []N. (x, 1)")?;
/// assert_eq!(program.spelled(Spelling::Paper).to_string(), "λx:□N. ⟨x, 1⟩");
/// assert_eq!(program.spelled(Spelling::Ascii).to_string(), "fn x: []N. (x, 1)");
/// # Ok::<(), rslr::Errors>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// `λx:□N. ⟨x, 1⟩`
    Paper,
    /// `fn x: []N. (x, 1)`
    Ascii,
}

impl Spelling {
    /// The spelling that a text uses, judged by its types or else by its binders.
    pub(crate) fn of(text: &str) -> Spelling {
        if text.is_ascii() && !text.contains('\\') {
            return Spelling::Ascii;
        }
        let code = || {
            text.lines()
                .map(|line| line.split("//").next().unwrap_or(line))
        };
        let has = |marks: &[char]| code().any(|line| line.contains(marks));
        let paper_types = has(&MODAL_MARKS) || has(&NON_MODAL_MARKS) || has(&ARROWS) || has(&['×']);
        let ascii_types = code().any(|line| line.contains("[]") || line.contains("->"));
        if paper_types || (has(&LAMBDAS) && !ascii_types) {
            Spelling::Paper
        } else {
            Spelling::Ascii
        }
    }

    pub(crate) fn pick(self, paper: &'static str, ascii: &'static str) -> &'static str {
        match self {
            Spelling::Paper => paper,
            Spelling::Ascii => ascii,
        }
    }

    pub(crate) fn lambda(self) -> &'static str {
        self.pick("λ", "fn ")
    }

    /// What stands between a binder and its type.
    pub(crate) fn colon(self) -> &'static str {
        self.pick(":", ": ")
    }
}
