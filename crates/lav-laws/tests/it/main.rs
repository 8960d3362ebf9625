//! Tables made from known formulas, so that the right law is the one that made them.

mod columns;
mod formulas;
mod rivals;
mod support;
