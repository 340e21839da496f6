//! A function on a whole interval, and its analytic continuation from there to a rectangle around it.
//!
//! A run on the interval picks the [`Branch`] of each node that has a kink, a step or a cut. A run on a rectangle keeps
//! to those branches, so `abs(x)` is continued as x or as −x. A rectangle is symmetric about the real axis, and so the
//! conjugate of g is continued as the conjugate of g at the mirrored point, which lies in the conjugate ball.

use std::cmp::Ordering;
use std::rc::Rc;

use smallvec::SmallVec;

use super::extent::Extent;
use super::{Line, Role, evaluation_work};
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::binders::body::tolerated;
use crate::builtins::{Binder, Builtin, Call, LOG, clear_of_negatives};
use crate::exact::{Number, SizeLimit};
use crate::functions::rounding::{self, Step};
use crate::graph::{NodeId, Op};
use crate::runtime::{Outcome, Work};

/// Which smooth function a node is on an interval.
#[derive(Clone, Debug)]
pub(super) enum Branch {
    /// That is not known.
    Open,
    /// Its argument is real and has this sign.
    Sign(Ordering),
    /// It is this whole number.
    Level(Real),
    /// Its argument is never zero, and stays off the cut if there is one.
    Principal,
    /// Its argument is left of zero, and on the cut or above it, or else below it.
    Left { is_above: bool },
}

/// The branch of each node. What holds on an interval holds on its parts.
#[derive(Clone, Debug)]
pub(in crate::binders) struct Branches(Rc<Vec<Branch>>);

/// A node's value on a region.
#[derive(Clone, Debug)]
pub(in crate::binders) struct Look {
    pub(in crate::binders) extent: Extent,
    /// The first node below it that is not shown to be analytic.
    pub(in crate::binders) fault: Option<NodeId>,
    /// Whether any such node may have worse than a kink or a step.
    pub(in crate::binders) is_singular: bool,
}

/// What a node makes of its arguments.
enum Made {
    Smooth(Extent),
    /// It may have a kink or a step.
    Switching(Extent),
    Singular(Extent),
}

/// Runs a function on balls.
pub(in crate::binders) struct Survey<'l, 'a> {
    pub(in crate::binders) line: &'l Line<'a>,
    /// The values in the last run.
    pub(in crate::binders) looks: Vec<Look>,
    /// The exact values of the nodes that are fixed.
    numbers: Vec<Option<Number>>,
    /// The precision of those nodes.
    fixed_bits: Bits,
    work: Work,
    /// How many runs there have been.
    pub(in crate::binders) runs: u64,
}

impl Branches {
    /// The same with one more.
    pub(super) fn with(&self, id: NodeId, branch: Branch) -> Self {
        let mut branches = self.clone();
        Rc::make_mut(&mut branches.0)[id] = branch;
        branches
    }
}

impl From<Extent> for Look {
    fn from(extent: Extent) -> Self {
        Self { extent, fault: None, is_singular: false }
    }
}

/// The precision that tells the ends of a ball apart.
fn resolving(x: &Complex) -> Bits {
    let width = if x.error().is_zero() { x.upper().top() - x.length().signed() } else { x.error().top() };
    Bits(52).adjusted((x.upper().top() - width).clamp(0, 1 << 32))
}

impl<'l, 'a> Survey<'l, 'a> {
    pub(in crate::binders) fn new(line: &'l Line<'a>) -> Self {
        let count = line.program.nodes.len();
        let work = Work(400) * count as u64 + evaluation_work(&line.program, Bits(256)) * 4;
        Self {
            line,
            looks: vec![Extent::UNKNOWN.into(); count],
            numbers: vec![None; count],
            fixed_bits: Bits(0),
            work,
            runs: 0,
        }
    }

    /// About the work of one run.
    pub(in crate::binders) fn work(&self) -> Work {
        self.work
    }

    /// Branches of which none is known.
    pub(in crate::binders) fn open_branches(&self) -> Branches {
        Branches(Rc::new(vec![Branch::Open; self.looks.len()]))
    }

    /// The function on an interval. The branches that this shows are added to those that are known.
    pub(in crate::binders) fn on_interval(&mut self, x: &Real, branches: &mut Branches) -> Outcome<Look> {
        let x = Complex::from(x.clone());
        self.run(&x, resolving(&x), branches, self.line.program.root()).cloned()
    }

    /// The same at a point, with enough bits to tell it from points nearby.
    pub(in crate::binders) fn at_point(&mut self, x: &Real, branches: &Branches) -> Outcome<Look> {
        let x = Complex::from(x.clone());
        self.run(&x, resolving(&x).max(self.line.task.p), &mut branches.clone(), self.line.program.root())
            .cloned()
    }

    /// At least the size of the continuation on a rectangle, if it is analytic there.
    pub(in crate::binders) fn bound(
        &mut self,
        rectangle: &Complex,
        branches: &Branches,
    ) -> Outcome<Option<Mag>> {
        let look = self.continued(rectangle, branches, self.line.program.root())?;
        Ok(look.map(|extent| extent.most).filter(|most| most.is_finite()))
    }

    /// The continuation of any node on a rectangle, if it is analytic there.
    pub(super) fn continued(
        &mut self,
        rectangle: &Complex,
        branches: &Branches,
        id: NodeId,
    ) -> Outcome<Option<&Extent>> {
        let look = self.run(rectangle, resolving(rectangle), &mut branches.clone(), id)?;
        Ok(look.fault.is_none().then_some(&look.extent))
    }

    /// Runs the nodes up to `last`. Branches are picked only where `x` is real.
    pub(super) fn run(
        &mut self,
        x: &Complex,
        p: Bits,
        branches: &mut Branches,
        last: NodeId,
    ) -> Outcome<&Look> {
        let (line, context) = (self.line, self.line.task.settings.context);
        context.check()?;
        self.runs += 1;
        context.spend(self.work * (1 + p.0 / 512));
        if self.fixed_bits < p {
            self.fixed_bits = (p + p.0 / 2).max(line.task.p + 16);
            for id in (0..self.looks.len()).filter(|&id| line.is_fixed(id)) {
                self.numbers[id] = self.number(id);
                self.looks[id] = self.look(id, &Complex::int(0), self.fixed_bits, &mut Branch::Open)?;
            }
        }
        for id in (0..=last).filter(|&id| !line.is_fixed(id)) {
            let (mut branch, was_open) = (branches.0[id].clone(), matches!(branches.0[id], Branch::Open));
            self.looks[id] = self.look(id, x, p, &mut branch)?;
            if was_open && !matches!(branch, Branch::Open) {
                Rc::make_mut(&mut branches.0)[id] = branch;
            }
        }
        Ok(&self.looks[last])
    }

    /// The value of a fixed node, if it is cheap to have exactly.
    fn number(&self, id: NodeId) -> Option<Number> {
        let (node, task) = (&self.line.program.nodes[id], &self.line.task);
        match &node.op {
            Op::Number(number) => Some((**number).clone()),
            Op::Argument(place) => task.captured[place - 1].exact(),
            Op::Builtin(row) => {
                let given: Option<Vec<&Number>> =
                    node.arguments.iter().map(|&it| self.numbers[it].as_ref()).collect();
                row.fold(&given?, SizeLimit(4096), task.settings.context).ok()?
            }
            Op::Bound(_) => None,
        }
    }

    fn look(&self, id: NodeId, x: &Complex, p: Bits, branch: &mut Branch) -> Outcome<Look> {
        let (line, node) = (self.line, &self.line.program.nodes[id]);
        let made = match (&node.op, &self.numbers[id]) {
            (_, Some(number)) => return Ok(Extent::from(number.ball(p)).into()),
            (Op::Argument(0), _) => return Ok(Extent::from(x.clone()).into()),
            (Op::Argument(place), _) => {
                return Ok(Extent::from(line.task.captured[place - 1].ball.clone()).into());
            }
            _ if line.roles[id] == Role::Choose => return Ok(self.chosen(id, p)),
            (Op::Builtin(row), _) if line.is_fixed(id) => self.of_row(row, id, None, p).map(Made::Smooth)?,
            (Op::Builtin(_), _) if line.drifts[id] && !line.roles[id].is_analytic() => {
                Made::Singular(Extent::UNKNOWN)
            }
            (Op::Builtin(row), _) => self.made(row, id, x.im.is_zero(), p, branch)?,
            (Op::Bound(_) | Op::Number(_), _) => self.of_binder(id, x.im.is_zero(), p)?,
        };
        let (extent, is_faulty, is_singular) = match made {
            // Nothing is known of a function that may not be analytic in what moves.
            Made::Switching(_) | Made::Singular(_) if line.drifts[id] => (Extent::UNKNOWN, true, true),
            Made::Smooth(extent) if !extent.most.is_finite() && extent.least.is_zero() => {
                (extent, true, true)
            }
            Made::Smooth(extent) => (extent, false, false),
            Made::Switching(extent) => (extent, true, false),
            Made::Singular(extent) => (extent, true, true),
        };
        // A node that keeps to one level hides the faults of its argument.
        let is_level =
            !is_faulty && matches!(line.roles[id], Role::Compare | Role::Floor) && !line.is_fixed(id);
        let below = || node.arguments.iter().map(|&argument| &self.looks[argument]).filter(|_| !is_level);
        Ok(Look {
            extent,
            fault: below().find_map(|look| look.fault).or(is_faulty.then_some(id)),
            is_singular: is_singular || below().any(|look| look.is_singular),
        })
    }

    fn chosen(&self, id: NodeId, p: Bits) -> Look {
        let node = &self.line.program.nodes[id];
        let condition = &self.looks[node.arguments[0]];
        let picked = |holds: bool| &self.looks[node.chosen(|_| Some(holds)).unwrap_or(id)];
        match (condition.extent.ball.error(), picked(true), picked(false)) {
            (error, ..) if error.is_zero() => picked(!condition.extent.ball.is_zero()).clone(),
            (error, yes, no) => Look {
                extent: if error.is_finite() { yes.extent.hull(&no.extent, p) } else { Extent::UNKNOWN },
                fault: condition.fault.or(Some(id)),
                is_singular: condition.is_singular || yes.is_singular || no.is_singular,
            },
        }
    }

    /// A row on the balls of a node's arguments, or with another `first` one.
    fn of_row(&self, row: &Builtin, id: NodeId, first: Option<&Complex>, p: Bits) -> Outcome<Extent> {
        let arguments = &self.line.program.nodes[id].arguments;
        let mut balls: SmallVec<[&Complex; 2]> =
            arguments.iter().map(|&it| &self.looks[it].extent.ball).collect();
        let mut exact: SmallVec<[_; 2]> = arguments.iter().map(|&it| self.numbers[it].as_ref()).collect();
        if let Some(first) = first {
            (balls[0], exact[0]) = (first, None);
        }
        if !balls.iter().all(|ball| ball.is_finite()) {
            return Ok(Extent::UNKNOWN);
        }
        let value =
            (row.ball)(&Call { balls: &balls, exact: &exact, p, context: self.line.task.settings.context });
        or_unknown(value.map(Extent::from))
    }

    fn made(
        &self,
        row: &Builtin,
        id: NodeId,
        is_interval: bool,
        p: Bits,
        branch: &mut Branch,
    ) -> Outcome<Made> {
        let (arguments, context) = (&self.line.program.nodes[id].arguments, self.line.task.settings.context);
        let [a, b] = [0, arguments.len() - 1].map(|place| &self.looks[arguments[place]].extent);
        let smooth = match self.line.roles[id] {
            Role::Add => a.add(b, p),
            Role::Subtract => a.add(&b.negated(), p),
            Role::Negate => a.negated(),
            Role::Multiply if arguments[0] == arguments[1] => a.square(p),
            Role::Multiply => a.mul(b, p),
            Role::Divide if b.least.is_zero() => return Ok(self.pole(a.least, b.most)),
            Role::Divide => a.mul(&b.recip(p), p),
            Role::Exp => or_unknown(a.exp(p, context))?,
            Role::Wave => self.wave(row, id, a, p)?,
            Role::Power => match self.exponent(arguments[1]) {
                Some((n @ 1.., 1)) => a.pow(n as u64, p),
                Some((n @ ..0, 1)) if a.least.is_zero() => {
                    return Ok(self.pole(Mag::ONE, a.pow(n.unsigned_abs(), p).most));
                }
                Some((n @ ..0, 1)) => a.recip(p).pow(n.unsigned_abs(), p),
                Some((0, _)) => self.of_row(row, id, None, p)?,
                _ => return self.with_cut(row, id, is_interval, p, branch),
            },
            Role::Sqrt | Role::Log => return self.with_cut(row, id, is_interval, p, branch),
            Role::Abs | Role::Sign | Role::Floor | Role::Compare => {
                return self.with_step(row, id, is_interval, p, branch);
            }
            Role::Not => Complex::int(1).sub(&a.ball, p).into(),
            Role::Conjugate => a.conj(),
            Role::Part(part) => return self.part(row, id, part, is_interval, p, branch),
            Role::Function | Role::Given | Role::Choose => {
                let balls: SmallVec<[&Complex; 2]> =
                    arguments.iter().map(|&it| &self.looks[it].extent.ball).collect();
                let is_clear = balls.iter().all(|ball| ball.is_finite()) && (row.is_analytic_on)(&balls);
                let value =
                    if is_clear || is_interval { self.of_row(row, id, None, p)? } else { Extent::UNKNOWN };
                // A real ball may lie along a cut.
                let is_flat =
                    self.line.drifts[id] && balls.iter().all(|ball| ball.im.is_zero()) && !value.is_real();
                return Ok(if is_clear && !is_flat { Made::Smooth(value) } else { Made::Singular(value) });
            }
        };
        Ok(Made::Smooth(smooth))
    }

    /// A quotient that may have a pole, where its numerator is at least `above` in size and its divisor at most `below`. Only
    /// a plot is told the least size that follows. The other binders take a function that has one to be harmless.
    fn pole(&self, above: Mag, below: Mag) -> Made {
        let is_told = self.line.task.binding.binder() == Binder::Plot && !below.is_zero();
        let least = if is_told { above.mul_down(below.recip_down()) } else { Mag::ZERO };
        Made::Singular(Extent { least, ..Extent::UNKNOWN })
    }

    /// An exponent that is a short fraction, also where it is whole at each point of a sum and this run is at one.
    fn exponent(&self, id: NodeId) -> Option<(i64, i64)> {
        let at_a_point = || self.looks[id].extent.ball.as_real()?.to_i64().filter(|_| self.line.is_whole[id]);
        self.numbers[id].as_ref().map_or_else(|| at_a_point().map(|n| (n, 1)), Number::to_words)
    }

    fn wave(&self, row: &Builtin, id: NodeId, a: &Extent, p: Bits) -> Outcome<Extent> {
        let (is_circular, is_odd) = (!row.name().ends_with('h'), row.name().starts_with("sin"));
        let turned = if is_circular { a.clone().times_i() } else { a.clone() };
        match tolerated(turned.hyperbolic(is_odd, p, self.line.task.settings.context).map_err(Into::into))?
            .flatten()
        {
            Some(value) if is_circular && is_odd => Ok(value.times_i().negated()),
            Some(value) => Ok(value),
            None => self.of_row(row, id, None, p),
        }
    }

    /// The real part is (g + ḡ)/2, where the two lie in conjugate balls.
    fn part(
        &self,
        row: &Builtin,
        id: NodeId,
        part: Part,
        is_interval: bool,
        p: Bits,
        branch: &mut Branch,
    ) -> Outcome<Made> {
        let a = &self.looks[self.line.program.nodes[id].arguments[0]].extent;
        if is_interval && a.is_real() {
            *branch = Branch::Sign(Ordering::Equal);
        }
        Ok(Made::Smooth(match (&*branch, part) {
            (Branch::Sign(_), Part::Real) => a.clone(),
            (Branch::Sign(_), Part::Imaginary) => Complex::int(0).into(),
            _ if is_interval => self.of_row(row, id, None, p)?,
            (_, Part::Real) => Complex::new(a.ball.re.clone(), Real::around_zero(a.ball.im.radius())).into(),
            (_, Part::Imaginary) => {
                Complex::new(a.ball.im.clone(), Real::around_zero(a.ball.re.radius())).into()
            }
        }))
    }

    /// A logarithm, a root or a power. Left of zero it is continued through the cut, by log g = log(−g) ± πi.
    fn with_cut(
        &self,
        row: &Builtin,
        id: NodeId,
        is_interval: bool,
        p: Bits,
        branch: &mut Branch,
    ) -> Outcome<Made> {
        let (line, context) = (self.line, self.line.task.settings.context);
        let arguments = &line.program.nodes[id].arguments;
        let (a, is_fixed) = (&self.looks[arguments[0]].extent.ball, line.is_fixed(arguments[0]));
        if line.roles[id] == Role::Power
            && line.is_whole[arguments[1]]
            && line.varies[arguments[1]]
            && a.as_real().is_some_and(Real::is_negative)
        {
            // At whole numbers it is real, and no smooth function is of use between them.
            let size = self.of_row(row, id, Some(&-a.clone()), p)?;
            return Ok(Made::Switching(size.hull(&size.negated(), p)));
        }
        if matches!(branch, Branch::Open) && is_interval {
            let is_left = a.re.is_negative() && !line.drifts[arguments[0]] && !is_fixed;
            *branch = match () {
                () if is_left && (a.im.is_non_negative() || a.im.is_negative()) => {
                    Branch::Left { is_above: !a.im.is_negative() }
                }
                () if clear_of_negatives(a) || (is_fixed && !a.may_be_zero()) => Branch::Principal,
                () => Branch::Open,
            };
        }
        let (base, half_turns) = match *branch {
            Branch::Left { is_above } => (-a.clone(), if is_above { 1 } else { -1 }),
            _ => (a.clone(), 0),
        };
        if matches!(branch, Branch::Open) || !(is_fixed || clear_of_negatives(&base)) {
            let value = if is_interval { self.of_row(row, id, None, p)? } else { Extent::UNKNOWN };
            return Ok(if a.may_be_zero() { Made::Singular(value) } else { Made::Switching(value) });
        } else if line.roles[id] == Role::Sqrt {
            let root = self.of_row(row, id, Some(&base), p)?;
            let turned =
                |root: Extent| if half_turns > 0 { root.times_i() } else { root.times_i().negated() };
            return Ok(Made::Smooth(if half_turns == 0 { root } else { turned(root) }));
        }
        let mut log =
            or_unknown((LOG.ball)(&Call { balls: &[&base], exact: &[None], p, context }).map(Extent::from))?;
        if half_turns != 0 {
            log = log.add(&Complex::imaginary(context.pi(p)?.negated_if(half_turns < 0)).into(), p);
        }
        Ok(Made::Smooth(match arguments.get(1) {
            Some(&exponent) => or_unknown(log.mul(&self.looks[exponent].extent, p).exp(p, context))?,
            None => log,
        }))
    }

    /// `abs`, `sign`, `floor` or a comparison with 0.
    fn with_step(
        &self,
        row: &Builtin,
        id: NodeId,
        is_interval: bool,
        p: Bits,
        branch: &mut Branch,
    ) -> Outcome<Made> {
        let (role, argument) = (self.line.roles[id], &self.looks[self.line.program.nodes[id].arguments[0]]);
        let (a, is_equality) = (&argument.extent, matches!(row.name(), "==" | "!="));
        if matches!(branch, Branch::Open) && is_interval && a.ball.is_finite() {
            *branch = match (role, a.ball.as_real()) {
                (Role::Floor, Some(x)) => {
                    Some(Step::Floor.of(x, p)).filter(Real::is_exact).map_or(Branch::Open, Branch::Level)
                }
                (_, Some(x)) => rounding::sign(x).map_or(Branch::Open, Branch::Sign),
                (Role::Abs | Role::Sign, None) if !a.least.is_zero() => Branch::Principal,
                (_, None) if is_equality && !a.least.is_zero() => Branch::Sign(Ordering::Greater),
                _ => Branch::Open,
            };
        }
        Ok(Made::Smooth(match (&*branch, role) {
            (Branch::Level(level), _) => Complex::from(level.clone()).into(),
            (Branch::Sign(sign), Role::Abs) => {
                if sign.is_lt() {
                    a.negated()
                } else {
                    a.clone()
                }
            }
            (Branch::Sign(sign), _) => self.of_row(row, id, Some(&Complex::int(*sign as i64)), p)?,
            (Branch::Principal, _) if is_interval => self.of_row(row, id, None, p)?,
            (Branch::Principal, _) => {
                // |g| is the root of g·ḡ.
                let norm = a.mul(&a.conj(), p).ball;
                if !norm.re.is_positive() {
                    return Ok(Made::Singular(Extent::UNKNOWN));
                }
                let size = norm.sqrt(p);
                if role == Role::Abs { size } else { a.ball.div(&size, p) }.into()
            }
            _ if a.is_real() => return Ok(Made::Switching(self.of_row(row, id, None, p)?)),
            _ => return Ok(Made::Singular(self.of_row(row, id, None, p)?)),
        }))
    }

    /// An inner binder.
    fn of_binder(&self, id: NodeId, is_interval: bool, p: Bits) -> Outcome<Made> {
        let (line, node) = (self.line, &self.line.program.nodes[id]);
        let Op::Bound(binding) = &node.op else { return Ok(Made::Singular(Extent::UNKNOWN)) };
        let balls: Vec<&Complex> = node.arguments.iter().map(|&it| &self.looks[it].extent.ball).collect();
        let exact: Vec<Option<&Number>> =
            node.arguments.iter().map(|&it| self.numbers[it].as_ref()).collect();
        let moves = |&it: &NodeId| line.drifts[it] || (line.varies[it] && !is_interval);
        let moving: Vec<bool> = node.arguments.iter().map(moves).collect();
        Ok(Made::Smooth(line.task.inner_ball(binding, &balls, &exact, &moving, p)?.into()))
    }
}

/// Whatever has no value, or one past the range, is unknown.
fn or_unknown(value: Outcome<Extent>) -> Outcome<Extent> {
    match value {
        Ok(extent) => Ok(extent),
        Err(stop) => Ok(tolerated(Err(stop.into()))?.unwrap_or(Extent::UNKNOWN)),
    }
}
