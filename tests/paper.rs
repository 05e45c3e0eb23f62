//! The paper's own examples, and the places where it is corrected.

use rslr::semantics::{Budget, Relation, SemanticsError, Term};

fn term(text: &str) -> Term {
    Term::parse(text).unwrap()
}

fn outcomes(text: &str) -> String {
    let [reduced, unrolled] = [Relation::Reduction, Relation::RfThenNf]
        .map(|relation| term(text).outcomes(relation, Budget::default()).unwrap());
    assert_eq!(reduced, unrolled);
    format!("{reduced:?}")
}

const XOR: &str = "def xor = λx:■N. case_(■N→N) x zero (λy:■N. case y zero 0 even 1 odd 1)
    even (λy:■N. case y zero 1 even 0 odd 0) odd (λy:■N. case y zero 1 even 0 odd 0);";

#[test]
fn a_number_is_evaluated_before_it_is_passed() {
    assert_eq!(outcomes(&format!("{XOR} (λx:■N. xor x x) rand")), "{0: 1}");
    assert_eq!(
        outcomes(&format!("{XOR} xor rand rand")),
        "{0: 1/2, 1: 1/2}"
    );
}

#[test]
fn each_axiom_of_reduction() {
    for (redex, rule, results) in [
        ("case 0 zero 5 even 6 odd 7", "case-zero", "[5]"),
        ("case 2 zero 5 even 6 odd 7", "case-even", "[6]"),
        ("case 1 zero 5 even 6 odd 7", "case-odd", "[7]"),
        ("recursion 0 rand (λ_. S1)", "recursion-zero", "[rand]"),
        (
            "recursion 5 rand (λn:□N. P)",
            "recursion-step",
            "[(λn:□N. P) 5 (recursion_N 2 rand (λn:□N. P))]",
        ),
        ("S0 3", "S0", "[6]"),
        ("S1 3", "S1", "[7]"),
        ("P 0", "P-zero", "[0]"),
        ("P 5", "P", "[2]"),
        ("(λp:■(N × N). π2 p) ⟨1, 2⟩", "beta-N", "[π2 ⟨1, 2⟩]"),
        ("(λf:■(N → N). λx:■N. f x) S1", "beta-H", "[λx:■N. S1 x]"),
        (
            "λx:■N. (λx:■N. S1) x x",
            "swap",
            "[λx:■N. (λx':■N. S1 x) x]",
        ),
        ("rand", "rand", "[0, 1]"),
        ("π1 ⟨1, 2⟩", "projection", "[1]"),
    ] {
        let found: Vec<(&str, String)> = term(redex)
            .redexes()
            .iter()
            .map(|redex| (redex.rule(), format!("{:?}", redex.results())))
            .collect();
        assert_eq!(found, [(rule, results.to_owned())], "{redex}");
    }
}

#[test]
fn the_worked_example_of_unrolling() {
    let example = term(
        "(λz:■N. λh:□N. recursion_N h z (λx:□N. λy:■N. (case_(■N→N) rand zero S1 even S1 odd S0) y)) 0b10 0b1110",
    );
    let step = "(λy:■N. (case_(■N→N) rand zero S1 even S1 odd S0) y)";
    let (explicit, certain) = example
        .evaluate(Relation::Rf, [], Budget::default())
        .unwrap();
    assert_eq!(
        (explicit, certain.to_string()),
        (
            term(&format!(
                "(λz:■N. {step} ({step} ({step} ({step} z)))) 0b10"
            )),
            "1".into()
        )
    );

    let derivation = example
        .derive(
            Relation::RfThenNf,
            [true, false, false, true],
            Budget::default(),
        )
        .unwrap();
    assert_eq!(
        format!("{:?}", derivation.outcomes()),
        format!("{{{}: 1/16}}", 0b100110)
    );
}

#[test]
fn the_example_after_hofmann_keeps_its_type() {
    let example = term("λf:■(■N→N). (λv:■(■N→N). (λg:■(■N→N). λx:■N. f (g x)) v) S1");
    let (normal, _) = example
        .evaluate(Relation::Reduction, [], Budget::default())
        .unwrap();
    assert_eq!(
        (&normal, normal.ty()),
        (&term("λf:■(■N→N). λx:■N. f (S1 x)"), example.ty())
    );
}

#[test]
fn unrolling_is_not_stuck_on_mult_and_counts_digits() {
    assert_eq!(
        outcomes("(unary::mult 0b100 0b11, unary::mult 0 0b11)"),
        "{⟨63, 0⟩: 1}"
    );
}

#[test]
fn confluence_fails_above_base_types() {
    let example = term("λx:□N. (λf:■(■N→N). recursion x (f 0) (λ_. S1)) ((λg:■(■N→N). g) S1)");
    let outermost = example.reduce_with(|_| 0, Budget::default()).unwrap();
    let innermost = example
        .reduce_with(|redexes| redexes.len() - 1, Budget::default())
        .unwrap();
    assert!(
        outermost
            .keys()
            .eq([&term("λx:□N. recursion x ((λg:■(■N→N). g) S1 0) (λ_. S1)")])
    );
    assert!(
        innermost
            .keys()
            .eq([&term("λx:□N. recursion x (S1 0) (λ_. S1)")])
    );
}

/// The paper claims `|π| ≤ 2·|t|`, but 0 has no digits. `theorems.rs` tests `|π| ≤ |t|w`, which its proof gives.
#[test]
fn the_printed_bound_on_nf_derivations_fails_at_zero() {
    let zero = term("0");
    assert_eq!(
        (
            zero.derive(Relation::Nf, [], Budget::default())
                .unwrap()
                .size(),
            2 * zero.size()
        ),
        (1, 0)
    );
}

#[test]
fn equal_terms_merge_so_that_a_parity_is_small() {
    let text = format!(
        "let p = 0 in {} p",
        "let p = logic::xor p rand in ".repeat(40)
    );
    assert_eq!(
        format!(
            "{:?}",
            term(&text).outcomes(Relation::Reduction, Budget::default())
        ),
        "Ok({0: 1/2, 1: 1/2})"
    );
}

#[test]
fn a_relation_says_where_it_is_not_defined_and_when_its_budget_is_spent() {
    for (text, relation, cause) in [
        ("S1", Relation::Nf, "base type"),
        ("unary::encode", Relation::Rf, "without `□`"),
        ("unary::encode 1", Relation::Nf, "without `recursion`"),
    ] {
        assert!(
            term(text)
                .outcomes(relation, Budget::default())
                .unwrap_err()
                .to_string()
                .contains(cause),
            "{text}"
        );
    }
    let (huge, budget) = (
        term("unary::square (unary::square (unary::square 0xffff))"),
        Budget::new(20_000),
    );
    for relation in [Relation::Reduction, Relation::Rf, Relation::RfThenNf] {
        assert_eq!(
            huge.outcomes(relation, budget),
            Err(SemanticsError::OverBudget { limit: 20_000 })
        );
        assert_eq!(
            huge.derive(relation, [], budget).unwrap_err(),
            SemanticsError::OverBudget { limit: 20_000 }
        );
    }
}

#[test]
fn names_stay_text_in_latex() {
    let latex = term("(λa_b':■N. λcafé:■N. λ数:■N. λα:■N. a_b') 1 2 3 4")
        .derive(Relation::Nf, [], Budget::default())
        .unwrap()
        .to_latex();
    for wanted in [
        r"\textit{a\_b\ensuremath{'}}",
        r"\textit{café}",
        r"\textup{[U+6570]}",
        r"\ensuremath{\alpha}",
    ] {
        assert!(latex.contains(wanted), "{wanted}");
    }
    assert!(
        latex.chars().all(|c| c.is_ascii() || c == 'é')
            && latex.matches('{').count() == latex.matches('}').count()
    );
}
