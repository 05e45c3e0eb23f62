//! The programs in `cases/`, whose README explains the keys.

use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub name: String,
    pub source: String,
    #[serde(default)]
    pub error: Vec<String>,
    #[serde(default, rename = "type")]
    pub ty: String,
    #[serde(default)]
    pub degree: u64,
    #[serde(default, rename = "run")]
    pub runs: Vec<Run>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Run {
    pub(crate) arguments: Vec<String>,
    pub seed: u64,
    pub result: String,
    pub coins: u64,
    pub unrollings: u64,
    pub(crate) distribution: Option<Vec<(String, String)>>,
}

fn all() -> impl Iterator<Item = Case> {
    #[derive(Deserialize)]
    struct File {
        case: Vec<Case>,
    }
    [
        include_str!("../cases/core.toml"),
        include_str!("../cases/generated.toml"),
        include_str!("../cases/library.toml"),
    ]
    .into_iter()
    .flat_map(|text| {
        toml::from_str::<File>(text)
            .expect("the cases are well formed")
            .case
    })
}

pub fn accepted() -> Vec<Case> {
    all().filter(|case| case.error.is_empty()).collect()
}

pub fn rejected() -> Vec<Case> {
    all().filter(|case| !case.error.is_empty()).collect()
}

impl Case {
    /// The source in the spelling that Rust's lexer takes.
    pub fn bare_tokens(&self) -> String {
        let signs = [
            ("□", "[]"),
            ("■", ""),
            ("→", "->"),
            ("×", "*"),
            ("⟨", "("),
            ("⟩", ")"),
            ("π1", "fst"),
            ("π2", "snd"),
            ("λ", "fn "),
        ];
        signs
            .into_iter()
            .fold(self.source.clone(), |text, (paper, ascii)| {
                text.replace(paper, ascii)
            })
    }
}
