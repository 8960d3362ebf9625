//! Backtracking over labellings, and the test that a complete one must pass.

use lav_core::{Control, Error, Result, numeric};

use super::equation::{Equation, Lanes, Scratch, Slot};
use super::plan::{Plan, Step};
use super::view::Sample;

/// The points that an equation is tried on during the search.
const PROBES: usize = 12;
/// The share of the points that may miss an equation: outliers, and points so near a singularity
/// that the first-order distance fails.
const STRAYS: f64 = 0.1;
/// The points must be this many times closer to the equations than the same numbers shuffled
/// within their columns. Otherwise the noise is so large that anything would fit.
const CONTRAST: f64 = 5.0;
/// The odds against the fit of all points by chance, as a power of ten: beyond any search's length.
const ODDS: f64 = 12.0;
/// The cost of looking up a monomial of the guide, in multiplications.
const LOOKUP_STEPS: u64 = 60;
/// Steps between looks at the control: a few milliseconds.
const POLL_STEPS: u64 = 1 << 21;

/// Counted work, granted attempt by attempt out of a total.
pub(super) struct Budget<'a> {
    reserve: u64,
    granted: u64,
    control: &'a Control,
}

impl<'a> Budget<'a> {
    pub(super) fn new(total: u64, control: &'a Control) -> Self {
        Self {
            reserve: total,
            granted: 0,
            control,
        }
    }

    /// Starts an attempt with at most `steps`.
    pub(super) fn grant(&mut self, steps: u64) -> Result<()> {
        let left = self.reserve + self.granted;
        self.granted = steps.min(left);
        self.reserve = left - self.granted;
        self.control.check()?;
        self.spend(1)
    }

    fn spend(&mut self, steps: u64) -> Result<()> {
        let spent = || Error::TooLarge("the search for a labelling spent its budget".into());
        let before = self.granted;
        self.granted = before.checked_sub(steps).ok_or_else(spent)?;
        if before / POLL_STEPS != self.granted / POLL_STEPS {
            self.control.check()?;
        }
        Ok(())
    }
}

pub(super) struct Backtracking<'a, 'b> {
    sample: &'a Sample,
    equations: &'a [Equation],
    plan: &'a Plan<'a>,
    budget: &'a mut Budget<'b>,
    slots: Vec<Slot>,
    /// Four of the points, by column of the data and by variable of the entry.
    columns: Vec<Lanes>,
    variables: Vec<Lanes>,
    /// For each equation, the values at those points beyond which it surely misses them.
    limits: Vec<Lanes>,
    scratch: Scratch,
    key: Vec<u8>,
}

impl<'a, 'b> Backtracking<'a, 'b> {
    pub(super) fn new(
        sample: &'a Sample,
        equations: &'a [Equation],
        plan: &'a Plan<'a>,
        budget: &'a mut Budget<'b>,
    ) -> Self {
        let slots = (0..sample.width)
            .map(|column| Slot { column, sign: 1.0 })
            .collect();
        let four: [_; 4] = std::array::from_fn(|k| &sample.points[k % sample.points.len()]);
        let columns: Vec<_> = (0..sample.width)
            .map(|j| four.map(|p| p.coordinates[j]))
            .collect();
        let limits = equations
            .iter()
            .map(|e| four.map(|p| p.tolerance * e.steepest(numeric::max_abs(&p.coordinates))));
        Self {
            sample,
            equations,
            plan,
            budget,
            slots,
            variables: columns.clone(),
            columns,
            limits: limits.collect(),
            scratch: Scratch::new(),
            key: Vec::new(),
        }
    }

    /// A labelling that is confirmed, with the distance of the points. The columns' own order is
    /// tried first, so that it is the answer whenever it is one.
    pub(super) fn run(mut self) -> Result<Option<(Vec<Slot>, f64)>> {
        Ok(self.extend(0, 0)?.map(|distance| (self.slots, distance)))
    }

    fn extend(&mut self, depth: usize, used: u64) -> Result<Option<f64>> {
        let Some(step) = self.plan.steps.get(depth) else {
            return self.confirm();
        };
        let width = self.sample.width;
        for column in (step.variable..width)
            .chain(0..step.variable)
            .filter(|c| used >> c & 1 == 0)
        {
            for &sign in &[1.0, -1.0][..1 + usize::from(step.signed)] {
                self.slots[step.variable] = Slot { column, sign };
                self.variables[step.variable] = self.columns[column].map(|x| sign * x);
                if self.passes(step)?
                    && let Some(distance) = self.extend(depth + 1, used | 1 << column)?
                {
                    return Ok(Some(distance));
                }
            }
        }
        Ok(None)
    }

    fn distance(&mut self, equation: &Equation, point: &[f64]) -> Result<f64> {
        self.budget.spend(equation.steps)?;
        Ok(equation.distance(point, &self.slots, self.sample.constant, &mut self.scratch))
    }

    fn passes(&mut self, step: &Step) -> Result<bool> {
        self.budget.spend(4)?;
        for (monomial, partners) in &step.monomials {
            self.budget.spend(LOOKUP_STEPS)?;
            if self
                .plan
                .guide
                .is_some_and(|guide| !guide.allows(*monomial, partners, &self.slots, &mut self.key))
            {
                return Ok(false);
            }
        }
        for &index in &step.equations {
            // Nearly all wrong labellings fail this test, which needs no gradient.
            self.budget.spend(self.equations[index].steps / 4)?;
            let values = self.equations[index].values(&self.variables);
            if values
                .iter()
                .zip(self.limits[index])
                .filter(|(value, limit)| value.abs() > *limit)
                .count()
                > 2
            {
                return Ok(false);
            }
            let mut misses = 0;
            for (tried, point) in self.sample.points.iter().take(PROBES).enumerate() {
                misses += usize::from(
                    self.distance(&self.equations[index], &point.coordinates)? > point.tolerance,
                );
                // One stray point is forgiven at once, and one more in every four.
                if misses > 1 + tried / 4 {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The median distance from the worst equation, if the labelling holds on the sample.
    fn confirm(&mut self) -> Result<Option<f64>> {
        let points = &self.sample.points;
        // Fewer points serve for a long list of equations.
        let steps: u64 = self.equations.iter().map(|e| e.steps).sum();
        let count = ((super::ATTEMPT_STEPS / 8 / steps.max(1)) as usize)
            .max(PROBES)
            .min(points.len());
        let shuffled = |i: usize| {
            (0..self.sample.width)
                .map(|j| points[(i + j) % points.len()].coordinates[j])
                .collect()
        };
        let decoys: Vec<Vec<f64>> = (0..count).map(shuffled).collect();
        let (mut fit, mut chance) = (0.0f64, 0.0f64);
        for equation in self.equations {
            let (mut distances, mut misses) = (Vec::new(), 0);
            for point in &points[..count] {
                let distance = self.distance(equation, &point.coordinates)?;
                misses += usize::from(distance > point.tolerance);
                if misses as f64 > STRAYS * count as f64 {
                    return Ok(None);
                }
                distances.push(distance);
            }
            let mut far = decoys
                .iter()
                .map(|decoy| self.distance(equation, decoy))
                .collect::<Result<Vec<_>>>()?;
            fit = fit.max(numeric::median(&mut distances).unwrap_or(0.0));
            chance = chance.max(numeric::median(&mut far).unwrap_or(0.0));
        }
        let contrast = chance / fit;
        Ok((contrast >= CONTRAST && count as f64 * contrast.log10() >= ODDS).then_some(fit))
    }
}
