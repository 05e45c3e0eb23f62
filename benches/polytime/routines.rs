// Twenty routines. Whoever includes this file says with `routines!` what to do with them.

routines! {
    pub fn shuffle(rng: &mut impl Rng, mut items: Vec<u32>) -> Vec<u32> {
        for last in (1..items.len()).rev() {
            items.swap(last, rng.random_range(0..=last));
        }
        items
    }

    pub fn weighted(rng: &mut impl Rng, weights: Vec<u32>) -> Option<usize> {
        let (ticket, mut sold) = (rng.random_range(0..weights.iter().sum::<u32>()), 0);
        weights.iter().position(|weight| {
            sold += weight;
            ticket < sold
        })
    }

    pub fn walk(rng: &mut impl Rng, steps: Vec<u32>) -> i64 {
        steps.iter().map(|&step| i64::from(step) * rng.random_range(-1..=1)).sum()
    }

    pub fn insertion_sort(_: &mut impl Rng, mut items: Vec<u32>) -> Vec<u32> {
        for end in 1..items.len() {
            let mut at = end;
            while at > 0 && items[at - 1] > items[at] {
                items.swap(at - 1, at);
                at -= 1;
            }
        }
        items
    }

    pub fn fingerprint(rng: &mut impl Rng, items: Vec<u32>) -> u64 {
        let point = rng.random_range(0..0x7fff_ffff);
        items.iter().fold(0, |value, &item| (value * point + u64::from(item)) % 0x7fff_ffff)
    }

    pub fn squares(_: &mut impl Rng, items: Vec<u32>) -> u32 {
        items.iter().map(|item| item * item).sum()
    }

    pub fn reservoir(rng: &mut impl Rng, items: Vec<u32>) -> Vec<u32> {
        let mut kept = Vec::new();
        for (seen, &item) in items.iter().enumerate() {
            if kept.len() < 10 {
                kept.push(item);
            } else if let Some(slot) = kept.get_mut(rng.random_range(0..=seen)) {
                *slot = item;
            }
        }
        kept
    }

    pub fn median(rng: &mut impl Rng, mut items: Vec<u32>) -> u32 {
        let (mut low, mut high, rank) = (0, items.len(), items.len() / 2);
        for _ in 0..items.len() {
            items.swap(rng.random_range(low..high), high - 1);
            let mut below = low;
            for at in low..high - 1 {
                if items[at] < items[high - 1] {
                    items.swap(at, below);
                    below += 1;
                }
            }
            items.swap(below, high - 1);
            if below == rank {
                break;
            }
            if below < rank { low = below + 1 } else { high = below }
        }
        items[rank]
    }

    pub fn dice(rng: &mut impl Rng, items: Vec<u32>) -> u32 {
        (0..items.len()).map(|_| rng.random_range(1..=6)).sum()
    }

    pub fn response(rng: &mut impl Rng, items: Vec<u32>) -> usize {
        items.iter().filter(|&&item| (item > 127) != rng.random_ratio(1, 4)).count()
    }

    pub fn noisy_max(rng: &mut impl Rng, items: Vec<u32>) -> usize {
        let (mut best, mut winner) = (i64::MIN, 0);
        for (index, &item) in items.iter().enumerate() {
            let score = i64::from(item) + rng.random_range(-8..=8);
            if score > best {
                (best, winner) = (score, index);
            }
        }
        winner
    }

    pub fn morris_counter(rng: &mut impl Rng, items: Vec<u32>) -> u32 {
        let mut exponent = 0;
        for _ in &items {
            if rng.random_ratio(1, 1 << exponent) {
                exponent += 1;
            }
        }
        exponent
    }

    pub fn floyd_sample(rng: &mut impl Rng, items: Vec<u32>) -> Vec<usize> {
        let mut chosen = Vec::new();
        for last in items.len() - 20..items.len() {
            let pick = rng.random_range(0..=last);
            chosen.push(if chosen.contains(&pick) { last } else { pick });
        }
        chosen
    }

    pub fn bootstrap(rng: &mut impl Rng, items: Vec<u32>) -> u64 {
        let mut total = 0;
        for _ in 0..items.len() {
            total += u64::from(items[rng.random_range(0..items.len())]);
        }
        total / items.len() as u64
    }

    pub fn two_choices(rng: &mut impl Rng, items: Vec<u32>) -> Vec<u32> {
        let mut bins = vec![0; 64];
        for item in items {
            let (one, other): (usize, usize) = (rng.random_range(0..64), rng.random_range(0..64));
            let lighter = if bins[one] <= bins[other] { one } else { other };
            bins[lighter] += item;
        }
        bins
    }

    pub fn searches(rng: &mut impl Rng, items: Vec<u32>) -> usize {
        let mut total = 0;
        for _ in 0..100 {
            let (wanted, mut low, mut high) = (rng.random_range(0..256), 0, items.len());
            while low < high {
                let middle = low + (high - low) / 2;
                if items[middle] < wanted { low = middle + 1 } else { high = middle }
            }
            total += low;
        }
        total
    }

    pub fn histogram(_: &mut impl Rng, items: Vec<u32>) -> [u32; 16] {
        let mut counts = [0; 16];
        for item in items {
            counts[item as usize % 16] += 1;
        }
        counts
    }

    pub fn best_run(_: &mut impl Rng, items: Vec<u32>) -> i64 {
        let (mut best, mut here) = (0, 0);
        for item in items {
            here = i64::max(here + i64::from(item) - 128, 0);
            best = here.max(best);
        }
        best
    }

    pub fn edit_distance(_: &mut impl Rng, items: Vec<u32>) -> usize {
        let (one, other) = items.split_at(20);
        let mut row: Vec<usize> = (0..=other.len()).collect();
        for (i, left) in one.iter().enumerate() {
            let mut corner = std::mem::replace(&mut row[0], i + 1);
            for (j, right) in other.iter().enumerate() {
                let cost = (corner + usize::from(left != right)).min(row[j].min(row[j + 1]) + 1);
                corner = std::mem::replace(&mut row[j + 1], cost);
            }
        }
        row[other.len()]
    }

    pub fn fermat(rng: &mut impl Rng, items: Vec<u32>) -> bool {
        let modulus = 1_000_000_007 + 2 * u64::from(items[0]);
        let (mut base, mut exponent, mut power) = (rng.random_range(2..modulus), modulus - 1, 1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = power * base % modulus;
            }
            base = base * base % modulus;
            exponent >>= 1;
        }
        power == 1
    }
}
