//! Reads the exported XML of a capture one API call at a time. RenderDoc calls each of them a chunk.

use std::io::BufRead;
use std::str::FromStr;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::memory::Blob;
use super::status::Cause;

/// The limit on nesting, which is far deeper than any structure of a graphics API.
const MAX_DEPTH: usize = 200;

/// An XML element: a call, one of its arguments, or a field of an argument.
#[derive(Debug, Default)]
pub struct XmlNode {
    pub name: String,
    /// The element's text. For an enumeration, it is the name of the value.
    pub text: String,
    pub children: Vec<XmlNode>,
    blob_length: Option<u64>,
}

impl XmlNode {
    /// Finds a descendant by name. Direct children are preferred, and then each child is searched in turn.
    pub fn find(&self, name: &str) -> Option<&Self> {
        let child = self.children.iter().find(|child| child.name == name);
        child.or_else(|| self.children.iter().find_map(|child| child.find(name)))
    }

    pub fn value<T: FromStr>(&self) -> Option<T> {
        self.text.trim().parse().ok()
    }

    /// Reads the named descendant as a count, an offset or a resource ID.
    pub fn number(&self, name: &str) -> Option<u64> {
        self.find(name)?.value()
    }

    pub fn text_of(&self, name: &str) -> &str {
        self.find(name).map_or("", |node| &node.text)
    }

    /// Returns the elements of the named array.
    pub fn each(&self, name: &str) -> &[Self] {
        self.find(name).map_or(&[], |array| &array.children)
    }

    pub fn values<T: FromStr>(&self, name: &str) -> Vec<T> {
        self.each(name).iter().filter_map(Self::value).collect()
    }

    /// Reads a viewport's x, y, width and height.
    pub fn rectangle(&self) -> Option<[f64; 4]> {
        let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| self.find(name)?.value());
        Some([x?, y?, width?, height?])
    }

    /// Returns the first argument whose data is stored in the archive.
    pub fn blob(&self) -> Option<Blob> {
        let blob = |node: &Self| Some(Blob { length: node.blob_length?, index: node.value()? });
        self.children.iter().find_map(blob).filter(|blob| blob.length > 0)
    }

    fn opened_by(tag: &BytesStart) -> Self {
        let mut node = Self::default();
        for attribute in tag.attributes().with_checks(false).flatten() {
            let value = || String::from_utf8_lossy(&attribute.value).into_owned();
            match attribute.key.as_ref() {
                b"name" => node.name = value(),
                b"string" => node.text = value(),
                b"byteLength" => node.blob_length = value().parse().ok(),
                _ => {}
            }
        }
        node
    }
}

pub struct Chunks<R> {
    /// The graphics API, as RenderDoc names it.
    pub api: String,
    reader: Reader<R>,
    length: u64,
    buffer: Vec<u8>,
}

impl<R: BufRead> Chunks<R> {
    pub fn new(xml: R, length: u64) -> Result<Self, Cause> {
        let mut chunks = Self { api: String::new(), reader: Reader::from_reader(xml), length, buffer: Vec::new() };
        chunks.api = chunks.next_element(b"driver")?.ok_or(Cause::bad_export("it names no API"))?.text;
        Ok(chunks)
    }

    pub fn next(&mut self) -> Result<Option<XmlNode>, Cause> {
        self.next_element(b"chunk")
    }

    /// Returns the fraction of the XML that has been read.
    pub fn fraction(&self) -> f64 {
        self.reader.buffer_position() as f64 / self.length as f64
    }

    fn event(&mut self) -> Result<Event<'_>, Cause> {
        self.buffer.clear();
        self.reader.read_event_into(&mut self.buffer).map_err(Cause::bad_export)
    }

    fn next_element(&mut self, tag_name: &[u8]) -> Result<Option<XmlNode>, Cause> {
        let node = loop {
            match self.event()? {
                Event::Start(tag) if tag.name().as_ref() == tag_name => break XmlNode::opened_by(&tag),
                Event::End(tag) if tag.name().as_ref() == b"rdc" => return Ok(None),
                Event::Eof => return Err(Cause::bad_export("it ends early")),
                _ => {}
            }
        };
        self.filled(node, 0).map(Some)
    }

    fn filled(&mut self, mut node: XmlNode, depth: usize) -> Result<XmlNode, Cause> {
        let is_enumeration = !node.text.is_empty();
        loop {
            match self.event()? {
                Event::Start(_) if depth == MAX_DEPTH => return Err(Cause::bad_export("it is nested too deeply")),
                Event::Start(tag) => {
                    let child = XmlNode::opened_by(&tag);
                    node.children.push(self.filled(child, depth + 1)?);
                }
                Event::Empty(tag) => node.children.push(XmlNode::opened_by(&tag)),
                Event::Text(text) if !is_enumeration && !text.trim_ascii().is_empty() => {
                    node.text += &String::from_utf8_lossy(&text)
                }
                Event::End(_) => return Ok(node),
                Event::Eof => return Err(Cause::bad_export("it ends early")),
                _ => {}
            }
        }
    }
}
