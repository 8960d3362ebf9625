//! The numbers that decide whether the components of inexact equations are complete.

lav_core::thresholds! {
    // The trace test.
    /// A trace of more standard errors than this is not zero.
    CONSISTENT = 4.0;
    /// A trace of more standard errors than this is not zero even if they are underestimated.
    REFUTED = 12.0;
    /// The median over slices decides, unless one trace has more standard errors than this.
    IMPOSSIBLE = 100.0;
    /// The product over slices of |trace| / |typical term| must fall below this. A missing point leaves
    /// a term like the others, so each factor is about the chance of overlooking it on that slice.
    EVIDENCE = 1e-6;
    /// On some slice, the tolerance must be at most this share of a typical term…
    SHARP = 0.3;
    /// …or this share, to call reducible what the equations as given leave in one piece. The Trott
    /// curve, which is irreducible, differs from two ellipses by a few per cent.
    SHARP_TO_SPLIT = 0.02;

    // The rows of a sample.
    /// A singular value counts from this many standard errors on.
    SIGNIFICANT = 3.5;
    /// A row is off the variety from this many standard errors on.
    OFF = 6.0;
    /// The result is incomplete if more than this share of the rows may lie on other components.
    UNEXPLAINED = 0.05;
}
