//! The command line.

use std::ffi::OsString;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use rslr::semantics::Budget;
use rslr::{BigUint, Limits, Nat, Probability, Ratio};

use crate::chance::Chance;

const EXAMPLES: &str = "\
Examples:
  rslr check digits.rslr
  rslr run digits.rslr 4ones --seed 1
  rslr dist -e '2 + random::uniform 6 + random::uniform 6'
  rslr trace -e '(fn x: N. S1 x) rand' --coins 1
  echo 'math::gcd' | rslr run - 12 18

Exit status: 0 on success, 1 for a rejected program, a limit or a claim that fails, 2 for wrong use.";

/// Checks, runs and studies programs of RSLR, a language with a fair coin in which everything takes polynomial time.
#[derive(Debug, Parser)]
#[command(name = "rslr", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub verb: Verb,
}

#[derive(Debug, Subcommand)]
pub enum Verb {
    /// Prints types and bounds, or the errors. Given arguments, it works out the bounds for them.
    #[command(
        after_help = "Examples:\n  rslr check digits.rslr\n  rslr check -e 'binary::mul' 0xff 20 30"
    )]
    Check(Check),
    /// Samples the program, and prints the result.
    #[command(
        after_help = "Examples:\n  rslr run digits.rslr 4ones --seed 1\n  rslr run digits.rslr 4ones --coins 1001 --binary\n  rslr run -e 'random::uniform' 6 --samples 1000"
    )]
    Run(Run),
    /// Prints every result with its exact probability.
    #[command(
        after_help = "Examples:\n  rslr dist digits.rslr 2ones\n  rslr dist -e '(random::uniform 6, random::uniform 6)' --given 'fn (a, b). a < b' --of fst\n  rslr dist -e '(rand, rand)' --by reduction --json"
    )]
    Dist(Dist),
    /// Prints how far apart two terms are at most, over all inputs.
    #[command(
        after_help = "Examples:\n  rslr compare pad.rslr --left 'encrypt 128ones m' --right 'random::digits 128ones' --for-all m:128\n  rslr compare --left 'binary::add 64ones a b' --right 'a + b' --for-all a:64 --for-all b:64 --at-most 0\n  rslr compare noise.rs --left publish --right neighbour --epsilon 0.7 --at-most 1e-6"
    )]
    Compare(Compare),
    /// Prints the greatest probability that a Rust function panics, over all inputs.
    #[command(
        after_help = "Examples:\n  rslr panics search.rs --entry midpoint\n  rslr panics search.rs --entry midpoint --where ordered --at-most 1e-9"
    )]
    Panics(Panics),
    /// Prints the term of the paper's plain calculus that the program is short for.
    #[command(after_help = "Example:\n  rslr expand -e 'fn (a: N) (b: N). a + b' > plain.rslr")]
    Expand(Expand),
    /// Prints the reduction step by step, with each rule's name.
    #[command(after_help = "Example:\n  rslr trace -e '(fn x: N. S1 x) rand' --coins 1")]
    Trace(Paper),
    /// Prints the explicit term that ⇓rf gives.
    #[command(after_help = "Example:\n  rslr unroll digits.rslr 2ones")]
    Unroll(Paper),
    /// Prints a derivation, as text or as a LaTeX file.
    #[command(
        after_help = "Examples:\n  rslr derive -e 'S1 rand' --coins 1\n  rslr derive digits.rslr 2ones --seed 1 --latex > proof.tex"
    )]
    Derive(Derive),
    /// Prints a script of completions for a shell.
    #[command(after_help = "Example:\n  source <(rslr completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub struct Input {
    /// A .rslr file, a .rs file, or - for standard input, unless -e is given. Then the program's arguments, such as 13, 0xff, 52ones, '(1, 2)', '[3, 1]', '"text"', a name of an enum, @FILE for one in a file, or bytes:FILE for a file's bytes
    #[arg(value_name = "FILE|ARGUMENT", allow_negative_numbers = true, value_hint = clap::ValueHint::FilePath)]
    pub words: Vec<OsString>,
    /// The program itself
    #[arg(
        short = 'e',
        long = "expression",
        value_name = "TEXT",
        allow_negative_numbers = true
    )]
    pub text: Option<String>,
    /// Takes this `def` in place of the final term, or this function of a .rs file
    #[arg(long, value_name = "NAME")]
    pub entry: Option<String>,
}

#[derive(Debug, Args)]
pub struct Allowance {
    /// The most time [default: 60, or any with --max-work or --force]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub max_seconds: Option<Duration>,
    /// The most work, which is counted alike on every machine. A unit takes roughly a nanosecond
    #[arg(long, value_name = "N")]
    pub max_work: Option<u64>,
    /// Goes on however long it takes
    #[arg(long)]
    pub force: bool,
}

impl Allowance {
    const TIME: Duration = Duration::from_secs(60);

    pub fn time(&self) -> Option<Duration> {
        self.max_seconds
            .or((!self.force && self.max_work.is_none()).then_some(Self::TIME))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero())
        .ok_or("write a number of seconds above 0, such as 600 or 0.5")
}

impl Verb {
    /// The limits of a verb that runs a program. The others have a budget, or need none.
    pub fn allowance(&self) -> Option<&Allowance> {
        match self {
            Verb::Run(Run { allowance, .. })
            | Verb::Dist(Dist { allowance, .. })
            | Verb::Compare(Compare { allowance, .. })
            | Verb::Panics(Panics { allowance, .. }) => Some(allowance),
            Verb::Check(_)
            | Verb::Expand(_)
            | Verb::Trace(_)
            | Verb::Unroll(_)
            | Verb::Derive(_)
            | Verb::Completions { .. } => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Args)]
pub struct Base {
    /// Prints numbers in binary
    #[arg(long)]
    pub binary: bool,
    /// Prints numbers in hexadecimal
    #[arg(long, conflicts_with = "binary")]
    pub hex: bool,
    /// Prints numbers as arrays of bytes
    #[arg(long, conflicts_with_all = ["binary", "hex"])]
    pub bytes: bool,
}

#[derive(Debug, Args)]
pub struct Check {
    #[command(flatten)]
    pub input: Input,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub struct Expand {
    #[command(flatten)]
    pub input: Input,
    /// Prints it in ASCII, and not in the paper's spelling
    #[arg(long)]
    pub ascii: bool,
}

/// How a distribution is printed.
#[derive(Clone, Copy, Debug, Args)]
pub struct Form {
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
    /// Prints every result as CSV, for a spreadsheet
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Adds the probabilities of at most each result, and of at least it
    #[arg(long)]
    pub cumulative: bool,
}

#[derive(Debug, Args)]
#[command(mut_arg("csv", |flag| flag.requires("samples")), mut_arg("cumulative", |flag| flag.requires("samples")))]
pub struct Run {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub chance: Chance,
    /// Runs it this many times, and prints a histogram
    #[arg(long, value_name = "N", conflicts_with = "coins", value_parser = clap::value_parser!(u64).range(1..))]
    pub samples: Option<u64>,
    #[command(flatten)]
    pub allowance: Allowance,
    /// The most memory [default: 2048, or any with --force]
    #[arg(long, value_name = "MIB")]
    pub max_memory: Option<usize>,
    #[command(flatten)]
    pub base: Base,
    #[command(flatten)]
    pub form: Form,
}

#[derive(Debug, Args)]
pub struct Dist {
    #[command(flatten)]
    pub input: Input,
    /// Keeps the runs on whose result this function is not 0, such as 'fn (a, b). a < b'
    #[arg(long, value_name = "FN", allow_negative_numbers = true)]
    pub given: Vec<String>,
    /// Prints the distribution of this function of the result, after any --given
    #[arg(long, value_name = "FN", allow_negative_numbers = true)]
    pub of: Option<String>,
    /// How to work it out
    #[arg(long, value_enum, default_value_t = Method::Exact)]
    pub by: Method,
    /// The most rows in the table. JSON has them all
    #[arg(long, value_name = "N", default_value_t = 32, value_parser = clap::value_parser!(u16).range(1..))]
    pub rows: u16,
    #[command(flatten)]
    pub room: Room,
    #[command(flatten)]
    pub allowance: Allowance,
    /// The most rules and nodes, by reduction or by unrolling
    #[arg(long, value_name = "N", default_value_t = Budget::default().limit())]
    pub budget: u64,
    #[command(flatten)]
    pub base: Base,
    #[command(flatten)]
    pub form: Form,
}

#[derive(Debug, Args)]
pub struct Room {
    /// The most distinct states at once. Two nodes of a decision diagram count as one
    #[arg(long, value_name = "N", default_value_t = Limits::STATES)]
    pub max_states: usize,
    /// The most memory
    #[arg(long, value_name = "MIB", default_value_t = Limits::BYTES >> 20)]
    pub max_memory: usize,
}

#[derive(Debug, Args)]
pub struct Compare {
    /// A .rslr file whose items the terms see, - for standard input, or a .rs file
    #[arg(value_hint = clap::ValueHint::FilePath, conflicts_with = "text")]
    pub file: Option<OsString>,
    /// Those items themselves
    #[arg(
        short = 'e',
        long = "expression",
        value_name = "TEXT",
        allow_negative_numbers = true
    )]
    pub text: Option<String>,
    /// One term, or one function of a .rs file
    #[arg(long, value_name = "TERM", allow_negative_numbers = true)]
    pub left: String,
    /// The other
    #[arg(long, value_name = "TERM", allow_negative_numbers = true)]
    pub right: String,
    /// A modal variable that ranges over the numbers below 2^DIGITS, or as in 's<13' below a number
    #[arg(long, value_name = "NAME:DIGITS", value_parser = variable)]
    pub for_all: Vec<Variable>,
    /// Keeps the inputs on which this term is not 0, or on which this function of a .rs file is true
    #[arg(long = "where", value_name = "TERM", allow_negative_numbers = true)]
    pub conditions: Vec<String>,
    /// Finds δ: by how much an event's probability can pass R times that on the other side
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    pub ratio: Option<Ratio>,
    /// Finds δ for a ratio just below e^E
    #[arg(long, value_name = "E", conflicts_with = "ratio", allow_negative_numbers = true, value_parser = |text: &str| Ratio::of_epsilon(text))]
    pub epsilon: Option<Ratio>,
    /// Exits with status 1 if the distance, or δ if that is found, is greater than this, such as 0, 1/4 or 1e-9
    #[arg(long, value_name = "P")]
    pub at_most: Option<Probability>,
    #[command(flatten)]
    pub room: Room,
    #[command(flatten)]
    pub allowance: Allowance,
    #[command(flatten)]
    pub base: Base,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
}

impl Compare {
    pub fn ratio(&self) -> Option<&Ratio> {
        self.ratio.as_ref().or(self.epsilon.as_ref())
    }
}

#[derive(Debug, Args)]
pub struct Panics {
    /// A .rs file
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: OsString,
    /// The function, if the file has several
    #[arg(long, value_name = "NAME")]
    pub entry: Option<String>,
    /// Keeps the inputs on which this function of the file is true, or this term on the unsigned parameters is not 0
    #[arg(long = "where", value_name = "NAME")]
    pub conditions: Vec<String>,
    /// Exits with status 1 if the probability is greater than this, such as 1/4 or 1e-9
    #[arg(long, value_name = "P", default_value = "0")]
    pub at_most: Probability,
    #[command(flatten)]
    pub room: Room,
    #[command(flatten)]
    pub allowance: Allowance,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
}

/// An input of a comparison.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub digits: u64,
    pub below: Option<BigUint>,
}

fn variable(text: &str) -> Result<Variable, &'static str> {
    let parse = || {
        let (name, number) = text.split_once([':', '<'])?;
        let (name, number) = (name.trim().to_owned(), number.trim());
        if !text.contains('<') {
            return Some(Variable {
                name,
                digits: number.parse().ok()?,
                below: None,
            });
        }
        let below = BigUint::from(number.parse::<Nat>().ok()?);
        Some(Variable {
            name,
            digits: (below.clone().max(BigUint::ONE) - 1_u8).bits(),
            below: Some(below),
        })
    };
    parse().ok_or("write a name and its number of digits, as in m:128, or a name below a number, as in 's<13'")
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Method {
    /// Races a list of the program's states against a decision diagram
    Exact,
    /// The paper's ⇝
    Reduction,
    /// The paper's ⇓rf, and then ⇓nf
    Unrolling,
}

#[derive(Debug, Args)]
pub struct Paper {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub chance: Chance,
    /// The most rules and nodes
    #[arg(long, value_name = "N", default_value_t = Budget::default().limit())]
    pub budget: u64,
    /// Prints terms in ASCII, and not in the paper's spelling
    #[arg(long)]
    pub ascii: bool,
}

#[derive(Debug, Args)]
pub struct Derive {
    #[command(flatten)]
    pub paper: Paper,
    /// What to derive
    #[arg(long, value_enum, default_value_t = Judgement::Both)]
    pub relation: Judgement,
    /// Prints a LaTeX file for bussproofs, which pdflatex builds
    #[arg(long, conflicts_with = "ascii")]
    pub latex: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Judgement {
    /// ⇓rf, and then ⇓nf
    Both,
    /// ⇓rf
    Rf,
    /// ⇓nf, of a term without recursion
    Nf,
    /// ⇝, over all coins
    Reduction,
}
