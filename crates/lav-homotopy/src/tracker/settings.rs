//! What a caller chooses about the tracking of its paths.

/// How each parameter depends on t.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    /// base + slope·t, from t = 1.
    Segment,
    /// base·exp(−slope·t), from large t. Slopes are real, and 0 or at least 1.
    Toric,
    /// The end of a segment: the point is only refined there, in double-double.
    Standstill,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Settings {
    pub route: Route,
    pub endgame: bool,
    /// Each level halves the steps.
    pub caution: u32,
    /// The relative error of the target's coefficients. Roots that it could merge are singular.
    pub coefficient_error: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            route: Route::Segment,
            endgame: false,
            caution: 0,
            coefficient_error: f64::EPSILON,
        }
    }
}
