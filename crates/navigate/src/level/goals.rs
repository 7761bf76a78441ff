//! The route to the nearest of many goals. They are tried in the order of lower bounds on their distances,
//! until the best route is within the bundle's bound of all that are left.

use crate::level::LevelSearch;
use crate::{Error, Path, Position};

impl LevelSearch<'_> {
    pub(crate) fn route_to_nearest(
        &mut self,
        from: Position,
        goals: &[Position],
    ) -> Result<Option<(usize, &Path)>, Error> {
        let (level, [start, end]) = (self.level, &mut self.ends);
        let island = level.locate_end(from, start)?;
        self.goals.clear();
        for (index, &goal) in goals.iter().enumerate() {
            if level.locate(goal, end)? == island {
                self.goals.push((self.pair_search.least([start, end]), index));
            }
        }
        self.goals.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (mut best, mut shortest) = (None, f64::INFINITY);
        for next in 0..self.goals.len() {
            let (least, index) = self.goals[next];
            if shortest <= self.pair_search.bound * least {
                break;
            }
            let length = self.length(from, goals[index])?.unwrap_or(f64::INFINITY);
            if length < shortest {
                (best, shortest) = (Some(index), length);
                std::mem::swap(&mut self.path, &mut self.best);
            }
        }
        Ok(best.map(|index| (index, &self.best)))
    }
}
