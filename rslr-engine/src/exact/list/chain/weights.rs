//! The weights of a chain's states in one round.

use std::mem;

use num_bigint::BigUint;

use super::moves::Factor;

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
        for &state in &self.live {
            self.is_live[state as usize] = false;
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

    /// Makes the `state` live, and says whether it had no weight yet.
    #[inline(always)]
    fn reach(&mut self, state: u32) -> bool {
        let is_new = !mem::replace(&mut self.is_live[state as usize], true);
        if is_new {
            self.live.push(state);
        }
        is_new
    }

    #[inline(always)]
    pub fn add(&mut self, state: u32, weight: &BigUint) {
        match (self.reach(state), &mut self.numerators[state as usize]) {
            (true, total) => total.clone_from(weight),
            (false, total) => *total += weight,
        }
    }

    /// Hands on one state's `weight` by its `steps`, and uses it up. `room` is for a product.
    #[inline(always)]
    pub fn receive(&mut self, weight: &mut BigUint, steps: &[(u32, Factor)], room: &mut BigUint) {
        // To save a copy, the weight is moved into the first target that has none yet, its heir.
        let mut heir = None;
        for step @ (target, factor) in steps {
            match (self.reach(*target), &mut self.numerators[*target as usize]) {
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
            mem::swap(weight, &mut self.numerators[*target as usize]);
        }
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
