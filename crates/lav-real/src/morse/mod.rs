//! Morse theory on the real points of a system: the geometry behind `lav-homology`.
//!
//! A generic quadratic *height* has finitely many critical points on the variety, and one polynomial
//! system has them all as solutions, together with the singular points. The variety is built from
//! one cell for each critical point (Milnor, *Morse Theory*), and paths between them say how.
//!
//! | file | job |
//! |---|---|
//! | `errors`, `stratum` | the real points of one dimension, and how well their equations are known |
//! | `height`, `lagrange`, `continuation` | the function, its polynomial systems, and solving them |
//! | `exact`, `singular`, `critical`, `hidden` | from their solutions to singular and critical points, and whether some hide |
//! | `path` | paths on the variety that cannot jump to a sheet close by |
//! | `graph`, `cells`, `thicken` | Betti numbers of curves, of manifolds, and of singular hypersurfaces |
//! | `net` | a sample whose density follows the local feature size |

mod cells;
mod continuation;
mod count;
mod critical;
mod errors;
mod exact;
mod graph;
mod height;
mod hidden;
mod lagrange;
mod net;
mod partition;
mod path;
mod singular;
mod stratum;
mod thicken;
mod tuning;

use lav_core::parallel::InParallel;
use lav_core::{Control, PointCloud, Result, Seed};

pub use self::count::{Count, Numbers, Singularities};
use self::critical::CriticalSet;
use self::height::Height;
pub use self::net::Net;
pub use self::partition::Partition;
pub use self::stratum::{Strata, Stratum};
use crate::slice::witness::Effort;

impl Stratum {
    /// What height number `attempt` shows. A failed consistency check is a numerical error, and a
    /// system with more than `max_paths` paths is too large.
    pub fn count(
        &self,
        attempt: u64,
        max_paths: u64,
        seed: Seed,
        control: &Control,
    ) -> Result<Count> {
        let effort = Effort {
            seed: seed.nth(attempt),
            control: control.clone(),
            max_paths,
        };
        let height = Height::generic(self, attempt, effort.seed);
        let mut set = CriticalSet::solve(self, height, &effort)?;
        let numbers = match self.dimension() {
            1 => Some(graph::numbers(&mut set, &effort)?),
            _ if set.singular.iter().all(|point| point.isolated) => {
                Some(cells::numbers(&set, control)?)
            }
            _ => thicken::numbers(&mut set, attempt, &effort)?,
        };
        if numbers.is_some() && hidden::hides_a_loop(&set, &effort)? {
            set.singular
                .iter_mut()
                .for_each(|point| point.confirmed = false);
        }
        Ok(Count::new(&set, numbers))
    }

    /// For each start, the singular point that Gauss–Newton reaches from it, if any.
    pub fn singular_points_near(
        &self,
        starts: &PointCloud,
        control: &Control,
    ) -> Result<Vec<Option<Vec<f64>>>> {
        let manifold = &self.manifold;
        let reach = |start: &[f64]| {
            control.check()?;
            let site = singular::beside(self, manifold.site(manifold.inner(start)));
            Ok(site.map(|site| manifold.frame.outer(&site.point)))
        };
        starts
            .as_flat()
            .chunks(starts.width())
            .par_map(reach)
            .collect()
    }

    /// Points along every arc of a smooth bounded curve, in the frame, closer together where it
    /// bends or nears itself. `None` if the curve is not such, or a path was lost.
    pub(crate) fn arcs(&self, effort: &Effort) -> Result<Option<Vec<Vec<Vec<f64>>>>> {
        let set = CriticalSet::solve(self, Height::generic(self, 0, effort.seed), effort)?;
        if set.failed_paths > 0 || !set.singular.is_empty() {
            return Ok(None);
        }
        graph::arcs(&set, &effort.control)
    }
}

/// The standard errors by which fitted equations are allowed to be off.
pub fn standard_errors() -> f64 {
    crate::thresholds::STANDARD_ERRORS.get()
}
