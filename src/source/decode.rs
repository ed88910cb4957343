//! From bytes, as people's editors save them, to text.

use encoding_rs::{Encoding, WINDOWS_1252};

/// No larger file is read.
pub const LARGEST_FILE: usize = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Undecodable {
    #[error("the file is larger than the limit of {} MiB", LARGEST_FILE >> 20)]
    TooLarge,
    #[error("this is a binary file, or UTF-16 without a byte-order mark")]
    Binary,
}

/// Reads UTF-8, UTF-16 with a byte-order mark, or else Windows-1252, and ends every line in `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    if bytes.len() > LARGEST_FILE {
        return Err(Undecodable::TooLarge);
    }
    let text = match (Encoding::for_bom(bytes), std::str::from_utf8(bytes)) {
        (Some((encoding, _)), _) => encoding.decode_with_bom_removal(bytes).0,
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    if text.contains('\0') {
        return Err(Undecodable::Binary);
    }
    // DOS editors end a file with Ctrl-Z.
    Ok(text
        .trim_end_matches('\x1a')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "é\n× b\n";
        let utf16 = |order: fn(u16) -> [u8; 2]| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(order)
                .collect()
        };
        let saved: [Vec<u8>; 5] = [
            text.into(),
            "\u{feff}é\r\n× b\r\n".into(),
            b"\xe9\r\xd7 b\r".into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes).as_deref(), Ok(text));
        }
    }

    #[test]
    fn what_is_no_text_is_refused() {
        assert_eq!(decode(b"\x7fELF\x02\x01\0\0"), Err(Undecodable::Binary));
        assert_eq!(
            decode(&vec![b' '; LARGEST_FILE + 1]),
            Err(Undecodable::TooLarge)
        );
    }
}
