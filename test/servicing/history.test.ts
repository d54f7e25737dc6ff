import { rc5 } from "../ir/signals.js";
import { BASE } from "../surfaces/home-assistant/bench.js";
import { VirtualBroker } from "../support/virtual-broker.js";
import { dinner, house, ServiceBench } from "./bench.js";

const on = (zone: string) => ({ zone, set: { power: true } });
const changes = (box: ServiceBench, query = "") =>
  box
    .get(`/api/history${query}`)
    .map(({ zone, control, to, by }) => [zone, control, to, by.kind, by.name].join(" ").trim());
const atKeypad = (box: ServiceBench, zone: number, state: object) => {
  box.socket("wing").simulator.operate(0, zone, state);
  box.clock.advance(5000);
};

test("learning the rooms' state is no change, and neither is asking for what they have", () => {
  const box = new ServiceBench(house());
  box.patch("wing-1", { power: false });
  box.clock.advance(1000);
  expect(changes(box)).toEqual([]);
  atKeypad(box, 1, { power: true });
  expect(changes(box)).toEqual(["wing-1 power true unit"]);
});

test("each change is noted with its origin, newest first", () => {
  let broker!: VirtualBroker;
  const code = { protocol: "rc5", address: 5, command: 12 } as const;
  const rules = [{ name: "Doorbell", when: { ir: code }, do: [on("wing-3")] }];
  const settings = house({
    ...dinner(on("wing-2")),
    rules,
    remotes: [{ map: "arcam", zone: "wing-1" }],
    mqtt: { host: "127.0.0.1" },
  });
  const box = new ServiceBench(settings, { prepare: (host) => (broker = new VirtualBroker(host.network)) });
  const press = (address: number, command: number) =>
    box.http.request("POST", "/api/ir/receive", { timings: rc5(address, command, 0) });
  for (const step of [
    () => box.http.from("127.0.0.9").request("PATCH", "/api/zones/wing-1", { power: true }),
    () => box.run("dinner"),
    () => press(5, 12),
    () => broker.publish(`${BASE}/zones/wing-4/set/power`, "ON"),
    () => press(16, 13),
    () => box.http.request("POST", "/api/devices/wing/commands/setBass", { zone: 2, bass: 3 }),
    () => box.http.request("PUT", "/api/zones/wing-4/sleep", { minutes: 0.5 }),
  ]) {
    step();
    box.clock.advance(60_000);
  }
  expect(changes(box)).toEqual([
    "wing-4 power false timer",
    "wing-2 bass 3 http 127.0.0.1",
    "wing-1 mute true ir",
    "wing-4 power true mqtt",
    "wing-3 power true rule Doorbell",
    "wing-2 power true scene Dinner",
    "wing-1 power true http 127.0.0.9",
  ]);
  expect(box.get("/api/history?zone=wing-3")).toEqual([
    {
      zone: "wing-3",
      control: "power",
      to: true,
      secondsAgo: expect.closeTo(301, -1),
      by: { kind: "rule", name: "Doorbell" },
    },
  ]);
});

test("the Axium server and a shared port are named", () => {
  const box = new ServiceBench(
    house({ axiumServer: { listen: 17037, zones: ["wing-1"] }, shares: [{ port: "wing", listen: 9621 }] }),
  );
  const send = (port: number, bytes: number[]) => {
    const client = box.host.network.connect("127.0.0.1", port, {
      onReadable() {},
      onWritable() {},
      onClose() {},
    });
    box.clock.advance(100);
    client.write(Uint8Array.from(bytes), 0, bytes.length);
    box.clock.advance(5000);
  };
  send(17037, [...Buffer.from("010101\n")]);
  // The Lync's "zone power on", for zone 2.
  send(9621, [0x02, 0x00, 0x02, 0x04, 0x57, 0x5f]);
  expect(changes(box)).toEqual(["wing-2 power true share", "wing-1 power true keypad"]);
});

test("a room that the box turns down is told from the hand that turned it up", () => {
  const box = new ServiceBench(house({ zones: [{ id: "wing-1", maxVolume: 50 }] }));
  atKeypad(box, 1, { power: true });
  atKeypad(box, 1, { volume: 54 });
  expect(changes(box).slice(0, 2)).toEqual(["wing-1 volume 50 limit", "wing-1 volume 90 unit"]);
});

test("a drag is one entry for each room, and a later move is another", () => {
  const box = new ServiceBench(house({ groups: [{ id: "both", zones: ["wing-1", "wing-2"] }] }));
  const set = (changes: object) => box.http.request("PATCH", "/api/groups/both", changes);
  set({ power: true });
  for (let volumeEach = 40; volumeEach <= 80; volumeEach += 5) {
    set({ volumeEach });
    box.clock.advance(500);
  }
  box.clock.advance(10_000);
  set({ volumeEach: 10 });
  expect(changes(box, "?zone=wing-1")).toEqual(
    ["volume 10", "volume 80", "power true"].map((what) => `wing-1 ${what} http 127.0.0.1`),
  );
});

test("two origins that change one room at once each get their own control", () => {
  const box = new ServiceBench(house());
  box.patch("house-1", { power: true });
  box.clock.advance(10_000);
  box.http.from("127.0.0.8").start("PATCH", "/api/zones/house-1", { bass: 4 });
  box.http.from("127.0.0.9").start("PATCH", "/api/zones/house-1", { treble: 2 });
  box.clock.advance(10_000);
  expect(changes(box).slice(0, 2).sort()).toEqual([
    "house-1 bass 4 http 127.0.0.8",
    "house-1 treble 2 http 127.0.0.9",
  ]);
});

test("it holds the latest 256, through a change of the settings, and only for an admin", () => {
  const box = new ServiceBench(house());
  for (let count = 1; count <= 301; count++) box.patch("wing-1", { power: count % 2 === 1 });
  box.save(box.edited((settings) => settings.devices.reverse()));
  box.patch("wing-1", { power: false });
  const history = box.get("/api/history");
  expect([history.length, history[0].to, history[1].to]).toEqual([256, false, true]);
  expect(box.http.from("192.0.2.9").request("GET", "/api/history").status).toBe(401);
});
