//! Finds the point where a node switches its branch or is singular, as the simple zero of an argument.

use std::cmp::Ordering;

use super::survey::Branch;
use super::{Branches, Role, Survey};
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::graph::{Node, NodeId};
use crate::runtime::Outcome;

/// A part of a node, less a level, whose sign tells the branch of another.
struct Switch {
    node: NodeId,
    part: Part,
    level: Real,
    /// The branches where it is negative and where it is positive, if the other node is not singular.
    sides: Option<[Branch; 2]>,
}

/// Within an interval, a switch has one sign left of `point` and the other right of it.
pub(in crate::binders) struct Crossing {
    /// It may lie outside the interval.
    pub(in crate::binders) point: Real,
    /// The branches to the left and to the right.
    pub(in crate::binders) branches: [Branches; 2],
    /// A node that is zero somewhere in `point`.
    pub(in crate::binders) vanishing: Option<NodeId>,
    /// Whether the node at fault only changes its branch there.
    pub(in crate::binders) is_switch: bool,
    /// Whether the function surely has no value where that node is zero.
    pub(in crate::binders) is_pole: bool,
}

impl Survey<'_, '_> {
    /// The switch of the `fault` that the last run on an interval showed.
    fn switch(&self, fault: NodeId) -> Option<Switch> {
        let (role, arguments) = (self.line.roles[fault], &self.line.program.nodes[fault].arguments);
        let node = *if role == Role::Divide { arguments.last() } else { arguments.first() }?;
        let ball = &self.looks[node].extent.ball;
        let (part, level, sides) = match role {
            Role::Abs | Role::Sign | Role::Compare => {
                (Part::Real, Real::ZERO, Some([Ordering::Less, Ordering::Greater].map(Branch::Sign)))
            }
            Role::Floor if ball.re.radius() < Mag::pow2(-1) => {
                // The ball lies strictly between the two neighbours of this integer.
                let level = ball.re.nearest_multiple(0);
                let below = level.add_int(-1, Bits::EXACT);
                (Part::Real, level.clone(), Some([below, level].map(Branch::Level)))
            }
            Role::Sqrt | Role::Log | Role::Power if ball.re.is_negative() => {
                (Part::Imaginary, Real::ZERO, Some([false, true].map(|is_above| Branch::Left { is_above })))
            }
            Role::Sqrt | Role::Log | Role::Power | Role::Divide => {
                let node = self.vanishing_factor(node);
                let is_real = self.looks[node].extent.is_real();
                return is_real.then_some(Switch { node, part: Part::Real, level: Real::ZERO, sides: None });
            }
            _ => return None,
        };
        (part == Part::Imaginary || ball.im.is_zero()).then_some(Switch { node, part, level, sides })
    }

    /// Every branch that the `fault` of the last run on an interval may take there, if it has no pole and only a few.
    pub(super) fn possible_branches(&self, fault: NodeId) -> Option<Vec<Branch>> {
        let mut branches = Vec::from(self.switch(fault)?.sides?);
        if matches!(self.line.roles[fault], Role::Sign | Role::Compare) {
            branches.push(Branch::Sign(Ordering::Equal));
        }
        Some(branches)
    }

    /// A factor of a node, or the base of a power, whose zeros are likelier to be simple.
    fn vanishing_factor(&self, mut id: NodeId) -> NodeId {
        loop {
            let arguments = &self.line.program.nodes[id].arguments;
            let candidates = match self.line.roles[id] {
                Role::Multiply => &arguments[..],
                Role::Power | Role::Negate | Role::Abs | Role::Sqrt | Role::Divide => &arguments[..1],
                _ => return id,
            };
            let may_vanish = |&&it: &&NodeId| self.line.varies[it] && self.looks[it].extent.least.is_zero();
            let Some(&factor) = candidates.iter().find(may_vanish) else { return id };
            id = factor;
        }
    }

    fn switch_at(&mut self, switch: &Switch, x: &Real, branches: &Branches, p: Bits) -> Outcome<Real> {
        let look = self.run(&x.clone().into(), p, &mut branches.clone(), switch.node)?;
        Ok(if look.fault.is_some() {
            Real::UNKNOWN
        } else {
            look.extent.ball.part(switch.part).sub(&switch.level, p)
        })
    }

    /// Where the switch of the `fault` that the last run showed on `interval` changes its sign, to `bits` of its width.
    /// `None` unless the switch is proved monotonic there. It is bounded out to 2^`margin` times the radius.
    ///
    /// Let g stay within W of some value as far as R from each point within 2h of the centre. By Cauchy's bound
    /// |g″| ≤ 2W/R², so the slope there is within 8hW/R² of that of any chord.
    pub(in crate::binders) fn locate(
        &mut self,
        fault: NodeId,
        interval: &Real,
        branches: &Branches,
        margin: i64,
        bits: Bits,
    ) -> Outcome<Option<Crossing>> {
        let Some(switch) = self.switch(fault).filter(|switch| self.looks[switch.node].fault.is_none()) else {
            return Ok(None);
        };
        let (centre, h) = (interval.midpoint(), interval.radius());
        let p = bits.adjusted((centre.upper().top() - h.top()).max(0)) + 16;
        let reach = h.scaled(margin);
        let rectangle = Complex::new(centre.clone().widened(reach + h.scaled(1)), Real::around_zero(reach));
        let Some(spread) =
            self.continued(&rectangle, branches, switch.node)?.map(|extent| extent.ball.error())
        else {
            return Ok(None);
        };
        let beside = centre.add(&h.into(), Bits::EXACT);
        let (mut last, mut here) = (
            (self.switch_at(&switch, &beside, branches, p)?, beside),
            (self.switch_at(&switch, &centre, branches, p)?, centre.clone()),
        );
        let chord = |a: &(Real, Real), b: &(Real, Real)| a.0.sub(&b.0, p).div(&a.1.sub(&b.1, p), p);
        let slope = chord(&last, &here).widened((h * spread / reach / reach).scaled(3));
        if slope.accuracy() < 2 {
            return Ok(None);
        }
        // Secant steps suggest points, and the zero lies in x − g(x)/slope for each that is near enough.
        let is_near = |x: &Real| x.sub(&centre, p).upper() <= h.scaled(1);
        let mut point = here.1.sub(&here.0.div(&slope, p), p);
        while point.radius() > h.scaled(-bits.signed()) {
            let x = here.1.sub(&here.0.div(&chord(&last, &here), p), p).midpoint();
            let value = if is_near(&x) { self.switch_at(&switch, &x, branches, p)? } else { Real::UNKNOWN };
            let next = x.sub(&value.div(&slope, p), p);
            if next.radius() > point.radius().scaled(-1) {
                break;
            }
            (point, last) = (next, std::mem::replace(&mut here, (value, x)));
        }
        if point.radius() > h.scaled(-8) && point.sub(interval, p).may_be_zero() && !self.line.task.is_rough {
            return Ok(None);
        }
        let on_side = |is_right: bool| match &switch.sides {
            Some(sides) => branches.with(fault, sides[usize::from(is_right == slope.is_positive())].clone()),
            None => branches.clone(),
        };
        let is_zero = is_near(&point) && switch.part == Part::Real && switch.level.is_zero();
        // These have a value where their formulas have none.
        let has_value = |node: &Node| matches!(node.op.name(), "acot" | "arg" | "atan2" | "sum" | "product");
        let is_pole = is_zero
            && matches!(self.line.roles[fault], Role::Divide | Role::Log)
            && !self.line.task.binding.body.nodes.iter().any(has_value);
        Ok(Some(Crossing {
            is_pole,
            point,
            branches: [false, true].map(on_side),
            vanishing: is_zero.then_some(switch.node),
            is_switch: switch.sides.is_some(),
        }))
    }
}
