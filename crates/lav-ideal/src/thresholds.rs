//! The numbers that decide whether a sample vouches for an equation or a component.

lav_core::thresholds! {
    // The gap in a spectrum.
    /// Values within this factor of the noise level cannot be told from it.
    NEAR_NOISE = 2.5;
    /// Uneven noise lifts the value of an equation by less than this factor over that of another.
    UNEVEN = 1.5;
    /// A gap of an order of magnitude, if it is also out of step with the slope, is a clear one.
    WIDE = 10.0;
    /// A gap this wide confirms a noise level for which there is other evidence, or overturns one.
    CONFIRMING = 30.0;
    /// A gap g below k values with s spare points arises by chance with probability about g⁻ᵏˢ.
    /// Minus the logarithm of that must reach this.
    SURPRISE = 20.0;

    // The noise level.
    /// A narrower gap proposes a level only if the residuals below it are noise.
    PROPOSING_GAP = 3.5;
    /// Noise beyond this share of the spread hides every gap but that of a quadric, which it hides
    /// at two and a half times as much.
    MOST_NOISE = 0.05;
    /// Powers of an equation reach below the noise level, but not by this factor.
    FLOOR = 4.0;

    // The rival "the residuals are no noise".
    /// Neighbours agree if the sum of their products is this many standard errors…
    SIGNIFICANT = 4.5;
    /// …and their correlation this large, which the bias of second order in the noise never is.
    CORRELATED = 0.06;
    /// The furthest band keeps this share of the nearest band's correlation if that is due to a misfit.
    /// Of errors that drift it keeps less.
    KEPT_FAR = 0.35;
    /// Residuals that the nearest neighbours share to this degree are a shape, however fine.
    SMOOTH = 0.85;
    /// The smooth share of the variance is bounded by its estimate and this many standard errors.
    MISFIT_BOUND = 3.0;
    /// Successive rows share at least this much of what drifting errors leave to the nearest neighbours.
    SUCCESSIVE = 0.5;
    /// Polynomials with systematic residuals are dropped if those with random ones fit this much better.
    BETTER = 1.3;
    /// Rows that are nearer than the noise share their errors a little, but not to this degree.
    TIED = 0.3;
    /// A valley in the histogram of the residuals parts two modes if it is this many standard errors
    /// below both. Two sheets show so from three and a half deviations apart.
    VALLEY = 3.5;

    /// Residuals whose root mean square is this many times what their median implies hold outliers.
    /// Noise that varies threefold with position gives 1.3.
    HEAVY_TAILS = 2.0;

    // The rival "a polynomial merely approximates a smooth shape".
    // The first seven were fitted to the margins of 1,300 samples of varieties and 2,800 of other shapes.
    /// Where the sample covers the real zeros, an approximation can have this margin. Or it can have…
    COVERED_MARGIN = 16.0;
    /// …this power of the greatest step above the cut…
    COVERED_BY_STEP = 2.5;
    /// …times the widest gap of a lower degree, to this multiple of the degree.
    COVERED_BY_LOWER = 0.55;
    /// The same three on a piece of the real zeros.
    PIECE_MARGIN = 40.0;
    /// Taubin's ratio halves when a polynomial is squared, so even a cap of a sphere has steps of 2.
    PIECE_BY_STEP = 5.0;
    /// A surface that is revolved is followed as closely as an arc, with gentler steps.
    PIECE_BY_LOWER = 1.5;
    /// The power of the step on a piece of a curve, or of a surface that one sweeps out. Its misfit is
    /// mostly that of one coefficient, which can be small by accident.
    ARC_BY_STEP = 10.0;
    /// Gradients span a plane if their third direction is below this share of the second.
    EXTRUDED = 0.05;
    /// A surface is revolved if one affine field crosses it at less than this share of any other's angle.
    REVOLVED = 0.1;
    /// On covered zeros, a clear gap this wide is enough, whatever the lower degrees foretell.
    CLIFF = 100.0;
    /// With this power of the foretold margin, an equation is still the likelier.
    LIKELIER = 0.8;
    /// A gap this wide is not one of noise, at whatever level it lies.
    DECISIVE = 1e4;
    /// With a narrower gap, a linear equation at an estimated noise level may be a flat cloud.
    FLAT = 20.0;
    /// Simple coefficients vouch for a degree if the chance of an accident is below this.
    NO_ACCIDENT = 1e-5;
    /// Between the points of a fair sample, leverage does not exceed theirs by this factor.
    OUTSIDE = 10.0;
    /// Nor is any zero this many times as far from the sample as its loneliest point is from the rest.
    REMOTE = 3.0;

    // The rival "one dimension fewer".
    /// Points fill a neighbourhood if no quadric comes within this share of their spread. In an even
    /// sample none comes within a fifth.
    FILLED = 0.1;
    /// The share of the centres that must agree. The rest may be at edges or singular points.
    AGREEING = 0.7;
    /// Nor may a quadric come within this many deviations of the noise.
    CLEAR_OF_NOISE = 1.5;

    // The rival "a second component".
    /// The least gap of a model that was grown, whose choice of rows sharpens it.
    GROWN_GAP = 3.5;
    /// A row belongs to a component within this many deviations of the noise, which one row in
    /// 150,000 exceeds.
    INLIER = 4.5;
    /// The logarithm of the likelihood ratio from which a band is fuller than chance makes the best
    /// of a million.
    CONSENSUS = 28.0;
    /// Estimates of one noise level from different fits differ by less than this factor.
    COARSER = 2.0;
    /// The share of the rows that uneven noise may carry beyond any component.
    TAILS = 0.01;
    /// Parts whose residuals are misfit to this share are no account of the sample.
    MISFIT = 0.1;
}
