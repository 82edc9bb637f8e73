//! The contents of a folder, indexed so that a name is found whatever its letter case or code page.
//!
//! A model names its textures in the code page of its author's computer. The files' own names may be in that code page,
//! in the DOS one that archives use, or in Unicode. A short name is too little to guess a code page from, so every
//! decoding is tried, and the files that exist decide between them.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use percent_encoding::percent_decode;
use unicode_normalization::UnicodeNormalization;

/// The most common code pages come first, because the first decoding that names a file wins.
#[rustfmt::skip]
static CODE_PAGES: [&Encoding; 31] = {
    use encoding_rs::*;
    [
        WINDOWS_1252, GB18030, SHIFT_JIS, EUC_KR, BIG5, WINDOWS_1251, WINDOWS_1250, WINDOWS_1253, WINDOWS_1254,
        WINDOWS_1255, WINDOWS_1256, WINDOWS_1257, WINDOWS_1258, WINDOWS_874, EUC_JP, KOI8_R, KOI8_U, MACINTOSH,
        X_MAC_CYRILLIC, ISO_8859_2, ISO_8859_3, ISO_8859_4, ISO_8859_5, ISO_8859_6, ISO_8859_7, ISO_8859_8, ISO_8859_10,
        ISO_8859_13, ISO_8859_14, ISO_8859_15, ISO_8859_16,
    ]
};
const DOS_CODE_PAGES: [u16; 12] = [437, 850, 866, 852, 720, 737, 775, 855, 857, 860, 862, 869];
/// No file system allows a path of more bytes than this.
const LONGEST_PATH: usize = 4096;

/// A file or a folder in a folder.
#[derive(Clone)]
pub struct Entry {
    pub path: PathBuf,
    /// The name's bytes as they are stored, in an unknown code page.
    pub name: Vec<u8>,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryKind {
    File,
    Folder,
}

/// The entries of one folder, indexed by name.
#[derive(Default)]
pub struct Listing {
    entries: Vec<Entry>,
    names: NameIndex,
    /// Set if the folder's permissions forbid listing it. Its files may still be opened by name.
    pub is_unreadable: bool,
}

impl Listing {
    pub fn new(entries: Vec<Entry>) -> Self {
        Self { names: NameIndex::new(&entries), entries, is_unreadable: false }
    }

    pub fn unreadable() -> Self {
        Self { is_unreadable: true, ..Self::default() }
    }

    /// If this is false, no file system would open `name` here, whatever its rules for letter case and accents.
    pub fn may_have(&self, name: &str) -> bool {
        self.is_unreadable || self.names.indices(&FoldedName::new(name), Trust::Unicode).next().is_some()
    }

    /// Returns the entry that has exactly this `name`, or else the likeliest one that has it in another spelling.
    pub fn find(&self, name: &str, folded: &FoldedName, trust: Trust) -> Option<&Path> {
        let mut matches = self.names.indices(folded, trust).map(|position| self.entries[position].path.as_path());
        let likeliest = matches.next()?;
        let is_exact = |path: &&Path| path.file_name() == Some(OsStr::new(name));
        Some(likeliest).filter(is_exact).or_else(|| matches.find(is_exact)).or(Some(likeliest))
    }
}

/// One way to decode a name.
pub struct Decoding {
    pub text: String,
    pub trust: Trust,
}

/// How likely a spelling is to be what was meant, from most to least.
///
/// Two doubtful spellings never match each other, because then almost any name could pass for another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Trust {
    /// The bytes are valid UTF-8, and were decoded as that.
    Unicode,
    /// The bytes are not valid UTF-8, so they must be in some legacy code page.
    Legacy,
    /// The name is valid as it is, and this spelling decodes it in another code page anyway.
    Doubtful,
}

/// Returns every spelling that a path in a model may stand for, the likeliest first.
///
/// `trust` is `Unicode` if the model is known to store the path as UTF-8.
pub fn spellings(reference: &str, trust: Trust) -> Vec<Decoding> {
    // Text that is not UTF-8 was decoded as Windows-1252, so encoding it again recovers the original bytes.
    let (narrow, _, is_lossy) = WINDOWS_1252.encode(reference);
    let written =
        [Some(reference.as_bytes()), (!is_lossy && trust != Trust::Unicode).then_some(&*narrow)].into_iter().flatten();
    let forms = written.filter(|bytes| bytes.len() <= LONGEST_PATH);
    let forms = forms.flat_map(|bytes| [Cow::from(percent_decode(bytes)), Cow::from(bytes)]);
    let mut spellings: Vec<Decoding> = forms.flat_map(|bytes| decodings(&bytes)).collect();
    for spelling in spellings.iter_mut().filter(|spelling| spelling.trust == Trust::Legacy) {
        spelling.trust = Trust::Doubtful;
    }
    spellings.sort_by_key(|spelling| spelling.trust);
    let mut seen = HashSet::new();
    spellings.retain(|spelling| seen.insert(spelling.text.clone()));
    spellings
}

/// Decodes `bytes` as UTF-8 and in every code page in which they are valid.
fn decodings(bytes: &[u8]) -> Vec<Decoding> {
    let unicode = str::from_utf8(bytes).ok().map(|text| Decoding { text: text.to_owned(), trust: Trust::Unicode });
    if bytes.is_ascii() {
        return unicode.into_iter().collect();
    }
    let trust = if unicode.is_some() { Trust::Doubtful } else { Trust::Legacy };
    let pages = CODE_PAGES.iter();
    let texts =
        pages.filter_map(|page| page.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned));
    let dos_texts =
        DOS_CODE_PAGES.iter().filter_map(|page| DECODING_TABLE_CP_MAP.get(page)?.decode_string_checked(bytes));
    unicode.into_iter().chain(texts.chain(dos_texts).map(|text| Decoding { text, trust })).collect()
}

/// A name in lower case and in Unicode normal form NFKC, so that it also matches the decomposed accents of macOS.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FoldedName(String);

impl FoldedName {
    pub fn new(name: &str) -> Self {
        Self(if name.is_ascii() { name.to_ascii_lowercase() } else { name.nfkc().collect::<String>().to_lowercase() })
    }
}

/// Maps every decoding of some entries' names to the indices of those entries.
#[derive(Default)]
pub struct NameIndex(HashMap<FoldedName, Vec<(Trust, usize)>>);

impl NameIndex {
    pub fn new(entries: &[Entry]) -> Self {
        let mut index = Self::default();
        for (position, entry) in entries.iter().enumerate() {
            for Decoding { text, trust } in decodings(&entry.name) {
                index.0.entry(FoldedName::new(&text)).or_default().push((trust, position));
            }
            // In an archive, the displayed name may be none of those decodings.
            if !entry.name.is_ascii()
                && let Some(shown) = entry.path.file_name().and_then(|name| name.to_str())
                && shown.as_bytes() != entry.name
            {
                index.0.entry(FoldedName::new(shown)).or_default().push((Trust::Legacy, position));
            }
        }
        for matches in index.0.values_mut() {
            matches.sort_by_key(|&(trust, _)| trust);
        }
        index
    }

    /// Returns the indices of the entries that match, the likeliest first.
    pub fn indices(&self, name: &FoldedName, trust: Trust) -> impl Iterator<Item = usize> + use<'_> {
        let matches = self.0.get(name).into_iter().flatten();
        matches.filter(move |(other, _)| trust.min(*other) != Trust::Doubtful).map(|&(_, position)| position)
    }
}
