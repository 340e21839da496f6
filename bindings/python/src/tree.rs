//! Walks a tree of Python objects, such as a SymPy expression, and builds its term. No text is made or read.
//!
//! `_rules.py` gives a rule for each class. A rule is the name of an operation, which applies to the object's `args`, or a
//! function that gives something to stand for the object. That may be another object, or a tuple:
//!
//! | tuple | meaning |
//! |---|---|
//! | `(name, *operands)` | an operation; those that name a variable have it second, as in the language |
//! | `(numerator, denominator)` | a fraction |
//! | `(sign, mantissa, exponent, length)` | a binary number, as mpmath holds it |

use foldhash::HashMap;
use mpexpr::{Dyadic, ErrorKind, Term, Variable};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyComplex, PyDict, PyFloat, PyInt, PyString, PyTuple};

use crate::answer::Answer;
use crate::{errors, integers, package};

/// A walk looks for signals after this many steps.
const STEPS_PER_LOOK: usize = 1 << 12;
/// A small tree is walked sooner than its subtrees are noted.
const STEPS_WITHOUT_MEMORY: usize = 100;
/// The rule for a symbol.
const SYMBOL: &str = "symbol";

/// What an object is.
pub enum Node<'py> {
    Dyadic(Dyadic),
    Term(Term),
    Symbol(Bound<'py, PyAny>),
    /// Its name, and a tuple that has its operands from this place on.
    Operation(Bound<'py, PyString>, Bound<'py, PyTuple>, usize),
}

enum Step<'py> {
    Visit(Bound<'py, PyAny>),
    /// The operation of this object, on so many of the last terms.
    Apply(Bound<'py, PyAny>, Bound<'py, PyString>, usize),
}

/// The walks over some trees that share their symbols.
#[derive(Default)]
pub struct Walk<'py> {
    /// Each symbol with its variable.
    symbols: Vec<(Bound<'py, PyAny>, Variable)>,
    /// The term of each operation by its object's address, so that a shared subtree is walked once. The object is kept so
    /// that no other takes the address.
    known: HashMap<usize, (Bound<'py, PyAny>, Term)>,
}

impl<'py> Walk<'py> {
    /// The term of `root`, which may have no free symbols but these `parameters`.
    pub fn term(&mut self, root: &Bound<'py, PyAny>, parameters: &[Variable]) -> PyResult<Term> {
        let (mut steps, mut terms, mut count) = (Vec::with_capacity(16), Vec::with_capacity(8), 0);
        steps.push(Step::Visit(root.clone()));
        while let Some(step) = steps.pop() {
            count += 1;
            if count % STEPS_PER_LOOK == 0 {
                root.py().check_signals()?;
            }
            match step {
                Step::Visit(object) => terms.extend(self.visit(object, &mut steps)?),
                Step::Apply(object, name, operands) => {
                    let first = terms.len() - operands;
                    let term = apply(name.to_str()?, &terms[first..]).ok_or_else(|| misshapen(&name))?;
                    terms.truncate(first);
                    if count > STEPS_WITHOUT_MEMORY {
                        self.known.insert(object.as_ptr().addr(), (object, term.clone()));
                    }
                    terms.push(term);
                }
            }
        }
        let term = terms.pop().expect("each visit leaves one term");
        let is_stray =
            |variable: &Variable| term.variables().contains(variable) && !parameters.contains(variable);
        match self.symbols.iter().find(|(_, variable)| is_stray(variable)) {
            Some((symbol, _)) => {
                let message = format!(
                    "the symbol {} has no value; N takes one through subs=",
                    symbol.getattr("name")?.repr()?
                );
                Err(errors::new(root.py(), ErrorKind::UnknownName, &message))
            }
            None => Ok(term),
        }
    }

    /// The variable of a symbol. Symbols that are equal have the same one, whatever their names.
    pub fn variable(&mut self, symbol: &Bound<'py, PyAny>) -> PyResult<Variable> {
        for (known, variable) in &self.symbols {
            if known.is(symbol) || known.hash()? == symbol.hash()? && known.eq(symbol)? {
                return Ok(variable.clone());
            }
        }
        let variable = Variable::new(&symbol.getattr(intern!(symbol.py(), "name"))?.str()?.to_string_lossy());
        self.symbols.push((symbol.clone(), variable.clone()));
        Ok(variable)
    }

    /// The term of `object` if it is at hand. Otherwise the steps that make it are added to `steps`.
    fn visit(&mut self, object: Bound<'py, PyAny>, steps: &mut Vec<Step<'py>>) -> PyResult<Option<Term>> {
        if let Some((_, term)) = self.known.get(&object.as_ptr().addr()) {
            return Ok(Some(term.clone()));
        }
        Ok(match node(&object)? {
            Node::Dyadic(number) => Some(number.into()),
            Node::Term(term) => Some(term),
            Node::Symbol(symbol) => Some(Term::from(&self.variable(&symbol)?)),
            Node::Operation(name, tuple, first) => {
                steps.push(Step::Apply(object, name, tuple.len() - first));
                steps.extend(tuple.iter().skip(first).rev().map(Step::Visit));
                None
            }
        })
    }
}

/// What `object` is, by its rule.
pub fn node<'py>(object: &Bound<'py, PyAny>) -> PyResult<Node<'py>> {
    if object.is_exact_instance_of::<PyInt>() {
        return Ok(Node::Term(integers::from_python(object)?.into()));
    } else if let Ok(tuple) = object.cast_exact::<PyTuple>() {
        return of_tuple(tuple);
    } else if let Ok(float) = object.cast_exact::<PyFloat>() {
        return Ok(Node::Term(float.value().into()));
    } else if let Ok(complex) = object.cast_exact::<PyComplex>() {
        return Ok(Node::Term(complex.real() + complex.imag() * Term::call("i", [])));
    } else if let Ok(answer) = object.cast_exact::<Answer>() {
        return Ok(Node::Term(answer.get().term()));
    }
    match rule(object)?.cast_into_exact::<PyString>() {
        Ok(name) if name.to_str()? == SYMBOL => Ok(Node::Symbol(object.clone())),
        Ok(name) => Ok(Node::Operation(name, object.getattr(intern!(object.py(), "args"))?.cast_into()?, 0)),
        // A rule gives a tuple or a built-in number, so this goes only one level deeper.
        Err(function) => node(&function.into_inner().call1((object,))?),
    }
}

/// The rule for the class of `object`.
fn rule<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    static RULES: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    let (py, class) = (object.py(), object.get_type());
    let rules = RULES.get_or_init(py, || PyDict::new(py).unbind()).bind(py);
    if let Some(rule) = rules.get_item(&class)? {
        return Ok(rule);
    }
    let rule = package::call(py, "_rules.rule_for", (&class,))?;
    rules.set_item(class, &rule)?;
    Ok(rule)
}

fn of_tuple<'py>(tuple: &Bound<'py, PyTuple>) -> PyResult<Node<'py>> {
    let integer = |place: usize| integers::from_python(&tuple.get_item(place)?);
    if let Ok(name) = tuple.get_item(0)?.cast_into_exact::<PyString>() {
        return Ok(Node::Operation(name, tuple.clone(), 1));
    } else if tuple.len() == 2 {
        return Ok(Node::Term(Term::ratio(integer(0)?, integer(1)?)));
    }
    let size =
        integers::natural(&tuple.get_item(1)?, tuple.get_item(3)?.extract::<isize>()?.max(0) as usize)?;
    let mantissa = if tuple.get_item(0)?.is_truthy()? { -size } else { size };
    let is_zero = mantissa.bits() == 0;
    Ok(match tuple.get_item(2)?.extract::<i64>() {
        // That is how mpmath holds an infinity or NaN.
        Ok(exponent) if is_zero && exponent != 0 => {
            return Err(errors::new(tuple.py(), ErrorKind::NoValue, "an argument must be finite"));
        }
        Ok(exponent) => Node::Dyadic(Dyadic::new(mantissa, exponent)),
        Err(_) => Node::Term(Term::from(2).pow(integer(2)?) * mantissa),
    })
}

/// The operation called `name`, unless the operands do not fit it.
fn apply(name: &str, operands: &[Term]) -> Option<Term> {
    fn variable(term: &Term) -> Option<&Variable> {
        if let [variable] = term.variables() { Some(variable) } else { None }
    }

    Some(match (name, operands) {
        ("+", [first, rest @ ..]) => rest.iter().fold(first.clone(), |sum, term| sum + term),
        ("*", [first, rest @ ..]) => rest.iter().fold(first.clone(), |product, factor| product * factor),
        ("-", [a]) => -a,
        ("-", [a, b]) => a - b,
        ("/", [a, b]) => a / b,
        ("^", [a, b]) => a.pow(b),
        ("<", [a, b]) => a.less_than(b),
        ("<=", [a, b]) => a.at_most(b),
        (">", [a, b]) => a.greater_than(b),
        (">=", [a, b]) => a.at_least(b),
        ("==", [a, b]) => a.equals(b),
        ("!=", [a, b]) => a.equals(b).apply("not"),
        ("subs", [body, symbol, value]) => body.substitute(&[(variable(symbol)?, value.clone())]),
        ("sum" | "product" | "integrate" | "limit" | "diff" | "solve", [body, symbol, rest @ ..]) => {
            body.bind(name, variable(symbol)?, rest.iter().cloned())
        }
        _ => Term::call(name, operands.iter().cloned()),
    })
}

fn misshapen(name: &Bound<PyString>) -> PyErr {
    errors::usage(name.py(), &format!("{name} needs a symbol for its variable"))
}
