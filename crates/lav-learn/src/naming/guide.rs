//! The learned equations as a guide to the labelling.
//!
//! The generators of lowest degree span a space of coefficient vectors. Its orthogonal projector P
//! does not depend on the basis, and a relabelling only permutes and signs its rows and columns. So
//! an entry P(m, m′) can be compared as soon as the variables of two monomials are placed, long
//! before a whole equation can be evaluated.

use std::collections::{BTreeMap, HashMap};

use lav_core::linalg::{self, Mat};
use lav_core::numeric::{dot, norm};
use lav_core::sort::Arrange;
use lav_poly::Polynomial;

use super::equation::{Slot, letters};

/// Beyond this many generators their supports are small enough to do without a guide.
const MAX_GENERATORS: usize = 600;
/// The sorted lengths of the rows show the least error that the learned space has; single rows may
/// be off by this multiple of it, and by `SLACK` more.
const ERROR_FACTOR: f64 = 3.0;
const SLACK: f64 = 0.01;
/// A tolerance beyond this share of the longest row would rule nothing out.
const USELESS: f64 = 0.7;

/// For each monomial, its row in an orthonormal basis Q of the span, so that P = QQᵀ.
type Rows = Vec<(Vec<u8>, Vec<f64>)>;

pub(super) struct Guide {
    /// The rows of the catalogue entry.
    pub(super) rows: Rows,
    learned: HashMap<Vec<u8>, Vec<f64>>,
    tolerance: f64,
}

fn rows(polynomials: &[&Polynomial]) -> Option<Rows> {
    let terms = polynomials.iter().flat_map(|p| p.terms());
    let monomials: BTreeMap<_, _> = terms.map(|(m, _)| (letters(m), m)).collect();
    let (keys, monomials): (Vec<_>, Vec<_>) = monomials.into_iter().unzip();
    if keys.len() < polynomials.len() {
        return None;
    }
    let matrix = Mat::from_fn(keys.len(), polynomials.len(), |i, j| {
        polynomials[j].coefficient(monomials[i])
    });
    let (q, _) = linalg::thin_qr(matrix.as_ref());
    Some(
        keys.into_iter()
            .enumerate()
            .map(|(i, key)| (key, q.row(i).iter().copied().collect()))
            .collect(),
    )
}

impl Guide {
    /// `None` unless the generators of lowest degree are as many, and alike enough to be of use.
    pub(super) fn new(known: &[Polynomial], learned: &[Polynomial]) -> Option<Self> {
        let degree = known.iter().map(Polynomial::degree).min()?;
        let [known, learned] = [known, learned].map(|list| {
            list.iter()
                .filter(|p| p.degree() == degree)
                .collect::<Vec<_>>()
        });
        if known.len() != learned.len() || known.len() > MAX_GENERATORS {
            return None;
        }
        let (known, learned) = (rows(&known)?, rows(&learned)?);
        let [ours, theirs] = [&known, &learned].map(|rows| {
            let mut lengths: Vec<_> = rows.iter().map(|(_, row)| norm(row)).collect();
            lengths.resize(known.len() + learned.len(), 0.0);
            lengths.arrange_by(|a, b| b.total_cmp(a));
            lengths
        });
        let error = ours
            .iter()
            .zip(&theirs)
            .fold(0.0, |most: f64, (a, b)| most.max((a - b).abs()));
        let tolerance = ERROR_FACTOR * error + SLACK;
        (tolerance < USELESS * ours[0]).then(|| Self {
            rows: known,
            learned: learned.into_iter().collect(),
            tolerance,
        })
    }

    /// The learned row of the image of a monomial (empty if zero), and the image's sign.
    fn image(&self, monomial: usize, slots: &[Slot], key: &mut Vec<u8>) -> (&[f64], f64) {
        let placed = || self.rows[monomial].0.iter().map(|&i| slots[usize::from(i)]);
        key.clear();
        key.extend(placed().map(|slot| slot.column as u8));
        key.arrange();
        (
            self.learned.get(key).map_or(&[], Vec::as_slice),
            placed().map(|slot| slot.sign).product(),
        )
    }

    /// The entry's P(a, b).
    pub(super) fn entry(&self, a: usize, b: usize) -> f64 {
        dot(&self.rows[a].1, &self.rows[b].1)
    }

    /// Whether P(m, m), and P(m, m′) for the partners m′, agree under a partial labelling.
    pub(super) fn allows(
        &self,
        monomial: usize,
        partners: &[usize],
        slots: &[Slot],
        key: &mut Vec<u8>,
    ) -> bool {
        let (row, sign) = self.image(monomial, slots, key);
        let length = norm(&self.rows[monomial].1);
        (dot(row, row).sqrt() - length).abs() <= self.tolerance
            && partners.iter().all(|&partner| {
                let (other, other_sign) = self.image(partner, slots, key);
                let gap = sign * other_sign * dot(row, other) - self.entry(monomial, partner);
                gap.abs() <= self.tolerance * (length + norm(&self.rows[partner].1))
            })
    }
}
