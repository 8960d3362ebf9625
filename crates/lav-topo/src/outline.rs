//! What the edges alone say: the components with their sizes, and how sparse the sample gets.

use lav_metric::UnionFind;

use crate::bar::Bar;
use crate::filtration::Filtration;

/// Numbers of neighbours. A gap that would hold the first is unlikely to be an accident of sampling;
/// one that would hold the second is none.
pub(crate) const CROWDS: [usize; 2] = [5, 12];

/// One vertex in this many may fall short of each crowd, as outliers and the tails of noise do.
const EXEMPT: [usize; 2] = [50, 200];

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Outline {
    /// For each vertex, in order of time, when its component joined a heavier one (infinite if
    /// never) and how many points of the sample it then stood for.
    pub(crate) components: Vec<(f64, usize)>,
    /// The lengths from which nearly every vertex has each of [`CROWDS`]; infinite if not reached.
    pub(crate) crowded: [f64; 2],
    /// The least length that has a meaning.
    pub(crate) start: f64,
    /// The greatest length of the filtration, which is finite.
    pub(crate) end: f64,
    pub(crate) complete: bool,
}

impl Outline {
    pub(crate) fn new(filtration: &Filtration<'_>, weights: Option<&[usize]>) -> Self {
        let points = filtration.points;
        let mut weights = weights.map_or_else(|| vec![1; points], <[usize]>::to_vec);
        let mut sets = UnionFind::new(points);
        let mut components = Vec::with_capacity(points);
        for edge in &filtration.edges {
            if components.len() + 1 == points {
                break;
            }
            let [a, b] = edge.ends().map(|end| sets.find(end as usize));
            if sets.union(a, b) {
                components.push((edge.length(filtration.length), weights[a].min(weights[b])));
                weights[sets.find(a)] = weights[a] + weights[b];
            }
        }
        let roots = (0..points).filter(|&i| sets.find(i) == i);
        components.extend(roots.map(|root| (f64::INFINITY, weights[root])));

        let crowded = [0, 1].map(|i| {
            let (mut degrees, mut lonely) = (vec![0; points], points);
            let last = filtration.edges.iter().find(|edge| {
                for end in edge.ends() {
                    degrees[end as usize] += 1;
                    lonely -= usize::from(degrees[end as usize] == CROWDS[i]);
                }
                lonely <= points / EXEMPT[i]
            });
            last.map_or(f64::INFINITY, |edge| edge.length(filtration.length))
        });
        let longest = filtration
            .edges
            .last()
            .map_or(0.0, |edge| edge.length(filtration.length));
        Self {
            components,
            crowded,
            start: 0.0,
            end: if filtration.end.is_finite() {
                filtration.end
            } else {
                longest
            },
            complete: filtration.complete,
        }
    }

    /// Notes that the higher dimensions were computed only up to `end`.
    pub(crate) fn cut(&mut self, end: f64) {
        (self.end, self.complete) = (end, false);
    }

    /// The bars of dimension 0, longest first.
    pub(crate) fn bars(&self) -> Vec<Bar> {
        let deaths = self.components.iter().rev().map(|component| component.0);
        (deaths.filter(|&death| death > 0.0))
            .map(|death| Bar { birth: 0.0, death })
            .collect()
    }
}
