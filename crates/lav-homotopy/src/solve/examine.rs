//! Whether an endpoint solves the given equations, whether it is isolated, and its multiplicity.

use super::endpoints::{Endpoint, Verdict};
use super::multiplicity::{Limits, Local, local_structure, precise_structure};
use super::plan::{Options, Plan};
use super::target::Target;
use super::tuning::{
    LEAST_ERROR, MOST_PRECISE_WORK, MOST_WORK, NOISE_BITS, ROUNDED_COEFFICIENTS, SLICE_BATCH,
    SLICING_WORK, VANISHING_MARGIN,
};
use crate::big::Big;
use crate::evaluator::Evaluator;
use crate::precise::{Limit, weight};
use crate::program::Term;
use crate::start::Start;
use crate::tracker::{Path, PathStatus};

/// Whether every equation vanishes, as far as the errors of the point and the coefficients tell.
pub(super) fn vanishes(target: &Target, evaluator: &Evaluator, path: &Path) -> bool {
    let (values, jacobian) = evaluator.jacobian(&path.point);
    let (mut error, mut floor) = (path.accuracy.max(LEAST_ERROR), 0.0);
    if target.exact.is_none() {
        floor = ROUNDED_COEFFICIENTS;
        if path.is_regular() {
            error = error.max(f64::EPSILON * path.condition);
        }
    }
    let units: Vec<_> = path.point.iter().map(|x| x.norm().max(1.0)).collect();
    let sizes = evaluator.sizes(&path.point);
    let reach = VANISHING_MARGIN * error;
    (0..values.len()).all(|i| {
        let slope: f64 = units
            .iter()
            .enumerate()
            .map(|(j, unit)| jacobian[(i, j)].norm() * unit)
            .sum();
        values[i].norm() <= reach * slope + (reach * reach + VANISHING_MARGIN * floor) * sizes[i]
    })
}

/// Whether a polynomial vanishes as far as the error of the point tells.
fn vanishes_precisely(terms: &[Term], coefficients: &[Big], limit: &Limit) -> bool {
    let (mut sum, mut size) = (Big::default(), f64::NEG_INFINITY);
    for (term, coefficient) in terms.iter().zip(coefficients) {
        let factors = term
            .factors
            .iter()
            .map(|&(i, e)| (&limit.point[i as usize], e));
        sum = &sum
            + &factors
                .clone()
                .fold(coefficient.clone(), |product, (x, e)| {
                    &product * &x.pow(e as usize)
                });
        size = size.max(factors.fold(coefficient.log(), |log, (x, e)| {
            log + f64::from(e) * weight(x)
        }));
    }
    sum.log() <= size + limit.error + NOISE_BITS
}

/// Whether the equations have a solution on some random linear space of codimension 1 or more, that
/// is, a positive-dimensional component; also if that cannot be ruled out.
pub(super) fn may_have_positive_dimension(plan: &Plan) -> bool {
    let mut generator = plan.options.seed.derive("slices").stream(0);
    let mut target = plan.target.clone();
    let all: Vec<_> = (0..target.unknowns).collect();
    let options = Options {
        start: Start::Auto,
        ..plan.options.clone()
    };
    (1..target.unknowns).any(|_| {
        target.add_hyperplane(&all, &mut generator);
        target.square_up(&mut generator);
        let Ok(sliced) = Plan::new(&options, target.clone()) else {
            return true;
        };
        let slices = Evaluator::from_terms(&target.polynomials, target.unknowns);
        let batches = (0..sliced.paths()).step_by(SLICE_BATCH);
        batches
            .flat_map(|first| sliced.track(first..first + SLICE_BATCH))
            .any(|path| match path.status {
                PathStatus::Diverged => false,
                _ => !path.is_finite() || vanishes(&target, &slices, &path),
            })
    })
}

/// The test of single endpoints.
pub(super) struct Examiner<'a> {
    pub plan: &'a Plan,
    pub paths: &'a [Path],
    pub evaluator: &'a Evaluator,
    /// How many more paths might have reached an endpoint.
    pub missing: usize,
    /// Whether all solutions are known to be isolated.
    pub finite: bool,
    /// The multiplications granted at one point in double precision, if not the usual ones.
    pub work: Option<f64>,
}

impl Examiner<'_> {
    pub(super) fn examine(&self, endpoint: &Endpoint) -> Verdict {
        let (target, path, count) = (
            &self.plan.target,
            &self.paths[endpoint.paths[0]],
            endpoint.paths.len(),
        );
        let overdetermined = target.is_overdetermined();
        if !endpoint.singular && count > 1 {
            return Verdict::Unresolved;
        }
        if !endpoint.singular && !overdetermined {
            return Verdict::Isolated(1);
        }
        let precise = endpoint.precise.as_ref().map(|limit| {
            let bits = (4.0 * NOISE_BITS - limit.error) as usize;
            let row = |row: &Vec<_>| row.iter().map(|c| Big::from_exact(c, bits)).collect();
            (
                limit,
                target
                    .exact
                    .iter()
                    .flatten()
                    .map(row)
                    .collect::<Vec<Vec<_>>>(),
            )
        });
        let holds = match &precise {
            Some((limit, coefficients)) => (target.polynomials.iter().zip(coefficients))
                .all(|(terms, coefficients)| vanishes_precisely(terms, coefficients, limit)),
            None => vanishes(target, self.evaluator, path),
        };
        // By Bertini's theorem the extraneous points of exact equations are simple.
        let may_be_extraneous = overdetermined && !(endpoint.singular && target.exact.is_some());
        match (holds, endpoint.singular) {
            (false, _) if may_be_extraneous => return Verdict::Extraneous,
            (false, _) => return Verdict::Unresolved,
            (true, false) => return Verdict::Isolated(1),
            (true, true) => {}
        }
        // The m sheets of a path that winds m times are m paths.
        if endpoint
            .precise
            .as_ref()
            .map_or(path.winding, |limit| limit.winding)
            > count + self.missing
        {
            return Verdict::Unresolved;
        }
        // A singular point that attracts one path is not isolated, so that is left to the local test.
        if self.finite && !overdetermined && count > 1 {
            return Verdict::Isolated(count);
        }
        let slicing = SLICING_WORK * (self.paths.len() * target.unknowns) as f64;
        let limits = Limits {
            paths: count + self.missing,
            work: match (&precise, self.work) {
                (Some(_), _) => MOST_PRECISE_WORK,
                (None, Some(work)) => work,
                (None, None) if overdetermined => MOST_WORK,
                (None, None) => slicing.clamp(MOST_WORK / 10.0, MOST_WORK),
            },
            control: &self.plan.options.control,
        };
        let local = match &precise {
            Some((limit, coefficients)) => {
                precise_structure(&target.polynomials, coefficients, limit, &limits)
            }
            None => local_structure(&target.polynomials, &path.point, path.accuracy, &limits),
        };
        match local {
            // Such a path has only lingered, where some terms are too small to move it yet.
            Local::Isolated(1)
                if precise.is_none() && target.exact.is_some() && !overdetermined =>
            {
                Verdict::Unresolved
            }
            Local::Isolated(dimension) if dimension > count => Verdict::Unresolved,
            // Combining surplus equations can raise the number of paths above the multiplicity.
            Local::Isolated(dimension) if overdetermined => Verdict::Isolated(dimension),
            Local::Isolated(dimension) if dimension < count && target.exact.is_some() => {
                Verdict::Unresolved
            }
            Local::Isolated(_) => Verdict::Isolated(count),
            Local::NotIsolated if self.finite => Verdict::Unresolved,
            Local::NotIsolated => Verdict::NotIsolated,
            Local::Undecided => Verdict::Undecided,
        }
    }
}
