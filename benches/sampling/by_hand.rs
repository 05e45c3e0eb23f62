//! The same routines as plain digit loops on `Vec<u64>`, with the current word in a register and no jump on data.

use std::hint::select_unpredictable;

use rand::Rng;
use rslr::BigUint;

/// Little-endian words, and the number of digits.
#[derive(Debug)]
pub struct Number {
    words: Vec<u64>,
    digits: usize,
}

impl Number {
    pub fn new(value: &BigUint) -> Number {
        Number {
            words: value.to_u64_digits(),
            digits: value.bits() as usize,
        }
    }

    /// Each word from the least significant, with how many of the digits it holds.
    fn sized(&self) -> impl DoubleEndedIterator<Item = (u64, usize)> {
        self.words
            .iter()
            .enumerate()
            .map(|(index, word)| (*word, (self.digits - 64 * index).min(64)))
    }

    #[inline(always)]
    fn each_digit_down(&self, mut visit: impl FnMut(u64)) {
        self.sized().rev().for_each(|(word, length)| {
            (0..length).rev().for_each(|place| visit(word >> place & 1))
        });
    }

    #[inline(always)]
    fn each_digit_up(&self, mut visit: impl FnMut(u64)) {
        self.sized()
            .for_each(|(word, length)| (0..length).for_each(|place| visit(word >> place & 1)));
    }
}

/// A number that grows and shrinks at its low end.
#[derive(Debug)]
pub struct Pile {
    full: Vec<u64>,
    top: u64,
    fill: u64,
}

impl Pile {
    fn new(first: u64, room: usize) -> Pile {
        Pile {
            full: Vec::with_capacity(room / 64 + 1),
            top: first,
            fill: 1,
        }
    }

    fn of(number: &Number, room: usize) -> Pile {
        let mut full = Vec::with_capacity(number.words.len() + room / 64 + 1);
        full.extend(number.words[1..].iter().rev());
        Pile {
            full,
            top: number.words[0],
            fill: 64,
        }
    }

    /// `count` is 0 or 1.
    #[inline(always)]
    fn push(&mut self, digit: u64, count: u64) {
        if self.fill + count > 64 {
            self.full.push(self.top);
            (self.top, self.fill) = (0, 0);
        }
        (self.top, self.fill) = (self.top << count | digit, self.fill + count);
    }

    #[inline(always)]
    fn pop(&mut self, count: u64) {
        if self.fill < count {
            (self.top, self.fill) = (self.full.pop().unwrap_or(0), 64);
        }
        (self.top, self.fill) = (self.top >> count, self.fill - count);
    }
}

impl From<Pile> for BigUint {
    fn from(pile: Pile) -> BigUint {
        (from_words(pile.full.into_iter().rev()) << pile.fill) + pile.top
    }
}

impl From<Number> for BigUint {
    fn from(number: Number) -> BigUint {
        from_words(number.words.into_iter())
    }
}

fn from_words(words: impl Iterator<Item = u64>) -> BigUint {
    BigUint::new(
        words
            .flat_map(|word| [word as u32, (word >> 32) as u32])
            .collect(),
    )
}

struct Coins<'r, R> {
    rng: &'r mut R,
    word: u64,
    left: u32,
}

impl<'r, R: Rng> Coins<'r, R> {
    fn new(rng: &'r mut R) -> Self {
        Coins {
            rng,
            word: 0,
            left: 0,
        }
    }

    /// A coin if `wanted` is 1, and 0 if it is 0.
    #[inline(always)]
    fn toss_if(&mut self, wanted: u64) -> u64 {
        if u64::from(self.left) < wanted {
            (self.word, self.left) = (self.rng.next_u64(), 64);
        }
        let coin = self.word & wanted;
        (self.word, self.left) = (self.word >> wanted, self.left - wanted as u32);
        coin
    }

    #[inline(always)]
    fn toss(&mut self) -> u64 {
        if self.left == 0 {
            (self.word, self.left) = (self.rng.next_u64(), 64);
        }
        let coin = self.word & 1;
        (self.word, self.left) = (self.word >> 1, self.left - 1);
        coin
    }
}

pub fn coins(x: &Number, rng: &mut impl Rng) -> Pile {
    let (mut y, mut coins) = (Pile::new(1, x.digits), Coins::new(rng));
    (0..x.digits).for_each(|_| y.push(coins.toss(), 1));
    y
}

pub fn ones(x: &Number, _: &mut impl Rng) -> Pile {
    let mut y = Pile::new(0, x.digits);
    (0..x.digits).for_each(|_| y.push(1, 1));
    y
}

pub fn copy(x: &Number, _: &mut impl Rng) -> Pile {
    let mut y = Pile::new(1, x.digits);
    x.each_digit_down(|digit| y.push(digit, 1));
    y
}

pub fn shorten(x: &Number, _: &mut impl Rng) -> Pile {
    let mut y = Pile::of(x, 0);
    (2..x.digits).for_each(|_| y.pop(1));
    y
}

pub fn gray(x: &Number, _: &mut impl Rng) -> Pile {
    let (mut y, mut last) = (Pile::new(0, x.digits), 0);
    x.each_digit_down(|digit| y.push(digit ^ std::mem::replace(&mut last, digit), 1));
    y
}

pub fn scrambler(x: &Number, _: &mut impl Rng) -> Pile {
    let (mut y, mut state) = (Pile::new(1, x.digits), (0, 0, 0));
    x.each_digit_down(|digit| {
        state = (digit ^ state.1 ^ state.2, state.0, state.1);
        y.push(state.0, 1);
    });
    y
}

pub fn modulo_five(x: &Number, _: &mut impl Rng) -> u64 {
    let mut rest = 0;
    x.each_digit_down(|digit| {
        let doubled = 2 * rest + digit;
        rest = select_unpredictable(doubled >= 5, doubled.wrapping_sub(5), doubled);
    });
    rest
}

pub fn extractor(x: &Number, rng: &mut impl Rng) -> Pile {
    let (mut y, mut coins) = (Pile::new(1, x.digits), Coins::new(rng));
    for _ in 0..x.digits {
        let first = coins.toss();
        let differ = first ^ coins.toss();
        y.push(first & differ, differ);
    }
    y
}

pub fn walk(x: &Number, rng: &mut impl Rng) -> Pile {
    let (mut y, mut coins) = (Pile::of(x, x.digits), Coins::new(rng));
    for _ in 0..x.digits {
        let up = coins.toss();
        y.pop(up ^ 1);
        y.push(up, up);
    }
    y
}

pub fn count(x: &Number, _: &mut impl Rng) -> Pile {
    let mut y = Pile::new(0, x.digits);
    x.each_digit_up(|digit| y.push(digit, digit));
    y
}

pub fn nested(x: &Number, rng: &mut impl Rng) -> Pile {
    let (mut y, mut coins) = (Pile::new(1, x.digits), Coins::new(rng));
    for _ in 0..x.digits {
        let mut parity = 0;
        x.each_digit_down(|digit| parity ^= digit & coins.toss());
        y.push(parity, 1);
    }
    y
}

pub fn chain(x: &Number, rng: &mut impl Rng) -> Pile {
    let (mut y, mut coins) = (Pile::new(0, 2 * x.digits), Coins::new(rng));
    x.each_digit_up(|digit| y.push(digit, digit));
    (0..x.digits).for_each(|_| y.push(coins.toss(), 1));
    y
}

pub fn guarded(x: &Number, rng: &mut impl Rng) -> Pile {
    let (mut y, mut coins) = (Pile::of(x, 2 * x.digits), Coins::new(rng));
    let mut calls = 0;
    'descent: for (word, length) in x.sized() {
        for place in 0..length {
            if y.full.is_empty() && y.top == 0 {
                break 'descent;
            }
            let up = word >> place & 1;
            y.pop(up ^ 1);
            y.push(up, up);
            calls += 1;
        }
    }
    (0..calls).for_each(|_| y.push(coins.toss(), 1));
    y
}

/// A chain of boxed closures, which builds a second one as it runs.
pub fn higher(x: &Number, _: &mut impl Rng) -> Pile {
    type Function = Box<dyn FnOnce(Pile) -> Pile>;
    let room = x.digits;
    let mut chain: Option<Box<dyn FnOnce(Function) -> Pile>> =
        Some(Box::new(move |g| g(Pile::new(1, room))));
    x.each_digit_down(|digit| {
        let f = chain.take().unwrap();
        chain = Some(Box::new(move |g| f(Box::new(move |y| pushed(g(y), digit)))));
    });
    chain.unwrap()(Box::new(|y| pushed(y, 0)))
}

fn pushed(mut pile: Pile, digit: u64) -> Pile {
    pile.push(digit, 1);
    pile
}

pub fn prefix(x: &Number, rng: &mut impl Rng) -> BigUint {
    let (mut kept, mut coins) = (0, Coins::new(rng));
    for length in 1..=x.digits {
        kept = select_unpredictable(coins.toss() == 1, length, kept);
    }
    from_words(x.words.iter().copied()) >> (x.digits - kept)
}

pub fn varying(x: &Number, rng: &mut impl Rng) -> Pile {
    let (mut y, mut coins) = (Pile::new(1, x.digits), Coins::new(rng));
    for _ in 0..x.digits {
        let more = coins.toss();
        y.push(coins.toss_if(more), more);
    }
    y
}

/// A table-driven machine, with two bits for each cell of its tape.
pub fn counter(x: &Number, _: &mut impl Rng) -> Pile {
    const BLANK: u64 = 0;
    // For each state and symbol: the symbol to write, the move, and the next state. The digit `d` is `1 + d`.
    const RULES: [[(u64, isize, usize); 4]; 2] = [
        [(BLANK, -1, 1), (1, 1, 0), (2, 1, 0), (0, 0, 0)],
        [(2, 1, 0), (2, 1, 0), (1, -1, 1), (0, 0, 0)],
    ];
    let (moves, start) = (64 * x.digits, 64);
    let mut tape = vec![BLANK; (2 * start + x.digits) / 32 + 1];
    let mut head = start;
    x.each_digit_down(|digit| {
        tape[head / 32] |= (1 + digit) << (head % 32 * 2);
        head += 1;
    });
    let (mut head, mut state) = (start, 0);
    for _ in 0..moves {
        let (word, shift) = (&mut tape[head / 32], head % 32 * 2);
        let read = *word >> shift & 3;
        let (write, step, next) = RULES[state][read as usize];
        *word ^= (read ^ write) << shift;
        (head, state) = (head.wrapping_add_signed(step), next);
    }
    let mut y = Pile::new(0, x.digits);
    let cells = tape
        .iter()
        .flat_map(|word| (0..32).map(move |cell| word >> (2 * cell) & 3));
    cells
        .filter(|cell| *cell != BLANK)
        .for_each(|cell| y.push(cell - 1, 1));
    y
}

/// `a` and `b` have as many words.
pub fn add(a: &Number, b: &Number) -> Number {
    let (mut words, mut carry) = (Vec::with_capacity(a.words.len() + 1), 0);
    for (a, b) in a.words.iter().zip(&b.words) {
        let mut word = 0;
        for place in 0..64 {
            let column = (a >> place & 1) + (b >> place & 1) + carry;
            (word, carry) = (word | (column & 1) << place, column >> 1);
        }
        words.push(word);
    }
    words.push(carry);
    Number {
        words,
        digits: a.digits + 1,
    }
}

/// Works out `a + b` and `a + b − m` in one pass, and leaves the right one in `sum`.
fn add_mod(m: &Number, a: &[u64], b: &[u64], sum: &mut Vec<u64>, spare: &mut Vec<u64>) {
    let (mut carry, mut borrow) = (0, 0);
    for (index, (m, length)) in m.sized().enumerate() {
        let (a, b, mut whole, mut reduced) = (a[index], b[index], 0, 0);
        for place in 0..length {
            let column = (a >> place & 1) + (b >> place & 1) + carry;
            let difference = (column & 1)
                .wrapping_sub(m >> place & 1)
                .wrapping_sub(borrow);
            (carry, borrow) = (column >> 1, difference >> 63);
            (whole, reduced) = (
                whole | (column & 1) << place,
                reduced | (difference & 1) << place,
            );
        }
        (sum[index], spare[index]) = (whole, reduced);
    }
    if carry >= borrow {
        std::mem::swap(sum, spare);
    }
}

fn mul_mod(m: &Number, a: &[u64], b: &[u64]) -> Vec<u64> {
    let [mut product, mut next, mut spare] = [(); 3].map(|()| vec![0; m.words.len()]);
    for place in (0..m.digits).rev() {
        add_mod(m, &product, &product, &mut next, &mut spare);
        if b[place / 64] >> (place % 64) & 1 == 1 {
            add_mod(m, &next, a, &mut product, &mut spare);
        } else {
            std::mem::swap(&mut product, &mut next);
        }
    }
    product
}

/// `a` has as many words as `m`.
pub fn pow_mod(m: &Number, a: &Number, e: &Number) -> Number {
    let mut power = vec![0; m.words.len()];
    power[0] = 1;
    e.each_digit_down(|digit| {
        power = mul_mod(m, &power, &power);
        if digit == 1 {
            power = mul_mod(m, &power, &a.words);
        }
    });
    Number {
        words: power,
        digits: m.digits,
    }
}
