//! Rectangles without gaps, in which the proposers work.

use lav_core::sort::Arrange;

use crate::columns::data::Data;

/// No law is sought in fewer rows.
pub(crate) const FEWEST_ROWS: usize = 6;
/// With this many rows, a window gives up others for one more column.
const AMPLE_ROWS: usize = 60;
const MOST_WINDOWS: usize = 6;

pub(crate) struct Window {
    pub(crate) variables: Vec<usize>,
    /// Places among the rows of the data, in random order.
    pub(crate) rows: Vec<usize>,
}

/// Windows that together hold these variables. Each grows from the rows of one variable, taking the
/// others that cost it the fewest rows.
pub(crate) fn windows(
    data: &Data,
    variables: &[usize],
    is_usable: impl Fn(f64) -> bool,
) -> Vec<Window> {
    let has = |j: usize, i: usize| is_usable(data.variables[j].values[i]);
    let within = |rows: &[usize], j: usize| {
        rows.iter()
            .copied()
            .filter(|&i| has(j, i))
            .collect::<Vec<_>>()
    };
    let by_presence = |rows: &[usize]| {
        let mut order = variables.to_vec();
        order.sort_by_cached_key(|&j| rows.iter().filter(|&&i| !has(j, i)).count());
        order
    };
    let mut found: Vec<Window> = Vec::new();
    for first in by_presence(&data.shuffled) {
        if found.len() == MOST_WINDOWS || found.iter().any(|w| w.variables.contains(&first)) {
            continue;
        }
        let mut window = Window {
            variables: Vec::new(),
            rows: within(&data.shuffled, first),
        };
        let enough = (2 * window.rows.len())
            .div_ceil(3)
            .clamp(FEWEST_ROWS, AMPLE_ROWS.max(3 * variables.len()));
        for j in by_presence(&window.rows) {
            let rows = within(&window.rows, j);
            if rows.len() >= enough {
                window.variables.push(j);
                window.rows = rows;
            }
        }
        window.variables.arrange();
        if window.variables.len() > 1 {
            found.push(window);
        }
    }
    found
}
