//! The macro in rust-analyzer, which gives tokens no positions. `.ci/editor` fetches it and runs this.

mod server;

use rslr_testing::cases;
use rslr_testing::scratch::Crate;

use self::server::Server;

#[test]
#[ignore = "needs rust-analyzer"]
fn the_macro_works_in_an_editor() {
    let user = Crate::new(
        env!("CARGO_TARGET_TMPDIR"),
        "edited",
        "rslr = { path = CHECKOUT }",
    );
    user.write("src/main.rs", "fn main() {}")
        .write("one.rslr", "pub def one = 1;");
    // One server serves all, since it takes most of the time to start.
    let server = &mut Server::start(&user);
    a_wrong_call_has_our_error_at_its_token(server);
    valid_calls_have_no_error(server);
    a_def_has_hover_and_a_definition(server);
    a_half_typed_item_leaves_its_neighbours_working(server);
    a_function_under_the_attribute_stays_rust(server);
}

fn a_wrong_call_has_our_error_at_its_token(server: &mut Server) {
    server.edit(
        "fn main() { let _ = rslr::rslr!(fn x: []N. recursion x 1 (fn _ acc. unary::add acc 0)); }",
    );
    let errors = server.errors();
    let [(token, message)] = &errors[..] else {
        panic!("{errors:?}")
    };
    assert!(
        token == "acc" && message.starts_with("rslr[aspect]: `acc` is non-modal"),
        "{errors:?}"
    );
    assert!(
        message.contains("1 | fn x: []N. recursion x 1 (fn _ acc. unary::add acc 0)\n"),
        "{message}"
    );

    server.edit("rslr::rslr! { pub def a = 1; pub def b (x: N) = (nowhere, 1 2); }\nfn main() {}");
    let mut errors = server.errors();
    errors.sort();
    let tokens: Vec<&str> = errors.iter().map(|(token, _)| token.as_str()).collect();
    assert_eq!(tokens, ["1", "nowhere"], "{errors:?}");
    assert!(
        errors[0]
            .1
            .contains("2 | pub def b (x: N) = (nowhere, 1 2);\n"),
        "{errors:?}"
    );
}

fn valid_calls_have_no_error(server: &mut Server) {
    let cases = cases::accepted()
        .into_iter()
        .map(|case| format!("rslr::rslr! {{ {} }};\n", case.bare_tokens()));
    server.edit(&format!(
        r#"macro_rules! forward {{
            ($(#[$meta:meta])* $vis:vis $name:ident = $value:expr) => {{ rslr::rslr! {{ $(#[$meta])* $vis def $name = S1 $value; }} }};
        }}
        forward!(#[doc = concat!("a", "b")] pub(crate) forwarded = 1);
        rslr::include_rslr!("one.rslr");
        fn main() {{
            let _: [rslr::Program<(), rslr::Nat>; 4] = [rslr::rslr!(S1 0), rslr::rslr!("S1 0"), forwarded(), one()];
            {}
        }}"#,
        cases.collect::<String>()
    ));
    assert_eq!(server.errors(), []);
}

fn items(middle: &str, end: &str) -> String {
    format!(
        "rslr::rslr! {{
            pub def before (x: []N) = unary::square x;
            {middle}
            /// Comes last.
            pub(crate) def after (y: N) = (y, rand);
            {end}
        }}
        fn main() {{ let _ = (before().bounds(), after().bounds()); }}"
    )
}

fn assert_both_are_known(server: &mut Server) {
    let (before, after) = (server.hover("before()"), server.hover("after()"));
    let has = |hover: &str, parts: [&str; 3]| parts.iter().all(|part| hover.contains(part));
    assert!(
        has(
            &before,
            [
                "Program<rslr::Nat, rslr::Nat>",
                "before: []N -> N",
                "unrollings  ≤ |x|^2 + |x|"
            ]
        ),
        "{before}"
    );
    assert!(
        has(&after, ["pub(crate)", "Comes last.", "coins       ≤ 1"]),
        "{after}"
    );
    assert_eq!(
        server.definition("before()"),
        "before (x: []N) = unary::square x;"
    );
    assert_eq!(server.definition("after()"), "after (y: N) = (y, rand);");
    assert!(server.hover("bounds()").contains("worst-case cost"));
}

fn a_def_has_hover_and_a_definition(server: &mut Server) {
    server.edit(&items("", ""));
    assert_both_are_known(server);
    assert!(server.hover("before (x").contains("before: []N -> N"));
}

fn a_half_typed_item_leaves_its_neighbours_working(server: &mut Server) {
    let whole = "pub def typed (x: N) = let y = bits::low x in if y then S1 y else 0";
    let balanced = |part: &&str| part.matches('(').count() == part.matches(')').count();
    for part in (1..=whole.len())
        .map(|length| &whole[..length])
        .filter(balanced)
    {
        for text in [items(part, ""), items("", part)] {
            server.edit(&text);
            let errors = server.errors();
            assert!(
                !errors.is_empty()
                    && errors
                        .iter()
                        .all(|(_, message)| message.starts_with("rslr[")),
                "{part}: {errors:?}"
            );
            assert_both_are_known(server);
        }
    }
}

fn a_function_under_the_attribute_stays_rust(server: &mut Server) {
    let text = |line: &str| {
        format!(
            "#[rslr::polytime]
fn weigh(items: &[u8]) -> u32 {{
    let mut total = 0;
    for item in items {{
        total += u32::from(item.abs_diff(3)) * 2;
        assert!(total < 99);
        {line}
    }}
    total
}}
fn main() {{ let _ = (weigh(&[1]), weigh::MODEL); }}"
        )
    };
    server.edit(&text(""));
    assert_eq!(server.errors(), []);
    assert!(server.hover("total +=").contains("total: u32"));
    assert!(server.hover("abs_diff").contains("absolute difference"));
    assert!(server.hover("MODEL").contains("rounds     ≤ items.len()"));
    assert_eq!(
        server.rename("total = 0"),
        text("").replace("total", "renamed")
    );
    for (line, needle, offered) in [
        ("items./**/", "/**/", "windows"),
        ("total += item.count_/**/;", "/**/", "count_ones"),
        ("let _ = 1 + tot/**/;", "/**/", "total"),
    ] {
        server.edit(&text(line));
        let offers = server.completions(needle);
        assert!(
            offers.iter().any(|offer| offer.starts_with(offered)),
            "{line}: {offers:?}"
        );
    }
    server.edit(&text("for _ in 0..total.wrapping_neg() {}"));
    let errors = server.errors();
    assert!(
        matches!(&errors[..], [(token, message)] if token == "for" && message.starts_with("rslr[unbounded]")),
        "{errors:?}"
    );
}
