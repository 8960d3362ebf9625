//! The ranges of ε over which the Betti numbers stand still.

use lav_core::sort::Arrange;

use crate::Barcode;
use crate::thresholds::FLICKER;

/// A component of fewer points has no shape of its own: they are strays.
const LEAST_COMPONENT: usize = 4;

/// Where more than one point in this many is a stray, the sample is still dust.
const STRAY_SHARE: usize = 50;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Plateau {
    pub(crate) from: f64,
    pub(crate) to: f64,
    /// The Betti numbers, without strays.
    pub(crate) numbers: Vec<usize>,
    /// The points that are still strays at its end.
    pub(crate) strays: usize,
}

impl Plateau {
    pub(crate) fn ratio(&self) -> f64 {
        self.to / self.from
    }
}

/// The plateaus of barcodes of one sample with ever fewer landmarks and greater thresholds. Each
/// barcode speaks for the scales that the finer ones before it do not reach.
pub(crate) fn plateaus(ladder: &[&Barcode]) -> Vec<Plateau> {
    let mut found = Vec::new();
    let mut from = 0.0;
    for (i, barcode) in ladder.iter().enumerate() {
        let to = if i + 1 < ladder.len() {
            certain_until(barcode)
        } else {
            barcode.outline.end
        };
        extend(&mut found, barcode, barcode.outline.start.max(from), to);
        from = to.max(from);
    }
    found
}

/// Whether a bar born just before the threshold is a flicker shows only in a coarser barcode.
pub(crate) fn certain_until(barcode: &Barcode) -> f64 {
    let end = barcode.outline.end;
    let open = barcode.bars[1..]
        .iter()
        .flatten()
        .filter(|bar| bar.death.is_infinite());
    open.map(|bar| bar.birth)
        .filter(|birth| birth * FLICKER.get() > end)
        .fold(end, f64::min)
}

/// A change in one tally: the Betti numbers by dimension, and after them the strays.
struct Event {
    at: f64,
    tally: usize,
    change: isize,
}

fn extend(found: &mut Vec<Plateau>, barcode: &Barcode, mut from: f64, end: f64) {
    let dims = barcode.bars.len();
    let mut events = Vec::new();
    let mut bar = |birth: f64, death: f64, tally: usize, size: isize| {
        events.push(Event {
            at: birth,
            tally,
            change: size,
        });
        events.push(Event {
            at: death,
            tally,
            change: -size,
        });
    };
    for &(death, weight) in &barcode.outline.components {
        if weight < LEAST_COMPONENT {
            bar(0.0, death, dims, weight as isize);
        } else {
            bar(0.0, death, 0, 1);
        }
    }
    for (dim, bars) in barcode.bars.iter().enumerate().skip(1) {
        for lasting in bars
            .iter()
            .filter(|bar| bar.death >= FLICKER.get() * bar.birth)
        {
            bar(lasting.birth, lasting.death, dim, 1);
        }
    }
    events.arrange_by(|a, b| a.at.total_cmp(&b.at));

    let components = &barcode.outline.components;
    let survivors = components
        .iter()
        .filter(|component| component.0.is_infinite());
    let points: usize = survivors.map(|component| component.1).sum();
    let mut tallies = vec![0; dims + 1];
    for event in events {
        let to = event.at.min(end);
        if to > from {
            let strays = tallies[dims] as usize;
            if tallies[0] > 0 && strays * STRAY_SHARE <= points {
                let numbers: Vec<usize> = tallies[..dims].iter().map(|&n| n as usize).collect();
                match found.last_mut() {
                    Some(last) if last.to == from && last.numbers == numbers => {
                        (last.to, last.strays) = (to, strays)
                    }
                    _ => found.push(Plateau {
                        from,
                        to,
                        numbers,
                        strays,
                    }),
                }
            }
            from = to;
        }
        tallies[event.tally] += event.change;
    }
}
