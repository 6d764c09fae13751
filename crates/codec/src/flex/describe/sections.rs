//! The stretches of air time.

use alloc::format;

use crate::{
    Mode,
    description::{Builder, FieldKind},
    flex::{
        Frame,
        air::{self, BLOCK_WORDS, RESYNC_ROUNDS, SYNC_BAUD, SYNC1_BITS},
    },
};

pub(super) fn resync(builder: &mut Builder) {
    let explanation = format!(
        "A special sync pattern, {RESYNC_ROUNDS} times over. It makes pagers forget their frame timing and search \
         afresh, so that they hear a transmitter that does not keep to the network's clock."
    );
    builder.section(FieldKind::Preamble, "Resync", explanation, SYNC_BAUD, 1, &air::resync_levels());
}

/// Gives the air positions of the frame information word and of block 0.
pub(super) fn frame(mode: Mode, frame: &Frame, builder: &mut Builder) -> (u32, u32) {
    let two_level = |pattern: u128, count| air::levels(air::high_first(pattern, count), 1);
    let (baud, per_symbol) = (mode.baud(), mode.bits_per_symbol());
    let explanation = format!(
        "Always {SYNC_BAUD} baud and two levels. 32 alternating bits set the clock. Then come the code {:08X}, which \
         says that the frame is {} bit/s on {} levels, 16 more alternating bits, and the code inverted.",
        air::mode_code(mode),
        mode.bit_rate(),
        1 << per_symbol
    );
    builder.section(FieldKind::Sync, "Sync 1", explanation, SYNC_BAUD, 1, &two_level(air::sync1(mode), SYNC1_BITS));

    let info_start = builder.air_position();
    let explanation = "One word, not interleaved, that gives the frame's place in the hour.";
    let levels = two_level(frame.info.received.into(), 32);
    builder.section(FieldKind::Control, "Frame info", explanation, SYNC_BAUD, 1, &levels);

    let explanation =
        format!("A fixed pattern at the frame's own speed, {baud} baud, to set the clock for the blocks.");
    builder.section(FieldKind::Sync, "Sync 2", explanation, baud, per_symbol, &air::sync2(mode));

    let blocks_start = builder.air_position();
    let whose = match air::phases(mode).len() {
        1 => "".into(),
        count => format!(" of each of the {count} phases"),
    };
    for block in 0..frame.blocks() {
        let explanation = format!(
            "Words {} to {}{whose}, interleaved: first bit 0 of each word, then bit 1 of each, and so on. A burst of \
             {} wrong bits in a row leaves only two in any word, which can be corrected.",
            block * BLOCK_WORDS,
            (block + 1) * BLOCK_WORDS - 1,
            2 * air::stride(mode)
        );
        let levels = frame.block_levels(mode, block);
        builder.section(FieldKind::Text, format!("Block {block}"), explanation, baud, per_symbol, &levels);
    }
    (info_start, blocks_start)
}
