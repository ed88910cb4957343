//! The kinds of check, which are also the kinds of failure.

/// The ways in which a run can fail.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Range,
    Overflow,
    Index,
    Division,
    Assertion,
    Precondition,
    Postcondition,
    InvariantEntry,
    InvariantKept,
    Variant,
    Aliasing,
    Progress,
    Abort,
    Indefinite,
    /// A cell of an array is read, or handed back, before it has a value.
    Initialisation,
    Assumption,
    /// The syntax tree breaks a rule of the core. No front end lowers to such a tree.
    Malformed,
}

impl Kind {
    /// As reports spell it.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Range => "range",
            Kind::Overflow => "overflow",
            Kind::Index => "index",
            Kind::Division => "division",
            Kind::Assertion => "assertion",
            Kind::Precondition => "precondition",
            Kind::Postcondition => "postcondition",
            Kind::InvariantEntry => "invariant_entry",
            Kind::InvariantKept => "invariant_kept",
            Kind::Variant => "variant",
            Kind::Aliasing => "aliasing",
            Kind::Progress => "progress",
            Kind::Abort => "abort",
            Kind::Indefinite => "indefinite",
            Kind::Initialisation => "initialisation",
            Kind::Assumption => "assumption",
            Kind::Malformed => "malformed",
        }
    }
}
