//! One self-contained HTML page: no script, font, image or style sheet comes from elsewhere.

mod explorer;
mod scene;
mod typeset;

pub use explorer::Laws;
pub use scene::Scene;

use crate::{Figure, escape};

/// How far an answer can be trusted, which decides the look of its badge.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tone {
    /// Settled.
    Firm,
    /// Likely.
    Doubtful,
    /// Not known.
    Open,
}

/// A page built from top to bottom. All text given to it stays text.
#[derive(Debug, Clone)]
pub struct Report {
    title: String,
    body: String,
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escape(text))
}

fn elements(tag: &str, texts: &[impl AsRef<str>]) -> String {
    texts
        .iter()
        .map(|text| element(tag, text.as_ref()))
        .collect()
}

impl Report {
    /// A page that opens with its title.
    pub fn new(title: &str) -> Self {
        Self {
            title: escape(title),
            body: element("h1", title),
        }
    }

    fn push(&mut self, html: &str) -> &mut Self {
        self.body.push('\n');
        self.body.push_str(html);
        self
    }

    /// Starts a section.
    pub fn heading(&mut self, text: &str) -> &mut Self {
        self.push(&element("h2", text))
    }

    /// Adds a paragraph.
    pub fn paragraph(&mut self, text: &str) -> &mut Self {
        self.push(&element("p", text))
    }

    /// Adds an answer to a question, with a badge and the evidence for it.
    pub fn answer(
        &mut self,
        question: &str,
        value: &str,
        (tone, badge): (Tone, &str),
        evidence: &[String],
    ) -> &mut Self {
        let class = match tone {
            Tone::Firm => "firm",
            Tone::Doubtful => "doubtful",
            Tone::Open => "open",
        };
        self.push(&format!(
            "<section class=\"answer\">{}<div>{} <span class=\"badge {class}\">{}</span><ul>{}</ul></div></section>",
            element("h3", question),
            element("strong", value),
            escape(badge),
            elements("li", evidence),
        ))
    }

    /// Adds the equations f = 0, numbered, for polynomials written as in `3*x1^2 - 1/2*y`.
    pub fn equations(&mut self, polynomials: &[String]) -> &mut Self {
        let item = |text: &String| format!("<li>{}</li>", typeset::equation(text));
        let items: String = polynomials.iter().map(item).collect();
        self.push(&format!("<ol class=\"equations\">{items}</ol>"))
    }

    /// Adds the view of a scene with at least one column, and the laws beside it. A page can have
    /// one. Where scripts cannot run, `still` is shown in its place.
    pub fn explorer(&mut self, scene: &Scene, laws: &Laws, still: &Figure) -> &mut Self {
        self.push(&format!(
            "<noscript><figure>{}</figure></noscript>",
            still.to_svg()
        ))
        .push(&explorer::html(scene, laws))
    }

    /// Adds a figure. Each panel is drawn apart, so that panels stack on a narrow screen.
    pub fn panels(&mut self, figure: Figure) -> &mut Self {
        let panels = figure.into_panels().into_iter();
        let drawn: String = panels.map(|panel| Figure::new(panel).to_svg()).collect();
        self.push(&format!("<figure class=\"panels\">{drawn}</figure>"))
    }

    /// Adds a figure as it is.
    pub fn figure(&mut self, figure: &Figure) -> &mut Self {
        self.push(&format!("<figure>{}</figure>", figure.to_svg()))
    }

    /// Adds a table.
    pub fn table(&mut self, header: &[&str], rows: &[Vec<String>]) -> &mut Self {
        let row = |cells: &Vec<String>| format!("<tr>{}</tr>\n", elements("td", cells));
        self.push(&format!(
            "<div class=\"table\"><table><thead><tr>{}</tr></thead><tbody>\n{}</tbody></table></div>",
            elements("th", header),
            rows.iter().map(row).collect::<String>(),
        ))
    }

    /// The whole page.
    pub fn to_html(&self) -> String {
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             <title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n<main>\n{}\n</main>\n</body>\n</html>\n",
            self.title,
            include_str!("style.css"),
            self.body,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_everywhere() {
        let hostile = "<script>alert(1)</script>";
        let owned = vec![hostile.to_owned()];
        let mut report = Report::new(hostile);
        report.heading(hostile).paragraph(hostile).equations(&owned);
        report.answer(hostile, hostile, (Tone::Firm, hostile), &owned);
        report.table(&[hostile], &[owned]);
        let html = report.to_html();
        assert!(!html.contains("<script"));
        assert!(html.contains("&lt;script&gt;"));
    }

    #[test]
    fn text_cannot_leave_the_explorer() {
        let hostile = "\"></script><script>alert(1)</script><!--";
        let (mut scene, mut laws) = (Scene::new(&[1]), Laws::new());
        scene
            .column(hostile, &[0.0], false)
            .classes(hostile, &[hostile.into()], &[0.0]);
        laws.law(hostile, hostile).copy(hostile, hostile);
        let still = Figure::new(crate::Panel::new());
        let html = Report::new("").explorer(&scene, &laws, &still).to_html();
        assert_eq!(html.matches("</script>").count(), 2);
        assert!(!html.contains("<script>") && !html.contains("<!--"));
    }
}
