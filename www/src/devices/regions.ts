/** Where paging has been reported, by country. No source proves that a channel is still on the air. */

export interface Preset {
  name: string;
  hz: number;
}

export type Range = readonly [lowHz: number, highHz: number];

export interface Region {
  name: string;
  /** Matches the time zones that lie in it. */
  zones?: RegExp;
  presets: Preset[];
  /** Stretches with many channels, which Scan for channels searches as well as the presets. */
  bands?: Range[];
}

const hertz = (megahertz: number) => Math.round(megahertz * 1e6);
const band = (low: number, high: number): Range => [hertz(low), hertz(high)];
const channels = (name: string, ...megahertz: number[]) => megahertz.map((each) => ({ name, hz: hertz(each) }));

const AMATEUR: Region = {
  name: "Radio amateurs",
  presets: [...channels("DAPNET", 439.9875), ...channels("2 m band", 144.8625)],
};

export const REGIONS: readonly Region[] = [
  AMATEUR,
  {
    name: "Australia",
    zones: /^Australia\//,
    presets: channels("148 MHz band", 148.5875, 148.9125),
    bands: [band(148, 149.25)],
  },
  { name: "Belgium", zones: /Brussels/, presets: channels("POCSAG", 169.625) },
  { name: "China", zones: /Shanghai|Urumqi/, presets: channels("Railway", 821.2375) },
  {
    name: "France",
    zones: /Paris/,
    presets: channels("e*Message", 466.025, 466.05, 466.075, 466.175, 466.20625, 466.23125),
  },
  { name: "Germany", zones: /Berlin|Busingen/, presets: channels("e*Message", 465.97, 466.075, 466.23) },
  { name: "Israel", zones: /Jerusalem/, presets: channels("POCSAG", 152.24) },
  {
    name: "Mexico",
    zones: /Mexico_City|Monterrey|Tijuana|Cancun|Merida|Chihuahua|Hermosillo|Mazatlan/,
    presets: channels("931 MHz band", 931.4375, 931.9375),
  },
  { name: "Netherlands", zones: /Amsterdam/, presets: [...channels("P2000", 169.65), ...channels("POCSAG", 172.45)] },
  { name: "New Zealand", zones: /Auckland/, presets: channels("158 MHz band", 157.95), bands: [band(157.9, 158.1)] },
  { name: "Sweden", zones: /Stockholm/, presets: channels("Minicall", 161.4375) },
  {
    name: "United Kingdom",
    zones: /London/,
    presets: [...channels("138 MHz band", 138), ...channels("153 MHz band", 153.35)],
    bands: [band(137.9, 138.3), band(153, 153.5)],
  },
  {
    name: "United States",
    zones: /New_York|Chicago|Denver|Los_Angeles|Phoenix|Detroit|Boise|Indiana|Kentucky|Anchorage|Honolulu/,
    presets: [
      ...channels("VHF", 152.0075, 152.24, 152.84, 157.45, 158.1, 158.7, 163.25),
      ...channels("On site", 467.85),
      ...channels("929 MHz band", 929.5125),
      ...channels("931 MHz band", 931.5125),
    ],
    bands: [band(467.75, 467.925), band(929.0125, 929.9875), band(931.0125, 931.9875)],
  },
];

/** The name that stands for all regions together. */
export const EVERYWHERE = "All regions";

/** The region of this device's time zone. */
export function homeRegion(): string {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  return REGIONS.find(({ zones }) => zones?.test(timeZone))?.name ?? EVERYWHERE;
}

/** All that is searched in a region. Radio amateurs are in every one. */
export function rangesOf(name: string): Range[] {
  return REGIONS.filter((region) => name === EVERYWHERE || region.name === name || region === AMATEUR).flatMap(
    ({ presets, bands = [] }) => [...presets.map(({ hz }): Range => [hz, hz]), ...bands],
  );
}
