use super::parse;
use crate::lang::ada::syntax::{Body, Declaration, ExpressionKind, StatementKind, Unit};
use crate::lang::ada::typed::Origin;
use crate::source::{Diagnostic, FileId, Severity, decode};

fn read(text: &str) -> (Option<Unit>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let unit = parse(text, FileId::default(), Origin::Own, &mut diagnostics);
    diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
    (unit, diagnostics)
}

fn errors(text: &str) -> Vec<String> {
    read(text)
        .1
        .into_iter()
        .map(|error| error.message)
        .collect()
}

fn declaration(text: &str) -> Declaration {
    let (unit, errors) = read(text);
    unit.unwrap_or_else(|| panic!("{errors:?}")).declaration
}

/// Each refused declaration of a procedure, as its names and the cause.
fn refused(declarations: &str) -> Vec<String> {
    let text = format!("procedure P is {declarations}\nbegin null; end P;");
    let Declaration::Subprogram(subprogram) = declaration(&text) else {
        panic!("{text}")
    };
    let Body::Block(block) = subprogram.body else {
        panic!("{text}")
    };
    let describe = |declaration: &Declaration| match declaration {
        Declaration::Refused(what, ..) | Declaration::Unsupported(_, what, _) => {
            let names: Vec<_> = declaration.names().iter().map(|name| &*name.text).collect();
            Some(format!("{}: {what}", names.join(" ")))
        }
        _ => None,
    };
    block.declarations.iter().filter_map(describe).collect()
}

fn statements(statements: &str) -> Vec<StatementKind> {
    let text = format!("procedure P is begin {statements}\nend P;");
    let Declaration::Subprogram(subprogram) = declaration(&text) else {
        panic!("{text}")
    };
    let Body::Block(block) = subprogram.body else {
        panic!("{text}")
    };
    block
        .statements
        .into_iter()
        .map(|statement| statement.kind)
        .collect()
}

#[test]
fn legal_ada_is_no_syntax_error() {
    assert_eq!(errors(include_str!("tour.ada")), [""; 0]);
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_an_error() {
    let tour = include_str!("tour.ada").trim_end();
    for end in (0..tour.len()).step_by(7) {
        assert!(!errors(&tour[..end]).is_empty(), "{}", &tour[..end]);
    }
}

#[test]
fn a_pragma_or_a_clause_spoils_only_what_it_names() {
    for (remark, cause) in [
        ("pragma Volatile (x);", "X: the pragma `Volatile`"),
        ("pragma Import (C, X);", "X: an imported object"),
        (
            "pragma Export (Entity => X, Convention => C);",
            "X: an exported local object",
        ),
        (
            "pragma Linker_Section (X, \".rodata\");",
            "X: an object in a `Linker_Section`",
        ),
        ("for X'Address use Y'Address;", "X: a clause for `'Address`"),
        ("for X use at Y'Address;", "X: an address clause"),
        (
            "pragma Convention (Fortran, T);",
            "T: the convention `Fortran`",
        ),
        (
            "pragma Short_Circuit_And_Or;",
            ": the pragma `Short_Circuit_And_Or`",
        ),
    ] {
        let declarations = "type T is array (1 .. 2, 1 .. 2) of Integer; X : T; Y : T;";
        assert_eq!(refused(&format!("{declarations} {remark}")), [cause]);
    }
    assert_eq!(
        refused("type T is range 0 .. 9; for T'Size use 8; pragma Convention (C, T);"),
        [""; 0]
    );
}

#[test]
fn a_comment_never_becomes_code() {
    let read = statements("--# check X = 0; } X := 1; { check X = 1;\nnull;");
    assert!(
        matches!(
            &read[..],
            [
                StatementKind::Assert(_),
                StatementKind::Unsupported(_),
                StatementKind::Unsupported(_),
                StatementKind::Null
            ]
        ),
        "{read:?}"
    );
}

#[test]
fn an_annotation_out_of_place_is_refused() {
    let read = statements("X := 1 +\n--# check X = 0;\n2;");
    assert!(
        matches!(
            &read[..],
            [StatementKind::Assign(..), StatementKind::Unsupported(_)]
        ),
        "{read:?}"
    );
    assert_eq!(
        refused("procedure Q (X : T\n--# pre X > 0;\n);"),
        ["Q: the annotation `pre` in this place"]
    );
    assert_eq!(
        refused("procedure Q;\n--# pre X >"),
        ["Q: an annotation that cannot be read (expected an expression, found its end)"]
    );
}

#[test]
fn a_tick_is_told_from_a_character() {
    let [StatementKind::Assign(_, value)] = &statements("X := Character'(''');")[..] else {
        panic!()
    };
    let ExpressionKind::Qualified(_, operand) = &*value.kind else {
        panic!("{value:?}")
    };
    assert!(matches!(
        *operand.unbracketed().kind,
        ExpressionKind::Character('\'')
    ));
}

#[test]
fn simple_mistakes_are_all_reported() {
    let text = "procedure P is\nA : T := 0\nB : T := ;\nbegin\nA = 1;\nB := (A + 2;
        loop null; end if;\nend P;";
    assert_eq!(
        errors(text),
        [
            "expected `;` at the end of this line",
            "expected an expression, found `;`",
            "expected `:=` or `;`, found `=`",
            "expected `,`, `)` or an operator, found `;`",
            "expected `loop`, found `if`",
        ]
    );
}

#[test]
fn a_long_choice_is_not_nesting() {
    let chain = format!(
        "if X then null;{} end if;",
        " elsif X then null;".repeat(12_000)
    );
    let case = format!("case X is{} end case;", " when 1 => null;".repeat(12_000));
    assert_eq!(statements(&(chain + &case)).len(), 2);
    let deep = format!("procedure P is begin {}", "begin ".repeat(3_000));
    assert_eq!(errors(&deep), ["this is nested too deeply"]);
}

/// Prints the first error of each file under the folder `ADA_SOURCES` that is not parsed.
#[test]
#[ignore = "needs a folder of Ada sources"]
fn survey() {
    let folder = std::env::var("ADA_SOURCES").expect("a folder in ADA_SOURCES");
    let paths = walkdir::WalkDir::new(folder)
        .into_iter()
        .flatten()
        .map(|entry| entry.into_path());
    let mut count = 0;
    for path in paths.filter(|path| {
        path.is_file()
            && path
                .extension()
                .is_some_and(|it| it == "ads" || it == "adb")
    }) {
        count += 1;
        let Ok(text) = decode(&std::fs::read(&path).expect("a readable file")) else {
            println!("input {}", path.display());
            continue;
        };
        if let Some(error) = read(&text).1.first() {
            let line = text[..error.span.start].matches('\n').count() + 1;
            println!("{} {} {line} {}", error.code, path.display(), error.message);
        }
    }
    println!("{count} files");
    assert!(count > 0);
}
