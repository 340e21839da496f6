//! Working space that lasts for one call.

use std::mem::MaybeUninit;

use super::Limb;

/// The most limbs on the stack. They stay below one page, which needs no probe.
const ON_STACK: usize = 480;

/// Lends `len` zeros.
#[inline(always)]
#[allow(unsafe_code)]
pub fn with_zeros<R>(len: usize, work: impl FnOnce(&mut [Limb]) -> R) -> R {
    let mut stack = [MaybeUninit::uninit(); ON_STACK];
    let mut heap;
    let zeros = match stack.get_mut(..len) {
        Some(space) => {
            space.fill(MaybeUninit::new(0));
            // SAFETY: every limb was just written.
            unsafe { space.assume_init_mut() }
        }
        None => {
            heap = vec![0; len];
            &mut heap[..]
        }
    };
    work(zeros)
}

/// Lends a copy of `x`.
#[inline(always)]
pub(super) fn with_copy<R>(x: &[Limb], work: impl FnOnce(&mut [Limb]) -> R) -> R {
    let mut stack = [MaybeUninit::uninit(); ON_STACK / 4];
    let mut heap;
    work(match stack.get_mut(..x.len()) {
        Some(space) => space.write_copy_of_slice(x),
        None => {
            heap = x.to_vec();
            &mut heap
        }
    })
}
