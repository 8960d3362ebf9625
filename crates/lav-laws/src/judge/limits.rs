//! Every number that decides whether a candidate is a law, and its status.

/// Nor does a correlation predict a cell to its last digit: ln √(2πe), a scatter of one unit.
pub(crate) const LAST_DIGIT: f64 = 1.419;
/// Such a law needs this many rows for each fitted number.
pub(crate) const ROWS_PER_NUMBER: usize = 5;
/// Two terms of a higher degree can imitate any power, so their residuals must show no pattern.
pub(crate) const MOST_NATURAL: usize = 4;
/// A law with exceptions is supported only if at least this many rows keep it.
pub(crate) const FEWEST_PICKED: usize = 10;

lav_core::thresholds! {
    /// Columns that are merely correlated keep at least e⁻³, or 5%, of their spread. Without such a
    /// bound every linear law would be a correlation.
    MOST_CORRELATED = 3.0;
    /// A relation that leaves more than e⁻¹ of a column's spread is a trend, whatever its evidence.
    LEAST_GAIN = 1.0;
    /// A curved law with several fitted coefficients can bend to the rows. It must leave at most half
    /// the variance that a straight line does, in the values, their logarithms or their ranks.
    CLEARLY_BETTER = 0.35;
    /// One with more of them than columns gains a little from any flaw in the model of the errors, so it
    /// pays for its length as if there were only this many rows.
    PLIABLE_ROWS = 100.0;
    /// Counts with a fixed total may scatter by this multiple of the multinomial error.
    COUNTING_SLACK = 1.5;
    /// The evidence with which a law is reported: odds of 150 to 1.
    TENTATIVE = 5.0;
    /// The evidence with which it may be supported: odds of 160,000 to 1.
    SUPPORTED = 12.0;
    /// The greatest share of gross errors. Beyond it the rows are a mixture, not a law with faults.
    MOST_GROSS = 1.0 / 3.0;
    /// The same for a law of many chosen terms or numbers, which may be a product that catches some.
    MOST_GROSS_IF_BENT = 0.07;
    /// It is supported only if it has this many nats of closeness for each number.
    GAIN_PER_NUMBER = 1.75;
    /// A total is steady if it scatters e² times less than that of unrelated parts would.
    STEADY_TOTAL = 2.0;
    /// A smooth function that explains this share of the residuals' variance shows an approximation.
    MOST_SMOOTH = 0.5;
    /// Two named points keep their distance if it scatters by less than this share of itself…
    RIGID_SCATTER = 0.01;
    /// …and by less than this share of the way in which the vector between them moves.
    RIGID_TURNING = 0.135;
}
