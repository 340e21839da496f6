//! Advice to the system on the memory of long numbers.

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
