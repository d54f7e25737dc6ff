import { CATALOG } from "../../src/drivers/catalog.js";
import type { Connection } from "../../src/host.js";
import { AppBench, simulated } from "../support/app-bench.js";
import { deviceOf, say, SERVER_PORT, settingsFor, standIn } from "./links.js";
import { EVERY_FAMILY } from "./rig.js";

const TELNET_GREETING = "\xff\xfb\x03\xff\xfd\x03";

/** Runs a box against something that is no amplifier, for long enough to try it again and again. */
function facing(model: string, react: (connection: Connection, bytes?: Uint8Array) => void) {
  let server!: { close(): void };
  const bench = new AppBench(settingsFor(model), {
    startMs: 300_000,
    prepare: (host) => (server = standIn(host, react)),
  });
  const { online, diagnosis } = bench.get("/api/devices/amp");
  expect(online).toBe(false);
  return { bench, server, diagnosis };
}

describe.each(EVERY_FAMILY)("C5: the port of %s leads to", (model) => {
  test("a web server", () => {
    const { bench, diagnosis } = facing(model, (connection, bytes) => {
      if (!bytes) return;
      say(connection, "HTTP/1.1 400 Bad Request\r\nConnection: close\r\n\r\n");
      connection.close();
    });
    expect(diagnosis).toContain('A web server answers there, with "HTTP/1.1 400 Bad Request"');
    expect(diagnosis).not.toMatch(/cable|standby/);
    expect(bench.host.logged).toHaveLength(1);
  });

  test("a server of another protocol", () => {
    const { bench, diagnosis } = facing(model, (connection, bytes) => {
      if (!bytes) say(connection, "SSH-2.0-OpenSSH_9.2\r\n");
    });
    expect(diagnosis).toContain('"SSH-2.0-OpenSSH_9.2" arrives, which is another protocol');
    expect(bench.host.logged).toHaveLength(1);
  });

  test("a serial server whose TX is looped to RX", () => {
    const { bench, diagnosis } = facing(model, (connection, bytes) => bytes && say(connection, bytes));
    expect(diagnosis).toContain("own echo");
    expect(bench.host.logged).toHaveLength(1);
    expect(bench.patch("amp-1", { power: false }).status).toBe(504);
  });

  test("a cable that is looped, after it had worked, and then mended", () => {
    const bench = new AppBench(settingsFor(model, { path: "rs232" }), {
      prepare: (host) =>
        host.connectors.plug("rs232", [deviceOf(model)]).simulator.operate(0, 1, { power: true }),
    });
    const socket = bench.host.connectors.socket("rs232")!;
    const askAWhile = () => {
      for (let count = 0; count < 8; count++) bench.patch("amp-1", { volume: 10 + count });
      bench.clock.advance(120_000);
      return bench.get("/api/devices/amp");
    };
    socket.silence();
    askAWhile();
    socket.loopBack();
    expect(askAWhile()).toMatchObject({ online: false, diagnosis: expect.stringContaining("own echo") });
    socket.silence();
    expect(askAWhile().diagnosis).not.toContain("echo");
    socket.silence(false);
    expect(askAWhile().online).toBe(true);
  });
});

describe("C5: another model than the settings name", () => {
  /** The simulator plays `fitted`, and says `told` wherever it would say `own`. */
  function withUnit(model: string, fitted: string, own = "", told = "") {
    return new AppBench(settingsFor(model, { path: "rs232" }), {
      startMs: 60_000,
      prepare(host) {
        const socket = host.connectors.plug("rs232", [deviceOf(fitted)]);
        socket.simulator.operate(0, 1, { power: true });
        socket.interfere((bytes) => ({
          bytes: [...Buffer.from(Buffer.from(bytes).toString("latin1").replace(own, told), "latin1")],
        }));
      },
    });
  }

  test("an AVR600 under arcam-avr450 is named, by its device and by detection", () => {
    const bench = withUnit("arcam-avr450", "arcam-avr450", "AVR450", "AVR600");
    expect(bench.get("/api/devices/amp").diagnosis).toContain(
      'calls itself "AVR600", but the settings say Arcam AVR450',
    );
    expect(bench.http.request("POST", "/api/detect", { id: "lan" }).body.advice.join()).toContain("AVR600");
  });

  test.each([
    ["arcam-avr380", "arcam-avr750"],
    ["htd-lync6", "htd-lync12"],
    ["speakercraft-mzc66", "speakercraft-mzc88"],
  ])("under %s, a %s is named as the model to choose", (model, fitted) => {
    expect(withUnit(model, fitted).get("/api/devices/amp").diagnosis).toContain(
      `Choose the model ${fitted}.`,
    );
  });

  test.each(CATALOG.map(({ model }) => model.id))("a real %s is not taken for another", (model) => {
    const device = withUnit(model, model).get("/api/devices/amp");
    expect([device.online, device.diagnosis]).toEqual([true, undefined]);
  });
});

test.each([
  ["own echo", (connection: Connection, bytes?: Uint8Array) => bytes && say(connection, bytes)],
  [
    "A web server",
    (connection: Connection, bytes?: Uint8Array) =>
      bytes && (say(connection, "HTTP/1.1 400 Bad Request\r\n"), connection.close()),
  ],
  [
    "Port already in use",
    (connection: Connection) => (say(connection, "Port already in use\r\n"), connection.close()),
  ],
])("C5, C9: detection says what it found: %s", (words, react) => {
  const bench = new AppBench(
    { version: 1, ports: [], devices: [] },
    { prepare: (host) => standIn(host, react) },
  );
  const detecting = bench.http.start("POST", "/api/detect", { host: "127.0.0.1", port: SERVER_PORT });
  bench.clock.advance(120_000);
  expect(detecting.response!.body).toEqual({ found: [], advice: [expect.stringContaining(words)] });
});

describe.each([...EVERY_FAMILY, "russound-st2"])(
  "C9: the server of %s gives a reason, and closes",
  (model) => {
    test.each([
      ["", "Port already in use"],
      ["", "Device open failure: Value or file not found"],
      [TELNET_GREETING, "Port already in use"],
    ])("%j %s", (greeting, reason) => {
      const { bench, server, diagnosis } = facing(model, (connection) => {
        say(connection, `${greeting}${reason}\r\n`);
        connection.close();
      });
      expect(diagnosis).toBe(`Port lan is down. The server says "${reason}", and hangs up.`);
      expect(bench.patch("amp-1", { power: false })).toMatchObject({
        status: 503,
        body: { detail: diagnosis },
      });
      expect(bench.host.logged).toHaveLength(1);

      server.close();
      bench.host.serveUnits([deviceOf(model)], SERVER_PORT, "serial").operate(0, 1, { power: true });
      bench.clock.advance(30_000);
      expect(bench.get("/api/devices/amp").online).toBe(true);
    });
  },
);

test("C9: a server that is slow to let go of the box's own last connection is not blamed", () => {
  let connections = 0;
  const { bench, diagnosis } = facing("russound-cav66", (connection, bytes) => {
    if (bytes) return say(connection, bytes);
    if (connections++ % 3 === 0) return;
    say(connection, "Port already in use\r\n");
    connection.close();
  });
  expect(connections).toBeGreaterThan(3);
  expect(diagnosis).toContain("own echo");
  expect(bench.host.logged).toHaveLength(1);
});

test("C9: a server that hangs up without a word is tried ever more slowly", () => {
  let connections = 0;
  const { diagnosis } = facing("arcam-avr750", (connection) => (connections++, connection.close()));
  expect(diagnosis).toContain("accepts the connection, and hangs up");
  expect(connections).toBeLessThan(40);
});

describe("C10: a share", () => {
  const LISTEN = 9621;
  const shares = [{ port: "amp", listen: LISTEN }];
  const axiumServer = { listen: LISTEN, zones: ["amp-1"] };

  function withBusyPort(rest: object) {
    let other!: { close(): void };
    const bench = new AppBench(simulated({ amp: "arcam-avr750" }, rest), {
      startMs: 60_000,
      prepare: (host) =>
        (other = host.network.listen(LISTEN, { onConnection: () => undefined, onError() {} })),
    });
    const status = () => {
      const system = bench.get("/api/system");
      return system.axiumServer ?? system.shares[0];
    };
    expect(status().problem).toContain("in use");
    expect(bench.host.logged).toHaveLength(1);
    other.close();
    const connect = () =>
      bench.host.network.connect("127.0.0.1", LISTEN, { onReadable() {}, onWritable() {}, onClose() {} });
    return { bench, status, connect };
  }

  test.each([{ shares }, { axiumServer }])("listens once its port is free: %j", (rest) => {
    const { bench, status, connect } = withBusyPort(rest);
    bench.clock.advance(10_000);
    connect();
    bench.clock.advance(10);
    expect(status().clients).toBe(1);
    expect(status().problem).toBeUndefined();
  });

  test("tries at once when it is saved again", () => {
    const { bench, status } = withBusyPort({ shares });
    bench.reconfigure({ name: "Renamed" });
    expect(status().problem).toBeUndefined();
  });

  test.each(EVERY_FAMILY)("of %s shows that its port is down, or that nothing answers", (model) => {
    const bench = new AppBench(simulated({ amp: model }, { shares }));
    const problemAfter = (change: () => void) => {
      change();
      for (const power of [true, false, true, false, true]) bench.patch("amp-1", { power });
      bench.clock.advance(120_000);
      return bench.get("/api/system").shares[0].problem;
    };
    expect(problemAfter(() => bench.socket("amp").remove())).toBe("port amp is down: there is no such port");
    expect(problemAfter(() => bench.socket("amp").remove(false))).toBeUndefined();
    expect(problemAfter(() => bench.socket("amp").silence())).toBe("nothing answers on port amp");
  });
});
