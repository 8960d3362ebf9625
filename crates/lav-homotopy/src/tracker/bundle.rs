//! One round of work on all lanes: predict, correct, and expand the path at the new point.
//!
//! With x(t + uσ) = Σ cₖσᵏ, the prediction is c₀ + … + c₃σ³ + c₄σ⁴/(1 − qσ) for q = ⟨c₃, c₄⟩/‖c₃‖²:
//! a Padé approximant whose pole estimates the nearest singularity (Telen, Van Barel and
//! Verschelde, *A Robust Numerical Path Tracking Algorithm for Polynomial Homotopy Continuation*).
//! Norms divide each coordinate by a weight near its modulus, so that all errors are relative.

use lav_poly::Complex64;

use super::factor::Factors;
use super::settings::Route;
use crate::lanes::{Pack, Real, Vector, dispatch};
use crate::points::{SMALLEST_WEIGHT, WEIGHT_FLOOR, spread_phase};
use crate::program::extended::Wide;
use crate::program::{ORDER, Program};

/// What each lane is to do in a round.
pub(super) struct Orders {
    /// Where to go.
    pub time: Pack,
    /// The way there, in the unit of the lane's current expansion.
    pub step: Pack,
    /// The unit u of the new expansion.
    pub unit: Real,
    /// 1 where residuals are to be computed in double-double.
    pub extended: Real,
}

/// What a round found, in the weighted norm.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Findings {
    /// The distance from the old point to the prediction.
    pub travel: Real,
    /// The three Newton updates. The second reuses the factorisation of the first.
    pub updates: [Real; 3],
    /// ‖J⁻¹e‖ for errors e as large as each equation's terms: the condition number.
    pub condition: Real,
    /// The same with small coordinates raised to their weights, which also exposes singular
    /// points where all terms vanish. Computed at t = 0 only.
    pub strict_condition: Real,
    /// ‖c₁‖ to ‖c₄‖.
    pub coefficients: [Real; ORDER],
}

/// The state of one path per lane.
pub(super) struct Bundle<'a> {
    program: &'a Program,
    route: Route,
    /// Per parameter, the two numbers that describe its route.
    base: Vec<Pack>,
    slope: Vec<Pack>,
    /// The accepted expansion: for each order in turn, one coefficient per unknown.
    series: Vec<Pack>,
    pole: Pack,
    /// The program's table, which holds the expansion on trial.
    table: Vec<Pack>,
    trial_pole: Pack,
    extended_table: Vec<Wide>,
    sizes: Vec<Real>,
    weights: Vec<Real>,
    inverse_weights: Vec<Real>,
    factors: Factors<'a>,
    correction: Vec<Pack>,
    update: Vec<Pack>,
    /// The vector whose norm is the condition number.
    sensitivity: Vec<Pack>,
    pub phases: Vec<Complex64>,
    pub findings: Findings,
}

impl<'a> Bundle<'a> {
    pub(super) fn new(program: &'a Program, route: Route) -> Self {
        let n = program.unknowns;
        Self {
            program,
            route,
            base: vec![Pack::ZERO; program.parameters],
            slope: vec![Pack::ZERO; program.parameters],
            series: vec![Pack::ZERO; n * (ORDER + 1)],
            pole: Pack::ZERO,
            table: program.table(ORDER),
            trial_pole: Pack::ZERO,
            extended_table: program.extended_table(),
            sizes: vec![Real::ZERO; program.value_slots()],
            weights: vec![Real::ONE; n],
            inverse_weights: vec![Real::ONE; n],
            factors: Factors::new(program),
            correction: vec![Pack::ZERO; n],
            update: vec![Pack::ZERO; n],
            sensitivity: vec![Pack::ZERO; n],
            phases: (0..n).map(spread_phase).collect(),
            findings: bytemuck::Zeroable::zeroed(),
        }
    }

    /// Sets the route of a lane's parameters.
    pub(super) fn set_route(&mut self, lane: usize, base: &[Complex64], slope: &[Complex64]) {
        for k in 0..base.len() {
            self.base[k].set(lane, base[k]);
            self.slope[k].set(lane, slope[k]);
        }
    }

    /// Puts a lane at a point and forgets its expansion.
    pub(super) fn place(&mut self, lane: usize, point: &[Complex64]) {
        for (i, coefficient) in self.series.iter_mut().enumerate() {
            coefficient.set(lane, point.get(i).copied().unwrap_or_default());
        }
        self.pole.set(lane, Complex64::ZERO);
    }

    /// All that a lane keeps from one round to the next.
    fn kept(&mut self) -> impl Iterator<Item = &mut Pack> {
        let route = self.base.iter_mut().chain(&mut self.slope);
        route.chain(&mut self.series).chain([&mut self.pole])
    }

    /// A copy of a lane's route and expansion.
    pub(super) fn save(&mut self, lane: usize) -> Vec<Complex64> {
        self.kept().map(|pack| pack.get(lane)).collect()
    }

    /// Puts such a copy into any lane.
    pub(super) fn restore(&mut self, lane: usize, saved: &[Complex64]) {
        (self.kept().zip(saved)).for_each(|(pack, &z)| pack.set(lane, z));
    }

    /// A lane's accepted point.
    pub(super) fn point(&self, lane: usize) -> impl Iterator<Item = Complex64> + '_ {
        self.series[..self.program.unknowns]
            .iter()
            .map(move |x| x.get(lane))
    }

    /// The weight of a coordinate in the last round.
    pub(super) fn weight(&self, lane: usize, i: usize) -> f64 {
        self.weights[i].0[lane]
    }

    /// How a coordinate answered relative changes of the coefficients in the last round.
    pub(super) fn sensitivity(&self, lane: usize, i: usize) -> Complex64 {
        self.sensitivity[i].get(lane)
    }

    /// Carries out the orders and fills in the findings. Nothing is accepted yet.
    pub(super) fn round(&mut self, orders: &Orders, some_lane_ends: bool) {
        dispatch!(|s| {
            self.predict(s, orders.step);
            self.move_parameters(s, orders);
            for iteration in 0..3 {
                if iteration > 0 {
                    self.apply_correction(s);
                }
                self.findings.updates[iteration] = self.correct(s, orders, iteration != 1);
            }
            // The last correction waits, so that the expansion can reuse the values before it.
            if some_lane_ends {
                self.findings.strict_condition = self.condition(s, true);
            }
            self.findings.condition = self.condition(s, false);
            self.expand(s);
            self.apply_correction(s);
        });
    }

    /// Accepts the round in the lanes where `mask` is 1.
    pub(super) fn accept(&mut self, mask: Real) {
        let n = self.program.unknowns;
        dispatch!(|s| {
            for (order, kept) in self.series.chunks_exact_mut(n).enumerate() {
                for (kept, new) in kept
                    .iter_mut()
                    .zip(&self.table[self.program.offset(order)..])
                {
                    *kept = s.cif_equal(mask, Real::ONE, *new, *kept);
                }
            }
            self.pole = s.cif_equal(mask, Real::ONE, self.trial_pole, self.pole);
        });
    }

    #[inline(always)]
    fn predict<S: Vector>(&mut self, s: S, step: Pack) {
        let n = self.program.unknowns;
        let tail = s.cinv(s.cmul_sub(self.pole, step, Pack::ONE));
        let mut largest = Real::ZERO;
        for i in 0..n {
            let mut sum = s.cmul(self.series[ORDER * n + i], tail);
            for order in (1..ORDER).rev() {
                sum = s.cmul_add(sum, step, self.series[order * n + i]);
            }
            self.update[i] = s.cmul(sum, step);
            self.table[i] = s.cmul_add(sum, step, self.series[i]);
            self.weights[i] = s.sqrt(s.csquare(self.table[i]));
            largest = s.max(self.weights[i], largest);
        }
        let floor = s.mul(
            s.if_greater(largest, Real::ONE, Real::ONE, largest),
            Real::splat(WEIGHT_FLOOR),
        );
        let floor = s.max(floor, Real::splat(SMALLEST_WEIGHT));
        for (weight, inverse) in self.weights.iter_mut().zip(&mut self.inverse_weights) {
            *weight = s.max(*weight, floor);
            *inverse = s.div(Real::ONE, *weight);
        }
        self.findings.travel = s.cnorm(&self.update, &self.inverse_weights);
    }

    /// Writes the parameters and their Taylor coefficients at the new time into the tables.
    #[inline(always)]
    fn move_parameters<S: Vector>(&mut self, s: S, orders: &Orders) {
        let extended = orders.extended.any();
        for k in 0..self.program.parameters {
            let (slot, base, slope) = (self.program.unknowns + k, self.base[k], self.slope[k]);
            let value;
            match self.route {
                Route::Segment | Route::Standstill => {
                    value = s.cmul_add(slope, orders.time, base);
                    self.table[self.program.offset(1) + slot] = s.cscale(slope, orders.unit);
                    if extended {
                        let mut wide = Wide::exactly(base);
                        wide.add_product(s, &Wide::exactly(slope), &Wide::exactly(orders.time));
                        self.extended_table[slot] = wide.normalized(s);
                    }
                }
                Route::Toric => {
                    value = s.cscale(base, decay(s, s.mul(slope.re, orders.time.re)));
                    let (rate, mut coefficient) = (s.mul(slope.re, orders.unit), value);
                    for order in 1..=ORDER {
                        coefficient =
                            s.cscale(coefficient, s.mul(rate, Real::splat(-1.0 / order as f64)));
                        self.table[self.program.offset(order) + slot] = coefficient;
                    }
                    if extended {
                        self.extended_table[slot] = Wide::exactly(value);
                    }
                }
            }
            self.table[slot] = value;
            self.sizes[slot] = s.csize(value);
        }
    }

    #[inline(always)]
    fn apply_correction<S: Vector>(&mut self, s: S) {
        for (x, correction) in self.table.iter_mut().zip(&self.correction) {
            *x = s.csub(*x, *correction);
        }
    }

    /// Computes a Newton correction, with a new Jacobian matrix or the last. Returns its length.
    #[inline(always)]
    fn correct<S: Vector>(&mut self, s: S, orders: &Orders, new_jacobian: bool) -> Real {
        let program = self.program;
        program.evaluate(&mut self.table, new_jacobian);
        if new_jacobian {
            self.factors.factor(&self.table, &self.weights);
        }
        for (entry, &slot) in self.correction.iter_mut().zip(&program.values) {
            *entry = self.table[slot as usize];
        }
        if orders.extended.any() {
            for i in 0..program.unknowns {
                self.extended_table[i] = Wide::exactly(self.table[i]);
            }
            program.evaluate_extended(&mut self.extended_table);
            for (entry, &slot) in self.correction.iter_mut().zip(&program.values) {
                let precise = self.extended_table[slot as usize].rounded();
                *entry = s.cif_equal(orders.extended, Real::ONE, precise, *entry);
            }
        }
        self.factors.solve(&mut self.correction);
        s.cnorm(&self.correction, &self.inverse_weights)
    }

    #[inline(always)]
    fn condition<S: Vector>(&mut self, s: S, strict: bool) -> Real {
        for i in 0..self.program.unknowns {
            self.sizes[i] = if strict {
                self.weights[i]
            } else {
                s.sqrt(s.csquare(self.table[i]))
            };
        }
        self.program.measure(&mut self.sizes);
        for (i, &slot) in self.program.values.iter().enumerate() {
            self.sensitivity[i] = s.cscale(Pack::splat(self.phases[i]), self.sizes[slot as usize]);
        }
        self.factors.solve(&mut self.sensitivity);
        s.cnorm(&self.sensitivity, &self.inverse_weights)
    }

    /// The k-th Taylor coefficient of H(x(t), t) is J·cₖ plus terms in lower orders, and vanishes.
    #[inline(always)]
    fn expand<S: Vector>(&mut self, s: S) {
        let (program, n) = (self.program, self.program.unknowns);
        for order in 1..=ORDER {
            let offset = program.offset(order);
            self.table[offset..offset + n].fill(Pack::ZERO);
            program.expand(&mut self.table, order, false);
            for (entry, &slot) in self.update.iter_mut().zip(&program.values) {
                *entry = s.csub(Pack::ZERO, self.table[offset + slot as usize]);
            }
            self.factors.solve(&mut self.update);
            self.table[offset..offset + n].copy_from_slice(&self.update);
            self.findings.coefficients[order - 1] = s.cnorm(&self.update, &self.inverse_weights);
            if order < ORDER {
                program.expand(&mut self.table, order, true);
            }
        }
        let mut product = Pack::ZERO;
        for (i, &scale) in self.inverse_weights.iter().enumerate() {
            let lower = s.cscale(self.table[program.offset(ORDER - 1) + i], scale);
            product = s.cmul_add(s.cconj(lower), s.cscale(self.update[i], scale), product);
        }
        let lower = self.findings.coefficients[ORDER - 2];
        let square = s.mul_add(lower, lower, Real::splat(f64::MIN_POSITIVE));
        self.trial_pole = s.cscale(product, s.div(Real::ONE, square));
    }
}

/// e⁻ˣ for x ≥ 0 as 1/p(x/16)¹⁶ with p the Taylor polynomial of degree 14: to 14 digits wherever
/// the result exceeds 10⁻⁴, and with an absolute error below 10⁻¹⁵ everywhere.
#[inline(always)]
fn decay<S: Vector>(s: S, x: Real) -> Real {
    let x = s.mul(x, Real::splat(1.0 / 16.0));
    let mut sum = Real::ONE;
    for k in (1..=14).rev() {
        sum = s.mul_add(s.mul(x, Real::splat(1.0 / f64::from(k))), sum, Real::ONE);
    }
    let mut power = s.div(Real::ONE, sum);
    for _ in 0..4 {
        power = s.mul(power, power);
    }
    power
}
