//! Why work on a range gives no value.

use crate::ball::{Bits, Complex, Field, Real};
use crate::binders::task::Task;
use crate::digits::scientific;
use crate::error::{Error, ErrorKind};
use crate::exact::Enclosed;
use crate::runtime::{Stop, Work};

/// Up to this precision, what cannot be proved is tried again with more bits, if it was cheap.
const PATIENCE: (Bits, Work) = (Bits(1200), Work::millis(100));

/// Why there is no value.
#[derive(Debug)]
pub(in crate::binders) enum Trouble {
    /// This is final.
    Error(Error),
    /// A ball is too wide, and this is what to say if more bits do not help.
    TooWide(Error),
}

/// A result, or why there is none.
pub(in crate::binders) type Attempt<T> = Result<T, Trouble>;

impl From<Error> for Trouble {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<Stop> for Trouble {
    fn from(stop: Stop) -> Self {
        Self::Error(stop.into())
    }
}

impl Trouble {
    /// What could not be proved.
    pub(in crate::binders) fn unproved(message: impl Into<String>) -> Self {
        Self::Error(Error::new(ErrorKind::Undecided, message))
    }

    /// The same where more bits may help.
    pub(in crate::binders) fn too_wide(message: impl Into<String>) -> Self {
        Self::TooWide(Error::new(ErrorKind::Undecided, message))
    }

    /// A claim that there is no value.
    pub(in crate::binders) fn no_value(message: impl Into<String>) -> Self {
        Self::Error(Error::new(ErrorKind::NoValue, message))
    }

    /// Whether it only says that something was not proved.
    pub(in crate::binders) fn is_doubt(&self) -> bool {
        let (Self::Error(error) | Self::TooWide(error)) = self;
        error.kind() == ErrorKind::Undecided
    }

    pub(in crate::binders) fn map(self, change: impl FnOnce(Error) -> Error) -> Self {
        match self {
            Self::Error(error) => Self::Error(change(error)),
            Self::TooWide(error) => Self::TooWide(change(error)),
        }
    }
}

impl Task<'_> {
    /// What `work` gives, as the value of a binder. It is `None` where a later pass may do better.
    pub(in crate::binders) fn attempt<T>(
        &self,
        work: impl FnOnce() -> Attempt<Option<T>>,
    ) -> Result<Option<T>, Error> {
        let before = self.settings.context.spent();
        let (result, spent) = (work(), self.settings.context.spent() - before);
        let is_wide =
            |value: &Enclosed| value.exact().is_none() && value.ball.accuracy() < self.p.signed() / 2;
        let is_patient = self.p < PATIENCE.0 && spent < PATIENCE.1;
        match result {
            Ok(value) => Ok(value),
            Err(trouble) if trouble.is_doubt() && self.is_rough => Ok(None),
            Err(trouble)
                if trouble.is_doubt()
                    && self.p < PATIENCE.0
                    && self.own.iter().chain(self.captured).any(is_wide) =>
            {
                Ok(None)
            }
            Err(Trouble::TooWide(_)) if is_patient => Ok(None),
            Err(Trouble::TooWide(error) | Trouble::Error(error)) => Err(error),
        }
    }
}

/// A few digits of a point, for a message.
pub(in crate::binders) fn short_text(z: &Complex) -> String {
    let part = |x: &Real| match x.to_i64() {
        _ if x.may_be_zero() => "0".to_owned(),
        Some(whole) if whole.abs() < 1_000_000_000_000 => whole.to_string(),
        _ if (-10..30).contains(&x.mid().top()) => {
            let rounded: f64 = scientific(&x.midpoint(), 10).parse().unwrap_or(0.0);
            rounded.to_string()
        }
        _ => scientific(&x.midpoint(), 10),
    };
    match (part(&z.re), part(&z.im)) {
        (re, im) if im == "0" => re,
        (re, im) if re == "0" => format!("{im}i"),
        (re, im) => im.strip_prefix('-').map_or(format!("{re} + {im}i"), |size| format!("{re} - {size}i")),
    }
}
