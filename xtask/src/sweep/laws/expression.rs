//! The value of a formula such as `x1/sqrt(1 - x2^2/x3^2)`, independently of `lav-poly`.

/// NaN if the text is no formula.
pub(super) fn evaluate(text: &str, x: &[f64]) -> f64 {
    let text = text.trim();
    for operators in [&['+', '-'][..], &['*', '/'], &['^']] {
        let mut depth = 0;
        let mut is_outermost = |&(_, letter): &(usize, char)| {
            depth += i32::from(letter == ')') - i32::from(letter == '(');
            depth == 0 && operators.contains(&letter)
        };
        if let Some((at, operator)) = text.char_indices().rev().find(&mut is_outermost) {
            let left = if at == 0 {
                0.0
            } else {
                evaluate(&text[..at], x)
            };
            let right = evaluate(&text[at + 1..], x);
            return match operator {
                '+' => left + right,
                '-' => left - right,
                '*' => left * right,
                '/' => left / right,
                _ => left.powf(right),
            };
        }
    }
    let variable = || {
        x.get(
            text.strip_prefix('x')?
                .parse::<usize>()
                .ok()?
                .checked_sub(1)?,
        )
        .copied()
    };
    match text.strip_suffix(')').and_then(|call| call.split_once('(')) {
        Some(("", inner)) => evaluate(inner, x),
        Some(("sqrt", inner)) => evaluate(inner, x).sqrt(),
        _ if text == "pi" => std::f64::consts::PI,
        _ => variable().or(text.parse().ok()).unwrap_or(f64::NAN),
    }
}

#[cfg(test)]
mod tests {
    use super::evaluate;

    #[test]
    fn operators_bind_as_in_school() {
        assert_eq!(
            evaluate("-x1^2/4/2 + x2*sqrt((-x2 + 12)^2 - 17)", &[4.0, 3.0]),
            22.0
        );
    }
}
