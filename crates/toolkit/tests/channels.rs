//! Wherever in a recording's channels the signal is, each page comes out once and at its time.

use std::io::Cursor;

use pagerlab_capture::{Error, Hints, Reader, Source, Writer};
use pagerlab_codec::{Content, Message, Mode, Page, encode};
use pagerlab_modem::{
    Diagnosis, Event, ReceiverOptions,
    simulate::{Link, Preset},
};
use pagerlab_toolkit::Decoding;

const RATE: u32 = 48_000;
const TEXTS: [&str; 5] = ["First of five", "Once again", "Once again", "The fourth page", "And the last"];

/// The pages of `TEXTS` to `capcode`, each in a transmission of its own.
fn signal(preset: Preset, capcode: u64, seed: u64) -> Vec<f32> {
    let transmissions = TEXTS.map(|text| {
        encode(Mode::Pocsag2400, &[Message::new(capcode, Content::Alpha(text.into()))], &Default::default()).unwrap()
    });
    Link { rate: RATE, ebn0_db: Some(24.0), pause: 0.1, seed, ..Link::new(preset) }.carry(&transmissions).unwrap()
}

fn interleave(channels: &[&[f32]]) -> Vec<f32> {
    (0..channels[0].len()).flat_map(|frame| channels.iter().map(move |channel| channel[frame])).collect()
}

fn open(samples: &[f32], channels: u16, rate: u32) -> Reader {
    let mut writer = Writer::wav(Vec::new(), rate, channels, None).unwrap();
    writer.write(samples).unwrap();
    Reader::open(Source::seekable(Cursor::new(writer.finish().unwrap())).unwrap(), &Hints::default()).unwrap()
}

fn decode(reader: Reader) -> (Vec<Page>, Decoding) {
    let mut decoding = Decoding::new(reader, ReceiverOptions { bursts: true, ..Default::default() }).unwrap();
    let (mut receptions, mut bursts) = (Vec::new(), Vec::new());
    for event in decoding.by_ref().flat_map(Result::unwrap) {
        match event {
            Event::Page(reception) => receptions.push(reception),
            Event::Burst(burst) => bursts.push(burst),
        }
    }
    for reception in &receptions {
        let own: Vec<_> = bursts.iter().filter(|burst| burst.id == reception.burst).collect();
        assert!(matches!(own[..], [burst] if (burst.start..burst.end).contains(&reception.page.time)));
    }
    let mut pages: Vec<_> = receptions.into_iter().map(|reception| reception.page).collect();
    pages.sort_by(|a, b| (a.capcode, a.time).partial_cmp(&(b.capcode, b.time)).unwrap());
    (pages, decoding)
}

fn texts(pages: &[Page]) -> Vec<&str> {
    pages.iter().map(|page| if page.damaged { "damaged" } else { &page.text }).collect()
}

#[test]
fn audio_is_found_on_any_channel_beside_anything() {
    let audio = signal(Preset::Flat, 8, 1);
    let shaped = |shape: &dyn Fn(usize, f32) -> f32| -> Vec<f32> {
        audio.iter().enumerate().map(|(frame, &sample)| shape(frame, sample)).collect()
    };
    let silence = shaped(&|_, _| 0.0);
    let opposite = shaped(&|_, sample| -sample);
    let faint = shaped(&|_, sample| sample / 100.0);
    let keying_tone = shaped(&|frame, _| 0.9 * (frame as f32 * 0.13).sin());
    let crosstalk = shaped(&|frame, sample| sample / 5.0 + keying_tone[frame] / 20.0);
    let other_receiver = signal(Preset::SoundCard, 8, 2);
    let alone = decode(open(&audio, 1, RATE)).0;
    assert_eq!(texts(&alone), TEXTS);

    for (case, channels) in [
        ("both", vec![&audio[..], &audio]),
        ("left", vec![&audio, &silence]),
        ("right", vec![&silence, &audio]),
        ("opposite phase", vec![&audio, &opposite]),
        ("faint beside a tone", vec![&keying_tone, &faint]),
        ("crosstalk", vec![&crosstalk, &audio]),
        ("two receivers", vec![&audio, &other_receiver]),
        ("the last of four", vec![&silence, &keying_tone, &keying_tone, &audio]),
    ] {
        let lead = vec![0.0; 3 * RATE as usize * channels.len()];
        let (pages, decoding) = decode(open(&[lead, interleave(&channels)].concat(), channels.len() as u16, RATE));
        assert_eq!(texts(&pages), TEXTS, "{case}");
        assert!(pages.iter().zip(&alone).all(|(page, alone)| (page.time - 3.0 - alone.time).abs() < 0.01), "{case}");
        assert!(!decoding.is_iq(), "{case}");
    }
}

#[test]
fn two_scanners_give_the_pages_of_both() {
    let (left, right) = (signal(Preset::Flat, 8, 1), signal(Preset::Flat, 16, 2));
    let pages = decode(open(&interleave(&[&left, &right]), 2, RATE)).0;
    assert_eq!(texts(&pages), [TEXTS, TEXTS].concat());
    assert_eq!((pages[4].capcode, pages[5].capcode), (Some(8), Some(16)));
}

#[test]
fn a_sound_copy_replaces_a_damaged_one() {
    let audio = signal(Preset::Flat, 8, 1);
    let address = decode(open(&audio, 1, RATE)).0[3].time;
    let mut gapped = audio.clone();
    // 66 bits hold a whole word wherever they start, and no receiver can bring that back.
    gapped[((address + 0.03) * f64::from(RATE)) as usize..][..66 * RATE as usize / 2400].fill(0.0);
    assert_eq!(texts(&decode(open(&gapped, 1, RATE)).0)[3], "damaged");
    assert_eq!(texts(&decode(open(&interleave(&[&gapped, &audio]), 2, RATE)).0), TEXTS);
    assert_eq!(texts(&decode(open(&interleave(&[&gapped, &gapped]), 2, RATE)).0)[3], "damaged");
}

#[test]
fn iq_is_known_by_its_pages_even_after_silence() {
    let iq = [vec![0.0; 6 * RATE as usize], signal(Preset::Iq, 8, 1)].concat();
    let (pages, decoding) = decode(open(&iq, 2, RATE));
    assert_eq!(texts(&pages), TEXTS);
    assert!(decoding.is_iq() && decoding.diagnosis().is_none());
}

#[test]
fn a_decoding_that_starts_late_counts_time_from_the_start_of_the_recording() {
    let audio = signal(Preset::Flat, 8, 1);
    let last = decode(open(&audio, 1, RATE)).0.remove(4);
    let mut reader = open(&audio, 1, RATE);
    reader.seek(((last.time - 0.3) * f64::from(RATE)) as u64).unwrap();
    let pages = decode(reader).0;
    assert_eq!(texts(&pages), TEXTS[4..]);
    assert!((pages[0].time - last.time).abs() < 0.001);
}

#[test]
fn the_diagnosis_is_of_the_most_promising_channel() {
    let noise = Link { rate: RATE, ebn0_db: Some(10.0), pause: 2.0, ..Link::new(Preset::Flat) }.carry(&[]).unwrap();
    let silence = vec![0.0; noise.len()];
    for (right, seen) in [(&silence, Diagnosis::Silence), (&noise, Diagnosis::Noise)] {
        assert_eq!(decode(open(&interleave(&[&silence, right]), 2, RATE)).1.diagnosis(), Some(seen));
    }
}

#[test]
fn a_rate_past_the_limits_is_refused() {
    for (channels, rate) in [(1, 4000), (2, 4000), (1, 1_000_000), (2, 4_000_000_000)] {
        let refusal = Decoding::new(open(&[0.0; 8], channels, rate), Default::default()).err();
        assert!(matches!(refusal, Some(Error::Unsuitable(why)) if why.contains(&format!("{rate} Hz"))));
    }
}
