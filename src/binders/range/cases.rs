//! A function on an interval where it may jump, as a few smooth functions.

use super::{Branches, Look, Survey};
use crate::ball::{Bits, Real};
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
}
