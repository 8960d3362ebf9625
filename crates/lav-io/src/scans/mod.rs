//! Scans and meshes. Positions are the points; normals, colours and faces are not coordinates.

pub(crate) mod obj;
pub(crate) mod off;
pub(crate) mod pcd;
pub(crate) mod ply;
pub(crate) mod stl;
mod vertices;

use crate::grid::Frame;
use crate::request::Request;

/// Lists of points whose extension says that whatever follows `x y z` is a normal or a colour.
const POINT_LISTS: &[&str] = &["xyz", "xyzn", "xyzrgb", "xyzi", "pts", "pwn"];

/// Marks the first three columns of a scanner's bare list of points as the positions.
pub(crate) fn mark_positions(frame: &mut Frame<'_>, request: &Request) {
    if POINT_LISTS.contains(&request.extension.as_str())
        && frame.header.is_none()
        && !request.transpose
        && frame.grid.width() > 3
        && (0..3).all(|column| frame.grid.float(0, column).is_finite())
        && frame.contents()[..3]
            .iter()
            .all(|content| content.is_coordinate())
    {
        frame.stated = vec![Some(lav_core::Role::Measurement); 3];
    }
}

/// The lines of a header that precedes binary data, up to the first that begins with `last`, and
/// their length in bytes.
fn header<'a>(bytes: &'a [u8], last: &str) -> Option<(std::borrow::Cow<'a, str>, usize)> {
    let mut length = 0;
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        length += line.len();
        if line.trim_ascii_start().starts_with(last.as_bytes()) {
            return Some((String::from_utf8_lossy(&bytes[..length]), length));
        }
    }
    None
}
