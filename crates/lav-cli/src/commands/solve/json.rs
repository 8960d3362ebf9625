//! The solutions of one system, for a program.

use lav_homotopy::{Certificate, Certification, PathCounts, Solution, Solutions, Start};
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Listed<'a> {
    #[serde(flatten)]
    solution: &'a Solution,
    certified: bool,
    /// Absent unless certificates were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<&'a Option<Certificate>>,
}

/// The solutions, or only the real ones.
pub(super) fn listed<'a>(
    found: &'a Solutions,
    proof: Option<&'a Certification>,
    only_real: bool,
) -> Vec<Listed<'a>> {
    let entry = |(i, solution)| {
        let certificate: Option<&Option<_>> = proof.map(|proof| &proof.certificates[i]);
        Listed {
            solution,
            certified: certificate.is_some_and(Option::is_some),
            certificate,
        }
    };
    let solutions = found.solutions.iter().enumerate();
    solutions
        .filter(|(_, s)| s.real || !only_real)
        .map(entry)
        .collect()
}

#[derive(Serialize)]
struct Proved<'a> {
    certified: usize,
    real: usize,
    non_real: usize,
    duplicates: usize,
    chart: &'a Option<Vec<f64>>,
}

#[derive(Serialize)]
pub(super) struct Answer<'a> {
    variables: &'a [String],
    count: usize,
    real_count: usize,
    complete: bool,
    reason: &'a Option<String>,
    exact_count: Option<usize>,
    near_misses: usize,
    underdetermined: bool,
    solutions: Vec<Listed<'a>>,
    non_isolated: Vec<Vec<[f64; 2]>>,
    start: Option<Start>,
    paths: PathCounts,
    #[serde(skip_serializing_if = "Option::is_none")]
    certification: Option<Proved<'a>>,
}

impl<'a> Answer<'a> {
    pub(super) fn new(
        found: &'a Solutions,
        proof: Option<&'a Certification>,
        only_real: bool,
        variables: &'a [String],
    ) -> Self {
        let point = |solution: &Solution| solution.point.iter().map(|z| [z.re, z.im]).collect();
        Self {
            variables,
            count: found.solutions.len(),
            real_count: found.real().count(),
            complete: found.complete,
            reason: &found.reason,
            exact_count: found.exact_count,
            near_misses: found.near_misses,
            underdetermined: found.underdetermined,
            solutions: listed(found, proof, only_real),
            non_isolated: found.non_isolated.iter().map(point).collect(),
            start: (found.paths.total > 0).then_some(found.start),
            paths: found.paths,
            certification: proof.map(|proof| Proved {
                certified: proof.certified(),
                real: proof.real(),
                non_real: proof.non_real(),
                duplicates: proof.duplicates.len(),
                chart: &proof.chart,
            }),
        }
    }
}
