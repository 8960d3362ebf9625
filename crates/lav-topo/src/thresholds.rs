//! The numbers that decide what a barcode is read as, and how far that is trusted.

lav_core::thresholds! {
    // The plateau.
    /// A bar that dies before ε has grown by this factor is a flicker, and interrupts nothing.
    FLICKER = 1.1;
    /// A gap in a sample of dimension d is as unlikely as its volume is large, so a plateau counts by
    /// its ratio to the power d. This growth in volume makes one worth reporting…
    REPORTED_GROWTH = 1.5;
    /// …and this one makes it convincing.
    CONVINCING_GROWTH = 2.5;
    /// The ratio asked of a plateau without holes, which is what every barcode ends in.
    SOLID_RATIO = 2.0;
    /// Gaps in a random sample give bars whose ends are in a smaller ratio than this.
    DUST_RATIO = 3.0;

    // The thickness of the sample.
    /// Terms of third order in a ball of radius r, in units of r³/h² for holes of size h. Smooth shapes
    /// leave about a tenth. Beyond this a reading is in doubt…
    DOUBTFUL_THICKNESS = 0.2;
    /// …and beyond this it is void.
    VOID_THICKNESS = 0.8;
    /// The allowance for noise, as a multiple of its stated size, which may be an underestimate.
    NOISE_MARGIN = 1.5;
    /// Noise hides detail up to about five times its size. That should be under a tenth of the holes.
    HOLE_TO_NOISE = 60.0;
    /// A thickness may be noise if the variance of its square is this share of that of normal errors.
    /// Two sheets have less once they are three deviations apart, and so has a solid layer.
    NORMAL_TAILS = 0.6;
    /// Nor may nearest neighbours have residuals that are correlated by more than this.
    SHARED = 0.25;

    // Corners.
    /// Corners are sought within this many resolutions of the barcode. Less would show little but noise.
    SURROUNDING = 2.0;
    /// A thicker neighbourhood is a corner. A right angle gives 0.5, and so does a hemisphere.
    BENT = 0.55;
}
