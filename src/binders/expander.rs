//! Runs a program on series.

use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::builtins::Builtin;
use crate::error::{Error, ErrorKind};
use crate::eval::Settings;
use crate::exact::{Enclosed, Number};
use crate::graph::{Binding, Folding, NodeId, Op, Program, Walk};
use crate::runtime::Stop;
use crate::series::{Calculus, ExactLayer, Expansion, NoSeries, Poly, Series};

pub(super) const POLE: Stop = Stop::NoValue("an argument has a pole");

/// A series, or why there is none, with its place in the input.
pub(super) type SeriesOrWhyNot = Result<Series, NoSeries<Error>>;
/// Gives the series of an inner binder from those of its arguments.
pub(super) type Nested = fn(&mut Expander, &Binding, &[Series]) -> SeriesOrWhyNot;
/// Is shown each node, with the arguments that it used, their series and its own.
type Watcher<'w> =
    dyn FnMut(&mut Expander, NodeId, &[NodeId], &[Series], &Series) -> Result<(), NoSeries<Error>> + 'w;

/// A run on series.
pub(super) struct Expander<'a> {
    pub(super) calculus: Calculus<'a>,
    pub(super) settings: Settings<'a>,
    /// Whether a node that is merely continuous will do. Then only constant terms mean anything.
    pub(super) lenient: bool,
    /// Whether the series is to certify a zero, so that it must hold on all of a ball.
    pub(super) certifies: bool,
    pub(super) nested: Nested,
}

impl<'a> Expander<'a> {
    /// A run on series of `terms` terms.
    pub(super) fn new(
        settings: Settings<'a>,
        nested: Nested,
        p: Bits,
        terms: usize,
        exact_layer: ExactLayer,
    ) -> Self {
        let prove = exact_layer == ExactLayer::On && settings.prove;
        Self {
            calculus: Calculus::new(settings.context, p, terms, ExactLayer::on_if(prove)),
            settings: Settings { record: false, prove, progress: None, ..settings },
            lenient: false,
            certifies: false,
            nested,
        }
    }

    /// A value as a polynomial.
    pub(super) fn poly(&mut self, value: &Enclosed) -> Poly {
        let [re, im] = value.parts.clone().map(|part| part.unwrap_or(0.into()));
        let rest = |part: Part| {
            if value.parts[part].is_some() {
                Real::ZERO
            } else {
                value.ball.part(part).rounded(self.calculus.p)
            }
        };
        let rest = Poly::of_balls(vec![Complex::new(rest(Part::Real), rest(Part::Imaginary))]);
        self.calculus.add(&Number { re, im }.into(), &rest)
    }

    /// `variable`, and then `captured` as constants.
    pub(super) fn arguments(&mut self, variable: Series, captured: &[Enclosed]) -> Vec<Series> {
        let constants: Vec<Poly> = captured.iter().map(|value| self.poly(value)).collect();
        std::iter::once(variable).chain(constants.into_iter().map(|poly| self.calculus.fixed(poly))).collect()
    }

    /// The series of a program.
    pub(super) fn run(&mut self, program: &Program, arguments: &[Series]) -> SeriesOrWhyNot {
        self.run_watched(program, arguments, &mut |_, _, _, _, _| Ok(()))
    }

    /// The same under the eyes of `watcher`, which may stop it.
    pub(super) fn run_watched(
        &mut self,
        program: &Program,
        arguments: &[Series],
        watcher: &mut Watcher,
    ) -> SeriesOrWhyNot {
        let (nodes, zero) = (&program.nodes, self.calculus.fixed(0));
        let (mut values, mut walk) = (vec![zero.clone(); nodes.len()], Walk::new(program));
        while let Some(id) = walk.next(|condition| Self::truth(&values[condition])) {
            let node = &nodes[id];
            let chosen = node.chosen(|condition| Self::truth(&values[condition]));
            let live = if node.op.branches().is_some() { chosen.as_slice() } else { &node.arguments };
            let taken: Vec<Series> = live.iter().map(|&argument| values[argument].clone()).collect();
            for &argument in live.iter().filter(|&&it| nodes[it].last_use == id && !program.has_conditions) {
                values[argument] = zero.clone();
            }
            let value = self.apply(&node.op, &taken, arguments).and_then(|value| {
                watcher(self, id, live, &taken, &value)?;
                Ok(value)
            });
            values[id] = value.map_err(|reason| match reason {
                NoSeries::Stopped(error) if error.span().is_none() && error.kind() == ErrorKind::NoValue => {
                    let message = format!("`{}` has no series here: {error}", program.describe(id, 40));
                    Error::new(ErrorKind::NoValue, message).at(node.span.clone()).into()
                }
                reason => reason,
            })?;
        }
        Ok(values.swap_remove(program.root()))
    }

    /// One node. `taken` has the series that it uses, and `arguments` those of the program.
    pub(super) fn apply(&mut self, op: &Op, taken: &[Series], arguments: &[Series]) -> SeriesOrWhyNot {
        match op {
            Op::Number(number) => Ok(self.calculus.fixed((**number).clone())),
            Op::Argument(place) => Ok(arguments[*place].clone()),
            Op::Builtin(row) if row.branches.is_some() => taken.first().cloned().ok_or(NoSeries::TooWide),
            Op::Builtin(row) => Ok(self.builtin(row, taken)?),
            Op::Bound(binding) => (self.nested)(self, binding, taken),
        }
    }

    fn builtin(&mut self, row: &Builtin, arguments: &[Series]) -> Expansion<Series> {
        self.calculus.context.check()?;
        let value = if arguments.iter().all(Series::is_constant) {
            let constant =
                row.at(&mut self.calculus, &arguments.iter().map(Series::poly).collect::<Vec<_>>())?;
            self.calculus.fixed(constant)
        } else {
            match (row.series)(&mut self.calculus, arguments) {
                Err(_) if self.lenient && row.continuous => {
                    let constants =
                        arguments.iter().map(|g| self.constant(g)).collect::<Expansion<Vec<_>>>()?;
                    let value = row.at(&mut self.calculus, &constants.iter().collect::<Vec<_>>())?;
                    let is_real = constants.iter().chain([&value]).all(Poly::is_real);
                    is_real.then(|| Series::new(0, &value, 1)).ok_or(NoSeries::TooWide)?
                }
                series => series?,
            }
        };
        match self.calculus.leading(&value) {
            leading if !leading.is_finite() => Err(NoSeries::TooWide),
            leading if leading.lower().top() > Mag::RANGE => Err(Stop::Overflow.into()),
            _ if self.settings.real && !value.poly().is_real() => {
                let terms = value.poly().to_balls(usize::MAX, Bits::ROUGH);
                Err(if terms.iter().all(|term| term.im.may_be_zero()) {
                    NoSeries::TooWide
                } else {
                    Folding::NOT_REAL.into()
                })
            }
            _ => Ok(value),
        }
    }

    /// The constant term of a series with no pole.
    pub(super) fn constant(&self, g: &Series) -> Expansion<Poly> {
        Ok(self.calculus.regular(g, POLE)?.0.truncated(1))
    }

    /// A binder's value as a polynomial, unless its arguments were too wide for one.
    pub(super) fn known(&mut self, value: Option<Enclosed>) -> Expansion<Poly> {
        let value = value.filter(|value| value.ball.is_finite()).ok_or(NoSeries::TooWide)?;
        Ok(self.poly(&value))
    }

    /// Whether a condition holds, if that is decided.
    pub(super) fn truth(condition: &Series) -> Option<bool> {
        let value = condition.poly().coefficient(0, Bits::ROUGH).ball;
        value.error().is_zero().then(|| !value.is_zero())
    }
}
