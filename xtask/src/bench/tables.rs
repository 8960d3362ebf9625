//! The Markdown tables of one suite.

use super::process::{Contender, Run};
use crate::docs;

/// A peer and its run, unless it ran out of time.
type Entry<'a> = (&'a Contender, Option<Run>);

#[derive(Default)]
pub(super) struct Tables {
    compared: Vec<Vec<String>>,
    /// The speed-ups of the processes, and of the computations alone.
    ratios: [Vec<f64>; 2],
    alone: Vec<Vec<String>>,
    grown: Vec<Vec<String>>,
}

impl Tables {
    /// There is at least one peer.
    pub(super) fn compared(&mut self, case: &str, ours: &Run, mut peers: Vec<Entry<'_>>) {
        let time = |(peer, run): &Entry<'_>| run.as_ref().map_or(peer.limit.into(), |r| r.seconds);
        peers.sort_by(|a, b| time(a).total_cmp(&time(b)));
        let ratio = time(&peers[0]) / ours.seconds;
        let bound = if peers[0].1.is_some() { "" } else { "over " };
        let calls = (peers.iter()).filter_map(|(_, run)| run.as_ref()?.report.computing_seconds);
        let computing = calls.reduce(f64::min).zip(ours.report.computing_seconds);
        self.ratios[0].push(ratio);
        self.ratios[1].extend(computing.map(|(theirs, ours)| theirs / ours));
        let others = peers[1..].iter().map(|entry| match &entry.1 {
            Some(run) => format!("{}: {} s", entry.0.name, digits(run.seconds)),
            None => peer_cell(entry),
        });
        self.compared.push(shown(vec![
            case.into(),
            cell(ours),
            peer_cell(&peers[0]),
            format!("**{bound}{}×**", digits(ratio)),
            computing.map_or_else(String::new, |(theirs, ours)| {
                let [ratio, ours, theirs] = [theirs / ours, ours, theirs].map(digits);
                format!("{ratio}× ({ours} s, {theirs} s)")
            }),
            others.collect::<Vec<_>>().join("; "),
        ]));
    }

    pub(super) fn alone(&mut self, case: &str, ours: &Run) {
        self.alone.push(shown(vec![case.into(), cell(ours)]));
    }

    pub(super) fn grown(&mut self, case: &str, small: &Run, large: &Run) {
        let ratio = format!("{}×", digits(large.seconds / small.seconds));
        (self.grown).push(shown(vec![case.into(), cell(small), cell(large), ratio]));
    }

    pub(super) fn markdown(&self) -> String {
        let header = [
            "case",
            "lav",
            "fastest peer",
            "speed-up",
            "computing alone",
            "other peers",
        ];
        let parts = [
            table(&header, &self.compared),
            self.means(),
            table(&["case", "lav"], &self.alone),
            table(&["case", "lav", "larger", "growth in time"], &self.grown),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("\n")
    }

    fn means(&self) -> Option<String> {
        let [whole, alone] = self.ratios.each_ref().map(|ratios| {
            let mean = ratios.iter().map(|r| r.ln()).sum::<f64>() / ratios.len() as f64;
            (ratios.len() > 1).then(|| digits(mean.exp()))
        });
        let alone = alone.map_or_else(String::new, |mean| format!("; computing alone, {mean}×"));
        Some(format!(
            "Geometric mean of the speed-ups: {}×{alone}.\n",
            whole?
        ))
    }
}

/// The table without its empty columns, if it has rows.
fn table(header: &[&str], rows: &[Vec<String>]) -> Option<String> {
    let used = (0..header.len()).filter(|&j| rows.iter().any(|row| !row[j].is_empty()));
    let cells = |row: &Vec<String>| used.clone().map(|j| row[j].clone()).collect();
    let header: Vec<_> = used.clone().map(|j| header[j]).collect();
    (!rows.is_empty()).then(|| docs::table(&header, &rows.iter().map(cells).collect::<Vec<_>>()))
}

/// Shows a row at once, as a suite can take minutes.
fn shown(row: Vec<String>) -> Vec<String> {
    eprintln!("{}", row.join(" | "));
    row
}

/// Two significant digits, or all of them before the point.
fn digits(x: f64) -> String {
    let decimals = (1.0 - x.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{x:.decimals$}")
}

fn cell(run: &Run) -> String {
    let (time, memory) = (digits(run.seconds), run.peak_mb.ceil());
    let text = format!("{time} s, {memory} MB, {}", run.report.note);
    text.trim_end_matches(", ").into()
}

fn peer_cell((peer, run): &Entry<'_>) -> String {
    let time = run.as_ref().map_or(format!("over {} s", peer.limit), cell);
    format!("{}: {time}", peer.name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::process::Report;

    #[test]
    fn each_ratio_is_against_the_peer_that_is_fastest_in_that_measure() {
        let run = |seconds, computing| {
            let mut report = Report::default();
            report.computing_seconds = Some(computing);
            Run {
                seconds,
                peak_mb: 1.0,
                report,
            }
        };
        let [a, b] = ["a", "b"].map(|name| Contender::new(name, &[], &[]));
        let mut tables = Tables::default();
        let peers = vec![(&a, Some(run(9.0, 3.0))), (&b, Some(run(8.0, 5.0)))];
        tables.compared("case", &run(2.0, 1.0), peers);
        let row = "| b: 8.0 s, 1 MB | **4.0×** | 3.0× (1.0 s, 3.0 s) | a: 9.0 s |";
        assert!(tables.markdown().contains(row), "{}", tables.markdown());
    }
}
