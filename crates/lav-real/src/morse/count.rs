//! What one height shows.

use super::critical::CriticalSet;

/// Betti numbers mod 2, or bounds on them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Numbers {
    /// The least and the greatest value of each, from dimension 0 up.
    pub bounds: Vec<[usize; 2]>,
    /// Their alternating sum, which is always known.
    pub euler_characteristic: i64,
    /// Whether the variety is compact, and not cut by the ball.
    pub closed: bool,
}

impl Numbers {
    /// Numbers that are known.
    pub fn known(betti: &[usize], closed: bool) -> Self {
        Self {
            bounds: betti.iter().map(|&b| [b; 2]).collect(),
            euler_characteristic: betti.iter().rev().fold(0, |sum, &b| b as i64 - sum),
            closed,
        }
    }

    /// Adds a disjoint part.
    pub fn add(&mut self, other: &Self) {
        self.bounds
            .resize(self.bounds.len().max(other.bounds.len()), [0; 2]);
        for (sum, part) in self.bounds.iter_mut().zip(&other.bounds) {
            *sum = [sum[0] + part[0], sum[1] + part[1]];
        }
        self.euler_characteristic += other.euler_characteristic;
        self.closed &= other.closed;
    }

    /// The numbers, if the bounds and the Euler characteristic leave no choice.
    pub fn betti(&self) -> Option<Vec<usize>> {
        let mut betti: Vec<_> = self.bounds.iter().map(|pair| pair[0]).collect();
        let open: Vec<_> = (0..betti.len())
            .filter(|&k| betti[k] < self.bounds[k][1])
            .collect();
        if let [k] = open[..] {
            let lack = self.euler_characteristic - Self::known(&betti, true).euler_characteristic;
            betti[k] += lack.unsigned_abs() as usize;
        }
        (open.len() <= 1).then_some(betti)
    }
}

/// The real points at which the equations are singular, within their errors.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Singularities {
    /// Those with other real points near; a few of them, if they fill a curve.
    pub points: Vec<Vec<f64>>,
    /// The others.
    pub isolated: Vec<Vec<f64>>,
    /// Whether exact arithmetic bears out all that count.
    pub confirmed: bool,
    /// About the widest neck that the errors could hide at one that counts.
    pub width: f64,
    /// The same, as a share of the variety's size.
    pub relative_width: f64,
}

/// The critical points of one height, and what follows from them.
#[derive(Debug, Clone, PartialEq)]
pub struct Count {
    /// `None` if the variety is singular in a way that critical points cannot resolve.
    pub numbers: Option<Numbers>,
    /// Each regular critical point with its index.
    pub critical_points: Vec<(usize, Vec<f64>)>,
    /// The singular points.
    pub singularities: Singularities,
    /// Homotopy paths tracked.
    pub paths: usize,
    /// Those that were lost.
    pub failed_paths: usize,
}

impl Count {
    pub(super) fn new(set: &CriticalSet, numbers: Option<Numbers>) -> Self {
        let frame = &set.stratum.manifold.frame;
        let places = |isolated: bool| {
            let chosen = set.singular.iter().filter(|s| s.isolated == isolated);
            chosen.map(|s| frame.outer(&s.site.point)).collect()
        };
        let counted =
            || (set.singular.iter()).filter(|s| !(s.isolated && set.stratum.omits_isolated));
        let relative_width = counted().map(|s| s.width).fold(0.0, f64::max);
        Self {
            numbers,
            critical_points: (set.points.iter())
                .map(|p| (p.index, frame.outer(&p.site.point)))
                .collect(),
            singularities: Singularities {
                points: places(false),
                isolated: places(true),
                confirmed: counted().all(|s| s.confirmed),
                width: relative_width * frame.scale,
                relative_width,
            },
            paths: set.paths,
            failed_paths: set.failed_paths,
        }
    }
}
