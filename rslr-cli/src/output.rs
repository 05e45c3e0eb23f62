//! Results and bounds, as they are shown, and what that costs.

use rslr::{BigRational, BigUint, Bound, Distribution, Nat, Table, Value};

use crate::options::Base;
use crate::results::SQUARED_DIGITS;

/// The names of so many results line up, unless they are longer than this.
const ALIGNED_NAMES: usize = 1024;
const NAME_WIDTH: usize = 40;

/// What some output takes, in the units of `Limits`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Printing {
    pub work: u64,
    /// The memory for the largest piece of output, since pieces are written one at a time.
    pub bytes: u64,
}

impl Printing {
    pub fn times(self, count: u64) -> Printing {
        Printing {
            work: self.work.saturating_mul(count),
            ..self
        }
    }

    fn and(self, other: Printing) -> Printing {
        Printing {
            work: self.work.saturating_add(other.work),
            bytes: self.bytes.max(other.bytes),
        }
    }
}

impl Base {
    const DECIMAL: Base = Base {
        binary: false,
        hex: false,
        bytes: false,
    };

    pub fn show(self, value: &Value) -> String {
        match self {
            Base { binary: true, .. } => format!("{value:#b}"),
            Base { hex: true, .. } => format!("{value:#x}"),
            Base { bytes: true, .. } => as_arrays(value),
            _ => value.to_string(),
        }
    }

    /// The table of `distribution`, with the names that `namer` has for its results, or else with the mean if they
    /// are plain numbers.
    pub fn table<'d>(
        self,
        namer: Option<impl Fn(&Value) -> String + 'd>,
        distribution: &'d Distribution<Value>,
    ) -> Table<'d, Value> {
        let table = distribution
            .table()
            .labels(move |value| self.show(value))
            .exact_by("--json");
        if let Some(name) = namer {
            let widths = distribution
                .iter()
                .take(ALIGNED_NAMES)
                .map(|(value, _)| name(value).chars().count());
            let width = widths.max().unwrap_or(0).min(NAME_WIDTH);
            return table
                .labels(move |value| format!("{}  {:width$}", self.show(value), name(value)));
        }
        match distribution.iter().next() {
            Some((Value::Nat(_), _)) if !self.bytes => {
                table.mean_of(|value| value.as_nat().expect("all results have one type"))
            }
            _ => table,
        }
    }

    /// The results as numbers, if they are plain ones that are short enough to square.
    pub fn numbers(self, distribution: &Distribution<Value>) -> Option<Distribution<BigRational>> {
        let is_short = |(value, _): (&Value, _)| {
            value
                .as_nat()
                .is_some_and(|number| number.bits() <= SQUARED_DIGITS)
        };
        (!self.bytes && distribution.iter().all(is_short))
            .then(|| distribution.map(|value| value.as_nat().cloned().unwrap_or_default().into()))
    }

    pub fn printing(self, value: &Value) -> Printing {
        match value {
            Value::Nat(number) => self.printing_digits(number.bits()),
            Value::Tuple(parts) => parts.iter().map(|part| self.printing(part)).fold(
                Printing::default(),
                |all, part| Printing {
                    bytes: all.bytes.saturating_add(part.bytes),
                    ..all.and(part)
                },
            ),
        }
    }

    fn printing_digits(self, bits: u64) -> Printing {
        let characters = if self.binary || self.bytes {
            bits
        } else {
            bits / 3
        };
        let dividing = if self.binary || self.hex || self.bytes {
            0
        } else {
            (40 * (bits / 64)).saturating_mul((bits / 64).isqrt())
        };
        // The digits, their text, and a copy of that.
        Printing {
            work: dividing.saturating_add(100 + 4 * characters),
            bytes: 4 * characters,
        }
    }

    /// What it takes to write every outcome in full.
    pub fn printing_all(self, distribution: &Distribution<Value>) -> Printing {
        distribution
            .iter()
            .fold(Printing::default(), |all, (value, probability)| {
                let [above, below] =
                    [probability.numerator(), probability.denominator()].map(BigUint::bits);
                all.and(self.printing(value))
                    .and(Base::DECIMAL.printing_digits(above))
                    .and(Base::DECIMAL.printing_digits(below))
            })
    }

    /// The most that a table of so many `rows` takes. Its mean brings every outcome over the longest denominator.
    pub fn printing_table(self, distribution: &Distribution<Value>, rows: usize) -> Printing {
        let mut each: Vec<Printing> = distribution
            .iter()
            .map(|(value, _)| self.printing(value))
            .collect();
        each.sort_unstable();
        let labels = each
            .iter()
            .rev()
            .take(rows)
            .fold(Printing::default(), |all, row| all.and(*row));
        let longest = distribution
            .iter()
            .map(|(_, probability)| probability.denominator().bits())
            .max()
            .unwrap_or(0);
        let lengths = distribution
            .iter()
            .map(|(value, _)| value.as_nat().map_or(0, Nat::bits));
        let widest = lengths.clone().max().unwrap_or(0).max(longest);
        let terms = lengths.map(|bits| Printing {
            work: (10 + bits / 64).saturating_mul(1 + longest / 64),
            bytes: 0,
        });
        // To round a huge mean takes one power of ten, which is a small part of writing it out.
        let rounding = Printing {
            work: Base::DECIMAL.printing_digits(widest).work / 4,
            bytes: widest / 2,
        };
        terms.fold(labels.and(rounding), Printing::and)
    }
}

fn as_arrays(value: &Value) -> String {
    match value {
        Value::Nat(number) => format!("{:?}", number.to_bytes()),
        Value::Tuple(parts) => format!(
            "({})",
            parts.iter().map(as_arrays).collect::<Vec<_>>().join(", ")
        ),
    }
}

/// A bound, and its value unless it is a constant.
pub fn evaluated(bound: &Bound, lengths: &[u64]) -> String {
    if bound.degree() == 0 {
        bound.to_string()
    } else {
        format!("{bound} = {}", amount(&bound.at(lengths)))
    }
}

/// A count, or its magnitude if it is too long to read.
pub fn amount(count: &BigUint) -> String {
    if count.bits() <= 128 {
        count.to_string()
    } else {
        format!("over 2^{}", count.bits() - 1)
    }
}
