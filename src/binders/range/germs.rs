//! Runs a function on germs, as its variable approaches a point or infinity.

use super::moving::Inner;
use super::{Attempt, Line, Role, Trouble, explained, identities};
use crate::asymptotic::{Asymptotics, Germ, NO_GERM};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::binders::body::tolerated;
use crate::binders::expander::Expander;
use crate::builtins::{Binder, Builtin, clear_of_negatives};
use crate::error::{Error, ErrorKind};
use crate::exact::{Closed, Enclosed, Number, Rational};
use crate::graph::{End, NodeId, Op, Program, Side, Walk};
use crate::runtime::{Stop, Work};
use crate::series::{Calculus, ExactLayer, Expansion, NoSeries, Poly, Series};

/// An identity may lead to this many others in turn.
const MAX_DEPTH: u32 = 8;
/// The most terms that are tried while those that are known cancel.
const MAX_TERMS: [usize; 2] = [128, 32];
/// Once this much work has been spent, no more terms are tried.
const MOST_WORK: Work = Work::millis(150);

/// A point, with what is known of it beyond its ball.
#[derive(Clone, Debug)]
pub(in crate::binders) enum Point {
    Infinity,
    /// The end at this place among those of the binding, which is its own argument at that place.
    End(usize),
    Closed(Closed),
    /// Some point of a ball, at which this node is zero if one is given.
    Ball(Real, Option<NodeId>),
}

/// The variable is the point plus t on its right and less t on its left. At infinity it is 1/t or −1/t.
#[derive(Clone, Debug)]
pub(in crate::binders) struct Approach {
    pub(in crate::binders) point: Point,
    pub(in crate::binders) side: Side,
}

/// A run of programs on germs.
struct Runner<'r, 'a> {
    line: &'r Line<'r>,
    asymptotics: &'r mut Asymptotics<'a>,
    /// Whether only whole values of the variable matter.
    is_discrete: bool,
    depth: u32,
}

impl<'a> Line<'a> {
    /// What `work` makes of germs of `p` bits, with more than `terms` terms for as long as those run out.
    pub(in crate::binders) fn with_germs<T>(
        &self,
        mut terms: usize,
        p: Bits,
        mut work: impl FnMut(&mut Asymptotics<'a>) -> Expansion<T>,
    ) -> Expansion<(T, Asymptotics<'a>)> {
        let (settings, first) = (self.task.settings, terms);
        let limit = settings.context.spent() + MOST_WORK;
        let most = first + MAX_TERMS[usize::from(self.task.binding.is_slow() || self.task.is_rough)];
        // Most ends need no exact layer, and a germ is far quicker without one. A limit is exact only with it.
        let mut is_proving =
            self.task.binding.binder().expands() || self.task.binding.binder() == Binder::Limit;
        loop {
            let bytes = terms as u64 * (20_000 + 16 * p.0);
            settings.context.admit_with_products(bytes, Bits(terms as u64 * p.0))?;
            let calculus =
                Calculus::new(settings.context, p, terms, ExactLayer::on_if(settings.prove && is_proving));
            let mut asymptotics = Asymptotics::new(calculus);
            match work(&mut asymptotics) {
                Err(NoSeries::TooFewTerms) if terms < most && settings.context.spent() < limit => {
                    terms += terms.clamp(4, 64)
                }
                Err(NoSeries::TooWide | NoSeries::Stopped(NO_GERM)) if !is_proving && settings.prove => {
                    is_proving = true
                }
                result => return result.map(|result| (result, asymptotics)),
            }
        }
    }

    /// The germ of the function. A failure is never a claim that there is none.
    pub(in crate::binders) fn germ(
        &self,
        approach: &Approach,
        asymptotics: &mut Asymptotics,
    ) -> Expansion<Germ> {
        self.germ_in_power(approach, 1, asymptotics)
    }

    /// The same with t to this `power` in place of t.
    pub(super) fn germ_in_power(
        &self,
        approach: &Approach,
        power: i64,
        asymptotics: &mut Asymptotics,
    ) -> Expansion<Germ> {
        let is_discrete = matches!(self.task.binding.binder(), Binder::Sum | Binder::Product);
        let mut runner = Runner { line: self, asymptotics, is_discrete, depth: 0 };
        let vanishing = if let Point::Ball(_, node) = approach.point { node } else { None };
        match runner
            .arguments(approach, power)
            .and_then(|arguments| runner.run(&self.program, &arguments, vanishing))
        {
            Err(NoSeries::Stopped(stop)) => {
                Err(tolerated::<()>(Err(stop.into())).err().unwrap_or(NO_GERM).into())
            }
            germ => germ,
        }
    }
}

impl Line<'_> {
    /// A finite point and the values from outside as constants, in a run with the exact layer.
    fn constants_at(&self, point: &Point, p: Bits) -> Expansion<(Expander<'_>, Vec<Series>)> {
        let mut expander = self.task.expander(p, 1, ExactLayer::On);
        let mut asymptotics = Asymptotics::new(self.task.expander(p, 1, ExactLayer::On).calculus);
        let constants = Runner { line: self, asymptotics: &mut asymptotics, is_discrete: false, depth: 0 }
            .constants(point)?;
        expander.calculus.algebra = asymptotics.calculus.algebra;
        let arguments = constants.into_iter().map(|constant| expander.calculus.fixed(constant)).collect();
        Ok((expander, arguments))
    }

    /// Whether the function has no value at a point, or else the one that `series` starts with.
    pub(in crate::binders) fn is_continued_by(
        &self,
        point: &Point,
        series: &Series,
        asymptotics: &mut Asymptotics,
    ) -> bool {
        let constants = Runner { line: self, asymptotics, is_discrete: false, depth: 0 }.constants(point);
        let value = constants.and_then(|constants| {
            let arguments: Vec<Series> =
                constants.into_iter().map(|constant| asymptotics.calculus.fixed(constant)).collect();
            self.task.expanding(&mut asymptotics.calculus, |expander| {
                expander.run(&self.task.binding.body, &arguments)
            })
        });
        match value {
            Ok(value) => asymptotics.calculus.difference(series, &value).start() > 0,
            Err(reason) => matches!(reason, NoSeries::Stopped(Stop::NoValue(_))),
        }
    }

    /// A finite point, to `p` bits if that can be had.
    pub(in crate::binders) fn value_of(&self, point: &Point, p: Bits) -> Attempt<Enclosed> {
        Ok(explained(self.constants_at(point, p), "at a zero")?.1[0].poly().coefficient(0, p))
    }

    /// The function at a point, or `None` if it surely has no value there. The ball is unknown if neither is proved.
    pub(in crate::binders) fn function_at(&self, point: &Point) -> Result<Option<Complex>, Error> {
        let p = self.task.p.max(Bits(256));
        let Ok((mut expander, arguments)) = self.constants_at(point, p) else {
            return Ok(Some(Complex::UNKNOWN));
        };
        match expander.run(&self.task.binding.body, &arguments) {
            Ok(value) => Ok(Some(value.poly().coefficient(0, p).ball)),
            Err(NoSeries::Stopped(error)) if error.kind() == ErrorKind::NoValue => Ok(None),
            Err(NoSeries::Stopped(error)) => Err(error),
            Err(_) => Ok(Some(Complex::UNKNOWN)),
        }
    }

    /// Whether the function is zero at a point, which lies in `x`. It is not if it has no value there.
    pub(in crate::binders) fn vanishes_at(&self, point: &Point, x: &Real) -> Attempt<bool> {
        match self.function_at(point)? {
            None => Ok(false),
            Some(value) if value.is_zero() || !value.may_be_zero() => Ok(value.is_zero()),
            Some(_) => Err(Trouble::too_wide(format!(
                "cannot decide whether the function is zero at {}",
                self.place(x)
            ))),
        }
    }
}

impl Runner<'_, '_> {
    /// A value from outside. If it is not known exactly it gets an atom, so that it cancels against itself.
    fn given(&mut self, value: &Enclosed, place: usize) -> Poly {
        let calculus = &mut self.asymptotics.calculus;
        match value
            .exact()
            .or_else(|| Poly::of_balls(vec![value.ball.clone()]).coefficient(0, calculus.p).exact())
        {
            Some(number) => number.into(),
            None => {
                let form =
                    calculus.attempt(|algebra| Ok(algebra.opaque("given", vec![place.into()], &value.ball)));
                calculus.constant(value.ball.clone(), form)
            }
        }
    }

    /// The point, and the values from outside.
    fn constants(&mut self, point: &Point) -> Expansion<Vec<Poly>> {
        let task = self.line.task;
        let captured: Vec<Poly> =
            task.captured.iter().zip(2..).map(|(value, place)| self.given(value, place)).collect();
        let point = match point {
            Point::Infinity => Poly::default(),
            Point::End(place) => match &task.binding.ends[*place] {
                End::Closed(program) => self
                    .line
                    .task
                    .expanding(&mut self.asymptotics.calculus, |expander| expander.run(program, &[]))?
                    .poly()
                    .clone(),
                End::Captured(same) => captured[*same].clone(),
                _ => self.given(&task.own[task.binding.point_place().unwrap_or(*place)], 0),
            },
            Point::Closed(closed) => match closed.rational_parts() {
                [Some(re), Some(im)] => Number { re, im }.into(),
                _ => {
                    let calculus = &mut self.asymptotics.calculus;
                    let form = calculus.attempt(|algebra| closed.form(algebra));
                    calculus.constant(closed.ball(calculus.p, calculus.context)?, form)
                }
            },
            Point::Ball(ball, _) => self.given(&Complex::from(ball.clone()).into(), 1),
        };
        Ok([vec![point], captured].concat())
    }

    /// The variable, and the values from outside.
    fn arguments(&mut self, approach: &Approach, power: i64) -> Expansion<Vec<Germ>> {
        let mut arguments: Vec<Germ> =
            self.constants(&approach.point)?.into_iter().map(|c| self.asymptotics.constant(c)).collect();
        let power = if matches!(approach.point, Point::Infinity) { -power } else { power };
        arguments[0] = self
            .asymptotics
            .sum(&arguments[0], &self.asymptotics.power_of_t(approach.side.sign(), power)?)?;
        Ok(arguments)
    }

    fn run(&mut self, program: &Program, arguments: &[Germ], vanishing: Option<NodeId>) -> Expansion<Germ> {
        let mut values = vec![self.asymptotics.constant(0); program.nodes.len()];
        let truth = |germ: &Germ| {
            let value = germ.as_constant()?.coefficient(0, Bits::ROUGH).ball;
            value.error().is_zero().then(|| !value.is_zero())
        };
        let mut walk = Walk::new(program);
        while let Some(id) = walk.next(|condition| truth(&values[condition])) {
            let node = &program.nodes[id];
            let is_barred = self.depth == 0 && self.line.drifts[id] && !self.line.roles[id].is_analytic();
            let value = match &node.op {
                _ if is_barred => Err(NO_GERM.into()),
                Op::Number(number) => Ok(self.asymptotics.constant((**number).clone())),
                Op::Argument(place) => Ok(arguments[*place].clone()),
                op if op.branches().is_some() => {
                    let chosen = node.chosen(|condition| truth(&values[condition])).ok_or(NoSeries::TooWide);
                    chosen.map(|chosen| values[chosen].clone().within(values[node.arguments[0]].radius()))
                }
                op => {
                    let operands: Vec<Germ> = node.arguments.iter().map(|&it| values[it].clone()).collect();
                    self.apply(op, &operands, self.depth == 0 && self.line.is_fixed(id))
                }
            };
            values[id] =
                if vanishing == Some(id) { self.asymptotics.known_to_vanish(&value?)? } else { value? };
        }
        Ok(values.swap_remove(program.root()))
    }

    fn apply(&mut self, op: &Op, x: &[Germ], is_fixed: bool) -> Expansion<Germ> {
        let radius = x.iter().map(Germ::radius).fold(Asymptotics::largest_radius(), Mag::min);
        let constants: Option<Vec<Poly>> = x.iter().map(Germ::as_constant).collect();
        let value = match (op, constants) {
            (Op::Builtin(row), Some(constants)) => {
                // What moves must be clear of the cuts, which a ball around a point on one is not.
                let balls: Vec<Complex> = constants.iter().map(|c| c.coefficient(0, Bits(64)).ball).collect();
                let may_move =
                    !is_fixed && !self.line.task.moving.is_empty() && balls.iter().any(|z| !z.im.is_exact());
                let is_whole_power =
                    Role::of_row(row) == Role::Power && balls[1].as_real().and_then(Real::to_i64).is_some();
                if may_move && !is_whole_power && !(row.is_analytic_on)(&balls.iter().collect::<Vec<_>>()) {
                    return Err(NO_GERM.into());
                }
                let value = row.at(&mut self.asymptotics.calculus, &constants.iter().collect::<Vec<_>>())?;
                self.asymptotics.constant(value)
            }
            (Op::Builtin(row), None) => self.of_row(row, x)?,
            (Op::Bound(binding), _) => {
                self.asymptotics.apply(&Inner { task: &self.line.task, binding }, x)?
            }
            _ => return Err(NO_GERM.into()),
        };
        // For these a germ only bounds the real values, so it does no harm where there are none.
        let wants_only_bounds = matches!(self.line.task.binding.binder(), Binder::Zeros | Binder::Plot);
        if self.line.task.settings.real && !value.is_real && !wants_only_bounds {
            Err(NO_GERM.into())
        } else {
            Ok(value.within(radius))
        }
    }

    fn of_row(&mut self, row: &'static Builtin, x: &[Germ]) -> Expansion<Germ> {
        let (asymptotics, a, b) = (&mut *self.asymptotics, &x[0], &x[x.len() - 1]);
        match Role::of_row(row) {
            Role::Add => asymptotics.sum(a, b),
            Role::Subtract => asymptotics.difference(a, b),
            Role::Negate => Ok(a.negated()),
            Role::Multiply => asymptotics.product(a, b),
            Role::Divide => asymptotics.quotient(a, b),
            Role::Power => {
                let is_whole = self.is_discrete && b.is_whole_at_integers();
                if let Some(base) = a.as_constant().filter(|_| is_whole && b.as_constant().is_none()) {
                    // A ball that holds 0, or lies across the cut, has no logarithm. Its powers still have a size.
                    let ball = base.coefficient(0, Bits(64)).ball;
                    if ball.may_be_zero() || !(ball.im.is_zero() || clear_of_negatives(&ball)) {
                        let (sign, radius) = asymptotics.sign(b)?;
                        let size = Poly::of_balls(vec![Real::from(ball.upper() + Mag::pow2(-64)).into()]);
                        let most =
                            asymptotics.power(&asymptotics.constant(size), b)?.majorant().within(radius);
                        return if sign.is_gt() { Ok(most.real_if(a.is_real)) } else { Err(NO_GERM.into()) };
                    }
                }
                let power = asymptotics.power(a, b)?;
                let is_real = power.is_real || (is_whole && a.is_real);
                Ok(power.real_if(is_real))
            }
            Role::Sqrt => asymptotics.constant_power(a, &Rational::new(1, 2).into()),
            Role::Exp => asymptotics.exp(a),
            Role::Log => asymptotics.log(a),
            Role::Wave => asymptotics.wave(row, a),
            Role::Abs => asymptotics.abs(a),
            Role::Sign => asymptotics.signum(a),
            Role::Floor if self.is_discrete => asymptotics.floor_at_integers(a),
            Role::Floor => asymptotics.floor(a),
            Role::Compare => asymptotics.comparison(row, a, b),
            Role::Part(part) => asymptotics.part(a, part),
            Role::Conjugate => asymptotics.conjugate(a),
            Role::Function | Role::Not | Role::Choose | Role::Given => self.of_function(row, x),
        }
    }

    fn of_function(&mut self, row: &'static Builtin, x: &[Germ]) -> Expansion<Germ> {
        if x.iter().try_fold(false, |any, germ| Expansion::Ok(any || self.asymptotics.may_grow(germ)?))? {
            return match (row.name(), x) {
                ("lgamma", [x]) => self.asymptotics.large_lgamma(x),
                ("digamma", [x]) => self.asymptotics.large_digamma(x),
                ("zeta", [s]) => self.asymptotics.large_zeta(s),
                ("hyperu", [a, b, z]) => {
                    let (a, b) = a.as_constant().zip(b.as_constant()).ok_or(NO_GERM)?;
                    self.asymptotics.large_hyperu(&a, &b, z)
                }
                _ => self.by_identity(identities::far_out(row), x),
            };
        }
        let direct = self.asymptotics.apply(row, x);
        // A limit needs no bounds, and an estimate has few terms.
        let binder = self.line.task.binding.binder();
        let wants_bounds = binder != Binder::Limit && !binder.expands();
        if direct.as_ref().is_ok_and(|germ| !wants_bounds || !germ.radius().is_zero()) {
            return direct;
        }
        self.by_identity(identities::at_a_point(row), x).or(direct)
    }

    fn by_identity(&mut self, formula: Option<&Program>, x: &[Germ]) -> Expansion<Germ> {
        let formula = formula.filter(|_| self.depth < MAX_DEPTH).ok_or(NO_GERM)?;
        self.depth += 1;
        let germ = self.run(formula, &[x, &[Germ::bounded(Mag::ONE).real_if(true)]].concat(), None);
        self.depth -= 1;
        germ
    }
}
