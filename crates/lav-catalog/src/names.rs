//! Names: looking one up, listing them, and finding all varieties with a number of coordinates.

use lav_core::numeric::binomial;
use lav_core::{Error, Result, ensure};

use crate::Variety;
use crate::families::{cyclooctane, matrices, models, rotations, shapes, skew, tensors, toric};

/// The most coordinates, and the largest number in a name.
const MAX_WIDTH: usize = 1000;

type Build = fn() -> Variety;

/// Varieties without parameters.
const SINGLES: [(&str, Build); 21] = [
    ("circle", || shapes::sphere(1)),
    ("ellipse", || shapes::ellipse(2, 1)),
    ("trott", shapes::trott),
    ("torus", || shapes::torus(2, 1)),
    ("so3", rotations::so3),
    ("o3", rotations::o3),
    ("essential", rotations::essential),
    ("essential-focal", rotations::essential_focal),
    ("cyclooctane", cyclooctane::cyclooctane),
    ("hankel-projection", matrices::hankel_projection),
    ("hyperdeterminant", tensors::hyperdeterminant),
    ("lueroth", tensors::lueroth),
    ("pentad", models::pentad),
    ("toric-octahedron", || toric::hypersimplex(2, 4)),
    ("reciprocal-plane", models::reciprocal_plane),
    ("bayesian-network", models::bayesian_network),
    ("boltzmann", models::boltzmann),
    ("plackett-luce", models::plackett_luce),
    ("gaussian-moments", models::gaussian_moments),
    ("gaussian-mixture", models::gaussian_mixture),
    ("twisted-cubic", || toric::veronese(1, 3)),
];

/// Other spellings.
const ALIASES: [(&str, &str); 5] = [
    ("sphere", "sphere-2"),
    ("cyclo-octane", "cyclooctane"),
    ("veronese", "veronese-2-2"),
    ("segre", "segre-2x3"),
    ("heron", "schoenberg-rank1-3"),
];

/// Varieties whose names hold their sizes.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Family {
    /// The name, with a capital letter for each number: `rankR-MxN`.
    pub pattern: &'static str,
    /// What the members are, and the numbers allowed.
    pub description: &'static str,
    /// The name of one member.
    pub example: &'static str,
    /// The number of coordinates, if the numbers are allowed.
    #[cfg_attr(feature = "serde", serde(skip))]
    width: fn(&[usize]) -> Option<u128>,
    #[cfg_attr(feature = "serde", serde(skip))]
    build: fn(&[usize]) -> Variety,
}

fn count(allowed: bool, n: usize, k: usize) -> Option<u128> {
    allowed.then(|| binomial(n, k).unwrap_or(u128::MAX))
}

fn tensor_width(shape: &[usize]) -> Option<u128> {
    (shape.iter().all(|&n| n >= 2)).then(|| shape.iter().map(|&n| n as u128).product())
}

macro_rules! family {
    ($pattern:literal, $example:literal, $description:literal, $p:ident, $width:expr, $build:expr) => {
        Family {
            pattern: $pattern,
            description: $description,
            example: $example,
            width: |$p| $width,
            build: |$p| $build,
        }
    };
}

/// Where two families share a member, the earlier one names it in [`with_width`].
#[rustfmt::skip]
static FAMILIES: [Family; 18] = [
    family!("sphere-N", "sphere-2", "the unit sphere of dimension N ≥ 1",
        p, count(p[0] >= 1, p[0] + 1, 1), shapes::sphere(p[0])),
    family!("ellipse-AxB", "ellipse", "the ellipse with semi-axes A, B ≥ 1",
        p, count(p[0] >= 1 && p[1] >= 1, 2, 1), shapes::ellipse(p[0], p[1])),
    family!("torus-AxB", "torus", "the torus of revolution with radii A > B ≥ 1",
        p, count(p[0] > p[1] && p[1] >= 1, 3, 1), shapes::torus(p[0], p[1])),
    family!("flat-torus-N", "flat-torus-2", "the product of N unit circles, 2 ≤ N ≤ 30",
        p, count((2..=30).contains(&p[0]), 2 * p[0], 1), shapes::flat_torus(p[0])),
    family!("segre-MxN", "segre-2x3", "matrices of rank one, M, N ≥ 2",
        p, tensor_width(p), toric::segre(p)),
    family!("segre-LxMxN", "segre-2x2x2", "tensors of rank one, L, M, N ≥ 2",
        p, tensor_width(p), toric::segre(p)),
    family!("segre-KxLxMxN", "segre-2x2x2x2", "tensors of rank one, K, L, M, N ≥ 2",
        p, tensor_width(p), toric::segre(p)),
    family!("rankR-MxN", "rank2-3x4", "matrices of rank at most R, 1 ≤ R < M, N",
        p, count((1..p[1].min(p[2])).contains(&p[0]), p[1] * p[2], 1),
        if p[0] == 1 { toric::segre(&p[1..]) } else { matrices::low_rank(p[0], p[1], p[2]) }),
    family!("veronese-N-D", "veronese-2-2", "projective N-space by monomials of degree D, N ≥ 1, 2 ≤ D ≤ 100",
        p, count(p[0] >= 1 && (2..=100).contains(&p[1]), p[0] + p[1], p[0]), toric::veronese(p[0], p[1])),
    family!("symmetric-rankR-NxN", "symmetric-rank2-4x4", "symmetric matrices of rank at most R, 1 ≤ R < N",
        p, count((1..p[1]).contains(&p[0]), p[1] + 1, 2), matrices::symmetric(p[0], p[1])),
    family!("symmetric-rankR-NxNxN", "symmetric-rank2-4x4x4", "sums of R cubes of linear forms, 1 ≤ R ≤ 3 ≤ N",
        p, count((1..=3).contains(&p[0]) && p[1] >= 3, p[1] + 2, 3),
        if p[0] == 1 { toric::veronese(p[1] - 1, 3) } else { tensors::symmetric_tensors(p[0], p[1]) }),
    family!("grassmannian-K-N", "grassmannian-2-5", "K-planes in N-space, 2 ≤ K ≤ N − 2",
        p, count(p[0] >= 2 && p[0] + 2 <= p[1], p[1], p[0]), skew::grassmannian(p[0], p[1])),
    family!("pfaffian-N", "pfaffian-6", "singular skew matrices, N ≥ 4 even",
        p, count(p[0] >= 4 && p[0] % 2 == 0, p[0], 2), skew_or_planes(p[0] - 2, p[0])),
    family!("skew-rankR-NxN", "skew-rank4-7x7", "skew matrices of even rank at most R, 2 ≤ R ≤ N − 2",
        p, count(p[0] >= 2 && p[0] % 2 == 0 && p[0] + 2 <= p[1], p[1], 2), skew_or_planes(p[0], p[1])),
    family!("hankel-rankR-MxN", "hankel-rank2-4x4", "Hankel or Toeplitz matrices of rank at most R, 1 ≤ R < M, N ≤ 50",
        p, count((1..p[1].min(p[2])).contains(&p[0]) && p[1].max(p[2]) <= 50, (p[1] + p[2]).max(1) - 1, 1),
        matrices::hankel(p[0], p[1], p[2])),
    family!("schoenberg-rankR-P", "schoenberg-rank2-4", "squared distances of P points in R-space, 1 ≤ R ≤ P − 2",
        p, count(p[0] >= 1 && p[0] + 2 <= p[1], p[1], 2), matrices::schoenberg(p[0], p[1])),
    family!("sylvester-M-N", "sylvester-2-2", "polynomials of degrees M, N ≥ 1 with a common root",
        p, count(p[0] >= 1 && p[1] >= 1, p[0] + p[1] + 2, 1), matrices::sylvester(p[0], p[1])),
    family!("toric-hypersimplex-K-N", "toric-hypersimplex-2-5", "products of K out of N numbers, 2 ≤ K ≤ N − 2",
        p, count(p[0] >= 2 && p[0] + 2 <= p[1], p[1], p[0]), toric::hypersimplex(p[0], p[1])),
];

fn skew_or_planes(rank: usize, n: usize) -> Variety {
    match rank {
        2 => skew::grassmannian(2, n),
        _ => skew::skew(rank, n),
    }
}

impl Family {
    /// The numbers in `name`, one per distinct capital of the pattern.
    fn numbers(&self, mut name: &str) -> Option<Vec<usize>> {
        let (mut letters, mut numbers) = (Vec::new(), Vec::new());
        for symbol in self.pattern.chars() {
            if !symbol.is_ascii_uppercase() {
                name = name.strip_prefix(symbol)?;
                continue;
            }
            let rest = name.trim_start_matches(|c: char| c.is_ascii_digit());
            let digits = Some(&name[..name.len() - rest.len()]).filter(|d| !d.is_empty())?;
            let number = digits.parse().unwrap_or(usize::MAX);
            name = rest;
            match letters.iter().position(|&letter| letter == symbol) {
                Some(earlier) if numbers[earlier] != number => return None,
                Some(_) => {}
                None => {
                    letters.push(symbol);
                    numbers.push(number);
                }
            }
        }
        name.is_empty().then_some(numbers)
    }

    fn member(&self, name: &str, numbers: &[usize]) -> Result<Variety> {
        let too_large = |what: &str| {
            Error::TooLarge(format!("{name} is too large: {what} at most {MAX_WIDTH}"))
        };
        if numbers.iter().any(|&n| n > MAX_WIDTH) {
            return Err(too_large("a number in a name is"));
        }
        let width = (self.width)(numbers);
        ensure!(
            width.is_some(),
            "there is no {name}: {} is {}",
            self.pattern,
            self.description
        );
        if width > Some(MAX_WIDTH as u128) {
            return Err(too_large("the number of coordinates is"));
        }
        Ok((self.build)(numbers))
    }

    /// The numbers of the members with `width` coordinates. Of those that differ only by the order
    /// of coordinates (a transposed matrix, a dual Grassmannian), one is kept.
    fn numbers_with_width(&self, width: usize) -> Vec<Vec<usize>> {
        let kind = self.pattern.split('-').next().unwrap_or_default();
        let divisors: Vec<_> = (2..width).filter(|&d| width.is_multiple_of(d)).collect();
        let mut letters: Vec<_> = self
            .pattern
            .chars()
            .filter(char::is_ascii_uppercase)
            .collect();
        letters.dedup();
        let mut lists = vec![vec![]];
        for place in 0..letters.len() {
            let choices = |list: &Vec<usize>| match (kind, place) {
                // Their numbers are lengths, not sizes: `ellipse` and `torus` stand for them all.
                ("ellipse" | "torus", _) => vec![],
                ("segre", _) | ("rankR", 1..) => divisors
                    .iter()
                    .copied()
                    .filter(|d| list.last() <= Some(d))
                    .collect(),
                // The ideal depends only on the number of coordinates.
                ("hankel", 1..) => vec![(width + place) / 2],
                ("sylvester", 1) => (list[0]..width).collect(),
                ("grassmannian" | "toric", 1) => (2 * list[0]..width).collect(),
                _ => (1..width).collect(),
            };
            lists = (lists.iter())
                .flat_map(|list| {
                    choices(list)
                        .into_iter()
                        .map(move |n| [list, &[n][..]].concat())
                })
                .collect();
        }
        lists.retain(|numbers| (self.width)(numbers) == Some(width as u128));
        lists
    }
}

/// The families, whose members [`find`] makes from their names.
pub fn families() -> &'static [Family] {
    &FAMILIES
}

/// The variety with this name, in either case. An unknown name is answered with the nearest ones.
pub fn find(name: &str) -> Result<Variety> {
    let lower = name
        .trim()
        .to_lowercase()
        .replace('×', "x")
        .replace("toeplitz", "hankel");
    let key = (ALIASES.iter().find(|alias| alias.0 == lower)).map_or(&*lower, |alias| alias.1);
    if let Some((_, build)) = SINGLES.iter().find(|single| single.0 == key) {
        return Ok(build());
    }
    match (FAMILIES.iter()).find_map(|family| Some((family, family.numbers(key)?))) {
        Some((family, numbers)) => family.member(key, &numbers),
        None => Err(Error::Invalid(format!(
            "no variety is named {name:?}; the nearest names are {}",
            nearest(key).join(", ")
        ))),
    }
}

/// The three names or patterns that need the fewest edits to contain `name`.
fn nearest(name: &str) -> Vec<String> {
    let singles = SINGLES.iter().map(|single| (single.0, single.0.to_owned()));
    let patterns = (FAMILIES.iter()).map(|f| (f.example, format!("{} ({})", f.pattern, f.example)));
    let mut names: Vec<_> = singles.chain(patterns).collect();
    names.sort_by_cached_key(|(known, _)| {
        // Levenshtein's table, in which skipping the ends of the known name is free.
        let mut row = vec![0; known.len() + 1];
        for (i, a) in name.bytes().enumerate() {
            let mut diagonal = std::mem::replace(&mut row[0], i + 1);
            for (j, b) in known.bytes().enumerate() {
                let edits = (diagonal + usize::from(a != b)).min(row[j].min(row[j + 1]) + 1);
                diagonal = std::mem::replace(&mut row[j + 1], edits);
            }
        }
        (row.into_iter().min(), known.len())
    });
    names.into_iter().take(3).map(|(_, shown)| shown).collect()
}

fn without_repeats(varieties: impl Iterator<Item = Variety>) -> Vec<Variety> {
    let mut seen = std::collections::HashSet::new();
    varieties
        .filter(|v| seen.insert(v.name().to_owned()))
        .collect()
}

/// Every variety without parameters, then one member of each family.
pub fn all() -> Vec<Variety> {
    let examples = FAMILIES.iter().filter_map(|f| find(f.example).ok());
    without_repeats(SINGLES.iter().map(|single| single.1()).chain(examples))
}

/// Every variety with `width` coordinates, the better known first. A family gives only one of the
/// members that differ by the order of coordinates; different families may still share a member.
pub fn with_width(width: usize) -> Vec<Variety> {
    if width > MAX_WIDTH {
        return Vec::new();
    }
    let singles = SINGLES.iter().map(|single| single.1());
    let members = FAMILIES.iter().flat_map(|family| {
        (family.numbers_with_width(width).into_iter()).map(|numbers| (family.build)(&numbers))
    });
    without_repeats(singles.filter(|v| v.width() == width).chain(members))
}
