//! One column on its own: the cost of writing its cells with no help from the others.

use crate::statistics::normal_quantile;

/// The distribution of a column, at each of its cells. Entries at gaps are NaN.
pub(crate) struct Marginal {
    /// The reciprocal of the density: the length over which the column spreads near this cell.
    pub(crate) length: Vec<f64>,
    /// −ln of the probability of the printed cell, in nats.
    pub(crate) cost: Vec<f64>,
    /// The share of the cells below this one, ties counting half.
    pub(crate) rank: Vec<f64>,
}

impl Marginal {
    /// The density comes from the spacing of √n neighbours in order (Vasicek). A value that repeats
    /// more often than that explains costs only its frequency.
    pub(crate) fn new(values: &[f64], units: &[f64]) -> Self {
        let mut order: Vec<_> = (0..values.len()).filter(|&i| !values[i].is_nan()).collect();
        order.sort_unstable_by(|&a, &b| values[a].total_cmp(&values[b]));
        let blank = || vec![f64::NAN; values.len()];
        let mut marginal = Self {
            length: blank(),
            cost: blank(),
            rank: blank(),
        };
        let (n, mut start) = (order.len() as f64, 0usize);
        let reach = (n.sqrt() as usize).max(1);
        for ties in order.chunk_by(|&a, &b| values[a] == values[b]) {
            let low = start.saturating_sub(reach);
            let high = (start + ties.len() - 1 + reach).min(order.len() - 1);
            let span = values[order[high]] - values[order[low]];
            for &i in ties {
                let length = (span * n / (high - low).max(1) as f64).max(units[i]);
                let probability = (units[i] / length).max((ties.len() - 1) as f64 / n);
                marginal.length[i] = length;
                marginal.cost[i] = -probability.ln();
                marginal.rank[i] = (start as f64 + 0.5 * ties.len() as f64) / n;
            }
            start += ties.len();
        }
        marginal
    }

    /// The ranks as values of a standard normal variable.
    pub(crate) fn scores(&self) -> Vec<f64> {
        self.rank.iter().map(|&p| normal_quantile(p)).collect()
    }
}
