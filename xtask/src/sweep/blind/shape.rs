//! A generated shape: how to draw its points, and what its construction says of it.

use lav_core::linalg::{self, Mat};
use lav_core::{Generator, Result, Seed, numeric};
use lav_poly::Polynomial;

/// Draws one point, or fails and is asked again.
pub(super) type Draw = Box<dyn Fn(&mut Generator) -> Option<Vec<f64>> + Send + Sync>;

/// An irreducible variety: the image under `map` of the zeros of `equations`.
///
/// Coefficients have at most eight decimals, so that Singular reads them exactly.
pub(super) struct Piece {
    pub(super) equations: Vec<Polynomial>,
    /// Empty for the identity.
    pub(super) map: Vec<Polynomial>,
    /// Points are drawn where every variable is at most this large.
    pub(super) window: f64,
    /// Its share of the points, relative to the other pieces.
    pub(super) weight: f64,
}

#[derive(Default)]
pub(super) struct Shape {
    pub(super) name: String,
    pub(super) pieces: Vec<Piece>,
    /// For a shape that has no pieces: its dimension and its points.
    pub(super) free: Option<(usize, Draw)>,
    /// The degrees of the equations that such a shape does satisfy.
    pub(super) satisfied: Vec<usize>,
    /// The Betti numbers of the real variety, if known.
    pub(super) betti: Option<Vec<usize>>,
    /// Those of the part that is sampled, if known and if that is not all.
    pub(super) sampled_betti: Option<Vec<usize>>,
    /// The width of the gap that sets it apart from a degenerate shape, if one was built in.
    pub(super) gap: Option<f64>,
    /// The share of the rows that are scattered over the bounding box.
    pub(super) clutter: f64,
}

impl Piece {
    pub(super) fn zeros(equations: Vec<Polynomial>, window: f64) -> Self {
        Self {
            equations,
            map: Vec::new(),
            window,
            weight: 1.0,
        }
    }

    pub(super) fn image(equations: Vec<Polynomial>, map: Vec<Polynomial>) -> Self {
        Self {
            map,
            ..Self::zeros(equations, 1.0)
        }
    }

    pub(super) fn nvars(&self) -> usize {
        self.equations
            .first()
            .or(self.map.first())
            .map_or(0, Polynomial::nvars)
    }

    /// The shortest step that solves the linearised equations, by Gram–Schmidt.
    fn newton_step(&self, x: &[f64]) -> Vec<f64> {
        let mut step = vec![0.0; x.len()];
        let mut normals: Vec<Vec<f64>> = Vec::new();
        for f in &self.equations {
            let mut normal = f.gradient(x);
            let left = f.evaluate(x) + numeric::dot(&normal, &step);
            for earlier in &normals {
                let along = numeric::dot(&normal, earlier);
                (0..x.len()).for_each(|j| normal[j] -= along * earlier[j]);
            }
            let slope = numeric::normalize(&mut normal);
            (0..x.len()).for_each(|j| step[j] -= left / slope * normal[j]);
            normals.push(normal);
        }
        step
    }

    /// Starts near the zero set are moved onto it, which spreads points about evenly.
    fn draw(&self, random: &mut Generator) -> Option<Vec<f64>> {
        let near = 0.15 * self.window * self.equations.len() as f64;
        let reach = self.window + near;
        let mut x: Vec<_> = (0..self.nvars())
            .map(|_| random.between(-reach, reach))
            .collect();
        for _ in 0..12 {
            let step = self.newton_step(&x);
            let length = numeric::norm(&step);
            if length.is_nan() || length > near {
                return None;
            }
            (0..x.len()).for_each(|j| x[j] += step[j]);
            if length < 1e-9 {
                return (numeric::max_abs(&x) <= self.window).then(|| match self.map.is_empty() {
                    true => x.clone(),
                    false => self.map.iter().map(|f| f.evaluate(&x)).collect(),
                });
            }
        }
        None
    }
}

impl Shape {
    pub(super) fn new(name: impl Into<String>, pieces: Vec<Piece>) -> Self {
        Self {
            name: name.into(),
            pieces,
            ..Self::default()
        }
    }

    /// The share of a table's rows that are on its smallest piece.
    pub(super) fn least_share(&self) -> f64 {
        let weights = || self.pieces.iter().map(|piece| piece.weight);
        let least = weights().reduce(f64::min);
        least.map_or(1.0, |least| {
            (1.0 - self.clutter) * least / weights().sum::<f64>()
        })
    }

    /// The width of the narrowest gap that sets it apart from a shape with other answers: the one
    /// built in, or that between a piece and the others, or its thickness if `spans` says that it
    /// lies in no hyperplane.
    pub(super) fn narrowest(&self, points: &[Vec<f64>], spans: bool) -> Result<Option<f64>> {
        let apart = |(k, piece): (usize, &Piece)| {
            let random = &mut Seed::default().stream(0);
            let distance = |x: Vec<f64>| {
                let others = self.pieces.iter().enumerate().filter(|pair| pair.0 != k);
                let steps = others.map(|(_, other)| numeric::norm(&other.newton_step(&x)));
                steps.reduce(f64::min)
            };
            let own = (0..5000).filter_map(|_| piece.draw(random)).take(50);
            own.filter_map(distance).reduce(f64::max)
        };
        let secants = Mat::from_fn(points.len(), points[0].len(), |i, j| {
            points[i][j] - points[0][j]
        });
        let axes = linalg::right_svd(secants.as_ref())?.1;
        let heights = linalg::product(secants.as_ref(), axes.subcols(axes.ncols() - 1, 1));
        let thickness = spans.then(|| 2.0 * heights.norm_max());
        let between = self.pieces.iter().enumerate().filter_map(apart);
        Ok(between.chain(thickness).chain(self.gap).reduce(f64::min))
    }

    /// About `count` exact points in random order; `None` if a piece has next to no real points.
    pub(super) fn points(&self, count: usize, random: &mut Generator) -> Option<Vec<Vec<f64>>> {
        /// Trials allowed for each point drawn, and for the first.
        const PATIENCE: usize = 60;
        const FIRST: usize = 600;
        let total: f64 = self.pieces.iter().map(|piece| piece.weight).sum();
        let mut points = Vec::new();
        let mut fill = |wanted: usize, draw: &dyn Fn(&mut Generator) -> Option<Vec<f64>>| {
            let (start, mut trials) = (points.len(), 0);
            while points.len() < start + wanted {
                points.extend(draw(random));
                trials += 1;
                if trials > FIRST + PATIENCE * (points.len() - start) {
                    return None;
                }
            }
            Some(())
        };
        for piece in &self.pieces {
            fill((count as f64 * piece.weight / total) as usize, &|r| {
                piece.draw(r)
            })?;
        }
        if let Some((_, draw)) = &self.free {
            fill(count, draw)?;
        }
        let order = random.choose(points.len(), points.len());
        Some(order.into_iter().map(|i| points[i].clone()).collect())
    }
}
