import { AppBench, simulated } from "../../support/app-bench.js";

describe("a unit of another series than its settings", () => {
  function mistaken(settings: string, unit: string, startMs?: number) {
    const rack = {
      ...simulated({ amp: settings }),
      ports: [{ id: "amp", type: "serial", path: "rs232" } as const],
    };
    let simulator;
    const prepare = (host) => (simulator = host.connectors.plug("rs232", [{ model: unit }]).simulator);
    const bench = new AppBench(rack, { prepare, startMs });
    return { bench, keys: () => simulator.actions.filter((action) => action.startsWith("08")) };
  }

  test.each([
    ["arcam-avr450", "arcam-avr850"],
    ["arcam-avr550", "arcam-avr5"],
    ["arcam-avr30", "arcam-avr750"],
    ["arcam-avr750", "arcam-sa30"],
  ])("%s for an %s is sent no key, and the owner is told which model to choose", (settings, unit) => {
    const { bench, keys } = mistaken(settings, unit);
    const refusal = { status: 422, body: { detail: expect.stringContaining(`Choose the model ${unit}.`) } };
    for (const changes of [{ mute: true }, { power: true }, { source: 2 }, { key: "shuffle" }])
      expect(bench.patch("amp-1", changes)).toMatchObject(refusal);
    expect(JSON.stringify(bench.get("/api/devices/amp"))).toContain(`Choose the model ${unit}.`);
    expect(bench.patch("amp-1", { volume: 10 }).status).toBe(200);
    expect(keys()).toEqual([]);
  });

  test("is asked its model before the first key", () => {
    const { bench, keys } = mistaken("arcam-avr450", "arcam-avr850", 0);
    expect(bench.patch("amp-1", { mute: true }).status).toBe(422);
    expect(keys()).toEqual([]);
  });

  test("differs from another model of the same series, which works", () => {
    expect(mistaken("arcam-avr20", "jbl-sdr35").bench.patch("amp-1", { mute: true }).status).toBe(200);
  });
});
