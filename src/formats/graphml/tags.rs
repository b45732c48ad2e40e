//! XML as a stream of tags that know their lines. No entity is expanded but XML's own five, and nothing is fetched.

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use crate::formats::messages::{bad_line, check_depth};
use crate::vocabulary::error::{Error, Result, quoted};

/// More attributes than any tool writes on one tag.
const MOST_ATTRIBUTES: usize = 64;

/// The start of an element.
pub struct Tag {
    /// Without its namespace.
    pub name: String,
    pub line: usize,
    /// Those that have not been taken.
    attributes: Vec<Attribute>,
}

struct Attribute {
    name: String,
    value: String,
}

/// What comes next inside an element.
pub enum Piece {
    Open(Tag),
    Text(String),
    /// The end of the element, or of the file.
    Close,
}

pub struct Tags<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    /// The line of the byte at `counted`.
    line: usize,
    counted: usize,
    depth: usize,
}

impl<'a> Tags<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self {
            text,
            reader,
            line: 1,
            counted: 0,
            depth: 0,
        }
    }

    pub fn next_piece(&mut self) -> Result<Piece> {
        loop {
            let line = self.current_line();
            let event = self.reader.read_event();
            match event.map_err(|error| not_xml(line, error))? {
                Event::Start(start) => {
                    self.depth += 1;
                    check_depth(self.depth, line)?;
                    return Tag::of(&start, line).map(Piece::Open);
                }
                Event::End(_) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(Piece::Close);
                }
                Event::Text(text) => return Ok(Piece::Text(text.into_inner().into_owned())),
                Event::CData(text) => return Ok(Piece::Text(text.into_inner().into_owned())),
                Event::GeneralRef(entity) => return expanded(&entity, line).map(Piece::Text),
                Event::DocType(declaration) if declaration.contains('[') => {
                    let cause = "this `DOCTYPE` declares entities or defaults, which are not read";
                    return Err(bad_line(
                        line,
                        format!("{cause}; write them out, and remove it"),
                    ));
                }
                Event::Eof if self.depth > 0 => {
                    return Err(not_xml(line, "the file ends before its elements do"));
                }
                Event::Eof => return Ok(Piece::Close),
                _ => {}
            }
        }
    }

    /// The next child of an element that holds no text, unless the element ends.
    pub fn next_child(&mut self) -> Result<Option<Tag>> {
        loop {
            let line = self.current_line();
            match self.next_piece()? {
                Piece::Open(tag) => return Ok(Some(tag)),
                Piece::Close => return Ok(None),
                Piece::Text(text) if text.trim().is_empty() => {}
                Piece::Text(text) => {
                    let blank = &text[..text.len() - text.trim_start().len()];
                    let message = format!("expected a tag, found {}", quoted(text.trim()));
                    return Err(bad_line(line + blank.matches('\n').count(), message));
                }
            }
        }
    }

    /// Passes over the rest of the open element.
    pub fn skip(&mut self) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.next_piece()?;
        }
        Ok(())
    }

    fn current_line(&mut self) -> usize {
        let position = (self.reader.buffer_position() as usize).min(self.text.len());
        let passed = &self.text.as_bytes()[self.counted.min(position)..position];
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count();
        self.counted = position;
        self.line
    }
}

impl Tag {
    fn of(start: &BytesStart, line: usize) -> Result<Self> {
        let mut attributes = Vec::new();
        for attribute in start.attributes() {
            if attributes.len() == MOST_ATTRIBUTES {
                let message = format!("this tag has more than {MOST_ATTRIBUTES} attributes");
                return Err(bad_line(line, message));
            }

            let attribute = attribute.map_err(|error| not_xml(line, error))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            attributes.push(Attribute {
                name: attribute.key.into_inner().to_owned(),
                value: value.map_err(|error| not_xml(line, error))?.into_owned(),
            });
        }

        Ok(Self {
            name: start.local_name().into_inner().to_owned(),
            line,
            attributes,
        })
    }

    pub fn take(&mut self, name: &str) -> Option<String> {
        let index = self.attributes.iter().position(|own| own.name == name)?;
        Some(self.attributes.remove(index).value)
    }

    /// Takes an attribute without which the element has no meaning.
    pub fn need(&mut self, name: &str) -> Result<String> {
        self.take(name)
            .ok_or_else(|| bad_line(self.line, format!("this `<{}>` has no `{name}`", self.name)))
    }

    /// The names of the attributes that have not been taken.
    pub fn left(&self) -> impl Iterator<Item = &str> {
        self.attributes
            .iter()
            .map(|attribute| attribute.name.as_str())
    }
}

fn expanded(entity: &BytesRef, line: usize) -> Result<String> {
    let reference = format!("&{};", &**entity);
    let text = escape::unescape(&reference).map_err(|error| not_xml(line, error))?;
    Ok(text.into_owned())
}

fn not_xml(line: usize, cause: impl ToString) -> Error {
    // The cause may repeat any amount of the file.
    let cause: String = cause.to_string().chars().take(160).collect();
    let cause = cause.replace(char::is_control, " ");
    bad_line(line, format!("not valid XML: {cause}"))
}
