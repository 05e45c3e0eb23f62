#![deny(deprecated, non_snake_case)]

mod inner {
    rslr::rslr! {
        #[deprecated(note = "use `new`")]
        pub def old = 1;
        #[allow(non_snake_case)]
        pub def Loud = 2;
        #[cfg(any())]
        pub machine gone time (1) {}
        pub(self) def own = 3;
    }
}

fn main() {
    let _ = (inner::old(), inner::Loud(), inner::own(), inner::gone_halts());
}
