import type { MonopriceSimulator } from "../../../hosts/simulator/monoprice/monoprice.js";
import { worstOptions } from "../../../hosts/simulator/quirks.js";
import { SimulatorHost } from "../../../hosts/simulator/simulator-host.js";
import { bytesOf, textOf } from "../../../hosts/simulator/values.js";
import { MONOPRICE } from "../../../src/drivers/monoprice/family.js";
import { type Detection, Detector } from "../../../src/rack/detector.js";
import { AppBench, simulated } from "../../support/app-bench.js";
import { hexOfText } from "../../support/frames.js";
import { RackBench } from "../../support/rack-bench.js";

const MODEL = "monoprice-10761";
const STACK = [1, 2, 3].map((address) => ({ model: MODEL, address }));

function playing(devices: any = MODEL, options = {}) {
  const bench = new RackBench<MonopriceSimulator>(MONOPRICE, devices, { startMs: 3000, ...options });
  expect(bench.set(1, { power: true })).toBe("confirmed");
  bench.sent.length = 0;
  return bench;
}

const lines = (...texts: string[]) => texts.map((text) => hexOfText(`${text}\r`));

test.each([MODEL, "monoprice-44518"])("a %s's setting is read back", (model) => {
  const bench = playing(model);
  expect(bench.set(1, { volume: 100 })).toBe("confirmed");
  expect(bench.sent.slice(0, 2)).toEqual(lines("<11VO38", "?11VO"));
});

test("a native setting is only known to have been sent", () => {
  expect(playing().command("setBass", { zone: 2, bass: 5 }).outcome).toBe("sent");
});

test("a setting that is echoed and discarded fails", () => {
  const bench = playing();
  bench.simulator.operate(0, 1, { power: false });
  expect(bench.wait(bench.start(1, { bass: 5 })).reason).toContain("The zone is off");
  expect(bench.zone()).toMatchObject({ power: false, bass: 0 });
});

test.each(MONOPRICE.models.map(({ id }) => id))("a %s at its worst still wakes as asked", (model) => {
  const bench = playing({ model, options: worstOptions(model) });
  expect(bench.set(2, { power: true, source: 4, volume: 0, bass: 2 })).toBe("confirmed");
  expect(bench.simulator.zone(0, 2)).toMatchObject({ power: true, source: 4, volume: 0, bass: 2 });
});

test("an error that trails another line is not taken for the next command's", () => {
  const bench = playing();
  const pending = bench.start(1, { volume: 0 });
  bench.simulator.broadcast(bytesOf("\r\nCommand Error.\r\n#"));
  expect(bench.wait(pending).outcome).toBe("confirmed");
  expect(bench.line.counters.refusals).toBe(0);
});

test("each unit of a stack is its own device, and a keypad is followed within two seconds", () => {
  const bench = playing(STACK);
  expect(bench.set("amp3-6", { power: true, source: 5 })).toBe("confirmed");
  expect(bench.simulator.zone(2, 6).source).toBe(5);
  bench.simulator.operate(1, 4, { power: true, volume: 19 });
  bench.clock.advance(2000);
  expect([bench.zone("amp2-4").volume, bench.zone(4).power]).toEqual([50, false]);
});

test("the master's echo does not pass for a slave that has gone", () => {
  const bench = playing(STACK);
  bench.simulator.cutOff(1);
  bench.clock.advance(10_000);
  const logged = bench.host.logged.length;
  expect(bench.set("amp2-1", { power: true })).toBe("unanswered");
  expect(bench.rack.devices.map(({ online }) => online)).toEqual([true, false, true]);
  expect(bench.host.logged.slice(logged).join()).not.toContain("answering again");
  bench.simulator.cutOff(1, 1, false);
  bench.clock.advance(15_000);
  expect(bench.zone("amp2-1")).toMatchObject({ online: true, power: false });
});

test("paging shows in each zone that hears it, and is one event", () => {
  const bench = playing();
  bench.set(2, { doNotDisturb: true });
  bench.simulator.page(true);
  bench.clock.advance(5000);
  expect(bench.values.zones).toMatchObject({ 1: { paging: true }, 2: { paging: false } });
  expect(bench.presses).toMatchObject([{ key: "paging" }]);
  bench.simulator.page(false);
  bench.clock.advance(2000);
  expect(bench.values.zones[1].paging).toBe(false);
});

test("a 44518 that is not to be disturbed still keeps its limit and goes off, and stays undisturbed", () => {
  const bench = playing("monoprice-44518", { zones: [{ id: "amp-1", maxVolume: 50 }] });
  bench.set(1, { doNotDisturb: true });
  bench.simulator.operate(0, 1, { volume: 38 });
  bench.clock.advance(3000);
  expect(bench.simulator.zone(0, 1)).toMatchObject({ volume: 19, doNotDisturb: true });
  expect(bench.set(1, { power: false })).toBe("confirmed");
  bench.clock.advance(3000);
  expect(bench.simulator.zone(0, 1)).toMatchObject({ power: false, doNotDisturb: true });
});

test("a 44518 refuses a native setting for a zone that is off, and tells its names", () => {
  const bench = playing("monoprice-44518");
  expect(bench.command("setBass", { zone: 2, bass: 1 }).outcome).toBe("refused");
  bench.command("setSourceName", { source: 1, name: "Radio" });
  bench.clock.advance(2000);
  expect(bench.zone(8)).toMatchObject({ name: "Zone8", sources: expect.arrayContaining(["Radio"]) });
});

test("a WS66i works on its own network port, even while it wakes", () => {
  const bench = playing({ model: "soundavo-ws66i", options: { wakeMs: 300 } }, { via: "tcp" });
  expect(bench.set(1, { volume: 0 })).toBe("confirmed");
  expect(bench.line.discipline.baud).toBeUndefined();
});

test.each([
  [STACK, [{ address: 1 }, { address: 2 }, { address: 3 }]],
  [[{ model: "monoprice-44518" }], [{ model: "monoprice-44518" }]],
  [[{ model: "dayton-dax88" }], [{ model: "dayton-dax88", options: undefined }]],
  [
    [{ model: "dayton-dax88", options: { addressesFromZero: true } }],
    [{ model: "dayton-dax88", options: { addressesFromZero: true } }],
  ],
])("detection finds %j", (devices, found) => {
  const host = new SimulatorHost();
  host.connectors.plug("rs232", devices);
  let detection: Detection | undefined;
  new Detector(host, [MONOPRICE], { id: "com1", type: "serial", path: "rs232" }, (is) => (detection = is));
  host.clock.advance(30_000);
  expect(detection!.found).toMatchObject(found);
});

describe("a client of a shared port", () => {
  function shared() {
    const rest = { shares: [{ port: "amp", listen: 9621 }], zones: [{ id: "amp-1", maxVolume: 50 }] };
    const bench = new AppBench(simulated({ amp: MODEL }, rest));
    bench.patch("amp-1", { power: true, volume: 0 });
    const stream = bench.host.network.connect("127.0.0.1", 9621, {
      onReadable() {},
      onWritable() {},
      onClose() {},
    });
    bench.clock.advance(0);
    return function ask(line: string): string {
      const heard = new Uint8Array(4096);
      stream.write(Uint8Array.from(bytesOf(line)), 0, line.length);
      bench.clock.advance(3000);
      return textOf([...heard.subarray(0, stream.read(heard, 0, heard.length))]);
    };
  }

  test("hears the whole of its own answer, and nothing of the box's polling", () => {
    const ask = shared();
    expect(ask("?11\r")).toBe("?11\r\n#>1100010000000707100101\r\r\n#");
    expect(ask("<11BS14\r\n")).toBe("<11BS14\r\n#");
    expect(ask("?10\r").split("\r\n#")).toHaveLength(8);
    expect(ask("?21\r")).toBe("?21\r\n#");
    expect(ask("<11PA1\r")).toBe("<11PA1\r\n#\r\nCommand Error.\r\n#");
    expect(ask("\r")).toBe("\r\n#");
  });

  test.each(["<11VO38\r", "<11vo38\r", "<11VO99\r"])("has %j held to the limit", (line) => {
    expect(shared()(line)).toBe("<11VO19\r\n#");
  });
});
