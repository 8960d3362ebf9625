//! A point cloud as a finite metric space.
//!
//! The Euclidean distance is ‖u − v‖. The Fubini–Study distance is arccos |⟨u, v⟩| for unit vectors;
//! since arccos loses half the digits near 1, it is computed as 2 arcsin(c/2) from the chord
//! c = min ‖u ∓ v‖. Searches compare squared chords and convert only what they return.

use std::sync::OnceLock;

use lav_core::{Control, PointCloud, Result, ensure, numeric};

use crate::tiles::{self, LANES, Tiles};
use crate::tree::Tree;

/// A cloud prepared for distance work. Every length it takes or gives is in one unit: that of the
/// data (radians if projective), or the diameter after [`Space::scaled`].
///
/// Methods panic on a point index that is out of range, as slices do.
#[derive(Debug, Clone)]
pub struct Space {
    /// Unit vectors if projective. Otherwise (x − `offset`) / `unit`, which is exact and of size
    /// about 1, so that squares neither overflow nor underflow.
    rows: Vec<f64>,
    offset: Vec<f64>,
    unit: f64,
    projective: bool,
    /// What lengths between `rows` are divided by.
    divisor: f64,
    scaled: bool,
    /// Whether a large cloud may go without a proof of its diameter.
    pub(crate) rough: bool,
    pub(crate) control: Control,
    tiles: OnceLock<Tiles>,
    tree: OnceLock<Tree>,
    /// The greatest squared chord, and whether it is proven so.
    pub(crate) widest: OnceLock<(f64, bool)>,
}

impl Space {
    /// The cloud with the Euclidean distance, or the Fubini–Study distance if it is projective.
    pub fn new(cloud: &PointCloud) -> Self {
        let (offset, unit) = if cloud.is_projective() {
            (vec![0.0; cloud.width()], 1.0)
        } else {
            exact_frame(cloud)
        };
        let mut space = Self {
            rows: Vec::new(),
            offset,
            unit,
            projective: cloud.is_projective(),
            divisor: 1.0,
            scaled: false,
            rough: false,
            control: Control::new(),
            tiles: OnceLock::new(),
            tree: OnceLock::new(),
            widest: OnceLock::new(),
        };
        space.rows = space.place(cloud);
        space
    }

    /// Lets long methods be stopped, and report their progress.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// For work that needs the diameter only as a unit: that of a large cloud is not proven.
    #[doc(hidden)]
    #[must_use]
    pub fn rough_diameter(mut self) -> Self {
        self.rough = true;
        self
    }

    /// The same space with distances divided by its diameter. An error if all points are equal.
    pub fn scaled(mut self) -> Result<Self> {
        let diameter = self.arc(self.widest()?.0);
        ensure!(
            diameter > 0.0,
            "distances cannot be scaled: at least two different points are needed"
        );
        (self.divisor, self.scaled) = (diameter, true);
        Ok(self)
    }

    /// What a distance of 1 is in the units of the data: the diameter if scaled, else 1.
    pub fn scale(&self) -> f64 {
        if self.scaled {
            self.divisor * self.unit
        } else {
            1.0
        }
    }

    /// The number of points, at least 1.
    #[expect(clippy::len_without_is_empty, reason = "a cloud is never empty")]
    #[inline]
    pub fn len(&self) -> usize {
        self.rows.len() / self.width()
    }

    /// Whether distances are angles between lines.
    #[inline]
    pub fn is_projective(&self) -> bool {
        self.projective
    }

    /// The distance between points `i` and `j`.
    #[inline]
    pub fn distance(&self, i: usize, j: usize) -> f64 {
        self.length_of(self.squared_chord(i, j))
    }

    /// Fills `out` with the distances from point `i` to the points `first..first + out.len()`.
    /// They equal [`Space::distance`] bit for bit.
    pub fn row(&self, i: usize, first: usize, out: &mut [f64]) {
        self.squared_chords(i, first, out);
        tiles::vectorised(
            #[inline(always)]
            || {
                for x in out {
                    *x = self.length_of(*x);
                }
            },
        );
    }

    /// The number of coordinates of a point.
    #[doc(hidden)]
    #[inline]
    pub fn width(&self) -> usize {
        self.offset.len()
    }

    /// Point `i` in the coordinates that chords are measured in: a unit vector if projective, else
    /// the data shifted and rescaled to size about 1.
    #[doc(hidden)]
    #[inline]
    pub fn coordinates(&self, i: usize) -> &[f64] {
        &self.rows[i * self.width()..][..self.width()]
    }

    /// A cheap increasing function of the distance; [`Space::length_of`] converts it.
    #[doc(hidden)]
    #[inline]
    pub fn squared_chord(&self, i: usize, j: usize) -> f64 {
        let (u, v) = (self.coordinates(i), self.coordinates(j));
        let direct = numeric::squared_distance(u, v);
        if self.projective {
            direct.min(u.iter().zip(v).map(|(x, y)| (x + y) * (x + y)).sum())
        } else {
            direct
        }
    }

    /// As [`Space::row`], but squared chords.
    #[doc(hidden)]
    pub fn squared_chords(&self, i: usize, first: usize, out: &mut [f64]) {
        let points = (self.tiles)
            .get_or_init(|| Tiles::new(self.rows.chunks_exact(self.width()), self.width()));
        self.fill(points, i, first, out);
    }

    /// As [`Space::squared_chords`], but to the points in an order that keeps near ones together.
    #[doc(hidden)]
    pub fn squared_chords_nearby(&self, i: usize, first: usize, out: &mut [f64]) {
        self.fill(&self.tree().points, i, first, out);
    }

    fn fill(&self, points: &Tiles, i: usize, first: usize, out: &mut [f64]) {
        assert!(
            first + out.len() <= self.len(),
            "the row runs past the last point"
        );
        let query = self.coordinates(i);
        lav_core::work::count([out.len(), query.len()]);
        tiles::vectorised(
            #[inline(always)]
            || {
                let mut done = 0;
                while done < out.len() {
                    let (tile, lane) = ((first + done) / LANES, (first + done) % LANES);
                    let values = tiles::to_points(points.tile(tile), query, self.projective);
                    let count = (LANES - lane).min(out.len() - done);
                    if count == LANES {
                        out[done..done + LANES].copy_from_slice(&values);
                    } else {
                        out[done..done + count].copy_from_slice(&values[lane..lane + count]);
                    }
                    done += count;
                }
            },
        );
    }

    /// The distance that a squared chord stands for.
    #[doc(hidden)]
    #[inline(always)]
    pub fn length_of(&self, squared_chord: f64) -> f64 {
        if self.scaled {
            self.arc(squared_chord) / self.divisor
        } else {
            self.arc(squared_chord) * self.unit
        }
    }

    /// The greatest squared chord that stands for a distance of at most `length` ≥ 0.
    #[doc(hidden)]
    pub fn squared_chord_of(&self, length: f64) -> f64 {
        // Bisection on the bits inverts the rounded function exactly, so no pair on the rim is lost.
        let (mut within, mut beyond) = (0, f64::MAX.to_bits());
        while beyond - within > 1 {
            let middle = within + (beyond - within) / 2;
            if self.length_of(f64::from_bits(middle)) <= length {
                within = middle;
            } else {
                beyond = middle;
            }
        }
        f64::from_bits(within)
    }

    #[inline(always)]
    fn arc(&self, squared_chord: f64) -> f64 {
        if self.projective {
            (2.0 * (0.5 * squared_chord.min(4.0).sqrt()).asin()).min(std::f64::consts::FRAC_PI_2)
        } else {
            squared_chord.sqrt()
        }
    }

    pub(crate) fn rows(&self) -> &[f64] {
        &self.rows
    }

    pub(crate) fn tree(&self) -> &Tree {
        // Not built inside `get_or_init`: a rayon thread waiting there could steal a task that
        // asks for the same tree.
        self.tree.get().unwrap_or_else(|| {
            let tree = Tree::new(&self.rows, self.width(), self.projective);
            self.tree.get_or_init(|| tree)
        })
    }

    /// The points of a cloud in the coordinates of this space.
    pub(crate) fn place(&self, cloud: &PointCloud) -> Vec<f64> {
        let mut rows = cloud.as_flat().to_vec();
        for row in rows.chunks_exact_mut(self.width()) {
            if self.projective {
                // One sign for ±u keeps near points in near boxes. Dividing by the largest entry
                // first makes exact multiples of a row equal, whatever their size.
                let top = row
                    .iter()
                    .fold(0.0_f64, |top, &x| if x.abs() > top.abs() { x } else { top });
                row.iter_mut().for_each(|x| *x /= top);
                numeric::normalize(row);
            } else {
                for (x, offset) in row.iter_mut().zip(&self.offset) {
                    *x = (*x - offset) / self.unit;
                }
            }
        }
        rows
    }
}

/// An offset and a unit that bring the cloud to size about 1 without rounding: the unit is a power
/// of two, and a column is shifted only if its values are within a factor of two (Sterbenz's lemma).
fn exact_frame(cloud: &PointCloud) -> (Vec<f64>, f64) {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    let mut ranges: Vec<(f64, f64)> = cloud.point(0).iter().map(|&x| (x, x)).collect();
    for point in cloud.points() {
        for ((low, high), &x) in ranges.iter_mut().zip(point) {
            (*low, *high) = (low.min(x), high.max(x));
        }
    }
    let mut size = f64::MIN_POSITIVE;
    let mut offsets = Vec::with_capacity(ranges.len());
    for (low, high) in ranges {
        let narrow = (low > 0.0 && high / 2.0 <= low) || (high < 0.0 && low / 2.0 >= high);
        let offset = if narrow { low } else { 0.0 };
        size = size.max((high - offset).abs()).max((low - offset).abs());
        offsets.push(offset);
    }
    (offsets, f64::from_bits(size.to_bits() & EXPONENT_BITS))
}
