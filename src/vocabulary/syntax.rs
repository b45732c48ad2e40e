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

#[derive(Clone, Debug)]
pub enum Kind {
    Number(Ratio),
    /// A name in lower case, with its arguments if it is called.
    Name(String, Vec<Node>),
    /// Operands from left to right, each with the operator before it. A flat list keeps the depth
    /// of the tree within the nesting limit.
    Chain(Box<Node>, Vec<(char, Node)>),
}

/// An error that points at character `at` of `text`.
pub fn error_at(text: &str, at: usize, message: impl std::fmt::Display) -> Error {
    let start = at.saturating_sub(40);
    let shown: String = text
        .chars()
        .skip(start)
        .take(80)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    Error::input(format!(
        "{message}, at column {}\n  {shown}\n  {}^",
        at + 1,
        " ".repeat(at - start)
    ))
}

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

struct Parser<'a> {
    text: &'a str,
    characters: Vec<char>,
    at: usize,
    depth: usize,
}

impl Parser<'_> {
    fn error(&self, message: &str) -> Error {
        error_at(self.text, self.at, message)
    }

    fn peek(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.characters
            .get(self.at)
            .map(|&character| match character {
                '−' => '-',
                '·' | '×' => '*',
                other => other,
            })
    }

    fn take(&mut self, wanted: &[char]) -> Option<char> {
        let next = self.peek().filter(|next| wanted.contains(next))?;
        self.at += 1;
        Some(next)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let taken: String = self.characters[self.at..]
            .iter()
            .take_while(|&&next| wanted(next))
            .collect();
        self.at += taken.chars().count();
        taken
    }

    fn chain(
        &mut self,
        operators: &[char],
        operand: fn(&mut Self) -> Result<Node>,
    ) -> Result<Node> {
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some(operator) = self.take(operators) {
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            Node {
                at: first.at,
                kind: Kind::Chain(Box::new(first), rest),
            }
        })
    }

    fn sum(&mut self) -> Result<Node> {
        self.chain(&['+', '-'], |parser| {
            parser.chain(&['*', '/'], Self::signed)
        })
    }

    /// Every recursion passes through here, so this is where the depth is counted.
    fn signed(&mut self) -> Result<Node> {
        self.depth += 1;
        limits::at_most("the nesting of the expression", self.depth, limits::NESTING)?;
        self.peek();
        let at = self.at;
        let (first, operator) = match self.take(&['+', '-']) {
            Some(sign) => (
                Node {
                    at,
                    kind: Kind::Number(Ratio::ZERO),
                },
                Some(sign),
            ),
            None => (self.atom()?, self.take(&['^'])),
        };
        let node = match operator {
            Some(operator) => Node {
                at,
                kind: Kind::Chain(Box::new(first), vec![(operator, self.signed()?)]),
            },
            None => first,
        };
        self.depth -= 1;
        Ok(node)
    }

    fn atom(&mut self) -> Result<Node> {
        let at = self.at;
        let kind = match self.peek() {
            Some('(') => {
                self.at += 1;
                let inner = self.sum()?;
                self.close()?;
                return Ok(inner);
            }
            Some('0'..='9' | '.') => Kind::Number(self.number()?),
            Some(first) if first.is_alphabetic() => {
                let name = self
                    .take_while(|next| next.is_alphanumeric() || next == '_')
                    .to_lowercase();
                Kind::Name(name, self.arguments()?)
            }
            _ => return Err(self.error("expected a number, a name or `(`")),
        };
        Ok(Node { at, kind })
    }

    fn arguments(&mut self) -> Result<Vec<Node>> {
        let mut arguments = Vec::new();
        if self.take(&['(']).is_some() {
            arguments.push(self.sum()?);
            while self.take(&[',']).is_some() {
                arguments.push(self.sum()?);
            }
            self.close()?;
        }
        Ok(arguments)
    }

    fn close(&mut self) -> Result<()> {
        self.take(&[')'])
            .map(drop)
            .ok_or_else(|| self.error("expected `)` or an operator"))
    }

    fn number(&mut self) -> Result<Ratio> {
        let at = self.at;
        let mut digits = self.take_while(|next| next.is_ascii_digit() || next == '.');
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
