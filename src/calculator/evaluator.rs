//! Statements, one after another, with the names that they define.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use smallvec::SmallVec;

use super::environment::Environment;
use super::reading::{in_original, placed, unplaced};
use super::{Answer, Argument, Canceller, Function, Options, Precision, Status, Term, Variable};
use crate::error::{Error, ErrorKind, abridged};
use crate::eval::Progress;
use crate::graph::{self, ANSWER, Definition, Names};
use crate::syntax::{Source, Statement, is_name};
use crate::warning::Warning;

/// A calculator. It owns its names, its options and the constants that it has computed.
///
/// A clone starts with the same names and options, and shares the constants and the [`Canceller`].
#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    pub(super) names: Names,
    pub(super) environment: Arc<Environment>,
}

/// The answers to the statements of a text, each computed when it is asked for. They end after an error.
#[derive(Debug)]
#[must_use = "no statement runs until its answer is asked for"]
pub struct Statements<'a> {
    evaluator: &'a mut Evaluator,
    source: Source<'a>,
    precision: Precision,
    place: Option<usize>,
    /// Each name that was set, with what it held before.
    changes: SmallVec<[(Name, Option<Arc<Definition>>); 1]>,
}

type Name = Cow<'static, str>;

impl Evaluator {
    /// A calculator with no names and the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Its options.
    pub fn options(&self) -> &Options {
        &self.environment.options
    }

    /// Its options, to change.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut Arc::make_mut(&mut self.environment).options
    }

    /// A handle that stops its evaluations, and those of the functions that it compiles.
    pub fn canceller(&self) -> Canceller {
        self.environment.canceller.clone()
    }

    /// Has `observer` called before each long operation, perhaps on another thread.
    pub fn on_progress(&mut self, observer: impl Fn(Progress) + Send + Sync + 'static) {
        Arc::make_mut(&mut self.environment).observer = Some(Arc::new(observer));
    }

    /// The names defined so far, in order, with `ans` once there is a result.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter()
    }

    /// Takes a name's meaning away, so that a built-in of that name serves again. Returns whether it had one.
    /// Definitions that used it keep their values.
    pub fn forget(&mut self, name: &str) -> bool {
        self.names.set(name, None).is_some()
    }

    /// Runs the statements of `text`, and returns the answer to the last, with the warnings of all.
    ///
    /// # Errors
    /// That of the first statement to fail, and then no name has changed.
    pub fn eval(&mut self, text: &str, precision: Precision) -> Result<Answer, Error> {
        let mut statements = self.run(text, precision);
        let (mut last, mut warnings) = (None, Vec::new());
        while let Some(result) = statements.next() {
            match result {
                Ok(mut answer) => {
                    warnings.append(&mut answer.warnings);
                    last = Some(answer);
                }
                Err(error) => {
                    statements.undo();
                    return Err(error.with_warnings(warnings));
                }
            }
        }
        let last = last.ok_or_else(|| Error::syntax("an expression is missing", 0..0))?;
        Ok(Answer { warnings, ..last })
    }

    /// The statements of `text`, to run one at a time.
    pub fn run<'a>(&'a mut self, text: &'a str, precision: Precision) -> Statements<'a> {
        let source = Source::new(text, self.options().decimal_mark());
        Statements { evaluator: self, source, precision, place: Some(0), changes: SmallVec::new() }
    }

    /// Compiles one expression as a function of `parameters`, with the names and options as they are now.
    ///
    /// # Errors
    /// If `text` is not one expression with a number for its value, or a parameter is no name.
    pub fn compile(&self, text: &str, parameters: &[&str]) -> Result<Function, Error> {
        Function::of_text(text, parameters, self.names.clone(), self.environment.clone())
    }

    /// Compiles a closure of `N` parameters, with the options as they are now. It is called once, to spell out the
    /// function. Its angles are in radians, whatever the options say.
    ///
    /// ```
    /// let f = mpexpr::Evaluator::new().function(|[x, y]| (x * x + y * y).sqrt() - x)?;
    /// assert_eq!(f.eval_f64(&[1e20, 1.0])?, 5e-21);
    /// # Ok::<(), mpexpr::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the term holds a mistake, or is no number.
    pub fn function<const N: usize>(&self, f: impl FnOnce(&[Term; N]) -> Term) -> Result<Function, Error> {
        let parameters = std::array::from_fn(|_| Variable::new("x"));
        self.compile_term(&f(&parameters.each_ref().map(Term::from)), &parameters)
    }

    /// Compiles a term as a function of `parameters`, with the options as they are now.
    ///
    /// # Errors
    /// If the term holds a mistake or another variable, or is no number, and if a parameter is given twice.
    pub fn compile_term(&self, term: &Term, parameters: &[Variable]) -> Result<Function, Error> {
        if BTreeSet::from_iter(parameters).len() < parameters.len() {
            return Err(Error::new(ErrorKind::Usage, "a parameter is given twice"));
        }
        let definition = Arc::new(term.function(parameters)?);
        Function::new(definition, None, self.names.clone(), self.environment.clone())
    }

    /// The value of a term that has no unknown.
    ///
    /// # Errors
    /// As for any expression, and if the term holds a mistake.
    pub fn eval_term(&self, term: &Term, precision: Precision) -> Result<Answer, Error> {
        self.answer(term.constant()?, precision)
    }

    /// The value behind an earlier answer of any kind, at another precision and with this evaluator's options.
    ///
    /// # Errors
    /// As for any expression, and if the answer is that of a definition.
    pub fn eval_again(&self, answer: &Answer, precision: Precision) -> Result<Answer, Error> {
        let value =
            answer.value.as_ref().ok_or_else(|| Error::new(ErrorKind::Usage, "a definition has no value"))?;
        self.answer(value.origin.definition(), precision)
    }

    /// Gives `name` a value, and returns the warnings about its text. A text must be one expression, so it can define
    /// nothing else.
    ///
    /// # Errors
    /// If `name` is no name, or `value` is no number. A span is in the text of the value.
    pub fn define(&mut self, name: &str, value: impl Into<Argument>) -> Result<Vec<Warning>, Error> {
        if !is_name(name) || Names::is_answer(name) {
            return Err(Error::new(
                ErrorKind::Usage,
                format!("{:?} is not a name that can be defined", abridged(name)),
            ));
        }
        let mut warnings = Vec::new();
        let definition = value.into().given(&self.names, &self.environment, &mut warnings)?.definition();
        self.names.set(name, Some(definition));
        Ok(warnings)
    }

    /// The answer for a definition that has no text.
    fn answer(&self, definition: Arc<Definition>, precision: Precision) -> Result<Answer, Error> {
        let answer = self.environment.job(|job| job.answer(definition, precision));
        let answer = answer.map_err(|error| placed(error, None))?;
        Ok(Answer { warnings: unplaced(answer.warnings), ..answer })
    }

    /// The answer to a statement, and the name that it sets.
    fn execute(
        &self,
        statement: Statement,
        precision: Precision,
    ) -> Result<(Answer, Name, Arc<Definition>), Error> {
        let Statement { span, target, items, .. } = statement;
        let parameters = target.as_ref().and_then(|target| target.parameters.as_deref());
        let definition = graph::resolve(&items, parameters, &self.names, self.options().angle_unit());
        let definition = Arc::new(definition.map_err(|error| match &target {
            Some(target)
                if error.kind() == ErrorKind::UnknownName && target.is_used_at(&items, error.span()) =>
            {
                error.with_help("a definition cannot use itself")
            }
            _ => error,
        })?);
        drop(items);
        let Some(target) = target else {
            let answer = self.environment.job(|job| job.answer(definition.clone(), precision))?;
            let kept = answer.value.as_ref().map_or(definition, |value| value.origin.definition());
            return Ok((Answer { span, ..answer }, ANSWER.into(), kept));
        };
        if Names::is_answer(target.name) {
            let message = format!("`{}` is the last result, and cannot be defined", target.name);
            return Err(Error::new(ErrorKind::Usage, message).at(target.span));
        }
        let answer = Answer { span, ..Answer::new(Status::Defined, None, None) };
        Ok((answer, target.name.to_owned().into(), definition.folded()))
    }
}

impl Statements<'_> {
    /// Gives every name that these statements have set, `ans` too, its earlier meaning.
    pub fn undo(mut self) {
        while let Some((name, earlier)) = self.changes.pop() {
            self.evaluator.names.set(&name, earlier);
        }
    }

    /// Runs the statement at `place`, if there is one. An error has its span in the plain text.
    fn run_at(&mut self, mut place: usize) -> Result<Option<Answer>, Error> {
        let evaluator = &mut *self.evaluator;
        let Some(mut statement) = self.source.statement(&mut place, &evaluator.names)? else {
            return Ok(None);
        };
        let mut warnings = evaluator.options().tolerate(std::mem::take(&mut statement.warnings))?;
        let (mut answer, name, definition) = match evaluator.execute(statement, self.precision) {
            Ok(done) => done,
            Err(error) => return Err(error.with_warnings(in_original(warnings, &self.source))),
        };
        warnings.append(&mut answer.warnings);
        let warnings = in_original(warnings, &self.source);
        let earlier = evaluator.names.set(&name, Some(definition));
        self.changes.push((name, earlier));
        self.place = Some(place);
        Ok(Some(Answer { span: self.source.original(answer.span()), warnings, ..answer }))
    }
}

impl Iterator for Statements<'_> {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let place = self.place.take()?;
        self.run_at(place)
            .map_err(|error| error.map_span(|span| Some(self.source.original(span))))
            .transpose()
    }
}
