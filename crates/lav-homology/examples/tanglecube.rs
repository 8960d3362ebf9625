//! The tanglecube loses its five handles, and falls into eight spheres, as its constant grows.

use lav_homology::HomologyFinder;
use lav_poly::System;

fn main() -> lav_core::Result<()> {
    for constant in ["11.8", "12.499", "12.501"] {
        let text = format!("x^4 - 5x^2 + y^4 - 5y^2 + z^4 - 5z^2 + {constant}");
        let found = HomologyFinder::new().find(&System::parse(&text)?)?;
        println!("{constant}: {:?}, {}", found.betti, found.status.name());
    }
    Ok(())
}
