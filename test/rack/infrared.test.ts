import { MOST_WAITING_SIGNALS } from "../../src/rack/emitter.js";
import { AppBench, simulated } from "../support/app-bench.js";

const STANDBY = { protocol: "rc5", address: 16, command: 12 };

function start(devices = {}, rest = {}) {
  const bench = new AppBench(simulated(devices, rest));
  const post = (path: string, body: unknown) => bench.http.request("POST", `/api/ir/${path}`, body);
  const emitted = () => bench.host.infrared.sent.map(({ timings }) => post("receive", { timings }).body);
  return Object.assign(bench, { post, emitted });
}

test("each press flips the toggle bit, and waits for the one before", () => {
  const bench = start();
  const answers = [1, 2].map(() => bench.post("send", STANDBY).body);
  expect(answers[0]).toMatchObject({ carrierHz: 36_000, emitted: true });
  const [first, second] = bench.host.infrared.sent;
  expect([first.timings, second.timings]).toEqual(answers.map(({ timings }) => timings));
  expect(second.at - first.at).toBeGreaterThanOrEqual(114);
  expect(bench.emitted()).toEqual([0, 1].map((toggle) => ({ ...STANDBY, toggle })));
  expect(bench.post("receive", { pronto: answers[0].pronto }).body).toMatchObject(STANDBY);
});

test("the toggle bit outlasts a change of settings", () => {
  const bench = start();
  bench.post("send", STANDBY);
  bench.reconfigure({ name: "Loft" });
  bench.post("send", STANDBY);
  expect(bench.emitted().map(({ toggle }) => toggle)).toEqual([0, 1]);
});

test("no frame of the box's own signal is heard, though it holds several keys", () => {
  const bench = start();
  const [first, second] = [12, 13].map((command) => bench.post("send", { ...STANDBY, command }).body.timings);
  const events = bench.http.events();
  bench.host.infrared.onSend = () => bench.host.infrared.receive(second);
  bench.post("send", { timings: [...first, 60_000, ...second] });
  bench.clock.advance(1000);
  expect(events.named("ir")).toEqual([]);
});

test("Axium's bit order is a setting, and either is received", () => {
  const code = { protocol: "axium", hex: "040150" };
  const [usual, reversed] = [{}, { axiumBitOrder: "lsbFirst" }].map((infrared) => start({}, { infrared }));
  expect(usual.post("send", code).body.timings).not.toEqual(reversed.post("send", code).body.timings);
  expect([...usual.emitted(), ...reversed.emitted()]).toEqual([code, code]);
});

test("a box with no emitter still tells the timings", () => {
  const bench = start();
  bench.host.infrared.send = () => false;
  expect(bench.post("send", STANDBY)).toMatchObject({ status: 200, body: { emitted: false } });
});

test("more codes than can wait are refused", () => {
  const bench = start();
  for (let code = 0; code <= MOST_WAITING_SIGNALS; code++) bench.app.infrared.send(STANDBY);
  expect(bench.post("send", STANDBY).status).toBe(503);
});

test.each([
  ["receive", { timings: [120, 9000, 300, 70, 4000] }, 422, "no whole frame"],
  ["receive", { timings: [889, 889, 1778, 889, 889, 889, 889] }, 422, "no whole frame"],
  ["receive", { pronto: "0000 006D 00" }, 400, "pronto"],
  ["send", { timings: new Array(601).fill(500) }, 422, "timings"],
  ["send", { ...STANDBY, command: 128 }, 422, "command"],
])("%s refuses bad input %#", (path, body, status, cause) => {
  const bench = start();
  const events = bench.http.events();
  expect(bench.post(path, body)).toMatchObject({ status, body: { detail: expect.stringContaining(cause) } });
  expect([bench.host.infrared.sent, events.events]).toEqual([[], []]);
});

describe("where the wire falls short", () => {
  const options = { infrared: true };

  test("a Cambridge CXA's volume is stepped", () => {
    const bench = start({ cxa: { model: "cambridge-cxa81", options }, bare: "cambridge-cxa81" });
    expect(bench.get("/api/zones/cxa-1").controls.volume.stepOnly).toBe(true);
    expect(bench.patch("cxa-1", { volumeStep: 2 }).status).toBe(202);
    expect(bench.patch("cxa-1", { volumeStep: -1 }).status).toBe(202);
    expect(bench.emitted()).toMatchObject([16, 16, 17].map((command) => ({ address: 16, command })));
    expect(bench.patch("cxa-1", { volume: 5 }).status).toBe(422);
    expect(bench.patch("bare-1", { volumeStep: 2 }).status).toBe(422);
  });

  test("an Arcam whose network is off is woken", () => {
    const bench = start({ den: { model: "arcam-avr750", options } });
    expect(bench.patch("den-1", { power: true }).status).toBe(200);
    expect(bench.emitted()).toEqual([]);
    bench.socket("den").remove();
    bench.clock.advance(1000);
    expect(bench.patch("den-1", { power: true }).status).toBe(202);
    expect(bench.emitted()).toMatchObject([{ address: 16, command: 123 }]);
    expect(bench.patch("den-1", { power: false }).status).toBe(503);
  });
});
