//! One operation at a time, on one thread, with warm constants and tables.

use std::hint::black_box;

use mpexpr::internals::tuning::WISHES_FOR_A_TABLE;
use mpexpr::internals::{
    Algorithms, Bits, Complex, ConstantStore, Context, Field, Float, Interrupts, Kernel, Natural, Real,
};
use mpexpr::internals::{Stop, atan, erf, exp, gamma, log, trig, zeta};

use crate::Choice;
use crate::peers::{self, Library, Operation};
use crate::timing::{race, row};

type Function = fn(&Real, Bits, &Context) -> Result<Real, Stop>;

const ARITHMETIC: &[u64] =
    &[64, 256, 1024, 2048, 4096, 16_384, 50_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
const ELEMENTARY: &[u64] = &[64, 256, 1024, 2048, 4096, 16_384, 50_000, 100_000, 1_000_000];
const SPECIAL: &[u64] = &[256, 4096, 50_000];

/// The arguments that take turns, so that no branch is foreseen and no transform serves the next call.
const TURNS: usize = 16;

/// So many pairs of random numbers of exactly `bits` bits.
fn pairs(bits: u64, count: usize) -> Vec<[Natural; 2]> {
    let mut rng = fastrand::Rng::with_seed(bits);
    let mut number = |()| {
        let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..) | 1 << 63).collect();
        Natural::shifted(&limbs, bits as i64 - 64 * limbs.len() as i64)
    };
    (0..count).map(|_| [(); 2].map(&mut number)).collect()
}

/// How many take turns at a length. It is a power of two.
fn turns(bits: u64) -> usize {
    if bits > 1_000_000 { 2 } else { TURNS }
}

/// √2 − 1, to exactly `p` bits.
pub fn argument(p: Bits) -> Real {
    let root = Real::from(2).sqrt(p + 64).add_int(-1, p + 64);
    Float::new(false, root.mid().fixed(p.signed() + 1), -p.signed() - 1).into()
}

/// Random numbers from 1/2 to 1, which are loaded into the peers too. `whole` is added to the first of each pair.
fn loaded(p: Bits, whole: i64) -> Vec<[Real; 2]> {
    let bits = p.0 - whole as u64;
    let fraction = |limbs| Real::from(Float::new(false, limbs, -(bits as i64)));
    let pair = |[a, b]: [Natural; 2]| [fraction(a).add_int(whole, Bits::EXACT), fraction(b)];
    let all: Vec<[Real; 2]> = pairs(bits, turns(p.0)).into_iter().map(pair).collect();
    for (turn, [a, b]) in all.iter().enumerate() {
        peers::load(turn, [a.mid(), b.mid()], p);
    }
    all
}

/// `work` with the next of `count` turns at each call.
fn in_turn(count: usize, mut work: impl FnMut(usize)) -> impl FnMut() {
    let mut turn = 0;
    move || {
        turn = (turn + 1) & (count - 1);
        work(turn);
    }
}

/// One column of the matrix, or one table.
struct Task {
    name: &'static str,
    peers: &'static [&'static str],
    sizes: &'static [u64],
    times: fn(Bits) -> Vec<f64>,
}

const ALL_PEERS: &[&str] = &["Arb", "MPFR", "PARI"];

const fn elementary(name: &'static str, times: fn(Bits) -> Vec<f64>) -> Task {
    Task { name, peers: ALL_PEERS, sizes: ELEMENTARY, times }
}

const MATRIX: [Task; 8] = [
    Task { name: "mul", peers: &["FLINT", "GMP"], sizes: ARITHMETIC, times: |p| product(p.0, false) },
    Task { name: "sqr", peers: &["FLINT", "GMP"], sizes: ARITHMETIC, times: |p| product(p.0, true) },
    Task {
        name: "div",
        peers: &["Arb", "MPFR"],
        sizes: ARITHMETIC,
        times: |p| arithmetic(p, Operation::Div),
    },
    Task {
        name: "sqrt",
        peers: &["Arb", "MPFR"],
        sizes: ARITHMETIC,
        times: |p| arithmetic(p, Operation::Sqrt),
    },
    elementary("exp", |p| function(p, Operation::Exp, exp::exp, Algorithms::Auto)),
    elementary("log", |p| function(p, Operation::Log, log::log, Algorithms::Auto)),
    elementary("sin", |p| function(p, Operation::Sin, trig::sin, Algorithms::Auto)),
    elementary("atan", |p| function(p, Operation::Atan, atan::atan, Algorithms::Auto)),
];

const GAMMA: Function = |x, p, context| Ok(gamma::gamma(&Complex::from(x.clone()), p, context)?.re);
const ERF: Function = |x, p, context| Ok(erf::erf(&x.clone().into(), p, context)?.re);
const ZETA: Function = |x, p, context| Ok(zeta::zeta(&Complex::from(x.clone()), p, context)?.re);

const OTHERS: [Task; 4] = [
    Task {
        sizes: &[50_000, 1_000_000],
        ..elementary("paper-log", |p| function(p, Operation::Log, log::log, Algorithms::Brent))
    },
    Task {
        sizes: SPECIAL,
        ..elementary("gamma", |p| function(p, Operation::Gamma, GAMMA, Algorithms::Auto))
    },
    Task { sizes: SPECIAL, ..elementary("erf", |p| function(p, Operation::Erf, ERF, Algorithms::Auto)) },
    Task { sizes: SPECIAL, ..elementary("zeta", |p| function(p, Operation::Zeta, ZETA, Algorithms::Auto)) },
];

/// The matrix has the ratio to the fastest peer. A task's own table has times and each peer, and is printed only if named.
pub fn tables(choice: &Choice) {
    if choice.opens("matrix", &[&["bits"][..], &MATRIX.map(|task| task.name)].concat()) {
        for bits in choice.sizes(ARITHMETIC) {
            let cell = |task: Task| {
                let times = (Some(&bits) <= task.sizes.last()).then(|| (task.times)(Bits(bits)))?;
                Some(format!("{:.2}", times[1..].iter().copied().reduce(f64::min)? / times[0]))
            };
            println!("| {bits} | {} |", MATRIX.map(|task| cell(task).unwrap_or_default()).join(" | "));
        }
    }
    for task in MATRIX.into_iter().chain(OTHERS).filter(|task| choice.wants(task.name)) {
        choice.opens(task.name, &[&["bits", "mpexpr"], task.peers].concat());
        for bits in choice.sizes(task.sizes) {
            row(bits, &(task.times)(Bits(bits)), task.peers.len());
        }
    }
}

fn product(bits: u64, square: bool) -> Vec<f64> {
    let all = pairs(bits, turns(bits));
    let all: Vec<[&[u64]; 2]> = all.iter().map(|[a, b]| [&a[..], if square { a } else { b }]).collect();
    let [mut ours, mut flint, mut gmp] = [(); 3].map(|()| vec![0; 2 * all[0][0].len()]);
    let by_us = |out: &mut [u64], [a, b]: [&[u64]; 2]| Kernel::current().mul(black_box(out), a, b);
    let contenders: &mut [&mut dyn FnMut()] = &mut [
        &mut in_turn(all.len(), |turn| by_us(&mut ours, all[turn])),
        &mut in_turn(all.len(), |turn| peers::mul(Library::Flint, &mut flint, all[turn])),
        &mut in_turn(all.len(), |turn| peers::mul(Library::Gnu, &mut gmp, all[turn])),
    ];
    // GMP is far behind on the longest.
    let times = race(&mut contenders[..if bits > 10_000_000 { 2 } else { 3 }], false);
    let [mut ours, mut flint] = [(); 2].map(|()| vec![0; 2 * all[0][0].len()]);
    by_us(&mut ours, all[0]);
    peers::mul(Library::Flint, &mut flint, all[0]);
    assert!(ours == flint, "the products differ");
    times
}

/// Races `ours` against the first `count` peers.
fn against(count: usize, operation: Operation, p: Bits, ours: impl Fn(usize) -> Real) -> Vec<f64> {
    let [mut flint, mut gnu, mut pari] = [Library::Flint, Library::Gnu, Library::Pari]
        .map(|library| in_turn(turns(p.0), move |turn| peers::run(library, operation, turn)));
    let mut by_us = in_turn(turns(p.0), |turn| drop(black_box(ours(turn))));
    let contenders: &mut [&mut dyn FnMut()] = &mut [&mut by_us, &mut flint, &mut gnu, &mut pari];
    let times = race(&mut contenders[..=count], false);
    peers::run(Library::Flint, operation, 0);
    peers::check(&ours(0), p.signed() - 6);
    times
}

fn arithmetic(p: Bits, operation: Operation) -> Vec<f64> {
    let all = loaded(p, 0);
    against(if p.0 > 10_000_000 { 1 } else { 2 }, operation, p, |turn| {
        let [a, b] = &all[turn];
        if operation == Operation::Div { a.div(b, p) } else { a.sqrt(p) }
    })
}

/// MPFR and PARI are left out where they are far behind and would take minutes.
fn function(p: Bits, operation: Operation, f: Function, algorithms: Algorithms) -> Vec<f64> {
    let (constants, interrupts) = (ConstantStore::default(), Interrupts::default());
    let all = loaded(p, if operation == Operation::Zeta { 2 } else { 0 });
    // Each call has new surroundings, so that it cannot take the last one's result.
    let ours = |turn: usize| {
        f(&all[turn][0], p, &Context::new(algorithms, &constants, &interrupts)).expect("a value")
    };
    let has_tables =
        p.0 <= 4_000_000 && operation as u8 <= Operation::Atan as u8 && algorithms == Algorithms::Auto;
    if has_tables {
        (0..WISHES_FOR_A_TABLE as usize).for_each(|call| drop(ours(call % all.len())));
    }
    let is_long = p.0 > if operation == Operation::Zeta { 20_000 } else { 50_000 };
    against(if is_long { 1 } else { 3 }, operation, p, ours)
}
