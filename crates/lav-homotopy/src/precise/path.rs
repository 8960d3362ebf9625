//! Steps along one path in s = log τ, each with the precision that its condition number calls for
//! (Bates, Hauenstein, Sommese and Wampler, *Adaptive Multiprecision Path Tracking*).

use std::f64::consts::LN_2;

use lav_poly::Complex64;

use super::newton::{Corrector, Settled};
use super::tuning::{
    ANALYTIC_EXPONENT, CORRECTION, GREATEST_ORDER, GREATEST_WINDING, GUARD_BITS, LEAST_ORDER,
    LONGEST_STEP, NOISE_BITS, SHORT_STEP, SHORTEST_STEP, STEADY_CONDITION, TRUNCATION,
};
use super::vector::{gap, norm, weight};
use crate::big::Big;

/// Where a path is, and how it goes on.
#[derive(Clone)]
pub(super) struct Position {
    pub x: Vec<Big>,
    pub tau: Big,
    pub condition: f64,
    pub error: f64,
    /// The Taylor coefficients from the first on, and their sizes.
    series: Vec<Vec<Big>>,
    sizes: Vec<f64>,
    /// The share of the predictor's range that the next step uses, and the most that any does.
    boldness: f64,
    daring: f64,
    /// Whether the last step left the condition number as it was.
    steady: bool,
}

impl Position {
    /// The position on the path next to `x`. Each level of caution halves the steps.
    pub(super) fn near(
        corrector: &mut Corrector,
        x: &[Big],
        tau: &Big,
        caution: u32,
    ) -> Option<Self> {
        corrector.set_bits(2.0 * GUARD_BITS);
        let settled = corrector.settle(x, tau, CORRECTION)?;
        let daring = 0.5_f64.powi(caution as i32);
        Some(Self::at(corrector, settled, LEAST_ORDER, daring))
    }

    fn at(corrector: &mut Corrector, settled: Settled, order: usize, daring: f64) -> Self {
        let series = corrector.expand(&settled, order);
        Self {
            sizes: series.iter().map(|c| norm(c, &settled.x)).collect(),
            series,
            x: settled.x,
            tau: settled.tau,
            condition: settled.condition,
            error: settled.error,
            boldness: daring,
            daring,
            steady: false,
        }
    }

    /// The bits that resolve both the movement of the point and the term τ·G.
    pub(super) fn bits_needed(&self) -> f64 {
        let speed = self.sizes[0].clamp(-1e9, 0.0);
        (self.condition - speed).max(-self.tau.log()) + GUARD_BITS
    }

    /// The longest step at which the last two terms of the series are small beside the first.
    pub(super) fn reach(&self) -> f64 {
        let order = self.sizes.len();
        let range = |k: usize| ((TRUNCATION + self.sizes[0] - self.sizes[k]) / k as f64).exp2();
        self.boldness
            * range(order - 1)
                .min(2.0 * range(order - 2))
                .min(LONGEST_STEP)
    }

    /// The k-th over the (k − 1)-th Taylor coefficient of a coordinate, times k: the exponent of the
    /// coordinate's leading term for k = 1, and that of its leading non-constant term for k = 2.
    pub(super) fn exponent(&self, k: usize, i: usize) -> f64 {
        let lower = if k == 1 {
            &self.x[i]
        } else {
            &self.series[k - 2][i]
        };
        k as f64 * self.series[k - 1][i].ln_over(lower).exp().re
    }

    /// Whether some coordinate grows like a power of 1/τ.
    pub(super) fn grows(&self) -> bool {
        (0..self.x.len()).any(|i| self.exponent(1, i) < -0.5 / GREATEST_WINDING as f64)
    }

    /// The point at `tau`, which is τ·eʰ, to at least `bits` bits; `None` if that is too far.
    pub(super) fn ahead(
        &self,
        corrector: &mut Corrector,
        h: Complex64,
        tau: &Big,
        bits: f64,
    ) -> Option<Settled> {
        // The condition number may grow as fast as τ⁻².
        corrector.set_bits(bits.max(self.bits_needed() + 2.0 * h.re.abs() / LN_2));
        let step = Big::new(h, corrector.bits);
        let predict = |i: usize| {
            let terms = self.series.iter().rev();
            &self.x[i] + &terms.fold(Big::default(), |sum, c| &(&sum + &c[i]) * &step)
        };
        let predicted: Vec<_> = (0..self.x.len()).map(predict).collect();
        let reach = (gap(&predicted, &self.x) + CORRECTION).max(self.error + NOISE_BITS);
        corrector
            .settle(&predicted, tau, reach)
            .filter(|settled| settled.error < reach)
    }

    fn try_step(&mut self, corrector: &mut Corrector, h: Complex64, tau: &Big, bits: f64) {
        match self.ahead(corrector, h, tau, bits) {
            Some(settled) => self.move_to(corrector, settled),
            None => self.boldness *= 0.5 * h.norm() / self.reach(),
        }
    }

    /// Goes to the point that was settled last.
    pub(super) fn move_to(&mut self, corrector: &mut Corrector, settled: Settled) {
        let order = match self.reach() / self.daring {
            reach if reach < SHORT_STEP => (self.sizes.len() + 2).min(GREATEST_ORDER),
            reach if reach > 4.0 * SHORT_STEP => (self.sizes.len() - 1).max(LEAST_ORDER),
            _ => self.sizes.len(),
        };
        *self = Self {
            boldness: (1.25 * self.boldness).min(self.daring),
            steady: settled.condition < self.condition + STEADY_CONDITION,
            ..Self::at(corrector, settled, order, self.daring)
        };
    }

    /// One attempt at a step towards `goal`, on the spiral along which log τ moves straight. Whether
    /// the path is there; `None` if it cannot go on.
    pub(super) fn toward(
        &mut self,
        corrector: &mut Corrector,
        goal: &Big,
        bits: f64,
    ) -> Option<bool> {
        let (way_left, reach) = (goal.ln_over(&self.tau), self.reach());
        if reach.is_nan() || reach < SHORTEST_STEP || corrector.is_spent() {
            return None;
        }
        if way_left.norm() <= reach {
            self.try_step(corrector, way_left, goal, bits);
        } else {
            let h = way_left * (reach / way_left.norm()).min(0.5 + reach / way_left.norm() / 2.0);
            let tau = &self.tau * &Big::new(h.exp(), 0);
            self.try_step(corrector, h, &tau, bits);
        }
        Some((&self.tau - goal).log() < goal.log() - GUARD_BITS)
    }

    /// The simple root at τ = 0, to `depth` bits, if the path is plainly about to reach one.
    pub(super) fn land(&self, corrector: &mut Corrector, depth: f64) -> Option<Settled> {
        let is_analytic = |i: usize| {
            let is_still = self.series[0][i].log() - weight(&self.x[i]) < self.error + NOISE_BITS;
            is_still || self.exponent(2, i) > ANALYTIC_EXPONENT
        };
        if !self.steady || !(0..self.x.len()).all(is_analytic) {
            return None;
        }
        let guess: Vec<_> = self
            .x
            .iter()
            .zip(&self.series[0])
            .map(|(x, v)| x - v)
            .collect();
        let root = simple_root(
            corrector,
            &guess,
            self.condition,
            self.sizes[0] - 2.0,
            depth,
        )?;
        (root.condition < self.condition + STEADY_CONDITION).then_some(root)
    }
}

/// The simple root within `reach` of `guess`, to `depth` bits, if its condition number is about this.
///
/// Smale's α is about the residual times the square of the condition number. With so many bits that
/// this is negligible, convergence shows that there is one root, a simple one.
pub(super) fn simple_root(
    corrector: &mut Corrector,
    guess: &[Big],
    condition: f64,
    reach: f64,
    depth: f64,
) -> Option<Settled> {
    let bits = |condition: f64| condition + condition.max(depth) + GUARD_BITS;
    corrector.set_bits(bits(condition));
    let root = corrector.settle(guess, &Big::default(), reach)?;
    (bits(root.condition) <= corrector.bits as f64 + 2.0 * NOISE_BITS).then_some(root)
}
