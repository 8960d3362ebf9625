//! The Betti numbers of a smooth compact curve or surface f = 0, from the signs of f on a grid.
//!
//! The hypersurface has one component fewer than its complement has regions. A surface has twice
//! the Euler characteristic of the solid that it bounds, which is counted on the grid's cubes.

use lav_metric::UnionFind;
use lav_poly::Polynomial;

/// Whether f < 0 at each node, the first coordinate running fastest.
fn signs(f: &Polynomial, window: f64, side: usize) -> Vec<bool> {
    let at = |k: usize| window * (2.0 * k as f64 / (side - 1) as f64 - 1.0);
    let mut signs = Vec::new();
    for line in 0..side.pow(f.nvars() as u32 - 1) {
        let others = [1.0, at(line % side), at(line / side)];
        let mut coefficients = vec![0.0; f.degree() + 1];
        for (monomial, c) in f.terms() {
            let power: f64 = monomial
                .factors()
                .map(|(j, e)| others[j].powi(e as i32))
                .product();
            coefficients[monomial.exponents()[0] as usize] += c * power;
        }
        let value = |x: f64| coefficients.iter().rev().fold(0.0, |sum, c| sum * x + c);
        signs.extend((0..side).map(|k| value(at(k)) < 0.0));
    }
    signs
}

fn on_grid(f: &Polynomial, window: f64, side: usize) -> Option<Vec<usize>> {
    let (n, signs) = (f.nvars(), signs(f, window, side));
    let strides = &[1, side, side * side][..n];
    let (mut sets, mut regions, mut euler) = (UnionFind::new(signs.len()), signs.len(), 0);
    for node in 0..signs.len() {
        let inside = signs[node] != signs[0];
        for &stride in strides {
            let place = node / stride % side;
            if inside && (place == 0 || place == side - 1) {
                return None;
            }
            if place + 1 < side && signs[node] == signs[node + stride] {
                regions -= usize::from(sets.union(node, node + stride));
            }
        }
        // The cells that start at this node are the subsets of the axes.
        for cell in (0..1usize << n).filter(|_| inside && n == 3) {
            let offset = |corner: usize| {
                (0..n)
                    .map(|a| (corner >> a & 1) * strides[a])
                    .sum::<usize>()
            };
            let mut corners = (0..=cell).filter(|corner| corner & !cell == 0);
            if corners.all(|corner| signs[node + offset(corner)] != signs[0]) {
                euler += if cell.count_ones() % 2 == 0 { 1 } else { -1 };
            }
        }
    }
    let pieces = regions - 1;
    Some(match n {
        2 => vec![pieces; 2],
        _ => vec![
            pieces,
            usize::try_from(2 * pieces as i64 - 2 * euler).ok()?,
            pieces,
        ],
    })
}

/// `None` if the zero set leaves the window, or two grids disagree.
pub(super) fn betti(f: &Polynomial, window: f64) -> Option<Vec<usize>> {
    let sides = match f.nvars() {
        2 => [150, 260],
        3 => [36, 55],
        _ => return None,
    };
    let coarse = on_grid(f, window, sides[0])?;
    (on_grid(f, window, sides[1])? == coarse).then_some(coarse)
}
