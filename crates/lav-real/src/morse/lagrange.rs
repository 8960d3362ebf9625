//! The polynomial systems of the Morse routes.
//!
//! Linear equations are eliminated, and the rest combined into as many, G, as their codimension.
//! The critical points of h solve G = 0 and J_Gᵀλ = μ∇h, with λ in a generic affine chart. Singular
//! points solve this too, with μ = 0, and a narrow neck has solutions close by, real or not. In
//! projective space the right side gains νx, and x lies in a generic chart.

use lav_core::numeric::{max_abs, norm};
use lav_core::sort::Arrange;
use lav_core::{Error, Result};
use lav_poly::{Complex64, Polynomial};

use super::continuation::{self, Complex, Ending};
use super::height::Height;
use super::tuning::{ELIMINATED, REAL};
use crate::local::dense::{Inverse, Rows, moved};
use crate::local::manifold::{EXACT, Manifold};
use crate::slice::conjugates::End;
use crate::slice::route::{conjugate, gap, unit};
use crate::slice::witness::{Effort, Vector, complexified, gaussian, misfit, squared_up};
use crate::thresholds::NEARLY_REAL;

/// The equations on the affine space x = origin + Σ yₖ·basisₖ that the linear ones leave.
pub(super) struct Reduced<'a> {
    manifold: &'a Manifold,
    origin: Vec<f64>,
    basis: Rows,
    square: Vec<Complex>,
    effort: &'a Effort,
}

/// A solution that is nearly real.
pub(super) struct Root {
    pub point: Vec<f64>,
    /// The size of the imaginary part, relative to that of the point.
    pub imaginary: f64,
    pub ending: Ending,
    /// The relative value of the equations, which their combinations' other solutions leave large.
    pub misfit: f64,
}

impl Root {
    /// Whether it is a simple real solution on the variety, if the equations are exact.
    pub(super) fn is_regular(&self) -> bool {
        self.ending == Ending::Simple && self.imaginary <= REAL && self.misfit <= EXACT
    }
}

#[derive(Default)]
pub(super) struct Roots {
    pub roots: Vec<Root>,
    pub paths: usize,
    pub failed: usize,
}

/// The number of critical points on a generic complete intersection: Π dᵢ times the sum of all
/// monomials in the dᵢ − 1 up to the dimension (Draisma, Horobeţ, Ottaviani, Sturmfels and Thomas).
fn generic_count(degrees: &[usize], dimension: usize) -> f64 {
    let mut sums = vec![1.0; dimension + 1];
    for &degree in degrees {
        (1..=dimension).for_each(|k| sums[k] += (degree - 1) as f64 * sums[k - 1]);
    }
    degrees.iter().map(|&d| d as f64).product::<f64>() * sums[dimension]
}

impl<'a> Reduced<'a> {
    pub(super) fn new(manifold: &'a Manifold, effort: &'a Effort) -> Result<Self> {
        let (width, sphere) = (manifold.width(), usize::from(manifold.projective));
        let own = &manifold.equations[..manifold.equations.len() - sphere];
        let (linear, mut rest): (Vec<_>, Vec<_>) =
            own.iter().cloned().partition(|p| p.degree() == 1);
        let zero = vec![0.0; width];
        let data = linear.iter().flat_map(|p| p.gradient(&zero)).collect();
        let forms = Rows { data, width };
        let bases =
            (0..=linear.len().min(manifold.rank() - sphere)).map(|k| forms.clone().basis(k));
        let independent = bases.take_while(|basis| basis.weakest > ELIMINATED).last();
        let normals = independent.expect("no rows are independent").rows;
        let mut constants: Vec<_> = linear.iter().map(|p| -p.evaluate(&zero)).collect();
        let origin = Inverse::new(&forms, &normals).solve(&mut constants);
        let (basis, codimension) = (
            normals.complement(),
            manifold.rank() - sphere - normals.len(),
        );

        rest.arrange_by_key(|p| std::cmp::Reverse(p.degree()));
        let degrees: Vec<_> = rest
            .iter()
            .take(codimension)
            .map(Polynomial::degree)
            .collect();
        let paths = generic_count(&degrees, manifold.dimension);
        if paths > effort.max_paths as f64 {
            return Err(Error::TooLarge(format!(
                "the critical points take about {paths:.0} paths, and {} are allowed",
                effort.max_paths
            )));
        }
        if !linear.is_empty() && basis.len() > 0 {
            let column = |i: usize| basis.iter().map(|row| row[i]).collect::<Vec<_>>();
            let images: Vec<_> = (0..width)
                .map(|i| Polynomial::linear(&column(i), origin[i]))
                .collect();
            rest = rest.iter().map(|p| p.substitute(&images)).collect();
            rest.retain(|p| p.terms().iter().any(|(_, c)| c.abs() > ELIMINATED));
        }
        if rest.len() < codimension {
            return Err(Error::Numerical(
                "the equations are too few for the dimension".into(),
            ));
        }
        let random = &mut effort.seed.derive("combinations").stream(0);
        let square = squared_up(complexified(&rest), codimension, |n| gaussian(random, n));
        Ok(Self {
            manifold,
            origin,
            basis,
            square,
            effort,
        })
    }

    /// The linear polynomial a·(x − p), in `total` variables of which the first are y.
    fn form(&self, a: &[f64], p: &[f64], total: usize) -> Complex {
        let mut slopes: Vector = self.basis.times(a).into_iter().map(Into::into).collect();
        slopes.resize(total, Complex64::ZERO);
        let constant = lav_core::numeric::dot(a, &moved(&self.origin, -1.0, p));
        Polynomial::linear(&slopes, constant.into())
    }

    /// The solutions of the critical equations of a height.
    pub(super) fn critical_points(&self, height: &Height) -> Result<Roots> {
        let (m, c, projective) = (
            self.basis.len(),
            self.square.len(),
            self.manifold.projective,
        );
        if m == 0 {
            let roots = Vec::from_iter(self.root(&[], Ending::Simple));
            return Ok(Roots {
                roots,
                ..Roots::default()
            });
        }
        let (random, unknowns) = (
            &mut self.effort.seed.derive("charts").stream(0),
            m + c + usize::from(projective),
        );
        let (weights, chart) = (
            gaussian(random, c),
            Polynomial::linear(&gaussian(random, m), -Complex64::ONE),
        );
        self.solve(unknowns, &|mut system, total| {
            let variable = |i: usize| Complex::variable(total, i);
            // The unknowns after y are μ and all multipliers but the last, which the chart determines.
            let mut multipliers: Vec<_> = (1..c).map(|k| variable(m + k)).collect();
            let one = Complex::constant(total, Complex64::ONE);
            let terms = multipliers.iter().zip(&weights);
            multipliers.push(terms.fold(one.clone(), |sum, (l, a)| &sum + &l.scaled(a)));
            let mu = if c > 0 { variable(m) } else { one };
            for (i, row) in self.basis.iter().enumerate() {
                let mut balance =
                    &mu * &self.form(&height.matrix.times(row), &height.centre, total);
                for k in 0..c {
                    balance = &balance - &(&multipliers[k] * &system[k].derivative(i));
                }
                if projective {
                    balance = &balance - &(&variable(unknowns - 1) * &variable(i));
                }
                system.push(balance);
            }
            system.extend(projective.then(|| chart.relabelled(total, &Vec::from_iter(0..m))));
            system
        })
    }

    /// The points of a curve on a sphere about a point.
    pub(super) fn on_sphere(&self, centre: &[f64], radius: f64) -> Result<Roots> {
        self.solve(self.basis.len(), &|mut system, total| {
            let mut square = radius * radius;
            if self.manifold.projective {
                // In the tangent chart at the centre, a chord becomes the tangent of its angle.
                system.push(self.form(centre, centre, total));
                square = (2.0 * (0.5 * radius).asin()).tan().powi(2);
            }
            let offsets = self
                .basis
                .iter()
                .map(|row| self.form(row, centre, total).pow(2));
            system.push(
                offsets.fold(Complex::constant(total, (-square).into()), |sum, p| {
                    &sum + &p
                }),
            );
            system
        })
    }

    fn solve(
        &self,
        unknowns: usize,
        build: &dyn Fn(Vec<Complex>, usize) -> Vec<Complex>,
    ) -> Result<Roots> {
        let (sizes, setting) = (
            [self.basis.len(), unknowns],
            (self.manifold.projective, self.effort),
        );
        let found = continuation::solve(&self.square, sizes, build, setting)?;
        Ok(Roots {
            roots: found
                .ends
                .iter()
                .filter_map(|(y, ending)| self.root(y, *ending))
                .collect(),
            paths: found.paths,
            failed: found.failed,
        })
    }

    fn root(&self, y: &[Complex64], ending: Ending) -> Option<Root> {
        let part =
            |of: fn(&Complex64) -> f64| self.basis.combine(&y.iter().map(of).collect::<Vec<_>>());
        let (re, im) = (moved(&self.origin, 1.0, &part(|z| z.re)), part(|z| z.im));
        let z: Vector = re
            .iter()
            .zip(&im)
            .map(|(&a, &b)| Complex64::new(a, b))
            .collect();
        let (point, imaginary) = if self.manifold.projective {
            let z = unit(&z);
            (End::new(&z, true).point, 0.5 * gap(&z, &conjugate(&z)))
        } else {
            let size = max_abs(&re).max(1.0);
            (re, norm(&im) / size)
        };
        let equations = &self.manifold.equations;
        let own = &equations[..equations.len() - usize::from(self.manifold.projective)];
        (imaginary <= NEARLY_REAL.get()).then(|| Root {
            misfit: misfit(own, &z),
            ending,
            point,
            imaginary,
        })
    }
}
