//! The ids by which the typed tree refers to its tables.

macro_rules! ids {
    ($($(#[$meaning:meta])* $id:ident),*) => {$(
        $(#[$meaning])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub usize);
    )*};
}

ids!(
    ObjectId,
    SubprogramId,
    PackageId,
    StateId,
    UnitId,
    /// No two loops of a tree have the same.
    LoopId
);
