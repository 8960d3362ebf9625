//! Eight numbers at a time, one for each path being tracked.
//!
//! Every operation acts on each lane alone and rounds as IEEE 754 prescribes, so what a path
//! computes depends neither on its lane mates nor on the instruction set chosen at run time.

use bytemuck::{Pod, Zeroable, cast};
use lav_poly::Complex64;
use pulp::Simd;

/// Paths per thread: one AVX-512 register of doubles.
pub(crate) const LANES: usize = 8;

/// One real number per lane.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Real(pub [f64; LANES]);

impl Real {
    pub(crate) const ZERO: Self = Self::splat(0.0);
    pub(crate) const ONE: Self = Self::splat(1.0);

    #[inline(always)]
    pub(crate) const fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    /// Whether some lane of a mask of zeros and ones is set.
    #[inline(always)]
    pub(crate) fn any(&self) -> bool {
        self.0.iter().fold(false, |any, &flag| any | (flag != 0.0))
    }
}

/// One complex number per lane.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Pack {
    pub re: Real,
    pub im: Real,
}

impl Pack {
    pub(crate) const ZERO: Self = Self::splat(Complex64::ZERO);
    pub(crate) const ONE: Self = Self::splat(Complex64::ONE);

    #[inline(always)]
    pub(crate) const fn splat(z: Complex64) -> Self {
        Self {
            re: Real::splat(z.re),
            im: Real::splat(z.im),
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re.0[lane], self.im.0[lane])
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, lane: usize, z: Complex64) {
        (self.re.0[lane], self.im.0[lane]) = (z.re, z.im);
    }
}

/// Calls `work` with the instructions of `simd` enabled. The bound makes the closure a plain
/// `FnOnce`; any other kind is called through a shim that is not reliably inlined.
#[inline(always)]
pub(crate) fn enabled<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

/// Evaluates `|simd| expression` with the widest instruction set at hand. Whatever the expression
/// calls must be `#[inline(always)]`, or it is compiled without those instructions.
macro_rules! dispatch {
    (|$simd:ident| $body:expr) => {
        match pulp::Arch::new() {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            pulp::Arch::V4($simd) => $crate::lanes::enabled(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            pulp::Arch::V3($simd) => $crate::lanes::enabled(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "aarch64")]
            pulp::Arch::Neon($simd) => $crate::lanes::enabled(
                $simd,
                #[inline(always)]
                || $body,
            ),
            _ => {
                let $simd = pulp::Scalar;
                $body
            }
        }
    };
}
pub(crate) use dispatch;

/// Applies an instruction to register `$i` of each operand.
macro_rules! on_register {
    ($s:ident, $i:tt, ($select:ident($compare:ident)), ($a:ident, $b:ident, $yes:ident, $no:ident)) => {
        $s.$select($s.$compare($a[$i], $b[$i]), $yes[$i], $no[$i])
    };
    ($s:ident, $i:tt, ($instruction:ident), ($($operand:ident),+)) => {
        $s.$instruction($($operand[$i]),+)
    };
}

/// Defines one operation, for lanes that fill the listed registers. It is spelled out without loops
/// or slices because it is inlined thousands of times, and would otherwise take minutes to compile.
macro_rules! operation {
    (#[$inline:meta] $registers:tt $name:ident($($operand:ident),+) = $instruction:tt) => {
        #[$inline]
        fn $name(self, $($operand: Real),+) -> Real {
            $(let $operand = operation!(@split $registers, $operand);)+
            operation!(@join self, $registers, $instruction, ($($operand),+))
        }
    };
    (@split [$($i:tt)+], $operand:ident) => {
        cast::<Real, [<Self as Simd>::f64s; [$($i),+].len()]>($operand)
    };
    (@join $s:ident, [$($i:tt)+], $instruction:tt, $operands:tt) => {
        cast([$(on_register!($s, $i, $instruction, $operands)),+])
    };
}

macro_rules! instruction_set {
    ($simd:ty, #[$inline:meta] $registers:tt) => {
        impl Vector for $simd {
            operation!(#[$inline] $registers add(a, b) = (add_f64s));
            operation!(#[$inline] $registers sub(a, b) = (sub_f64s));
            operation!(#[$inline] $registers mul(a, b) = (mul_f64s));
            operation!(#[$inline] $registers div(a, b) = (div_f64s));
            operation!(#[$inline] $registers neg(a) = (neg_f64s));
            operation!(#[$inline] $registers and(a, b) = (and_f64s));
            operation!(#[$inline] $registers sqrt(a) = (sqrt_f64s));
            operation!(#[$inline] $registers mul_add(a, b, c) = (mul_add_f64s));
            operation!(#[$inline] $registers mul_sub(a, b, c) = (negate_mul_add_f64s));
            operation!(#[$inline] $registers if_greater(a, b, yes, no) = (select_f64s(greater_than_f64s)));
            operation!(#[$inline] $registers if_equal(a, b, yes, no) = (select_f64s(equal_f64s)));
        }
    };
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
instruction_set!(
    pulp::x86::V4,
    #[inline(always)]
    [0]
);
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
instruction_set!(pulp::x86::V3, #[inline(always)] [0 1]);
#[cfg(target_arch = "aarch64")]
instruction_set!(pulp::aarch64::Neon, #[inline(always)] [0 1 2 3]);
instruction_set!(pulp::Scalar, #[inline(never)] [0 1 2 3 4 5 6 7]);

/// Arithmetic on lanes. Names that start with `c` act on complex numbers.
pub(crate) trait Vector: Copy {
    fn add(self, a: Real, b: Real) -> Real;
    fn sub(self, a: Real, b: Real) -> Real;
    fn mul(self, a: Real, b: Real) -> Real;
    fn div(self, a: Real, b: Real) -> Real;
    fn neg(self, a: Real) -> Real;
    /// The bits that both have.
    fn and(self, a: Real, b: Real) -> Real;
    fn sqrt(self, a: Real) -> Real;
    /// c + ab, rounded once.
    fn mul_add(self, a: Real, b: Real, c: Real) -> Real;
    /// c − ab, rounded once.
    fn mul_sub(self, a: Real, b: Real, c: Real) -> Real;
    /// `yes` where a > b, else `no`.
    fn if_greater(self, a: Real, b: Real, yes: Real, no: Real) -> Real;
    /// `yes` where a = b, else `no`.
    fn if_equal(self, a: Real, b: Real, yes: Real, no: Real) -> Real;

    /// pulp's own absolute value calls a function that is not inlined.
    #[inline(always)]
    fn abs(self, a: Real) -> Real {
        self.and(a, Real::splat(f64::from_bits(u64::MAX >> 1)))
    }
    /// The greater; `b` if either is undefined.
    #[inline(always)]
    fn max(self, a: Real, b: Real) -> Real {
        self.if_greater(a, b, a, b)
    }

    #[inline(always)]
    fn csub(self, a: Pack, b: Pack) -> Pack {
        Pack {
            re: self.sub(a.re, b.re),
            im: self.sub(a.im, b.im),
        }
    }
    #[inline(always)]
    fn cscale(self, a: Pack, factor: Real) -> Pack {
        Pack {
            re: self.mul(a.re, factor),
            im: self.mul(a.im, factor),
        }
    }
    #[inline(always)]
    fn cconj(self, a: Pack) -> Pack {
        Pack {
            re: a.re,
            im: self.neg(a.im),
        }
    }
    #[inline(always)]
    fn cmul(self, a: Pack, b: Pack) -> Pack {
        Pack {
            re: self.mul_sub(a.im, b.im, self.mul(a.re, b.re)),
            im: self.mul_add(a.im, b.re, self.mul(a.re, b.im)),
        }
    }
    /// c + ab.
    #[inline(always)]
    fn cmul_add(self, a: Pack, b: Pack, c: Pack) -> Pack {
        Pack {
            re: self.mul_sub(a.im, b.im, self.mul_add(a.re, b.re, c.re)),
            im: self.mul_add(a.im, b.re, self.mul_add(a.re, b.im, c.im)),
        }
    }
    /// c − ab.
    #[inline(always)]
    fn cmul_sub(self, a: Pack, b: Pack, c: Pack) -> Pack {
        Pack {
            re: self.mul_add(a.im, b.im, self.mul_sub(a.re, b.re, c.re)),
            im: self.mul_sub(a.im, b.re, self.mul_sub(a.re, b.im, c.im)),
        }
    }
    /// 1/a.
    #[inline(always)]
    fn cinv(self, a: Pack) -> Pack {
        self.cscale(self.cconj(a), self.div(Real::ONE, self.csquare(a)))
    }
    /// |a|².
    #[inline(always)]
    fn csquare(self, a: Pack) -> Real {
        self.mul_add(a.im, a.im, self.mul(a.re, a.re))
    }
    /// |Re a| + |Im a|: within √2 of the modulus, and safe from overflow.
    #[inline(always)]
    fn csize(self, a: Pack) -> Real {
        self.add(self.abs(a.re), self.abs(a.im))
    }
    /// `yes` where a = b, else `no`.
    #[inline(always)]
    fn cif_equal(self, a: Real, b: Real, yes: Pack, no: Pack) -> Pack {
        Pack {
            re: self.if_equal(a, b, yes.re, no.re),
            im: self.if_equal(a, b, yes.im, no.im),
        }
    }
    /// The Euclidean norm of a vector whose coordinates are multiplied by `scales`.
    #[inline(always)]
    fn cnorm(self, vector: &[Pack], scales: &[Real]) -> Real {
        let mut sum = Real::ZERO;
        for (z, scale) in vector.iter().zip(scales) {
            sum = self.add(sum, self.csquare(self.cscale(*z, *scale)));
        }
        self.sqrt(sum)
    }
}
