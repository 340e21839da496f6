//! No text may panic, hang or point outside itself, and whatever is printed must read back.
//!
//! The first two bytes pick the options, and the rest is the text. `words.dict` has the notation of other tools.
#![no_main]

use std::time::Duration;

use mpexpr::{Algorithms, ErrorKind, Evaluator, Format, Precision, Rounding};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [a, b, text @ ..] = bytes else { return };
    let (text, [a, b]) = (String::from_utf8_lossy(text), [*a, *b].map(usize::from));
    let mut calc = Evaluator::new();
    let options = calc.options_mut();
    options.rounding = [Rounding::Nearest, Rounding::Up, Rounding::Zero, Rounding::Nearest][a % 4];
    options.format = [Format::Auto, Format::Hex, Format::Fraction, Format::Eng][a / 4 % 4];
    options.algorithms = [Algorithms::Auto, Algorithms::Brent][a / 16 % 2];
    [options.real, options.degrees, options.decimal_comma, options.plan] = [5, 6, 7, 3].map(|k| a / 32 == k);
    (options.max_bits, options.max_memory) = (Some(600), Some(4 << 20));
    (options.timeout, options.verify) = (Some(Duration::from_millis(300)), b >= 192);
    let count = b as u64 / 4 + 1;
    let precision =
        [Precision::Auto, Precision::Digits(count), Precision::Bits(count), Precision::Places(count)][b % 4];

    let result = calc.clone().eval(&text, precision);
    let warnings = result.as_ref().map_or_else(|error| error.warnings(), |answer| answer.warnings());
    for warning in warnings {
        assert!(warning.span().is_some_and(|span| text.get(span).is_some()), "{warning:?}");
    }
    // Whatever has a warning is an error under `strict`.
    if !warnings.is_empty() {
        let mut strict = calc.clone();
        strict.options_mut().strict = true;
        assert!(strict.eval(&text, precision).is_err());
    }
    match result {
        Ok(answer) if answer.enclosure().is_some() => {
            let again =
                calc.eval(&format!("i = sqrt(-1); {answer}"), precision).err().map(|error| error.kind());
            assert!(!matches!(again, Some(ErrorKind::Syntax | ErrorKind::UnknownName)), "{answer}");
        }
        Ok(answer) => assert!(text.get(answer.span()).is_some()),
        Err(error) => {
            assert_ne!(error.kind(), ErrorKind::Mismatch);
            assert!(error.span().is_none_or(|span| text.get(span).is_some()), "{error:?}");
        }
    }
});
