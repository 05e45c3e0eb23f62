fn main() {
    rslr::rslr! {
        machine flip time (n) {
            go, 0 => 1, R, go;
            go, 1 => 0, R, go;
            go, 0 => 0, L, go;
        }
        flip
    };
}
