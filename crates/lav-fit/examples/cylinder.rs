//! Measures a cylinder from a noisy scan of its front.

use lav_core::{PointCloud, Result, Seed};
use lav_fit::ShapeFinder;

fn main() -> Result<()> {
    let mut random = Seed::new(1).stream(0);
    let point = |_| {
        let (angle, height) = (random.between(0.0, 2.5), random.between(0.0, 90.0));
        [40.0 * angle.cos(), 40.0 * angle.sin(), height].map(|x| x + 0.5 * random.normal())
    };
    let cloud = PointCloud::from_rows(&(0..2000).map(point).collect::<Vec<_>>())?;
    if let Some(shape) = ShapeFinder::new().fit(&cloud, 2)? {
        println!("{} of radius {}", shape.kind.name(), shape.radii[0]);
    }
    Ok(())
}
