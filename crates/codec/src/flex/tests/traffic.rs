//! Pages over several frames: scheduling, fragments and group calls.

use alloc::vec;

use super::*;
use crate::{
    Note,
    flex::{Decoder, air, home},
};

const SLOT_0: Option<u64> = Some(2_029_568);

/// Decodes frames that each come at their own place on the grid.
fn heard(frames: impl IntoIterator<Item = (usize, Frame)>) -> Vec<Page> {
    let (mut decoder, mut pages) = (Decoder::new(Charset::Ascii), Vec::new());
    for (place, frame) in frames {
        decoder.push_frame(MODE, &frame, place as f64 * air::FRAME_SECONDS, &mut pages);
    }
    decoder.finish(&mut pages);
    pages
}

fn without(frames: &[Frame], missed: &[usize]) -> Vec<Page> {
    heard(frames.iter().cloned().enumerate().filter(|(place, _)| !missed.contains(place)))
}

fn from_frame(frame: u8, messages: &[Message]) -> Vec<Frame> {
    frames_with(MODE, messages, FrameOptions { frame: Some(frame), ..Default::default() })
}

#[test]
fn pages_wait_for_their_pagers_frame_and_go_to_its_phase() {
    let capcodes = [1_234_567, 8, 2047, 1004, 123_456_789];
    for (mode, collapse) in air::MODES.into_iter().zip([7, 4, 2, 5]) {
        let options = FrameOptions { cycle: 14, frame: Some(120), collapse, ..Default::default() };
        let frames = frames_with(mode, &capcodes.map(|capcode| text(capcode, "Wake")), options);
        let pages = super::super::pages(mode, false, &frames, Charset::Ascii);
        assert_eq!(pages.len(), capcodes.len());
        for page in pages {
            let (origin, (frame, phase)) = (page.flex.unwrap(), home(page.capcode.unwrap(), mode));
            assert_eq!((origin.frame % (1 << collapse), origin.phase), (frame % (1 << collapse), phase));
            assert_eq!(origin.cycle, if origin.frame >= 120 { 14 } else { 0 });
        }
    }
}

#[test]
fn priority_addresses_come_first_and_tone_only_addresses_last() {
    let tone_only = with(Message::new(1, Content::Tone), MessageOptions { short: true, ..Default::default() });
    let urgent = with(text(3, "Now"), MessageOptions { priority: true, ..Default::default() });
    let words = &frames(&[tone_only, text(2, "Later"), urgent])[0].phases[0];
    let data: Vec<u32> = words[..4].iter().map(|word| field::unpack(word.received)).collect();
    assert_eq!(data, [0x00_101D, 0x00_8003, 0x00_8002, 0x00_8001]);
}

#[test]
fn pages_to_one_capcode_keep_their_order() {
    let texts = [counting(200), counting(150), counting(600), counting(3), counting(300)];
    let pages = pages(&frames(&texts.each_ref().map(|content| text(8, content))));
    assert_eq!(pages.iter().map(|page| &page.text[..]).collect::<Vec<_>>(), texts);
}

#[test]
fn a_page_comes_out_with_the_block_that_ends_it() {
    let frame = &frames(&[text(8, "Short"), text(9, &counting(60))])[0];
    let (mut decoder, mut pages) = (Decoder::new(Charset::Ascii), Vec::new());
    decoder.begin_frame(MODE, &frame.info, 10.0, &mut pages);
    let counts = frame.phases[0].as_chunks().0.iter().map(|block| {
        decoder.push_block(0, block, &mut pages);
        pages.len()
    });
    assert_eq!(counts.collect::<Vec<_>>(), [1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2]);
    assert!((pages[0].time - 10.115).abs() < 1e-9);
}

#[test]
fn two_group_calls_and_an_ordinary_page_share_a_frame() {
    let (north, south) = ([111, 222, 123_456_789], [222, 333]);
    let mut frames = frames(&[group(&north, "North"), group(&south, "South"), text(444, &counting(220))]);
    assert_eq!(frames.len(), 2);
    frames.push(frames[1].clone());
    let pages = pages(&frames[..2]);
    let found: Vec<_> =
        pages.iter().map(|page| (page.capcode, &page.members[..], page.text.len(), page.damaged)).collect();
    assert_eq!(
        found,
        [(SLOT_0, &north[..], 5, false), (Some(2_029_569), &south, 5, false), (Some(444), &[], 220, false)]
    );
    assert!(pages.iter().all(|page| page.flex.as_ref().unwrap().frame == 7));
    assert!(super::pages(&frames)[3..].iter().all(|page| page.members.is_empty()), "an assignment serves once");
}

#[test]
fn a_group_over_several_phases_is_sent_on_each_and_heard_once() {
    let members = [16, 20, 24, 28];
    let frames = frames_with(Mode::Flex6400x4, &[group(&members, &counting(400))], FrameOptions::default());
    assert!(frames[1].phases.iter().all(|words| field::unpack(words[1].received) == 0x1F_7800));
    let pages = super::super::pages(Mode::Flex6400x4, false, &frames, Charset::Ascii);
    assert_eq!((rows(&pages), &pages[0].members[..]), (vec![(SLOT_0, &counting(400)[..], false)], &members[..]));
}

#[test]
fn phases_may_use_one_temporary_address_for_different_groups() {
    let mode = Mode::Flex3200x2;
    let call = |members: &[u64], text| frames_with(mode, &[group(members, text)], FrameOptions::default());
    let (mut frames, other) = (call(&[1, 2], "On A"), call(&[8, 9], "On C"));
    frames.iter_mut().zip(other).for_each(|(frame, other)| frame.phases[1].clone_from(&other.phases[1]));
    let pages = super::super::pages(mode, false, &frames, Charset::Ascii);
    let found: Vec<_> = pages.iter().map(|page| (&page.text[..], &page.members[..])).collect();
    assert_eq!(found, [("On A", &[1, 2][..]), ("On C", &[8, 9])]);
}

#[test]
fn a_large_group_is_told_over_several_frames_and_more_than_16_groups_reuse_addresses() {
    let members: Vec<u64> = (1000..1200).collect();
    assert_eq!(pages(&frames(&[group(&members, "All")]))[0].members, members);

    let calls: Vec<Message> =
        (1..=40).map(|number| group(&[number, 100 + number], &counting(number as usize))).collect();
    let pages = pages(&frames(&calls));
    assert_eq!(pages.len(), 40);
    assert!(pages.iter().all(|page| page.members == [page.text.len() as u64, 100 + page.text.len() as u64]));
}

#[test]
fn members_expire_when_their_frame_is_missed() {
    let (first, second) = (from_frame(5, &[group(&[1, 2], "Missed")]), from_frame(5, &[group(&[3, 4], "Heard")]));
    let next_cycle = heard([(0, first[0].clone()), (128, second[0].clone()), (129, second[1].clone())]);
    assert_eq!((rows(&next_cycle), &next_cycle[0].members[..]), (vec![(SLOT_0, "Heard", false)], &[3, 4][..]));
    assert_eq!(heard([(0, first[0].clone()), (129, second[1].clone())])[0].members, []);
    let other_frame = from_frame(6, &[group(&[3, 4], "Heard")]);
    assert_eq!(heard([(0, first[0].clone()), (2, other_frame[1].clone())])[0].members, []);
}

#[test]
fn an_instruction_for_the_present_frame_means_the_next_cycle() {
    let mut frames = from_frame(5, &[group(&[1, 2], "Later")]);
    frames[0].info = frames[1].info;
    assert_eq!(heard([(0, frames[0].clone()), (128, frames[1].clone())])[0].members, [1, 2]);
}

#[test]
fn a_lost_fragment_leaves_a_marked_gap() {
    let whole = counting(1400);
    let frames = frames(&[text(8, &whole)]);
    let ends = [0, 248, 497, 746, 995, 1244, 1400];
    assert_eq!(frames.len(), 6);
    for missed in 0..6 {
        let pages = without(&frames, &[missed]);
        let expected = alloc::format!("{}\u{FFFD}{}", &whole[..ends[missed]], &whole[ends[missed + 1]..]);
        assert_eq!(rows(&pages), [(Some(8), &expected[..], true)]);
        assert_eq!(pages[0].notes, [Note::LostFragment]);
    }
    let pages = without(&frames, &[1, 2, 3]);
    assert!(pages[0].damaged && pages[0].notes == [Note::LostFragment], "only the signature shows that three are lost");
}

#[test]
fn a_missed_frame_does_not_splice_two_messages_or_blame_the_sender() {
    let [first, second] = ["a", "b"].map(|end| frames(&[text(8, &(counting(300) + end))]));
    // The clock shows the gap, or else the frames' numbers do, as when a recorder dropped a frame's worth of samples.
    let later_info = frames(&[text(8, &counting(600))])[2].info;
    for (frames_later, info) in [(2, Word::LOST), (2, later_info), (1, later_info)] {
        let pages = heard([(0, first[0].clone()), (frames_later, Frame { info, ..second[1].clone() })]);
        assert_eq!((pages.len(), pages[0].damaged, &pages[0].notes[..]), (1, true, &[Note::LostFragment][..]));
        let pages = heard([(0, first[0].clone()), (frames_later, Frame { info, ..first[1].clone() })]);
        assert_eq!((pages.len(), pages[0].damaged), (1, false), "the signature vouches for one message");
    }
}

#[test]
fn a_group_keeps_its_members_when_its_first_fragment_is_lost() {
    let pages = without(&frames(&[group(&[1, 2], &counting(400))]), &[1]);
    assert_eq!((pages.len(), pages[0].damaged, &pages[0].members[..]), (1, true, &[1, 2][..]));
}

#[test]
fn a_new_message_ends_an_unfinished_one() {
    let unfinished = frames(&[text(8, &counting(300))]).remove(0);
    let pages = heard([(0, unfinished), (1, frames(&[text(8, "New")]).remove(0))]);
    assert_eq!(rows(&pages), [(Some(8), &(counting(248) + "\u{FFFD}")[..], true), (Some(8), "New", false)]);
}

#[test]
fn fragments_wait_a_cycle_and_no_longer() {
    let frames = frames(&[text(8, &counting(300))]);
    assert_eq!(
        rows(&heard([(0, frames[0].clone()), (128, frames[1].clone())])),
        [(Some(8), &counting(300)[..], false)]
    );

    let (mut decoder, mut pages) = (Decoder::new(Charset::Ascii), Vec::new());
    decoder.push_frame(MODE, &frames[0], 0.0, &mut pages);
    decoder.expire(240.0, &mut pages);
    assert_eq!(pages, []);
    decoder.expire(250.0, &mut pages);
    assert_eq!((pages.len(), pages[0].damaged), (1, true));
}

#[test]
fn no_more_than_64_messages_are_kept_waiting() {
    let (mut decoder, mut pages) = (Decoder::new(Charset::Ascii), Vec::new());
    for capcode in 1..=70 {
        decoder.push_frame(MODE, &frames(&[text(capcode, &counting(300))])[0], 0.0, &mut pages);
    }
    assert_eq!(pages.iter().map(|page| page.capcode.unwrap()).collect::<Vec<_>>(), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn an_endless_message_is_given_in_parts() {
    let frames = frames(&[text(8, &counting(1400))]);
    let (mut decoder, mut pages) = (Decoder::new(Charset::Ascii), Vec::new());
    for frame in frames[..1].iter().chain(frames[1..4].iter().cycle().take(100)) {
        decoder.push_frame(MODE, frame, 0.0, &mut pages);
    }
    assert_eq!((pages.len(), pages[0].damaged), (1, true));
}
