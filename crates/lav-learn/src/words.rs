//! Phrases that the evidence and its renderings share.

pub use lav_core::words::counted;

/// "6 linear equations, 16 quadrics", from pairs (degree, how many).
pub fn generators(counts: &[(usize, usize)]) -> String {
    const NAMES: [&str; 6] = [
        "linear equation",
        "quadric",
        "cubic",
        "quartic",
        "quintic",
        "sextic",
    ];
    let phrase = |&(degree, count): &(usize, usize)| match NAMES.get(degree.wrapping_sub(1)) {
        Some(name) => counted(count, name),
        None => format!("{count} of degree {degree}"),
    };
    match counts {
        [] => "none".into(),
        _ => counts.iter().map(phrase).collect::<Vec<_>>().join(", "),
    }
}

/// "1, 2, 1".
pub fn list(numbers: &[usize]) -> String {
    let numbers: Vec<_> = numbers.iter().map(usize::to_string).collect();
    numbers.join(", ")
}
