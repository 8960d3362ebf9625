//! Betti numbers read from barcodes.
//!
//! Between the dust at small ε and the blob at large ε, a well sampled shape shows as a *plateau*: a
//! range over which no lasting bar begins or ends. Coarser plateaus may follow (Trott's four ovals
//! merge into one loop), so the answer is the first that sampling cannot explain. Plateaus are
//! measured by the ratio of their ends, which does not depend on units.

pub(crate) mod corners;
pub(crate) mod plateau;
pub(crate) mod thickness;

use std::fmt;

use self::plateau::Plateau;
use crate::barcode::Barcode;
use crate::thresholds::{CONVINCING_GROWTH, DUST_RATIO, REPORTED_GROWTH, SOLID_RATIO};

/// How well a barcode supports its Betti numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Strength {
    /// No range of ε supports any numbers.
    Undetermined,
    /// The numbers are the best reading, but there is a stated doubt.
    Suggestive,
    /// The range is long, the sample is dense all over, and the shape is closed.
    Convincing,
}

impl Strength {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Undetermined => "undetermined",
            Self::Suggestive => "suggestive",
            Self::Convincing => "convincing",
        }
    }
}

/// Betti numbers with their evidence. It prints as a sentence.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The numbers from dimension 0 up; `None` if undetermined.
    pub numbers: Option<Vec<usize>>,
    /// The range of ε over which they hold, apart from flickers and stray points.
    pub range: Option<(f64, f64)>,
    /// How far they can be trusted.
    pub strength: Strength,
    /// Why the reading is not convincing, as a clause that can follow "because".
    pub doubt: Option<String>,
}

impl Reading {
    /// Lowers a convincing reading to a suggestive one.
    pub(crate) fn question(&mut self, doubt: &str) {
        if self.strength == Strength::Convincing {
            (self.strength, self.doubt) = (Strength::Suggestive, Some(doubt.into()));
        }
    }

    pub(crate) fn undetermined(reason: impl Into<String>) -> Self {
        Self {
            numbers: None,
            range: None,
            strength: Strength::Undetermined,
            doubt: Some(reason.into()),
        }
    }
}

impl Barcode {
    /// The Betti numbers of the sampled shape, as far as this barcode alone shows them. Where the
    /// points are at hand, [`crate::Betti::read`] also checks them.
    pub fn reading(&self) -> Reading {
        read_alone(self)
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Some(numbers), Some((from, to))) = (&self.numbers, self.range) {
            let digits = (2.0 - to.log10().floor()).max(0.0) as usize;
            write!(
                f,
                "{} for ε from {from:.digits$} to {to:.digits$}: ",
                list(numbers)
            )?;
        }
        f.write_str(self.strength.name())?;
        self.doubt
            .iter()
            .try_for_each(|doubt| write!(f, ", because {doubt}"))
    }
}

fn list(numbers: &[usize]) -> String {
    let numbers: Vec<_> = numbers.iter().map(usize::to_string).collect();
    numbers.join(", ")
}

struct Judge {
    /// The dimension of the variety, if it is known.
    dimension: Option<usize>,
    crowded: [f64; 2],
    /// When the first hole too marked for dust is filled in. A blob after that is not the shape.
    first_filling: f64,
}

/// The highest dimension with a class.
fn top(numbers: &[usize]) -> usize {
    numbers.iter().rposition(|&b| b > 0).unwrap_or(0)
}

impl Judge {
    fn dimension(&self, plateau: &Plateau) -> usize {
        self.dimension.unwrap_or_else(|| top(&plateau.numbers))
    }

    /// Every compact variety has a class mod 2 in its own dimension, on each component (Borel and
    /// Haefliger). Sampling gaps puncture it, so a closed plateau has none.
    fn is_closed(&self, plateau: &Plateau) -> bool {
        let dim = self.dimension(plateau);
        (dim > 0 || self.dimension.is_some())
            && plateau
                .numbers
                .get(dim)
                .is_some_and(|&b| b >= plateau.numbers[0])
    }

    fn growth(&self, plateau: &Plateau) -> f64 {
        plateau.ratio().powi(self.dimension(plateau).max(1) as i32)
    }

    /// Whether the plateau is more than the last few gaps of the sample closing.
    fn stands(&self, plateau: &Plateau) -> bool {
        let long = if top(&plateau.numbers) == 0 {
            plateau.ratio() >= SOLID_RATIO.get() && plateau.from < self.first_filling
        } else if self.is_closed(plateau) {
            self.growth(plateau) >= REPORTED_GROWTH.get()
        } else {
            plateau.ratio() >= REPORTED_GROWTH.get()
        };
        long && plateau.to >= self.crowded[0]
    }

    /// Whether `next` is `first` with a gap in the sampling closed, which adds a top class.
    fn mends(&self, first: &Plateau, next: &Plateau) -> bool {
        let dim = self.dimension(next);
        let gains = next.numbers[0] == first.numbers[0] && next.numbers[dim] > first.numbers[dim];
        let open = !self.is_closed(first) || (gains && self.doubt(first, None).is_some());
        open && self.is_closed(next) && next.ratio() > first.ratio()
    }

    fn doubt(&self, plateau: &Plateau, rival: Option<&Plateau>) -> Option<String> {
        let dim = self.dimension(plateau);
        Some(if self.dimension.is_none() && plateau.numbers.len() == 1 {
            "only the components were computed".into()
        } else if !self.is_closed(plateau) {
            let sign = if dim == 0 {
                "there are no holes".into()
            } else {
                format!("some component has no class in dimension {dim}")
            };
            format!(
                "{sign}: the shape has a boundary, or the sample covers only a part of it or is too coarse for it"
            )
        } else if let Some(rival) = rival {
            format!("a finer scale reads {}", list(&rival.numbers))
        } else if plateau.strays > 0 {
            format!(
                "{} stray point{} left out",
                plateau.strays,
                if plateau.strays == 1 {
                    " was"
                } else {
                    "s were"
                }
            )
        } else if self.growth(plateau) < CONVINCING_GROWTH.get() {
            "the range is short; more points would lengthen it".into()
        } else if plateau.to < self.crowded[1] {
            "parts of the sample are sparse at this scale".into()
        } else {
            return None;
        })
    }
}

/// Reads one barcode without the points behind it.
fn read_alone(barcode: &Barcode) -> Reading {
    let mut reading = read(&[barcode], None);
    // A smooth curve has no small loops, so any that came and went are a sign of thickness.
    if let (Some(numbers), Some((from, _))) = (&reading.numbers, reading.range)
        && top(numbers) == 1
        && barcode.bars[1].iter().any(|bar| bar.death <= from)
    {
        reading.question(thickness::THICK);
    }
    reading
}

/// Reads barcodes of one sample, finest first.
pub(crate) fn read(ladder: &[&Barcode], dimension: Option<usize>) -> Reading {
    let crowded = |i: usize| {
        ladder
            .iter()
            .map(|barcode| barcode.outline.crowded[i])
            .fold(f64::INFINITY, f64::min)
    };
    let holes = ladder
        .iter()
        .flat_map(|barcode| barcode.bars[1..].iter().flatten());
    let sparse = crowded(1);
    let marked = holes.filter(|bar| bar.death >= sparse.max(DUST_RATIO.get() * bar.birth));
    let judge = Judge {
        first_filling: marked.map(|bar| bar.death).fold(f64::INFINITY, f64::min),
        dimension,
        // The points of a finite variety have no neighbours but their own copies.
        crowded: [0, 1].map(|i| {
            if dimension == Some(0) {
                0.0
            } else {
                crowded(i)
            }
        }),
    };
    let plateaus = plateau::plateaus(ladder);
    let standing: Vec<_> = plateaus
        .iter()
        .filter(|plateau| judge.stands(plateau))
        .collect();
    let Some(&first) = standing.first() else {
        let cut = ladder.last().is_some_and(|last| !last.outline.complete);
        return Reading::undetermined(if cut {
            "no range of ε below the threshold has steady Betti numbers"
        } else {
            "the holes left by sampling last until the sample is one blob; more points are needed"
        });
    };
    let (chosen, rival) = match standing.get(1).filter(|next| judge.mends(first, next)) {
        Some(&next) => (
            next,
            Some(first).filter(|first| first.ratio() >= SOLID_RATIO.get()),
        ),
        None => (first, None),
    };
    let doubt = judge.doubt(chosen, rival);
    Reading {
        numbers: Some(chosen.numbers.clone()),
        range: Some((chosen.from, chosen.to)),
        strength: if doubt.is_some() {
            Strength::Suggestive
        } else {
            Strength::Convincing
        },
        doubt,
    }
}
