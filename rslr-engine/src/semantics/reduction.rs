//! One-step reduction, `t → t1, …, tn`.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;
use rslr_core::language::primitive::Primitive;
use rslr_core::support::spelling::Spelling;
use rslr_core::support::stack::{Deep, grow};
use rslr_core::syntax::Side;

use super::budget::{Budget, Fuel, Result, SemanticsError};
use super::rule::Rule;
use super::term::Term;
use super::tree::{Head, Tree, rule_at};
use super::{primitives, print};

/// The right-hand side of `rule`, whose left-hand side is `redex`. Where it has several, `outcome` says which.
fn contract(rule: Rule, redex: &Tree, outcome: BigUint, fuel: &mut Fuel) -> Result<Tree> {
    let part = |index: usize| redex.parts[index].clone();
    let n = redex
        .parts
        .iter()
        .find_map(Tree::as_numeral)
        .unwrap_or(&BigUint::ZERO);
    fuel.spend(1 + n.bits() / 512)?;
    Ok(match rule {
        // case 0 zero t even s odd r → t
        Rule::CaseZero => part(1),
        // case 2n zero t even s odd r → s, for n ≥ 1
        Rule::CaseEven => part(2),
        // case 2n+1 zero t even s odd r → r
        Rule::CaseOdd => part(3),
        // recursion 0 g f → g
        Rule::RecursionZero => part(1),
        // recursion n g f → f n (recursion ⌊n/2⌋ g f), for n ≥ 1
        Rule::RecursionStep => part(2).apply([
            part(0),
            Tree::new(
                redex.head.clone(),
                vec![Tree::numeral(n >> 1), part(1), part(2)],
            ),
        ]),
        // S0 n → 2n
        Rule::S0 => Tree::numeral(n << 1),
        // S1 n → 2n + 1
        Rule::S1 => Tree::numeral((n << 1) + 1_u32),
        // P 0 → 0
        Rule::PZero => part(1),
        // P n → ⌊n/2⌋
        Rule::P => Tree::numeral(n >> 1),
        // (λx:aG. t) v → t[x/v], and (λx:aH. t) s → t[x/s]
        Rule::BetaBase | Rule::BetaHigher => part(0).parts[0].substitute(&part(1), fuel)?,
        // (λx:aA. t) s r → (λx:aA. t r) s
        Rule::Swap => {
            let (lambda, s) = (&redex.parts[0].parts[0], redex.parts[0].parts[1].clone());
            Tree::new(
                lambda.head.clone(),
                vec![lambda.parts[0].clone().apply([part(1).shifted(1, fuel)?])],
            )
            .apply([s])
        }
        // rand → 0, 1, and random::uniform n → 0, …, n − 1
        Rule::Rand | Rule::Primitive(Primitive::Uniform) => Tree::numeral(outcome),
        // n + m → their sum, and likewise every other primitive
        Rule::Primitive(primitive) => {
            let operands: Vec<&BigUint> = redex.parts.iter().filter_map(Tree::as_numeral).collect();
            Tree::numeral(primitives::value(primitive, &operands, fuel)?)
        }
        // πi ⟨v1, v2⟩ → vi
        Rule::Projection => {
            part(0).parts[usize::from(redex.head == Head::Project(Side::Second))].clone()
        }
    })
}

/// A place where a term can take a step.
///
/// ```
/// use rslr::semantics::Term;
///
/// let redexes = Term::parse("⟨S1 2, rand⟩")?.redexes();
/// let shown: Vec<String> = redexes.iter().map(|redex| format!("{} {:?}", redex.rule(), redex.results())).collect();
/// assert_eq!(shown, ["S1 [⟨5, rand⟩]", "rand [⟨S1 2, 0⟩, ⟨S1 2, 1⟩]"]);
/// assert_eq!((redexes[0].path(), redexes[0].subterm().to_string()), (vec![0], "S1 2".to_owned()));
/// # Ok::<(), rslr::Errors>(())
/// ```
#[derive(Clone)]
pub struct Redex {
    whole: Term,
    path: Path,
    rule: Rule,
}

/// The way down to a subterm, from its last turn, so that the redexes of a deep term share most of theirs.
#[derive(Clone, Default)]
struct Path(Option<Arc<Deep<(usize, Path)>>>);

impl Path {
    fn then(&self, index: usize) -> Path {
        Path(Some(Arc::new(Deep::new((index, self.clone())))))
    }
}

impl Redex {
    /// The name of the axiom that applies.
    pub fn rule(&self) -> &'static str {
        self.rule.name()
    }

    /// Which subterm to take at each level, counted from 0 and from the left, to get from the whole term to the redex.
    pub fn path(&self) -> Vec<usize> {
        let mut path: Vec<usize> =
            std::iter::successors(self.path.0.as_deref(), |turn| turn.1.0.as_deref())
                .map(|turn| turn.0)
                .collect();
        path.reverse();
        path
    }

    /// The redex itself, which may have free variables.
    pub fn subterm(&self) -> Term {
        self.path()
            .into_iter()
            .fold(self.whole.clone(), |Term { tree, scope }, index| {
                let scope = if let Head::Lambda(binder) = &tree.head {
                    scope.enter(binder, &tree.parts[0])
                } else {
                    scope
                };
                Term {
                    tree: tree.parts[index].clone(),
                    scope,
                }
            })
    }

    /// What the whole term becomes, each with the same probability: two terms for `rand`, `n` for a uniform draw
    /// below `n`, and otherwise one. It is empty for a primitive that passes the default [`Budget`].
    pub fn results(&self) -> Vec<Term> {
        let budget = if let Rule::Primitive(_) = self.rule {
            Budget::default()
        } else {
            Budget::new(u64::MAX)
        };
        self.fire_each_way(&mut Fuel::new(budget))
            .unwrap_or_default()
    }

    /// What the whole term becomes if the redex's coin or draw has this `outcome`. A redex without either has only the
    /// outcome 0.
    ///
    /// ```
    /// use rslr::semantics::{Budget, Term};
    ///
    /// let draw = Term::parse("1 + random::uniform 1000000000")?.needed_redex().unwrap();
    /// assert_eq!(draw.ways(), 1_000_000_000_u32.into());
    /// assert_eq!(draw.result(41_u32, Budget::default())?.to_string(), "1 + 41");
    /// assert!(draw.result(draw.ways(), Budget::default()).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the budget is spent, or the outcome is not below [`ways`](Self::ways).
    pub fn result(&self, outcome: impl Into<BigUint>, budget: Budget) -> Result<Term> {
        match outcome.into() {
            outcome if outcome < self.ways() => self.fire(outcome, &mut Fuel::new(budget)),
            _ => Err(SemanticsError::Undefined(format!(
                "`{}` has no such outcome here",
                self.rule()
            ))),
        }
    }

    /// How many results the redex has. See [`result`](Self::result) for an example.
    pub fn ways(&self) -> BigUint {
        match self.rule {
            Rule::Rand => 2_u8.into(),
            Rule::Primitive(Primitive::Uniform) => {
                let redex = self
                    .path()
                    .into_iter()
                    .fold(&self.whole.tree, |tree, index| &tree.parts[index]);
                redex.parts[0]
                    .as_numeral()
                    .expect("a redex's operand is a value")
                    .clone()
                    .max(BigUint::ONE)
            }
            _ => BigUint::ONE,
        }
    }

    pub(super) fn fire_each_way(&self, fuel: &mut Fuel) -> Result<Vec<Term>> {
        (0..fuel.admit_count(&self.ways())?)
            .map(|outcome| self.fire(outcome.into(), fuel))
            .collect()
    }

    pub(super) fn fire(&self, outcome: BigUint, fuel: &mut Fuel) -> Result<Term> {
        let (mut around, mut redex) = (Vec::new(), &self.whole.tree);
        for index in self.path() {
            around.push((redex, index));
            redex = &redex.parts[index];
        }
        fuel.spend(around.len() as u64)?;
        let whole = around.into_iter().rev().fold(
            contract(self.rule, redex, outcome, fuel)?,
            |inner, (outer, index)| {
                let mut parts = outer.parts.clone();
                parts[index] = inner;
                Tree::new(outer.head.clone(), parts)
            },
        );
        fuel.admit(whole.nodes).map(|()| self.whole.with(whole))
    }
}

impl fmt::Debug for Redex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}", self.rule(), self.path())
    }
}

impl Term {
    /// Every redex, outer ones first and from left to right. Nothing reduces in a recursion's base or step. See
    /// [`Redex`] for an example.
    pub fn redexes(&self) -> Vec<Redex> {
        fn collect(whole: &Term, tree: &Tree, path: Path, redexes: &mut Vec<Redex>) {
            redexes.extend(rule_at(&tree.head, &tree.parts).map(|rule| Redex {
                whole: whole.clone(),
                path: path.clone(),
                rule,
            }));
            for (index, part) in tree
                .head
                .contexts(&tree.parts)
                .iter()
                .enumerate()
                .filter(|(_, part)| !part.is_normal)
            {
                grow(|| collect(whole, part, path.then(index), redexes));
            }
        }
        let mut redexes = Vec::new();
        collect(self, &self.tree, Path::default(), &mut redexes);
        redexes
    }

    /// The range of bytes that each of the term's [`redexes`](Self::redexes) takes in the term's text.
    ///
    /// ```
    /// let term = rslr::semantics::Term::parse("(S1 2, P rand)")?;
    /// assert_eq!(term.redex_ranges(rslr::Spelling::Ascii), [1..5, 9..13]);
    /// # Ok::<(), rslr::Errors>(())
    /// ```
    pub fn redex_ranges(&self, spelling: Spelling) -> Vec<Range<usize>> {
        print::redex_ranges(&self.tree, &self.scope, spelling)
    }

    /// The redex that the default strategy picks: the one that the result waits for. That strategy does no work in a
    /// branch that is not taken. See [`Redex::result`] for an example.
    pub fn needed_redex(&self) -> Option<Redex> {
        let (mut tree, mut path) = (&self.tree, Path::default());
        loop {
            let mut candidates = tree
                .head
                .contexts(&tree.parts)
                .iter()
                .enumerate()
                .filter(|(_, part)| !part.is_normal);
            let awaits_argument = matches!(tree.view(), (Head::Apply, [function, _]) if matches!(function.head, Head::Lambda(_)));
            match (
                rule_at(&tree.head, &tree.parts),
                if awaits_argument {
                    candidates.next_back()
                } else {
                    candidates.next()
                },
            ) {
                (None | Some(Rule::Swap), Some((index, part))) => {
                    (tree, path) = (part, path.then(index))
                }
                (rule, _) => {
                    return rule.map(|rule| Redex {
                        whole: self.clone(),
                        path,
                        rule,
                    });
                }
            }
        }
    }
}
