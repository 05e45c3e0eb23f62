rslr::rslr! {
    #[cfg(unix)]
    pub def pick = 1;
    #[cfg(not(unix))]
    pub def pick = 2;

    #[deprecated]
    def helper = 3;
    #[max_degre(1)]
    pub(open) def other = 4;
}

fn main() {
    rslr::rslr! {
        #![allow(unused)]
        #[cfg(unix)]
        pub def one = 1;
        one
    };
}
