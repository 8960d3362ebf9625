//! Holding answers against the truth.

use lav_ideal::Remainder;
use lav_learn::{Answer, Findings};

use super::Case;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Grade {
    RightSupported,
    RightTentative,
    /// A tentative list that holds nothing false, but lacks something.
    Incomplete,
    Undetermined,
    /// Supported, and wrong only by a gap that is narrower than the resolution in the answer, or by a
    /// component that is smaller than it allows for.
    Unresolved,
    /// The same, but tentative.
    UnresolvedTentative,
    WrongTentative,
    WrongSupported,
}

impl Grade {
    pub(super) fn mark(self) -> char {
        b"Rri?~-wW"[self as usize].into()
    }
}

/// How often each grade was given.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Tally([usize; 8]);

impl Tally {
    pub(super) const HEADER: [&str; 10] = [
        "answers",
        "right, supported",
        "right, tentative",
        "tentative, true but incomplete",
        "undetermined",
        "supported, true only at the resolution",
        "tentative, true only at the resolution",
        "wrong, tentative",
        "wrong, supported",
        "share right and supported",
    ];

    pub(super) fn add(&mut self, grade: Grade) {
        self.0[grade as usize] += 1;
    }

    pub(super) fn row(&self, name: &str) -> Vec<String> {
        let share = 100.0 * self.0[0] as f64 / self.0.iter().sum::<usize>().max(1) as f64;
        let counts = self.0.iter().map(usize::to_string);
        [name.to_owned()]
            .into_iter()
            .chain(counts)
            .chain([format!("{share:.1}%")])
            .collect()
    }
}

/// Where there is no right value, as for the degree of a helix, every value is wrong, and giving
/// none is not counted.
fn grade<T, U: PartialEq>(
    answer: &Answer<T>,
    truth: Option<U>,
    read: impl Fn(&T) -> U,
) -> Option<Grade> {
    let Some(value) = &answer.value else {
        return truth.map(|_| Grade::Undetermined);
    };
    Some(match (Some(read(value)) == truth, answer.is_supported()) {
        (true, true) => Grade::RightSupported,
        (true, false) => Grade::RightTentative,
        (false, false) => Grade::WrongTentative,
        (false, true) => Grade::WrongSupported,
    })
}

/// Whether something is said, and nothing more often than it is true.
fn is_part<U: PartialEq>(said: &[U], truth: &[U]) -> bool {
    let count = |all: &[U], item: &U| all.iter().filter(|other| *other == item).count();
    !said.is_empty()
        && said
            .iter()
            .all(|item| count(said, item) <= count(truth, item))
}

/// As [`grade`], for a list.
fn grade_list<T, U: PartialEq + Clone>(
    answer: &Answer<T>,
    truth: Option<Vec<U>>,
    read: impl Fn(&T) -> Vec<U>,
) -> Option<Grade> {
    let lists = answer.value.as_ref().map(&read).zip(truth.as_ref());
    let is_part = lists.is_some_and(|(said, truth)| is_part(&said, truth));
    match grade(answer, truth, read)? {
        Grade::WrongTentative if is_part => Some(Grade::Incomplete),
        grade => Some(grade),
    }
}

/// `None` where the truth is not known.
fn homology(case: &Case, found: &Findings) -> Option<Grade> {
    let Case { shape, table, .. } = case;
    let sampled = (shape.sampled_betti.as_ref().or(shape.betti.as_ref())).filter(|_| !table.cut);
    let truth = match (found.homology.value.is_some(), found.homology_of_variety) {
        (false, _) => shape.betti.as_ref().or(sampled),
        // A shape that is no variety is all that its equations could stand for.
        (true, true) => shape
            .betti
            .as_ref()
            .or(sampled.filter(|_| shape.free.is_some())),
        (true, false) => sampled,
    };
    grade(&found.homology, Some(truth?), |_| {
        found.homology.value.as_ref().expect("it is being read")
    })
}

/// The grades of the five answers.
pub(super) fn all(case: &Case, found: &Findings, with_homology: bool) -> [Option<Grade>; 5] {
    let truth = &case.truth;
    let algebraic = !truth.components.is_empty();
    let generators = (algebraic || !truth.generators.is_empty()).then(|| truth.generators.clone());
    let grades = [
        grade(&found.dimension, Some(truth.dimension), |&d| d),
        grade_list(&found.equations, generators, |all| {
            all.iter().map(|g| g.degree).collect()
        }),
        grade(&found.degree, truth.degree(), |&d| d),
        grade_list(
            &found.components,
            algebraic.then(|| truth.components.clone()),
            |all| {
                let mut kinds: Vec<_> = all.iter().map(|c| (c.dimension, c.degree)).collect();
                kinds.sort_unstable_by(|a, b| b.cmp(a));
                kinds
            },
        ),
        homology(case, found).filter(|_| with_homology),
    ];
    let is_excused = is_true_at_the_resolution(case, found);
    // No gap that closes, and no component that is overlooked, adds a dimension or a degree.
    let is_more = |said: Option<usize>, right: Option<usize>| said > right.or(said);
    let is_simpler = !is_more(found.dimension.value, Some(truth.dimension))
        && !is_more(found.degree.value, truth.degree());
    grades.map(|grade| match grade? {
        Grade::WrongSupported if is_excused && is_simpler => Some(Grade::Unresolved),
        Grade::WrongTentative if is_excused && is_simpler => Some(Grade::UnresolvedTentative),
        grade => Some(grade),
    })
}

/// Whether the shape has a gap below the stated resolution, or lacks only a component that is too
/// small to be sought.
fn is_true_at_the_resolution(case: &Case, found: &Findings) -> bool {
    let gap = case.gap.map(|gap| gap * case.table.scale);
    let kinds = (found.components.value.iter().flatten()).map(|c| (c.dimension, c.degree));
    let (kinds, truth) = (Vec::from_iter(kinds), &case.truth.components);
    let lacks_one = kinds.len() + 1 == truth.len() && is_part(&kinds, truth);
    gap.zip(found.resolution)
        .is_some_and(|(gap, resolution)| gap < resolution)
        || lacks_one && case.shape.least_share() < Remainder::SMALLEST
}
