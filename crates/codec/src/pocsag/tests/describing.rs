use proptest::{collection, prelude::*};

use super::*;
use crate::{
    bch,
    description::{BitSpan, WordRole, WordStatus},
    pocsag::{IDLE, SYNC},
};

fn hello() -> Transmission {
    heard(hard(&send(&[text(1_234_567, "Hello")])))
}

#[test]
fn a_character_is_followed_over_the_sync_word() {
    let description = hello().describe(Charset::Ascii);
    let page = &description.pages[0];
    assert_eq!(page.words, [15, 16, 18]);
    assert_eq!(page.characters[2].text, "l");
    assert_eq!(
        page.characters[2].spans,
        [BitSpan { word: 16, start: 15, length: 6 }, BitSpan { word: 18, start: 1, length: 1 }]
    );
    let labels: Vec<_> = description.words[14..19].iter().map(|word| word.label.as_str()).collect();
    assert_eq!(labels, ["Idle", "Capcode 1234567, function 3", "Message “Hel”", "Sync", "Message “lo”"]);
    let sections: Vec<_> = description.sections.iter().map(|section| (section.label.as_str(), section.start)).collect();
    assert_eq!(sections, [("Preamble", 0), ("Batch 1", 576), ("Batch 2", 1120)]);
    assert_eq!(description.groups[0].rows[8].label, "Frame 7");
}

#[test]
fn the_prose_takes_its_numbers_from_the_word() {
    let address = hello().explain_word(15, Charset::Ascii).unwrap();
    assert!(address.fields[1].explanation.ends_with("154320 × 8 + frame 7 = 1234567."));
    let message = hello().explain_word(16, Charset::Ascii).unwrap();
    assert_eq!((message.fields[1].value.as_str(), message.fields[1].bits.as_str()), ("H", "0001001"));
    assert_eq!(hello().explain_word(34, Charset::Ascii), None);
}

#[test]
fn flipped_bits_are_corrected_until_there_are_three() {
    let mut transmission = hello();
    let outcomes = [0, 9, 31].map(|bit| {
        transmission.flip(16, bit);
        let word = transmission.describe(Charset::Ascii).words.swap_remove(16);
        (word.status, word.role)
    });
    let corrected = (WordStatus::Corrected, WordRole::Message);
    assert_eq!(outcomes, [corrected, corrected, (WordStatus::Lost, WordRole::Unknown)]);
    [0, 9, 31, 32].into_iter().for_each(|bit| transmission.flip(16, bit));
    assert_eq!(transmission, hello());
}

fn any_word() -> impl Strategy<Value = u32> {
    prop_oneof![
        1 => Just(SYNC),
        2 => Just(IDLE),
        1 => Just(0),
        3 => any::<u32>(),
        9 => (0..1u32 << 20).prop_map(|data| bch::encode(1 << 20 | data)),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_words_are_described_in_full(bits in collection::vec(any_word(), 0..60), first_slot: u8) {
        let transmission = Transmission::Pocsag { mode: MODE, preamble_bits: 7, first_slot, words: hard(&bits) };
        let description = transmission.describe(Charset::De);
        let pages: Vec<_> = description.pages.iter().map(|page| page.page.clone()).collect();
        prop_assert_eq!(pages, transmission.pages(Charset::De));

        let rows = description.groups.iter().flat_map(|group| &group.rows);
        prop_assert!(rows.flat_map(|row| row.first..row.first + row.count).eq(0..bits.len() as u32));
        for (word, bits) in description.words.iter().zip(bits) {
            prop_assert_eq!(u32::from_str_radix(&description.bits[word.air_start as usize..][..32], 2), Ok(bits));
            let layout = &description.layouts[word.layout as usize];
            prop_assert!(layout.iter().flat_map(|field| field.start..field.start + field.length).eq(0..32));
        }
    }
}
