//! The complex points of a variety on one generic linear slice.
//!
//! For codimension c, c random combinations of the equations are solved with the slice, and the
//! solutions that miss the other equations are dropped (Sommese and Wampler, *The Numerical Solution
//! of Systems of Polynomials*).

use lav_core::sort::Arrange;
use lav_core::{Control, Generator, Result, Seed, ensure};
use lav_homotopy::{Solutions, Solver};
use lav_poly::{Coefficient, Complex64, Polynomial, System};

use crate::local::frame::Frame;
use crate::local::manifold::EXACT;

pub(crate) type Vector = Vec<Complex64>;

/// The misfit up to which a multiple solution, known to fewer digits, is on the variety.
pub(crate) const MULTIPLE_MISFIT: f64 = 1e-6;

/// An unlucky run can lose a path; three in a row mean that the system is the cause.
const TRIES: u64 = 3;
/// Nearly all spurious points have a larger misfit, and polishing them would be wasted.
const WORST: f64 = 0.2;

/// Points on a slice, both in homogeneous coordinates; an affine variety gains a last one.
#[derive(Debug, Clone, Default)]
pub(crate) struct Fibre {
    /// The linear forms that cut out the slice, one after the other.
    pub slice: Vector,
    pub points: Vec<Vector>,
}

/// What one generic slice meets.
pub(crate) struct Section {
    slice: Vector,
    /// Simple solutions of the combined system, with their misfit to the whole, best first.
    simple: Vec<(f64, Vector)>,
    /// Multiple solutions on the variety, in its own coordinates.
    pub multiple: Vec<Vector>,
    projective: bool,
    pub failed_paths: usize,
}

/// How polynomial systems are solved.
#[derive(Debug, Clone)]
pub(crate) struct Effort {
    pub seed: Seed,
    pub control: Control,
    pub max_paths: u64,
}

impl Effort {
    pub(crate) fn new(max_paths: u64) -> Self {
        Self {
            seed: Seed::default(),
            control: Control::new(),
            max_paths,
        }
    }

    pub(crate) fn solve<C: Coefficient>(
        &self,
        width: usize,
        system: Vec<Polynomial<C>>,
    ) -> Result<Solutions> {
        let system = System::new(numbered(width), system)?;
        let solver = Solver::new().seed(self.seed).control(self.control.clone());
        let solutions = solver.max_paths(self.max_paths).solve(&system)?;
        self.control.check()?;
        Ok(solutions)
    }
}

/// Names for variables that no user sees.
pub(crate) fn numbered(count: usize) -> Vec<String> {
    (1..=count).map(|i| format!("x{i}")).collect()
}

/// A vector of complex Gaussians with expected squared length 1.
pub(crate) fn gaussian(random: &mut Generator, count: usize) -> Vector {
    random.complex_normals(count, (0.5 / count as f64).sqrt())
}

/// `count` combinations: each of the equations of highest degree plus multiples of those left over.
pub(crate) fn squared_up<C: Coefficient>(
    mut equations: Vec<Polynomial<C>>,
    count: usize,
    mut random: impl FnMut(usize) -> Vec<C>,
) -> Vec<Polynomial<C>> {
    equations.arrange_by_key(|p| std::cmp::Reverse(p.degree()));
    let spare = equations.split_off(count);
    let mix = |p| (spare.iter().zip(random(spare.len()))).fold(p, |p, (q, a)| &p + &q.scaled(&a));
    equations.into_iter().map(mix).collect()
}

pub(crate) fn complexified(equations: &[Polynomial]) -> Vec<Polynomial<Complex64>> {
    equations.iter().map(|p| p.map(f64::to_complex)).collect()
}

/// The largest |f(z)| relative to the size of f's terms; small coordinates count as a tenth of the
/// largest, or of 1, so that a coordinate that should vanish is judged too.
pub(crate) fn misfit(equations: &[Polynomial], z: &[Complex64]) -> f64 {
    let floor = 0.1 * z.iter().fold(1.0, |top, z| z.norm().max(top));
    let sizes: Vec<_> = z.iter().map(|z| z.norm().max(floor)).collect();
    let one = |p: &Polynomial| {
        let (mut value, mut size) = (Complex64::ZERO, f64::MIN_POSITIVE);
        for (m, c) in p.terms() {
            value += m
                .factors()
                .map(|(i, e)| z[i].powu(e))
                .product::<Complex64>()
                * c;
            size += m
                .factors()
                .map(|(i, e)| sizes[i].powi(e as i32))
                .product::<f64>()
                * c.abs();
        }
        value.norm() / size
    };
    equations.iter().map(one).fold(0.0, f64::max)
}

impl Section {
    /// Cuts the variety in `width` variables with a slice complementary to `dimension`.
    pub(crate) fn cut(
        equations: &[Polynomial],
        (width, projective): (usize, bool),
        dimension: usize,
        effort: &Effort,
    ) -> Result<Self> {
        let mut best: Option<Self> = None;
        for attempt in 0..TRIES {
            let seed = effort.seed.nth(dimension as u64).nth(attempt);
            let effort = Effort {
                seed,
                ..effort.clone()
            };
            let section = Self::cut_once(equations, (width, projective), dimension, &effort)?;
            if section.failed_paths == 0 {
                return Ok(section);
            }
            best = best
                .filter(|b| b.simple.len() >= section.simple.len())
                .or(Some(section));
        }
        Ok(best.expect("there was a try"))
    }

    fn cut_once(
        equations: &[Polynomial],
        (width, projective): (usize, bool),
        dimension: usize,
        effort: &Effort,
    ) -> Result<Self> {
        let random = &mut effort.seed.stream(0);
        let homogeneous = width + usize::from(!projective);
        let codimension = homogeneous - 1 - dimension;
        let mut system = squared_up(complexified(equations), codimension, |n| {
            gaussian(random, n)
        });
        let forms: Vec<_> = (0..dimension)
            .map(|_| gaussian(random, homogeneous))
            .collect();
        for form in &forms {
            let constant = form.get(width).copied().unwrap_or_default();
            system.push(Polynomial::linear(&form[..width], constant));
        }
        if projective {
            system.push(Polynomial::linear(
                &gaussian(random, width),
                -Complex64::ONE,
            ));
        }
        let solutions = effort.solve(width, system)?;
        let (mut simple, mut multiple) = (Vec::new(), Vec::new());
        let isolated = solutions
            .solutions
            .into_iter()
            .map(|s| (s.multiplicity == 1, s.point));
        for (is_simple, point) in
            isolated.chain(solutions.non_isolated.into_iter().map(|s| (false, s.point)))
        {
            let misfit = misfit(equations, &point);
            if is_simple {
                simple.push((misfit, point));
            } else if misfit <= MULTIPLE_MISFIT {
                multiple.push(point);
            }
        }
        simple.arrange_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Self {
            slice: forms.concat(),
            failed_paths: solutions.paths.failed,
            simple,
            multiple,
            projective,
        })
    }

    /// The number of simple points that satisfy all equations.
    pub(crate) fn exact_count(&self) -> usize {
        self.simple.partition_point(|(misfit, _)| *misfit <= EXACT)
    }

    /// The least misfit of a simple point.
    pub(crate) fn best_misfit(&self) -> Option<f64> {
        self.simple.first().map(|(misfit, _)| *misfit)
    }

    /// The simple points that might satisfy inexact equations, best first.
    pub(crate) fn candidates(&self) -> Fibre {
        self.fibre(self.simple.partition_point(|(misfit, _)| *misfit <= WORST))
    }

    /// The `count` points that fit best.
    pub(crate) fn fibre(&self, count: usize) -> Fibre {
        let lift = |(_, point): &(f64, Vector)| lifted(point.clone(), self.projective);
        Fibre {
            slice: self.slice.clone(),
            points: self.simple[..count].iter().map(lift).collect(),
        }
    }
}

pub(crate) fn lifted(mut point: Vector, projective: bool) -> Vector {
    point.extend((!projective).then_some(Complex64::ONE));
    point
}

impl Fibre {
    /// A caller's witness set, moved into the frame.
    pub(crate) fn given(
        (slice, points): &(Vec<Polynomial<Complex64>>, Vec<Vector>),
        frame: &Frame,
        projective: bool,
    ) -> Result<Self> {
        let width = frame.centre.len();
        ensure!(
            slice.iter().all(|p| p.nvars() == width && p.degree() == 1),
            "the slice of a witness set must be linear polynomials in {width} variables"
        );
        ensure!(
            !points.is_empty() && points.iter().all(|p| p.len() == width),
            "a witness set needs at least one point, with {width} coordinates each"
        );
        let centre: Vector = frame.centre.iter().map(f64::to_complex).collect();
        let form = |p: &Polynomial<Complex64>| -> Vector {
            let slopes = (0..width).map(|i| p.derivative(i).evaluate(&centre) * frame.scale);
            slopes.chain([p.evaluate(&centre)]).collect()
        };
        let mut forms: Vec<_> = slice.iter().map(form).collect();
        if projective {
            // The equation with the largest constant serves as the chart, and makes the others homogeneous.
            forms.arrange_by(|a, b| a[width].norm().total_cmp(&b[width].norm()));
            let chart = forms.pop_if(|form| form[width] != Complex64::ZERO);
            for form in &mut forms {
                let constant = form.pop().unwrap_or_default();
                for (a, b) in form.iter_mut().zip(chart.iter().flatten()) {
                    *a -= b * constant / chart.as_ref().map_or(Complex64::ONE, |c| c[width]);
                }
            }
        }
        let inner = |p: &Vector| {
            p.iter()
                .zip(&centre)
                .map(|(z, c)| (z - c) / frame.scale)
                .collect()
        };
        Ok(Self {
            slice: forms.concat(),
            points: points
                .iter()
                .map(|p| lifted(inner(p), projective))
                .collect(),
        })
    }
}

/// The real part of a point whose imaginary part is within a relative tolerance of zero.
pub(crate) fn real_part(z: &[Complex64], tolerance: f64) -> Option<Vec<f64>> {
    let size = z.iter().fold(1.0, |top, z| z.norm().max(top));
    let is_real = z.iter().all(|z| z.im.abs() <= tolerance * size);
    is_real.then(|| z.iter().map(|z| z.re).collect())
}
