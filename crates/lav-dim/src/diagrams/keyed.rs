//! Fields that are serialised as maps.

use serde::Serializer;

use super::{Curve, Method};

pub(super) fn curves<S: Serializer>(curves: &[(Method, Curve)], to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(curves.iter().map(|(method, curve)| (method, curve)))
}

pub(super) fn angles<S: Serializer>(
    sampled: &Option<(usize, usize)>,
    to: S,
) -> Result<S::Ok, S::Error> {
    match *sampled {
        Some((centres, neighbours)) => {
            to.collect_map([("centres", centres), ("neighbours", neighbours)])
        }
        None => to.serialize_none(),
    }
}
