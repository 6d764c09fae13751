//! Orders pages so that the fewest idle words are spent in waiting for each one's frame.
//!
//! A beam search over the sets of pages already sent. Of two orders of one set, the one that ends sooner is never
//! worse, so only it is kept; up to twelve pages the beam holds every set, and the result is the best there is.

use alloc::{vec, vec::Vec};

use super::codeword::FRAMES;

/// The places for words in a batch, not counting the sync word.
pub(super) const PLACES: usize = 2 * FRAMES as usize;
/// How many waiting pages compete to go next. It keeps the search linear in a long queue.
const WINDOW: usize = 48;
/// The number of ways to choose six pages of twelve.
const WIDEST_BEAM: usize = 924;
/// The beam's width times the number of pages, which bounds the work.
const EFFORT: usize = 12 * WIDEST_BEAM;

/// A page to be placed.
pub(super) struct Parcel {
    pub capcode: u32,
    /// Its address word and message words.
    pub words: Vec<u32>,
}

impl Parcel {
    /// The first place from `free` on that lies in this page's frame.
    pub fn start(&self, free: usize) -> usize {
        let frame_start = 2 * (self.capcode % FRAMES) as usize;
        let wait = (frame_start + PLACES - free % PLACES) % PLACES;
        if wait == PLACES - 1 { free } else { free + wait }
    }
}

/// Some pages, sent in some order.
struct Partial {
    /// The pages that may go next, in the order given.
    waiting: Vec<usize>,
    /// The first free place.
    end: usize,
    idle_words: usize,
    /// A hash of the set of pages sent.
    sent: u64,
}

/// Sends `page` after the partial order numbered `parent`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    idle_words: usize,
    page: usize,
    parent: usize,
    end: usize,
    sent: u64,
}

/// The batches that the pages take in this order, with the idle word that must follow the last.
pub(super) fn batches(parcels: &[Parcel], order: &[usize]) -> usize {
    order.iter().fold(0, |free, &page| parcels[page].start(free) + parcels[page].words.len()) / PLACES + 1
}

/// The order to send in. Pages to one pager keep their order, and so do all where a change would save nothing.
pub(super) fn best_order(parcels: &[Parcel]) -> Vec<usize> {
    let given: Vec<usize> = (0..parcels.len()).collect();
    let found = search(parcels);
    if batches(parcels, &found) < batches(parcels, &given) { found } else { given }
}

fn search(parcels: &[Parcel]) -> Vec<usize> {
    let width = (EFFORT / parcels.len().max(1)).clamp(1, WIDEST_BEAM);
    let mut beam = vec![Partial { waiting: (0..parcels.len().min(WINDOW)).collect(), end: 0, idle_words: 0, sent: 0 }];
    let mut history = Vec::new();
    for round in 0..parcels.len() {
        let mut steps = next_steps(parcels, &beam);
        steps.sort_unstable_by_key(|step| (step.sent, *step));
        steps.dedup_by_key(|step| step.sent);
        steps.sort_unstable();
        steps.truncate(width);
        steps.shrink_to_fit();

        let newcomer = Some(round + WINDOW).filter(|&page| page < parcels.len());
        let take = |&Step { idle_words, page, parent, end, sent }: &Step| {
            let waiting = beam[parent].waiting.iter().copied().filter(|&other| other != page).chain(newcomer).collect();
            Partial { waiting, end, idle_words, sent }
        };
        beam = steps.iter().map(take).collect();
        history.push(steps);
    }

    let mut best = 0;
    let mut order = vec![0; parcels.len()];
    for (page, steps) in order.iter_mut().zip(&history).rev() {
        (*page, best) = (steps[best].page, steps[best].parent);
    }
    order
}

fn next_steps(parcels: &[Parcel], beam: &[Partial]) -> Vec<Step> {
    let mut steps = Vec::new();
    for (parent, partial) in beam.iter().enumerate() {
        for (rank, &page) in partial.waiting.iter().enumerate() {
            let parcel = &parcels[page];
            if partial.waiting[..rank].iter().all(|&earlier| parcels[earlier].capcode != parcel.capcode) {
                let start = parcel.start(partial.end);
                let idle_words = partial.idle_words + start - partial.end;
                let sent = partial.sent ^ scatter(page);
                steps.push(Step { idle_words, page, parent, end: start + parcel.words.len(), sent });
            }
        }
    }
    steps
}

/// A page's share of a set's hash: Fibonacci hashing, folded so that it is not linear.
fn scatter(page: usize) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let product = (page as u64 + 1).wrapping_mul(GOLDEN_RATIO);
    (product ^ product >> 32).wrapping_mul(GOLDEN_RATIO)
}

#[cfg(test)]
mod tests {
    use proptest::{collection, prelude::*};

    use super::*;
    use crate::pocsag::tests::seeded;

    fn parcels(shapes: &[(u32, usize)]) -> Vec<Parcel> {
        shapes.iter().map(|&(capcode, length)| Parcel { capcode, words: vec![0; length] }).collect()
    }

    fn fewest_batches(parcels: &[Parcel], order: &mut [usize], fixed: usize) -> usize {
        let mut fewest = batches(parcels, order);
        for next in fixed..order.len() {
            order.swap(fixed, next);
            fewest = fewest.min(fewest_batches(parcels, order, fixed + 1));
            order.swap(fixed, next);
        }
        fewest
    }

    #[test]
    fn eight_tone_pages_given_backwards_share_one_batch() {
        let parcels = parcels(&[7, 6, 5, 4, 3, 2, 1, 0].map(|capcode| (capcode, 1)));
        assert_eq!(best_order(&parcels), [7, 6, 5, 4, 3, 2, 1, 0]);
        assert_eq!(batches(&parcels, &best_order(&parcels)), 1);
    }

    #[test]
    fn a_long_queue_wastes_little_and_keeps_each_pagers_order() {
        let shapes: Vec<_> = (0..500).map(|page| ((scatter(page) >> 40) as u32 % 64, 2 + page * 7 % 15)).collect();
        let parcels = parcels(&shapes);
        let order = best_order(&parcels);
        let words: usize = shapes.iter().map(|shape| shape.1).sum();
        assert!(batches(&parcels, &order) * PLACES < words * 11 / 10);
        for capcode in 0..64 {
            let to_pager = |page: &usize| shapes[*page].0 == capcode;
            assert!(order.iter().copied().filter(to_pager).eq((0..500).filter(to_pager)));
        }
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn no_order_takes_fewer_batches(shapes in collection::vec((0..8u32, 1..20usize), 1..8)) {
            let shapes: Vec<_> = (0..).zip(shapes).map(|(pager, (frame, length))| (8 * pager + frame, length)).collect();
            let parcels = parcels(&shapes);
            let mut order = best_order(&parcels);
            prop_assert_eq!(batches(&parcels, &order), fewest_batches(&parcels, &mut order, 0));
        }
    }
}
