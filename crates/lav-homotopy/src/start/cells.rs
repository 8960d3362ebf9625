//! Mixed cells by tropical regeneration (Jensen, *Tropical Homotopy Continuation*).
//!
//! Give each point c of each support a random height ω(c). A mixed cell is one pair from each
//! support that minimises ⟨c, x⟩ + ω(c) there, for a common normal x. With every support replaced
//! by the unit simplex there is one cell. Then, support by support, the simplex is enlarged to
//! cover the true points and its heights rise from −∞ to ∞. Whenever a third point ties with a pair,
//! the cell changes, splits or merges. Cells that shed the simplex go on to the next support.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use lav_core::parallel::InParallel;
use lav_core::{Control, Generator};

use super::tuning::{FRONTIER, LARGEST_INTEGER, POLL_INTERVAL};
use crate::program::Factors;

/// A mixed cell.
#[derive(Debug, Clone)]
pub(super) struct Cell {
    /// For each support, the indices of two of its points.
    pub pairs: Vec<[usize; 2]>,
    pub normal: Vec<f64>,
    /// The number of paths that start here.
    pub volume: u64,
}

/// When to give up.
#[derive(Debug, Clone, Copy)]
pub(super) struct Limits {
    pub steps: u64,
    pub volume: u64,
}

/// A cell on its way. With the differences of its pairs as the rows of M, `adjugate` holds the
/// columns of `determinant`·M⁻¹.
#[derive(Clone)]
struct Walker {
    stage: usize,
    pairs: Vec<[usize; 2]>,
    determinant: f64,
    adjugate: Vec<f64>,
}

struct Regeneration<'a> {
    n: usize,
    /// For each support in turn: the unit simplex, the enlarged one, and its own points.
    points: Vec<Vec<(usize, f64)>>,
    heights: Vec<f64>,
    starts: Vec<usize>,
    degrees: Vec<f64>,
    limits: Limits,
    steps: AtomicU64,
    volume: AtomicU64,
    control: &'a Control,
}

/// The mixed cells of supports with the given heights in [0, 1); `None` if a limit is passed or the
/// work is stopped.
pub(super) fn mixed_cells(
    supports: &[Vec<Factors>],
    heights: &[Vec<f64>],
    generator: &mut Generator,
    limits: Limits,
    control: &Control,
) -> Option<Vec<Cell>> {
    let n = supports.len();
    let mut regeneration = Regeneration {
        n,
        points: Vec::new(),
        heights: Vec::new(),
        starts: vec![0],
        degrees: Vec::new(),
        limits,
        steps: AtomicU64::new(0),
        volume: AtomicU64::new(0),
        control,
    };
    for (i, (support, heights)) in supports.iter().zip(heights).enumerate() {
        regeneration.add(i, support, heights, generator);
    }
    let mut frontier = vec![Walker {
        stage: 0,
        pairs: (0..n)
            .map(|i| [regeneration.starts[i], regeneration.starts[i] + i + 1])
            .collect(),
        determinant: 1.0,
        adjugate: (0..n * n).map(|k| f64::from(k % (n + 1) == 0)).collect(),
    }];
    for stage in 1..n {
        if frontier.len() >= FRONTIER {
            break;
        }
        for walker in std::mem::take(&mut frontier) {
            regeneration.walk(walker, stage, &mut |done| frontier.push(done))?;
        }
    }
    let found = frontier.into_iter().par_map(|walker| {
        let mut cells = Vec::new();
        regeneration.walk(walker, n, &mut |done| cells.push(regeneration.cell(&done)))?;
        Some(cells)
    });
    Some(found.collect::<Option<Vec<_>>>()?.concat())
}

fn dot(point: &[(usize, f64)], vector: &[f64]) -> f64 {
    point.iter().fold(0.0, |sum, &(i, e)| sum + e * vector[i])
}

/// The nearest integer, without the library call that `round` is on baseline x86-64.
fn nearest(x: f64) -> f64 {
    const SHIFT: f64 = (3_u64 << 51) as f64;
    (x + SHIFT) - SHIFT
}

impl Regeneration<'_> {
    fn add(&mut self, i: usize, support: &[Factors], heights: &[f64], generator: &mut Generator) {
        let degrees = support
            .iter()
            .map(|point| point.iter().map(|&(_, e)| e).sum::<u32>());
        let degree = f64::from(degrees.max().unwrap_or(0).max(1));
        // The origin and the i-th vertex lie lowest, which makes them the first cell.
        let simplex: Vec<_> = (0..self.n)
            .map(|j| if j == i { 0.0 } else { generator.uniform() })
            .collect();
        for scale in [1.0, degree] {
            self.points.push(Vec::new());
            self.points.extend((0..self.n).map(|j| vec![(j, scale)]));
            self.heights.push(0.0);
            self.heights
                .extend(simplex.iter().map(|height| height * scale));
        }
        let own = support
            .iter()
            .map(|point| point.iter().map(|&(j, e)| (j as usize, e.into())).collect());
        self.points.extend(own);
        self.heights.extend(heights);
        self.starts.push(self.points.len());
        self.degrees.push(degree);
    }

    /// Where the true points of a support begin.
    fn own(&self, i: usize) -> usize {
        self.starts[i] + 2 * (self.n + 1)
    }

    /// The points that stand for support i during a stage.
    fn active(&self, i: usize, stage: usize) -> Range<usize> {
        match i.cmp(&stage) {
            std::cmp::Ordering::Less => self.own(i)..self.starts[i + 1],
            std::cmp::Ordering::Equal => self.starts[i] + self.n + 1..self.starts[i + 1],
            std::cmp::Ordering::Greater => self.starts[i]..self.starts[i] + self.n + 1,
        }
    }

    /// The normal before any simplex has risen.
    fn normal(&self, walker: &Walker, normal: &mut [f64]) {
        normal.fill(0.0);
        for (&[a, b], column) in walker
            .pairs
            .iter()
            .zip(walker.adjugate.chunks_exact(self.n))
        {
            let factor = (self.heights[a] - self.heights[b]) / walker.determinant;
            normal
                .iter_mut()
                .zip(column)
                .for_each(|(x, entry)| *x += factor * entry);
        }
    }

    fn cell(&self, walker: &Walker) -> Cell {
        let mut normal = vec![0.0; self.n];
        self.normal(walker, &mut normal);
        let volume = walker.determinant as u64;
        self.volume.fetch_add(volume, Ordering::Relaxed);
        let pairs = walker
            .pairs
            .iter()
            .enumerate()
            .map(|(i, pair)| pair.map(|c| c - self.own(i)));
        Cell {
            pairs: pairs.collect(),
            normal,
            volume,
        }
    }

    /// Follows a cell and its offspring until they have passed all stages below `end`.
    fn walk(&self, first: Walker, end: usize, arrive: &mut dyn FnMut(Walker)) -> Option<()> {
        let mut stack = vec![self.enlarged(first)];
        let (mut normal, mut steps) = (vec![0.0; self.n], 0);
        while let Some(mut walker) = stack.pop() {
            steps += 1;
            if steps == POLL_INTERVAL {
                self.spend(std::mem::take(&mut steps))?;
            }
            if walker.pairs[walker.stage]
                .iter()
                .all(|&c| c >= self.own(walker.stage))
            {
                walker.stage += 1;
                if walker.stage == end {
                    arrive(walker);
                } else {
                    stack.push(self.enlarged(walker));
                }
                continue;
            }
            self.normal(&walker, &mut normal);
            let Some((i, c)) = self.next_tie(&walker, &normal) else {
                continue;
            };
            // Along the line that the other pairs leave free, a has slope 0 and b the determinant.
            let [a, b] = walker.pairs[i];
            let (column, top) = (&walker.adjugate[i * self.n..][..self.n], walker.determinant);
            let slope = dot(&self.points[c], column) - dot(&self.points[a], column);
            // Two cells that merge both get here, and the indices decide which one goes on.
            let keeps_a = slope > 0.0 && (slope <= top || a < c);
            let keeps_b = slope < top && (slope >= 0.0 || b < c);
            if keeps_a && keeps_b {
                stack.push(self.exchanged(walker.clone(), i, [c, b])?);
            }
            if keeps_a || keeps_b {
                stack.push(self.exchanged(walker, i, if keeps_a { [a, c] } else { [c, b] })?);
            }
        }
        self.spend(steps)
    }

    fn spend(&self, steps: u64) -> Option<()> {
        let within = self.steps.fetch_add(steps, Ordering::Relaxed) + steps <= self.limits.steps
            && self.volume.load(Ordering::Relaxed) <= self.limits.volume;
        (within && self.control.stopped().is_none()).then_some(())
    }

    /// The cell with the pair of its stage moved to the enlarged simplex.
    fn enlarged(&self, mut walker: Walker) -> Walker {
        let (stage, degree) = (walker.stage, self.degrees[walker.stage]);
        walker.pairs[stage] = walker.pairs[stage].map(|c| c + self.n + 1);
        walker.determinant *= degree;
        for (_, column) in walker
            .adjugate
            .chunks_exact_mut(self.n)
            .enumerate()
            .filter(|c| c.0 != stage)
        {
            column.iter_mut().for_each(|entry| *entry *= degree);
        }
        walker
    }

    /// The support and the point that tie first as the simplex rises.
    fn next_tie(&self, walker: &Walker, normal: &[f64]) -> Option<(usize, usize)> {
        let stage = walker.stage;
        let rising = self.starts[stage]..self.own(stage);
        let [a, b] = walker.pairs[stage].map(|c| f64::from(rising.contains(&c)));
        let column = &walker.adjugate[stage * self.n..][..self.n];
        // Rates are multiplied by the determinant, which makes them integers and their signs exact.
        let rate = |c: usize| {
            (a - b) * dot(&self.points[c], column)
                + if rising.contains(&c) {
                    walker.determinant
                } else {
                    0.0
                }
        };
        let level = |c: usize| dot(&self.points[c], normal) + self.heights[c];
        let (mut soonest, mut tie) = (f64::INFINITY, None);
        // While both points rise, the normal stands still.
        for i in if a == b { stage..stage + 1 } else { 0..self.n } {
            let (base_rate, base_level) = (rate(walker.pairs[i][0]), level(walker.pairs[i][0]));
            for c in self.active(i, stage) {
                let approach = base_rate - rate(c);
                if approach > 0.0 {
                    let time = (level(c) - base_level) / approach;
                    if time < soonest {
                        (soonest, tie) = (time, Some((i, c)));
                    }
                }
            }
        }
        tie
    }

    /// The cell with a new i-th pair, by a fraction-free rank-one update; `None` on overflow.
    fn exchanged(&self, mut walker: Walker, i: usize, pair: [usize; 2]) -> Option<Walker> {
        let n = self.n;
        let along = |column: &[f64]| {
            dot(&self.points[pair[1]], column) - dot(&self.points[pair[0]], column)
        };
        let (before, rest) = walker.adjugate.split_at_mut(i * n);
        let (pivot, after) = rest.split_at_mut(n);
        // The order within the new pair keeps the determinant positive.
        let determinant = along(pivot);
        let (scale, mut largest) = (1.0 / walker.determinant, determinant);
        for column in before.chunks_exact_mut(n).chain(after.chunks_exact_mut(n)) {
            let (keep, remove) = (determinant * scale, along(column) * scale);
            for (entry, p) in column.iter_mut().zip(&*pivot) {
                let size = (keep * *entry).abs() + (remove * p).abs();
                largest = if size > largest { size } else { largest };
                *entry = nearest(keep * *entry - remove * p);
            }
        }
        (walker.pairs[i], walker.determinant) = (pair, determinant);
        (largest < LARGEST_INTEGER).then_some(walker)
    }
}
