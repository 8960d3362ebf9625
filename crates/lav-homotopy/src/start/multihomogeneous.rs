//! Products of linear forms in groups of variables (Morgan and Sommese, *A Homotopy for Solving
//! General Polynomial Systems That Respects m-Homogeneous Structures*).
//!
//! An equation of degree dⱼ in group j is replaced by a product with dⱼ random forms in that group. A
//! root takes one factor from each equation, and as many in each group as it has variables. So the
//! number of roots is the coefficient of Π zⱼ^kⱼ in Πᵢ Σⱼ dᵢⱼ·zⱼ, for groups of sizes kⱼ.

use lav_core::Generator;
use lav_poly::Complex64;

use super::tuning::MOST_STATES;
use crate::lu::Lu;
use crate::points::random_unit;
use crate::program::{Factors, Term};

/// Groups of variables, with the count of the ways to fill them.
#[derive(Debug)]
pub(super) struct Partition {
    groups: Vec<Vec<usize>>,
    /// For each equation, its degree in each group.
    degrees: Vec<Vec<u32>>,
    /// A state says how many factors each group still lacks, as a number with these place values.
    strides: Vec<usize>,
    /// For each state, the ways in which the last equations can supply those factors.
    ways: Vec<f64>,
}

/// Labels that part the variables that share a monomial, which is best for multilinear systems.
fn apart_in_monomials(supports: &[Vec<Factors>]) -> Vec<usize> {
    let n = supports.len();
    let mut labels = vec![0; n];
    for i in 0..n {
        let points = supports.iter().flatten();
        let shared = points.filter(|point| point.iter().any(|f| f.0 as usize == i));
        let mut taken = vec![false; n];
        (shared.flatten().filter(|f| (f.0 as usize) < i))
            .for_each(|f| taken[labels[f.0 as usize]] = true);
        labels[i] = taken.iter().position(|taken| !taken).unwrap_or(0);
    }
    labels
}

/// Labels that join the variables that occur in the same equations, as the coordinates of a point do.
fn alike_in_equations(supports: &[Vec<Factors>]) -> Vec<usize> {
    let n = supports.len();
    let mut occurs = vec![vec![false; n]; n];
    for (equation, support) in supports.iter().enumerate() {
        (support.iter().flatten()).for_each(|f| occurs[f.0 as usize][equation] = true);
    }
    let first_alike = |i: usize| (0..i).find(|&j| occurs[j] == occurs[i]).unwrap_or(i);
    (0..n).map(first_alike).collect()
}

impl Partition {
    /// The partition that puts variable i into the group `labels[i]`, if `work` affords its count.
    pub(super) fn new(supports: &[Vec<Factors>], labels: &[usize], work: &mut f64) -> Option<Self> {
        let n = labels.len();
        let mut groups = vec![Vec::new(); n];
        (0..n).for_each(|i| groups[labels[i]].push(i));
        groups.retain(|group| !group.is_empty());
        let states: f64 = groups
            .iter()
            .map(|group| group.len() as f64 + 1.0)
            .product();
        let points: usize = supports.iter().map(Vec::len).sum();
        let cost = 4.0 * (states + points as f64) * groups.len() as f64 + 100.0 * n as f64;
        if states > MOST_STATES as f64 || cost > *work {
            return None;
        }
        *work -= cost;
        let degree = |support: &[Factors], group: &[usize]| {
            let inside = |&&(i, _): &&(u32, u32)| labels[i as usize] == labels[group[0]];
            let degrees = support
                .iter()
                .map(|point| point.iter().filter(inside).map(|factor| factor.1).sum());
            degrees.max().unwrap_or(0)
        };
        let strides = groups.iter().scan(1, |stride, group| {
            Some(std::mem::replace(stride, *stride * (group.len() + 1)))
        });
        let mut partition = Self {
            degrees: supports
                .iter()
                .map(|s| groups.iter().map(|group| degree(s, group)).collect())
                .collect(),
            strides: strides.collect(),
            groups,
            ways: vec![1.0],
        };
        let mut lacking = vec![0; partition.groups.len()];
        for state in 1..states as usize {
            for (digit, group) in lacking.iter_mut().zip(&partition.groups) {
                *digit = if *digit == group.len() { 0 } else { *digit + 1 };
                if *digit > 0 {
                    break;
                }
            }
            let equation = n - lacking.iter().sum::<usize>();
            let open = (0..lacking.len()).filter(|&j| lacking[j] > 0);
            let ways = open.map(|j| {
                f64::from(partition.degrees[equation][j])
                    * partition.ways[state - partition.strides[j]]
            });
            partition.ways.push(ways.sum());
        }
        Some(partition)
    }

    /// The best of three guesses at a partition with few paths, with its labels.
    pub(super) fn guess(supports: &[Vec<Factors>], work: &mut f64) -> Option<(Self, Vec<usize>)> {
        let whole = vec![0; supports.len()];
        let guesses = [
            apart_in_monomials(supports),
            alike_in_equations(supports),
            whole,
        ];
        (guesses.into_iter())
            .filter_map(|labels| Some((Self::new(supports, &labels, work)?, labels)))
            .min_by(|a, b| a.0.paths().total_cmp(&b.0.paths()))
    }

    /// A partition with few paths: the guess, with variables moved or groups merged while that saves any.
    pub(super) fn search(supports: &[Vec<Factors>], mut work: f64) -> Option<Self> {
        let n = supports.len();
        let (mut best, mut labels) = Self::guess(supports, &mut work)?;
        loop {
            let before = best.paths();
            for (i, whole) in (0..n).flat_map(|i| [(i, true), (i, false)]) {
                let unused = (0..n)
                    .find(|label| !labels.contains(label))
                    .filter(|_| !whole);
                let others: Vec<_> = best
                    .groups
                    .iter()
                    .map(|group| labels[group[0]])
                    .chain(unused)
                    .collect();
                for label in others {
                    let moves = |k: usize| k == i || whole && labels[k] == labels[i];
                    let trial: Vec<_> = (0..n)
                        .map(|k| if moves(k) { label } else { labels[k] })
                        .collect();
                    if trial != labels
                        && let Some(other) = Self::new(supports, &trial, &mut work)
                        && other.paths() < best.paths()
                    {
                        (best, labels) = (other, trial);
                    }
                }
            }
            if best.paths() == before {
                return Some(best);
            }
        }
    }

    /// The multihomogeneous Bézout number.
    pub(super) fn paths(&self) -> f64 {
        self.ways[self.ways.len() - 1]
    }

    /// For each equation its factors, group by group. The constant is the last term of each.
    pub(super) fn equations(&self, generator: &mut Generator) -> Vec<Vec<Vec<Term>>> {
        let mut form = |group: &Vec<usize>| {
            let monomials = group
                .iter()
                .map(|&i| vec![(i as u32, 1)])
                .chain([Vec::new()]);
            monomials
                .map(|monomial| Term::new(random_unit(generator), monomial))
                .collect()
        };
        let factors = |degrees: &Vec<u32>| {
            let groups = self.groups.iter().zip(degrees);
            groups
                .flat_map(|(group, &d)| std::iter::repeat_n(group, d as usize))
                .map(&mut form)
                .collect()
        };
        self.degrees.iter().map(factors).collect()
    }

    /// Root number `index` of those equations.
    pub(super) fn root(&self, equations: &[Vec<Vec<Term>>], mut index: usize) -> Vec<Complex64> {
        let mut chosen = vec![Vec::new(); self.groups.len()];
        let mut state = self.ways.len() - 1;
        for (factors, degrees) in equations.iter().zip(&self.degrees) {
            let mut first = 0;
            for (j, &degree) in degrees.iter().enumerate() {
                if degree > 0 && chosen[j].len() < self.groups[j].len() {
                    let ways = self.ways[state - self.strides[j]] as usize;
                    if index < degree as usize * ways {
                        chosen[j].push(&factors[first + index / ways]);
                        (index, state) = (index % ways, state - self.strides[j]);
                        break;
                    }
                    index -= degree as usize * ways;
                }
                first += degree as usize;
            }
        }
        let mut root = vec![Complex64::ZERO; equations.len()];
        for (group, forms) in self.groups.iter().zip(chosen) {
            let k = group.len();
            let matrix = forms
                .iter()
                .flat_map(|form| form[..k].iter().map(|term| term.high));
            let mut x: Vec<_> = forms.iter().map(|form| -form[k].high).collect();
            if let Some(lu) = Lu::new(k, matrix.collect()) {
                lu.solve(&mut x);
            }
            group.iter().zip(x).for_each(|(&i, x)| root[i] = x);
        }
        root
    }
}
