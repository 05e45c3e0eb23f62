#![deny(warnings)]

mod generated {
    rslr::rslr! {
        #[deprecated(note = "use `Loud`")]
        pub def old = 1;
        #[allow(non_snake_case)]
        pub def Loud = 2;
        #[cfg(any())]
        pub machine gone time (1) {}
        #[allow(dead_code)]
        pub(self) def own = 3;
    }
}

mod by_hand {
    pub fn gone_halts() {}
    pub fn own() {}
}

// A name that both modules exported would be ambiguous.
use {by_hand::*, generated::*};

fn main() {
    gone_halts();
    own();
    #[expect(deprecated)]
    let _ = old();
    assert_eq!(Loud().replay([], ()).unwrap(), 2);
}
