//! What a plot asks of a survey, at a precision of its own choice.

use super::{Branches, Look, Survey};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::graph::NodeId;
use crate::runtime::Outcome;

/// The most nodes whose branches are tried in all their combinations.
const MOST_SWITCHES: u32 = 3;

impl Survey<'_, '_> {
    /// The function on all of `x`, once for each branch that its steps and cuts may take there. At each point it equals one
    /// of these cases, and a case may be one that never comes true.
    pub(in crate::binders) fn cases(&mut self, x: &Real, p: Bits) -> Outcome<Vec<Look>> {
        let mut cases = Vec::new();
        let mut waiting: Vec<(Branches, u32)> = vec![(self.open_branches(), 0)];
        while let Some((mut branches, switches)) = waiting.pop() {
            let look = self.run(&x.clone().into(), p, &mut branches, self.line.program.root())?.clone();
            let fault = look.fault.filter(|_| switches < MOST_SWITCHES);
            match fault.and_then(|fault| Some((fault, self.possible_branches(fault)?))) {
                Some((fault, possible)) => {
                    waiting.extend(
                        possible.into_iter().map(|branch| (branches.with(fault, branch), switches + 1)),
                    );
                }
                None => cases.push(look),
            }
        }
        Ok(cases)
    }

    /// The branches that a node keeps to on `x`, if it is analytic there.
    pub(in crate::binders) fn smooth_branches(
        &mut self,
        id: NodeId,
        x: &Real,
        p: Bits,
    ) -> Outcome<Option<Branches>> {
        let mut branches = self.open_branches();
        let look = self.run(&x.clone().into(), p, &mut branches, id)?;
        Ok(look.fault.is_none().then_some(branches))
    }

    /// At least how far the continuation of a node strays from some constant on a rectangle, if it is analytic there.
    pub(in crate::binders) fn spread(
        &mut self,
        id: NodeId,
        rectangle: &Complex,
        branches: &Branches,
        p: Bits,
    ) -> Outcome<Option<Mag>> {
        let look = self.run(rectangle, p, &mut branches.clone(), id)?;
        let spread = look.extent.ball.error().min(look.extent.most);
        Ok((look.fault.is_none() && spread.is_finite()).then_some(spread))
    }
}
