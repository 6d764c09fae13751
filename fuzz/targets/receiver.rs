//! Damaged transmissions through the whole receiver, which must end, and give no unmarked page that was not sent.

#![no_main]

use libfuzzer_sys::{
    arbitrary::{Result, Unstructured},
    fuzz_target,
};
use pagerlab_codec::{Mode, Note, Page, Protocol, encode, pocsag};
use pagerlab_modem::{
    Event, Receiver,
    simulate::{Damage, Link, Preset, Traffic},
};

/// Nearer the noise, up to [`Page::MOST_DOUBT`] of the intact pages are wrong by chance.
const LEAST_SAFE_DB: f32 = 16.0;

/// A number from 0 to `most`.
fn share(input: &mut Unstructured, most: f64) -> Result<f64> {
    Ok(most * f64::from(input.arbitrary::<u16>()?) / f64::from(u16::MAX))
}

/// Also gives by how many seconds it moves what follows.
fn damage(input: &mut Unstructured, length: f64) -> Result<(Damage, f64)> {
    let longest = *input.choose(&[0.003, 0.012, 0.3])?;
    let (at, seconds) = (share(input, length)?, share(input, longest)?);
    Ok(match input.int_in_range(0..=5)? {
        0 => (Damage::Drop { at, seconds }, -seconds),
        1 => (Damage::Repeat { at, seconds }, seconds),
        2 => (Damage::Click { at, height: share(input, 100.0)? as f32 - 50.0 }, 0.0),
        3 => (Damage::Cut { at }, 0.0),
        4 => (Damage::Interference { at, seconds, hz: share(input, 3000.0)?, height: share(input, 2.0)? as f32 }, 0.0),
        _ => {
            let silence = share(input, 0.2)?;
            (Damage::Splice { at, silence, skipped: seconds }, silence - seconds)
        }
    })
}

fn run(input: &mut Unstructured) -> Result<()> {
    let (mode, preset) = (*input.choose(&Mode::ALL)?, *input.choose(&[Preset::Flat, Preset::Iq, Preset::Earphone])?);
    let ebn0_db = f32::from(input.int_in_range(4..=40u8)?);
    let link = Link {
        rate: 40_000,
        ebn0_db: Some(ebn0_db),
        pause: 0.1,
        seed: input.arbitrary::<u8>()?.into(),
        ..Link::new(preset)
    };
    let traffic = *input.choose(&[Traffic::Mixed, Traffic::Mixed, Traffic::Tones, Traffic::Numbers])?;
    let most = if mode.protocol() == Protocol::Flex { mode.bit_rate() as usize / 160 } else { 5 };
    let messages = traffic.messages(mode, input.int_in_range(1..=most)?, input.arbitrary::<u16>()?.into());
    let sent = encode(mode, &messages, &Default::default()).expect("the messages are valid");
    let mut samples = link.carry(std::slice::from_ref(&sent)).expect("the rate is valid");
    let length = samples.len() as f64 / f64::from(link.rate) / if preset == Preset::Iq { 2.0 } else { 1.0 };

    // Whole words or pages that go or come twice can leave a flawless transmission, which says something else.
    let (mut can_be_known, mut damages) = (ebn0_db >= LEAST_SAFE_DB, Vec::new());
    for _ in 0..input.int_in_range(1..=3)? {
        let (damage, shift) = damage(input, length)?;
        let words = shift * f64::from(mode.baud()) / 32.0;
        can_be_known &= words.round() == 0.0 || (words - words.round()).abs() > 1.0 / 32.0;
        can_be_known &= !matches!(damage, Damage::Repeat { .. }) || words < 0.9;
        // Interference brings a stretch of the signal near the noise.
        can_be_known &= !matches!(damage, Damage::Interference { .. });
        // A signal that breaks off before a sync word shows is one that ended with its batch.
        if let (Damage::Splice { at, .. } | Damage::Cut { at }, Protocol::Pocsag) = (damage, mode.protocol()) {
            let bits = (at - link.pause) * f64::from(mode.baud()) - f64::from(pocsag::PREAMBLE_BITS);
            can_be_known &= bits.rem_euclid(32.0 * pocsag::BATCH_WORDS as f64) > 10.0;
        }
        damage.apply(&mut samples, link.input());
        damages.push(damage);
    }

    let mut receiver = Receiver::new(link.input(), Default::default()).expect("the rate is valid");
    let (before, after) = samples.split_at(input.choose_index(samples.len() + 1)?);
    let events = [receiver.push(before), receiver.pause(), receiver.push(after), receiver.finish()].concat();
    let pages: Vec<Page> = events
        .into_iter()
        .filter_map(|event| if let Event::Page(heard) = event { Some(heard.page) } else { None })
        .collect();
    pagerlab_fuzz::check_pages(&pages);
    let mut due = sent.pages(Default::default());
    for page in pages.iter().filter(|page| can_be_known && !page.damaged) {
        // A group call that says that its members were not heard claims only its text.
        let is_unnamed = page.notes.contains(&Note::MembersNotHeard);
        let index = due.iter().position(|due| due.identity() == page.identity() || is_unnamed && due.text == page.text);
        due.remove(index.unwrap_or_else(|| {
            panic!("not sent, or given twice: {page:?}\nof {messages:?}\nover {link:?}\nwith {damages:?}")
        }));
    }
    Ok(())
}

fuzz_target!(|bytes: &[u8]| {
    _ = run(&mut Unstructured::new(bytes));
});
