//! Terms with variables, and the arguments and results that have no text.

use std::f64::consts::{FRAC_PI_4, PI};

use mpexpr::{Argument, Dyadic, ErrorKind, Evaluator, Precision, Rounding, Term, Variable};

const TEN: Precision = Precision::Digits(10);

fn digits(term: &Term) -> Result<String, ErrorKind> {
    Evaluator::new().eval_term(term, TEN).map(|answer| answer.to_string()).map_err(|error| error.kind())
}

#[test]
fn binders_nest_and_take_outer_variables() {
    let (k, x) = (&Variable::new("k"), &Variable::new("x"));
    let moment = Term::from(x).pow(k).bind("integrate", x, [0.into(), 1.into()]);
    assert_eq!(moment.variables(), std::slice::from_ref(k));
    assert_eq!(digits(&moment.bind("sum", k, [0.into(), 3.into()])).unwrap(), "2.083333333");
    let tail = (1 / Term::from(k).apply("factorial")).bind("sum", k, [2.into(), Term::call("inf", [])]);
    assert_eq!(digits(&tail).unwrap(), "0.7182818285");
    let harmonic = (1 / Term::from(k)).bind("sum", k, [1.into(), Term::call("inf", [])]);
    assert!(Evaluator::new().eval_term(&harmonic, TEN).unwrap_err().message().contains("as k goes"));
}

#[test]
fn a_variable_is_bound_in_the_body_and_free_in_the_ends() {
    let x = &Variable::new("x");
    let area = Term::from(x).bind("integrate", x, [0.into(), x.into()]);
    assert_eq!(digits(&area), Err(ErrorKind::Usage));
    assert_eq!(digits(&area.substitute(&[(x, 3.into())])).unwrap(), "4.5");
    assert_eq!(
        Evaluator::new().compile_term(&area, std::slice::from_ref(x)).unwrap().eval_f64(&[5.0]),
        Ok(12.5)
    );
}

#[test]
fn substitution_is_simultaneous() {
    let (x, y) = (&Variable::new("x"), &Variable::new("x"));
    let swapped = (Term::from(x) / y).substitute(&[(x, y.into()), (y, x.into())]);
    let f = Evaluator::new().compile_term(&swapped, &[x.clone(), y.clone()]).unwrap();
    assert_eq!(f.eval_f64(&[4.0, 1.0]), Ok(0.25));
}

#[test]
fn a_misused_variable_or_infinity_is_an_error() {
    let (x, infinity) = (&Variable::new("x"), Term::call("inf", []));
    let body = Term::from(x);
    let truth = Term::from(1).less_than(2);
    let wrong = [body.bind("atan2", x, []), body.substitute(&[(x, truth)]), &infinity + 1, -&infinity];
    for term in wrong.into_iter().chain([body.bind("diff", x, [infinity])]) {
        assert_eq!(digits(&term), Err(ErrorKind::Usage));
    }
    assert_eq!(digits(&body.bind("sum", x, [])), Err(ErrorKind::UnknownName));
    assert_eq!(digits(&Term::ratio(1, 0)), Err(ErrorKind::NoValue));
    assert_eq!(
        Evaluator::new().compile_term(&body, &[x.clone(), x.clone()]).unwrap_err().kind(),
        ErrorKind::Usage
    );
}

#[test]
fn a_dyadic_stands_for_itself_at_any_exponent() {
    let log2 = Evaluator::new().compile("log2(x)", &["x"]).unwrap();
    let at = |x: Dyadic| log2.eval(&[x.into()], Precision::Auto).map(|answer| answer.to_string());
    assert_eq!(Dyadic::new(-12, 3), Dyadic::new(-3, 5));
    assert_eq!(at(Dyadic::new(8, -5)).unwrap(), "-2");
    let huge = log2.eval(&[Dyadic::new(2, i64::MAX).into()], TEN);
    assert_eq!(huge.unwrap().digits(), "9.223372037e18");
}

#[test]
fn fixed_arguments_keep_their_true_values_and_the_places_of_errors() {
    let f = Evaluator::new().compile("z + 1/(x - y)", &["x", "y", "z"]).unwrap();
    let g = f.partial(&[None, Some(Argument::ratio(1, 2)), None]).unwrap();
    assert_eq!(g.eval_f64(&[1.0, 10.0]), Ok(12.0));
    assert_eq!(g.eval_f64(&[0.5, 10.0]).unwrap_err().span(), Some(4..13));
    assert_eq!(f.partial(&[None]).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn each_part_of_a_complex_value_is_rounded() {
    let f = Evaluator::new().compile("log(x)", &["x"]).unwrap();
    assert_eq!(f.eval_complex(&[(-1).into()], Rounding::Nearest), Ok([0.0, PI]));
    assert_eq!(f.eval_complex(&["exp(pi*i/4)".into()], Rounding::Nearest), Ok([0.0, FRAC_PI_4]));
    assert_eq!(f.eval_complex::<f32>(&[0.into()], Rounding::Up).unwrap_err().span(), Some(0..6));
    for precision in [Precision::Digits(1), Precision::Auto] {
        let answer = mpexpr::eval("exp(-800) + pi*i", precision).unwrap();
        assert_eq!(answer.to_complex(Rounding::Up), Ok([5e-324, PI.next_up()]));
    }
}

/// The true value is just above the tie between two doubles, and the digits are on it.
#[test]
fn a_ball_that_holds_a_tie_does_not_decide_a_double() {
    let answer = mpexpr::eval("1 + 2^-53 + exp(-1000)", Precision::Digits(70)).unwrap();
    assert_eq!(answer.to_f64(), Ok(1f64.next_up()));
    assert_eq!(answer.to_binary(53, Rounding::Nearest).unwrap().to_f64(), Ok(1f64.next_up()));
}
