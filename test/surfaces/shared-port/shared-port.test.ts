import { fromHex, toHex } from "../../../src/bytes/hex.js";
import { MOST_CLIENTS } from "../../../src/net/frame-server.js";
import { AppBench, simulated } from "../../support/app-bench.js";
import { split } from "../../support/frames.js";

const LISTEN = 9621;
const GET_VOLUME = "21 01 0D 01 F0 0D";
const setVolume = (level: number) => `21 01 0D 01 ${toHex(new Uint8Array([level]))} 0D`;

function start(model = "arcam-avr750", rest = {}) {
  const bench = new AppBench(
    simulated({ amp: model }, { shares: [{ port: "amp", listen: LISTEN }], ...rest }),
  );
  bench.patch("amp-1", { power: true });
  // An Arcam is read once more, ten seconds after it has woken.
  bench.clock.advance(15_000);
  const onWire: number[][] = [];
  bench.socket("amp").interfere((bytes, to) => (to === "unit" && onWire.push(bytes), { bytes }));

  function connect(reads = true) {
    const client = { heard: [] as number[], isOpen: true, send, close: () => stream.close() };
    const stream = bench.host.network.connect("127.0.0.1", LISTEN, {
      onReadable() {
        const piece = new Uint8Array(4096);
        if (reads) client.heard.push(...piece.subarray(0, stream.read(piece, 0, piece.length)));
      },
      onWritable() {},
      onClose: () => (client.isOpen = false),
    });
    function send(hex: string) {
      const bytes = fromHex(hex)!;
      stream.write(bytes, 0, bytes.length);
      bench.clock.advance(1);
    }
    bench.clock.advance(1);
    return client;
  }
  return { bench, onWire, connect, family: bench.app.rack.devices[0].family };
}

test("two clients writing split frames at once, with the page in use, put only whole frames on the wire", () => {
  const { bench, onWire, connect, family } = start();
  const [one, other] = [connect(), connect()];
  bench.clock.advance(1000);
  const patches: any[] = [];
  for (let level = 10; level < 30; level++) {
    one.send(setVolume(level).slice(0, 8));
    other.send(GET_VOLUME.slice(0, 5));
    patches.push(bench.http.start("PATCH", "/api/zones/amp-1", { bass: level % 5 }));
    one.send(setVolume(level).slice(8));
    other.send(GET_VOLUME.slice(5));
  }
  bench.clock.advance(20_000);

  for (const write of onWire)
    expect(split(family.requests, [write])).toMatchObject({ frames: { length: 1 }, discarded: 0 });
  expect(onWire.filter((write) => write[2] === 0x0d && write[4] !== 0xf0)).toHaveLength(20);
  expect(patches.map(({ response }) => response.status)).toEqual(Array(20).fill(200));
  expect(bench.socket("amp").simulator.violations).toEqual([]);
  expect(bench.get("/api/zones/amp-1").volume).toBe(29);
  expect(split(family, [one.heard]).discarded).toBe(0);
  expect(other.heard).toEqual(one.heard);
  expect(toHex(new Uint8Array(one.heard), 0, undefined, " ")).toContain("21 01 0D 00 01 1D 0D");
});

test("half a frame never reaches the wire, whether its sender stalls or leaves", () => {
  const { bench, onWire, connect } = start();
  const [stalls, leaves] = [connect(), connect()];
  stalls.send("21 01 0D 01");
  leaves.send("21 01 0D 01 20");
  leaves.close();
  bench.clock.advance(10_000);
  expect(onWire).toEqual([]);
  stalls.send(GET_VOLUME);
  bench.clock.advance(500);
  expect(onWire).toEqual([[...fromHex(GET_VOLUME)!]]);
});

test("a level above maxVolume is lowered before it is sent", () => {
  const { bench, onWire, connect } = start("arcam-avr750", { zones: [{ id: "amp-1", maxVolume: 50 }] });
  connect().send(setVolume(90));
  bench.clock.advance(1000);
  expect(onWire[0]).toEqual([...fromHex(setVolume(49))!]);
});

test("a flood keeps the unit's gap, arrives in order, and the page follows", () => {
  const { bench, connect } = start("amcp-mr450");
  connect().send(
    Array.from({ length: 40 }, (_, level) => `02 A1 45 31 56 ${(0xcf - level).toString(16)} 30 30 0D`).join(
      " ",
    ),
  );
  expect(bench.patch("amp-2", { source: 2 }).status).toBe(200);
  bench.clock.advance(20_000);
  expect(bench.socket("amp").simulator.violations).toEqual([]);
  expect(
    bench.socket("amp").simulator.actions.filter((action) => action.startsWith("V")).length,
  ).toBeGreaterThanOrEqual(40);
  expect(bench.get("/api/zones/amp-1").volume).toBe(55);
});

test("a client that reads nothing is dropped, and another loses nothing", () => {
  const { bench, connect } = start();
  const [deaf, good] = [connect(false), connect()];
  for (let count = 0; count < 500; count++) {
    good.send(GET_VOLUME);
    bench.clock.advance(200);
  }
  expect(bench.get("/api/system").shares).toEqual([{ port: "amp", listen: LISTEN, clients: 1 }]);
  expect(deaf.heard).toEqual([]);
  expect(good.heard).toHaveLength(500 * 7);
});

test("a newcomer displaces the stalest client", () => {
  const { bench, connect } = start();
  const clients = Array.from({ length: MOST_CLIENTS }, () => connect());
  clients[0].send(GET_VOLUME);
  connect();
  bench.clock.advance(100);
  expect(clients.map(({ isOpen }) => isOpen)).toEqual(clients.map((_, index) => index !== 1));
});

test("clients outlast other changes to the settings, and go with their share", () => {
  const { bench, connect } = start();
  const client = connect();
  bench.reconfigure({ name: "Cellar" });
  bench.clock.advance(100);
  expect(client.isOpen).toBe(true);
  bench.reconfigure({ shares: [] });
  bench.clock.advance(100);
  expect(client.isOpen).toBe(false);
});

test.each(["POST", "GET"])(
  "a browser that a web page has made %s to the port is dropped unheard",
  (method) => {
    const { bench, onWire, connect } = start();
    const browser = connect();
    browser.send(toHex(Buffer.from(`${method} / HTTP/1.1\r\nAccept: `)) + setVolume(99));
    bench.clock.advance(10_000);
    expect(onWire).toEqual([]);
    expect(browser.isOpen).toBe(false);
  },
);

describe("RNET", () => {
  const GET_STATE = "F0 00 00 7F 00 00 70 01 04 02 00 00 07 00 00 7C F7";
  const TOGGLE_MUTE = "F0 00 00 7F 00 00 70 05 02 02 00 00 F1 40 00 00 00 0D 00 01 3B F7";
  const statesIn = (heard: number[]) => toHex(new Uint8Array(heard)).match(/04020000070000.{16}/g) ?? [];

  test("a zone's state reaches only the client that asked, lest an old one pass for an answer", () => {
    const { bench, connect } = start("russound-cav66");
    const [asker, idle] = [connect(), connect()];
    for (const volume of [20, 44]) bench.patch("amp-1", { volume });
    asker.send(GET_STATE);
    bench.clock.advance(60_000);
    expect(statesIn(asker.heard)).toEqual(["0402000007000001000C000100160A"]);
    expect(statesIn(idle.heard)).toEqual([]);
  });

  test("the page follows a client's mute, and every client sees the keypad's text", () => {
    const { bench, connect } = start("russound-cav66");
    const [client, other] = [connect(), connect()];
    for (const mute of [true, false]) {
      client.send(TOGGLE_MUTE);
      bench.clock.advance(2000);
      expect(bench.get("/api/zones/amp-1").mute).toBe(mute);
    }
    expect(Buffer.from(other.heard).toString()).toContain("* Muted *");
  });

  test("a handshake that is in no table goes out, and sets off no reading", () => {
    const { bench, onWire, connect } = start("russound-cav66");
    const handshake = "F0 00 00 7F 00 00 70 02 06 70 F7";
    connect().send(handshake);
    bench.clock.advance(1000);
    expect(onWire).toEqual([[...fromHex(handshake)!]]);
  });

  test("All Off is followed on every controller", () => {
    const devices = [1, 2].map((address) => ({
      id: address > 1 ? "more" : "amp",
      model: "russound-cav66",
      port: "amp",
      address,
    }));
    const { bench, connect } = start("russound-cav66", { devices });
    bench.patch("more-6", { power: true });
    connect().send("F0 7F 00 7F 00 00 70 05 02 02 00 00 F1 22 00 00 00 00 00 01 0F F7");
    bench.clock.advance(3000);
    expect(bench.room("more-6").power).toBe(false);
    expect(bench.get("/api/zones").filter(({ power }) => power)).toEqual([]);
  });
});
