import { charsetOptions } from "../letters/options";
import { Button } from "../ui";
import { type Channel, type Choice, type Choices, choose, type Scope, setTable } from "./choices";
import { megahertz, offsetText } from "./words";

function channelText({ origin, hz }: Channel): string {
  if (origin === undefined) return hz === undefined ? "Audio" : `${megahertz(hz)} MHz`;
  return hz === undefined ? origin : `${origin} at ${offsetText(hz)} kHz`;
}

/** The choices that are in force, so that none changes a page unnoticed. A click takes one back. */
export function ChoiceList({ choices: { capcodes, channels, table } }: { choices: Choices }) {
  const options = charsetOptions(table?.name);
  const item = (whose: string, scope: Scope, { charset, reading }: Choice) => {
    const set = options.find(({ value }) => value === charset)?.label ?? charset;
    const how = reading === "auto" ? "the likelier reading" : reading;
    return {
      text: `${whose}: ${[set, how].filter(Boolean).join(", ")}`,
      forget: () => choose(scope, { charset: undefined, reading: undefined }),
    };
  };
  const items = [
    ...Object.entries(capcodes).map(([capcode, made]) => item(capcode, { capcodes: [Number(capcode)] }, made)),
    ...channels.map((channel) => item(channelText(channel), { channel }, channel)),
    ...(table ? [{ text: `Your table ${table.name}`, forget: () => setTable(undefined) }] : []),
  ];
  if (items.length === 0) return null;
  return (
    <fieldset class="page-choices" aria-label="Your choices of reading">
      <span class="muted">Read as you chose:</span>
      {items.map(({ text, forget }) => (
        <Button key={text} small icon="close" aria-label={`Forget ${text}`} onClick={forget}>
          {text}
        </Button>
      ))}
    </fieldset>
  );
}
