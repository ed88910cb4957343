//! Whether limits on linear forms can all be met: the incremental simplex method of Dutertre and de
//! Moura.

use super::ratio::Ratio;
use super::{Form, FormId};
use num_bigint::BigInt;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The clauses and decisions from which something follows.
pub type Reasons = BTreeSet<usize>;

/// How many branches one search for integers may take, and how deep.
const MOST_BRANCHES: usize = 120;
const DEEPEST_BRANCH: usize = 16;

pub enum Failure {
    Contradiction(Reasons),
    Exhausted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    pub fn other(self) -> Side {
        if self == Side::Lower {
            Side::Upper
        } else {
            Side::Lower
        }
    }

    /// How a value that breaks a limit on this side compares with it.
    pub fn beyond(self) -> Ordering {
        if self == Side::Lower {
            Ordering::Less
        } else {
            Ordering::Greater
        }
    }
}

#[derive(Clone)]
pub struct Limit {
    pub value: BigInt,
    pub reasons: Rc<Reasons>,
}

struct Variable {
    value: Ratio,
    limits: [Option<Limit>; 2],
    /// With no row it is a column, and its value is an integer within its limits.
    row: Option<usize>,
    is_monomial: bool,
}

/// Coefficients of columns, in ascending order.
type Entries = Vec<(usize, Ratio)>;

struct Row {
    variable: usize,
    entries: Entries,
}

pub struct Simplex {
    forms: Rc<Vec<Form>>,
    /// A form gets a variable with its first limit, and costs nothing until then.
    slots: Vec<Option<usize>>,
    variables: Vec<Variable>,
    rows: Vec<Row>,
    replaced: Vec<(usize, Side, Option<Limit>)>,
    /// The work that is left, counted in entries touched.
    fuel: usize,
}

impl Simplex {
    pub fn new(fuel: usize) -> Self {
        Simplex {
            forms: Rc::default(),
            slots: Vec::new(),
            variables: Vec::new(),
            rows: Vec::new(),
            replaced: Vec::new(),
            fuel,
        }
    }

    /// `forms` start with those that it had.
    pub fn use_forms(&mut self, forms: Rc<Vec<Form>>) {
        self.slots.resize(forms.len(), None);
        self.forms = forms;
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Failure> {
        crate::clock::checkpoint();
        self.fuel = self.fuel.checked_sub(work).ok_or(Failure::Exhausted)?;
        Ok(())
    }

    pub fn value(&self, form: FormId) -> Ratio {
        match (self.slots[form], &self.forms[form]) {
            (Some(variable), _) => self.variables[variable].value.clone(),
            (None, Form::Monomial(_)) => Ratio::ZERO,
            (None, Form::Sum(sum)) => sum.iter().fold(Ratio::ZERO, |total, (part, by)| {
                &total + &(&self.value(*part) * &by.clone().into())
            }),
        }
    }

    pub fn limit(&self, form: FormId, side: Side) -> Option<&Limit> {
        self.limit_of(self.slots[form]?, side)
    }

    fn limit_of(&self, variable: usize, side: Side) -> Option<&Limit> {
        self.variables[variable].limits[side as usize].as_ref()
    }

    /// Grows with each limit that is set.
    pub fn mark(&self) -> usize {
        self.replaced.len()
    }

    pub fn undo_to(&mut self, mark: usize) {
        for (variable, side, limit) in self.replaced.drain(mark..).rev() {
            self.variables[variable].limits[side as usize] = limit;
        }
    }

    pub fn restrict(&mut self, form: FormId, side: Side, limit: Limit) -> Result<(), Failure> {
        let variable = self.variable(form);
        self.tighten(variable, side, limit)
    }

    fn tighten(&mut self, variable: usize, side: Side, limit: Limit) -> Result<(), Failure> {
        let is_beyond = |other: &Limit| other.value.cmp(&limit.value) == side.beyond();
        if self
            .limit_of(variable, side)
            .is_some_and(|old| !is_beyond(old))
        {
            return Ok(());
        }
        if let Some(other) = self
            .limit_of(variable, side.other())
            .filter(|other| is_beyond(other))
        {
            return Err(Failure::Contradiction(&*other.reasons | &*limit.reasons));
        }
        let Variable { value, row, .. } = &self.variables[variable];
        if row.is_none() && value.compare(&limit.value) == side.beyond() {
            self.shift(variable, &(&Ratio::from(limit.value.clone()) + &-value));
        }
        let old = self.variables[variable].limits[side as usize].replace(limit);
        self.replaced.push((variable, side, old));
        Ok(())
    }

    /// Finds fractions within all limits. Bland's rule, to take the first variable that will do,
    /// makes it end.
    pub fn check(&mut self) -> Result<(), Failure> {
        loop {
            self.spend(self.rows.len())?;
            let broken = self.rows.iter().enumerate().filter_map(|(place, row)| {
                let value = &self.variables[row.variable].value;
                let breaks = |side: Side| {
                    let limit = self.limit_of(row.variable, side)?;
                    (value.compare(&limit.value) == side.beyond()).then_some((
                        row.variable,
                        place,
                        side,
                        limit,
                    ))
                };
                breaks(Side::Lower).or_else(|| breaks(Side::Upper))
            });
            let Some((variable, place, side, limit)) =
                broken.min_by_key(|&(variable, ..)| variable)
            else {
                return Ok(());
            };
            let blocker = |(column, coefficient): &(usize, Ratio)| {
                let limit = self.limit_of(
                    *column,
                    if coefficient.is_positive() {
                        side.other()
                    } else {
                        side
                    },
                )?;
                self.variables[*column]
                    .value
                    .compare(&limit.value)
                    .is_eq()
                    .then_some(limit)
            };
            let entries = &self.rows[place].entries;
            let Some((column, coefficient)) = entries
                .iter()
                .find(|entry| blocker(entry).is_none())
                .cloned()
            else {
                let limits = entries.iter().filter_map(blocker).chain([limit]);
                return Err(Failure::Contradiction(
                    limits
                        .flat_map(|limit| limit.reasons.iter().copied())
                        .collect(),
                ));
            };
            let gap = &Ratio::from(limit.value.clone()) + &-&self.variables[variable].value;
            self.shift(column, &(&gap * &coefficient.inverse()));
            self.pivot(place, column, &coefficient)?;
        }
    }

    /// The furthest integer towards `side` that `form` can reach, by doubling and halving steps
    /// from one that it can.
    pub fn furthest(&mut self, form: FormId, side: Side, mut reached: BigInt) -> Option<BigInt> {
        const MOST_BITS: u16 = 256;
        let mut reaches = |value: BigInt| {
            let (mark, limit) = (
                self.mark(),
                Limit {
                    value,
                    reasons: Rc::default(),
                },
            );
            let result = self
                .restrict(form, side.other(), limit)
                .and_then(|()| self.check());
            self.undo_to(mark);
            if let Err(Failure::Exhausted) = result {
                None
            } else {
                Some(result.is_ok())
            }
        };
        let step = |bits: u16| BigInt::from(if side == Side::Upper { 1 } else { -1 }) << bits;
        let mut bits = 0;
        while reaches(&reached + step(bits))? {
            bits = Some((bits * 2).max(1)).filter(|&bits| bits <= MOST_BITS)?;
        }
        for bits in (0..bits).rev() {
            if reaches(&reached + step(bits))? {
                reached += step(bits);
            }
        }
        Some(reached)
    }

    pub fn is_integral(&self) -> bool {
        self.fractional().is_none()
    }

    /// Finds integers within all limits.
    pub fn check_integers(&mut self) -> Result<(), Failure> {
        self.branch(0, &mut { MOST_BRANCHES })
    }

    /// Branches on a row's variable less the nearest whole multiples of its columns. Unlike a
    /// branch on the variable itself, that sees at once that an even number is not odd.
    fn branch(&mut self, depth: usize, branches: &mut usize) -> Result<(), Failure> {
        self.check()?;
        let Some(row) = self.fractional() else {
            return Ok(());
        };
        *branches = branches
            .checked_sub(1)
            .filter(|_| depth < DEEPEST_BRANCH)
            .ok_or(Failure::Exhausted)?;
        let wholes = row
            .entries
            .iter()
            .map(|(column, coefficient)| (*column, -coefficient.round()));
        let sum: Vec<(usize, BigInt)> = wholes.chain([(row.variable, BigInt::ONE)]).collect();
        let rest = self.add_variable(&sum);
        let value = &self.variables[rest].value;
        let mut sides = [
            (Side::Upper, value.floor()),
            (Side::Lower, value.floor() + 1),
        ];
        if value.round() != value.floor() {
            sides.reverse();
        }
        let (decision, mut both) = (usize::MAX - depth, Some(Reasons::new()));
        for (side, value) in sides {
            let mark = self.mark();
            let limit = Limit {
                value,
                reasons: Rc::new([decision].into()),
            };
            let result = self
                .tighten(rest, side, limit)
                .and_then(|()| self.branch(depth + 1, branches));
            self.undo_to(mark);
            match result {
                Err(Failure::Contradiction(reasons)) if reasons.contains(&decision) => {
                    both.iter_mut().for_each(|both| {
                        both.extend(reasons.iter().filter(|&&reason| reason != decision))
                    });
                }
                Err(Failure::Exhausted) => both = None,
                settled => return settled,
            }
        }
        Err(both.map_or(Failure::Exhausted, Failure::Contradiction))
    }

    /// The shortest row of a monomial whose value is no integer.
    fn fractional(&self) -> Option<&Row> {
        let is_fractional =
            |variable: &Variable| variable.is_monomial && !variable.value.is_integer();
        self.rows
            .iter()
            .filter(|row| is_fractional(&self.variables[row.variable]))
            .min_by_key(|row| row.entries.len())
    }

    fn variable(&mut self, form: FormId) -> usize {
        if let Some(variable) = self.slots[form] {
            return variable;
        }
        let sum: Vec<(usize, BigInt)> = match &self.forms.clone()[form] {
            Form::Monomial(_) => Vec::new(),
            Form::Sum(sum) => sum
                .iter()
                .map(|(part, by)| (self.variable(*part), by.clone()))
                .collect(),
        };
        let variable = self.add_variable(&sum);
        *self.slots[form].insert(variable)
    }

    /// A row for a sum of variables, or a column if the sum is empty.
    fn add_variable(&mut self, sum: &[(usize, BigInt)]) -> usize {
        let (mut entries, mut value) = (Entries::new(), Ratio::ZERO);
        for (part, coefficient) in sum {
            let coefficient = Ratio::from(coefficient.clone());
            value = &value + &(&coefficient * &self.variables[*part].value);
            entries = match self.variables[*part].row {
                Some(place) => add_multiple(entries, &coefficient, &self.rows[place].entries),
                None => add_multiple(entries, &coefficient, &[(*part, BigInt::ONE.into())]),
            };
        }
        let (variable, row) = (
            self.variables.len(),
            (!sum.is_empty()).then_some(self.rows.len()),
        );
        self.variables.push(Variable {
            value,
            limits: [None, None],
            row,
            is_monomial: sum.is_empty(),
        });
        self.rows.extend(row.map(|_| Row { variable, entries }));
        variable
    }

    fn shift(&mut self, column: usize, by: &Ratio) {
        self.variables[column].value = &self.variables[column].value + by;
        for row in &self.rows {
            if let Ok(at) = row.entries.binary_search_by_key(&column, |entry| entry.0) {
                let value = &mut self.variables[row.variable].value;
                *value = &*value + &(&row.entries[at].1 * by);
            }
        }
    }

    /// Solves the row at `place` for `column`, and puts that into the other rows.
    fn pivot(&mut self, place: usize, column: usize, coefficient: &Ratio) -> Result<(), Failure> {
        let (leaving, inverse) = (self.rows[place].variable, coefficient.inverse());
        let mut others = std::mem::take(&mut self.rows[place].entries);
        others.retain(|entry| entry.0 != column);
        let solved = add_multiple(vec![(leaving, inverse.clone())], &-&inverse, &others);
        let mut work = 0;
        for row in &mut self.rows {
            if let Ok(at) = row.entries.binary_search_by_key(&column, |entry| entry.0) {
                let (_, factor) = row.entries.remove(at);
                row.entries = add_multiple(std::mem::take(&mut row.entries), &factor, &solved);
                work += 2 * solved.len();
            }
        }
        self.rows[place] = Row {
            variable: column,
            entries: solved,
        };
        self.variables[column].row = Some(place);
        self.variables[leaving].row = None;
        self.spend(work)
    }
}

/// `entries + factor * added`
fn add_multiple(entries: Entries, factor: &Ratio, added: &[(usize, Ratio)]) -> Entries {
    let mut sum = Entries::with_capacity(entries.len() + added.len());
    let mut entries = entries.into_iter().peekable();
    for (column, coefficient) in added {
        sum.extend(std::iter::from_fn(|| {
            entries.next_if(|entry| entry.0 < *column)
        }));
        let product = factor * coefficient;
        let total = match entries.next_if(|entry| entry.0 == *column) {
            Some((_, old)) => &old + &product,
            None => product,
        };
        if !total.is_zero() {
            sum.push((*column, total));
        }
    }
    sum.extend(entries);
    sum
}
