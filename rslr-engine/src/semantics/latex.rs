//! Derivations as LaTeX for `bussproofs`.
//!
//! A real derivation is far wider than a page. So a long term gets a name and is set apart, where it may break
//! across lines, and a premise that does not fit gets a name and a tree of its own.

use std::collections::HashMap;

use rslr_core::support::source::Source;
use rslr_core::support::source::SourceId;
use rslr_core::syntax::{Kind, lex};
use unicode_normalization::char::decompose_canonical;

use super::derivation::{Derivation, Relation};
use super::term::Term;
use crate::data::probability::Probability;

/// About how many characters fit across a page, and how many rules up it.
const PAGE_WIDTH: usize = 190;
const PAGE_HEIGHT: usize = 10;
/// A longer term gets a name.
const INLINE_WIDTH: usize = 26;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[a4paper,landscape,margin=12mm]{geometry}
\usepackage{amssymb}
\usepackage{bussproofs}
\pagestyle{empty}
\begin{document}
\small\raggedright
";

impl Derivation {
    /// A whole LaTeX file, which `pdflatex` builds. See [`Derivation`] for an example.
    pub fn to_latex(&self) -> String {
        let mut page = Page {
            trees: vec![self],
            names: HashMap::new(),
            definitions: String::new(),
        };
        let (mut body, mut written) = (String::new(), 0);
        while let Some(&tree) = page.trees.get(written) {
            let label = if written == 0 {
                String::new()
            } else {
                format!("\\LeftLabel{{$\\Pi_{{{written}}}$:}}")
            };
            body += &format!(
                "\\begin{{prooftree}}\n{}\\end{{prooftree}}\n",
                page.tree(tree, &label, PAGE_WIDTH, PAGE_HEIGHT)
            );
            written += 1;
        }
        let glossary = if page.names.is_empty() {
            ""
        } else {
            "\\noindent where\\par\n"
        };
        format!(
            "{PREAMBLE}{body}{glossary}{}\\end{{document}}\n",
            page.definitions
        )
    }
}

struct Page<'d> {
    /// The derivations that get a tree of their own. The index of each is its name.
    trees: Vec<&'d Derivation>,
    /// The name of each long formula.
    names: HashMap<String, String>,
    definitions: String,
}

impl<'d> Page<'d> {
    fn tree(
        &mut self,
        derivation: &'d Derivation,
        label: &str,
        width: usize,
        height: usize,
    ) -> String {
        let (premises, mut text) = (derivation.premises(), String::new());
        let inference = if premises.is_empty() {
            text += "\\AxiomC{}\n";
            "Unary"
        } else if let Some(inference) =
            ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"].get(premises.len() - 1)
        {
            let share = width.saturating_sub(derivation.rule().len()) / premises.len();
            for premise in premises {
                text += &if height > 1 && line_width(premise) <= share {
                    self.tree(premise, "", share, height - 1)
                } else {
                    format!("\\AxiomC{{${}$}}\n", self.set_apart(premise))
                };
            }
            inference
        } else {
            let names: Vec<String> = premises
                .iter()
                .map(|premise| self.set_apart(premise))
                .collect();
            text += &format!(
                "\\AxiomC{{${} \\quad \\cdots \\quad {}$}}\n",
                names[0],
                names[names.len() - 1]
            );
            "Unary"
        };
        format!(
            "{text}{label}\\RightLabel{{\\scriptsize {}}}\\{inference}InfC{{${}$}}\n",
            derivation.rule().replace('_', "\\_"),
            self.conclusion(derivation)
        )
    }

    fn set_apart(&mut self, premise: &'d Derivation) -> String {
        self.trees.push(premise);
        format!("\\Pi_{{{}}}", self.trees.len() - 1)
    }

    fn conclusion(&mut self, derivation: &Derivation) -> String {
        let term = self.term(derivation.term());
        let outcomes: Vec<(String, String)> = derivation
            .outcomes()
            .iter()
            .map(|(result, probability)| (self.term(result), fraction(probability)))
            .collect();
        let subscript = match derivation.relation() {
            Relation::Reduction => {
                let weighted: Vec<String> = outcomes
                    .iter()
                    .map(|(result, probability)| format!("{{{result}}}^{{{probability}}}"))
                    .collect();
                let distribution = format!("\\{{{}\\}}", weighted.join(",\\allowbreak\n"));
                return format!(
                    "{term} \\leadsto {}",
                    if outcomes.len() > 2 {
                        self.name("\\mathcal{D}", distribution)
                    } else {
                        distribution
                    }
                );
            }
            Relation::Rf => "_{\\mathsf{rf}}",
            Relation::Nf => "_{\\mathsf{nf}}",
            Relation::RfThenNf => "",
        };
        format!(
            "{term} \\Downarrow^{{{}}}{subscript} {}",
            outcomes[0].1, outcomes[0].0
        )
    }

    fn term(&mut self, term: &Term) -> String {
        let text = term.to_string();
        if text.chars().count() > INLINE_WIDTH {
            self.name("\\mathbf{t}", formula(&text))
        } else {
            formula(&text)
        }
    }

    fn name(&mut self, letter: &str, formula: String) -> String {
        let number = self.names.len() + 1;
        let define = |formula: &String| {
            self.definitions += &format!(
                "\\noindent\\hangindent=3em ${letter}_{{{number}}} = {formula}$\\par\\smallskip\n"
            );
            format!("{letter}_{{{number}}}")
        };
        self.names.entry(formula).or_insert_with_key(define).clone()
    }
}

fn line_width(derivation: &Derivation) -> usize {
    let width = |term: &Term| match term.tree.nodes {
        nodes if nodes > INLINE_WIDTH as u64 => 3,
        _ => Some(term.to_string().chars().count())
            .filter(|width| *width <= INLINE_WIDTH)
            .unwrap_or(3),
    };
    width(derivation.term())
        + derivation
            .outcomes()
            .keys()
            .take(2)
            .map(|result| width(result) + 8)
            .sum::<usize>()
        + derivation.rule().len()
}

fn fraction(probability: &Probability) -> String {
    let (numerator, coins) = (
        probability.numerator(),
        probability.denominator().bits() - 1,
    );
    if coins > 10 && probability.denominator().count_ones() == 1 {
        format!("{numerator}/2^{{{coins}}}")
    } else {
        probability.to_string()
    }
}

/// A term in the paper's spelling, token by token, in math mode.
fn formula(text: &str) -> String {
    let (mut formula, mut end, mut annotation_depth) = (String::new(), 0, None);
    for token in lex(&Source::generated(text), SourceId::PROGRAM, &mut Vec::new()) {
        if token.span.start > end
            && !formula.ends_with("\\to ")
            && !formula.ends_with("\\times ")
            && !matches!(token.kind, Kind::Symbol("->" | "*"))
        {
            formula += "\\;\\allowbreak\n";
        }
        end = token.span.end;
        formula += &match &token.kind {
            Kind::Name(name) if name == "N" => "\\mathbf{N}".to_owned(),
            Kind::Name(name) => format!(
                "\\textit{{{}}}",
                name.chars().map(letter).collect::<String>()
            ),
            Kind::Numeral(value) => value
                .to_string()
                .as_bytes()
                .chunks(40)
                .map(String::from_utf8_lossy)
                .collect::<Vec<_>>()
                .join("\\allowbreak\n"),
            Kind::Symbol(symbol) => sign(symbol),
            _ => String::new(),
        };
        // The type after `case_` is a subscript, which ends with its atom.
        annotation_depth = match (&token.kind, annotation_depth) {
            (Kind::Symbol("case_" | "recursion_"), _) => Some(0),
            (Kind::Symbol("("), Some(depth)) => Some(depth + 1),
            (Kind::Symbol(")"), Some(1)) | (_, Some(0)) => {
                formula += "}";
                None
            }
            (Kind::Symbol(")"), Some(depth)) => Some(depth - 1),
            (_, depth) => depth,
        };
    }
    formula
}

fn sign(symbol: &str) -> String {
    let command = match symbol {
        "fn" => "\\lambda ",
        "□" => "\\square ",
        "■" => "\\blacksquare ",
        "->" => "\\to ",
        "*" => "\\times ",
        "⟨" => "\\langle ",
        "⟩" => "\\rangle ",
        ":" => "{:}",
        "::" => "{::}",
        "%" => "\\%",
        "&" => "\\&",
        "^" => "\\oplus ",
        "<<" => "\\ll ",
        "<=" => "\\leq ",
        "!=" => "\\neq ",
        // These two are halves of `>>`, `>=` and `==` too.
        ">" => "{>}",
        "=" => "{=}",
        "_" => "\\textit{\\_}",
        "fst" => "\\pi_1",
        "snd" => "\\pi_2",
        "S0" => "\\mathsf{S}_0",
        "S1" => "\\mathsf{S}_1",
        "case_" => "\\mathsf{case}_{",
        "recursion_" => "\\mathsf{recursion}_{",
        word if word.starts_with(char::is_alphabetic) => return format!("\\mathsf{{{word}}}"),
        punctuation => punctuation,
    };
    command.to_owned()
}

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];

/// One character of a name, in text mode. One that `pdflatex` has no glyph for is shown as its code point.
fn letter(c: char) -> String {
    match c {
        '_' => "\\_".to_owned(),
        '\'' => "\\ensuremath{'}".to_owned(),
        'α'..='ω' => format!("\\ensuremath{{\\{}}}", GREEK[c as usize - 'α' as usize]),
        ..='ž' if !"ĦħĸĿŀŉŦŧ".contains(c) => c.to_string(),
        _ => accented(c).unwrap_or_else(|| format!("\\textup{{[U+{:04X}]}}", u32::from(c))),
    }
}

/// A Latin letter with one accent that LaTeX can add.
fn accented(c: char) -> Option<String> {
    let mut parts = Vec::new();
    decompose_canonical(c, |part| parts.push(part));
    let &[base, mark] = parts.as_slice() else {
        return None;
    };
    let accents = [
        ('\u{300}', '`'),
        ('\u{301}', '\''),
        ('\u{302}', '^'),
        ('\u{303}', '~'),
        ('\u{304}', '='),
        ('\u{307}', '.'),
        ('\u{308}', '"'),
        ('\u{30c}', 'v'),
        ('\u{323}', 'd'),
        ('\u{326}', 'c'),
    ];
    let (_, command) = accents.into_iter().find(|(known, _)| *known == mark)?;
    base.is_ascii_alphabetic()
        .then(|| format!("\\{command}{{{base}}}"))
}
