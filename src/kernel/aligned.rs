//! Doubles that start on a cache line.

/// Doubles that start on a cache line.
#[derive(Default)]
pub(super) struct Aligned {
    values: Vec<f64>,
    start: usize,
    pub(super) len: usize,
}

impl Aligned {
    pub(super) fn zeroed(len: usize) -> Self {
        let mut values = vec![0.0; len + 7];
        prefer_huge_pages(&mut values);
        Self { start: values.as_ptr().addr().wrapping_neg() % 64 / 8, values, len }
    }

    pub(super) fn as_slice(&self) -> &[f64] {
        &self.values[self.start..][..self.len]
    }

    pub(super) fn as_mut_slice(&mut self) -> &mut [f64] {
        &mut self.values[self.start..][..self.len]
    }
}

/// Large pages spare a long transform most of its page faults and address misses.
#[allow(unsafe_code, unused_variables)]
fn prefer_huge_pages(values: &mut [f64]) {
    #[cfg(target_os = "linux")]
    {
        const PAGE: usize = 2 << 20;
        let skip = values.as_ptr().addr().wrapping_neg() % PAGE / 8;
        if let Some(pages) = values.get_mut(skip..).filter(|pages| size_of_val(*pages) >= PAGE) {
            let (start, bytes) = (pages.as_mut_ptr().cast(), size_of_val(pages) / PAGE * PAGE);
            // SAFETY: the range lies within `values`, and this advice changes no contents. It may be refused.
            let _ = unsafe { rustix::mm::madvise(start, bytes, rustix::mm::Advice::LinuxHugepage) };
        }
    }
}
