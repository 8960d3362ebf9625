//! Variable names: which are legal, how they sort, and how to make them from column headers.

use std::collections::HashSet;

use lav_core::sort::Arrange;

pub(super) fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub(super) fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c)
}

/// A subscript digit as an ordinary one; any other character unchanged.
pub(crate) fn plain_digit(c: char) -> char {
    char::from_digit((c as u32).wrapping_sub('₀' as u32), 10).unwrap_or(c)
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

/// Distinct variable names that the parser reads back, one per column header.
///
/// A legal name (a letter or `_`, then letters, digits and `_`) is kept where it first occurs.
///
/// ```
/// let headers = ["x", "mass (kg)", "2θ", "", "x"].map(String::from);
/// assert_eq!(lav_poly::identifiers(&headers), ["x", "mass_kg", "x2θ", "x4", "x_2"]);
/// ```
pub fn identifiers(headers: &[String]) -> Vec<String> {
    let proposals = headers.iter().enumerate().map(|(column, header)| {
        if is_name(header) {
            return header.clone();
        }
        let words = header.split(|c| !continues_name(c));
        let name = words
            .filter(|w| !w.is_empty())
            .collect::<Vec<_>>()
            .join("_");
        match name.chars().next() {
            None => format!("x{}", column + 1),
            Some(first) if starts_name(first) => name,
            Some(_) => format!("x{name}"),
        }
    });
    distinct(headers, proposals.collect(), |stem, count| {
        format!("{stem}_{count}")
    })
}

/// Numbers the repeats among `proposals`. Those equal to their original have the first claim.
pub(crate) fn distinct(
    originals: &[String],
    mut proposals: Vec<String>,
    numbered: impl Fn(&str, usize) -> String,
) -> Vec<String> {
    let mut order: Vec<_> = (0..proposals.len()).collect();
    order.arrange_by_key(|&i| proposals[i] != originals[i]);
    let mut taken = HashSet::new();
    order.retain(|&i| !taken.insert(proposals[i].clone()));
    let mut counts = std::collections::HashMap::new();
    for i in order {
        let stem = proposals[i].clone();
        let count = counts.entry(stem.clone()).or_insert(1usize);
        while !taken.insert(proposals[i].clone()) {
            *count += 1;
            proposals[i] = numbered(&stem, *count);
        }
    }
    proposals
}

/// A sort key that compares runs of digits by value, so that `x2` precedes `x10`.
pub(super) fn natural_key(name: &str) -> (Vec<(usize, String)>, String) {
    let plain: Vec<_> = name.chars().map(plain_digit).collect();
    let runs = plain.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = runs.map(|run| {
        let text: String = run.iter().skip_while(|&&c| c == '0').collect();
        (
            if run[0].is_ascii_digit() {
                text.len()
            } else {
                0
            },
            text,
        )
    });
    (key.collect(), name.to_owned())
}

/// `name` as a product of two or more `known` names written without signs, as in `xy`.
/// The longest name is taken at each step.
pub(super) fn factors(name: &str, known: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    /// Longer words are not products, and the search is quadratic in the length.
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    let (mut rest, mut parts) = (name, Vec::new());
    while !rest.is_empty() {
        let mut ends = (1..=rest.len().min(name.len() - 1)).rev();
        let end = ends.find(|&end| rest.is_char_boundary(end) && known(&rest[..end]))?;
        parts.push(&rest[..end]);
        rest = &rest[end..];
    }
    Some(parts)
}
