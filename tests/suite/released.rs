//! What a release promised: this program uses the whole API of b610474, and passes against it as it stands. The files in
//! `tests/data/b610474` are as that release wrote them. Change neither; add to them.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use mpexpr::{
    Algorithms, Answer, Argument, BigInt, BuiltIn, Canceller, Dyadic, Enclosure, Error, ErrorKind, Evaluator,
    Exact, Format, Function, Options, Plan, PlanNode, PlanStep, Precision, Progress, Ratio, Rounding, Solver,
    Statements, Status, Term,
};

const SIX: Precision = Precision::Digits(6);

#[test]
fn the_types_keep_their_traits() {
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::panic::{RefUnwindSafe, UnwindSafe};

    fn is_handle<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn is_data<T: Clone + Debug + Eq + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    fn is_key<T: Hash + Eq + Clone + Debug>() {}
    fn is_choice<T: Copy + Debug + Default + Eq + Hash>() {}
    fn is_shown<T: Display>() {}
    fn is_error<T: std::error::Error + Eq>() {}

    is_handle::<(Evaluator, Function, Answer, Argument, Term, Canceller, Plan, PlanNode, Progress, BuiltIn)>(
    );
    is_data::<(Options, PlanStep, Error)>();
    is_key::<(Ratio, Exact, Dyadic, Enclosure, Status, ErrorKind)>();
    is_choice::<(Precision, Rounding, Format, Algorithms, Solver)>();
    is_shown::<Answer>();
    is_error::<Error>();
}

#[test]
fn an_evaluator_runs_statements() -> Result<(), Error> {
    let mut calc: Evaluator = Evaluator::default();
    let mut statements: Statements<'_> = calc.run("x = 2; x/8; x/3", SIX);
    let answers: Vec<Answer> = statements.by_ref().collect::<Result<_, _>>()?;
    statements.undo();
    let statuses: Vec<Status> = answers.iter().map(Answer::status).collect();
    assert_eq!(statuses, [Status::Defined, Status::Exact, Status::Rounded]);
    let span: Range<usize> = answers[2].span();
    assert_eq!((span, answers[2].digits(), answers[2].to_f64()?), (12..15, "0.666667", 2.0 / 3.0));
    assert_eq!(calc.names().count(), 0);

    assert_eq!(calc.eval("y = 1; y < 2", Precision::Auto)?.truth(), Some(true));
    assert!(calc.forget("y") && !calc.forget("y"));
    assert_eq!(mpexpr::eval("pi", Precision::Places(2))?.to_string(), "3.14");
    assert_eq!(mpexpr::eval("pi", Precision::Bits(16))?.to_string(), "3.142");

    let Exact { re: Ratio { numerator, denominator, .. }, im, .. } = answers[2].exact().unwrap();
    assert_eq!([numerator, denominator, im.numerator], [2, 3, 0].map(BigInt::from));
    let Enclosure { re: [Dyadic { mantissa, exponent, .. }, _], im: [low, high], .. } =
        answers[1].enclosure().unwrap();
    assert_eq!((mantissa, exponent, low), (BigInt::from(1), -2i64, high));
    Ok(())
}

#[test]
fn a_function_takes_its_arguments() -> Result<(), Error> {
    let f: Function = Evaluator::new().compile("2x", &["x"])?;
    let three = mpexpr::eval("3", SIX)?;
    let arguments: [Argument; 19] = [
        3.into(),
        3.0.into(),
        3i8.into(),
        3i16.into(),
        3i32.into(),
        3i64.into(),
        3i128.into(),
        3isize.into(),
        3u8.into(),
        3u16.into(),
        3u32.into(),
        3u64.into(),
        3u128.into(),
        3usize.into(),
        BigInt::from(3).into(),
        Argument::ratio(6, BigInt::from(2)),
        three.exact().unwrap().re.into(),
        "sqrt(9)".into(),
        (&three).into(),
    ];
    for argument in arguments {
        assert_eq!(f.eval(&[argument], SIX)?.digits(), "6");
    }
    assert_eq!(f.eval_f64(&[0.1])?, 0.2);
    Ok(())
}

#[test]
fn a_closure_is_solved() -> Result<(), Error> {
    let (calc, one) = (Evaluator::new(), mpexpr::eval("1", SIX)?);
    let f = |x: &Term| -> Term {
        let pi = Term::call("pi", []);
        let wave = (x * pi / 2).apply("sin") + Term::from(&one) - Term::from(BigInt::from(1));
        -(x.pow(2) - 4.0) + wave * -x + Term::call("max", [x - x, Term::from(-1)]) / (x + 1)
    };
    for start in [&[Argument::from(2.1)][..], &[1.9.into(), 2.1.into()]] {
        assert_eq!(calc.solve(f, start, SIX)?.to_f64()?, 2.0);
    }
    Ok(())
}

#[test]
fn errors_plans_and_progress_keep_their_fields() -> Result<(), Error> {
    let mut calc = Evaluator::new();
    calc.options_mut().max_bits = Some(200);
    let error: Error = calc.eval("agm(1, 9) - agm(3, 5)", SIX).unwrap_err();
    let (help, proved): (Option<&str>, Option<&str>) = (error.help(), error.proved());
    assert!(help.is_some() && proved.is_some() && error.span().is_some() && !error.message().is_empty());
    assert_eq!(error.kind(), ErrorKind::Undecided);
    let kinds = {
        use ErrorKind::*;
        [NoValue, Syntax, UnknownName, Usage, Undecided, Limit, Timeout, Cancelled, Mismatch]
    };
    let names = "no-value syntax unknown-name usage undecided limit timeout cancelled mismatch";
    assert_eq!(kinds.map(ErrorKind::name).join(" "), names);

    let canceller: Canceller = calc.canceller();
    canceller.cancel();
    assert_eq!(calc.eval("pi", SIX).unwrap_err().kind(), ErrorKind::Cancelled);
    canceller.cancel();
    canceller.reset();

    let was_told = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&was_told);
    calc.on_progress(move |Progress { pass, done, operation, .. }| {
        flag.store(pass >= 1u32 && done <= 1f64 && operation == "pi", Ordering::Relaxed);
    });
    calc.eval("pi", Precision::Digits(200_000))?;
    assert!(was_told.load(Ordering::Relaxed));

    calc.options_mut().plan = true;
    let answer = calc.eval("solve(cos(x) - x, x, 1)", SIX)?;
    let Plan { passes, nodes, .. } = answer.plan().unwrap();
    let PlanNode { id, op, args, text, magnitude, bits, guard, cause, algorithm, time, steps, .. } =
        nodes.last().unwrap();
    let _: (&u32, &Vec<usize>, &String, &Option<i64>, &u64, &i64) =
        (passes, args, text, magnitude, bits, guard);
    let _: (&Option<String>, &&str, &Duration) = (cause, algorithm, time);
    let PlanStep { method, bits, evaluations, .. } = &steps[0];
    assert!(*id == nodes.len() - 1 && *op == "solve" && !method.is_empty() && *bits > 0 && *evaluations > 0);

    let describe = |BuiltIn { names, signature, help, topic, .. }| {
        assert!(!signature.is_empty() && !help.is_empty() && !topic.is_empty());
        names
    };
    let names: HashSet<&str> = mpexpr::built_ins().flat_map(describe).copied().collect();
    assert!(names.contains("lambertw"));
    Ok(())
}

/// Each field differs from its default, and each choice comes once.
fn unusual_options() -> Vec<Options> {
    use Format::{Eng, Fixed, Fraction, Hex, Sci};
    use Solver::{InverseCubic, InverseQuadratic, Newton, Secant, Taylor};
    let choices = [
        (Rounding::Nearest, Sci, Newton),
        (Rounding::Zero, Eng, Secant),
        (Rounding::Away, Fixed, InverseQuadratic),
        (Rounding::Up, Hex, InverseCubic),
        (Rounding::Down, Fraction, Taylor),
    ];
    let with = |(rounding, format, solver)| {
        let mut options = Options::default();
        (options.rounding, options.format, options.solver) = (rounding, format, solver);
        (options.base, options.algorithms) = (7u8, Algorithms::Brent);
        (options.group, options.decimal_comma, options.degrees) = (true, true, true);
        (options.real, options.verify, options.plan) = (true, true, true);
        (options.threads, options.timeout) = (Some(3usize), Some(Duration::from_millis(90_500)));
        (options.max_bits, options.max_memory) = (Some(999u64), Some(1u64 << 30));
        options
    };
    choices.map(with).into_iter().chain([Options::default()]).collect()
}

#[test]
fn options_keep_their_meaning() -> Result<(), Error> {
    let mut calc = Evaluator::new();
    *calc.options_mut() = unusual_options().remove(4);
    assert_eq!((calc.options().format, calc.options().base), (Format::Fraction, 7));
    calc.options_mut().base = 10;
    assert_eq!(calc.eval("max(sin(30); 0,25)", SIX)?.digits(), "1/2");
    Ok(())
}

#[cfg(feature = "serde")]
#[test]
fn serialized_options_open_whole() {
    type Stored = (Vec<Options>, [Precision; 4]);
    let stored: Stored = serde_json::from_str(include_str!("../data/b610474/options.json")).unwrap();
    let precisions = [Precision::Auto, SIX, Precision::Bits(7), Precision::Places(8)];
    assert_eq!(stored, (unusual_options(), precisions));
}
