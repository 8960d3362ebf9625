//! F + τ·G as a program whose coefficients are inputs, so that they can have any precision.

use lav_poly::{Complex64, Exact};

use crate::big::{Big, DOUBLES};
use crate::program::{Compiler, Program, Slot, Term};

#[derive(Debug)]
pub(crate) struct Homotopy {
    /// Its parameters are τ, the coefficients of F, and those of G.
    pub(super) program: Program,
    target: Vec<Exact>,
    start: Vec<Complex64>,
}

impl Homotopy {
    /// Equation i is Σⱼ `rows[i][j]`·fⱼ + τ·Π `start[i]`, where the terms of fⱼ have the monomials of
    /// `target[j]` and the coefficients `exact[j]`.
    pub(crate) fn new(
        target: &[Vec<Term>],
        exact: &[Vec<Exact>],
        rows: &[Vec<Complex64>],
        start: &[Vec<Vec<Term>>],
    ) -> Self {
        let n = rows.len();
        let start_terms = start.iter().flatten().flatten();
        let count = target.iter().flatten().chain(start_terms.clone()).count();
        let mut compiler = Compiler::new(n, 1 + count, 1);
        let mut inputs = n as u32 + 1..;
        let mut polynomial = |compiler: &mut Compiler, terms: &[Term]| {
            let with_input = |(term, input): (&Term, u32)| {
                Term::new(Complex64::ONE, [&term.factors[..], &[(input, 1)]].concat())
            };
            let terms: Vec<_> = terms.iter().zip(&mut inputs).map(with_input).collect();
            compiler.polynomial(&terms)
        };
        let targets: Vec<_> = target
            .iter()
            .map(|terms| polynomial(&mut compiler, terms))
            .collect();
        let mut values = Vec::new();
        for (factors, row) in start.iter().zip(rows) {
            let factors: Vec<_> = factors
                .iter()
                .map(|terms| polynomial(&mut compiler, terms))
                .collect();
            let g = compiler.product(&factors);
            let parts = [
                compiler.combination(row, &targets),
                compiler.products(&[(n as Slot, g)]),
            ];
            values.push(compiler.combination(&[Complex64::ONE; 2], &parts));
        }
        Self {
            program: compiler.finish(values),
            target: exact.concat(),
            start: start_terms.map(|term| term.high).collect(),
        }
    }

    /// A table for values and Jacobian matrix, with the coefficients and the constant 1 in place.
    pub(super) fn table(&self, bits: usize) -> Vec<Big> {
        let mut table = vec![Big::default(); self.program.unknowns + 1];
        table.extend(self.target.iter().map(|c| Big::from_exact(c, bits)));
        table.extend(self.start.iter().map(|&c| Big::new(c, DOUBLES)));
        table.push(Big::integer(1, bits));
        table.resize(self.program.slots(), Big::default());
        table
    }

    /// The products in one step of Newton's method.
    pub(super) fn newton_cost(&self) -> f64 {
        let n = self.program.unknowns as f64;
        self.program.multiplications() as f64 + n * n * (n / 3.0 + 2.0) + 8.0 * n
    }
}
