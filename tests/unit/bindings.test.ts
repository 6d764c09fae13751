// What crosses from Rust into JavaScript.

import { expect, test } from "vitest";
import { checkRule, encode, Matcher, modes, pagesOf, readNames } from "#receiver";
import { textTo } from "../support/codec";

test("modes arrive as plain objects", () => {
  const all = modes();
  expect(all).toHaveLength(7);
  expect(Object.getPrototypeOf(all[6])).toBe(Object.prototype);
  expect(all[6]).toMatchObject({ mode: "flex6400/4", label: "FLEX 6400/4", baud: 3200 });
});

test("Chinese is spelt by the engine's own table", () => {
  const sent = encode("pocsag1200", [textTo(8, "你好")], { charset: "zh" });
  expect(pagesOf(sent, "zh")[0]?.text).toBe("你好");
  expect(pagesOf(sent, "ascii")[0]?.text).toBe("Dc:C");
});

test("a matcher tells which entry overrules which alert", () => {
  const { rules } = JSON.parse(
    readNames(Buffer.from("capcode,name,action\n0200???,,alert\n200777,Desk\n200778,,hide")),
  );
  const matcher = new Matcher();
  for (const [place, rule] of rules.entries()) matcher.insert(10 + place, checkRule(rule));
  expect(checkRule(rules[1]).overrules).toBe(false);
  expect(matcher.overrulings()).toEqual([{ entry: 12, alert: 10 }]);
  expect([...matcher.alertsOver(rules[1])]).toEqual([10]);
});
