fn main() {
    rslr::rslr! {
        def sum = for i in 0..10 { i };
        def halve (x: N) = while x > 1 { x / 2 };
        def name (x: N) = match x { 1 => 2, _ => 3 };
        pub fn die() -> N { 4 }
        def last = 0;
        last
    };
}
