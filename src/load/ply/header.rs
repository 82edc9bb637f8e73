//! A PLY header: the elements that follow it, and the properties of each.

use crate::load::error::{Cause, Fault, Result, require};
use crate::load::lines::{Keyword, Lines, Words, quoted};
use crate::load::scalar::Scalar;
use crate::load::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Text,
    Binary(ByteOrder),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

pub struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// The file names from the `TextureFile` comments that MeshLab and scanners write.
    pub textures: Vec<String>,
}

/// A table of `count` rows. Names are in lower case.
pub struct Element {
    pub name: String,
    pub count: u64,
    pub properties: Vec<Property>,
}

pub struct Property {
    pub name: String,
    pub scalar: Scalar,
    /// For a list, the type of the length that comes before its items.
    pub length: Option<Scalar>,
}

impl Header {
    pub fn read(lines: &mut Lines) -> Result<Self> {
        require_magic(lines)?;
        let (mut encoding, mut elements, mut textures) = (None, Vec::new(), Vec::new());
        loop {
            let line = lines.read()?.ok_or(Cause::Truncated("the PLY header, before `end_header`"))?;
            match line.parse(Statement::read)? {
                Statement::Format(declared) => encoding = Some(declared),
                Statement::Element(element) => elements.push(element),
                Statement::Property(property) => line.parse(|_| add_property(&mut elements, property))?,
                Statement::Texture(name) => textures.push(name),
                Statement::Comment => {}
                Statement::End => break,
            }
        }
        let encoding = encoding.ok_or_else(|| Fault::invalid("the PLY header has no `format` line"))?;
        // Rows with no properties take no space, so the file's length could not bound their count.
        elements.retain(|element| !element.properties.is_empty());
        let header = Self { encoding, elements, textures };
        header.require_room(lines.remaining_bytes())?;
        Ok(header)
    }

    pub fn element(&self, name: &str) -> Option<&Element> {
        self.elements.iter().find(|element| element.name == name)
    }

    /// Checks that the counts fit in `body_bytes`, so that it is safe to allocate for them.
    fn require_room(&self, body_bytes: u64) -> Result<()> {
        let least_bytes = |property: &Property| match self.encoding {
            Encoding::Text => 2,
            Encoding::Binary(_) => property.length.unwrap_or(property.scalar).size() as u64,
        };
        // The last digit of a text needs no line end after it.
        let mut room = body_bytes + u64::from(self.encoding == Encoding::Text);
        for Element { name, count, properties } in &self.elements {
            let needed = count.saturating_mul(properties.iter().map(least_bytes).sum());
            let too_many = || Cause::CannotHold { count: *count, what: format!("\"{}\" elements", text::plain(name)) };
            room = room.checked_sub(needed).ok_or_else(too_many)?;
        }
        Ok(())
    }
}

impl Element {
    /// The index of the first of `names` that is a scalar property.
    pub fn scalar(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.index(name).filter(|&index| self.properties[index].length.is_none()))
    }

    /// The index of the first of `names` that is a list property.
    pub fn list(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.index(name).filter(|&index| self.properties[index].length.is_some()))
    }

    /// The indices of the first of `spellings` whose names are all scalar properties.
    pub fn vector<const N: usize>(&self, spellings: &[[&str; N]]) -> Option<[usize; N]> {
        let indices = |names: &[&str; N]| names.iter().map(|name| self.scalar(&[name])).collect::<Option<Vec<_>>>();
        spellings.iter().find_map(indices)?.try_into().ok()
    }

    fn index(&self, name: &str) -> Option<usize> {
        self.properties.iter().position(|property| property.name == name)
    }
}

fn require_magic(lines: &mut Lines) -> Result<()> {
    while let Some(line) = lines.read()? {
        if let Some(first) = Words::new(line.text).keyword() {
            require!(first.as_bytes() == b"ply", "it is not a PLY file: it does not begin with `ply`");
            break;
        }
    }
    Ok(())
}

fn add_property(elements: &mut [Element], property: Property) -> Result<()> {
    let element = elements.last_mut().ok_or_else(|| Fault::invalid("a property comes before any element"))?;
    element.properties.push(property);
    Ok(())
}

enum Statement {
    Format(Encoding),
    Element(Element),
    Property(Property),
    Texture(String),
    Comment,
    End,
}

impl Statement {
    fn read(mut words: Words) -> Result<Self> {
        let Some(first) = words.next() else { return Ok(Self::Comment) };
        Ok(match Keyword::new(first).as_bytes() {
            b"format" => Self::Format(encoding(&name(&mut words)?)?),
            b"element" => Self::Element(Element {
                name: name(&mut words)?,
                count: count(&name(&mut words)?)?,
                properties: vec![],
            }),
            b"property" => Self::Property(property(words)?),
            b"end_header" => Self::End,
            b"comment" if name(&mut words).is_ok_and(|word| word == "texturefile") => {
                Self::Texture(words.rest().into())
            }
            // Exporters also write remarks with no keyword, but data here means that the header has no end.
            [letter, ..] if letter.is_ascii_alphabetic() => Self::Comment,
            _ => return Err(Fault::invalid(format_args!("{} comes before `end_header`", quoted(first)))),
        })
    }
}

fn name(words: &mut Words) -> Result<String> {
    let word = words.next().ok_or_else(|| Fault::invalid("the header's line is incomplete"))?;
    Ok(text::decode(word).to_lowercase())
}

fn count(word: &str) -> Result<u64> {
    word.parse().map_err(|_| Fault::invalid(format_args!("{} is not a possible count", quoted(word.as_bytes()))))
}

fn encoding(word: &str) -> Result<Encoding> {
    match word {
        "ascii" => Ok(Encoding::Text),
        "binary_little_endian" => Ok(Encoding::Binary(ByteOrder::Little)),
        "binary_big_endian" => Ok(Encoding::Binary(ByteOrder::Big)),
        _ => Err(Fault::invalid(format_args!("{} is not a PLY format", quoted(word.as_bytes())))),
    }
}

fn property(mut words: Words) -> Result<Property> {
    let (length, scalar) = match name(&mut words)?.as_str() {
        "list" => (Some(scalar(&name(&mut words)?)?), scalar(&name(&mut words)?)?),
        single => (None, scalar(single)?),
    };
    Ok(Property { name: name(&mut words)?, scalar, length })
}

fn scalar(word: &str) -> Result<Scalar> {
    Ok(match word {
        "char" | "int8" => Scalar::I8,
        "uchar" | "uint8" => Scalar::U8,
        "short" | "int16" => Scalar::I16,
        "ushort" | "uint16" => Scalar::U16,
        "int" | "int32" => Scalar::I32,
        "uint" | "uint32" => Scalar::U32,
        "int64" => Scalar::I64,
        "uint64" => Scalar::U64,
        "float" | "float32" => Scalar::F32,
        "double" | "float64" => Scalar::F64,
        _ => return Err(Fault::invalid(format_args!("{} is not a PLY type", quoted(word.as_bytes())))),
    })
}
