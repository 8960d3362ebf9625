//! Removing rigid motion from points that are each a list of positions in space.
//!
//! Every frame is centred, and turned to lie nearest to the first in the sense of least squares.
//! With S = Σ p qᵀ over its positions p and those q of the first, the best rotation is the unit
//! quaternion that maximises a quadratic form in the entries of S: the top eigenvector of the
//! matrix below (Horn's method). It is never a reflection, so mirror images stay apart.

use lav_core::linalg::{Mat, symmetric_eigen};
use lav_core::{Result, ensure};

/// Aligns the frames in `data`, which have `width` coordinates each, and says so.
pub(crate) fn align(data: &mut [f64], width: usize) -> Result<String> {
    ensure!(
        width.is_multiple_of(3) && width > 3,
        "--align needs x, y and z of two or more positions in each point, but there are {width} \
         coordinates"
    );
    data.chunks_exact_mut(width)
        .for_each(|frame| centre(frame.as_chunks_mut().0));
    let (first, others) = data.split_at_mut(width);
    for frame in others.chunks_exact_mut(width) {
        let positions = frame.as_chunks_mut().0;
        let turn = rotation(positions, first.as_chunks().0)?;
        positions.iter_mut().for_each(|p| *p = rotate(turn, *p));
    }
    let note = "each point is centred and turned to fit the first; this adds up to six linear \
                equations, which say nothing about the shape";
    Ok(note.into())
}

fn centre(positions: &mut [[f64; 3]]) {
    for axis in 0..3 {
        let mean = positions.iter().map(|p| p[axis]).sum::<f64>() / positions.len() as f64;
        positions.iter_mut().for_each(|p| p[axis] -= mean);
    }
}

fn rotation(from: &[[f64; 3]], onto: &[[f64; 3]]) -> Result<[f64; 4]> {
    let sum = |i: usize, j: usize| from.iter().zip(onto).map(|(p, q)| p[i] * q[j]).sum::<f64>();
    let [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] =
        [0, 1, 2].map(|i| [0, 1, 2].map(|j| sum(i, j)));
    let form = [
        [xx + yy + zz, yz - zy, zx - xz, xy - yx],
        [yz - zy, xx - yy - zz, xy + yx, zx + xz],
        [zx - xz, xy + yx, yy - xx - zz, yz + zy],
        [xy - yx, zx + xz, yz + zy, zz - xx - yy],
    ];
    let (_, vectors) = symmetric_eigen(Mat::from_fn(4, 4, |i, j| form[i][j]).as_ref())?;
    Ok([0, 1, 2, 3].map(|i| vectors[(i, 3)]))
}

/// p + 2w (v × p) + 2 v × (v × p), for the unit quaternion (w, v).
fn rotate([w, x, y, z]: [f64; 4], p: [f64; 3]) -> [f64; 3] {
    let cross = |a: [f64; 3]| {
        [
            y * a[2] - z * a[1],
            z * a[0] - x * a[2],
            x * a[1] - y * a[0],
        ]
    };
    let (once, twice) = (cross(p), cross(cross(p)));
    [0, 1, 2].map(|i| p[i] + 2.0 * (w * once[i] + twice[i]))
}
