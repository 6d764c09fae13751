//! A frame's received bits, and how well a block's words fit them at each nearby offset.
//!
//! A block is a table of 32 rows, sent row by row, with one word in each column. An offset moves each word to another
//! column, and those that pass the table's edge also by a row:
//!
//! ```text
//! column + offset in bits = columns * rows moved + column that it is found in
//! ```
//!
//! All likelihoods here are ratios to that of random bits.

use alloc::vec::Vec;

use libm::expf;

use crate::{
    Mode, SoftWord, Word, bch,
    flex::{
        air::{self, BLOCK_WORDS, BLOCKS, SYNC_BAUD},
        decode::trust::{mend_parity, parity_faults},
        field,
    },
    soft::ratio_of_certainty,
};

/// Offsets of up to this many rows are tried, which is 10 ms. Further off, hardly a word is valid by mistake.
const REACH_ROWS: isize = 2;
/// Error correction mends a slip within so many rows of a block's edge.
pub const MENDED_ROWS: usize = 2;
/// Likelihoods are kept for up to this many rows lost at a block's edge. With more, the code has next to nothing to check.
pub const TORN_ROWS: usize = 8;
/// The bits of Sync 1 that come first among those that all modes share, and that no shift of them resembles.
const SYNC_MARK: core::ops::Range<usize> = 48..80;
/// So many symbols of Sync 1 hold that mark at the latest offset.
pub const SYNC_REACH: usize = SYNC_MARK.end + REACH_ROWS as usize * BLOCK_WORDS;

/// The odds that a phase's block has errors in bits that arrived clear, as clicks and a sender's faults make them.
const SPIKY_ODDS: f64 = 0.01;
/// The likelihood of a word that such errors have put beyond correction: one in 20.
const SPOILT_WORD: f64 = 0.05;
/// The odds that interference replaced a phase's block with other bits.
const GARBLED_ODDS: f64 = 0.01;
/// How many patterns have up to 0, 1 and 2 wrong bits among 32.
const ERROR_PATTERNS: [f64; 3] = [1.0, 33.0, 529.0];
/// One word in this many is valid.
const COSETS: f64 = 2048.0;

/// For a word's start and for its end, and for each coset: over how many rows a tear there must reach to lead into it.
/// 0 where none does.
static TEARS: [[u8; COSETS as usize]; 2] = {
    let mut tears = [[0; COSETS as usize]; 2];
    let mut pattern = 1u32;
    while pattern < 1 << TORN_ROWS {
        let rows = (32 - pattern.leading_zeros()) as u8;
        (tears[0][bch::coset(pattern.reverse_bits())], tears[1][bch::coset(pattern)]) = (rows, rows);
        pattern += 1;
    }
    tears
};

/// Whether a tear at the start of a word, or else at its end, could have left these bits of another word.
pub fn may_be_torn_from_another(word: &Word, at_start: bool) -> bool {
    let torn_rows = if at_start { u32::MAX << (32 - TORN_ROWS) } else { u32::MAX >> (32 - TORN_ROWS) };
    let is_corrected_elsewhere = word.corrected.is_some_and(|corrected| (corrected ^ word.received) & !torn_rows != 0);
    is_corrected_elsewhere && TEARS[usize::from(!at_start)][bch::coset(word.received)] > 0
}

pub struct Stream {
    pub mode: Mode,
    pub phases: usize,
    /// Block after block, each with its columns in their order on air.
    words: Vec<Word>,
}

/// One column of bits, taken as a word.
#[derive(Clone, Copy)]
struct Column {
    /// The information in its likeliest word, if that is all but sure.
    data: Option<u32>,
    /// Its likelihood if only noise has touched it, and if clear bits may be wrong too.
    calm: f64,
    spiky: f64,
    /// Its likelihood if a slip has spoilt its first, and its last, 1 to [`TORN_ROWS`] bits.
    torn_start: [f64; TORN_ROWS],
    torn_end: [f64; TORN_ROWS],
    /// Its likelihood wherever it was cut: an idle word stays one, and any other turns into random bits.
    cut_anywhere: f64,
}

/// One block, weighed at one offset.
#[derive(Clone, Copy)]
pub struct Fit {
    pub whole: f64,
    pub torn_start: [f64; TORN_ROWS],
    pub torn_end: [f64; TORN_ROWS],
    pub cut_anywhere: f64,
    /// The probability, for each phase, that its bits are interference and no words at all.
    pub garbled: [f32; 4],
}

/// One block, weighed at every nearby offset.
#[derive(Clone)]
pub struct Survey {
    /// From the lowest offset to the highest.
    pub fits: Vec<Fit>,
    /// The information in each column, from the lowest offset's first to the highest offset's last.
    data: Vec<Option<u32>>,
}

impl Stream {
    pub fn new(mode: Mode) -> Self {
        Self { mode, phases: air::phases(mode).len(), words: Vec::new() }
    }

    pub fn push(&mut self, phases: &[[Word; BLOCK_WORDS]]) {
        let (count, columns) = (self.phases, if self.blocks() < BLOCKS { self.columns() } else { 0 });
        let word = |column: usize| phases.get(column % count).map_or(Word::LOST, |words| words[column / count]);
        self.words.extend((0..columns).map(word));
    }

    pub fn blocks(&self) -> usize {
        self.words.len() / self.columns()
    }

    fn columns(&self) -> usize {
        BLOCK_WORDS * self.phases
    }

    fn bits_per_symbol(&self) -> isize {
        self.mode.bits_per_symbol() as isize
    }

    /// The length of a block in symbols.
    pub fn block_symbols(&self) -> usize {
        32 * self.columns() / self.bits_per_symbol() as usize
    }

    /// The largest offset that is tried, in symbols. An offset is positive where the block lies later than it should.
    pub fn reach(&self) -> isize {
        REACH_ROWS * self.columns() as isize / self.bits_per_symbol()
    }

    /// A phase's word as the demodulator cut it.
    pub fn as_cut(&self, phase: usize, index: usize) -> Option<&Word> {
        self.words.get(index * self.phases + phase)
    }

    /// The information in a phase's word of a surveyed block.
    pub fn data(&self, survey: &Survey, offset: isize, phase: usize, word: usize) -> Option<u32> {
        survey.data[((offset + self.reach()) * self.bits_per_symbol()) as usize + word * self.phases + phase]
    }

    /// Each phase's words of a block that lies at `offset`.
    pub fn words(&self, block: usize, offset: isize) -> Vec<[Word; BLOCK_WORDS]> {
        let word = |phase: usize, word: usize| match self
            .locate((word * self.phases + phase) as isize + offset * self.bits_per_symbol())
        {
            (0, column) => self.words[block * self.columns() + column],
            (rows, column) => SoftWord::decode(&self.ratios(block, rows, column), None).word,
        };
        (0..self.phases).map(|phase| core::array::from_fn(|index| word(phase, index))).collect()
    }

    /// The rows by which a column is moved, and the column that it is found in.
    fn locate(&self, column: isize) -> (isize, usize) {
        let columns = self.columns() as isize;
        (column.div_euclid(columns), column.rem_euclid(columns) as usize)
    }

    /// The log-likelihood ratios of 32 bits from a row on; 0 for those that have not come.
    fn ratios(&self, block: usize, first_row: isize, column: usize) -> [f32; 32] {
        core::array::from_fn(|bit| {
            let row = usize::try_from(32 * block as isize + first_row + bit as isize).ok();
            let found = row.and_then(|row| Some((self.words.get(row / 32 * self.columns() + column)?, row % 32)));
            found.map_or(0.0, |(word, bit)| {
                let size = ratio_of_certainty(word.certainty[bit]);
                if word.received << bit >> 31 == 1 { size } else { -size }
            })
        })
    }

    /// Whether the sender works out its parity bits. One that does not is a test generator.
    pub fn has_parity(&self) -> bool {
        let first_words: Vec<Word> = (0..BLOCK_WORDS).flat_map(|index| self.as_cut(0, index).copied()).collect();
        parity_faults(&first_words) == 0
    }

    pub fn survey(&self, block: usize) -> Survey {
        let has_parity = self.has_parity();
        let (columns, per_symbol) = (self.columns() as isize, self.bits_per_symbol() as usize);
        // A tear leaves other errors in each word, so the same errors in all of them are the sender's.
        let errors = |word: &Word| word.corrected.map(|corrected| corrected ^ word.received);
        let own = &self.words[block * self.columns()..][..self.columns()];
        let has_same_errors =
            errors(&own[0]).is_some_and(|first| first != 0 && own.iter().all(|word| errors(word) == Some(first)));
        let weigh = |column: isize| {
            let (rows, column) = self.locate(column);
            let as_cut = self.words[block * self.columns() + column];
            let as_cut = if has_parity { as_cut } else { mend_parity(&as_cut) };
            let rotated = as_cut.corrected.map(|word| rotated(word, rows));
            Column::weigh(&self.ratios(block, rows, column), rotated, has_parity, !has_same_errors)
        };
        let all: Vec<Column> = (-REACH_ROWS * columns..(REACH_ROWS + 1) * columns).map(weigh).collect();
        // A test generator is as likely as not to add errors.
        let fit = |block: &[Column]| Fit::of(block, self.phases, if has_parity { SPIKY_ODDS } else { 1.0 });
        Survey {
            fits: all.windows(self.columns()).step_by(per_symbol).map(fit).collect(),
            data: all.iter().map(|column| column.data).collect(),
        }
    }

    /// The likelihood that Sync 1 follows the frame at `offset`, from the ratios of the symbols `after` it.
    pub fn sync_likelihood(&self, after: &[f32], offset: isize) -> f64 {
        let repeats = (self.mode.baud() / SYNC_BAUD) as usize;
        let of_symbol = |symbol: usize| {
            let is_high = air::sync1(self.mode) >> (air::SYNC1_BITS - 1 - symbol / repeats) & 1 == 1;
            let ratio = after.get(symbol.wrapping_add_signed(offset)).filter(|ratio| !ratio.is_nan()).unwrap_or(&0.0);
            2.0 * chance_of_one(if is_high { *ratio } else { -ratio })
        };
        (SYNC_MARK.start * repeats..SYNC_MARK.end * repeats).map(of_symbol).product()
    }
}

/// The valid word that a column holds when it is read so many rows later, since the code is cyclic.
fn rotated(word: u32, rows: isize) -> u32 {
    let (cycle, by) = (word >> 1, rows.rem_euclid(31) as u32);
    (cycle << by | cycle >> (31 - by)) << 1 | word & 1
}

fn chance_of_one(ratio: f32) -> f64 {
    1.0 / (1.0 + f64::from(expf(-ratio)))
}

impl Column {
    /// A full search for the likeliest word would cost too much at every offset. It is nearly always the one that the
    /// signs spell with up to two corrections, or else the `rotated` form of the word that was found at no offset.
    fn weigh(ratios: &[f32; 32], rotated: Option<u32>, has_parity: bool, may_be_torn: bool) -> Self {
        let signs = ratios.iter().fold(0, |word, &ratio| word << 1 | u32::from(ratio > 0.0));
        let mut wrong = ratios.map(|ratio| chance_of_one(-ratio.abs()));
        let mut hard = bch::correct(signs);
        if !has_parity {
            wrong[31] = 0.5;
            hard = hard.or_else(|| bch::correct(signs ^ 1));
        }
        let chances = |word: u32| -> [f64; 32] {
            core::array::from_fn(|bit| if (word ^ signs) << bit >> 31 == 1 { wrong[bit] } else { 1.0 - wrong[bit] })
        };
        // One in 2048 of the patterns with more than two errors is valid too, and each of those counts 2048 times.
        let [none, one, two] = wrong.iter().fold([1.0, 0.0, 0.0], |[none, one, two], &wrong| {
            let right = 1.0 - wrong;
            [none * right, one * right + none * wrong, two * right + one * wrong]
        });
        let others = (1.0 - none - one - two).max(0.0);
        // A word that the correction has to mend must be found. With more rows torn, one that is not may be any.
        let least = |rows: usize| if rows <= MENDED_ROWS { others.max(SPOILT_WORD) } else { 1.0 };
        let likelihood = |word: u32| (COSETS * chances(word).iter().product::<f64>(), word);
        // A tear spoils more bits than correction can find, which may then even give another word. So the word that its
        // other bits spell counts too.
        let [erased_start, erased_end] = [0, 1].map(|end| {
            let spoilt = usize::from(TEARS[end][bch::coset(signs)]);
            core::array::from_fn(|index| match index + 1 {
                rows if may_be_torn && spoilt > MENDED_ROWS && rows >= spoilt => none * COSETS / f64::from(1 << rows),
                _ => 0.0,
            })
        });
        let or_erased = |torn: [f64; TORN_ROWS], erased: [f64; TORN_ROWS]| {
            core::array::from_fn(|index| torn[index].max(erased[index]))
        };
        let best = [hard, rotated].into_iter().flatten().map(likelihood).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((listed, word)) = best else {
            let torn = core::array::from_fn(|index| least(index + 1));
            return Self {
                data: None,
                calm: others,
                spiky: least(0),
                torn_start: or_erased(torn, erased_start),
                torn_end: or_erased(torn, erased_end),
                cut_anywhere: 1.0,
            };
        };

        let errors = (word ^ signs) & if has_parity { u32::MAX } else { !1 };
        let despite_spikes =
            ERROR_PATTERNS.get(errors.count_ones() as usize).map_or(0.0, |count| none * COSETS / count);
        let (calm, data) = (listed + others, field::unpack(word));
        let if_idle = if field::is_idle(data) { calm } else { 0.0 };
        let chances = chances(word);
        let torn = |bit_at: fn(usize) -> usize| {
            let mut rest: f64 = COSETS * (TORN_ROWS..32).map(|place| chances[bit_at(place)]).product::<f64>();
            let mut torn = [0.0; TORN_ROWS];
            for rows in (1..=TORN_ROWS).rev() {
                torn[rows - 1] = (rest / f64::from(1 << rows)).max(least(rows)).max(if_idle);
                rest *= chances[bit_at(rows - 1)];
            }
            torn
        };
        let likeliest = listed.max(despite_spikes);
        Self {
            data: (likeliest > f64::from(Word::SURE) * (likeliest + others)).then_some(data),
            calm,
            spiky: calm.max(despite_spikes).max(SPOILT_WORD),
            torn_start: or_erased(torn(|place| place), erased_start),
            torn_end: or_erased(torn(|place| 31 - place), erased_end),
            cut_anywhere: if_idle.max(1.0),
        }
    }
}

impl Fit {
    fn of(columns: &[Column], phases: usize, spiky_odds: f64) -> Self {
        let (torn_start, torn_end) = ([1.0; TORN_ROWS], [1.0; TORN_ROWS]);
        let mut fit = Self { whole: 1.0, torn_start, torn_end, cut_anywhere: 1.0, garbled: [0.0; 4] };
        for phase in 0..phases {
            let product = |of: fn(&Column) -> f64| columns[phase..].iter().step_by(phases).map(of).product::<f64>();
            let likelihood = product(|word| word.calm) + spiky_odds * product(|word| word.spiky) + GARBLED_ODDS;
            fit.whole *= likelihood;
            fit.garbled[phase] = (GARBLED_ODDS / likelihood) as f32;
        }
        for column in columns {
            fit.cut_anywhere *= column.cut_anywhere;
            for rows in 0..TORN_ROWS {
                fit.torn_start[rows] *= column.torn_start[rows];
                fit.torn_end[rows] *= column.torn_end[rows];
            }
        }
        fit
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn four_torn_rows_that_were_corrected_into_another_word_are_known_for_what_they_may_be() {
        let torn = Word::from_bits(crate::pocsag::IDLE ^ 0xF000_0000);
        assert_eq!(torn.corrected, Some(crate::pocsag::IDLE ^ 0xF084_0000));
        assert!(may_be_torn_from_another(&torn, true));
        assert!(!may_be_torn_from_another(&Word::from_bits(crate::pocsag::IDLE ^ 0xC000_0000), true));
    }
}
