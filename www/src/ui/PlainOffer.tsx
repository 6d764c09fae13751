import { Button } from "./Button";

/** What a typewriter would have for the signs that phones and word processors put in. */
const PLAIN_SIGNS: [signs: RegExp, plain: string][] = [
  [/[‘’‚‛′´ʼ‹›]/, "'"],
  [/[“”„‟″«»]/, '"'],
  [/[\p{Dash}•·]/u, "-"],
  [/\p{Space_Separator}/u, " "],
  [/[\p{Format}\p{Nonspacing_Mark}]/u, ""],
  [/[⁄÷]/, "/"],
  [/×/, "x"],
  [/€/, "EUR"],
  [/£/, "GBP"],
  [/°/, "deg"],
];

/** Letters that are spelt out, as in passports, and do not just lose their mark. */
const PLAIN_LETTERS: Record<string, string> = {
  ...{ ä: "ae", ö: "oe", ü: "ue", ß: "ss", å: "aa", æ: "ae", ø: "oe", œ: "oe" },
  ...{ þ: "th", ð: "d", đ: "d", ł: "l", ı: "i" },
};

function plainForm(character: string): string {
  const sign = PLAIN_SIGNS.find(([signs]) => signs.test(character));
  if (sign) return sign[1];
  const small = character.toLowerCase();
  const letters = PLAIN_LETTERS[small];
  if (letters) return small === character ? letters : letters.charAt(0).toUpperCase() + letters.slice(1);
  const parts = character.normalize("NFKD");
  return parts === character ? character : [...parts].map(plainForm).join("");
}

const MOST_NAMED = 3;

interface PlainOfferProps {
  text: string;
  /** Whether a page can carry this text. */
  canSend: (text: string) => boolean;
  onAccept: (text: string) => void;
}

/** Offers to replace the characters that a page cannot carry. Nothing is changed until the reader accepts. */
export function PlainOffer({ text, canSend, onAccept }: PlainOfferProps) {
  // A letter and a separate accent count as the one letter that they show.
  const characters = [...text.normalize("NFC")];
  const changes = new Map(
    [...new Set(characters)]
      .map((character) => [character, plainForm(character)] as const)
      .filter(([character, plain]) => plain !== character && !canSend(character) && canSend(plain)),
  );
  const plainText = characters.map((character) => changes.get(character) ?? character).join("");
  if (plainText === text) return null;

  const named = [...changes].filter(([, plain]) => plain.trim()).map(([character, plain]) => `${character} → ${plain}`);
  const accept = ({ currentTarget }: { currentTarget: HTMLElement }) => {
    // The button goes away, and the focus must not go with it.
    currentTarget.closest(".field")?.querySelector<HTMLElement>("input, textarea")?.focus();
    onAccept(plainText);
  };
  return (
    <Button small onClick={accept}>
      Use the plain form
      <span class="mono">
        {named.slice(0, MOST_NAMED).join(", ")}
        {named.length > MOST_NAMED && ", …"}
      </span>
    </Button>
  );
}
