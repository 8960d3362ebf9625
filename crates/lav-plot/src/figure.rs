//! A grid of panels under one title.

use lav_core::Result;

use crate::layout::{LEADING, Layout, NOTE};
use crate::panel::length;
use crate::svg::{Svg, Type, escape, put, wrap};
use crate::{Color, Panel};

const HEADING: Type = Type::new(16.0, Color::BLACK, 0.0);
const MARGIN: f64 = 12.0;
/// Right of a panel; it holds the overhang of the last tick's text.
const GUTTER: f64 = 24.0;

/// A picture that can be written as SVG or PNG.
#[derive(Debug, Clone)]
#[must_use]
pub struct Figure {
    title: String,
    caption: String,
    panels: Vec<Panel>,
    columns: usize,
    size: Option<[f64; 2]>,
}

impl Figure {
    /// A figure of one panel.
    pub fn new(panel: Panel) -> Self {
        Self::grid([panel], 1)
    }

    /// Panels in rows of `columns`.
    pub fn grid(panels: impl IntoIterator<Item = Panel>, columns: usize) -> Self {
        let panels: Vec<_> = panels.into_iter().collect();
        Self {
            title: String::new(),
            caption: String::new(),
            columns: columns.min(panels.len()).max(1),
            panels,
            size: None,
        }
    }

    /// Sets the title above all panels.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Sets the small print below all panels.
    pub fn caption(mut self, caption: impl Into<String>) -> Self {
        self.caption = caption.into();
        self
    }

    /// Sets the plotting area of each panel, in pixels. Text around it is extra.
    pub fn panel_size(mut self, width: f64, height: f64) -> Self {
        self.size = Some([length(width), length(height)]);
        self
    }

    /// The panels, to combine with those of other figures.
    pub fn into_panels(self) -> Vec<Panel> {
        self.panels
    }

    /// The area of a panel: square for equal aspect, else landscape.
    fn area(&self, panel: &Panel) -> [f64; 2] {
        let all_square = self.panels.iter().all(|p| p.equal_aspect);
        let [width, height] = self.size.unwrap_or(match (self.columns, all_square) {
            (1, true) => [480.0, 480.0],
            (1, false) if self.panels.len() == 1 => [600.0, 360.0],
            (1, false) => [600.0, 200.0],
            (2, true) => [380.0, 380.0],
            (2, false) => [380.0, 300.0],
            (_, true) => [270.0, 270.0],
            (_, false) => [270.0, 210.0],
        });
        [width, panel.height.unwrap_or(height)]
    }

    /// The figure as one `<svg>` element: a complete file, and safe to inline in HTML.
    pub fn to_svg(&self) -> String {
        let mut rows: Vec<(f64, Vec<Layout<'_>>)> = Vec::new();
        let (mut area_width, mut indents) = (300.0, vec![0.0f64; self.columns]);
        for row in self.panels.chunks(self.columns) {
            let height = row.iter().map(|p| self.area(p)[1]).fold(0.0, f64::max);
            area_width = self.area(&row[0])[0];
            let layouts: Vec<_> =
                (row.iter().map(|p| Layout::new(p, [area_width, height]))).collect();
            for (indent, layout) in indents.iter_mut().zip(&layouts) {
                *indent = indent.max(layout.axis_room(1).ceil());
            }
            rows.push((height, layouts));
        }
        let width = MARGIN + indents.iter().map(|i| i + area_width + GUTTER).sum::<f64>();

        let (mut body, mut y) = (Svg::default(), MARGIN);
        let paragraph = |body: &mut Svg, y: &mut f64, text: &str, set: Type| {
            let leading = LEADING.max(1.5 * set.size);
            for line in wrap(text, set.size, width - 2.0 * MARGIN) {
                body.text([MARGIN, *y + 0.45 * leading], &line, set);
                *y += leading;
            }
        };
        paragraph(&mut body, &mut y, &self.title, HEADING);
        for (height, layouts) in &rows {
            y += layouts.iter().map(Layout::room_above).fold(0.0, f64::max);
            let mut x = MARGIN;
            for (layout, indent) in layouts.iter().zip(&indents) {
                layout.draw(&mut body, [x + indent, y]);
                x += indent + area_width + GUTTER;
            }
            y += height + layouts.iter().map(Layout::room_below).fold(0.0, f64::max) + 4.0;
        }
        paragraph(&mut body, &mut y, &self.caption, NOTE);
        self.document(&body, width, (y + 0.5 * MARGIN).ceil())
    }

    fn document(&self, body: &Svg, width: f64, height: f64) -> String {
        let titles = [&self.title]
            .into_iter()
            .chain(self.panels.iter().map(|p| &p.title));
        let titles: Vec<_> = titles
            .filter(|t| !t.is_empty())
            .map(|t| escape(t))
            .collect();
        let mut svg = Svg::default();
        put!(
            svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#
        );
        put!(
            svg,
            r#"viewBox="0 0 {width} {height}" stroke-linejoin="round" "#
        );
        put!(svg, r#"font-family="DejaVu Sans, Verdana, sans-serif" "#);
        put!(svg, "role=\"img\" aria-label=\"{}\">\n", titles.join("; "));
        svg.rectangle([0.0; 2], [width, height], Color::rgb(255, 255, 255), 1.0);
        put!(svg, "{}</svg>\n", body.0);
        svg.0
    }

    /// The figure as a PNG file at twice the nominal resolution.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        crate::png::render(&self.to_svg())
    }
}
