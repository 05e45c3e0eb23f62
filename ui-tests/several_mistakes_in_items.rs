rslr::rslr! {
    pub def broken (x: N) = case x zero 0;
    pub def length (y: N) = recursion y 0 (fn _. S1);
    pub def apply (f: N -> N) = f 0;
    pub def fine (x: N) = broken (length x);
}

fn main() {
    let _: rslr::Nat = fine().replay([], 1).unwrap();
    let _ = (broken().bounds(), length().replay([], 1), apply());
}
