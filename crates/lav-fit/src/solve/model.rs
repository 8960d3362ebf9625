//! What can be fitted.

/// k equations f(x; θ) = 0 in n coordinates, with p parameters. Matrices are row after row.
pub(crate) trait Model: Clone {
    /// k.
    fn equations(&self) -> usize;

    /// p.
    fn parameters(&self) -> usize;

    /// Writes f and the k × n matrix ∂f/∂x.
    fn evaluate(&self, x: &[f64], values: &mut [f64], gradients: &mut [f64]);

    /// Writes the k × p matrix ∂f/∂θ.
    fn sensitivities(&self, x: &[f64], matrix: &mut [f64]);

    /// The sum of the absolute terms of one equation, to which its rounding error is proportional.
    fn magnitude(&self, x: &[f64], equation: usize) -> f64;

    /// The model at θ + `step`.
    fn moved(&self, step: &[f64]) -> Self;
}
