//! A k-d tree with sixteen children per node, for any number of coordinates and both metrics.
//!
//! The points are put in k-d order and tiled. Each level above holds the bounding boxes of the
//! tiles below, itself in tiles, so one vector kernel prunes sixteen subtrees. Where nothing can be
//! pruned, a search is a blocked scan with a small overhead.

use crate::tiles::{self, LANES, Lanes, Tiles};

/// Below this many points a split is not worth a task.
const PARALLEL_SPLIT: usize = 1 << 13;

/// What a search looks for.
pub(crate) trait Visitor {
    /// Whether the search is for far points. It then sees squared chords negated.
    const FAR: bool = false;

    /// Only squared chords below this are of interest. It may fall during the search.
    fn bound(&self) -> f64;

    /// Whether to pass over box `index` of `level`. Box i of level 0 holds tile i of the points.
    #[inline(always)]
    fn skips(&self, _level: usize, _index: usize) -> bool {
        false
    }

    /// Receives a point within the bound, by its position in the tree's order.
    fn meet(&mut self, position: usize, squared: f64);
}

/// Tiles yet to be searched, with a bound on each. Depth 0 is the points, depth 1 box level 0.
#[derive(Debug, Default)]
pub(crate) struct Stack(Vec<(f64, u32, u32)>);

#[derive(Debug, Clone)]
pub(crate) struct Tree {
    /// The index of the point at each position.
    pub(crate) order: Vec<usize>,
    pub(crate) points: Tiles,
    /// Low and high corners, level by level.
    boxes: Vec<(Tiles, Tiles)>,
    projective: bool,
}

impl Tree {
    pub(crate) fn new(rows: &[f64], width: usize, projective: bool) -> Self {
        let mut keyed: Vec<(f64, usize)> = (0..rows.len() / width).map(|i| (0.0, i)).collect();
        arrange(&mut keyed, rows, width);
        let order: Vec<usize> = keyed.iter().map(|&(_, i)| i).collect();
        let points = Tiles::new(order.iter().map(|&i| &rows[i * width..][..width]), width);
        let mut boxes: Vec<(Tiles, Tiles)> = Vec::new();
        loop {
            let (low, high) = boxes.last().map_or((&points, &points), |(l, h)| (l, h));
            if low.count() == 1 {
                break;
            }
            boxes.push((low.fold(f64::min), high.fold(f64::max)));
        }
        Self {
            order,
            points,
            boxes,
            projective,
        }
    }

    /// The number of levels of boxes.
    pub(crate) fn levels(&self) -> usize {
        self.boxes.len()
    }

    /// Shows `visitor` the points within its bound, promising boxes first. Returns the number of
    /// tiles it opened, as a measure of work.
    pub(crate) fn search(
        &self,
        query: &[f64],
        visitor: &mut impl Visitor,
        stack: &mut Stack,
    ) -> usize {
        let opened = tiles::vectorised(
            #[inline(always)]
            || self.descend(query, visitor, stack),
        );
        lav_core::work::count([opened, LANES, query.len()]);
        opened
    }

    #[inline(always)]
    fn descend<V: Visitor>(
        &self,
        query: &[f64],
        visitor: &mut V,
        Stack(stack): &mut Stack,
    ) -> usize {
        let mut opened = 0;
        stack.push((f64::NEG_INFINITY, self.boxes.len() as u32, 0));
        while let Some((least, depth, tile)) = stack.pop() {
            if least >= visitor.bound() {
                continue;
            }
            opened += 1;
            let (values, filled) = self.measure(query, depth as usize, tile as usize, V::FAR);
            let mut mask = tiles::below(&values, visitor.bound()) & ((1 << filled) - 1);
            let base = stack.len();
            while mask != 0 {
                let lane = mask.trailing_zeros() as usize % LANES;
                mask &= mask - 1;
                let (value, index) = (values[lane], tile as usize * LANES + lane);
                if depth == 0 {
                    if value < visitor.bound() {
                        visitor.meet(index, value);
                    }
                } else if !visitor.skips(depth as usize - 1, index) {
                    // The most promising child stays on top; sorting the others does not pay.
                    let top = stack.len();
                    stack.push((value, depth - 1, index as u32));
                    if top > base && stack[top - 1].0 <= value {
                        stack.swap(top - 1, top);
                    }
                }
            }
        }
        opened
    }

    /// The values of a tile's points or boxes, and how many it has.
    #[inline(always)]
    fn measure(&self, query: &[f64], depth: usize, tile: usize, far: bool) -> (Lanes, usize) {
        let (mut values, filled) = if depth == 0 {
            let values = tiles::to_points(self.points.tile(tile), query, self.projective);
            (values, self.points.filled(tile))
        } else {
            let (low, high) = &self.boxes[depth - 1];
            let values = if far {
                tiles::to_corners(low.tile(tile), high.tile(tile), query, self.projective)
            } else {
                tiles::to_boxes(low.tile(tile), high.tile(tile), query, self.projective)
            };
            (values, low.filled(tile))
        };
        if far {
            for value in &mut values {
                *value = -*value;
            }
        }
        (values, filled)
    }
}

/// Puts the points in k-d order. Each split is at a power of two, so subtrees fill whole tiles.
fn arrange(keyed: &mut [(f64, usize)], rows: &[f64], width: usize) {
    if keyed.len() <= LANES {
        return;
    }
    let axis = widest_axis(keyed, rows, width);
    for (key, i) in keyed.iter_mut() {
        *key = rows[*i * width + axis];
    }
    let middle = keyed.len().next_power_of_two() / 2;
    keyed.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let (left, right) = keyed.split_at_mut(middle);
    if middle >= PARALLEL_SPLIT {
        rayon::join(
            || arrange(left, rows, width),
            || arrange(right, rows, width),
        );
    } else {
        arrange(left, rows, width);
        arrange(right, rows, width);
    }
}

/// The coordinate of greatest variance, judged on a few dozen of the points.
fn widest_axis(keyed: &[(f64, usize)], rows: &[f64], width: usize) -> usize {
    let probes = keyed.iter().step_by(keyed.len().div_ceil(64));
    let count = probes.len() as f64;
    let first = &rows[keyed[0].1 * width..][..width];
    let mut moments = vec![(0.0, 0.0); width];
    for &(_, i) in probes {
        for ((sum, squares), (x, origin)) in
            moments.iter_mut().zip(rows[i * width..].iter().zip(first))
        {
            *sum += x - origin;
            *squares += (x - origin) * (x - origin);
        }
    }
    let spread = |axis: usize| moments[axis].1 - moments[axis].0 * moments[axis].0 / count;
    (0..width)
        .max_by(|&a, &b| spread(a).total_cmp(&spread(b)))
        .unwrap_or(0)
}
