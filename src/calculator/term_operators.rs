//! The operators of terms, and the methods that stand for built-ins.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Term;
use crate::builtins;

macro_rules! functions {
    ($($name:ident),*) => {
        impl Term {$(
            #[doc = concat!("The built-in `", stringify!($name), "` of this term.")]
            #[must_use]
            pub fn $name(&self) -> Self {
                self.apply(stringify!($name))
            }
        )*}
    };
}

functions!(abs, sqrt, exp, ln, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh);

macro_rules! comparisons {
    ($($name:ident $row:ident $sign:literal),*) => {
        impl Term {$(
            #[doc = concat!("Whether self ", $sign, " other, as a condition for [`Self::select`].")]
            #[must_use]
            pub fn $name(&self, other: impl Into<Self>) -> Self {
                Self::of(&builtins::$row, [self.clone(), other.into()])
            }
        )*}
    };
}

comparisons!(less_than LESS "<", at_most AT_MOST "≤", greater_than GREATER ">", at_least AT_LEAST "≥", equals EQUAL "=");

macro_rules! operators {
    ($left:ty) => {
        operators!($left: Add add ADD, Sub sub SUBTRACT, Mul mul MULTIPLY, Div div DIVIDE);

        impl Neg for $left {
            type Output = Term;

            fn neg(self) -> Term {
                Term::of(&builtins::NEGATE, [self.into()])
            }
        }
    };
    ($left:ty: $($operator:ident $method:ident $row:ident),*) => {$(
        impl<T: Into<Term>> $operator<T> for $left {
            type Output = Term;

            fn $method(self, other: T) -> Term {
                Term::of(&builtins::$row, [self.into(), other.into()])
            }
        }

        operators!(i32, $left: $operator $method);
        operators!(f64, $left: $operator $method);
    )*};
    ($number:ty, $right:ty: $operator:ident $method:ident) => {
        impl $operator<$right> for $number {
            type Output = Term;

            fn $method(self, other: $right) -> Term {
                Term::from(self).$method(other)
            }
        }
    };
}

operators!(Term);
operators!(&Term);
