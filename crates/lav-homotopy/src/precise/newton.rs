//! Newton's method until the residual is rounding error, and the Taylor series of a path.

use lav_core::Control;

use super::homotopy::Homotopy;
use super::linear::Factors;
use super::tuning::{
    DOUBLING_BITS, MOST_ITERATIONS, MOST_SLOW_UPDATES, NOISE_BITS, SLOW_CONTRACTION,
};
use super::vector::{gap, norm, weight};
use crate::big::Big;
use crate::points::spread_phase;

/// A point on a path, with the factored Jacobian matrix there.
pub(super) struct Settled {
    pub x: Vec<Big>,
    pub tau: Big,
    /// How far errors as large as each equation's terms would move it.
    pub condition: f64,
    pub error: f64,
    factors: Factors,
}

/// The arithmetic of one path, and the count of its work.
pub(super) struct Corrector<'a> {
    homotopy: &'a Homotopy,
    control: &'a Control,
    pub bits: usize,
    table: Vec<Big>,
    pub work: f64,
    allowance: f64,
}

/// The cost of one product.
pub(super) fn price(bits: f64) -> f64 {
    1.0 + (bits / DOUBLING_BITS).powi(2)
}

impl<'a> Corrector<'a> {
    pub(super) fn new(homotopy: &'a Homotopy, allowance: f64, control: &'a Control) -> Self {
        Self {
            homotopy,
            control,
            bits: 0,
            table: Vec::new(),
            work: 0.0,
            allowance,
        }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.work > self.allowance || self.control.stopped().is_some()
    }

    /// Works with at least this many bits from now on.
    pub(super) fn set_bits(&mut self, bits: f64) {
        let bits = Big::whole_digits(bits as usize);
        if bits != self.bits {
            (self.bits, self.table) = (bits, self.homotopy.table(bits));
        }
    }

    /// Fills the table, and returns the size of the terms of each equation.
    fn evaluate(&mut self, x: &[Big], tau: &Big) -> Vec<f64> {
        let (program, n) = (&self.homotopy.program, x.len());
        self.work += self.homotopy.newton_cost() * price(self.bits as f64);
        self.table[..n].clone_from_slice(x);
        self.table[n] = tau.clone();
        program.sweep_precisely(&[], &mut self.table);
        let mut logs: Vec<_> = x.iter().map(weight).collect();
        logs.extend(
            self.table[n..program.one()]
                .iter()
                .map(|c| c.rough_log() as f64),
        );
        logs.resize(program.value_slots(), 0.0);
        program.measure_logs(&mut logs);
        program
            .values
            .iter()
            .map(|&slot| logs[slot as usize])
            .collect()
    }

    /// The solution at `tau` to which Newton's method converges fast from `start`, without straying
    /// further than `reach`.
    pub(super) fn settle(&mut self, start: &[Big], tau: &Big, reach: f64) -> Option<Settled> {
        let (program, n) = (&self.homotopy.program, start.len());
        let mut x: Vec<_> = start.iter().map(|x| x.with_bits(self.bits)).collect();
        let (tau, noise) = (tau.with_bits(self.bits), NOISE_BITS - self.bits as f64);
        let (mut last, mut slow) = (f64::INFINITY, 0);
        for _ in 0..MOST_ITERATIONS {
            let sizes = self.evaluate(&x, &tau);
            let entry = |&slot: &u32| self.table[slot as usize].clone();
            let rows = program
                .jacobian
                .chunks(n)
                .map(|row| row.iter().map(entry).collect());
            let factors = Factors::new(rows.collect(), &sizes)?;
            let value = |i: usize| entry(&program.values[i]);
            if (0..n).all(|i| value(i).rough_log() as f64 <= sizes[i] + noise) {
                let shake =
                    |i: usize| Big::new(spread_phase(i), self.bits).doubled(sizes[i] as isize);
                let condition = norm(&factors.cancel(shake), &x).max(0.0);
                return Some(Settled {
                    x,
                    tau,
                    condition,
                    error: condition + noise,
                    factors,
                });
            }
            let update = factors.cancel(value);
            let size = norm(&update, &x);
            x.iter_mut()
                .zip(&update)
                .for_each(|(x, update)| *x += update);
            slow += usize::from((size - last).abs() < SLOW_CONTRACTION);
            if slow > MOST_SLOW_UPDATES || gap(&x, start) > reach || self.is_spent() {
                break;
            }
            last = size;
        }
        None
    }

    /// The coefficients c₁, c₂, … of x(τ·eˢ) = Σ cₖsᵏ at the point that was settled last.
    pub(super) fn expand(&mut self, point: &Settled, order: usize) -> Vec<Vec<Big>> {
        let (program, n) = (&self.homotopy.program, point.x.len());
        let slots = program.value_slots();
        let sweeps = program.value_multiplications() as f64 * (2.0 + order as f64 / 4.0);
        self.work += order as f64 * (sweeps + (n * n) as f64) * price(self.bits as f64);
        let (mut tables, mut tau) = (vec![self.table[..slots].to_vec()], point.tau.clone());
        for k in 1..=order {
            tau = &tau * &Big::integer(k, self.bits).inverse();
            let mut table = vec![Big::default(); slots];
            table[n] = tau.clone();
            program.sweep_precisely(&tables, &mut table);
            let mut linear = (point.factors).cancel(|i| table[program.values[i] as usize].clone());
            // cₖ enters every slot linearly, as c₁ does.
            linear.resize(slots, Big::default());
            if k < order {
                program.sweep_precisely(&tables[..1], &mut linear);
            }
            table
                .iter_mut()
                .zip(&linear)
                .for_each(|(sum, part)| *sum += part);
            tables.push(table);
        }
        tables.iter_mut().for_each(|table| table.truncate(n));
        tables.split_off(1)
    }
}
