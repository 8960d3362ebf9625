//! Accounting for every path of a system with exact coefficients.
//!
//! Simple roots, one for each path, are all there can be. Otherwise double precision may have taken
//! a cluster for a multiple root, a huge root for infinity, or roots near a curve for points of it.
//! Then an exact count decides, if the solutions are finitely many: paths are followed again in
//! arbitrary precision, the likeliest first, until the numbers of all and of distinct solutions agree
//! with it. Otherwise each verdict must hold to a depth set by the length of the coefficients, and
//! beside curves the simple solutions alone are counted.

use std::cell::OnceCell;

use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_poly::Exact;

use super::endpoints::{Endpoint, settle_zeros};
use super::examine::vanishes;
use super::ledger::Ledger;
use super::tuning::{
    CHECKING_COUNT, CHECKING_CURVE, CLUSTER_COUNT, FIRST_DEPTH, NEEDED_COUNT, PRECISE_WORK,
    TRUSTED_ACCURACY,
};
use crate::count::Count;
use crate::precise::{Homotopy, Outcome, Resolver};
use crate::start::StartSystem;
use crate::tracker::PathStatus;

/// What the verification has shown.
#[derive(Default)]
pub(super) struct Audit {
    /// Whether the isolated solutions found agree with the exact count.
    pub agrees: bool,
    /// The paths whose verdicts in double precision needed a check that could not be afforded.
    pub unchecked: usize,
    /// The exact number of simple solutions beside curves, if another number was found.
    pub missed_simple: Option<usize>,
}

/// Which paths are followed again.
#[derive(Clone, Copy, PartialEq)]
enum Suspects {
    Open,
    /// Those that ended at a singular point in double precision.
    Singular,
    Diverged,
    /// All that have not reached a simple root, to twice the depth.
    Deeper,
}

/// The suspects in the order in which a missed count sends for them, each with its caution.
const ESCALATION: [(Suspects, u32); 7] = {
    use Suspects::{Deeper, Diverged, Open, Singular};
    [
        (Open, 0),
        (Singular, 0),
        (Diverged, 0),
        (Open, 1),
        (Deeper, 0),
        (Deeper, 1),
        (Deeper, 1),
    ]
};

struct Verifier<'a, 'b> {
    ledger: &'a mut Ledger<'b>,
    exact: &'b [Vec<Exact>],
    start: &'b StartSystem,
    homotopy: OnceCell<Homotopy>,
    depth: f64,
    budget: f64,
    /// The exact number of distinct solutions, once it has been asked for.
    distinct: Option<Option<usize>>,
    /// Whether that shows all solutions to be simple.
    all_simple: bool,
    /// The exact number of simple solutions, if there are curves as well.
    simple: Option<usize>,
}

pub(super) fn verify(ledger: &mut Ledger) -> Audit {
    let plan = ledger.plan;
    let (Some(exact), Some((start, _))) = (&plan.target.exact, &plan.homotopy) else {
        return Audit::default();
    };
    if plan.options.control.stopped().is_some() {
        return Audit::default();
    }
    let mut verifier = Verifier {
        ledger,
        exact,
        start,
        homotopy: OnceCell::new(),
        depth: plan.target.depth().min(FIRST_DEPTH),
        budget: PRECISE_WORK,
        distinct: None,
        all_simple: false,
        simple: None,
    };
    verifier.sharpen_simple_roots();
    let all_regular = verifier.ledger.with_status(PathStatus::Regular).count() == plan.paths()
        && verifier.ledger.endpoints.len() == plan.paths();
    if all_regular && start.trace_passed().is_none() && !plan.target.is_overdetermined() {
        return Audit::default();
    }
    verifier.count(all_regular);
    if verifier.ledger.count.total().is_some() {
        verifier.meet_the_count()
    } else {
        verifier.reach_the_depth()
    }
}

impl Verifier<'_, '_> {
    fn is_short(&self) -> bool {
        self.ledger.plan.target.is_short()
    }

    fn resolver(&self, caution: u32) -> Resolver<'_> {
        let (plan, target) = (self.ledger.plan, &self.ledger.plan.target);
        let build = || {
            Homotopy::new(
                &target.polynomials,
                self.exact,
                &target.rows,
                &self.start.equations,
            )
        };
        Resolver {
            homotopy: self.homotopy.get_or_init(build),
            control: &plan.options.control,
            depth: self.depth,
            caution,
            all_simple: self.all_simple,
            budget: self.budget,
        }
    }

    /// Refines the simple roots of which double precision leaves something open: whether they meet
    /// the surplus equations, are real, or have a coordinate that is zero.
    fn sharpen_simple_roots(&mut self) {
        let Ledger {
            plan,
            paths,
            endpoints,
            evaluator,
            ..
        } = &mut *self.ledger;
        let target = &plan.target;
        let mut vague = Vec::new();
        for k in endpoints.iter().filter(|e| !e.singular).map(|e| e.paths[0]) {
            let path = &mut paths[k];
            // Whether a projective point is real does not show in a complex chart.
            let is_hidden = !target.real && target.spaces().next().is_some();
            let is_vague = if target.is_overdetermined() {
                vanishes(target, evaluator, path)
            } else {
                is_hidden
                    || !settle_zeros(
                        &target.polynomials,
                        target.real,
                        &mut path.point,
                        path.accuracy,
                    )
            };
            vague.extend(is_vague.then_some(k));
        }
        self.follow(vague, 0);
    }

    fn count(&mut self, all_regular: bool) {
        let ledger = &*self.ledger;
        // An isolated singular point attracts several paths.
        let meets_curve = ledger
            .endpoints
            .iter()
            .any(|e| e.singular && e.paths.len() == 1);
        let has_failed = ledger.with_status(PathStatus::Failed).next().is_some();
        let steps = match self.start.trace_passed() {
            None if all_regular => CHECKING_CURVE,
            Some(false) => NEEDED_COUNT,
            _ if !self.is_short() => NEEDED_COUNT,
            _ if meets_curve && !has_failed => CHECKING_CURVE,
            _ if has_failed && !meets_curve => NEEDED_COUNT,
            _ => CHECKING_COUNT,
        };
        self.count_within(steps, steps.min(CHECKING_COUNT));
        if self.ledger.count.total().is_some() || self.simple.is_some() {
            return;
        }
        // A multiple root may be a cluster of any width, and is worth a longer count.
        self.ledger.examine();
        if steps < NEEDED_COUNT && self.ledger.multiplicities().any(|m| m > 1) {
            self.count_within(CLUSTER_COUNT, CLUSTER_COUNT);
        }
    }

    /// Counts all solutions, or else the simple ones, within so many steps each.
    fn count_within(&mut self, steps: f64, simple_steps: f64) {
        let (target, options) = (&self.ledger.plan.target, &self.ledger.plan.options);
        let Some(reduction) = target.reduction(options.seed) else {
            return;
        };
        if matches!(self.ledger.count, Count::Unknown) {
            self.ledger.count = reduction.count(steps, &options.control);
        }
        if matches!(self.ledger.count, Count::Infinite) {
            self.simple = reduction.simple(simple_steps, &options.control);
        }
    }

    /// The exact number of distinct solutions.
    fn distinct(&mut self) -> Option<usize> {
        let Count::Finite(quotient) = &mut self.ledger.count else {
            return None;
        };
        let control = &self.ledger.plan.options.control;
        *self
            .distinct
            .get_or_insert_with(|| quotient.distinct(NEEDED_COUNT, control))
    }

    /// Whether the numbers of all and of distinct solutions are the exact ones.
    fn agrees(&mut self) -> bool {
        self.ledger.examine();
        let (total, distinct) = (
            self.ledger.multiplicities().sum(),
            self.ledger.multiplicities().count(),
        );
        self.ledger.count.total() == Some(total)
            && (distinct == total || self.distinct().is_none_or(|exact| exact == distinct))
    }

    fn meet_the_count(&mut self) -> Audit {
        let mut agrees = self.agrees();
        for (suspects, caution) in ESCALATION {
            if agrees {
                break;
            }
            self.all_simple = self.distinct() == self.ledger.count.total();
            self.follow_suspects(suspects, caution);
            agrees = self.agrees();
        }
        let rough = if agrees {
            self.rough_multiple_roots()
        } else {
            Vec::new()
        };
        let count = rough.len();
        let (agrees, unchecked) = match self.follow(rough, 0) {
            true if count > 0 => (self.agrees(), 0),
            false if !self.is_short() => (false, count),
            _ => (agrees, 0),
        };
        Audit {
            agrees,
            unchecked,
            missed_simple: None,
        }
    }

    /// The paths to multiple roots that double precision may have misplaced, although it counts them
    /// rightly. With long coefficients, a path can linger far from its end.
    fn rough_multiple_roots(&self) -> Vec<usize> {
        let is_rough = |e: &&Endpoint| {
            !self.is_short() || self.ledger.paths[e.paths[0]].accuracy > TRUSTED_ACCURACY
        };
        let multiple = self
            .ledger
            .endpoints
            .iter()
            .filter(|e| e.singular && e.precise.is_none());
        multiple
            .filter(is_rough)
            .flat_map(|endpoint| endpoint.paths.clone())
            .collect()
    }

    fn reach_the_depth(&mut self) -> Audit {
        self.depth = self.ledger.plan.target.depth();
        let mut unchecked = 0;
        if self.is_short() {
            self.ledger.examine_undecided();
        }
        self.follow_suspects(Suspects::Open, 0);
        if !self.is_short() {
            unchecked += self.follow_suspects(Suspects::Singular, 0);
            unchecked += self.follow_suspects(Suspects::Diverged, 0);
        }
        for caution in 0..2 {
            self.ledger.examine();
            self.follow_suspects(Suspects::Open, caution);
            self.depth *= 2.0;
        }
        self.depth = self.ledger.plan.target.depth();
        for (suspects, caution) in ESCALATION {
            if self.missed_simple().is_none() {
                break;
            }
            self.follow_suspects(suspects, caution);
        }
        Audit {
            agrees: false,
            unchecked,
            missed_simple: self.missed_simple(),
        }
    }

    fn missed_simple(&mut self) -> Option<usize> {
        self.ledger.examine();
        self.simple.filter(|&exact| exact != self.ledger.simple())
    }

    fn suspects(&self, suspects: Suspects) -> Vec<usize> {
        let ledger = &*self.ledger;
        let in_double = |path: &usize| !ledger.outcomes.contains_key(path);
        let singular = ledger
            .endpoints
            .iter()
            .filter(|e| e.singular)
            .flat_map(|e| e.paths.iter().copied());
        let diverged = ledger.with_status(PathStatus::Diverged);
        let mut paths: Vec<_> = match suspects {
            Suspects::Open => ledger.open_paths(),
            Suspects::Singular => singular.filter(in_double).collect(),
            Suspects::Diverged => diverged.filter(in_double).collect(),
            Suspects::Deeper => singular
                .chain(diverged)
                .chain(ledger.open_paths())
                .collect(),
        };
        paths.arrange();
        paths.dedup();
        paths
    }

    /// Returns the number of suspects if they were too many to follow.
    fn follow_suspects(&mut self, suspects: Suspects, caution: u32) -> usize {
        let paths = self.suspects(suspects);
        if suspects == Suspects::Deeper {
            self.depth *= 2.0;
        }
        let count = paths.len();
        if self.follow(paths, caution) {
            0
        } else {
            count
        }
    }

    /// Follows these paths in arbitrary precision, and then those that end next to them. A simple
    /// root of double precision is only refined. False if the budget rules that out.
    fn follow(&mut self, mut paths: Vec<usize>, caution: u32) -> bool {
        while !paths.is_empty() {
            let ledger = &*self.ledger;
            let mut is_simple = vec![false; ledger.paths.len()];
            (ledger
                .endpoints
                .iter()
                .filter(|e| !e.singular && e.precise.is_none()))
            .for_each(|e| is_simple[e.paths[0]] = true);
            let (simple, others): (Vec<_>, Vec<_>) =
                paths.iter().partition(|&&path| is_simple[path]);
            let mut resolver = self.resolver(caution);
            if !others.is_empty() && !resolver.affords(others.len())
                || resolver.control.stopped().is_some()
            {
                return false;
            }
            let points = &ledger.paths;
            let refine = |&path: &usize| {
                resolver
                    .refine(&points[path].point)
                    .map_or(Outcome::Failed, Outcome::Finite)
            };
            let mut outcomes: Vec<_> = simple.iter().par_map(refine).collect();
            outcomes.extend(resolver.resolve(&ledger.plan.departures(&others, caution)));
            self.budget = resolver.budget;
            paths = self
                .ledger
                .record(simple.into_iter().chain(others).zip(outcomes));
        }
        true
    }
}
