//! Working space that lasts for one call.

use std::mem::MaybeUninit;

use super::Limb;

/// The most limbs on the stack. They stay below one page, which needs no probe.
const ON_STACK: usize = 480;

/// Lends `len` zeros.
#[inline(always)]
#[allow(unsafe_code)]
pub fn with_zeros<R>(len: usize, work: impl FnOnce(&mut [Limb]) -> R) -> R {
    let (mut stack, mut heap) = ([MaybeUninit::uninit(); ON_STACK], Vec::new());
    let zeros = match stack.get_mut(..len) {
        Some(space) => {
            space.fill(MaybeUninit::new(0));
            // SAFETY: every limb was just written.
            unsafe { space.assume_init_mut() }
        }
        None => {
            heap.resize(len, 0);
            &mut heap[..]
        }
    };
    work(zeros)
}
