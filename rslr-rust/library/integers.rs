fn least<T>() -> T {}
fn greatest<T>() -> T {}
fn width<T>() -> u32 {}
fn add_overflows<T>(a: T, b: T) -> bool {}
fn sub_overflows<T>(a: T, b: T) -> bool {}
fn mul_overflows<T>(a: T, b: T) -> bool {}
fn add_wrapping<T>(a: T, b: T) -> T {}
fn sub_wrapping<T>(a: T, b: T) -> T {}
fn mul_wrapping<T>(a: T, b: T) -> T {}
fn smaller<T>(a: T, b: T) -> T {}
fn larger<T>(a: T, b: T) -> T {}
// `a`, which is known not to pass `limit`.
fn within<T>(a: T, limit: T) -> T {}
// `a`, with no bound.
fn data<T>(a: T) -> T {}
// `high - low`, or 0.
fn gap<T>(low: T, high: T) -> Unsigned<T> {}
fn digits<T>(a: T) -> u64 {}
// A cast that is known to keep the value.
fn convert<S, T>(a: S) -> T {}
fn pow_mod<T>(base: T, exponent: T, modulus: T) -> T {}
// Whether the value is a constant.
fn is_known<T>(a: T) -> bool {}

fn strict_add<T>(a: T, b: T) -> T {
    assert!(!add_overflows(a, b), "attempt to add with overflow");
    a + b
}

fn strict_mul<T>(a: T, b: T) -> T {
    assert!(!mul_overflows(a, b), "attempt to multiply with overflow");
    a * b
}

fn narrowed<S, T>(a: S) -> Result<T, TryFromIntError> {
    let b = a as T;
    if b as S == a && (b < 0) == (a < 0 as S) { Ok(convert(a)) } else { Err(TryFromIntError(())) }
}

impl<T: Integer> T {
    pub const MIN: T = least();
    pub const MAX: T = greatest();
    pub const BITS: u32 = width::<T>();

    pub fn from<S>(a: S) -> T { convert(a) }
    pub fn try_from<S>(a: S) -> Result<T, TryFromIntError> { narrowed(a) }
    pub fn try_into<U>(self) -> Result<U, TryFromIntError> { narrowed(self) }

    pub fn wrapping_add(self, b: T) -> T { add_wrapping(self, b) }
    pub fn wrapping_sub(self, b: T) -> T { sub_wrapping(self, b) }
    pub fn wrapping_mul(self, b: T) -> T { mul_wrapping(self, b) }
    pub fn wrapping_neg(self) -> T { sub_wrapping(0, self) }
    pub fn wrapping_abs(self) -> T { self.unsigned_abs() as T }
    pub fn wrapping_div(self, b: T) -> T { if self.quotient_overflows(b) { self } else { self / b } }
    pub fn wrapping_rem(self, b: T) -> T { if self.quotient_overflows(b) { 0 } else { self % b } }
    pub fn wrapping_div_euclid(self, b: T) -> T { if self.quotient_overflows(b) { self } else { self.div_euclid(b) } }
    pub fn wrapping_rem_euclid(self, b: T) -> T { if self.quotient_overflows(b) { 0 } else { self.rem_euclid(b) } }
    pub fn wrapping_add_signed(self, b: Signed<T>) -> T { add_wrapping(self, b as T) }
    pub fn wrapping_shl(self, count: u32) -> T { self << count % T::BITS }
    pub fn wrapping_shr(self, count: u32) -> T { self >> count % T::BITS }
    pub fn wrapping_pow(self, exponent: u32) -> T { self.overflowing_pow(exponent).0 }

    pub fn overflowing_add(self, b: T) -> (T, bool) { (add_wrapping(self, b), add_overflows(self, b)) }
    pub fn overflowing_sub(self, b: T) -> (T, bool) { (sub_wrapping(self, b), sub_overflows(self, b)) }
    pub fn overflowing_mul(self, b: T) -> (T, bool) { (mul_wrapping(self, b), mul_overflows(self, b)) }
    pub fn overflowing_pow(self, mut exponent: u32) -> (T, bool) {
        let (mut power, mut base, mut overflows) = (1, self, false);
        while exponent > 0 {
            if exponent & 1 == 1 {
                overflows |= mul_overflows(power, base);
                power = mul_wrapping(power, base);
            }
            exponent >>= 1;
            overflows |= exponent > 0 && mul_overflows(base, base);
            base = mul_wrapping(base, base);
        }
        (power, overflows)
    }

    fn quotient_overflows(self, b: T) -> bool { T::MIN < 0 && self == T::MIN && b == !0 }
    pub fn checked_add(self, b: T) -> Option<T> { if add_overflows(self, b) { None } else { Some(self + b) } }
    pub fn checked_sub(self, b: T) -> Option<T> { if sub_overflows(self, b) { None } else { Some(self - b) } }
    pub fn checked_mul(self, b: T) -> Option<T> { if mul_overflows(self, b) { None } else { Some(self * b) } }
    pub fn checked_div(self, b: T) -> Option<T> { if b == 0 || self.quotient_overflows(b) { None } else { Some(self / b) } }
    pub fn checked_rem(self, b: T) -> Option<T> { if b == 0 || self.quotient_overflows(b) { None } else { Some(self % b) } }
    pub fn checked_div_euclid(self, b: T) -> Option<T> { self.checked_div(b).map(|_| self.div_euclid(b)) }
    pub fn checked_rem_euclid(self, b: T) -> Option<T> { self.checked_rem(b).map(|_| self.rem_euclid(b)) }
    pub fn checked_neg(self) -> Option<T> { T::checked_sub(0, self) }
    pub fn checked_abs(self) -> Option<T> { if self < 0 { self.checked_neg() } else { Some(self) } }
    pub fn checked_shl(self, count: u32) -> Option<T> { if count < T::BITS { Some(self << count) } else { None } }
    pub fn checked_shr(self, count: u32) -> Option<T> { if count < T::BITS { Some(self >> count) } else { None } }
    pub fn checked_ilog2(self) -> Option<u32> { if self > 0 { Some(self.ilog2()) } else { None } }
    pub fn checked_pow(self, exponent: u32) -> Option<T> {
        let (power, overflows) = self.overflowing_pow(exponent);
        if overflows { None } else { Some(power) }
    }
    pub fn checked_add_signed(self, b: Signed<T>) -> Option<T> {
        if b < 0 { self.checked_sub(b.unsigned_abs() as T) } else { self.checked_add(convert(b)) }
    }

    fn end_towards(is_negative: bool) -> T { data(if is_negative { T::MIN } else { T::MAX }) }
    pub fn saturating_add(self, b: T) -> T {
        if T::MIN == 0 { self + smaller(b, data(T::MAX) - self) } else if add_overflows(self, b) { T::end_towards(b < 0) } else { self + b }
    }
    pub fn saturating_sub(self, b: T) -> T {
        if T::MIN == 0 { gap(b, self) as T } else if sub_overflows(self, b) { T::end_towards(b > 0) } else { self - b }
    }
    pub fn saturating_add_signed(self, b: Signed<T>) -> T {
        if b < 0 { self.saturating_sub(convert(b.unsigned_abs())) } else { self.saturating_add(convert(b)) }
    }
    pub fn saturating_mul(self, b: T) -> T { if mul_overflows(self, b) { T::end_towards((self < 0) != (b < 0)) } else { self * b } }
    pub fn saturating_div(self, b: T) -> T { if self.quotient_overflows(b) { T::MAX } else { self / b } }
    pub fn saturating_neg(self) -> T { T::saturating_sub(0, self) }
    pub fn saturating_abs(self) -> T { if self < 0 { self.saturating_neg() } else { self } }
    pub fn saturating_pow(self, exponent: u32) -> T {
        self.checked_pow(exponent).unwrap_or(T::end_towards(self < 0 && exponent & 1 == 1))
    }

    pub fn pow(self, exponent: u32) -> T {
        if is_known(exponent) && exponent <= 4 {
            // A product has a bound where its factors have.
            let times = |power, needed| if exponent >= needed { strict_mul(power, self) } else { power };
            times(times(times(times(1, 1), 2), 3), 4)
        } else if is_known(self) && is_known(exponent) && self == 2 && exponent + 1 < T::BITS {
            1 << exponent
        } else {
            let (power, overflows) = self.overflowing_pow(exponent);
            assert!(!overflows, "attempt to multiply with overflow");
            power
        }
    }
    pub fn abs(self) -> T {
        assert!(self != T::MIN, "attempt to negate with overflow");
        convert(self.unsigned_abs())
    }
    pub fn unsigned_abs(self) -> Unsigned<T> { self.abs_diff(0) }
    pub fn abs_diff(self, b: T) -> Unsigned<T> { larger(gap(self, b), gap(b, self)) }
    pub fn signum(self) -> T { (self > 0) as T - (self < 0) as T }
    pub fn is_positive(self) -> bool { self > 0 }
    pub fn is_negative(self) -> bool { self < 0 }
    pub fn rem_euclid(self, b: T) -> T {
        let rest = self % b;
        if rest < 0 { convert(b.unsigned_abs() - rest.unsigned_abs()) } else { larger(rest, 0) }
    }
    pub fn div_euclid(self, b: T) -> T { if self % b >= 0 { self / b } else { self / b - b.signum() } }
    pub fn div_ceil(self, b: T) -> T { within(self / b + (self % b != 0) as T, self) }
    pub fn is_multiple_of(self, b: T) -> bool { if b == 0 { self == 0 } else { self % b == 0 } }
    pub fn midpoint(self, b: T) -> T {
        let floor = (self & b) + ((self ^ b) >> 1);
        within(if floor < 0 { floor + ((self ^ b) & 1) } else { floor }, larger(self, b))
    }
    pub fn isqrt(self) -> T {
        assert!(self >= 0, "argument of integer square root cannot be negative");
        let mut root = 0;
        for place in (0..T::BITS / 2).rev() {
            let guess = root | 1 << place;
            if guess <= self / guess { root = guess; }
        }
        within(larger(root, 0), self)
    }

    pub fn rotate_left(self, count: u32) -> T {
        let (word, count) = (self as Unsigned<T>, count % T::BITS);
        data((word << count | word >> (T::BITS - count) % T::BITS) as T)
    }
    pub fn rotate_right(self, count: u32) -> T { self.rotate_left(T::BITS - count % T::BITS) }
    pub fn count_ones(self) -> u32 {
        let (mut word, mut count) = (self as Unsigned<T>, 0);
        while word > 0 {
            count += (word & 1) as u32;
            word >>= 1;
        }
        count
    }
    pub fn count_zeros(self) -> u32 { (!self).count_ones() }
    pub fn leading_zeros(self) -> u32 { T::BITS - digits(self as Unsigned<T>) as u32 }
    pub fn leading_ones(self) -> u32 { (!self).leading_zeros() }
    pub fn trailing_zeros(self) -> u32 { digits((!self & sub_wrapping(self, 1)) as Unsigned<T>) as u32 }
    pub fn trailing_ones(self) -> u32 { (!self).trailing_zeros() }
    pub fn ilog2(self) -> u32 {
        assert!(self > 0, "argument of integer logarithm must be positive");
        digits(self) as u32 - 1
    }
    pub fn ilog10(self) -> u32 {
        assert!(self > 0, "argument of integer logarithm must be positive");
        let (mut rest, mut count) = (self, 0);
        while rest >= 10 { (rest, count) = (rest / 10, count + 1); }
        count
    }
    pub fn is_power_of_two(self) -> bool { self != 0 && self & self - 1 == 0 }
    pub fn next_power_of_two(self) -> T {
        let place = digits(self.saturating_sub(1)) as u32;
        assert!(place < T::BITS, "attempt to add with overflow");
        within(1 << place, self + self + 1)
    }

    pub fn swap_bytes(self) -> T { T::from_be_bytes(self.to_le_bytes()) }
    pub fn reverse_bits(self) -> T { data((0..T::BITS).fold(0, |word, place| word << 1 | self >> place & 1)) }
    pub fn to_le_bytes(self) -> [u8] {
        let mut bytes = empty();
        for index in 0..T::BITS / 8 { append_item(&mut bytes, (self >> 8 * index) as u8); }
        bytes
    }
    pub fn to_be_bytes(self) -> [u8] {
        let mut bytes = empty();
        for index in (0..T::BITS / 8).rev() { append_item(&mut bytes, (self >> 8 * index) as u8); }
        bytes
    }
    pub fn from_le_bytes(bytes: Bytes<T>) -> T {
        let mut word = 0;
        for byte in bytes.iter().rev() { word = word.wrapping_shl(8) | byte as T; }
        data(word)
    }
    pub fn from_be_bytes(bytes: Bytes<T>) -> T {
        let mut word = 0;
        for byte in bytes { word = word.wrapping_shl(8) | byte as T; }
        data(word)
    }
}

impl u8 {
    pub fn is_ascii_digit(self) -> bool { matches!(self, b'0'..=b'9') }
    pub fn is_ascii_lowercase(self) -> bool { matches!(self, b'a'..=b'z') }
    pub fn is_ascii_uppercase(self) -> bool { matches!(self, b'A'..=b'Z') }
    pub fn is_ascii_alphabetic(self) -> bool { self.is_ascii_lowercase() || self.is_ascii_uppercase() }
    pub fn is_ascii_alphanumeric(self) -> bool { self.is_ascii_alphabetic() || self.is_ascii_digit() }
    pub fn is_ascii_whitespace(self) -> bool { matches!(self, b' ' | b'\t' | b'\n' | b'\x0c' | b'\r') }
    pub fn to_ascii_lowercase(self) -> u8 { if self.is_ascii_uppercase() { self + 32 } else { self } }
    pub fn to_ascii_uppercase(self) -> u8 { if self.is_ascii_lowercase() { self - 32 } else { self } }
}

impl char {
    pub fn from(byte: u8) -> char { convert(byte) }
    pub fn is_ascii(self) -> bool { self < '\u{80}' }
    pub fn is_ascii_digit(self) -> bool { matches!(self, '0'..='9') }
    pub fn is_ascii_lowercase(self) -> bool { matches!(self, 'a'..='z') }
    pub fn is_ascii_uppercase(self) -> bool { matches!(self, 'A'..='Z') }
    pub fn is_ascii_alphabetic(self) -> bool { self.is_ascii_lowercase() || self.is_ascii_uppercase() }
    pub fn to_ascii_lowercase(self) -> char { if self.is_ascii_uppercase() { (self as u8 + 32) as char } else { self } }
    pub fn to_ascii_uppercase(self) -> char { if self.is_ascii_lowercase() { (self as u8 - 32) as char } else { self } }
}

impl BigUint {
    pub const ZERO: BigUint = convert(0_u8);
    pub const ONE: BigUint = convert(1_u8);

    pub fn from<S>(a: S) -> BigUint { convert(a) }
    pub fn bits(self) -> u64 { digits(self) }
    pub fn bit(self, place: u64) -> bool { self >> place & BigUint::ONE == BigUint::ONE }
    pub fn modpow(self, exponent: BigUint, modulus: BigUint) -> BigUint {
        assert!(modulus != BigUint::ZERO, "attempt to calculate with zero modulus!");
        pow_mod(self, exponent, modulus)
    }
}
