//! One ZIP archive: its list of files, and each one's bytes.

use std::io::{BufReader, Cursor, Read, Seek};
use std::path::PathBuf;
use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use zip::read::{ZipArchiveMetadata, ZipFileEntry, ZipReadOptions};
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::disk;
use crate::load::error::{Fault, Result, require};
use crate::load::guard::guarded;
use crate::load::limits;

/// Where an archive's own bytes are. One inside another has been unpacked to memory.
pub enum Store {
    Disk(PathBuf),
    Memory(Vec<u8>),
}

trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

impl Store {
    /// Each has its own position, so that threads can unpack side by side.
    fn reader(&self) -> Result<Box<dyn Seekable + '_>> {
        Ok(match self {
            Self::Disk(path) => Box::new(BufReader::new(disk::open(path)?.into_inner())),
            Self::Memory(bytes) => Box::new(Cursor::new(bytes.as_slice())),
        })
    }
}

pub struct Archive {
    store: Store,
    directory: Arc<ZipArchiveMetadata>,
    /// Zero for one inside another.
    pub disk_bytes: u64,
    /// As its directory declares. No file is unpacked past what it declares.
    pub unpacked_bytes: u64,
}

/// A regular file in an archive.
pub struct Member {
    /// From the archive's top, which it never leaves.
    pub path: PathBuf,
    stored_path: Vec<u8>,
    index: usize,
}

impl Archive {
    pub fn open(store: Store) -> Result<(Self, Vec<Member>)> {
        let directory = guarded(|| Ok(ZipArchive::new(store.reader()?).map_err(damaged)?.metadata()))?;
        limits::DOWNLOAD_FILES.check(directory.len())?;
        let entries = (0..directory.len()).filter_map(|index| Some((index, directory.entry(index).ok()?)));
        let files: Vec<_> = entries.filter(|(_, entry)| entry.is_file()).collect();
        let code_page = guess_code_page(files.iter().map(|(_, file)| file.name_raw()));
        let members = files.iter().map(|(index, file)| Member::new(*index, file, code_page)).collect::<Result<_>>()?;
        let unpacked_bytes = files.iter().map(|(_, file)| file.size()).fold(0, u64::saturating_add);
        let disk_bytes = if let Store::Disk(path) = &store { path.metadata()?.len() } else { 0 };
        Ok((Self { store, directory, disk_bytes, unpacked_bytes }, members))
    }

    /// Lends `read` the bytes of `member`, and their number.
    pub fn unpack<T>(&self, member: &Member, read: impl FnOnce(&mut dyn Read, u64) -> Result<T>) -> Result<T> {
        let entry = self.directory.entry(member.index).map_err(damaged)?;
        require!(!entry.encrypted(), "it is locked with a password: unpack the archive first");
        let methods = [CompressionMethod::STORE, CompressionMethod::DEFLATE, CompressionMethod::DEFLATE64];
        require!(methods.contains(&entry.compression()), "it is not compressed with Deflate: unpack the archive first");
        let (mut reader, length) = (self.store.reader()?, entry.size());
        let mut file = entry.with_reader(&mut reader, ZipReadOptions::new()).map_err(damaged)?;
        read(&mut Checked(&mut file), length)
    }
}

fn damaged(error: ZipError) -> Fault {
    log::warn!("{error}");
    Fault::invalid("it is a damaged or truncated ZIP archive, or one part of a split one")
}

/// Blames the archive for a wrong checksum or a broken stream, whose own messages do not.
struct Checked<'a>(&'a mut dyn Read);

impl Read for Checked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(buffer).map_err(|error| std::io::Error::other(format!("it is damaged in the archive ({error})")))
    }
}

/// An archive does not say which code page its names are in. The guess only decides how they are shown.
fn guess_code_page<'a>(names: impl Iterator<Item = &'a [u8]>) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for name in names.filter(|name| str::from_utf8(name).is_err()) {
        detector.feed(name, false);
        detector.feed(b"\n", false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

impl Member {
    fn new(index: usize, file: &ZipFileEntry, code_page: &'static Encoding) -> Result<Self> {
        let mut member = Self { path: PathBuf::new(), stored_path: file.name_raw().to_owned(), index };
        let encoding = if str::from_utf8(&member.stored_path).is_ok() { UTF_8 } else { code_page };
        limits::DOWNLOAD_DEPTH.check(member.stored_parts().count())?;
        // A backslash that is left is half of a letter, and must not part a path on Windows.
        let shown = |part| encoding.decode_without_bom_handling(part).0.replace('\\', "_");
        member.path = member.stored_parts().map(shown).collect();
        Ok(member)
    }

    /// The names along its path, as bytes. Some Windows programs part them with backslashes.
    pub fn stored_parts(&self) -> impl DoubleEndedIterator<Item = &[u8]> {
        let path = &self.stored_path;
        let is_unicode = str::from_utf8(path).is_ok();
        let parts_names = |at: usize| match path[at] {
            // In Shift JIS, GBK and Big5 this can be the second byte of a letter.
            b'\\' => is_unicode || at == 0 || path[at - 1].is_ascii(),
            byte => byte == b'/',
        };
        let ends = (0..path.len()).filter(|&at| parts_names(at)).chain([path.len()]);
        let parts: Vec<_> = ends.scan(0, |start, end| Some(&path[std::mem::replace(start, end + 1)..end])).collect();
        parts.into_iter().filter(|part| !matches!(*part, [] | b"." | b".." | [_, b':']))
    }
}
