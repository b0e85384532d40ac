//! What a second thread gives, beside what the machine's second core can give at all.

use std::hint::black_box;

use exoplan::Mission;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::clock::measure;
use super::{Outcome, RESOLVED, SURVEYS, is_wanted};

const PAIRS: usize = 15;

/// One thread and two take turns, so that a change in the machine's load touches both.
fn row(name: &str, work: impl Fn() + Sync) -> Outcome {
    if is_wanted(name) {
        let [one, two] =
            [1, 2].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build());
        let pools = [one?, two?];
        let times = || pools.each_ref().map(|pool| measure(|| pool.install(&work)).0.wall);
        let mut gains: Vec<f64> = (0..PAIRS).map(|_| times()).map(|[one, two]| one / two).collect();
        gains.sort_by(f64::total_cmp);
        let [low, middle, high] = [1, 2, 3].map(|quartile| gains[PAIRS * quartile / 4]);
        println!("| {name} | {middle:.2}× | {low:.2}–{high:.2} |");
    }
    Ok(())
}

pub fn table(mission: &str) -> Outcome {
    println!("\n| Two threads over one | Median | Quartiles |\n|---|---|---|");
    let plan = Mission::load(mission)?.plan();
    // The sky and the stars are reused, which leaves completeness and a few ms of planning.
    let resolved = Mission::load_with(mission, &[RESOLVED, "planets.sampling.count=5242880"])?;
    row("Completeness, resolved, on 10 times the samples", || {
        _ = black_box(resolved.plan_after(&plan))
    })?;
    let random = ["planets.sampling.method=random", "planets.sampling.count=5e7"];
    let table = Mission::load_with(mission, &random)?;
    row("Completeness, from 5·10⁷ random planets", || _ = black_box(table.plan_after(&plan)))?;
    row("An ensemble of 10,000", || _ = black_box(plan.ensemble(SURVEYS, 1)))?;
    let sines = |part: u32| (0..200_000).map(|step| f64::from(part + step).sin()).sum::<f64>();
    row("Plain arithmetic, for comparison", || {
        _ = black_box((0..100).into_par_iter().map(sines).sum::<f64>())
    })
}
