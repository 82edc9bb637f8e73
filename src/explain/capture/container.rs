//! The outside of an `.rdc` file: a header, and then sections that each state their length.

use std::cmp::Ordering;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::error::Cause;

pub const MAGIC: &[u8] = b"RDOC";

pub fn has_magic(path: &Path) -> io::Result<bool> {
    let mut start = Vec::new();
    File::open(path)?.take(MAGIC.len() as u64).read_to_end(&mut start)?;
    Ok(start == MAGIC)
}

/// Fails if the file ends before its sections do. RenderDoc would read on, and make zeros of what is missing.
pub fn check_whole(mut file: impl Read + Seek) -> Result<(), Cause> {
    const FILE_HEADER: usize = 32;
    const SECTION_HEADER: usize = 40;
    let length = file.seek(SeekFrom::End(0)).map_err(Cause::Unreadable)?;
    let mut read_at = |start: u64, bytes: &mut [u8]| {
        let end = start.saturating_add(bytes.len() as u64);
        if end > length {
            return Err(Cause::Truncated { length, needed: end });
        }
        file.seek(SeekFrom::Start(start)).and_then(|_| file.read_exact(bytes)).map_err(Cause::Unreadable)
    };

    let mut header = [0; FILE_HEADER];
    read_at(0, &mut header)?;
    let (version, mut end) = (little_endian(&header[8..12]), little_endian(&header[12..16]));
    // This layout is that of RenderDoc 1.x. What any other version makes of a file is left to RenderDoc.
    if version >> 8 != 1 {
        return Ok(());
    }
    loop {
        let mut section = [0; SECTION_HEADER];
        read_at(end, &mut section[..1])?;
        // A section that was added by hand is text, and states no length in this form.
        if section[0] == b'A' {
            return Ok(());
        }
        read_at(end, &mut section)?;
        let (data_length, name_length) = (little_endian(&section[8..16]), little_endian(&section[36..40]));
        end = (end + SECTION_HEADER as u64 + name_length).saturating_add(data_length);
        match end.cmp(&length) {
            Ordering::Less => {}
            Ordering::Equal => return Ok(()),
            Ordering::Greater => return Err(Cause::Truncated { length, needed: end }),
        }
    }
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;

    #[test]
    fn a_capture_that_ends_inside_its_header_or_a_section_is_truncated() {
        let mut file = [b"RDOC\0\0\0\0", &0x102_u32.to_le_bytes()[..], &50_u32.to_le_bytes(), &[0; 34]].concat();
        let mut section_ends = Vec::new();
        for length in [300_u64, 20] {
            file.extend([&[0; 8], &length.to_le_bytes(), &[0; 20][..], &5_u32.to_le_bytes(), b"name\0"].concat());
            file.extend(vec![7; length as usize]);
            section_ends.push(file.len());
        }
        for length in 0..=file.len() {
            assert_eq!(check_whole(Cursor::new(&file[..length])).is_ok(), section_ends.contains(&length), "{length}");
        }
    }
}
