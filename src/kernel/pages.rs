//! Advice to the system and the allocator on the memory of long numbers. None of it changes a result.

use std::hint::black_box;

/// Once it has seen a block of so many bytes freed, glibc's allocator keeps smaller ones, and does not fault their pages in
/// anew for every product.
pub(super) fn keep_blocks_below(bytes: usize) {
    let mut block = Vec::<u8>::new();
    let _ = block.try_reserve_exact(bytes);
    drop(black_box(block));
}

/// Puts the part of the heap that work on numbers of so many `bits` will use first on large pages. In a new process, faults
/// of small ones take up to a fifth of the time.
pub fn prepare_heap(bits: u64) {
    /// The room of about 32 numbers is used, and the allocator keeps no block above twice this.
    const MOST_BYTES: u64 = 16 << 20;
    let (bytes, mut block) = (bits.saturating_mul(4).min(MOST_BYTES) as usize, Vec::<u8>::new());
    keep_blocks_below(bytes + (1 << 20));
    let _ = block.try_reserve_exact(bytes);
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
