//! Reads a ZIP archive in place: its list of files, and the bytes of each one on demand.

use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::PathBuf;
use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use zip::read::{ZipArchiveMetadata, ZipFileEntry, ZipReadOptions};
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::inputs::{self, OpenError};
use crate::platform::jobs::guard::without_panic;

/// Where an archive's own bytes are. An archive inside another has been unpacked to memory.
pub enum Storage {
    Disk(PathBuf),
    Memory(Vec<u8>),
}

/// An amount that mounting an archive would bring in. The caller compares it with a limit, to refuse ZIP bombs.
pub enum Usage {
    /// The number of files.
    Files(usize),
    /// The number of components in a file's path.
    Depth(usize),
    /// The size of all mounted archives on the disk, and the size that they unpack to.
    Bytes { stored: u64, unpacked: u64 },
}

trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

impl Storage {
    /// Opens a reader with a position of its own, so that several threads can unpack at once.
    fn reader(&self) -> Result<Box<dyn ReadSeek + '_>, OpenError> {
        Ok(match self {
            Self::Disk(path) => Box::new(BufReader::new(inputs::open(path)?.into_inner())),
            Self::Memory(bytes) => Box::new(Cursor::new(bytes.as_slice())),
        })
    }
}

pub(super) struct Archive {
    storage: Storage,
    /// The ZIP file's central directory.
    directory: Arc<ZipArchiveMetadata>,
    /// The archive's size on the disk, which is zero for one in memory.
    pub disk_bytes: u64,
    /// The total size that the directory declares. No file is unpacked past its declared size.
    pub unpacked_bytes: u64,
}

/// A regular file in an archive.
pub(super) struct Member {
    /// The path from the archive's root. It has no `..` or drive, so it cannot lead out of the archive.
    pub path: PathBuf,
    /// The path as the archive stores it, in an unknown code page.
    stored_path: Vec<u8>,
    /// The file's index in the central directory.
    index: usize,
}

impl Archive {
    /// Reads the central directory, and returns the archive with its regular files.
    pub fn open<E: From<OpenError>>(
        storage: Storage,
        check_limit: impl Fn(Usage) -> Result<(), E>,
    ) -> Result<(Self, Vec<Member>), E> {
        let read_directory = || Ok(ZipArchive::new(storage.reader()?).map_err(damaged)?.metadata());
        let directory = without_panic(read_directory).unwrap_or(Err(OpenError::Archive("the data is damaged")))?;
        check_limit(Usage::Files(directory.len()))?;

        let entries = (0..directory.len()).filter_map(|index| Some((index, directory.entry(index).ok()?)));
        let files: Vec<_> = entries.filter(|(_, entry)| entry.is_file()).collect();
        let code_page = guess_code_page(files.iter().map(|(_, file)| file.name_raw()));
        let members = files.iter().map(|(index, file)| Member::new(*index, file, code_page, &check_limit));
        let members = members.collect::<Result<_, E>>()?;

        let unpacked_bytes = files.iter().map(|(_, file)| file.size()).fold(0, u64::saturating_add);
        let disk_bytes = match &storage {
            Storage::Disk(path) => path.metadata().map_err(OpenError::Io)?.len(),
            Storage::Memory(_) => 0,
        };
        Ok((Self { storage, directory, disk_bytes, unpacked_bytes }, members))
    }

    /// Passes `read` the decompressed bytes of `member`, and their length.
    pub fn unpack<T, E: From<OpenError>>(
        &self,
        member: &Member,
        read: impl FnOnce(&mut dyn Read, u64) -> Result<T, E>,
    ) -> Result<T, E> {
        let entry = self.directory.entry(member.index).map_err(damaged)?;
        if entry.encrypted() {
            return Err(OpenError::Archive("it is locked with a password: unpack the archive first").into());
        }
        let methods = [CompressionMethod::STORE, CompressionMethod::DEFLATE, CompressionMethod::DEFLATE64];
        if !methods.contains(&entry.compression()) {
            return Err(OpenError::Archive("it is not compressed with Deflate: unpack the archive first").into());
        }
        let mut reader = self.storage.reader()?;
        let length = entry.size();
        let mut file = entry.with_reader(&mut reader, ZipReadOptions::new()).map_err(damaged)?;
        read(&mut MemberReader(&mut file), length)
    }
}

fn damaged(error: ZipError) -> OpenError {
    log::warn!("{error}");
    OpenError::Archive("it is a damaged or truncated ZIP archive, or one part of a split one")
}

/// Rewords a wrong checksum or a broken stream, because the `zip` crate's messages do not mention the archive.
struct MemberReader<'a>(&'a mut dyn Read);

impl Read for MemberReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| io::Error::other(format!("it is damaged in the archive ({error})")))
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
    fn new<E>(
        index: usize,
        file: &ZipFileEntry,
        code_page: &'static Encoding,
        check_limit: impl Fn(Usage) -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut member = Self { path: PathBuf::new(), stored_path: file.name_raw().to_owned(), index };
        let encoding = if str::from_utf8(&member.stored_path).is_ok() { UTF_8 } else { code_page };
        check_limit(Usage::Depth(member.stored_parts().count()))?;
        // A backslash that remains is half of a two-byte character, and must not act as a separator on Windows.
        let shown = |part| encoding.decode_without_bom_handling(part).0.replace('\\', "_");
        member.path = member.stored_parts().map(shown).collect();
        Ok(member)
    }

    /// Splits the stored path into components. Some Windows programs separate them with backslashes.
    pub fn stored_parts(&self) -> impl DoubleEndedIterator<Item = &[u8]> {
        let path = &self.stored_path;
        let is_unicode = str::from_utf8(path).is_ok();
        let is_separator = |at: usize| match path[at] {
            // In Shift JIS, GBK and Big5 this can be the second byte of a character.
            b'\\' => is_unicode || at == 0 || path[at - 1].is_ascii(),
            byte => byte == b'/',
        };
        let ends = (0..path.len()).filter(|&at| is_separator(at)).chain([path.len()]);
        let parts: Vec<_> = ends.scan(0, |start, end| Some(&path[std::mem::replace(start, end + 1)..end])).collect();
        parts.into_iter().filter(|part| !matches!(*part, [] | b"." | b".." | [_, b':']))
    }
}
