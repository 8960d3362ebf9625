//! The classical shapes, each as an equation in its own axes.
//!
//! | shape | equation |
//! |---|---|
//! | central quadrics and cylinders | Σ ± yᵢ²/aᵢ² = 1 |
//! | cones | Σ yᵢ²/aᵢ² = y₀² |
//! | parabolas and paraboloids | Σ ± yᵢ²/2aᵢ = y₀ |
//! | torus | (‖y‖² + R² − r²)² = 4R²(y₁² + y₂²) |

use lav_poly::{Monomial, Polynomial};

/// The classical name of a shape.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names are the documentation")]
pub enum Kind {
    Line,
    Plane,
    /// An affine subspace of dimension 3 or more.
    Flat,
    Circle,
    Ellipse,
    Parabola,
    Hyperbola,
    /// Of any dimension from 2.
    Sphere,
    /// Of any dimension from 2. That of revolution has two equal radii.
    Ellipsoid,
    Cylinder,
    EllipticCylinder,
    ParabolicCylinder,
    HyperbolicCylinder,
    Cone,
    EllipticCone,
    Paraboloid,
    HyperbolicParaboloid,
    HyperboloidOfOneSheet,
    HyperboloidOfTwoSheets,
    Torus,
}

impl Kind {
    /// The name in lower case, with spaces.
    pub fn name(self) -> &'static str {
        match self {
            Self::Line => "line",
            Self::Plane => "plane",
            Self::Flat => "affine subspace",
            Self::Circle => "circle",
            Self::Ellipse => "ellipse",
            Self::Parabola => "parabola",
            Self::Hyperbola => "hyperbola",
            Self::Sphere => "sphere",
            Self::Ellipsoid => "ellipsoid",
            Self::Cylinder => "cylinder",
            Self::EllipticCylinder => "elliptic cylinder",
            Self::ParabolicCylinder => "parabolic cylinder",
            Self::HyperbolicCylinder => "hyperbolic cylinder",
            Self::Cone => "cone",
            Self::EllipticCone => "elliptic cone",
            Self::Paraboloid => "paraboloid",
            Self::HyperbolicParaboloid => "hyperbolic paraboloid",
            Self::HyperboloidOfOneSheet => "hyperboloid of one sheet",
            Self::HyperboloidOfTwoSheets => "hyperboloid of two sheets",
            Self::Torus => "torus",
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Kind {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// How an axis enters the equation. Turning two axes with the same role into each other changes
/// nothing, so that is no parameter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Not at all: the shape is ruled along it.
    Free,
    /// As y₀ of a paraboloid.
    Linear,
    /// As y₀ of a cone or of a torus.
    Axis,
    /// By its square, over the radius of this index.
    Plus(usize),
    /// The same with a minus sign.
    Minus(usize),
}

/// A shape, up to its position and its radii.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Form {
    pub(super) kind: Kind,
    pub(super) roles: Vec<Role>,
}

impl Form {
    pub(super) fn flat(dimension: usize) -> Self {
        Self {
            kind: [Kind::Line, Kind::Plane, Kind::Flat][dimension.min(3) - 1],
            roles: vec![Role::Free; dimension],
        }
    }

    /// Its radii are R and r.
    pub(super) fn torus() -> Self {
        Self {
            kind: Kind::Torus,
            roles: vec![Role::Axis, Role::Plus(0), Role::Plus(0)],
        }
    }

    /// The irreducible quadrics with real points that span a space of this dimension. From
    /// dimension 4 on, only spheres and ellipsoids have names.
    pub(super) fn quadrics(span: usize) -> Vec<Self> {
        use Role::{Axis, Free, Linear, Minus, Plus};
        let table = match span {
            2 => vec![
                (Kind::Circle, vec![Plus(0), Plus(0)]),
                (Kind::Parabola, vec![Linear, Plus(0)]),
                (Kind::Ellipse, vec![Plus(0), Plus(1)]),
                (Kind::Hyperbola, vec![Plus(0), Minus(1)]),
            ],
            3 => vec![
                (Kind::Sphere, vec![Plus(0), Plus(0), Plus(0)]),
                (Kind::Cylinder, vec![Free, Plus(0), Plus(0)]),
                (Kind::Cone, vec![Axis, Plus(0), Plus(0)]),
                (Kind::Paraboloid, vec![Linear, Plus(0), Plus(0)]),
                (Kind::ParabolicCylinder, vec![Linear, Plus(0), Free]),
                (Kind::EllipticCylinder, vec![Free, Plus(0), Plus(1)]),
                (Kind::HyperbolicCylinder, vec![Free, Plus(0), Minus(1)]),
                (Kind::Ellipsoid, vec![Plus(0), Plus(1), Plus(1)]),
                (
                    Kind::HyperboloidOfOneSheet,
                    vec![Minus(0), Plus(1), Plus(1)],
                ),
                (
                    Kind::HyperboloidOfTwoSheets,
                    vec![Plus(0), Minus(1), Minus(1)],
                ),
                (Kind::EllipticCone, vec![Axis, Plus(0), Plus(1)]),
                (Kind::Paraboloid, vec![Linear, Plus(0), Plus(1)]),
                (Kind::HyperbolicParaboloid, vec![Linear, Plus(0), Minus(1)]),
                (Kind::Ellipsoid, vec![Plus(0), Plus(1), Plus(2)]),
                (
                    Kind::HyperboloidOfOneSheet,
                    vec![Minus(0), Plus(1), Plus(2)],
                ),
                (
                    Kind::HyperboloidOfTwoSheets,
                    vec![Plus(0), Minus(1), Minus(2)],
                ),
            ],
            _ => vec![
                (Kind::Sphere, vec![Plus(0); span]),
                (Kind::Ellipsoid, (0..span).map(Plus).collect()),
            ],
        };
        (table.into_iter().map(|(kind, roles)| Self { kind, roles })).collect()
    }

    /// The number of its radii.
    pub(super) fn radii(&self) -> usize {
        let indices = self.roles.iter().filter_map(|role| role.radius());
        indices.max().map_or(0, |last| last + 1) + usize::from(self.kind == Kind::Torus)
    }

    /// The terms of the equation, which are the same for all radii. None for a flat.
    pub(super) fn terms(&self, radii: &[f64]) -> Vec<(Monomial, f64)> {
        let span = self.roles.len();
        let y = |a: usize| Monomial::variable(span, a);
        let square = |a: usize| y(a).times(&y(a));
        if self.kind == Kind::Torus {
            let (major, minor) = (radii[0] * radii[0], radii[1] * radii[1]);
            let length = Polynomial::from_terms(span, (0..span).map(|a| (square(a), 1.0)));
            let mut terms = length.pow(2).terms().to_vec();
            terms.push((square(0), 2.0 * (major - minor)));
            terms.extend([1, 2].map(|a| (square(a), -2.0 * (major + minor))));
            terms.push((Monomial::one(span), (major - minor).powi(2)));
            return terms;
        }
        let weight = |index: usize| match self.roles[0] {
            Role::Linear => 0.5 / radii[index].abs(),
            _ => radii[index].powi(-2),
        };
        let term = |(a, role): (usize, &Role)| match *role {
            Role::Free => None,
            Role::Linear => Some((y(a), -1.0)),
            Role::Axis => Some((square(a), -1.0)),
            Role::Plus(index) => Some((square(a), weight(index))),
            Role::Minus(index) => Some((square(a), -weight(index))),
        };
        let mut terms: Vec<_> = self.roles.iter().enumerate().filter_map(term).collect();
        if !terms.is_empty() && !matches!(self.roles[0], Role::Linear | Role::Axis) {
            terms.push((Monomial::one(span), -1.0));
        }
        terms
    }
}

impl Role {
    pub(super) fn radius(self) -> Option<usize> {
        match self {
            Self::Plus(index) | Self::Minus(index) => Some(index),
            _ => None,
        }
    }
}
