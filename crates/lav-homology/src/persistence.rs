//! The general route: persistence of a sample that follows the local feature size.
//!
//! Distances are measured in units of the local spacing, so one range of scales serves everywhere:
//! above the gaps of the net, and below the distance between sheets. The classes that last through
//! that range are the variety's (after Di Rocco, Eklund and Gäfvert, *Sampling and homology via
//! bottlenecks*). On a closed manifold Poincaré duality gives the upper half of the numbers.

use lav_core::{Control, Error, Result, Seed};
use lav_real::morse::{Net, Numbers, Stratum};
use lav_topo::{Distances, Rips};

use crate::tuning::{
    CHEAP_POINTS, FINER, HIGHEST, MEMORY, MOST_EDGES, MOST_POINTS, SCALES, SINGULAR_VOLUME,
    SMOOTH_FLOOR,
};

/// What one net shows.
pub(crate) struct Reading {
    pub betti: Vec<usize>,
    pub points: usize,
    /// The least and the greatest spacing.
    pub spacings: [f64; 2],
    /// Whether the spacing follows the feature size everywhere.
    pub resolved: bool,
    /// Whether the ball cuts the variety.
    pub cut: bool,
    /// Whether a second net, or Poincaré duality, bears the numbers out.
    pub confirmed: bool,
}

/// What is known before the net is built.
pub(crate) struct Task<'a> {
    pub strata: &'a [Stratum],
    /// Points on every connected component that is known.
    pub starts: Vec<Vec<f64>>,
    /// What the critical points show, if the variety is smooth and they were found.
    pub morse: Option<&'a Numbers>,
    pub seed: Seed,
    pub control: &'a Control,
}

impl Task<'_> {
    /// The numbers that a net shows within the Morse inequalities. An error says why there are none.
    pub(crate) fn read(&self) -> Result<Reading> {
        let first = match self.once(1.0) {
            Ok(first) if first.confirmed => return Ok(first),
            Err(Error::Numerical(_)) => None,
            first => Some(first?),
        };
        match (first, self.once(FINER)) {
            (Some(first), Err(Error::TooLarge(_) | Error::Numerical(_))) => Ok(first),
            (Some(first), Ok(second)) if first.betti != second.betti => Err(Error::Numerical(
                "two samples of different fineness disagree".into(),
            )),
            (first, second) => second.map(|second| Reading {
                confirmed: second.confirmed || first.is_some(),
                ..second
            }),
        }
    }

    fn once(&self, fineness: f64) -> Result<Reading> {
        let d = self.strata[0].dimension();
        if d > 2 * HIGHEST - 1 {
            return Err(Error::TooLarge(format!(
                "persistence is used up to dimension {}",
                2 * HIGHEST - 1
            )));
        }
        let floor = match self.morse {
            Some(_) => SMOOTH_FLOOR,
            None => fineness * SINGULAR_VOLUME.powf(1.0 / d.max(1) as f64),
        };
        let seed = self.seed.nth(fineness.to_bits());
        let net = Net::new(
            self.strata,
            &self.starts,
            (fineness, floor, MOST_POINTS),
            seed,
            self.control,
        )?;
        if net.size() == 0 {
            return Err(Error::Numerical(
                "no real point was found to sample from".into(),
            ));
        }
        let manifold = net.unresolved == 0 && !net.cut && self.strata.len() == 1;
        let top = match self.morse {
            // The Euler characteristic gives the middle number.
            Some(_) if manifold && d.is_multiple_of(2) => (d - 1) / 2,
            _ if manifold && d > 3 => d / 2,
            _ if manifold => d.min(2),
            _ => d,
        };
        let edges = net.edges(SCALES[1]);
        if top > HIGHEST || edges.len() > MOST_EDGES / top.max(1) {
            return Err(Error::TooLarge(format!(
                "the Rips complex on {} points is too large in dimension {top}",
                net.size()
            )));
        }
        let rips = Rips::new()
            .max_dim(top)
            .memory_budget(MEMORY)
            .control(self.control.clone());
        let barcode = rips.barcode_of_distances(&Distances::from_edges(net.size(), edges)?)?;
        let mut betti = barcode.betti_at(SCALES[1]);
        let born_late = |bar: &lav_topo::Bar| bar.birth > SCALES[0] && bar.death > SCALES[1];
        if barcode.bars.iter().flatten().any(born_late) {
            return Err(Error::Numerical(
                "the barcode of the sample has no steady range".into(),
            ));
        }
        betti.resize(d + 1, 0);
        let mut confirmed = false;
        if manifold {
            if (0..=top).any(|k| d - k <= top && betti[k] != betti[d - k]) {
                return Err(Error::Numerical(
                    "the barcode of the sample breaks Poincaré duality".into(),
                ));
            }
            confirmed = 2 * top > d && net.size() > CHEAP_POINTS;
            (0..=top).for_each(|k| betti[d - k] = betti[k]);
        }
        if let Some(morse) = self.morse {
            let lack =
                morse.euler_characteristic - Numbers::known(&betti, true).euler_characteristic;
            if manifold && d.is_multiple_of(2) && 2 * top < d {
                betti[d / 2] = lack.unsigned_abs() as usize;
            }
            let within = |(b, [low, high]): (&usize, &[usize; 2])| (low..=high).contains(&b);
            let euler = Numbers::known(&betti, true).euler_characteristic;
            if euler != morse.euler_characteristic || !betti.iter().zip(&morse.bounds).all(within) {
                return Err(Error::Numerical(
                    "the barcode of the sample breaks the Morse inequalities".into(),
                ));
            }
        }
        Ok(Reading {
            points: net.size(),
            spacings: net.spacings(),
            resolved: net.unresolved == 0,
            cut: net.cut,
            betti,
            confirmed,
        })
    }
}
