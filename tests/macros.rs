//! Every form of the macros, and the surroundings that trip up other macros.

#![forbid(
    warnings,
    unsafe_code,
    unused,
    nonstandard_style,
    rust_2018_idioms,
    trivial_casts,
    trivial_numeric_casts,
    unused_qualifications,
    unused_results
)]
#![forbid(clippy::all)]

use rand::{Rng, RngExt};
use rslr::{BigUint, Nat, Program, include_rslr, rslr};
use rslr_testing::SplitMix64;

const IN_CONST: Program<Nat, Nat> =
    rslr!("λx:□N. recursion_N x 1 (λn:□N. λy:■N. case_N rand zero S0 y even S1 y odd S1 y)");
static IN_STATIC: Program<Nat, Nat> =
    rslr! { fn x: []N. recursion x 1 (fn _ y. if rand then S1 y else S0 y) };

#[test]
fn every_way_to_give_a_program_is_the_same_program() {
    fn shareable<T: Copy + Send + Sync>(program: T) -> T {
        program
    }
    let raw = rslr!(r#"\x:[]N. recursion x 1 (\_ y'. if rand then S₁ y' else S₀ y') // "raw""#);
    let greek = rslr!(λx: []N. recursion_N x 1 λn y. case_N rand zero S0 y even S1 y odd S1 y);
    for program in [
        IN_CONST,
        IN_STATIC,
        raw,
        greek,
        include_rslr!("docs/programs/digits.rslr"),
    ]
    .map(shareable)
    {
        assert_eq!(program.sample(&mut SplitMix64::new(2), 13), 23);
    }
}

rslr! {
    def helper (y: N) = S1 y;
    /// Documented.
    pub def add (x: []N) (y: N) = recursion x y (fn _. helper);
    pub def match ((a, (b, c), d): N * (N * N) * N) = ((a, b), c, d);
}
rslr!(
    "def helper = 5; pub def from_string = helper; pub enum Hand { Rock } pub type Pair = N × N;"
);
rslr! { def only_checked (f: N -> N) = f 0; }

mod from_file {
    rslr::include_rslr!("tests/programs/main.rslr");
}

#[test]
fn items_become_functions() {
    rslr! { pub def local = 7; }
    assert_eq!(add().replay([], (7, 3)), Ok(31_u32.into()));
    let regrouped: ((Nat, Nat), Nat, Nat) = r#match().replay([], (1, (2, 3), 4)).unwrap();
    assert_eq!(format!("{regrouped:?}"), "((1, 2), 3, 4)");
    assert_eq!(
        [from_string(), local(), from_file::both()].map(|program| program.replay([], ()).unwrap()),
        [5, 7, 0b1101]
    );
    assert_eq!(
        rslr!(use "tests/programs/parts/left.rslr"; left 1)
            .replay([], ())
            .unwrap(),
        0b110
    );
}

#[test]
fn any_generator_and_any_kind_of_number_will_do() {
    let erased: &mut dyn Rng = &mut SplitMix64::new(2);
    assert_eq!(IN_CONST.sample(erased, 13), 23);
    assert_eq!(SplitMix64::new(2).sample(IN_CONST.with(13)), 23);

    let (same, big, nat) = (rslr!(fn x: N. x), BigUint::ONE, Nat::from(1_u32));
    let rng = &mut SplitMix64::new(0);
    let results = [
        same.sample(rng, 1),
        same.sample(rng, true),
        same.sample(rng, 1_u8),
        same.sample(rng, 1_u128),
        same.sample(rng, 1_usize),
    ];
    let more = [
        same.sample(rng, &big),
        same.sample(rng, big),
        same.sample(rng, &nat),
        same.sample(rng, nat),
    ];
    assert!(results.iter().chain(&more).all(|result| *result == 1) && rng.words == 0);
}

#[test]
#[should_panic = "the argument -1 is negative"]
fn a_negative_literal_panics_with_the_cause() {
    let _ = IN_CONST.sample(&mut SplitMix64::new(0), -1);
}

#[test]
fn a_call_drops_what_is_left_of_its_last_word() {
    let mut rng = SplitMix64::new(5);
    let coins: Vec<bool> = (0..3)
        .map(|_| rslr!(rand).sample(&mut rng, ()) == 1)
        .collect();
    assert_eq!(
        coins,
        SplitMix64::new(5)
            .coins()
            .step_by(64)
            .take(3)
            .collect::<Vec<bool>>()
    );
}

mod outer {
    pub mod inner {
        rslr::rslr! {
            //! Inner docs are comments.
            pub(crate) def in_crate = 1;
            pub(super) def in_parent = 2;
            pub(in crate::outer) def in_path = 3;
            pub(self) def own = 4;
            /// A documented `enum`.
            pub(crate) enum Hand {
                /// A documented name.
                Rock,
            }
            pub def commented (x: N) =
                /// A comment inside a term.
                let y = /** and another */ S1 x in
                y;
            /// A comment before nothing.
        }
        rslr::rslr!(
            r##"pub (super) def from_text = 5; #[doc = concat!("]", r#"""#, '[')] #[cfg(any())] pub def own = 0;"##
        );

        pub fn private() -> rslr::Program<(), rslr::Nat> {
            own()
        }
    }

    pub fn restricted() -> [rslr::Program<(), rslr::Nat>; 4] {
        [
            inner::in_parent(),
            inner::in_path(),
            inner::private(),
            inner::from_text(),
        ]
    }
}

rslr! { #[cfg(all())] pub def chosen = 1; }
rslr! { #[cfg(any())] pub def chosen = 2; }

#[test]
fn rusts_visibilities_attributes_and_comments() {
    let results = outer::restricted().map(|program| program.replay([], ()).unwrap());
    assert_eq!(results, [2, 3, 4, 5]);
    assert_eq!(
        outer::inner::in_crate().replay([], ()),
        chosen().replay([], ())
    );
    assert_eq!(outer::inner::commented().replay([], 1).unwrap(), 3);
}

#[test]
fn parts_may_come_from_macro_rules() {
    macro_rules! front {
        (text $text:expr) => { rslr!($text) };
        (file $path:literal) => { include_rslr!($path) };
        ($name:ident : $ty:ty, $base:expr, $step:path, $($rest:tt)*) => { rslr!(fn $name: []$ty. recursion $name $base (fn _ y. $step y $($rest)*)) };
    }
    macro_rules! item {
        ($(#[$doc:meta])* $visibility:vis $name:ident = $value:literal) => { rslr! { $(#[$doc])* $visibility def $name = $value; } };
    }
    item!(
        /// Documented.
        pub five = 5
    );
    item!(#[doc = concat!("Six, or ", stringify!(6))] #[must_use = "a reason"] #[inline] pub(crate) six = 6);
    item!(#[cfg(any())] pub(in crate) six = 7);
    item!(private = 8);
    assert_eq!(six().replay([], ()).unwrap(), 6);
    assert_eq!(front!(text "S1 2").replay([], ()), five().replay([], ()));
    for program in [
        front!(file "docs/programs/digits.rslr"),
        front!(x: N, 1, bits::push, rand),
    ] {
        assert_eq!(program.sample(&mut SplitMix64::new(2), 13), 23);
    }
}

/// Clippy's `mutable_key_type` reads this too.
#[test]
fn a_number_is_a_plain_value() {
    fn is_plain<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(
        _: &T,
    ) {
    }
    let keys: std::collections::HashSet<Nat> = [1_u32, 1, 2].map(Nat::from).into();
    is_plain(&keys);
    assert_eq!(keys.len(), 2);
}

#[test]
fn a_fragment_stays_one_term_whatever_it_starts_with() {
    macro_rules! twice {
        ($term:expr) => {
            rslr!($term * 2)
        };
    }
    macro_rules! on_two_ones {
        ($template:path, $trial:expr) => {
            rslr!($template<$trial> 2ones)
        };
    }
    let results = |program: Program<(), Nat>| format!("{:?}", program.distribution(()).unwrap());
    assert_eq!(
        results(twice!(random::uniform(3) + 1)),
        "{2: 1/3, 4: 1/3, 6: 1/3}"
    );
    assert_eq!(results(twice!(bits::low(1) | 1)), "{2: 1}");
    assert_eq!(results(twice!(1 + rand)), "{2: 1/2, 4: 1/2}");
    assert_eq!(
        results(on_two_ones!(random::all, random::uniform(4) > 1)),
        "{0: 3/4, 1: 1/4}"
    );
}

#[test]
fn a_string_keeps_unicodes_line_ends_everywhere() {
    let bytes = Nat::from_bytes("a\u{85}b\u{2028}c\u{2029}".as_bytes());
    for program in [
        rslr!(("ab c ")),
        rslr!("\"a\u{85}b\u{2028}c\u{2029}\" // \u{2028} + 0"),
    ] {
        assert_eq!(program.replay([], ()).unwrap(), bytes);
        assert_eq!(
            program.distribution(()).unwrap().probability(&bytes),
            rslr::Probability::ONE
        );
    }
    // Outside a string they still end a comment and a line.
    let error = rslr::compile("// one\u{2028}// two\u{85} nowhere").unwrap_err();
    assert_eq!(
        (error[0].labels()[0].line(), error[0].labels()[0].column()),
        (3, 2)
    );
    assert!(error.to_string().contains("3 |  nowhere"), "{error}");
}
