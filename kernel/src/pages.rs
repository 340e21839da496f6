//! Advice to the system and the allocator on the memory of long numbers. None of it changes a result.

use std::hint::black_box;

/// The bytes of a heap that work on numbers of so many `bits` uses first: the room of about 32 numbers.
fn first_bytes(bits: u64) -> usize {
    /// The allocator keeps no block above twice this.
    const MOST_BYTES: u64 = 16 << 20;
    bits.saturating_mul(4).min(MOST_BYTES) as usize
}

/// Has glibc's allocator keep the blocks of work on numbers of so many `bits`, and not fault their pages in anew for every
/// product. It keeps those that are smaller than one that it has seen freed.
pub(super) fn keep_freed_blocks(bits: u64) {
    const LEAST_BYTES: usize = 4 << 20;
    let mut block = Vec::<u8>::new();
    let _ = block.try_reserve_exact(LEAST_BYTES.max(first_bytes(bits) + (1 << 20)));
    drop(black_box(block));
}

/// Puts the part of this thread's heap that such work uses first on large pages. In a new process, faults of small ones take
/// up to a fifth of the time.
pub(super) fn prepare_heap(bits: u64) {
    let mut block = Vec::<u8>::new();
    let _ = block.try_reserve_exact(first_bytes(bits));
    prefer_huge_pages(black_box(&mut block).spare_capacity_mut());
}

/// Large pages spare long work most of its page faults and address misses.
#[inline]
#[allow(unsafe_code, unused_variables)]
pub(super) fn prefer_huge_pages<T>(values: &mut [T]) {
    #[cfg(target_os = "linux")]
    {
        const PAGE: usize = 2 << 20;
        let skip = values.as_ptr().addr().wrapping_neg() % PAGE / size_of::<T>();
        if let Some(pages) = values.get_mut(skip..).filter(|pages| size_of_val(*pages) >= PAGE) {
            let (start, bytes) = (pages.as_mut_ptr().cast(), size_of_val(pages) / PAGE * PAGE);
            // SAFETY: the range lies within `values`, and this advice changes no contents. It may be refused.
            let _ = unsafe { rustix::mm::madvise(start, bytes, rustix::mm::Advice::LinuxHugepage) };
        }
    }
}
