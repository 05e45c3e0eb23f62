fn main() {
    rslr::rslr! {
        #[max_degree(1)]
        fn k: []N. recursion k 0 (fn _ total. total + rand)
    };
}
