//! Many short lists in one allocation.

use std::ops::{Index, IndexMut, Range};

/// A list of lists, stored end to end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rows<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Rows<T> {
    /// Appends a row.
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.starts.push(self.items.len());
    }

    /// Joins rows that were made apart.
    pub(crate) fn concat(rows: &[Vec<T>]) -> Self
    where
        T: Clone,
    {
        Self::cut(rows.concat(), rows.iter().map(Vec::len))
    }

    /// Rows of these lengths, to be written in place.
    pub(crate) fn filled(lengths: impl Iterator<Item = usize> + Clone) -> Self
    where
        T: Clone + Default,
    {
        Self::cut(vec![T::default(); lengths.clone().sum()], lengths)
    }

    pub(crate) fn rows_mut(&mut self) -> Vec<&mut [T]> {
        let mut rest = &mut self.items[..];
        self.starts.windows(2).filter_map(|ends| rest.split_off_mut(..ends[1] - ends[0])).collect()
    }

    /// Sorts items into `rows` rows by the number that comes with each, keeping their order.
    pub fn group(rows: usize, items: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Copy + Default,
    {
        let mut starts = vec![0; rows + 1];
        items.clone().for_each(|(row, _)| starts[row + 1] += 1);
        for row in 0..rows {
            starts[row + 1] += starts[row];
        }
        let (mut next, mut grouped) = (starts.clone(), vec![T::default(); starts[rows]]);
        items.for_each(|(row, item)| {
            grouped[next[row]] = item;
            next[row] += 1;
        });
        Self { starts, items: grouped }
    }

    /// Cuts `items` into rows of these lengths.
    pub fn cut(items: Vec<T>, lengths: impl IntoIterator<Item = usize>) -> Self {
        let mut starts = vec![0];
        for length in lengths {
            starts.push(starts[starts.len() - 1] + length);
        }
        debug_assert_eq!(starts.last(), Some(&items.len()));
        Self { starts, items }
    }

    /// How many rows there are.
    pub fn row_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where a row lies in [`Self::items`].
    #[inline]
    pub fn range(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// The row that holds this place of [`Self::items`].
    pub fn row_of(&self, item: usize) -> usize {
        self.starts.partition_point(|&start| start <= item) - 1
    }

    /// All rows, end to end.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The rows in order.
    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }
}

impl<T> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.items[self.range(row)]
    }
}

impl<T, Row: IntoIterator<Item = T>> FromIterator<Row> for Rows<T> {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        let mut all = Self::default();
        rows.into_iter().for_each(|row| all.push(row));
        all
    }
}

impl<T> IndexMut<usize> for Rows<T> {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        let range = self.range(row);
        &mut self.items[range]
    }
}
