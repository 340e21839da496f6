//! Sharing work between cores. Only a thread of [`with_threads`](super::with_threads) ever does.

#[cfg(feature = "threads")]
thread_local! {
    pub(super) static IN_POOL: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// How many threads share the work of this one.
#[inline]
pub fn count() -> usize {
    #[cfg(feature = "threads")]
    if IN_POOL.get() {
        return rayon::current_num_threads();
    }
    1
}

/// Whether work on `size` points or limbs would be shared.
#[inline]
pub(super) fn shares(size: usize) -> bool {
    size >= crate::tuning::PARALLEL_POINTS && count() > 1
}

/// Runs both, on two threads if `size` is worth it.
#[inline]
pub fn join<A: Send, B: Send>(
    size: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if shares(size) {
        #[cfg(feature = "threads")]
        return rayon::join(a, b);
    }
    (a(), b())
}

/// `f` of each item, in their order, where each is worth a thread.
pub fn map<T: Send, R: Send>(mut items: Vec<T>, f: &(impl Fn(T) -> R + Sync)) -> Vec<R> {
    if items.len() <= 1 {
        return items.into_iter().map(f).collect();
    }
    let rest = items.split_off(items.len() / 2);
    let (mut first, second) = join(usize::MAX, || map(items, f), || map(rest, f));
    first.extend(second);
    first
}

/// Runs `work` on parts of some `rows`, of one length, and tells it the first column of each. `first` is that of the whole.
/// Halving that length must leave whole vectors for as long as it is shared.
pub(super) fn share_columns<T: Send, const R: usize>(
    mut rows: [&mut [T]; R],
    first: usize,
    work: &(impl Fn([&mut [T]; R], usize) + Sync),
) {
    // One pass is a small part of the work on a value.
    let (half, weight) = (rows[0].len() / 2, R * size_of_val(rows[0]) / 128);
    if !shares(weight) {
        return work(rows, first);
    }
    let lower = rows.each_mut().map(|row| row.split_off_mut(..half).unwrap_or_default());
    join(weight, || share_columns(lower, first, work), || share_columns(rows, first + half, work));
}
