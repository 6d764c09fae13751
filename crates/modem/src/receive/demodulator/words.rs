//! The word decoder: soft symbols to words, by Chase decoding of the leader's bits. It also keeps the scores.

use pagerlab_codec::{ExpectedWord, SoftWord};

use super::Demodulator;
use crate::receive::{
    buffer::SampleBuffer,
    detect::{MARGIN, Prior, STEP},
};

/// A word of this confidence is not worth a closer look.
const SURE_ENOUGH: f32 = 0.999_95;
/// A word with less evidence than this, in nats, is 20 times likelier to be noise or garbled. Weighing it as a whole
/// would save some pages near the noise, but would also make sure words of some that nobody sent.
const MERE_NOISE: f32 = -3.0;
/// A word costs about as much as its surest turned bit, or more. If that is so many nats above the likeliest word's cost,
/// it cannot move the confidence, and is not weighed as a whole.
const HOPELESS_COST: f32 = 14.0;
/// Below this evidence, in nats, the other detectors are asked too, since scores only change with words that decode.
/// Asking again gives noise more chances, so they must beat it by a margin: odds of 20 to 1.
const WEAK_EVIDENCE: f32 = 2.0;
const SECOND_OPINION_MARGIN: f32 = 3.0;

impl Demodulator {
    /// Decodes the word that the next 32 symbols spell, with a 1 for the low level as in POCSAG.
    ///
    /// Neighbouring symbols share their echoes and their carrier phase, so they tend to go wrong together. Where
    /// the bits taken one by one leave doubt, each likely word is therefore weighed against the signal as a whole.
    pub fn decode_next(&mut self, buffer: &SampleBuffer, expected: Option<ExpectedWord>) -> SoftWord {
        self.retire_laggards();
        let known = |level: f32| Prior { is_high: Some(level > 0.0), is_inner: None };
        let lead = self.history.last_chunk::<MARGIN>().map(|levels| levels.map(known));
        let mut readings = self.read(buffer, &lead.unwrap_or_default(), STEP);
        let (leader, scale) = (self.leader(), self.members[self.leader()].score.scale);
        let word_cost = readings[leader].word_cost.take();
        let bits_of = |detector: usize| readings[detector].symbols.map(|symbol| -symbol.high);
        let apart = self.decode(bits_of, expected);

        let bits = bits_of(leader).map(|bit| bit * scale);
        let is_leaders = bits.iter().fold(0, |word, &bit| word << 1 | u32::from(bit > 0.0)) == apart.word.received;
        let is_in_doubt = is_leaders && apart.word.confidence <= SURE_ENOUGH && apart.evidence >= MERE_NOISE;
        let Some(cost_of_highs) = word_cost.filter(|_| is_in_doubt).map(|prepare| prepare()) else { return apart };
        let as_received = cost_of_highs(!apart.word.received);
        let as_whole = |word: u32| (cost_of_highs(!word) - as_received) * scale;
        let hopeless = apart.word.corrected.map_or(f32::INFINITY, as_whole) + HOPELESS_COST;
        let cost_of = |word: u32| {
            let turned =
                (0..32).filter(|bit| (word ^ apart.word.received) << bit >> 31 == 1).map(|bit| bits[bit].abs());
            if turned.clone().any(|cost| cost > hopeless) { turned.sum() } else { as_whole(word) }
        };
        // The evidence stands as it was, since its bound on noise holds for bits taken one by one.
        SoftWord { word: SoftWord::decode_jointly(&bits, expected, &cost_of).word, ..apart }
    }

    /// Decodes one word from the log-likelihood ratios that `bits_of` gives for each detector's index.
    pub fn decode(&mut self, bits_of: impl Fn(usize) -> [f32; 32], expected: Option<ExpectedWord>) -> SoftWord {
        let scaled = |index: usize, scale: f32| bits_of(index).map(|bit| bit * scale);
        let opinion = |index: usize| SoftWord::decode(&scaled(index, self.members[index].score.scale), expected);
        let first = opinion(self.leader());
        let others = (0..self.members.len()).filter(|&other| first.evidence < WEAK_EVIDENCE && other != self.leader());
        let best =
            others.map(opinion).find(|other| other.evidence > WEAK_EVIDENCE + SECOND_OPINION_MARGIN).unwrap_or(first);
        let is_telling = self.is_trying_hard() && best.evidence > 0.0 && !best.word.is_certain();
        if let Some(word) = best.word.corrected.filter(|_| is_telling) {
            for (index, member) in self.members.iter_mut().enumerate() {
                member.score.add(&scaled(index, member.score.scale), word);
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use pagerlab_codec::{Mode, pocsag::SYNC};

    use super::Demodulator;
    use crate::receive::fixture::{PERIOD, Sample, closed_buffer, first_acquisition, hello, square_wave};

    #[test]
    fn a_second_opinion_is_taken_only_if_it_is_clear() {
        // A valid word whose bits all have the ratio r has an evidence of about ln 2048 - 32 ln(1 + exp(-r)).
        for (ratio, is_taken) in [(2.0, false), (4.0, true)] {
            let sample = Sample::new(|_| {});
            let mut demodulator = Demodulator::new(sample.view());
            demodulator.try_harder(&sample.buffer);
            let sync = std::array::from_fn(|bit| if SYNC << bit >> 31 == 1 { ratio } else { -ratio });
            let leader = demodulator.leader();
            let soft = demodulator.decode(|detector| if detector == leader { [0.0; 32] } else { sync }, None);
            assert_eq!(soft.word.corrected == Some(SYNC), is_taken, "{ratio}: {}", soft.evidence);
        }
    }

    #[test]
    fn a_word_with_five_faded_bits_is_corrected() {
        let (sent, mut audio) = (hello(Mode::Pocsag1200), square_wave(&hello(Mode::Pocsag1200)));
        audio[PERIOD * (576 + 32 + 9)..][..PERIOD * 5].iter_mut().for_each(|sample| *sample *= -0.05);
        let buffer = closed_buffer(&audio);
        let word = first_acquisition(&buffer).demodulator.decode_next(&buffer, None).word;
        let pagerlab_codec::Transmission::Pocsag { words, .. } = sent else { unreachable!() };
        assert_eq!((words[0].received, word.corrected, word.corrected_bits()), (SYNC, Some(words[1].received), 5));
    }
}
