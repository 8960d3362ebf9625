//! The critical simplices of one edge, found by walking its tree of [`super::matching`] on bitsets.
//!
//! A simplex of dimension k lies k − 1 levels down. The simplices one dimension above the last bars
//! can only end bars, so any that span the same boundaries will do: one for each component of the
//! set at the last level, other than the component of its apex.

use lav_core::Result;

use super::bits::{self, Rows};
use crate::budget::Budget;

/// A critical simplex: an edge, and `others` further vertices.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) time: u32,
    pub(crate) others: u32,
    start: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Cells {
    pub(crate) list: Vec<Cell>,
    vertices: Vec<u32>,
    /// The bytes set aside for these in the budget.
    pub(crate) held: usize,
}

impl Cells {
    pub(crate) fn others(&self, cell: Cell) -> &[u32] {
        &self.vertices[cell.start..][..cell.others as usize]
    }

    fn push(&mut self, time: u32, path: &[u32], names: Option<&[u32]>) {
        self.list.push(Cell {
            time,
            others: path.len() as u32,
            start: self.vertices.len(),
        });
        let name = |&x: &u32| names.map_or(x, |names| names[x as usize]);
        self.vertices.extend(path.iter().map(name));
    }

    /// Joins the finds of all threads, in order of time and then of dimension.
    pub(crate) fn merge(parts: impl Iterator<Item = Self>) -> Self {
        let mut all = Self::default();
        for part in parts {
            let shift = all.vertices.len();
            all.list.extend(part.list.iter().map(|&cell| Cell {
                start: cell.start + shift,
                ..cell
            }));
            all.vertices.extend(part.vertices);
            all.held += part.held;
        }
        all.list.sort_by_key(|cell| (cell.time, cell.others));
        all
    }
}

/// One edge to walk: its rank, its ends among the rows, and the vertex behind each row if they differ.
#[derive(Clone, Copy)]
pub(crate) struct Visit<'a> {
    pub(crate) time: u32,
    pub(crate) ends: [u32; 2],
    pub(crate) names: Option<&'a [u32]>,
    /// Whether a class of the last dimension may be alive, so that simplices above it matter.
    pub(crate) killers: bool,
}

/// The scratch space and the finds of one thread.
#[derive(Debug, Default)]
pub(crate) struct Walker {
    /// The last dimension of bars, less 1.
    depth: usize,
    /// Per level two sets: the vertices added so far, and those still to add.
    levels: Vec<u64>,
    path: Vec<u32>,
    pub(crate) cells: Cells,
    pub(crate) work: u64,
}

impl Walker {
    pub(crate) fn new(max_dim: usize) -> Self {
        Self {
            depth: max_dim - 1,
            ..Self::default()
        }
    }

    /// Makes room for rows of `words`.
    pub(crate) fn fit(&mut self, words: usize) {
        self.levels.resize((2 * self.depth + 4) * words, 0);
    }

    /// Reports the work and the memory used so far.
    pub(crate) fn settle(&mut self, budget: &Budget) -> Result<()> {
        let cells = &mut self.cells;
        // Merging and sorting each make a copy.
        let bytes = 3 * (16 * cells.list.len() + 4 * cells.vertices.len());
        budget.grow(&mut cells.held, bytes, "the critical simplices")?;
        budget.spend(std::mem::take(&mut self.work))
    }

    /// Finds the critical simplices of an edge, given the graph just before it.
    #[inline(always)]
    pub(crate) fn walk(&mut self, rows: Rows<'_>, visit: Visit<'_>, budget: &Budget) -> Result<()> {
        // Without a class to kill, an edge matters to dimension 1 only if its link is empty.
        let [u, v] = visit.ends;
        if self.depth == 0 && !visit.killers && bits::meets_soon(rows.of(u), rows.of(v)) {
            self.work += 2;
            return Ok(());
        }
        let found = self.cells.list.len();
        self.descend(rows, visit, budget)?;
        // A class born with this edge may die with it too.
        let last = |cell: &Cell| cell.others as usize == self.depth;
        if !visit.killers && self.cells.list[found..].iter().any(last) {
            self.cells.list.truncate(found);
            self.revisit(rows, visit, budget)?;
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn revisit(&mut self, rows: Rows<'_>, visit: Visit<'_>, budget: &Budget) -> Result<()> {
        self.descend(
            rows,
            Visit {
                killers: true,
                ..visit
            },
            budget,
        )
    }

    #[inline(always)]
    fn descend(&mut self, rows: Rows<'_>, visit: Visit<'_>, budget: &Budget) -> Result<()> {
        let words = rows.words;
        let [u, v] = visit.ends;
        self.path.clear();
        let mut occupied = bits::intersect(&mut self.levels[..words], rows.of(u), rows.of(v));
        loop {
            // Enter the node at the end of the path, whose set lies ready.
            self.work += 2;
            let level = self.path.len();
            let (set, above) = self.levels[2 * level * words..].split_at_mut(words);
            let waiting = &mut above[..words];
            let mut open = false;
            if !occupied {
                self.cells.push(visit.time, &self.path, visit.names);
            } else if level < self.depth {
                let (apex, dominates) = bits::apex(rows, set, waiting, &mut self.work);
                if !dominates {
                    for ((set, waiting), row) in set.iter_mut().zip(waiting).zip(rows.of(apex)) {
                        *waiting = *set & !row;
                        *set &= row;
                    }
                    open = true;
                }
            } else if visit.killers {
                self.components(rows, visit);
            }
            if self.work > Budget::BATCH {
                self.settle(budget)?;
            }
            if !open && self.path.pop().is_none() {
                return Ok(());
            }
            // Go on to the next vertex that waits, here or further up.
            loop {
                let (set, above) = self.levels[2 * self.path.len() * words..].split_at_mut(words);
                let (waiting, child) = above.split_at_mut(words);
                if let Some(x) = bits::first(waiting) {
                    occupied = bits::intersect(&mut child[..words], set, rows.of(x));
                    bits::flip(waiting, x);
                    bits::flip(set, x);
                    self.path.push(x);
                    break;
                }
                if self.path.pop().is_none() {
                    return Ok(());
                }
            }
        }
    }

    /// Records one simplex for each component of the last level's set but that of its apex.
    #[inline(always)]
    fn components(&mut self, rows: Rows<'_>, visit: Visit<'_>) {
        let words = rows.words;
        let (set, above) = self.levels[2 * self.depth * words..].split_at_mut(words);
        let (rest, above) = above.split_at_mut(words);
        let reached = &mut above[..words];
        rest.copy_from_slice(set);
        let seed = bits::first(set).unwrap_or_default();
        if !remove_component(rows, seed, rest, reached, &mut self.work) {
            return;
        }
        let (apex, _) = bits::apex(rows, set, rest, &mut self.work);
        remove_component(rows, apex, set, reached, &mut self.work);
        while let Some(x) = bits::first(set) {
            self.path.push(x);
            self.cells.push(visit.time, &self.path, visit.names);
            self.path.pop();
            remove_component(rows, x, set, reached, &mut self.work);
        }
    }
}

/// Removes the component of `seed` from `rest`, and says whether anything is left. Each vertex found
/// to touch the component brings all its neighbours along, so a few rows usually cover the set.
#[inline(always)]
fn remove_component(
    rows: Rows<'_>,
    seed: u32,
    rest: &mut [u64],
    reached: &mut [u64],
    work: &mut u64,
) -> bool {
    reached.fill(0);
    if !bits::transfer(rest, reached, rows.of(seed)) {
        return false;
    }
    loop {
        let mut grown = false;
        for i in 0..rest.len() {
            let mut word = rest[i];
            while word != 0 {
                *work += 2;
                let row = rows.of(64 * i as u32 + word.trailing_zeros());
                if bits::meets(row, reached) {
                    if !bits::transfer(rest, reached, row) {
                        return false;
                    }
                    grown = true;
                }
                word &= (word - 1) & rest[i];
            }
        }
        if !grown {
            return true;
        }
    }
}
