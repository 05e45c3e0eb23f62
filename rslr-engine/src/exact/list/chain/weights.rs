//! The weights of a chain's states in one round.

use std::mem;

use num_bigint::BigUint;

use super::moves::Moves;

#[derive(Default)]
pub(super) struct Weights {
    /// The states whose weight is not 0.
    pub live: Vec<u32>,
    is_live: Vec<bool>,
    /// For a state that is not live, this is only room for a later weight, so that rounds allocate nothing.
    pub numerators: Vec<BigUint>,
}

impl Weights {
    /// Sets the weights of this many `states` to 0.
    #[inline(always)]
    pub fn clear(&mut self, states: usize) {
        if self.live.len() > self.is_live.len() / 16 {
            self.is_live.fill(false);
        } else {
            self.live
                .iter()
                .for_each(|state| self.is_live[*state as usize] = false);
        }
        self.live.clear();
        if self.is_live.len() < states {
            self.is_live.resize(states, false);
            self.numerators.resize(states, BigUint::ZERO);
        }
    }

    pub fn is_live(&self, state: usize) -> bool {
        self.is_live.get(state) == Some(&true)
    }

    #[inline(always)]
    pub fn add(&mut self, state: u32, weight: &BigUint) {
        let is_new = reach(&mut self.live, &mut self.is_live, state);
        match (is_new, &mut self.numerators[state as usize]) {
            (true, total) => total.clone_from(weight),
            (false, total) => *total += weight,
        }
    }

    /// Takes the `weights` of the `sources` by their `steps` on a `digit`, and uses them up. `room` is for a product. Gives
    /// the number of steps.
    pub fn receive(
        &mut self,
        (sources, weights): (&[u32], &mut [BigUint]),
        (steps, digit): (&Moves<u32>, usize),
        room: &mut BigUint,
    ) -> usize {
        // As slices, these need not be looked up again after each addition.
        let totals = &mut self.numerators[..];
        let (is_live, all, ranges) = (
            &mut self.is_live[..totals.len()],
            &steps.all[..],
            steps.on(digit),
        );
        let mut taken = 0;
        for &source in sources {
            let (weight, steps) = (&mut weights[source as usize], &all[ranges(source)]);
            // To save a copy, the weight is moved into the first target that has none yet, its heir.
            let mut heir = None;
            for step @ (target, factor) in steps {
                match (
                    reach(&mut self.live, is_live, *target),
                    &mut totals[*target as usize],
                ) {
                    (true, _) if heir.is_none() => heir = Some(step),
                    (true, total) => {
                        total.clone_from(weight);
                        factor.scale(total);
                    }
                    (false, total) => *total += factor.share(weight, room),
                }
            }
            if let Some((target, factor)) = heir {
                factor.scale(weight);
                mem::swap(weight, &mut totals[*target as usize]);
            }
            taken += steps.len();
        }
        taken
    }

    /// Divides all weights by up to `most` factors of two, and says by how many. Without that, the two weights of a parity
    /// would grow as long as its input.
    #[inline]
    pub fn cancel_twos(&mut self, most: u64) -> u64 {
        let mut twos = most;
        for &state in &self.live {
            twos = twos.min(
                self.numerators[state as usize]
                    .trailing_zeros()
                    .unwrap_or(0),
            );
            if twos == 0 {
                return 0;
            }
        }
        for &state in &self.live {
            self.numerators[state as usize] >>= twos;
        }
        twos
    }
}

/// Makes the `state` live, and says whether it had no weight yet.
#[inline(always)]
fn reach(live: &mut Vec<u32>, is_live: &mut [bool], state: u32) -> bool {
    let is_new = !is_live[state as usize];
    if is_new {
        is_live[state as usize] = true;
        live.push(state);
    }
    is_new
}
