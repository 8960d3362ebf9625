//! Polynomials set in plain HTML, which unlike MathML breaks across lines in every browser.

use crate::escape;

/// `text`, with "= 0" unless it is an equation already, and a line break allowed before each sign.
pub(super) fn equation(text: &str) -> String {
    let mut html = String::from("<span>");
    for word in text.split(' ') {
        html += &match word {
            "+" => "</span> <span>+ ".into(),
            "-" => "</span> <span>− ".into(),
            "=" | "/" => format!("</span> <span>{word} "),
            _ => term(word),
        };
    }
    html + if text.contains(" = ") {
        "</span>"
    } else {
        " = 0</span>"
    }
}

fn term(text: &str) -> String {
    let (sign, text) = text
        .strip_prefix('-')
        .map_or(("", text), |rest| ("−", rest));
    let factors: Vec<_> = text.split('*').map(factor).collect();
    format!("{sign}{}", factors.join("\u{2009}"))
}

fn factor(text: &str) -> String {
    if let Some(rest) = text.strip_prefix('(') {
        return format!("({}", term(rest));
    }
    // A bracket that was opened in an earlier term, as opposed to that of an error.
    if text.matches(')').count() > text.matches('(').count()
        && let Some((inside, after)) = text.rsplit_once(')')
    {
        let after = (after.strip_prefix('^')).map_or_else(
            || escape(after),
            |power| format!("<sup>{}</sup>", escape(power)),
        );
        return format!("{}){after}", factor(inside));
    }
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return match text.split_once('e') {
            Some((digits, power)) => {
                format!(
                    "{}·10<sup>{}</sup>",
                    escape(digits),
                    escape(power).replace('-', "−")
                )
            }
            None => escape(text),
        };
    }
    let (name, power) = text.split_once('^').unwrap_or((text, ""));
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let mut html = format!("<i>{}</i>", escape(if stem == "pi" { "π" } else { stem }));
    for (tag, script) in [("sub", &name[stem.len()..]), ("sup", power)] {
        if !script.is_empty() {
            html += &format!("<{tag}>{}</{tag}>", escape(script));
        }
    }
    html
}

#[cfg(test)]
mod tests {
    #[test]
    fn brackets_stand_upright() {
        assert_eq!(
            super::equation("(x1 + 2.0(3))^2 = pi"),
            "<span>(<i>x</i><sub>1</sub></span> <span>+ 2.0(3))<sup>2</sup></span> \
             <span>= <i>π</i></span>"
        );
    }

    #[test]
    fn indices_sink_and_powers_rise() {
        assert_eq!(
            super::equation("-x12^2 - 1.5e-7*y"),
            "<span>−<i>x</i><sub>12</sub><sup>2</sup></span> \
             <span>− 1.5·10<sup>−7</sup>\u{2009}<i>y</i> = 0</span>"
        );
    }
}
