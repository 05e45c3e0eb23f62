//! What `highlight` says of each piece of a text.

use rslr::Highlight::{self, Comment, Literal, Modal, Safe};

fn pieces(text: &str, wanted: Highlight) -> Vec<&str> {
    let all = rslr::highlight(text);
    assert!(
        all.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start),
        "{all:?}"
    );
    all.into_iter()
        .filter(|(_, kind)| *kind == wanted)
        .map(|(bytes, _)| &text[bytes])
        .collect()
}

#[test]
fn a_variable_has_the_aspect_that_the_checker_gives_it() {
    let text = "def d = 1; def f<t: N> (a: []N) ((b, c): N * N) =
        let m = a + t in let s = m + b in recursion m (switch d { _ => s }) (fn p y. (fn a: N. a) y);";
    assert_eq!(pieces(text, Modal).concat(), "amammp");
    assert_eq!(pieces(text, Safe).concat(), "bcsbsyaay");
}

#[test]
fn errors_leave_the_rest_in_colour() {
    let text = "def broken = ((; def f = λx:□N. λy:■N. recursion y 0 (λ_ z. nowhere x); fn untyped. untyped ?";
    assert_eq!(
        (pieces(text, Modal).concat(), pieces(text, Safe).concat()),
        ("x□x".into(), "y■yz".into())
    );
}

#[test]
fn the_bytes_are_those_of_the_text_as_it_is_given() {
    let text = "\u{feff}// é\r\nfn x: N.\u{2028}/* a /* b */ */ x +\u{85}\"//\" // end\r\n";
    assert_eq!(pieces(text, Comment), ["// é", "/* a /* b */ */", "// end"]);
    assert_eq!(
        (pieces(text, Safe), pieces(text, Literal)),
        (vec!["x", "x"], vec!["\"//\""])
    );
}

#[test]
fn a_text_past_the_limits_has_no_colour() {
    assert_eq!(rslr::highlight(&"1 / ".repeat(200_000)), []);
}
