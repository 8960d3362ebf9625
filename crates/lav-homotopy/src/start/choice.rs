//! Choosing a start system by its cost.

use lav_core::{Control, Error, Generator, Result, Seed};

use super::cells::Limits;
use super::multihomogeneous::Partition;
use super::polyhedral::Polyhedral;
use super::supports::{attains_bezout_number, degree, outline};
use super::system::{Start, StartSystem};
use super::tuning::{
    DIVERGING_COST, GROUPING_WORK_PER_PATH, GUESSING_WORK, LEAST_WORK, MOST_GROUPING_WORK,
    STEPS_PER_PATH,
};
use crate::program::{Factors, Term};

/// What the caller asks of a start system.
pub(crate) struct Wishes<'a> {
    /// `Monodromy` is taken for `Auto`, as supports alone cannot give it.
    pub kind: Start,
    /// The equations to be solved, none of them constant, with their terms sorted.
    pub target: &'a [Vec<Term>],
    pub max_paths: u64,
    /// For each variable the number of its group, below the number of variables, if groups are given.
    pub groups: Option<Vec<usize>>,
    pub seed: Seed,
    pub control: &'a Control,
}

impl Wishes<'_> {
    pub(crate) fn start_system(&self) -> Result<StartSystem> {
        let support = |terms: &Vec<Term>| terms.iter().map(|term| term.factors.clone()).collect();
        let supports: &[Vec<Factors>] = &self.target.iter().map(support).collect::<Vec<_>>();
        let (n, most) = (supports.len(), self.max_paths as f64);
        let degrees: Vec<_> = supports.iter().map(|support| degree(support)).collect();
        let bezout: f64 = degrees.iter().map(|&degree| f64::from(degree)).product();
        let generator = &mut self.seed.stream(0);
        let outlines = || {
            supports
                .iter()
                .map(|support| outline(support, n))
                .collect::<Vec<_>>()
        };
        let is_dense = || bezout <= 1.0 || attains_bezout_number(supports);
        let found = match self.kind {
            Start::Polyhedral => self.polyhedral(outlines(), most, generator),
            Start::Multihomogeneous => (self.partition(&outlines(), MOST_GROUPING_WORK))
                .map(|partition| StartSystem::multihomogeneous(partition, generator)),
            Start::TotalDegree => None,
            _ if is_dense() => None,
            _ => self.cheaper_than(bezout, outlines(), generator),
        };
        self.control.check()?;
        let may_be_dense = !matches!(self.kind, Start::Polyhedral | Start::Multihomogeneous);
        let dense = || {
            (may_be_dense && bezout <= most).then(|| StartSystem::total_degree(&degrees, generator))
        };
        found.or_else(dense).ok_or_else(|| {
            let bezout = if bezout < 1e15 { format!("{bezout}") } else { format!("{bezout:.1e}") };
            Error::TooLarge(format!(
                "no start system was found within the limit of {most} paths; the product of the degrees is {bezout}"
            ))
        })
    }

    fn polyhedral(
        &self,
        outlines: Vec<Vec<Factors>>,
        most: f64,
        generator: &mut Generator,
    ) -> Option<StartSystem> {
        let (volume, n) = (most as u64, outlines.len() as u64);
        let steps = volume
            .saturating_mul(STEPS_PER_PATH)
            .max(LEAST_WORK / (n * n));
        let limits = Limits { steps, volume };
        Polyhedral::new(&outlines, self.target, generator, limits, self.control)
            .map(StartSystem::polyhedral)
    }

    fn partition(&self, outlines: &[Vec<Factors>], work: f64) -> Option<Partition> {
        let partition = match &self.groups {
            Some(labels) => Partition::new(outlines, labels, &mut { MOST_GROUPING_WORK }),
            None => Partition::search(outlines, work.min(MOST_GROUPING_WORK)),
        };
        partition.filter(|partition| partition.paths() <= self.max_paths as f64)
    }

    /// A start system that costs less than that of total degree, if there is one.
    fn cheaper_than(
        &self,
        bezout: f64,
        outlines: Vec<Vec<Factors>>,
        generator: &mut Generator,
    ) -> Option<StartSystem> {
        let most = self.max_paths as f64;
        // No path at all would leave unseen whether there are any solutions.
        let is_useful = |paths: f64| paths < bezout && (paths > 0.0 || bezout > most);
        // The search for cells is worth no more than the paths of the best start at hand.
        let mut work = GUESSING_WORK.min(GROUPING_WORK_PER_PATH * bezout);
        let guess = Partition::guess(&outlines, &mut work).filter(|_| self.groups.is_none());
        let at_hand = guess.map(|(partition, _)| partition.paths());
        let bound = at_hand.filter(|&paths| is_useful(paths)).unwrap_or(bezout);
        let sparse = self.polyhedral(outlines.clone(), bound.min(most), generator);
        let sparse = sparse.filter(|start| is_useful(start.paths as f64));
        let volume = sparse.as_ref().map_or(bound, |start| start.paths as f64);
        let work = GROUPING_WORK_PER_PATH * volume;
        let partition = self.partition(
            &outlines,
            if sparse.is_some() {
                work
            } else {
                work + GUESSING_WORK
            },
        );
        let partition = partition.filter(|partition| is_useful(partition.paths()));
        let direct = partition.as_ref().map_or(bezout, Partition::paths);
        if sparse.is_some() && (direct > most || DIVERGING_COST * (direct - volume) > volume) {
            return sparse;
        }
        partition.map(|partition| StartSystem::multihomogeneous(partition, generator))
    }
}
