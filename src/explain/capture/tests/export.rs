//! Writes the XML and the archive that `renderdoccmd convert` would produce.

use std::fmt::Display;
use std::io::Write;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::explain::Known;
use crate::explain::capture::chunks::Chunks;
use crate::explain::capture::memory::Blobs;
use crate::explain::capture::status::Cause;
use crate::explain::capture::{Capture, Progress, search};

#[derive(Clone)]
pub struct Export {
    pub xml: String,
    blobs: Vec<Vec<u8>>,
}

/// Writes a call's arguments from space-separated `name=value` pairs.
pub fn arguments(list: &str) -> String {
    let argument = |(name, value): (&str, &str)| match value.parse::<f64>() {
        Ok(_) => format!(r#"<uint name="{name}">{value}</uint>"#),
        Err(_) => format!(r#"<enum name="{name}" string="{value}">0</enum>"#),
    };
    list.split_whitespace().filter_map(|it| it.split_once('=')).map(argument).collect()
}

pub fn array<T: Display>(name: &str, elements: impl IntoIterator<Item = T>) -> String {
    let elements: String = elements.into_iter().map(|it| format!("<struct>{it}</struct>\n")).collect();
    format!(r#"<array name="{name}">{elements}</array>"#)
}

impl Export {
    pub fn new(api: &str) -> Self {
        Self { xml: format!("<rdc><header><driver>{api}</driver></header><chunks>"), blobs: Vec::new() }
    }

    pub fn call(&mut self, name: &str, contents: &str) {
        self.xml += &format!("<chunk name=\"{name}\">{contents}</chunk>\n");
    }

    pub fn bytes(&mut self, name: &str, bytes: &[u8]) -> String {
        self.blobs.push(bytes.to_vec());
        format!(r#"<buffer name="{name}" byteLength="{}">{}</buffer>"#, bytes.len(), self.blobs.len() - 1)
    }

    pub fn data(&mut self, name: &str, floats: &[f32]) -> String {
        self.bytes(name, bytemuck::cast_slice(floats))
    }

    pub fn blobs(&self) -> Blobs {
        let mut archive = ZipWriter::new(tempfile::tempfile().unwrap());
        for (index, bytes) in self.blobs.iter().enumerate() {
            archive.start_file(format!("{index:06}"), SimpleFileOptions::default()).unwrap();
            archive.write_all(bytes).unwrap();
        }
        Blobs::new(archive.finish().unwrap()).unwrap()
    }

    pub fn search(&self) -> Result<Capture, Cause> {
        let xml = self.xml.clone() + "</chunks></rdc>";
        search(Chunks::new(xml.as_bytes(), xml.len() as u64)?, self.blobs(), Known::default(), &Progress::default())
    }
}
