//! The function at single points, and on whole pieces by ball arithmetic.

use super::band::Band;
use super::piece::{Cover, Sample, Source};
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::binders::body::{Body, tolerated};
use crate::binders::range::{Line, Look, Role, Survey, evaluation_work};
use crate::engine::Stages;
use crate::eval::{Evaluation, Settings};
use crate::graph::{Binding, NodeId, Op};
use crate::runtime::{Outcome, Stop, Work};

/// The precision with which a sample starts.
const SAMPLE_BITS: Bits = Bits(64);
/// After so many samples in a row that no precision told from zero, the search for their leading bits is given up.
const ZEROS_IN_A_ROW: u32 = 2;
/// About what it takes to make a piece and to judge it, beside the function.
const PIECE_WORK: Work = Work::micros(5);

/// A function, with the ways to evaluate it.
pub(super) struct Bounds<'l, 'a> {
    pub(super) line: &'l Line<'a>,
    pub(super) survey: Survey<'l, 'a>,
    body: Body<'a>,
    /// If the function is the `abs` of something, that node, and a binding with it for its function.
    pub(super) inside_abs: Option<(NodeId, Binding)>,
    /// Whether it is worth running as it was written too. A row such as `tanh` bounds a wide ball better than its formula.
    has_own_rows: bool,
    zeros_in_a_row: u32,
    pub(super) samples: u64,
    pub(super) polynomials: u64,
    /// How many samples were too wide because a value from outside is.
    pub(super) blurred_samples: u64,
}

impl<'l, 'a> Bounds<'l, 'a> {
    pub(super) fn new(line: &'l Line<'a>) -> Self {
        let root = line.program.root();
        let inside_abs = (line.roles[root] == Role::Abs).then(|| line.program.nodes[root].arguments[0]);
        let written = &line.task.binding.body;
        Self {
            line,
            survey: Survey::new(line),
            body: Body::new(line.task, Stages::All),
            has_own_rows: written.nodes.len() != line.program.nodes.len() || line.task.settings.real,
            inside_abs: inside_abs.map(|node| (node, line.binding_of(node))),
            zeros_in_a_row: 0,
            samples: 0,
            polynomials: 0,
            blurred_samples: 0,
        }
    }

    /// The function at an exact `x`, to a few leading bits. A value that may be zero counts as zero.
    pub(super) fn sample(&mut self, x: Real) -> Outcome<Sample> {
        let (task, point) = (&self.line.task, Complex::from(x.clone()));
        let tolerance = (self.zeros_in_a_row >= ZEROS_IN_A_ROW).then(|| Mag::pow2(-SAMPLE_BITS.signed()));
        let (value, bits) = self.body.value(&point, tolerance)?;
        task.settings.context.spend(evaluation_work(&task.binding.body, bits) * 8);
        self.samples += 1;

        let is_unresolved = value.may_be_zero() && !value.is_zero();
        self.zeros_in_a_row = if is_unresolved { self.zeros_in_a_row + 1 } else { 0 };
        let has_inexact_constant = task.captured.iter().any(|value| !value.ball.error().is_zero());
        self.blurred_samples += u64::from(has_inexact_constant && value.is_finite() && value.accuracy() < 36);

        let is_real = value.is_finite() && value.im.may_be_zero();
        let y = is_real.then(|| if value.re.may_be_zero() { Float::ZERO } else { value.re.mid().clone() });
        let lost = if is_unresolved { Bits(0) } else { bits.adjusted(-SAMPLE_BITS.signed()) };
        Ok(Sample { x, y, lost })
    }

    /// The real values on all of `x`.
    pub(super) fn cover(&mut self, x: &Real, p: Bits) -> Outcome<Cover> {
        self.line.task.settings.context.spend(PIECE_WORK);
        let by_cases = cover_of_cases(&self.survey.cases(x, p)?);
        if !self.has_own_rows && by_cases.source != Source::Unknown {
            return Ok(by_cases);
        }
        let as_written = self.as_written(x, p)?;
        let has_no_value = as_written.bands.is_empty() && as_written.source != Source::Unknown;
        Ok(match by_cases.source {
            _ if has_no_value => as_written,
            _ if by_cases.height() <= as_written.height() => by_cases,
            Source::Unknown => Cover { source: Source::Singular, ..as_written },
            source => Cover { source, ..as_written },
        })
    }

    /// The same by one pass over the function as it was written. That also shows where it surely has no value.
    fn as_written(&self, x: &Real, p: Bits) -> Outcome<Cover> {
        let task = &self.line.task;
        let program = &task.binding.body;
        // What an inner binder proves of the centre of a wide ball need not hold on all of it.
        if program.nodes.iter().any(|node| matches!(node.op, Op::Bound(_))) {
            return Ok(Cover::UNKNOWN);
        }
        task.settings.context.spend(self.survey.work());
        let arguments = [&[Complex::from(x.clone()).into()], task.captured].concat();
        let settings = Settings { prove: false, planned: false, ..task.settings };
        let evaluation = Evaluation::start(program, &arguments, p, settings);
        if matches!(evaluation.as_ref().map_err(|error| error.stop()), Err(Some(Stop::NoValue(_)))) {
            return Ok(Cover::EMPTY);
        }
        Ok(tolerated(evaluation)?.map_or(Cover::UNKNOWN, |evaluation| cover_of_ball(evaluation.root())))
    }
}

/// The real numbers in a ball.
pub(super) fn cover_of_ball(z: &Complex) -> Cover {
    match Band::of_ball(&z.re).filter(|_| z.is_finite()) {
        None => Cover::UNKNOWN,
        Some(_) if !z.im.may_be_zero() => Cover::EMPTY,
        Some(band) => Cover { bands: vec![band], source: Source::Broken, may_be_complex: !z.im.is_zero() },
    }
}

fn cover_of_cases(cases: &[Look]) -> Cover {
    let source = match cases {
        [only] if only.fault.is_none() && only.extent.is_real() => Source::Smooth,
        _ if cases.iter().any(|case| case.is_singular) => Source::Singular,
        _ => Source::Broken,
    };
    let mut cover = Cover { source, ..Cover::EMPTY };
    for Look { extent, .. } in cases {
        match Band::of_extent(extent) {
            None => return Cover::UNKNOWN,
            Some(_) if !extent.ball.im.may_be_zero() => {}
            Some(bands) => {
                cover.bands.extend(bands);
                cover.may_be_complex |= !extent.is_real();
            }
        }
    }
    cover
}
