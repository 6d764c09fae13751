// The simulations on which the tests of the transmitters rest.

import { expect, test } from "vitest";
import { SimulatedHackrf } from "../radios/hackrf";
import { SimulatedModem } from "../radios/modem";
import { readBits } from "../support/speaker";

test("the simulated hotspot agrees with an exchange recorded from the real firmware", () => {
  const modem = new SimulatedModem();
  const ask = (hex: string) => Buffer.from(modem.receive(Buffer.from(hex.replaceAll(" ", ""), "hex")));
  const configure = (flags: string, delay: string) =>
    `e01a02${flags}20${delay}0080800100808080808080808000808000000000`;
  const idle = "7a89c197";
  const hello = [`7cd215d8${idle.repeat(14)}4b5a1a2589a668a5`, `7cd215d8cdfb0189${idle.repeat(15)}`];
  expect(ask("e00300").subarray(2).toString()).toMatch(/^\0.MMDVM_HS-v1.6.0 20210919 14.7456MHz ADF7021 FW by CA6JAU/);
  for (const [request = "", reply] of [
    ["e0110400 00d5fc19 00d5fc19 ff 00d5fc19", "e0057f0404"],
    ["e0110400 2cad391a 2cad391a ff 2cad391a", "e0047004"],
    [configure("80", "0a"), "e0047002"],
    [configure("00", "0a"), "e0057f0206"],
    [configure("80", "33"), "e0057f0204"],
    ["e00301", "e00e012000000000000000000e00"],
    ["e0040306", "e0047003"],
    [`e04350${idle.repeat(16)}`, "e0057f5004"],
    [`e04750${hello[0]} e04750${hello[1]} e00301`, "e00e012006010000000000000d00"],
  ]) {
    expect(ask(request).toString("hex"), request).toBe(reply);
  }
  modem.advance(2.3);
  expect(ask("e00301").toString("hex")).toBe("e00e012006000000000000000e00");
  const bits = modem.sent[0]?.bits ?? "";
  expect(bits).toMatch(/^(10){348}01111100/);
  expect(readBits(bits)).toEqual(["POCSAG1200: Address: 1234567 Function: 3 Alpha: Hello"]);
});

test("the simulation objects to requests in the wrong order", async () => {
  const hackrf = new SimulatedHackrf();
  await Promise.all([hackrf.open(), hackrf.selectConfiguration(1), hackrf.claimInterface()]);
  for (const request of [7, 6, 16, 21, 17, 23, 1]) {
    const setup = { requestType: "vendor", recipient: "device", request, value: 2, index: 0 } as const;
    await (request === 21 ? hackrf.controlTransferIn(setup, 1) : hackrf.controlTransferOut(setup, new ArrayBuffer(8)));
  }
  expect(hackrf.breaches).toContain("requests in the order 7 6 16 21 17 23");
});
