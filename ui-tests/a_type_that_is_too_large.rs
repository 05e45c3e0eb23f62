fn main() {
    rslr::rslr! {
        type A = N * N * N * N * N * N * N * N;
        type B = A * A * A * A * A * A * A * A;
        type C = B * B * B * B * B * B * B * B;
        type D = C * C * C * C * C * C * C * C;
        0
    };
}
