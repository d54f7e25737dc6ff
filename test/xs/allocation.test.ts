import { FAMILIES } from "../../src/drivers/catalog.js";
import { simulated } from "../support/app-bench.js";
import { onXs } from "./engine.js";
import { russoundRack } from "./racks.js";
import { statusTape } from "./tape.js";
import { commandAllocation, liveSlots, statusAllocation, TYPICAL_MODELS } from "./wire-costs.js";

jest.setTimeout(180_000);

const NOTHING = { slots: 0, chunkBytes: 0 };

describe.each(FAMILIES)("$name", ({ id }) => {
  const settings = simulated({ amp: TYPICAL_MODELS[id] });

  test("10,000 status frames reach zone state, and nothing is allocated", async () => {
    expect(await statusAllocation(settings, 10_000)).toEqual(NOTHING);
  });

  test("1,000 zone commands are sent and confirmed, and nothing is allocated", async () => {
    expect(await commandAllocation(settings, 1000)).toEqual(NOTHING);
  });
});

test.each([
  ["object", { slots: 1, chunkBytes: 0 }],
  ["text", { slots: 0, chunkBytes: 32 }],
] as const)("the measure catches one %s planted on that path", (what, expected) =>
  onXs(async (xs) => {
    const tape = statusTape(russoundRack(6), 1);
    await xs.call("loadTape", tape);
    await xs.call("startPlayback");
    await xs.call("plant", what);
    expect(await xs.allocationOf("playTo", tape.cues.length)).toEqual(expected);
  }),
);

test("the app with a running 36-zone rack holds at most 1,800 slots", async () => {
  const [few, all] = await Promise.all([6, 36].map((zones) => liveSlots(russoundRack(zones))));
  expect(all).toBeGreaterThan(few);
  expect(all).toBeLessThanOrEqual(1800);
});
