//! Which rows a view lists, and which of them is selected.

use super::{App, StarStory, View};
use crate::mission::ResolvedKey;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sort {
    key: usize,
    is_reversed: bool,
}

type SortKey = (&'static str, fn(&StarStory) -> f64);

const SORT_KEYS: [SortKey; 5] = [
    ("completeness", |star| -star.completeness()),
    ("date", StarStory::first_planned_day),
    ("time", |star| -star.integration_days()),
    ("distance", |star| star.target.star.distance_pc),
    ("brightness", |star| star.target.star.v_mag),
];

impl Sort {
    pub(super) fn next(self) -> Self {
        Self { key: (self.key + 1) % SORT_KEYS.len(), is_reversed: false }
    }

    pub(super) fn reversed(self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self }
    }

    pub(crate) fn describe(self) -> String {
        format!("by {}{}", SORT_KEYS[self.key].0, if self.is_reversed { ", reversed" } else { "" })
    }
}

impl App {
    /// The Star view steps through the list that it was opened from.
    pub(crate) fn listed_stars(&self) -> Vec<&StarStory> {
        let wanted = self.star_filter.to_lowercase();
        let matches = |star: &&StarStory| {
            wanted.is_empty()
                || star.target.star.names.all().any(|name| name.to_lowercase().contains(&wanted))
        };
        let mut stars: Vec<_> =
            self.story.iter().flat_map(|story| &story.stars).filter(matches).collect();
        let mut sort_by =
            |key: &dyn Fn(&StarStory) -> f64| stars.sort_by(|a, b| key(a).total_cmp(&key(b)));
        match if self.view == View::Star { self.came_from } else { self.view } {
            View::Plan => sort_by(&|star| {
                SORT_KEYS[self.sort.key].1(star) * if self.sort.is_reversed { -1.0 } else { 1.0 }
            }),
            View::Visibility => sort_by(&|star| star.target.line.longitude_deg),
            _ => {}
        }
        stars
    }

    pub(crate) fn selected_star(&self) -> Option<&StarStory> {
        let (story, listed) = (self.story.as_ref()?, self.listed_stars());
        let current =
            story.current_or_next(self.day).or(story.log.entries.last()).map(|entry| entry.target);
        let chosen =
            listed.iter().find(|star| Some(star.target.star.name()) == self.chosen_star.as_deref());
        chosen
            .or_else(|| listed.iter().find(|star| Some(star.index) == current))
            .or(listed.first())
            .copied()
    }

    pub(crate) fn listed_settings(&self) -> Vec<ResolvedKey> {
        let mut settings = self
            .story
            .as_ref()
            .map(|story| story.planned.mission.document.settings())
            .unwrap_or_default();
        settings.retain(|setting| setting.path().contains(&self.key_filter.to_lowercase()));
        settings
    }

    pub(crate) fn selected_row(&self) -> usize {
        match self.view {
            View::Mission => self.key_row.min(self.listed_settings().len().saturating_sub(1)),
            View::Batch => self.batch.row.min(self.batch.rows().len().saturating_sub(1)),
            _ => {
                let selected = self.selected_star().map(|star| star.index);
                self.listed_stars()
                    .iter()
                    .position(|star| Some(star.index) == selected)
                    .unwrap_or(0)
            }
        }
    }

    pub(super) fn select(&mut self, row: usize) {
        match self.view {
            View::Mission => self.key_row = row,
            View::Batch => self.batch.row = row,
            _ => {
                let listed = self.listed_stars();
                self.chosen_star = listed
                    .get(row)
                    .or(listed.last())
                    .map(|star| star.target.star.name().to_owned());
            }
        }
    }
}
