//! The constants of witness sets.

// Settling on a slice

/// The relative error allowed for in exact coefficients: rounding, with room for its growth.
pub(super) const ROUNDING: f64 = 1e-14;
/// A point has settled once Gauss–Newton stalls with steps below this.
pub(super) const SETTLED: f64 = 1e-8;
/// Beyond this condition number a point counts as singular.
pub(super) const SINGULAR: f64 = 1e10;
/// Residuals of this many standard errors, or this far above rounding, are off the variety.
pub(super) const MISFIT: f64 = 12.0;
pub(super) const RESIDUAL: f64 = 1e-9;
/// In a neck of three standard errors the contraction for one is at least 1/12.
pub(super) const NECK_CONTRACTION: f64 = 0.06;
/// With inconsistent equations convergence is only linear; slower than this is a singular point.
pub(super) const SLOWEST_RATE: f64 = 0.4;
pub(super) const CONVERGED: f64 = 1e-15;

// Following a point

/// The step as a share of the radius of convergence that the Taylor coefficients suggest.
pub(super) const STRIDE: f64 = 0.3;
/// The second correction may be this share of the first, and the first this share of the step.
pub(super) const CONTRACTION: f64 = 0.1;
/// The largest relative miss of the predicted velocity.
pub(super) const SWERVE: f64 = 0.25;
/// A path that needs shorter or more steps than these is running into a singular point.
pub(super) const SHORTEST_STEP: f64 = 1e-11;
pub(super) const MAX_STEPS: usize = 1500;

// The trace test

/// x∧a is kept as its values on this many random pairs of forms, which preserve its size well.
pub(super) const PROBES: usize = 6;
/// The share of its terms that rounding may leave in a vanishing trace.
pub(super) const TRACE_ROUNDING: f64 = 1e-12;

// Monodromy

/// Settled points this close are the same.
pub(super) const SAME_POINT: f64 = 1e-6;
/// The search ends after this many new edges in a row have joined nothing and found nothing.
pub(super) const PATIENCE: usize = 40;
/// Classes that random routes have not joined for this long are compared by their traces instead.
pub(super) const PATIENCE_TO_JOIN: usize = 8;
/// More slices than this, and the degree of the equations, would not settle an unclear trace test.
pub(super) const MAX_NODES: usize = 12;

// Joining classes by their traces

/// The most open classes whose 2ⁿ unions are all put to the trace test.
pub(super) const MAX_TO_JOIN: usize = 12;
