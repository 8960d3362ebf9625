//! What is known of each path so far.

use std::collections::{BTreeMap, HashSet};

use super::endpoints::{self, Endpoint, Verdict, radius};
use super::examine::{Examiner, may_have_positive_dimension};
use super::plan::Plan;
use super::tuning::{INDISTINCT, LAST_RESORT_WORK, MOST_MISSING_PATHS, TRUSTED_ACCURACY};
use crate::count::Count;
use crate::evaluator::Evaluator;
use crate::points::clusters;
use crate::precise::{Outcome, shadow};
use crate::tracker::{Path, PathStatus};
use lav_core::parallel::InParallel;

pub(super) struct Ledger<'a> {
    pub plan: &'a Plan,
    pub evaluator: Evaluator,
    /// The paths as double precision left them.
    pub paths: Vec<Path>,
    /// What arbitrary precision has made of some, which overrules that.
    pub outcomes: BTreeMap<usize, Outcome>,
    /// Every path with a finite end is in one of these.
    pub endpoints: Vec<Endpoint>,
    pub count: Count,
    /// What the last examination took for `missing` and `finite`.
    premises: (usize, bool),
    /// Whether slices have met a curve or a larger set, or could not rule one out.
    has_curves: Option<bool>,
}

impl<'a> Ledger<'a> {
    pub(super) fn new(plan: &'a Plan, paths: Vec<Path>) -> Self {
        Self {
            plan,
            evaluator: Evaluator::from_terms(&plan.target.polynomials, plan.target.unknowns),
            endpoints: endpoints::in_double(&plan.target, &paths),
            paths,
            outcomes: BTreeMap::new(),
            count: Count::Unknown,
            premises: (0, false),
            has_curves: None,
        }
    }

    pub(super) fn status(&self, path: usize) -> PathStatus {
        match self.outcomes.get(&path) {
            None => self.paths[path].status,
            Some(Outcome::Failed) => PathStatus::Failed,
            Some(Outcome::Diverged) => PathStatus::Diverged,
            Some(Outcome::Finite(limit)) if limit.condition.is_some() => PathStatus::Regular,
            Some(Outcome::Finite(_)) => PathStatus::Singular,
        }
    }

    pub(super) fn with_status(&self, status: PathStatus) -> impl Iterator<Item = usize> {
        (0..self.paths.len()).filter(move |&path| self.status(path) == status)
    }

    /// The failed paths, and those to endpoints that have defied the examination.
    pub(super) fn open_paths(&self) -> Vec<usize> {
        let is_open =
            |e: &&Endpoint| matches!(e.verdict, Some(Verdict::Unresolved | Verdict::Undecided));
        let open = self
            .endpoints
            .iter()
            .filter(is_open)
            .flat_map(|e| e.paths.iter().copied());
        open.chain(self.with_status(PathStatus::Failed)).collect()
    }

    /// The multiplicities of the isolated solutions.
    pub(super) fn multiplicities(&self) -> impl Iterator<Item = usize> {
        self.endpoints
            .iter()
            .filter_map(|endpoint| match endpoint.verdict {
                Some(Verdict::Isolated(multiplicity)) => Some(multiplicity),
                _ => None,
            })
    }

    /// The number of simple solutions.
    pub(super) fn simple(&self) -> usize {
        self.multiplicities().filter(|&m| m == 1).count()
    }

    /// Enters outcomes, for all paths of an endpoint or for none. Returns the paths whose ends in
    /// double precision cannot be told from a precise one, and so need an outcome too.
    pub(super) fn record(
        &mut self,
        outcomes: impl IntoIterator<Item = (usize, Outcome)>,
    ) -> Vec<usize> {
        let fresh: HashSet<_> = (outcomes.into_iter())
            .map(|(path, outcome)| {
                self.outcomes.insert(path, outcome);
                path
            })
            .collect();
        let (old, double): (Vec<_>, Vec<_>) = std::mem::take(&mut self.endpoints)
            .into_iter()
            .partition(|e| e.precise.is_some());
        self.endpoints = double;
        self.endpoints
            .retain(|endpoint| !fresh.contains(&endpoint.paths[0]));
        let verdicts: BTreeMap<_, _> = old.into_iter().map(|e| (e.paths, e.verdict)).collect();
        let mut precise = endpoints::in_full(&self.outcomes);
        for endpoint in precise
            .iter_mut()
            .filter(|e| !e.paths.iter().any(|path| fresh.contains(path)))
        {
            endpoint.verdict = verdicts.get(&endpoint.paths).copied().flatten();
        }

        let shadows: Vec<_> = precise
            .iter()
            .flat_map(|e| &e.precise)
            .map(|limit| shadow(&limit.point))
            .collect();
        let best = self
            .endpoints
            .iter()
            .map(|endpoint| &self.paths[endpoint.paths[0]]);
        let (points, radii): (Vec<_>, Vec<_>) = (best
            .map(|path| (&path.point[..], radius(&self.plan.target, path))))
        .chain(shadows.iter().map(|shadow| (&shadow[..], INDISTINCT)))
        .unzip();
        let doubles = self.endpoints.len();
        let mixed = clusters(&points, &radii)
            .into_iter()
            .filter(|cluster| cluster.last() >= Some(&doubles));
        let near = mixed
            .flatten()
            .filter(|&k| k < doubles)
            .flat_map(|k| self.endpoints[k].paths.clone())
            .collect();
        self.endpoints.append(&mut precise);
        near
    }

    fn lost(&self) -> usize {
        let stopped = self.with_status(PathStatus::Stopped);
        self.with_status(PathStatus::Failed).chain(stopped).count()
    }

    /// Gives a verdict to each endpoint that lacks one, or whose open one may have changed.
    pub(super) fn examine(&mut self) {
        let missing = self.lost().min(MOST_MISSING_PATHS);
        let premises = (missing, self.count.total().is_some());
        let has_changed = std::mem::replace(&mut self.premises, premises) != premises;
        self.examine_where(None, |e| match e.verdict {
            Some(Verdict::Unresolved | Verdict::Undecided) => has_changed,
            verdict => verdict.is_none(),
        });
    }

    /// Tries harder at the points that are too singular for the usual test: by slices, and where those
    /// meet a curve, with all the work that can be afforded.
    pub(super) fn examine_undecided(&mut self) {
        let is_due = |e: &Endpoint| e.verdict == Some(Verdict::Undecided) && e.precise.is_none();
        self.examine();
        if self.endpoints.iter().any(is_due) {
            self.cross_check();
            let count = self.endpoints.iter().filter(|e| is_due(e)).count();
            self.examine_where(Some(LAST_RESORT_WORK / count as f64), is_due);
        }
    }

    fn examine_where(&mut self, work: Option<f64>, is_due: impl Fn(&Endpoint) -> bool + Sync) {
        let examiner = Examiner {
            plan: self.plan,
            paths: &self.paths,
            evaluator: &self.evaluator,
            missing: self.premises.0,
            finite: self.premises.1,
            work,
        };
        (self.endpoints.iter_mut().filter(|e| is_due(e)))
            .par_for_each(|endpoint| endpoint.verdict = Some(examiner.examine(endpoint)));
    }

    /// Rank decisions in double precision can go wrong. If slices show that the solution set is
    /// finite, every point of it is isolated.
    pub(super) fn cross_check(&mut self) {
        let is_open = |e: &Endpoint| {
            e.precise.is_none()
                && matches!(e.verdict, Some(Verdict::NotIsolated | Verdict::Undecided))
        };
        if !matches!(self.count, Count::Unknown)
            || !self.endpoints.iter().any(is_open)
            || *(self.has_curves).get_or_insert_with(|| may_have_positive_dimension(self.plan))
        {
            return;
        }
        let paths_count = self.lost() == 0 && !self.plan.target.is_overdetermined();
        for endpoint in self
            .endpoints
            .iter_mut()
            .filter(|endpoint| is_open(endpoint))
        {
            if paths_count && self.paths[endpoint.paths[0]].accuracy <= TRUSTED_ACCURACY {
                endpoint.verdict = Some(Verdict::Isolated(endpoint.paths.len()));
            } else if endpoint.verdict == Some(Verdict::NotIsolated) {
                endpoint.verdict = Some(Verdict::Unresolved);
            }
        }
    }
}
