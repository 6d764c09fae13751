//! What noise does: one bad word costs one page, and no page is made up.

use alloc::vec;

use proptest::{collection::vec as list, prelude::*};

use super::{round_trips::transmission, *};
use crate::{
    Note,
    flex::{Announcement, air},
};

fn busy_messages() -> Vec<Message> {
    vec![
        text(1001, "First of all"),
        digits(123_456_789, "555-1234 567"),
        text(4_000_000_000, "Set 2-3"),
        Message::new(1004, Content::Tone),
        text(2_000_000_000, "Set 1-3"),
        Message::new(1006, Content::Binary("00FF10".into())),
    ]
}

fn busy_frames() -> Vec<Frame> {
    let announcements = vec![Announcement::Time { hour: 12, minute: 0, second: 0 }];
    frames_with(MODE, &busy_messages(), FrameOptions { announcements, ..Default::default() })
}

fn sound(pages: &[Page]) -> Vec<(Option<u64>, &str, bool)> {
    let mut rows = rows(pages);
    rows.retain(|&(.., damaged)| !damaged);
    rows.sort_unstable();
    rows
}

#[test]
fn a_lost_word_costs_only_the_page_that_it_belongs_to() {
    let clean = busy_frames();
    let description = Transmission::Flex { mode: MODE, resync: false, frames: clean.clone() }.describe(Charset::Ascii);
    let all = pages(&clean);
    for index in 0..air::PHASE_WORDS {
        for erased in [false, true] {
            let mut frames = clean.clone();
            let word = &mut frames[0].phases[0][index];
            if erased {
                *word = Word::LOST
            } else {
                lose(word)
            }
            let owner = description.words[1 + index].page.map(|page| description.pages[page as usize].page.capcode);
            let mut expected = sound(&all);
            expected.retain(|&(capcode, ..)| Some(capcode) != owner);
            let pages = pages(&frames);
            assert_eq!(sound(&pages), expected, "word {index}");
            let is_explained = |page: &Page| page.notes == page.damaged.then_some(Note::WordLost).as_slice();
            assert!(pages.len() <= all.len() && pages.iter().all(is_explained), "word {index}");
        }
    }
}

#[test]
fn a_lost_word_is_marked_where_it_was() {
    let after_losing = |message: Message, index: usize| {
        let mut frames = frames(&[message]);
        lose(&mut frames[0].phases[0][index]);
        let pages = pages(&frames);
        assert!(pages.len() == 1 && pages[0].damaged);
        (pages[0].capcode, pages[0].text.replace('\u{FFFD}', "?"))
    };
    assert_eq!(after_losing(text(8, "Hello world"), 1), (None, "Hello world".into()));
    assert_eq!(after_losing(text(8, "Hello world"), 2), (Some(8), "?".into()));
    assert_eq!(after_losing(text(8, "Hello world"), 3), (Some(8), "Hello world".into()));
    assert_eq!(after_losing(text(8, "Hello world"), 5), (Some(8), "He??? world".into()));
    assert_eq!(after_losing(digits(8, "0123456789012"), 4), (Some(8), "0123??????012".into()));
    assert_eq!(after_losing(Message::new(8, Content::Binary("0102030405060708".into())), 6).1, "0102????0708");
}

#[test]
fn two_errors_in_every_word_are_corrected_and_counted() {
    let mut frames = frames(&[text(1_234_567, "Hello!")]);
    frames[0].phases[0].iter_mut().for_each(|word| flip(word, &[5, 22]));
    let pages = pages(&frames);
    assert_eq!((rows(&pages), pages[0].corrected_bits), (vec![(Some(1_234_567), "Hello!", false)], 12));
    assert_eq!(pages[0].notes, []);
}

#[test]
fn a_lost_frame_number_is_counted_on_from_the_frame_before() {
    let mut frames =
        frames_with(MODE, &[group(&[1, 2], "Go")], FrameOptions { frame: Some(127), ..Default::default() });
    lose(&mut frames[1].info);
    let page = pages(&frames).remove(0);
    assert_eq!((page.damaged, page.members), (false, vec![1, 2]));
    assert_eq!(page.flex.map(|origin| (origin.cycle, origin.frame)), Some((1, 0)));

    let mut frames = super::frames(&[text(8, "Alone")]);
    frames[0].info = Word::LOST;
    assert_eq!((rows(&pages(&frames)), &pages(&frames)[0].flex), (vec![(Some(8), "Alone", false)], &None));
}

#[test]
fn a_group_survives_a_lost_instruction_and_owns_up_to_a_lost_member() {
    let after_losing = |index: usize| {
        let mut frames = frames(&[group(&[1, 2, 3], "Go")]);
        lose(&mut frames[0].phases[0][index]);
        pages(&frames).into_iter().map(|page| (page.members, page.damaged)).collect::<Vec<_>>()
    };
    assert_eq!(after_losing(0), [(vec![1, 2, 3], false)]);
    assert_eq!(after_losing(2), [(vec![1, 3], true)]);
    assert_eq!(after_losing(5), [(vec![1, 2, 3], false)]);
}

#[test]
fn a_group_owns_up_to_a_member_whose_instruction_is_gone() {
    let mut frames = frames(&[group(&[1, 2, 3], "Go")]);
    frames[0].phases[0][5] = Word::LOST;
    let call = pages(&frames).pop().unwrap();
    assert_eq!((call.members, call.damaged, call.notes), (vec![1, 3], true, vec![Note::MemberMissed]));
}

#[test]
fn a_group_whose_other_phase_was_named_in_lost_words_says_so() {
    let mode = Mode::Flex3200x2;
    let mut frames = frames_with(mode, &[group(&[1, 8], "Go")], Default::default());
    // The phases are told in a frame each, and the second one's vector is lost.
    let mut later = frames[0].clone();
    let idle = frames_with(mode, &[text(1, "")], Default::default()).remove(0).phases.remove(1);
    (frames[0].phases[1], later.phases[0], later.phases[1][2]) = (idle.clone(), idle, Word::LOST);
    frames.insert(1, later);
    let heard = Transmission::Flex { mode, resync: false, frames }.pages(Charset::Ascii);
    let calls: Vec<_> =
        heard.iter().filter(|page| page.text == "Go").map(|page| (&page.members[..], page.notes.first())).collect();
    assert_eq!(calls, [(&[1][..], Some(&Note::MemberMissed))]);
}

#[test]
fn a_groups_copy_in_another_phase_shows_members_who_were_named_in_a_missed_frame() {
    for mode in [Mode::Flex3200x2, Mode::Flex3200x4, Mode::Flex6400x4] {
        for missed_phase in 0..2 {
            let mut frames = frames_with(
                mode,
                &[group(&[1, if mode == Mode::Flex6400x4 { 4 } else { 8 }], "Go")],
                Default::default(),
            );
            frames[0].phases[missed_phase] =
                frames_with(mode, &[text(1, "")], Default::default()).remove(0).phases.remove(1);
            let heard = Transmission::Flex { mode, resync: false, frames }.pages(Charset::Ascii);
            let calls: Vec<_> = heard.iter().map(|page| (page.members.len(), &page.notes[..])).collect();
            assert_eq!(calls, [(1, &[Note::MemberMissed][..])], "{mode}, phase {missed_phase}");
        }
    }
}

#[test]
fn a_group_that_is_named_over_several_frames_owns_up_to_any_of_them_being_unread() {
    let members: Vec<u64> = (1..=100).collect();
    let clean = frames(&[group(&members, "Go")]);
    assert_eq!((clean.len(), &pages(&clean)[0].members, pages(&clean)[0].damaged), (4, &members, false));
    for unread in 0..3 {
        let mut frames = clean.clone();
        frames[unread].phases[0].fill(Word::LOST);
        let call = pages(&frames).pop().unwrap();
        assert!(call.members.len() < members.len() && call.notes == [Note::MemberMissed], "frame {unread}: {call:?}");
    }
}

#[test]
fn doubt_about_a_blocks_step_marks_the_pages_that_it_has_a_part_in() {
    let frames = frames(&[text(8, "Early"), text(9, &counting(60))]);
    for (doubted, damaged) in [(0, [true, true]), (2, [false, true]), (5, [false, false])] {
        let (mut decoder, mut pages) = (crate::flex::Decoder::new(Charset::Ascii), Vec::new());
        decoder.begin_frame(MODE, &frames[0].info, 0.0, &mut pages);
        decoder.weigh_step(&[vec![1.0; doubted], vec![0.9]].concat());
        frames[0].phases[0].as_chunks().0.iter().for_each(|block| decoder.push_block(0, block, &mut pages));
        let notes: Vec<_> = pages.into_iter().map(|page| page.notes).collect();
        assert_eq!(notes, damaged.map(|damaged| Vec::from_iter(damaged.then_some(Note::SamplesLost))));
    }
}

#[test]
fn a_fragment_whose_address_is_lost_still_joins_its_message() {
    for frame in 0..3 {
        let mut frames = frames(&[text(8, &counting(600))]);
        lose(&mut frames[frame].phases[0][1]);
        assert_eq!(rows(&pages(&frames)), [(Some(8), &counting(600)[..], false)]);
    }
}

#[test]
fn a_fragment_from_a_frame_that_may_have_slipped_marks_its_message() {
    let frames = frames(&[text(8, &counting(600))]);
    for slipped in 0..=frames.len() {
        let (mut decoder, mut pages) = (crate::flex::Decoder::new(Charset::Ascii), Vec::new());
        for (index, frame) in frames.iter().enumerate() {
            decoder.begin_frame(MODE, &frame.info, 1.875 * index as f64, &mut pages);
            if index == slipped {
                decoder.doubt_step();
            }
            frame.phases[0].as_chunks().0.iter().for_each(|block| decoder.push_block(0, block, &mut pages));
        }
        decoder.finish(&mut pages);
        assert_eq!(rows(&pages), [(Some(8), &counting(600)[..], slipped < frames.len())]);
    }
}

#[test]
fn a_frame_that_is_cut_short_keeps_its_whole_pages() {
    let mut frames = frames(&[text(8, "Early"), text(9, &counting(60))]);
    frames[0].phases[0].truncate(16);
    let expected = counting(20) + &"\u{FFFD}".repeat(42);
    assert_eq!(rows(&pages(&frames)), [(Some(8), "Early", false), (Some(9), &expected[..], true)]);
}

#[test]
fn checksums_vouch_for_doubtful_words_but_nothing_vouches_for_an_address() {
    let damaged_with = |index: usize, confidence: f32| {
        let mut frames = frames(&[text(8, "Hello")]);
        frames[0].phases[0][index].confidence = confidence;
        pages(&frames)[0].damaged
    };
    assert_eq!([0, 1, 2, 3, 4].map(|index| damaged_with(index, 0.98)), [false, true, false, false, false]);
    assert!(damaged_with(4, 0.01));
}

#[test]
fn a_wrongly_corrected_word_gives_a_damaged_page() {
    let mut frames = frames(&[text(8, "Hello"), digits(9, "12345")]);
    for index in [6, 9] {
        rewrite(&mut frames[0].phases[0][index], |data| data ^ 0x400);
        flip(&mut frames[0].phases[0][index], &[1, 30]);
    }
    let pages = pages(&frames);
    assert!(pages.len() == 2 && pages.iter().all(|page| page.damaged && page.notes == [Note::TooWeak]), "{pages:?}");
}

#[test]
fn a_wrongly_corrected_first_word_does_not_pair_addresses_with_other_pages() {
    let mut frames = frames(&[text(1, "One"), text(2, "Two"), text(3, "Three")]);
    rewrite(&mut frames[0].phases[0][0], |data| field::with_checksum(data + (1 << 10)));
    flip(&mut frames[0].phases[0][0], &[20, 30]);
    assert_eq!(sound(&pages(&frames)), [(Some(1), "One", false), (Some(2), "Two", false), (Some(3), "Three", false)]);
}

#[test]
fn a_signal_that_sticks_at_one_level_gives_no_tones_and_no_text() {
    let messages: Vec<Message> = (1..=7).map(|capcode| text(capcode, "Never to arrive")).collect();
    for (from, level) in [(8, 0), (8, field::ONES), (16, 0), (16, field::ONES)] {
        let mut frames = frames(&messages);
        frames[0].phases[0][from..].fill(word(level));
        assert_eq!(sound(&pages(&frames)), []);
    }
}

#[test]
fn a_doubtful_tone_only_address_gives_no_row() {
    let tone_only = with(Message::new(8, Content::Tone), MessageOptions { short: true, ..Default::default() });
    for index in [1, 2] {
        let mut frames = frames(core::slice::from_ref(&tone_only));
        assert_eq!(rows(&pages(&frames)), [(Some(8), "", false)]);
        frames[0].phases[0][index].confidence = 0.8;
        assert_eq!(sound(&pages(&frames)), []);
    }
}

#[test]
fn fill_after_a_torn_block_leaves_a_lost_vector_and_no_tone() {
    let messages: Vec<Message> = (1..=15).map(|capcode| digits(capcode, "12345")).collect();
    let mut frame = frames(&messages).remove(0);
    // The vectors are words 16 to 30. A gap starts in their first block, and ends in the frame's fill.
    frame.phases[0][16..24].fill(Word::LOST);
    frame.phases[0][24..].chunks_mut(2).for_each(|pair| pair.copy_from_slice(&[word(0), word(field::ONES)]));
    let (mut decoder, mut pages) = (crate::flex::Decoder::new(Charset::Ascii), Vec::new());
    decoder.begin_frame(MODE, &frame.info, 0.0, &mut pages);
    decoder.weigh_step(&[1.0, 1.0, 0.0]);
    frame.phases[0].as_chunks().0.iter().for_each(|block| decoder.push_block(0, block, &mut pages));
    assert_eq!(rows(&pages), (1..=15).map(|capcode| (Some(capcode), "\u{FFFD}", true)).collect::<Vec<_>>());
}

#[test]
fn a_wrong_first_word_does_not_turn_a_phase_into_tones() {
    for confidence in [0.9, 0.9995, 1.0] {
        let mut frames = frames(&[text(1, "The words of this text look like addresses"), text(2, "So do these")]);
        let first = &mut frames[0].phases[0][0];
        rewrite(first, |data| field::with_checksum(data | 63 << 10));
        first.confidence = confidence;
        assert!(pages(&frames).iter().all(|page| page.damaged || !page.text.is_empty()), "{confidence}");
        assert!(sound(&pages(&frames)).iter().all(|&(capcode, ..)| matches!(capcode, Some(1 | 2))), "{confidence}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn noise_after_a_sync_gives_no_row(noise in list((any::<u32>(), 0.0f32..0.7), air::PHASE_WORDS + 1)) {
        let guess = |&(bits, confidence): &(u32, f32)| Word { confidence, ..word(bits) };
        let frame = Frame { info: guess(&noise[0]), phases: vec![noise[1..].iter().map(guess).collect()] };
        prop_assert_eq!(pages(&[frame]), []);
    }

    #[test]
    fn lost_words_never_give_a_wrong_page_unmarked(
        (_, mut transmission) in transmission(12),
        hits in list(any::<prop::sample::Index>(), 1..12),
    ) {
        let clean = transmission.pages(Charset::Ascii);
        let Transmission::Flex { frames, .. } = &mut transmission else { unreachable!() };
        let mut words: Vec<&mut Word> = frames.iter_mut().flat_map(|frame| frame.phases.iter_mut().flatten()).collect();
        words.retain(|word| !field::is_idle(field::unpack(word.received)));
        for hit in hits {
            let index = hit.index(words.len());
            lose(words[index]);
        }
        for page in transmission.pages(Charset::Ascii).iter().filter(|page| !page.damaged) {
            let was_sent = |sent: &Page| {
                (sent.capcode, sent.kind, &sent.text) == (page.capcode, page.kind, &page.text)
                    && page.members.iter().all(|member| sent.members.contains(member))
            };
            prop_assert!(clean.iter().any(was_sent), "{page:?}");
        }
    }
}

#[test]
fn a_frame_that_breaks_off_among_its_vectors_keeps_the_outline_of_its_first_word() {
    // The vectors start at word 13. By chance, the last addresses also pass for the vectors of the first ones.
    let words = [
        0x102c07f7, 0xa37f6c5e, 0x813caf0c, 0x28a201bb, 0xcf05fae7, 0x824007f0, 0xaaebfe40, 0xa9211a62, 0xe0d60633,
        0xf379fdc3, 0x07bc6f0f, 0x0c617312, 0x2d456a1a, 0x9b30b437, 0xa5000198, 0xa5000198,
    ];
    let frame = Frame { info: Word::LOST, phases: [words.map(Word::from_bits).into()].into() };
    let pages = crate::flex::decode::pages(Mode::Flex1600x2, false, &[frame], Default::default());
    let intact: Vec<_> = pages.iter().filter(|page| !page.damaged).filter_map(|page| page.capcode).collect();
    assert!(
        intact.contains(&1358977) && intact.iter().all(|capcode| [1358977, 799397140].contains(capcode)),
        "{pages:?}"
    );
}
