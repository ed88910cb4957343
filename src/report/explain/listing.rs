//! Source text, cut into the pieces that conditions are about.

use crate::source::{File, Span};
use serde::Serialize;
use std::collections::BTreeSet;

#[derive(Serialize)]
pub struct Listing<'a> {
    name: &'a str,
    lines: Vec<Vec<Piece<'a>>>,
}

#[derive(Serialize)]
struct Piece<'a> {
    text: &'a str,
    conditions: Vec<usize>,
}

impl<'a> Listing<'a> {
    /// `marks` are the places of the conditions in this file, with their numbers.
    pub fn new(file: &'a File, marks: &[(Span, usize)]) -> Self {
        let mut start = 0;
        let line = |text: &'a str| {
            let (first, last) = (start, start + text.trim_end_matches('\n').len());
            start += text.len();
            let here = Vec::from_iter(
                marks
                    .iter()
                    .filter(|(span, _)| span.start < last && first < span.end),
            );
            let ends = here
                .iter()
                .flat_map(|(span, _)| [span.start.max(first), span.end.min(last)]);
            let cuts = ends
                .chain([first, last])
                .filter(|&at| file.text.is_char_boundary(at));
            let cuts = Vec::from_iter(cuts.collect::<BTreeSet<usize>>());
            let piece = |pair: &[usize]| {
                let covering = here
                    .iter()
                    .filter(|(span, _)| span.start <= pair[0] && pair[1] <= span.end);
                Piece {
                    text: &file.text[pair[0]..pair[1]],
                    conditions: covering.map(|(_, number)| *number).collect(),
                }
            };
            cuts.windows(2).map(piece).collect()
        };
        Listing {
            name: &file.name,
            lines: file.text.split_inclusive('\n').map(line).collect(),
        }
    }
}
