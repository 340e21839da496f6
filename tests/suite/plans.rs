//! Each node gets the precision that it needs, and no more.

use mpexpr::{Algorithms, Evaluator, Plan, PlanNode, Precision};

pub fn plan_by(algorithms: Algorithms, text: &str, bits: u64) -> Plan {
    let mut calc = Evaluator::new();
    (calc.options_mut().plan, calc.options_mut().algorithms) = (true, algorithms);
    calc.eval(text, Precision::Bits(bits)).unwrap().plan().unwrap().clone()
}

pub fn plan(text: &str, bits: u64) -> Plan {
    plan_by(Algorithms::Auto, text, bits)
}

pub fn node<'a>(plan: &'a Plan, op: &str) -> &'a PlanNode {
    plan.nodes.iter().find(|node| node.op == op).unwrap()
}

#[test]
fn a_well_conditioned_expression_gets_few_guard_bits() {
    let plan = plan("exp(sin(1/3)) - log(2)", 50_000);
    assert!((50_000..50_200).contains(&node(&plan, "sin").bits));
    assert_eq!(plan.passes, 2);
}

#[test]
fn a_node_that_hardly_matters_runs_low() {
    assert!(node(&plan("sin(1) + 1e-15000*log(3)", 50_000), "log").bits < 500);
    for text in ["max(pi, log(3))", "min(log(3), 1/pi)", "tanh(20000 + log(3))"] {
        assert!(node(&plan(text, 50_000), "log").bits < 500, "{text}");
    }
}

#[test]
fn only_the_branch_under_a_reduction_is_raised() {
    let plan = plan("sin(1e3000*sqrt(2)) + log(3)", 100);
    assert!((10_000..10_300).contains(&node(&plan, "sqrt").bits));
    assert!(node(&plan, "log").bits < 200 && node(&plan, "sin").bits < 200);
    assert!(node(&plan, "*").cause.as_ref().unwrap().contains("reducing the argument"));
}

#[test]
fn a_cancellation_that_a_small_number_explains_takes_one_more_pass() {
    assert_eq!(plan("sin(sqrt(2) + 1e-1200) - sin(sqrt(2))", 4096).passes, 2);
    // The large factor has no part in the sum.
    assert!(node(&plan("(exp(pi*1e-30) - 1)*(e*1e2000)", 4096), "exp").bits < 4500);
}

#[test]
fn cancellation_is_paid_for_below_it() {
    let plan = plan("atan(2)*(exp(1e-300) - 1)", 5000);
    assert!((5990..6100).contains(&node(&plan, "exp").bits));
    assert!(node(&plan, "atan").bits < 5100);
    assert!(node(&plan, "exp").cause.as_ref().unwrap().contains("cancel"));
}

#[test]
fn guard_bits_do_not_grow_with_depth() {
    let sum: Vec<String> = (2..5000).map(|k| format!("sqrt({k})")).collect();
    assert!(plan(&sum.join("+"), 2000).nodes.iter().all(|node| node.bits < 2060));
}

#[test]
fn a_lopsided_complex_value_needs_no_more_than_its_parts_do() {
    assert!(plan("tan(pi + 1 + 1e7*i)", 3000).nodes.iter().all(|node| node.bits < 3200));
}

#[test]
fn equal_subexpressions_are_one_node() {
    let plan = plan("f(x) = sin(x) + 1; f(2)*f(4/2) + sin(2)", 64);
    assert_eq!(
        plan.nodes.iter().map(|node| node.op).collect::<Vec<_>>(),
        ["number", "sin", "number", "+", "*", "+"]
    );
}

#[test]
fn brent_runs_the_paper_at_every_node() {
    let plan = plan_by(Algorithms::Brent, "pi/sqrt(2) + exp(log(3)*atan(5)) + cos(7)", 5000);
    let sections = [
        ("pi", "§8"),
        ("/", "§2"),
        ("sqrt", "§2"),
        ("log", "§9"),
        ("exp", "§10"),
        ("atan", "§12"),
        ("cos", "§12"),
    ];
    for (op, section) in sections {
        assert!(node(&plan, op).algorithm.contains(section), "{:?}", node(&plan, op));
    }
}

#[test]
fn a_constant_is_computed_once_though_its_first_user_needs_fewer_bits() {
    let plan = plan("pi/1e3000 + tau", 50_000);
    assert!(node(&plan, "pi").bits < 45_000);
    assert_eq!(node(&plan, "tau").algorithm, "memoised");
}

#[test]
fn branches_on_two_threads_give_the_same_digits_and_still_share_their_work() {
    let on = |threads: usize| {
        let mut calc = Evaluator::new();
        (calc.options_mut().plan, calc.options_mut().threads) = (true, Some(threads));
        let text = "2*sin(sqrt(5)) + log(sqrt(3))*tau - cos(sqrt(5))/exp(sqrt(2)) + pi";
        calc.eval(text, Precision::Bits(410_000)).unwrap()
    };
    let (one, two) = (on(1), on(2));
    assert!(one.digits() == two.digits());
    assert_eq!(node(two.plan().unwrap(), "cos").algorithm, node(one.plan().unwrap(), "cos").algorithm);
    assert_eq!(node(two.plan().unwrap(), "pi").algorithm, "memoised");
}

#[test]
fn many_calls_at_one_precision_bring_a_ladder_and_the_same_digits() {
    for name in ["log", "atan"] {
        let mut calc = Evaluator::new();
        calc.options_mut().plan = true;
        let mut call = |k: u32| {
            let answer = calc.eval(&format!("{name}(sqrt({k}.5)/20)"), Precision::Bits(20_000)).unwrap();
            (node(answer.plan().unwrap(), name).algorithm.to_string(), answer.digits().to_string())
        };
        let (first, digits) = call(100);
        assert!(first.starts_with("correction"), "{first}");
        for k in 101..170 {
            call(k);
        }
        assert!(call(100) == ("ladder".to_string(), digits), "{name}");
    }
}
