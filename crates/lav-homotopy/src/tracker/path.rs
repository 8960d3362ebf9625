//! What becomes of a path, and which paths deserve a second try.

use lav_core::sort::Arrange;
use lav_poly::Complex64;

use super::tuning::GREATEST_CAUTION;
use crate::points::clusters;

/// Two estimates of one point lie within this multiple of their estimated errors.
pub(crate) const ERROR_MARGIN: f64 = 30.0;

/// How a path ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PathStatus {
    /// At a solution where the Jacobian matrix is invertible.
    Regular,
    /// At a multiple solution or on a positive-dimensional component. Needs the endgame.
    Singular,
    /// At infinity. Needs the endgame.
    Diverged,
    /// The tracker could not follow the path to its end.
    Failed,
    /// The [`Control`](lav_core::Control) stopped the work first.
    Stopped,
}

/// The outcome of tracking one path.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    /// How it ended.
    pub status: PathStatus,
    /// The endpoint if it is regular or singular, else the last point reached; empty if stopped.
    pub point: Vec<Complex64>,
    /// By how much relative changes of the coefficients are magnified in the point.
    pub condition: f64,
    /// An estimate of the point's relative error.
    pub accuracy: f64,
    /// The number of loops around the target after which the path closes.
    pub winding: usize,
    /// Predictor–corrector steps, rejected ones included.
    pub steps: usize,
    /// A linear form of the point at the boundary of the endgame, with its error.
    pub(crate) fingerprint: Option<(Complex64, f64)>,
}

impl Path {
    pub(crate) fn stopped() -> Self {
        Self {
            status: PathStatus::Stopped,
            point: Vec::new(),
            condition: f64::INFINITY,
            accuracy: f64::INFINITY,
            winding: 1,
            steps: 0,
            fingerprint: None,
        }
    }

    /// Whether the path reached a regular solution.
    pub fn is_regular(&self) -> bool {
        self.status == PathStatus::Regular
    }

    /// Whether the path reached a solution, regular or singular.
    pub fn is_finite(&self) -> bool {
        matches!(self.status, PathStatus::Regular | PathStatus::Singular)
    }

    /// The path as plain words, for sending between processes without loss.
    #[doc(hidden)]
    pub fn to_words(&self) -> Vec<u64> {
        let (form, error) = self.fingerprint.unwrap_or((Complex64::ZERO, -1.0));
        let numbers = [self.condition, self.accuracy, form.re, form.im, error].into_iter();
        let numbers = numbers.chain(self.point.iter().flat_map(|x| [x.re, x.im]));
        [self.status as u64, self.winding as u64, self.steps as u64]
            .into_iter()
            .chain(numbers.map(f64::to_bits))
            .collect()
    }

    /// The inverse of [`to_words`](Self::to_words); `None` for words that it cannot have made.
    #[doc(hidden)]
    pub fn from_words(words: &[u64]) -> Option<Self> {
        use PathStatus::{Diverged, Failed, Regular, Singular, Stopped};
        let (&[status, winding, steps], numbers) = words.split_first_chunk()?;
        let (numbers, point) = numbers.split_first_chunk()?;
        let [condition, accuracy, re, im, error] = numbers.map(f64::from_bits);
        let (point, []) = point.as_chunks() else {
            return None;
        };
        Some(Self {
            status: *[Regular, Singular, Diverged, Failed, Stopped]
                .iter()
                .find(|&&s| s as u64 == status)?,
            point: point
                .iter()
                .map(|&[re, im]| Complex64::new(f64::from_bits(re), f64::from_bits(im)))
                .collect(),
            condition,
            accuracy,
            winding: winding as usize,
            steps: steps as usize,
            fingerprint: (error >= 0.0).then_some((Complex64::new(re, im), error)),
        })
    }
}

/// The groups of paths that have merged. Distinct paths share no regular endpoint, and those that
/// end elsewhere are still apart at the boundary of the endgame.
fn collisions(paths: &[Path]) -> Vec<Vec<usize>> {
    let mut groups = Vec::new();
    for regular in [true, false] {
        let (mut members, mut points, mut radii) = (Vec::new(), Vec::new(), Vec::new());
        for (i, path) in paths
            .iter()
            .enumerate()
            .filter(|(_, path)| path.is_regular() == regular)
        {
            let (point, error) = match &path.fingerprint {
                _ if regular => (&path.point[..], path.accuracy),
                Some((form, error)) => (std::slice::from_ref(form), *error),
                None => continue,
            };
            members.push(i);
            points.push(point);
            radii.push(ERROR_MARGIN * error);
        }
        let merged = clusters(&points, &radii)
            .into_iter()
            .filter(|group| group.len() > 1);
        groups.extend(merged.map(|group| group.iter().map(|&k| members[k]).collect()));
    }
    groups
}

/// Tracks failed and merged paths of one homotopy again, with growing caution, through
/// `track(indices, caution)`. Of paths that still merge, all but one are marked as failed. Returns
/// how many paths were tracked again.
pub(crate) fn retrack(paths: &mut [Path], track: impl Fn(&[usize], u32) -> Vec<Path>) -> usize {
    let mut retracked = vec![false; paths.len()];
    let mut merged = collisions(paths);
    for caution in 1..=GREATEST_CAUTION {
        let mut suspects = merged.concat();
        suspects.extend((0..paths.len()).filter(|&i| paths[i].status == PathStatus::Failed));
        suspects.arrange();
        suspects.dedup();
        if suspects.is_empty() {
            break;
        }
        for (&i, path) in suspects.iter().zip(track(&suspects, caution)) {
            if path.status != PathStatus::Stopped {
                (paths[i], retracked[i]) = (path, true);
            }
        }
        merged = collisions(paths);
    }
    for &i in merged.iter().flat_map(|group| &group[1..]) {
        paths[i].status = PathStatus::Failed;
    }
    retracked.into_iter().filter(|&again| again).count()
}
