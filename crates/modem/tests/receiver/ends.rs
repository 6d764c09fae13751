//! What comes after a transmission is no page, and what ends early is still read.

use pagerlab_codec::{Mode, pocsag};
use pagerlab_modem::{
    Diagnosis,
    simulate::{Link, Preset},
};

use crate::*;

const RATE: u32 = 19_200;
const AUDIO: Input = Input::Audio { rate: RATE };

/// A page with no idle word after it.
fn unterminated(text: &str) -> Transmission {
    altered(text, |_, words| words.truncate(words.iter().rposition(|word| word.received >> 31 == 1).unwrap() + 1))
}

fn noise(seconds: f64, preset: Preset, seed: u64) -> Vec<f32> {
    Link { rate: RATE, pause: seconds, ebn0_db: Some(10.0), seed, ..Link::new(preset) }.carry(&[]).unwrap()
}

fn tails() -> Vec<Vec<f32>> {
    let steady = [0.0, 1.0, -1.0].map(|level| vec![level; RATE as usize]);
    let loud_noise = (0..30).map(|seed| noise(0.5, Preset::Flat, seed).iter().map(|sample| 4.0 * sample).collect());
    steady.into_iter().chain(loud_noise).chain([Vec::new()]).collect()
}

#[test]
fn silence_a_bare_carrier_or_noise_after_a_burst_adds_no_page() {
    let cut_after_one_idle = altered("Hello", |_, words| words.truncate(7));
    for sent in [transmission(Mode::Pocsag1200, "Hello"), cut_after_one_idle, transmission(Mode::Flex1600x2, "Hello")] {
        for (case, tail) in tails().into_iter().enumerate() {
            the_page(pages_in(AUDIO, &[square_wave(&sent, RATE), tail].concat()), "Hello", (sent.mode(), case));
        }
    }
}

#[test]
fn a_message_that_ends_its_batch_needs_no_idle_word() {
    // Thirteen words of text fill the batch after an address in frame 1.
    let text = &TEXT[..37];
    let sent = unterminated(text);
    assert!(matches!(&sent, Transmission::Pocsag { words, .. } if words.len() == pocsag::BATCH_WORDS));
    for (case, tail) in tails().into_iter().enumerate() {
        the_page(pages_in(AUDIO, &[square_wave(&sent, RATE), tail].concat()), text, case);
    }

    let mut receiver = Receiver::new(AUDIO, ReceiverOptions::default()).unwrap();
    let a_fifth_of_a_second = vec![0.0; RATE as usize / 5];
    assert_eq!(receiver.push(&[square_wave(&sent, RATE), a_fifth_of_a_second].concat()).len(), 1);
}

#[test]
fn a_fading_signal_that_vanishes_at_the_end_of_a_batch_leaves_its_page_damaged() {
    let first = Message::new(8, Content::Alpha("Hello".into()));
    let sent =
        encode(Mode::Pocsag1200, &[first, Message::new(CAPCODE + 3, Content::Alpha(TEXT.into()))], &Default::default());
    // Seven words of the second page, which are 20 whole characters, stand in the first batch.
    let mut audio = square_wave(&sent.unwrap(), RATE)[..16 * (576 + 32 * pocsag::BATCH_WORDS)].to_vec();
    audio[16 * (576 + 32 * 6)..][..16 * 32].copy_from_slice(&noise(1.0, Preset::Flat, 1)[..16 * 32]);
    let pages = pages_in(AUDIO, &[audio, noise(1.0, Preset::Flat, 2)].concat());
    assert!(matches!(&pages[..], [_, cut] if cut.damaged && cut.text.starts_with(&TEXT[..20])), "{pages:?}");
}

#[test]
fn a_file_may_end_with_the_last_message_word() {
    the_page(pages_in(AUDIO, &square_wave(&unterminated(TEXT), RATE)), TEXT, ());
}

#[test]
fn a_text_that_ends_in_fill_needs_no_idle_word_before_the_next_transmission() {
    let audio = square_wave(&unterminated(TEXT), RATE);
    let pages = pages_in(AUDIO, &[&audio[..], &[0.0; 1500], &audio].concat());
    assert!(pages.len() == 2 && pages.iter().all(|page| page.text == TEXT && !page.damaged), "{pages:?}");
}

#[test]
fn a_message_that_is_cut_off_is_damaged() {
    let audio = square_wave(&transmission(Mode::Pocsag1200, TEXT), RATE);
    // Seven words hold exactly 20 characters, so the text itself does not show this cut.
    let cut = 16 * (576 + 32 * (4 + 7) + 12);
    for tail in [Vec::new(), noise(1.0, Preset::Flat, 1)] {
        let pages = pages_in(AUDIO, &[&audio[..cut], &tail].concat());
        assert!(matches!(&pages[..], [page] if page.damaged && page.text.starts_with(&TEXT[..20])), "{pages:?}");
    }
}

#[test]
fn a_signal_that_breaks_off_in_a_sync_word_leaves_the_page_before_it_damaged() {
    // The second page's address is the last word of its batch, and by itself would be a tone page.
    let messages = [Message::new(127, Content::Tone), Message::new(135, Content::Alpha(TEXT.into()))];
    let audio = square_wave(&encode(Mode::Pocsag1200, &messages, &EncodeOptions::default()).unwrap(), RATE);
    for bits in 8..32 {
        for tail in [vec![0.0; RATE as usize], noise(0.5, Preset::Flat, 1)] {
            let pages = pages_in(AUDIO, &[&audio[..16 * (576 + 17 * 32 + bits)], &tail].concat());
            assert!(pages.iter().any(|page| page.capcode == Some(135)), "{bits} bits: {pages:?}");
            assert!(pages.iter().all(|page| page.damaged || page.capcode == Some(127)), "{bits} bits: {pages:?}");
        }
    }
}

#[test]
fn an_input_that_stops_inside_a_message_gives_no_whole_page() {
    let audio = square_wave(&transmission(Mode::Pocsag1200, TEXT), RATE);
    for word in 5..24 {
        for bit in [3, 16, 29] {
            let pages = pages_in(AUDIO, &audio[..16 * (576 + 32 * word + bit)]);
            assert!(matches!(&pages[..], [page] if page.damaged), "word {word}, bit {bit}: {pages:?}");
        }
    }
}

#[test]
fn three_wrong_bits_in_a_word_leave_a_marked_gap() {
    let sent = altered(TEXT, |_, words| words[8].received ^= 0x0101_0100);
    let pages = pages_over(&Link::new(Preset::Flat), &[sent]);
    assert!(matches!(&pages[..], [page] if page.damaged && page.text.contains('\u{FFFD}')), "{pages:?}");
    assert!(pages[0].text.starts_with(&TEXT[..11]) && pages[0].text.ends_with(&TEXT[15..]), "{pages:?}");
}

#[test]
fn two_wrong_bits_in_every_word_are_corrected_and_counted() {
    let sent = altered("Hello", |_, words| words.iter_mut().for_each(|word| word.received ^= 0x0040_0200));
    assert_eq!(the_page(pages_over(&Link::new(Preset::Flat), &[sent]), "Hello", ()).corrected_bits, 6);
}

#[test]
fn two_wrong_bits_in_every_word_leave_long_and_flex_pages_whole() {
    let text = "(#4711) Fire alarm! ".repeat(8) + "End";
    let spoil = |word: &mut Word| word.received ^= 0x0040_0200;
    let mut flex = transmission(Mode::Flex1600x2, &text);
    if let Transmission::Flex { frames, .. } = &mut flex {
        frames[0].phases[0].iter_mut().for_each(spoil);
    }
    for sent in [altered(&text, |_, words| words.iter_mut().for_each(spoil)), flex] {
        the_page(pages_over(&Link::new(Preset::Flat), std::slice::from_ref(&sent)), &text, sent.mode());
    }
}

#[test]
fn noise_gives_no_row() {
    for preset in [Preset::Flat, Preset::Earphone] {
        assert_eq!(events(AUDIO, &noise(90.0, preset, 5), 4096), []);
    }
}

#[test]
fn the_diagnosis_says_what_was_there() {
    let square = |baud: u32| (0..RATE).map(|sample| (sample * baud / RATE % 2) as f32).collect::<Vec<f32>>();
    let whistle = (0..RATE).map(|sample| (sample as f32 * 0.3).sin()).collect();
    let idle_only = altered("Hello", |_, words| words[1..].fill(Word::from_bits(pocsag::IDLE)));
    for (audio, diagnosis) in [
        (vec![0.25; RATE as usize], Diagnosis::Silence),
        (noise(2.0, Preset::Flat, 1), Diagnosis::Noise),
        (whistle, Diagnosis::Tone { hz: 918 }),
        (
            (0..3 * RATE).map(|sample| (sample as f32 * std::f32::consts::TAU / 32.0).sin()).collect(),
            Diagnosis::Tone { hz: 600 },
        ),
        (
            (0..RATE).map(|sample| f32::from(fastrand::Rng::with_seed((sample / 4).into()).bool())).collect(),
            Diagnosis::UnsupportedSpeed { baud: 4800 },
        ),
        (square(800), Diagnosis::UnsupportedSpeed { baud: 800 }),
        (square(1200), Diagnosis::PreambleWithoutSync { baud: 1200 }),
        (square_wave(&idle_only, RATE), Diagnosis::IdleOnly),
    ] {
        let mut receiver = Receiver::new(AUDIO, ReceiverOptions::default()).unwrap();
        assert_eq!([receiver.push(&audio), receiver.finish()].concat(), []);
        assert_eq!(receiver.diagnosis(), diagnosis);
    }
}

#[test]
fn a_long_transmission_comes_in_parts_that_hold_their_own_pages() {
    let messages: Vec<_> = (0..60).map(|page| Message::new(1000 + 9 * page, Content::Alpha(TEXT.into()))).collect();
    let sent = encode(Mode::Pocsag2400, &messages, &EncodeOptions::default()).unwrap();
    let (mut waiting, mut parts, mut total) = (Vec::new(), 0, 0);
    for event in events(AUDIO, &square_wave(&sent, RATE), 4096) {
        match event {
            Event::Page(heard) => waiting.push((heard.burst, heard.page.capcode)),
            Event::Burst(burst) => {
                let own: Vec<_> =
                    burst.transmission.pages(Default::default()).iter().map(|page| (burst.id, page.capcode)).collect();
                assert_eq!(own, std::mem::take(&mut waiting));
                (parts, total) = (parts + 1, total + own.len());
            }
        }
    }
    assert!(parts > 3 && total == 60, "{total} pages in {parts} parts");
}
