//! The right answers for a generated shape, from Singular.

use std::io::Write;
use std::process::{Command, Stdio};

use lav_poly::Polynomial;

use super::shape::{Piece, Shape};
use crate::Result;

/// Large enough that a random system is as good as never special modulo it.
const PRIME: i64 = 536_870_909;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Truth {
    pub(super) dimension: usize,
    /// The degrees of the minimal generators of the homogenised ideal, ascending.
    pub(super) generators: Vec<usize>,
    /// Dimensions and degrees, greatest first. Empty if the shape is not algebraic.
    pub(super) components: Vec<(usize, usize)>,
}

impl Truth {
    /// `None` if the shape is not algebraic.
    pub(super) fn degree(&self) -> Option<usize> {
        let top = self.components.iter().filter(|c| c.0 == self.dimension);
        top.map(|c| c.1).reduce(|a, b| a + b)
    }
}

fn text(f: &Polynomial, letter: char) -> String {
    let term = |(monomial, c): &(lav_poly::Monomial, f64)| {
        let powers = monomial
            .factors()
            .map(|(j, e)| format!("*{letter}({})^{e}", j + 1));
        let whole = ((c * 1e8).round() as i64).rem_euclid(PRIME);
        format!("u*{whole}{}", powers.collect::<String>())
    };
    let terms: Vec<_> = f.terms().iter().map(term).collect();
    format!(
        "(0+{})",
        if terms.is_empty() {
            "0".into()
        } else {
            terms.join("+")
        }
    )
}

/// Commands that leave the piece's ideal in `i`.
fn ideal(piece: &Piece) -> String {
    let letter = if piece.map.is_empty() { 'x' } else { 't' };
    let equations = piece.equations.iter().map(|f| text(f, letter));
    let graph =
        (piece.map.iter().enumerate()).map(|(j, f)| format!("x({})-{}", j + 1, text(f, 't')));
    let all: Vec<_> = equations.chain(graph).collect();
    format!("i = eliminate(ideal({}), t(1)*t(2)*t(3));", all.join(","))
}

fn script(shape: &Shape, width: usize) -> String {
    let mut script = format!(
        "ring r = {PRIME}, (t(1..3), x(1..{width}), h), dp; number u = 1/number(100000000);
         ideal i; ideal all = 1; int k;\n"
    );
    for piece in &shape.pieces {
        script += &ideal(piece);
        script += "i = std(homog(std(i), h)); print(dim(i) - 4); print(mult(i));
                   all = intersect(all, i);\n";
    }
    script + "all = minbase(all); for (k = 1; k <= ncols(all); k++) { print(deg(all[k])); } quit;\n"
}

pub(super) fn of(shape: &Shape, width: usize) -> Result<Truth> {
    if let Some((dimension, _)) = shape.free {
        return Ok(Truth {
            dimension,
            generators: shape.satisfied.clone(),
            components: Vec::from_iter((dimension == width).then_some((dimension, 1))),
        });
    }
    let mut singular = Command::new("Singular")
        .args(["-q", "--no-rc"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|error| format!("the blind sweep needs Singular: {error}"))?;
    let mut input = singular.stdin.take().ok_or("Singular has no input")?;
    input.write_all(script(shape, width).as_bytes())?;
    drop(input);
    let output = String::from_utf8(singular.wait_with_output()?.stdout)?;
    let numbers: Option<Vec<usize>> = output.split_whitespace().map(|n| n.parse().ok()).collect();
    let numbers = numbers.filter(|numbers| numbers.len() > 2 * shape.pieces.len());
    let numbers = numbers.ok_or_else(|| format!("Singular on {}: {output}", shape.name))?;
    let (pairs, generators) = numbers.split_at(2 * shape.pieces.len());
    let mut components: Vec<_> = pairs.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    components.sort_unstable_by(|a, b| b.cmp(a));
    let mut generators = generators.to_vec();
    generators.sort_unstable();
    Ok(Truth {
        dimension: components[0].0,
        generators,
        components,
    })
}
