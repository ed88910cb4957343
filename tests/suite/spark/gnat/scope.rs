//! What a place in a trial may name, and how a rule's `{+directive}` changes that.

use super::types::{Id, Types};

#[derive(Clone)]
pub struct Object {
    pub name: String,
    pub subtype: Id,
    /// The name of the whole object of which this is a view.
    pub root: String,
    pub is_writable: bool,
    /// Whether it is a parameter of the trial, which each helper sees.
    pub is_outermost: bool,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub objects: Vec<Object>,
    /// The subtypes that the trial has declared.
    pub subtypes: Vec<Id>,
    /// What the place lies in, such as `loop` or `assertion`.
    pub flags: Vec<String>,
}

impl Scope {
    pub fn has(&self, flag: &str) -> bool {
        self.flags.iter().any(|found| found == flag)
    }

    pub fn declare(&mut self, name: &str, subtype: Id, is_writable: bool) -> &mut Object {
        self.objects.push(Object {
            name: name.to_owned(),
            subtype,
            root: name.to_owned(),
            is_writable,
            is_outermost: false,
        });
        self.objects.last_mut().unwrap()
    }

    /// Moves to the trial's declarative part, where helpers stand.
    pub fn leave_for_helper(&mut self) {
        self.objects.retain(|object| object.is_outermost);
        self.subtypes.clear();
        self.flags.retain(|flag| flag == "assertion");
    }

    /// Enters a function, which writes nothing outside itself.
    pub fn enter_function(&mut self) {
        for object in &mut self.objects {
            object.is_writable = false;
        }
        self.flags.push("function".to_owned());
    }

    /// Hides each view of an object that is passed to be written, since SPARK forbids aliasing.
    pub fn lend(&mut self, root: &str) {
        self.objects.retain(|object| object.root != root);
    }

    /// Lets each whole variable be named with `'Old` or `'Loop_Entry`.
    pub fn remember(&mut self, attribute: &str) {
        for object in self.objects.clone() {
            if object.is_writable && object.root == object.name {
                let name = format!("{}'{attribute}", object.name);
                self.declare(&name, object.subtype, false);
            }
        }
    }

    /// How much an object is favoured where one of the subtype is wanted. 0 if its type is another.
    pub fn fitness(object: &Object, wanted: Id, types: &Types) -> u32 {
        let (have, want) = (&types[object.subtype], &types[wanted]);
        if have.base != want.base {
            return 0;
        }
        let length = |&(low, high): &(i128, i128)| high - low;
        let is_array = types.is(wanted, "array");
        let likeness = match (&have.ends[..], &want.ends[..]) {
            ([], _) | (_, []) => 20,
            (have, want) if have == want => 60,
            (have, want) if is_array && have.iter().map(length).eq(want.iter().map(length)) => 15,
            ([have], [want]) if !is_array && have.0 <= 4 && want.0 <= 4 && have.1 > 0 => 5,
            _ => 1,
        };
        likeness * if object.is_outermost { 1 } else { 6 }
    }
}
