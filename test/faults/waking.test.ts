import { JudgedRig } from "./judged-rig.js";
import { about, DONE, EVERY_FAMILY, MINUTE, Rig, rooms, SECOND } from "./rig.js";
import { testEach } from "./test-each.js";

/**
 * How long a room that wakes too loud must be heard: one gap and one frame, where the unit takes no level while it
 * is off. The others take the level first.
 */
const FORCED_MS = {
  "amcp-mr650": 330,
  "arcam-avr450": 80,
  "cambridge-cxr200": 100,
  "htd-mca66": 80,
  "monoprice-10761": 20,
  "russound-cav66": 100,
  "speakercraft-mra": 230,
};
const forcedMs = (model: string): number => FORCED_MS[model] ?? 0;

testEach(EVERY_FAMILY, "a room that was left loud comes on at the level asked for", (model) => {
  const rig = new JudgedRig(model, { off: { 1: 100 } });
  const ear = rig.listen();
  expect(DONE).toContain(rig.set(1, { power: true, volume: 10 }).status);
  rig.wait(10 * SECOND);
  expect(ear.msAbove(10)).toBeLessThanOrEqual(forcedMs(model));
  expect(rig.level()).toEqual(about(10));
});

testEach(EVERY_FAMILY, "a room that was left above its limit comes on within it, and says so", (model) => {
  const rig = new JudgedRig(model, { off: { 1: 100 }, limits: { 1: 30 } });
  const ear = rig.listen();
  const { status, body } = rig.set(1, { power: true });
  rig.wait(10 * SECOND);
  // A CXR tells its level only once it is on, so that is read first.
  expect(ear.msAbove(30)).toBeLessThanOrEqual(forcedMs(model) * (model.includes("cxr") ? 2 : 1));
  expect([status, body.volume <= 30, rig.level() > 0]).toEqual([200, true, true]);
});

const ON = { zone: 1, power: true };
const SOURCE = { zone: 1, source: 2 };

testEach(
  [
    ["amcp-mr650", "volumeUp", { zone: 1 }],
    ["arcam-avr450", "setPower", ON],
    ["axium", "setPower", ON],
    ["axium", "togglePower", { zone: 1 }],
    ["axium", "playSource", SOURCE],
    ["cambridge-cxr200", "setPower", ON],
    ["htd-lync6", "setPower", ON],
    ["htd-lync6", "allOn", {}],
    ["htd-lync6", "setSource", SOURCE],
    ["htd-lync6", "startParty", { zone: 2, source: 2 }],
    ["htd-mca66", "setPower", ON],
    ["htd-mca66", "allOn", {}],
    ["htd-mca66", "startParty", { zone: 2, source: 2 }],
    ["russound-cav66", "setPower", ON],
    ["russound-cav66", "allOn", {}],
    ["savage-ihm", "setPower", { power: true }],
    ["speakercraft-mzc66", "setPower", ON],
    ["speakercraft-mzc66", "setSource", SOURCE],
    ["speakercraft-mzc66", "startParty", { zone: 2 }],
  ],
  "a room that it wakes is held to its limit",
  (model, command, parameters) => {
    const rig = new JudgedRig(model, { off: { 1: 100 }, limits: { 1: 30 } });
    const ear = rig.listen();
    const { status } = rig.command(command, parameters);
    rig.wait(10 * SECOND);
    // The box may have to read the room once, to learn what the command did.
    expect(ear.msAbove(30)).toBeLessThanOrEqual(2 * forcedMs(model));
    expect([...DONE, 422]).toContain(status);
    expect(rig.level() > 0).toBe(status !== 422);
  },
);

test("All On through one RNET controller has the rooms of every controller guarded", () => {
  const everywhere = (level: number) => ({ ...rooms(6, level), ...rooms(6, level, "amp2") });
  const rig = new JudgedRig("russound-cav66", { units: 2, off: everywhere(90), limits: everywhere(30) });
  const ears = Object.keys(everywhere(0)).map((room) => rig.listen(room));
  expect(DONE).toContain(rig.command("allOn").status);
  rig.wait(10 * SECOND);
  // Each of twelve rooms needs a frame, and perhaps a read.
  expect(Math.max(...ears.map((ear) => ear.msAbove(30)))).toBeLessThan(24 * 70);
  expect(rig.level("amp2-6")).toBe(30);
});

testEach(
  [
    ["speakercraft-mra", "power", (rig: Rig) => rig.set(1, { power: true })],
    ["speakercraft-mra", "setSource", (rig: Rig) => rig.command("setSource", SOURCE)],
    ["speakercraft-mra", "startWholeHouse", (rig: Rig) => rig.command("startWholeHouse", { source: 2 })],
  ],
  "a default volume above the limit is lowered first",
  (model, _, wake) => {
    const prepare = ({ unit }) => void (unit.settings.zones[0].defaultVolume = 80);
    const rig = new JudgedRig(model, { limits: { 1: 20 }, prepare });
    const ear = rig.listen();
    expect(wake(rig).status).toBe(200);
    rig.wait(10 * SECOND);
    expect([ear.loudest, rig.level()]).toEqual([20, 20]);
  },
);

const SLOW_TO_WAKE = [
  ["amcp-mr650", 1000],
  ["arcam-avr450", 4000],
  ["cambridge-cxr200", 2000],
  ["htd-mca66", 2000],
  ["savage-ihm", 1000],
];

/** An AMCP has a standby of its own, beyond that of its rooms. */
function inStandby(unit: any) {
  if (unit.units) unit.units[0].isOn = false;
}

testEach(SLOW_TO_WAKE, "a unit that is slow to wake gets the rest of the request", (model, wakeMs) => {
  const rig = new JudgedRig(model, { off: { 1: 70 }, quirks: { wakeMs }, prepare: inStandby });
  expect(rig.set(1, { power: true, volume: 20, source: 4 }).status).toBe(200);
  expect(rig.room()).toMatchObject({ power: true, mute: false, volume: about(20), source: 4 });
});

testEach(
  SLOW_TO_WAKE,
  "a unit that wakes slowly at its own panel is then held to its limit",
  (model, wakeMs) => {
    const rig = new JudgedRig(model, { off: { 1: 85 }, limits: { 1: 40 }, quirks: { wakeMs } });
    rig.operate(1, { power: true });
    rig.wait(wakeMs + 10 * SECOND);
    expect(rig.level()).toEqual(about(40));
  },
);

test("a CXR that refuses the first read after it wakes is read again", () => {
  const rig = new Rig("cambridge-cxr200", { limits: { 1: 40 }, quirks: { wakeMs: 1000 } });
  // It tells of its power alone, so only a read can find the level.
  rig.cable.silence();
  rig.operate(1, { volume: 85 });
  rig.wait(SECOND);
  rig.cable.silence(false);
  rig.operate(1, { power: true });
  rig.wait(3 * SECOND);
  expect(rig.level()).toBe(40);
});

test("one lost reply does not make a playing AMCP be taken for one in standby", () => {
  const rig = new Rig("amcp-mr650", { playing: rooms(6, 20) });
  rig.unit.cutOff(0);
  rig.wait(2 * MINUTE);
  expect(rig.device().online).toBe(false);
  rig.unit.cutOff(0, 1, false);
  let replies = 0;
  rig.cable.interfere((bytes, to) => ({ bytes: to === "box" && replies++ === 0 ? [] : bytes }));
  const ear = rig.listen(2);
  expect(rig.set(1, { power: true }).status).toBe(200);
  rig.wait(10 * SECOND);
  expect([ear.quietest, ear.loudest, rig.level(1)]).toEqual([20, 20, 20]);
});

testEach(EVERY_FAMILY, "switching on a room that is on succeeds, and changes nothing", (model) => {
  const rig = new JudgedRig(model, { playing: { 1: 20 }, quirks: { refusesRepeatedPower: true } });
  const before = rig.room();
  expect(rig.set(1, { power: true }).status).toBe(200);
  rig.wait(5 * SECOND);
  expect(rig.room()).toEqual(before);
});

/** Reads the 14 bits of an RC5 frame, each of which is the second of its two halves. */
function rc5Of(timings: readonly number[]): [address: number, command: number] {
  const halves = [0, ...timings.flatMap((us, at) => Array(Math.round(us / 889)).fill(1 - (at % 2)))];
  const word = [...Array(14).keys()].reduce((bits, bit) => (bits << 1) | (halves[2 * bit + 1] ?? 0), 0);
  return [(word >> 6) & 0x1f, (word & 0x3f) | (word & 0x1000 ? 0 : 0x40)];
}

test("an Arcam that takes no power keys over IP is switched by infrared", () => {
  const rig = new Rig("arcam-avr450", {
    via: "tcp",
    quirks: { powerOverIp: false },
    options: { infrared: true },
  });
  rig.host.infrared.onSend = ({ timings }) => rig.unit.receiveRc5(...rc5Of(timings));
  for (const power of [true, false]) {
    expect(DONE).toContain(rig.set(1, { power }).status);
    rig.wait(SECOND);
    expect([rig.room().power, rig.zone().power]).toEqual([power, power]);
  }
});
