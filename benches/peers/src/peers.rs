//! Safe wrappers for `c/calls.c`.

use std::ffi::{CString, c_char, c_int, c_long};

use mpexpr::internals::{Bits, Field, Float, Real};

#[derive(Clone, Copy)]
#[repr(C)]
pub enum Library {
    Flint,
    Gnu,
    Pari,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C)]
pub enum Operation {
    Div,
    Sqrt,
    Exp,
    Log,
    Sin,
    Atan,
    Gamma,
    Erf,
    Zeta,
}

// SAFETY: the benchmark has one thread, and starts the peers and loads their operands before it runs them.
unsafe extern "C" {
    #[link_name = "peers_start"]
    pub safe fn start();
    #[link_name = "peers_run"]
    pub safe fn run(library: Library, operation: Operation, turn: usize);
    #[link_name = "peers_run_series"]
    pub safe fn run_series(library: Library, operation: Operation);
    #[link_name = "peers_accuracy"]
    pub safe fn accuracy() -> c_long;
    fn peers_mul(library: Library, out: *mut u64, a: *const u64, b: *const u64, n: c_long);
    fn peers_load(turn: usize, k: c_int, limbs: *const u64, n: c_long, exponent: c_long, precision: c_long);
    fn peers_agree(limbs: *const u64, n: c_long, negative: c_int, exponent: c_long, error: c_long) -> c_int;
    fn peers_load_series(above: *const c_long, below: *const c_long, count: c_long, precision: c_long);
    fn peers_gp(line: *const c_char) -> f64;
}

/// `out = a·b`, or a square if they are the same slice.
pub fn mul(library: Library, out: &mut [u64], [a, b]: [&[u64]; 2]) {
    assert!(a.len() == b.len() && out.len() == 2 * a.len() && !a.is_empty());
    // SAFETY: the lengths are as the products require.
    unsafe { peers_mul(library, out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), a.len() as c_long) }
}

/// Sets the two operands of a turn, which are positive.
pub fn load(turn: usize, operands: [&Float; 2], p: Bits) {
    for (k, x) in (0..).zip(operands) {
        let limbs = x.fixed(-x.bottom());
        // SAFETY: the limbs are only read, during the call.
        unsafe { peers_load(turn, k, limbs.as_ptr(), limbs.len() as c_long, x.bottom(), p.signed()) }
    }
}

/// Sets the series, whose constant is ignored.
pub fn load_series(fractions: &[(i64, i64)], p: Bits) {
    let (above, below): (Vec<i64>, Vec<i64>) = fractions.iter().copied().unzip();
    // SAFETY: both arrays have this many terms.
    unsafe { peers_load_series(above.as_ptr(), below.as_ptr(), fractions.len() as c_long, p.signed()) }
}

/// Checks that FLINT's last result meets ours, and that ours has `bits` right.
pub fn check(ours: &Real, bits: i64) {
    let (mid, limbs) = (ours.mid(), ours.mid().fixed(-ours.mid().bottom()));
    // SAFETY: the limbs are only read, during the call.
    let agree = unsafe {
        peers_agree(
            limbs.as_ptr(),
            limbs.len() as c_long,
            mid.is_negative().into(),
            mid.bottom(),
            ours.radius().top(),
        )
    };
    assert!(
        agree != 0 && ours.accuracy() >= bits,
        "the results differ, or ours has only {} bits",
        ours.accuracy()
    );
}

/// The value of a line of GP, roughly.
pub fn gp(line: &str) -> f64 {
    let line = CString::new(line).expect("text");
    // SAFETY: the text ends with a zero.
    unsafe { peers_gp(line.as_ptr()) }
}
