//! The solver on generated systems that double precision cannot resolve.

use lav_core::Seed;
use lav_homotopy::Solver;

use super::hard_systems::{Case, KINDS};
use super::{Args, Findings};
use crate::{Result, docs};

pub(super) fn run(args: &Args) -> Result<Findings> {
    let (mut rows, mut wrong) = (Vec::new(), Vec::new());
    for (kind, name) in KINDS
        .iter()
        .enumerate()
        .filter(|(_, name)| args.wants(name))
    {
        // Right and complete, marked incomplete, wrong and complete, and given more precision.
        let mut counts = [0; 4];
        for seed in args.seeds(10) {
            let case = Case::new(kind, &mut Seed::new(seed).stream(kind as u64))?;
            let found = Solver::new().seed(seed).solve(&case.system)?;
            counts[3] += usize::from(found.paths.precise > 0);
            if !found.complete {
                counts[1] += 1;
            } else if case.is_solved_by(&found) {
                counts[0] += 1;
            } else {
                counts[2] += 1;
                wrong.push(format!("{name}, seed {seed}:\n{}", case.system));
            }
        }
        rows.push(
            [name.to_string()]
                .into_iter()
                .chain(counts.map(|count| count.to_string()))
                .collect(),
        );
    }
    let header = [
        "kind",
        "right and complete",
        "marked incomplete",
        "wrong and complete",
        "needed more precision",
    ];
    Ok(Findings {
        table: docs::table(&header, &rows),
        wrong,
    })
}
