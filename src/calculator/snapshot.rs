//! Evaluators, functions and answers as plain data, for another process or a later release.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::environment::Environment;
use super::value::{Origin, Value};
use super::{Answer, Evaluator, Function, Options, Precision, Status};
use crate::ball::{Complex, Field, Float, Mag, Real};
use crate::error::{Error, ErrorKind, Span};
use crate::graph::stored::{
    DefinitionList, StoredDefinition, StoredInteger, StoredNumber, damaged, read_definitions,
};
use crate::graph::{Definition, Kind, Names};
use crate::warning::Warning;

/// The format that this release writes.
const VERSION: u32 = 1;

/// An [`Evaluator`], a [`Function`] or an [`Answer`], as data that serde writes and reads. It is made with `from`, and
/// turned back with `try_from`, in this release or any later one.
///
/// It holds the options, the names and the exact expressions. It leaves out computed constants, plans, the observer of
/// progress and the canceller, and it holds a plot only as text. An answer's digits are not proved again, so read only snapshots that you trust.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Snapshot {
    version: u32,
    options: Options,
    definitions: Vec<StoredDefinition>,
    /// Here and below, a definition is given by its place.
    names: BTreeMap<String, usize>,
    content: Content,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Content {
    Evaluator,
    Function {
        text: Option<String>,
        definition: usize,
        warnings: Vec<Warning>,
    },
    Answer {
        status: Status,
        text: String,
        span: Span,
        warnings: Vec<Warning>,
        value: Option<Box<StoredValue>>,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct StoredValue {
    definition: usize,
    precision: Precision,
    /// The real and the imaginary part.
    ball: [StoredBall; 2],
    exact: Option<StoredNumber>,
}

/// The midpoint and the radius, each as a mantissa and an exponent, unless the ball is unknown.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct StoredBall(Option<[(StoredInteger, i64); 2]>);

impl StoredBall {
    fn of(x: &Real) -> Self {
        let stored = |x: &Float| (StoredInteger::of(&x.odd_part()), x.bottom());
        Self(x.is_finite().then(|| [stored(x.mid()), stored(&x.radius().into())]))
    }

    fn read(&self) -> Result<Real, Error> {
        let Some([mid, radius]) = &self.0 else { return Ok(Real::UNKNOWN) };
        let float = |(mantissa, exponent): &(StoredInteger, i64)| {
            (exponent.unsigned_abs() <= Mag::LIMIT.unsigned_abs() + 64).then_some(()).ok_or_else(damaged)?;
            let mut float = Float::from(&mantissa.read()?);
            float.scale(*exponent);
            Ok::<_, Error>(float)
        };
        Ok(Real::new(float(mid)?, float(radius)?.upper()))
    }
}

impl Snapshot {
    /// `content` is given the place of the one `definition` that it holds.
    fn new(
        options: &Options,
        names: &Names,
        definition: Option<&Arc<Definition>>,
        content: impl FnOnce(usize) -> Content,
    ) -> Self {
        let mut list = DefinitionList::default();
        let placed = |name: &str| Some((name.to_owned(), list.add(names.get(name)?)));
        let names = names.iter().filter_map(placed).collect();
        let content = content(definition.map_or(0, |definition| list.add(definition)));
        Self { version: VERSION, options: options.clone(), definitions: list.stored, names, content }
    }

    /// An evaluator with its options and names, and all its definitions.
    fn open(&self) -> Result<(Evaluator, Vec<Arc<Definition>>), Error> {
        if self.version != VERSION {
            let message = format!("this snapshot has format {}, which needs a later release", self.version);
            return Err(Error::new(ErrorKind::Usage, message));
        }
        let definitions = read_definitions(&self.definitions)?;
        let mut names = Names::default();
        for (name, &place) in &self.names {
            let definition = definitions.get(place).filter(|definition| definition.kind != Kind::Infinity);
            names.set(name, Some(definition.ok_or_else(damaged)?.clone()));
        }
        let environment = Arc::new(Environment { options: self.options.clone(), ..Environment::default() });
        Ok((Evaluator { names, environment }, definitions))
    }
}

fn holds_no(wanted: &str) -> Error {
    Error::new(ErrorKind::Usage, format!("this snapshot holds no {wanted}"))
}

impl From<&Evaluator> for Snapshot {
    fn from(evaluator: &Evaluator) -> Self {
        Self::new(evaluator.options(), &evaluator.names, None, |_| Content::Evaluator)
    }
}

impl TryFrom<Snapshot> for Evaluator {
    type Error = Error;

    fn try_from(snapshot: Snapshot) -> Result<Self, Error> {
        let (evaluator, _) = snapshot.open()?;
        if matches!(snapshot.content, Content::Evaluator) {
            Ok(evaluator)
        } else {
            Err(holds_no("evaluator"))
        }
    }
}

impl From<&Function> for Snapshot {
    fn from(function: &Function) -> Self {
        let (text, warnings) = (function.text.clone(), function.warnings.clone());
        let content = |definition| Content::Function { text, definition, warnings };
        Self::new(&function.environment.options, &function.names, Some(&function.definition), content)
    }
}

impl TryFrom<Snapshot> for Function {
    type Error = Error;

    fn try_from(snapshot: Snapshot) -> Result<Self, Error> {
        let (Evaluator { names, environment }, definitions) = snapshot.open()?;
        let Content::Function { text, definition, warnings } = snapshot.content else {
            return Err(holds_no("function"));
        };
        let definition = definitions.get(definition).filter(|definition| definition.kind == Kind::Number);
        let function =
            Self::new(definition.ok_or_else(damaged)?.clone(), text.as_deref(), names, environment)?;
        Ok(Self { warnings, ..function })
    }
}

impl From<&Answer> for Snapshot {
    fn from(answer: &Answer) -> Self {
        let (status, text, span) = (answer.status, answer.digits().to_owned(), answer.span());
        let (warnings, value) = (answer.warnings.clone(), answer.value.as_deref());
        let stored_value = |definition: usize, value: &Value| StoredValue {
            definition,
            precision: value.precision,
            ball: [&value.ball.re, &value.ball.im].map(StoredBall::of),
            exact: value.exact.get().and_then(Option::as_deref).map(StoredNumber::of),
        };
        let options = answer.options().cloned().unwrap_or_default();
        let definition = value.map(|value| value.origin.definition());
        Self::new(&options, &Names::default(), definition.as_ref(), |place| Content::Answer {
            status,
            text,
            span,
            warnings,
            value: value.map(|value| Box::new(stored_value(place, value))),
        })
    }
}

impl TryFrom<Snapshot> for Answer {
    type Error = Error;

    fn try_from(snapshot: Snapshot) -> Result<Self, Error> {
        let (Evaluator { environment, .. }, definitions) = snapshot.open()?;
        let Content::Answer { status, text, span, warnings, value } = snapshot.content else {
            return Err(holds_no("answer"));
        };
        let value = value.map(|value| value.read(&definitions, environment)).transpose()?;
        Ok(Self { span, warnings, ..Self::new(status, Some(text), value.map(Arc::new)) })
    }
}

impl StoredValue {
    fn read(&self, definitions: &[Arc<Definition>], environment: Arc<Environment>) -> Result<Value, Error> {
        let is_value = |it: &&Arc<Definition>| it.arity.unwrap_or(0) == 0 && it.kind != Kind::Infinity;
        let definition = definitions.get(self.definition).filter(is_value).ok_or_else(damaged)?.clone();
        let ball = Complex::new(self.ball[0].read()?, self.ball[1].read()?);
        if definition.kind == Kind::Number && !ball.is_finite() {
            return Err(damaged());
        }
        let exact = match &self.exact {
            Some(number) => OnceLock::from(Some(Box::new(number.read()?))),
            None => OnceLock::new(),
        };
        Ok(Value {
            origin: Origin::Expression(definition),
            ball,
            exact,
            precision: self.precision,
            environment,
        })
    }
}
