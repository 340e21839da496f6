//! Asks the exact layer about the nodes, and pins what it settles.

use std::cmp::Ordering;

use super::search::Search;
use super::{BoundCall, Evaluation, Known};
use crate::ball::{Bits, Complex, Field, Part};
use crate::error::Error;
use crate::exact::{Algebra, Form, NoProof, Number, Proof, Rational, SizeLimit};
use crate::graph::{Folding, NodeId, Op};
use crate::plan::Assignment;
use crate::runtime::Stop;

/// The steps that an attempt starts with. It gets more as the search goes on, so it stays in proportion.
const FIRST_FUEL: u64 = 20_000;
/// The steps added for each node, at first and at most.
const NODE_FUEL: [u64; 2] = [4, 400];
/// The bits of a ball in which a fraction is looked for, at an inner node and at the root.
const GUESSED: [Bits; 2] = [Bits(192), Bits(8192)];
/// Copying a form of this many terms counts as one step.
const SHORT: usize = 8;
/// The steps for comparing the root with a number.
const COMPARISON_FUEL: u64 = 200_000;
/// The most bits in a number that is multiplied out for a proof, unless the input or the result has more.
const MOST_SEARCH_SIZE: u64 = 1 << 26;

/// What the last attempt left.
pub(super) struct Attempt<'a> {
    algebra: Algebra<'a>,
    root: Option<[Form; 2]>,
    /// The bits searched for by then.
    searched: u64,
}

/// A result, with the lack of a proof as `None`.
fn proved<T>(proof: Proof<T>) -> Result<Option<T>, Stop> {
    match proof {
        Ok(value) => Ok(Some(value)),
        // A value past the range may still be of use as a ball.
        Err(NoProof::Unproved | NoProof::Stopped(Stop::Overflow)) => Ok(None),
        Err(NoProof::Stopped(stop)) => Err(stop),
    }
}

impl<'a> Evaluation<'a> {
    /// Tries the exact layer, unless it has had as good a chance before. Returns whether that changed any node.
    pub fn prove(&mut self) -> Result<bool, Error> {
        let searched = self.search.bits;
        let is_due = |last: &Attempt| {
            searched >= 4 * last.searched.max(64) || (searched > last.searched && self.is_exhausted())
        };
        if !self.settings.prove || !self.proof.as_ref().is_none_or(is_due) {
            return Ok(false);
        }
        let nodes = &self.program.nodes;
        let longest = (0..nodes.len()).filter_map(|id| self.exact(id)).map(Number::size).max().unwrap_or(0);
        // A number takes some times its own size while it is worked on, and there are several.
        let affordable = self.settings.limits.memory.given.map_or(MOST_SEARCH_SIZE, |bytes| bytes / 16);
        let for_search = (64 * searched).min(MOST_SEARCH_SIZE).min(affordable);
        let size_limit = SizeLimit(4 * (SizeLimit::USUAL.0 + longest + self.target.0) + for_search);
        let mut algebra = Algebra::new(self.settings.context, size_limit, Bits(1024 + 2 * searched));
        algebra.refuel(FIRST_FUEL + searched.min(1 << 19) + (longest + size_limit.0) / 64);
        let (mut forms, mut assignments) = (vec![None; nodes.len()], vec![None; nodes.len()]);
        for (id, node) in nodes.iter().enumerate() {
            if !self.states[id].reached {
                continue;
            }
            algebra.refuel((searched / 64).clamp(NODE_FUEL[0], NODE_FUEL[1]));
            let was_known = self.known[id].as_deref().map(std::mem::discriminant);
            forms[id] = self
                .examine(&mut algebra, id, &mut forms)
                .map_err(|stop| Error::from(stop).at(node.span.clone()))?;
            if self.known[id].as_deref().map(std::mem::discriminant) != was_known
                || (self.exact(id).is_none()
                    && node.arguments.iter().any(|&argument| assignments[argument].is_some()))
            {
                assignments[id] = Some(Assignment {
                    bits: self.states[id].bits,
                    asker: self.records.get(id).and_then(|r| r.asker),
                });
            }
            for &argument in node.arguments.iter().filter(|&&argument| nodes[argument].last_use == id) {
                forms[argument] = None;
            }
        }
        let root = forms.pop().flatten().map(|form| proved(algebra.parts(&form))).transpose()?.flatten();
        self.proof = Some(Attempt { algebra, root, searched });
        let changed = assignments.iter().any(Option::is_some);
        if changed {
            self.rerun(assignments)?;
        }
        Ok(changed)
    }

    /// Runs `assignments`, and with them any value that they need and that was let go.
    fn rerun(&mut self, mut assignments: Vec<Option<Assignment>>) -> Result<(), Error> {
        for (id, node) in self.program.nodes.iter().enumerate().rev() {
            for &argument in &node.arguments {
                if assignments[id].is_some() && self.exact(id).is_none() && self.states[argument].released {
                    assignments[argument] =
                        Some(Assignment { bits: self.states[argument].bits, asker: Some(id) });
                }
            }
        }
        let Search { last_work, range_work, has_slow_function, has_slow_binder, .. } = self.search;
        self.pass(&assignments)?;
        (self.search.last_work, self.search.range_work) = (last_work, range_work);
        (self.search.has_slow_function, self.search.has_slow_binder) = (has_slow_function, has_slow_binder);
        Ok(())
    }

    /// A node's form, if it surely has a value. Whatever that settles is noted.
    fn examine(
        &mut self,
        algebra: &mut Algebra<'a>,
        id: NodeId,
        forms: &mut [Option<Form>],
    ) -> Result<Option<Form>, Stop> {
        if let Some(number) = self.exact(id) {
            return Ok(Some(number.clone().into()));
        }
        let Some(form) = self.form(algebra, id, forms)? else { return Ok(None) };
        let (ball, most) = (&self.states[id].value, GUESSED[usize::from(id == self.program.root())]);
        let (re, mut im) = (
            proved(algebra.settle(&form, Part::Real, &ball.re, most))?,
            proved(algebra.settle(&form, Part::Imaginary, &ball.im, most))?,
        );
        if self.settings.real && !ball.is_finite() {
            // A value that is held back as perhaps not real has no ball to suggest anything.
            im = proved(algebra.real(&form, Folding::NOT_REAL))?.map(|_| 0.into());
        }
        let (known, form) = match (re, im) {
            (Some(re), Some(im)) => {
                let number = Number { re, im };
                (Known::Whole(number.clone()), number.into())
            }
            (None, Some(im)) if !ball.im.is_zero() => {
                let real = if im.is_zero() { proved(algebra.parts(&form))?.map(|[re, _]| re) } else { None };
                (Known::Part(Part::Imaginary, im), real.unwrap_or(form))
            }
            (Some(re), None) if !ball.re.is_zero() => (Known::Part(Part::Real, re), form),
            _ => return Ok(Some(form)),
        };
        self.known[id] = Some(Box::new(known));
        Ok(Some(form))
    }

    /// By the node's ball if that is exact, or else by its rule, or else as a new atom.
    fn form(
        &self,
        algebra: &mut Algebra<'a>,
        id: NodeId,
        forms: &mut [Option<Form>],
    ) -> Result<Option<Form>, Stop> {
        let (nodes, ball) = (&self.program.nodes, &self.states[id].value);
        let (node, mut arguments) = (&nodes[id], Vec::new());
        if ball.error().is_zero()
            && let Some(form) = proved(binary(algebra, ball))?
        {
            return Ok(Some(form));
        }
        if node.op.branches().is_some() {
            let chosen = node.chosen(|condition| self.states[condition].truth());
            return Ok(chosen.and_then(|argument| forms[argument].clone()));
        }
        for (place, &argument) in node.arguments.iter().enumerate() {
            let is_last = nodes[argument].last_use == id && !node.arguments[place + 1..].contains(&argument);
            let Some(form) = &mut forms[argument] else { return Ok(None) };
            if !is_last && proved(algebra.spend(form.len() as u64 / SHORT as u64))?.is_none() {
                break;
            }
            arguments.push(if is_last { std::mem::take(form) } else { form.clone() });
        }
        // An atom stands for this node alone, or for all equal calls if the arguments are short enough to compare.
        let form = match &node.op {
            _ if arguments.len() < node.arguments.len() => None,
            Op::Builtin(row) => {
                let key = arguments.iter().all(|form| form.len() <= SHORT).then(|| arguments.clone());
                let by_rule = proved((row.rule)(algebra, &mut arguments))?;
                by_rule.or_else(|| key.filter(|_| ball.is_finite()).map(|key| row.atom(algebra, key, ball)))
            }
            Op::Bound(binding) if ball.is_finite() => self.binder_states.get(&id).and_then(|state| {
                let call = BoundCall {
                    binding,
                    arguments: &self.enclosed_arguments(id),
                    forms: &arguments,
                    ball,
                    state,
                };
                (self.settings.binders.form)(&call, algebra, self.settings)
            }),
            _ => None,
        };
        Ok(form.or_else(|| ball.is_finite().then(|| algebra.opaque("", vec![id.into()], ball))))
    }

    /// How a part of the root compares with mantissa·base^exponent, if the last attempt can prove it.
    pub fn compare(
        &mut self,
        part: Part,
        mantissa: Rational,
        base: u8,
        exponent: i64,
    ) -> Result<Option<Ordering>, Error> {
        let exact = self.exact_part(part).cloned().map(Form::from);
        let Some(Attempt { algebra, root, .. }) = &mut self.proof else { return Ok(None) };
        let Some(form) = exact.as_ref().or(root.as_ref().map(|parts| &parts[part])) else { return Ok(None) };
        algebra.refuel(COMPARISON_FUEL + mantissa.size() / 16);
        let number = algebra.scientific(mantissa, base, exponent);
        Ok(proved(number.and_then(|number| algebra.compare(form, &number)))?)
    }
}

/// The form of an exact ball.
fn binary(algebra: &mut Algebra, ball: &Complex) -> Proof<Form> {
    let (re, im) = (algebra.binary(ball.re.mid())?, algebra.binary(ball.im.mid())?);
    algebra.scale(&im, Number::i()).and_then(|im| algebra.add(&re, &im))
}
