//! Generated code sees none of the caller's names.

#![no_implicit_prelude]
#![allow(
    dead_code,
    non_camel_case_types,
    non_upper_case_globals,
    unused_macros,
    clippy::upper_case_acronyms
)]

macro_rules! shadow {
    ($($name:ident)*) => { $(struct $name;)* };
}
shadow!(Box Option Result Some None Ok Vec Clone FnOnce Iterator Nat Program Coins Closure Entry u64 usize u8 bool);
shadow!(x y v0 v1 v2 coins digits length state3 argument0 result0 ROOM SOURCE);
mod core {}
mod std {}
mod word {}
mod rslr {}
macro_rules! include_bytes {
    () => {};
}

mod facade {
    pub use ::rslr::rslr as renamed;
}

facade::renamed! {
    use "tests/programs/parts/left.rslr";
    pub def chain (x: []N) (y: N) = (recursion x left (fn n f y. if rand then f (bits::reverse x y) else n) y, y);
}

#[::core::prelude::v1::test]
fn a_hostile_scope_changes_nothing() {
    let same = facade::renamed!(fn (x: []N) (y: N). (recursion x y (fn n y. bits::push y (bits::low n)), y));
    ::std::assert_eq!(
        ::std::format!("{:?}", same.replay([], (2, 1))),
        "Ok((6, 1))"
    );
    ::std::assert_eq!(
        ::std::format!("{:?}", chain().replay([true, true], (2, 1))),
        "Ok((6, 1))"
    );
}
