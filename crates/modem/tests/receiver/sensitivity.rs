//! Quick guards of the sensitivity, each a little above what `scripts/bench sensitivity` measures.

use pagerlab_codec::Mode::{self, *};
use pagerlab_modem::simulate::{Link, Preset};

use crate::*;

const BURSTS: u64 = 5;
const PAGES_PER_BURST: u64 = 4;

/// How many of the pages came out right, and how many wrong without being marked.
fn score(mode: Mode, link: &Link) -> (u64, usize) {
    let message = |page: u64| {
        Message::new(100_003 * (page + 1) % 1_900_000, Content::Alpha(format!("{page:02} {}", &TEXT[..37])))
    };
    let messages: Vec<_> = (0..BURSTS * PAGES_PER_BURST).map(message).collect();
    let burst = |messages: &[Message]| encode(mode, messages, &EncodeOptions::default()).unwrap();
    let pages = pages_over(link, &messages.chunks(PAGES_PER_BURST as usize).map(burst).collect::<Vec<_>>());
    let was_sent =
        |page: &&Page| messages.contains(&Message::new(page.capcode.unwrap_or(0), Content::Alpha(page.text.clone())));
    let (right, wrong): (Vec<_>, Vec<_>) = pages.iter().filter(|page| !page.damaged).partition(was_sent);
    (right.len() as u64, wrong.len())
}

fn link(preset: Preset, ebn0_db: f32) -> Link {
    let rate = if preset == Preset::Iq { 48_000 } else { 24_000 };
    Link { rate, ebn0_db: Some(ebn0_db), offset_hz: 400.0, seed: 11, ..Link::new(preset) }
}

#[test]
fn nine_pages_in_ten_arrive_near_the_noise() {
    for (mode, link) in [
        (Pocsag512, link(Preset::Iq, 8.0)),
        (Pocsag2400, link(Preset::Iq, 8.0)),
        (Flex6400x4, link(Preset::Iq, 6.0)),
        (Pocsag512, link(Preset::Flat, 9.0)),
        (Pocsag1200, link(Preset::Flat, 9.0)),
        (Flex1600x2, link(Preset::Flat, 9.0)),
        (Flex3200x4, link(Preset::Flat, 7.5)),
        (Pocsag1200, link(Preset::Earphone, 13.0)),
        (Pocsag2400, link(Preset::Room, 14.0)),
        (Pocsag1200, Link { fading_hz: 10.0, ..link(Preset::Iq, 23.0) }),
    ] {
        let (right, wrong) = score(mode, &link);
        assert!(
            10 * right >= 9 * BURSTS * PAGES_PER_BURST && wrong == 0,
            "{mode}: {right} right, {wrong} wrong over {link:?}"
        );
    }
}
