//! What a comparison found, for people or as JSON, and the verdict on it.

use std::io::{self, Write};

use rslr::{BigRational, BigUint, Contrast, Difference, Limits, Probability, printable};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::options::Compare;

/// Each input's name and its value.
pub type Named = Vec<(String, String)>;

pub const RAND: &str = "draws are taken as exact: each of rand's is off by at most 2^-48";
const RAND_DIGITS: u32 = 48;

/// The most results that are shown at a witness.
pub const CONTRASTS: usize = 5;

/// A longer result does not push the other rows aside.
const ALIGNED: usize = 60;

/// The results are an extra, which is left out if it takes more than about a second.
pub fn contrast_limits() -> Limits<'static> {
    Limits::new().work(500_000_000).bytes(256 << 20)
}

/// The witness at which results are shown, and whether it is that of δ.
pub fn telling_witness<W>(difference: &Difference<W>) -> Option<(&W, bool)> {
    match &difference.delta {
        Some(delta) if delta.probability != Probability::ZERO => Some((&delta.witness, true)),
        _ => (difference.distance != Probability::ZERO).then_some((&difference.witness, false)),
    }
}

pub struct Report {
    pub difference: Difference<Named>,
    pub contrasts: Vec<Contrast<String>>,
    /// The most draws from `rand` that the two sides make together.
    pub rand_draws: BigUint,
}

/// Fails if `found` is above `most`. That takes priority over `printed`, since a closed pipe is no failure, and would hide it.
pub fn verdict(
    name: &str,
    found: &Probability,
    most: Option<&Probability>,
    printed: io::Result<()>,
) -> Result<(), Failure> {
    match most {
        Some(most) if found > most => {
            Err(Failure::Disproved(format!("{name} is greater than {most}")))
        }
        _ => Ok(printed?),
    }
}

impl Report {
    pub fn write(&self, options: &Compare, out: &mut dyn Write) -> Result<(), Failure> {
        let printed = if options.json {
            writeln!(out, "{}", self.json(options))
        } else {
            self.lines(out)
        };
        let (name, found) = match &self.difference.delta {
            Some(delta) => ("δ", &delta.probability),
            None => ("the distance", &self.difference.distance),
        };
        verdict(name, found, options.at_most.as_ref(), printed)
    }

    fn json(&self, options: &Compare) -> Value {
        let found = &self.difference;
        let row = |row: &Contrast<String>| json!({ "value": row.result, "left": row.left.to_string(), "right": row.right.to_string() });
        let mut whole = json!({
        "distance": found.distance.to_string(),
        "witness": as_object(&found.witness),
        "ratio": found.ratio.as_ref().map_or("inf".into(), BigRational::to_string),
        "log_ratio": found.epsilon(),
        "ratio_witness": as_object(&found.ratio_witness),
        "results": self.contrasts.iter().map(row).collect::<Value>(),
        "sampling_distance": found.sampling_distance.to_string(),
        });
        if let Some((delta, ratio)) = found.delta.as_ref().zip(options.ratio()) {
            whole["delta"] = delta.probability.to_string().into();
            whole["delta_ratio"] = ratio.to_string().into();
            whole["delta_witness"] = as_object(&delta.witness);
        }
        if self.rand_draws != BigUint::ZERO {
            let whole_range = BigUint::ONE << RAND_DIGITS;
            let distance = Probability::new(
                self.rand_draws.clone().min(whole_range.clone()),
                whole_range,
            );
            whole["sampling_distance"] = distance.to_string().into();
            whole["note"] = RAND.into();
        }
        whole
    }

    fn lines(&self, out: &mut dyn Write) -> io::Result<()> {
        let found = &self.difference;
        let mut measure = |name: &str, value: String, key: &str, witness: Option<&Named>| {
            writeln!(out, "{name:10}{value}")?;
            witness
                .filter(|witness| !witness.is_empty())
                .map_or(Ok(()), |witness| {
                    writeln!(out, "{key:10}{}", as_list(witness))
                })
        };
        let differs = found.distance != Probability::ZERO;
        measure(
            "distance",
            with_magnitude(&found.distance),
            "witness",
            differs.then_some(&found.witness),
        )?;
        measure(
            "ratio",
            ratio(found),
            "  at",
            differs.then_some(&found.ratio_witness),
        )?;
        if let Some(delta) = &found.delta {
            measure(
                "delta",
                with_magnitude(&delta.probability),
                "  at",
                (delta.probability != Probability::ZERO).then_some(&delta.witness),
            )?;
        }
        self.results(out)?;
        if found.sampling_distance != Probability::ZERO {
            writeln!(
                out,
                "draws are taken as exactly uniform: for sampling, the distance is within about {:.0e} of this",
                found.sampling_distance
            )?;
        }
        if self.rand_draws != BigUint::ZERO {
            writeln!(out, "{RAND}")?;
        }
        Ok(())
    }

    fn results(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some((witness, is_of_delta)) =
            telling_witness(&self.difference).filter(|_| !self.contrasts.is_empty())
        else {
            return Ok(());
        };
        let place = if witness.is_empty() {
            String::new()
        } else {
            format!(" at {}", as_list(witness))
        };
        let which = if is_of_delta {
            "pass the ratio by most"
        } else {
            "differ most"
        };
        writeln!(out, "the results that {which}{place}:")?;
        let short = |share: &Probability| {
            if share.denominator().bits() > 40 {
                magnitude(share)
            } else {
                with_magnitude(share)
            }
        };
        let rows = self
            .contrasts
            .iter()
            .map(|row| [printable(&row.result), short(&row.left), short(&row.right)]);
        let rows: Vec<[String; 3]> = [["result", "left", "right"].map(String::from)]
            .into_iter()
            .chain(rows)
            .collect();
        let [first, second] = [0, 1].map(|column| {
            rows.iter()
                .map(|row| row[column].chars().count())
                .max()
                .unwrap_or(0)
                .min(ALIGNED)
        });
        rows.iter().try_for_each(|[result, left, right]| {
            writeln!(out, "  {result:first$}  {left:second$}  {right}")
        })
    }
}

pub fn as_object(witness: &Named) -> Value {
    witness.iter().cloned().collect()
}

pub fn as_list(witness: &Named) -> String {
    let pairs = witness
        .iter()
        .map(|(name, value)| format!("{name} = {value}"));
    printable(&pairs.collect::<Vec<_>>().join(", "))
}

/// The ratio, with its decimal and its logarithm.
fn ratio(found: &Difference<Named>) -> String {
    let (Some(ratio), epsilon) = (&found.ratio, found.epsilon()) else {
        return "inf".into();
    };
    let decimal = match epsilon {
        _ if found.distance == Probability::ZERO => return ratio.to_string(),
        _ if ratio.is_integer() && epsilon < 20.0 => String::new(),
        ..1e-3 => format!("  ≈1 + {:.2e}", epsilon.exp_m1()),
        ..20.0 => format!("  ≈{:.4}", epsilon.exp()),
        _ => {
            let tens = epsilon / std::f64::consts::LN_10;
            format!("  ≈{:.2}e{}", 10_f64.powf(tens.fract()), tens.trunc())
        }
    };
    let logarithm = if epsilon < 1e-3 {
        format!("{epsilon:.2e}")
    } else {
        format!("{epsilon:.4}")
    };
    format!("{ratio}{decimal}  ln ≈{logarithm}")
}

/// A fraction, and its size where that is hard to see.
pub fn with_magnitude(probability: &Probability) -> String {
    if probability.denominator().bits() <= 6 {
        probability.to_string()
    } else {
        format!("{probability}  {}", magnitude(probability))
    }
}

fn magnitude(probability: &Probability) -> String {
    match probability.complement() {
        rest if rest < Probability::new(1_u32, 100_u32) => format!("≈1 − {rest:.2e}"),
        _ => format!("≈{probability:.2e}"),
    }
}
