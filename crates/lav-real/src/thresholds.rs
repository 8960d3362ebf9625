//! The numbers that decide whether critical points vouch for Betti numbers.

lav_core::thresholds! {
    // When equations count as singular. Lengths are in the frame, where the variety has about unit size.
    /// Fitted equations may be off by this many standard errors. A normal error is larger once in
    /// 16,000 times, and a variety has several places that could become singular.
    STANDARD_ERRORS = 4.0;
    /// At a true singular point, known to double precision, exact arithmetic leaves a value below this
    /// even at multiplicity 5. It is five digits beyond what floating point shows.
    EXACTLY_ZERO = 1e-19;
    /// Near a point where the value is δ and the Hessian H, the variety has |∇f|² ≤ 2δ‖H‖ at its neck.
    /// Twice that bounds the neighbourhood which is contracted to the point.
    NECK = 4.0;
    /// The far end of a thin loop is within this multiple of the way from the extreme of f in it to
    /// the singular point that it hangs from.
    LOOP_REACH = 3.0;
    /// A solution is a start for a singular point if its |∇f|² is within this factor of a neck's…
    NECK_SEARCH = 1e3;
    /// …or its gradient is below this share of the terms: ends of singular paths have few correct digits.
    FLAT_GRADIENT = 1e-3;
    /// However large the errors, a direction of this share of the strongest leads across the singular
    /// locus and not along it. Sheets that cross at 15° or more have none weaker.
    WEAK_DIRECTION = 0.02;
    /// Solutions with a smaller imaginary part, relative to their size, may lie near a neck, or near a
    /// critical point of inexact equations.
    NEARLY_REAL = 0.3;
}
