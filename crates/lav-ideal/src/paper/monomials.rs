//! The sets of monomials whose span is searched by [`Vandermonde`](crate::Vandermonde).

use std::collections::HashSet;

use lav_core::sort::Arrange;
use lav_core::{Error, Result, ensure};
use lav_poly::Monomial;

use crate::space::forms::{self, MAX_MONOMIALS, require_few};

/// A set of monomials.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Monomials {
    /// All of one degree: the paper's R_d.
    Degree(usize),
    /// All up to a degree: the paper's R_≤d.
    UpToDegree(usize),
    /// All of one degree in a ℤʳ-grading.
    Multidegree {
        /// The r rows of the grading, each with a weight for every variable.
        grading: Vec<Vec<u32>>,
        /// The degree in each row.
        degree: Vec<u32>,
    },
    /// Any list without repeats.
    List(Vec<Monomial>),
}

impl Monomials {
    /// The monomials in `nvars` variables: greatest first, or as listed.
    pub fn list(&self, nvars: usize) -> Result<Vec<Monomial>> {
        let list = match self {
            &Self::Degree(degree) => {
                require_few(forms::count(nvars, degree), degree)?;
                require_low(degree)?;
                Monomial::of_degree(nvars, degree)
            }
            &Self::UpToDegree(degree) => {
                require_few(forms::count(nvars + 1, degree), degree)?;
                Monomial::up_to_degree(nvars, degree)
            }
            Self::Multidegree { grading, degree } => multigraded(nvars, grading, degree)?,
            Self::List(list) => {
                let mut seen = HashSet::new();
                for (i, monomial) in list.iter().enumerate() {
                    let own = monomial.exponents().len();
                    ensure!(
                        own == nvars,
                        "monomial {} has {own} variables, not {nvars}",
                        i + 1
                    );
                    ensure!(
                        seen.insert(monomial),
                        "monomial {} repeats an earlier one",
                        i + 1
                    );
                    require_low(monomial.degree())?;
                }
                if list.len() > MAX_MONOMIALS {
                    return Err(Error::TooLarge(format!(
                        "{} monomials are listed; the limit is {MAX_MONOMIALS}",
                        list.len()
                    )));
                }
                list.clone()
            }
        };
        ensure!(!list.is_empty(), "the set of monomials is empty");
        Ok(list)
    }
}

fn require_low(degree: usize) -> Result<()> {
    ensure!(
        degree <= MAX_MONOMIALS,
        "degree {degree} is beyond the limit of {MAX_MONOMIALS}"
    );
    Ok(())
}

fn multigraded(nvars: usize, grading: &[Vec<u32>], degree: &[u32]) -> Result<Vec<Monomial>> {
    /// Partial monomials tried before giving up: a fraction of a second.
    const TRIES: usize = 20_000_000;
    ensure!(
        grading.len() == degree.len(),
        "the grading has {} rows, but the multidegree has {} entries",
        grading.len(),
        degree.len()
    );
    for (i, row) in grading.iter().enumerate() {
        ensure!(
            row.len() == nvars,
            "row {} of the grading has {} weights for {nvars} variables",
            i + 1,
            row.len()
        );
    }
    for j in 0..nvars {
        let graded = grading.iter().any(|row| row[j] > 0);
        ensure!(
            graded,
            "variable {} has weight 0 in every row, so its powers never end",
            j + 1
        );
    }
    degree.iter().try_for_each(|&d| require_low(d as usize))?;

    // An odometer over the exponents, with the degree that is still to be spent.
    let (mut exponents, mut left, mut found) = (vec![0; nvars], degree.to_vec(), Vec::new());
    for _ in 0..TRIES {
        if left.iter().all(|&d| d == 0) {
            found.push(Monomial::new(exponents.clone()));
        }
        if found.len() > MAX_MONOMIALS {
            break;
        }
        let mut j = nvars - 1;
        while grading.iter().zip(&left).any(|(row, &d)| row[j] > d) {
            grading
                .iter()
                .zip(&mut left)
                .for_each(|(row, d)| *d += exponents[j] * row[j]);
            exponents[j] = 0;
            if j == 0 {
                found.arrange_by(|a: &Monomial, b| b.cmp(a));
                return Ok(found);
            }
            j -= 1;
        }
        exponents[j] += 1;
        grading
            .iter()
            .zip(&mut left)
            .for_each(|(row, d)| *d -= row[j]);
    }
    Err(Error::TooLarge(format!(
        "multidegree {degree:?} has too many monomials: {} so far, and the limit is {MAX_MONOMIALS}",
        found.len()
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bilinear_monomials() {
        let grading = vec![vec![1, 1, 0, 0, 0], vec![0, 0, 1, 1, 1]];
        let count = |degree: [u32; 2]| {
            let set = Monomials::Multidegree {
                grading: grading.clone(),
                degree: degree.into(),
            };
            set.list(5).unwrap().len()
        };
        assert_eq!([[1, 1], [2, 3], [0, 0]].map(count), [6, 30, 1]);
    }

    #[test]
    fn too_many_are_refused_with_their_count() {
        let message = Monomials::UpToDegree(10).list(9).unwrap_err().to_string();
        assert!(message.contains("92378"), "{message}");
        assert!(Monomials::Degree(usize::MAX).list(9).is_err());
    }
}
