//! The one judge of all candidates: how much shorter does a law make the table?
//!
//! With a law, one of its columns is written as a small correction to what the others predict
//! ([`gain`]). The law must pay for its own terms and constants ([`length`]), and the result must be
//! shorter than under each rival explanation ([`rivals`]). The difference is the *evidence*, in
//! nats. If a rival is true, evidence of k arises by chance about once in eᵏ tables, however many
//! candidates are tried, since each pays for being singled out.

pub(crate) mod accepted;
pub(crate) mod gain;
pub(crate) mod length;
pub(crate) mod limits;
pub(crate) mod prune;
pub(crate) mod rivals;
pub(crate) mod verdict;
