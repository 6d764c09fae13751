// What is being composed. It lives in the address: the first page as plain parameters, the others as JSON in `more`.

import { type Kind, type Message, modes, type NetworkForm, type PageForm, type Reading, type Refusal } from "#core";
import { charsetOptions } from "../../letters/options";
import { route, setUrlParams } from "../../state/route";
import { sentence } from "../../ui";
import { loadReceiver } from "../../wasm/receiver";

export const KINDS: Record<Kind, { sample: string; flexOnly?: true }> = {
  alpha: { sample: "Hello, world" },
  numeric: { sample: "555-0100" },
  tone: { sample: "" },
  binary: { sample: "C0 FF EE", flexOnly: true },
  secure: { sample: "Hello, world", flexOnly: true },
};

/** The choices that only some kinds of FLEX page have. */
const KIND_OPTIONS = { mail_drop: false, special_format: false, short: false, source: "" };

/** A page with `fixed_codes` is a DAPNET service page: its text only spells those in the chosen character set. */
export type QueuedPage = PageForm & { fixed_codes?: boolean };

function examplePage(kind: Kind): QueuedPage {
  const { sample } = KINDS[kind];
  return {
    capcode: "1234560",
    function: "",
    kind,
    text: sample,
    priority: false,
    phase: "",
    number: "",
    fixed_codes: false,
    ...KIND_OPTIONS,
  };
}

export const ANNOUNCEMENTS = ["date", "time", "zone", "local-id", "country"] as const;

const NETWORK = {
  mode: "pocsag1200",
  charset: "ascii",
  table: "",
  cycle: "",
  frame: "",
  collapse: "",
  resync: false,
} as const;

type Fields = Record<string, string | boolean>;

/** `defaults`, with whatever of it `get` has. A switch is on when it is "1". */
function read<T extends object>(defaults: T, get: (name: string) => unknown): T {
  const entries = Object.entries(defaults).map(([name, fallback]) => {
    const value = get(name);
    if (typeof value !== "string") return [name, fallback];
    return [name, typeof fallback === "boolean" ? value === "1" : value];
  });
  return Object.fromEntries(entries);
}

/** The opposite of `read`: what equals its default is `undefined`. */
function write(defaults: object, values: object) {
  const entries = Object.entries(values as Fields).map(([name, value]) => {
    const text = typeof value === "boolean" ? "1" : value;
    return [name, value === (defaults as Fields)[name] ? undefined : text] as const;
  });
  return Object.fromEntries(entries);
}

function readPage(get: (name: string) => unknown): PageForm {
  const kind = (Object.keys(KINDS) as Kind[]).find((known) => known === get("kind")) ?? "alpha";
  return { ...read(examplePage(kind), get), kind };
}

const writePage = (page: PageForm) => write({ ...examplePage(page.kind), kind: "alpha" }, page);

interface Form {
  network: NetworkForm;
  /** Never empty. */
  pages: QueuedPage[];
  /** The parameters that made no sense, as in a link that was cut short. */
  unread: string[];
}

/** The character sets, with the table that the link holds, if any. */
export const encodeCharsets = (table: string | null) => charsetOptions(table ? "Your own table" : undefined);

export function readForm(params: URLSearchParams): Form {
  const get = (name: string) => params.get(name);
  const first = readPage(get);
  const network: NetworkForm = {
    ...read(NETWORK, get),
    mode: modes().find(({ mode }) => mode === get("mode"))?.mode ?? NETWORK.mode,
    charset: encodeCharsets(get("table")).find(({ value }) => value === get("charset"))?.value ?? NETWORK.charset,
    announcements: ANNOUNCEMENTS.filter(get).map(
      (name) => `${name === "zone" && get("summer") === "1" ? "summer-zone" : name}=${get(name)}`,
    ),
  };
  const taken = { mode: network.mode, charset: network.charset, kind: first.kind };
  const unread = Object.entries(taken).flatMap(([name, value]) => ((get(name) ?? value) === value ? [] : [name]));
  try {
    const more: Record<string, unknown>[] = JSON.parse(get("more") ?? "[]");
    return { network, pages: [first, ...more.map((page) => readPage((name) => page[name]))], unread };
  } catch {
    return { network, pages: [first], unread: [...unread, "queue"] };
  }
}

export function setNetwork(changes: Partial<Omit<NetworkForm, "announcements">>) {
  setUrlParams(write(NETWORK, changes));
}

/** Typed text keeps its letters, and a page with fixed codes keeps those. */
export async function setAlphabet(to: Pick<NetworkForm, "charset" | "table">) {
  const current = () => readForm(route.peek().params);
  const wasm = current().pages.some((page) => page.fixed_codes) ? await loadReceiver() : undefined;
  const { network: from, pages } = current();
  const respelt = ({ fixed_codes, kind, text }: QueuedPage) =>
    (fixed_codes && kind === "alpha" && wasm?.respelt(text, from.charset, from.table, to.charset, to.table)) || text;
  if (wasm) setPages(pages.map((page) => ({ ...page, text: respelt(page) })));
  setNetwork(to);
}

export function setPages([first = examplePage("alpha"), ...more]: PageForm[]) {
  setUrlParams({ ...writePage(first), more: more.length ? JSON.stringify(more.map(writePage)) : undefined });
}

/** What was typed stays, to be refused if the new kind cannot carry it. Only the example is replaced. */
export function withKind(page: PageForm, kind: Kind): PageForm {
  const untouched = page.text === KINDS[page.kind].sample;
  return { ...page, ...KIND_OPTIONS, kind, text: untouched ? KINDS[kind].sample : page.text };
}

export function isExample(pages: PageForm[]) {
  return pages.length === 1 && pages.every((page) => Object.values(writePage(page)).every((it) => it === undefined));
}

/** What was typed is known to be text or digits, unless the queue has both. */
export function readingOf(pages: PageForm[]): Reading {
  const has = (kind: Kind) => pages.some((page) => page.kind === kind);
  return has("numeric") ? (has("alpha") ? "auto" : "digits") : "text";
}

export function fromMessage({ capcodes, function: chosen, content }: Message): PageForm {
  const text = "text" in content ? content.text : "";
  return { ...examplePage(content.kind), capcode: capcodes.join("+"), function: String(chosen ?? ""), text };
}

/** Finds the reason why a field of one page is refused; with no page, a field of the network. */
export function refusalsOf(refusals: Refusal[], page?: number) {
  return (field: string) => {
    const found = refusals.find((refusal) => refusal.field === field && (refusal.page ?? undefined) === page);
    return found && sentence(found.reason);
  };
}

export type Refused = ReturnType<typeof refusalsOf>;
