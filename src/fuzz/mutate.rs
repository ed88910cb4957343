//! Changes to a program's text, and undoing those that do not matter.

use fastrand::Rng;

/// What no program in the repository has, with a space between.
const ODD: &str = "0 -1 2147483648 9223372036854775808 340282366920938463463374607431768211456 1e9 1E-1 16#F# 37#1# 0x \
    1_ 1.5 ** ^ ( ) [ ] { } (* *) -- --# // \" ' ''' \"\" ; , . .. : => <> ~ % $ # ? é ß İ 👻 ∀ ≤ ¬ × \u{a0} \u{200b} \
    \u{301} \u{202e} \u{2028} \t \r \x0c \x1b \\ _ fun Type Z S O main program";

/// Words, numbers, runs of signs and runs of space. Together they are the text.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let goes_on = |c| class(first).is_some() && class(c) == class(first);
        let after = rest[first.len_utf8()..].trim_start_matches(goes_on);
        tokens.push(&rest[..rest.len() - after.len()]);
        rest = after;
    }
    tokens
}

fn class(c: char) -> Option<u8> {
    let classes = [
        c.is_alphanumeric() || c == '_',
        c.is_whitespace(),
        "<>=/\\&|:+-*.".contains(c),
    ];
    classes.iter().position(|&is| is).map(|place| place as u8)
}

/// `text` with one change, which may take a part of `donor`.
pub fn mutate(text: &str, donor: &str, random: &mut Rng) -> String {
    let by_lines = random.u8(..4) == 0;
    let split = |text| {
        if by_lines {
            str::split_inclusive(text, '\n').collect()
        } else {
            tokens(text)
        }
    };
    let mut parts: Vec<&str> = split(text);
    let given: Vec<&str> = split(if random.bool() { donor } else { text });
    let solid = |parts: &[&str]| {
        Vec::from_iter((0..parts.len()).filter(|&at| !parts[at].trim().is_empty()))
    };
    let (Some(at), Some(from)) = (random.choice(solid(&parts)), random.choice(solid(&given)))
    else {
        return donor.to_owned();
    };
    let mut stretch = |start: usize, length: usize| start..length.min(start + random.usize(1..=5));
    let (here, there) = (stretch(at, parts.len()), stretch(from, given.len()));
    let odd = random
        .choice(Vec::from_iter(ODD.split(' ')))
        .unwrap_or_default();
    match random.u8(..12) {
        0 => drop(parts.drain(here)),
        1 => drop(parts.splice(at..at, given[there].to_vec())),
        2 => drop(parts.splice(here, given[there].to_vec())),
        3 => drop(parts.splice(at..at, parts[here].repeat(random.usize(1..40)))),
        4 => parts.insert(at, odd),
        5 | 6 => parts[at] = odd,
        // A like for a like gets past the parser.
        _ => {
            let kind = |part: &str| {
                part.trim()
                    .chars()
                    .next()
                    .map(|c| (class(c), c.is_numeric(), c.is_uppercase()))
            };
            let alike = Vec::from_iter(given.iter().filter(|part| kind(part) == kind(parts[at])));
            parts[at] = random.choice(alike).unwrap_or(&odd);
        }
    }
    parts.concat()
}

/// Drops lines, and then tokens, for as long as the text still `matters`.
pub fn reduce(text: &str, matters: impl Fn(&str) -> bool) -> String {
    let drop_some = |mut parts: Vec<&str>| {
        for length in [8, 3, 2, 1] {
            for at in (0..parts.len()).rev() {
                let fewer = [
                    &parts[..at.min(parts.len())],
                    parts.get(at + length..).unwrap_or_default(),
                ]
                .concat();
                if fewer.len() < parts.len() && matters(&fewer.concat()) {
                    parts = fewer;
                }
            }
        }
        parts.concat()
    };
    drop_some(tokens(&drop_some(text.split_inclusive('\n').collect())))
}
