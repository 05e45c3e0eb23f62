// Is the target the sum of some of the items? Each round doubles the list of sums, so this takes exponential time, and it is rejected.
//
// Cap the inner loop with `0..sums.len().min(100)`, and it is accepted. It then tries only some of the subsets.

#[rslr::polytime]
fn reaches(items: &[u32], target: u32) -> bool {
    let mut sums = vec![0];
    for item in items {
        for i in 0..sums.len() {
            sums.push(sums[i] + item);
        }
    }
    sums.contains(&target)
}
