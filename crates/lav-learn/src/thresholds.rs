//! The numbers with which the findings of the stages are weighed.

lav_core::thresholds! {
    /// Noise fills a gap of this many deviations: three from either side.
    DEVIATIONS = 6.0;

    // The dimension.
    /// Noise fills the finest neighbourhoods to within this much of a dimension.
    FILLS = 0.3;
    /// Rows do not fill their space if this share of them lie along one hypersurface.
    GATHERED = 0.1;

    // A further component.
    /// Where no search for components was made, the estimators see one with this share of the strays.
    VOTED_SHARE = 0.2;
    /// Strays lie together if they are this many times nearer to each other than to other rows. The
    /// empty band about a component, where they pass for its rows, makes up a factor of two.
    NEARER = 3.0;
    /// A factor may fit its rows this much worse than the product, as those near a crossing have the
    /// wrong label.
    WORSE = 1.5;

    // The homology.
    /// Above this coverage the sample should show the variety's own homology.
    FULL = 0.9;
    /// Fitted equations are followed away from the sample until their error is this share of their value.
    EXTRAPOLATION = 0.1;
    /// Components cross cleanly if their tangent spaces together have no singular value below this,
    /// which for two curves is an angle of 8°. No error that leaves them apart can then undo the crossing.
    TRANSVERSAL = 0.1;
}
