//! What a user relies on, whatever happened to the samples: the receiver ends, invents nothing, and repeats nothing.

use pagerlab_codec::{Mode, pocsag};
use pagerlab_modem::simulate::{Damage, Preset, Stage};
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use crate::*;

const RATE: u32 = 19_200;
const AUDIO: Input = Input::Audio { rate: RATE };
/// Samples a bit at 1200 baud.
const BIT: usize = 16;

/// Texts that end with a word and with fill, digits, and tones, which have no content to check them by.
fn traffic(seed: u64) -> Vec<Message> {
    let mut random = fastrand::Rng::with_seed(seed);
    let message = |place: u64| {
        let length = random.choice([20, 40, 17, 29]).unwrap();
        let content = match place % 4 {
            1 => Content::Tone,
            3 => Content::Numeric((0..length / 2).map(|_| random.digit(10)).collect()),
            _ => Content::Alpha((0..length).map(|_| random.alphanumeric()).collect()),
        };
        Message::new(200_000 * place + random.u64(8..200_000), content)
    };
    (0..6).map(message).collect()
}

/// Asserts that each unmarked page was sent and comes once, and gives their number.
#[track_caller]
fn count_whole(pages: &[Page], sent: &Transmission, case: impl std::fmt::Debug) -> usize {
    let mut due: Vec<_> = sent.pages(Default::default()).iter().map(Page::identity).collect();
    let whole = pages.iter().filter(|page| !page.damaged);
    let tick_off = |page: &&Page| match due.iter().position(|due| *due == page.identity()) {
        Some(index) => _ = due.remove(index),
        None => panic!("{case:?}: not sent, or given twice: {page:?}"),
    };
    whole.inspect(tick_off).count()
}

/// A repeat is shorter than any address and its page, which would then really come twice.
fn damage() -> impl Strategy<Value = Damage> {
    let at = || 0.2..2.2;
    prop_oneof![
        3 => (at(), 0.0..0.004).prop_map(|(at, seconds)| Damage::Drop { at, seconds }),
        2 => (at(), 0.0..0.1).prop_map(|(at, seconds)| Damage::Drop { at, seconds }),
        3 => (at(), 0.0..0.01).prop_map(|(at, seconds)| Damage::Repeat { at, seconds }),
        2 => (at(), -30.0..30.0f32).prop_map(|(at, height)| Damage::Click { at, height }),
        1 => at().prop_map(|at| Damage::Cut { at }),
        2 => (at(), 0.0..0.2, 0.0..0.4).prop_map(|(at, silence, skipped)| Damage::Splice { at, silence, skipped }),
    ]
}

fn link() -> impl Strategy<Value = Link> {
    let presets = prop::sample::select(&[Preset::Flat, Preset::Flat, Preset::Iq, Preset::Earphone][..]);
    let link = |(preset, ebn0_db, seed)| Link { rate: 40_000, ebn0_db: Some(ebn0_db), seed, ..Link::new(preset) };
    (presets, 14.0..35.0f32, any::<u64>()).prop_map(link)
}

/// `PROPTEST_CASES` asks for more.
fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config { cases, max_shrink_iters: 16, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn damage_gives_no_wrong_page_and_no_more_pages_in_chunks_of_any_size(
        mode in prop::sample::select(&Mode::ALL[..]),
        link in link(),
        damages in prop::collection::vec(damage(), 1..4),
        chunk in 1..3000usize,
    ) {
        let sent = encode(mode, &traffic(link.seed), &EncodeOptions::default()).unwrap();
        let mut samples = link.carry(std::slice::from_ref(&sent)).unwrap();
        let clean = count_whole(&pages_in(link.input(), &samples), &sent, "clean");
        damages.iter().for_each(|damage| damage.apply(&mut samples, link.input()));
        let heard = events(link.input(), &samples, chunk);
        prop_assert_eq!(&heard, &events(link.input(), &samples, usize::MAX));
        let pages: Vec<_> = receptions(heard).into_iter().map(|heard| heard.page).collect();
        prop_assert!(count_whole(&pages, &sent, (mode, &damages)) <= clean);
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn less_noise_gives_no_fewer_pages(mode in prop::sample::select(&Mode::ALL[..]), link in link(), step in 6.0..20.0f32) {
        let sent = encode(mode, &traffic(link.seed), &EncodeOptions::default()).unwrap();
        let [cleaner, noisier] = [0.0, step].map(|less| {
            let link = Link { ebn0_db: link.ebn0_db.map(|db| db - less), ..link.clone() };
            count_whole(&pages_over(&link, std::slice::from_ref(&sent)), &sent, mode)
        });
        prop_assert!(cleaner >= noisier, "{cleaner} and {noisier}");
    }
}

#[test]
fn a_bit_lost_or_gained_anywhere_gives_no_wrong_page_and_spares_the_next_transmission() {
    let sent = encode(Mode::Pocsag1200, &traffic(1)[..3], &EncodeOptions::default()).unwrap();
    let (audio, later) = (square_wave(&sent, RATE), square_wave(&transmission(Mode::Pocsag2400, "Later"), RATE));
    let mut spared = Vec::new();
    for at in (BIT * 576..audio.len() - BIT).step_by(BIT * 11) {
        for resumed in [at + BIT, at - BIT] {
            let mut pages = pages_in(AUDIO, &[&audio[..at], &audio[resumed..], &later].concat());
            the_page(pages.split_off(pages.len() - 1), "Later", at / BIT);
            spared.push(count_whole(&pages, &sent, (at / BIT, resumed / BIT)));
        }
    }
    assert!(spared.iter().all(|&whole| whole >= 1) && spared.contains(&3), "{spared:?}");
}

/// Traffic with one fault of the stream, in noise of any strength, at times behind filters or with wobbling timing.
fn mishap(seed: u64) -> (Transmission, Vec<f32>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mode = random.choice([Mode::Pocsag1200, Mode::Pocsag2400, Mode::Flex1600x2, Mode::Flex3200x2]).unwrap();
    let sent = encode(mode, &traffic(seed), &EncodeOptions::default()).unwrap();
    let levels = [square_wave(&sent, RATE), vec![0.0; 6000]].concat();
    let wobble = random.choice([0.0, 0.0, 0.15, 0.25]).unwrap() * f64::from(RATE / mode.baud());
    let turns = [(); 3].map(|()| 0.012 * random.f64());
    let late = |at: f64| turns.iter().map(|turn| wobble * (turn * at).sin()).sum::<f64>();
    let mut audio: Vec<f32> =
        (0..levels.len()).map(|at| levels[(at as f64 - late(at as f64)) as usize % levels.len()]).collect();
    let (at, short, long) = (0.1 + 1.4 * random.f64(), 0.004 * random.f64(), 0.1 * random.f64());
    let damages = [
        Damage::Drop { at, seconds: short },
        Damage::Drop { at, seconds: long },
        Damage::Repeat { at, seconds: short },
        Damage::Splice { at, silence: long, skipped: 100.0 * short },
    ];
    random.choice(damages).unwrap().apply(&mut audio, AUDIO);
    let filters = Preset::Earphone.stages().filter(|_| random.u8(..4) == 0).unwrap_or_default();
    let hiss = Stage::Hiss { db: -20.0 + 20.0 * random.f32() };
    [hiss].iter().chain(&filters).for_each(|stage| stage.apply(&mut audio, RATE, seed));
    (sent, audio)
}

#[test]
fn mishaps_that_one_guard_alone_catches_give_no_wrong_page() {
    for (guard, seeds) in [
        ("jitter is carried over to the next framer", &[256, 1260, 1598, 1673, 2186, 2198, 2325, 2766][..]),
        ("a signal is heard out of step after the last word", &[664, 2702]),
        ("a garbled word is not weighed as a whole", &[2750, 3389, 7281, 7716, 8297, 10867]),
        ("half a sync word is a signal", &[1699]),
    ] {
        let marked = |&seed: &u64| {
            let (sent, audio) = mishap(seed);
            let pages = pages_in(AUDIO, &audio);
            pages.len() - count_whole(&pages, &sent, (guard, seed))
        };
        assert!(seeds.iter().map(marked).sum::<usize>() > 0, "{guard}: no page was marked");
    }
}

#[test]
fn whole_words_lost_at_a_garbled_word_put_no_address_in_the_wrong_frame() {
    let messages = [Message::new(8, Content::Alpha("First page".into())), Message::new(806, Content::Tone)];
    // With the first page again, another batch follows.
    for again in [0, 1] {
        let sent =
            encode(Mode::Pocsag1200, &[&messages[..], &messages[..again]].concat(), &Default::default()).unwrap();
        let (audio, at) = (square_wave(&sent, RATE), BIT * (576 + 32 * 4 + 15));
        let pages = pages_in(AUDIO, &[&audio[..at], &audio[at + BIT * 64..]].concat());
        assert_eq!(count_whole(&pages, &sent, again), again, "{pages:?}");
        assert!(pages[0].damaged && pages[0].capcode == Some(8), "{pages:?}");
    }
}

#[test]
fn an_idle_word_inside_a_message_does_not_end_it() {
    // Seven words hold exactly 20 characters, so the text itself does not show this cut.
    for idle_words in [1, 2] {
        let sent = altered(TEXT, |_, words| _ = words.splice(11..11, vec![Word::from_bits(pocsag::IDLE); idle_words]));
        let pages = pages_in(AUDIO, &square_wave(&sent, RATE));
        assert!(pages[0].text == TEXT[..20] && pages.iter().all(|page| page.damaged), "{pages:?}");
    }
}

#[test]
fn chance_corrections_in_a_garbled_flex_block_are_lost_though_they_cancel_in_the_checksums() {
    let messages = [
        Message::new(11_499, Content::Tone),
        Message::new(150_446, Content::Alpha("13sad89lid65i69TdIhr1A2rhNlTe".into())),
        Message::new(293_876, Content::Alpha("3e4o7haEr1Ie7".into())),
        Message::new(349_733, Content::Tone),
    ];
    let sent = encode(Mode::Flex1600x2, &messages, &EncodeOptions::default()).unwrap();
    let link = Link { rate: 40_000, ebn0_db: Some(37.0), pause: 0.1, seed: 255, ..Link::new(Preset::Flat) };
    let mut audio = link.carry(std::slice::from_ref(&sent)).unwrap();
    // Two symbols come twice in the third block. The tones lie before it.
    Damage::Repeat { at: 0.651_491_6, seconds: 0.001_294_2 }.apply(&mut audio, link.input());
    let pages = pages_in(link.input(), &audio);
    assert_eq!((count_whole(&pages, &sent, "garbled"), pages.len()), (2, 4));
}

#[test]
fn a_correction_against_certain_bits_does_not_spread_to_the_address_when_a_block_is_read_again() {
    let messages = [Message::new(35_347, Content::Numeric("1122".into()))];
    let sent = encode(Mode::Flex6400x4, &messages, &EncodeOptions::default()).unwrap();
    let link = Link { rate: 40_000, ebn0_db: Some(36.0), pause: 0.1, seed: 30, ..Link::new(Preset::Earphone) };
    let mut audio = link.carry(std::slice::from_ref(&sent)).unwrap();
    assert_eq!(count_whole(&pages_in(link.input(), &audio), &sent, "undamaged"), 1);
    // Idle fill takes the place of the first block's last fifth.
    Damage::Drop { at: 0.346_238_7, seconds: 0.224_307_6 }.apply(&mut audio, link.input());
    assert_eq!(count_whole(&pages_in(link.input(), &audio), &sent, "read again"), 0);
}

#[test]
fn a_pause_gives_the_page_before_a_closed_squelch_and_does_not_break_one_on_air() {
    let audio = square_wave(&transmission(Mode::Pocsag512, &TEXT[..37]), 20_480);
    let input = Input::Audio { rate: 20_480 };
    let (batch, rest) = audio.split_at(40 * (576 + 32 * pocsag::BATCH_WORDS));
    let pages = |events| receptions(events).into_iter().map(|heard| heard.page).collect();

    let mut receiver = Receiver::new(input, ReceiverOptions::default()).unwrap();
    assert_eq!(receiver.push(&[batch, &[0.0; 200]].concat()), []);
    the_page(pages(receiver.pause()), &TEXT[..37], "squelch");

    let mut events: Vec<Event> = Vec::new();
    for chunk in [batch, rest].concat().chunks(1777) {
        events.extend([receiver.push(chunk), receiver.pause()].concat());
    }
    the_page(pages([events, receiver.finish()].concat()), &TEXT[..37], "stalls");
}
