use alloc::vec;

use proptest::{collection, prelude::*};

use super::*;
use crate::{
    Kind, Note, bch,
    pocsag::{Decoder, IDLE, MAX_CHARACTERS, SYNC},
};

fn pages_of(words: Vec<Word>) -> Vec<Page> {
    heard(words).pages(Charset::Ascii)
}

#[test]
fn text_that_fills_its_words_exactly_and_long_text_lose_nothing() {
    for length in [20, 40, 80, 241, MAX_CHARACTERS] {
        let page = round_trip(text(13, &prose(length)));
        assert_eq!((page.text, page.damaged), (prose(length), false));
    }
}

#[test]
fn a_page_comes_out_with_the_word_that_ends_it() {
    let (mut decoder, mut pages) = (Decoder::new(MODE, Charset::Ascii), Vec::new());
    for (index, word) in hard(&send(&[text(8, "Hello")])[..5]).iter().enumerate() {
        assert_eq!((usize::from(decoder.slot()), pages.len()), (index, 0));
        decoder.push(word, index as f64, &mut pages);
    }
    assert_eq!(only(pages).time, 1.0);
}

#[test]
fn a_message_may_end_the_batch_or_the_input_with_no_idle_word() {
    for (message, words) in [(text(15, "Hi"), 17), (text(8, "Hello"), 4), (text(8, &prose(20)), 9)] {
        let page = only(receive(&send(core::slice::from_ref(&message))[..words]));
        assert_eq!((Content::Alpha(page.text), page.damaged), (message.content, false));
    }
}

#[test]
fn a_message_that_is_cut_off_is_damaged() {
    let mut words = hard(&send(&[text(8, &prose(40))])[..4]);
    assert!(only(pages_of(words.clone())).damaged);
    words.extend([Word::LOST; 3]);
    let page = only(pages_of(words));
    assert_eq!((page.text.as_str(), page.damaged), ("The q\u{FFFD}\u{FFFD}\u{FFFD}", true));
}

#[test]
fn fill_proves_the_end_of_a_text_when_the_idle_word_is_lost() {
    let mut words = send(&[text(8, "Help")]);
    words[4] ^= THREE_ERRORS;
    let page = only(receive(&words));
    assert_eq!((page.text.as_str(), page.damaged), ("Help", false));
}

#[test]
fn two_wrong_bits_are_counted_and_three_leave_a_marked_gap() {
    let mut words = send(&[text(8, "Meet me at the gate")]);
    words[3] ^= 0x0110_0000;
    let page = only(receive(&words));
    assert_eq!((page.text.as_str(), page.corrected_bits, page.damaged), ("Meet me at the gate", 2, false));
    words[3] ^= 0x0001_0000;
    let page = only(receive(&words));
    assert_eq!((page.text.as_str(), page.damaged), ("Me\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}e at the gate", true));
}

#[test]
fn a_lost_sync_word_costs_nothing() {
    let mut words = send(&[text(1_234_567, "Hello")]);
    words[0] ^= THREE_ERRORS;
    words[17] ^= THREE_ERRORS;
    assert_eq!(receive(&words), [round_trip(text(1_234_567, "Hello"))]);
}

#[test]
fn a_page_whose_address_is_lost_keeps_its_text_and_stays_apart_from_the_one_before() {
    let mut words = send(&[text(8, "First of two"), text(11, "Second page, with no address left")]);
    words[7] ^= THREE_ERRORS;
    let pages = receive(&words);
    assert_eq!((pages[0].capcode, pages[0].text.as_str()), (Some(8), "First of two"));
    assert_eq!((pages[1].capcode, pages[1].damaged), (None, true));
    assert_eq!(pages[1].text, "Second page, with no address left");
}

#[test]
fn a_message_joined_in_the_middle_is_read_from_its_next_whole_character() {
    let page = only(receive(&send(&[text(14, &prose(43))])[17..]));
    assert_eq!((page.capcode, page.text.as_str(), page.damaged), (None, &prose(43)[9..], true));
}

#[test]
fn doubt_adds_up_over_the_words_and_the_end() {
    let doubted = |doubts: &[usize], confidence| {
        let mut words = hard(&send(&[text(8, "Hello")]));
        doubts.iter().for_each(|&word| words[word].confidence = confidence);
        only(pages_of(words)).notes
    };
    assert_eq!((doubted(&[2], 0.99), doubted(&[2, 3], 0.99)), (vec![], vec![Note::TooWeak]));
    assert_eq!((doubted(&[4], 0.6), doubted(&[0, 5], 0.6)), (vec![Note::EndNotHeard], vec![]));
}

#[test]
fn a_doubtful_lone_word_and_a_bare_carrier_give_no_page() {
    let mut words = hard(&send(&[Message::new(21, Content::Tone)]));
    assert_eq!(only(pages_of(words.clone())).kind, Kind::Tone);
    words[11].confidence = 0.9;
    assert_eq!(pages_of(words), []);
    for carrier in [0, u32::MAX] {
        for length in 1..40 {
            assert_eq!(receive(&[vec![SYNC, IDLE], vec![carrier; length]].concat()), [], "{length} of {carrier:X}");
        }
    }
    assert_eq!(round_trip(Message::new(0, Content::Tone)).capcode, Some(0));
}

#[test]
fn a_corrected_word_near_the_idle_word_is_no_tone_page_but_may_start_a_text() {
    let distance = |data: &u32| (bch::encode(*data) ^ IDLE).count_ones();
    let [near, far] = [6, 20].map(|bits| bch::encode((0..1 << 20).find(|data| distance(data) == bits).unwrap()));
    let pages_after = |address: u32, error: u32, message: &[u32]| {
        let address = Word { certainty: [200; 32], ..Word::from_bits(address ^ error) };
        pages_of([hard(&[SYNC]), vec![address], hard(message), hard(&[IDLE])].concat()).len()
    };
    assert_eq!([pages_after(near, 0x100, &[]), pages_after(near, 0, &[]), pages_after(far, 0x100, &[])], [0, 1, 1]);
    assert_eq!(pages_after(near, 0x100, &[0x89A6_68A5, 0xCDFB_0189]), 1);
}

#[test]
fn a_sync_word_out_of_turn_realigns_the_frames() {
    let words = [vec![SYNC, IDLE, IDLE, IDLE], send(&[text(13, "Hello")])].concat();
    assert_eq!(only(receive(&words)).capcode, Some(13));
}

#[test]
fn text_on_function_0_and_digits_on_function_3_get_the_likelier_reading() {
    for function in 0..4 {
        for content in ["Hello", "CALL HOME", "Fire at 12 Mill Lane", "+++TIME=0008300324"] {
            let page = round_trip(on_function(function, text(8, content)));
            assert_eq!((page.kind, page.text.as_str()), (Kind::Alpha, content), "function {function}");
        }
        for content in ["911", "555-1234", "0123456789", "999 111", "0123456789-U.[]"] {
            let page = round_trip(on_function(function, digits(8, content)));
            assert_eq!((page.kind, page.text.as_str()), (Kind::Numeric, content), "function {function}");
        }
    }
}

#[test]
fn the_other_reading_is_kept() {
    let page = round_trip(digits(8, "14243"));
    assert_eq!((page.kind, page.text.as_str(), page.other_reading.as_deref()), (Kind::Numeric, "14243", Some("A")));
}

#[test]
fn padding_is_hidden_and_inner_spaces_are_kept() {
    assert_eq!(round_trip(digits(8, " 12  3 ")).text, " 12  3");
    assert_eq!(round_trip(text(8, "End \u{3}\u{4}\0\0")).text, "End ");
}

#[test]
fn national_letters_are_mapped_and_can_be_read_again_in_another_set() {
    for (charset, content, in_ascii) in [(Charset::De, "Grüße", "Gr}~e"), (Charset::Skyper, "Hello", "Ifmmp")] {
        let sent = encode(MODE, &[text(8, content)], &EncodeOptions { charset, ..Default::default() }).unwrap();
        let (national, plain) = (only(sent.pages(charset)), only(sent.pages(Charset::Ascii)));
        assert_eq!((national.text.as_str(), plain.text.as_str()), (content, in_ascii));
        assert_eq!(plain.clone().in_charset(charset), national);
        assert_eq!(national.in_charset(Charset::Ascii), plain);
    }
}

#[test]
fn encrypted_content_is_intact_and_shown_as_hex() {
    let data = [0x9F3A1, 0x07C5E, 0xD2B84, 0x6E019, 0xA57FD, 0x3C862, 0x1B9E7];
    let mut words = vec![SYNC, 0x0000_3B49];
    words.extend(data.map(|data| bch::encode(1 << 20 | data)));
    words.push(IDLE);
    let page = only(receive(&words));
    assert_eq!((page.kind, page.damaged, &page.notes[..]), (Kind::Binary, false, &[Note::IntactButUnreadable][..]));
    assert_eq!(page.text, "9F3A107C5ED2B846E019A57FD3C8621B9E7");
    assert_eq!(page.other_reading.map(|text| text.chars().count()), Some(20));

    words[4] ^= THREE_ERRORS;
    assert_eq!(only(receive(&words)).notes, [Note::WordLost]);
}

#[test]
fn an_endless_message_comes_out_in_damaged_parts() {
    let batch = [vec![SYNC], vec![0x89A6_68A5; 16]].concat();
    let pages = receive(&batch.repeat(400));
    assert!(pages.len() > 1 && pages.iter().all(|page| page.damaged));
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn random_letters_on_function_3_always_read_as_text(content in "[a-zA-Z0-9.,:/ -]{40}") {
        let page = round_trip(text(8, &content));
        prop_assert_eq!((page.kind, page.text, page.notes), (Kind::Alpha, content, vec![]));
    }

    #[test]
    fn whatever_was_sent_on_any_function_is_one_of_the_two_readings(
        function in 0..4u8, letters in "[ -~]{1,40}", number in "[0-9 -]{0,19}[0-9]",
    ) {
        for (message, content) in [(text(8, &letters), &letters), (digits(8, &number), &number)] {
            let page = round_trip(on_function(function, message));
            prop_assert!(page.text == *content || page.other_reading.as_ref() == Some(content), "{:?}", page);
        }
    }

    #[test]
    fn two_errors_in_every_word_change_nothing(errors in collection::vec((0..32u32, 0..32u32), 34)) {
        let mut words = send(&[text(13, &prose(40))]);
        words.iter_mut().zip(errors).for_each(|(word, (a, b))| *word ^= 1 << a | 1 << b);
        let page = only(receive(&words));
        prop_assert_eq!((page.capcode, page.text, page.damaged), (Some(13), prose(40), false));
        prop_assert_eq!(page.notes, []);
    }
}

#[test]
fn doubt_counts_for_more_in_an_address_or_an_odd_character_than_in_plain_text() {
    let text = "Meet at the ~~~ north gate";
    let sent = crate::encode(Mode::Pocsag1200, &[Message::new(8, Content::Alpha(text.into()))], &Default::default());
    let Ok(Transmission::Pocsag { words, .. }) = sent else { panic!("{sent:?}") };
    for (index, damaged) in [(1, true), (2, false), (6, true)] {
        let mut words: Vec<Word> = words.iter().map(|&word| Word { confidence: 0.9999, ..word }).collect();
        words[index].confidence = 0.993;
        let heard = Transmission::Pocsag { mode: Mode::Pocsag1200, preamble_bits: 576, first_slot: 0, words };
        assert_eq!(heard.pages(Charset::Ascii)[0].damaged, damaged, "word {index}");
    }
}
