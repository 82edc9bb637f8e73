//! Matches file names whose code page nobody recorded.
//!
//! A model names its textures in the code page of its author's computer. Their own names may be in that one, in the DOS
//! one that archives use, or in Unicode. A short name is too little to guess from, so every reading is tried, and the
//! files that exist decide.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use encoding_rs::{Encoding, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use percent_encoding::percent_decode;
use unicode_normalization::UnicodeNormalization;

use super::entry::Entry;

/// The commonest first, since the first reading that names a file wins.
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
/// No file system has a longer path.
const LONGEST_PATH: usize = 4096;

/// One way to read a name.
pub struct Spelling {
    pub text: String,
    pub trust: Trust,
}

/// Two doubtful spellings never match each other, or any name might pass for another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Trust {
    /// The bytes are UTF-8.
    Unicode,
    /// They are not, so they must be in some code page.
    Legacy,
    /// They read well as they are, and this is another reading.
    Doubtful,
}

/// What a path in a model may mean, the likeliest first. `trust` is `Unicode` if it is known to be written so.
pub fn spellings(reference: &str, trust: Trust) -> Vec<Spelling> {
    // Text that is not UTF-8 was read as Windows-1252, which gives back every byte.
    let (narrow, _, is_lossy) = WINDOWS_1252.encode(reference);
    let written =
        [Some(reference.as_bytes()), (!is_lossy && trust != Trust::Unicode).then_some(&*narrow)].into_iter().flatten();
    let forms = written.filter(|bytes| bytes.len() <= LONGEST_PATH);
    let forms = forms.flat_map(|bytes| [Cow::from(percent_decode(bytes)), Cow::from(bytes)]);
    let mut spellings: Vec<Spelling> = forms.flat_map(|bytes| readings(&bytes)).collect();
    for spelling in spellings.iter_mut().filter(|spelling| spelling.trust == Trust::Legacy) {
        spelling.trust = Trust::Doubtful;
    }
    spellings.sort_by_key(|spelling| spelling.trust);
    let mut seen = HashSet::new();
    spellings.retain(|spelling| seen.insert(spelling.text.clone()));
    spellings
}

fn readings(bytes: &[u8]) -> Vec<Spelling> {
    let unicode = str::from_utf8(bytes).ok().map(|text| Spelling { text: text.to_owned(), trust: Trust::Unicode });
    if bytes.is_ascii() {
        return unicode.into_iter().collect();
    }
    let trust = if unicode.is_some() { Trust::Doubtful } else { Trust::Legacy };
    let pages = CODE_PAGES.iter();
    let texts =
        pages.filter_map(|page| page.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned));
    let dos_texts =
        DOS_CODE_PAGES.iter().filter_map(|page| DECODING_TABLE_CP_MAP.get(page)?.decode_string_checked(bytes));
    unicode.into_iter().chain(texts.chain(dos_texts).map(|text| Spelling { text, trust })).collect()
}

/// A name without what differs between two typings of it: letter case, and how macOS stores accents.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FoldedName(String);

impl FoldedName {
    pub fn new(name: &str) -> Self {
        Self(if name.is_ascii() { name.to_ascii_lowercase() } else { name.nfkc().collect::<String>().to_lowercase() })
    }
}

/// Finds things by any reading of their names.
#[derive(Default)]
pub struct NameIndex(HashMap<FoldedName, Vec<(Trust, usize)>>);

impl NameIndex {
    pub fn new(entries: &[Entry]) -> Self {
        let mut index = Self::default();
        for (place, entry) in entries.iter().enumerate() {
            for Spelling { text, trust } in readings(&entry.name) {
                index.0.entry(FoldedName::new(&text)).or_default().push((trust, place));
            }
            // In an archive, the name that is shown may be none of those readings.
            if !entry.name.is_ascii()
                && let Some(shown) = entry.path.file_name().and_then(|name| name.to_str())
                && shown.as_bytes() != entry.name
            {
                index.0.entry(FoldedName::new(shown)).or_default().push((Trust::Legacy, place));
            }
        }
        index.0.values_mut().for_each(|places| places.sort_by_key(|&(trust, _)| trust));
        index
    }

    /// The places of the names that match, the likeliest first.
    pub fn places(&self, name: &FoldedName, trust: Trust) -> impl Iterator<Item = usize> + use<'_> {
        let matches = self.0.get(name).into_iter().flatten();
        matches.filter(move |(other, _)| trust.min(*other) != Trust::Doubtful).map(|&(_, place)| place)
    }
}
