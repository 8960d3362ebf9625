//! Sets of vertices as rows of bits. Everything is inlined into a caller that has chosen its vector
//! instructions.

/// A graph as a square of bits, in which every vertex is its own neighbour.
#[derive(Debug, Clone, Default)]
pub(crate) struct BitGraph {
    pub(crate) words: usize,
    pub(crate) bits: Vec<u64>,
}

impl BitGraph {
    /// The length of a row: one that has its own compiled kernel, or whole 512-bit vectors.
    pub(crate) fn words_for(points: usize) -> usize {
        match points.div_ceil(64) {
            ..=2 => 2,
            3..=4 => 4,
            words => words.next_multiple_of(8),
        }
    }

    /// Becomes the graph without edges on `points` vertices.
    pub(crate) fn reset(&mut self, points: usize) {
        self.words = Self::words_for(points);
        self.bits.clear();
        self.bits.resize(points * self.words, 0);
        for i in 0..points {
            self.bits[i * self.words + i / 64] |= 1 << (i % 64);
        }
    }

    /// Adds an edge that is absent, or removes one that is present.
    #[inline(always)]
    pub(crate) fn toggle(&mut self, [a, b]: [u32; 2]) {
        let (a, b) = (a as usize, b as usize);
        self.bits[a * self.words + b / 64] ^= 1 << (b % 64);
        self.bits[b * self.words + a / 64] ^= 1 << (a % 64);
    }

    pub(crate) fn row(&self, vertex: u32) -> &[u64] {
        &self.bits[vertex as usize * self.words..][..self.words]
    }

    /// The rows, for a kernel compiled for `W` words, or for any number if `W` is 0.
    #[inline(always)]
    pub(crate) fn rows<const W: usize>(&self) -> Rows<'_> {
        Rows {
            words: if W == 0 { self.words / 8 * 8 } else { W },
            bits: &self.bits,
        }
    }
}

/// Calls `$kernel` with the constant `W` that suits rows of `$words`, under the best vector
/// instructions of this processor.
macro_rules! for_width {
    ($words:expr, |$w:ident| $kernel:expr) => {
        $crate::engine::bits::for_width!(@ $words, $w, $kernel, 2 => 2, 4 => 4, 8 => 8, _ => 0)
    };
    (@ $words:expr, $w:ident, $kernel:expr, $($pattern:pat => $width:literal),*) => {
        match $words {
            $($pattern => {
                const $w: usize = $width;
                pulp::Arch::new().dispatch(#[inline(always)] || $kernel)
            })*
        }
    };
}
pub(crate) use for_width;

#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub(crate) words: usize,
    bits: &'a [u64],
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub(crate) fn of(self, vertex: u32) -> &'a [u64] {
        &self.bits[vertex as usize * self.words..][..self.words]
    }
}

/// The least vertex of a set.
#[inline(always)]
pub(crate) fn first(set: &[u64]) -> Option<u32> {
    for (i, &word) in set.iter().enumerate() {
        if word != 0 {
            return Some(64 * i as u32 + word.trailing_zeros());
        }
    }
    None
}

/// The greatest vertex of `set` outside `row`.
#[inline(always)]
pub(crate) fn last_outside(set: &[u64], row: &[u64]) -> Option<u32> {
    for i in (0..set.len()).rev() {
        let word = set[i] & !row[i];
        if word != 0 {
            return Some(64 * i as u32 + word.ilog2());
        }
    }
    None
}

/// Sets `out` to a ∩ b, and says whether that has a vertex.
#[inline(always)]
pub(crate) fn intersect(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let mut any = 0;
    for ((out, a), b) in out.iter_mut().zip(a).zip(b) {
        *out = a & b;
        any |= *out;
    }
    any != 0
}

/// Whether a ∩ b has a vertex.
#[inline(always)]
pub(crate) fn meets(a: &[u64], b: &[u64]) -> bool {
    let mut any = 0;
    for (a, b) in a.iter().zip(b) {
        any |= a & b;
    }
    any != 0
}

/// As [`meets`], but stopping at the first sign, for sets that nearly always do.
#[inline(always)]
pub(crate) fn meets_soon(a: &[u64], b: &[u64]) -> bool {
    /// As many words as the shortest row has.
    const STEP: usize = 2;
    let (a, b) = (a.as_chunks::<STEP>().0, b.as_chunks::<STEP>().0);
    a.iter().zip(b).any(|(a, b)| meets(a, b))
}

/// Moves the vertices of `row` from `from` to `to`, and says whether `from` has any left.
#[inline(always)]
pub(crate) fn transfer(from: &mut [u64], to: &mut [u64], row: &[u64]) -> bool {
    let mut any = 0;
    for ((from, to), row) in from.iter_mut().zip(to).zip(row) {
        *to |= *from & row;
        *from &= !row;
        any |= *from;
    }
    any != 0
}

#[inline(always)]
pub(crate) fn flip(set: &mut [u64], vertex: u32) {
    set[vertex as usize / 64] ^= 1 << (vertex % 64);
}

/// The apex of a nonempty set, as [`super::matching`] defines it, and whether it is joined to the
/// whole set. `candidates` is scratch space.
#[inline(always)]
pub(crate) fn apex(
    rows: Rows<'_>,
    set: &[u64],
    candidates: &mut [u64],
    work: &mut u64,
) -> (u32, bool) {
    candidates.copy_from_slice(set);
    let mut apex = 0;
    while let Some(candidate) = first(candidates) {
        *work += 2;
        apex = candidate;
        let Some(witness) = last_outside(set, rows.of(apex)) else {
            return (apex, true);
        };
        for (candidates, row) in candidates.iter_mut().zip(rows.of(witness)) {
            *candidates &= row;
        }
    }
    (apex, false)
}
