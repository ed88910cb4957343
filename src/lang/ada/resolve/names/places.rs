//! Places in the text. Time counts declarations, in the order in which they are met.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RegionId(pub(super) usize);

/// Where and when something was declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    pub region: RegionId,
    pub time: usize,
}

/// A place from which names are looked up. It sees what was declared before its horizon.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub region: RegionId,
    pub horizon: usize,
}

impl RegionId {
    pub const STANDARD: RegionId = RegionId(0);

    /// With all that has been declared by the time of the look-up.
    pub fn view(self) -> View {
        View {
            region: self,
            horizon: usize::MAX,
        }
    }
}
