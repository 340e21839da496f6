//! Safe wrappers for `c/formulas.c`, which has the formulas written out for Arb and for MPFR.

use std::ffi::{CStr, CString, c_char, c_int, c_long};

use mpexpr::Binary;

/// The formulas, in the order that they have there.
pub const FORMULAS: [&str; 10] = [
    "x*x + 1",
    "exp(x)",
    "exp(sin(x)) - log(x + 3)",
    "sqrt(x + 1) - sqrt(x)",
    "(cos(x) - 1)/x^2",
    "atan(x)/(x^2 + 1)",
    "log(exp(x) + 1)",
    "(((3x + 2)*x - 5)*x + 7)/(x + 2)",
    "sin(x)*cos(x) + x",
    "tanh(x)*sqrt(x)",
];
/// The points that it has room for.
pub const POINTS: usize = 256;

// SAFETY: the benchmark has one thread, and sets the precision and loads the points before it runs a formula.
unsafe extern "C" {
    #[link_name = "formulas_start"]
    pub safe fn start(precision: u64);
    #[link_name = "formulas_arb"]
    pub safe fn arb(formula: c_int, point: usize);
    #[link_name = "formulas_mpfr"]
    pub safe fn mpfr(formula: c_int, point: usize);
    #[link_name = "formulas_double"]
    pub safe fn double(formula: c_int, x: f64) -> f64;
    #[link_name = "formulas_digits"]
    pub safe fn spell(digits: u64) -> *const c_char;
    fn formulas_load(point: usize, text: *const c_char);
    fn formulas_agree(text: *const c_char, agreed: c_long) -> c_int;
}

fn text(x: &Binary) -> CString {
    CString::new(x.to_string()).expect("text")
}

pub fn load(point: usize, x: &Binary) {
    assert!(point < POINTS);
    // SAFETY: there is such a point, and the text ends with a zero.
    unsafe { formulas_load(point, text(x).as_ptr()) }
}

/// Whether the last results of Arb and MPFR have these `bits` in common with ours.
pub fn agree(ours: &Binary, bits: u64) -> bool {
    // SAFETY: the text ends with a zero.
    unsafe { formulas_agree(text(ours).as_ptr(), bits as c_long) != 0 }
}

/// Arb's last result as text.
pub fn digits(count: u64) -> String {
    // SAFETY: the text ends with a zero, and lasts until the next call.
    unsafe { CStr::from_ptr(spell(count)) }.to_string_lossy().into_owned()
}
