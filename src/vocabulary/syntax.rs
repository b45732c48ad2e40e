//! The arithmetic syntax that rules and formulas share.

use super::error::{Error, Result};
use super::limits;
use super::ratio::Ratio;

/// A piece of an expression, and the character at which it stands.
#[derive(Clone, Debug)]
pub struct Node {
    pub at: usize,
    pub kind: Kind,
}

/// What a piece of an expression is.
#[derive(Clone, Debug)]
pub enum Kind {
    Number(Ratio),
    /// A name in lower case, with its arguments if it is called.
    Name(String, Vec<Node>),
    /// The first operand, and what is done to it from left to right. A flat list keeps the depth
    /// of the tree within the nesting limit.
    Chain(Box<Node>, Vec<Operation>),
}

/// An operator with its right operand.
#[derive(Clone, Debug)]
pub struct Operation {
    pub operator: Operator,
    pub operand: Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Divide,
    Power,
}

impl Operator {
    fn of(character: char) -> Option<Self> {
        match character {
            '+' => Some(Self::Plus),
            '-' | '−' => Some(Self::Minus),
            '*' | '·' | '×' => Some(Self::Times),
            '/' => Some(Self::Divide),
            '^' => Some(Self::Power),
            _ => None,
        }
    }
}

/// The characters that an error shows on each side of its place.
const SHOWN_EACH_SIDE: usize = 40;

/// An error that points at character `at` of `text`.
pub fn error_at(text: &str, at: usize, message: impl std::fmt::Display) -> Error {
    let start = at.saturating_sub(SHOWN_EACH_SIDE);
    let window = text.chars().skip(start).take(2 * SHOWN_EACH_SIDE);
    let shown: String = window
        .map(|character| {
            if character.is_control() {
                ' '
            } else {
                character
            }
        })
        .collect();

    let column = at + 1;
    let indent = " ".repeat(at - start);
    Error::input(format!(
        "{message}, at column {column}\n  {shown}\n  {indent}^"
    ))
}

/// The tree of `text`.
pub fn parse(text: &str) -> Result<Node> {
    let characters: Vec<char> = text.chars().collect();
    limits::at_most(
        "the length of the expression",
        characters.len(),
        limits::EXPRESSION_LENGTH,
    )?;

    let mut parser = Parser {
        text,
        characters,
        at: 0,
        depth: 0,
    };
    let node = parser.sum()?;

    match parser.peek() {
        None => Ok(node),
        Some(')') => Err(parser.error("this `)` closes nothing")),
        Some(_) => Err(parser.error("expected an operator (a product needs its `*`)")),
    }
}

/// Recursive descent, with a method for each level of precedence.
struct Parser<'a> {
    text: &'a str,
    characters: Vec<char>,
    /// The character that comes next.
    at: usize,
    /// The factors that are begun and not yet ended.
    depth: usize,
}

impl Parser<'_> {
    fn error(&self, message: &str) -> Error {
        error_at(self.text, self.at, message)
    }

    fn skip_spaces(&mut self) {
        self.take_while(char::is_whitespace);
    }

    /// The next character that is no space.
    fn peek(&mut self) -> Option<char> {
        self.skip_spaces();
        self.characters.get(self.at).copied()
    }

    /// Passes `wanted` if it comes next, and says whether it did.
    fn take(&mut self, wanted: char) -> bool {
        let is_next = self.peek() == Some(wanted);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    fn take_operator(&mut self, wanted: &[Operator]) -> Option<Operator> {
        let operator = Operator::of(self.peek()?)?;
        if !wanted.contains(&operator) {
            return None;
        }

        self.at += 1;
        Some(operator)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let taken: String = self.characters[self.at..]
            .iter()
            .take_while(|&&next| wanted(next))
            .collect();
        self.at += taken.chars().count();
        taken
    }

    /// One or more of what `read_operand` reads, joined by `operators`.
    fn chain(
        &mut self,
        operators: &[Operator],
        read_operand: fn(&mut Self) -> Result<Node>,
    ) -> Result<Node> {
        let first = read_operand(self)?;
        let mut rest = Vec::new();
        while let Some(operator) = self.take_operator(operators) {
            let operand = read_operand(self)?;
            rest.push(Operation { operator, operand });
        }

        if rest.is_empty() {
            return Ok(first);
        }
        Ok(Node {
            at: first.at,
            kind: Kind::Chain(Box::new(first), rest),
        })
    }

    fn sum(&mut self) -> Result<Node> {
        self.chain(&[Operator::Plus, Operator::Minus], Self::product)
    }

    fn product(&mut self) -> Result<Node> {
        self.chain(&[Operator::Times, Operator::Divide], Self::factor)
    }

    /// Every recursion passes through here, so this is where the depth is counted.
    fn factor(&mut self) -> Result<Node> {
        self.depth += 1;
        limits::at_most("the nesting of the expression", self.depth, limits::NESTING)?;

        let node = self.signed_power()?;
        self.depth -= 1;
        Ok(node)
    }

    /// A factor with a sign, an atom to the power of a factor, or an atom.
    fn signed_power(&mut self) -> Result<Node> {
        self.skip_spaces();
        let at = self.at;

        // −x is read as 0 − x.
        if let Some(sign) = self.take_operator(&[Operator::Plus, Operator::Minus]) {
            let kind = Kind::Number(Ratio::ZERO);
            return self.with_factor(at, Node { at, kind }, sign);
        }

        let base = self.atom()?;
        match self.take_operator(&[Operator::Power]) {
            Some(power) => self.with_factor(at, base, power),
            None => Ok(base),
        }
    }

    /// `left`, `operator` and the factor that comes next, as one node at character `at`.
    fn with_factor(&mut self, at: usize, left: Node, operator: Operator) -> Result<Node> {
        let operand = self.factor()?;
        let kind = Kind::Chain(Box::new(left), vec![Operation { operator, operand }]);
        Ok(Node { at, kind })
    }

    /// A sum in brackets, a number, or a name with its arguments.
    fn atom(&mut self) -> Result<Node> {
        let at = self.at;
        if self.take('(') {
            let inner = self.sum()?;
            self.close()?;
            return Ok(inner);
        }

        let kind = match self.peek() {
            Some('0'..='9' | '.') => Kind::Number(self.number()?),
            Some(first) if first.is_alphabetic() => {
                let name = self.take_while(|next| next.is_alphanumeric() || next == '_');
                Kind::Name(name.to_lowercase(), self.arguments()?)
            }
            _ => return Err(self.error("expected a number, a name or `(`")),
        };
        Ok(Node { at, kind })
    }

    fn arguments(&mut self) -> Result<Vec<Node>> {
        if !self.take('(') {
            return Ok(Vec::new());
        }

        let mut arguments = vec![self.sum()?];
        while self.take(',') {
            arguments.push(self.sum()?);
        }
        self.close()?;
        Ok(arguments)
    }

    fn close(&mut self) -> Result<()> {
        if !self.take(')') {
            return Err(self.error("expected `)` or an operator"));
        }
        Ok(())
    }

    fn number(&mut self) -> Result<Ratio> {
        let at = self.at;
        let mut digits = self.take_while(|next| next.is_ascii_digit() || next == '.');

        // An `e` starts an exponent only if digits follow it.
        let marker_length = match self.characters[self.at..] {
            ['e' | 'E', '+' | '-', '0'..='9', ..] => 2,
            ['e' | 'E', '0'..='9', ..] => 1,
            _ => 0,
        };
        digits.extend(&self.characters[self.at..self.at + marker_length]);
        self.at += marker_length;
        digits += &self.take_while(|next| next.is_ascii_digit());

        digits.parse().map_err(|error| match error {
            Error::Input(_) => error_at(self.text, at, "malformed number"),
            other => other,
        })
    }
}
