//! The axioms of `→`. The paper gives them no names, so these say what each reduces.

use rslr_core::language::primitive::Primitive;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    CaseZero,
    CaseEven,
    CaseOdd,
    RecursionZero,
    RecursionStep,
    S0,
    S1,
    PZero,
    P,
    BetaBase,
    BetaHigher,
    Swap,
    Rand,
    Projection,
    Primitive(Primitive),
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Rule::CaseZero => "case-zero",
            Rule::CaseEven => "case-even",
            Rule::CaseOdd => "case-odd",
            Rule::RecursionZero => "recursion-zero",
            Rule::RecursionStep => "recursion-step",
            Rule::S0 => "S0",
            Rule::S1 => "S1",
            Rule::PZero => "P-zero",
            Rule::P => "P",
            Rule::BetaBase => "beta-N",
            Rule::BetaHigher => "beta-H",
            Rule::Swap => "swap",
            Rule::Rand => "rand",
            Rule::Projection => "projection",
            Rule::Primitive(primitive) => primitive.name(),
        }
    }
}
