//! A system whose variables are split into unknowns and parameters.

use lav_core::{Result, ensure};
use lav_poly::{
    Coefficient, Complex64, Exact, Monomial, Polynomial, Rational, System, parse_rational,
};

use crate::solve::{Plan, Solutions, Solver, Target, exactly, height};

#[derive(Debug)]
pub(super) struct Template {
    /// The unknowns come first, then the parameters in the order given.
    pub system: System<Exact>,
    pub unknowns: usize,
    /// Whether the coefficients were given in floating point.
    pub rounded: bool,
}

/// The shortest decimal that reads back as a value: what its table most likely said.
pub(super) fn as_written(value: f64) -> Exact {
    parse_rational(&format!("{value:e}"))
        .unwrap_or(Rational::ZERO)
        .into()
}

impl Template {
    pub(super) fn new<C: Coefficient>(system: &System<C>, parameters: &[&str]) -> Result<Self> {
        let names = system.variables();
        ensure!(!parameters.is_empty(), "a family needs a parameter");
        for (k, name) in parameters.iter().enumerate() {
            ensure!(
                names.iter().any(|known| known == name),
                "the parameter `{name}` is not among the variables {}",
                names.join(" ")
            );
            ensure!(
                !parameters[..k].contains(name),
                "the parameter `{name}` is named twice"
            );
        }
        let unknowns = names
            .iter()
            .map(String::as_str)
            .filter(|name| !parameters.contains(name));
        let order: Vec<_> = unknowns
            .chain(parameters.iter().copied())
            .map(String::from)
            .collect();
        ensure!(
            order.len() > parameters.len(),
            "every variable is a parameter, so there is nothing to solve for"
        );
        let places: Vec<_> = names
            .iter()
            .filter_map(|name| order.iter().position(|other| other == name))
            .collect();
        let exact = |c: &C| c.exact().unwrap_or_else(|| exactly(c.to_complex()));
        let polynomials = system
            .polynomials()
            .iter()
            .map(|p| p.map(exact).relabelled(order.len(), &places));
        Ok(Self {
            unknowns: order.len() - parameters.len(),
            rounded: C::from_integer(1).exact().is_none(),
            system: System::new(order.clone(), polynomials.collect())?,
        })
    }

    pub(super) fn parameters(&self) -> &[String] {
        &self.system.variables()[self.unknowns..]
    }

    /// The member with these values.
    fn member(&self, values: &[Exact]) -> Result<System<Exact>> {
        let term = |(monomial, c): &(Monomial, Exact)| {
            let (x, p) = monomial.exponents().split_at(self.unknowns);
            let factors = values
                .iter()
                .zip(p)
                .flat_map(|(value, &e)| std::iter::repeat_n(value, e as usize));
            (
                Monomial::new(x),
                factors.fold(c.clone(), |c, value| c.times(value)),
            )
        };
        let polynomials = self.system.polynomials().iter();
        let polynomials =
            polynomials.map(|p| Polynomial::from_terms(self.unknowns, p.terms().iter().map(term)));
        System::new(
            self.system.variables()[..self.unknowns].to_vec(),
            polynomials.collect(),
        )
    }

    /// Solves one member as a system of its own.
    pub(super) fn solve(&self, solver: &Solver, values: &[Exact]) -> Result<Solutions> {
        let member = self.member(values)?;
        if self.rounded {
            solver.solve(&member.to_complex())
        } else {
            solver.solve(&member)
        }
    }

    /// The target of a random member. Random values are near no special ones, however many digits
    /// they have, so only the family's own coefficients count towards its height.
    pub(super) fn generic_target(&self, solver: &Solver, values: &[Complex64]) -> Result<Target> {
        let member = self.member(&values.iter().map(|&z| exactly(z)).collect::<Vec<_>>())?;
        let mut target = if self.rounded {
            solver.target(&member.to_complex())
        } else {
            solver.target(&member)
        }?;
        target.height = height(&self.system);
        Ok(target)
    }
}

/// Solves a target that has been set up already.
pub(super) fn solve_target(solver: &Solver, target: Target) -> Result<Solutions> {
    let plan = Plan::new(&solver.options, target)?;
    plan.finish(plan.track(0..plan.paths()))
}
