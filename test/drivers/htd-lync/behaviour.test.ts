import type { HtdLyncSimulator } from "../../../hosts/simulator/htd-lync/htd-lync.js";
import { HTD_LYNC } from "../../../src/drivers/htd-lync/family.js";
import { summed } from "../../support/htd.js";
import { type BenchOptions, RackBench } from "../../support/rack-bench.js";

function bench(options = {}, more: BenchOptions = {}, model = "htd-lync12") {
  const amp = new RackBench<HtdLyncSimulator>(HTD_LYNC, { model, options }, more);
  amp.sent.length = 0;
  return amp;
}

test.each([
  [{ power: false, mute: true, doNotDisturb: false }, "5A"],
  [{ power: true, mute: true, doNotDisturb: true }, "59"],
])("a level is followed by the do-not-disturb state, and leaves %j alone", (state, code) => {
  const amp = bench();
  amp.simulator.operate(0, 2, state);
  amp.clock.advance(100);
  expect(amp.set(2, { volume: 50 })).toBe("confirmed");
  expect(amp.sent).toEqual([summed("02 00 02 15 E2"), summed(`02 00 02 04 ${code}`)]);
  expect(amp.simulator.zone(0, 2)).toMatchObject({ ...state, volume: 30 });
});

test.each([
  [{ power: false, mute: false, doNotDisturb: true }, "1F"],
  [{ power: true, mute: true, doNotDisturb: false }, "1E"],
])("with followWithMute it is followed by the mute state, and leaves %j alone", (state, code) => {
  const amp = bench({ followWithMute: true, ignoresRepeatedDnd: true });
  amp.simulator.operate(0, 2, state);
  amp.clock.advance(100);
  expect(amp.set(2, { volume: 50 })).toBe("confirmed");
  expect(amp.sent).toEqual([summed("02 00 02 15 E2"), summed(`02 00 02 04 ${code}`)]);
  amp.command("setBass", { zone: 2, bass: 4 });
  amp.idle();
  expect(amp.simulator.zone(0, 2)).toMatchObject({ ...state, volume: 30, bass: 4 });
});

test("a level that the follow-up does not bring about is not confirmed", () => {
  expect(bench({ ignoresRepeatedDnd: true }).set(2, { volume: 50 })).toBe("refused");
});

test("a level sent by name gets its follow-up too, in every zone that it was for", () => {
  const amp = bench();
  amp.command("setBass", { zone: 0, bass: 4 });
  amp.idle();
  expect([amp.zone(1), amp.zone(12)]).toMatchObject([{ bass: 4, power: false }, { bass: 4 }]);
  amp.expectClean();
});

test("a dragged slider is heard as it moves, and keeps no other zone waiting", () => {
  const amp = bench();
  const other = amp.start(2, { bass: 3 });
  const heard = new Set();
  for (let volume = 40; volume <= 100; volume++) {
    amp.start(1, { volume });
    amp.clock.advance(16);
    heard.add(amp.simulator.zone(0, 1).volume);
  }
  expect(heard.size).toBeGreaterThan(6);
  expect(other.outcome).toBe("confirmed");
  amp.idle();
  expect(amp.simulator.zone(0, 1).volume).toBe(60);
  amp.expectClean();
});

test.each([
  { levelsAtOnce: true, answersRepeats: true },
  { offsetTone: true, offsetBalance: true, sourceQueryBase: 1 },
  { echo: false },
  { firmware: 2, spacedId: true },
])("a unit with %j is set and read", (options) => {
  const amp = bench(options);
  const changes = { power: true, source: 14, bass: -3, treble: 2, balance: 9, mute: true };
  expect(amp.set(3, { ...changes, volume: 100 })).toBe("confirmed");
  expect(amp.simulator.zone(0, 3)).toMatchObject({ ...changes, volume: 60 });
  expect(amp.zone(3).sources[2]).toBe("TV");
  amp.expectClean();
});

test("with the echo off, do-not-disturb is read before it is repeated", () => {
  const amp = bench({ echo: false });
  amp.simulator.operate(0, 1, { doNotDisturb: true });
  expect(amp.set(1, { volume: 10 })).toBe("confirmed");
  expect(amp.simulator.zone(0, 1)).toMatchObject({ doNotDisturb: true, volume: 6 });
});

test("silence after commands that change nothing is not held against a serial server", () => {
  const amp = bench({}, { via: "serialServer" });
  const scene = [1, 2, 3, 4, 5, 6].map((zone) => amp.start(zone, { power: false }));
  expect(scene.map((pending) => amp.wait(pending).outcome)).toEqual(Array(6).fill("confirmed"));
  expect(amp.line.counters).toMatchObject({ timeouts: 0, disconnections: 0 });
});

test("a source is not sent to a zone that is off, which it would switch on", () => {
  const amp = bench();
  expect(amp.set(1, { source: 2 })).toBe("unsupported");
  expect(amp.simulator.actions).toEqual([]);
});

test("a party starts on the zone's source, and survives that source being set again", () => {
  const amp = bench();
  amp.set(1, { power: true, source: 3, party: true });
  amp.set(1, { source: 3 });
  expect(amp.simulator.zone(0, 1)).toMatchObject({ party: true, source: 3 });
  amp.set(1, { source: 19 });
  expect(amp.set(1, { party: true })).toBe("refused");
  amp.expectClean();
});

test("a tap at any moment of start-up waits for one short exchange at most", () => {
  for (let startMs = 100; startMs < 2000; startMs += 70) {
    const amp = bench({}, { startMs });
    const tappedAt = amp.clock.exactTime;
    amp.start(5, { power: true });
    amp.clock.advanceUntil(() => amp.sent.length > 0);
    expect(amp.sent).toEqual([summed("02 00 05 04 57")]);
    expect(amp.clock.exactTime - tappedAt).toBeLessThan(90);
  }
});

test("stored names become the defaults, and follow a renaming or a reset", () => {
  const amp = bench();
  expect(amp.zone(12).name).toBe("Pool");
  amp.command("setEcho", { echo: false });
  amp.command("setZoneName", { zone: 2, name: "Den" });
  amp.command("setSourceName", { zone: 1, source: 2, name: "Jazz" });
  amp.command("setSourceName", { zone: 2, source: 2, name: "Other" });
  amp.idle();
  expect(amp.command("getSourceName", { zone: 2, source: 2 }).reply!.sources).toEqual({
    2: { name: "Other" },
  });
  expect([amp.zone(2).name, amp.zone(2).sources[1]]).toEqual(["Den", "Other"]);
  expect(amp.zone(1).sources[1]).toBe("Jazz");
  amp.command("resetNames");
  amp.idle();
  expect([amp.zone(2).name, amp.zone(2).sources[1]]).toEqual(["Zone 2", "Source 2"]);
  amp.expectClean();
});

test.each([false, true])(
  "the MP3 player's track shows in a zone that plays it (padded: %s)",
  (paddedTitles) => {
    const amp = bench({ paddedTitles }, {}, "htd-lync6");
    amp.set(1, { power: true, source: "MP3", key: "next" });
    amp.idle();
    expect(amp.zone().nowPlaying).toEqual({ title: "Harbour Walk.mp3", artist: "String Quartet" });
    amp.simulator.plugUsbStick(false);
    amp.idle();
    expect([amp.zone().nowPlaying, amp.values.usb]).toEqual([undefined, false]);
  },
);

test("the doorbell is one press, and the zones that it takes over show it", () => {
  const amp = bench();
  amp.simulator.ringDoorbell();
  amp.clock.advance(4000);
  expect(amp.presses).toEqual([{ zone: undefined, key: "doorbell", value: 2 }]);
  expect(amp.zone(4)).toMatchObject({ power: true, source: 19 });
});

test("a keypad that is unplugged shows", () => {
  const amp = bench();
  amp.simulator.plugKeypad(10, false);
  amp.idle();
  expect([amp.values.zones[9].keypad, amp.values.zones[10].keypad]).toEqual([true, false]);
});

test("an error frame refuses the level", () => {
  const amp = bench();
  Object.assign(amp.device.target.options, { offsetTone: true });
  expect(amp.wait(amp.start(1, { bass: 2 })).reason).toContain("the bass is out of range");
});

test("a memory or reset that could pass maxVolume is not sent", () => {
  const amp = bench({}, { zones: [{ id: "amp-3", maxVolume: 20 }] });
  expect(amp.command("recallMemory", { memory: 1 }).outcome).toBe("unsupported");
  expect(amp.command("resetSound", { zone: 3 }).outcome).toBe("unsupported");
});

describe("a zone that is woken with a source", () => {
  const WAKE = { power: true, source: 2, volume: 50 };

  test("comes on at its new volume, in two frames", () => {
    const amp = bench();
    const pending = amp.start(2, WAKE);
    amp.clock.advanceUntil(() => amp.simulator.zone(0, 2).power);
    expect(amp.simulator.zone(0, 2)).toMatchObject({ source: 2, volume: 30 });
    expect(amp.wait(pending).outcome).toBe("confirmed");
    expect(amp.sent).toEqual([summed("02 00 02 15 E2"), summed("02 00 02 04 11")]);
  });

  test("is held to its maxVolume", () => {
    const amp = bench({}, { zones: [{ id: "amp-2", maxVolume: 25 }] });
    expect(amp.set(2, WAKE)).toBe("confirmed");
    expect(amp.sent).toEqual([summed("02 00 02 15 D3"), summed("02 00 02 04 11")]);
  });

  test.each([{}, { echo: false }])("gets its volume again if that was lost, with %j", (options) => {
    const amp = bench(options);
    amp.socket.silence();
    const pending = amp.start(2, WAKE);
    amp.clock.advance(10);
    amp.socket.silence(false);
    expect(amp.wait(pending).outcome).toBe("confirmed");
    expect(amp.simulator.zone(0, 2)).toMatchObject({ power: true, source: 2, volume: 30 });
  });
});
