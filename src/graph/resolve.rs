//! Binds the names of a statement, and checks its arguments.

use std::sync::Arc;

use foldhash::HashMap;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

use super::arity::{wrong_built_in_count, wrong_count};
use super::definition::Step;
use super::scopes::{Event, scopes};
use super::{Definition, Kind, Names};
use crate::builtins::{self, Angle, Binder, Builtin};
use crate::error::{Error, ErrorKind, Span};
use crate::exact::{Number, Rational, integer};
use crate::syntax::{Item, Literal, Operator};

/// A literal is multiplied out at once up to this exponent. Past it, that is left to folding, which has a budget.
const PLAIN_EXPONENT: u64 = 40;

/// What the angles of an expression are measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AngleUnit {
    /// A turn is 2π.
    Radians,
    /// A turn is 360.
    Degrees,
}

struct Resolver<'a> {
    names: &'a Names,
    parameters: &'a [&'a str],
    places: HashMap<&'a str, usize>,
    /// The variables of the calls that are open, each with its call if the item in hand is inside that one's function.
    variables: Vec<Option<(&'a str, Binder)>>,
    angle_unit: AngleUnit,
    steps: Vec<(Step, Span)>,
    /// The kind of each value on the stack, with where it stands.
    stack: SmallVec<[(Kind, Span); 8]>,
    /// That of the item in hand.
    span: Span,
}

/// The definition of an expression, or of a function of `parameters`.
pub fn resolve(
    items: &[(Item, Span)],
    parameters: Option<&[&str]>,
    names: &Names,
    angle_unit: AngleUnit,
) -> Result<Definition, Error> {
    let (arity, parameters) = (parameters.map(<[_]>::len), parameters.unwrap_or_default());
    let places = parameters.iter().copied().zip(0..).collect();
    let mut resolver = Resolver {
        names,
        parameters,
        places,
        variables: Vec::new(),
        angle_unit,
        steps: Vec::with_capacity(items.len()),
        stack: SmallVec::new(),
        span: 0..0,
    };
    let mut scopes = scopes(items, names)?;
    for (place, (item, span)) in items.iter().enumerate() {
        resolver.span = span.clone();
        let mut role = None;
        for event in scopes.remove(&place).unwrap_or_default().into_iter().rev() {
            match event {
                Event::Open(name, binder) => {
                    resolver.variables.push(Some((name, binder)));
                    resolver.push(Step::Bind);
                }
                other => role = Some(other),
            }
        }
        let kind = resolver.in_role(*item, role);
        let kind =
            kind.map_err(|error| resolver.unknown_call(&items[place..]).unwrap_or(error.or_at(span)))?;
        resolver.stack.push((kind, span.clone()));
    }
    let (kind, span) = resolver.stack.pop().unwrap_or((Kind::Number, 0..0));
    if kind == Kind::Infinity {
        kind.check(Kind::Number).map_err(|error| error.at(span))?;
    }
    Ok(Definition { steps: resolver.steps, arity, kind })
}

impl Resolver<'_> {
    fn in_role(&mut self, item: Item, role: Option<Event>) -> Result<Kind, Error> {
        match (role, item) {
            (Some(Event::Equation), _) => self.operator(Operator::Subtract),
            (Some(Event::Declare), _) => {
                self.variables.last_mut().map(Option::take);
                Ok(Kind::Number)
            }
            (Some(Event::Close(row, name)), _) => self.close(row, name),
            _ => self.item(item),
        }
    }

    /// The error for a call of an unknown function around the first of `items`. That may be a function such as
    /// `nsum`, which would have given a meaning to the names inside it.
    fn unknown_call(&self, items: &[(Item, Span)]) -> Option<Error> {
        items.iter().rev().find_map(|(item, span)| match *item {
            Item::Call(name, _) if span.start <= items[0].1.start && !self.is_known(name) => {
                Some(self.names.unknown(name, self.parameters).at(span.start..span.start + name.len()))
            }
            _ => None,
        })
    }

    /// The place of the innermost variable called `name`, and its call.
    fn variable(&self, name: &str) -> Option<(usize, Binder)> {
        let named = |(place, variable): (usize, &Option<(&str, Binder)>)| {
            variable.filter(|v| v.0 == name).map(|v| (place, v.1))
        };
        self.variables.iter().enumerate().rev().find_map(named)
    }

    /// A series inside another in the same variable is a function of that.
    fn close(&mut self, row: &'static Builtin, name: &str) -> Result<Kind, Error> {
        let given = &self.stack[self.stack.len() - row.parameters.len()..];
        let wanted = |(place, (kind, _)): (usize, &(Kind, Span))| match kind {
            Kind::Infinity if row.takes_infinity_at(place) => Kind::Infinity,
            _ => Kind::Number,
        };
        let wanted: SmallVec<[Kind; 4]> = given.iter().enumerate().map(wanted).collect();
        self.take_kinds(wanted.len(), |place| wanted[place])?;
        let is_series = row.binder.is_some_and(Binder::gives_a_series);
        let outer =
            self.variable(name).filter(|outer| is_series && outer.1.expands() && row.parameters.len() == 3);
        if let Some((place, _)) = outer {
            self.push(Step::Variable(place));
        }
        self.variables.pop();
        self.push(Step::Close(row, name.into(), row.parameters.len() - 2 + usize::from(outer.is_some())));
        Ok(if is_series && outer.is_none() { Kind::Series } else { Kind::given_by(row, Kind::Number) })
    }

    /// The same holds for a series that a name stands for, whose steps are written out here for that.
    fn series(&mut self, mut definition: &Arc<Definition>) -> Kind {
        // A name for another name is kept one step from the series, however long the chain.
        if let [(Step::Use(named), _)] = &definition.steps[..] {
            definition = named;
        }
        if let [body @ .., (Step::Close(row, name, 1), _)] = &definition.steps[..]
            && let Some((outer, _)) = self.variable(name).filter(|outer| outer.1.expands())
        {
            let first = self.variables.len();
            for (step, _) in body {
                self.push(if let Step::Variable(place) = step {
                    Step::Variable(first + place)
                } else {
                    step.clone()
                });
            }
            self.push(Step::Variable(outer));
            self.push(Step::Close(row, name.clone(), 2));
            return Kind::Number;
        }
        self.push(Step::Use(definition.clone()));
        Kind::Series
    }

    fn push(&mut self, step: Step) {
        self.steps.push((step, self.span.clone()));
    }

    fn number(&mut self, number: impl Into<Number>) {
        self.push(Step::Number(Arc::new(number.into())));
    }

    fn item(&mut self, item: Item) -> Result<Kind, Error> {
        match item {
            Item::Number(text, mark) => self.literal(Literal::read(text, mark)),
            Item::Raised(text) => self.literal(Literal::read_raised(text)),
            Item::Integer(value) => self.number(value),
            Item::BuiltIn(row, count) => return self.apply(row, count),
            Item::Name(name) => return self.name(name),
            Item::Call(name, count) => return self.call(name, count),
            Item::Operator(operator) => return self.operator(operator),
        }
        Ok(Kind::Number)
    }

    fn literal(&mut self, Literal { mantissa, radix, exponent }: Literal) {
        match exponent.to_i64().filter(|n| n.unsigned_abs() <= PLAIN_EXPONENT) {
            Some(0) => self.number(mantissa),
            Some(n @ 1..) => self.number(mantissa * integer::power(&radix.into(), n as u64)),
            Some(n) => self.number(Rational::new(mantissa, integer::power(&radix.into(), n.unsigned_abs()))),
            None => {
                let scaled = mantissa != 1.into();
                self.number(radix);
                self.number(exponent);
                self.push(Step::Builtin(&builtins::POWER));
                if scaled {
                    self.number(mantissa);
                    self.push(Step::Builtin(&builtins::MULTIPLY));
                }
            }
        }
    }

    fn name(&mut self, name: &str) -> Result<Kind, Error> {
        if let Some((place, _)) = self.variable(name) {
            self.push(Step::Variable(place));
            return Ok(Kind::Number);
        } else if let Some(&place) = self.places.get(name) {
            self.push(Step::Parameter(place));
            return Ok(Kind::Number);
        }
        let bare = |call: &str| {
            Error::new(
                ErrorKind::Usage,
                format!("`{name}` is a function, and needs its arguments in brackets"),
            )
            .with_help(format!("write {call}"))
        };
        match (self.names.get(name), builtins::named(name).next()) {
            (Some(definition), _) if definition.arity.is_some() => Err(bare(&format!("{name}(…)"))),
            (Some(definition), _) if definition.kind == Kind::Series => Ok(self.series(&definition.clone())),
            (Some(definition), _) => {
                self.push(Step::Use(definition.clone()));
                Ok(definition.kind)
            }
            (None, Some(row)) if row.parameters.is_empty() => self.apply(row, 0),
            (None, Some(row)) => Err(bare(&row.signature())),
            (None, None) => Err(self.names.unknown(name, self.parameters)),
        }
    }

    fn call(&mut self, name: &str, count: usize) -> Result<Kind, Error> {
        if let Some((definition, arity)) = self.names.get(name).and_then(|used| Some((used, used.arity?))) {
            self.take(count)?;
            self.push(Step::Use(definition.clone()));
            return if arity == count {
                Ok(definition.kind)
            } else {
                Err(wrong_count(name, &arity.to_string(), count))
            };
        }
        match builtins::named(name).find(|row| row.takes_count(count)) {
            Some(row) => self.apply(row, count),
            None if self.is_known(name) && !self.names.is_function(name) => {
                Err(Error::new(ErrorKind::Usage, format!("`{name}` is no function, and takes no arguments")))
            }
            None if builtins::named(name).next().is_none() => Err(self.names.unknown(name, self.parameters)),
            None => Err(wrong_built_in_count(name, count)),
        }
    }

    fn is_known(&self, name: &str) -> bool {
        self.variable(name).is_some()
            || self.places.contains_key(name)
            || self.names.get(name).is_some()
            || builtins::named(name).next().is_some()
    }

    fn operator(&mut self, operator: Operator) -> Result<Kind, Error> {
        let row = match operator {
            Operator::Add => &builtins::ADD,
            Operator::Subtract => &builtins::SUBTRACT,
            Operator::Multiply => &builtins::MULTIPLY,
            Operator::Divide => &builtins::DIVIDE,
            Operator::FloorDivide => &builtins::FLOOR_DIVIDE,
            Operator::Remainder => &builtins::MOD,
            Operator::Power => &builtins::POWER,
            Operator::Negate => &builtins::NEGATE,
            Operator::Root => &builtins::SQRT,
            Operator::Factorial => &builtins::FACTORIAL,
            Operator::Less => &builtins::LESS,
            Operator::AtMost => &builtins::AT_MOST,
            Operator::Greater => &builtins::GREATER,
            Operator::AtLeast => &builtins::AT_LEAST,
            Operator::Equal => &builtins::EQUAL,
            Operator::Unequal => &builtins::UNEQUAL,
            Operator::Degrees => {
                self.take(1)?;
                if self.angle_unit == AngleUnit::Radians {
                    self.by_degree(&builtins::MULTIPLY);
                }
                return Ok(Kind::Number);
            }
            Operator::Equation => {
                return Err(Error::new(
                    ErrorKind::Syntax,
                    "an equation can only be the first argument of solve, zeros or roots",
                )
                .with_help("write `==` to compare"));
            }
        };
        self.apply(row, row.parameters.len())
    }

    /// Takes `count` numbers off the stack.
    fn take(&mut self, count: usize) -> Result<(), Error> {
        self.take_kinds(count, |_| Kind::Number)
    }

    /// Takes `count` values off the stack, each of the kind that is `wanted` at its place.
    fn take_kinds(&mut self, count: usize, wanted: impl Fn(usize) -> Kind) -> Result<(), Error> {
        let mut taken = self.stack.drain(self.stack.len() - count..).enumerate();
        taken.try_for_each(|(place, (kind, span))| kind.check(wanted(place)).map_err(|error| error.at(span)))
    }

    /// Applies a row to the last `count` values.
    fn apply(&mut self, row: &'static Builtin, count: usize) -> Result<Kind, Error> {
        let last = self.stack.last().filter(|_| count > 0).map_or(Kind::Number, |value| value.0);
        self.take_kinds(count, |place| Kind::wanted_by(row, place, last))?;
        if self.angle_unit == AngleUnit::Degrees && row.angle == Angle::Takes {
            self.by_degree(&builtins::MULTIPLY);
        }
        for _ in row.parameters.len()..=count {
            self.push(Step::Builtin(row));
        }
        if self.angle_unit == AngleUnit::Degrees && row.angle == Angle::Gives {
            self.by_degree(&builtins::DIVIDE);
        }
        Ok(Kind::given_by(row, last))
    }

    /// Multiplies or divides the top of the stack by π/180.
    fn by_degree(&mut self, operator: &'static Builtin) {
        self.push(Step::Builtin(&builtins::PI));
        self.number(180);
        self.push(Step::Builtin(&builtins::DIVIDE));
        self.push(Step::Builtin(operator));
    }
}
