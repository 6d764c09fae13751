//! Transmitters that are not ideal, interference, and receivers that are overloaded.

use std::f32::consts::TAU;

use pagerlab_codec::{Mode, flex::air};
use pagerlab_modem::simulate::{Damage, radio};

use crate::*;

const RATE: u32 = 76_800;
const IQ: Input = Input::Iq { rate: RATE, centre_hz: None };

/// A hard-keyed carrier at `offset_hz`, after 0.3 s of nothing.
fn keyed(mode: Mode, deviation_share: f64, offset_hz: f64) -> Vec<f32> {
    let levels = square_wave(&transmission(mode, TEXT), RATE);
    let mut iq = radio::frequency_modulate(&levels, RATE, deviation_share * f64::from(mode.deviation_hz()));
    radio::shift(&mut iq, RATE, offset_hz);
    let gap = vec![0.0; 2 * RATE as usize * 3 / 10];
    [&gap[..], &iq, &gap].concat()
}

#[track_caller]
fn assert_heard(mut iq: Vec<f32>, mode: Mode, ebn0_db: f32, offset_hz: f32) {
    radio::add_noise(&mut iq, RATE, mode.bit_rate(), ebn0_db, 1);
    let heard = receptions(events(IQ, &iq, 4096));
    assert!(heard.iter().all(|heard| (heard.signal.offset_hz - offset_hz).abs() < 500.0), "{heard:?}");
    the_page(heard.into_iter().map(|heard| heard.page).collect(), TEXT, mode);
}

#[test]
fn half_to_double_the_deviation_is_read_once() {
    for mode in [Mode::Pocsag512, Mode::Pocsag2400, Mode::Flex1600x2] {
        for share in [0.5, 1.3, 1.6, 2.0] {
            assert_heard(keyed(mode, share, 9000.0), mode, 13.0, 9000.0);
        }
    }
}

/// Texts of one length, another for each of some fifty capcodes in a row.
fn text_for(capcode: u64) -> String {
    let (start, rest) = TEXT.split_at(capcode as usize % TEXT.len());
    format!("To {rest}{start}.")
}

/// A page for each capcode, as levels with a gap after them.
fn pages_for(mode: Mode, capcodes: std::ops::Range<u64>) -> Vec<f32> {
    let calls: Vec<_> = capcodes.map(|to| Message::new(to, Content::Alpha(text_for(to)))).collect();
    [square_wave(&encode(mode, &calls, &EncodeOptions::default()).unwrap(), RATE), vec![0.0; RATE as usize / 5]]
        .concat()
}

/// Sends the levels with three wobbles of timing that never repeat, each of so many `symbols`.
fn wobbling(levels: &[f32], mode: Mode, symbols: f64) -> Vec<Page> {
    let height = symbols * f64::from(RATE / mode.baud());
    let late = |at: f64| [0.00061, 0.00137, 0.00251].iter().map(|turn| height * (turn * at).sin()).sum::<f64>();
    let sent: Vec<f32> =
        (0..levels.len()).map(|at| levels[(at as f64 - late(at as f64)) as usize % levels.len()]).collect();
    let mut iq = radio::frequency_modulate(&sent, RATE, mode.deviation_hz().into());
    radio::add_noise(&mut iq, RATE, mode.bit_rate(), 18.0, 1);
    pages_in(IQ, &iq)
}

fn is_wrong(page: &&Page) -> bool {
    !page.damaged && page.capcode.is_none_or(|to| page.text != text_for(to))
}

#[test]
fn a_sender_whose_timing_jitters_gives_no_wrong_page_unmarked() {
    let pages = wobbling(&pages_for(Mode::Pocsag2400, 1000..1001).repeat(400), Mode::Pocsag2400, 0.2);
    assert_eq!(pages.iter().find(is_wrong), None);
    assert!(pages.len() > 200, "{}", pages.len());
}

#[test]
fn a_slip_that_swaps_two_flex_phases_gives_no_text_to_another_capcode() {
    let (mode, symbol) = (Mode::Flex3200x2, RATE as usize / 3200);
    let frame = pages_for(mode, 1029..1035);
    // The slips lie in the second block, after all the addresses.
    let slipped = |at: usize| [&frame[..at * symbol], &frame[(at + 1) * symbol..]].concat();
    let levels: Vec<f32> = (0..7).flat_map(|place| slipped(2 * (184 + 256) + 60 + 64 * place)).collect();
    for wobble in [0.0, 0.1] {
        let pages = wobbling(&levels, mode, wobble);
        assert_eq!(pages.iter().find(is_wrong), None, "{wobble}");
        assert!(pages.len() > 21, "{wobble}: {}", pages.len());
    }
}

#[test]
fn sparks_are_blanked() {
    for mode in [Mode::Pocsag2400, Mode::Flex6400x4] {
        let mut iq = keyed(mode, 1.0, -5000.0);
        (0..400).for_each(|spark| Damage::Click { at: f64::from(spark) * 0.0071, height: 40.0 }.apply(&mut iq, IQ));
        assert_heard(iq, mode, 16.0, -5000.0);
    }
}

#[test]
fn a_birdie_in_the_channel_is_notched() {
    for (mode, birdie_hz, height) in
        [(Mode::Pocsag1200, 1900.0, 3.0), (Mode::Flex1600x2, -3100.0, 1.0), (Mode::Pocsag512, 6000.0, 10.0)]
    {
        let mut birdie = [height, 0.0].repeat(keyed(mode, 1.0, 0.0).len() / 2);
        radio::shift(&mut birdie, RATE, 12_000.0 + birdie_hz);
        let iq = keyed(mode, 1.0, 12_000.0).iter().zip(birdie).map(|(signal, birdie)| signal + birdie).collect();
        assert_heard(iq, mode, 16.0, 12_000.0);
    }
}

#[test]
fn unequal_or_clipped_i_and_q_give_the_page_once() {
    let faults: [fn([f32; 2]) -> [f32; 2]; 2] =
        [|[i, q]| [0.3 * i, q], |[i, q]| [(6.0 * i).clamp(-1.0, 1.0), (3.0 * q + i).clamp(-1.0, 1.0)]];
    for (fault, mode) in faults.into_iter().zip([Mode::Flex1600x2, Mode::Pocsag1200]) {
        let iq = keyed(mode, 1.0, 13_000.0).as_chunks().0.iter().copied().flat_map(fault).collect();
        assert_heard(iq, mode, 45.0, 13_000.0);
    }
}

#[test]
fn a_group_keeps_its_members_through_the_clicks_of_simulcast() {
    let call = Message { capcodes: vec![1001, 2002], ..Message::new(0, Content::Alpha(TEXT.into())) };
    let sent = encode(Mode::Flex1600x2, &[call], &EncodeOptions::default()).unwrap();
    let first = radio::frequency_modulate(&square_wave(&sent, RATE), RATE, 4800.0);
    for (delay, beat_hz) in [(6, 9.0), (9, 13.0), (11, 31.0)] {
        let mut second = [&vec![0.0; 2 * delay][..], &first].concat();
        radio::shift(&mut second, RATE, beat_hz);
        let both: Vec<f32> = first.iter().zip(second).map(|(first, second)| first + 0.85 * second).collect();
        let pages = pages_in(Input::Audio { rate: RATE }, &radio::demodulate(&both, RATE, 15_000.0));
        assert!(
            matches!(&pages[..], [page] if page.members == [1001, 2002] && page.text == TEXT && !page.damaged),
            "{pages:?}"
        );
    }
}

#[test]
fn a_dotting_that_feigns_a_clock_error_costs_no_frame() {
    // A tone a little off half the symbol rate leads into the frame, as the beat of two transmitters can make it.
    let audio = square_wave(&transmission(Mode::Flex1600x2, TEXT), RATE);
    let symbol = (RATE / air::SYNC_BAUD) as usize;
    for share in [-0.012, -0.008, 0.008, 0.012] {
        let lead = (0..160 * symbol)
            .rev()
            .map(|back| -(TAU * (1.0 + share) * back as f32 / (2 * symbol) as f32).sin().signum());
        let pages = pages_in(
            Input::Audio { rate: RATE },
            &lead.chain(audio[32 * symbol..].iter().copied()).collect::<Vec<_>>(),
        );
        assert_eq!(the_page(pages, TEXT, share).notes, []);
    }
}
