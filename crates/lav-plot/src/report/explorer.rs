//! The interactive part of a report: the view of the points, with the laws and the bars beside it.

use super::{element, typeset};
use crate::{Scene, escape};

/// The modules of the script, each after those that it imports.
const MODULES: [&str; 7] = [
    include_str!("script/data.js"),
    include_str!("script/colours.js"),
    include_str!("script/camera.js"),
    include_str!("script/view.js"),
    include_str!("script/gestures.js"),
    include_str!("script/panels.js"),
    include_str!("script/main.js"),
];

const PANELS: &str = "<figure id=\"residuals\" hidden><canvas id=\"residual-plot\"></canvas>\
    <figcaption id=\"residual-caption\" role=\"status\"></figcaption></figure>\n\
    <div id=\"holes\" hidden><h2>Holes in the sample</h2><p class=\"hint\">A bar spans the \
    distances at which joining near points leaves the hole open. Long bars are real, and short \
    ones noise. Choose one to see it.</p><div id=\"bars\"></div></div>";

/// The laws beside a [`Scene`].
#[derive(Debug, Clone, Default)]
pub struct Laws {
    items: Vec<String>,
    copies: String,
}

impl Laws {
    /// No law yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a formula as in `y = 3*x1^2`, or a polynomial that vanishes, with a remark under it.
    pub fn law(&mut self, formula: &str, remark: &str) -> &mut Self {
        self.items.push(format!(
            "<li><button type=\"button\" data-law=\"{}\">{}{}</button></li>",
            self.items.len(),
            typeset::equation(formula),
            element("small", remark)
        ));
        self
    }

    /// Adds a button that copies `text`, which is the laws in this language.
    pub fn copy(&mut self, language: &str, text: &str) -> &mut Self {
        self.copies += &format!(
            "<button type=\"button\" data-copy=\"{}\">{}</button>",
            escape(text),
            escape(language)
        );
        self
    }

    fn to_html(&self) -> String {
        if self.items.is_empty() {
            return String::new();
        }
        format!(
            "<h2>Laws</h2><p class=\"hint\">Choose one to see its residuals. Brackets hold the \
             standard error of the last digits.</p><ol class=\"equations\">{}</ol>\n\
             <div class=\"copy\">Copy as {}<span id=\"copied\" role=\"status\"></span></div>",
            self.items.concat(),
            self.copies
        )
    }
}

pub(super) fn html(scene: &Scene, laws: &Laws) -> String {
    // Joined into one module, the files need no imports.
    let lines = MODULES.iter().flat_map(|module| module.lines());
    let script: Vec<_> = lines.filter(|line| !line.starts_with("import ")).collect();
    format!(
        "<section id=\"explorer\">\n{}<aside>{}\n{PANELS}</aside>\n</section>\n\
         <script type=\"application/json\" id=\"scene\">{}</script>\n\
         <script type=\"module\">\n{}\n</script>",
        include_str!("explorer.html"),
        laws.to_html(),
        scene.to_json(),
        script.join("\n")
    )
}
