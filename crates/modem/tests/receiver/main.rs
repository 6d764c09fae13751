//! The receiver against simulated transmitters and channels.

mod damage;
mod ends;
mod failures;
mod field;
mod findings;
mod margins;
mod sensitivity;
mod signals;
mod trust;

use pagerlab_codec::{Content, EncodeOptions, Message, Mode, Page, Transmission, Word, encode};
use pagerlab_modem::{Event, Input, Receiver, ReceiverOptions, Reception, simulate::Link};

const TEXT: &str = "Meet at the north gate, 18:45, and bring the long ladder";
const CAPCODE: u64 = 1_234_561;

fn transmission(mode: Mode, text: &str) -> Transmission {
    encode(mode, &[Message::new(CAPCODE, Content::Alpha(text.into()))], &EncodeOptions::default()).unwrap()
}

/// A POCSAG transmission of `text` whose preamble's length and words were changed by `change`.
fn altered(text: &str, change: impl FnOnce(&mut u32, &mut Vec<Word>)) -> Transmission {
    let mut transmission = transmission(Mode::Pocsag1200, text);
    if let Transmission::Pocsag { preamble_bits, words, .. } = &mut transmission {
        change(preamble_bits, words);
    }
    transmission
}

fn events(input: Input, samples: &[f32], chunk: usize) -> Vec<Event> {
    let mut receiver = Receiver::new(input, ReceiverOptions { bursts: true, ..Default::default() }).unwrap();
    let mut events: Vec<Event> = samples.chunks(chunk).flat_map(|chunk| receiver.push(chunk)).collect();
    events.extend(receiver.finish());
    events
}

fn receptions(events: Vec<Event>) -> Vec<Reception> {
    events.into_iter().filter_map(|event| if let Event::Page(page) = event { Some(page) } else { None }).collect()
}

fn pages_in(input: Input, samples: &[f32]) -> Vec<Page> {
    receptions(events(input, samples, 4096)).into_iter().map(|reception| reception.page).collect()
}

fn pages_over(link: &Link, transmissions: &[Transmission]) -> Vec<Page> {
    pages_in(link.input(), &link.carry(transmissions).unwrap())
}

/// Asserts that there is one page, whole and right, and gives it.
#[track_caller]
fn the_page(mut pages: Vec<Page>, text: &str, case: impl std::fmt::Debug) -> Page {
    let found: Vec<_> = pages.iter().map(|page| (page.capcode, page.text.as_str(), page.damaged)).collect();
    assert_eq!(found, [(Some(CAPCODE), text, false)], "{case:?}");
    pages.remove(0)
}

/// Plain levels of ±1 with nothing before or after, at a rate that is a multiple of every speed.
fn square_wave(transmission: &Transmission, rate: u32) -> Vec<f32> {
    let run = |run: pagerlab_codec::SymbolRun| {
        let level = move |level: i8| std::iter::repeat_n(f32::from(level) / 3.0, (rate / run.baud) as usize);
        run.levels.into_iter().flat_map(level)
    };
    transmission.symbols().into_iter().flat_map(run).collect()
}
