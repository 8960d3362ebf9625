//! The numbers that decide a vote, and whether it is firm.

lav_core::thresholds! {
    // Repeated measurements.
    /// The copies of a point are this many times nearer to it than the next point…
    ISOLATED = 3.0;
    /// …for this share of the points. On a curve, where it is likeliest, chance does so for two fifths.
    REPEATED = 0.7;

    // The gap in a neighbourhood.
    /// The ratio of consecutive singular values that counts as a gap in a large neighbourhood.
    GAP = 0.4;
    /// With ν points more than a d-plane needs, a sample of greater dimension shows a ratio below t
    /// with a chance of about (t / `GAP`)^ν. This is the chance that is accepted.
    FALSE_GAP = 0.025;
    /// Thickness is put down to curvature if a quadric leaves less than this share of its variance.
    UNEXPLAINED = 0.5;

    // The scale at which to read.
    /// Growth slower than this dimension means empty space: the radius has jumped to another cluster.
    JUMP = 0.5;
    /// An estimate that falls below this fraction when the size doubles is still measuring noise.
    STILL_FALLING = 0.88;
    /// Distances that give a dimension off by more than this factor are not those of a random sample.
    IRREGULAR = 1.6;
    /// Uneven sampling hides up to a fifth of the dimensions below a gap from the estimators. A gap
    /// further above them marks the end of the curvature, not of the tangent space.
    GAP_ABOVE = 1.25;
    /// A layer thinner than this, relative to its width, is a noisy copy of something thin.
    THIN = 0.2;
    /// A boundary alone does not lower local estimates to this fraction.
    THINNER = 0.72;

    // The agreement of the estimators.
    /// Estimators further apart than this factor leave the dimension undetermined.
    DISCORD = 1.45;
    /// Twice the spread of log-density that chance gives an even sample in neighbourhoods of 16.
    EVEN = 1.2;
    /// An estimate this many times the span comes from tied distances, and is not worth showing.
    ABSURD = 100.0;

    // Parts of different dimensions.
    /// A group whose estimate is this far above the vote may have a greater dimension.
    ABOVE = 0.75;

    // The rival "a thick layer".
    /// Below this thickness over width, the layer is the better reading…
    LAYER = 0.25;
    /// …and below this a possible one. A solid has more than a half, even at its boundary.
    POSSIBLE_LAYER = 0.33;
}
