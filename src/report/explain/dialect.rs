//! How each language spells formulas and statements. In a pattern, `$1` stands for the part that
//! varies.

use crate::lang::Language;

pub struct Dialect {
    pub language: Language,
    pub truths: [&'static str; 2],
    pub unequal: &'static str,
    pub not: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    pub implies: &'static str,
    pub iff: &'static str,
    pub modulo: &'static str,
    pub power: &'static str,
    pub index: [&'static str; 2],
    /// A variable's value on entry.
    pub old: &'static str,
    /// What opens a conditional, stands between its branches, and closes it.
    pub branch: [&'static str; 3],
    pub repeat: [&'static str; 2],
    /// A loop that only an exit ends.
    pub forever: &'static str,
    pub assert: &'static str,
    pub abort: &'static str,
}

const WHILE: Dialect = Dialect {
    language: Language::While,
    truths: ["false", "true"],
    unequal: "!=",
    not: "!",
    and: "&&",
    or: "||",
    implies: "=>",
    iff: "<=>",
    modulo: "%",
    power: "^",
    index: ["[", "]"],
    old: "$1₀",
    branch: ["if $1 then", "else", ""],
    repeat: ["while $1 do", ""],
    forever: "while true do",
    assert: "assert $1",
    abort: "abort",
};

const IFC: Dialect = Dialect {
    language: Language::Ifc,
    unequal: "/=",
    not: "~",
    and: "/\\",
    or: "\\/",
    branch: ["if $1 {", "} else {", "}"],
    repeat: ["while $1 {", "}"],
    assert: "#{$1}",
    abort: "violate",
    ..WHILE
};

const SUNRISE: Dialect = Dialect {
    language: Language::Sunrise,
    unequal: "<>",
    implies: "==>",
    old: "^$1",
    branch: ["if $1 then", "else", "fi"],
    repeat: ["while $1 do", "od"],
    abort: "abort",
    ..IFC
};

const NIL: Dialect = Dialect {
    language: Language::Nil,
    unequal: "<>",
    and: "&",
    or: "|",
    implies: "->",
    iff: "<->",
    modulo: "mod",
    ..WHILE
};

const MSPARK: Dialect = Dialect {
    language: Language::Mspark,
    truths: ["False", "True"],
    unequal: "/=",
    not: "not ",
    and: "and",
    or: "or",
    modulo: "mod",
    power: "**",
    index: ["(", ")"],
    old: "$1'Old",
    branch: ["if $1 then", "else", "end if"],
    repeat: ["while $1 loop", "end loop"],
    forever: "loop",
    ..WHILE
};

const SPARK: Dialect = Dialect {
    language: Language::Spark,
    iff: "=",
    assert: "pragma Assert ($1)",
    ..MSPARK
};

impl Dialect {
    pub fn of(language: Language) -> &'static Dialect {
        match language {
            Language::Mspark => &MSPARK,
            Language::Spark => &SPARK,
            Language::Ifc => &IFC,
            Language::While => &WHILE,
            Language::Sunrise => &SUNRISE,
            Language::Nil => &NIL,
        }
    }

    pub fn is_ada(&self) -> bool {
        matches!(self.language, Language::Mspark | Language::Spark)
    }
}
