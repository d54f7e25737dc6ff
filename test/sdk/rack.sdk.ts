// The firmware as the SDK builds it (preloaded, stripped, in the chip's heap), with three families over TCP.
import { simulate } from "../support/command-line.js";
import { eventually } from "../support/processes.js";
import { LinuxBox } from "./linux-box.js";

const DEVICES = [
  { id: "house", model: "russound-cav66" },
  { id: "cinema", model: "arcam-avr750" },
  { id: "shop", model: "amcp-mr650" },
];

const box = new LinuxBox();
const simulators = new Map();
let settings;

const get = async (path) => (await box.request("GET", path)).body;
const until = (path, expected) =>
  eventually(async () => expect(await get(path)).toMatchObject(expected), 25_000);

beforeAll(async () => {
  for (const { id, model } of DEVICES) simulators.set(id, await simulate(model));
  settings = {
    version: 1,
    name: "Rack",
    ports: DEVICES.map(({ id }) => ({ id, type: "tcp", host: "localhost", port: simulators.get(id).port })),
    devices: DEVICES.map((device) => ({ ...device, port: device.id })),
  };
  await box.start();
  box.password = "a long password";
  expect(await box.request("PUT", "/api/password", { password: box.password })).toMatchObject({
    status: 200,
  });
  expect(await box.request("PUT", "/api/config", settings)).toMatchObject({ status: 200 });
});

afterEach(() => expect(box.log).not.toMatch(/abort|unexpected error/i));
afterAll(() => box.dispose());

test("the heap is the ESP32's", async () => {
  // XS keeps one of the 4,864 slots for its own bookkeeping.
  expect(await box.liveHeap()).toMatchObject({ slotsTotal: 4863, chunkBytesTotal: 81_888 });
});

test("the page loads, with all that it refers to", async () => {
  const page = await box.request("GET", "/");
  expect(page).toMatchObject({ status: 200, body: expect.stringMatching(/^<!doctype html>/i) });
  const files = [...page.body.matchAll(/(?:src|href)="\.?\/?([\w.]+)"/g)].map((match) => `/${match[1]}`);
  expect(files).toContain("/app.js");
  await expectAllToAnswer(files);
});

test.each(DEVICES)("a zone of $model is controlled, and its events stream", async ({ id }) => {
  const wanted = { power: true, source: 2, volume: 100 };
  const events = await box.events();
  const { status } = await box.request("PATCH", `/api/zones/${id}-1`, wanted);
  expect([200, 202]).toContain(status);
  await until(`/api/zones/${id}-1`, { ...wanted, online: true });
  const event = { name: "zone", data: expect.objectContaining({ id: `${id}-1`, ...wanted }) };
  await eventually(() => expect(events.received).toContainEqual(event));
  events.close();
});

test("after a restart, the settings stand and each amplifier still has what was set", async () => {
  await box.start();
  expect(await get("/api/config")).toMatchObject(settings);
  for (const { id } of DEVICES) await until(`/api/zones/${id}-1`, { power: true, source: 2, volume: 100 });
}, 80_000);

// A stripped built-in, or a write to a constant in flash, fails only when it is reached.
async function expectAllToAnswer(paths) {
  for (const path of paths) expect([path, (await box.request("GET", path)).status]).toEqual([path, 200]);
}

test("the documents that are made from constants are served", async () => {
  const ofDevices = DEVICES.flatMap(({ id }) => [`/api/devices/${id}`, `/api/devices/${id}/commands`]);
  await expectAllToAnswer(["/api/models", "/api/config/schema", ...ofDevices]);
});

test("every plain GET route of the OpenAPI document answers", async () => {
  const { paths } = await get("/api/openapi.json");
  const plain = Object.keys(paths).filter((path) => paths[path].get && !/[{]|events/.test(path));
  expect(plain).toContain("/api/zones");
  await expectAllToAnswer(plain);
});

// XS makes a key for each name in a driver's tables when it is first reported. A Russound tells this one every minute,
// so it would otherwise come in the middle of a test that counts keys.
test("a Russound tells which sources are in use", async () => {
  await box.request("PATCH", "/api/zones/house-1", { source: 3 });
  await until("/api/devices/house", { values: { inUseMask: 0b100 } });
});

describe("it still answers after", () => {
  afterEach(async () => expect(await get("/api/zones/house-1")).toMatchObject({ id: "house-1" }));

  test("a 60 KB header", async () => {
    const { status } = await box.request("GET", "/api/zones", undefined, { "X-Long": "x".repeat(60_000) });
    expect(status).toBe(431);
  });

  test.each([
    ["/api/zones/house-1", "PATCH", `{"volume":${"[".repeat(4_000)}${"]".repeat(4_000)}}`],
    ["/api/config", "PUT", `${'{"ports":['.repeat(2_000)}${"]}".repeat(2_000)}`],
  ])("deeply nested JSON for %s", async (path, method, body) => {
    expect((await box.request(method, path, body)).status).toBe(400);
  });

  test("5,000 distinct unknown JSON keys, of which it keeps none", async () => {
    const before = await box.liveHeap();
    await inParallel(5_000, async (index) => {
      const { status, body } = await box.request("PATCH", "/api/zones/house-1", { [`unknown${index}`]: 1 });
      expect([status, body.detail]).toEqual([400, expect.stringContaining(`unknown${index}`)]);
    });
    expect((await box.liveHeap()).keys).toBe(before.keys);
  }, 120_000);

  test("more event streams than it has connections", async () => {
    const streams = [];
    while (streams.length < 20) streams.push(await box.events());
    expect(new Set(streams.map(({ status }) => status))).toEqual(new Set([200, 503]));
    expect((await box.request("GET", "/api/zones")).status).toBe(200);
    for (const stream of streams) stream.close();
  });
});

test("2,000 mixed requests leave the live heap flat", async () => {
  const mix: [number, string, string, ((index: number) => unknown)?][] = [
    [200, "GET", "/api/zones"],
    [200, "PATCH", "/api/zones/cinema-1", (index) => ({ volume: index % 70 })],
    [200, "GET", "/"],
    [200, "GET", "/api/devices"],
    [422, "PATCH", "/api/zones/house-2", (index) => ({ volume: 101 + index })],
    [200, "GET", "/api/config"],
    [404, "GET", "/api/zones/nowhere"],
    [400, "PATCH", "/api/zones/shop-1", (index) => `{"volume":${index}`],
    [200, "GET", "/api/zones/house-3"],
    [200, "GET", "/api/system"],
  ];
  const send = async (index) => {
    const [status, method, path, body] = mix[index % mix.length];
    expect([path, (await box.request(method, path, body?.(index))).status]).toEqual([path, status]);
    if (index % 100 === 0) (await box.events()).close();
  };
  const listener = await box.events();
  await inParallel(100, send);
  const before = await box.liveHeap();
  await inParallel(2_000, send);
  const after = await box.liveHeap();
  listener.close();
  console.log(`Live heap: ${JSON.stringify(before)}, then ${JSON.stringify(after)}`);

  // One slot kept by any one kind of request would add 200.
  expect(after.slots - before.slots).toBeLessThan(20);
  expect(after.chunkBytes - before.chunkBytes).toBeLessThan(400);
  expect(after.keys).toBe(before.keys);
}, 180_000);

test("an amplifier that is unplugged goes offline, and comes back by itself", async () => {
  const { port } = simulators.get("cinema");
  await simulators.get("cinema").stop();
  await until("/api/devices/cinema", { online: false });
  expect((await box.request("PATCH", "/api/zones/cinema-1", { volume: 5 })).status).toBe(503);
  await simulate("arcam-avr750", "--listen", String(port));
  await until("/api/devices/cinema", { online: true });
}, 60_000);

/** Three at a time, as a browser would. */
async function inParallel(count, send) {
  let next = 0;
  const worker = async () => {
    while (next < count) await send(next++);
  };
  await Promise.all([worker(), worker(), worker()]);
}
