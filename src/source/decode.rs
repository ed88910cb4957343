//! From bytes, as people's editors save them, to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
    let text = encoding_of(bytes).decode_with_bom_removal(bytes).0;
    if text.contains('\0') {
        return Err(Undecodable::Binary);
    }
    // DOS editors end a file with Ctrl-Z.
    Ok(text
        .trim_end_matches('\x1a')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// `text`, whose lines end in `\n`, as bytes that can follow `file`: in its encoding, and with the
/// line end that it first uses.
pub fn encode_like(file: &[u8], text: &str) -> Vec<u8> {
    let encoding = encoding_of(file);
    let saved = encoding.decode_with_bom_removal(file).0;
    let line_end = match saved.find(['\r', '\n']).map(|at| &saved[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    let text = text.replace('\n', line_end);
    // `encoding_rs` reads UTF-16, and does not write it.
    let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    match encoding {
        _ if encoding == UTF_16LE => utf16(u16::to_le_bytes),
        _ if encoding == UTF_16BE => utf16(u16::to_be_bytes),
        _ => encoding.encode(&text).0.into_owned(),
    }
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(bytes), std::str::from_utf8(bytes)) {
        (Some((encoding, _)), _) => encoding,
        (None, Ok(_)) => UTF_8,
        (None, Err(_)) => WINDOWS_1252,
    }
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
            let more = encode_like(&bytes, text);
            assert!(
                bytes.ends_with(&more) && bytes.len() <= more.len() + 3,
                "{bytes:?}"
            );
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
