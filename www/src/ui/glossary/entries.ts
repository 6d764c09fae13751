/** One term, in words that need no radio. */
export interface Entry {
  title: string;
  text: string;
  /** The page under `#/learn/` that shows it. */
  lesson?: string;
}

/** Every term that the page explains, here and nowhere else. */
export const GLOSSARY = {
  pager: {
    title: "Pager",
    text: "A pocket radio that only listens. It beeps and shows a message when its own number is called.",
    lesson: "start",
  },
  page: {
    title: "Page",
    text: "One call to a pager: the pager’s number, and usually a short message.",
    lesson: "start",
  },
  capcode: {
    title: "Capcode",
    text: "A pager’s own number, much like a phone number. Also called a RIC. In POCSAG, all of it but the last three bits is sent as the address.",
    lesson: "capcode",
  },
  ric: { title: "RIC", text: "Radio identity code: another name for the capcode, a pager’s number.", lesson: "start" },
  pocsag: {
    title: "POCSAG",
    text: "The classic set of rules for turning a page into bits. It is named for the committee that chose it, the Post Office Code Standardisation Advisory Group.",
    lesson: "radio",
  },
  flex: {
    title: "FLEX",
    text: "A later, faster set of rules for paging, which sends to a fixed timetable.",
    lesson: "flex",
  },
  mode: {
    title: "Mode",
    text: "The rules, POCSAG or FLEX, and the speed in bits a second. FLEX adds how many levels the signal has. A pager understands one mode.",
    lesson: "radio",
  },
  function: {
    title: "Function",
    text: "Two bits, 0 to 3, that choose one of a pager’s four alerts, also called A to D. “Auto” picks what most pagers expect: 3 with text, and 0 with digits or a tone.",
    lesson: "codeword",
  },
  codeword: {
    title: "Codeword",
    text: "A group of 32 bits, or a word for short. It holds a piece of a page, and check bits that guard it.",
    lesson: "codeword",
  },
  preamble: {
    title: "Preamble",
    text: "The long run of 1010… that opens a POCSAG transmission and wakes the pagers.",
    lesson: "radio",
  },
  sync: {
    title: "Sync word",
    text: "A fixed pattern of bits that tells a pager where to start counting.",
    lesson: "radio",
  },
  idle: {
    title: "Idle word",
    text: "A fixed word that stands wherever there is nothing to send. It also ends the message before it.",
    lesson: "capcode",
  },
  batch: {
    title: "Batch",
    text: "A sync word and the 16 words after it. A POCSAG transmission is made of whole batches.",
    lesson: "capcode",
  },
  frame: {
    title: "Frame",
    text: "In POCSAG, one of the eight pairs of words in a batch: a pager listens for its number in only one of them. In FLEX, one slot of the timetable.",
    lesson: "capcode",
  },
  bch: {
    title: "BCH",
    text: "Ten check bits in every word, with which a receiver corrects up to two wrong bits. Named for Bose, Chaudhuri and Hocquenghem.",
    lesson: "bch",
  },
  parity: {
    title: "Parity",
    text: "A word’s last bit. It makes the number of ones in the word even.",
    lesson: "codeword",
  },
  syndrome: {
    title: "Syndrome",
    text: "What is left when a receiver repeats the check bits’ division. All zeros means that they fit; anything else points at the wrong bits.",
    lesson: "bch",
  },
  hex: {
    title: "Hex",
    text: "A short way to write bits: one sign for every four. 0 to 9 are themselves, and A to F are 10 to 15.",
    lesson: "codeword",
  },
  ascii: {
    title: "ASCII",
    text: "The usual table that gives each English letter, digit and sign a number of seven bits.",
    lesson: "text",
  },
  nul: {
    title: "NUL",
    text: "The character whose bits are all 0. It fills the rest of a text’s last word, and a pager shows nothing for it.",
    lesson: "text",
  },
  etx: {
    title: "ETX",
    text: "“End of text”: an invisible character with which FLEX fills the last word. POCSAG usually fills with NUL, but some senders use ETX or EOT.",
    lesson: "text",
  },
  whole: {
    title: "Intact",
    text: "Every word of the page is right, or could be corrected. The opposite is “Damaged”: some of it is lost or in doubt.",
    lesson: "bch",
  },
  frequency: {
    title: "Frequency",
    text: "How often a wave swings in a second, in hertz (Hz). A kHz is a thousand, and a MHz a million. A radio is tuned to one frequency.",
    lesson: "radio",
  },
  carrier: {
    title: "Carrier",
    text: "The radio wave of one transmitter, at that transmitter’s own frequency. Small shifts of it carry the bits.",
    lesson: "radio",
  },
  fm: {
    title: "FM",
    text: "Frequency modulation: a signal is sent by nudging a radio wave’s frequency up and down.",
    lesson: "radio",
  },
  db: {
    title: "dB",
    text: "Decibels compare two strengths, such as a signal and the noise. 3 dB more is twice the power, and 10 dB more is ten times.",
    lesson: "channel",
  },
  ebn0: {
    title: "Eb/N0",
    text: "The energy in one bit, compared with the noise. It lets signals of different speeds be compared fairly.",
    lesson: "channel",
  },
  iq: {
    title: "IQ",
    text: "A recording of the radio waves themselves, not of their sound, as two numbers a sample. It can hold many transmitters at once.",
  },
  sigmf: {
    title: "SigMF",
    text: "A file format for IQ recordings that also notes their frequency and sample rate.",
  },
  dongle: {
    title: "Dongle",
    text: "An RTL-SDR: a cheap USB stick with an antenna, which hands radio waves to a computer. It cannot transmit.",
  },
  waterfall: {
    title: "Waterfall",
    text: "A picture of a radio band over time. Frequency runs across, the newest moment is on top, and brighter is stronger.",
  },
  dapnet: { title: "DAPNET", text: "A paging network that radio amateurs run for each other. It uses POCSAG." },
  p2000: { title: "P2000", text: "The network that pages the Dutch emergency services. It uses FLEX." },
} as const satisfies Record<string, Entry>;

export type TermName = keyof typeof GLOSSARY;
