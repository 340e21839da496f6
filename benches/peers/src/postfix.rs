//! A formula as Rival and Arb take it. Its text has brackets wherever two operators differ in rank.

use std::ffi::{CString, c_char};
use std::iter::Peekable;

use rival::Expr;
use rug::{Float, Integer, Rational};

unsafe extern "C" {
    fn formulas_decide(postfix: *const c_char, point: *const f64) -> f64;
}

/// The words of a formula, each operation after its operands. The parameters are `x0`, `x1` and so on.
pub struct Postfix(Vec<String>);

/// Names, numbers, operators, brackets and commas.
fn tokens(text: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    let mut last = ' ';
    for c in text.chars() {
        let is_in_word = |c: char| c.is_alphanumeric() || c == '.';
        let is_in_number = tokens.last().is_some_and(|token| token.starts_with(char::is_numeric));
        let is_exponent = is_in_number && ((last == 'e' && "+-".contains(c)) || "+-".contains(last));
        match tokens.last_mut() {
            Some(token) if is_exponent || (is_in_word(last) && is_in_word(c)) || c == '=' && last != ' ' => {
                token.push(c)
            }
            _ if c == ' ' => {}
            _ => tokens.push(c.into()),
        }
        last = c;
    }
    tokens
}

impl Postfix {
    pub fn new(text: &str) -> Self {
        let mut words = Self(Vec::new());
        words.read_operation(&mut tokens(text).into_iter().peekable());
        words
    }

    /// Operands with operators between them, from left to right.
    fn read_operation(&mut self, tokens: &mut Peekable<impl Iterator<Item = String>>) {
        self.read_operand(tokens);
        while let Some(operator) = tokens.next_if(|token| token != ")" && token != ",") {
            self.read_operand(tokens);
            self.0.push(operator);
        }
    }

    fn read_operand(&mut self, tokens: &mut Peekable<impl Iterator<Item = String>>) {
        let first = tokens.next().expect("an operand");
        if first == "-" {
            self.read_operand(tokens);
            return self.0.push("neg".into());
        }
        if first == "(" || tokens.next_if_eq("(").is_some() {
            self.read_operation(tokens);
            while tokens.next().is_some_and(|token| token == ",") {
                self.read_operation(tokens);
            }
        }
        if first != "(" {
            self.0.push(first);
        }
    }

    /// The double that Arb proves at a point, if it proves one.
    pub fn by_arb(&self, point: &[f64]) -> Option<f64> {
        let place = |word: &String| word.strip_prefix('x')?.parse::<usize>().ok();
        assert!(self.0.iter().filter_map(place).all(|place| place < point.len()));
        let text = CString::new(self.0.join(" ")).expect("text");
        // SAFETY: the text ends with a zero, and the point has every parameter.
        Some(unsafe { formulas_decide(text.as_ptr(), point.as_ptr()) }).filter(|x| !x.is_nan())
    }

    pub fn for_rival(&self) -> Expr {
        let mut stack: Vec<Expr> = Vec::new();
        for word in &self.0 {
            let mut pop = || Box::new(stack.pop().expect("an operand"));
            let expression = match (unary(word), binary(word), word.as_str()) {
                (Some(operation), ..) => operation(pop()),
                (_, Some(operation), _) => {
                    let right = pop();
                    operation(pop(), right)
                }
                (.., "if") => {
                    let (no, yes) = (pop(), pop());
                    Expr::If(pop(), yes, no)
                }
                (.., "pi") => Expr::Pi,
                _ if word.starts_with('x') => Expr::Var(word.clone()),
                _ => number(word),
            };
            stack.push(expression);
        }
        stack.pop().expect("a result")
    }
}

fn unary(word: &str) -> Option<fn(Box<Expr>) -> Expr> {
    Some(match word {
        "neg" => Expr::Neg,
        "abs" => Expr::Fabs,
        "floor" => Expr::Floor,
        "sqrt" => Expr::Sqrt,
        "cbrt" => Expr::Cbrt,
        "exp" => Expr::Exp,
        "log" => Expr::Log,
        "log2" => Expr::Log2,
        "log1p" => Expr::Log1p,
        "sin" => Expr::Sin,
        "cos" => Expr::Cos,
        "tan" => Expr::Tan,
        "asin" => Expr::Asin,
        "acos" => Expr::Acos,
        "atan" => Expr::Atan,
        "sinh" => Expr::Sinh,
        "cosh" => Expr::Cosh,
        "tanh" => Expr::Tanh,
        "atanh" => Expr::Atanh,
        _ => return None,
    })
}

type Operator = fn(Box<Expr>, Box<Expr>) -> Expr;

fn binary(word: &str) -> Option<Operator> {
    Some(match word {
        "+" => Expr::Add,
        "-" => Expr::Sub,
        "*" => Expr::Mul,
        "/" => Expr::Div,
        "^" => Expr::Pow,
        "<" => Expr::Lt,
        ">" => Expr::Gt,
        ">=" => Expr::Ge,
        "==" => Expr::Eq,
        "or" => Expr::Or,
        "max" => Expr::Fmax,
        "hypot" => Expr::Hypot,
        "atan2" => Expr::Atan2,
        _ => return None,
    })
}

/// The exact value of a decimal. Rival is faster with one that it is told is a double.
fn number(word: &str) -> Expr {
    let (digits, exponent) = word.split_once('e').unwrap_or((word, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i32>().expect(word) - fraction.len() as i32;
    let mantissa: Rational = format!("{whole}{fraction}").parse().expect(word);
    let power = Integer::from(Integer::u_pow_u(10, exponent.unsigned_abs()));
    let value = if exponent < 0 { mantissa / power } else { mantissa * power };
    let double = Float::with_val(53, &value);
    if double == value { Expr::Literal(double) } else { Expr::Rational(value) }
}
