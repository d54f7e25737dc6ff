import type { Simulator } from "../../hosts/simulator/simulator.js";
import { unkindLink } from "../../hosts/simulator/unkind-link.js";
import { AppBench, simulated } from "../support/app-bench.js";
import { behindServer, deviceOf, say, SERVER_PORT, settingsFor, standIn } from "./links.js";
import { EVERY_FAMILY } from "./rig.js";

/** It is online, and the quietest, the loudest and a middle level each reach the unit. */
function expectControl(bench: AppBench, unit: Simulator) {
  expect(bench.get("/api/devices/amp")).toMatchObject({ online: true });
  const [loudest, middle, quietest] = [100, 50, 0].map((volume) => {
    expect(bench.patch("amp-1", { volume }).status).toBe(200);
    return unit.zone(0, 1).volume!;
  });
  expect([loudest, quietest]).toEqual([unit.loudest(0, 1), 0]);
  expect(middle).toBeLessThan(loudest);
  expect(middle).toBeGreaterThan(quietest);
  expect(unit.violations).toEqual([]);
}

describe("C1: a serial server that speaks telnet", () => {
  test("a Lync that a keypad takes to -1 dB, which is byte FF, is brought back to its limit", () => {
    const settings = settingsFor("htd-lync6", {}, { zones: [{ id: "amp-1", maxVolume: 60 }] });
    const bench = behindServer("htd-lync6", { telnet: "plain" }, settings);
    const loudest = bench.unit.loudest(0, 1);
    bench.unit.operate(0, 1, { volume: loudest - 1 });
    bench.clock.advance(15_000);
    expect(bench.unit.zone(0, 1).volume).toBe(Math.floor(0.6 * loudest));
    expect(bench.device().line.bytesDiscarded).toBe(0);
  });

  test("a Lync is sent -1 dB", () => {
    const bench = behindServer("htd-lync6", { telnet: "plain" });
    expect(bench.patch("amp-1", { volume: 98 }).status).toBe(200);
    expect(bench.unit.zone(0, 1).volume).toBe(bench.unit.loudest(0, 1) - 1);
  });

  test.each(EVERY_FAMILY)("%s works through it, and hears none of telnet's bytes", (model) => {
    const bench = behindServer(model, { telnet: "plain" });
    expectControl(bench, bench.unit);
    expect(bench.device().line).toMatchObject({ bytesDiscarded: 0, timeouts: 0 });
  });

  test.each(EVERY_FAMILY)("%s has its baud rate set by RFC 2217, before the first frame", (model) => {
    const bench = behindServer(model, { telnet: "rfc2217", baud: 2400 });
    expectControl(bench, bench.unit);
    expect(bench.device().line.timeouts).toBe(0);
  });

  test("the rate is set even if the settings take the port for the unit's own", () => {
    const settings = settingsFor("arcam-avr750", { serialServer: false });
    const bench = behindServer("arcam-avr750", { telnet: "rfc2217", baud: 2400 }, settings);
    expectControl(bench, bench.unit);
  });

  test("an MZC's control port, whose prompts come at once, works through it too", () => {
    const devices = [{ id: "amp", model: "speakercraft-mzc66", port: "lan" }];
    let unit!: Simulator;
    const bench = new AppBench(settingsFor("speakercraft-mzc66", {}, { devices }), {
      prepare(host) {
        unit = host.serveUnits(devices, SERVER_PORT, "serial", { telnet: "rfc2217", baud: 2400 });
        unit.operate(0, 1, { power: true });
      },
    });
    expectControl(bench, unit);
  });

  test.each(EVERY_FAMILY.filter((model) => !model.includes("mra")))(
    "detection finds %s through it, at any rate",
    (model) => {
      const bench = behindServer(model, { telnet: "rfc2217", baud: 2400 });
      const detecting = bench.http.start("POST", "/api/detect", { id: "lan" });
      bench.clock.advance(120_000);
      expect(detecting.response!.body.found[0].models).toContain(model);
    },
  );

  test("the port's own baud is the one that is set", () => {
    const settings = settingsFor("htd-lync6", { baud: 9600 });
    expect(behindServer("htd-lync6", { telnet: "rfc2217" }, settings).device().online).toBe(false);
  });

  test("a server that keeps another rate is named as the cause", () => {
    const prepare = (host: AppBench["host"]) =>
      standIn(host, (connection, bytes) => {
        if (!bytes) say(connection, "\xff\xfd\x2c");
        else if (Buffer.from(bytes).includes(Buffer.from([0xfa, 0x2c, 1])))
          say(connection, "\xff\xfa\x2c\x65\x00\x00\x25\x80\xff\xf0");
      });
    const { diagnosis } = new AppBench(settingsFor("htd-lync6"), { prepare }).get("/api/devices/amp");
    expect(diagnosis).toContain("stays at 9600 baud. Set it to 38400");
  });

  test.each(EVERY_FAMILY)("%s on a raw port is sent no telnet", (model) => {
    const bench = behindServer(model, {});
    expectControl(bench, bench.unit);
    expect(bench.device().line).toMatchObject({ bytesDiscarded: 0, timeouts: 0 });
  });
});

describe("C2: a server that closes a quiet connection", () => {
  const BANNER =
    "\r\nser2net port tcp,localhost,2000 device serialdev, /dev/ttyS0, 9600n81,local [,9600N81,CLOCAL] (Debian GNU/Linux)\r\n\r\n";

  function activityOf(bench: ReturnType<typeof behindServer>) {
    const events = bench.http.events();
    bench.clock.advance(1000);
    const [told, sent] = [events.named("zone").length, bench.device().line.framesSent];
    bench.clock.advance(600_000);
    return { zoneEvents: events.named("zone").length - told, frames: bench.device().line.framesSent - sent };
  }

  // A Monoprice is polled so often that its connection is never quiet.
  const seldomPolled = EVERY_FAMILY.filter((model) => !model.startsWith("monoprice"));
  test.each(seldomPolled)("%s stays online, and is not read again", (model) => {
    const bench = behindServer(model, { idleMs: 1700, banner: BANNER });
    const { zoneEvents, frames } = activityOf(bench);
    expect(bench.connections.count).toBeGreaterThan(20);
    const usual = activityOf(behindServer(model, {}));
    expect(zoneEvents).toBe(usual.zoneEvents);
    expect(frames - usual.frames).toBeLessThan(bench.connections.count / 5);
    expect(bench.host.logged).toEqual([]);
    expectControl(bench, bench.unit);
  });

  test("a model that cannot be asked stays online too", () => {
    const bench = behindServer("russound-st2", { idleMs: 60_000, banner: BANNER });
    expect(activityOf(bench).zoneEvents).toBe(0);
    expect(bench.host.logged).toEqual([]);
  });

  test("a connection that broke is no outage either, but what may have been missed is read", () => {
    const bench = behindServer("arcam-avr750", {});
    bench.host.network.resetConnections(SERVER_PORT);
    bench.unit.operate(0, 1, { volume: 0 });
    bench.clock.advance(10_000);
    expect(bench.get("/api/zones/amp-1")).toMatchObject({ online: true, volume: 0 });
    expect(bench.host.logged).toEqual([]);
  });

  test("a server that closes and is gone is an outage at once", () => {
    let close!: () => void;
    const prepare = (host: AppBench["host"]) => {
      const server = standIn(host, (connection) => (close = () => (server.close(), connection.close())));
    };
    const bench = new AppBench(settingsFor("russound-st2"), { prepare });
    expect(bench.get("/api/devices/amp").online).toBe(true);
    close();
    bench.clock.advance(500);
    expect(bench.get("/api/devices/amp")).toMatchObject({
      online: false,
      diagnosis: expect.stringContaining("refused"),
    });
  });
});

describe.each([200, 700])(
  "C3: a bridge that sends a frame's first byte, and the rest %d ms later",
  (splitMs) => {
    test.each(EVERY_FAMILY)("%s loses nothing", (model) => {
      const bench = behindServer(model, { splitMs });
      bench.clock.advance(120_000);
      expectControl(bench, bench.unit);
      expect(bench.device().line).toMatchObject({ bytesDiscarded: 0, timeouts: 0 });
    });
  },
);

describe("C4: a peer that closes after each reply", () => {
  test("an MRA on its own port works, and is knocked at only once", () => {
    let unit!: Simulator;
    let knocks = 0;
    const bench = new AppBench(settingsFor("speakercraft-mra", { serialServer: false }), {
      prepare(host) {
        unit = host.serveUnits([deviceOf("speakercraft-mra")], SERVER_PORT, "tcp", {
          closesAfterReply: true,
        });
        unit.operate(0, 1, { power: true });
        host.network.serveDatagrams(444, () => knocks++);
      },
    });
    expectControl(bench, unit);
    bench.clock.advance(600_000);
    expect(knocks).toBe(1);
    expect(bench.get("/api/devices/amp").line.timeouts).toBeLessThanOrEqual(1);
    expect(bench.host.logged).toEqual([]);
  });

  test("one that also closes idle connections loses no more requests than the first", () => {
    const bench = behindServer("speakercraft-mra", { closesAfterReply: true, idleMs: 1700 });
    bench.clock.advance(600_000);
    expect(bench.device().line.timeouts).toBeLessThanOrEqual(1);
  });

  // An Axium's serial port echoes each request, and this server would take the echo for the reply.
  test.each(EVERY_FAMILY.filter((model) => model !== "axium"))("%s works", (model) => {
    const bench = behindServer(model, { closesAfterReply: true });
    expectControl(bench, bench.unit);
    expect(bench.host.logged).toEqual([]);
  });
});

describe("C6: an address written as other programs take it", () => {
  test.each([
    { path: `socket://127.0.0.1:${SERVER_PORT}` },
    { path: `tcp://localhost:${SERVER_PORT}/` },
    { path: `127.0.0.1:${SERVER_PORT}` },
    { host: `127.0.0.1:${SERVER_PORT}`, port: undefined },
    { host: `127.0.0.1:${SERVER_PORT}`, port: 50000 },
  ])("%j works on every family, and is kept as written", (port) => {
    for (const model of EVERY_FAMILY) {
      const settings = JSON.parse(JSON.stringify(settingsFor(model, port)));
      const bench = behindServer(model, {}, settings);
      expectControl(bench, bench.unit);
      expect(bench.get("/api/config")).toEqual(settings);
    }
  });

  test("rfc2217:// opens the negotiation itself", () => {
    const heard: number[] = [];
    const settings = settingsFor("htd-lync6", { path: `rfc2217://127.0.0.1:${SERVER_PORT}?timeout=3` });
    new AppBench(settings, {
      startMs: 50,
      prepare: (host) => standIn(host, (_, bytes) => heard.push(...(bytes ?? []))),
    });
    expect(Buffer.from(heard).includes(Buffer.from([0xff, 0xfb, 44]))).toBe(true);
  });

  test("a path to a unit's own port keeps that port's rules", () => {
    let unit!: Simulator;
    const bench = new AppBench(settingsFor("speakercraft-mra", { path: "socket://127.0.0.1:10200" }), {
      prepare: (host) =>
        (unit = host.serveUnits([deviceOf("speakercraft-mra")], 10200)).operate(0, 1, { power: true }),
    });
    expectControl(bench, unit);
  });

  test("the Axium server's spare port may be a serial server too", () => {
    let heard = "";
    const settings = simulated({ amp: "htd-lync6" }, { axiumServer: { port: "keypads", zones: ["amp-1"] } });
    const ports = [
      ...settings.ports,
      { id: "keypads", type: "serial" as const, path: `socket://127.0.0.1:${SERVER_PORT}` },
    ];
    let keypad!: Parameters<typeof say>[0];
    const bench = new AppBench(
      { ...settings, ports },
      {
        prepare: (host) =>
          standIn(
            host,
            (connection, bytes = new Uint8Array(0)) => ((keypad = connection), (heard += Buffer.from(bytes))),
          ),
      },
    );
    say(keypad, "010101\n");
    bench.clock.advance(2000);
    expect(bench.room("amp-1").power).toBe(true);
    expect(heard).toContain("010101\n");
  });

  test.each(["socket://127.0.0.1", "esphome://127.0.0.1:6638"])(
    "%s is kept, and the diagnosis says what to write",
    (path) => {
      expect(new AppBench(settingsFor("htd-lync6", { path })).get("/api/devices/amp").diagnosis).toContain(
        '"socket://HOST:PORT"',
      );
    },
  );

  test("a serial device with colons in its name stays one", () => {
    const path = "/dev/serial/by-path/pci-0000:00:14.0-usb-0:1";
    const prepare = (host: AppBench["host"]) => host.connectors.plug(path, [deviceOf("htd-lync6")]);
    expect(new AppBench(settingsFor("htd-lync6", { path }), { prepare }).get("/api/devices/amp").online).toBe(
      true,
    );
  });
});

describe.each([1, 2, 3, 4])("the unkind link of seed %d", (seed) => {
  test.each(EVERY_FAMILY)("carries %s", (model) => {
    const bench = behindServer(model, unkindLink(seed * 100 + EVERY_FAMILY.indexOf(model)));
    bench.clock.advance(300_000);
    expectControl(bench, bench.unit);
    expect(bench.host.logged).toEqual([]);
  });
});
