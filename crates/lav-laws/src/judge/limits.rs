//! Every number that decides whether a candidate is a law, and its status.

/// Columns that are merely correlated keep at least e⁻³, or 5%, of their spread. Without such a
/// bound every linear law would be a correlation.
pub(crate) const MOST_CORRELATED: f64 = 3.0;
/// Nor does a correlation predict a cell to its last digit: ln √(2πe), a scatter of one unit.
pub(crate) const LAST_DIGIT: f64 = 1.419;
/// A relation that leaves more than e⁻¹ of a column's spread is a trend, whatever its evidence.
pub(crate) const LEAST_GAIN: f64 = 1.0;
/// A curved law with several fitted coefficients can bend to the rows. It must leave at most half
/// the variance that a straight line does, in the values, their logarithms or their ranks.
pub(crate) const CLEARLY_BETTER: f64 = 0.35;
/// One with more of them than columns gains a little from any flaw in the model of the errors, so it
/// pays for its length as if there were only this many rows.
pub(crate) const PLIABLE_ROWS: f64 = 100.0;
/// Counts with a fixed total may scatter by this multiple of the multinomial error.
pub(crate) const COUNTING_SLACK: f64 = 1.5;
/// The evidence with which a law is reported: odds of 150 to 1.
pub(crate) const TENTATIVE: f64 = 5.0;
/// The evidence with which it may be supported: odds of 160,000 to 1.
pub(crate) const SUPPORTED: f64 = 12.0;
/// The greatest share of gross errors. Beyond it the rows are a mixture, not a law with faults.
pub(crate) const MOST_GROSS: f64 = 1.0 / 3.0;
/// The same for a law of many chosen terms or numbers, which may be a product that catches some.
pub(crate) const MOST_GROSS_IF_BENT: f64 = 0.07;
/// Such a law needs this many rows for each fitted number.
pub(crate) const ROWS_PER_NUMBER: usize = 5;
/// It is supported only if it has this many nats of closeness for each number.
pub(crate) const GAIN_PER_NUMBER: f64 = 1.75;
/// Two terms of a higher degree can imitate any power, so their residuals must show no pattern.
pub(crate) const MOST_NATURAL: usize = 4;
/// A total is steady if it scatters e² times less than that of unrelated parts would.
pub(crate) const STEADY_TOTAL: f64 = 2.0;
/// A law with exceptions is supported only if at least this many rows keep it.
pub(crate) const FEWEST_PICKED: usize = 10;
/// A smooth function that explains this share of the residuals' variance shows an approximation.
pub(crate) const MOST_SMOOTH: f64 = 0.5;
/// Two named points keep their distance if it scatters by less than this share of itself, and by
/// less than this share of the way in which the vector between them moves.
pub(crate) const RIGID_SCATTER: f64 = 0.01;
pub(crate) const RIGID_TURNING: f64 = 0.135;
