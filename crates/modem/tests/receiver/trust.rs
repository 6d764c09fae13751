//! A page that is shown as intact is the page that was sent, on traffic as networks have it.
//!
//! `TRIALS=20 cargo test -p pagerlab-modem trust -- --show-output` runs these twenty times as long, and prints the counts.

use std::ops::AddAssign;

use pagerlab_codec::{Note, Protocol, flex::air};
use pagerlab_modem::simulate::{Damage, Preset, Traffic};

use crate::*;

const RATE: u32 = 19_200;
const AUDIO: Input = Input::Audio { rate: RATE };
/// From the start of a FLEX frame to its first block, and the length of a block, in symbols at 1600 baud.
const HEAD: usize = 184;
const BLOCK: usize = 256;

fn trials(usual: u64) -> u64 {
    usual * std::env::var("TRIALS").map_or(1, |times| times.parse().unwrap())
}

#[derive(Debug, Default)]
struct Tally {
    sent: usize,
    intact: usize,
    damaged: usize,
    wrong: Vec<String>,
}

impl Tally {
    fn of(sent: &[Transmission], pages: Vec<Page>, case: impl std::fmt::Debug) -> Self {
        let mut due: Vec<_> = sent.iter().flat_map(|sent| sent.pages(Default::default())).collect();
        let mut tally = Self { sent: due.len(), ..Self::default() };
        for page in pages {
            assert_eq!(page.damaged, page.notes.first().is_some_and(|note| note.is_damage()), "{case:?}: {page:?}");
            // A group call that says that its members were not heard claims only its text.
            let is_unnamed = page.notes.contains(&Note::MembersNotHeard);
            let is_it = |due: &Page| due.identity() == page.identity() || is_unnamed && due.text == page.text;
            match due.iter().position(is_it) {
                _ if page.damaged => tally.damaged += 1,
                Some(index) => (_, tally.intact) = (due.remove(index), tally.intact + 1),
                None => tally.wrong.push(format!("{case:?}: {page:?}")),
            }
        }
        tally
    }

    /// Asserts that no more are wrong than the judgement claims, by three standard errors, and that the trial could show it.
    #[track_caller]
    fn assert_calibrated(&self, name: &str) {
        let Self { sent, intact, damaged, wrong } = self;
        println!("{name}: {intact} intact, {damaged} damaged and {} wrong of {sent} {wrong:#?}", wrong.len());
        let claimed = f64::from(Page::MOST_DOUBT) * (intact + wrong.len()) as f64;
        assert!(wrong.len() as f64 <= claimed + 3.0 * claimed.sqrt(), "{name}");
        assert!(4 * intact > *sent && 50 * damaged > *sent, "{name}: too few pages were near the judgement");
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        (self.sent, self.intact, self.damaged) =
            (self.sent + other.sent, self.intact + other.intact, self.damaged + other.damaged);
        self.wrong.extend(other.wrong);
    }
}

fn send(mode: Mode, traffic: Traffic, count: usize, seed: u64) -> Transmission {
    encode(mode, &traffic.messages(mode, count, seed), &EncodeOptions::default()).unwrap()
}

/// The audio with so many `symbols` of the mode lost at sample `at`, or repeated if that is negative.
fn slipped(audio: &[f32], mode: Mode, at: usize, symbols: isize) -> Vec<f32> {
    let resumed = at.saturating_add_signed(symbols * RATE as isize / mode.baud() as isize);
    [&audio[..at], &audio[resumed.min(audio.len())..]].concat()
}

fn phases(mode: Mode) -> usize {
    air::phases(mode).len()
}

fn modes(protocol: Protocol) -> impl Iterator<Item = Mode> {
    Mode::ALL.into_iter().filter(move |mode| mode.protocol() == protocol)
}

#[test]
fn flex_slips_at_and_between_the_edges_of_blocks_give_no_wrong_page() {
    let mut tally = Tally::default();
    for (mode, traffic) in modes(Protocol::Flex).flat_map(|mode| Traffic::ALL.map(|traffic| (mode, traffic))) {
        for seed in 0..trials(2) {
            let sent = [send(mode, traffic, 12 * phases(mode), seed)];
            let (audio, mut random) = (square_wave(&sent[0], RATE), fastrand::Rng::with_seed(seed));
            let first_two_frames = &audio[..audio.len().min(2 * 36_000)];
            for edge in 0..8 {
                for within in [0, 12, BLOCK / 2] {
                    let at = 12 * (HEAD + BLOCK * edge + random.usize(..=2 * within) - within);
                    let symbols = random.choice([1, 1, 2, 3, 8, 13, 50]).unwrap() * random.choice([-1, 1]).unwrap();
                    let pages = pages_in(AUDIO, &slipped(first_two_frames, mode, at, symbols));
                    tally += Tally::of(&sent, pages, (mode, traffic, seed, at, symbols));
                }
            }
        }
    }
    println!("{} intact and {} damaged of {}", tally.intact, tally.damaged, tally.sent);
    assert!(tally.wrong.is_empty() && 2 * tally.intact > tally.sent, "{tally:#?}");
}

/// A strong FLEX transmission of `count` pages, of which so many `seconds` are lost from the time `at` on.
fn with_gap(mode: Mode, traffic: Traffic, count: usize, seed: u64, at: f64, seconds: f64) -> Tally {
    let link = Link { rate: 24_000, ebn0_db: Some(30.0), pause: 0.1, seed, ..Link::new(Preset::Flat) };
    let sent = [send(mode, traffic, count, seed)];
    let mut audio = link.carry(&sent).unwrap();
    Damage::Drop { at, seconds }.apply(&mut audio, link.input());
    Tally::of(&sent, pages_in(link.input(), &audio), (mode, traffic, count, seed, at, seconds))
}

#[test]
fn a_gap_that_ends_in_idle_fill_makes_no_tones_or_digits_of_it() {
    for tally in [
        with_gap(Mode::Flex3200x2, Traffic::Numbers, 20, 293, 0.62462, 0.30745),
        with_gap(Mode::Flex1600x2, Traffic::Numbers, 8, 6215, 0.46756, 0.59597),
        with_gap(Mode::Flex6400x4, Traffic::Mixed, 15, 635, 0.54005, 0.14310),
        with_gap(Mode::Flex3200x2, Traffic::Numbers, 3, 6595, 0.40035, 0.46786),
    ] {
        assert!(tally.wrong.is_empty() && tally.damaged > 0, "{tally:#?}");
    }
}

#[test]
fn fill_that_passes_a_checksum_at_some_offset_does_not_prove_that_offset() {
    let link = Link { rate: 40_000, ebn0_db: Some(30.0), pause: 0.1, seed: 97, ..Link::new(Preset::Flat) };
    let sent = [send(Mode::Flex6400x4, Traffic::Numbers, 40, 5608)];
    let mut audio = link.carry(&sent).unwrap();
    Damage::Drop { at: 0.839_364_5, seconds: 0.275_857_2 }.apply(&mut audio, link.input());
    let tally = Tally::of(&sent, pages_in(link.input(), &audio), ());
    assert!(tally.wrong.is_empty() && tally.damaged > 0, "{tally:#?}");
}

#[test]
fn flex_gaps_of_several_blocks_give_no_more_wrong_pages_than_claimed() {
    let mut tally = Tally::default();
    for (mode, traffic) in modes(Protocol::Flex).flat_map(|mode| Traffic::ALL.map(|traffic| (mode, traffic))) {
        for seed in 0..trials(4) {
            let mut random = fastrand::Rng::with_seed(seed);
            let (count, at, seconds) = (random.usize(1..=10 * phases(mode)), 0.2 + random.f64(), 0.6 * random.f64());
            tally += with_gap(mode, traffic, count, seed, at, seconds);
        }
    }
    tally.assert_calibrated("gaps");
}

#[test]
fn pocsag_slips_anywhere_give_no_wrong_page() {
    let mut tally = Tally::default();
    for (mode, traffic) in modes(Protocol::Pocsag).flat_map(|mode| Traffic::ALL.map(|traffic| (mode, traffic))) {
        for seed in 0..trials(1) {
            let (sent, rate) = ([send(mode, traffic, 4, seed)], 16 * mode.baud());
            let audio = square_wave(&sent[0], rate);
            for (at, bits) in (576..audio.len() / 16 - 3).step_by(37).zip([1, -1, 2, -1, 1, -3].into_iter().cycle()) {
                let audio = [&audio[..16 * at], &audio[16 * at.saturating_add_signed(bits)..]].concat();
                tally += Tally::of(&sent, pages_in(Input::Audio { rate }, &audio), (mode, traffic, seed, at, bits));
            }
        }
    }
    println!("{} intact and {} damaged of {}", tally.intact, tally.damaged, tally.sent);
    assert!(tally.wrong.is_empty() && 2 * tally.intact > tally.sent, "{tally:#?}");
}

#[test]
fn a_slip_costs_only_the_pages_of_its_flex_block_and_they_say_why() {
    for mode in modes(Protocol::Flex) {
        // Each phase has seven texts of eight words, of which two touch any one block.
        let text = |place: u64| Message::new(1000 + 4 * place, Content::Alpha(format!("{place:02}{}", &TEXT[..18])));
        let messages: Vec<_> = (0..7 * phases(mode) as u64).map(text).collect();
        let sent = [encode(mode, &messages, &EncodeOptions::default()).unwrap()];
        for symbols in [1, -1, 2, -5, 11] {
            let audio = slipped(&square_wave(&sent[0], RATE), mode, 12 * (HEAD + 4 * BLOCK + 100), symbols);
            let pages = pages_in(AUDIO, &audio);
            for page in pages.iter().filter(|page| page.damaged) {
                assert_eq!(page.notes, [Note::SamplesLost], "{mode}, {symbols}: {page:?}");
            }
            let tally = Tally::of(&sent, pages, (mode, symbols));
            assert_eq!((tally.intact, tally.damaged), (5 * phases(mode), 2 * phases(mode)), "{mode}, {symbols}");
        }
    }
}

#[test]
fn a_clean_flex_page_comes_one_block_after_its_last() {
    for mode in modes(Protocol::Flex) {
        let audio = square_wave(&transmission(mode, "Hello"), RATE);
        let mut receiver = Receiver::new(AUDIO, ReceiverOptions::default()).unwrap();
        // The receiver works on 1,024 samples at a time, and looks a few symbols ahead.
        assert_eq!(receiver.push(&audio[..12 * (HEAD + 2 * BLOCK + 12) + 1024]).len(), 1, "{mode}");
    }
}

/// Mixed traffic over `link` at each mode's level in dB, after `disturb` has had the samples.
fn over(link: Link, levels: &[(Mode, f32)], disturb: impl Fn(&mut Vec<f32>, u64)) -> Tally {
    let mut tally = Tally::default();
    for &(mode, ebn0_db) in levels {
        for seed in 0..trials(5) {
            let count = if mode.protocol() == Protocol::Flex { 12 * phases(mode) } else { 8 };
            let sent = [0, 1, 2].map(|burst| send(mode, Traffic::Mixed, count, 3 * seed + burst));
            let link = Link { ebn0_db: Some(ebn0_db), offset_hz: 300.0, rate: 24_000, seed, ..link.clone() };
            let mut samples = link.carry(&sent).unwrap();
            disturb(&mut samples, seed);
            tally += Tally::of(&sent, pages_in(link.input(), &samples), (mode, seed));
        }
    }
    tally
}

#[test]
fn near_the_noise_no_more_intact_pages_are_wrong_than_claimed() {
    let flat = [(Mode::Pocsag1200, 5.6), (Mode::Pocsag2400, 6.0), (Mode::Flex1600x2, 6.4), (Mode::Flex6400x4, 3.8)];
    over(Link::new(Preset::Flat), &flat, |_, _| {}).assert_calibrated("discriminator");
    let filtered = [(Mode::Pocsag1200, 10.8), (Mode::Pocsag2400, 10.2), (Mode::Flex3200x2, 9.4)];
    over(Link::new(Preset::Earphone), &filtered, |_, _| {}).assert_calibrated("earphone");
}

#[test]
fn in_fades_no_more_intact_pages_are_wrong_than_claimed() {
    let levels = [(Mode::Pocsag2400, 17.0), (Mode::Flex1600x2, 15.0), (Mode::Flex3200x4, 13.0)];
    over(Link { fading_hz: 10.0, ..Link::new(Preset::Flat) }, &levels, |_, _| {}).assert_calibrated("fading");
}

#[test]
fn under_bursts_of_interference_no_more_intact_pages_are_wrong_than_claimed() {
    let interfere = |samples: &mut Vec<f32>, seed: u64| {
        let (mut random, input) = (fastrand::Rng::with_seed(seed), Input::Audio { rate: 24_000 });
        for _ in 0..samples.len() / 12_000 {
            let (at, seconds) = (random.f64() * samples.len() as f64 / 24_000.0, 0.002 + 0.06 * random.f64().powi(2));
            Damage::Interference { at, seconds, hz: 100.0 + 900.0 * random.f64(), height: random.f32() }
                .apply(samples, input);
        }
    };
    let levels = [(Mode::Pocsag2400, 25.0), (Mode::Flex1600x2, 25.0), (Mode::Flex3200x4, 25.0)];
    for preset in [Preset::Flat, Preset::Earphone] {
        over(Link::new(preset), &levels, interfere).assert_calibrated(&format!("interference, {preset:?}"));
    }
}
