//! The ordered list that a sweep keeps. It is held in short blocks, so an insertion moves little.

const LONGEST_BLOCK: usize = 64;

/// A list that is searched by a predicate and edited at a [`Cursor`].
pub(super) struct Status<T> {
    /// Never empty; a block is empty only if it is the only one.
    blocks: Vec<Vec<T>>,
}

/// A gap between two items. It is valid until the list changes.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    block: usize,
    offset: usize,
}

impl<T: Copy> Status<T> {
    pub(super) fn new() -> Self {
        Self { blocks: vec![Vec::new()] }
    }

    /// The gap after the leading items for which `is_before` holds.
    pub(super) fn seek(&self, is_before: impl Fn(&T) -> bool) -> Cursor {
        let block = self.blocks[1..].partition_point(|block| is_before(&block[0]));
        Cursor { block, offset: self.blocks[block].partition_point(is_before) }
    }

    /// The item just before a gap that [`Self::seek`] found.
    pub(super) fn before(&self, cursor: Cursor) -> Option<&T> {
        self.blocks[cursor.block][..cursor.offset].last()
    }

    /// The items after the gap.
    pub(super) fn after(&self, cursor: Cursor) -> impl Iterator<Item = &T> {
        let later = self.blocks[cursor.block + 1..].iter().flatten();
        self.blocks[cursor.block][cursor.offset..].iter().chain(later)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        self.blocks.iter().flatten()
    }

    /// Puts `new` in the place of the `old` items after the gap.
    pub(super) fn replace(&mut self, cursor: Cursor, old: usize, new: &[T]) {
        let Cursor { block, offset } = cursor;
        while self.blocks[block].len() < offset + old {
            let next = self.blocks.remove(block + 1);
            self.blocks[block].extend(next);
        }
        let items = &mut self.blocks[block];
        if old == new.len() {
            items[offset..offset + old].copy_from_slice(new);
            return;
        }
        items.splice(offset..offset + old, new.iter().copied());
        if items.len() > LONGEST_BLOCK {
            let upper = items.split_off(items.len() / 2);
            self.blocks.insert(block + 1, upper);
        } else if items.is_empty() && self.blocks.len() > 1 {
            self.blocks.remove(block);
        }
    }

    pub(super) fn retain(&mut self, keep: impl Fn(&T) -> bool) {
        self.blocks.retain_mut(|block| {
            block.retain(&keep);
            !block.is_empty()
        });
        if self.blocks.is_empty() {
            self.blocks.push(Vec::new());
        }
    }
}
