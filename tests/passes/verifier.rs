//! Each fault that the verifier is there for, and passes that are broken on purpose.

use std::panic;

use rslr_core::ir::{Block, Code, Op, Operand, Pass, Purpose, Word, verify};
use rslr_testing::checked;

use crate::text::Text;

/// The lines of `text` are parted by `;`.
fn fault(text: &str, purpose: Purpose, after: Option<Pass>) -> String {
    let mut code = Text::parse(&text.replace("; ", "\n")).code;
    code.functions[0].vars = 0..code.kinds.len() as u32;
    verify(&code, purpose, after).expect_err(text)
}

#[test]
fn each_fault_is_found_and_named() {
    let lowered = [
        ("give x", "v0 is not in scope"),
        (
            "take c≤1; y = Branch(0) c;  z = Drop 4 1;  give z;  give 0; give z",
            "v1 is not in scope",
        ),
        ("take x; x = Drop x 1; give x", "v0 is defined twice"),
        (
            "take x; y = Drop x; give y",
            "1 values stand where 2 are due",
        ),
        (
            "take x n≤65; y = Drop x n; give y",
            "v1 is ≤65, and no Count",
        ),
        ("take x; y≤1 = Xor x 1; give y", "v0 is N, and no Word"),
        (
            "take x; y≤1 = Digit(64) x; give y",
            "its constant is out of range",
        ),
        (
            "take i≤2; y≤7 = Lookup(5,6,7) i; give y",
            "its constant is out of range",
        ),
        (
            "take x≤1; y≤max = Spread(17) x; give y",
            "its constant is out of range",
        ),
        ("y = Numeral(0); give y", "its constant is out of range"),
        (
            "take c≤1; y = Branch(0,0) c;  give 0;  give 0;  give 0; give y",
            "its constant is out of range",
        ),
        (
            "take c≤1; y = Branch(0) c;  give 0; give y",
            "1 arms for 1 keys",
        ),
        (
            "take c≤1; y = Branch(0) c;  give 0;  give; give y",
            "0 values stand where 1 are due",
        ),
        (
            "take x; y = Loop(1) x;  take d≤1 n≤1 z;  give z; give y",
            "0 values stand where 1 are due",
        ),
        (
            "take x; _ = Loop(8) x;  take d≤1 n≤8;  give; give x",
            "its piece is narrower than its stride",
        ),
        ("take x; y = Call x 0; give y", "v0 is no function"),
        ("take f:fn(N)(N); y≤1 = Call f 0; give y", "≤1 stands for N"),
        (
            "take f:fn(N)(N); y = Call f 0; z = Call f y; give z",
            "v0 is used after it is moved",
        ),
        ("take s:stack; give s", "v0 is stack, where N is due"),
        ("take x; y = Invoke(0) x; give y", "a function calls itself"),
        ("take x; give x!", "v0 is marked as moved before `own`"),
    ];
    let finished = [
        ("take x; give x! x", "v0 is used after it is moved"),
        (
            "take c≤1 x; y = Branch(0) c;  give x!;  give 0; give x y",
            "v1 is used after it is moved",
        ),
        (
            "take v0 v1; v5 = Loop(1) v0 0;  take v2≤1 v3≤1 v4;  give v1!; give v5",
            "v1 is moved in every round",
        ),
        (
            "take x; y = Loop(1) x x!;  take d≤1 n≤1 z;  give z; give y",
            "the subject is moved",
        ),
        (
            "take f:fn(N)(N); y = Call f 0; give y",
            "the closure v0 is copied",
        ),
        (
            "take v1 v0; give v0",
            "its variables are not 0..2, in order",
        ),
        (
            "f:fn(N)(N) = Lambda;  take x;  give x; give 0",
            "it is left after `lift`",
        ),
    ];
    for (faults, after) in [(&lowered[..], None), (&finished, Some(Pass::Own))] {
        for (text, expected) in faults {
            let found = fault(text, Purpose::Sampling, after);
            assert!(found.contains(expected), "{text}: {found}");
        }
    }
    assert!(
        fault("y≤3 = Coins 2; give y", Purpose::Distribution, None)
            .ends_with("has no such operation")
    );
}

fn each_block(block: &mut Block, spoil: fn(&mut Block)) {
    spoil(block);
    block
        .statements
        .iter_mut()
        .flat_map(|statement| &mut statement.blocks)
        .for_each(|inner| each_block(inner, spoil));
}

/// The first line of what compiling says, when `broken` ends by spoiling each block.
fn complaint(text: &str, broken: Pass, spoil: fn(&mut Block)) -> String {
    let (module, entry) = checked(text);
    let compile = panic::AssertUnwindSafe(|| {
        Code::observed(&module, &[entry], Purpose::Sampling, &mut |pass, code| {
            code.functions
                .iter_mut()
                .filter(|_| pass == broken)
                .for_each(|function| each_block(&mut function.body, spoil));
        })
    });
    let message = panic::catch_unwind(compile)
        .expect_err("the verifier runs")
        .downcast::<String>()
        .unwrap();
    message.lines().next().unwrap().to_owned()
}

#[test]
fn a_broken_pass_is_caught_at_once() {
    let too_eager = |block: &mut Block| {
        block
            .statements
            .retain(|statement| statement.op != Op::Coins)
    };
    let found = complaint("fn y: N. bits::push y rand", Pass::Prune, too_eager);
    assert_eq!(
        found,
        "after Prune, in function 0: at `Branch(0)`: v1 is not in scope"
    );

    let moves_all = |block: &mut Block| {
        block
            .results
            .iter_mut()
            .for_each(|result| *result = result.var().map_or(*result, Operand::Last));
    };
    let found = complaint("fn x: N. (x, x)", Pass::Own, moves_all);
    assert_eq!(
        found,
        "after Own, in function 0: v0 is used after it is moved"
    );

    let trims_tables = |block: &mut Block| {
        for statement in &mut block.statements {
            if let Op::Word(Word::Lookup(table)) = &mut statement.op {
                table.truncate(10);
            }
        }
    };
    let by_five = "fn x: []N. recursion x 0 (fn n r. let d = bits::low n in
        switch r { 0 => d, 1 => bits::push 1 d, 2 => if d then 0 else 4, 3 => if d then 2 else 1, _ => if d then 4 else 3 })";
    let found = complaint(by_five, Pass::Tabulate, trims_tables);
    assert!(
        found.starts_with("after Tabulate") && found.ends_with("its constant is out of range"),
        "{found}"
    );
}
