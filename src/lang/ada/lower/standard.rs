//! The predefined names.

use super::{Lowering, unsupported};
use crate::ir::{Literals, Range};
use crate::lang::ada::scope::{Entity, ScopeId};
use crate::lang::ada::syntax::Name;
use crate::lang::ada::types::{Scalar, Shape, TypeId, signed};
use crate::lang::ada::value::Value;
use crate::source::Span;

/// With GNAT's sizes on x86-64.
const INTEGERS: [(&str, u32); 5] = [
    ("Short_Short_Integer", 8),
    ("Short_Integer", 16),
    ("Long_Integer", 64),
    ("Long_Long_Integer", 64),
    ("Long_Long_Long_Integer", 128),
];

const CONTROL_CHARACTERS: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US";

impl<'a> Lowering<'a> {
    pub fn declare_standard(&mut self) {
        let natural =
            self.types
                .narrowed("Natural", TypeId::INTEGER, Range::new(0, i32::MAX), None);
        let mut types = vec![
            TypeId::BOOLEAN,
            TypeId::CHARACTER,
            TypeId::INTEGER,
            TypeId::POSITIVE,
            natural,
        ];
        self.predefine("False", Entity::Literal(TypeId::BOOLEAN, 0));
        self.predefine("True", Entity::Literal(TypeId::BOOLEAN, 1));
        if self.is_spark() {
            types.push(TypeId::STRING);
            for (name, bits) in INTEGERS {
                types.push(self.types.add(
                    name,
                    Shape::Scalar(Scalar::new(signed(bits), Literals::Numbers)),
                ));
            }
            self.predefine("Standard", Entity::Package(ScopeId::STANDARD));
            self.declare_ascii();
        } else {
            self.declare_big_integers();
        }
        types.into_iter().for_each(|ty| self.predefine_type(ty));
    }

    pub fn declare_big_integers(&mut self) {
        self.predefine_type(TypeId::BIG_INTEGER);
        let subtypes = [("Big_Natural", Some(0)), ("Big_Positive", Some(1))];
        for (name, low) in subtypes
            .into_iter()
            .take(if self.is_spark() { 2 } else { 1 })
        {
            let ty = self.types.narrowed(
                name,
                TypeId::BIG_INTEGER,
                Range {
                    low: low.map(Into::into),
                    high: None,
                },
                None,
            );
            self.predefine_type(ty);
        }
    }

    fn declare_ascii(&mut self) {
        let ascii = self.scopes.open(self.view, None);
        self.predefine("ASCII", Entity::Package(ascii));
        self.viewing(ascii.whole(), |this| {
            for (code, name) in CONTROL_CHARACTERS
                .split(' ')
                .enumerate()
                .chain([(127, "DEL")])
            {
                this.predefine(
                    name,
                    Entity::Value(
                        Value::literal(TypeId::CHARACTER, code, Span::default()),
                        Value::CONSTANT,
                    ),
                );
            }
        });
    }

    fn predefine_type(&mut self, ty: TypeId) {
        self.predefine(&self.types[ty].name.clone(), Entity::Type(ty));
    }

    fn predefine(&mut self, name: &str, entity: Entity<'a>) {
        self.declare(
            &Name {
                text: name.to_owned(),
                span: Span::default(),
            },
            entity,
        );
    }
}

/// Refuses the names of Ada's package `Standard` that are outside the subset.
pub fn refuse_predefined(name: &Name) -> crate::lang::shared::Checked<()> {
    let kind = match name.key().as_str() {
        "float" | "short_float" | "long_float" | "long_long_float" => "floating-point type",
        "duration" => "fixed-point type",
        "wide_character" | "wide_wide_character" | "wide_string" | "wide_wide_string" => "type",
        "constraint_error" | "program_error" | "storage_error" | "tasking_error" => "exception",
        _ => return Ok(()),
    };
    unsupported(&format!("the {kind} `{}`", name.text), name.span)
}
