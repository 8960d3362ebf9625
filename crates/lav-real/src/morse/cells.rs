//! The Morse complex of a smooth variety, mod 2, as far as single paths give it.
//!
//! With cₖ critical points of index k, the Euler characteristic is Σ (−1)ᵏ cₖ. The two falling paths
//! from each point of index 1 give the first boundary map, and so the connected components. The two
//! rising paths from each point of index d − 1 give the last, and so the closed components. For a
//! surface nothing else is needed. In higher dimensions the maps in between are unknown, and the
//! Morse inequalities and Poincaré duality bound the Betti numbers.

use lav_core::parallel::InParallel;
use lav_core::{Control, Result};

use super::count::Numbers;
use super::critical::{CriticalSet, inconsistent};
use super::partition::Partition;
use super::path::End;

/// A connected component.
pub(super) struct Component {
    /// Its critical points of each index.
    counts: Vec<usize>,
    /// Whether it is compact and has no boundary.
    pub closed: bool,
    /// Its highest critical point.
    pub summit: usize,
}

impl Component {
    pub(super) fn euler_characteristic(&self) -> i64 {
        let signed = |(k, &count): (usize, &usize)| {
            if k % 2 == 0 {
                count as i64
            } else {
                -(count as i64)
            }
        };
        self.counts.iter().enumerate().map(signed).sum()
    }

    /// The least and the greatest value of each Betti number.
    fn bounds(&self) -> Result<Vec<[usize; 2]>> {
        let d = self.counts.len() - 1;
        let mut cells: Vec<_> = self.counts.iter().map(|&count| count as i64).collect();
        if d > 0 {
            // Cancel the pairs of cells that the two known boundary maps match.
            let (first, last) = (cells[0] - 1, cells[d] - i64::from(self.closed));
            for (k, rank) in [(0, first), (1, first), (d - 1, last), (d, last)] {
                cells[k] -= rank;
            }
        }
        let middle = |k: usize| if (1..d).contains(&k) { cells[k] } else { 0 };
        let bound = |k: usize| match (1..d).contains(&k) {
            true => [(cells[k] - middle(k - 1) - middle(k + 1)).max(0), cells[k]],
            false => [cells[k]; 2],
        };
        let dual = |k: usize| {
            let ([a, b], [c, e]) = (bound(k), bound(if self.closed { d - k } else { k }));
            [a.max(c), b.min(e)]
        };
        let bounds: Vec<_> = (0..=d).map(dual).collect();
        let odd = self.closed && d % 2 == 1 && self.euler_characteristic() != 0;
        if odd || bounds.iter().any(|[low, high]| low > high) {
            return Err(inconsistent(
                "the critical points break the Morse inequalities or Poincaré duality",
            ));
        }
        Ok(bounds.iter().map(|pair| pair.map(|b| b as usize)).collect())
    }
}

/// The connected components, from paths between the critical points.
pub(super) fn components(set: &CriticalSet, control: &Control) -> Result<Vec<Component>> {
    let (d, count) = (set.stratum.dimension(), set.points.len());
    let mut starts = Vec::new();
    for (i, point) in set.points.iter().enumerate() {
        starts.extend((point.index > 0).then_some((i, 0, 1.0)));
        starts.extend((point.index == 1).then_some((i, 0, -1.0)));
        if point.index + 1 == d {
            starts.extend([(i, d - 1, 1.0), (i, d - 1, -1.0)]);
        }
    }
    let follow = |&(from, axis, side): &(usize, usize, f64)| {
        set.follow(set.departure(from, axis, side), control, |_| ())
    };
    let ends = starts.iter().par_map(follow).collect::<Result<Vec<_>>>()?;
    // The last element stands for the ceiling.
    let (mut falling, mut rising) = (Partition::new(count), Partition::new(count + 1));
    for (&(from, axis, _), &end) in starts.iter().zip(&ends) {
        match end {
            End::Critical(to) if axis < set.points[from].index => falling.join(from, to),
            End::Critical(to) => rising.join(from, to),
            End::Ceiling => rising.join(from, count),
            End::Singular(_) => return Err(inconsistent("a path ran into a singular point")),
        };
    }
    let mut components = Vec::new();
    for lowest in (0..count).filter(|&i| falling.class(i) == i) {
        let members: Vec<_> = (0..count).filter(|&i| falling.class(i) == lowest).collect();
        let upper = members.iter().filter(|&&i| set.points[i].index + 1 >= d);
        let mut classes: Vec<_> = upper.map(|&i| rising.class(i)).collect();
        classes.dedup();
        let closed = classes.iter().any(|&class| class != rising.class(count));
        if classes.len() > 1 || closed && falling.class(classes[0]) != lowest {
            return Err(inconsistent(
                "rising and falling paths disagree on the components",
            ));
        }
        let mut counts = vec![0; d + 1];
        members
            .iter()
            .for_each(|&i| counts[set.points[i].index] += 1);
        components.push(Component {
            summit: members[members.len() - 1],
            counts,
            closed,
        });
    }
    Ok(components)
}

/// The Betti numbers of a variety whose only singular points are isolated.
pub(super) fn numbers(set: &CriticalSet, control: &Control) -> Result<Numbers> {
    let mut isolated = vec![0; set.stratum.dimension() + 1];
    isolated[0] = if set.stratum.omits_isolated {
        0
    } else {
        set.singular.len()
    };
    let mut numbers = Numbers::known(&isolated, true);
    for component in components(set, control)? {
        numbers.add(&Numbers {
            bounds: component.bounds()?,
            euler_characteristic: component.euler_characteristic(),
            closed: component.closed,
        });
    }
    Ok(numbers)
}
