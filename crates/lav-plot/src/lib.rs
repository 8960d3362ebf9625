//! Charts as SVG and PNG, with no system font, script or network behind them.
//!
//! A [`Figure`] is a grid of [`Panel`]s; a panel has two [`Axis`] and any number of [`Mark`]s.
//!
//! ```
//! use lav_plot::{Axis, Figure, Mark, Panel};
//!
//! let values = [[1.0, 3.2], [2.0, 0.9], [3.0, 2e-15]];
//! let panel = Panel::new()
//!     .title("Singular values")
//!     .x(Axis::new("index").integer())
//!     .y(Axis::new("σ").log())
//!     .with(Mark::scatter(values))
//!     .with(Mark::horizontal_rule(1e-8).label("cut"));
//! assert!(Figure::new(panel).to_svg().starts_with("<svg"));
//! ```

mod axis;
mod draw;
mod figure;
mod layout;
mod mark;
mod panel;
mod png;
mod report;
mod style;
mod svg;

pub use axis::Axis;
pub use figure::Figure;
pub use mark::Mark;
pub use panel::Panel;
pub use report::{Laws, Report, Scene, Tone};
pub use style::{Color, Dash, Marker};
pub use svg::escape;
